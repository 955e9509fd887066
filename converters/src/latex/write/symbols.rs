//! Single characters of a formula.

use radicand_model::{Class, Expr, Kind, Symbol};

use super::{Reach, Tail, Writer};
use crate::latex::spelled_form;
use crate::latex::tables::{self, COMMANDS};
use crate::notation::characters;

impl Writer<'_> {
    pub(super) fn symbol(&mut self, token: &Expr, symbol: Symbol) {
        if let Some(spelling) = token.spelling().filter(|_| self.portable.is_none())
            && spelled_form(token, &self.scope.macros).is_some()
        {
            self.push(spelling);
            if spelling.starts_with(r"\char") {
                self.tail = Tail::Word;
            }
            return;
        }
        if symbol.negated {
            self.command("not");
        }
        let character = symbol.character;
        let usual = symbol.class == Class::of(character);
        if let Some(literal) = tables::literal(character).filter(|_| usual) {
            return self.push(literal);
        }
        match self.symbol_command(Symbol { negated: false, ..symbol }) {
            Some(name) => self.command(name),
            None if usual => self.uncommanded(character),
            None => self.structure(
                &Expr::new(Kind::Class(symbol.class), [Expr::symbol(character)]),
                Reach { switch: false, infix: false },
            ),
        }
    }

    /// The command for a symbol, unless the author has given its name to a macro.
    fn symbol_command(&self, symbol: Symbol) -> Option<&'static str> {
        let exact = COMMANDS.name_of(&Kind::Symbol(symbol)).map(|(name, _)| name);
        let usual = COMMANDS.character(symbol.character).map(|(name, _)| *name);
        let name =
            if symbol.class == Class::of(symbol.character) { exact.or(usual) } else { exact };
        name.filter(|name| {
            self.portable.is_some()
                || symbol.character.is_ascii()
                || self.scope.macros.get(name).is_none()
        })
    }

    fn uncommanded(&mut self, character: char) {
        let mut row = Vec::new();
        match character {
            '″' => return self.push("''"),
            '‴' => return self.push("'''"),
            '~' => return self.command("sim"),
            _ if character.is_ascii() => row.push(Expr::text(character.encode_utf8(&mut [0; 4]))),
            _ => characters::push_token(character, &mut row),
        }
        if !row.iter().any(|token| token.character() == Some(character)) {
            return row
                .iter()
                .for_each(|token| self.token(token, Reach { switch: false, infix: false }));
        }
        match self.portable {
            Some(_) => self.foreign(character),
            None => self.push(character.encode_utf8(&mut [0; 4])),
        }
    }

    /// Whether `slot` is written as one character or command, and so needs no braces as a script.
    pub(super) fn is_one_token(&self, slot: &Expr) -> bool {
        let Kind::Symbol(symbol) = slot.kind() else { return false };
        match symbol.character {
            _ if symbol.negated => false,
            '′' => slot.spelling() == Some(r"\prime") && self.portable.is_none(),
            character if character.is_ascii_alphanumeric() || "+−∗".contains(character) => {
                symbol.class == Class::of(character) && slot.spelling().is_none()
            }
            // Many commands for signs are macros of several tokens, but those for letters are not.
            'α'..='ω' | 'ϵ' | 'ϕ' | '∞' | '⊤' | '∘' | '†' | 'ℓ' => {
                slot.spelling().is_none()
                    && symbol.character != 'ο'
                    && self.symbol_command(*symbol).is_some()
            }
            _ => false,
        }
    }
}
