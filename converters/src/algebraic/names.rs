//! Decorated names as ASCII identifiers, and back.
//!
//! An identifier is a row of parts joined by `_`: `ŷᵢ` is `y_hat_i`, and `xₙ₊₁` is `x_n_plus_1`. A
//! name that does not fit this scheme is spelled out from its LaTeX, so no two names collide.

use std::fmt::Write;

use radicand_model::{Alphabet, Expr, Kind, TextStyle, greek_letter, greek_name, group};

/// Starts an identifier that holds escaped LaTeX.
pub(super) const LATEX_PREFIX: &str = "tex__";
/// Starts the name of a function whose own name is no identifier.
pub(super) const FUNCTION_PREFIX: &str = "fn__";

/// Starts the identifier of an increment, such as `Δx`.
const INCREMENT_PREFIX: &str = "Delta__";

/// More parts than this are read as one word, which bounds the depth of a name.
const MAX_PARTS: usize = 16;

const fn accent(mark: char) -> Kind {
    Kind::Accent { mark, wide: false, below: false }
}

static DRESSES: [(&str, Kind); 19] = [
    ("hat", accent('\u{302}')),
    ("tilde", accent('\u{303}')),
    ("bar", accent('\u{304}')),
    ("breve", accent('\u{306}')),
    ("dot", accent('\u{307}')),
    ("ddot", accent('\u{308}')),
    ("check", accent('\u{30c}')),
    ("vec", accent('\u{20d7}')),
    ("overline", Kind::Line { below: false }),
    ("underline", Kind::Line { below: true }),
    ("rm", Kind::Font(Alphabet::Upright)),
    ("italic", Kind::Font(Alphabet::Italic)),
    ("bold", Kind::Font(Alphabet::Bold)),
    ("bm", Kind::Font(Alphabet::BoldSymbol)),
    ("sf", Kind::Font(Alphabet::SansSerif)),
    ("cal", Kind::Font(Alphabet::Calligraphic)),
    ("scr", Kind::Font(Alphabet::Script)),
    ("frak", Kind::Font(Alphabet::Fraktur)),
    ("bb", Kind::Font(Alphabet::DoubleStruck)),
];

const MARKS: [(&str, char); 6] =
    [("plus", '+'), ("minus", '−'), ("comma", ','), ("star", '∗'), ("top", '⊤'), ("inf", '∞')];

fn dress(part: &str) -> Option<&'static Kind> {
    DRESSES.iter().find(|row| row.0 == part).map(|row| &row.1)
}

fn mark(part: &str) -> Option<char> {
    MARKS.iter().find(|row| row.0 == part).map(|row| row.1)
}

fn is_keyword(part: &str) -> bool {
    matches!(part, "sup" | "prime" | "paren") || dress(part).is_some() || mark(part).is_some()
}

pub(super) fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Whether an identifier starts with one letter, Latin or Greek, and not with a word.
pub(super) fn starts_with_letter(identifier: &str) -> bool {
    let base = identifier.split('_').next().unwrap_or_default();
    base.chars().count() == 1 || greek_letter(base).is_some()
}

/// `text` in letters, digits and `_`, after `prefix`.
pub(super) fn escape(prefix: &str, text: &str) -> String {
    let mut escaped = String::from(prefix);
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() {
            escaped.push(char::from(byte));
        } else {
            let _ = write!(escaped, "_{byte:02x}");
        }
    }
    escaped
}

pub(super) fn unescape(prefix: &str, identifier: &str) -> Option<String> {
    let mut pieces = identifier.strip_prefix(prefix)?.split('_');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

/// The identifier of `name`, if it fits the scheme.
pub(super) fn encode(name: &Expr) -> Option<String> {
    let tokens = visible(name);
    let (base, mut rest) = tokens.split_first()?;
    if *name.kind() == Kind::Product {
        let inner = encode(&group(rest)).filter(|_| base.character() == Some('Δ'))?;
        return Some(format!("{INCREMENT_PREFIX}{inner}"));
    }
    let mut parts = Vec::new();
    encode_atom(base, &mut parts)?;
    if parts[0].len() > 1 && greek_letter(&parts[0]).is_none() {
        // A word is upright unless it says otherwise.
        parts.get(1).filter(|&dress| dress == "rm")?;
        parts.remove(1);
    }
    let (mut below, mut above) = (None, None);
    while let Some((token, later)) = rest.split_first() {
        match token.kind() {
            Kind::Subscript(_) if below.is_none() => below = Some(token.child(0)),
            Kind::Superscript(_) if above.is_none() => above = Some(token.child(0)),
            _ if token.character() == Some('′') => parts.push("prime".into()),
            _ => return None,
        }
        rest = later;
    }
    if let Some(script) = below {
        encode_script(script, &mut parts)?;
    }
    if let Some(script) = above {
        parts.push("sup".into());
        encode_script(script, &mut parts)?;
    }
    Some(parts.join("_")).filter(|text| is_identifier(text) && parts.len() <= MAX_PARTS)
}

/// The tokens of a slot, without braces that do not show.
fn visible(slot: &Expr) -> Vec<Expr> {
    let open = |token: &Expr| match token.kind() {
        Kind::Macro(_) if !token.children().is_empty() => visible(&token.expand_macros()),
        kind if kind.is_transparent() => visible(token.child(0)),
        _ => vec![token.clone()],
    };
    slot.tokens().flat_map(open).collect()
}

fn latin(token: &Expr) -> Option<char> {
    let character = match token.kind() {
        Kind::Character(character) => Some(*character),
        _ => token.character(),
    };
    character.filter(char::is_ascii_alphanumeric)
}

fn encode_run(tokens: &[Expr], parts: &mut Vec<String>) -> Option<()> {
    if let [token] = tokens {
        return encode_atom(token, parts);
    }
    let word: String = tokens.iter().map(latin).collect::<Option<_>>()?;
    let is_free = !word.is_empty() && !is_keyword(&word) && greek_letter(&word).is_none();
    is_free.then(|| parts.push(word))
}

fn encode_atom(token: &Expr, parts: &mut Vec<String>) -> Option<()> {
    if let Some(letter) = latin(token) {
        parts.push(letter.into());
        return Some(());
    }
    let dress = match token.kind() {
        Kind::Symbol(_) => {
            parts.push(greek_name(token.character()?)?.into());
            return Some(());
        }
        Kind::Text(TextStyle::Plain | TextStyle::Upright) => "rm",
        Kind::Brackets(pair) if pair.characters() == Some(('(', ')')) => "paren",
        Kind::Accent { mark, below: false, .. } => {
            DRESSES.iter().find(|row| row.1 == accent(*mark))?.0
        }
        kind => DRESSES.iter().find(|row| row.1 == *kind)?.0,
    };
    encode_run(&visible(token.child(0)), parts)?;
    parts.push(dress.into());
    Some(())
}

fn encode_script(script: &Expr, parts: &mut Vec<String>) -> Option<()> {
    let tokens = visible(script);
    let mark_of = |token: &Expr| MARKS.iter().find(|row| Some(row.1) == token.character());
    let mut runs = tokens.chunk_by(|a, b| mark_of(a).is_none() && mark_of(b).is_none()).peekable();
    runs.peek()?;
    while let Some(run) = runs.next() {
        match (mark_of(&run[0]), run.split_last()?) {
            (Some(row), _) => parts.push(row.0.into()),
            (None, (last, base)) if matches!(last.kind(), Kind::Subscript(_)) => {
                runs.peek().is_none().then_some(())?;
                encode_run(base, parts)?;
                let start = parts.len();
                encode_script(last.child(0), parts)?;
                (!is_keyword(&parts[start])).then_some(())?;
            }
            _ => encode_run(run, parts)?,
        }
    }
    Some(())
}

/// The name that an identifier stands for.
pub(super) fn decode(identifier: &str) -> Expr {
    let changed = identifier.strip_prefix(INCREMENT_PREFIX);
    if let Some(inner) = changed.filter(|inner| is_identifier(inner) && !inner.contains("__")) {
        return group(&[Expr::symbol('Δ'), decode(inner)]);
    }
    let parts: Vec<_> = identifier.split('_').collect();
    let is_regular = parts.len() <= MAX_PARTS
        && identifier.starts_with(char::is_alphabetic)
        && parts.iter().all(|part| !part.is_empty() && part.chars().all(char::is_alphanumeric));
    is_regular.then(|| decode_parts(&parts)).flatten().unwrap_or_else(|| word(identifier))
}

pub(super) fn word(text: &str) -> Expr {
    Expr::new(Kind::Font(Alphabet::Upright), [letters(text)])
}

fn letters(text: &str) -> Expr {
    group(&text.chars().map(Expr::symbol).collect::<Vec<_>>())
}

fn decode_parts(parts: &[&str]) -> Option<Expr> {
    let (first, mut rest) = parts.split_first()?;
    let base = if starts_with_letter(first) { atom(first) } else { word(first) };
    let mut tokens = vec![dressed(base, &mut rest)];
    while let Some((&"prime", later)) = rest.split_first() {
        tokens.push(Expr::symbol('′'));
        rest = later;
    }
    let (below, above) = rest.split_at(rest.iter().position(|p| *p == "sup").unwrap_or(rest.len()));
    if !below.is_empty() {
        tokens.push(Expr::subscript(decode_script(below)?));
    }
    if let Some((_, above)) = above.split_first() {
        tokens.push(Expr::superscript(decode_script(above)?));
    }
    Some(group(&tokens))
}

fn atom(part: &str) -> Expr {
    greek_letter(part).map_or_else(|| letters(part), Expr::symbol)
}

fn dressed(mut base: Expr, rest: &mut &[&str]) -> Expr {
    while let Some((part, later)) = rest.split_first() {
        base = match dress(part) {
            Some(kind) => Expr::new(kind.clone(), [base]),
            None if *part == "paren" => base.bracketed(),
            None => break,
        };
        *rest = later;
    }
    base
}

fn decode_script(mut parts: &[&str]) -> Option<Expr> {
    let mut tokens = Vec::new();
    let mut after_atom = false;
    while let Some((part, later)) = parts.split_first() {
        if let Some(mark) = mark(part) {
            tokens.push(Expr::symbol(mark));
            (parts, after_atom) = (later, false);
        } else if is_keyword(part) {
            return None;
        } else if after_atom {
            tokens.push(Expr::subscript(decode_script(parts)?));
            break;
        } else {
            (parts, after_atom) = (later, true);
            tokens.push(dressed(atom(part), &mut parts));
        }
    }
    (!tokens.is_empty()).then(|| group(&tokens))
}
