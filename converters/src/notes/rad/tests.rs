use radicand_icons::note::{Block, FormatContext, Formula, Icon, Note, Position};
use radicand_model::{Expr, Kind};

use crate::notes::testing::{REGISTRY, read, write};

const NOTE: &str = "# T\r\n\r\n$\\newcommand{\\v}[1]{\\vec #1}$ *a* $\\v x+\\oops$<!--radicand live--> ![i](p.png)[^1]\r\n\r\n\
    > 1. [x] &amp; it's \"(\r\n\r\n| a |\r\n|--:|\r\n| $'$ |\r\n\r\n[^1]: <i>n";

fn error(text: &str) -> String {
    FormatContext::new(&REGISTRY).read("rad", text.as_bytes()).unwrap_err().to_string()
}

fn holding(expr: Expr) -> Note {
    Note::new([Block::paragraph(Icon::from(Formula::new(expr, true)).into())])
}

#[test]
fn a_note_comes_back_with_its_markdown_macros_and_problems() {
    let note = read("md", NOTE);
    let back = read("rad", &write("rad", &note));
    assert_eq!(back, note);
    assert_eq!(write("md", &back), NOTE);
    assert_eq!(back.macros_at(back.end()), note.macros_at(note.end()));
    assert_eq!(crate::notes::check(&back), crate::notes::check(&note));
}

#[test]
fn deleted_words_are_not_kept() {
    let mut note = read("md", "open secret");
    note.delete(Position::new(0, 0, 4)..note.end());
    assert!(!write("rad", &note).contains("secret"));
}

#[test]
fn shared_parts_and_unknown_kinds_are_kept() {
    let leaf = Expr::new(Kind::Named("unheard-of".into()), [Expr::symbol('x')]);
    let note = holding((0..40).fold(leaf, |half, _| Expr::fraction(half.clone(), half)));
    let text = write("rad", &note);
    assert!(text.lines().count() < 60);
    assert_eq!(read("rad", &text), note);
    let refusal = FormatContext::new(&REGISTRY).write("md", &note).unwrap_err();
    assert!(refusal.to_string().contains("save it as .rad"));
}

#[test]
fn every_truncation_is_called_one() {
    let text = write("rad", &read("md", NOTE));
    for end in (0..text.trim_end().len()).filter(|&end| text.is_char_boundary(end)) {
        assert!(error(&text[..end]).contains("truncated"), "{}", &text[..end]);
    }
}

#[test]
fn newer_and_damaged_files_say_so() {
    assert!(error("Radicand(version: 3, novel: [])").contains("newer Radicand"));
    assert_eq!(error("# Markdown"), "the file is not a Radicand note");
    let file = |nodes: &str| format!("Radicand(version: 1, nodes: [{nodes}], blocks: [])");
    assert!(error(&file("(kind: SquareRoot, children: [0])")).contains("does not come before it"));
    assert!(error(&file("(kind: SquareRoot)")).contains("with 0 parts, not 1"));
    assert!(error(&file("(kind: 7)")).contains("damaged at line 1"));
    let chain: String =
        (0..5_000).map(|below| format!("(kind: SquareRoot, children: [{below}]),")).collect();
    assert!(error(&file(&format!("(kind: Hole),{chain}"))).contains("nested too deeply"));
}
