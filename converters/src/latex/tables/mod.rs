//! Every built-in command, found by its name for reading and by its kind for writing.

pub(super) mod colors;
mod composites;
pub(super) mod environments;
mod structures;
mod symbols;

use std::sync::LazyLock;

use radicand_model::{Expr, Kind, Symbol};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;
pub(super) use structures::{SIZES, WORD_SPACE};

use super::heads::{self, HeadReader};

/// Where a command finds the content of its slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// One argument for each slot, as in `\frac{a}{b}`.
    Arguments,
    /// One argument of prose, as in `\fbox{words}`.
    Boxed,
    /// The rest of the group, as in `\bf x`.
    Switch,
    /// The two sides of the group, as in `a \over b`.
    Infix,
}

pub(super) enum Command {
    /// Stands for this token, whose slots are still holes.
    Token(Expr, Form),
    /// Has parameters that decide its kind, as in `\hspace{1em}`.
    Head(HeadReader),
    /// A built-in macro with this body.
    Composite(&'static str),
}

/// A command under its heading in the palette.
pub(super) struct Listing {
    pub(super) category: &'static str,
    pub(super) name: &'static str,
}

#[derive(Default)]
pub(super) struct Commands {
    by_name: FxHashMap<&'static str, Command>,
    by_kind: FxHashMap<Kind, (&'static str, Form)>,
    by_character: FxHashMap<char, (&'static str, Expr)>,
    pub(super) listings: Vec<Listing>,
}

pub(super) static COMMANDS: LazyLock<Commands> = LazyLock::new(Commands::new);

impl Commands {
    fn new() -> Commands {
        let mut commands = Commands::default();
        commands.by_name.reserve(1500);
        commands.by_kind.reserve(800);
        for section in symbols::SECTIONS {
            for (character, name) in section.entries() {
                let symbol = Symbol { character, class: section.class, negated: false };
                commands.add_symbol(section.category, name, symbol);
            }
        }
        for section in symbols::RARE {
            for (character, name) in section.entries() {
                let symbol = Symbol { character, class: section.class, negated: false };
                let token = Expr::leaf(Kind::Symbol(symbol)).spelled(format_smolstr!("\\{name}"));
                commands.by_name.insert(name, Command::Token(token, Form::Arguments));
            }
        }
        for (lists, is_standard) in
            [(structures::FUNCTIONS, true), (structures::WEB_FUNCTIONS, false)]
        {
            for (names, limits) in lists.into_iter().zip([false, true]) {
                for name in names.split(' ') {
                    let kind = Kind::Function { name: structures::shown(name).into(), limits };
                    commands.add("Functions", name, Form::Arguments, kind, is_standard);
                }
            }
        }
        commands.add("Spacing", " ", Form::Arguments, Kind::Space(WORD_SPACE), true);
        structures::each(|category, names, form, kind| {
            let is_usual =
                form == Form::Arguments || matches!(kind, Kind::Style(_) | Kind::Size(_));
            for name in names.split_ascii_whitespace() {
                commands.add(category, name, form, kind.clone(), is_usual);
            }
        });
        for &(names, reader) in heads::READERS {
            commands.by_name.extend(names.split(' ').map(|name| (name, Command::Head(reader))));
        }
        for &(name, body) in composites::COMPOSITES {
            commands.by_name.insert(name, Command::Composite(body));
            let listing = Listing { category: "Structures", name };
            commands.listings.extend((!name.ends_with('*')).then_some(listing));
        }
        commands
    }

    fn add(
        &mut self,
        category: &'static str,
        name: &'static str,
        form: Form,
        kind: Kind,
        may_be_usual: bool,
    ) {
        let mut token = Expr::leaf(kind.clone());
        let is_usual = may_be_usual && self.by_kind.entry(kind).or_insert((name, form)).0 == name;
        // The usual spelling of a switch is the one in braces.
        if !is_usual || form == Form::Switch {
            token = token.spelled(format_smolstr!("\\{name}"));
        }
        self.by_name.insert(name, Command::Token(token, form));
        self.listings.push(Listing { category, name });
    }

    fn add_symbol(&mut self, category: &'static str, name: &'static str, symbol: Symbol) {
        let mut token = Expr::leaf(Kind::Symbol(symbol));
        self.by_kind.entry(Kind::Symbol(symbol)).or_insert((name, Form::Arguments));
        if literal(symbol.character).is_some() || self.by_character.contains_key(&symbol.character)
        {
            token = token.spelled(format_smolstr!("\\{name}"));
        } else {
            self.by_character.insert(symbol.character, (name, token.clone()));
        }
        self.by_name.insert(name, Command::Token(token, Form::Arguments));
        self.listings.push(Listing { category, name });
    }

    pub(super) fn get(&self, name: &str) -> Option<&Command> {
        self.by_name.get(name)
    }

    /// The usual command for a kind.
    pub(super) fn name_of(&self, kind: &Kind) -> Option<(&'static str, Form)> {
        self.by_kind.get(kind).copied()
    }

    /// The usual command for a character, and the token that it stands for.
    pub(super) fn character(&self, character: char) -> Option<&(&'static str, Expr)> {
        self.by_character.get(&character)
    }
}

/// The source of a character that needs no command.
pub(super) fn literal(character: char) -> Option<&'static str> {
    const PRINTABLE: &str =
        "!\"()+,./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]`abcdefghijklmnopqrstuvwxyz|";
    match character {
        '−' => Some("-"),
        '∗' => Some("*"),
        '′' => Some("'"),
        '≔' => Some(":="),
        _ if character.is_ascii() => PRINTABLE.find(character).map(|at| &PRINTABLE[at..=at]),
        _ => None,
    }
}

/// The token for a character in the source, in the class that its command has.
pub(crate) fn symbol(character: char) -> Expr {
    let character = match character {
        'µ' => 'μ',
        '\u{2126}' => 'Ω',
        '∆' => 'Δ',
        'ɛ' => 'ε',
        '•' => '∙',
        '·' => '⋅',
        '’' => '′',
        '–' | '‐' | '‑' => '−',
        '\u{2329}' | '\u{3008}' => '⟨',
        '\u{232a}' | '\u{3009}' => '⟩',
        other => other,
    };
    COMMANDS
        .character(character)
        .map_or_else(|| Expr::symbol(character), |(_, token)| token.clone())
}

/// The character that a command of prose stands for.
pub(super) fn prose_character(name: &str) -> Option<char> {
    symbols::entries(symbols::PROSE).find(|entry| entry.1 == name).map(|entry| entry.0)
}

/// The command of prose for a character.
pub(super) fn prose_name(character: char) -> Option<&'static str> {
    symbols::entries(symbols::PROSE).find(|entry| entry.0 == character).map(|entry| entry.1)
}

/// The combining character that an accent of prose adds.
pub(super) fn prose_accent(name: &str) -> Option<char> {
    symbols::entries(symbols::PROSE_ACCENTS).find(|entry| entry.1 == name).map(|entry| entry.0)
}

/// What a switch makes of the prose after it.
pub(super) fn prose_switch(name: &str) -> Option<Kind> {
    let mut switches = structures::PROSE_SWITCHES.iter();
    switches.find(|row| row.0.split(' ').any(|known| known == name)).map(|row| Kind::Text(row.1))
}

/// The name of the usual command for a character.
pub(crate) fn command_name(character: char) -> Option<&'static str> {
    COMMANDS.character(character).map(|(name, _)| *name)
}

/// The token for a function's name, if a command shows that name.
pub(crate) fn function(name: &str) -> Option<Expr> {
    match COMMANDS.get(&name.replace(char::is_whitespace, ""))? {
        Command::Token(token, _) if matches!(token.kind(), Kind::Function { .. }) => {
            Some(Expr::leaf(token.kind().clone()))
        }
        _ => None,
    }
}
