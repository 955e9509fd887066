//! Scripts, primes and `\limits`.

use radicand_icons::{Problem, ProblemKind};
use radicand_model::{Expr, Kind, MathStyle, Placement};

use super::{Reader, Step};

/// The scripts that one base has so far, which decide whether TeX takes another.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::latex) struct Scripts {
    below: bool,
    above: bool,
    /// Whether the last was a prime, which a superscript may still join.
    primed: bool,
}

impl Scripts {
    /// Notes the next token. Gives whether it is one script too many, and so starts on a new base.
    pub(in crate::latex) fn doubles(&mut self, token: &Expr) -> bool {
        let is_below = matches!(token.kind(), Kind::Subscript(_));
        if !is_script(token) {
            *self = Scripts::default();
            return false;
        }
        let doubles = if is_below { self.below } else { self.above && !self.primed };
        if doubles {
            *self = Scripts::default();
        }
        self.below |= is_below;
        self.above |= !is_below;
        self.primed = token.children().is_empty();
        doubles
    }

    /// Whether `script` would be one too many at the end of `row`.
    fn would_double(row: &[Expr], script: &Expr) -> bool {
        // Further back than this, nothing but a run of primes can matter.
        const REACH: usize = 16;
        let run = row.iter().rev().take(REACH).take_while(|token| is_script(token)).count();
        let mut scripts = Scripts::default();
        row[row.len() - run..].iter().for_each(|token| _ = scripts.doubles(token));
        scripts.doubles(script)
    }
}

fn is_script(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Subscript(_) | Kind::Superscript(_))
        || matches!(token.character(), Some('′' | '″' | '‴')) && token.spelling().is_none()
}

fn placement(token: &Expr) -> Option<Placement> {
    match token.kind() {
        Kind::Subscript(placement) | Kind::Superscript(placement) => Some(*placement),
        _ => None,
    }
}

fn placed(script: &Expr, placement: Placement) -> Expr {
    match script.kind() {
        Kind::Subscript(_) => script.with_kind(Kind::Subscript(placement)),
        Kind::Superscript(_) => script.with_kind(Kind::Superscript(placement)),
        _ => script.clone(),
    }
}

impl Reader<'_, '_> {
    pub(super) fn script(&mut self, mark: char, start: usize, row: &mut Vec<Expr>) -> Step {
        let outer = self.context.style;
        self.context.style =
            if outer < MathStyle::Script { MathStyle::Script } else { MathStyle::ScriptScript };
        let content = self.argument(false);
        self.context.style = outer;
        let placement = row.last().and_then(placement).unwrap_or_default();
        let kind =
            if mark == '^' { Kind::Superscript(placement) } else { Kind::Subscript(placement) };
        self.push_script(Expr::new(kind, [content?]), start, row);
        Ok(())
    }

    pub(super) fn prime(&mut self, start: usize, row: &mut Vec<Expr>) {
        self.push_script(Expr::symbol('′'), start, row);
    }

    fn push_script(&mut self, script: Expr, start: usize, row: &mut Vec<Expr>) {
        if let [before @ .., last] = row.as_slice() {
            if *last.kind() == Kind::Group && last.child(0).is_hole() {
                // Empty braces that only keep two scripts apart are how the writer spells them.
                if last.spelling().is_none() && Scripts::would_double(before, &script) {
                    row.pop();
                }
            } else if Scripts::would_double(row, &script) {
                let side =
                    if matches!(script.kind(), Kind::Subscript(_)) { "sub" } else { "super" };
                let message = format!("a second {side}script on one base needs braces");
                self.problems.push(Problem {
                    kind: ProblemKind::Syntax,
                    message,
                    range: start..start + 1,
                });
            }
        }
        row.push(script);
    }

    /// Gives the scripts on both sides of `\limits` or `\nolimits` their placement.
    pub(super) fn limits(&mut self, wanted: Placement, start: usize, row: &mut Vec<Expr>) -> Step {
        let command = self.input.since(start);
        self.input.skip_spaces();
        let script_start = self.input.at;
        if let Some(mark @ (b'^' | b'_')) = self.input.peek() {
            self.input.at += 1;
            self.script(mark.into(), script_start, row)?;
        }
        if row.last().and_then(placement).is_none() {
            row.push(Expr::leaf(Kind::Directive(command.into())));
        }
        for script in row.iter_mut().rev().take(2).take_while(|token| is_script(token)) {
            *script = placed(script, wanted);
        }
        Ok(())
    }
}
