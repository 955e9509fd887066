//! What an edit and its repainting cost in a note, and in one ten times as large.

use std::path::Path;

use anyhow::Result;
use radicand_icons::editor::{Clipping, Editor};
use radicand_icons::note::FormatContext;
use radicand_views::{RasterPort, Rect};

use crate::{median, seconds};

const ROUNDS: usize = 41;
const PAGE: (u32, u32) = (900, 700);

/// An editor with its pixels, as the window has them.
struct Screen {
    editor: Editor,
    raster: RasterPort,
}

impl Screen {
    fn new(markdown: &str, keys: &str) -> Result<Screen> {
        let registry = radicand::registry();
        let note = FormatContext::new(&registry).read("md", markdown.as_bytes())?;
        let mut editor = Editor::new(note, &registry);
        editor.update_page(|page| page.resize(PAGE.0 as f32, PAGE.1 as f32));
        let mut screen = Screen { editor, raster: RasterPort::new(PAGE.0, PAGE.1, 1.0)? };
        screen.play(keys);
        Ok(screen)
    }

    fn play(&mut self, keys: &str) {
        self.editor.play(keys, &mut Clipping::new(String::new(), None)).expect("the keys exist");
        self.repaint();
    }

    fn scroll(&mut self) {
        self.editor.update_page(|page| page.scroll_by(60.0));
        self.repaint();
    }

    fn repaint(&mut self) {
        let page = Rect::sized(0.0, 0.0, PAGE.0 as f32, PAGE.1 as f32);
        if let Some(damage) = self.editor.take_damage() {
            self.editor.paint(&mut self.raster, damage.intersection(page), true);
        }
    }
}

/// Prints the cost of `act` in the note that `note` makes for the sizes 1 and 10, after `keys`.
fn compare(
    title: &str,
    note: impl Fn(usize) -> String,
    keys: &str,
    act: impl Fn(&mut Screen),
) -> Result<()> {
    // One note after the other, as a user works: changing notes empties caches.
    let cost = |size| -> Result<f64> {
        let mut screen = Screen::new(&note(size), keys)?;
        Ok(median((0..ROUNDS).map(|_| seconds(|| act(&mut screen)))))
    };
    let (small, large) = (cost(1)?, cost(10)?);
    println!("| {title} | {:.2} ms | {:.2} ms | {:.1} |", small * 1e3, large * 1e3, large / small);
    Ok(())
}

pub(crate) fn at_two_sizes(note: &Path) -> Result<()> {
    let text = radicand_converters::notes::decode(&std::fs::read(note)?)?.plain() + "\n\n";
    let copies = |count| text.repeat(count);
    let key = |screen: &mut Screen| screen.play("m");
    compare("A key in prose", copies, "<C-End><Enter>", key)?;
    compare("A key in a formula", copies, "<C-End><Enter>$x+", key)?;
    let live =
        |count| format!("$z:=2$\n\n{}$w:=z+1$ and $w^2=9$<!--radicand live-->", copies(count));
    compare(
        "A digit typed and deleted in a definition",
        live,
        "<C-End><find:z+1><Right>",
        |screen| {
            screen.play("1<BS>");
        },
    )?;
    compare("A scrolled frame", copies, "", Screen::scroll)?;

    let sum = |size: usize| {
        let half: String = (0..500 * size).map(|index| format!("a_{{{index}}}+")).collect();
        format!("$$\n{half}z+{half}1\n$$\n")
    };
    compare("A key in a sum of 1,000 terms", sum, "<find:z><Right>", key)?;
    let equation = "\\begin{equation}x^2+y^2=1\\end{equation}\n\n";
    let equations = |size: usize| format!("Text.\n\n{equation}{}", equation.repeat(50 * size));
    compare("A numbered equation pasted above 50", equations, "<End>", |screen| {
        screen.editor.paste(&Clipping::new(format!("\n\n{equation}"), None));
        screen.repaint();
    })
}
