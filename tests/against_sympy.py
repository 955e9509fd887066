"""Compares the algebra's operations with SymPy on seeded random inputs.

Usage: against_sympy.py RADICAND [ROUNDS] [SEED]
Prints each disagreement, and exits with 1 if there is any.
"""

import json
import random
import re
import subprocess
import sys
from collections import namedtuple
from collections.abc import Callable, Iterator
from typing import Any

import mpmath
import sympy as sp
from sympy import stats

Case = tuple[str, str, Callable[[Any], bool]]  # the task, the LaTeX, and a test of the result

x, y, z, t, s, k, n, lam = sp.symbols("x y z t s k n lambda")
Sides = namedtuple("Sides", "lhs rhs")
NAMES: dict[str, Any] = {"H": sp.Heaviside, "Eq": Sides, "operator_2248": Sides}
NAMES |= dict.fromkeys(["Span", "FiniteSet", "Or"], lambda *items: list(items))
POINT = {x: 0.37, y: 1.21, z: 0.83, t: 0.59, s: 7.3, n: 6, lam: 1.7}


def tex(value: Any) -> str:
    return str(sp.latex(value, mat_str="pmatrix", mat_delim="", ln_notation=True))


def call(name: str, *arguments: Any) -> str:
    return rf"\operatorname{{{name}}}\left({', '.join(map(tex, arguments))}\right)"


def flat(value: Any) -> list[complex]:
    if isinstance(value, (sp.MatrixBase, tuple, list, sp.Tuple)):
        return [number for entry in value for number in flat(entry)]
    return [complex(sp.N(sp.sympify(value).subs(POINT), 20))]


def close(a: Any, b: Any, tolerance: float = 1e-8) -> bool:
    left, right = flat(a), flat(b)
    pairs = zip(left, right)
    return len(left) == len(right) and all(abs(p - q) <= tolerance * (1 + abs(q)) for p, q in pairs)


def equals(wanted: Any) -> Callable[[Any], bool]:
    return lambda got: close(got, wanted)


def rounds_to(wanted: Any) -> Callable[[Any], bool]:
    """Each of the ten digits must be right."""
    digits = mpmath.mpf(mpmath.nstr(mpmath.mpf(sp.N(wanted, 30)), 10))
    return lambda got: bool(abs(float(got) - digits) <= 1e-14 * abs(digits))


def ordered(values: Any) -> list[complex]:
    numbers = set(flat(list(values) if isinstance(values, (set, list, sp.FiniteSet)) else values))
    return sorted(numbers, key=lambda v: (round(v.real, 6), v.imag))


def matrix(rng: random.Random, rows: int, columns: int) -> Any:
    return sp.Matrix(rows, columns, lambda *_: rng.randint(-4, 4))


def regular(rng: random.Random, size: int) -> Any:
    while not (found := matrix(rng, size, size)).det():
        pass
    return found


def nonzero(rng: random.Random) -> Any:
    return sp.Integer(rng.choice([-3, -2, -1, 1, 2, 3]))


def elimination(rng: random.Random) -> Iterator[Case]:
    a, flat_a = matrix(rng, 3, 4), matrix(rng, 3, 2) * matrix(rng, 2, 4)
    for m in (a, flat_a):
        yield "evaluate", call("rref", m), equals(m.rref()[0])
        yield "evaluate", call("rank", m), equals(m.rank())
        for name, basis in (("Nul", m.nullspace()), ("Col", m.columnspace())):
            wanted = sp.Matrix.hstack(*basis).T.rref()[0]
            yield "evaluate", call(name, m), spans(wanted)
    square, b = regular(rng, 3), matrix(rng, 3, 1)
    yield "solve", f"{tex(square)} x = {tex(b)}", lambda got: close(got.rhs, square.solve(b))
    image = flat_a * matrix(rng, 4, 1)
    general = f"{tex(flat_a)} x = {tex(image)}"
    yield "solve", general, lambda got: close(flat_a * got.rhs, image)
    yield (
        "evaluate",
        call("LU", a),
        lambda got: close(sp.prod(got), a) and got[-1].is_upper and got[-2].is_lower,
    )


def spans(wanted: Any) -> Callable[[Any], bool]:
    return lambda got: close(sp.Matrix.hstack(*got).T.rref()[0], wanted)


def products(rng: random.Random) -> Iterator[Case]:
    u, v, a = matrix(rng, 3, 1), matrix(rng, 3, 1), regular(rng, 3)
    c = matrix(rng, 2, 3) + sp.I * matrix(rng, 2, 3)
    yield "evaluate", rf"{tex(u)} \cdot {tex(v)}", equals(u.dot(v))
    yield "evaluate", rf"{tuple(u)} \times {tuple(v)}", equals(u.cross(v))
    units = r"({}\hat i + ({})\hat j + ({})\hat k)"
    yield "evaluate", rf"{units.format(*u)} \cdot {units.format(*v)}", equals(u.dot(v))
    yield "evaluate", rf"\left\| {tex(u)} \right\|", equals(u.norm())
    yield "evaluate", rf"{tex(c)}^\dagger", equals(c.H)
    yield "evaluate", rf"({tex(a)} - 2I)^T", equals((a - 2 * sp.eye(3)).T)
    yield "evaluate", call("tr", a), equals(a.trace())
    columns = [a.col(j) for j in range(3)]
    for name, unit in (("orthogonalize", False), ("orthonormalize", True)):
        yield "evaluate", call(name, a), holds_vectors(sp.GramSchmidt(columns, unit))
    yield "evaluate", call("QR", a), equals(a.QRdecomposition())


def holds_vectors(wanted: list[Any]) -> Callable[[Any], bool]:
    return lambda got: all(any(close(vector, other) for other in got) for vector in wanted)


def eigen(rng: random.Random) -> Iterator[Case]:
    p = regular(rng, 3)
    similar = p * sp.diag(*rng.choices(range(-3, 4), k=3)) * p.adjugate()
    for a in (matrix(rng, 2, 2), matrix(rng, 3, 3), similar):
        yield from eigen_of(a)


def eigen_of(a: Any) -> Iterator[Case]:
    polynomial = (a - lam * sp.eye(a.rows)).det()
    roots = ordered(sp.Poly(sp.sqf_part(polynomial, lam), lam).nroots(n=20))
    yield "evaluate", call("charpoly", a), equals(polynomial)
    yield "evaluate", call("eig", a), lambda got: close(ordered(got), roots)
    pairs = call("eigenvectors", a)
    yield (
        "evaluate",
        pairs,
        lambda got: all(close(a * v, e * v, 1e-6) for e, space in got for v in space),
    )
    if len(roots) == a.rows:
        yield (
            "evaluate",
            call("diagonalize", a),
            lambda got: close(a * got[0], got[0] * got[1], 1e-6),
        )
    small = a / max(1, *map(abs, a))
    exponential = mpmath.expm(mpmath.matrix(small.tolist()) * POINT[t]).tolist()
    yield "evaluate", f"e^{{t {tex(small)}}}", lambda got: close(got, exponential, 1e-7)


def formula(rng: random.Random) -> Any:
    parts = [x**2 * y, sp.sin(x * z), sp.exp(y) * x, y * z**3, x / (1 + y**2)]
    return sum(nonzero(rng) * part for part in rng.sample(parts, 3)) + x * y * z


def fields(rng: random.Random) -> Iterator[Case]:
    f, field, axes = formula(rng), sp.Matrix([formula(rng) for _ in range(3)]), [x, y, z]
    j = field.jacobian(axes)
    yield "evaluate", rf"\nabla ({tex(f)})", equals([f.diff(v) for v in axes])
    yield "evaluate", rf"\nabla^2 ({tex(f)})", equals(sp.hessian(f, axes).trace())
    yield "evaluate", rf"\nabla \cdot {tex(field)}", equals(j.trace())
    yield (
        "evaluate",
        rf"\nabla \times {tex(field)}",
        equals([j[2, 1] - j[1, 2], j[0, 2] - j[2, 0], j[1, 0] - j[0, 1]]),
    )
    yield "evaluate", call("jacobian", field), equals(j)
    yield "evaluate", call("hessian", f), equals(sp.hessian(f, axes))
    yield (
        "evaluate",
        rf"\left.\frac{{d}}{{dx}}({tex(f)})\right|_{{x=2}}",
        equals(f.diff(x).subs(x, 2)),
    )
    slope = -f.diff(x) / f.diff(y)
    yield "differentiate", f"{tex(f)} = 1", lambda got: close(got.rhs, slope)


def analysis(rng: random.Random) -> Iterator[Case]:
    a, b, c = abs(nonzero(rng)), nonzero(rng), abs(nonzero(rng))
    f = rng.choice(
        [sp.exp(b * x) * sp.cos(x), sp.sqrt(c + x), sp.tan(a * x), sp.log(c + x) / (1 + x)]
    )
    taylor = sum(f.diff(x, j).subs(x, 0) / sp.factorial(j) * x**j for j in range(5))
    yield "evaluate", call("taylor", f, x, 0, 4), equals(taylor)
    bell = x ** rng.randint(0, 3) * sp.exp(-a * x**2 + b * x)
    for ends in ((-sp.oo, sp.oo), (0, c)):
        yield "evaluate", tex(sp.Integral(bell, (x, *ends))), equals(quadrature(bell, *ends))
    cases = rf"\begin{{cases}} x^2 & x < {b} \\ {c} - x & x \ge {b} \end{{cases}}"
    area = sp.integrate(x**2, (x, -4, b)) + sp.integrate(c - x, (x, b, 5))
    yield "evaluate", rf"\int_{{-4}}^5 {cases} dx", equals(area)
    r = b / 5
    series = [
        1 / ((k + a) * (k + a + c)),
        k**a * r**k,
        r**k / k,
        k * b**k / sp.factorial(k),
        1 / (k + a) ** 4,
    ]
    for term in [*series, (-1) ** k * b ** (2 * k + 1) / sp.factorial(2 * k + 1)]:
        yield "evaluate", tex(sp.Sum(term, (k, 1, sp.oo))), equals(summed(term))
    for term in (series[0], k**2 * sp.binomial(n, k) * x**k * y ** (n - k), b * 2**k + k):
        finite = sum(term.subs({n: POINT[n], k: j}) for j in range(1, 7))
        yield "evaluate", tex(sp.Sum(term, (k, 1, n))), equals(finite)


def quadrature(f: Any, low: Any, high: Any) -> Any:
    return mpmath.quad(sp.lambdify(x, f, "mpmath"), [float(low), 0.5, float(high)])


def summed(term: Any) -> Any:
    return mpmath.nsum(sp.lambdify(k, term, "mpmath"), [1, mpmath.inf])


def transforms(rng: random.Random) -> Iterator[Case]:
    a, b = nonzero(rng), abs(nonzero(rng))
    f = t ** rng.randint(0, 2) * sp.exp(a * t) * rng.choice([sp.sin, sp.cos, sp.cosh])(b * t) + a
    image = sp.laplace_transform(f, t, s, noconds=True)
    yield "evaluate", rf"\mathcal{{L}}\left\{{{tex(f)}\right\}}", equals(image)
    yield "evaluate", rf"\mathcal{{L}}^{{-1}}\left\{{{tex(sp.factor(image))}\right\}}", equals(f)


def differential(rng: random.Random) -> Iterator[Case]:
    a, b, c = nonzero(rng), nonzero(rng), abs(nonzero(rng))
    source = rng.choice([0 * x, x**2, sp.exp(-a * x), sp.sin(c * x)])
    second = f"y'' + ({a}) y' + ({b}) y = {tex(source)}, y(0) = {c}, y'(0) = {b}"
    yield "solve", second, solves(lambda u: u.diff(x, 2) + a * u.diff(x) + b * u - source, [c, b])
    for slope in (a * y + source, x * y + b * x, a * x * y**2, y * (5 - y), c * x / y):
        yield "solve", f"y' = {tex(slope)}, y(0) = {c}", solves(residual_of(slope), [c])
    wild = sp.sin(x * y) + b * x
    curve = mpmath.odefun(sp.lambdify((x, y), wild, "mpmath"), 0, int(c), tol=1e-14, degree=10)
    yield "solve", f"y' = {tex(wild)}, y(0) = {c}, y(1)", lambda got: rounds_to(curve(1))(got.rhs)


def residual_of(slope: Any) -> Callable[[Any], Any]:
    return lambda u: u.diff(x) - slope.subs(y, u)


def solves(residual: Callable[[Any], Any], values: list[Any]) -> Callable[[Any], bool]:
    def test(got: Any) -> bool:
        start = [got.rhs.diff(x, order).subs(x, 0) for order in range(len(values))]
        return close(residual(got.rhs), 0) and close(start, values)

    return test


def numbers(rng: random.Random) -> Iterator[Case]:
    a, b, p = abs(nonzero(rng)), nonzero(rng), sp.Rational(rng.randint(11, 89), 17)
    polynomial = x**5 + b * x**3 - 7 * x + a
    roots = ordered([root.evalf(20) for root in sp.real_roots(polynomial)])
    yield (
        "solve",
        f"{tex(polynomial)} = 0",
        lambda got: close(
            ordered([e.rhs for e in ([got] if isinstance(got, Sides) else got)]), roots
        ),
    )
    yield "solve", rf"x e^x = {a}", lambda got: rounds_to(sp.LambertW(a))(got.rhs)
    for f, end in (
        (sp.sin(b * x**2), 3),
        (sp.cos(x) / sp.sqrt(x), a),
        (sp.exp(-x) / (a + x**3), sp.oo),
    ):
        yield "approximate", tex(sp.Integral(f, (x, 0, end))), rounds_to(quadrature(f, 0, end))
    for term in (
        1 / (k**3 + a),
        (-1) ** k / (k**2 + a),
        1 / (a + sp.factorial(k)) if a > 3 else sp.sqrt(k) / 3**k,
    ):
        yield "approximate", tex(sp.Sum(term, (k, 1, sp.oo))), rounds_to(summed(term))
    yield "approximate", rf"\Gamma({tex(p)})", rounds_to(sp.gamma(p))
    yield "approximate", rf"\mathrm{{B}}({tex(p)}, {tex(a / 3)})", rounds_to(sp.beta(p, a / 3))
    yield "approximate", call("erf", p / 3), rounds_to(sp.erf(p / 3))
    yield "approximate", rf"\Phi({tex(-p)})", rounds_to(sp.erfc(p / sp.sqrt(2)) / 2)


def statistics(rng: random.Random) -> Iterator[Case]:
    data = tuple(sp.Integer(rng.randint(-9, 20)) for _ in range(rng.randint(4, 7)))
    mean, middle = sum(data) / len(data), sorted(data)[(len(data) - 1) // 2 : len(data) // 2 + 1]
    yield "evaluate", call("mean", data), equals(mean)
    yield "evaluate", call("median", data), equals(sum(middle) / len(middle))
    yield (
        "evaluate",
        call("Var", data),
        equals(sum((v - mean) ** 2 for v in data) / (len(data) - 1)),
    )
    a, b, p = rng.randint(5, 9), rng.randint(5, 8), sp.Rational(rng.randint(1, 8), 9)
    continuous = {
        rf"\mathcal{{N}}({a}, {b})": stats.Normal("X", a, sp.sqrt(b)),
        f"U(0, {b})": stats.Uniform("X", 0, b),
        rf"\operatorname{{Exp}}({tex(p)})": stats.Exponential("X", p),
        rf"\operatorname{{Gamma}}({a}, {b})": stats.Gamma("X", a, sp.Rational(1, b)),
        rf"\chi^2_{a}": stats.ChiSquared("X", a),
        f"t_{a}": stats.StudentT("X", a),
        f"F({a}, {b})": stats.FDistribution("X", a, b),
        rf"\operatorname{{Beta}}({a}, {b})": stats.Beta("X", a, b),
    }
    for law, variable in continuous.items():
        yield from of_density(law, stats.density(variable)(x), variable.pspace.domain.set, p)
    discrete: dict[str, Callable[[int], Any]] = {
        rf"\operatorname{{Bin}}({a}, {tex(p)})": lambda j: (
            sp.binomial(a, j) * p**j * (1 - p) ** (a - j)
        ),
        rf"\operatorname{{Pois}}({b})": lambda j: sp.exp(-b) * b**j / sp.factorial(j),
        rf"\operatorname{{Geom}}({tex(p)})": lambda j: (1 - p) ** (j - 1) * p if j else 0,
    }
    for law, mass in discrete.items():
        masses = [sp.N(mass(j), 20) for j in range(250)]
        first, second = (sum(j**power * m for j, m in enumerate(masses)) for power in (1, 2))
        yield "approximate", rf"P(1 < X \le 4, X \sim {law})", equals(sum(masses[2:5]))
        yield (
            "approximate",
            rf"E[X, X \sim {law}] + \operatorname{{Var}}(X, X \sim {law})",
            equals(first + second - first**2),
        )


def of_density(law: str, density: Any, support: Any, p: Any) -> Iterator[Case]:
    f = sp.lambdify(x, density, "mpmath")
    low, high = (mpmath.mpf(float(end)) for end in (support.inf, support.sup))
    first, second = (
        mpmath.quad(
            lambda u, power=power: u**power * f(u), [low, 0.5, 5 if high > 5 else 0.6, high]
        )
        for power in (1, 2)
    )
    yield "approximate", rf"P(X < {tex(p)}, X \sim {law})", equals(mpmath.quad(f, [low, float(p)]))
    yield (
        "approximate",
        rf"E[X, X \sim {law}] + \operatorname{{Var}}(X, X \sim {law})",
        lambda got: close(got, first + second - first**2, 1e-6),
    )
    quantile = rf"\operatorname{{quantile}}({law}, {tex(p)})"
    yield "approximate", quantile, lambda got: close(mpmath.quad(f, [low, float(got)]), p, 1e-7)


def main() -> int:
    rounds, seed = (int(word) for word in [*sys.argv[2:], *["1", "1"][len(sys.argv) - 2 :]])
    mpmath.mp.dps = 30
    rng = random.Random(seed)
    topics = [
        elimination,
        products,
        eigen,
        fields,
        analysis,
        transforms,
        differential,
        numbers,
        statistics,
    ]
    cases = [case for _ in range(rounds) for topic in topics for case in topic(rng)]
    requests = [
        {"do": "eval", "from": "latex", "to": "python", "task": task, "input": latex}
        for task, latex, _ in cases
    ]
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    replies = subprocess.run(
        [sys.argv[1], "batch"], input=lines, capture_output=True, text=True, check=True
    )
    faults = 0
    for (task, latex, is_right), line in zip(cases, replies.stdout.splitlines(), strict=True):
        try:
            passes = is_right(read(json.loads(line)["result"]))
        except (KeyError, TypeError, AttributeError, ValueError, SyntaxError):
            passes = False
        if not passes:
            faults += 1
            print(f"{task} {latex}\n    gave {line}")
    print(f"{len(cases) - faults} of {len(cases)} agree")
    return int(faults > 0)


def read(python: str) -> Any:
    """A result, with its equations left as they stand, and with lists for sets and spans."""
    python = re.sub(r'Function\("(\w+)"\)', r"\1", python)
    return sp.sympify(python, NAMES)


if __name__ == "__main__":
    sys.exit(main())
