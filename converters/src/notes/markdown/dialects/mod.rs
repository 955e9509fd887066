//! What other programs add to Markdown, with a file for each.
//!
//! A dialect's file recognises its divisions and its spans, and says how it spells new ones. All
//! divisions become one container, a [`Division`](radicand_icons::note::Division), which keeps the
//! marks that it was written with. So the scanner, the writer, the page and the exports know of
//! no dialect's boxes.

pub(in crate::notes) mod citation;
mod head;
pub(super) mod html;
mod jekyll;
mod latex;
pub(super) mod mkdocs;
pub(super) mod myst;
pub(super) mod obsidian;
pub(super) mod pandoc;
mod site;
mod sphinx;

pub(super) use head::{Head, Opened};
use radicand_icons::note::{Dialect, FileForm, Speller};
use radicand_model::Registry;
pub(super) use site::Site;

use super::spans::Span;

/// What settles the constructs on which dialects disagree.
#[derive(Clone, Copy, Default)]
pub(super) struct Flavour {
    pub dialect: Dialect,
    pub keeps_line_ends: bool,
}

impl Flavour {
    pub fn of(form: &FileForm) -> Flavour {
        Flavour { dialect: form.dialect, keeps_line_ends: form.keeps_line_ends }
    }

    /// Whether `$$…$$` is displayed even where it shares its line with prose.
    pub fn displays_within_lines(self) -> bool {
        !matches!(self.dialect, Dialect::Plain | Dialect::Mkdocs)
    }
}

/// The division that opens at `head`.
pub(super) fn open<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    match head.line.rest().as_bytes().first()? {
        b'>' => obsidian::callout(head),
        b'`' | b'~' | b':' => obsidian::admonition(head)
            .or_else(|| pandoc::raw_block(head))
            .or_else(|| pandoc::chunk(head))
            .or_else(|| myst::directive(head))
            .or_else(|| pandoc::division(head).filter(|_| myst::verbatim(head).is_none()))
            .or_else(|| pandoc::table_caption(head)),
        b'!' | b'?' | b'=' => mkdocs::admonition(head).or_else(|| pandoc::figure(head)),
        b'\\' => latex::environment(head),
        b'T' => pandoc::table_caption(head),
        b'<' => html::list(head),
        _ => None,
    }
}

/// The span that starts at `site`. Its first byte must be among those that `spans` stops at.
pub(super) fn span(site: &mut Site) -> Option<Span> {
    match site.search.text.as_bytes()[site.at] {
        b'<' => html::span(site),
        b':' => citation::span(site).or_else(|| sphinx::role(site)),
        b'{' => citation::span(site)
            .or_else(|| myst::role(site))
            .or_else(|| pandoc::shortcode(site))
            .or_else(|| jekyll::tag(site))
            .or_else(|| pandoc::attribute_list(site)),
        b'[' => obsidian::alert(site)
            .or_else(|| citation::span(site))
            .or_else(|| myst::empty_link(site))
            .or_else(|| pandoc::bracketed(site)),
        b'@' => pandoc::reference(site).or_else(|| citation::span(site)),
        b'\\' => {
            citation::span(site).or_else(|| latex::command(site)).or_else(|| pandoc::escape(site))
        }
        b'(' => myst::target(site),
        b'!' => obsidian::embed(site),
        b'=' => obsidian::highlight(site),
        b'%' => obsidian::comment(site),
        b'^' => obsidian::inline_footnote(site)
            .or_else(|| obsidian::block_name(site))
            .or_else(|| pandoc::script(site)),
        b'~' => pandoc::script(site),
        _ => None,
    }
}

pub(in crate::notes) fn register(registry: &mut Registry) {
    for &dialect in Dialect::ALL {
        let speller: Box<dyn Speller> = match dialect {
            Dialect::Obsidian => Box::new(obsidian::Obsidian),
            Dialect::Myst => Box::new(myst::Myst),
            Dialect::Quarto => Box::new(pandoc::Quarto),
            Dialect::Bookdown => Box::new(pandoc::Bookdown),
            Dialect::Mkdocs => Box::new(mkdocs::Mkdocs),
            _ => Box::new(latex::Plain),
        };
        registry.add(dialect.title(), speller);
    }
}

/// The abbreviations that start the labels of Quarto and bookdown.
const PREFIXES: [(&str, &str); 17] = [
    ("eq", "equation"),
    ("sec", "section"),
    ("fig", "figure"),
    ("tbl", "table"),
    ("tab", "table"),
    ("lst", "listing"),
    ("thm", "theorem"),
    ("lem", "lemma"),
    ("cor", "corollary"),
    ("prp", "proposition"),
    ("cnj", "conjecture"),
    ("def", "definition"),
    ("exm", "example"),
    ("exr", "exercise"),
    ("sol", "solution"),
    ("rem", "remark"),
    ("alg", "algorithm"),
];

/// What the labels of the things called `name` start with.
fn prefix(name: &str) -> &str {
    PREFIXES.iter().find(|(_, known)| *known == name).map_or(name, |(prefix, _)| prefix)
}

/// Whether `path` is that of a picture, by its extension.
fn is_picture(path: &str) -> bool {
    const EXTENSIONS: [&str; 8] = ["png", "jpg", "jpeg", "gif", "svg", "webp", "bmp", "avif"];
    let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
    EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

/// A width such as `200`, `200px`, `3in` or `50%` in CSS pixels.
fn pixels(width: &str) -> Option<u32> {
    const COLUMN: f32 = 640.0;
    let width = width.trim();
    let (number, unit) =
        width.split_at(width.trim_end_matches(|c: char| !c.is_ascii_digit()).len());
    let scale = match unit.trim().trim_start_matches('\\') {
        "" | "px" => 1.0,
        "%" => COLUMN / 100.0,
        "in" => 96.0,
        "cm" => 96.0 / 2.54,
        "pt" => 96.0 / 72.0,
        "em" => 16.0,
        _ => return None,
    };
    Some((number.parse::<f32>().ok()? * scale) as u32).filter(|&pixels| pixels > 0)
}
