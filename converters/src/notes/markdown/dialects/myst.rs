//! MyST, the Markdown of Jupyter Book and Sphinx: directives, roles, targets and comments.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use radicand_icons::note::{
    Delimiters, Dialect, Division, Enclosure, Fold, Image, Label, Link, Purpose, Role, Speller,
    Tone, Wording,
};

use super::super::inline::Aspect;
use super::super::line::{Line, range_in};
use super::super::spans::{FormulaSpan, Meaning, Span};
use super::head::{Title, fence};
use super::{Head, Opened, Site, is_picture, pixels, prefix};
use crate::notes::html::tags::scripted;

/// The info string of a `math` directive. Its options follow, a line each, with the label first.
pub(in super::super) const MATH: &str = "{math}";
/// The attribute in which a formula keeps its directive's options, other than its label.
pub(in super::super) const OPTIONS: &str = "options";

/// The directives whose content is not Markdown.
const VERBATIM: &str = "math code-cell code-block code sourcecode literalinclude raw eval-rst \
    mermaid graphviz tikz plantuml";
/// The languages whose chunks R Markdown and Quarto write as MyST does its directives.
const CHUNKS: &str = "r R python julia bash sh sql stan Rcpp js ojs css dot octave";
/// The directives that only arrange their content.
const GROUPS: &str = "div container only grid grid-item tab-set tabs glossary index bibliography \
    exercise-end solution-end subfigure paren-list";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// `proof` or `solution`, if a class says that its box is one.
fn argued(class: &str) -> Option<&'static str> {
    ["proof", "solution"].into_iter().find(|name| class.ends_with(name))
}

/// The opening lines of a directive.
struct Directive<'a> {
    marks: &'a str,
    name: &'a str,
    /// The length of its first line up to its argument.
    length: usize,
    options: Vec<(&'a str, &'a str)>,
    last: Line<'a>,
}

impl<'a> Directive<'a> {
    fn at(head: &Head<'a, '_>) -> Option<Directive<'a>> {
        let line = head.line.rest();
        let (marks, info) = fence(line)?;
        let (name, argument) = info.strip_prefix('{')?.split_once('}')?;
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || matches!(c, ':' | '-' | '_'));
        let is_chunk = !marks.starts_with(':')
            && (is_among(CHUNKS, name)
                || matches!(head.dialect(), Dialect::Quarto | Dialect::Bookdown));
        let length = line.len() - argument.len();
        let mut directive = Directive { marks, name, length, options: Vec::new(), last: head.line };
        (is_name && !is_chunk).then(|| directive.read_options(head)).map(|()| directive)
    }

    /// Reads lines of `:name: value`, or of YAML between two lines of dashes.
    fn read_options(&mut self, head: &Head<'a, '_>) {
        let option = |text: &'a str| {
            let (name, value) = text.split_once(':')?;
            let is_name = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
            (is_name && !name.is_empty() && !value.starts_with('`')).then(|| (name, value.trim()))
        };
        let is_dashes = |line: &Line| line.trimmed() == "---";
        if head.following().next().as_ref().is_some_and(is_dashes) {
            let Some(last) = head.following().skip(1).find(is_dashes) else { return };
            let lines = head.following().take_while(|line| line.start < last.start);
            self.options.extend(lines.filter_map(|line| option(line.trimmed())));
            self.last = last;
            return;
        }
        let mut indent = 0;
        for line in head.following() {
            let goes_on = !self.options.is_empty() && !line.is_blank() && line.indent() > indent;
            match line.trimmed().strip_prefix(':').and_then(option) {
                Some(found) => {
                    self.options.push(found);
                    indent = line.indent();
                }
                None if goes_on && !is_among(VERBATIM, self.name) => {}
                None => break,
            }
            self.last = line;
        }
    }

    fn option(&self, names: &str) -> Option<&'a str> {
        let found = self.options.iter().find(|(name, _)| is_among(names, name));
        found.map(|(_, value)| value.trim_matches(['"', '\'']))
    }

    fn label(&self) -> Option<&'a str> {
        self.option("label name").filter(|label| !label.is_empty())
    }

    fn classes(&self) -> impl Iterator<Item = &'a str> {
        self.option("class").unwrap_or_default().split([' ', ',']).filter(|it| !it.is_empty())
    }

    fn division(&self) -> Division {
        let name = self.name.rsplit(':').next().unwrap_or_default().trim_end_matches("-start");
        let mut division = match name {
            "admonition" | "dropdown" if let Some(class) = self.classes().find_map(argued) => {
                Division::named(class)
            }
            "admonition" | "dropdown" | "toggle" | "margin" | "sidebar" | "topic" | "card" => {
                let class = self.classes().find(|class| Tone::of(class).is_some());
                let mut division = Division::named(class.unwrap_or("note"));
                (division.role, division.is_numbered) = (Role::Callout, false);
                division
            }
            "epigraph" | "pull-quote" => Division::named("quote"),
            "list-table" | "csv-table" => Division::named("table"),
            "image" | "figure-md" => Division::named("figure"),
            name => Division::named(name),
        };
        if is_among(GROUPS, name) {
            division.role = Role::Group;
        }
        let is_unnumbered =
            self.option("nonumber").is_some() || self.option("enumerated") == Some("false");
        division.is_numbered &= !is_unnumbered && name != "image";
        division.label = self.label().map(Into::into);
        let has_class = |wanted| self.classes().any(|class| class == wanted);
        if matches!(name, "dropdown" | "toggle") || has_class("dropdown") {
            let is_open = self.option("open").is_some() || has_class("toggle-shown");
            division.fold = if is_open { Fold::Open } else { Fold::Closed };
        }
        division
    }

    fn picture(&self, path: &str) -> Option<Arc<Image>> {
        let mut image = Image::default();
        image.target = path.into();
        image.description = self.option("alt").unwrap_or_default().into();
        image.width = self.option("width figwidth").and_then(pixels);
        (!path.is_empty()).then(|| Arc::new(image))
    }
}

/// A directive whose content is Markdown. One that is not known is a box with its name.
pub(super) fn directive<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let directive = Directive::at(head).filter(|it| !is_among(VERBATIM, it.name))?;
    let (line, mut division) = (head.line.rest(), directive.division());
    let argument = line[directive.length..].trim();
    let still = directive.option("fig figure image").filter(|path| is_picture(path));
    if still.is_some() && division.role == Role::Callout {
        (division.name, division.role, division.is_numbered) =
            ("figure".into(), Role::Figure, true);
    }
    // Where the argument is no title, a title is written as the first paragraph.
    let mut title = Title::Absent { after: directive.last.rest(), around: ("\n\n", "") };
    match directive.name {
        "figure" | "image" => division.pictures.extend(directive.picture(argument)),
        "solution" | "solution-start" if !argument.is_empty() && !argument.contains(' ') => {
            division.subject = Some(argument.into());
        }
        "figure-md" => division.label = division.label.take().or(Some(argument.into())),
        _ if let Some(path) = still => division.pictures.extend(directive.picture(path)),
        _ if division.role == Role::Group => {}
        _ => {
            let given = directive.option("title caption description");
            title = match given.filter(|given| argument.is_empty() && !given.is_empty()) {
                Some(given) => Title::bare(given),
                None => Title::ending(line, directive.length),
            };
        }
    }
    Some(head.opened(division, (Enclosure::Fence, directive.marks), title, directive.last))
}

/// The opening lines of a directive that holds code or a formula.
pub(in super::super) struct Verbatim<'a> {
    pub marks: &'a str,
    /// Its info string, with its options as further lines.
    pub info: String,
    /// The part of a formula that stands on the first line.
    pub start: Option<Range<usize>>,
    pub last: Line<'a>,
}

pub(in super::super) fn verbatim<'a>(head: &Head<'a, '_>) -> Option<Verbatim<'a>> {
    let directive = Directive::at(head).filter(|it| is_among(VERBATIM, it.name))?;
    let (marks, last) = (directive.marks, directive.last);
    if directive.name != "math" {
        let start = head.line.at + directive.length - directive.name.len() - "{}".len();
        return Some(Verbatim {
            marks,
            info: head.text(start..last.end).trim_end().into(),
            start: None,
            last,
        });
    }
    let others = directive.options.iter().filter(|(name, _)| !is_among("label name", name));
    let others = others.map(|(name, value)| format!(":{name}: {value}").trim_end().to_owned());
    let info = math_info(directive.label(), &others.collect::<Vec<_>>().join("\n"));
    let start = Some(head.line.rest()[directive.length..].trim()).filter(|it| !it.is_empty());
    Some(Verbatim { marks, info, start: start.map(|start| head.line.range_of(start)), last })
}

const ALIGNED: (&str, &str) = ("\\begin{aligned}", "\\end{aligned}");

/// The LaTeX that Sphinx makes of a display formula: rows with `&` are aligned, and a blank line
/// starts a row.
pub(in super::super) fn as_sphinx_sets(latex: &str) -> Cow<'_, str> {
    let (mut depth, mut is_aligned, mut rows, mut start) = (0usize, false, Vec::new(), 0);
    let mut bytes = latex.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        let rest = &latex.as_bytes()[at..];
        let opens = byte == b'{'
            || rest.starts_with(b"\\begin{")
            || rest.starts_with(b"\\left") && !rest.get(5).is_some_and(u8::is_ascii_alphabetic);
        let closes = byte == b'}'
            || rest.starts_with(b"\\end{")
            || rest.starts_with(b"\\right") && !rest.get(6).is_some_and(u8::is_ascii_alphabetic);
        depth = (depth + usize::from(opens)).saturating_sub(closes.into());
        is_aligned |= byte == b'&' && depth == 0;
        if byte == b'\\' {
            bytes.next();
        } else if rest.starts_with(b"\n\n") && depth == 0 && !latex[start..at].trim().is_empty() {
            rows.push(latex[start..at].trim_end().trim_end_matches("\\\\"));
            start = at + 1;
        }
    }
    rows.push(&latex[start..]);
    match is_aligned {
        true => [ALIGNED.0, &rows.join(" \\\\"), ALIGNED.1].concat().into(),
        false if rows.len() > 1 => rows.join(" \\\\").into(),
        false => latex.into(),
    }
}

/// `latex` without the environment that [`as_sphinx_sets`] put around its `former` source.
pub(in super::super) fn as_written<'a>(latex: &'a str, former: &str) -> &'a str {
    let inside = latex.strip_prefix(ALIGNED.0).and_then(|rest| rest.strip_suffix(ALIGNED.1));
    let was_implied =
        !former.starts_with(ALIGNED.0) && as_sphinx_sets(former).starts_with(ALIGNED.0);
    inside.filter(|_| was_implied).map_or(latex, str::trim)
}

/// The info string of a `math` directive.
pub(in super::super) fn math_info(label: Option<&str>, options: &str) -> String {
    let label = label.map(|label| format!("\n:label: {label}")).unwrap_or_default();
    format!("{MATH}{label}\n{options}").trim_end().into()
}

/// The label and the other options in the info string of a `math` directive.
pub(in super::super) fn math_options(info: &str) -> Option<(Option<&str>, &str)> {
    let rest = info.strip_prefix(MATH).filter(|rest| !rest.starts_with(' '))?.trim_start();
    Some(match rest.strip_prefix(":label: ") {
        Some(rest) => rest.split_once('\n').map_or((Some(rest), ""), |it| (Some(it.0), it.1)),
        None => (None, rest),
    })
}

/// Whether a line is a comment, or a break between cells.
pub(in super::super) fn is_unseen_line(text: &str, dialect: Dialect) -> bool {
    dialect == Dialect::Myst && (text.starts_with('%') || text.starts_with("+++"))
}

fn is_label(text: &str) -> bool {
    !text.is_empty() && !text.contains(|c: char| c.is_whitespace() || "()$`".contains(c))
}

/// The label and the length of the ` (label)` that `text`, which follows a `$$`, starts with.
pub(in super::super) fn equation_label(text: &str, dialect: Dialect) -> Option<(&str, usize)> {
    let line = text.split('\n').next()?.trim_end();
    let label = line.trim_start().strip_prefix('(')?.strip_suffix(')')?;
    // Elsewhere, `(1)` and `(why?)` are what they seem.
    let is_meant = dialect == Dialect::Myst
        || label.starts_with(char::is_alphabetic) && label.contains([':', '_']);
    (is_label(label) && is_meant).then_some((label, line.len()))
}

/// `(label)=` on a line of its own.
pub(super) fn target(site: &Site) -> Option<Span> {
    site.before().chars().next_back().is_none_or(|c| c == '\n').then_some(())?;
    let line = site.rest().split('\n').next()?.trim_end();
    let label = line.strip_prefix('(')?.strip_suffix(")=")?;
    let is_meant = is_label(label) || site.dialect == Dialect::Myst && !label.contains(['(', '$']);
    is_meant.then(|| site.target(line.len(), label))?
}

/// `[](#label)`, which shows the title of what it leads to.
pub(super) fn empty_link(site: &Site) -> Option<Span> {
    let (target, _) = site.rest().strip_prefix("[](")?.split_once(')')?;
    let is_meant = site.dialect == Dialect::Myst && !site.before().ends_with('!');
    let label = target.trim_start_matches('#');
    (is_meant && is_label(label))
        .then(|| site.reference(target.len() + "[]()".len(), label, Wording::Title))?
}

/// `` {name}`content` ``.
pub(super) fn role(site: &mut Site) -> Option<Span> {
    let rest = site.rest().strip_prefix('{')?;
    let (name, rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_lowercase() && !":-".contains(c))?);
    rest.strip_prefix("}`").filter(|_| !name.is_empty())?;
    let text = site.search.text;
    let code = site.search.code_span(site.at + name.len() + 2);
    let content = Some(text[code.clone()].trim_matches('`')).filter(|it| !it.is_empty())?;
    let length = code.end - site.at;
    let split = content.strip_suffix('>').and_then(|content| content.rsplit_once('<'));
    let split = split.filter(|(words, _)| !words.trim().is_empty());
    let (words, target) = split.map_or((None, content), |it| (Some(it.0.trim_end()), it.1));
    let wording =
        |usual| words.map_or(usual, |words| Wording::Pattern(words.replace('\n', " ").into()));
    let wrapped =
        |aspect, inside| site.span(length, Meaning::Wrapped(aspect, range_in(text, inside)));
    match name {
        "eq" | "math:numref" => site.reference(length, target, Wording::Pattern("(%s)".into())),
        "numref" | "prf:ref" => site.reference(length, target, wording(Wording::Named)),
        "ref" | "any" => site.reference(length, target, wording(Wording::Title)),
        "doc" | "download" => {
            let has_extension = target.rsplit('/').next().is_some_and(|file| file.contains('.'));
            let link = Link::to(format!("{target}{}", if has_extension { "" } else { ".md" }));
            wrapped(Aspect::Link(Arc::new(link)), words.unwrap_or(target))
        }
        "math" => {
            let formula = FormulaSpan {
                delimited: site.at..code.end,
                inside: range_in(text, content),
                delimiters: Delimiters::Directive,
                display: false,
                is_sphinx: false,
                attributes: Vec::new(),
            };
            site.span(length, Meaning::Formula(formula))
        }
        "sub" | "subscript" | "sup" | "superscript" => {
            site.markup(length, &scripted(content, name.starts_with("sup")), Purpose::None)
        }
        "term" | "index" | "abbr" | "dfn" | "emphasis" => {
            wrapped(Aspect::Italic, words.unwrap_or(content))
        }
        _ => wrapped(Aspect::Code, content),
    }
}

pub(super) struct Myst;

impl Speller for Myst {
    fn label(&self, name: &str, count: usize) -> String {
        format!("{}:{count}", prefix(name))
    }

    fn division(&self, name: &str, label: Option<&str>) -> String {
        let is_proof = Division::named(name).role != Role::Callout
            && !matches!(name, "exercise" | "solution" | "figure" | "table");
        let domain = if is_proof { "prf:" } else { "" };
        let label = label.map(|label| format!("\n:label: {label}")).unwrap_or_default();
        format!("````{{{domain}{name}}}{label}\n````")
    }

    fn equation(&self, latex: &str, label: &str) -> String {
        format!("$${latex}$$ ({label})")
    }

    fn reference(&self, to: &Label) -> String {
        let role = match to.noun.as_str() {
            Label::EQUATION => "eq",
            "Figure" | "Table" | "Exercise" => "numref",
            _ if to.number.is_some() => "prf:ref",
            _ => "ref",
        };
        format!("{{{role}}}`{}`", to.name)
    }
}
