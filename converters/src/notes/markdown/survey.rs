//! Where a note's formulas, links and tags stand in its Markdown. Finding them builds no note, so
//! that a whole folder can be gone through.

use std::borrow::Cow;
use std::ops::Range;

use radicand_icons::note::{BlockKind, Delimiters};

use super::MATH_FENCE;
use super::containers::Stack;
use super::dialects::{Flavour, myst};
use super::inline::{Aspect, Setting};
use super::line::{joined, range_in};
use super::scan::{Leaf, scan};
use super::search::{Search, group_length};
use super::spans::{Meaning, Span, spans};
use super::starts::hidden_html;

/// A formula in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FormulaSource<'a> {
    /// Its LaTeX, without the marks of the quote or list that it is in.
    pub latex: Cow<'a, str>,
    /// The bytes of the file from the start of its LaTeX to the end.
    pub inside: Range<usize>,
    /// The same with its delimiters.
    pub delimited: Range<usize>,
    /// Whether it stands on a line of its own.
    pub display: bool,
}

/// A link, a picture or an embed in a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkSource {
    /// The bytes of the file that name the target, without any `#fragment`.
    pub address: Range<usize>,
    /// The bytes of the fragment, without its `#`. It may be empty.
    pub fragment: Range<usize>,
    /// Whether it is written `[[target]]`.
    pub wiki: bool,
}

/// What a note says of itself and of other files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Survey<'a> {
    /// The formulas, in order.
    pub formulas: Vec<FormulaSource<'a>>,
    /// The links to files and to places in the note, in order. Those with a scheme are left out.
    pub links: Vec<LinkSource>,
    /// The source of each heading.
    pub headings: Vec<&'a str>,
    /// The tags, without their `#`, from the front matter and the text.
    pub tags: Vec<&'a str>,
    /// The other names that the front matter gives the note.
    pub aliases: Vec<&'a str>,
    /// The title that the front matter gives it.
    pub title: Option<&'a str>,
}

/// The inline text of a block or a cell, which in the file may be broken by the marks of containers.
struct Passage<'a, 'b> {
    text: Cow<'a, str>,
    lines: &'b [Range<usize>],
}

impl<'a, 'b> Passage<'a, 'b> {
    fn new(file: &'a str, lines: &'b [Range<usize>]) -> Passage<'a, 'b> {
        let is_unbroken = lines.windows(2).all(|pair| &file[pair[0].end..pair[1].start] == "\n");
        let text = match (lines.first(), lines.last()) {
            (Some(first), Some(last)) if is_unbroken => file[first.start..last.end].into(),
            _ => joined(file, lines).into(),
        };
        Passage { text, lines }
    }

    fn in_file(&self, range: Range<usize>) -> Range<usize> {
        let place = |mut at: usize| {
            let is_on = |line: &&Range<usize>| {
                matches!(self.text, Cow::Borrowed(_))
                    || at.checked_sub(line.len() + 1).map(|left| at = left).is_none()
            };
            self.lines.iter().find(is_on).map_or(0, |line| line.start) + at
        };
        place(range.start)..place(range.end)
    }

    fn formula(
        &self,
        inside: Range<usize>,
        delimited: Range<usize>,
        display: bool,
    ) -> FormulaSource<'a> {
        let latex = match self.text {
            Cow::Borrowed(text) => text[inside.clone()].into(),
            _ => self.text[inside.clone()].to_owned().into(),
        };
        FormulaSource {
            latex,
            inside: self.in_file(inside),
            delimited: self.in_file(delimited),
            display,
        }
    }
}

impl<'a> Survey<'a> {
    /// Surveys the text of a Markdown file.
    pub fn of(file: &'a str) -> Survey<'a> {
        Survey::gather(file, true)
    }

    /// The formulas alone, which is quicker.
    pub fn formulas_of(file: &'a str) -> Vec<FormulaSource<'a>> {
        Survey::gather(file, false).formulas
    }

    fn gather(file: &'a str, is_full: bool) -> Survey<'a> {
        let mut survey = Survey::default();
        for Leaf { kind, content, containers, range } in scan(file, Stack::default()) {
            let lines = || content.iter().map(|line| &file[line.clone()]);
            let figure = containers
                .last()
                .filter(|it| is_full && it.opens)
                .and_then(|it| it.kind.division());
            for picture in figure.iter().flat_map(|figure| &figure.pictures) {
                let Some(at) = file[range.clone()].find(picture.target.as_str()) else { continue };
                survey.link(file, range.start + at..range.start + at + picture.target.len(), false);
            }
            match &kind {
                BlockKind::Code(info)
                    if (info == MATH_FENCE || myst::math_options(info).is_some())
                        && !content.is_empty() =>
                {
                    let passage = Passage::new(file, &content);
                    let whole = 0..passage.text.len();
                    survey.formulas.push(passage.formula(whole.clone(), whole, true));
                }
                BlockKind::FrontMatter if is_full => survey.front_matter(file, &content),
                BlockKind::Raw if is_full => survey.definitions(file, lines()),
                _ if kind.is_verbatim() => {}
                _ => {
                    if is_full && matches!(kind, BlockKind::Heading(_)) {
                        survey.headings.extend(lines().next().map(str::trim));
                    }
                    let setting = Setting::of(&kind);
                    let per_text = if setting == Setting::Cell { 1 } else { content.len().max(1) };
                    for lines in content.chunks(per_text) {
                        survey.passage(file, &Passage::new(file, lines), setting, is_full);
                    }
                }
            }
        }
        survey
    }

    fn passage(
        &mut self,
        file: &'a str,
        passage: &Passage<'a, '_>,
        setting: Setting,
        is_full: bool,
    ) {
        let text = &*passage.text;
        if !is_full && memchr::memchr2(b'$', b'\\', text.as_bytes()).is_none() {
            return;
        }
        let mut plain_from = 0;
        for Span { range, meaning } in spans(text, setting, Flavour::default()) {
            let is_opaque = match meaning {
                Meaning::Formula(formula) if formula.delimiters != Delimiters::Role => {
                    self.formulas.push(passage.formula(
                        formula.inside,
                        formula.delimited,
                        formula.display,
                    ));
                    true
                }
                Meaning::Wrapped(Aspect::Code | Aspect::Comment, _) => true,
                Meaning::Character('[' | ']' | '#') => true,
                _ => hidden_html(&text[range.clone()]).is_some(),
            };
            if is_opaque && is_full {
                self.plain(file, passage, plain_from..range.start);
                plain_from = range.end;
            }
        }
        if is_full {
            self.plain(file, passage, plain_from..text.len());
        }
    }

    /// Finds the links and tags that start in a stretch with no formula, code or comment in it.
    fn plain(&mut self, file: &'a str, passage: &Passage, stretch: Range<usize>) {
        let (text, mut at) = (&*passage.text, stretch.start);
        let search = Search::new(text);
        while let Some(skipped) =
            text.get(at..stretch.end).and_then(|it| it.find(['[', ']', '#', '=']))
        {
            at += skipped;
            let (before, after) = (&text[..at], search.near(at + 1));
            let link = match text.as_bytes()[at] {
                b'[' => search.wiki_link(at).map(|inside| (wiki_target(&text[inside]), true)),
                b']' if before.contains('[') => address(after).map(|address| (address, false)),
                b'=' if before.ends_with(" href") || before.ends_with(" src") => {
                    quoted(after).map(|address| (address, false))
                }
                b'#' if before.chars().next_back().is_none_or(char::is_whitespace) => {
                    let tag = tag(after).map(|tag| passage.in_file(range_in(text, tag)));
                    self.tags.extend(tag.map(|range| &file[range]));
                    None
                }
                _ => None,
            };
            at += 1;
            if let Some((target, wiki)) = link {
                at = range_in(text, target).end;
                self.link(file, passage.in_file(range_in(text, target)), wiki);
            }
        }
    }

    fn link(&mut self, file: &str, range: Range<usize>, wiki: bool) {
        let whole = &file[range];
        let (address, fragment) = whole.split_once('#').unwrap_or((whole, &whole[whole.len()..]));
        let has_scheme = address.split('/').next().is_some_and(|first| first.contains(':'));
        // A site's generator fills in what is in braces.
        let is_elsewhere = has_scheme || address.starts_with("//") || address.contains('{');
        if whole.is_empty() || is_elsewhere && !wiki {
            return;
        }
        let address =
            if wiki { address.trim() } else { address.split('?').next().unwrap_or(address) };
        let [address, fragment] = [address, fragment].map(|part| range_in(file, part));
        self.links.push(LinkSource { address, fragment, wiki });
    }

    /// Finds the addresses of `[label]: address` lines. An address may stand on the next line.
    fn definitions(&mut self, file: &'a str, lines: impl Iterator<Item = &'a str>) {
        let mut lines = lines.map(str::trim).peekable();
        let is_definitions = lines.peek().is_some_and(|first| first.starts_with('['));
        while let Some(line) = lines.next().filter(|_| is_definitions) {
            let Some((_, rest)) = line.split_once("]:").filter(|_| line.starts_with('[')) else {
                continue;
            };
            let rest =
                if rest.is_empty() { lines.next().unwrap_or(rest) } else { rest.trim_start() };
            let target = match rest.strip_prefix('<') {
                Some(bracketed) => bracketed.split('>').next(),
                None => rest.split_whitespace().next(),
            };
            target.into_iter().for_each(|target| self.link(file, range_in(file, target), false));
        }
    }

    /// Reads the few keys that matter. Front matter is often not quite YAML, so no parser is asked.
    fn front_matter(&mut self, file: &'a str, lines: &[Range<usize>]) {
        let unquoted = |text: &'a str| text.trim().trim_matches(['"', '\'']);
        let mut key = "";
        for line in lines.iter().map(|line| &file[line.clone()]) {
            let search = Search::new(line);
            for inside in line.match_indices("[[").filter_map(|(at, _)| search.wiki_link(at)) {
                self.link(file, range_in(file, wiki_target(&line[inside])), true);
            }
            let values: Vec<_> = match (line.trim_start().strip_prefix("- "), line.split_once(':'))
            {
                (Some(item), _) => vec![item],
                (None, Some((name, value))) if !line.starts_with([' ', '\t']) => {
                    key = name;
                    match value.trim().strip_prefix('[').and_then(|list| list.strip_suffix(']')) {
                        Some(list) => items(list),
                        None if key == "title" => vec![value],
                        None => items(value),
                    }
                }
                _ => continue,
            };
            let mut values = values.into_iter().map(unquoted).filter(|value| !value.is_empty());
            match key {
                "title" => self.title = self.title.or(values.next()),
                "alias" | "aliases" => self.aliases.extend(values),
                "tag" | "tags" => {
                    let words = values.flat_map(str::split_whitespace);
                    self.tags.extend(words.map(|tag| tag.trim_start_matches('#')));
                }
                _ => {}
            }
        }
    }
}

/// The parts of a list between its commas, but for commas in double quotes.
fn items(list: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let parts_items = |character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    list.split(parts_items).collect()
}

/// What `[[inside]]` leads to. In a table, its bar is written `\|`.
fn wiki_target(inside: &str) -> &str {
    inside.split('|').next().unwrap_or(inside).trim_end_matches('\\')
}

/// The address of the `(address "title")` that `text` starts with.
fn address(text: &str) -> Option<&str> {
    let inside = text[1..group_length(text, b'(', b')')? - 1].trim();
    if let Some(bracketed) = inside.strip_prefix('<') {
        return Some(bracketed.split_once('>')?.0);
    }
    match inside.split_once(char::is_whitespace) {
        Some((address, title)) => title.ends_with(['"', '\'', ')']).then_some(address),
        None => Some(inside),
    }
}

fn quoted(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    Some(text[1..].split_once(quote)?.0).filter(|inside| !inside.contains('\n'))
}

/// The name of the tag that `text`, which follows a `#`, starts with. A number is none.
fn tag(text: &str) -> Option<&str> {
    let is_end = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-' | '/');
    text.split(is_end).next().filter(|name| name.contains(char::is_alphabetic))
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOTE: &str = "---\ntitle: 'Waves, again'\naliases: [Ripple, \"a, b\"]\ntags:\n  - physics\n\
        up: \"[[Parent]]\"\n---\n# Speed #fast\n\n[[a b#Part|shown]], ![](img/x%20y.png \"t\") and \
        [$v$](<c d.md#e>), not `[[code]]`, $[[n]]$, \\[[this]], [web](https://example.org) or #1.\n\n\
        > $$\n> x+\n> y\n> $$ <img src=\"z.png\">\n\n| [[cell\\|c]] |\n|---|\n\n[label]: ../def.md\n";

    #[test]
    fn links_tags_and_names_are_found_outside_code_and_formulas() {
        let survey = Survey::of(NOTE);
        let link = |link: &LinkSource| {
            [&link.address, &link.fragment].map(|it| &NOTE[it.clone()]).join("#")
        };
        let links: Vec<_> = survey.links.iter().map(link).collect();
        let wanted =
            ["Parent#", "a b#Part", "img/x%20y.png#", "c d.md#e", "z.png#", "cell#", "../def.md#"];
        assert_eq!(links, wanted);
        assert_eq!(
            (survey.tags, survey.aliases),
            (vec!["physics", "fast"], vec!["Ripple", "a, b"])
        );
        assert_eq!((survey.title, survey.headings), (Some("Waves, again"), vec!["Speed #fast"]));
    }

    #[test]
    fn a_formula_in_a_quote_has_its_place_in_the_file() {
        let formulas = Survey::formulas_of(NOTE);
        let last = formulas.last().unwrap();
        assert_eq!(
            (formulas.len(), &*last.latex, &NOTE[last.inside.clone()]),
            (3, "x+\ny", "x+\n> y")
        );
    }
}
