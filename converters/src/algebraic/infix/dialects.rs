//! The tables of the infix dialects.

use std::sync::LazyLock;

use super::habits::{ASSIGNS, REPEATS};
use super::{Dialect, Style};
use crate::algebraic::rules::Rules;
use crate::algebraic::term::{MATRIX_POWER, MATRIX_TIMES};

pub(in crate::algebraic) static DIALECTS: [&Dialect; 5] =
    [&TEXT, &MAXIMA, &REDUCE, &MAPLE, &PYTHON];

/// The dialect in which rules are written. Its names may hold points, as OpenMath's symbols do.
pub(super) static PATTERNS: Dialect = Dialect {
    name: "",
    title: "",
    style: Style::Maxima,
    operators: &[
        ("..", '…'),
        ("$", '$'),
        ("#", '≠'),
        ("implies", '⇒'),
        ("iff", '⇔'),
        ("∈", '∈'),
        ("∉", '∉'),
        ("∪", '∪'),
        ("∩", '∩'),
        ("∖", '∖'),
        ("⊆", '⊆'),
        ("⊂", '⊂'),
        ("≈", '≈'),
        ("→", '→'),
    ],
    rules: LazyLock::new(Rules::default),
    reserved: "",
    lacks: "",
};

const SQUARE_ROWS: &str = "matrix_row() >> [__]";
/// Round brackets around several items mean something else, or nothing, to an algebra system.
const TUPLES_AS_LISTS: &str = "(_0, _1, __) >> [_0, _1, __]; _0, __ >> [_0, __]";

/// Rules that read a variable with its range or its target as SymPy and Maple write them.
fn borrowed_ranges() -> String {
    let ranged = [
        ("integrate", "integrate int integral"),
        ("sum", "sum summation"),
        ("product", "product prod"),
    ];
    let ranges = ranged.iter().flat_map(|(ours, spellings)| {
        spellings.split(' ').map(move |theirs| {
            let ours = format!("{ours}(_0, _1, _2, _3)");
            format!("{ours} << {theirs}(_0, (_1, _2, _3)); {ours} << {theirs}(_0, _1 = _2 .. _3);")
        })
    });
    let targets = ["limit", "lim"].map(|theirs| {
        let ours = "limit(_0, _1, _2)";
        format!("{ours} << {theirs}(_0, _1 = _2); {ours} << {theirs}(_0, _1 → _2);")
    });
    let orders =
        ["diff", "derivative"].map(|theirs| format!("diff(_0, _1, _2) << {theirs}(_0, (_1, _2));"));
    ranges.chain(targets).chain(orders).collect()
}

#[rustfmt::skip]
static TEXT: Dialect = Dialect {
    name: "text",
    title: "Plain text",
    style: Style::Lenient,
    operators: &[
        ("!=", '≠'), ("<>", '≠'), ("=", '='), ("==", '='), (":=", '≔'), ("->", '→'), ("=>", '⇒'),
        ("<=>", '⇔'), ("mod", '%'), ("+", '+'), ("-", '−'), ("–", '−'), ("*", '*'), ("×", '*'),
        ("·", '*'), ("⋅", '*'), ("∗", '*'), ("/", '/'), ("÷", '/'), ("∕", '/'), ("+/-", '±'),
        ("and", '∧'), ("&&", '∧'), (":", ':'), ("~", '∼'), ("..", '…'),
    ],
    rules: LazyLock::new(|| Rules::new(&[SQUARE_ROWS, &borrowed_ranges(), r#"
        %pi <> pi; %e <> e; %i <> i; %inf <> oo; %inf << inf; %inf << infinity; %pi << Pi
        ln() >> log(); held_diff() >> diff(); diff() << derivative(); integrate() << int()
        integrate() << integral(); sum() << summation(); product() << prod(); limit() << lim()
        root() << nthroot(); sqrt(_0) << root(_0); root(_0, 3) << cbrt(_0); ceil() << ceiling()
        log(_0, 10) << log10(_0); log(_0, 2) << log2(_0); _0^_1 << pow(_0, _1)
        asinh() << arcsinh(); acosh() << arccosh(); atanh() << arctanh()
        limit_above(_0, _1, _2) <> limit(_0, _1, _2, "+")
        limit_below(_0, _1, _2) <> limit(_0, _1, _2, "-")
        N_bb <> ℕ; Z_bb <> ℤ; Q_bb <> ℚ; R_bb <> ℝ; C_bb <> ℂ; matrix() << matrix(matrix())
        _0 = _1 << Eq(_0, _1); _0 # _1 << Ne(_0, _1); _0/_1 << Rational(_0, _1)
    "#])),
    reserved: "",
    lacks: "",
};

#[rustfmt::skip]
static MAXIMA: Dialect = Dialect {
    name: "maxima",
    title: "Maxima",
    style: Style::Maxima,
    operators: &[("#", '≠'), (".", MATRIX_TIMES), ("^^", MATRIX_POWER), (":=", '≔'), (":", ASSIGNS)],
    rules: LazyLock::new(|| Rules::new(&[SQUARE_ROWS, TUPLES_AS_LISTS, "
        %inf <> inf; -%inf <> minf; ln() >> log(); log(_0, _1) >> log(_0)/log(_1)
        root(_0, _1) >> _0^(1/_1); sign() <> signum(); ceil() <> ceiling(); det() <> determinant()
        Gamma() <> gamma(); Beta() <> beta(); Re() <> realpart(); Im() <> imagpart(); arg() <> carg()
        held_diff() <> 'diff(); integrate() << 'integrate(); sum() << 'sum()
        product() << 'product(); _0 = _1 << equal(_0, _1)
        _0 # _1 << notequal(_0, _1); polylog(_0, _1) <> li[_0](_1)
        limit_above(_0, _1, _2) <> limit(_0, _1, _2, plus)
        limit_below(_0, _1, _2) <> limit(_0, _1, _2, minus)
        limit_above(_0, _1, _2) << 'limit(_0, _1, _2, plus)
        limit_below(_0, _1, _2) << 'limit(_0, _1, _2, minus); limit() << 'limit()
        subs(_0, _1, _2) <> at(_0, _1 = _2); subs(_0, _1, _2) << 'at(_0, _1 = _2); sign_class() << sign()
        _0 ∪ __ <> union(_0, __); _0 ∩ __ <> intersection(_0, __)
        _0 ∖ _1 <> setdifference(_0, _1); _0 ∈ _1 <> elementp(_0, _1); _0 ⊆ _1 <> subsetp(_0, _1)
    "])),
    reserved: "and or not if then else elseif do for from in step thru unless while next true false \
        und ind infinity zeroa zerob domain numer values functions labels rules arrays props \
        features context contexts simp float keepfloat ratprint system load batch batchload save \
        stringout writefile kill quit ev eval_string to_lisp beta psi li",
    lacks: "norm interval_cc interval_oo interval_co interval_oc",
};

#[rustfmt::skip]
static REDUCE: Dialect = Dialect {
    name: "reduce",
    title: "REDUCE",
    style: Style::Reduce,
    operators: &[("neq", '≠'), (":=", '≔'), ("union", '∪'), ("intersection", '∩'), ("setdiff", '∖')],
    rules: LazyLock::new(|| Rules::new(&[r"
        %pi <> pi; %e <> e; %i <> i; %inf <> infinity; ln() >> log(); log(_0, _1) <> logb(_0, _1)
        log(_0, 10) << log10(_0); root(_0, _1) >> _0^(1/_1); ceil() <> ceiling(); Gamma() <> gamma()
        Re() <> repart(); Im() <> impart(); conjugate() <> conj(); transpose() <> tp()
        diff() <> df(); held_diff() >> df(); integrate() <> int(); product() <> prod()
        acot(_0) >> atan(1/_0); %pi/2 - atan(_0) << acot(_0); subs(_0, _1, _2) <> sub(_1 = _2, _0)
        limit_above() <> limit\+(); limit_below() <> limit\-()
        matrix() <> mat(); matrix_row() >> (__); [__] <> {__}
        (_0, _1, __) >> {_0, _1, __}; _0, __ >> {_0, __}
    "])),
    reserved: "and or not neq eq geq leq member memq where if then else for each in do collect while \
        repeat until step begin end go goto return write procedure let clear on off out shut lambda \
        nil union intersection setdiff beta psi ws \
        algebraic antisymmetric array bye clearrules comment cont decompose define depend display ed \
        editdef even factor forall foreach index infix input integer korder linear lisp listargp load \
        mass match matrixproc mshell nodepend noncom nonzero nospur odd operator order pause precedence \
        quit real remember remfac remind retry saveas scalar setmod share showtime spur symbolic \
        symmetric unset vecdim vector weight wtlevel expr fexpr macro smacro \
        setq equal greaterp lessp plus difference minus times quotient recip expt cons \
        append ci coeff deg den eps ei first fix g length lhs list map num part precision random rest \
        reverse rhs second select set si solve third trace zeta \
        assumptions catalan khinchin negative positive requirements",
    lacks: "norm mod nth_derivative double_factorial interval_cc interval_oo \
        interval_co interval_oc",
};

#[rustfmt::skip]
static MAPLE: Dialect = Dialect {
    name: "maple",
    title: "Maple",
    style: Style::Maple,
    operators: &[
        ("<>", '≠'), (".", MATRIX_TIMES), (":=", '≔'), ("..", '…'), ("$", '$'), ("implies", '⇒'),
        ("in", '∈'), ("union", '∪'), ("intersect", '∩'), ("minus", '∖'), ("subset", '⊆'), ("@", '∘'),
        ("@@", REPEATS), ("->", '↦'),
    ],
    rules: LazyLock::new(|| Rules::new(&[SQUARE_ROWS, TUPLES_AS_LISTS, r"
        %pi <> Pi; %e <> exp(1); %i <> I; %inf <> infinity; %e^_0 >> exp(_0); log(_0) >> ln(_0)
        log(_0, _1) <> log[_1](_0); log(_0, 10) << log10(_0); root() <> surd(); sign() <> signum()
        atan2(_0, _1) <> arctan(_0, _1); leading_sign() <> sign(); derived(_0) <> D(_0)
        subs(_0, _1, _2) <> eval(_0, _1 = _2); subs(_0, _1, _2) << Eval(_0, _1 = _2)
        cross(_0, _1) <> LinearAlgebra[CrossProduct](_0, _1); cross() << CrossProduct()
        dot(_0, _1) <> LinearAlgebra[DotProduct](_0, _1); dot() << DotProduct()
        interval_oo(_0, _1) <> RealRange(Open(_0), Open(_1)); interval_co(_0, _1) <> RealRange(_0, Open(_1))
        interval_oc(_0, _1) <> RealRange(Open(_0), _1); interval_cc(_0, _1) <> RealRange(_0, _1)
        asin() <> arcsin(); acos() <> arccos(); atan() <> arctan(); acot(_0) >> arctan(1/_0)
        asec() <> arcsec(); acsc() <> arccsc(); asinh() <> arcsinh(); acosh() <> arccosh()
        atanh() <> arctanh(); acoth() <> arccoth(); asech() <> arcsech(); acsch() <> arccsch()
        %pi/2 - atan(_0) << arccot(_0); Gamma() <> GAMMA(); arg() <> argument()
        mod() <> modp(); matrix() <> Matrix([__]); det(_0) <> LinearAlgebra[Determinant](_0)
        det() << Determinant(); transpose(_0) <> LinearAlgebra[Transpose](_0)
        transpose() << Transpose(); double_factorial() <> doublefactorial()
        diff(_0, _1, _2) <> diff(_0, _1 $ _2); held_diff(_0, _1, _2) <> Diff(_0, _1 $ _2)
        held_diff() <> Diff()
        integrate(_0, _1, _2, _3) <> int(_0, _1 = _2 .. _3); integrate() <> int()
        integrate(_0, _1, _2, _3) << Int(_0, _1 = _2 .. _3); integrate() << Int()
        sum(_0, _1, _2, _3) <> sum(_0, _1 = _2 .. _3); sum(_0, _1, _2, _3) << Sum(_0, _1 = _2 .. _3)
        sum(_0, _1, _2, _3) << add(_0, _1 = _2 .. _3)
        product(_0, _1, _2, _3) <> product(_0, _1 = _2 .. _3)
        product(_0, _1, _2, _3) << Product(_0, _1 = _2 .. _3)
        product(_0, _1, _2, _3) << mul(_0, _1 = _2 .. _3)
        limit(_0, _1, _2) <> limit(_0, _1 = _2); limit(_0, _1, _2) << Limit(_0, _1 = _2)
        limit_above(_0, _1, _2) <> limit(_0, _1 = _2, right)
        limit_below(_0, _1, _2) <> limit(_0, _1 = _2, left)
    "])),
    reserved: "and or not xor implies if then elif else fi end for from by to do od while in mod \
        proc local global option use try catch union intersect minus subset next break return quit \
        stop done true false FAIL D O gamma Catalan Digits Order Psi Chi",
    lacks: "norm",
};

#[rustfmt::skip]
static PYTHON: Dialect = Dialect {
    name: "python",
    title: "Python (SymPy)",
    style: Style::Python,
    operators: &[("**", '^'), ("**", MATRIX_POWER)],
    rules: LazyLock::new(|| Rules::new(&[SQUARE_ROWS, r#"
        %pi >> pi; %e >> E; %i >> I; %inf >> oo; ln() >> log(); root() >> real_root()
        abs() >> Abs(); ceil() >> ceiling(); min() >> Min(); max() >> Max(); mod() >> Mod()
        Gamma() >> gamma(); Re() >> re(); Im() >> im(); double_factorial() >> factorial2(); matrix() >> Matrix([__])
        diff(_0, _1, _2) >> diff(_0, (_1, _2)); held_diff(_0, _1, _2) >> Derivative(_0, (_1, _2))
        held_diff() >> Derivative(); integrate(_0, _1, _2, _3) >> integrate(_0, (_1, _2, _3))
        sum(_0, _1, _2, _3) >> summation(_0, (_1, _2, _3))
        product(_0, _1, _2, _3) >> product(_0, (_1, _2, _3))
        limit(_0, _1, _2) >> limit(_0, _1, _2, "+-")
        limit_above(_0, _1, _2) >> limit(_0, _1, _2, "+")
        limit_below(_0, _1, _2) >> limit(_0, _1, _2, "-")
        _0 = _1 >> Eq(_0, _1); _0 # _1 >> Ne(_0, _1); _0 and __ >> And(_0, __)
        _0 or __ >> Or(_0, __); _0 implies _1 >> Implies(_0, _1); _0 iff __ >> Equivalent(_0, __)
        _0 ∪ __ >> Union(_0, __); _0 ∩ __ >> Intersection(_0, __); _0 ∖ _1 >> Complement(_0, _1)
        subs() >> Subs(); interval_cc() >> Interval(); interval_oo() >> Interval.open()
        interval_co() >> Interval.Ropen(); interval_oc() >> Interval.Lopen()
        Z_bb >> Integers; Q_bb >> Rationals; R_bb >> Reals; C_bb >> Complexes
        _0 ∈ _1 >> Contains(_0, _1); {__} >> FiniteSet(__)
    "#])),
    reserved: "C E I N O Q S beta gamma zeta lambda Lambda Chi Gamma",
    lacks: "norm",
};
