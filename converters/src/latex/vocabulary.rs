//! The commands that the editor completes and shows in its palette.

use radicand_icons::editor::Word;
use radicand_model::Kind;

use super::read::{parameter_count, physics_words};
use super::tables::{COMMANDS, Command, Form, Listing};

/// The first page of the palette.
const COMMON: &str = "frac sqrt sum prod int lim pmatrix cases aligned text binom hat bar vec overline \
    mathbf mathbb mathcal alpha beta gamma delta epsilon theta lambda mu pi sigma phi omega Delta \
    Sigma Omega infty partial nabla pm times cdot le ge ne approx equiv sim in subseteq cup cap \
    forall exists to Rightarrow ldots cdots sin cos log";

/// Commands with parameters: the heading, the source, and how many arguments are not slots.
#[rustfmt::skip]
const EXAMPLES: &[(&str, &str, u8)] = &[
    ("Structures", r"\sqrt{}", 0), ("Structures", r"\cfrac{}{}", 0), ("Structures", r"\substack{\\\\}", 0),
    ("Accents", r"\overbracket{}", 0), ("Accents", r"\underbracket{}", 0),
    ("", r"\ce{H2O}", 1), ("", r"\pu{1 kJ/mol}", 1), ("", r"\set{x|y}", 1), ("", r"\Set{x|y}", 1), ("", r"\Braket{a|b}", 1),
    ("", r"\qty{1}{m}", 2), ("", r"\SI{1}{m}", 2), ("", r"\unit{m}", 1), ("", r"\si{m}", 1), ("", r"\num{1e3}", 1),
    ("Functions", r"\operatorname{}", 0), ("", r"\dots", 0),
    ("Styles", r"\textcolor{red}{}", 1), ("", r"\color{red}", 1),
    ("Boxes", r"\colorbox{yellow}{}", 1), ("", r"\fcolorbox{red}{yellow}{}", 2), ("", r"\enclose{circle}{}", 1),
    ("Spacing", r"\smash{}", 0), ("", r"\hspace{1em}", 1), ("", r"\mspace{3mu}", 1), ("", r"\rule{1em}{1em}", 2),
    ("", r"\raisebox{1ex}{}", 1), ("", r"\href{https://}{}", 1), ("", r"\newline", 0),
    ("", r"\Aboxed{a&=b}", 1),
    ("Numbering", r"\tag{}", 0), ("", r"\label{name}", 1), ("", r"\eqref{name}", 1), ("", r"\ref{name}", 1),
];

/// Environments: the heading, their names, the parameter that they take, and their empty cells.
#[rustfmt::skip]
const TABLES: &[(&str, &str, &str, &str)] = &[
    ("Matrices", "pmatrix bmatrix vmatrix Vmatrix Bmatrix matrix smallmatrix cases aligned", "", r"&\\&"),
    ("Matrices", "array", "{cc}", r"&\\&"),
    ("Matrices", "gathered", "", r"\\\\"),
    ("", "dcases rcases drcases split align align* psmallmatrix bsmallmatrix", "", r"&\\&"),
    ("", "alignat alignat* alignedat", "{1}", r"&\\&"),
    ("", "eqnarray eqnarray*", "", r"&&\\&&"),
    ("", "gather gather* multline multline* multlined", "", r"\\\\"),
    ("", "equation equation*", "", ""),
];

pub(super) fn words() -> Vec<Word> {
    let examples = EXAMPLES.iter().map(|&(group, source, literals)| {
        let name = source[1..].split('{').next().unwrap_or_default();
        Word::new(name, source).literals(literals).group(group)
    });
    let tables = TABLES.iter().flat_map(|&(group, names, parameter, cells)| {
        names.split(' ').map(move |name| {
            let source = format!(r"\begin{{{name}}}{parameter}{cells}\end{{{name}}}");
            Word::new(name, source).literals((!parameter.is_empty()).into()).group(group)
        })
    });
    let words = examples.chain(tables).chain(COMMANDS.listings.iter().filter_map(word));
    let physics = physics_words().map(|(name, arguments)| {
        Word::new(name, format!(r"\{name}{}", "{}".repeat(arguments.into())))
    });
    let words = words.chain(physics);
    let is_common = |word: &Word| COMMON.split(' ').any(|name| word.name == name);
    words.map(|word| if is_common(&word) { word.common() } else { word }).collect()
}

/// Every name can be typed, but the palette shows each thing once.
fn word(&Listing { category, name }: &Listing) -> Option<Word> {
    let (arguments, is_shown) = match COMMANDS.get(name)? {
        Command::Token(token, Form::Arguments | Form::Boxed) => {
            let is_arrow = matches!(token.kind(), Kind::Arrow(_));
            (token.children().len() - usize::from(is_arrow), token.spelling().is_none())
        }
        Command::Token(token, form) => {
            (0, *form == Form::Switch && matches!(token.kind(), Kind::Style(_)))
        }
        Command::Composite(body) => {
            let is_shown = matches!(
                name,
                "bmod" | "pmod" | "bra" | "ket" | "braket" | "prescript" | "cancelto"
            );
            (parameter_count(body).into(), is_shown)
        }
        Command::Head(_) => return None,
    };
    let source = format!(r"\{name}{}", "{}".repeat(arguments));
    Some(Word::new(name, source).group(if is_shown { category } else { "" }))
}
