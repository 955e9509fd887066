//! Reading the definitions that a formula makes with `:=`.

use radicand_icons::note::Formula;
use radicand_model::{Constant, Expr, Kind, Meaning, Span};

use crate::lines::{Token, expr_of, lines, span_of, trimmed};
use crate::names::Names;

const DEFINES: char = '≔';

/// `name := body` or `name(parameters) := body`.
#[derive(Clone, PartialEq)]
pub(crate) struct Definition {
    pub(crate) name: Expr,
    pub(crate) parameters: Option<Vec<Expr>>,
    pub(crate) body: Expr,
    /// Where the body is, or the sign while there is no body.
    pub(crate) span: Span,
}

impl Definition {
    /// The definitions in a formula, in order.
    pub(crate) fn all_in(formula: &Formula) -> Vec<Definition> {
        // Looking at the source first spares reading the many formulas that define nothing.
        let may_define = |source: &str| {
            let mut after_colon =
                source.split(':').skip(1).map(|rest| rest.trim_start_matches([' ', '}']));
            source.contains(DEFINES)
                || source.contains("coloneq")
                || after_colon.any(|rest| rest.starts_with('='))
        };
        if !formula.source().is_none_or(may_define)
            || !formula.expr().any(|node| node.character() == Some(DEFINES))
        {
            return Vec::new();
        }
        let parts_statements = |token: &Token| match token.expr.kind() {
            Kind::Space(length) => length.em() > 0.9,
            _ => matches!(token.expr.character(), Some(',' | ';')),
        };
        let lines = lines(formula.expr());
        lines
            .iter()
            .flat_map(|line| line.split(parts_statements))
            .filter_map(Definition::read)
            .collect()
    }

    fn read(statement: &[Token]) -> Option<Definition> {
        let sign = statement.iter().position(|token| token.relation() == Some(DEFINES))?;
        let body = statement[sign + 1..].split(|token| token.relation().is_some()).next()?;
        let (name, parameters) = match expr_of(trimmed(&statement[..sign])).meaning() {
            Meaning::Variable(name) => (name, None),
            Meaning::Constant(letter) if letter != Constant::Infinity => {
                (Expr::symbol(letter.character()), None)
            }
            Meaning::Apply(name, parameters) if parameters.iter().all(is_variable) => {
                (name, Some(parameters))
            }
            _ => return None,
        };
        let span = span_of(body).or_else(|| span_of(&statement[sign..=sign]))?;
        Some(Definition { name, parameters, body: expr_of(body), span })
    }

    pub(crate) fn says_the_same(&self, other: &Definition) -> bool {
        (&self.name, &self.parameters, &self.body) == (&other.name, &other.parameters, &other.body)
    }

    pub(crate) fn is_complete(&self) -> bool {
        !matches!(self.body.bare().kind(), Kind::Hole | Kind::Row)
    }

    /// The outside names that its value depends on.
    pub(crate) fn uses(&self) -> Names {
        let mut names = Names::in_expr(&self.body);
        self.parameters.iter().flatten().for_each(|parameter| _ = names.remove(parameter));
        names
    }
}

fn is_variable(expr: &Expr) -> bool {
    matches!(expr.meaning(), Meaning::Variable(_) | Meaning::Constant(Constant::E | Constant::I))
}
