//! Numbering equations, and choosing what to refer to from a list that shows each formula.

use radicand_model::{Expr, Kind, group};

use super::cursor::Cursor;
use super::formula::Direction;
use super::popup::{Choices, List};
use super::{Done, Editor, PopupRow};
use crate::note::{Delimiters, Dialect, Formula, Label, Position};

/// How many labels are listed.
const MAX_ROWS: usize = 12;

/// What a reference starts with in prose, and what ends it.
const STARTS: [(&str, &str); 9] = [
    ("\\eqref{", "}"),
    ("\\ref{", "}"),
    ("\\autoref{", "}"),
    ("\\cref{", "}"),
    ("\\@ref(", ")"),
    ("{eq}`", "`"),
    ("{ref}`", "`"),
    ("{numref}`", "`"),
    ("{prf:ref}`", "`"),
];

/// The part of a reference that has been typed.
#[derive(Clone, PartialEq)]
pub(super) struct Begun {
    /// Its marks. It has none if the command began it, and the dialect chooses them.
    marks: Option<(&'static str, &'static str)>,
    /// What it has of the label.
    typed: String,
}

impl Begun {
    /// What narrows down the list, if keys go there and not into the note.
    pub(super) fn filter(&mut self) -> Option<&mut String> {
        self.marks.is_none().then_some(&mut self.typed)
    }
}

/// A formula as a row of the list shows it.
fn preview(expr: &Expr) -> Expr {
    let shows = |token: &&Expr| !matches!(token.kind(), Kind::Label(_) | Kind::Tag { .. });
    group(&expr.tokens().filter(shows).cloned().collect::<Vec<_>>())
}

fn without_labels(expr: &Expr) -> Expr {
    let is_label = |token: &Expr| matches!(token.kind(), Kind::Label(_));
    let stripped = |token: &Expr| match token.any(is_label) {
        true => {
            token.with_children(token.children().iter().map(without_labels).collect::<Vec<_>>())
        }
        false => token.clone(),
    };
    group(&expr.tokens().filter(|token| !is_label(token)).map(stripped).collect::<Vec<_>>())
}

impl Editor {
    fn begun_reference(&self) -> Option<Begun> {
        let before = match self.draft() {
            Some(draft) => format!("\\{}", draft.command()?),
            None if self.has_selection() || self.is_in_verbatim() => return None,
            None => self.text_before().rsplit(char::is_whitespace).next()?.into(),
        };
        let at_sign = (self.note().form().dialect == Dialect::Quarto).then_some(("@", ""));
        STARTS.into_iter().chain(at_sign).find_map(|marks| {
            let (earlier, typed) = before.rsplit_once(marks.0)?;
            let is_address = marks.0 == "@" && earlier.ends_with(char::is_alphanumeric);
            let is_begun = !typed.contains(['}', ')', '`']) && !is_address;
            is_begun.then(|| Begun { marks: Some(marks), typed: typed.into() })
        })
    }

    /// Lists the labels that complete a half-typed reference. Tells whether there is one.
    pub(super) fn list_labels(&mut self, was_typed: bool) -> bool {
        let begun = self.begun_reference().filter(|_| was_typed);
        self.list.take_if(|list| {
            matches!(list.choices(), Choices::Labels(old, _) if old.marks.is_some() && Some(old) != begun.as_ref())
        });
        if let Some(begun) = begun.clone().filter(|_| {
            self.list.as_ref().is_none_or(|it| matches!(it.choices(), Choices::Words(..)))
        }) {
            self.list = self.list_of(begun);
        }
        begun.is_some()
    }

    /// Lists everything that can be referred to.
    pub(super) fn offer_references(&mut self) -> Done {
        self.list = self.list_of(Begun { marks: None, typed: String::new() });
        self.list.as_ref().map(|_| ()).ok_or("Nothing in this note has a label yet".into())
    }

    fn list_of(&self, begun: Begun) -> Option<List> {
        let (note, typed) = (self.note(), begun.typed.to_lowercase());
        let wants_equation = begun.marks.is_some_and(|(start, _)| start.contains("eq"));
        let words = |label: &Label| {
            format!("{} {}", label.noun, label.number.as_deref().unwrap_or(&label.title))
        };
        let mut labels = note.labels();
        labels.retain(|label| {
            (!wants_equation || label.noun == Label::EQUATION)
                && (begun.marks.is_none_or(|marks| marks.0 != "\\ref{") || label.number.is_some())
                && [label.name.as_str(), &words(label), &label.title]
                    .iter()
                    .any(|it| it.to_lowercase().contains(&typed))
        });
        // What is referred to is most often just above.
        let head = self.head();
        labels.sort_by_key(|it| {
            (it.name != begun.typed, it.at > head, it.at.block.abs_diff(head.block))
        });
        labels.truncate(if begun.marks.is_some() { MAX_ROWS } else { usize::MAX });
        let row = |label: &Label| PopupRow {
            label: words(label).trim().into(),
            expr: note
                .formula(label.at)
                .filter(|_| label.noun == Label::EQUATION)
                .map(|it| preview(it.expr())),
            detail: if label.number.is_some() && !label.title.is_empty() {
                label.title.clone()
            } else {
                label.name.to_string()
            },
        };
        let rows: Vec<_> = labels.iter().map(row).collect();
        (!rows.is_empty())
            .then(|| List::new("Refer to".into(), rows, Choices::Labels(begun, labels)))
    }

    /// Completes `begun` as a reference to `label`.
    pub(super) fn refer_to(&mut self, begun: &Begun, label: &Label) -> Done {
        let Some((start, end)) = begun.marks else {
            let markdown = self.spelled(|speller| speller.reference(label))?;
            return self.type_markup(0, &markdown);
        };
        if self.draft().is_none() {
            return self
                .type_markup(start.len() + begun.typed.len(), &[start, &label.name, end].concat());
        }
        self.type_in_formula(|draft, lexicon| {
            draft.set_command(Some([&start[1..], label.name.as_str()].concat()));
            draft.type_character('}', lexicon);
        })
    }

    /// The display formula at or beside the caret.
    pub(super) fn equation_at_caret(&self) -> Option<(Position, &Formula)> {
        let at = self.formula_place().or_else(|| self.formula_beside())?.at;
        Some((at, self.note().formula(at).filter(|formula| formula.is_display())?))
    }

    /// Gives the display formula at the caret a label, and so a number, or takes that away.
    pub(super) fn toggle_number(&mut self) -> Done {
        let (at, _) = self.equation_at_caret().ok_or("Only a display formula can have a number")?;
        self.leave_formula(Direction::Forward);
        let formula = self.note().formula(at).ok_or("The formula is empty")?.clone();
        let mut scope = self.note().scope_at(at, &self.registry);
        let new = if self
            .note()
            .labels()
            .iter()
            .any(|label| label.at == at && label.noun == Label::EQUATION)
        {
            formula.with_attribute(Formula::LABEL, None).with_expr(without_labels(formula.expr()))
        } else {
            let (label, latex) = (
                self.free_label("equation")?,
                formula.latex(&scope).map_err(|it| it.to_string())?.text,
            );
            let markdown = self.spelled(|speller| speller.equation(latex.trim(), &label))?;
            let read =
                self.read_markup(&markdown).and_then(|it| Some(it.formulas().next()?.1.clone()));
            let read = read.ok_or("The formula cannot be written with a label")?;
            match read.attribute(Formula::LABEL) {
                Some(label) => formula.with_attribute(Formula::LABEL, Some(label)),
                None if read.delimiters() == Delimiters::Bare => formula
                    .with_source(read.source().unwrap_or_default(), &mut scope)
                    .with_delimiters(read.delimiters()),
                None => formula.with_source(read.source().unwrap_or_default(), &mut scope),
            }
        };
        self.state.note.replace_icon(at, new);
        self.state.cursor = Cursor::caret(at.after_icon());
        Ok(())
    }
}
