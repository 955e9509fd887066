//! Sample formulas against their box trees and pictures, and the rules that those rest on.

use std::path::PathBuf;

use radicand_model::*;

use super::*;
use crate::{Color, Image, Ink, Point, RasterPort};

fn samples() -> Vec<(&'static str, Expr)> {
    let accent = |mark, wide, base| node(Kind::Accent { mark, wide, below: false }, &[base]);
    let font = |alphabet, text| node(Kind::Font(alphabet), &[text]);
    let function = |name: &str, limits| Expr::leaf(Kind::Function { name: name.into(), limits });
    let cells = |cells: &[&str]| cells.iter().map(|cell| plain(cell)).collect::<Vec<_>>();
    let quadratic =
        Expr::fraction(math("-b±#", &[node(Kind::SquareRoot, &["b^2-4ac"])]), plain("2a"));
    let matrix = table(TableForm::Matrix, 2, cells(&["1", "x", "y^2", "0", "z", "1"]), |table| {
        (table.open, table.close) = (Some('('), Some(')'))
    });
    let cases = table(
        TableForm::Cases,
        2,
        vec![plain("1"), plain("x>0"), plain("0"), Expr::text("if not")],
        |_| {},
    );
    let alphabets = [
        Alphabet::Bold,
        Alphabet::Calligraphic,
        Alphabet::DoubleStruck,
        Alphabet::Fraktur,
        Alphabet::BoldSymbol,
    ];
    let marked = [
        node(Kind::Enclosure(Enclosure::Frame), &["E"]),
        node(Kind::Enclosure(Enclosure::Cancel), &["2x"]),
        node(Kind::Color("blue".into()), &["y"]),
        Expr::leaf(Kind::Unknown(r"\odd".into())),
    ];
    vec![
        (
            "fractions",
            math("x=#+#", &[quadratic, node(Kind::Fraction(Fraction::binomial()), &["n", "k"])]),
        ),
        ("scripts", math("f''_i+V_a^#+#^2", &[plain("n^2"), fraction("a", "b").bracketed()])),
        (
            "operators",
            math(
                "∑_#^n∫_0^∞#_##x",
                &[plain("i=1"), function("lim", true), plain("x→0"), function("sin", false)],
            ),
        ),
        (
            "accents",
            math(
                "#^2#+#+#",
                &[
                    accent('\u{302}', false, "f"),
                    accent('\u{303}', true, "xy"),
                    accent('\u{20d7}', true, "AB"),
                    node(Kind::Root, &["3", "z"]),
                ],
            ),
        ),
        (
            "stacks",
            math(
                "#_n#c",
                &[
                    node(Kind::Brace { mark: '⏟', below: true }, &["a+⋯+a"]),
                    node(Kind::Arrow('→'), &["f∘g", ""]),
                ],
            ),
        ),
        ("tables", math("#=#", &[matrix, cases])),
        ("alphabets", math("#####", &alphabets.map(|alphabet| font(alphabet, "Rα")))),
        ("marks", math("#+#-##", &marked)),
    ]
}

/// The content of a reference file, after writing `current` to it if that is asked for.
fn reference(name: &str, current: &[u8]) -> Vec<u8> {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("src/tests/references").join(name);
    if std::env::var_os("UPDATE_REFERENCES").is_some() {
        std::fs::write(&path, current).unwrap();
    }
    std::fs::read(path).unwrap()
}

#[test]
fn box_trees_match_their_references() {
    for (name, expr) in samples() {
        let tree = format!("{:?}", display(&expr));
        assert_eq!(
            tree,
            String::from_utf8(reference(&format!("{name}.txt"), tree.as_bytes())).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn pictures_match_their_references() {
    for (name, expr) in samples() {
        let formula = display(&expr);
        let area = formula.bounds().inflate(2.0, 2.0);
        let mut port =
            RasterPort::new((area.width() * 3.0) as u32, (area.height() * 3.0) as u32, 3.0)
                .unwrap();
        port.clear(Color::WHITE);
        formula.draw(&mut port, Point::ZERO - area.origin(), &Ink::default());
        let wanted =
            Image::new(reference(&format!("{name}.png"), &port.to_png().unwrap())).unwrap();
        assert_eq!(port.size(), wanted.size(), "{name}");
        let differences =
            port.pixels().iter().zip(wanted.pixels().unwrap()).map(|(a, b)| a.abs_diff(*b));
        assert!(differences.max() < Some(24), "{name}");
    }
}

#[test]
fn atoms_are_spaced_by_their_classes() {
    let mus = |text: &str| {
        let alone: f32 =
            text.chars().map(|character| display(&Expr::symbol(character)).width()).sum();
        ((display(&plain(text)).width() - alone) * 1.8).round()
    };
    let cases = [
        ("ab", 0.0),
        ("a+b", 8.0),
        ("a=b", 10.0),
        ("a,b", 3.0),
        ("-a", 0.0),
        ("a+", 0.0),
        ("a=-b", 10.0),
        ("a+=b", 10.0),
        ("(-a)", 0.0),
        ("a∑b", 6.0),
    ];
    for (text, wanted) in cases {
        assert_eq!(mus(text), wanted, "{text}");
    }
}

#[test]
fn scripts_share_their_base_in_any_order_and_through_macros() {
    let transpose = Expr::new(Kind::Macro("T".into()), [plain("^T")]);
    let raising =
        Expr::new(Kind::Macro("id".into()), [Expr::leaf(Kind::Parameter(0)), plain("^T")]);
    let wanted = display(&plain("A_i^T"));
    for expr in [plain("A^T_i"), math("A_i#", &[transpose]), math("A_i#", &[raising])] {
        let formula = display(&expr);
        assert_eq!(formula.width(), wanted.width());
        assert_eq!(find(&formula, 'T').origin, find(&wanted, 'T').origin);
    }
    assert_eq!(display(&plain("f'")).width(), display(&plain("f^'")).width());
}

#[test]
fn delimiters_grow_without_limit() {
    let pillar = Kind::Rule {
        width: Length::THIN,
        height: Length::new(30.0, Unit::Em),
        raise: Length::new(-15.0, Unit::Em),
    };
    for pair in ["()", "[]", "{}", "||", "‖‖", "⌊⌋"] {
        let brackets =
            Brackets::new(pair.chars().next(), pair.chars().last(), DelimiterSize::Growing);
        let formula =
            display(&Expr::new(Kind::Brackets(Box::new(brackets)), [Expr::leaf(pillar.clone())]));
        assert!((formula.ascent() + formula.descent() - 302.5).abs() < 1.0, "{pair}: {formula:?}");
    }
}

#[test]
fn holes_show_only_when_asked() {
    let count = |placeholders| {
        let formula =
            Formula::new(&fraction("", ""), &FormulaOptions { placeholders, ..options() });
        formula.tree.boxes.iter().filter(|node| node.content == Content::Placeholder).count()
    };
    assert_eq!([count(false), count(true)], [0, 2]);
}

#[test]
fn tints_colour_all_that_is_in_their_span() {
    let tints = [(span(&[], 2..3), Color::WHITE)];
    let formula = Formula::new(
        &math("a+#", &[fraction("b", "c")]),
        &FormulaOptions { tints: &tints, ..options() },
    );
    let tinted: String = glyphs(&formula)
        .filter(|(_, node)| node.paint != Paint::Text)
        .map(|glyph| glyph.0)
        .collect();
    assert_eq!(tinted, "bc");
}

#[test]
fn the_bars_of_a_continued_fraction_end_together() {
    let kind = Kind::Fraction(Fraction { continued: true, ..Fraction::default() });
    let level = |below| Expr::new(kind.clone(), [plain("1"), below]);
    let formula = display(&level(math("a+#", &[level(plain("b"))])));
    let bars = formula.tree.boxes.iter().filter(|node| node.content == crate::boxes::Content::Rule);
    let ends: Vec<_> = bars.map(|bar| bar.rect().right).collect();
    assert!(matches!(ends[..], [inner, outer] if (inner - outer).abs() < 0.01), "{ends:?}");
}

#[test]
fn a_spanning_cell_is_centred_over_its_columns() {
    let mut spanning = radicand_model::Spanning::default();
    spanning.columns = 2;
    let heading = node(Kind::Spanning(Box::new(spanning)), &["x"]);
    let cells = vec![heading, Expr::hole(), plain("1000"), plain("2000")];
    let formula = Formula::new(&table(TableForm::Matrix, 2, cells, |_| {}), &options());
    assert!((find(&formula, 'x').rect().center().x - formula.bounds().center().x).abs() < 0.1);
}

#[test]
fn the_empty_set_is_narrow_unless_it_is_spelled_as_the_round_one() {
    let width = |sign: &Expr| Formula::new(sign, &options()).bounds().width();
    assert!(1.3 * width(&plain("∅")) < width(&plain("∅").spelled(r"\varnothing")));
}
