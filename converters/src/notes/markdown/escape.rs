//! Writing characters so that they are not read as marks.

use std::fmt::Write;

use super::inline::Setting;
use super::line::is_space;

/// How much is done to keep an atom from being misread. More care makes uglier Markdown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Care {
    /// Only what is a mark wherever it stands is escaped.
    Light,
    /// Whatever could be a mark is escaped, if it is new.
    Strict,
    /// The same for what was there before, whose marks and delimiters are also written anew.
    Respelled,
    /// Emphasis is written as HTML, which can start and end anywhere.
    Tags,
    /// All punctuation is written as entities.
    Entities,
}

impl Care {
    pub fn raised(self) -> Care {
        match self {
            Care::Light => Care::Strict,
            Care::Strict => Care::Respelled,
            Care::Respelled => Care::Tags,
            Care::Tags | Care::Entities => Care::Entities,
        }
    }
}

/// What a character is written among.
pub(super) struct Surroundings {
    pub setting: Setting,
    /// The next character, unless the text ends or a mark or an icon comes first.
    pub next: Option<char>,
    pub in_link: bool,
}

pub(super) fn push_entity(out: &mut String, character: char) {
    let _ = match character {
        '\u{a0}' => write!(out, "&nbsp;"),
        _ => write!(out, "&#{};", u32::from(character)),
    };
}

pub(super) fn push_character(out: &mut String, character: char, around: &Surroundings, care: Care) {
    let (previous, next) = (out.chars().next_back(), around.next);
    let strict = care >= Care::Strict;
    let escaped = match character {
        _ if care == Care::Entities && character.is_ascii_punctuation() => {
            return push_entity(out, character);
        }
        // Escaped with a backslash, these would delimit a formula.
        ']' if strict && around.in_link => return push_entity(out, character),
        '(' if strict && previous == Some(']') => return push_entity(out, character),
        '\r' | '\0' => return push_entity(out, character),
        _ if is_space(character)
            && (matches!(previous, None | Some('\n'))
                || next.is_none() && care >= Care::Tags && character != ' ') =>
        {
            return push_entity(out, character);
        }
        '$' => true,
        '|' => around.setting == Setting::Cell,
        '<' => {
            next.is_none_or(|next| next.is_ascii_alphabetic() || matches!(next, '/' | '!' | '?'))
        }
        '\\' | '`' | '*' | '[' | '~' => strict,
        '_' => strict && ![previous, next].iter().all(|c| c.is_some_and(char::is_alphanumeric)),
        '&' => strict && next.is_some_and(|next| next.is_ascii_alphanumeric() || next == '#'),
        '!' => strict && next.is_none() && care > Care::Strict,
        '{' => {
            let starts_list = matches!(next, Some('%' | ':' | '#' | '.' | '{'));
            strict && (starts_list || around.setting == Setting::Heading)
        }
        '=' | '%' => strict && next == Some(character),
        '@' | '^' => strict && previous.is_none_or(|previous| !previous.is_alphanumeric()),
        '#' => {
            strict && around.setting == Setting::Heading && matches!(next, None | Some('#' | ' '))
        }
        _ => false,
    };
    if escaped {
        out.push('\\');
    }
    out.push(character);
}

/// Whether `character`, written after `out`, could make its line the start of another block.
pub(super) fn could_start_block(out: &str, character: char) -> bool {
    const MAX_DIGITS: usize = 9;
    let is_line_start = |before: &str| {
        matches!(before.trim_end_matches(is_space).chars().next_back(), None | Some('\n'))
    };
    match character {
        '.' | ')' => {
            let before = out.trim_end_matches(|c: char| c.is_ascii_digit());
            (1..=MAX_DIGITS).contains(&(out.len() - before.len())) && is_line_start(before)
        }
        ':' if out.ends_with(']') => true,
        '#' | '>' | '-' | '+' | '*' | '_' | '=' | ':' | '|' | '!' | '?' | '~' | '`' | '[' | '%'
        | '\\' => is_line_start(out),
        _ => false,
    }
}

/// The `(address "title")` of a link or an image.
pub(super) fn address(target: &str, title: &str) -> String {
    fn escaped(text: &str, special: &[char]) -> String {
        let mut out = String::new();
        for (at, character) in text.char_indices() {
            let starts_entity = character == '&'
                && text[at + 1..]
                    .trim_start_matches(|c: char| c.is_alphanumeric() || c == '#')
                    .starts_with(';');
            if character.is_control()
                || matches!(character, '`' | '|')
                || starts_entity
                || special.contains(&character)
            {
                push_entity(&mut out, character);
            } else {
                out.push(character);
            }
        }
        out
    }
    let wrapped = format!("({target})");
    let is_balanced = super::search::group_length(&wrapped, b'(', b')') == Some(wrapped.len());
    let special: &[char] =
        if is_balanced { &['\\', '<', '>'] } else { &['\\', '<', '>', '(', ')'] };
    let mut address = escaped(target, special);
    if address.contains(char::is_whitespace) || address.is_empty() && !title.is_empty() {
        address = format!("<{address}>");
    }
    match title {
        "" => format!("({address})"),
        _ => format!("({address} \"{}\")", escaped(title, &['\\', '"', '(', ')'])),
    }
}
