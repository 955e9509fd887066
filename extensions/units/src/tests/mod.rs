mod calculating;
mod checking;
mod editing;

use radicand_icons::Scope;
use radicand_model::{Expr, Registry};

fn registry() -> Registry {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    radicand_icons::editor::register(&mut registry);
    radicand_algebra::register(&mut registry);
    radicand_live::register(&mut registry);
    crate::register(&mut registry);
    registry
}

/// In the cases, `[m/s]` is short for `\,\mathrm{m/s}`.
fn expanded(short: &str) -> String {
    short.replace('[', r"\,\mathrm{").replace(']', "}")
}

fn shortened(latex: &str) -> String {
    let mut pieces = latex.split(r"\,\mathrm{");
    let mut short = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let mut depth = 1;
        let closes = |character| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            depth == 0
        };
        let end = piece.find(closes).unwrap();
        short += &format!("[{}]{}", &piece[..end], &piece[end + 1..]);
    }
    short
}

fn read(short: &str, registry: &Registry) -> Expr {
    let reading = Scope::new(registry).read("latex", &expanded(short)).unwrap();
    assert!(reading.problems.is_empty(), "{short}: {:?}", reading.problems);
    reading.expr
}

fn write(expr: &Expr, registry: &Registry) -> String {
    shortened(&Scope::new(registry).write("latex", expr).unwrap().text)
}

/// Fails with every case whose answer is not the wanted one, spaces aside.
fn assert_cases(cases: &[(&str, &str)], answer: impl Fn(&str) -> String) {
    let faults: Vec<_> = (cases.iter().map(|&(case, wanted)| (case, wanted, answer(case))))
        .filter(|(_, wanted, found)| wanted.replace(' ', "") != found.replace(' ', ""))
        .map(|(case, wanted, found)| format!("{case}\n  wanted {wanted}\n   found {found}"))
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
