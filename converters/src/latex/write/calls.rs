//! Macro calls and named kinds.

use radicand_model::{Expr, Kind};

use super::{Reach, Writer};
use crate::latex::read::is_prose_parameter;
use crate::latex::{heads, named};

impl Writer<'_> {
    pub(super) fn call(&mut self, call: &Expr, name: &str) {
        self.command(name);
        let mut delimiters =
            call.spelling().filter(|pattern| *pattern != "[]").unwrap_or_default().split('#');
        self.push(delimiters.next().unwrap_or_default());
        for slot in call.slots() {
            let (argument, prose) =
                (call.child(slot), is_prose_parameter(call.child(0), slot - 1, self.prose));
            if slot == 1 && call.spelling() == Some("[]") {
                self.optional(argument, prose);
                continue;
            }
            let delimiter = delimiters.next().and_then(|piece| piece.get(1..)).unwrap_or_default();
            self.push("{");
            let start = self.out.len();
            // The template may have the `\left` that a `\middle` in the argument needs.
            let outer = (
                std::mem::replace(&mut self.prose, prose),
                std::mem::replace(&mut self.in_brackets, true),
            );
            self.slot(argument);
            (self.prose, self.in_brackets) = outer;
            let written = &self.out[start..];
            if !delimiter.is_empty()
                && written.bytes().all(|byte| byte.is_ascii_digit())
                && !written.contains(delimiter)
            {
                self.out.remove(start - 1);
            } else {
                self.push("}");
            }
            self.push(delimiter);
        }
    }

    pub(super) fn named(&mut self, token: &Expr, name: &str) {
        let scope = self.scope;
        if let Some(command) =
            named::command(name, token.children().len(), scope).filter(|_| self.portable.is_none())
        {
            self.command(command);
            return token.children().iter().for_each(|argument| self.argument(argument));
        }
        let is_tall = token.children().iter().any(Expr::is_tall);
        let (open, close) = if is_tall { (r"\left(", r"\right)") } else { ("(", ")") };
        self.push(&format!(r"{{\operatorname{{{}}}{open}", heads::escaped_name(name)));
        for (index, argument) in token.children().iter().enumerate() {
            self.push(if index == 0 { "{" } else { ",{" });
            // Braces that belong to a lone switch or fraction would not count as the argument's.
            let is_lone = matches!(argument.kind(), Kind::Fraction(_)) || argument.width() == 1;
            self.row(argument, Reach { switch: !is_lone, infix: false });
            self.push("}");
        }
        self.push(close);
        self.push("}");
    }
}
