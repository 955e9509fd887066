//! What the way a name is used shows of it.

use super::custom::{self, array, is_inverse, is_round, is_transposing, looks_ordered};
use super::read::under_transpose;
use super::spelling::{characters, family, is_capital, letter, spelled, spells, undecorated, word};
use super::{Basis, Bound, Fact, Names, Numbers, Setting, Sort};
use crate::grammar::part::{Part, is_name, nucleus};
use crate::{Expr, Kind, Meaning, flatten};

/// Larger formulas are data, and show nothing of their names.
const MAX_SIZE: u64 = 20_000;

impl Setting {
    /// What `formula` shows of its names to the formulas around it, those before it included.
    pub fn uses(&self, formula: &Expr) -> Vec<Fact> {
        let mut facts = shown_by(formula);
        facts.extend(as_word(formula));
        let stated = self.declarations(formula, &|_| None).into_iter();
        facts.extend(stated.filter_map(|fact| {
            Some(Fact { span: fact.span, ..used(&fact.name, passed_on(&fact.sort)?) })
        }));
        with_families(facts)
    }
}

/// What `formula` shows of its names for itself. That is more than it shows to others, since
/// within one formula a letter has one use.
pub(super) fn in_own_formula(formula: &Expr) -> Vec<Fact> {
    let mut facts = with_families(shown_by(formula));
    let mut numbers = Vec::new();
    formula.any(|part| {
        match (part.kind(), part.children().last()) {
            (Kind::Integral, Some(variable)) if custom::is_constant(variable) => {
                facts.push(used(variable, Sort::REAL));
            }
            (Kind::Sum | Kind::Relation, _) if formula.size() <= MAX_SIZE => {
                numbers.extend(beside_number(part));
            }
            (Kind::Product, _) if formula.size() <= MAX_SIZE => facts.extend(spelled_out(part)),
            (Kind::BigOperator, _) => {
                if let Meaning::BigOperator { bounds: (_, last), .. } = part.literal_meaning() {
                    let count = Sort::number(Numbers::Whole, Some(Bound::Nonnegative));
                    facts.extend(lone_name(&last).map(|name| used(&name, count)));
                }
            }
            _ => {}
        }
        false
    });
    facts.extend(numbers.iter().map(|name| used(name, Sort::REAL)));
    facts
}

/// The `β` of `Xβ`, where `names` has `X` for a matrix. A number would stand in front, unless it is
/// a time, a count or an eigenvalue.
pub(super) fn after_matrices(formula: &Expr, names: &Names) -> Vec<Fact> {
    let vector = |product: &Expr| {
        let mut factors = product.children().iter().rev();
        let (last, before) = (factors.next()?, factors.next()?);
        let may_be_one = letter(last).is_some_and(|it| it.is_lowercase() && !"tknλ".contains(it));
        let name = lone_name(last).filter(|_| may_be_one && is_capital(before))?;
        let matrix = names.lookup(&nucleus(before).as_name());
        let is_symbolic =
            matches!(matrix.sort, Sort::Matrix(_)) && matrix.basis < Basis::Definition;
        (is_symbolic && names.lookup(&name.as_name()).basis == Basis::Custom)
            .then(|| used(&name, Sort::Vector(None)))
    };
    let mut facts = Vec::new();
    if formula.size() <= MAX_SIZE {
        formula.any(|part| {
            facts.extend((*part.kind() == Kind::Product).then(|| vector(part)).flatten());
            false
        });
    }
    facts
}

/// Nobody writes a product as `level` or `precision`, with a letter twice among many.
fn spelled_out(product: &Expr) -> Vec<Fact> {
    const MIN_LETTERS: usize = 5;
    let is_letter = |token: &Expr| token.character().is_some_and(|c| c.is_ascii_alphabetic());
    let tokens = flatten(product);
    let runs = tokens.chunk_by(|a, b| is_letter(a) && is_letter(b));
    let is_word = |letters: &String| {
        let distinct = letters.chars().collect::<rustc_hash::FxHashSet<_>>().len();
        (3..letters.len()).contains(&distinct) && !letters.chars().is_sorted()
    };
    let words = runs.filter(|run| run.len() >= MIN_LETTERS).map(spelled).filter(is_word);
    words.map(|letters| used(&word(&letters), Sort::REAL)).collect()
}

/// The small letters that are added to or compared with a number other than zero, as `x` is in
/// `2x + 1` and `x² = 4`. They are numbers here, whatever they are in other formulas.
fn beside_number(part: &Expr) -> Vec<Expr> {
    let operands = part.literal_meaning().operands();
    let letter = |operand: &Expr| {
        let last = match operand.literal_meaning() {
            Meaning::Product(factors) if factors.len() == 2 && is_number(&factors[0]) => {
                factors[1].clone()
            }
            _ => operand.clone(),
        };
        let base = if let Meaning::Power(base, _) = last.literal_meaning() { base } else { last };
        lone_name(&base).filter(|name| name.character().is_some_and(char::is_lowercase))
    };
    let has_number = operands.iter().any(|it| is_number(it) && it.character() != Some('0'));
    operands.iter().filter(|_| has_number).filter_map(letter).collect()
}

/// As much of a sort as holds for a name's relatives, and before the place where it is declared.
pub(super) fn passed_on(sort: &Sort) -> Option<Sort> {
    Some(match sort {
        Sort::Vector(_) => Sort::Vector(None),
        Sort::Matrix(_) => Sort::Matrix(None),
        Sort::Operator => Sort::Operator,
        Sort::Function(_) => Sort::Function(None),
        Sort::Random(_) => Sort::Random(None),
        Sort::Scalar(scalar) if scalar.numbers == Numbers::Complex => {
            Sort::number(Numbers::Complex, None)
        }
        _ => return None,
    })
}

fn used(name: &Expr, sort: Sort) -> Fact {
    Fact::new(name, sort, Basis::Use)
}

fn with_families(mut facts: Vec<Fact>) -> Vec<Fact> {
    let of_family = |fact: &Fact| {
        Some(Fact { name: family(&fact.name)?, sort: passed_on(&fact.sort)?, ..fact.clone() })
    };
    facts.extend(facts.iter().filter_map(of_family).collect::<Vec<_>>());
    let mut seen = rustc_hash::FxHashSet::default();
    facts.retain(|fact| seen.insert((fact.name.clone(), fact.sort.clone(), fact.rests_on_t)));
    facts
}

/// `expr` as a name, unless it is more than that or is a constant's letter.
fn lone_name(expr: &Expr) -> Option<Expr> {
    let bare = expr.bare();
    let is_plain = is_name(&bare) && under_transpose(&bare).is_none();
    (is_plain && matches!(bare.literal_meaning(), Meaning::Variable(_))).then_some(bare)
}

fn shown_by(formula: &Expr) -> Vec<Fact> {
    let mut facts = Vec::new();
    let is_small = formula.size() <= MAX_SIZE;
    let mut has_arrays = false;
    if is_small {
        facts.extend(as_function(&formula.bare(), true));
    }
    formula.any(|part| {
        has_arrays |= looks_ordered(part) && !is_frame(part);
        match part.kind() {
            Kind::Subscript(_) => facts.extend(as_index(part.child(0))),
            _ if !is_small => {}
            Kind::Application => in_call(part, &mut facts),
            Kind::Relation => facts.extend(as_function(part.child(0), true)),
            Kind::Power | Kind::Scripted => in_transpose(part, &mut facts),
            Kind::Product => {
                beside_transpose(part, &mut facts);
                facts.extend(in_triple_product(part));
                facts.extend(beside_inverse(part));
            }
            Kind::Brackets(pair) if pair.characters() == Some(('‖', '‖')) => {
                facts.extend(arrays_in(part.child(0)));
            }
            _ => {}
        }
        false
    });
    if is_small && (has_arrays || facts.iter().any(|fact| !fact.sort.commutes())) {
        let names = Names::default().with(facts.iter().cloned());
        formula.any(|part| {
            facts.extend(beside_array(part, &names));
            false
        });
    }
    facts
}

/// Whether `part` is a table that only arranges lines.
fn is_frame(part: &Expr) -> bool {
    matches!(part.kind(), Kind::Table(_)) && !matches!(part.literal_meaning(), Meaning::Matrix(_))
}

/// An `i` in a subscript or in `a[i]` counts, and is no constant.
fn as_index(script: &Expr) -> Option<Fact> {
    let i = script.tokens().find(|token| token.character() == Some('i'))?;
    Some(used(i, Sort::number(Numbers::Whole, None)))
}

/// The `u` of `u(x)`. A number in the brackets may be a factor, unless the call `is_alone`.
fn as_function(call: &Expr, is_alone: bool) -> Option<Fact> {
    call.children().last().filter(|last| *call.kind() == Kind::Application && is_round(last))?;
    let Meaning::Apply(head, arguments) = call.literal_meaning() else { return None };
    let is_argument = |it: &Expr| match it.literal_meaning() {
        Meaning::Number(_) => is_alone,
        meaning => !matches!(meaning, Meaning::Sum(_) | Meaning::Product(_) | Meaning::Power(..)),
    };
    let is_sure = arguments.len() > 1 || arguments.iter().all(is_argument);
    let is_primed = head.tokens().any(|token| matches!(token.character(), Some('′' | '″')));
    let name = lone_name(&if is_primed { undecorated(&head)? } else { head })?;
    is_sure.then(|| used(&name, Sort::Function(Some(arguments.len()))))
}

fn in_call(call: &Expr, facts: &mut Vec<Fact>) {
    let (Some(head), Some(last)) = (call.children().get(0), call.children().last()) else { return };
    facts.extend(as_function(call, false));
    let content = match last.kind() {
        Kind::Brackets(pair) => {
            if pair.open.character == Some('[') && Part::of(head) == Part::Operand {
                facts.extend(as_index(last.child(0)));
            }
            last.child(0)
        }
        _ => last,
    };
    match characters(nucleus(head)).as_str() {
        "det" | "tr" | "Tr" | "trace" | "rank" | "rk" | "adj" => {
            facts.extend(arrays_in(content).into_iter().filter(|fact| is_capital(&fact.name)));
        }
        "E" | "𝔼" | "Var" | "Cov" => {
            let names = content.literal_meaning();
            let items =
                if let Meaning::List(items) = names { items } else { vec![content.clone()] };
            let capitals = items.iter().filter_map(lone_name).filter(is_capital);
            facts.extend(capitals.map(|name| used(&name, Sort::Random(None))));
        }
        _ => {}
    }
}

/// The names that must be vectors or matrices for `expr` to be one: in `y − Xβ`, all three.
fn arrays_in(expr: &Expr) -> Vec<Fact> {
    let named = |expr: &Expr| lone_name(expr).map(|name| used(&name, array(&name)));
    match expr.literal_meaning() {
        Meaning::Sum(terms) if terms.iter().any(|(_, term)| is_number(term)) => Vec::new(),
        Meaning::Sum(terms) => terms.iter().flat_map(|(_, term)| arrays_in(term)).collect(),
        Meaning::Product(factors) => {
            let last = factors.len() - 1;
            let is_array = |(at, factor): &(usize, &Expr)| *at == last || is_capital(factor);
            factors.iter().enumerate().filter(is_array).flat_map(|it| arrays_in(it.1)).collect()
        }
        Meaning::Power(base, _) if is_inverse(&expr.bare()) => arrays_in(&base),
        _ => named(expr).into_iter().collect(),
    }
}

fn is_number(expr: &Expr) -> bool {
    matches!(expr.literal_meaning(), Meaning::Number(_))
}

fn in_transpose(expr: &Expr, facts: &mut Vec<Fact>) {
    let Some((base, mark)) = under_transpose(expr) else { return };
    let rests_on_t = mark.character() == Some('T');
    facts.extend(arrays_in(&base).into_iter().map(|fact| Fact { rests_on_t, ..fact }));
}

/// In `XᵀΣ⁻¹y`, the capitals after the transpose are matrices and the last factor is a vector.
fn beside_transpose(product: &Expr, facts: &mut Vec<Fact>) {
    let factors: Vec<_> = product.children().iter().filter(|it| !Part::of(it).is_gap()).collect();
    let is_transposed = |factor: &&Expr| {
        factor.children().iter().any(is_transposing)
            && under_transpose(factor).is_some_and(|(base, _)| !arrays_in(&base).is_empty())
    };
    let Some(first) = factors.iter().position(is_transposed) else { return };
    let rests_on_t =
        under_transpose(factors[first]).is_some_and(|it| it.1.character() == Some('T'));
    let from = if is_capital(factors[first]) { first.saturating_sub(1) } else { first };
    for (at, factor) in factors.iter().enumerate().skip(from) {
        if is_capital(factor) || at > first && at == factors.len() - 1 {
            facts.extend(arrays_in(factor).into_iter().map(|fact| Fact { rests_on_t, ..fact }));
        }
    }
}

/// The capitals of `A⁻¹BA`. Among numbers, that would be written as a fraction.
fn beside_inverse(product: &Expr) -> Vec<Fact> {
    let capitals: Vec<_> = product.children().iter().filter(|factor| is_capital(factor)).collect();
    let is_inverted = capitals.len() > 1 && capitals.iter().any(|factor| is_inverse(factor));
    capitals.into_iter().filter(|_| is_inverted).flat_map(arrays_in).collect()
}

/// The names in `a⋅(b×c)` and `a×(b×c)`, whose signs and brackets would be idle among numbers.
fn in_triple_product(product: &Expr) -> Vec<Fact> {
    let signed = |expr: &Expr, signs: &str| {
        let parts: Vec<_> = expr.children().iter().filter(|it| !Part::of(it).is_gap()).collect();
        let [a, sign, b] = parts[..] else { return None };
        let fits = *expr.kind() == Kind::Product && signs.contains(sign.character()?);
        fits.then(|| [a.bare(), b.bare()])
    };
    let triple = |[a, b]: [Expr; 2]| {
        let [b, c] = signed(&b, "×")?;
        [a, b, c].iter().map(lone_name).collect::<Option<Vec<_>>>()
    };
    let names =
        signed(product, "⋅×").and_then(|[a, b]| triple([a.clone(), b.clone()]).or(triple([b, a])));
    names.into_iter().flatten().map(|name| used(&name, Sort::Vector(None))).collect()
}

/// A name that equals a vector or a matrix, or is added to one, is one.
fn beside_array(part: &Expr, names: &Names) -> Vec<Fact> {
    let sides: Vec<_> = match part.kind() {
        Kind::Sum | Kind::Relation => match part.literal_meaning() {
            Meaning::Sum(terms) => terms.into_iter().map(|(_, term)| term).collect(),
            Meaning::Relation(first, links) if links.iter().all(|link| link.0 == '=') => {
                [first].into_iter().chain(links.into_iter().map(|link| link.1)).collect()
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    let lone: Vec<_> = sides.iter().filter_map(lone_name).collect();
    let is_array = |sort: &Sort| matches!(sort, Sort::Vector(_) | Sort::Matrix(_));
    // Round brackets with commas may as well hold an interval or the parameters of a law.
    let is_listed = |side: &&Expr| !matches!(side.literal_meaning(), Meaning::Enclosed(..));
    let mut sorts = sides.iter().filter(is_listed).map(|side| names.sort_of(side));
    let Some(sort) = (!lone.is_empty()).then(|| sorts.find(is_array)).flatten() else {
        return Vec::new();
    };
    let rests_on_t = part.any(|it| is_transposing(it) && it.child(0).character() == Some('T'));
    lone.iter().map(|name| Fact { rests_on_t, ..used(name, sort.clone()) }).collect()
}

/// Letters that are a whole formula or the left side of one, as `SSE` is in `SSE = ∑ e²`.
fn as_word(formula: &Expr) -> Option<Fact> {
    let tokens = flatten(&formula.bare());
    let (run, rest) = tokens.split_at(tokens.iter().take_while(|token| spells(token)).count());
    let letters = spelled(run);
    let is_long = run.len() > 3 || run.len() == 3 && letters.chars().all(char::is_uppercase);
    let is_subject = rest.first().is_none_or(|next| next.character() == Some('='));
    let is_plain = run.iter().all(|token| token.character().is_some_and(|c| c.is_ascii()));
    // `abcd` is a product, and so is `mghv` where `m` stands by itself on the other side.
    let has_own_letter = || {
        let runs = rest.chunk_by(|a, b| spells(a) && spells(b));
        runs.filter(|other| other.len() < 3).flatten().any(|token| run.contains(token))
    };
    (is_long && is_subject && is_plain && !letters.chars().is_sorted() && !has_own_letter())
        .then(|| used(&word(&letters), Sort::REAL))
}
