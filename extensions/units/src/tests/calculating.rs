use radicand_algebra::{Algebra, Task};

use super::{assert_cases, read, registry, write};
use crate::si_value;
use crate::table::{SORTS, UNITS};
use crate::unit::{Compound, Unit};

/// The result, then each remark after `!`, or else the error.
fn assert_results(task: Task, cases: &[(&str, &str)]) {
    let registry = registry();
    assert_cases(cases, |case| {
        let mut algebra = Algebra::new(&registry);
        let (case, unit) = case.split_once(" -> ").map_or((case, None), |it| (it.0, Some(it.1)));
        algebra.options.unit = unit.map(|unit| read(&format!("1[{unit}]"), &registry));
        match algebra.run(task, &read(case, &registry)) {
            Ok(outcome) => write(&outcome.result, &registry) + &" !".repeat(outcome.remarks.len()),
            Err(error) => error.to_string(),
        }
    });
}

#[test]
fn the_table_is_consistent() {
    for (symbols, ..) in UNITS.iter().flat_map(|system| system.1) {
        let first = symbols.split(' ').next().unwrap();
        assert!(symbols.split(' ').all(|it| Unit::named(it).unwrap().symbol == first), "{symbols}");
    }
    for (name, units, others) in SORTS {
        let all = units.split(',').chain(others.split(','));
        let dimensions: Vec<_> = all.map(|it| Compound::parse(it).unwrap().dimension()).collect();
        assert!(dimensions.iter().all(|it| *it == dimensions[0]), "{name}");
    }
}

#[test]
fn units_have_their_published_sizes() {
    let registry = registry();
    let sizes = [
        ("psi", 6894.757),
        ("hp", 745.6999),
        ("gal", 3.785412e-3),
        ("slug", 14.59390),
        ("kWh", 3.6e6),
        ("ly", 9.460730e15),
        ("Mpc", 3.085678e22),
        ("Torr", 133.3224),
        ("Oe", 79.57747),
        ("rpm", 0.1047198),
        ("acre", 4046.856),
        ("kn", 0.5144444),
        ("mM", 1.0),
        ("KiB", 8192.0),
        ("dam", 10.0),
        ("qg", 1e-33),
    ];
    for (symbol, size) in sizes {
        let value = si_value(&read(&format!("1[{symbol}]"), &registry), &Algebra::new(&registry))
            .unwrap()
            .value;
        assert!((value / size - 1.0).abs() < 1e-6, "{symbol} is {value}");
    }
}

#[test]
fn units_are_read_as_they_are_written() {
    assert_results(
        Task::Evaluate,
        &[
            (r"2\text{ km}+50\,\text{m}", "2.05[km]"),
            (r"2\cdot4\,\text{m}\text{/s}^2", "8[m/s^2]"),
            (r"2\cdot4\,\text{m/s²}", "8[m/s^2]"),
            (r"2\cdot\mathrm{4\,m\,s^{-2}}", "8[m/s^2]"),
            (r"2\cdot4\,\frac{\mathrm{kg}}{\mathrm{m}^3}", "8[kg/m^3]"),
            (r"12[m]/4\times10^{-3}[s]", "3000[m/s]"),
            (r"(12[m])/(7-3)[s]", "3[m/s]"),
            (r"2[k]\Omega+500\,\Omega", r"2.5[k\Omega]"),
            (r"3\mu\text{F}+2\,\text{µF}", r"5[\mu F]"),
            (r"2[J/kg\,K]\cdot3[kg]", "6[J/K]"),
            (r"\text{(2.5}\,\text{N)}(2\,\text{m)}", r"5[N\cdot m]"),
            (r"\qty{3}{\kilo\metre\per\hour}\cdot\SI{2}{h}", "6[km]"),
            (r"\num{1.5e3}\,\si{\kg\per\cubic\m}\cdot\qty{2}{m^3}", "3000[kg]"),
            (r"\pu{8 kJ mol-1}\cdot\pu{2 mol}", "16[kJ]"),
            (r"10[N]\cos\ang{60}", "5[N]"),
            (r"\sin30^\circ[m]", "0.5[m]"),
            (r"5[ft]\,6[in]", "5.5[ft]"),
            (r"3/4[in]+1[in]", "1.75[in]"),
            (r"1/2[s]", "0.5[s^{-1}] !"),
            (r"2[MeV]/c^2+1[MeV]/c^2", "3[MeV/c^2]"),
            (r"6\times10^{23}[atoms/mol]\cdot2[mol]", r"1.2\times10^{24}[atoms]"),
        ],
    );
}

#[test]
fn other_upright_letters_are_no_units() {
    let (registry, none) = (
        registry(),
        [
            r"\int2\,\mathrm{d}x",
            r"2\mathrm{N}(0,1)",
            r"x_\mathrm{m}+A^\mathrm{T}",
            r"2\mathrm{H}_2+\mathrm{O}_2",
            r"0\text{ as }n",
            r"u=0\text{ in }\Omega",
            r"2\Omega t",
            r"\frac{\mathrm{d}}{\mathrm{d}t}",
            r"3\pm2",
            r"\sin30^\circ",
            r"\ce{2 C + O2}",
            r"\frac{1}{n}\mathrm{H}",
            r"GM_\odot/r",
            r"2\mathrm{e}^x",
        ],
    );
    for case in none {
        assert_eq!(Algebra::new(&registry).interpreted(&read(case, &registry)), None, "{case}");
    }
}

#[test]
fn a_result_keeps_the_units_that_serve() {
    assert_results(
        Task::Evaluate,
        &[
            (r"\frac{150[km]}{2[h]}", "75[km/h]"),
            (r"3[kN]\cdot2[m]", r"6[kN\cdot m]"),
            (r"2[kW]\cdot3[h]", r"6[kW\cdot h]"),
            (r"2[kg]\cdot3[m/s^2]", "6[N]"),
            (r"2[k\Omega]\cdot5[\mu F]", "10[ms]"),
            (r"\frac{40[kN\cdot m]}{2\times10^5[mm^3]}", "200[MPa]"),
            (r"\frac{10[N]}{2[kg]}", "5[m/s^2]"),
            (r"\frac{72[km/h]}{10[s]}", "2[m/s^2]"),
            (r"\frac{1}{50[Hz]}", "20[ms]"),
            (r"\frac{6[J]}{3[K]}", "2[J/K]"),
            (r"2[m]\cdot3[rad/s]", "6[m/s]"),
            (r"600[rpm]\cdot2[min]", "1200[rev]"),
            (r"2[slug]\cdot3[ft/s^2]", "6[lbf]"),
            (r"\frac{1[GB]}{100[Mbit/s]}", "80[s]"),
            (r"\frac{500[J]}{2[L]}", "250[kPa]"),
            (r"\frac{6[g]}{2[L]}", "3[g/L]"),
            (r"mean((2[m],400[cm]))", "3[m]"),
            (r"\frac{3[cm]}{2[m]}", "0.015"),
            (r"\sqrt{2\cdot9.81[m/s^2]\cdot3[m]}", "7.672[m/s]"),
            (r"\frac{2[kg]}{3}\cdot10^{-9}", r"6.667\times10^{-10}[kg]"),
            (r"6.62607015\times10^{-34}[J\,s]", r"6.62607015\times10^{-34}[J\,s]"),
            (r"(3+4i)[\Omega]\cdot2[A]", "(6+8i)[V]"),
        ],
    );
}

#[test]
fn unlike_dimensions_are_an_error() {
    assert_results(
        Task::Evaluate,
        &[
            ("3[m]+2[kg]", "3 m is a length and 2 kg is a mass, so they cannot be added"),
            ("3[m]+2", "3 m is a length and 2 is a plain number, so they cannot be added"),
            (r"\ln(2[s])", "the argument of ln must be a plain number, but 2 s is a time"),
            ("2^{3[s]}", "an exponent must be a plain number, but 3 s is a time"),
            ("3[m] -> s", "the result is a length, and s measures a time"),
            ("0+3[m]", "3[m]"),
            ("10[lb]+5[lbf]", "15[lbf] !"),
        ],
    );
}

#[test]
fn conversions() {
    assert_results(
        Task::Evaluate,
        &[
            ("1[mi] -> km", "1.609[km]"),
            ("36[km/h] -> m/s", "10[m/s]"),
            (r"\frac{200[lb]}{4[in^2]} -> psi", "50[psi] !"),
            ("120[rpm] -> Hz", "2[Hz]"),
            (r"\arctan\frac{3[m]}{3[m]} -> deg", r"45^\circ"),
            (r"-40[°C] -> °F", r"-40[{}^\circ F]"),
            (r"300[K] -> °C", r"26.85[{}^\circ C]"),
            (r"30[°C]-20[°C] -> °F", r"18[\Delta{}^\circ F]"),
        ],
    );
}

#[test]
fn temperatures_and_their_differences() {
    assert_results(
        Task::Evaluate,
        &[
            ("25[°C]-(-5[°C])", "30[K]"),
            ("20[°C]+5[K]", r"25[{}^\circ C]"),
            (r"\frac{20[°C]+30[°C]}{2}", r"25[{}^\circ C]"),
            ("20[°C]+5[°C]", r"25[{}^\circ C] !"),
            ("212[°F]-0[°C]", r"180[\Delta{}^\circ F]"),
            (r"2[kg]\cdot4[kJ/(kg\cdot°C)]\cdot(60[°C]-20[°C])", "320[kJ]"),
            (r"2[kg]\cdot4[kJ/(kg\cdot°C)]\cdot40[°C]", "320[kJ] !"),
            (r"2[J/K]\cdot27[°C]", "600.3[J] !"),
        ],
    );
}

#[test]
fn uncertainty_is_carried_through() {
    assert_results(
        Task::Evaluate,
        &[
            (r"(5.0\pm0.1)^2", r"25\pm1"),
            (r"(3.0\pm0.3)[m]+(4.0\pm0.4)[m]", r"(7.0\pm0.5)[m]"),
            (r"\frac{10.0\pm0.2[m]}{2.0[s]\pm50[ms]}", r"(5.00\pm0.16)[m/s]"),
            (r"(100[\Omega]\pm5\%)\cdot2[A]", r"(200\pm10)[V]"),
            (r"2\cdot\qty{1.23(4)e-6}{m}", r"(2.46\pm0.08)\times10^{-6}[m]"),
            (r"2\cdot(5.0+-0.1)[m]", r"(10.0\pm0.2)[m]"),
            (r"5.0\pm0.1", r"5.0\pm0.1"),
        ],
    );
}

#[test]
fn equations_calculus_and_matrices() {
    assert_results(
        Task::Solve,
        &[
            (r"60[km/h]\cdot t=30[km]", "t=0.5[h]"),
            (r"20[m/s]\cdot t-5[m/s^2]\cdot t^2=15[m]", r"t=3[s]\text{ or }t=1[s]"),
            (r"A+B=10[kN],B\cdot4[m]=10[kN]\cdot1[m]", "A=7.5[kN],B=2.5[kN]"),
            (r"2[kJ/K]\cdot(T-20[°C])=10[kJ]", r"T=25[{}^\circ C]"),
        ],
    );
    assert_results(
        Task::Differentiate,
        &[
            (r"20[m/s]\cdot t-4.9[m/s^2]\cdot t^2", r"20[m/s]-9.8[m/s^2]\cdot t"),
            (r"2[cm]\cdot\sin(3[s^{-1}]\cdot t)", r"0.06[m/s]\cdot\cos(3[s^{-1}]\cdot t)"),
        ],
    );
    assert_results(
        Task::Evaluate,
        &[
            (r"\int_0^{2[s]}9.8[m/s^2]\cdot t\,dt", "19.6[m]"),
            (r"2[m]\cdot x+50[cm]\cdot x", r"2.5[m]\cdot x"),
            (
                r"2[kg]\begin{pmatrix}1\\3\end{pmatrix}[m/s^2]",
                r"\begin{pmatrix}2\\6\end{pmatrix}[N]",
            ),
            (
                r"\begin{pmatrix}2[N/m]&0\\0&3[N\,m]\end{pmatrix}\begin{pmatrix}4[m]\\2\end{pmatrix}",
                r"\begin{pmatrix}8[N]\\6[N\cdot m]\end{pmatrix}",
            ),
            (r"\begin{vmatrix}2[m]&1[m]\\1[m]&3[m]\end{vmatrix}", "5[m^2]"),
        ],
    );
}
