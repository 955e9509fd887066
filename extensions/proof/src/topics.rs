//! What the English words around a step grant, or warn of.

use radicand_icons::note::Block;

#[derive(Clone, Copy)]
pub(crate) enum Topic {
    Independence,
    SameDistribution,
    Continuity,
    Symmetry,
    /// A `σ` is a standard deviation.
    Spread,
    /// Arithmetic in which `1 + 1` need not be 2.
    OtherArithmetic,
    /// Terms that vanish, or are dropped on purpose.
    Neglect,
    /// Statements that are false on purpose.
    Falsehood,
    /// An equation to solve, or a new example, which need not follow from anything.
    Problem,
}

#[rustfmt::skip]
const WORDS: [(Topic, &[&str]); 9] = [
    (Topic::Problem, &["solve", "locus", "satisf", "example", "exercise", "another", "instead", "case"]),
    (Topic::Spread, &["variance", "standard deviation", "gaussian", "normal distribution"]),
    (Topic::Independence, &["independen", "i.i.d", "iid", "uncorrelated"]),
    (Topic::SameDistribution, &["identically", "i.i.d", "iid"]),
    (Topic::Continuity, &["continuous", "density"]),
    (Topic::Symmetry, &["symmetric", "covariance", "precision", "positive definite", "positive-definite",
        "gaussian", "multivariate normal"]),
    (Topic::OtherArithmetic, &["modul", "congruen", "xor", "boolean", "binary", "finite field", "base 2", "base-2",
        "characteristic 2", "quaternion", "tropical", "floating"]),
    (Topic::Neglect, &["orthogonal", "perpendicular", "neglect", "negligible", "first order", "first-order",
        "approximat", "infinitesimal", "ignor", "vanish"]),
    (Topic::Falsehood, &["contradict", "absurd", "mistake", "incorrect", "wrong", "fallac", "false", "impossible",
        "inconsistent", "no solution"]),
];

impl Topic {
    /// Whether only the blocks right next to a step count.
    pub fn is_local(self) -> bool {
        matches!(self, Topic::Neglect | Topic::Falsehood | Topic::Problem)
    }

    pub fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// The bit of each topic that `block` speaks of.
pub(crate) fn topics_of(block: &Block) -> u16 {
    let mut text =
        block.cells().iter().map(|cell| cell.as_str().to_lowercase()).collect::<String>();
    text.extend(block.icons().filter_map(|(.., icon)| icon.formula()?.source()));
    let text = text.replace("not independent", "").replace("linearly independent", "");
    let found = WORDS.iter().filter(|(_, words)| words.iter().any(|word| text.contains(word)));
    found.fold(0, |bits, (topic, _)| bits | topic.bit())
}
