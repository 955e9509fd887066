//! Formulas, the other icons and what is marked on them, in words.

use radicand_icons::Scope;
use radicand_icons::note::{Icon, Note, Position};
use radicand_icons::page::{Decoration, DecorationKind};
use radicand_model::{Expr, Registry, Span};

/// Nobody listens to a formula of more parts than this. Its parts can still be heard one by one.
const MAX_SPOKEN_NODES: u64 = 2000;

pub(super) struct Speaker<'a> {
    note: &'a Note,
    scope: Scope,
}

impl<'a> Speaker<'a> {
    pub fn new(note: &'a Note, registry: &Registry) -> Speaker<'a> {
        Speaker { note, scope: Scope::new(&note.registry(registry)) }
    }

    pub fn expr(&self, expr: &Expr) -> String {
        if expr.size() > MAX_SPOKEN_NODES {
            return format!("a formula of {} parts", expr.size());
        }
        match self.scope.write("spoken", expr) {
            Ok(writing) => writing.text,
            Err(error) => error.message,
        }
    }

    /// What stands in the text for the icon at `at`.
    pub fn icon(&self, at: Position, icon: &Icon) -> String {
        match icon {
            Icon::Formula(formula) => {
                let numbers = self.note.equation_numbers(at).into_iter().flatten();
                let numbers = numbers.map(|number| format!(", equation {number}"));
                self.expr(&self.with_numbers(formula.expr())) + &numbers.collect::<String>()
            }
            Icon::Image(image) => format!("picture {}", image.name()),
            Icon::Footnote(label) => format!("(footnote {label})"),
            Icon::Markup(markup) => self.note.shown(markup).0,
            Icon::Embed(embed) => {
                let formulas: Vec<_> = embed.formulas.iter().map(|it| self.expr(it)).collect();
                format!("{}: {}", embed.name, formulas.join("; "))
            }
            Icon::Transclusion(other) => format!("embedded note {}", other.target),
            _ => String::new(),
        }
    }

    /// A formula that is only a reference, with the number that the page shows for its label.
    fn with_numbers(&self, expr: &Expr) -> Expr {
        use radicand_model::Kind::Reference;
        match expr.kind() {
            Reference { label, bracketed } if let Some(number) = self.note.label_number(label) => {
                Expr::leaf(Reference { label: number.into(), bracketed: *bracketed })
            }
            _ => expr.clone(),
        }
    }

    /// What the page marks on the formula at `at`.
    pub fn remarks(&self, at: Position) -> Vec<Decoration> {
        let Some(formula) = self.note.formula(at) else { return Vec::new() };
        let marks = self.note.decorations(at, &self.scope.registry).into_iter();
        let faults = formula.problems().iter().map(|problem| {
            Decoration::new(Span::whole(formula.expr()), DecorationKind::Error, &problem.message)
        });
        let mut remarks: Vec<_> = marks.chain(faults).filter(|it| !it.message.is_empty()).collect();
        remarks.dedup_by(|a, b| a.message == b.message && a.kind != DecorationKind::Confirmed);
        remarks
    }
}
