//! Boxes, numbers, references and the whole note's source, in each dialect's own spelling.

use radicand_icons::editor::Editor;
use radicand_icons::note::{Dialect, FormatContext};

use super::{REGISTRY, check, open, play, write};

fn open_in(dialect: Dialect, markdown: &str) -> Editor {
    let mut context = FormatContext::new(&REGISTRY);
    context.dialect = Some(dialect);
    Editor::new(context.read("md", markdown.as_bytes()).unwrap(), &REGISTRY)
}

fn edited(dialect: Dialect, markdown: &str, keys: &str) -> String {
    let mut editor = open_in(dialect, markdown);
    assert_eq!(play(&mut editor, keys), [""; 0], "{keys}");
    write(editor.note())
}

#[test]
fn a_new_theorem_and_a_reference_to_it_are_in_the_notes_dialect() {
    let cases = [
        (Dialect::Plain, "\\begin{lemma}\\label{lem:1}\n\na\n\\end{lemma}\n\nLemma \\ref{lem:1}"),
        (Dialect::Obsidian, "> [!lemma|lem:1]\n> a\n\nLemma $\\ref{lem:1}$"),
        (Dialect::Myst, "````{prf:lemma}\n:label: lem:1\n\na\n````\n\n{prf:ref}`lem:1`"),
        (Dialect::Quarto, "::: {#lem-1}\n\na\n:::\n\n@lem-1"),
        (Dialect::Bookdown, "::: {.lemma #lemma1}\n\na\n:::\n\nLemma \\@ref(lem:lemma1)"),
        (Dialect::Mkdocs, "!!! lemma lem-1\n\n    a\n\nLemma $\\ref{lem-1}$"),
    ];
    for (dialect, wanted) in cases {
        assert_eq!(edited(dialect, "", "<run:lemma-box>a<Enter><Enter><C-S-r><Enter>"), wanted);
    }
}

#[test]
fn one_key_numbers_an_equation_and_takes_the_number_away() {
    let cases = [
        (Dialect::Plain, "$$x \\label{eq:1}$$"),
        (Dialect::Myst, "$$x$$ (eq:1)"),
        (Dialect::Quarto, "$$x$$ {#eq-1}"),
        (Dialect::Bookdown, "\\begin{equation}\nx (\\#eq:equation1)\n\\end{equation}"),
    ];
    for (dialect, wanted) in cases {
        assert_eq!(edited(dialect, "$$x$$", "<find:x><C-S-a>"), wanted);
    }
    assert_eq!(edited(Dialect::Myst, "$$x$$ (a)", "<find:x><C-S-a>"), "$$x$$");
    assert_eq!(edited(Dialect::Plain, "$$x\\label{a}$$", "<find:x><C-S-a>"), "$$x$$");
}

#[test]
fn a_typed_reference_completes_from_a_list_of_formulas() {
    let mut editor = open_in(Dialect::Myst, "$$x$$ (ab)\n\n$$y$$ (cd)\n\nby");
    play(&mut editor, "<C-End> {eq}`");
    let rows = &editor.popup().unwrap().rows;
    let shown: Vec<_> = rows
        .iter()
        .map(|row| (row.label.as_str(), row.expr.as_ref().unwrap().character()))
        .collect();
    assert_eq!(shown, [("Equation 2", Some('y')), ("Equation 1", Some('x'))]);
    play(&mut editor, "b<Enter>, $\\eqref{c<Enter>$");
    assert!(
        write(editor.note()).ends_with("by {eq}`ab`, $\\eqref{cd}$"),
        "{}",
        write(editor.note())
    );
}

#[test]
fn typed_markup_takes_effect() {
    for (dialect, typed) in [
        (Dialect::Obsidian, "a ==b== %%c%% d^[e f] ![[g.png]] #h"),
        (Dialect::Myst, "see {ref}`a` and {cite}`b`"),
        (Dialect::Quarto, "see @thm-a, [@b] and @c too"),
        (Dialect::Bookdown, "see \\@ref(a)"),
    ] {
        assert_eq!(edited(dialect, "", typed), typed);
    }
    check(
        r"
        ▸ :::{tip} T<Enter>a<Enter>:::<Enter>b ▸ :::{tip} T⏎⏎a⏎:::⏎⏎b
        ▸ > [!tip] T<Enter>a ▸ > [!tip] T⏎> a
        ▸ ```{math}<Enter>x ▸ ```{math}⏎x⏎```
        :::{tip}⏎a⏎::: ▸ T ▸ :::{tip} T⏎a⏎:::
        ```ad-tip⏎a⏎``` ▸ T ▸ ```ad-tip⏎title: T⏎a⏎```
        :::{tip} T⏎⏎a⏎::: ▸ <BS> ▸ T⏎⏎a
        :::{tip} T⏎⏎a⏎::: ▸ <C-End><Home><BS>@ ▸ :::{tip} T@⏎⏎a⏎:::
        ",
    );
}

#[test]
fn a_folded_box_is_passed_over_until_it_is_opened() {
    check(
        r"
        > [!tip]- T⏎> a⏎⏎b ▸ <Down><End>! ▸ > [!tip]- T⏎> a⏎⏎b!
        > [!tip]- T⏎> a⏎⏎b ▸ <C-S-d><Down><End>! ▸ > [!tip]- T⏎> a!⏎⏎b
        > [!tip]+ T⏎> a⏎⏎b ▸ <Down><C-S-d><Down><End>! ▸ > [!tip]+ T⏎> a⏎⏎b!
        ",
    );
}

#[test]
fn the_whole_note_is_edited_as_markdown() {
    let mut editor = open("# T\n\n*a* $x$\n");
    let before = editor.note().clone();
    play(&mut editor, "<C-End><C-u>");
    assert_eq!(editor.note().block(editor.selection().position().block).text().as_str(), "*a* $x$");
    assert!(editor.shows(&before));
    play(&mut editor, "<BS><End> $y$ **b<Enter>c**");
    assert_eq!(write(editor.note()), "# T\n*a* $x$ $y$ **b\nc**");
    play(&mut editor, "<C-u>");
    assert_eq!(editor.note().formulas().count(), 2);
    assert!(!editor.shows(&before));
}

#[test]
fn a_cells_output_cannot_be_edited_and_enter_starts_a_cell_after_it() {
    let json = r#"{"cells":[{"cell_type":"code","source":"f()","outputs":[{"text":"1"}]}]}"#;
    let mut context = FormatContext::new(&REGISTRY);
    let mut editor = Editor::new(context.read("ipynb", json.as_bytes()).unwrap(), &REGISTRY);
    editor.play("<C-End>x", &mut Default::default()).ok();
    assert_eq!(editor.note().block(1).text().as_str(), "1");
    play(&mut editor, "<Enter>so");
    let saved: serde_json::Value =
        serde_json::from_slice(&context.write("ipynb", editor.note()).unwrap()).unwrap();
    assert_eq!(saved["cells"][0]["outputs"][0]["text"], "1");
    assert_eq!(saved["cells"][1]["source"][0], "so");
}
