use radicand_icons::editor::{Clipping, Editor, PointerShape, Selection};
use radicand_icons::note::{FormatContext, Icon, Note, Position};
use radicand_icons::page::{Gesture, Page};
use radicand_views::{Point, RasterPort};

use super::*;
use crate::view::Place;
use crate::{PlotFormat, exact};

const PLOT: Position = Position { block: 1, cell: 0, offset: 0 };

fn note(markdown: &str) -> Note {
    FormatContext::new(&registry()).read("md", markdown.as_bytes()).unwrap()
}

fn edited(markdown: &str, keys: &str) -> String {
    let mut editor = Editor::new(note(markdown), &registry());
    editor.play(keys, &mut Clipping::new("", None)).unwrap();
    String::from_utf8(FormatContext::new(&registry()).write("md", editor.note()).unwrap()).unwrap()
}

#[test]
fn commands_make_and_change_a_readable_block() {
    let fence = |body: &str| format!("So $f(x):=x^2$.\n\n```plot\n{body}\n```\n");
    let after = |keys: &str| edited("So $f(x):=x^2$.\n", keys);
    assert_eq!(after("<find:x^2><run:plot>"), fence("$x^2$"));
    assert_eq!(after("<find:x^2><A-Up><run:plot>+1<Enter>2x"), fence("$f(x)+1$\n$2x$"));
    assert_eq!(
        after("<find:x^2><run:plot><run:add-derivative>"),
        fence("$x^2$\n$\\frac{d}{dx}x^2$")
    );
    assert_eq!(after("<C-End><Enter>```plot<Enter>x<Enter><BS>^3"), fence("$x^3$"));
    assert_eq!(after("<find:x^2><run:plot><Enter><Enter>so"), fence("$x^2$") + "\nso\n");
    assert_eq!(after("<find:x^2><run:plot><run:add-curve 3><run:remove-curve>"), fence("$x^2$"));
    assert_eq!(
        after("<find:x^2><run:plot><run:plot-view -3..3, 0..1.5><run:plot-zoom-in>"),
        fence("$x^2$\nview: -2..2, 0.25..1.25")
    );
}

#[test]
fn a_block_written_by_hand_is_read_and_a_broken_one_stays_code() {
    let by_hand = note("Text\n\n```plot\nsqrt(x)\n\\sin x\n\n$x+\n1$\nview: 0..4, -1..2\n```\n");
    let plot = Plot::in_note(&by_hand, PLOT, &registry()).unwrap();
    assert_eq!(plot.embed.formulas, [read(r"\sqrt{x}"), read(r"\sin x"), read("x+1")]);
    assert_eq!((plot.view.x.end, plot.view.y.start), (4.0, -1.0));
    for body in ["$x", "x\nview: 4..0, 0..1", "x\nview: nan..1, 0..1"] {
        assert_eq!(note(&format!("```plot\n{body}\n```\n")).icons().count(), 0, "{body}");
    }
}

#[test]
fn a_plot_follows_the_definitions_before_it() {
    let note = note("$a:=2$ $x:=9$ $f(t):=at^2$\n\n```plot\n$f(x)+a$\n$f'(x)$\n```\n\n$a:=5$\n");
    let plot = Plot::in_note(&note, PLOT, &registry()).unwrap();
    let at_three = |curve: &crate::curve::Curve| curve.track(plot.view.x).unwrap().0.y.at(3.0);
    assert_eq!(
        plot.curves.iter().map(|curve| at_three(curve.as_ref().unwrap())).collect::<Vec<_>>(),
        [20.0, 12.0]
    );
}

#[test]
fn a_definition_is_plotted_as_it_was_written() {
    let definitions =
        r"$f(x):=\ln x$ $g(x):=(\sqrt x)^2$ $h(x):=\begin{cases}1&x<0\\x&x\ge0\end{cases}$";
    let note = note(&format!("{definitions}\n\n```plot\n$f'(x)$\n$g(x)$\n$2h(x)$\n```\n"));
    let plot = Plot::in_note(&note, PLOT, &registry()).unwrap();
    let at = |x: f64| {
        let curves = plot.curves.iter().map(|curve| curve.as_ref().unwrap());
        format!(
            "{:?}",
            Vec::from_iter(curves.map(|curve| curve.track(plot.view.x).unwrap().0.y.at(x)))
        )
    };
    assert_eq!((&*at(-4.0), &*at(4.0)), ("[NaN, NaN, 2.0]", "[0.25, 4.0, 8.0]"));
}

#[test]
fn the_page_redraws_a_plot_when_its_definition_changes() {
    let pixels = |page: &Page| {
        let mut port = RasterPort::new(360, 300, 0.5).unwrap();
        page.paint(&mut port, &[]);
        port.pixels().to_vec()
    };
    let source = |a: u32| format!("$a:={a}$\n\n```plot\n$y=ax$\nview: -1..1, -1..1\n```\n");
    let mut page = Page::new(note(&source(1)), &registry());
    pixels(&page);
    let mut changed = page.note().clone();
    changed.set_block(0, note(&source(2)).block(0).clone());
    page.set_note(changed);
    assert!(pixels(&page) == pixels(&Page::new(note(&source(2)), &registry())));
}

#[test]
fn dragging_pans_and_zooming_keeps_the_point_under_the_pointer() {
    let mut note = note("Text\n\n```plot\n$x$\nview: -8..8, -5..5\n```\n");
    let page = Page::new(note.clone(), &registry());
    let mut editor = Editor::new(note.clone(), &registry());
    editor.select(Selection::caret(PLOT));
    let top = editor.caret_rect().origin();
    let pointer = top + Point::new(150.0, 100.0);
    editor.pointer_move(pointer);
    assert_eq!(editor.cursor(), PointerShape::Grab);
    let mut under = |gesture: Option<Gesture>, point: Point| {
        if let Some(gesture) = gesture {
            note.replace_icon(PLOT, Icon::Embed(page.gesture(PLOT, gesture).unwrap().into()));
        }
        let plot = Plot::in_note(&note, PLOT, &registry()).unwrap();
        let width = page.theme().column * page.theme().font_size;
        let area = crate::figure::Figure::new(&plot, page.theme(), width, &[]).area.translate(top);
        let x = plot.view.x.at(((point.x - area.left) / area.width()).into());
        Place { x, y: plot.view.y.at(((area.bottom - point.y) / area.height()).into()) }
    };
    let (grabbed, by) = (under(None, pointer), Point::new(40.0, -25.0));
    assert!(under(Some(Gesture::Drag(by)), pointer + by).distance(grabbed) < 1e-3);
    assert!(
        under(Some(Gesture::Zoom { at: pointer, factor: 3.0 }), pointer).distance(grabbed) < 1e-3
    );
}

#[test]
fn coordinates_are_exact_where_the_algebra_knows_them() {
    let cases: [(&[&str], (f64, f64), &str); 10] = [
        (&[r"|3x-1|+2"], (0.333, 2.0), r"(\frac{1}{3},2)\approx(0.3333,2)"),
        (&[r"xe^{-x}"], (1.0, 0.368), r"(1,\frac{1}{e})\approx(1,0.3679)"),
        (&["x^2+y^2=2", "y=-x"], (-1.0, 1.0), "(-1,1)"),
        (&[r"(\frac24,1)"], (0.5, 1.0), r"(\frac{1}{2},1)\approx(0.5,1)"),
        (&["x^2-2"], (1.414, 0.0), r"(\sqrt{2},0)\approx(1.4142,0)"),
        (&["x^3-3x"], (-1.0, 2.0), "(-1,2)"),
        (&[r"\sin x"], (1.57, 1.0), r"(\frac{\pi}{2},1)\approx(1.5708,1)"),
        (&["x^2", r"x+\frac34"], (1.5, 2.25), r"(\frac{3}{2},\frac{9}{4})\approx(1.5,2.25)"),
        (&["x^2+y^2=3"], (0.0, 1.73), r"(0,\sqrt{3})\approx(0,1.7321)"),
        (&[r"\cos x", "x"], (0.74, 0.74), r"\approx(0.7391,0.7391)"),
    ];
    for (formulas, (x, y), wanted) in cases {
        let mut plot = plot(formulas);
        plot.set_view("-4..4, -4..4").unwrap();
        let features = traced(&plot).1;
        let feature =
            features.iter().find(|feature| feature.place.distance(Place { x, y }) < 0.01).unwrap();
        let found = exact::coordinates(&plot, feature);
        assert!(found.is_alike(&read(wanted)), "{formulas:?}: {found:?}");
    }
}

#[test]
fn tikz_has_the_curve_its_ticks_and_its_legend() {
    let tikz = String::from_utf8(plot(&[r"\tan x"]).picture(PlotFormat::Tikz).unwrap()).unwrap();
    for part in
        [r"\begin{tikzpicture}", "dash pattern", r"{$-\pi/2$}", r"\tan x", r"\end{tikzpicture}"]
    {
        assert!(tikz.contains(part), "{part}");
    }
}

#[test]
fn a_solution_and_a_density_are_curves() {
    let formulas = r"$y''=-y, y(0)=0, y'(0)=1$
$X\sim\operatorname{Exp}(2)$";
    let note = note(&format!("Text\n\n```plot\n{formulas}\n```\n"));
    let plot = Plot::in_note(&note, PLOT, &registry()).unwrap();
    for (curve, wanted) in plot.curves.iter().zip([3_f64.sin(), 2.0 * (-6_f64).exp()]) {
        let height = curve.as_ref().unwrap().track(plot.view.x).unwrap().0.y.at(3.0);
        assert!((height - wanted).abs() < 1e-4, "{height} is not {wanted}");
    }
    let note = self::note("Text\n\n```plot\n$X\\sim\\operatorname{Bin}(10, 0.3)$\n```\n");
    let shown = Plot::in_note(&note, PLOT, &registry()).unwrap().view.x;
    assert!(shown.contains(0.0) && shown.contains(7.0) && shown.length() < 15.0);
}
