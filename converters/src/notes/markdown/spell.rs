//! Writing one text as Markdown that reads back the same and differs least from its old source.
//!
//! Whether a `*` is a mark depends on the whole paragraph, so nothing is taken on trust. A draft is
//! read back, and where it first goes wrong it is written again with more care.

use radicand_icons::note::{BlockKind, Delimiters, Dialect};

use super::atoms::{self, Atom, Descent, FormulaKey, Key};
use super::containers::{self, Stack};
use super::dialects::{Flavour, myst, pandoc};
use super::escape::{Care, Surroundings, could_start_block, push_character, push_entity};
use super::inline::{self, Content, Definitions, Inlines, Setting};
use super::line::{is_space, joined, range_in};
use super::marks::{self, Pair};
use super::search::Search;
use super::spans::FormulaSpan;
use super::{attributes, math, scan, starts};

/// How many drafts mend one place each before care is raised everywhere.
const LOCAL_DRAFTS: usize = 40;

/// Markdown for `atoms`, which were once written as `source`.
pub(super) fn spell(
    atoms: &[Atom],
    source: &str,
    setting: Setting,
    definitions: &Definitions,
) -> String {
    let inlines = inline::parse(source, setting, definitions);
    let old = atoms::of_source(source, &inlines);
    let descents = atoms::align(&old, atoms);
    let care = vec![Care::Light; atoms.len()];
    let flavour = definitions.flavour;
    let mut speller = Speller {
        atoms,
        source,
        setting,
        flavour,
        inlines,
        old,
        descents,
        care,
        guards_lines: false,
    };
    let (mut floor, mut fallback) = (Care::Light, None);
    for round in 0.. {
        let draft = speller.draft();
        let fault = if stays_one_block(&draft, setting, flavour.dialect) {
            let Some(fault) = first_misreading(&draft, atoms, setting, definitions) else {
                return draft;
            };
            Some(fault.saturating_sub(1)..atoms.len().min(fault + 2))
        } else if !std::mem::replace(&mut speller.guards_lines, true) {
            continue;
        } else {
            None
        };
        let can_rise = |place: &std::ops::Range<usize>| {
            speller.care[place.clone()].iter().any(|&care| care < Care::Entities)
        };
        match fault.filter(|place| floor == Care::Strict && round < LOCAL_DRAFTS && can_rise(place))
        {
            Some(place) => speller.care[place].iter_mut().for_each(|care| *care = care.raised()),
            None if floor == Care::Entities => break,
            None => {
                if floor == Care::Respelled {
                    fallback = Some(draft);
                }
                floor = floor.raised();
                speller.care.fill(floor);
            }
        }
    }
    // No care helps, as when half of a Liquid tag was deleted. Every word is still there.
    fallback.unwrap_or_default()
}

fn stays_one_block(draft: &str, setting: Setting, dialect: Dialect) -> bool {
    match setting {
        _ if draft.is_empty() => true,
        Setting::Heading => {
            starts::heading(&format!("# {draft}")).is_some_and(|(_, text)| text == draft)
        }
        Setting::Cell => {
            matches!(&starts::cells(&format!("| {draft} |"), 1)[..], [cell] if cell.len() == draft.len())
        }
        Setting::Paragraph => {
            let joins_bullet = containers::task(draft).is_some()
                || draft.chars().all(|c| matches!(c, '-' | '*') || is_space(c));
            !joins_bullet
                && matches!(&scan::scan(draft, Stack::new(dialect))[..], [leaf]
                    if leaf.kind == BlockKind::Paragraph && joined(draft, &leaf.content) == draft)
        }
    }
}

fn first_misreading(
    draft: &str,
    wanted: &[Atom],
    setting: Setting,
    definitions: &Definitions,
) -> Option<usize> {
    let read = atoms::of_source(draft, &inline::parse(draft, setting, definitions));
    let same = wanted.iter().zip(&read).take_while(|(wanted, read)| wanted.reads_as(read)).count();
    (same < wanted.len().max(read.len())).then_some(same.min(wanted.len()))
}

struct Speller<'a> {
    atoms: &'a [Atom],
    source: &'a str,
    setting: Setting,
    flavour: Flavour,
    inlines: Inlines,
    old: Vec<Atom>,
    descents: Vec<Descent>,
    care: Vec<Care>,
    /// Whether characters at the starts of lines are escaped.
    guards_lines: bool,
}

impl Speller<'_> {
    fn draft(&self) -> String {
        let (mut out, mut open) = (String::new(), Vec::<Pair>::new());
        for (index, atom) in self.atoms.iter().enumerate() {
            let (staying, opening) = self.marks(index, &open);
            let after_display = index > 0 && self.atoms[index - 1].is_display();
            if staying < open.len() {
                let end = if after_display { out.trim_end().len() } else { out.len() };
                out.truncate(end);
            }
            open.drain(staying..).rev().for_each(|pair| out.push_str(&pair.close));
            let is_set_off =
                (after_display || atom.is_display()) && !self.brings_line_end(index, &opening);
            if is_set_off && !self.shares_line(index) {
                end_line(&mut out);
            }
            opening.iter().for_each(|pair| out.push_str(&pair.open));
            open.extend(opening);
            match &atom.key {
                Key::Character(character) => self.character(&mut out, index, *character, &open),
                Key::Formula(formula) => self.formula(&mut out, index, formula),
                Key::Markup(markup) => out.push_str(self.kept(index).unwrap_or(markup)),
            }
        }
        if self.atoms.last().is_some_and(Atom::is_display)
            && out.trim_end_matches(is_space).ends_with('\n')
        {
            out.truncate(out.trim_end().len());
        }
        open.iter().rev().for_each(|pair| out.push_str(&pair.close));
        out
    }

    /// The source of the atom at `index`, if it is still good.
    fn kept(&self, index: usize) -> Option<&str> {
        let Descent::Kept(old) = self.descents[index] else { return None };
        let source = &self.source[self.old[old].origin.clone()?.0];
        let fits = self.setting == Setting::Paragraph || !source.contains('\n');
        (fits && self.care[index] < Care::Respelled).then_some(source)
    }

    /// Whether the atom at `index` was on one line with the one before, in a dialect that lets a
    /// display formula be so.
    fn shares_line(&self, index: usize) -> bool {
        let is_unbroken = |index: usize, edge: fn(&str) -> &str| {
            let source = self.replaced_source(index).or(self.kept(index));
            !self.atoms[index].is_display()
                || source.is_some_and(|source| !edge(source).contains('\n'))
        };
        self.flavour.displays_within_lines()
            && index > 0
            && is_unbroken(index - 1, |source| &source[source.trim_end().len()..])
            && is_unbroken(index, |source| &source[..source.len() - source.trim_start().len()])
    }

    /// All the source of the formula that the one at `index` replaces, with the space around it.
    fn replaced_source(&self, index: usize) -> Option<&str> {
        let (Descent::Replaces(old) | Descent::Kept(old)) = self.descents[index] else {
            return None;
        };
        self.replaced(index).and(self.old[old].origin.as_ref()).map(|it| &self.source[it.0.clone()])
    }

    /// Whether the atom at `index` is set off from the one before it just as it was.
    fn brings_line_end(&self, index: usize, opening: &[Pair]) -> bool {
        let old = |at: usize| match self.descents[at] {
            Descent::Kept(old) => self.kept(at).map(|_| old),
            Descent::Replaces(old) => self.replaced(at).map(|_| old),
            Descent::Fresh => None,
        };
        let pair = index.checked_sub(1).and_then(|before| Some((old(before)?, old(index)?)));
        pair.is_some_and(|(before, old)| {
            let is_same_style = self.old[before].style == self.old[old].style
                && self.atoms[index - 1].style == self.atoms[index].style;
            before + 1 == old
                && (is_same_style || !self.atoms[index - 1].is_display())
                && opening.iter().all(|pair| pair.original.is_some())
        })
    }

    fn marks(&self, index: usize, open: &[Pair]) -> (usize, Vec<Pair>) {
        let around = |old: usize| Pair::around(&self.old[old], self.source, &self.inlines);
        if let [Descent::Kept(before), Descent::Kept(old)] =
            self.descents[index.saturating_sub(1)..=index]
            && before + 1 == old
            && self.old[old].origin.as_ref().map(|o| o.1)
                != self.old[before].origin.as_ref().map(|o| o.1)
            && self.old[old].style == self.atoms[index].style
            && self.care[index] < Care::Respelled
            && open
                .iter()
                .map(|pair| pair.original)
                .eq(around(before).iter().map(|pair| pair.original))
        {
            let mut pairs = around(old);
            let staying =
                open.iter().zip(&pairs).take_while(|(a, b)| a.original == b.original).count();
            return (staying, pairs.split_off(staying));
        }
        let spare = || {
            let nearest = self.descents[index..].iter().find_map(|descent| match descent {
                Descent::Kept(old) | Descent::Replaces(old) => Some(*old),
                Descent::Fresh => None,
            });
            // Marks whose whole content was replaced are on the old atom after the last kept one.
            let lost = match index.checked_sub(1).map(|before| self.descents[before]) {
                Some(Descent::Kept(old)) => old + 1,
                _ => 0,
            };
            let donors = (lost < self.old.len()).then_some(lost).into_iter().chain(nearest);
            let donors: Vec<usize> = match self.descents[index] {
                Descent::Fresh => donors.collect(),
                _ => nearest.into_iter().collect(),
            };
            donors.into_iter().flat_map(around).collect()
        };
        marks::change(open, &self.atoms[index..], spare, self.care[index])
    }

    fn character(&self, out: &mut String, index: usize, character: char, open: &[Pair]) {
        let (atom, before, after) = (
            &self.atoms[index],
            index.checked_sub(1).map(|at| &self.atoms[at]),
            self.atoms.get(index + 1),
        );
        let is_solid = |atom: Option<&Atom>| {
            atom.is_some_and(|atom| {
                !atom.is_display()
                    && !matches!(atom.character(), Some(' ' | '\t' | '\n' | '\u{a0}'))
            })
        };
        // A line end must have something on each side, for which a `<br>` will do.
        let has_room = |source: &str| match source.starts_with('<') {
            true => is_solid(after) || after.and_then(Atom::character) == Some('\n'),
            false => is_solid(before) && is_solid(after),
        };
        let kept = self
            .kept(index)
            .filter(|source| !source.contains('\n') || atom.style.comment || has_room(source));
        let closes_formula =
            || before.is_some_and(|atom| atom.delimiters.is_some()) && out.ends_with('$');
        if open.last().is_some_and(Pair::is_verbatim) {
            match kept {
                Some(source)
                    if source == "\n" || self.setting == Setting::Cell && source == "|" =>
                {
                    out.push_str(source)
                }
                _ if character == '|' && self.setting == Setting::Cell => out.push_str("\\|"),
                _ => out.push(character),
            }
        } else if character.is_ascii_digit() && closes_formula() {
            // A digit after a `$` would make it a price.
            push_entity(out, character);
        } else if self.guards_lines
            && self.setting == Setting::Paragraph
            && could_start_block(out, character)
        {
            match character {
                ')' | '[' => push_entity(out, character),
                _ => out.extend(['\\', character]),
            }
        } else if let Some(source) = kept {
            out.push_str(source);
        } else if character == '\n' {
            let ends_words = is_solid(before) || before.and_then(Atom::character) == Some(' ');
            let is_inside = self.setting == Setting::Paragraph && ends_words && is_solid(after);
            let line_end = if self.flavour.keeps_line_ends { "\n" } else { "\\\n" };
            out.push_str(if is_inside && self.care[index] < Care::Tags {
                line_end
            } else {
                "<br>"
            });
        } else {
            let next = after.filter(|after| after.style == atom.style).and_then(Atom::character);
            let around =
                Surroundings { setting: self.setting, next, in_link: atom.style.link.is_some() };
            push_character(out, character, &around, self.care[index]);
        }
    }

    fn formula(&self, out: &mut String, index: usize, formula: &FormulaKey) {
        // A display formula has the line ends and the space around it.
        let old = self.kept(index).or(self.replaced_source(index)).unwrap_or_default();
        let lead = &old[..old.len() - old.trim_start().len()];
        let follows_mark = self.atoms[index].style != self.atoms[index.saturating_sub(1)].style;
        let is_surplus = out.is_empty()
            || follows_mark
            || out.trim_end_matches(is_space).ends_with('\n') && lead.contains('\n');
        out.push_str(if is_surplus { "" } else { lead });
        match self.kept(index) {
            Some(source) => out.push_str(source.trim()),
            None => self.new_formula(out, index, formula),
        }
        out.push_str(&old[old.trim_end().len()..]);
    }

    fn new_formula(&self, out: &mut String, index: usize, formula: &FormulaKey) {
        let wanted = self.atoms[index].delimiters.filter(|_| self.care[index] < Care::Tags);
        // A blank line ends the paragraph for most readers, so a formula gains none.
        let is_blank = |line: &str| line.trim().is_empty();
        let had_blank_lines = self
            .replaced(index)
            .is_some_and(|old| self.source[old.inside.clone()].lines().any(is_blank));
        let source: String = formula
            .source
            .lines()
            .filter(|line| had_blank_lines || !is_blank(line))
            .collect::<Vec<_>>()
            .join("\n");
        let (old, whole) = (self.replaced(index), self.replaced_source(index).unwrap_or_default());
        let source = match self.flavour.dialect == Dialect::Bookdown || whole.contains("(\\#") {
            true => pandoc::with_bookdown_labels(&source),
            false => {
                myst::as_written(&source, old.map_or("", |old| &self.source[old.inside.clone()]))
                    .into()
            }
        };
        let label = source.strip_prefix("\\eqref{").and_then(|rest| rest.strip_suffix('}'));
        let stands_bare = || {
            source.starts_with('\\')
                && math::find(&mut Search::new(&source), 0)
                    .is_some_and(|found| found.inside.len() == source.len())
        };
        let is_displayed_anywhere =
            self.flavour.displays_within_lines() && self.setting == Setting::Paragraph;
        let (open, inside, close) = match (wanted, label) {
            (Some(Delimiters::Role), Some(label)) if !formula.display => (":eqref:`", label, "`"),
            (Some(Delimiters::Directive), _) if !formula.display && !source.contains('`') => {
                ("{math}`", &*source, "`")
            }
            (Some(Delimiters::Bare), _) if stands_bare() => ("", &*source, ""),
            (Some(Delimiters::Brackets), _) if formula.display => ("\\[", &*source, "\\]"),
            _ if formula.display => ("$$", &*source, "$$"),
            (Some(Delimiters::Dollars), _) if !source.is_empty() && !is_displayed_anywhere => {
                ("$$", &*source, "$$")
            }
            (Some(Delimiters::Parentheses), _) => ("\\(", &*source, "\\)"),
            _ if source.is_empty() || self.care[index] >= Care::Tags => ("\\(", &*source, "\\)"),
            _ => ("$", &*source, "$"),
        };
        let needs_lines = inside.is_empty() || inside.contains(['\n', '%']);
        let usual = if formula.display && needs_lines && !open.is_empty() { "\n" } else { "" };
        let (before, after) =
            self.padding(index, open).filter(|_| !inside.is_empty()).unwrap_or((usual, usual));
        let after = if inside.is_empty() { "" } else { after };
        let former =
            old.map_or("", |old| &self.source[old.delimited.end..range_in(self.source, whole).end]);
        let delimiters = if open == "$$" { Delimiters::Dollars } else { Delimiters::Bare };
        let delimiters = Some(delimiters).filter(|_| formula.display);
        let attributes =
            attributes::write(&formula.attributes, delimiters, self.flavour.dialect, former);
        out.extend([open, before, inside, after, close, &attributes]);
    }

    /// The formula that the one at `index` replaces, while its layout may be kept.
    fn replaced(&self, index: usize) -> Option<&FormulaSpan> {
        let (Descent::Replaces(old) | Descent::Kept(old)) = self.descents[index] else {
            return None;
        };
        let Content::Formula(span) = &self.inlines.parts[self.old[old].origin.as_ref()?.1].content
        else {
            return None;
        };
        (span.display == self.atoms[index].is_display() && self.care[index] < Care::Respelled)
            .then_some(span)
    }

    /// The space just inside the delimiters of the formula that the one at `index` replaces.
    fn padding(&self, index: usize, open: &str) -> Option<(&str, &str)> {
        let span = self.replaced(index)?;
        let before = self.source[span.delimited.start..span.inside.start].strip_prefix(open)?;
        let after =
            self.source.get(span.inside.end..span.delimited.end.checked_sub(open.len())?)?;
        let is_padding = match open {
            "$" if [before, after] == ["`"; 2] => true,
            _ => before.trim().is_empty() && after.trim().is_empty(),
        };
        is_padding.then_some((before, after))
    }
}

fn end_line(out: &mut String) {
    if !matches!(out.trim_end_matches(is_space).chars().next_back(), None | Some('\n')) {
        out.push('\n');
    }
}
