//! Times the compiled evaluation against a tree walk and NumPy, and the redrawing of a dragged plot.
//!
//! Run it with `cargo run --release -p radicand-plot --example benchmark`. NumPy is timed by
//! `benchmark.py`, if `python3` has it.

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use radicand_icons::Scope;
use radicand_icons::note::{FormatContext, Icon, Position};
use radicand_icons::page::{Gesture, Page};
use radicand_model::{Expr, Meaning, Registry, Sign};
use radicand_plot::Program;
use radicand_views::{Point, RasterPort};

const RATIONAL: &str = "(3*x**3 - 2*x**2 + x - 5) / (x**4 + 2*x**2 + 1)";
const POINTS: usize = 1_000_000;
const RUNS: usize = 21;
const FRAMES: usize = 200;
const FIVE_CURVES: &str = "```plot
sin(x)
tan(x)
(x^3 - 2*x) / (x^2 + 1)
exp(-x^2/4) * cos(3*x)
x^2/9 + y^2/4 = 1 + sin(x*y)/2
view: -8..8, -5..5
```
";

/// The usual evaluator: a tree of numbers and operations, walked once for each point.
enum Tree {
    Number(f64),
    Variable,
    Sum(Vec<(f64, Tree)>),
    Product(Vec<Tree>),
    Quotient(Box<[Tree; 2]>),
    Power(Box<Tree>, i32),
}

impl Tree {
    fn new(expr: &Expr) -> Tree {
        let signed = |(sign, term): &(Sign, Expr)| {
            (if *sign == Sign::Minus { -1.0 } else { 1.0 }, Tree::new(term))
        };
        match expr.meaning() {
            Meaning::Number(digits) => Tree::Number(digits.parse().expect("a number")),
            Meaning::Sum(terms) => Tree::Sum(terms.iter().map(signed).collect()),
            Meaning::Product(factors) => Tree::Product(factors.iter().map(Tree::new).collect()),
            Meaning::Quotient(a, b) => Tree::Quotient(Box::new([Tree::new(&a), Tree::new(&b)])),
            Meaning::Power(a, n) => {
                Tree::Power(Box::new(Tree::new(&a)), Tree::new(&n).at(0.0) as i32)
            }
            _ => Tree::Variable,
        }
    }

    fn at(&self, x: f64) -> f64 {
        match self {
            Tree::Number(value) => *value,
            Tree::Variable => x,
            Tree::Sum(terms) => terms.iter().map(|(sign, term)| sign * term.at(x)).sum(),
            Tree::Product(factors) => factors.iter().map(|factor| factor.at(x)).product(),
            Tree::Quotient(parts) => parts[0].at(x) / parts[1].at(x),
            Tree::Power(base, exponent) => base.at(x).powi(*exponent),
        }
    }
}

/// The median and the longest time of `work`, in milliseconds.
fn time(runs: usize, mut work: impl FnMut()) -> (f64, f64) {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed()
    };
    let mut times: Vec<Duration> = (0..runs).map(timed).collect();
    times.sort();
    (times[runs / 2].as_secs_f64() * 1e3, times[runs - 1].as_secs_f64() * 1e3)
}

fn numpy() -> Option<f64> {
    let arguments = [RATIONAL.to_owned(), POINTS.to_string(), RUNS.to_string()];
    let output = Command::new("python3")
        .args(["-c", include_str!("benchmark.py")])
        .args(arguments)
        .output()
        .ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

fn evaluation(registry: &Registry) -> Result<(), Box<dyn Error>> {
    let formula = Scope::new(registry).read("text", RATIONAL)?.expr;
    let (program, tree) =
        (Program::compile(&formula, &Expr::symbol('x'), registry)?, Tree::new(&formula));
    let points: Vec<f64> = (0..POINTS).map(|n| n as f64 / POINTS as f64 * 20.0 - 10.0).collect();
    let (mut compiled, mut walked) = (vec![0.0; POINTS], vec![0.0; POINTS]);
    let (ours, _) = time(RUNS, || program.evaluate(black_box(&points), &mut compiled));
    let (walk, _) =
        time(RUNS, || walked.iter_mut().zip(&points).for_each(|(y, &x)| *y = tree.at(x)));
    assert!(compiled.iter().zip(&walked).all(|(a, b)| (a - b).abs() < 1e-9), "the two disagree");
    println!("{RATIONAL} at {POINTS} points, median of {RUNS} runs");
    println!("  postfix program {ours:7.2} ms");
    println!("  tree walk       {walk:7.2} ms, {:.1} times as long", walk / ours);
    match numpy() {
        Some(numpy) => {
            println!("  NumPy           {numpy:7.2} ms, {:.1} times as long", numpy / ours)
        }
        None => println!("  NumPy is not installed for python3"),
    }
    Ok(())
}

fn panning(registry: &Registry) -> Result<(), Box<dyn Error>> {
    let mut page =
        Page::new(FormatContext::new(registry).read("md", FIVE_CURVES.as_bytes())?, registry);
    page.resize(750.0, 600.0);
    let mut port = RasterPort::new(1000, 800, 4.0 / 3.0)?;
    let (median, longest) = time(FRAMES, || {
        let moved = page.gesture(Position::default(), Gesture::Drag(Point::new(0.7, 0.3)));
        let mut note = page.note().clone();
        note.replace_icon(Position::default(), Icon::Embed(moved.expect("a plot").into()));
        page.set_note(note);
        page.paint(&mut port, &[]);
    });
    println!("five curves, one implicit, dragged in 1000 by 800 pixels for {FRAMES} frames");
    println!("  a frame         {median:7.2} ms, at most {longest:.2} ms");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    radicand_plot::register(&mut registry);
    evaluation(&registry)?;
    panning(&registry)
}
