//! Every unit that is known, each defined by those above it.
//!
//! The sizes are those of the SI Brochure (9th edition), NIST SP 811, the IAU's resolutions of 2012
//! and 2015, and CODATA 2022.

/// The system that a unit belongs to, which decides what results with it are shown in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    Si,
    Customary,
    Angle,
    Other,
}

/// A unit's symbols with the usual one first, its name, its prefixes, and its definition. That is a
/// number and units with their exponents, or nothing for a base unit. A scale of temperature ends
/// with `from` and the kelvins at its zero.
pub(crate) type Row = (&'static str, &'static str, &'static str, &'static str);

const ALL: &str = "Q R Y Z E P T G M k h da d c m μ n p f a z y r q";
const LARGE: &str = "E P T G M k";
const SMALL: &str = "m μ n p";
const COMMON: &str = "T G M k m μ n";
const DATA: &str = "Y Z E P T G M k Ei Pi Ti Gi Mi Ki";

#[rustfmt::skip]
pub(crate) const UNITS: &[(System, &[Row])] = &[
    (System::Si, &[
        ("m", "metre", ALL, ""), ("kg", "kilogram", "", ""), ("s sec", "second", ALL, ""),
        ("A", "ampere", ALL, ""), ("K", "kelvin", ALL, ""), ("mol", "mole", ALL, ""),
        ("cd", "candela", ALL, ""), ("bit bits", "bit", DATA, ""),
        ("g", "gram", ALL, "1e-3 kg"), ("Hz", "hertz", ALL, "1 s^-1"), ("N", "newton", ALL, "1 kg m s^-2"),
        ("Pa", "pascal", ALL, "1 N m^-2"), ("J", "joule", ALL, "1 N m"), ("W", "watt", ALL, "1 J s^-1"),
        ("C", "coulomb", ALL, "1 A s"), ("V", "volt", ALL, "1 W A^-1"), ("F", "farad", ALL, "1 C V^-1"),
        ("Ω ohm Ohm ohms", "ohm", ALL, "1 V A^-1"), ("S", "siemens", ALL, "1 Ω^-1"),
        ("Wb", "weber", ALL, "1 V s"), ("T", "tesla", ALL, "1 Wb m^-2"), ("H", "henry", ALL, "1 Wb A^-1"),
        ("lm", "lumen", ALL, "1 cd"), ("lx", "lux", ALL, "1 lm m^-2"), ("Bq", "becquerel", ALL, "1 s^-1"),
        ("Gy", "gray", ALL, "1 J kg^-1"), ("Sv", "sievert", ALL, "1 J kg^-1"),
        ("kat", "katal", ALL, "1 mol s^-1"), ("°C degC", "degree Celsius", "", "1 K from 273.15"),
        ("Δ°C", "Celsius degree of difference", "", "1 K"),
    ]),
    (System::Angle, &[
        ("rad radians", "radian", SMALL, "1"), ("sr", "steradian", SMALL, "1"),
        ("rev", "revolution", "", "2 π"), ("° deg degrees", "degree", "", "1/180 π"),
        ("arcmin", "minute of arc", "", "1/60 °"), ("arcsec", "second of arc", "", "1/60 arcmin"),
        ("mas", "milliarcsecond", "", "1e-3 arcsec"), ("gon", "gon", "", "9/10 °"),
    ]),
    (System::Other, &[
        // Accepted for use with the SI, or common beside it.
        ("min", "minute", "", "60 s"), ("h hr hour hours", "hour", "", "60 min"),
        ("d day days", "day", "", "24 h"), ("wk week weeks", "week", "", "7 d"),
        ("yr y year years", "Julian year", "", "365.25 d"), ("kyr", "thousand years", "", "1e3 yr"),
        ("Myr", "million years", "", "1e6 yr"), ("Gyr", "billion years", "", "1e9 yr"),
        ("ha", "hectare", "", "1e4 m^2"), ("L l ℓ", "litre", "M k h d c m μ n p", "1e-3 m^3"),
        ("t tonne", "tonne", "G M k", "1e3 kg"), ("Da", "dalton", "M k", "1.66053906892e-27 kg"),
        ("u amu", "atomic mass unit", "", "1 Da"), ("eV", "electronvolt", "E P T G M k m μ n", "1.602176634e-19 J"),
        ("rpm", "revolution a minute", "", "1 rev min^-1"), ("kph", "kilometre an hour", "", "1 km h^-1"),
        ("nmi", "nautical mile", "", "1852 m"), ("kn knot knots", "knot", "", "1 nmi h^-1"),
        ("kgf", "kilogram-force", "", "9.80665 N"), ("dyn", "dyne", "", "1e-5 N"), ("erg", "erg", "", "1e-7 J"),
        ("cP", "centipoise", "", "1e-3 Pa s"), ("cSt", "centistokes", "", "1e-6 m^2 s^-1"),
        ("c₀", "speed of light", "", "299792458 m s^-1"),
        // Electronics.
        ("Wh", "watt-hour", COMMON, "1 W h"), ("Ah", "ampere-hour", "k m μ", "1 A h"),
        ("VA", "volt-ampere", "M k m", "1 W"), ("kvar", "kilovar", "", "1 kW"), ("G", "gauss", "k m μ", "1e-4 T"),
        ("Oe", "oersted", "k", "250 π^-1 A m^-1"), ("mil", "thousandth of an inch", "", "25.4e-6 m"),
        // Chemistry and nuclear physics.
        ("M", "molar", SMALL, "1 mol L^-1"), ("Å", "ångström", "", "1e-10 m"), ("cc", "cubic centimetre", "", "1 mL"),
        ("bar", "bar", "M k m μ", "1e5 Pa"), ("atm", "atmosphere", "", "101325 Pa"),
        ("Torr torr", "torr", "m", "1/760 atm"), ("mmHg", "millimetre of mercury", "", "133.322387415 Pa"),
        ("cal", "thermochemical calorie", "M k", "4.184 J"), ("Cal", "food calorie", "", "1 kcal"),
        ("ppm", "part in a million", "", "1e-6"), ("ppb", "part in a billion", "", "1e-9"),
        ("barn", "barn", SMALL, "1e-28 m^2"), ("Ci", "curie", "M k m μ n p", "3.7e10 Bq"), ("rem", "rem", "m μ", "1e-2 Sv"),
        // Astronomy.
        ("au AU", "astronomical unit", "", "149597870700 m"), ("ly", "light-year", "G M k", "1 c₀ yr"),
        ("pc", "parsec", "G M k", "648000 π^-1 au"), ("Jy", "jansky", "M m μ", "1e-26 W m^-2 Hz^-1"),
        ("M⊙", "solar mass", "", "1.98841e30 kg"), ("R⊙", "solar radius", "", "6.957e8 m"),
        ("L⊙", "solar luminosity", "", "3.828e26 W"), ("M⊕", "Earth mass", "", "5.97217e24 kg"),
        ("R⊕", "Earth radius", "", "6.3781e6 m"),
        // Data.
        ("B byte bytes", "byte", DATA, "8 bit"), ("bps", "bit a second", LARGE, "1 bit s^-1"),
        ("kb", "kilobit", "", "1 kbit"), ("Mb", "megabit", "", "1 Mbit"), ("Gb", "gigabit", "", "1 Gbit"),
        ("Tb", "terabit", "", "1 Tbit"),
    ]),
    (System::Customary, &[
        ("in inch inches", "inch", "", "0.0254 m"), ("ft feet foot", "foot", "", "12 in"), ("yd", "yard", "", "3 ft"),
        ("mi mile miles", "mile", "", "5280 ft"), ("acre acres", "acre", "", "43560 ft^2"),
        ("mph", "mile an hour", "", "1 mi h^-1"), ("gal", "US gallon", "", "231 in^3"), ("qt", "US quart", "", "1/4 gal"),
        ("pt", "US pint", "", "1/8 gal"), ("floz", "US fluid ounce", "", "1/128 gal"), ("bbl", "barrel of oil", "", "42 gal"),
        ("gpm", "gallon a minute", "", "1 gal min^-1"), ("cfm", "cubic foot a minute", "", "1 ft^3 min^-1"),
        ("lb lbs", "pound", "", "0.45359237 kg"), ("lbm", "pound-mass", "", "1 lb"), ("oz", "ounce", "", "1/16 lb"),
        ("ton tons", "short ton", "", "2000 lb"), ("lbf", "pound-force", "", "9.80665 lb m s^-2"),
        ("kip kips", "kip", "", "1000 lbf"), ("slug slugs", "slug", "", "1 lbf s^2 ft^-1"),
        ("psi", "pound-force a square inch", "", "1 lbf in^-2"), ("ksi", "kip a square inch", "", "1000 psi"),
        ("psf", "pound-force a square foot", "", "1 lbf ft^-2"), ("ksf", "kip a square foot", "", "1000 psf"),
        ("plf", "pound-force a foot", "", "1 lbf ft^-1"), ("klf", "kip a foot", "", "1000 plf"),
        ("inHg", "inch of mercury", "", "25.4 mmHg"), ("hp", "horsepower", "", "550 ft lbf s^-1"),
        ("Btu BTU", "British thermal unit", "", "1055.05585262 J"),
        ("°F degF", "degree Fahrenheit", "", "5/9 K from 45967/180"), ("°R", "degree Rankine", "", "5/9 K"),
        ("Δ°F", "Fahrenheit degree of difference", "", "5/9 K"),
    ]),
];

/// Products that are commonly written as one word.
#[rustfmt::skip]
pub(crate) const FUSED: &[(&str, &str)] = &[
    ("Nm", "N m"), ("kNm", "kN m"), ("MNm", "MN m"), ("Nmm", "N mm"), ("Ncm", "N cm"), ("Ns", "N s"),
    ("Js", "J s"), ("Vs", "V s"), ("Ωm", "Ω m"), ("kgm", "kg m"), ("kgK", "kg K"), ("molK", "mol K"),
];

/// Each prefix with its base and exponent.
#[rustfmt::skip]
pub(crate) const PREFIXES: &[(&str, u8, i32)] = &[
    ("Q", 10, 30), ("R", 10, 27), ("Y", 10, 24), ("Z", 10, 21), ("E", 10, 18), ("P", 10, 15), ("T", 10, 12),
    ("G", 10, 9), ("M", 10, 6), ("k", 10, 3), ("h", 10, 2), ("da", 10, 1), ("d", 10, -1), ("c", 10, -2),
    ("m", 10, -3), ("μ", 10, -6), ("n", 10, -9), ("p", 10, -12), ("f", 10, -15), ("a", 10, -18),
    ("z", 10, -21), ("y", 10, -24), ("r", 10, -27), ("q", 10, -30),
    ("Ki", 2, 10), ("Mi", 2, 20), ("Gi", 2, 30), ("Ti", 2, 40), ("Pi", 2, 50), ("Ei", 2, 60),
];

/// Sorts of quantity: what one is called, the SI units that it is shown in from the smallest to the
/// largest, and other usual units. The first customary one of those serves customary calculations.
#[rustfmt::skip]
pub(crate) const SORTS: &[(&str, &str, &str)] = &[
    ("a length", "fm,pm,nm,μm,mm,m,km", "m,cm,ft,in"), ("a mass", "μg,mg,g,kg", "kg,g,lbm"),
    ("a time", "ps,ns,μs,ms,s", "s,min,h"), ("a current", "pA,nA,μA,mA,A,kA", "A"), ("a temperature", "K", "°C,°F"),
    ("an amount of substance", "nmol,μmol,mmol,mol", "mol"), ("an amount of data", "B,kB,MB,GB,TB", "MiB,Mbit"),
    ("an area", "m^2", "cm^2,mm^2,ft^2"), ("a volume", "m^3", "L,cm^3,ft^3,gal"),
    ("a speed", "m s^-1", "km h^-1,ft s^-1,mph"), ("an acceleration", "m s^-2", "ft s^-2"),
    ("a frequency", "s^-1", "Hz,rad s^-1,rpm"), ("a force", "nN,μN,mN,N,kN,MN", "N,kN,lbf"),
    ("a pressure", "Pa,kPa,MPa,GPa", "bar,atm,psi"), ("an energy or a moment", "nJ,μJ,mJ,J,kJ,MJ,GJ", "N m,kWh,eV,ft lbf"),
    ("a power", "nW,μW,mW,W,kW,MW,GW", "W,hp"), ("a charge", "pC,nC,μC,mC,C", "C,mAh"), ("a voltage", "nV,μV,mV,V,kV,MV", "V"),
    ("a capacitance", "pF,nF,μF,mF,F", "F"), ("a resistance", "μΩ,mΩ,Ω,kΩ,MΩ,GΩ", "Ω"), ("a conductance", "μS,mS,S", "S"),
    ("a magnetic flux", "μWb,mWb,Wb", "Wb"), ("a magnetic field", "nT,μT,mT,T", "T,G"), ("an inductance", "nH,μH,mH,H", "H"),
    ("a density", "kg m^-3", "g cm^-3,lbm ft^-3"), ("a momentum", "kg m s^-1", "N s"),
    ("a force per length", "N m^-1,kN m^-1", "N mm^-1,lbf ft^-1"),
];
