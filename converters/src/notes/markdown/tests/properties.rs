use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use radicand_icons::Scope;
use radicand_icons::note::{
    BlockKind, Container, ContainerKind, Formula, Icon, Link, Marker, Note, Position, Text,
};

use crate::notes::testing::{REGISTRY, read, sketch, write};

const BLOCKS: [&str; 19] = [
    "plain *words* and __more__,\nwrapped &amp; `code` 2*3",
    "# Title with $x$",
    "Title\n---",
    "- one\n- [ ] two **b _i_**\n  1. inner\n\n     more",
    "> quoted $a|b$\n> [link](u \"t\") ![i](p)",
    "so\n$$\na\n+ b\n$$\nholds, for $$k$$ too",
    "| a | b |\n|--|--:|\n| $|x|$ | *c* |\n| 1 | 2 |",
    "```rust\nlet a;\n\n  b\n```",
    "    indented",
    "***",
    "text[^n] ~~gone~~ [[Wiki]]  \nbroken",
    "[^n]: a note",
    "!!! note \"Mind\"\n    inside $y$",
    "> [!tip]- Folded $t$\n> ==bright== words",
    "::::{prf:theorem} Name\n:label: t\n\nouter\n:::{note}\n- inner\n:::\n::::",
    "::: {.lemma #l}\nclaim {eq}`e`\n:::",
    "```ad-note\ntitle: Mind\nbody\n```",
    "\\begin{proof} so it is \\end{proof}",
    "Tea is $3, cake $4",
];

const TYPED: [&str; 34] = [
    "a",
    "word ",
    " ",
    "7",
    "é",
    "*",
    "**",
    "_",
    "`",
    "$",
    "$$",
    "\\",
    "[",
    "]",
    "(",
    ")",
    "<b>",
    "&amp;",
    "#",
    "- ",
    "1. ",
    ">",
    "|",
    "~~",
    "!",
    ":",
    "=",
    "---",
    "\n",
    "[^n]",
    "```",
    "\\begin{align}",
    "{%",
    "\u{a0}",
];

fn position(note: &Note, seed: usize) -> Position {
    let block = seed % note.block_count();
    let cell = seed / 97 % note.block(block).cells().len();
    note.clamp(Position::new(block, cell, seed / 997 % (note.block(block).cells()[cell].len() + 1)))
}

fn edit(note: &mut Note, (action, a, b): (u8, usize, usize)) {
    let at = position(note, a);
    let near =
        if b % 4 == 0 { position(note, b / 4) } else { at.with_offset(at.offset + b / 4 % 9) };
    let block = note.block(at.block).clone();
    let is_prose =
        !block.kind().is_verbatim() && !matches!(block.kind(), BlockKind::TableRow { .. });
    match action {
        0..=3 => {
            _ = note
                .insert(at, &Text::styled(TYPED[b % TYPED.len()], &note.text(at).style(at.offset)))
        }
        4 | 5 => _ = note.delete(at..near),
        6 => _ = note.split(at),
        7 => note.restyle(at..near, |style| match a % 5 {
            0 => style.bold ^= true,
            1 => style.italic ^= true,
            2 => style.strike ^= true,
            3 => style.code ^= true,
            _ => style.link = Some(Link::to("a (b").into()),
        }),
        8 if !block.kind().is_verbatim() => {
            let mut scope = Scope::new(&REGISTRY);
            scope.display = b % 2 == 0;
            note.insert(at, &Icon::from(Formula::read("z^2", &mut scope)).into());
        }
        9 => _ = note.insert_fragment(position(note, b / 7), &note.slice(at..near)),
        10 if is_prose => {
            let kind = [
                ContainerKind::Quote,
                ContainerKind::Item { marker: Marker::Number(2, '.'), task: None },
            ];
            let containers = kind
                .get(b % 3)
                .map(|kind| [block.containers(), &[Container::new(kind.clone())]].concat());
            note.set_block(at.block, block.with_containers(containers.unwrap_or_default()));
        }
        _ => _ = note.join(at.block),
    }
}

/// What saving must keep: each block's kind, depth and cells, less what Markdown cannot hold.
fn substance(note: &Note) -> Vec<String> {
    let cell = |text: &Text| {
        let mut kept = Text::default();
        for piece in text.pieces() {
            let mut style = piece.style.clone();
            style.link.take_if(|link| link.wiki);
            style.code &= piece.icon.is_none() && style.link == piece.style.link;
            match piece.icon {
                Some(Icon::Formula(formula)) => {
                    kept.push_icon(formula.with_display(false).into(), &style)
                }
                Some(icon) => kept.push_icon(icon.clone(), &style),
                None => kept.push_str(&piece.text.replace(char::is_whitespace, ""), &style),
            }
        }
        // A formula in a cell or a heading is saved on one line.
        sketch(&kept).replace('\n', " ")
    };
    let describe = |block: &radicand_icons::note::Block| {
        let cells = block.cells().iter().map(cell).collect::<Vec<_>>().join("¦");
        let kind = match block.kind() {
            BlockKind::Paragraph | BlockKind::CalloutTitle if cells.is_empty() => return None,
            BlockKind::Paragraph | BlockKind::CalloutTitle | BlockKind::TableRow { .. } => {
                &BlockKind::Paragraph
            }
            BlockKind::Code(_) if block.icons().next().is_some() => {
                return Some("code with an icon".into());
            }
            kind => kind,
        };
        Some(format!("{} {kind:?} {cells}", block.containers().len()))
    };
    note.blocks().filter_map(describe).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_saved_byte_for_byte(parts in prop::collection::vec(select([&TYPED[..], &BLOCKS, &["\n"; 12], &["\r\n", "\r", "\t", "    "]].concat()), 0..30)) {
        let markdown = parts.concat();
        prop_assert_eq!(write("md", &read("md", &markdown)), markdown);
    }

    #[test]
    fn an_edited_note_reads_back_the_same(
        blocks in prop::collection::vec(select(&BLOCKS[..]), 1..4),
        edits in prop::collection::vec((0..12u8, 0..1_000_000usize, 0..1_000_000usize), 1..8),
    ) {
        let mut note = read("md", &blocks.join("\n\n"));
        edits.into_iter().for_each(|step| edit(&mut note, step));
        let (wanted, saved) = (substance(&note), write("md", &note));
        if !wanted.iter().any(|block| block == "code with an icon") {
            prop_assert_eq!(substance(&read("md", &saved)), wanted, "saved as {:?}", saved);
        }
    }
}
