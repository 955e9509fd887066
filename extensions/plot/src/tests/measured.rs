use radicand_icons::editor::{Clipping, Editor};
use radicand_icons::note::{FormatContext, Icon, Note};

use super::*;
use crate::PlotFormat;

const TABLE: &str =
    "| $t$ (s) | $d$ (cm) |\n|---|---|\n| 1 | 2 |\n| 2 | 5 ± 0.5 |\n| 3 | 5 |\n| 4 | 8 |\n";

fn note(markdown: &str) -> Note {
    FormatContext::new(&registry()).read("md", markdown.as_bytes()).unwrap()
}

fn plot_under(above: &str, formulas: &str) -> Plot {
    let note = note(&format!("{above}\n\n```plot\n{formulas}\n```\n"));
    let (at, _) = note.icons().find(|(_, icon)| matches!(icon, Icon::Embed(_))).unwrap();
    Plot::in_note(&note, at, &registry()).unwrap()
}

fn labels(plot: &Plot) -> [String; 2] {
    let text = |label: Expr| Scope::new(&registry()).show(&label).replace(char::is_whitespace, "");
    [0, 1].map(|axis| plot.axes.label(axis).map(text).unwrap_or_default())
}

fn height(plot: &Plot, curve: usize, x: f64) -> f64 {
    plot.curves[curve].as_ref().unwrap().track(plot.view.x).unwrap().0.at(x).y
}

#[test]
fn columns_are_points_with_a_fitted_line() {
    let plot = plot_under(TABLE, "$(t,d)$");
    let data = plot.curves[0].as_ref().unwrap().data().unwrap();
    let fit = data.fit.as_ref().unwrap();
    let found = [fit.slope.0, fit.slope.1, fit.intercept.0, fit.r_squared, data.points[1].1.y];
    let wanted = [1.8, 0.18_f64.sqrt(), 0.5, 0.9, 0.5];
    assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?}");
    assert!(data.points.iter().all(|point| plot.view.contains(point.0)));
    assert_eq!(labels(&plot), ["t(s)", "d(cm)"]);
    let tikz = String::from_utf8(plot.picture(PlotFormat::Tikz).unwrap()).unwrap();
    assert!(tikz.contains(r"(1.80\pm") && tikz.contains(r"\mathrm{cm/s}"), "{tikz}");
}

#[test]
fn a_model_is_drawn_against_the_column_in_its_units() {
    let plot = plot_under(TABLE, "$0.02\\,\\mathrm{m/s}\\cdot t$\n$(t,d)$\n$3\\,\\mathrm{kg}$");
    assert!((height(&plot, 0, 3.0) - 6.0).abs() < 1e-9);
    let (_, problem) = plot.problems().next().unwrap();
    assert_eq!(problem.to_string(), "this is a mass, but the axis shows a length");
}

#[test]
fn a_function_with_units_labels_its_axes() {
    let plot = plot_under(
        r"$s(t):=90\,\mathrm{km/h}\cdot t+5\,\mathrm{km}$",
        r"$s(t), t\le 2\,\mathrm{h}$",
    );
    assert_eq!(labels(&plot), ["t(h)", "s(t)(km)"]);
    assert!((height(&plot, 0, 1.0) - 95.0).abs() < 1e-9 && height(&plot, 0, 2.1).is_nan());
}

#[test]
fn a_table_is_plotted_by_its_columns() {
    let mut editor = Editor::new(note(TABLE), &registry());
    editor.play("<C-End><run:plot>", &mut Clipping::default()).unwrap();
    let saved = FormatContext::new(&registry()).write("md", editor.note()).unwrap();
    assert!(String::from_utf8(saved).unwrap().ends_with("```plot\n$(t,d)$\n```\n"));
}
