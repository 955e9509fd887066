//! A term as a Python expression that takes arrays wherever it takes numbers.

use std::collections::{BTreeMap, BTreeSet};

use radicand_icons::ConvertError;
use radicand_model::Sign;
use smol_str::SmolStr;

use super::Defined;
use crate::algebraic::names::{FUNCTION_PREFIX, LATEX_PREFIX, unescape};
use crate::algebraic::raise::INDEX;
use crate::algebraic::term::{Head, MATRIX_POWER, MATRIX_TIMES, StandIn, Term};

const NUMPY: &str = "import numpy as np";
const REAL_ROOT: &str = "def real_root(x, n):\n    \
    return np.where(n % 2 == 1, np.sign(x), np.where(x < 0, np.nan, 1)) * np.abs(x) ** (1 / n)";
const FROM_ONE: &str = "# Indices count from 1 in the formula, and from 0 in Python.";

/// Each function with its number of arguments, and its Python, in which `@` is the next argument.
#[rustfmt::skip]
const FUNCTIONS: &[(&str, usize, &str)] = &[
    ("sin", 1, "np.sin(@)"), ("cos", 1, "np.cos(@)"), ("tan", 1, "np.tan(@)"),
    ("cot", 1, "(1 / np.tan(@))"), ("sec", 1, "(1 / np.cos(@))"), ("csc", 1, "(1 / np.sin(@))"),
    ("asin", 1, "np.arcsin(@)"), ("acos", 1, "np.arccos(@)"), ("atan", 1, "np.arctan(@)"),
    ("acot", 1, "np.arctan(np.divide(1, @))"), ("asec", 1, "np.arccos(np.divide(1, @))"),
    ("acsc", 1, "np.arcsin(np.divide(1, @))"), ("atan2", 2, "np.arctan2(@, @)"),
    ("sinh", 1, "np.sinh(@)"), ("cosh", 1, "np.cosh(@)"), ("tanh", 1, "np.tanh(@)"),
    ("coth", 1, "(1 / np.tanh(@))"), ("sech", 1, "(1 / np.cosh(@))"), ("csch", 1, "(1 / np.sinh(@))"),
    ("asinh", 1, "np.arcsinh(@)"), ("acosh", 1, "np.arccosh(@)"), ("atanh", 1, "np.arctanh(@)"),
    ("acoth", 1, "np.arctanh(np.divide(1, @))"), ("asech", 1, "np.arccosh(np.divide(1, @))"),
    ("acsch", 1, "np.arcsinh(np.divide(1, @))"),
    ("exp", 1, "np.exp(@)"), ("ln", 1, "np.log(@)"), ("log", 1, "np.log(@)"),
    ("log", 2, "(np.log(@) / np.log(@))"), ("sqrt", 1, "np.sqrt(@)"), ("root", 2, "real_root(@, @)"),
    ("abs", 1, "np.abs(@)"), ("sign", 1, "np.sign(@)"), ("floor", 1, "np.floor(@)"),
    ("ceil", 1, "np.ceil(@)"), ("mod", 2, "np.mod(@, @)"), ("Re", 1, "np.real(@)"), ("Im", 1, "np.imag(@)"),
    ("arg", 1, "np.angle(@)"), ("conjugate", 1, "np.conj(@)"),
    ("erf", 1, "scipy.special.erf(@)"), ("erfc", 1, "scipy.special.erfc(@)"),
    ("Gamma", 1, "scipy.special.gamma(@)"), ("factorial", 1, "scipy.special.factorial(@)"),
    ("double_factorial", 1, "scipy.special.factorial2(@)"), ("binomial", 2, "scipy.special.binom(@, @)"),
    ("det", 1, "np.linalg.det(@)"), ("norm", 1, "np.linalg.norm(@)"), ("transpose", 1, "np.transpose(@)"),
    ("tr", 1, "np.trace(@)"), ("Tr", 1, "np.trace(@)"), ("rank", 1, "np.linalg.matrix_rank(@)"),
    ("dot", 2, "np.dot(@, @)"), ("cross", 2, "np.cross(@, @)"), ("outer", 2, "np.outer(@, @)"),
    ("matrixexp", 1, "scipy.linalg.expm(@)"),
];

/// The functions of any number of arguments, of which NumPy takes two at a time.
const PAIRWISE: [(&str, &str); 4] =
    [("min", "np.minimum"), ("max", "np.maximum"), ("gcd", "np.gcd"), ("lcm", "np.lcm")];

const RESERVED: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return try \
    while with yield np scipy math sum range int real_root";

/// How tightly Python's operators bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

pub(super) fn is_known(name: &str) -> bool {
    FUNCTIONS.iter().any(|row| row.0 == name) || PAIRWISE.iter().any(|row| row.0 == name)
}

pub(super) fn identifier(name: &str) -> String {
    if RESERVED.split(' ').any(|word| word == name) { format!("{name}_") } else { name.into() }
}

/// An expression, with what it takes from around it.
#[derive(Default)]
pub(super) struct Code {
    pub text: String,
    /// The names that have no value.
    pub open: BTreeSet<SmolStr>,
    /// The definitions that it uses, each with the index of its item.
    pub uses: BTreeMap<SmolStr, usize>,
    pub needs: BTreeSet<&'static str>,
}

impl Code {
    pub fn of(
        term: &Term,
        parameters: &[SmolStr],
        defined: &BTreeMap<SmolStr, Defined>,
    ) -> Result<Code, ConvertError> {
        let counts_from_one = !counts_from_zero(term);
        let mut writer =
            Writer { code: Code::default(), bound: parameters.to_vec(), defined, counts_from_one };
        let text = writer.at(term, Level::Comparison)?;
        let libraries = [
            ("np.", NUMPY),
            ("real_root(", NUMPY),
            ("real_root(", REAL_ROOT),
            ("math.", "import math"),
            ("scipy.special.", "import scipy.special"),
            ("scipy.linalg.", "import scipy.linalg"),
            ("scipy.integrate.", "import scipy.integrate"),
        ];
        writer
            .code
            .needs
            .extend(libraries.iter().filter(|row| text.contains(row.0)).map(|row| row.1));
        Ok(Code { text, ..writer.code })
    }
}

/// Whether some sum or product starts at 0, or an entry 0 is named.
fn counts_from_zero(term: &Term) -> bool {
    let zero = Term::number("0");
    let starts_at_zero =
        (term.is_call("sum") || term.is_call("product")) && term.args.get(2) == Some(&zero);
    starts_at_zero
        || term.is_call(INDEX) && term.args.contains(&zero)
        || term.args.iter().any(counts_from_zero)
}

struct Writer<'a> {
    code: Code,
    bound: Vec<SmolStr>,
    defined: &'a BTreeMap<SmolStr, Defined>,
    counts_from_one: bool,
}

type Written<T = String> = Result<T, ConvertError>;

fn refusal<T>(what: &str) -> Written<T> {
    Err(ConvertError::new(format!("NumPy computes only numbers, and has no {what}")))
}

impl Writer<'_> {
    fn at(&mut self, term: &Term, needed: Level) -> Written {
        let (text, level) = self.term(term)?;
        Ok(if level < needed { format!("({text})") } else { text })
    }

    fn all(&mut self, terms: &[Term], needed: Level) -> Written<Vec<String>> {
        terms.iter().map(|term| self.at(term, needed)).collect()
    }

    fn list(&mut self, terms: &[Term]) -> Written {
        Ok(self.all(terms, Level::Comparison)?.join(", "))
    }

    fn term(&mut self, term: &Term) -> Written<(String, Level)> {
        if let Some(float) = scientific(term) {
            return Ok((float, Level::Atom));
        }
        let atom = match (&term.head, &term.args[..]) {
            (Head::Number(digits), _) => digits.to_string(),
            (Head::Name(name), _) => self.name(name, None)?,
            (Head::Quoted(latex), _) => return refusal(&format!("`{latex}`")),
            (Head::Sum(signs), terms) => return self.sum(signs, terms),
            (Head::Infix('^'), [base, power]) if *base == Term::name("%e") => {
                format!("np.exp({})", self.at(power, Level::Comparison)?)
            }
            (Head::Infix('^'), [base, power]) => {
                let text =
                    format!("{}**{}", self.at(base, Level::Atom)?, self.at(power, Level::Atom)?);
                return Ok((text, Level::Power));
            }
            (Head::Infix(MATRIX_POWER), args) => {
                format!("np.linalg.matrix_power({})", self.list(args)?)
            }
            (Head::Infix(sign @ ('*' | '/' | MATRIX_TIMES)), [first, rest @ ..]) => {
                let sign = if *sign == MATRIX_TIMES { '@' } else { *sign };
                let factors =
                    [vec![self.at(first, Level::Product)?], self.all(rest, Level::Power)?];
                return Ok((factors.concat().join(&format!(" {sign} ")), Level::Product));
            }
            (Head::Infix('∧'), args) => self.pairwise("np.logical_and", args)?,
            (Head::Infix('∨'), args) => self.pairwise("np.logical_or", args)?,
            (Head::Infix(sign), _) => return refusal(&format!("`{sign}`")),
            (Head::Relation(signs), sides) if signs.len() > 1 => {
                return self.term(&Term::unchained(signs, sides));
            }
            (Head::Relation(signs), sides) => return self.comparison(signs[0], sides),
            (Head::Enclosed('(', ')') | Head::Enclosed('[', ']'), items) => {
                format!("np.array([{}])", self.list(items)?)
            }
            (Head::Enclosed(open, close), _) => return refusal(&format!("`{open}…{close}`")),
            (Head::Call(name), args) => self.call(name, args)?,
        };
        Ok((atom, Level::Atom))
    }

    fn sum(&mut self, signs: &[Sign], terms: &[Term]) -> Written<(String, Level)> {
        let mut text = String::new();
        for (sign, term) in signs.iter().zip(terms) {
            text += match (sign, text.is_empty()) {
                (Sign::Plus, true) => "",
                (Sign::Minus, true) => "-",
                (Sign::Plus, false) => " + ",
                (Sign::Minus, false) => " - ",
                _ => return refusal(&format!("`{}`", sign.character())),
            };
            text += &self.at(term, Level::Product)?;
        }
        Ok((text, if terms.len() == 1 { Level::Product } else { Level::Sum }))
    }

    fn comparison(&mut self, sign: char, sides: &[Term]) -> Written<(String, Level)> {
        let signs = [('=', "=="), ('≠', "!="), ('<', "<"), ('>', ">"), ('≤', "<="), ('≥', ">=")];
        match signs.iter().find(|row| row.0 == sign) {
            Some(row) => {
                Ok((self.all(sides, Level::Sum)?.join(&format!(" {} ", row.1)), Level::Comparison))
            }
            None => refusal(&format!("`{sign}`")),
        }
    }

    fn pairwise(&mut self, function: &str, args: &[Term]) -> Written {
        let args = self.all(args, Level::Comparison)?;
        let opened = format!("{function}(").repeat(args.len().saturating_sub(1));
        let rest: String = args.iter().skip(1).map(|arg| format!(", {arg})")).collect();
        Ok(format!("{opened}{}{rest}", args.first().map_or("", String::as_str)))
    }

    /// A variable, or with `args` a function of the user's. One that depends on names without a
    /// value is given those too.
    fn name(&mut self, name: &SmolStr, args: Option<&[Term]>) -> Written {
        let constants = [("%pi", "np.pi"), ("%e", "np.e"), ("%i", "1j"), ("%inf", "np.inf")];
        if let Some(constant) = constants.iter().find(|row| row.0 == name) {
            return Ok(constant.1.into());
        }
        if let Some(stand_in) = StandIn::named(name) {
            return refusal(&stand_in.description());
        }
        if let Some(own) = unescape(FUNCTION_PREFIX, name)
            .or_else(|| unescape(LATEX_PREFIX, name).filter(|_| args.is_some()))
        {
            return refusal(&format!("`{own}`"));
        }
        let mut given = self.all(args.unwrap_or_default(), Level::Comparison)?;
        match self.defined.get(name) {
            _ if self.bound.contains(name) => {}
            None => drop(self.code.open.insert(name.clone())),
            Some(defined) => {
                self.code.uses.insert(name.clone(), defined.item);
                if defined.is_function == args.is_some() {
                    for open in &defined.open {
                        given.push(self.name(open, None)?);
                    }
                }
            }
        }
        let name = identifier(name);
        Ok(if given.is_empty() && args.is_none() {
            name
        } else {
            format!("{name}({})", given.join(", "))
        })
    }

    fn call(&mut self, name: &SmolStr, args: &[Term]) -> Written {
        let is_own = self.bound.contains(name) || self.defined.contains_key(name);
        let function = FUNCTIONS.iter().find(|row| (row.0, row.1) == (name, args.len()));
        Ok(match (name.as_str(), args) {
            _ if is_own => self.name(name, Some(args))?,
            ("root", [x, degree]) if *degree == Term::number("3") => {
                format!("np.cbrt({})", self.at(x, Level::Comparison)?)
            }
            ("log", [x, Term { head: Head::Number(base), .. }]) if base == "2" || base == "10" => {
                format!("np.log{base}({})", self.at(x, Level::Comparison)?)
            }
            _ if let Some(row) = function => {
                let args = self.all(args, Level::Comparison)?.into_iter().chain([String::new()]);
                row.2.split('@').zip(args).flat_map(|(text, arg)| [text.into(), arg]).collect()
            }
            _ if let Some(row) = PAIRWISE.iter().find(|row| row.0 == name) => match args {
                [only] if name.starts_with('m') => {
                    format!("np.{name}({})", self.at(only, Level::Comparison)?)
                }
                _ => self.pairwise(row.1, args)?,
            },
            ("matrix", rows) => {
                // A column is a plain vector, as NumPy's functions expect.
                let is_column = rows.iter().all(|row| row.args.len() == 1);
                let row = |row: &Term| {
                    self.list(&row.args).map(|it| if is_column { it } else { format!("[{it}]") })
                };
                format!(
                    "np.array([{}])",
                    rows.iter().map(row).collect::<Written<Vec<_>>>()?.join(", ")
                )
            }
            ("piecewise", parts) => {
                let parts = self.all(parts, Level::Comparison)?;
                let (cases, last) = parts.as_chunks::<2>();
                let opened: String = cases
                    .iter()
                    .map(|[test, value]| format!("np.where({test}, {value}, "))
                    .collect();
                format!(
                    "{opened}{}{}",
                    last.first().map_or("np.nan", String::as_str),
                    ")".repeat(cases.len())
                )
            }
            (INDEX, [base, indices @ ..]) => self.entry(base, indices)?,
            ("sum" | "product", [_, _, _, last]) if *last == Term::name("%inf") => {
                return refusal("infinite sum or product");
            }
            ("sum" | "product", [body, index, first, last]) => {
                let (first, last) = (self.whole(first)?, self.whole(last)?);
                let (index, body) = self.binding(index, body)?;
                let function = if name == "sum" { "sum" } else { "math.prod" };
                format!("{function}({body} for {index} in range({first}, {last} + 1))")
            }
            ("integrate", [body, variable, bounds @ ..]) if !bounds.is_empty() => {
                let (variable, body) = self.binding(variable, body)?;
                format!(
                    "scipy.integrate.quad(lambda {variable}: {body}, {})[0]",
                    self.list(bounds)?
                )
            }
            ("subs", [body, variable, value]) => {
                let (variable, body) = self.binding(variable, body)?;
                format!("(lambda {variable}: {body})({})", self.at(value, Level::Comparison)?)
            }
            ("integrate", _) => return refusal("antiderivative: work it out first"),
            ("diff" | "held_diff", _) => return refusal("derivative: work it out first"),
            ("limit" | "limit_above" | "limit_below", _) => {
                return refusal("limit: work it out first");
            }
            _ if name.starts_with("interval_") => return refusal("interval"),
            _ => self.name(name, Some(args))?,
        })
    }

    fn entry(&mut self, base: &Term, indices: &[Term]) -> Written {
        let shift = if self.counts_from_one { " - 1" } else { "" };
        self.code.needs.extend(self.counts_from_one.then_some(FROM_ONE));
        let indices: Vec<_> =
            self.all(indices, Level::Sum)?.into_iter().map(|it| it + shift).collect();
        Ok(format!("{}[{}]", self.at(base, Level::Atom)?, indices.join(", ")))
    }

    /// A bound of a range, which Python refuses as a float.
    fn whole(&mut self, bound: &Term) -> Written {
        let text = self.at(bound, Level::Sum)?;
        Ok(if text.contains(['/', '.']) { format!("int({text})") } else { text })
    }

    /// A variable, and a `body` in which it is bound.
    fn binding(&mut self, variable: &Term, body: &Term) -> Written<(String, String)> {
        let Head::Name(name) = &variable.head else { return refusal("such variable") };
        self.bound.push(name.clone());
        let body = self.at(body, Level::Comparison);
        self.bound.pop();
        Ok((identifier(name), body?))
    }
}

/// A number times a power of ten as a float, since NumPy's functions refuse a huge integer.
fn scientific(term: &Term) -> Option<String> {
    let digits = |term: &Term| match &term.head {
        Head::Number(digits) if !digits.contains('.') => Some(digits.clone()),
        _ => None,
    };
    match (&term.head, &term.args[..]) {
        (Head::Infix('^'), [ten, power]) if *ten == Term::number("10") => {
            match (&power.head, &power.args[..]) {
                (Head::Sum(signs), [size]) if *signs == [Sign::Minus] => {
                    Some(format!("1e-{}", digits(size)?))
                }
                _ => Some(format!("1e{}", digits(power)?)),
            }
        }
        (Head::Infix('*'), [Term { head: Head::Number(mantissa), .. }, power])
            if power.head == Head::Infix('^') =>
        {
            Some(format!("{mantissa}{}", &scientific(power)?[1..]))
        }
        _ => None,
    }
}
