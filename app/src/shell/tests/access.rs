//! What a screen reader is told, and what it can do.

use accesskit::{Action as Asked, ActionData, ActionRequest, Role, TextSelection, TreeId};
use accesskit_consumer::{NodeRef, Tree, TreeChangeHandler};

use super::*;
use crate::shell::Voice;

/// A screen reader. Its tree panics at an update that does not fit.
pub(super) struct Reader(Tree);

/// What the live region says.
#[derive(Default)]
struct Words(String);

impl TreeChangeHandler for Words {
    fn node_added(&mut self, _: &NodeRef) {}
    fn node_updated(&mut self, _: &NodeRef, node: &NodeRef) {
        if node.data().live().is_some() {
            self.0 += &node.value().unwrap_or_default();
        }
    }
    fn focus_moved(&mut self, _: Option<&NodeRef>, _: Option<&NodeRef>) {}
    fn node_removed(&mut self, _: &NodeRef) {}
}

impl Reader {
    pub fn new(shell: &mut Shell) -> Reader {
        let mut reader = Reader(Tree::new(shell.expose(true, Voice::LiveRegion), true));
        reader.listen(shell);
        reader
    }

    /// Catches up, and gives what is said.
    pub fn listen(&mut self, shell: &mut Shell) -> String {
        let mut words = Words::default();
        for _ in 0..2 {
            self.0.update_and_process_changes(shell.expose(false, Voice::LiveRegion), &mut words);
        }
        words.0
    }

    fn note(&self) -> NodeRef<'_> {
        self.0.state().root().children().find(|it| it.role() == Role::MultilineTextInput).unwrap()
    }

    pub fn text(&self) -> String {
        self.note().document_range().text()
    }
}

/// Presses the keys of each row, after which its words must be said.
#[track_caller]
fn hears(note: &str, rows: &[(&str, &str)]) {
    let home = Home::new();
    let mut shell = home.start_on(note);
    let mut reader = Reader::new(&mut shell);
    for &(keys, words) in rows {
        shell.keys(keys);
        assert_eq!((keys, &*reader.listen(&mut shell)), (keys, words));
    }
}

#[test]
fn every_sort_of_block_is_text_with_words_for_its_formulas() {
    let note = "# T $x^2$\n\n1. a\n1. b[^n]\n\n- [x] done\n\n|p|q|\n|-|-|\n|$\\pi$|2|\n\n\
        So $$y=1\\label{e}$$ by $\\eqref{e}$ ![a cat](c.png)\n\n[^n]: Why\n";
    let text = Reader::new(&mut Home::new().start_on(note)).text();
    let words: Vec<_> = text
        .lines()
        .map(|line| line.split(' ').filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" "))
        .collect();
    let wanted = [
        "T x squared",
        "1. a",
        "2. b(footnote n)",
        "☑ done",
        "p\tq",
        "pi\t2",
        "So y equals 1, equation 1 by equation 1 picture c.png: a cat",
        "Footnote n: Why",
    ];
    assert_eq!(words, wanted);
}

#[test]
fn a_formula_is_told_part_by_part() {
    hears(
        r"$\sum_{k}^n A\sqrt{x}$.",
        &[
            ("<Right>", "formula, the sum from k to n of A the square root of x"),
            ("<Right>", "lower limit k"),
            ("<Right>", "lower limit, k"),
            ("<Right>", "end of lower limit"),
        ],
    );
    hears(
        r"$\begin{pmatrix}1&A\\3&4\end{pmatrix}$",
        &[
            ("<Right>", "formula, the 2 by 2 matrix; row 1: 1, A; row 2: 3, 4; end matrix"),
            ("<Right>", "row 1, column 1, 1"),
            ("<Tab> <A-Up>", "capital A, row 1, column 2, selected"),
        ],
    );
}

#[test]
fn typing_tells_what_the_keys_echo_does_not() {
    hears(
        "",
        &[
            ("$", "formula, blank"),
            ("p", ""),
            ("i", "pi"),
            ("/", "denominator, blank"),
            ("2 3", "23"),
            ("<BS>", "3 deleted"),
            ("<Right>", "out of fraction, end of formula"),
            ("$", "out of formula"),
            ("<Enter> $ 6 * 7 =", "formula, 6 times 7 equals"),
            ("$", "out of formula. 6 times 7 equals 42. Live result"),
        ],
    );
}

#[test]
fn a_key_tells_what_the_pointer_would() {
    let home = Home::new();
    let mut shell = home.start_on("$a:=3$ $a+\\nope$\n\n```plot\nx^2-2\n```\n");
    let mut reader = Reader::new(&mut shell);
    shell.keys("<Right> <Right>");
    reader.listen(&mut shell);
    shell.keys("<S-F1>");
    let said = reader.listen(&mut shell);
    assert!(said.contains("a is") && said.contains("defined"), "{said}");
    shell.keys("<Esc> <Esc> <End> <Left>");
    assert!(reader.listen(&mut shell).contains("\\nope"));
    shell.keys("<C-End> <Left> <S-F1>");
    let said = reader.listen(&mut shell);
    assert!(said.contains("root, open paren the square root of 2, 0 close paren"), "{said}");
}

#[test]
fn a_reader_selects_across_a_formula_and_types() {
    let home = Home::new();
    let mut shell = home.start_on("- a $x^2$ b\n");
    let reader = Reader::new(&mut shell);
    assert_eq!(reader.text(), "• a x squared b\n");
    let note = reader.note();
    let [anchor, focus] =
        [0, 13].map(|at| note.text_position_from_global_usv_index(at).unwrap().to_raw());
    let requests = [
        (Asked::SetTextSelection, ActionData::SetTextSelection(TextSelection { anchor, focus })),
        (Asked::ReplaceSelectedText, ActionData::Value("c".into())),
    ];
    for (action, data) in requests {
        let (target_tree, target_node) = (TreeId::ROOT, note.locate().0);
        shell.handle(Input::Assist(ActionRequest {
            action,
            target_tree,
            target_node,
            data: Some(data),
        }));
    }
    assert_eq!(shell.markdown(), "- c b\n");
}

#[test]
fn a_key_in_a_long_note_sends_only_its_own_block() {
    let home = Home::new();
    let mut shell = home.start_on("Some $x^2$ words.\n\n".repeat(2000));
    Reader::new(&mut shell);
    shell.types("a");
    shell.expose(false, Voice::LiveRegion);
    shell.types("b");
    assert!(shell.expose(false, Voice::LiveRegion).nodes.len() < 10);
}
