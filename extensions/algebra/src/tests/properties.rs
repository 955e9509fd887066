//! Every use of a rule keeps the value, or the solutions, at positive and negative numbers.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::oracle::{Place, is_close};
use super::{examples, read, shown, text};
use crate::base::term::{Chance, Op, Term, is_operation};
use crate::tasks::driver;
use crate::{Algebra, Task};

const SAMPLES: [f64; 7] = [0.37, -1.63, 2.41, -0.29, -3.17, 0.83, 4.19];

/// Letters that stand for counts.
const COUNTS: [char; 1] = ['n'];

fn runner(cases: u32) -> TestRunner {
    let config =
        Config { cases, failure_persistence: None, max_shrink_iters: 64, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

fn places(variables: &[Term]) -> impl Iterator<Item = Place> {
    (0..SAMPLES.len()).map(move |round| {
        variables.iter().zip(0..).fold(Place::default(), |place, (variable, index)| {
            let is_count = COUNTS.map(Term::letter).contains(variable);
            place.with(
                variable,
                if is_count {
                    round as f64 + 1.0
                } else {
                    SAMPLES[(round + 3 * index) % SAMPLES.len()]
                },
            )
        })
    })
}

/// Places at which a solved statement claims to hold.
fn claimed(result: &Term, place: &Place) -> Vec<Place> {
    match (result.op(), result.as_relation()) {
        (_, Some((x, '=', value))) => {
            place.value(value).map(|value| place.with(x, value)).into_iter().collect()
        }
        (Op::List | Op::Logic(radicand_model::Connective::And), _) => {
            result.args().iter().fold(vec![place.clone()], |all, part| {
                all.iter().flat_map(|place| claimed(part, place)).collect()
            })
        }
        (Op::Logic(_), _) => result.args().iter().flat_map(|part| claimed(part, place)).collect(),
        _ => Vec::new(),
    }
}

/// Checks each step of `task`, and gives the names of the rules whose results could be compared.
fn check(algebra: &Algebra, task: Task, source: &str) -> Result<Vec<String>, TestCaseError> {
    let done = algebra.working(|work| {
        let (derivation, _) = driver::derived(task, &read(source), true, work)?;
        Some((derivation, work.unknown()?, work.period(), work.take_requirements()))
    });
    let Ok((derivation, x, period, assumed)) = done else { return Ok(Vec::new()) };
    let (start, steps) = (&derivation.start, derivation.record.as_deref().unwrap_or_default());
    let written = |term: &Term| text(&crate::base::term::Notation::default().write(term));
    let own = start.any(&|part| part.argument_of("charpoly").is_some()).then(|| Term::letter('λ'));
    let variables = crate::base::distinct(
        [start.variables(), vec![x.clone()], own.into_iter().collect()].concat(),
    );
    let is_assumed = |place: &Place| assumed.iter().all(|relation| place.holds(relation));
    let mut compared = Vec::new();
    if task == Task::Solve {
        let holds = |place: &Place, statement: &Term| match &period {
            Some(k) => (-60..=60).any(|turns| place.with(k, f64::from(turns)).holds(statement)),
            None => place.holds(statement),
        };
        for place in places(&variables).take(if variables.len() > 1 { 3 } else { 1 }) {
            let place = period.iter().fold(place, |place, k| place.with(k, -1.0));
            let grid = (-16..=16).map(|half| place.with(&x, f64::from(half) / 2.0));
            for place in grid.chain(claimed(&derivation.term, &place)).filter(is_assumed) {
                let is_root = place.holds(start);
                let at = place.value(&x).unwrap_or_default();
                prop_assert_eq!(
                    holds(&place, &derivation.term),
                    is_root,
                    "{} → {} at {}",
                    source,
                    written(&derivation.term),
                    at
                );
                for step in steps {
                    prop_assert!(
                        !is_root || holds(&place, &step.term),
                        "{source}: {} loses {at}",
                        step.name
                    );
                    compared.push(step.name.clone());
                }
            }
        }
        return Ok(compared);
    }
    let has_area = start.any(&|part| *part.op() == Op::Integral && part.binds());
    let tolerance = if has_area {
        1e-3
    } else if start.any(&|part| part.has_own_variable() || is_operation(part)) {
        1e-5
    } else {
        1e-7
    };
    // Nothing depends on the place where the only letter is random or the variable of the task.
    let is_fixed = start.variables().is_empty() || Chance::of(start).is_some();
    for mut place in
        places(&variables).filter(is_assumed).take(if is_fixed { 1 } else { SAMPLES.len() })
    {
        place.is_similarity = start.argument_of("diagonalize").is_some();
        let measure = |term: &Term| {
            if task == Task::Integrate { place.slope(term, &x) } else { place.grid(term) }
        };
        let Some(wanted) =
            measure(start).filter(|grid| grid.entries.iter().all(|entry| entry.norm() < 1e4))
        else {
            continue;
        };
        for step in steps {
            // The oracle gives up on huge intermediate values, but a result must have a value.
            let Some(got) = measure(&step.term) else {
                let is_last =
                    step.term.is_same(&derivation.term) && !start.any(&Term::has_own_variable);
                prop_assert!(
                    !is_last || step.term.size() > 40,
                    "{source}: {} is undefined",
                    written(&step.term)
                );
                continue;
            };
            let agrees = wanted.entries.len() == got.entries.len()
                && wanted
                    .entries
                    .iter()
                    .zip(&got.entries)
                    .all(|(a, b)| is_close(*a, *b, tolerance));
            prop_assert!(
                agrees,
                "{source}: {} gives {}: {:?}, not {:?}",
                step.name,
                written(&step.term),
                got.entries,
                wanted.entries
            );
            compared.push(step.name.clone());
        }
    }
    Ok(compared)
}

/// `source` with some of its digits changed, and with `argument` for a free `x`.
fn varied(source: &str, digits: &[Option<i8>], argument: &str) -> String {
    let is_text = !source.contains('\\');
    let characters: Vec<_> = source.chars().collect();
    let is_alone = |at: usize| {
        let neighbours = [at.checked_sub(1), Some(at + 1)].map(|at| characters.get(at?));
        !neighbours.into_iter().flatten().any(|c| c.is_alphanumeric() || *c == '.')
    };
    let mut digits = digits.iter().cycle();
    let vary = |(at, &character): (usize, &char)| match character {
        'x' if is_text && is_alone(at) && !source.contains(", x") => argument.to_owned(),
        '1'..='9' if is_alone(at) => match digits.next().copied().flatten() {
            Some(digit) if digit < 0 && is_text => format!("({digit})"),
            Some(digit) => digit.abs().to_string(),
            None => character.into(),
        },
        _ => character.into(),
    };
    characters.iter().enumerate().map(vary).collect()
}

#[test]
fn every_rule_holds_on_variations_of_its_example() {
    // Neither a divisor of polynomials nor an unknown function has values; the examples pin these.
    const UNMEASURED: [&str; 2] = ["Take the greatest common divisor", "Read as a product"];
    const BEYOND_THE_ORACLE: [&str; 5] = [
        "Solve the problem",
        "Write the augmented matrix",
        "Dirichlet's integral",
        "Differentiate by time",
        "Combine the normal variables",
    ];
    // Their results are functions, vectors of unknowns or rounded. `tests/against_sympy.py` checks them.
    const BY_SYMPY: [&str; 5] = ["differential", "solving/matrix", "search", "taylor", "quantile"];
    let (algebra, mut faults) = (examples::algebra(), Vec::new());
    let digits = prop::collection::vec(
        prop::option::weighted(0.35, prop::sample::select(&[-3, -2, -1, 2, 3, 4, 5][..])),
        7,
    );
    let variation = (digits, prop::sample::select(&["x", "(-x)", "(x-2)", "(2*x)"][..]));
    let mut runner = runner(1);
    for example in examples::all() {
        let sources = (0..5).map(|_| {
            let (digits, argument) = variation.new_tree(&mut runner).unwrap().current();
            varied(&example.before, &digits, argument)
        });
        if BY_SYMPY.iter().any(|part| example.file.contains(part)) {
            sources.for_each(|source| _ = algebra.steps(example.task, &read(&source)));
            continue;
        }
        let mut is_reached =
            UNMEASURED.iter().chain(&BEYOND_THE_ORACLE).any(|rule| *rule == example.rule);
        for source in sources.chain([example.before.clone()]) {
            match check(&algebra, example.task, &source) {
                Ok(compared) => is_reached |= compared.contains(&example.rule),
                Err(fault) => faults.push(fault.to_string()),
            }
        }
        faults.extend((!is_reached).then(|| format!("{} was never compared", example.rule)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn expressions() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["x", "x", "y", "2", "3", "(-1)", "(-2)", "(1/2)"][..])
        .prop_map(String::from);
    leaf.prop_recursive(3, 10, 2, |inner| {
        #[rustfmt::skip]
        const OUTER: [&str; 16] = [
            "(#)^2", "(#)^3", "(#)^(-1)", "(#)^(1/2)", "(#)^(2/3)", "((#)^2)^(3/2)", "sqrt(#)", "sqrt((#)^2)",
            "root(#, 3)", "abs(#)", "log(#)", "log((#)^2)", "e^(#)", "sin(#)", "cos(#)", "atan(#)",
        ];
        let operands = (inner.clone(), prop::sample::select(&['+', '-', '*', '/'][..]), inner.clone());
prop_oneof![
            2 => operands.prop_map(|(a, sign, b)| format!("(({a}){sign}({b}))")),
            1 => (inner, prop::sample::select(&OUTER[..])).prop_map(|(a, outer)| outer.replace('#', &a)),
        ]
    })
}

fn tasks() -> impl Strategy<Value = Task> {
    use Task::*;
    prop::sample::select(
        &[
            Simplify,
            Simplify,
            Simplify,
            Evaluate,
            Expand,
            Factor,
            Together,
            Cancel,
            Rationalize,
            Normalize,
            Differentiate,
        ][..],
    )
}

#[test]
fn random_expressions_keep_their_value() {
    let algebra = super::algebra();
    runner(400)
        .run(&(tasks(), expressions()), |(task, source)| check(&algebra, task, &source).map(drop))
        .unwrap();
}

#[test]
fn the_direct_mode_gives_the_same_answer() {
    let algebra = super::algebra();
    let agrees = |(task, source): (Task, String)| {
        let expr = read(&source);
        prop_assert_eq!(shown(algebra.run(task, &expr)), shown(algebra.steps(task, &expr)));
        Ok(())
    };
    runner(100).run(&(tasks(), expressions()), agrees).unwrap();
}

#[test]
fn zeros_in_any_place_cause_no_panic() {
    let algebra = super::algebra();
    let zeros = prop::sample::select(&["0", "(x-x)", "(0*x)", "log(1)"][..]);
    let tasks = prop::sample::select(crate::tasks::task::TASKS.map(|(task, _)| task).to_vec());
    let survives = |(task, source, zero): (Task, String, &str)| {
        let outcome = algebra.run(task, &read(&source.replace('y', zero).replace("(-2)", zero)));
        prop_assert!(!matches!(outcome, Err(crate::Error::OutOfBudget)), "{task} ran on and on");
        Ok(())
    };
    runner(300).run(&(tasks, expressions(), zeros), survives).unwrap();
}
