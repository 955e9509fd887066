//! Macro calls and named kinds.

use radicand_icons::Macro;
use radicand_model::{Expr, Kind};

use super::{Reach, Writer};
use crate::latex::merge::first_merge;
use crate::latex::read::{content_of, is_prose_parameter, rewritten_source};
use crate::latex::tables::environments;
use crate::latex::{heads, named};

impl Writer<'_> {
    pub(super) fn call(&mut self, call: &Expr, name: &str) {
        if let Some(source) = rewritten_source(call) {
            return self.rewritten_call(source, name, call.child(1));
        }
        self.command(name);
        if environments::is_boxed_pair(call) {
            self.between("{", call.child(1), false, " ");
            return self.between("&", call.child(2), false, "}");
        }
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

    /// Writes a call that was read as text: as it was, or else with the arguments that its content
    /// now has, or else as that content.
    fn rewritten_call(&mut self, source: &str, name: &str, content: &Expr) {
        let (prose, scope) = (self.prose, self.scope.clone());
        let former = content_of(source, prose, &scope);
        if former.as_ref().is_some_and(|former| former.is_alike(content)) {
            return self.push(source);
        }
        let (start, tail) = (self.out.len(), self.tail);
        let [base, new] = [former.as_ref().unwrap_or(content), content].map(|content| {
            self.out.truncate(start);
            self.tail = tail;
            self.row(content, Reach { switch: false, infix: false });
            self.out[start..].to_owned()
        });
        let is_right =
            |call: &str| content_of(call, prose, &scope).is_some_and(|it| it.is_alike(content));
        let call = first_merge(source, &base, &new, is_right).or_else(|| {
            call_for(name, scope.macros.get(name)?, &new).filter(|call| is_right(call))
        });
        if let Some(call) = call {
            self.out.truncate(start);
            self.tail = tail;
            self.push(&call);
        }
    }

    pub(super) fn named(&mut self, token: &Expr, name: &str) {
        let scope = self.scope.clone();
        if let Some(command) =
            named::command(name, token.children().len(), &scope).filter(|_| self.portable.is_none())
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

/// The call that would expand to `text`, give or take spaces. It is a guess, and must be checked.
fn call_for(name: &str, definition: &Macro, text: &str) -> Option<String> {
    let mut arguments = vec![""; definition.parameters.into()];
    let mut pieces = definition.body.split('#').peekable();
    let mut rest = after(text, pieces.next()?)?;
    while let Some(piece) = pieces.next() {
        let index = piece.get(..1)?.parse::<usize>().ok()?.checked_sub(1)?;
        let is_last = pieces.peek().is_none();
        let mut ends = (0..=rest.len()).filter(|&end| rest.is_char_boundary(end));
        let (end, following) = ends.find_map(|end| {
            let following = after(&rest[end..], &piece[1..])?;
            (!is_last || following.trim().is_empty()).then_some((end, following))
        })?;
        *arguments.get_mut(index)? = rest[..end].trim();
        rest = following;
    }
    let argument = |(index, argument)| match (index, &definition.default) {
        (0, Some(_)) => format!("[{argument}]"),
        _ => format!("{{{argument}}}"),
    };
    Some(format!("\\{name}{}", arguments.iter().enumerate().map(argument).collect::<String>()))
}

/// What follows `start` in `text`, with spaces left out of the comparison.
fn after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let mut visible = start.chars().filter(|character| !character.is_whitespace());
    visible.try_fold(text, |rest, character| rest.trim_start().strip_prefix(character))
}
