//! `\newcommand` and its kin.

use radicand_icons::{Macro, Problem, Scope};

use super::macros::substitute;
use super::{Context, Halt, Mode, Reader, Step, parameter_count};
use crate::latex::scanner::{Fault, Scanner};
use crate::latex::tables::{COMMANDS, Command, colors};

const NO_NAME: Fault = Fault("needs the name of a command");

/// Adds the macros and colours that a `preamble.sty` defines to `scope`, and gives its faults.
///
/// Everything but definitions is passed over.
pub fn read_preamble(source: &str, scope: &mut Scope) -> Vec<Problem> {
    let mut context = Context::new(scope);
    let mut reader = Reader::new(source, &mut context, Mode::default());
    while reader.input.peek().is_some() {
        let start = reader.input.at;
        if let Some(name) = reader.input.command() {
            if let Err(Halt::Malformed(fault)) = reader.definition(name) {
                reader.malformed(start..reader.input.at, fault);
            }
        } else if reader.input.comment().is_none() {
            reader.input.next_char();
        }
    }
    reader.problems
}

fn with_body(parameters: u8, body: &str) -> Macro {
    let mut definition = Macro::default();
    (definition.parameters, definition.body) = (parameters, body.into());
    definition
}

impl<'a> Reader<'a, '_> {
    /// Reads on from the command `name`, and gives whether it is one that defines something.
    pub(super) fn definition(&mut self, name: &str) -> Step<bool> {
        let (defined, definition) = match name {
            "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand" => {
                self.input.take_visible("*");
                let (defined, definition) = (self.defined_name()?, self.latex_macro()?);
                let is_known = self.context.scope.macros.get(defined).is_some()
                    || matches!(COMMANDS.get(defined), Some(Command::Token(..) | Command::Head(_)));
                if name == "providecommand" && is_known {
                    return Ok(true);
                }
                (defined.into(), definition)
            }
            "def" | "gdef" | "edef" | "xdef" => (self.defined_name()?.into(), self.plain_macro()?),
            "global" | "long" => return Ok(true),
            "usepackage" | "RequirePackage" => {
                self.input.optional()?;
                let packages = self.input.argument()?;
                self.load_packages(packages);
                return Ok(true);
            }
            "let" => (self.defined_name()?.into(), self.alias()?),
            "DeclareMathOperator" => {
                let star = if self.input.take_visible("*") { "*" } else { "" };
                let (defined, shown) = (self.defined_name()?, self.input.argument()?);
                (defined.into(), with_body(0, &format!(r"\operatorname{star}{{{shown}}}")))
            }
            "DeclarePairedDelimiter" => {
                let defined = self.defined_name()?;
                let (open, close) = (self.input.argument()?, self.input.argument()?);
                let growing = with_body(1, &format!(r"\left{open} #1\right{close}"));
                self.context.scope.macros.define(&format!("{defined}*"), growing);
                let mut sized = with_body(2, &format!("#1{open} #2#1{close}"));
                sized.default = Some("".into());
                (defined.into(), sized)
            }
            "DeclarePairedDelimiterX" => {
                let defined = self.defined_name()?;
                let count = self.parameters()?.min(8);
                let (open, close) = (self.input.argument()?, self.input.argument()?);
                let body = self.input.argument()?;
                let middle = body.replace(r"\delimsize", r"\middle");
                let growing = with_body(count, &format!(r"\left{open} {middle}\right{close}"));
                self.context.scope.macros.define(&format!("{defined}*"), growing);
                let shifted = ["#2", "#3", "#4", "#5", "#6", "#7", "#8", "#9"];
                let body = substitute(body, &shifted).replace(r"\delimsize", "#1");
                let mut sized = with_body(count + 1, &format!("#1{open} {body}#1{close}"));
                sized.default = Some("".into());
                (defined.into(), sized)
            }
            "newenvironment" | "renewenvironment" => {
                let environment = self.input.argument()?.trim();
                let (begin, end) = (self.latex_macro()?, with_body(0, self.input.argument()?));
                self.context.scope.macros.define(&format!("end {environment}"), end);
                (format!("begin {environment}").into(), begin)
            }
            "definecolor" | "colorlet" => {
                let defined = self.input.argument()?.trim();
                let model = (name == "definecolor").then(|| self.input.argument()).transpose()?;
                let color =
                    colors::resolve(model, self.input.argument()?, &self.context.scope.macros);
                (colors::key(defined), with_body(0, &color.ok_or(Fault("needs a colour"))?))
            }
            _ => return Ok(false),
        };
        self.context.scope.macros.define(&defined, definition);
        Ok(true)
    }

    /// Notes which of a list of packages change what commands mean. The others are always there.
    pub(super) fn load_packages(&mut self, packages: &str) {
        if packages.split(',').any(|package| package.trim() == "physics") {
            self.context.scope.macros.define(super::physics::LOADED, Macro::default());
        }
    }

    fn defined_name(&mut self) -> Result<&'a str, Fault> {
        let mut source = Scanner::new(self.input.argument()?.trim());
        // MathJax takes a name without its backslash.
        let name =
            source.command().unwrap_or_else(|| source.take_while(|it| it.is_ascii_alphabetic()));
        Some(name).filter(|_| !name.is_empty() && source.peek().is_none()).ok_or(NO_NAME)
    }

    /// Reads `[2]`.
    fn parameters(&mut self) -> Result<u8, Fault> {
        let count = self.input.optional()?.map_or(Ok(0), |count| count.trim().parse());
        count.ok().filter(|count| *count <= 9).ok_or(Fault("allows 0 to 9 arguments"))
    }

    /// Reads `[2][default]{body}`.
    fn latex_macro(&mut self) -> Result<Macro, Fault> {
        let count = self.parameters()?;
        let default = self.input.optional()?.filter(|_| count > 0);
        let mut definition = with_body(count, self.input.argument()?);
        definition.default = default.map(Into::into);
        Ok(definition)
    }

    /// Reads `#1,#2{body}`.
    fn plain_macro(&mut self) -> Result<Macro, Fault> {
        let pattern = self.input.take_while(|byte| !b"{}".contains(&byte)).trim();
        let mut definition = with_body(parameter_count(pattern), self.input.argument()?);
        if pattern.len() > 2 * usize::from(definition.parameters) {
            definition.pattern = Some(pattern.into());
        }
        Ok(definition)
    }

    /// Reads what `\let` copies, as it is now.
    fn alias(&mut self) -> Result<Macro, Fault> {
        self.input.take_visible("=");
        let source = self.input.argument()?;
        let Some(name) = Scanner::new(source).command() else { return Ok(with_body(0, source)) };
        let defined = self.context.scope.macros.get(name).cloned();
        Ok(defined.unwrap_or_else(|| with_body(0, &format!(r"\primitive{source}"))))
    }
}
