//! Calls whose arguments have to be read as text, such as `\ce{H2O}`.
//!
//! Such a call is a macro token with one slot, which holds all that the call stands for. Its
//! spelling is a brace and then the source of the call. The writer uses that source, or the call
//! with new arguments, only if it reads back as the same content.

use radicand_icons::{ConvertError, Problem, ProblemKind, Scope};
use radicand_model::{Expr, Kind};
use smol_str::format_smolstr;

use super::{Context, Ends, Mode, Reader, Step};
use crate::latex::scanner::{Fault, Scanner};
use crate::latex::{chemistry, siunitx};

/// The source of a call that was read as text.
pub(in crate::latex) fn rewritten_source(call: &Expr) -> Option<&str> {
    call.spelling()?.strip_prefix('{').filter(|_| call.children().len() == 2)
}

/// What `source` stands for, if it is a call that is read as text.
pub(in crate::latex) fn content_of(source: &str, prose: bool, scope: &Scope) -> Option<Expr> {
    let reading = Context::new(&mut scope.clone()).read(source, Mode { prose, ..Mode::default() });
    let call = reading.ok()?.expr;
    let is_call = matches!(call.kind(), Kind::Macro(_)) && rewritten_source(&call).is_some();
    is_call.then(|| call.child(1).clone())
}

/// `source` with `divider` for the first so many bars outside braces.
fn divided(source: &str, most: usize, divider: fn(&str) -> String) -> String {
    let (mut input, mut text, mut count) = (Scanner::new(source), String::new(), 0);
    while let Some(byte) = input.peek() {
        let start = input.at;
        if count < most && (input.take("||") || input.take(r"\|") || input.take("|")) {
            text += &divider(if input.at - start == 1 { "|" } else { r"\|" });
            count += 1;
            continue;
        }
        if input.command().is_none() && (byte != b'{' || input.argument().is_err()) {
            input.next_char();
        }
        text += input.since(start);
    }
    text
}

impl Reader<'_, '_> {
    /// The call that starts at `start` and ends here, standing for `content`.
    pub(super) fn remembering(&self, name: &str, start: usize, content: Expr) -> Expr {
        let call = Expr::new(Kind::Macro(name.into()), [Expr::leaf(Kind::Parameter(0)), content]);
        call.spelled(format_smolstr!("{{{}", self.input.since(start)))
    }

    /// The call that starts at `start` and ends here, unless `text` is no formula by itself.
    pub(super) fn standing_for(
        &mut self,
        name: &str,
        start: usize,
        text: &str,
    ) -> Step<Option<Expr>> {
        let call = start..self.input.at;
        self.spend_on_call(name, text, start)?;
        let reading = self.context.read(text, Mode { ends: Ends::default(), ..self.mode });
        let reading = reading.map_err(|error| ConvertError::at(call.clone(), error.message))?;
        if reading.problems.iter().any(|problem| problem.kind == ProblemKind::Syntax)
            || reading.expr.tokens().any(|token| self.reaches_out(token))
        {
            return Ok(None);
        }
        let first = reading.problems.into_iter().next();
        self.problems.extend(first.map(|problem| Problem { range: call, ..problem }));
        Ok(Some(self.remembering(name, start, reading.expr)))
    }

    /// Reads on from the command `name`, if it is a built-in one that rewrites its argument.
    pub(super) fn rewritten(&mut self, name: &str, start: usize) -> Step<Option<Expr>> {
        if let Some(text) = siunitx::call(name, &mut self.input)? {
            return self.read_as_text(name, start, &text).map(Some);
        }
        let rewrite: fn(&str) -> String = match name {
            "ce" => chemistry::equation,
            "pu" => chemistry::quantity,
            "bond" => |kind| chemistry::equation(&format!(r"\bond{{{kind}}}")),
            "set" => |content| format!(r"\{{\,{}\,\}}", divided(content, 1, |_| r"\mid ".into())),
            "Set" => |content| {
                let content = divided(content, 1, |bar| format!(r"\;\middle{bar}\;"));
                format!(r"\left\{{\:{content}\:\right\}}")
            },
            "Braket" => |content| {
                let content = divided(content, usize::MAX, |bar| format!(r"\,\middle{bar}\,"));
                format!(r"\left\langle {content}\right\rangle")
            },
            _ => return Ok(None),
        };
        let argument = self.input.argument()?;
        if matches!(name, "ce" | "bond") && argument.len() > chemistry::MAX_LENGTH {
            return Err(Fault("has an argument of more than 2000 characters").into());
        }
        self.read_as_text(name, start, &rewrite(argument)).map(Some)
    }

    /// The call that starts at `start` and ends here, whose arguments say what `text` does.
    fn read_as_text(&mut self, name: &str, start: usize, text: &str) -> Step<Expr> {
        if self.mode.template && super::parameter_count(self.input.since(start)) > 0 {
            return Err(Fault("takes a macro's argument as text").into());
        }
        let call = self.standing_for(name, start, text)?;
        Ok(call.ok_or(Fault("has an argument that cannot be read"))?)
    }
}
