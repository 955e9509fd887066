use radicand_model::{Basis, Expr, Sort, group};

use crate::note::{Block, Formula, Note, Position, Style, Text};

/// A paragraph with one formula of plain characters between two stretches of prose.
fn sentence(before: &str, formula: &str, after: &str) -> Block {
    let formula = group(&formula.chars().map(Expr::symbol).collect::<Vec<_>>());
    let mut text = Text::from(before);
    text.push_icon(Formula::new(formula, false).into(), &Style::default());
    text.push_str(after, &Style::default());
    Block::paragraph(text)
}

fn of_a(note: &Note, block: usize) -> (Sort, Basis) {
    let fact = note.names_at(Position::new(block, 0, 0)).get(&Expr::symbol('a'));
    (fact.sort, fact.basis)
}

#[test]
fn names_hold_by_position() {
    let note = Note::new([
        sentence("", "a+1", ""),
        sentence("the vector ", "a", ""),
        sentence("", "a≔2", ""),
        sentence("the matrix ", "a", ""),
        sentence("", "a+1", ""),
    ]);
    assert_eq!(of_a(&note, 0), (Sort::Vector(None), Basis::Use));
    assert_eq!(of_a(&note, 2), (Sort::Vector(None), Basis::Declaration));
    assert_eq!(of_a(&note, 4), (Sort::REAL, Basis::Definition));
    let at = Position::new(4, 0, 0);
    let fact = note.names_at(at).get(&Expr::symbol('a'));
    assert_eq!(note.origin_of(&fact, at), Some(Position::new(2, 0, 0)));
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 24,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn the_table_follows_edits(edits in proptest::collection::vec((0..9usize, 0..3usize, 0..6usize), 1..90)) {
        let blocks = [
            sentence("Let ", "a>0", "."),
            sentence("Let ", "a", " be an integer."),
            sentence("Let ", "a≤0", "."),
            sentence("", "b≔1", ""),
            sentence("", "a", ""),
        ];
        let mut note = Note::default();
        for (start, removed, new) in edits {
            let start = start.min(note.block_count());
            let added = blocks.iter().skip(new).take(2).cloned();
            note.splice_blocks(start..note.block_count().min(start + removed), added);
            let fresh = Note::new(note.blocks().cloned());
            for block in [start.saturating_sub(1), start + 1, note.block_count()] {
                assert_eq!(of_a(&note, block), of_a(&fresh, block));
            }
        }
    }
}
