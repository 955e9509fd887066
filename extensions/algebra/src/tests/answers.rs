//! Answers, refusals and steps that are known.

use std::sync::atomic::Ordering;

use super::{algebra, read, scope, shown, squeezed, steps, text};
use crate::Task::{self, *};
use crate::{Definitions, Equality, Error};

#[track_caller]
pub(super) fn assert_answers(task: Task, cases: &[(&str, &str)]) {
    let fault = |(source, wanted): &(&str, &str)| {
        Some(shown(steps(task, source)))
            .filter(|got| squeezed(got) != squeezed(wanted))
            .map(|got| format!("{source} → {got}"))
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_known_answers() {
    assert_answers(
        Simplify,
        &[
            ("x+3x+2", "4*x+2"),
            ("2x(x^2+2x+1)", "2*x^3+4*x^2+2*x"),
            ("(2x-1)(3x+1)", "6*x^2-x-1"),
            ("((2^a)^b)^3", "2^(3*a*b)"),
            ("(x^2-2x+1)/(x-1)", "x-1; x != 1"),
            ("2+x+6+x", "2*x+8"),
            ("35/30", "7/6"),
        ],
    );
    let tower = steps(Simplify, "2^(a^(b^3))").unwrap();
    assert!(tower.steps.is_empty() && tower.result == read("2^(a^(b^3))"));

    let mut definitions = Definitions::default();
    definitions.define(&read("x"), &read("2"));
    let at_two = algebra().substitute(&read("3x^3+7x+1"), &definitions).unwrap();
    assert_eq!(shown(algebra().run(Evaluate, &at_two)), "39");
}

#[test]
fn signs_and_domains_are_respected() {
    assert_answers(
        Simplify,
        &[
            ("sqrt(x^2)", "abs(x)"),
            ("sqrt(x)^2", "x; x >= 0"),
            ("sqrt(x*y)", "sqrt(x*y)"),
            ("log(x^2)", "log(x^2)"),
            ("e^log(x)", "x; x > 0"),
            ("asin(sin(x))", "asin(sin(x))"),
            ("x^0", "1; x != 0"),
            ("sqrt(x^3*y^2)", "x*abs(y)*sqrt(x); x >= 0"),
            ("(-8)^(1/3)", "-2"),
            ("log(log(x*x))", "log(log(x^2))"),
            (r"\frac{d^5}{d^2}", "d^3; d != 0"),
        ],
    );
}

#[test]
fn dividing_by_a_letter_is_stated() {
    assert_answers(Apart, &[("x/(a*x+1)", "1/a-1/(a*(a*x+1)); a != 0")]);
}

#[test]
fn school_notation_is_understood() {
    assert_answers(
        Simplify,
        &[
            (r"2\{1+3[4-1]\}", "20"),
            (r"(4\times 10^5)(2\times 10^{-7})", "0.08"),
            (r"\frac{y}{y+1}-2", "(-y-2)/(y+1)"),
            (r"\sqrt{6y^3}\sqrt{8y}", "4*sqrt(3)*y^2; y >= 0"),
            (r"\frac{\sqrt{48a^7}}{\sqrt{3a}}", "4*a^3; a > 0"),
        ],
    );
    assert_answers(
        Solve,
        &[("2^x+2^(x+1) = 12", "x = 2"), ("x^3+3x^2 = 4x+12", "x = -3 or x = 2 or x = -2")],
    );
}

#[test]
fn what_has_no_value_is_refused() {
    #[rustfmt::skip]
    let sources = [
        "1/0", "(1/2)/0", "0*(1/0)", "x/(x-x)", "0^0", "log(0)", "tan(pi/2)", "asin(2)", "(-1)!",
        "integrate(1/x, x, -1, 1)", "integrate(tan(x), x, 0, pi)", "sum(1/(k-2), k, 1, 3)",
        "matrix([1, 2], [2, 4])^(-1)", "matrix([1, 2])+matrix([1], [2])",
    ];
    for source in sources {
        assert!(matches!(steps(Evaluate, source), Err(Error::Undefined(_))), "{source}");
    }
}

#[test]
fn what_cannot_be_done_is_said() {
    for (task, source) in [
        (Integrate, "e^(x^2)"),
        (Solve, "x*e^x = a"),
        (Solve, "a*x > 1"),
        (Evaluate, r"\left.1{,}500+1\right."),
        (Evaluate, r"2\cdot 1,500"),
    ] {
        assert!(matches!(steps(task, source), Err(Error::Unsupported(_))), "{source}");
    }
    assert_eq!(steps(Evaluate, r"2\frac{1}{2}").unwrap().remarks.len(), 1);
}

#[test]
fn work_has_limits() {
    for (task, source) in
        [(Simplify, "10^(10^12)"), (Simplify, "(10^9)!"), (Expand, "(a+b+c+d+f+g)^500")]
    {
        assert!(matches!(steps(task, source), Err(Error::TooLarge(_))), "{source}");
    }
    let mut algebra = algebra();
    algebra.budget = 500;
    assert_eq!(algebra.run(Factor, &read("x^60-1")).unwrap_err(), Error::OutOfBudget);
    algebra.cancel.store(true, Ordering::Relaxed);
    assert_eq!(algebra.run(Simplify, &read("x+x")).unwrap_err(), Error::Cancelled);
}

#[test]
fn no_root_is_false_or_lost() {
    assert_answers(
        Solve,
        &[
            ("x^2 = 5x", "x = 0 or x = 5"),
            ("x^2/(x-3) = 9/(x-3)", "x = -3"),
            ("1/(x-1)+1/(x+1) = 2/(x^2-1)", "none"),
            ("sqrt(x) = -1", "none"),
            ("x^(2/3) = 4", "x = 8 or x = -8"),
            ("abs(x-1)+abs(x+1) = 2", "-1 <= x <= 1"),
            ("a*x+b = 0", "x = -b/a; a != 0"),
            ("asin(x) = 3", "none"),
            ("sqrt(x+2) >= x-2", "-2 <= x <= (5+sqrt(17))/2"),
            ("1/x > 1", "0 < x < 1"),
            ("x*y = 6, x+y = 5", "x = 2 and y = 3 or x = 3 and y = 2"),
            ("x^2+y^2 = 1, y = x+5", "(x, y) ∈ ∅"),
            (r"\frac{d}{d-8} = -3", "d = 6"),
            (r"\begin{aligned} x+y &= 3 \\ x-y &= 1 \end{aligned}", "x = 2, y = 1"),
        ],
    );
}

#[test]
fn approximations_are_correctly_rounded() {
    let mut algebra = algebra();
    algebra.options.digits = 25;
    assert_eq!(shown(algebra.run(Approximate, &read("pi"))), "3.141592653589793238462643");
    assert_answers(
        Approximate,
        &[("2/3", "0.6666666667"), ("sqrt(2)*x", "1.414213562*x"), ("e^100", "2.688117142*10^43")],
    );
}

#[test]
fn each_switch_holds_back_its_rules() {
    type Switch = fn(&mut crate::Options) -> &mut bool;
    let cases: [(Switch, &str); 4] = [
        (|options| &mut options.expand, "2*(x+1)"),
        (|options| &mut options.merge_fractions, "1/x+1/y"),
        (|options| &mut options.simplify_powers, "x^2*x^3"),
        (|options| &mut options.rationalize, "1/sqrt(2)"),
    ];
    for (switch, source) in cases {
        let mut algebra = algebra();
        assert_ne!(shown(algebra.run(Simplify, &read(source))), source);
        *switch(&mut algebra.options) = false;
        assert_eq!(shown(algebra.run(Simplify, &read(source))), source);
    }
}

#[test]
fn equality_is_yes_no_or_unknown() {
    let compare = |a, b| algebra().compare(&read(a), &read(b));
    assert_eq!(compare("sin(2x)", "2 sin(x) cos(x)"), Equality::Yes);
    assert_eq!(compare("2^(2/3)", "4^(1/3)"), Equality::Yes);
    assert_eq!(compare("f(x)", "f(y)"), Equality::Unknown);
    let Equality::No(example) = compare("sqrt(x^2)", "x") else { panic!("they differ below zero") };
    assert_eq!([&example.at[0].1, &example.left, &example.right].map(text), ["-1", "1", "-1"]);
}

#[test]
fn steps_are_those_of_a_teacher() {
    let lines = |task, source| {
        let line = |step: &crate::Step| format!("{}: {}", step.rule, squeezed(&text(&step.result)));
        steps(task, source).unwrap().steps.iter().map(line).collect::<Vec<_>>()
    };
    assert_eq!(
        lines(Solve, "3(x-2)+4 = 5x-8"),
        [
            "Distribute: 3*x-6+4=5*x-8",
            "Combine like terms: 3*x-2=5*x-8",
            "Subtract from both sides: -2*x-2=-8",
            "Add to both sides: -2*x=-6",
            "Divide both sides: x=3",
        ]
    );
    assert_eq!(
        lines(Expand, "(2x-1)(3x+1)"),
        ["Multiply the sums: 6*x^2+2*x-3*x-1", "Combine like terms: 6*x^2-x-1"]
    );
    assert_eq!(lines(Evaluate, "12/6+4(5-2)")[0], "Subtract the numbers: 12/6+4*3");
}

#[test]
fn a_step_has_its_reason_its_arithmetic_and_its_changed_part() {
    let step = &steps(Solve, "2x+3 = 7").unwrap().steps[0];
    assert_eq!(step.reason_text(&scope()), "Subtract 3 from both sides.");
    let by_parts = &steps(Integrate, "x*e^x").unwrap().steps[0];
    assert!(by_parts.reason_text(&scope()).contains("du = dx"));
    assert_eq!(
        step.substeps.iter().map(|step| text(&step.result)).collect::<Vec<_>>(),
        ["2*x = 7-3", "2*x = 4"]
    );

    let step = &steps(Simplify, "y+sqrt(x+x)").unwrap().steps[0];
    assert_eq!(text(&step.result.at(&step.changed).unwrap()), "2*x");
}

#[test]
fn highlighting_never_changes_what_a_step_says() {
    for example in super::examples::all() {
        let Ok(outcome) = steps(example.task, &example.before) else { continue };
        for step in outcome.steps {
            let term = |expr| crate::base::term::Reader::default().read(expr).unwrap();
            let (plain, coloured) = (&step.result, step.highlighted());
            // The bracket with limits has no meaning of its own, to be compared.
            let is_bracket =
                term(plain).any(&|part| matches!(part.op(), crate::base::term::Op::Opaque(_)));
            let is_same =
                is_bracket || term(plain) == term(&coloured) || text(plain) == text(&coloured);
            assert!(
                is_same || algebra().compare(plain, &coloured) == Equality::Yes,
                "{} became {}",
                text(plain),
                text(&coloured)
            );
        }
    }
}
