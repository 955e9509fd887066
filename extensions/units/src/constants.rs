//! Physical constants for the palette, which inserts each as an ordinary definition.

use radicand_icons::editor::Word;

/// The name in the palette, the symbol, and the value and unit of CODATA 2022.
#[rustfmt::skip]
const CONSTANTS: &[(&str, &str, &str, &str)] = &[
    ("speedoflight", "c", "299792458", "m/s"),
    ("standardgravity", "g", "9.80665", "m/s^2"),
    ("gravitationalconstant", "G", "6.67430e-11", r"N\cdot m^2/kg^2"),
    ("planckconstant", "h", "6.62607015e-34", r"J\cdot s"),
    ("reducedplanckconstant", r"\hbar", "1.054571817e-34", r"J\cdot s"),
    ("elementarycharge", "e", "1.602176634e-19", "C"),
    ("boltzmannconstant", "k_B", "1.380649e-23", "J/K"),
    ("avogadroconstant", "N_A", "6.02214076e23", "mol^{-1}"),
    ("gasconstant", "R", "8.314462618", r"J/(mol\cdot K)"),
    ("faradayconstant", "F", "96485.33212", "C/mol"),
    ("vacuumpermittivity", r"\varepsilon_0", "8.8541878188e-12", "F/m"),
    ("vacuumpermeability", r"\mu_0", "1.25663706127e-6", "N/A^2"),
    ("vacuumimpedance", "Z_0", "376.730313412", r"\Omega"),
    ("coulombconstant", "k_e", "8.9875517862e9", r"N\cdot m^2/C^2"),
    ("electronmass", "m_e", "9.1093837139e-31", "kg"),
    ("protonmass", "m_p", "1.67262192595e-27", "kg"),
    ("neutronmass", "m_n", "1.67492750056e-27", "kg"),
    ("atomicmassconstant", "m_u", "1.66053906892e-27", "kg"),
    ("finestructureconstant", r"\alpha", "7.2973525643e-3", ""),
    ("rydbergconstant", r"R_\infty", "10973731.568157", "m^{-1}"),
    ("bohrradius", "a_0", "5.29177210544e-11", "m"),
    ("bohrmagneton", r"\mu_B", "9.2740100657e-24", "J/T"),
    ("nuclearmagneton", r"\mu_N", "5.0507837393e-27", "J/T"),
    ("comptonwavelength", r"\lambda_C", "2.42631023538e-12", "m"),
    ("hartreeenergy", "E_h", "4.3597447222060e-18", "J"),
    ("stefanboltzmannconstant", r"\sigma", "5.670374419e-8", r"W/(m^2\cdot K^4)"),
    ("wienconstant", "b", "2.897771955e-3", r"m\cdot K"),
    ("magneticfluxquantum", r"\Phi_0", "2.067833848e-15", "Wb"),
    ("standardatmosphere", "p_0", "101325", "Pa"),
];

pub(crate) fn words() -> Vec<Word> {
    let word = |&(name, symbol, value, unit): &(&str, &str, &str, &str)| {
        let value = match value.split_once('e') {
            Some((digits, exponent)) => format!(r"{digits}\times10^{{{exponent}}}"),
            None => value.into(),
        };
        let unit = if unit.is_empty() { String::new() } else { format!(r"\,\mathrm{{{unit}}}") };
        Word::new(name, format!("{symbol}:={value}{unit}")).group("Constants")
    };
    CONSTANTS.iter().map(word).collect()
}
