use radicand_icons::note::{FormatContext, Note};
use radicand_icons::page::Paper;
use radicand_model::{Expr, Registry};
use radicand_views::{Color, GlyphRun, Image, Path, Point, Port, Rect, Stroke};

use super::pdf::Book;
use super::*;
use crate::notes::Volume;

fn registry() -> Registry {
    let mut registry = Registry::default();
    crate::register(&mut registry);
    registry
}

fn long_note(context: &mut FormatContext) -> Note {
    let section = |n: usize| {
        let prose = "A sentence with $x^2$ in it, and a [link](#part-3). ".repeat(1 + n % 9);
        let rows = "| 1 | 2 |\n".repeat(n % 7);
        format!("## Part {n}\n\n{prose}\n\n$$\\frac{{a}}{{b}}$$\n\n| a | b |\n|---|---|\n{rows}\n")
    };
    context.read("md", (0..30).map(section).collect::<String>().as_bytes()).unwrap()
}

/// The lines of text on a page, each with its glyphs' characters and left and right ends.
#[derive(Default)]
struct Lines(Vec<(f32, Vec<Character>)>);

type Character = (String, f32, f32);

impl Port for Lines {
    fn glyphs(&mut self, origin: Point, run: &GlyphRun) {
        if self.0.last().is_none_or(|line| (line.0 - origin.y).abs() > 7.0) {
            self.0.push((origin.y, Vec::new()));
        }
        for glyph in run.glyphs {
            let left = run.position(origin, glyph).x;
            let text = run.text[glyph.text.clone()].to_owned();
            self.0.last_mut().unwrap().1.push((text, left, left + glyph.advance * run.size));
        }
    }
    fn rule(&mut self, _: Rect, _: Color) {}
    fn fill(&mut self, _: &Path, _: Color) {}
    fn stroke(&mut self, _: &Path, _: &Stroke) {}
    fn image(&mut self, _: &Image, _: Rect) {}
    fn push_clip(&mut self, _: Rect) {}
    fn pop_clip(&mut self) {}
}

impl Lines {
    fn words(&self) -> Vec<String> {
        self.0.iter().map(|line| line.1.iter().map(|glyph| glyph.0.as_str()).collect()).collect()
    }
}

/// The pages of a note on A5.
fn pages(markdown: &str) -> (Sheet, Vec<Lines>) {
    let mut context = FormatContext::new(&registry());
    context.pages.paper = Some(Paper::A5);
    let note = context.read("md", markdown.as_bytes()).unwrap();
    let book = Book::set(&Volume::of(&note, &context), &mut context).unwrap();
    let page = |index| {
        let mut lines = Lines::default();
        book.paint(&mut lines, index);
        lines
    };
    let pages = (0..book.pages.len()).map(page).collect();
    (book.sheet, pages)
}

#[test]
fn pages_hold_every_line_once_and_strand_none() {
    let section = |n: usize| {
        let prose = format!("Start{n} {}end{n}", "of a long run of words ".repeat(3 + n * 7 % 23));
        let rows: String = (0..n % 7).map(|row| format!("| r{n}x{row}. | 2 |\n")).collect();
        format!(
            "## Part{n}\n\n{prose}\n\n$$\\frac{{a}}{{b}}$$\n\n| head | b |\n|---|---|\n{rows}\n"
        )
    };
    let (sheet, pages) = pages(&(0..150).map(section).collect::<String>());
    let mut all = String::new();
    for page in &pages {
        let is_text =
            |line: &(&(f32, _), String)| (sheet.top..sheet.height - sheet.top).contains(&line.0.0);
        let lines: Vec<_> =
            page.0.iter().zip(page.words()).filter(is_text).map(|it| it.1).collect();
        let (first, last) = (&lines[0], &lines[lines.len() - 1]);
        assert!(!last.starts_with("Part"), "{last}");
        assert_eq!(last.starts_with("Start"), last.starts_with("Start") && last.contains("end"));
        assert_eq!(first.contains("end"), first.starts_with("Start") && first.contains("end"));
        assert!(!(first.starts_with('r') && first.contains('x')), "{first} has no heading");
        all += &(lines.join("\n") + "\n");
    }
    for n in 0..150 {
        let rows = (0..n % 7).map(|row| format!("r{n}x{row}."));
        for word in [format!("Part{n}\n"), format!("end{n}\n")].into_iter().chain(rows) {
            assert_eq!(all.matches(&word).count(), 1, "{word}");
        }
    }
}

#[test]
fn justified_lines_are_even_hyphenated_and_keep_operators_centred() {
    let sentence =
        "The characteristic polynomial $A-B=C$ determines the multiplicities unambiguously. ";
    let (sheet, pages) = pages(&sentence.repeat(14));
    let (lines, words) = (&pages[0].0, pages[0].words());
    assert!(words.iter().any(|line| line.ends_with('-')), "{words:?}");
    let joined = words.join("\n").replace("-\n", "").replace(['\n', ' '], "");
    assert_eq!(joined.matches("determinesthemultiplicitiesunambiguously.").count(), 14);
    for (_, glyphs) in &lines[..lines.len() - 1] {
        let end = glyphs.iter().rfind(|glyph| glyph.0 != " ").unwrap().2;
        assert!((end - (sheet.width - sheet.side)).abs() < 1.0, "{glyphs:?}");
        for around in glyphs.windows(3).filter(|around| around[1].0 == "−") {
            let [before, after] = [around[1].1 - around[0].2, around[2].1 - around[1].2];
            assert!((before - after).abs() < 0.3, "{around:?}");
        }
    }
}

#[test]
fn the_contents_give_pages_and_a_footnote_is_on_the_page_of_its_mark() {
    let prose = "Words.\n\n".repeat(30);
    let (_, pages) = pages(&format!(
        "---\ntitle: Notes\ntoc: true\n---\n\n# One\n\nMark[^a]\n\n{prose}# Two\n\nEnd.\n\n[^a]: Because."
    ));
    let [first, second] = [0, 1].map(|page| pages[page].words().join("\n").replace(". ", ""));
    assert!(first.starts_with("Notes\nContents\nOne1\nTwo2\nOne\nMark"), "{first}");
    assert!(first.ends_with("Because.\n1") && !second.contains("Because"), "{first}");
    assert!(second.starts_with("Notes\n") && second.ends_with("Two\nEnd.\n2"), "{second}");
}

#[test]
fn an_svg_picture_stays_shapes() {
    let folder = tempfile::tempdir().unwrap();
    let svg =
        "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='20'><circle r='9'/></svg>";
    std::fs::write(folder.path().join("a.svg"), svg).unwrap();
    let mut context = FormatContext::for_file(&registry(), &folder.path().join("a.md"));
    let note = context.read("md", b"![](a.svg)").unwrap();
    let pdf = String::from_utf8_lossy(&context.write("pdf", &note).unwrap()).into_owned();
    // Its name in a frame would need a font.
    assert!(!pdf.contains("/Subtype/Image") && !pdf.contains("/FontFile"));
}

#[test]
fn a_pdf_has_fonts_an_outline_links_and_progress() {
    let mut shares = Vec::new();
    let mut context = FormatContext::new(&registry()).with_progress(|share| shares.push(share));
    let note = long_note(&mut context);
    let pdf = String::from_utf8_lossy(&context.write("pdf", &note).unwrap()).into_owned();
    drop(context);
    for part in ["%PDF-", "/FontFile", "/ToUnicode", "/Outlines", "(Part 29)", "/Link", "/Dest"] {
        assert!(pdf.contains(part), "{part}");
    }
    assert_eq!(shares.last(), Some(&1.0));
}

#[test]
fn a_pdf_links_only_to_harmless_addresses() {
    let mut context = FormatContext::new(&registry());
    let note = context
        .read("md", b"[a](https://example.org/a) [b](javascript:go) [c](file:///c)")
        .unwrap();
    let pdf = String::from_utf8_lossy(&context.write("pdf", &note).unwrap()).into_owned();
    assert!(
        pdf.contains("https://example.org/a")
            && !pdf.contains("javascript")
            && !pdf.contains("file:")
    );
}

#[test]
fn a_png_of_several_strips_has_ink_to_its_end() {
    let mut context = FormatContext::new(&registry());
    let note = context.read("md", "Words.\n\n".repeat(70).as_bytes()).unwrap();
    let bytes = context.write("png", &note).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().line_size;
    let inked: Vec<_> =
        pixels.chunks(width).map(|row| row.iter().any(|&value| value < 128)).collect();
    assert_eq!(inked.windows(2).filter(|pair| !pair[0] && pair[1]).count(), 70);
}

#[test]
fn an_empty_note_and_a_formula_export_in_every_format() {
    let registry = registry();
    let formats = [
        ("png", PictureFormat::Png, "PNG"),
        ("svg", PictureFormat::Svg, "svg"),
        ("pdf", PictureFormat::Pdf, "PDF"),
    ];
    for (name, format, mark) in formats {
        let note = FormatContext::new(&registry).write(name, &Note::default()).unwrap();
        let formula =
            formula_picture(&Expr::symbol('x'), &PictureOptions::new(&registry, true), format)
                .unwrap();
        assert_eq!([&note[1..4], &formula[1..4]], [mark.as_bytes(); 2]);
    }
}
