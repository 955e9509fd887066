//! LaTeX in Markdown, outside formulas: theorem environments, labels and references.

use radicand_icons::note::{Division, Enclosure, Label, Role, Speller, Wording};

use super::super::line::Line;
use super::super::search::group_length;
use super::super::spans::Span;
use super::head::Title;
use super::{Head, Opened, PREFIXES, Site, prefix};

/// The short names that authors give their environments, beside those of [`PREFIXES`].
const SHORT: [(&str, &str); 4] =
    [("prop", "proposition"), ("defn", "definition"), ("rmk", "remark"), ("conj", "conjecture")];

/// The argument of the `command` that `text` starts with, and the length of both.
fn argument<'a>(text: &'a str, command: &str) -> Option<(&'a str, usize)> {
    let rest = text.strip_prefix(command)?;
    let length = group_length(rest, b'{', b'}')?;
    Some((&rest[1..length - 1], command.len() + length))
}

/// `\begin{theorem}[Title]\label{a}`.
pub(super) fn environment<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let line = head.line.rest();
    let (environment, mut length) = argument(line, "\\begin")?;
    let name = environment.trim_end_matches('*');
    let long = PREFIXES.iter().chain(&SHORT).find(|(short, _)| *short == name);
    let mut division = Division::named(long.map_or(name, |(_, long)| long));
    if !matches!(division.role, Role::Statement | Role::Proof) {
        return None;
    }
    division.is_numbered &= name == environment;
    let mut title = Title::Absent { after: &line[..length], around: ("[", "]") };
    let rest = line[length..].trim_start();
    if let Some(bracketed) = group_length(rest, b'[', b']') {
        let end = line.len() - rest.len() + bracketed;
        title = Title::Written { title: &rest[1..bracketed - 1], whole: &line[length..end] };
        length = end;
    }
    let label_in = |text: &'a str| {
        let (label, length) = argument(text.trim_start(), "\\label")?;
        Some((label, text.len() - text.trim_start().len() + length))
    };
    let mut last: Line = head.line;
    if let Some((label, more)) = label_in(&line[length..]) {
        (division.label, length) = (Some(label.into()), length + more);
    } else if let Some(next) = head.following().next().filter(|_| line[length..].trim().is_empty())
        && let Some((label, _)) = label_in(next.trimmed()).filter(|it| it.1 == next.trimmed().len())
    {
        (division.label, last) = (Some(label.into()), next);
    }
    let mut indent = head.indent_after(last);
    if !line[length..].trim().is_empty() {
        // The rest of the line is read as a line, which could not show a quote's or an item's marks.
        head.stack.has_only_fences().then_some(())?;
        (last, indent) = (last.cut_at(last.at + length), 0);
    }
    let close = format!("\\end{{{environment}}}");
    Some(Opened { indent, ..head.opened(division, (Enclosure::Fence, &close), title, last) })
}

/// `\label{a}`, `\autoref{a}` and its kin, or a command that only ends a page.
pub(super) fn command(site: &Site) -> Option<Span> {
    let rest = site.rest();
    if let Some((label, length)) = argument(rest, "\\label") {
        return site.target(length, label);
    }
    let mut references = ["\\autoref", "\\cref", "\\Cref"].into_iter();
    if let Some((label, length)) = references.find_map(|command| argument(rest, command)) {
        return site.reference(length, label, Wording::Named);
    }
    let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let command = &rest[..rest.len() - after.len()];
    let is_layout = matches!(command, "\\newpage" | "\\clearpage" | "\\pagebreak" | "\\noindent");
    (is_layout && site.is_pandoc()).then(|| site.hidden(command.len()))?
}

/// `latex` with a label, which goes inside an environment that is all of it.
pub(super) fn labelled(latex: &str, label: &str) -> String {
    let end = match numbering_environment(latex) {
        Some(_) => latex[..latex.rfind("\\end").unwrap_or(latex.len())].trim_end().len(),
        None => latex.trim_end().len(),
    };
    let space = if latex[..end].rsplit('\n').next().is_some_and(|it| it.contains('%')) {
        '\n'
    } else {
        ' '
    };
    let labelled = format!("{}{space}\\label{{{label}}}{}", &latex[..end], &latex[end..]);
    match numbering_environment(latex) {
        Some("equation*") => labelled.replace("{equation*}", "{equation}"),
        _ => labelled,
    }
}

fn numbering_environment(latex: &str) -> Option<&str> {
    const NAMES: [&str; 6] = ["equation", "align", "alignat", "gather", "multline", "eqnarray"];
    let (name, _) = argument(latex.trim_start(), "\\begin")?;
    NAMES.contains(&name.trim_end_matches('*')).then_some(name)
}

/// `latex` with a label, in an environment that MathJax numbers.
pub(super) fn environment_around(latex: &str, label: &str) -> String {
    let labelled = labelled(latex.trim(), label);
    match numbering_environment(latex) {
        Some(_) => labelled,
        None => format!("\\begin{{equation}}\n{labelled}\n\\end{{equation}}"),
    }
}

/// A reference in LaTeX, between two of `delimiter`.
pub(super) fn reference(to: &Label, delimiter: &str) -> String {
    match (to.noun.as_str(), &to.name) {
        (Label::EQUATION, name) => format!("{delimiter}\\eqref{{{name}}}{delimiter}"),
        (noun, name) if to.number.is_some() => {
            format!("{noun} {delimiter}\\ref{{{name}}}{delimiter}")
        }
        (_, name) => format!("[{}](#{name})", to.title),
    }
}

/// Markdown of no particular program, and that of notebooks.
pub(super) struct Plain;

impl Speller for Plain {
    fn label(&self, name: &str, count: usize) -> String {
        format!("{}:{count}", prefix(name))
    }

    fn division(&self, name: &str, label: Option<&str>) -> String {
        let label = label.map(|label| format!("\\label{{{label}}}")).unwrap_or_default();
        match Division::named(name).role {
            Role::Statement | Role::Proof => format!("\\begin{{{name}}}{label}\n\\end{{{name}}}"),
            _ => format!("> [!{}]", name.to_uppercase()),
        }
    }

    fn equation(&self, latex: &str, label: &str) -> String {
        format!("$${}$$", labelled(latex, label))
    }

    fn reference(&self, to: &Label) -> String {
        reference(to, "")
    }
}
