//! A text as plain words, as a title is quoted.

use radicand_model::{Expr, Kind};

use super::{Icon, Text};

/// Appends a formula in one line of plain characters, as a title is quoted in a reference.
fn push_symbols(expr: &Expr, out: &mut String) {
    const MAX_SIZE: u64 = 200;
    let part = |before: &str, slot: &Expr, out: &mut String| {
        let (open, close) = if slot.width() > 1 { ("(", ")") } else { ("", "") };
        out.extend([before, open]);
        push_symbols(slot, out);
        out.push_str(close);
    };
    match expr.kind() {
        _ if expr.size() > MAX_SIZE => out.push('…'),
        _ if let Some(character) = expr.character() => out.push(character),
        Kind::Character(character) => out.push(*character),
        Kind::Function { name, .. } => out.extend([name, " "]),
        Kind::Macro(_) => push_symbols(&expr.expand_macros(), out),
        Kind::Superscript(_) => part("^", expr.child(0), out),
        Kind::Subscript(_) => part("_", expr.child(0), out),
        Kind::SquareRoot => part("√", expr.child(0), out),
        Kind::Fraction(_) => {
            part("", expr.child(0), out);
            part("/", expr.child(1), out);
        }
        Kind::Brackets(brackets) => {
            out.extend(brackets.open.character);
            push_symbols(expr.child(0), out);
            out.extend(brackets.close.character);
        }
        _ => expr.children().iter().for_each(|child| push_symbols(child, out)),
    }
}

impl Text {
    /// Its characters, with what a reader sees of its markup and the symbols of its formulas.
    pub fn words(&self) -> String {
        let mut words = String::new();
        for piece in self.pieces() {
            match piece.icon {
                None if !piece.style.comment => words.push_str(piece.text),
                Some(Icon::Markup(markup)) => words.push_str(&markup.shown),
                Some(Icon::Formula(formula)) => push_symbols(formula.expr(), &mut words),
                _ => {}
            }
        }
        words.trim().into()
    }

    /// Whether it has nothing but spaces, comments and markup that a reader does not see.
    pub fn is_unseen(&self) -> bool {
        self.pieces().all(|piece| match piece.icon {
            Some(icon) => matches!(icon, Icon::Markup(markup) if markup.shown.is_empty()),
            None => piece.style.comment || piece.text.trim().is_empty(),
        })
    }
}
