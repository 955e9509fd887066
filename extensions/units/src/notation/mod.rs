//! Quantities as they are written: a unit is upright and a variable italic, as in print.

mod magnitude;
mod read;
mod units;
mod upright;
mod write;

use radicand_model::{Alphabet, Class, Expr, Kind};
pub(crate) use read::{Reading, ends_with_number, has_letter, read};
pub(crate) use write::{unit_text, unit_token, with_unit, write};

/// A word in upright letters, which is how a unit is named.
pub(crate) fn upright(word: &str) -> Expr {
    Expr::new(Kind::Font(Alphabet::Upright), [upright::symbols(word.chars())])
}

/// Space that is too narrow to part two formulas.
fn is_space(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Space(length) if length.em() <= 0.9)
}

fn is_times(token: &Expr) -> bool {
    matches!(token.character(), Some('⋅' | '×' | '∗' | '∙' | '•'))
}

fn is_script(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Subscript(_) | Kind::Superscript(_))
        || token.character() == Some('′')
}

/// Whether a factor can start or end with `token`.
fn is_operand(token: &Expr) -> bool {
    match token.kind() {
        Kind::Symbol(symbol) => {
            matches!(symbol.class, Class::Ordinary | Class::Large)
                && !"/.|&".contains(symbol.character)
        }
        Kind::Space(_) | Kind::Label(_) | Kind::Tag { .. } | Kind::NoNumber | Kind::Comment(_) => {
            false
        }
        Kind::LineBreak | Kind::Arrow(_) | Kind::Stack { .. } | Kind::Class(_) => false,
        Kind::Text(_) => {
            !matches!(token.child(0).token(0).map(Expr::kind), Some(Kind::Character(' ')))
        }
        _ => true,
    }
}

fn after_spaces(tokens: &[Expr]) -> &[Expr] {
    &tokens[tokens.iter().take_while(|token| is_space(token)).count()..]
}

fn before_spaces(tokens: &[Expr]) -> &[Expr] {
    &tokens[..tokens.len() - tokens.iter().rev().take_while(|token| is_space(token)).count()]
}
