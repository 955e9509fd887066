//! What the editor does with names: telling what one is, going to where that is said, renaming
//! it, and settling a doubt about it.

mod doubts;
mod rename;

pub(super) use doubts::Doubted;
use radicand_model::{Basis, Expr, Fact, Registry, Span};

use super::cursor::Place;
use super::history::EditKind;
use super::{AfterEdit, Command, Done, Edit, Editor, Selection};
use crate::Scope;
use crate::note::{Icon, Note, Position};

/// How many bytes of prose on each side of a formula are quoted to show where it stands.
const QUOTED: usize = 36;

/// The longest value that a tip shows, in characters.
const MAX_VALUE: usize = 60;

/// Nobody has typed a formula of more parts than this.
const MAX_RESPELLED: u64 = 10_000;

const NO_NAME: &str = "Put the caret on a name first";

pub(super) fn register(registry: &mut Registry) {
    let go = Command::new("Go to Definition", |editor, _| editor.go_to_definition());
    let go = go.keys("<F12>").counting_as(EditKind::Moving);
    let rename = Command::new("Rename…", Editor::rename).prompt("New name").keys("<S-F2>");
    let other = Command::new("Take the Other Reading", |editor, _| editor.take_other_reading());
    let commands =
        [("go-to-definition", go), ("rename", rename), ("other-reading", other.keys("<A-.>"))];
    for (name, command) in commands {
        registry.add(name, command.menu("Formula#names").when(Editor::has_expression));
    }
    registry.add("words", AfterEdit(respell));
}

/// When the caret leaves a formula that was typed in, its words get their letters back.
fn respell(edit: &Edit) -> Option<Note> {
    let at = edit.left?;
    let formula = edit.after.formula(at).filter(|formula| formula.source().is_none())?;
    let is_small = formula.expr().size() <= MAX_RESPELLED;
    let expr = is_small.then(|| edit.after.names_at(at).respelled(formula.expr()))?;
    (expr != *formula.expr()).then(|| {
        let mut note = edit.after.clone();
        note.replace_icon(at, formula.with_expr(expr));
        note
    })
}

/// The innermost name of the formula at `place` that holds `span`, or that a caret there touches.
fn name_at(note: &Note, place: Place, span: &Span) -> Option<(Expr, Span)> {
    let all = note.names_at(place.at.after_icon()).occurrences(place.expr(note)?);
    // A caret between two names is on the one that it follows.
    let fitting = all.into_iter().rev().filter(|(_, own)| own.contains(span));
    fitting.max_by_key(|(_, own)| own.slot.len())
}

/// What is known of the name at `span`, with the icon that says so.
fn fact_at(note: &Note, place: Place, span: &Span) -> Option<(Fact, Option<Position>)> {
    let (name, span) = name_at(note, place, span)?;
    let formula = place.expr(note)?;
    if formula.bound_at(&span).contains(&name) {
        return None;
    }
    // In the body of its own definition, a name still has its earlier value.
    let is_said_here = note.statements_in(place.at.block..place.at.block + 1).any(|(at, fact)| {
        let is_in_body = fact.definition.is_some() && fact.span.contains(&span);
        at == place.at && fact.name == name && !is_in_body
    });
    let at = if is_said_here { place.at.after_icon() } else { place.at };
    let fact = note.names_at(at).within(formula).get(&name);
    let origin = note.origin_of(&fact, at);
    Some((fact, origin))
}

/// The prose around the icon at `at`, on one line.
fn quotation(note: &Note, at: Position, scope: &Scope) -> String {
    let text = note.text(at);
    let (before, after) = text.as_str().split_at(at.offset);
    let start = before.rfind(". ").map_or(0, |stop| stop + 2);
    let start = start.max(before.floor_char_boundary(at.offset.saturating_sub(QUOTED)));
    let end = after.find(". ").unwrap_or(after.len()).min(after.floor_char_boundary(QUOTED));
    let quoted = text.slice(start..at.offset + end);
    let pieces = quoted.pieces().map(|piece| match piece.icon.map(Icon::formula) {
        Some(Some(formula)) => shortened(scope.show(formula.expr())),
        Some(None) => "…".into(),
        None => piece.text.replace('\n', " "),
    });
    pieces.collect::<String>().trim().into()
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(MAX_VALUE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

impl Editor {
    /// What the name at `span` is and where that was said, unless the note says nothing of it.
    pub(super) fn name_tip(&self, place: Place, span: &Span) -> Option<String> {
        let note = self.note();
        let (fact, origin) = fact_at(note, place, span)?;
        let scope = note.scope_at(place.at, &self.registry);
        let how = match fact.basis {
            Basis::Custom => return None,
            Basis::Use => "as used",
            Basis::Declaration => "declared",
            Basis::Definition => "defined",
        };
        let what = fact.sort.description(|expr| shortened(scope.show(expr)));
        let place = match origin.filter(|&origin| origin != place.at) {
            Some(origin) => format!("in “{}”", quotation(note, origin, &scope)),
            None => "here".into(),
        };
        Some(format!("{} is {what}, {how} {place}", scope.show(&fact.name)))
    }

    /// The formula at the caret, with the selection in it or else its nearer end.
    pub(super) fn place_at_caret(&self) -> Option<(Place, Span)> {
        if let Selection::Formula { at, index, span } = self.selection() {
            return Some((Place { at, index }, span));
        }
        let place = self.formula_beside()?;
        let whole = Span::whole(place.expr(self.note())?);
        let end = if self.range().start > place.at { whole.end() } else { whole.start() };
        Some((place, end.into()))
    }

    fn go_to_definition(&mut self) -> Done {
        self.close_source();
        let (place, span) = self.place_at_caret().ok_or(NO_NAME)?;
        let (name, _) = name_at(self.note(), place, &span).ok_or(NO_NAME)?;
        let shown = self.scope().show(&name);
        let (fact, origin) = fact_at(self.note(), place, &span)
            .ok_or_else(|| format!("{shown} is a variable of this formula alone"))?;
        let at = origin.ok_or_else(|| format!("The note does not say what {shown} is"))?;
        let target = Place { at, index: 0 };
        let names = self.note().names_at(at.after_icon());
        let spans = self.note().formula(at).map(|formula| names.occurrences(formula.expr()));
        let span = spans.into_iter().flatten().find(|(own, _)| *own == fact.name);
        self.select_shown(match span {
            Some((_, span)) => target.selecting(span),
            None => Selection::Prose { anchor: at, head: at.after_icon() },
        });
        Ok(())
    }
}
