//! MkDocs: admonitions, folding details and tabs.

use radicand_icons::note::{ContainerKind, Division, Enclosure, Fold, Label, Marks, Role, Speller};

use super::super::line::{CODE_INDENT, is_space};
use super::head::Title;
use super::{Head, Opened, latex, prefix};

const QUOTES: (&str, &str) = (" \"", "\"");

/// `!!! name "Title"`, `??? name` or `=== "Title"`.
pub(super) fn admonition<'a>(head: &Head<'a, '_>) -> Option<Opened<'a>> {
    let text = head.line.trimmed();
    let mark = ["!!!", "???+", "???", "==="].into_iter().find(|mark| text.starts_with(mark))?;
    let rest = text[mark.len()..].strip_prefix(is_space)?;
    let names = rest.split('"').next()?.trim_matches(is_space);
    let start = text.split('"').next()?.trim_end_matches(is_space);
    let title = match rest.split_once('"') {
        Some((_, title)) => {
            Title::Written { title: title.strip_suffix('"')?, whole: &text[start.len()..] }
        }
        None => Title::Absent { after: start, around: QUOTES },
    };
    let is_name = names.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || is_space(c));
    if !is_name || names.is_empty() != (mark == "===") || rest.trim().is_empty() {
        return None;
    }
    let mut words = names.split_whitespace();
    let name = words.next().unwrap_or("tab");
    let mut division = Division::callout(name);
    // A further class is the one place that MkDocs has for a label.
    if let Some(label) = words.find(|word| word.contains('-'))
        && Division::named(name).role == Role::Statement
    {
        division = Division::named(name);
        division.label = Some(label.into());
    }
    division.fold = match mark {
        "???" => Fold::Closed,
        "???+" => Fold::Open,
        _ => Fold::Never,
    };
    let is_plain = division.fold == Fold::Never && division.label.is_none();
    let opened = head.opened(division, (Enclosure::Indent, ""), title, head.line);
    let plain = || ContainerKind::Callout(if names.is_empty() { name } else { names }.into());
    Some(Opened {
        kind: if is_plain { plain() } else { opened.kind },
        indent: CODE_INDENT,
        ..opened
    })
}

/// The marks of a [`ContainerKind::Callout`].
pub(in super::super) fn marks(name: &str) -> Marks {
    let mut marks = Marks::default();
    if name == "tab" {
        (marks.before, marks.after) = ("=== \"".into(), "\"".into());
    } else {
        marks.before = format!("!!! {name}").into();
        marks.around_title = (QUOTES.0.into(), QUOTES.1.into());
    }
    marks
}

pub(super) struct Mkdocs;

impl Speller for Mkdocs {
    fn label(&self, name: &str, count: usize) -> String {
        format!("{}-{count}", prefix(name))
    }

    fn division(&self, name: &str, label: Option<&str>) -> String {
        format!("!!! {name} {}", label.unwrap_or_default()).trim_end().into()
    }

    fn equation(&self, latex: &str, label: &str) -> String {
        latex::environment_around(latex, label)
    }

    fn reference(&self, to: &Label) -> String {
        latex::reference(to, "$")
    }
}
