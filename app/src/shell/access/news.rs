//! What is said unasked: whatever has changed that a screen reader cannot find out from the tree.

use radicand_icons::editor::Selection;
use radicand_icons::note::{BlockKind, ContainerKind, Icon, Note, Position};
use radicand_icons::page::{Decoration, DecorationKind};
use radicand_model::{Expr, Span};

use super::chrome;
use super::narration::{self, Spot};
use super::speech::Speaker;
use crate::shell::Shell;
use crate::shell::chrome::Role;
use crate::shell::document::Id;

/// The state that the listener knows of.
#[derive(Default)]
pub(super) struct Heard {
    document: Option<Id>,
    /// What the caret is in, such as a heading and a link.
    surroundings: Vec<String>,
    formula: Option<Visit>,
    /// The title and the marked row of the list in reach, and each label that is news.
    notices: Vec<String>,
}

/// The formula that the caret is in. It is followed while the caret stays in its block, since
/// results and verdicts come after the caret has left.
struct Visit {
    icon: (Position, usize),
    spot: Spot,
    is_inside: bool,
    remarks: Vec<Decoration>,
}

impl Heard {
    /// What there is to say since the last call, which may be nothing.
    pub fn news(&mut self, shell: &Shell) -> String {
        if self.document.replace(shell.document().id) != Some(shell.document().id) {
            (self.formula, self.surroundings) = (None, Vec::new());
        }
        let editor = shell.editor();
        let selection = editor.selection_on_page();
        let speaker = Speaker::new(editor.note(), editor.registry());
        let around = surroundings(editor.page().note(), selection.position());
        let mut news = added(&mut self.surroundings, around);
        news.extend(self.follow_formula(editor.note(), &speaker, selection));
        news.extend(added(&mut self.notices, notices(shell, &speaker)));
        let message = shell.message.as_ref().filter(|message| !message.is_heard);
        news.extend(message.map(|it| it.text.clone()).filter(|text| !news.contains(text)));
        news.retain(|words| !words.is_empty());
        news.join(". ")
    }

    fn follow_formula(
        &mut self,
        note: &Note,
        speaker: &Speaker,
        selection: Selection,
    ) -> Vec<String> {
        let earlier = self.formula.take();
        let (icon, span) = match (selection, &earlier) {
            (Selection::Formula { at, index, span }, _) => ((at, index), Some(span)),
            (Selection::Prose { head, .. }, Some(visit)) if head.block == visit.icon.0.block => {
                (visit.icon, None)
            }
            _ => return Vec::new(),
        };
        let is_inside = span.is_some();
        let earlier = earlier.filter(|it| it.icon == icon && (it.is_inside || !is_inside));
        let has_left = !is_inside && earlier.as_ref().is_some_and(|visit| visit.is_inside);
        let mut news = Vec::from_iter(has_left.then(|| "out of formula".to_owned()));
        let Some(formula) = formula_at(note, icon).cloned() else { return news };
        let spot = Spot { formula, span: span.unwrap_or_default() };
        let remarks = speaker.remarks(icon.0);
        match &earlier {
            None => news.extend(narration::entry(speaker, &spot)),
            Some(visit) if is_inside => news.extend(narration::change(speaker, &visit.spot, &spot)),
            Some(visit) if visit.spot.formula != spot.formula => {
                news.push(speaker.expr(&spot.formula))
            }
            Some(_) => {}
        }

        let is_at = |remark: &Decoration, span: &Span| is_inside && remark.span.contains(span);
        let is_known = |remark: &Decoration| {
            earlier
                .as_ref()
                .is_some_and(|it| it.remarks.iter().any(|old| old.message == remark.message))
        };
        let mut confirmed = 0;
        for remark in &remarks {
            let was_at = earlier.as_ref().is_some_and(|visit| is_at(remark, &visit.spot.span));
            if is_at(remark, &spot.span) && !was_at {
                news.push(remark.message.clone());
            } else if !is_known(remark) && remark.kind == DecorationKind::Confirmed {
                confirmed += 1;
            } else if !is_known(remark) {
                news.push(remark.message.clone());
            }
        }
        news.extend(match confirmed {
            0 => None,
            1 => Some("1 step confirmed".into()),
            count => Some(format!("{count} steps confirmed")),
        });
        self.formula = Some(Visit { icon, spot, is_inside, remarks });
        news
    }
}

/// Those of `now` that are not `known`, which they then replace.
fn added(known: &mut Vec<String>, now: Vec<String>) -> Vec<String> {
    let earlier = std::mem::replace(known, now);
    known.iter().filter(|words| !earlier.contains(words)).cloned().collect()
}

fn formula_at(note: &Note, (at, index): (Position, usize)) -> Option<&Expr> {
    match note.icon(Some(at).filter(|&at| note.clamp(at) == at)?)? {
        Icon::Embed(embed) => embed.formulas.get(index),
        icon => Some(icon.formula()?.expr()),
    }
}

/// What a place is in, which its text alone does not tell.
fn surroundings(note: &Note, at: Position) -> Vec<String> {
    let (block, style) = (note.block(at.block), note.text(at).style(at.offset));
    let is_quoted = block.containers().iter().any(|it| it.kind == ContainerKind::Quote);
    let kind = match block.kind() {
        BlockKind::Heading(level) => Some(format!("heading level {level}")),
        BlockKind::Code(language) => Some(format!("code {language}").trim_end().into()),
        BlockKind::Rule => Some("horizontal line".into()),
        BlockKind::FrontMatter => Some("front matter".into()),
        BlockKind::TableRow { .. } => {
            let row = at.block - note.table_around(at.block).start;
            Some(format!("table row {}, column {}", row + 1, at.cell + 1))
        }
        _ => None,
    };
    let is_plot = matches!(note.icon(at), Some(Icon::Embed(_)));
    let flags = [
        (is_quoted, "quote"),
        (style.link.is_some(), "link"),
        (style.bold, "bold"),
        (style.italic, "italic"),
        (style.strike, "struck out"),
        (style.comment, "comment"),
        (is_plot, "figure"),
    ];
    kind.into_iter().chain(flags.iter().filter(|it| it.0).map(|it| it.1.into())).collect()
}

fn notices(shell: &Shell, speaker: &Speaker) -> Vec<String> {
    let tree = &shell.tree;
    let mut notices: Vec<_> =
        tree.nodes().filter(|it| it.is_news).map(|it| it.name.clone()).collect();
    // A list that has the keyboard is followed by its focus instead.
    let list = match shell.focused_node() {
        Some(node) => shell.list_in_reach().filter(|list| list.id != node.id),
        None => tree.nodes().rfind(|node| node.role == Role::List && node.rows.is_none()),
    };
    let Some(list) = list else { return notices };
    notices.extend(list.rows.is_none().then(|| list.name.clone()));
    match tree.marked_row(list.id) {
        Some(row) => {
            let (index, count) = row.rank.unwrap_or_default();
            notices.push(format!("{}, {} of {count}", chrome::name(tree, row, speaker), index + 1));
        }
        None if list.rows.is_none() => {
            let rows = tree.children(list.id).filter(|node| node.role == Role::Row);
            notices.extend(rows.map(|row| chrome::name(tree, row, speaker)));
        }
        None => {}
    }
    notices
}
