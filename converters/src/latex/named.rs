//! The kinds that extensions and notes add.
//!
//! A registered kind is a command. Any other is `{\operatorname{name}({a},{b})}`, which every TeX
//! sets as `name(a, b)`, and whose braces tell it from a function that the author wrote.

use radicand_icons::Scope;
use radicand_model::{Expr, Kind, NamedKind, Registry};

use super::tables::{COMMANDS, Command};

fn spelling<'a>(name: &'a str, kind: &'a NamedKind) -> &'a str {
    kind.spelling("latex").unwrap_or(name).trim_start_matches('\\')
}

/// The registered kind that `command` stands for, with holes for its arguments.
pub(super) fn find(command: &str, registry: &Registry) -> Option<Expr> {
    let (name, kind) =
        registry.all::<NamedKind>().find(|(name, kind)| spelling(name, kind) == command)?;
    Some(Expr::new(Kind::Named(name.into()), vec![Expr::hole(); kind.arity]))
}

/// The command for a kind with so many arguments, if it has one that reads back as that kind.
pub(super) fn command<'a>(name: &'a str, arity: usize, scope: &'a Scope) -> Option<&'a str> {
    let command =
        spelling(name, scope.registry.get::<NamedKind>(name).filter(|kind| kind.arity == arity)?);
    let is_free = !command.is_empty()
        && command.bytes().all(|byte| byte.is_ascii_alphabetic())
        && matches!(COMMANDS.get(command), None | Some(Command::Composite(_)))
        && scope.macros.get(command).is_none();
    is_free.then_some(command)
}

/// The named kind that the content of a pair of braces spells, if it spells one.
pub(super) fn read(content: &Expr) -> Option<Expr> {
    let (head, brackets) = (content.token(0).filter(|_| content.width() == 2)?, content.token(1)?);
    if !matches!(brackets.kind(), Kind::Brackets(pair) if pair.characters() == Some(('(', ')'))) {
        return None;
    }
    let name = match head.kind() {
        Kind::Function { name, limits: false } => name.clone(),
        Kind::OperatorName { limits: false } => {
            let letter =
                |token: &Expr| token.character().map(|it| if it == '−' { '-' } else { it });
            head.child(0).tokens().map(letter).collect::<Option<_>>()?
        }
        _ => return None,
    };
    if COMMANDS.name_of(head.kind()).is_some() && head.spelling().is_none() {
        return None;
    }
    let mut arguments = Vec::new();
    for (index, token) in brackets.child(0).tokens().enumerate() {
        match token.kind() {
            Kind::Group if index % 2 == 0 => arguments.push(token.child(0).clone()),
            _ if index % 2 == 1 && token.character() == Some(',') => {}
            _ => return None,
        }
    }
    let is_whole = brackets.child(0).width() == (2 * arguments.len()).saturating_sub(1);
    is_whole.then(|| Expr::new(Kind::Named(name), arguments))
}
