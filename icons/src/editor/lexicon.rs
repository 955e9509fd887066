//! Looks up what a `\name` stands for, among macros, vocabularies and named kinds.

use radicand_model::{Expr, Kind, NamedKind, group};

use super::{Vocabulary, Word};
use crate::{ProblemKind, Scope};

/// The registered name of the syntax that is typed, copied and shown as source.
pub(super) const LATEX: &str = "latex";

/// The commands that are known at one place in a note.
pub(super) struct Lexicon(pub(super) Scope);

impl Lexicon {
    fn listed(&self) -> impl Iterator<Item = &Word> {
        self.0.registry.all::<Vocabulary>().flat_map(|(_, vocabulary)| vocabulary.words())
    }

    fn macro_word(&self, name: &str) -> Option<Word> {
        let definition = self.0.macros.get(name)?;
        let slots = definition.parameters.saturating_sub(definition.default.is_some().into());
        Some(Word::new(name, format!("\\{name}{}", "{}".repeat(slots.into()))).group("Macros"))
    }

    fn word(&self, name: &str) -> Option<Word> {
        self.macro_word(name)
            .or_else(|| self.listed().filter(|word| word.name == name).last().cloned())
    }

    /// The words that pass `test`, among the note's macros, the vocabularies, and the kinds that none of them lists.
    pub(super) fn words_where(&self, test: impl Fn(&Word) -> bool) -> Vec<Word> {
        let macros = self.0.macros.iter().filter_map(|(name, _)| self.macro_word(name));
        let listed =
            self.listed().filter(|word| test(word) && self.0.macros.get(&word.name).is_none());
        let kinds =
            self.0.registry.all::<NamedKind>().filter(|(name, _)| self.word(name).is_none());
        let kinds = kinds.map(|(name, _)| Word::new(name, "").group("Extensions"));
        macros.chain(listed.cloned()).chain(kinds).filter(&test).collect()
    }

    pub(super) fn knows(&self, name: &str) -> bool {
        self.word(name).is_some() || self.0.registry.get::<NamedKind>(name).is_some()
    }

    pub(super) fn literals(&self, name: &str) -> usize {
        let word = self.word(name).or_else(|| self.word(name.strip_suffix('*')?));
        word.map_or(0, |word| word.literals.into())
    }

    pub(super) fn is_environment(&self, name: &str) -> bool {
        self.word(name).is_some_and(|word| word.source.starts_with("\\begin"))
    }

    /// The tree of `source`, unless it has a fault.
    pub(super) fn read(&self, source: &str) -> Option<Expr> {
        let reading = self.0.clone().read(LATEX, source).ok()?;
        let is_sound = reading.problems.iter().all(|p| p.kind == ProblemKind::UnknownLabel);
        is_sound.then_some(reading.expr)
    }

    /// `\not` before `token`.
    pub(super) fn negated(&self, token: &Expr) -> Option<Expr> {
        self.read(&format!("\\not {}", self.0.write(LATEX, token).ok()?.text))
    }

    /// The extension's kind of this name, if it takes so many arguments.
    pub(super) fn named_kind(&self, name: &str, arguments: Vec<Expr>) -> Option<Expr> {
        let kind = self.0.registry.get::<NamedKind>(name)?;
        (kind.arity == arguments.len()).then(|| Expr::new(Kind::Named(name.into()), arguments))
    }

    /// What `\name` inserts, with holes for its slots.
    pub(super) fn template(&self, name: &str) -> Option<Expr> {
        if let Some(word) = self.word(name) {
            return self.read(&word.source);
        }
        if let Some(kind) = self.0.registry.get::<NamedKind>(name) {
            return Some(Expr::new(Kind::Named(name.into()), vec![Expr::hole(); kind.arity]));
        }
        (0..=2).find_map(|slots| self.read(&format!("\\{name}{}", "{}".repeat(slots))))
    }

    /// What `word` inserts, with sample letters where an empty slot would not show what it does.
    pub(super) fn preview(&self, word: &Word) -> Expr {
        let expr = if word.source.is_empty() {
            self.template(&word.name)
        } else {
            self.read(&word.source)
        };
        let expr = expr.unwrap_or_else(Expr::hole);
        let sample = match expr.kind() {
            Kind::Text(_) => Expr::text("abc").child(0).clone(),
            Kind::Font(_) | Kind::Color(_) | Kind::Size(_) => Expr::symbol('R'),
            Kind::OperatorName { .. } => group(&['o', 'p'].map(Expr::symbol)),
            Kind::Table(table) if super::formula::is_lines(table.form) => {
                let sample = match table.columns.len() {
                    1 => r"\begin{gathered}a=b\\c\end{gathered}",
                    _ => r"\begin{aligned}a&=b\\&=c\end{aligned}",
                };
                return self.read(sample).unwrap_or(expr);
            }
            _ => return expr,
        };
        if expr.child(0).is_hole() { expr.with_child(0, sample) } else { expr }
    }

    /// What `\name` inserts, given `typed`: the name with its literal arguments.
    pub(super) fn template_with(&self, name: &str, typed: &str) -> Option<Expr> {
        let slots = self.word(name)?.source.matches("{}").count();
        self.read(&format!("\\{typed}{}", "{}".repeat(slots)))
    }

    /// Whether the command has prose in braces for the content of a formula, as `\tag` has.
    pub(super) fn takes_prose(&self, template: &Expr, typed: &str) -> bool {
        let is_prose = |filled: Expr| {
            filled.kind() == template.kind() && matches!(filled.child(0).kind(), Kind::Text(_))
        };
        template.children().len() == 1
            && self.read(&format!("\\{typed}{{a}}")).is_some_and(is_prose)
    }

    /// Whether the command takes in all that follows it, as `\displaystyle` does.
    pub(super) fn is_switch(&self, typed: &str) -> bool {
        self.read(&format!("\\{typed} ab")).is_some_and(|expr| expr.width() == 1)
    }
}
