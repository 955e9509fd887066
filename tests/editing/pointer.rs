//! Clicks, drags, hovering and painting.

use radicand_icons::editor::{Editor, Modifiers, NumberDrag, Selection, TermDrag};
use radicand_model::{Expr, group};
use radicand_views::{Point, RasterPort, Rect};

use super::{REGISTRY, open, play, read, write};

/// The middle of the first subexpression like `latex`. The caret is left at the start of the note.
fn middle_of(editor: &mut Editor, latex: &str) -> Point {
    play(editor, &format!("<C-Home><find:{latex}>"));
    let point = editor.popup_anchor().center();
    play(editor, "<Esc><C-Home>");
    point
}

fn click(editor: &mut Editor, point: Point, count: usize) {
    for clicks in 1..=count {
        editor.pointer_down(point, clicks, Modifiers::default());
        editor.pointer_up(point);
    }
}

fn drag(editor: &mut Editor, from: Point, to: Point) {
    editor.pointer_down(from, 1, Modifiers::default());
    editor.pointer_move(to);
    editor.pointer_up(to);
}

fn selected(editor: &Editor) -> String {
    editor.scope().write("latex", &editor.request().unwrap().expr).unwrap().text
}

#[test]
fn each_further_click_grows_the_selection() {
    let mut editor = open(r"So $a+\frac{bc}{d}$.");
    let point = middle_of(&mut editor, "c");
    click(&mut editor, point, 1);
    assert!(matches!(editor.selection(), Selection::Formula { span, .. } if span.slot.len() == 1));
    for (clicks, wanted) in [(2, "c"), (3, "bc"), (4, r"\frac{bc}{d}"), (6, r"a+\frac{bc}{d}")] {
        click(&mut editor, point, clicks);
        assert_eq!(selected(&editor), wanted);
    }
}

#[test]
fn drags_snap_and_run_on_into_prose() {
    let mut editor = open("So $a+bmc-d^2+e$ and then much more");
    let (from, to) = (middle_of(&mut editor, "m"), middle_of(&mut editor, "2"));
    drag(&mut editor, from, to);
    assert_eq!(selected(&editor), "bmc-d^2");
    click(&mut editor, Point::ZERO, 1);
    drag(&mut editor, from, from + Point::new(500.0, 0.0));
    editor.text("x");
    assert_eq!(write(editor.note()), "So x");
}

#[test]
fn dragging_past_the_edge_scrolls() {
    let mut editor = open(&"line\n\n".repeat(200));
    editor.pointer_down(Point::new(100.0, 50.0), 1, Modifiers::default());
    editor.pointer_move(Point::new(100.0, editor.page().size().1 + 60.0));
    let reached = editor.selection().position().block;
    assert!((0..20).all(|_| editor.tick()));
    assert!(editor.selection().position().block > reached);
    editor.pointer_up(Point::ZERO);
    assert!(!editor.tick());
}

#[test]
fn terms_and_numbers_are_dragged_through_hooks() {
    let mut registry = REGISTRY.clone();
    let hooks: Vec<_> = registry.all::<TermDrag>().map(|(name, _)| name.to_owned()).collect();
    let to_end = TermDrag(|request, caret| {
        let is_last = caret.index == request.formula.width();
        is_last.then(|| group(&[request.formula.clone(), request.expr.clone()]))
    });
    hooks.iter().for_each(|name| registry.add(name, TermDrag(|_, _| None)));
    registry.add("test", to_end);
    let count = |_: &_, _, _: &_, steps| Some(Expr::symbol(char::from_digit(steps as u32, 10)?));
    registry.add("test", NumberDrag(count));

    let mut editor = Editor::new(read("$a+b+c$ $0$"), &registry);
    let [a, b, c, zero] = ["a", "b", "c", "0"].map(|latex| middle_of(&mut editor, latex));
    click(&mut editor, a, 2);
    drag(&mut editor, a, b);
    editor.pointer_down(a, 1, Modifiers::default());
    editor.pointer_move(c + Point::new(6.0, 0.0));
    assert_eq!(editor.popup().unwrap().rows[0].expr.as_ref().unwrap().width(), 6);
    assert_eq!(write(editor.note()), "$a+b+c$ $0$");
    editor.pointer_up(c + Point::new(6.0, 0.0));
    assert_eq!(write(editor.note()), "$a+b+ca$ $0$");

    play(&mut editor, "<C-z>");
    editor.pointer_down(zero, 1, Modifiers::default());
    editor.pointer_move(zero + Point::new(10.0, 0.0));
    editor.pointer_up(zero + Point::new(20.0, 0.0));
    assert_eq!(write(editor.note()), "$a+b+c$ $3$");
    play(&mut editor, "<C-z>");
    assert_eq!(write(editor.note()), "$a+b+c$ $0$");
}

#[test]
fn a_folded_part_is_selected_whole_and_opens_with_a_click() {
    let mut editor = open(r"$a+\frac{bcd}{efg}+hijklmn+o$");
    let open_width = middle_of(&mut editor, "o").x;
    play(&mut editor, "<find:hijklmn><run:fold>");
    let dots = editor.caret_rect().center() - Point::new(7.0, 0.0);
    editor.pointer_context(dots);
    assert_eq!(selected(&editor), "hijklmn");
    assert!(middle_of(&mut editor, "o").x < open_width);
    click(&mut editor, dots, 1);
    assert_eq!(middle_of(&mut editor, "o").x, open_width);
}

#[test]
fn repainting_the_damage_gives_the_whole_picture() {
    let mut editor = open("# Title\n\nSome $a+b^2$ text.\n\n$$\\frac{c}{d}$$\n\nEnd");
    editor.update_page(|page| page.resize(300.0, 220.0));
    let painted = |editor: &Editor| {
        let mut port = RasterPort::new(300, 220, 1.0).unwrap();
        editor.paint(&mut port, Rect::new(0.0, 0.0, 300.0, 220.0), true);
        port
    };
    let point = middle_of(&mut editor, "b");
    let mut kept = painted(&editor);
    editor.take_damage();
    let keys =
        ["x", "<Down>", "<find:b>", "<A-Up>", "/", "\\", "<Esc>", "<C-a>", "<C-End>", "<C-z>"];
    for keys in keys.into_iter().map(Some).chain([None]) {
        match keys {
            Some(keys) => _ = play(&mut editor, keys),
            None => editor.pointer_move(point),
        }
        if let Some(Rect { left, top, right, bottom }) = editor.take_damage() {
            let whole_pixels = Rect::new(left.floor(), top.floor(), right.ceil(), bottom.ceil());
            editor.paint(&mut kept, whole_pixels, true);
        }
        assert!(kept.pixels() == painted(&editor).pixels(), "stale pixels after {keys:?}");
    }
    assert_eq!(editor.take_damage(), None);
}
