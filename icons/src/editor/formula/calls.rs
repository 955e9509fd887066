//! Calls that have a notation of their own, such as `root(x,3)` and `diff(f,x)`.

use radicand_model::{Expr, Kind, Meaning};

use super::typing::Last;
use super::{Draft, in_round_brackets, is_script};
use crate::editor::lexicon::Lexicon;

/// The names that show upright while their arguments are typed.
pub(super) const CALLS: [&str; 5] = ["root", "diff", "integrate", "limit", "binomial"];

/// The accents that can be typed as calls, each with its command over several letters.
const ACCENTS: [(&str, &str); 6] = [
    ("vec", "overrightarrow"),
    ("hat", "widehat"),
    ("bar", "overline"),
    ("tilde", "widetilde"),
    ("ddot", "ddot"),
    ("dot", "dot"),
];

impl Draft {
    /// Gives the call that has just been closed its notation, if it has one.
    pub(super) fn typeset_call(&mut self, lexicon: &Lexicon) {
        let Some((width, notation)) = self.closed_call(lexicon) else { return };
        self.interrupt();
        self.span.range.start -= width;
        self.wrap_selection(&notation);
        let start = self.span.range.start;
        self.place(self.span.range.end);
        if matches!(notation.kind(), Kind::Derivative | Kind::Limit | Kind::BigOperator) {
            self.last = Last::OpenEnded(start);
        }
    }

    /// How many tokens the call before the caret has, and its notation.
    fn closed_call(&self, lexicon: &Lexicon) -> Option<(usize, Expr)> {
        let content = in_round_brackets(self.before()?)?;
        let arguments = match content.meaning() {
            Meaning::List(items) => items,
            _ => vec![content.clone()],
        };
        let head = self.tokens(0..self.span.range.start - 1);
        let last = head.last()?;
        if let Some(meaning) = meaning_of_call(last, &arguments) {
            return Some((2, meaning.into()));
        }
        if let Some((width, base)) = logarithm_with_base(&head) {
            let [log, brackets] = [&head[head.len() - width], self.before()?].map(Expr::clone);
            return Some((
                width + 1,
                radicand_model::group(&[log, Expr::subscript(base), brackets]),
            ));
        }
        let letter = |token: &Expr| token.character().filter(char::is_ascii_alphabetic);
        let mut letters: Vec<_> = head.iter().rev().map_while(letter).collect();
        letters.reverse();
        let name = String::from_iter(letters);
        if let [base] = &arguments[..]
            && let Some((accent, wide)) = ACCENTS.iter().find(|row| name.ends_with(row.0))
        {
            let letters = base.tokens().filter(|token| !is_script(token.kind())).count();
            let template = lexicon.template(if letters > 1 { wide } else { accent });
            if let Some(template) = template.filter(|template| template.slots() == (0..1)) {
                return Some((accent.len() + 1, template.with_child(0, base.clone())));
            }
        }
        Some((name.len() + 1, lexicon.named_kind(&name, arguments)?))
    }

    /// `d/dx f` reaches to the end of its term, so it takes brackets if the term goes on.
    pub(super) fn close_open_end(&mut self, start: usize, character: char) {
        if character.is_alphanumeric() || "*/^(".contains(character) {
            let range = start..self.span.range.end;
            let call = radicand_model::group(&self.tokens(range.clone()));
            self.splice(range, &[call.bracketed()]);
        }
    }
}

fn meaning_of_call(head: &Expr, arguments: &[Expr]) -> Option<Meaning> {
    let (body, variable) = (arguments.first()?.clone(), arguments.get(1)?.clone());
    let name = if let Kind::Function { name, .. } = head.kind() { name.as_str() } else { "" };
    Some(match (name, head.character(), &arguments[2..]) {
        ("root", _, []) => Meaning::Root(body, Some(variable)),
        ("binomial" | "log", _, []) => Meaning::Call(name.into(), arguments.to_vec()),
        ("diff", _, order @ ([] | [_])) => {
            Meaning::Derivative { body, variable, order: order.first().cloned(), partial: false }
        }
        ("integrate", _, []) => Meaning::Integral { body, variable, bounds: None },
        ("integrate", _, [from, to]) => {
            Meaning::Integral { body, variable, bounds: Some((from.clone(), to.clone())) }
        }
        ("limit", _, [target]) => {
            Meaning::Limit { body, variable, target: target.clone(), side: None }
        }
        (_, Some(operator @ ('∑' | '∏')), [from, to]) => {
            let bounds = (from.clone(), to.clone());
            Meaning::BigOperator { operator, body, index: variable, bounds }
        }
        _ => return None,
    })
}

/// How many tokens a calculator's `log10` or `log2` takes at the end of `head`, and its base.
fn logarithm_with_base(head: &[Expr]) -> Option<(usize, Expr)> {
    ["10", "2"].into_iter().find_map(|base| {
        let (log, digits) = head[head.len().checked_sub(base.len() + 1)?..].split_first()?;
        let is_log = matches!(log.kind(), Kind::Function { name, .. } if name == "log");
        let has_base = digits.iter().map(Expr::character).eq(base.chars().map(Some));
        (is_log && has_base).then(|| (base.len() + 1, radicand_model::group(digits)))
    })
}
