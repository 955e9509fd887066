//! Random keys and clicks never harm a note.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use radicand_icons::Scope;
use radicand_icons::editor::{Clipping, Editor, Effect, Modifiers, Selection};
use radicand_icons::note::{Icon, Note};
use radicand_model::{Expr, Kind};
use radicand_views::Point;

use super::{REGISTRY, open, read, write};

const NOTES: [&str; 5] = [
    "",
    "$b:=2$ and $b+x=2+x$\n\n```plot\n$bx$\n```\n",
    r"Let $\frac{a+1}{b^2}=\sqrt[3]{x_i}$ and **so** $(p,q]\text{ if $y$}$.",
    "# Head\n\n- one $x$\n  - two\n\n> $$\\begin{aligned}a&=b\\\\&=c\\end{aligned}$$\n",
    "| a | $b$ |\n|---|---|\n| 1 | 2 |\n\n```\ncode\n```\n\n$\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}$\n",
];

const TYPED: &str = "$$$$//^^__(())[]{{}}||&+-=*,.!'\"#`>~   xyn12é²√";
const KEYS: &str = r"<Left> <Left> <Right> <Right> <Up> <Down> <Home> <End> <BS> <BS> <BS> <Del> <Tab>
    <S-Tab> <Enter> <S-Enter> <Esc> <lt> <S-Left> <S-Right> <S-Up> <S-Down> <S-Home> <S-End> <C-Left>
    <C-Right> <C-BS> <C-Del> <C-Home> <C-End> <PageDown> <A-Up> <A-Down> <C-a> <C-c> <C-x> <C-v> <C-z>
    <C-S-z> <C-b> <C-e> <C-1> <C-l> <C-S-q> <C-S-m> <C-/> <A-BS> <A-S-BS> <A-S-Right> <A-S-Up> <find:b>
    <find:x> <find:2> <run:replace-all> <run:fold> <run:table> <run:code-block> sqrt pi abs( \frac \hat
    \text{ \alpha \left( \right| \\ \begin{cases} \end{pmatrix} \over \bf \not \sum \sqrt[ \nosuch \,
    <C-Enter> <C-.> <A-g> <C-S-k> <run:expand> <run:add-derivative> := root(x, diff(x,y)";

#[derive(Clone, Debug)]
enum Input {
    Keys(String),
    /// Presses a number of times at one point, and lets go at another.
    Pointer(usize, (f32, f32), (f32, f32)),
}

fn input() -> impl Strategy<Value = Input> {
    let point = || (10.0..200.0_f32, 20.0..160.0_f32);
    let keys = |keys: Vec<String>| select(keys).prop_map(Input::Keys);
    prop_oneof![
        6 => keys(TYPED.chars().map(String::from).collect()),
        8 => keys(KEYS.split_whitespace().map(String::from).collect()),
        1 => (1..4_usize, point()).prop_map(|(clicks, at)| Input::Pointer(clicks, at, at)),
        1 => (point(), point()).prop_map(|(from, to)| Input::Pointer(1, from, to)),
    ]
}

/// Gives an input to the editor, and returns the messages that came of it.
fn give(editor: &mut Editor, input: &Input, clipboard: &mut Clipping) -> Vec<String> {
    match input {
        // Typed as text, a command stays half-typed for the next input.
        Input::Keys(keys) if keys.starts_with('<') => return editor.play(keys, clipboard).unwrap(),
        Input::Keys(text) => editor.text(text),
        &Input::Pointer(clicks, from, to) => {
            editor.pointer_down(Point::new(from.0, from.1), clicks, Modifiers::default());
            editor.pointer_move(Point::new(to.0, to.1));
            editor.pointer_up(Point::new(to.0, to.1));
        }
    }
    let error = |effect| if let Effect::Error(message) = effect { Some(message) } else { None };
    editor.take_effects().into_iter().filter_map(error).collect()
}

fn is_valid(selection: Selection, note: &Note) -> bool {
    match selection {
        Selection::Prose { anchor, head } => {
            note.clamp(anchor) == anchor && note.clamp(head) == head
        }
        Selection::Formula { at, index, span } => match note.icon(at) {
            Some(Icon::Embed(embed)) => embed.formulas.get(index).and_then(|f| f.at(&span)),
            icon => icon.and_then(Icon::formula).and_then(|f| f.expr().at(&span)),
        }
        .is_some(),
    }
}

/// The letters and digits of the prose and the formulas, which no way of saving may change.
fn content(note: &Note) -> String {
    let mut content = String::new();
    for piece in note.blocks().flat_map(|block| block.cells()).flat_map(|cell| cell.pieces()) {
        content.push_str(piece.text);
        if let Some(formula) = piece.icon.and_then(|icon| icon.formula()) {
            formula.expr().any(|node| {
                match node.kind() {
                    Kind::Character(character) => content.push(*character),
                    Kind::Unknown(source) => content.push_str(source),
                    _ => content.extend(node.character()),
                }
                false
            });
        }
    }
    content.chars().filter(|character| character.is_alphanumeric()).collect()
}

fn has_broken_source(note: &Note) -> bool {
    let is_broken = |node: &Expr| matches!(node.kind(), Kind::Unknown(source) if source.contains(['{', '}', '$']));
    note.formulas().any(|(_, formula)| formula.expr().any(is_broken))
}

/// Each formula written afresh from its tree.
fn formulas(note: &Note) -> Vec<String> {
    let scope = Scope::new(&REGISTRY);
    let written = note.formulas().map(|(_, formula)| scope.write("latex", formula.expr()).unwrap());
    written.map(|written| written.text.replace(char::is_whitespace, "")).collect()
}

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives another. `PROPTEST_CASES` makes a run longer.
fn config() -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(4);
    }
    config
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn random_input_harms_nothing(start in select(&NOTES[..]), inputs in prop::collection::vec(input(), 1..40)) {
        let (mut editor, mut clipboard) = (open(start), Clipping::new("u+v", None));
        editor.update_page(|page| page.resize(300.0, 200.0));
        for input in &inputs {
            let messages = give(&mut editor, input, &mut clipboard);
            prop_assert!(!messages.iter().any(|message| message.contains("internal error")), "{messages:?}");
            prop_assert!(is_valid(editor.selection(), editor.note()));
            editor.take_damage();
        }
        editor.settle();
        let saved = write(editor.note());
        let reread = read(&saved);
        // Broken source takes the rest of its formula with it, which then reads back as source too.
        if !has_broken_source(editor.note()) {
            prop_assert_eq!(content(&reread), content(editor.note()), "saved as {}", saved);
            prop_assert_eq!(formulas(&reread), formulas(editor.note()), "saved as {}", saved);
        }
        while editor.applies("undo") {
            editor.run("undo", "");
        }
        prop_assert_eq!(write(editor.note()), start.trim_end());
    }
}
