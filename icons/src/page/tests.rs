use radicand_model::{Alignment, Caret, Expr, Kind, Registry, Span, group};
use radicand_views::{Point, RasterPort, Rect};
use unicode_segmentation::UnicodeSegmentation;

use super::*;
use crate::note::{
    Block, BlockKind, Container, ContainerKind, Formula, Icon, Link, Marker, Style, Text,
};

const PROSE: &str = "A page should read evenly, line after line, whatever stands in it. ";

fn expr(source: &str) -> Expr {
    group(&source.chars().map(Expr::symbol).collect::<Vec<_>>())
}

/// Prose in which `$…$` is an inline formula and `$!…$` a display.
fn text(source: &str) -> Text {
    let mut text = Text::default();
    for (index, part) in source.split('$').enumerate() {
        if index % 2 == 0 {
            text.push_str(part, &Style::default());
        } else {
            let formula = Formula::new(expr(part.trim_start_matches('!')), part.starts_with('!'));
            text.push_icon(formula.into(), &Style::default());
        }
    }
    text
}

fn paragraph(source: &str) -> Block {
    Block::paragraph(text(source))
}

fn row(header: bool, cells: &[&str]) -> Block {
    let kind = BlockKind::TableRow { header, columns: vec![Alignment::Left; cells.len()].into() };
    Block::from_parts(kind, Vec::new(), cells.iter().map(|cell| text(cell)).collect(), None)
}

fn page(blocks: impl IntoIterator<Item = Block>) -> Page {
    let mut page = Page::new(Note::new(blocks), &Registry::default());
    page.resize(400.0, 500.0);
    page
}

fn long_page(blocks: usize) -> Page {
    page((0..blocks).map(|n| paragraph(&format!("{n}. {PROSE}$x+{n}$ {PROSE}"))))
}

fn caret(page: &Page, block: usize, offset: usize) -> Rect {
    page.caret_rect(&Spot::Prose(Position::new(block, 0, offset)))
}

fn pixels(page: &Page) -> Vec<u8> {
    let mut port = RasterPort::new(400, 500, 1.0).unwrap();
    page.paint(&mut port, &[]);
    port.pixels().to_vec()
}

#[test]
fn a_click_on_a_caret_finds_its_position() {
    let page = page([
        Block::new(BlockKind::Heading(1), text("An \"office\" of one's affairs")),
        paragraph(&format!("{PROSE}Take $a+b=c$, then\n\nmore. {PROSE}")),
        paragraph(""),
        paragraph("before $!x=1$ after"),
        paragraph("שלום עולם, זהו משפט ארוך למדי שנמשך והולך עד שהוא נשבר לשתי שורות או יותר מזה"),
        paragraph(&"w".repeat(90)),
        Block::new(BlockKind::Code("".into()), "fn main() {\n    go();\n}".into()),
        row(true, &["one", ""]),
        row(false, &["$x$ two", "three"]),
    ]);
    for (index, block) in page.note().blocks().enumerate() {
        for (cell, text) in block.cells().iter().enumerate() {
            let starts = text.as_str().grapheme_indices(true).map(|(offset, _)| offset);
            for offset in starts.chain([text.len()]) {
                let at = Position::new(index, cell, offset);
                let rect = page.caret_rect(&Spot::Prose(at));
                assert_eq!(page.hit(rect.center()).position, at, "{rect:?}");
            }
        }
    }
}

#[test]
fn lines_stay_in_the_column_and_evenly_apart() {
    let source = format!("{PROSE}${}z$ {PROSE}", "a+b=".repeat(20));
    for justify in [false, true] {
        let mut page = page([paragraph(&source)]);
        page.set_theme(Theme { justify, ..Theme::light() });
        let layout = page.layout(0);
        let cell = &layout.cells[0];
        assert!(cell.items.iter().all(|item| item.x + item.width <= cell.right + 0.01));
        let leading = page.theme().font_size * page.theme().line_height;
        assert!(
            cell.lines
                .windows(2)
                .all(|pair| (pair[1].baseline - pair[0].baseline - leading).abs() < 0.01)
        );
        let (at, formula) = page.note().formulas().next().unwrap();
        assert!(page.span_rects(at, 0, &Span::whole(formula.expr())).len() > 1);
    }
}

#[test]
fn punctuation_never_starts_a_line_after_a_formula() {
    let page = page([paragraph(&"($x$), ".repeat(60))]);
    let layout = page.layout(0);
    let text = page.note().block(0).text().as_str();
    assert!(layout.cells[0].lines.iter().all(|line| text[line.start..].starts_with('(')));
}

#[test]
fn right_to_left_text_starts_at_the_right_edge() {
    let page = page([paragraph("שלום $x$ עולם"), paragraph("hello")]);
    assert!((caret(&page, 0, 0).left - page.column_left() - page.setter.width).abs() < 0.5);
    assert_eq!(caret(&page, 1, 0).left, page.column_left());
}

#[test]
fn only_the_blocks_on_screen_are_laid_out() {
    let mut page = long_page(5_000);
    let end = Spot::Prose(page.note().end());
    page.reveal(&end);
    assert!(page.viewport().contains(page.caret_rect(&end).center()));
    page.scroll_to_share(0.5);
    pixels(&page);
    assert_eq!(page.scroll_position().0, 2_500);
    assert!(page.cache.borrow().len() < 40, "{}", page.cache.borrow().len());
}

#[test]
fn scrolling_through_a_long_note_keeps_few_layouts() {
    let mut page = long_page(3_000);
    while page.scroll_shares().end < 1.0 {
        page.scroll_by(2_000.0);
    }
    assert!(page.cache.borrow().len() < 2_000);
}

#[test]
fn the_view_stays_put_when_blocks_above_it_change() {
    let mut page = long_page(100);
    page.scroll_to(50, 7.0);
    let before = pixels(&page);
    page.take_damage();
    let mut note = page.note().clone();
    note.split(Position::new(3, 0, 5));
    page.set_note(note);
    assert_eq!(page.scroll_position(), (51, 7.0));
    assert_eq!(page.take_damage(), None);
    assert!(pixels(&page) == before);
}

#[test]
fn the_damage_covers_every_changed_pixel_and_little_else() {
    let mut page = long_page(20);
    assert_eq!(page.take_damage(), Some(page.viewport()));
    let before = pixels(&page);
    let mut note = page.note().clone();
    note.insert(Position::new(2, 0, 0), &"Q".into());
    page.set_note(note);
    let damage = page.take_damage().unwrap();
    let after = pixels(&page);
    let rows = before.chunks(1600).zip(after.chunks(1600)).enumerate();
    let changed: Vec<_> = rows.filter(|(_, (a, b))| a != b).map(|(y, _)| y as f32).collect();
    assert!(!changed.is_empty() && changed.iter().all(|y| (damage.top..damage.bottom).contains(y)));
    assert!(damage.height() < 100.0);
}

#[test]
fn moving_down_and_up_visits_lines_cells_and_displays() {
    let page = page([paragraph("one $!x=1$ two"), row(true, &["a", "b"]), paragraph("last")]);
    let x = caret(&page, 0, 1).left;
    let start = Spot::Prose(Position::new(0, 0, 1));
    let down: Vec<_> = std::iter::successors(Some(start), |spot| page.below(spot, x)).collect();
    assert_eq!(down.iter().map(|spot| spot.position().block).collect::<Vec<_>>(), [0, 0, 0, 1, 2]);
    assert!(matches!(down[1], Spot::Formula { .. }));
    let mut up: Vec<_> =
        std::iter::successors(down.last().cloned(), |spot| page.above(spot, x)).collect();
    up.reverse();
    assert_eq!(up, down);
}

#[test]
fn a_selection_has_a_rectangle_for_each_line() {
    let page = page([paragraph(&PROSE.repeat(3)), paragraph(""), paragraph("end")]);
    let lines = page.layout(0).cells[0].lines.len();
    let rects = page.selection_rects(Position::new(0, 0, 2)..Position::new(2, 0, 1));
    assert_eq!(rects.len(), lines + 2);
    assert_eq!(rects[0].left, caret(&page, 0, 2).left);
    assert_eq!(rects[lines + 1].right, caret(&page, 2, 1).left);
}

#[test]
fn links_and_task_boxes_are_hit() {
    let style = Style { link: Some(Link::to("#here").into()), ..Style::default() };
    let task =
        Container::new(ContainerKind::Item { marker: Marker::Bullet('-'), task: Some(false) });
    let page = page([Block::paragraph(Text::styled("link", &style)).with_containers(vec![task])]);
    assert_eq!(page.hit(caret(&page, 0, 2).center()).link.unwrap().target, "#here");
    let beside = caret(&page, 0, 0).center() - Point::new(0.85 * page.theme().font_size, 0.0);
    assert_eq!(page.hit(beside).task, Some((0, 0)));
}

#[test]
fn what_cannot_break_scrolls_to_the_caret() {
    let cells = ["Incomprehensibilities"; 8];
    let mut page = page([row(true, &cells), row(false, &cells)]);
    let end = Spot::Prose(page.note().end());
    assert!(page.caret_rect(&end).left > 400.0);
    page.reveal(&end);
    assert!(page.caret_rect(&end).left < 400.0);
    assert!(caret(&page, 0, 0).left < 0.0, "the rows move together");
}

#[test]
fn a_fold_follows_its_tokens_and_opens_on_request() {
    let mut page = page([paragraph("$a+b+c+d+e$")]);
    let whole = caret(&page, 0, 3).left;
    page.fold(Position::default(), 0, Span { slot: Vec::new(), range: 2..9 });
    assert!(caret(&page, 0, 3).left < whole);
    let mut note = page.note().clone();
    note.replace_icon(Position::default(), Formula::new(expr("2a+b+c+d+e"), false));
    note.insert(Position::default(), &"so ".into());
    page.set_note(note);
    let (at, hidden) = (Position::new(0, 0, 3), Span { slot: Vec::new(), range: 3..10 });
    let dots = page.span_rects(at, 0, &hidden)[0].center();
    assert_eq!(page.hit(dots).formula.unwrap().ellipsis, Some(hidden.clone()));
    page.unfold(at, 0, &hidden);
    assert_eq!(page.hit(dots).formula.unwrap().ellipsis, None);
}

#[test]
fn a_reference_follows_its_number() {
    let labelled = |label: &str| {
        let expr = group(&[expr("x=1"), Expr::leaf(Kind::Label(label.into()))]);
        Block::paragraph(Icon::from(Formula::new(expr, true)).into())
    };
    let reference = Expr::leaf(Kind::Reference { label: "last".into(), bracketed: true });
    let reference = Block::paragraph(Icon::from(Formula::new(reference, false)).into());
    let mut edited = page([reference.clone(), labelled("last")]);
    pixels(&edited);
    let mut note = edited.note().clone();
    note.splice_blocks(1..1, [labelled("first")]);
    edited.set_note(note);
    assert!(pixels(&edited) == pixels(&page([reference, labelled("first"), labelled("last")])));
}

#[test]
fn a_decoration_has_its_message_under_the_pointer() {
    let mut registry = Registry::default();
    let wrong = |_: &Note, _, _: &Registry| {
        vec![Decoration::new(
            Span { slot: Vec::new(), range: 2..3 },
            DecorationKind::Wrong,
            "not so",
        )]
    };
    registry.add("wrong", Decorator(wrong));
    let page = Page::new(Note::new([paragraph("$!1=2$")]), &registry);
    let message = |index| {
        let spot = Spot::Formula {
            at: Position::default(),
            index: 0,
            caret: Caret { slot: Vec::new(), index },
        };
        page.hit(page.caret_rect(&spot).center()).message
    };
    assert_eq!((message(0), message(3)), (None, Some("not so".into())));
}

#[test]
fn front_matter_opens_when_it_is_entered() {
    let mut page = page([
        Block::new(BlockKind::FrontMatter, "title: T\na: 1\nb: 2\nc: 3".into()),
        paragraph("x"),
    ]);
    page.set_focus(Some(Spot::Prose(Position::default())));
    let closed = caret(&page, 1, 0).top;
    page.set_focus(Some(Spot::Prose(page.hit(caret(&page, 0, 0).center()).position)));
    assert!(caret(&page, 1, 0).top > closed);
}

#[test]
fn headings_and_footnotes_are_anchors() {
    let heading = || Block::new(BlockKind::Heading(2), "Limits, again!".into());
    let footnote =
        paragraph("x").with_containers(vec![Container::new(ContainerKind::Footnote("a".into()))]);
    let anchors = anchors(&Note::new([heading(), heading(), footnote]));
    assert_eq!(["limits-again", "limits-again-1", "fn:a"].map(|name| anchors[name]), [0, 1, 2]);
}

#[test]
fn hyphens_show_as_a_dash_that_the_caret_passes_through() {
    let page = page(["a---b", "a—b", "a --b", "a -b"].map(paragraph));
    let x = |block, offset| caret(&page, block, offset).left;
    assert!((x(0, 4) - x(1, 4)).abs() < 0.5);
    assert!((1..5).all(|offset| x(0, offset) < x(0, offset + 1)));
    assert!((x(2, 3) - x(3, 3)).abs() < 0.1);
}
