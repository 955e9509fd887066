//! A figure as a TikZ picture, whose labels TeX sets in the document's own fonts.

use radicand_icons::{ConvertError, Scope};
use radicand_views::{Color, Point};

use crate::Plot;
use crate::figure::{Anchor, Figure, Shape};

/// TeX reads a line at a time into a buffer of fixed size.
const POINTS_PER_LINE: usize = 6;

pub(crate) fn write(plot: &Plot, figure: &Figure) -> Result<String, ConvertError> {
    let mut lines =
        vec![r"\begin{tikzpicture}[x=1pt, y=-1pt, line join=round, inner sep=0pt]".to_owned()];
    lines.extend(figure.shapes.iter().filter_map(command));
    let scope = Scope::new(&plot.names.registry);
    for shape in &figure.shapes {
        if let Shape::Formula { expr, at, .. } = shape {
            let latex = radicand_converters::latex::portable(expr, &scope)?.text;
            lines.push(format!(
                r"\node[anchor=base west, font=\footnotesize] at {} {{{latex}}};",
                point(*at)
            ));
        }
    }
    for ((formula, at), curve) in plot.embed.formulas.iter().zip(&figure.legend).zip(&plot.curves) {
        // What could not be plotted may hold source that was never understood.
        if curve.is_ok() {
            let latex = radicand_converters::latex::portable(formula, &scope)?.text;
            lines.push(format!(r"\node[anchor=base west] at {} {{{latex}}};", point(*at)));
        }
    }
    lines.push("\\end{tikzpicture}\n".into());
    Ok(lines.join("\n"))
}

fn command(shape: &Shape) -> Option<String> {
    Some(match shape {
        Shape::Rule(rect, color) => {
            let corner = point(Point::new(rect.right, rect.bottom));
            format!(r"\fill[{}] {} rectangle {corner};", paint(*color), point(rect.origin()))
        }
        Shape::Line(points, pen) => {
            let dashes = |(on, off)| format!("dash pattern=on {on:.1}pt off {off:.1}pt");
            let ends = pen.dash.map_or("line cap=round".into(), dashes);
            format!(
                r"\draw[{}, line width={:.2}pt, {ends}] {};",
                paint(pen.color),
                pen.width,
                path(points)
            )
        }
        Shape::Area(outlines, color) => {
            let outlines: Vec<_> =
                outlines.iter().map(|outline| path(outline) + " -- cycle").collect();
            format!(r"\fill[{}] {};", paint(*color), outlines.join("\n  "))
        }
        Shape::Dot { centre, radius, color } => {
            format!(r"\fill[{}] {} circle[radius={radius:.1}pt];", paint(*color), point(*centre))
        }
        Shape::Label { is_number: false, .. } | Shape::Formula { .. } => return None,
        Shape::Label { text, at, anchor, color, .. } => {
            let anchor = if *anchor == Anchor::End { "base east" } else { "base" };
            let text = text.replace('−', "-").replace('π', r"\pi");
            let text = text
                .split_once('e')
                .map_or(text.clone(), |(m, e)| format!(r"{m}{{\cdot}}10^{{{e}}}"));
            format!(
                r"\node[{}, anchor={anchor}, font=\scriptsize] at {} {{${text}$}};",
                paint(*color),
                point(*at)
            )
        }
    })
}

fn point(point: Point) -> String {
    format!("({:.2},{:.2})", point.x, point.y)
}

fn path(points: &[Point]) -> String {
    let line = |points: &[Point]| points.iter().map(|&p| point(p)).collect::<Vec<_>>().join(" -- ");
    points.chunks(POINTS_PER_LINE).map(line).collect::<Vec<_>>().join("\n  -- ")
}

fn paint(Color { r, g, b, a }: Color) -> String {
    let color = format!("color={{rgb,255:red,{r};green,{g};blue,{b}}}");
    if a == u8::MAX { color } else { format!("{color}, opacity={:.2}", f32::from(a) / 255.0) }
}
