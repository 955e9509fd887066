//! Random edits in varied notes change nothing but the edited words, and undo restores every byte.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use radicand_icons::note::{FormatContext, Note};

use super::{REGISTRY, open, play};

/// `§` stands for a word, `¶` for a word that ends its block, and `¤` for a letter in a formula.
const BLOCKS: [&str; 27] = [
    "Plain § with _one_ and __two__,  \nwrapped &amp; `code` 2*3 ¶",
    "## § ##\ntight ¶",
    "§\n=====",
    "- ¶\n\t- ¶\n\t\t- ¶\n\t- ¶\n- ¶",
    "  *   ¶\n  *   [x] §\n      more ¶",
    "+ ¶\n\n+ ¶\n\n    ¶",
    "1) ¶\n1) ¶\n    * ¶",
    "1. ¶\n> ¶\n2. ¶",
    "-\n  ¶",
    ">§\nlazy ¶\n>\n>- ¶\n>- ¶",
    "a | §\n:-|--:\n§ | $|x|$\n1|§",
    "|  §  |  b  |\n|-----|-----|\n|  c  | $¤$ |",
    "~~~~ c\n§;\n\n\t§\n~~~~\nafter ¶",
    "See <https://a.example/b\\_c>, https://d.example/e_f_ and ¶",
    "[a § b][r] and [c § d](<a b> 'T') ¶\n\n[r]:\n  https://a.example\n  \"Title\"",
    "a[^n] ¶\n\n[^n]: §\n    and ¶",
    "<b>§</b> <!-- unseen --> x<sup>2</sup> \\* &#35; ¶",
    "Tea is $3 and § $4, \\$5 ¶",
    "With $ m_t + ¤ $ and \\( a^{¤} \\) ¶",
    "$\\frac{a^{n}-x^{¤}}{a^{n}} + \\hat x_{i}$ ¶",
    "$\\frac ¤ 2 + \\sqrt ¤ + y^¤_{k}$",
    "so\n$$\n  \\sum_{i = 1}^{n} ¤ % why\n  \\le {b}^{2} \\label{e}\n$$\nholds ¶",
    "\\begin{align*}\n  a &= ¤ \\\\\n    &= \\left( c \\right)^{¤}\n\\end{align*}",
    "!!! tip \"Mind\"\n    § $$y_{¤}$$ ¶",
    "***\n¶",
    "> so \n>   $$t_\\mathrm{a¤}$$  \n> and $$¤\\tag{1}$$ too",
    "中文 **§** 和 $x_{¤}$，¶",
];

/// Something in a note that can be found by its letters, since nothing else there has them.
#[derive(Clone, Debug)]
struct Target {
    source: String,
    mark: char,
}

/// A note of these blocks, with a word or a letter of its own for each mark.
fn note_of(blocks: &[&str], gap: &str, line_end: &str, ending: &str) -> (String, Vec<Target>) {
    let (mut note, mut targets, mut letters) = (String::new(), Vec::new(), 'A'..='Z');
    for mark in (blocks.join(gap) + ending).replace('\n', line_end).chars() {
        let source = match mark {
            '§' | '¶' => format!("w{:02}w", targets.len()),
            '¤' => letters.by_ref().find(|it| !"MSTWP".contains(*it)).unwrap().into(),
            _ => {
                note.push(mark);
                continue;
            }
        };
        note.push_str(&source);
        targets.push(Target { source, mark });
    }
    (note, targets)
}

/// The keys of an edit of `target`, and what may stand in its place afterwards. A `…` there stands
/// for line ends and the marks of a new block.
fn edit_of(target: &Target, choice: Index) -> (&'static str, Vec<String>) {
    let edits: &[(&str, &[&str])] = match target.mark {
        '¤' => &[("q", &["q"]), ("<Right>z", &["@z", "{@z}"]), ("<Right>+1", &["@+1", "{@+1}"])],
        '§' => &[("née", &["née"]), ("<Right>s", &["@s"]), ("<Right><BS>ws", &["@s"])],
        _ => &[
            ("<Right> new", &["@ new"]),
            ("<Right> $z^2$", &["@ $z^2$"]),
            ("<C-b>", &["**@**"]),
            ("<Right><Enter>new", &["@…new"]),
            ("<Right><Enter>new", &["@…new"]),
        ],
    };
    let (keys, results) = choice.get(edits);
    (keys, results.iter().map(|result| result.replace('@', &target.source)).collect())
}

fn saved(note: &Note) -> String {
    String::from_utf8(FormatContext::new(&REGISTRY).write("md", note).unwrap()).unwrap()
}

/// Whether `after` is `before` with `result` in the place of `target`.
fn is_only_change(before: &str, after: &str, target: &str, result: &str) -> bool {
    let Some((head, tail)) = before.split_once(target) else { return false };
    // The space of `\sqrt x` goes when the argument gains braces.
    let head = if result.starts_with('{') { head.trim_end() } else { head };
    let Some(new) = after.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail)) else {
        return false;
    };
    match result.split_once('…') {
        Some((start, end)) => new.starts_with(start) && new.trim_end().ends_with(end),
        None => new.trim_start() == result,
    }
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() })]

    #[test]
    fn only_the_edit_changes_and_undo_restores_every_byte(
        blocks in prop::collection::vec(select(&BLOCKS[..]), 1..5),
        gap in select(&["\n\nText\n\n", "\n\n\n# Head\n", "\n \n---\n\n"][..]),
        line_end in select(&["\n", "\n", "\r\n"][..]),
        ending in select(&["", "\n", "\n\n"][..]),
        edits in prop::collection::vec(any::<(Index, Index)>(), 1..5),
    ) {
        let (original, mut targets) = note_of(&blocks, gap, line_end, ending);
        let (mut editor, mut before) = (open(&original), original.clone());
        for (target, edit) in edits.into_iter().take(targets.len()) {
            let target = targets.swap_remove(target.index(targets.len()));
            let (keys, results) = edit_of(&target, edit);
            play(&mut editor, &format!("<C-Home><find:{}>{keys}", target.source));
            let after = saved(editor.note());
            prop_assert!(
                results.iter().any(|result| is_only_change(&before, &after, &target.source, result)),
                "{keys} at {} made {before:?} into {after:?}", target.source
            );
            before = after;
        }
        while editor.applies("undo") {
            editor.run("undo", "");
        }
        prop_assert_eq!(saved(editor.note()), original);
    }
}
