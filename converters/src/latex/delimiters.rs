//! What follows `\left`, `\right`, `\middle` and `\big`, in both directions.

use radicand_icons::Macros;
use radicand_model::{Class, Delimiter, DelimiterSize, Kind};

use super::scanner::{Fault, Scanner};
use super::tables::{self, COMMANDS, Command};

const NO_DELIMITER: Fault = Fault("needs a delimiter such as `(`, `|` or `.` after it");
const SIZES: [&str; 4] = ["big", "Big", "bigg", "Bigg"];
const SIDES: [(&str, Class); 4] =
    [("l", Class::Open), ("r", Class::Close), ("m", Class::Relation), ("", Class::Ordinary)];

/// Takes a delimiter, in braces or not.
pub(super) fn read(
    input: &mut Scanner,
    size: DelimiterSize,
    class: Class,
    macros: &Macros,
) -> Result<Delimiter, Fault> {
    let mut ahead = *input;
    let source = ahead.argument().map_err(|_| NO_DELIMITER)?.trim();
    let character = defined_character(source, macros)?;
    *input = ahead;
    let spelling = (usual(character) != source).then(|| source.into());
    Ok(Delimiter { character, size, class, spelling })
}

/// The character of a delimiter that may be one of the author's macros.
fn defined_character(source: &str, macros: &Macros) -> Result<Option<char>, Fault> {
    character(source).or_else(|fault| character(super::alias(source, macros).ok_or(fault)?))
}

/// The delimiter of a macro that stands for the command `side` with one, as `\lp` for `\left(`.
pub(super) fn aliased(call: &str, side: &str, macros: &Macros) -> Option<Delimiter> {
    let mut body = Scanner::new(super::alias(call, macros)?);
    let class = if side == "left" { Class::Open } else { Class::Close };
    let delimiter =
        body.take_command(side).then(|| read(&mut body, DelimiterSize::Growing, class, macros))?;
    let delimiter = delimiter.ok().filter(|_| body.peek().is_none())?;
    Some(Delimiter { spelling: Some(call.into()), ..delimiter })
}

/// The character of a delimiter's source, or none for a blank.
pub(super) fn character(source: &str) -> Result<Option<char>, Fault> {
    let mut input = Scanner::new(source);
    let character = match input.command().map(|name| COMMANDS.get(name)) {
        Some(Some(Command::Token(token, _))) => token.character(),
        Some(_) => None,
        None => match input.next_char() {
            None | Some('.') => return Ok(None),
            Some('<') => Some('⟨'),
            Some('>') => Some('⟩'),
            Some('{' | '}') => None,
            Some(other) => tables::symbol(other).character(),
        },
    };
    let character = character.map(|character| match character {
        '<' => '⟨',
        '>' => '⟩',
        other => other,
    });
    character.filter(|&it| can_grow(it) && input.peek().is_none()).map(Some).ok_or(NO_DELIMITER)
}

/// Whether a character may follow `\left`.
pub(crate) fn can_grow(character: char) -> bool {
    "|‖∣∥/\\↑↓↕⇑⇓⇕⌜⌝⌞⌟⎰⎱".contains(character)
        || matches!(Class::of(character), Class::Open | Class::Close) && !"!?".contains(character)
}

/// The source of a delimiter whose author chose no spelling.
pub(super) fn usual(character: Option<char>) -> String {
    let Some(character) = character else { return ".".into() };
    match (tables::literal(character), COMMANDS.character(character)) {
        (Some(literal), _) => literal.into(),
        (None, Some((name, _))) => format!("\\{name}"),
        (None, None) => character.into(),
    }
}

/// The source of a delimiter's character.
pub(super) fn source(delimiter: &Delimiter, macros: &Macros) -> String {
    match &delimiter.spelling {
        Some(spelling)
            if defined_character(spelling, macros).is_ok_and(|it| it == delimiter.character) =>
        {
            spelling.to_string()
        }
        _ => usual(delimiter.character),
    }
}

/// Reads the delimiter after `\big` or one of its kin.
pub(super) fn read_sized(name: &str, input: &mut Scanner, macros: &Macros) -> Result<Kind, Fault> {
    let stem = name.trim_end_matches(['l', 'r', 'm']);
    let size = SIZES.iter().position(|size| *size == stem).unwrap_or_default() as u8 + 1;
    let class = SIDES
        .iter()
        .find(|side| name[stem.len()..] == *side.0)
        .map_or(Class::Ordinary, |side| side.1);
    read(input, DelimiterSize::Big(size), class, macros).map(Kind::Delimiter)
}

/// The command that sets a delimiter of this class at a fixed size.
pub(super) fn sized_command(size: u8, class: Class) -> String {
    let side = SIDES.iter().find(|side| side.1 == class).map_or("", |side| side.0);
    format!("\\{}{side}", SIZES[usize::from(size.clamp(1, 4)) - 1])
}
