//! Telling formulas from prose.

use std::ops::Range;

use radicand_icons::note::Delimiters;

use super::line::range_in;
use super::search::{Search, ends_in_escape, group_length};

/// The environments that are formulas when they stand bare in prose, with or without a star.
const ENVIRONMENTS: [&str; 22] = [
    "equation",
    "align",
    "alignat",
    "flalign",
    "gather",
    "multline",
    "eqnarray",
    "displaymath",
    "subequations",
    "aligned",
    "alignedat",
    "gathered",
    "split",
    "cases",
    "array",
    "matrix",
    "pmatrix",
    "bmatrix",
    "Bmatrix",
    "vmatrix",
    "Vmatrix",
    "CD",
];
/// How many of [`ENVIRONMENTS`], from the first, TeX accepts only on lines of their own.
const DISPLAY_ONLY: usize = 9;

const DEFINERS: [&str; 5] =
    ["\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareMathOperator", "\\def"];

/// A formula's place in a text.
pub(super) struct Found {
    /// All of it, with its delimiters.
    pub range: Range<usize>,
    /// Its LaTeX.
    pub inside: Range<usize>,
    pub delimiters: Delimiters,
}

/// The formula that starts at `at`, where there is a `$` or a backslash.
pub(super) fn find(search: &mut Search, at: usize) -> Option<Found> {
    let text = search.text;
    let rest = &text[at..];
    let mut between = |open: usize, close: &str, delimiters| {
        let end = search.find_unescaped(close, at + open)?;
        let inside = range_in(text, trim(&text[at + open..end]));
        Some(Found { range: at..end + close.len(), inside, delimiters })
    };
    let bare = |length| Found {
        range: at..at + length,
        inside: at..at + length,
        delimiters: Delimiters::Bare,
    };
    match rest.as_bytes() {
        [b'$', b'$', ..] => between(2, "$$", Delimiters::Dollars),
        [b'$', b'`', ..] => between(2, "`$", Delimiters::Dollar),
        [b'$', ..] => {
            let length = inline_length(&rest[1..])?;
            let inside = range_in(text, trim(&rest[1..=length]));
            Some(Found { range: at..at + length + 2, inside, delimiters: Delimiters::Dollar })
        }
        [b'\\', b'(', ..] => between(2, "\\)", Delimiters::Parentheses),
        [b'\\', b'[', ..] if starts_line(&text[..at]) => between(2, "\\]", Delimiters::Brackets)
            .filter(|found| {
                starts_line_after(&text[found.range.end..])
                    || has_notation(&text[found.inside.clone()])
            }),
        [b'\\', b'[', ..] => {
            // Within a line, `\[1\]` is more often a citation whose brackets were escaped.
            let (inside, _) = search.near(at + 2).split_once("\\]")?;
            let range = at..at + inside.len() + 4;
            let found = Found {
                range,
                inside: range_in(text, trim(inside)),
                delimiters: Delimiters::Brackets,
            };
            (has_notation(inside) && !inside.contains("\\[")).then_some(found)
        }
        _ => match environment(rest) {
            Some(name) => {
                Some(bare(between(1, &format!("\\end{{{name}}}"), Delimiters::Bare)?.range.len()))
            }
            None => bare_command_length(search.near(at)).map(bare),
        },
    }
}

fn starts_line(before: &str) -> bool {
    before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n')
}

fn starts_line_after(after: &str) -> bool {
    after.trim_start_matches([' ', '\t']).chars().next().is_none_or(|c| c == '\n')
}

/// `source` without the space around it, except the space of a last `\ `.
pub(super) fn trim(source: &str) -> &str {
    let source = source.trim_start();
    let trimmed = source.trim_end();
    let kept = usize::from(ends_in_escape(trimmed));
    &source[..source.ceil_char_boundary(trimmed.len() + kept)]
}

fn has_notation(source: &str) -> bool {
    source.contains(['\\', '^', '_', '=', '{', '+', '<', '>'])
}

/// The length of the inline formula that `text`, which follows a `$`, starts with.
///
/// Pandoc's rule keeps prices out: no space just inside either `$`, and no digit after the last.
/// Space is allowed here too if what it pads can hardly be prose.
fn inline_length(text: &str) -> Option<usize> {
    const MAX_TEXT_ARGUMENT: usize = 500;
    let bytes = text.as_bytes();
    let mut at = 0;
    loop {
        at += memchr::memchr3(b'$', b'\\', b'`', bytes.get(at..)?)?;
        match bytes[at] {
            b'$' => break,
            b'`' => return None,
            _ => {
                let near = &text[at..text.floor_char_boundary(at + MAX_TEXT_ARGUMENT)];
                let holds_prose = ["\\text", "\\mbox", "\\hbox", "\\fbox", "\\ce{"]
                    .iter()
                    .any(|name| near.starts_with(name));
                let argument = near[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
                let skipped = holds_prose.then(|| group_length(argument, b'{', b'}')).flatten();
                at += skipped.map_or(2, |length| near.len() - argument.len() + length);
            }
        }
    }
    let (padded, after) = (&text[..at], text[at + 1..].chars().next());
    let source = trim(padded);
    if source.is_empty() || after.is_some_and(|c| c.is_ascii_digit()) {
        return None;
    }
    let has_words =
        || source.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 2);
    let is_clearly_math = || {
        let is_price = source.starts_with(|c: char| c.is_ascii_digit()) && !has_notation(source);
        !is_price
            && after.is_none_or(|c| !c.is_alphanumeric() && !matches!(c, '\\' | '{' | '('))
            && !padded.contains('\n')
            && (source.contains(['\\', '^'])
                || source.contains(char::is_alphabetic) && !has_words())
    };
    (source.len() == padded.len() || is_clearly_math()).then_some(at)
}

/// The name of the mathematical environment that `text` begins.
fn environment(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("\\begin{")?;
    let name = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic() && c != '*')?];
    (ENVIRONMENTS.contains(&name.trim_end_matches('*')) && rest[name.len()..].starts_with('}'))
        .then_some(name)
}

/// Whether `source` has an environment, a tag or a label that only a display formula can have.
pub(super) fn needs_display(source: &str) -> bool {
    source.match_indices('\\').any(|(at, _)| {
        let rest = &source[at..];
        ["\\tag{", "\\tag*", "\\tag ", "\\label{"].iter().any(|command| rest.starts_with(command))
            || starts_display_environment(rest)
    })
}

/// Whether `source` starts with an environment that is a display formula by itself.
fn starts_display_environment(source: &str) -> bool {
    environment(source)
        .is_some_and(|name| ENVIRONMENTS[..DISPLAY_ONLY].contains(&name.trim_end_matches('*')))
}

/// Whether `source` may define a macro or take a number, and so bear on other formulas.
pub(super) fn bears_on_others(source: &str) -> bool {
    const STARTS: [&str; 12] = [
        "require",
        "usepackage",
        "new",
        "renew",
        "provide",
        "Declare",
        "def",
        "gdef",
        "edef",
        "xdef",
        "let",
        "global",
    ];
    needs_display(source)
        || source.split('\\').skip(1).any(|command| {
            STARTS.iter().chain(&["tag", "label"]).any(|start| command.starts_with(start))
        })
}

/// The length of the reference or macro definition that `text` starts with.
fn bare_command_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('\\')?.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let command = &text[..text.len() - rest.len()];
    if DEFINERS.contains(&command) {
        rest = rest.trim_start_matches(['*', ' ']);
        rest = match rest.strip_prefix('\\') {
            Some(name) => name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#'),
            None => &rest[group_length(rest, b'{', b'}')?..],
        };
        while let Some(length) = group_length(rest, b'[', b']') {
            rest = &rest[length..];
        }
        rest = rest.trim_start_matches(' ');
    } else if !matches!(command, "\\eqref" | "\\ref") {
        return None;
    }
    Some(text.len() - rest.len() + group_length(rest, b'{', b'}')?)
}

/// The mark that would close the formula which `line` leaves open, if it leaves one open.
pub(super) fn left_open(line: &str) -> Option<String> {
    let (bytes, mut search, mut at) = (line.as_bytes(), Search::new(line), 0);
    let mut closer = None;
    while let Some(found) =
        bytes.get(at..).and_then(|rest| memchr::memchr3(b'$', b'\\', b'`', rest))
    {
        at += found;
        if bytes[at] == b'`' {
            at = search.code_span(at).end;
        } else if let Some(formula) = find(&mut search, at) {
            (at, closer) = (formula.range.end, None);
        } else {
            match &bytes[at..] {
                [b'$', b'$', ..] => return Some("$$".into()),
                [b'$', next, ..] if !next.is_ascii_whitespace() => closer = Some("$".into()),
                [b'\\', b'(', ..] => return Some("\\)".into()),
                [b'\\', b'[', ..] if starts_line(&line[..at]) && !line.contains("\\]") => {
                    return Some("\\]".into());
                }
                _ => {}
            }
            if let Some(name) = environment(&line[at..]).filter(|_| closer.is_none()) {
                return Some(format!("\\end{{{name}}}"));
            }
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
    }
    closer
}
