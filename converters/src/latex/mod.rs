//! LaTeX, read and written.
//!
//! The reader never fails on malformed source: what it cannot read becomes an unknown token that is
//! written back as it was. It refuses only what is past a limit. Writing a tree that was read, and
//! reading that again, gives the same tree.

mod chemistry;
mod delimiters;
mod heads;
mod merge;
mod named;
mod read;
mod scanner;
mod siunitx;
mod tables;
#[cfg(test)]
pub(crate) mod tests;
mod vocabulary;
mod write;

pub(crate) use delimiters::can_grow;
pub(crate) use heads::NOTATIONS;
use radicand_icons::editor::Vocabulary;
use radicand_icons::{ConvertError, Converter, Macros, Reading, Scope, Writing};
use radicand_model::{Expr, Kind, Registry};
pub(crate) use read::parameter_count;
pub use read::read_preamble;
use scanner::Scanner;
use tables::Form;
pub(crate) use tables::{command_name, function, symbol};
pub use write::{PREAMBLE, portable};

struct Latex;

impl Converter for Latex {
    fn title(&self) -> &str {
        "LaTeX"
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        write::write(expr, scope)
    }

    fn write_like(
        &self,
        expr: &Expr,
        former: &str,
        scope: &Scope,
    ) -> Result<Writing, ConvertError> {
        let writing = write::write(expr, scope)?;
        let text = merge::merged(former, &writing.text, scope).unwrap_or(writing.text);
        Ok(Writing { text, ..writing })
    }

    fn can_read(&self) -> bool {
        true
    }

    fn read(&self, source: &str, scope: &mut Scope) -> Result<Reading, ConvertError> {
        read::read(source, scope)
    }

    fn recognises(&self, source: &str) -> bool {
        let is_known =
            |name: &str| matches!(name, "left" | "begin") || tables::COMMANDS.get(name).is_some();
        let mut commands =
            source.match_indices('\\').filter_map(|(at, _)| Scanner { source, at }.command());
        commands.any(|name| name.len() > 1 && is_known(name))
            || source.contains("^{")
            || source.contains("_{")
    }
}

pub(crate) fn register(registry: &mut Registry) {
    registry.add::<Box<dyn Converter>>("latex", Box::new(Latex));
    registry.add("latex", Vocabulary::new(vocabulary::words));
}

/// The body of the macro that `source` calls, if that is all of `source` and takes no arguments.
fn alias<'a>(source: &str, macros: &'a Macros) -> Option<&'a str> {
    let definition = macros.get(source.trim().strip_prefix('\\')?)?;
    (definition.parameters == 0 && definition.pattern.is_none()).then(|| definition.body.trim())
}

/// The kind and form of a macro that is only another name for a head, as `\bs` for `\boldsymbol`.
fn aliased_head(call: &str, macros: &Macros) -> Option<(Kind, Form)> {
    let body = alias(call, macros)?;
    let head = match body.strip_prefix(r"\primitive") {
        Some(primitive) => primitive,
        None => Some(body)
            .filter(|_| Scanner::new(body).command().is_some_and(|it| macros.get(it).is_none()))?,
    };
    heads::read(head, macros).filter(|(kind, _)| kind.arity() != Some(0))
}

/// The form of the head that a token keeps as its spelling, if that head gives the token's kind.
fn spelled_form(token: &Expr, macros: &Macros) -> Option<Form> {
    let head = token.spelling()?.trim_start_matches('{');
    let name = Scanner::new(head).command()?;
    match token.kind() {
        Kind::Macro(_) => None,
        kind if macros.get(name).is_some() => {
            aliased_head(head, macros).filter(|aliased| aliased.0 == *kind).map(|aliased| aliased.1)
        }
        Kind::Text(_) if tables::prose_switch(name).as_ref() == Some(token.kind()) => {
            Some(Form::Switch)
        }
        Kind::Symbol(_) if name == "dots" => {
            matches!(token.character(), Some('…' | '⋯')).then_some(Form::Arguments)
        }
        kind => match heads::read(head, macros) {
            Some((spelled, form)) => (spelled == *kind).then_some(form),
            None => {
                let is_spelled =
                    tables::prose_character(name).is_some_and(|it| Expr::symbol(it).kind() == kind);
                is_spelled.then_some(Form::Arguments)
            }
        },
    }
}

/// Whether `character` is another way to write the command or commands for `token`.
fn is_spelled_by(token: &Expr, character: char) -> bool {
    let mut row = Vec::new();
    crate::notation::characters::push_token(character, &mut row);
    let has_command = match token.character() {
        Some(plain) => {
            let is_italic_letter = plain.is_ascii_alphabetic() && !character.is_ascii();
            is_italic_letter
                || tables::literal(plain).is_none() && tables::COMMANDS.character(plain).is_some()
        }
        None => matches!(token.kind(), Kind::Font(_)),
    };
    has_command
        && matches!(&row[..], [read] if read.kind() == token.kind() && read.children().iter().eq(token.children().iter()))
}
