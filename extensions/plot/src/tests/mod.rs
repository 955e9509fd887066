mod curves;
mod measured;
mod notes;
mod programs;

use radicand_icons::Scope;
use radicand_model::{Expr, Registry};

use crate::Plot;
use crate::analysis::{self, Feature, Trace};
use crate::view::Frame;

fn registry() -> Registry {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    radicand_icons::editor::register(&mut registry);
    radicand_units::register(&mut registry);
    crate::register(&mut registry);
    registry
}

fn read(latex: &str) -> Expr {
    Scope::new(&registry()).read("latex", latex).unwrap().expr
}

fn plot(formulas: &[&str]) -> Plot {
    Plot::new(formulas.iter().map(|latex| read(latex)).collect(), &registry())
}

fn traced(plot: &Plot) -> (Vec<Trace>, Vec<Feature>) {
    let curves: Vec<_> = plot.curves.iter().map(|curve| curve.as_ref().unwrap()).collect();
    analysis::trace(&curves, &Frame { view: plot.view, width: 480.0, height: 300.0 })
}

fn traced_in(formulas: &[&str], view: &str) -> (Vec<Trace>, Vec<Feature>) {
    let mut plot = plot(formulas);
    plot.set_view(view).unwrap();
    traced(&plot)
}
