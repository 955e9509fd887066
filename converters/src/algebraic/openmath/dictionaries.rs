//! Terms as symbols of the standard content dictionaries. A term's name for one is `dictionary.name`.

use std::sync::LazyLock;

use radicand_icons::{ConvertError, Problem, ProblemKind, Reading, Scope};
use radicand_model::{Expr, MAX_DEPTH, NamedKind, Sign, TooDeep};
use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use super::Object;
use crate::algebraic::lower::{Warnings, lower};
use crate::algebraic::names;
use crate::algebraic::raise::{APPLY, INDEX, PROSE, raise};
use crate::algebraic::rules::{Direction, Fallback, Rules};
use crate::algebraic::term::{Head, MATRIX_POWER, MATRIX_TIMES, StandIn, Term};

const SYNTAX: &str = "openmath";
const LAMBDA: &str = "fns1.lambda";

static RULES: LazyLock<Rules> = LazyLock::new(|| {
    let circular = ["sin", "cos", "tan", "cot", "sec", "csc"].map(|name| {
        format!(
            "{name}() <> transc1.{name}(); a{name}() <> transc1.arc{name}()
            {name}h() <> transc1.{name}h(); a{name}h() <> transc1.arc{name}h()"
        )
    });
    Rules::new(&[REAL_ROOT, TABLE, &circular.join("\n")])
});

/// `arith1.root` is the principal root, which for a negative number is not real.
const REAL_ROOT: &str = "root(_0, _1) <> fns1.lambda(radicand, piece1.piecewise(\
    piece1.piece(arith1.unary_minus(arith1.root(arith1.unary_minus(radicand), _1)), relation1.lt(radicand, 0)), \
    piece1.otherwise(arith1.root(radicand, _1))))(_0)";

const TABLE: &str = "
    %pi <> nums1.pi; %e <> nums1.e; %i <> nums1.i; %inf <> nums1.infinity
    true <> logic1.true; false <> logic1.false; 0 << alg1.zero; 1 << alg1.one
    _0*_1*__ <> arith1.times(_0, _1, __); _0 << arith1.times(_0); _0^_1 <> arith1.power(_0, _1)
    _0-_1 <> arith1.minus(_0, _1); -_0 << arith1.unary_minus(_0); _0/_1 << arith1.divide(_0, _1)
    -(_0/_1) << nums1.rational(-_0, _1); _0/_1 << nums1.rational(_0, _1)
    sqrt(_0) <> arith1.root(_0, 2); principal_root() >> arith1.root(); root() << arith1.root()
    abs() <> arith1.abs()
    gcd() <> arith1.gcd(); lcm() <> arith1.lcm(); exp() <> transc1.exp(); ln() <> transc1.ln()
    log(_0) >> transc1.ln(_0); log(_0, _1) <> transc1.log(_1, _0); floor() <> rounding1.floor()
    ceil() <> rounding1.ceiling(); factorial() <> integer1.factorial()
    binomial() <> combinat1.binomial(); Gamma() <> hypergeo0.gamma()
    min() <> minmax1.min(set1.set(__)); max() <> minmax1.max(set1.set(__))
    Re() <> complex1.real(); Im() <> complex1.imaginary(); arg() <> complex1.argument()
    conjugate() <> complex1.conjugate(); _0+_1*%i << complex1.complex_cartesian(_0, _1)
    _0*%e^(%i*_1) << complex1.complex_polar(_0, _1); factor() <> poly.factor()
    expand() <> poly.expand(); _0 = _1 <> relation1.eq(_0, _1); _0 # _1 <> relation1.neq(_0, _1)
    _0 < _1 <> relation1.lt(_0, _1); _0 > _1 <> relation1.gt(_0, _1)
    _0 <= _1 <> relation1.leq(_0, _1); _0 >= _1 <> relation1.geq(_0, _1)
    _0 ≈ _1 <> relation1.approx(_0, _1); _0 and __ <> logic1.and(_0, __)
    _0 or __ <> logic1.or(_0, __); _0 implies _1 <> logic1.implies(_0, _1)
    _0 iff _1 <> logic1.equivalent(_0, _1); not() <> logic1.not(); _0 ∈ _1 <> set1.in(_0, _1)
    _0 ∉ _1 <> set1.notin(_0, _1); _0 ⊆ _1 <> set1.subset(_0, _1); _0 ⊂ _1 <> set1.prsubset(_0, _1)
    _0 ∪ __ <> set1.union(_0, __); _0 ∩ __ <> set1.intersect(_0, __)
    _0 ∖ _1 <> set1.setdiff(_0, _1); {__} <> set1.set(); {} << set1.emptyset; [__] <> list1.list()
    _0, __ >> list1.list(_0, __); (_0, _1, __) <> linalg2.vector(_0, _1, __)
    interval_cc() <> interval1.interval_cc(); interval_oo() <> interval1.interval_oo()
    interval_co() <> interval1.interval_co(); interval_oc() <> interval1.interval_oc()
    N_bb <> setname1.N; Z_bb <> setname1.Z; Q_bb <> setname1.Q; R_bb <> setname1.R; C_bb <> setname1.C
    dot() <> linalg1.scalarproduct(); cross() <> linalg1.vectorproduct()
    matrix() <> linalg2.matrix(); matrix_row() <> linalg2.matrixrow()
    _0[_1] <> linalg1.vector_selector(_1, _0); _0[_1, _2] <> linalg1.matrix_selector(_1, _2, _0)
    det() <> linalg1.determinant(); transpose() <> linalg1.transpose()
    diff(_0, _1) <> calculus1.diff(fns1.lambda(_1, _0))(_1)
    held_diff(_0, _1) >> calculus1.diff(fns1.lambda(_1, _0))(_1)
    diff(_0, _1) << calculus1.diff(fns1.lambda(_1, _0))
    diff(_0, _1, _2) <> calculus1.nthdiff(_2, fns1.lambda(_1, _0))(_1)
    held_diff(_0, _1, _2) >> calculus1.nthdiff(_2, fns1.lambda(_1, _0))(_1)
    diff(_0, _1, _2) << calculus1.nthdiff(_2, fns1.lambda(_1, _0))
    integrate(_0, _1) <> calculus1.int(fns1.lambda(_1, _0))(_1)
    integrate(_0, _1) << calculus1.int(fns1.lambda(_1, _0))
    integrate(_0, _1, _2, _3) <> calculus1.defint(interval1.interval(_2, _3), fns1.lambda(_1, _0))
    integrate(_0, _1, _2, _3) << calculus1.defint(interval1.interval_cc(_2, _3), fns1.lambda(_1, _0))
    integrate(_0, _1, _2, _3) << calculus1.defint(interval1.oriented_interval(_2, _3), fns1.lambda(_1, _0))
    subs(diff(_0, _1), _1, _2) <> calculus1.diff(fns1.lambda(_1, _0))(_2)
    subs(diff(_0, _1, _3), _1, _2) <> calculus1.nthdiff(_3, fns1.lambda(_1, _0))(_2)
    subs(integrate(_0, _1), _1, _2) <> calculus1.int(fns1.lambda(_1, _0))(_2)
    subs(_0, _1, _2) <> fns1.lambda(_1, _0)(_2); derived(_0) << calculus1.diff(_0)
    sum(_0, _1, _2, _3) <> arith1.sum(interval1.integer_interval(_2, _3), fns1.lambda(_1, _0))
    product(_0, _1, _2, _3) <> arith1.product(interval1.integer_interval(_2, _3), fns1.lambda(_1, _0))
    limit(_0, _1, _2) <> limit1.limit(_2, limit1.both_sides, fns1.lambda(_1, _0))
    limit(_0, _1, _2) << limit1.limit(_2, limit1.null, fns1.lambda(_1, _0))
    limit_above(_0, _1, _2) <> limit1.limit(_2, limit1.above, fns1.lambda(_1, _0))
    limit_below(_0, _1, _2) <> limit1.limit(_2, limit1.below, fns1.lambda(_1, _0))
";

pub(super) fn object(expr: &Expr, scope: &Scope) -> Result<(Object, Vec<String>), ConvertError> {
    let mut warnings = Warnings::new("OpenMath");
    let term = with_principal_roots(lower(expr, scope, SYNTAX, &mut warnings)?);
    let term = RULES.apply(Direction::Write, &term, &mut Outward(&mut warnings));
    Ok((encode(&term.within_limits()?), warnings.messages))
}

pub(super) fn expr(object: &Object, scope: &Scope) -> Result<Reading, ConvertError> {
    let mut inward = Inward { scope, unknown: Vec::new(), seen: FxHashSet::default() };
    let term = RULES.apply(Direction::Read, &with_complex_roots(decode(object, 1)?), &mut inward);
    Ok(Reading { problems: inward.unknown, ..raise(&term, scope, SYNTAX)? })
}

/// The size of a negative number.
fn negated(term: &Term) -> Option<&Term> {
    let is_negation =
        term.head == Head::Sum(vec![Sign::Minus]) || term.is_call("arith1.unary_minus");
    term.args.first().filter(|size| is_negation && size.is_number())
}

fn is_odd(term: &Term) -> bool {
    matches!(&term.head, Head::Number(digits) if is_integer(term) && digits.ends_with(['1', '3', '5', '7', '9']))
}

/// `term` with the principal root wherever that is surely the real one, or its negative is.
fn with_principal_roots(term: Term) -> Term {
    let is_root = term.is_call("root");
    let args: Vec<_> = term.args.into_iter().map(with_principal_roots).collect();
    match &args[..] {
        [x, degree]
            if is_root
                && is_odd(degree)
                && let Some(size) = negated(x) =>
        {
            Term::call("principal_root", vec![size.clone(), degree.clone()]).signed(Sign::Minus)
        }
        // The real root names its degree twice, which a degree with roots of its own must not be.
        [x, degree]
            if is_root
                && (x.is_number()
                    || !is_odd(degree)
                        && (degree.is_number() || !degree.args.is_empty() && has_root(degree))) =>
        {
            Term::call("principal_root", args)
        }
        _ => Term::new(term.head, args),
    }
}

fn has_root(term: &Term) -> bool {
    term.is_call("root") || term.args.iter().any(has_root)
}

/// `term` with each odd root of a negative number as the complex number that OpenMath means.
fn with_complex_roots(term: Term) -> Term {
    let is_root = term.is_call("arith1.root");
    let args: Vec<_> = term.args.into_iter().map(with_complex_roots).collect();
    match &args[..] {
        [x, degree]
            if is_root
                && is_odd(degree)
                && let Some(size) = negated(x) =>
        {
            let turn = Term::infix('*', vec![Term::name("%i"), Term::name("%pi")]);
            let turn = Term::infix(
                '^',
                vec![Term::name("%e"), Term::infix('/', vec![turn, degree.clone()])],
            );
            Term::infix('*', vec![Term::call("root", vec![size.clone(), degree.clone()]), turn])
        }
        _ => Term::new(term.head, args),
    }
}

fn is_integer(term: &Term) -> bool {
    matches!(&term.head, Head::Number(digits) if !digits.contains('.'))
}

fn is_ratio(term: &Term) -> bool {
    term.head == Head::Infix('/') && term.args.iter().all(is_integer)
}

struct Outward<'a>(&'a mut Warnings);

impl Fallback for Outward<'_> {
    fn translate(&mut self, rules: &Rules, term: &Term) -> Term {
        let name: SmolStr = match &term.head {
            Head::Number(_) | Head::Name(_) => return term.clone(),
            Head::Quoted(latex) => return Term::name(names::escape(names::LATEX_PREFIX, latex)),
            Head::Sum(signs) => return self.sum(rules, signs, &term.args),
            Head::Relation(signs) if signs.len() > 1 => {
                return rules.apply(Direction::Write, &Term::unchained(signs, &term.args), self);
            }
            Head::Relation(signs) => self.0.stand_in(StandIn::Operator(signs[0])),
            _ if is_ratio(term) => "nums1.rational".into(),
            Head::Infix('/') => "arith1.divide".into(),
            Head::Infix(MATRIX_TIMES) => "arith1.times".into(),
            Head::Infix(MATRIX_POWER) => "arith1.power".into(),
            Head::Infix(sign) => self.0.stand_in(StandIn::Operator(*sign)),
            &Head::Enclosed(open, close) => self.0.stand_in(StandIn::Brackets(open, close)),
            Head::Call(name) if name == "piecewise" => {
                return pieces(&rules.apply_all(Direction::Write, &term.args, self));
            }
            Head::Call(name) if name == INDEX => {
                self.0.add("more than two indices", "they are written as arguments");
                APPLY.into()
            }
            Head::Call(name) => self.function(name),
        };
        Term::call(name, rules.apply_all(Direction::Write, &term.args, self))
    }
}

impl Outward<'_> {
    fn function(&mut self, name: &SmolStr) -> SmolStr {
        let is_variable = names::starts_with_letter(name) || name.starts_with(names::LATEX_PREFIX);
        if !is_variable && !name.contains('.') && StandIn::named(name).is_none() {
            self.0.add(&format!("the function `{name}`"), "it is written as a variable");
        }
        name.clone()
    }

    fn sum(&mut self, rules: &Rules, signs: &[Sign], terms: &[Term]) -> Term {
        let mut args = Vec::with_capacity(terms.len());
        for (sign, term) in signs.iter().zip(terms) {
            let mut arg = rules.apply(Direction::Write, term, self);
            args.push(match sign {
                Sign::Plus => arg,
                Sign::Minus if term.is_number() && *term != Term::number("0") => arg.signed(*sign),
                Sign::Minus if is_ratio(term) => {
                    arg.args[0] = arg.args[0].clone().signed(*sign);
                    arg
                }
                Sign::Minus => Term::call("arith1.unary_minus", vec![arg]),
                _ => Term::call(self.0.stand_in(StandIn::Operator(sign.character())), vec![arg]),
            });
        }
        if args.len() == 1 { args.remove(0) } else { Term::call("arith1.plus", args) }
    }
}

fn pieces(parts: &[Term]) -> Term {
    let piece = |parts: &[Term]| {
        let name = if parts.len() == 2 { "piece1.piece" } else { "piece1.otherwise" };
        Term::call(name, parts.iter().rev().cloned().collect())
    };
    Term::call("piece1.piecewise", parts.chunks(2).map(piece).collect())
}

fn named(name: &str) -> Object {
    name.split_once('.')
        .map_or_else(|| Object::Variable(name.into()), |(cd, name)| Object::symbol(cd, name))
}

fn encode(term: &Term) -> Object {
    match (&term.head, &term.args[..]) {
        (Head::Number(digits), _) => number("", digits),
        (Head::Sum(_), [Term { head: Head::Number(digits), .. }]) => number("-", digits),
        (Head::Call(name), [variable, body]) if name == LAMBDA => {
            Object::Binding(Box::new(named(name)), vec![encode(variable)], Box::new(encode(body)))
        }
        (Head::Call(name), [head, rest @ ..]) if name == APPLY => {
            encode(head).applied(rest.iter().map(encode).collect::<Vec<_>>())
        }
        (Head::Call(name), args) => {
            named(name).applied(args.iter().map(encode).collect::<Vec<_>>())
        }
        (Head::Name(name), _) => named(name),
        _ => unreachable!("every other term has become a call"),
    }
}

/// A decimal that a float cannot give back digit for digit is written exactly.
fn number(sign: &str, digits: &str) -> Object {
    let Some((whole, fraction)) = digits.split_once('.') else {
        return Object::Integer(format!("{sign}{digits}"));
    };
    let shortest = format!("{sign}{}", digits.trim_end_matches('0').trim_end_matches('.'));
    match shortest.parse::<f64>() {
        Ok(value) if value.to_string() == shortest => Object::Float(value),
        _ => {
            let mantissa = format!("{whole}{fraction}");
            let mantissa = format!("{sign}{}", mantissa.trim_start_matches('0'));
            let parts = [mantissa, "10".into(), format!("-{}", fraction.len())];
            Object::symbol("bigfloat1", "bigfloat").applied(parts.map(Object::Integer))
        }
    }
}

fn decode(object: &Object, depth: usize) -> Result<Term, ConvertError> {
    if depth > MAX_DEPTH {
        return Err(TooDeep.into());
    }
    match object {
        Object::Attribution(_, object) => decode(object, depth + 1),
        Object::Application(..) | Object::Binding(..) => {
            let mut parts = Vec::new();
            for part in object.parts() {
                parts.push(decode(part, depth + 1)?);
            }
            Ok(match parts[0].head.clone() {
                Head::Name(name) => Term::call(name, parts.split_off(1)),
                _ => Term::call(APPLY, parts),
            })
        }
        _ => leaf(object).map_err(ConvertError::new),
    }
}

fn leaf(object: &Object) -> Result<Term, String> {
    let number = |text: &str| Term::decimal(text).ok_or(format!("`{text}` is not a number"));
    match object {
        Object::Integer(digits) => number(digits),
        Object::Float(f64::INFINITY) => Ok(Term::name("%inf")),
        Object::Float(f64::NEG_INFINITY) => Ok(Term::name("%inf").signed(Sign::Minus)),
        Object::Float(value) => number(&format!("{value:?}")),
        Object::String(text) => Ok(Term::call(PROSE, vec![Term::quoted(text)])),
        Object::Symbol(dictionary, name) => Ok(Term::name(format_smolstr!("{dictionary}.{name}"))),
        Object::Variable(name) if name.is_empty() => Err("a variable has no name".into()),
        // A point would make it a symbol.
        Object::Variable(name) => Ok(Term::name(name.replace('.', "․"))),
        Object::Reference(address) => Err(format!("the object at `{address}` is not here")),
        Object::Error(..) => Err("the object is an error, not a formula".into()),
        _ => Err("bytes and foreign objects are not formulas".into()),
    }
}

struct Inward<'a> {
    scope: &'a Scope,
    unknown: Vec<Problem>,
    seen: FxHashSet<SmolStr>,
}

impl Fallback for Inward<'_> {
    fn translate(&mut self, rules: &Rules, term: &Term) -> Term {
        let is_piece = |part: &Term| part.is_call("piece1.piece") && part.args.len() == 2;
        let is_last = |part: &Term| part.is_call("piece1.otherwise") && part.args.len() == 1;
        if term.is_call("piece1.piecewise")
            && let Some((last, pieces)) = term.args.split_last()
            && pieces.iter().all(is_piece)
            && (is_piece(last) || is_last(last))
        {
            let parts = term.args.iter().flat_map(|piece| piece.args.iter().rev());
            let parts = parts.map(|part| rules.apply(Direction::Read, part, self));
            return Term::call("piecewise", parts.collect());
        }
        let args = rules.apply_all(Direction::Read, &term.args, self);
        self.node(&term.head, args)
    }
}

impl Inward<'_> {
    fn node(&mut self, head: &Head, args: Vec<Term>) -> Term {
        match head {
            Head::Name(name) => Term::name(self.own(name)),
            Head::Call(name) if name == "arith1.plus" => Term::sum(args),
            Head::Call(name) if name == "bigfloat1.bigfloat" && args.len() == 3 => big_float(args),
            Head::Call(name) => Term::call(self.own(name), args),
            _ => Term::new(head.clone(), args),
        }
    }

    fn own(&mut self, name: &SmolStr) -> SmolStr {
        let Some((_, own)) = name.split_once('.') else { return name.clone() };
        let mut kinds = self.scope.registry.all::<NamedKind>();
        if kinds.any(|(_, kind)| kind.spelling(SYNTAX) == Some(name)) {
            return name.clone();
        }
        if self.seen.insert(name.clone()) {
            let message =
                format!("this use of the symbol `{name}` is not known; it is read as `{own}`");
            self.unknown.push(Problem { kind: ProblemKind::UnknownCommand, message, range: 0..0 });
        }
        own.into()
    }
}

fn big_float(mut args: Vec<Term>) -> Term {
    let spelled = |term: &Term| match (&term.head, &term.args[..]) {
        (Head::Number(digits), _) => Some(digits.to_string()),
        (Head::Sum(signs), [Term { head: Head::Number(digits), .. }])
            if *signs == [Sign::Minus] =>
        {
            Some(format!("-{digits}"))
        }
        _ => None,
    };
    let decimal = || Term::decimal(&format!("{}b{}", spelled(&args[0])?, spelled(&args[2])?));
    decimal().filter(|_| args[1] == Term::number("10")).unwrap_or_else(|| {
        let power = Term::infix('^', args.split_off(1));
        Term::infix('*', vec![args.remove(0), power])
    })
}
