//! Registered rules and kinds.

use std::sync::Arc;

use radicand_icons::Scope;
use radicand_icons::editor::{Request, Suggester};
use radicand_model::{NamedKind, Span};

use super::{algebra_with, read, rule, scope, shown};
use crate::{Algebra, Error, Guard, Task};

fn collapsed(algebra: &Algebra, source: &str) -> String {
    shown(algebra.run(Task::Collapse, &read(source)))
}

#[test]
fn a_pattern_matches_in_any_order_among_other_operands() {
    let algebra = algebra_with([
        ("sum", rule("f(u)+g(u)", "h(u)")),
        ("product", rule("f(u)*g(v)", "h(u+v)")),
    ]);
    assert_eq!(collapsed(&algebra, "g(2x)+y+f(2x)"), "h(2*x)+y");
    assert_eq!(collapsed(&algebra, "g(x)+f(y)"), "g(x)+f(y)");
    assert_eq!(collapsed(&algebra, "sin(3*g(b)*z*f(a))"), "sin(3*h(a+b)*z)");
}

#[test]
fn a_guard_does_not_pass_what_is_unknown() {
    let algebra =
        algebra_with([("guarded", rule("f(u)", "u").guarded(read("u"), Guard::Positive))]);
    assert_eq!(collapsed(&algebra, "f(x^2+1)"), "x^2+1");
    assert_eq!(collapsed(&algebra, "f(x^2)"), "f(x^2)");
}

#[test]
fn a_rule_shows_in_the_steps_and_in_the_list() {
    let algebra = algebra_with([("Join", rule("f(u)+g(u)", "h(u)"))]);
    let formula = read("g(x)+1+f(x)");
    assert_eq!(algebra.steps(Task::Simplify, &formula).unwrap().steps[0].rule, "Join");

    let mut registry = algebra.registry.clone();
    crate::register(&mut registry);
    let request = Request::new(&formula, &Span::whole(&formula), &Scope::new(&registry)).unwrap();
    let rows = registry.get::<Suggester>("algebra").unwrap().0(&request);
    assert_eq!(rows[0].title, "Join");
}

#[test]
fn rules_that_loop_stop_within_a_small_part_of_the_budget() {
    let loops = [("f(u)", "f(u+1)"), ("f(u)", "f(f(u))"), ("f(u)", "f(u)+f(2u)"), ("f(u)", "g(u)")];
    for (pattern, replacement) in loops {
        let algebra =
            algebra_with([("on", rule(pattern, replacement)), ("back", rule("g(u)", "f(u)"))]);
        let mut spent = 0;
        let outcome = algebra.working(|work| {
            let outcome =
                crate::tasks::driver::carry_out(Task::Collapse, &read("f(x)"), true, work);
            spent = algebra.budget - work.fuel();
            outcome
        });
        assert_eq!(outcome.unwrap_err(), Error::OutOfBudget, "{replacement}");
        assert!(spent < algebra.budget / 20, "{replacement} took {spent}");
    }
}

#[test]
fn a_named_kind_is_evaluated_and_differentiated() {
    let (mut registry, x) = (scope().registry, [read("x")]);
    let mut numeric = NamedKind::default();
    (numeric.arity, numeric.derivatives) = (1, vec![Some(read("3x^2").template(&x))]);
    numeric.value = Some(Arc::new(|x| x[0].powi(3)));

    registry.add("cube", numeric);
    let run = |task, source| {
        shown(
            Algebra::new(&registry)
                .run(task, &Scope::new(&registry).read("text", source).unwrap().expr),
        )
    };
    assert_eq!(run(Task::Simplify, "bowl(3)+bowl(x)"), "10+bowl(x)");
    assert_eq!(run(Task::Differentiate, "bowl(2x)"), "8*x");
    assert_eq!(run(Task::Approximate, "cube(1.1)"), "1.331000000");
    assert_eq!(run(Task::Differentiate, "cube(2x)"), "24*x^2");
}
