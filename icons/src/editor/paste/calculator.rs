//! Formulas that are pasted as calculator text, such as `x^2/3` and `a × b = c`.

use radicand_model::{Expr, Function, greek_letter};

use crate::editor::formula::is_spelled_word;
use crate::editor::lexicon::{LATEX, Lexicon};
use crate::editor::target::TEXT;

const RELATIONS: &str = "=<>≤≥≠≈≡∝∈";

/// The signs beyond ASCII that the text syntax keeps. Others it would write in its own way.
const KEPT_BY_TEXT: &str = "√²³−≤≥≠∞";

const SIGNS: [(&str, &str); 12] = [
    ("**", "^"),
    ("*", "\\cdot "),
    ("<=", "\\le "),
    (">=", "\\ge "),
    ("->", "\\to "),
    ("√", "\\sqrt"),
    ("%", "\\%"),
    ("#", "\\#"),
    ("&", "\\&"),
    ("~", "\\sim "),
    ("{", "\\{"),
    ("}", "\\}"),
];

fn is_greek(character: char) -> bool {
    ('Α'..='ω').contains(&character)
}

/// Whether a line among prose can only be meant as a formula. `TCP/IP`, `50%`, `2023/24`, `m²` and
/// `width=3` can be meant otherwise, and read well as they are.
pub(super) fn is_clearly_formula(line: &str) -> bool {
    let runs: Vec<_> =
        line.split(|c: char| !c.is_alphabetic()).filter(|it| !it.is_empty()).collect();
    let has_variable = runs.iter().any(|run| run.chars().count() == 1);
    let is_symbols = |run: &&str| {
        let is_known_script = run.chars().all(|c| c.is_ascii() || is_greek(c));
        is_spelled_word(run)
            || is_known_script
                && match run.chars().count() {
                    1 | 2 => true,
                    3 => has_variable || run.contains(char::is_uppercase),
                    _ => false,
                }
    };
    let has_call = line.match_indices('(').any(|(at, _)| {
        let name = line[..at].rsplit(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        name.len() > 2 && is_spelled_word(name)
    });
    let between_operands = |signs: &str| {
        line.split_once(|c| signs.contains(c)).is_some_and(|(before, after)| {
            [before, after].iter().all(|side| side.contains(char::is_alphanumeric))
        })
    };
    let has_operation = has_call
        || line.contains('√')
        || between_operands(RELATIONS)
        || between_operands("^")
        || has_variable && between_operands("+*×÷·⋅±−");
    let is_program = ["==", "+=", "-=", "++", "=>", "->", ";", "&", "\"", "?", "\\", "$", "`"];
    // As in `1. x = 2`, `i.e. x > 0` and `a.b = 1`.
    let has_inner_stop =
        line.split('.').skip(1).any(|after| after.starts_with(|c: char| !c.is_ascii_digit()));
    has_operation
        && runs.iter().all(is_symbols)
        && !is_program.iter().any(|sign| line.contains(sign))
        && !has_inner_stop
        && !starts_block(line)
        && !has_lost_script(line)
        && !has_spaced_operands(line)
}

/// Whether the line starts with the mark of an item, a quote or a heading.
fn starts_block(line: &str) -> bool {
    let mark = line.split_once(' ').map_or("", |(mark, _)| mark);
    let is_count = mark.strip_suffix(')').is_some_and(|count| !count.contains('('));
    is_count || !mark.is_empty() && mark.chars().all(|c| "-*+>#•".contains(c))
}

/// The `x2` of a PDF was a power or an index, and nothing tells which.
fn has_lost_script(line: &str) -> bool {
    let mut pieces = line.split_inclusive(|c: char| c.is_ascii_digit());
    pieces.any(|piece| {
        let before = piece.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or_default();
        let name = before.rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        !name.is_empty() && Function::named(name).is_none() && !matches!(name, "e" | "E")
    })
}

/// `if x = 1` and `v = 5 m/s` have words or units, which a formula would run together.
fn has_spaced_operands(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().collect();
    words.windows(2).any(|pair| {
        let before = pair[0].rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        let after = pair[1].split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        let is_differential = after.len() == 2 && after.starts_with('d');
        [before, after].iter().all(|it| !it.is_empty() && !is_spelled_word(it)) && !is_differential
    })
}

/// The formula that `source` is, with every sign as it was written.
pub(super) fn read(source: &str, lexicon: &Lexicon) -> Option<Expr> {
    let is_kept = |c: char| c.is_ascii() && c != '%' || is_greek(c) || KEPT_BY_TEXT.contains(c);
    let suits_text = source.chars().all(is_kept)
        && !source.starts_with('+')
        && !source.ends_with([',', ';', ':']);
    let parsed = suits_text.then(|| lexicon.0.clone().read(TEXT, source).ok()).flatten();
    let parsed = parsed.map(|reading| reading.expr).filter(|expr| shows_all_of(expr, source));
    parsed.or_else(|| lexicon.read(&sign_for_sign(source, lexicon)))
}

/// The text syntax writes a formula anew from its meaning. Whether that has left out no digit, no
/// full stop and, outside a call that needs it for its notation, no star.
fn shows_all_of(expr: &Expr, source: &str) -> bool {
    fn collect(expr: &Expr, shown: &mut String) {
        shown.extend(expr.character());
        expr.children().iter().for_each(|child| collect(child, shown));
    }
    let mut shown = String::new();
    collect(expr, &mut shown);
    let stars =
        if source.contains(',') { 0 } else { source.replace("**", "^").matches('*').count() };
    source.split(|c: char| !c.is_ascii_digit() && c != '.').all(|number| shown.contains(number))
        && shown.matches(['⋅', '×']).count() >= stars
}

/// `source` as LaTeX, with nothing reordered or left out.
fn sign_for_sign(source: &str, lexicon: &Lexicon) -> String {
    // For each open bracket, what closes it in LaTeX.
    let (mut latex, mut closers, mut rest) = (String::new(), Vec::new(), source);
    while let Some(first) = rest.chars().next() {
        let takes_argument = latex.ends_with(['^', '_']) || latex.ends_with("\\sqrt");
        let word = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())];
        let unsigned = rest.strip_prefix(['-', '−']).unwrap_or(rest);
        let after_number = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        // A full stop at the end is the sentence's.
        let is_stop = after_number.len() < unsigned.len()
            && rest[..rest.len() - after_number.len()].ends_with('.');
        let after_number = &rest[rest.len() - after_number.len() - usize::from(is_stop)..];
        let mut used = &rest[..first.len_utf8()];
        match first {
            ' ' if takes_argument => {}
            '(' => {
                latex.push(if takes_argument { '{' } else { '(' });
                closers.push(if takes_argument { '}' } else { ')' });
            }
            ')' => latex.push(closers.pop().unwrap_or(')')),
            _ if takes_argument && after_number.len() < rest.len() => {
                let operand = after_number.chars().next().filter(|_| after_number == unsigned);
                used = &rest[..rest.len() - after_number.len() + operand.map_or(0, char::len_utf8)];
                latex.extend(["{", used, "}"]);
            }
            _ if !word.is_empty() => {
                used = word;
                let name = Function::named(word).map_or(word, |function| function.shown);
                match greek_letter(word) {
                    Some(_) => latex.extend(["\\", word, " "]),
                    None if word == "sqrt" => latex.push_str("\\sqrt"),
                    None if is_spelled_word(word) && lexicon.knows(name) => {
                        latex.extend(["\\", name, " "])
                    }
                    None if takes_argument => latex.extend(["{", word, "}"]),
                    None => latex.push_str(word),
                }
            }
            _ => match SIGNS.iter().find(|sign| rest.starts_with(sign.0)) {
                Some((sign, command)) => {
                    used = sign;
                    latex.push_str(command);
                }
                None => latex.push_str(&command_for(first, lexicon).unwrap_or(first.into())),
            },
        }
        rest = &rest[used.len()..];
    }
    latex
}

/// The command for a sign such as `×`, which every reader of LaTeX knows.
fn command_for(sign: char, lexicon: &Lexicon) -> Option<String> {
    let token = (!sign.is_ascii() && !sign.is_numeric()).then(|| Expr::symbol(sign))?;
    let written = lexicon.0.write(LATEX, &token).ok()?.text;
    written.starts_with('\\').then(|| written + " ")
}
