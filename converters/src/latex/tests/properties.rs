use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use radicand_model::{
    Alphabet, Brackets, Class, Delimiter, DelimiterSize, Enclosure, Expr, Kind, MathStyle, Table,
    TableForm, group,
};

use super::{read, reading, scope, write};
use crate::latex::portable;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Well-formed source from `leaves` and `shapes`, in which `@` stands for a formula.
pub(crate) fn formulas(
    leaves: &'static [&str],
    shapes: &'static [&str],
) -> impl Strategy<Value = String> {
    select(leaves).prop_map(String::from).prop_recursive(4, 24, 3, move |inner| {
        (select(shapes), proptest::array::uniform3(inner)).prop_map(|(shape, parts)| {
            let filled = shape.split('@').zip(parts.iter().cycle()).enumerate();
            filled
                .map(
                    |(index, (piece, part))| {
                        if index == 0 { piece.into() } else { format!(" {part} {piece}") }
                    },
                )
                .collect()
        })
    })
}

#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "x", "12", "+", ":", "=", ":=", "(", ")", "[", "]", "|", "*", r"\{", r"\alpha", r"\leq", "β", r"\sin",
    r"\sum\limits_i", r"\,", r"\ ", "~", r"\dots", r"\big(", r"\Bigr\rangle", r"\lvert", r"\not\sim", "{}",
    "f'", r"\text{a  b--\ss \_$x$}", r"\kern2pt", "%c\n", r"\label{a}", r"\bmod", r"\text{\bf a}",
];

#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "@@", "@@@", "{@}", "y^{@}", "y_{@}^{@}", r"\frac{@}{@}", r"{@\over@}", r"\sqrt[{@}]{@}", r"\hat{@}",
    r"\left(@\middle|@\right.", r"{\bf@}", r"\displaystyle@", r"\color{red}@", r"\textcolor{blue}{@}",
    r"\pmod{@}", r"\xrightarrow[{@}]{@}", r"\text{a$@$}", r"\fbox{$@$}", r"{@\\{}@}",
    r"\begin{matrix}@&@\\{}@\end{matrix}", r"\begin{array}{l|r}@\\\hline@&@\end{array}", r"\substack{@\\{}@}",
];

/// Any tree that an editor could make, and many that it would not.
pub(crate) fn trees() -> impl Strategy<Value = Expr> {
    let pair = |open, close, size| Kind::Brackets(Box::new(Brackets::new(open, close, size)));
    let lone = |size| {
        Kind::Delimiter(Delimiter {
            character: Some('|'),
            size,
            class: Class::Ordinary,
            spelling: None,
        })
    };
    let table = |form, rows, columns| Kind::Table(Box::new(Table::new(form, rows, columns)));
    let kinds = vec![
        Kind::Superscript(Default::default()),
        Kind::Subscript(Default::default()),
        Kind::Fraction(Default::default()),
        Kind::Root,
        Kind::Group,
        Kind::Arrow('→'),
        Kind::Font(Alphabet::Bold),
        Kind::Style(MathStyle::Script),
        Kind::Color("red".into()),
        Kind::Enclosure(Enclosure::Shade("red".into())),
        Kind::Named("name".into()),
        pair(Some('('), Some(']'), DelimiterSize::Auto),
        pair(Some('|'), Some('|'), DelimiterSize::Auto),
        pair(Some('{'), None, DelimiterSize::Auto),
        lone(DelimiterSize::Growing),
        lone(DelimiterSize::Big(2)),
        table(TableForm::Matrix, 2, 1),
        table(TableForm::Aligned, 1, 2),
    ];
    let symbols =
        select(Vec::from_iter("x1.:='()[]|{}&%#_$\\α≤∑é<\";,".chars())).prop_map(Expr::symbol);
    let leaf = prop_oneof![8 => symbols, 1 => Just(Expr::hole()), 1 => "[a \\\\{}%$^~'\"<-]{0,4}".prop_map(|it| Expr::text(&it))];
    leaf.prop_recursive(4, 30, 4, move |inner| {
        let slots = || proptest::collection::vec(inner.clone(), 0..4);
        prop_oneof![
            slots().prop_map(|tokens| group(&tokens)),
            (select(kinds.clone()), slots()).prop_map(|(kind, slots)| Expr::new(kind, slots)),
        ]
    })
}

/// What shows of a tree, whichever of its delimiters are paired and however they grow.
fn look(slot: &Expr) -> String {
    let token = |token: &Expr| match token.kind() {
        Kind::Brackets(pair) => {
            let [open, close] =
                [&pair.open, &pair.close].map(|side| String::from_iter(side.character));
            format!("{open}{}{close}", look(token.child(0)))
        }
        Kind::Delimiter(delimiter) => String::from_iter(delimiter.character),
        Kind::Group if !token.child(0).is_hole() => look(token.child(0)),
        Kind::Group => String::new(),
        _ if token.children().is_empty() => format!("{token:?}"),
        kind => format!(
            "<{}{}>",
            kind.name(),
            token.children().iter().map(|it| format!(" {}", look(it))).collect::<String>()
        ),
    };
    slot.tokens().map(token).collect()
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "{", "}", "[", "]", "^", "_", "&", "$", "#", "#1", "%", "\n", " ", "'", "é", "x", "*", "@", ">", r"\", r"\\",
    r"\frac", r"\sqrt", r"\left", r"\right", r"\middle", "(", r"\text", r"\begin{matrix}", r"\end{matrix}",
    r"\begin{array}", r"\begin{CD}", r"\end{CD}", r"\begin", r"\end", r"\def", r"\let", r"\newcommand", r"\a",
    r"\def\a#1é", r"\over", r"\bf", r"\color", r"\limits", r"\not", r"\verb", r"\'", r"\char", r"\kern", "1em",
    r"\root", r"\of", r"\pmod", r"\substack", r"\hline", r"\operatorname", "²", "\u{338}", r"\primitive",
    r"\ce", r"\ce{", r"\pu{", r"\qty{", r"\per", r"\Set{", "|", "-", "2", r"\buildrel", r"\intertext",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn writing_and_reading_again_gives_the_same_tree(source in formulas(LEAVES, SHAPES), display: bool) {
        let mut scope = scope();
        scope.display = display;
        let expr = scope.read("latex", &source).unwrap().expr;
        let written = scope.write("latex", &expr).unwrap().text;
        let again = scope.read("latex", &format!("{written} ")).unwrap().expr;
        // Only a closing `\ `, which Markdown could not hold, is respelled.
        prop_assert!(again == expr || written.ends_with('~') && again.is_alike(&expr), "{written}\n{expr:?}\n{again:?}");
    }

    #[test]
    fn any_tree_is_written_as_valid_source_that_looks_the_same(expr in trees()) {
        let written = write(&expr);
        let again = read(&written);
        prop_assert_eq!(look(&again), look(&expr), "{}", written);
        prop_assert_eq!(&read(&write(&again)), &again);
    }

    #[test]
    fn any_source_is_read_with_its_problems_in_place(pieces in proptest::collection::vec(select(FRAGMENTS), 0..12)) {
        let source = pieces.concat();
        if scope().read("latex", &source).is_ok() {
            let reading = reading(&source);
            prop_assert!(reading.problems.iter().all(|problem| source.get(problem.range.clone()).is_some()));
            prop_assert_eq!(write(&reading.expr).is_empty(), reading.expr.is_hole());
            prop_assert!(portable(&reading.expr, &scope()).is_ok());
        }
    }
}
