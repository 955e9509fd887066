use std::mem::discriminant;
use std::process::Command;
use std::sync::atomic::Ordering;
use std::time::Duration;

use radicand_model::{Expr, NamedKind, Registry};

use crate::{Error, Job, Settings, configure, pool, tasks, test_job, test_registry};

const ENDLESS: &str = "sum(mod(k, 2), k, 1, 10^12)";

fn text(job: &Job) -> Result<String, Error> {
    let answer = pool::evaluate("maxima", job)?;
    Ok(job.scope.write("text", &answer.expr)?.text)
}

fn ask(source: &str, registry: &Registry) -> Result<String, Error> {
    text(&test_job(source, registry))
}

#[test]
fn answers_come_back_as_trees() {
    let registry = test_registry();
    for (source, wanted) in [
        ("sum(x^2+x, x, 1, 10)", "440"),
        ("sum(1/k^2, k, 1, oo)", "pi^2/6"),
        ("sum(i, i, 1, n)", "(n^2+n)/2"),
        (r#"limit(1/x, x, 0, "-")"#, "-oo"),
        ("limit(sin(x)/x, x = 0)", "1"),
        ("series(sin(x))", "x-x^3/6+x^5/120"),
        ("factor(y_hat_i^2-lambda^2)", "(y_hat_i-lambda)*(y_hat_i+lambda)"),
        ("integrate(e^(-x^2))", "sqrt(pi)*erf(x)/2"),
        ("simplify(sin(x)^2+cos(x)^2)", "1"),
        ("approximate(100*pi, 20)", "314.15926535897932385"),
        ("0.1+0.2", "0.3"),
        ("solve(x^2 = 4)", "x = -2 or x = 2"),
        ("solve(sqrt(x+7) = x+1)", "x = 2"),
        ("solve(x+1 = x+2)", "false"),
        ("solve(x^2 < 4)", "x > -2 and x < 2"),
        ("solve([x+y = 3, x-y = 1])", "x = 2 and y = 1"),
        ("expand(x = 1 or x = (a+1)^2)", "x = 1 or x = a^2+2*a+1"),
        ("ode(y''+y = 0)", "y = C_1*sin(x)+C_2*cos(x)"),
        ("ode(f'(t) = f(t))", "f = C*e^t"),
        ("solve(diff(y, x) = C)", "y = C*x+K"),
        ("matrix([1, 2], [3, 4])^2", "matrix([7, 10], [15, 22])"),
        ("ode([y' = y^2, y(0) = 1])", "y = -1/(x-1)"),
        ("ode(y''+y = 0, y(0) = 0, y'(0) = 2)", "y = 2*sin(x)"),
        ("solve(log(x)+log(x-3) = log(4))", "x = 4"),
        ("solve(root(x+1, 3) = -2)", "x = -9"),
        ("solve(2^x = 8)", "x = 3"),
        ("log(x^2)+log(e^2)", "log(x^2)+2"),
        ("gcd(12, 18, 27)+lcm(-4, 6)+sum(gcd(k, 6), k, 1, 3)", "21"),
        ("sum(gcd(k, 6), k, 1, n)", "sum(gcd(k, 6), k, 1, n)"),
        ("gcd(x^2-1, x^2+x)", "x+1"),
        ("simplify(asin(sin(x))+sin(asin(y)))", "y+asin(sin(x))"),
        ("simplify(log(x^2))", "log(x^2)"),
        ("simplify(2*sin(x)*cos(x))", "sin(2*x)"),
        ("1/(1+i)", "1/2-i/2"),
        ("sum(x_i, i, 1, 2)", "x_2+x_1"),
        ("sum(a_k, k, 1, n)", "sum(a_k, k, 1, n)"),
        ("diff(polylog(2, x))", "-log(1-x)/x"),
        ("100000000000000000000.5+1", "100000000000000000001.5"),
        ("1.5e-300*1e-300", "1.5*10^(-600)"),
        ("approximate(1000!)", "4.02387260077094*10^2567"),
        ("approximate(integrate(x^x, x, 0, 1))", "0.7834305107"),
        ("unheard(1+1)", "unheard(2)"),
        ("dot((1, 2, 3), (4, 5, 6))", "32"),
        ("cross((1, 0, 0), (0, 1, 0))", "[0, 0, 1]"),
        ("matrix([1, 2], [3, 4])*(1, 1)", "matrix([3], [7])"),
        ("e^matrix([0, 1], [0, 0])", "matrix([1, 1], [0, 1])"),
        ("eig(matrix([1, 2], [2, 1]))", "{-1, 3}"),
    ] {
        assert_eq!(ask(source, &registry).as_deref(), Ok(wanted), "{source}");
    }
}

#[test]
fn what_has_no_answer_says_why() {
    let registry = test_registry();
    for (source, cause) in [
        ("1/0", "undefined"),
        ("integrate(1/x, x, -1, 2)", "diverges"),
        ("limit(sin(x), x, oo)", "does not exist"),
        ("solve(x = cos(x))", "no way to solve"),
        ("limit(x)", "takes these arguments"),
        ("oo-oo", "write a limit"),
        ("integrate(X_t, t)", "depends on `t`"),
        (r#"series("\|x\|_2", x)"#, "depends on `x`"),
        ("ode(y''+y = 0, y(0) = 0, y(pi) = 1)", "no solution"),
        ("B_bold*A_bold", "reorder"),
        ("sin(matrix([1, 2], [3, 4]))", "entry by entry"),
        ("(1, 2, 3)*(4, 5, 6)", "entry by entry"),
        ("1/matrix([1, 2], [3, 4])", "entry by entry"),
        ("piecewise(x = 0, 1, 2)", "condition"),
    ] {
        let error = ask(source, &registry).unwrap_err().to_string();
        assert!(error.contains(cause), "{source}: {error}");
    }
}

#[test]
fn questions_are_choices_and_their_answers_do_not_linger() {
    let registry = test_registry();
    let question = |source| match ask(source, &registry) {
        Err(Error::Question { text, choices }) => format!("{text} {}", choices.join("/")),
        other => panic!("{other:?}"),
    };
    for (answer, wanted) in [("no", "x^(n+1)/(n+1)"), ("yes", "log(abs(x))")] {
        assert_eq!(question("integrate(x^n, x)"), "Is n equal to -1? yes/no");
        let mut job = test_job("integrate(x^n, x)", &registry);
        job.answers.push(answer.into());
        assert_eq!(text(&job).as_deref(), Ok(wanted));
    }
    assert_eq!(question("integrate(1/(x^2+a), x)"), "Is a positive or negative? positive/negative");
}

#[test]
fn a_kind_is_sent_by_its_definition() {
    let mut registry = test_registry();
    let mut kind = NamedKind::default();
    kind.definition = Some(test_job("x^2", &registry).expr.template(&[Expr::symbol('x')]));
    registry.add("square", kind);
    assert_eq!(ask("expand(square(a+1))", &registry).as_deref(), Ok("a^2+2*a+1"));
}

#[test]
fn hostile_names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let marker = folder.path().join("marker");
    let touch = format!("system(\"touch {}\")", marker.display());
    let mut registry = test_registry();
    let mut kind = NamedKind::default();
    kind.spellings.push(("maxima".into(), "system".into()));
    registry.add("disguised", kind);
    let command = tasks::word(&format!("touch {}", marker.display()));
    let mut exprs = Vec::new();
    for name in [format!("x\", [])$ {touch}$ (\""), format!("x; {touch}"), touch.clone()] {
        exprs.extend([tasks::word(&name), Expr::text(&name), tasks::call(&name, Vec::new())]);
    }
    exprs.extend(["system", "disguised"].map(|name| tasks::call(name, vec![command.clone()])));
    let file = Expr::text(&marker.display().to_string());
    exprs.extend(
        ["writefile", "stringout", "save"].map(|name| tasks::call(name, vec![file.clone()])),
    );
    for expr in exprs {
        let job = Job::new(expr.clone(), &registry);
        let answer =
            pool::evaluate("maxima", &job).unwrap_or_else(|error| panic!("{expr:?}: {error}"));
        assert_eq!(discriminant(answer.expr.kind()), discriminant(expr.kind()), "{expr:?}");
    }
    let mut job = test_job("integrate(x^n, x)", &registry);
    job.answers.push(touch);
    assert!(matches!(text(&job), Err(Error::Failed(_))));
    assert!(!marker.exists());
}

#[test]
fn a_job_that_is_stopped_leaves_a_working_engine() {
    let registry = test_registry();
    let mut job = test_job(ENDLESS, &registry);
    job.time_limit = Duration::from_millis(300);
    assert_eq!(text(&job), Err(Error::TimedOut(job.time_limit)));
    assert_eq!(ask("1+1", &registry).as_deref(), Ok("2"));
    let job = test_job(ENDLESS, &registry);
    std::thread::scope(|threads| {
        let running = threads.spawn(|| text(&job));
        std::thread::sleep(Duration::from_millis(100));
        job.cancelled.store(true, Ordering::Relaxed);
        assert_eq!(running.join().unwrap(), Err(Error::Cancelled));
    });
    assert_eq!(ask("2+2", &registry).as_deref(), Ok("4"));
}

#[test]
fn a_broken_engine_is_replaced() {
    for (fault, cause) in [
        ("exit 1", "stopped"),
        ("yes flood >&2", "more than"),
        (r"printf '\377\n'; sleep 60", "UTF-8"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let program = folder.path().join("maxima");
        let script = format!("#!/bin/sh\nmkdir \"$0.ran\" 2>&- || exec maxima \"$@\"\n{fault}\n");
        // A file that this process wrote could still be open in another test's child.
        let mut write = Command::new("sh");
        write.args(["-c", r#"printf %s "$1" >"$0" && chmod +x "$0""#]).arg(&program).arg(script);
        assert!(write.status().unwrap().success());
        let mut registry = test_registry();
        configure(&mut registry, &Settings { maxima: Some(program), ..Settings::default() });
        let error = ask("1+1", &registry).unwrap_err().to_string();
        assert!(error.contains(cause), "{fault}: {error}");
        assert_eq!(ask("1+1", &registry).as_deref(), Ok("2"));
    }
}

#[test]
fn a_missing_maxima_says_how_to_install_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut registry = test_registry();
    let maxima = Some(folder.path().join("maxima"));
    configure(&mut registry, &Settings { maxima, ..Settings::default() });
    assert!(ask("1", &registry).unwrap_err().to_string().contains("apt install maxima"));
    let offer = registry.get::<radicand_algebra::Fallback>("engine").unwrap().0;
    assert!(offer(&registry).unwrap_err().contains("apt install maxima"));
    assert_eq!(offer(&test_registry()).as_deref(), Ok("Ask Maxima"));
}
