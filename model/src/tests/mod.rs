//! A small notation for the cases: `^{…}`, `_{…}`, `\frac{…}{…}`, `\text{…}`, `{…}` and `\function`.

mod functions;
mod grouping;
mod names;
mod numbers;
mod properties;
mod selecting;

use std::iter::Peekable;
use std::str::Chars;

use crate::*;

fn read(source: &str) -> Expr {
    row(&mut source.chars().peekable())
}

fn row(source: &mut Peekable<Chars>) -> Expr {
    let mut tokens = Vec::new();
    while let Some(character) = source.next().filter(|&c| c != '}') {
        tokens.push(match character {
            ' ' => continue,
            '~' => Expr::leaf(Kind::Space(Length::THIN)),
            '^' => Expr::superscript(argument(source)),
            '_' => Expr::subscript(argument(source)),
            '{' => Expr::new(Kind::Group, [row(source)]),
            '\\' => match String::from_iter(std::iter::from_fn(|| {
                source.next_if(char::is_ascii_alphabetic)
            }))
            .as_str()
            {
                "frac" => Expr::fraction(argument(source), argument(source)),
                "overline" => Expr::new(Kind::Line { below: false }, [argument(source)]),
                "dot" => {
                    let dot = Kind::Accent { mark: '\u{307}', wide: false, below: false };
                    Expr::new(dot, [argument(source)])
                }
                "text" => Expr::text(
                    &source.by_ref().skip(1).take_while(|&c| c != '}').collect::<String>(),
                ),
                name => Expr::leaf(Kind::Function { name: name.into(), limits: name == "lim" }),
            },
            _ => Expr::symbol(character),
        });
    }
    group(&pair_brackets(tokens).unwrap())
}

fn argument(source: &mut Peekable<Chars>) -> Expr {
    match source.next().unwrap() {
        '{' => row(source),
        character => Expr::symbol(character),
    }
}

fn first(formula: &Expr, pattern: &str) -> Span {
    formula.find(&read(pattern), 1).pop().unwrap_or_else(|| panic!("no {pattern} in {formula:?}"))
}

#[track_caller]
fn assert_reads_as(got: &Expr, wanted: &str) {
    assert_eq!(format!("{got:?}"), format!("{:?}", read(wanted)));
}
