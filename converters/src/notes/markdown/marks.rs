//! Choosing the marks that give each atom its style, the author's own where they still fit.

use radicand_icons::note::Style;

use super::atoms::Atom;
use super::escape::{Care, address};
use super::inline::{Aspect, Inlines};

/// A pair of marks as it is written.
#[derive(Clone)]
pub(super) struct Pair {
    pub aspect: Aspect,
    pub open: String,
    pub close: String,
    /// Its index among the marks of the source, if it comes from there.
    pub original: Option<usize>,
}

impl Pair {
    /// Whether what stands between these marks is literal, with no escapes and no other marks.
    pub fn is_verbatim(&self) -> bool {
        self.open.contains('`') && !self.open.starts_with('<')
            || self.open.trim_start_matches('!').starts_with("[[")
            || matches!(self.open.as_str(), "<" | "%%")
    }

    /// The pairs around an atom that was read from `source`, from the outside.
    pub fn around(atom: &Atom, source: &str, inlines: &Inlines) -> Vec<Pair> {
        let Some((_, part)) = &atom.origin else { return Vec::new() };
        let pair = |index: usize| {
            let mark = &inlines.marks[index];
            let (open, close) =
                (source[mark.open.clone()].into(), source[mark.close.clone()].into());
            Pair { aspect: mark.aspect.clone(), open, close, original: Some(index) }
        };
        let mut pairs: Vec<Pair> = inlines.marks_around(&inlines.parts[*part]).map(pair).collect();
        pairs.reverse();
        pairs
    }

    /// New marks for an aspect of the first of `atoms`.
    fn new(aspect: Aspect, atoms: &[Atom], care: Care) -> Pair {
        let run = || -> String {
            atoms
                .iter()
                .take_while(|atom| atom.style == atoms[0].style)
                .filter_map(Atom::character)
                .collect()
        };
        let emphasis = |mark: &str, tag: &str| match care >= Care::Tags {
            true => (format!("<{tag}>"), format!("</{tag}>")),
            false => (mark.into(), mark.into()),
        };
        let (open, close) = match &aspect {
            Aspect::Bold => emphasis("**", "strong"),
            Aspect::Italic => emphasis("*", "em"),
            Aspect::Strike => emphasis("~~", "del"),
            Aspect::Highlight => emphasis("==", "mark"),
            Aspect::Comment => ("%%".into(), "%%".into()),
            Aspect::Footnote => ("^[".into(), "]".into()),
            Aspect::Code if care >= Care::Tags => emphasis("", "code"),
            Aspect::Code => {
                let code = run();
                let ticks =
                    "`".repeat(1 + code.split(|c| c != '`').map(str::len).max().unwrap_or(0));
                let is_padded =
                    code.starts_with(' ') && code.ends_with(' ') && !code.trim().is_empty();
                let pad = if is_padded || code.starts_with('`') || code.ends_with('`') {
                    " "
                } else {
                    ""
                };
                (format!("{ticks}{pad}"), format!("{pad}{ticks}"))
            }
            Aspect::Link(link) if link.wiki && run() == link.target => ("[[".into(), "]]".into()),
            Aspect::Link(link) if link.wiki => (format!("[[{}|", link.target), "]]".into()),
            Aspect::Link(link) => ("[".into(), format!("]{}", address(&link.target, &link.title))),
        };
        Pair { aspect, open, close, original: None }
    }
}

fn aspects(style: &Style) -> impl Iterator<Item = Aspect> {
    let flags = [
        (style.footnote, Aspect::Footnote),
        (style.highlight, Aspect::Highlight),
        (style.strike, Aspect::Strike),
        (style.bold, Aspect::Bold),
        (style.italic, Aspect::Italic),
        (style.code, Aspect::Code),
        (style.comment, Aspect::Comment),
    ];
    style
        .link
        .clone()
        .map(Aspect::Link)
        .into_iter()
        .chain(flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1))
}

/// How many of the `open` pairs stay open for the first of `atoms`, and which open after those.
/// The `spare` pairs are used where they fit.
pub(super) fn change(
    open: &[Pair],
    atoms: &[Atom],
    spare: impl FnOnce() -> Vec<Pair>,
    care: Care,
) -> (usize, Vec<Pair>) {
    let atom = &atoms[0];
    let missing = |open: &[Pair]| -> Vec<Aspect> {
        let can_open = |aspect: &Aspect| {
            !atom.is_white() || matches!(aspect, Aspect::Link(_) | Aspect::Footnote)
        };
        aspects(&atom.style)
            .filter(|aspect| can_open(aspect) && open.iter().all(|pair| pair.aspect != *aspect))
            .collect()
    };
    let mut staying = open.iter().take_while(|pair| pair.aspect.holds_in(&atom.style)).count();
    if missing(&open[..staying]).is_empty() {
        return (staying, Vec::new());
    }
    staying -= usize::from(open[..staying].last().is_some_and(Pair::is_verbatim));
    let spare = if care < Care::Respelled { spare() } else { Vec::new() };
    let pair =
        |aspect| match spare.iter().find(|pair| pair.aspect == aspect && !pair.close.is_empty()) {
            Some(pair) => pair.clone(),
            None => Pair::new(aspect, atoms, care),
        };
    let mut opening: Vec<Pair> = missing(&open[..staying]).into_iter().map(pair).collect();
    // What lasts longest goes outside, so that it need not be closed and opened again.
    opening.sort_by_cached_key(|pair| {
        let extent = atoms.iter().take_while(|atom| pair.aspect.holds_in(&atom.style)).count();
        (pair.is_verbatim(), std::cmp::Reverse(extent), pair.original)
    });
    (staying, opening)
}
