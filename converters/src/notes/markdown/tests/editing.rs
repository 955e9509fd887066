use radicand_icons::Scope;
use radicand_icons::note::{
    Block, BlockKind, Container, ContainerKind, Formula, Marker, Note, Position, Style, Text,
};

use crate::notes::testing::{REGISTRY, read, write};

/// The range of the first `words` in the note.
fn find(note: &Note, words: &str) -> std::ops::Range<Position> {
    let cells = note
        .blocks()
        .enumerate()
        .flat_map(|(block, it)| it.cells().iter().enumerate().map(move |cell| (block, cell)));
    let mut starts = cells.filter_map(|(block, (cell, text))| {
        Some(Position::new(block, cell, text.as_str().find(words)?))
    });
    let start = starts.next().unwrap_or_else(|| panic!("no {words:?}"));
    start..start.with_offset(start.offset + words.len())
}

fn edited(markdown: &str, edit: impl FnOnce(&mut Note)) -> String {
    let mut note = read("md", markdown);
    edit(&mut note);
    write("md", &note)
}

fn replace(note: &mut Note, old: &str, new: &str) {
    let range = find(note, old);
    let style = note.text(range.start).style(range.start.offset);
    let at = note.delete(range);
    note.insert(at, &Text::styled(new, &style));
}

#[test]
fn changing_words_leaves_every_other_byte() {
    let notes = [
        "_one_  &amp; __WORD__ \\* [a][r]\r\n  $ x^2 $ 2*3 <i>b</i>\r\nWORD\r\n\r\n\r\n[r]: <u>",
        ">  *   a\nlazy WORD\n>      more\n>  *   WORD",
        "::: theorem\nWORD\n:::\nWORD",
        "1. WORD\n> WORD\n2. WORD\n\n-\n  WORD\n\n```\nWORD\n\n",
        "WORD <https://a.b/c\\_d> https://a.b/WORD\n\na | b\n--|--\n1 WORD | 2",
        "<br>\r\n2) WORD<br>\r\n<br/>\r\nWORD",
        "WORD\n====\n## WORD ##\ntext",
        "a  |  b\n:-|--\nWORD   |$|x|$\n1|WORD",
        "- ~~~~ c\n  WORD\n\n    WORD\n  ~~~~\n\n\tWORD\n\nWORD",
        "WORD\n$$ \\label{a}\n  x\n$$\n:eqlabel:`b`\nWORD",
        "!!! tip \"WORD\"\n    `` WORD` `` [[Page|WORD]]",
    ];
    for markdown in notes {
        let saved = edited(markdown, |note| {
            (0..markdown.matches("WORD").count()).for_each(|_| replace(note, "WORD", "née"))
        });
        assert_eq!(saved, markdown.replace("WORD", "née"));
    }
}

#[test]
fn changing_a_formula_keeps_its_delimiters() {
    let expr = Scope::new(&REGISTRY).read("latex", "y+1").unwrap().expr;
    for markdown in [
        "_a_ $x$\nb",
        "a $$ x $$ b",
        "a $ x $ b",
        "> a\n> $$\n> x\n> $$\n> b",
        "\\[ x \\]",
        "\\(x\\)",
        "~~~math\nx\n~~~\nb",
    ] {
        let saved = edited(markdown, |note| {
            let (at, formula) = note.formulas().next().unwrap();
            note.replace_icon(at, formula.with_expr(expr.clone()));
        });
        assert_eq!(saved, markdown.replace('x', "y+1"));
    }
}

#[test]
fn changing_part_of_a_formula_keeps_the_layout_of_the_rest() {
    let markdown = "> $$\n> \\sum_{i = 1}^{n} x\n>   = \\frac 1 2\n> $$";
    let saved = edited(markdown, |note| {
        let (at, formula) = note.formulas().next().unwrap();
        let source = formula.source().unwrap().replace('x', "y");
        let expr = Scope::new(&REGISTRY).read("latex", &source).unwrap().expr;
        note.replace_icon(at, formula.with_expr(expr));
    });
    assert_eq!(saved, markdown.replace('x', "y"));
}

#[test]
fn new_rules_and_bars_in_cells_suit_other_readers() {
    let rule = || Block::new(BlockKind::Rule, Text::default());
    assert_eq!(edited("a", |note| note.splice_blocks(1..1, [rule()])), "a\n\n---");
    assert_eq!(edited("a", |note| note.splice_blocks(0..0, [rule()])), "___\n\na");
    let expr = Scope::new(&REGISTRY).read("latex", r"|x|+\|y\|").unwrap().expr;
    let saved = edited("|$a$|\n|-|", |note| {
        note.replace_icon(Position::default(), Formula::new(expr, false))
    });
    assert_eq!(saved, "|$\\vert x\\vert+\\Vert y\\Vert$|\n|-|");
}

#[test]
fn attributes_follow_a_formula_in_a_comment() {
    let saved = edited("$a$.", |note| {
        let formula = note.formula(Position::default()).unwrap();
        note.replace_icon(
            Position::default(),
            formula.with_attribute("live", Some("")).with_attribute("k", Some("a -->")),
        );
    });
    assert_eq!(saved, "$a$<!--radicand k=a%20%2D%2D%3E live-->.");
    assert_eq!(
        read("md", &saved).formula(Position::default()).unwrap().attribute("k"),
        Some("a -->")
    );
}

#[test]
fn typed_text_is_escaped_only_where_it_must_be() {
    let cases = [
        ("2*3 snake_case [a] A&B <", "2*3 snake_case [a] A&B \\<"),
        ("*a* `b` $c$", "\\*a\\* \\`b\\` \\$c\\$"),
        ("# a", "\\# a"),
        ("1. a", "1\\. a"),
        ("a\n- b", "a\\\n\\- b"),
    ];
    for (typed, saved) in cases {
        assert_eq!(edited("", |note| _ = note.insert(note.end(), &typed.into())).trim_end(), saved);
    }
    assert_eq!(edited("$x$", |note| _ = note.insert(note.end(), &"2".into())), "$x$&#50;");
    assert_eq!(edited("$$x$$\n", |note| _ = note.insert(note.end(), &"a".into())), "$$x$$\na\n");
}

#[test]
fn styles_get_marks_that_work() {
    let bold = |markdown, words| {
        edited(markdown, |note| {
            note.restyle(find(note, words), |style: &mut Style| style.bold ^= true)
        })
    };
    assert_eq!(bold("_a_ b c", " b "), "_a_ **b** c");
    assert_eq!(bold("__a b c__", "b"), "__a__ b __c__");
    assert_eq!(bold("_a_ b:c", "b:"), "_a_ <strong>b:</strong>c");
}

#[test]
fn changing_the_structure_leaves_the_neighbours() {
    let split = |markdown, words| edited(markdown, |note| _ = note.split(find(note, words).start));
    assert_eq!(split("*  _a_ b\n*  c", "b"), "*  _a_ \n*  b\n*  c");
    assert_eq!(split("> a b\n\n\nc", "b"), "> a \n>\n> b\n\n\nc");
    assert_eq!(
        edited("# T\na\n\nb", |note| note
            .set_block(0, note.block(0).with_kind(BlockKind::Paragraph))),
        "T\n\na\n\nb"
    );
    assert_eq!(edited("- a\n\n  b\n- c", |note| note.splice_blocks(0..1, [])), "- b\n- c");
    assert_eq!(
        edited("```\nopen", |note| note.splice_blocks(1..1, read("md", "a").blocks().cloned())),
        "```\nopen\n```\n\na"
    );
    let done =
        Container::new(ContainerKind::Item { marker: Marker::Bullet('-'), task: Some(true) });
    let ticked = edited("# T\n- [ ] _a_\n- b", |note| {
        note.set_block(1, note.block(1).with_containers(vec![done]))
    });
    assert_eq!(ticked, "# T\n- [x] _a_\n- b");
}

#[test]
fn a_new_item_is_spaced_and_indented_like_its_list() {
    for (markdown, saved) in [
        ("- a\n\t- WORD\n\t- b", "- a\n\t- WORD\n\t- new\n\t- b"),
        ("  *   WORD\n  *   b", "  *   WORD\n  *   new\n  *   b"),
        ("- WORD\n\n- b", "- WORD\n\n- new\n\n- b"),
        ("- a\n- WORD\n\n- b", "- a\n- WORD\n- new\n\n- b"),
        (">- [x] WORD\n>\n>- b", ">- [x] WORD\n>\n>- [ ] new\n>\n>- b"),
        ("so\n\n- WORD\n- b", "so\n\n- WORD\n- new\n- b"),
        ("WORD\n- b", "WORD\n\nnew\n- b"),
    ] {
        let typed = edited(markdown, |note| {
            let at = note.split(find(note, "WORD").end);
            note.insert(at, &"new".into());
        });
        assert_eq!(typed, saved);
        let split = edited(&markdown.replace("WORD", "WORDnew"), |note| {
            note.split(find(note, "WORD").end);
        });
        assert_eq!(split, saved);
    }
}

#[test]
fn a_bare_address_leads_where_it_says_after_an_edit() {
    let mut note = read("md", "at https://a.b/one.");
    replace(&mut note, "one", "two");
    assert_eq!(note.text(note.end()).style(5).link.unwrap().target, "https://a.b/two");
    assert_eq!(write("md", &note), "at https://a.b/two.");
    assert_eq!(read("rad", &write("rad", &note)), note);
}
