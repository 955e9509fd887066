//! The table of names: what each name in a formula stands for, and how that is known.

mod custom;
mod doubts;
mod fact;
mod infer;
mod operands;
mod places;
mod prose;
mod read;
mod respell;
mod sort;
mod spelling;
mod statements;
mod uses;

use std::fmt;
use std::sync::Arc;

pub use doubts::Doubt;
pub use fact::{Basis, Definition, Fact, Quality};
pub use prose::Setting;
use rustc_hash::FxHashMap;
pub use sort::{Bound, Numbers, Scalar, Sort};

use self::spelling::{family, subscripted, undecorated};
use crate::Expr;

/// The names in force at one place. Cloning is cheap, and the default table is empty.
///
/// A definition decides what a name is, or else a declaration, or else its use, or else custom.
///
/// ```
/// use radicand_model::{Basis, Expr, Fact, Meaning, Names, Sort, group};
/// let [t, n, minus, one] = ['T', 'n', '−', '1'].map(Expr::symbol);
/// let formula = group(&[t.clone(), group(&[n, minus, one]).bracketed()]);
/// assert!(matches!(formula.meaning(), Meaning::Product(_)));
/// let names = Names::default().with([Fact::new(&t, Sort::Function(None), Basis::Declaration)]);
/// assert!(matches!(names.meaning(&formula), Meaning::Apply(..)));
/// ```
#[derive(Clone, Default)]
pub struct Names {
    surroundings: Option<Arc<dyn Surroundings>>,
    /// What was added for one formula, the latest last.
    local: Option<Arc<Local>>,
}

#[derive(Clone, Default)]
struct Local {
    facts: FxHashMap<Expr, Vec<Fact>>,
    words: Vec<String>,
}

/// What a document says around one place in it. Names are given as [`Expr::as_name`] spells them.
pub trait Surroundings: Send + Sync {
    /// The last definition of `name` before the place, with the names in force where it stands.
    fn definition(&self, name: &Expr) -> Option<(Fact, Names)>;

    /// The last two declarations of `name` before the place, the later first.
    fn declarations(&self, name: &Expr) -> Vec<Fact>;

    /// Whether a name with this [word](Fact::word) is defined or declared before the place.
    fn has_word(&self, word: &str) -> bool;

    /// What the [uses](Setting::uses) of `name` show, the nearest first.
    fn uses(&self, name: &Expr) -> Arc<[Fact]>;
}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Names").finish_non_exhaustive()
    }
}

impl Names {
    /// The table that these surroundings fill. They are asked only about the names looked up.
    pub fn new(surroundings: impl Surroundings + 'static) -> Names {
        Names { surroundings: Some(Arc::new(surroundings)), local: None }
    }

    /// This table with more facts. Those that are stated hide whatever was known of their names.
    pub fn with(&self, facts: impl IntoIterator<Item = Fact>) -> Names {
        let mut names = self.clone();
        for fact in facts {
            let local = Arc::make_mut(names.local.get_or_insert_default());
            local.words.extend(fact.word().filter(|_| fact.is_stated()));
            let known = local.facts.entry(fact.name.clone()).or_default();
            known.retain(|earlier| (&earlier.sort, earlier.basis) != (&fact.sort, fact.basis));
            known.push(fact);
        }
        names
    }

    /// This table with `variables` as plain numbers, as the parameters of a function are in its body.
    /// Vectors and matrices stay what they are.
    pub fn hiding<'a>(&self, variables: impl IntoIterator<Item = &'a Expr>) -> Names {
        let hidden = |name: &Expr| {
            let fact = self.lookup(&name.bare().as_name());
            let is_known = fact.basis > Basis::Custom || matches!(fact.sort, Sort::Constant(_));
            let is_array = !fact.sort.commutes() && fact.basis != Basis::Definition;
            let is_function =
                matches!(fact.sort, Sort::Function(_)) && fact.basis != Basis::Definition;
            let numbers = fact.sort.scalar().filter(|_| fact.basis == Basis::Declaration);
            let numbers = numbers.map_or(Numbers::Real, |it| it.numbers.max(Numbers::Real));
            (is_known && !is_array && !is_function)
                .then(|| Fact::new(name, Sort::number(numbers, None), Basis::Declaration))
        };
        self.with(variables.into_iter().filter_map(hidden).collect::<Vec<_>>())
    }

    /// This table with what `formula` itself shows: `u(x)` makes `u` a function in `u(x+h)`, and
    /// `aᵢ` makes `i` an index.
    pub fn within(&self, formula: &Expr) -> Names {
        let names = self.with(uses::in_own_formula(formula));
        names.with(uses::after_matrices(formula, &names))
    }

    /// What `name` is. Where nothing is known, custom answers.
    pub fn get(&self, name: &Expr) -> Fact {
        self.inferred(&name.bare().as_name(), &infer::Fuel::default())
    }

    fn is_empty(&self) -> bool {
        self.surroundings.is_none() && self.local.is_none()
    }

    fn local_facts(&self, name: &Expr) -> &[Fact] {
        self.local.as_ref().and_then(|local| local.facts.get(name)).map_or(&[], Vec::as_slice)
    }

    fn has_word(&self, word: &str) -> bool {
        self.local.as_ref().is_some_and(|local| local.words.iter().any(|known| known == word))
            || self.surroundings.as_ref().is_some_and(|around| around.has_word(word))
    }

    /// The definition or declaration in force, with the table in which to read a definition's body.
    fn stated(&self, name: &Expr) -> Option<(Fact, Names)> {
        if let Some(fact) = self.local_facts(name).iter().rfind(|fact| fact.is_stated()) {
            return Some((fact.clone(), self.clone()));
        }
        let around = self.surroundings.as_ref()?;
        around.definition(name).or_else(|| {
            let mut declarations = around.declarations(name).into_iter();
            let mut fact = declarations.next()?;
            if let (true, Sort::Scalar(scalar), Some(Sort::Scalar(earlier))) =
                (fact.refines, &mut fact.sort, declarations.next().map(|fact| fact.sort))
                && (earlier.numbers == Numbers::Whole || scalar.sign == Some(Bound::Nonzero))
            {
                scalar.numbers = earlier.numbers;
            }
            Some((fact, self.clone()))
        })
    }

    /// The first use of `name` that passes `test`: in the formula itself, or else the nearest.
    fn used(&self, name: &Expr, test: impl Fn(&Sort) -> bool) -> Option<Fact> {
        let holds =
            |fact: &&Fact| test(&fact.sort) && !(fact.rests_on_t && self.is_number_by_name('T'));
        self.local_facts(name).iter().find(holds).cloned().or_else(|| {
            // An index `i` in one formula leaves the imaginary unit in the next.
            let around = self.surroundings.as_ref().filter(|_| !custom::is_constant(name))?;
            let is_number =
                self.local_facts(name).iter().any(|it| matches!(it.sort, Sort::Scalar(_)));
            let fits = |fact: &&Fact| fact.sort.commutes() || !is_number;
            around.uses(name).iter().filter(fits).find(holds).cloned()
        })
    }

    fn is_number_by_name(&self, letter: char) -> bool {
        self.stated(&Expr::symbol(letter)).is_some_and(|(fact, _)| fact.sort.scalar().is_some())
    }

    /// What is known of `name`, short of reading the body of a definition.
    fn lookup(&self, name: &Expr) -> Fact {
        let by_custom = || Fact::new(name, custom::sort(name), Basis::Custom);
        if self.is_empty() {
            return by_custom();
        }
        // Whatever makes the order of factors matter is heeded first.
        let ordered = || self.used(name, |sort| !sort.commutes());
        // Asked twice for each prime, this would double the time with each.
        let inherited = std::cell::LazyCell::new(|| self.inherited(name));
        match self.stated(name) {
            Some((fact, _)) if matches!(fact.sort, Sort::Random(_)) => {
                let array = ordered().or(Some(by_custom()).filter(|it| !it.sort.commutes()));
                array.map_or(fact, |array| Fact { qualities: vec![Quality::Random], ..array })
            }
            Some((fact, _)) => fact,
            None => ordered()
                .or_else(|| Some(by_custom()).filter(|it| it.sort == Sort::Indefinite))
                .or_else(|| inherited.clone().filter(|fact| !fact.sort.commutes()))
                .or_else(|| Some(by_custom()).filter(|it| !it.sort.commutes()))
                .or_else(|| self.used(name, |sort| matches!(sort, Sort::Function(_))))
                .or_else(|| self.used(name, |_| true))
                .or_else(|| inherited.clone())
                .unwrap_or_else(by_custom),
        }
    }

    /// What `name` shares with its relatives: `f′` with `f`, `Σ₀` with `Σ`, and `x₂` with `x₁`.
    fn inherited(&self, name: &Expr) -> Option<Fact> {
        /// Each mark takes a level of recursion.
        const MAX_MARKS: usize = 32;
        if name.width() > MAX_MARKS {
            return None;
        }
        let known = |name: &Expr| Some(self.lookup(name)).filter(|it| it.basis > Basis::Custom);
        let relative = match undecorated(name) {
            Some(plain) => known(&plain)?,
            None => self.used(&family(name)?, |_| true).or_else(|| {
                let (base, script) = subscripted(name)?;
                let is_entry = custom::is_pair_of_indices(&script);
                known(&base).filter(|base| match base.sort {
                    Sort::Matrix(_) => !is_entry,
                    Sort::Vector(_) => false,
                    _ => true,
                })
            })?,
        };
        let sort = uses::passed_on(&relative.sort)?;
        Some(Fact { span: relative.span, ..Fact::new(name, sort, Basis::Use) })
    }
}
