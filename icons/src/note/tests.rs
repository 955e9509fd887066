use radicand_model::{Alignment, Expr, Kind};

use super::*;

fn note(paragraphs: &[&str]) -> Note {
    Note::new(paragraphs.iter().map(|&text| Block::paragraph(text.into())))
}

fn texts(note: &Note) -> Vec<String> {
    let cells =
        |block: &Block| block.cells().iter().map(Text::as_str).collect::<Vec<_>>().join("|");
    note.blocks().map(cells).collect()
}

fn at(block: usize, offset: usize) -> Position {
    Position::new(block, 0, offset)
}

fn item(number: u32, text: &str) -> Block {
    let kind = ContainerKind::Item { marker: Marker::Number(number, '.'), task: None };
    Block::paragraph(text.into()).with_containers(vec![Container::new(kind)])
}

fn row(header: bool, cells: [&str; 2]) -> Block {
    let kind = BlockKind::TableRow { header, columns: [Alignment::Left; 2].into() };
    Block::from_parts(kind, Vec::new(), cells.map(Text::from).into(), None)
}

fn labelled(label: &str) -> Block {
    Block::paragraph(Icon::from(Formula::new(Expr::leaf(Kind::Label(label.into())), true)).into())
}

#[test]
fn styles_and_icons_move_with_their_text() {
    let mut text = Text::from("ab");
    text.push_icon(Icon::Footnote("n".into()), &Style::default());
    let text = text.restyled(1..5, |style| style.bold = true).spliced(0..1, &"é\u{fffc}".into());
    let pieces: Vec<_> =
        text.pieces().map(|piece| (piece.text, piece.style.bold, piece.icon.is_some())).collect();
    assert_eq!(pieces, [("é\u{fffd}", false, false), ("b", true, false), ("\u{fffc}", true, true)]);
    assert_eq!(text.restyled(0..text.len(), |style| style.bold = false).runs().count(), 1);
}

#[test]
fn an_edit_leaves_the_earlier_note_and_shares_the_rest() {
    let before = note(&["one", "two", "three", "four"]);
    let mut after = before.clone();
    assert_eq!(after.delete(at(2, 2)..at(1, 1)), at(1, 1));
    assert_eq!(texts(&after), ["one", "tree", "four"]);
    assert_eq!(texts(&before), ["one", "two", "three", "four"]);
    assert!(after.block(2).is_same(before.block(3)) && !after.is_same(&before));
    assert_eq!(after.changes_since(&before), (1..3, 1..2));
    assert_eq!(before.changes_since(&after), (1..2, 1..3));
    assert_eq!(Note::new(after.blocks().cloned()).changes_since(&before), (1..3, 1..2));
}

#[test]
fn splitting_an_item_makes_the_next_one() {
    let mut list = Note::new([item(3, "ab"), item(3, "c")]);
    assert_eq!(list.split(at(0, 1)), at(1, 0));
    assert_eq!([0, 1, 2].map(|index| list.item_number(index, 0)), [Some(3), Some(4), Some(5)]);
    assert_eq!(list.join(0), at(0, 1));
    assert_eq!(texts(&list), ["ab", "c"]);
}

#[test]
fn deleting_across_rows_keeps_the_table() {
    let mut table =
        Note::new([row(true, ["aa", "bb"]), row(false, ["c", "d"]), row(false, ["ee", "ff"])]);
    table.delete(Position::new(0, 1, 1)..at(2, 1));
    assert_eq!(texts(&table), ["aa|b", "e|ff"]);
    table.delete(at(0, 0)..table.end());
    assert_eq!(table, Note::default());
}

#[test]
fn a_slice_put_back_restores_the_note() {
    let whole = note(&["one", "two", "three"]);
    for range in [at(0, 1)..at(0, 2), at(0, 1)..at(2, 2), at(0, 3)..at(1, 0)] {
        let mut edited = whole.clone();
        let start = edited.delete(range.clone());
        assert_eq!(edited.insert_fragment(start, &whole.slice(range.clone())), range.end);
        assert_eq!(edited, whole);
    }
}

#[test]
fn equation_numbers_follow_edits() {
    let mut note = Note::new([Block::paragraph("ab".into()), labelled("last")]);
    assert_eq!(note.label_number("last"), Some("1"));
    note.split(at(0, 1));
    assert_eq!(note.label_position("last"), Some(at(2, 0)));
    note.splice_blocks(0..1, [labelled("first")]);
    assert_eq!(
        (note.label_number("last"), note.equation_numbers(at(2, 0))),
        (Some("2"), vec![Some(2)])
    );
    note.delete(at(0, 0)..at(1, 0));
    assert_eq!((note.label_number("first"), note.label_number("last")), (None, Some("1")));
}
