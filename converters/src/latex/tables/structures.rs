//! The commands that stand for a space, a function name or a structure with slots.
//!
//! The first name of a kind is the one that is written when the author chose none.

use radicand_model::{
    Adjustment, Alphabet, Class, Enclosure, Fraction, Kind, Length, MathStyle, TextStyle, Unit,
};

use super::Form::{self, *};

/// The space of `\ ` and `~`.
pub(crate) const WORD_SPACE: Length = Length { thousandths: 333, unit: Unit::Em };

/// The size switches, with their percentages of the normal size.
#[rustfmt::skip]
pub(crate) const SIZES: [(&str, u16); 12] = [
    ("tiny", 50), ("Tiny", 50), ("sixptsize", 60), ("scriptsize", 70), ("footnotesize", 80), ("small", 90),
    ("normalsize", 100), ("large", 120), ("Large", 144), ("LARGE", 173), ("huge", 207), ("Huge", 249),
];

/// The switches of prose. In a formula the short ones choose a math alphabet.
#[rustfmt::skip]
pub(super) const PROSE_SWITCHES: [(&str, TextStyle); 7] = [
    ("rm rmfamily upshape normalfont mdseries", TextStyle::Upright), ("bf bfseries", TextStyle::Bold),
    ("it itshape em", TextStyle::Italic), ("sl slshape", TextStyle::Italic),
    ("sf sffamily", TextStyle::SansSerif), ("tt ttfamily", TextStyle::Monospace),
    ("sc scshape", TextStyle::SmallCaps),
];

/// Function names that LaTeX itself knows, without and with limits.
pub(super) const FUNCTIONS: [&str; 2] = [
    "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp log ln lg arg deg dim hom ker",
    "lim max min sup inf det gcd Pr limsup liminf injlim projlim",
];

/// Function names that only web typesetters know. They are read, but not written unasked.
pub(super) const WEB_FUNCTIONS: [&str; 2] = [
    "arccot arcsec arccsc arctg arcctg ch cosec cotg ctg cth sh tg th sech csch sgn sen",
    "argmax argmin plim",
];

/// The name that a function's command shows.
pub(super) fn shown(name: &'static str) -> &'static str {
    let spaced = ["lim sup", "lim inf", "inj lim", "proj lim", "arg max", "arg min"];
    let spells = |shown: &&str| shown.bytes().filter(|&byte| byte != b' ').eq(name.bytes());
    spaced.into_iter().find(spells).unwrap_or(name)
}

/// Calls `add` with the category, names, form and kind of each structure.
#[rustfmt::skip]
pub(super) fn each(mut add: impl FnMut(&'static str, &'static str, Form, Kind)) {
    let fraction = |style, shape| Kind::Fraction(Fraction { style, ..shape });
    let (plain, binomial) = (Fraction::default(), Fraction::binomial());
    let stacked = |open, close| Kind::Fraction(Fraction { open, close, ..binomial });
    for (names, form, kind) in [
        ("frac", Arguments, fraction(None, plain)),
        ("dfrac", Arguments, fraction(Some(MathStyle::Display), plain)),
        ("tfrac", Arguments, fraction(Some(MathStyle::Text), plain)),
        ("binom", Arguments, fraction(None, binomial)),
        ("dbinom", Arguments, fraction(Some(MathStyle::Display), binomial)),
        ("tbinom", Arguments, fraction(Some(MathStyle::Text), binomial)),
        ("over", Infix, fraction(None, plain)),
        ("choose", Infix, fraction(None, binomial)),
        ("atop", Infix, stacked(None, None)),
        ("brace", Infix, stacked(Some('{'), Some('}'))),
        ("brack", Infix, stacked(Some('['), Some(']'))),
        ("overset stackrel stackbin", Arguments, Kind::Stack { below: false }),
        ("underset", Arguments, Kind::Stack { below: true }),
    ] {
        add("Structures", names, form, kind);
    }

    for (names, mark) in [
        ("hat", '\u{302}'), ("bar", '\u{304}'), ("vec", '\u{20d7}'), ("tilde", '\u{303}'),
        ("dot", '\u{307}'), ("ddot", '\u{308}'), ("dddot", '\u{20db}'), ("ddddot", '\u{20dc}'),
        ("check", '\u{30c}'), ("acute", '\u{301}'), ("grave", '\u{300}'), ("breve", '\u{306}'),
        ("mathring", '\u{30a}'),
    ] {
        add("Accents", names, Arguments, Kind::Accent { mark, wide: false, below: false });
    }
    for (names, mark, below) in [
        ("widehat", '\u{302}', false), ("widetilde", '\u{303}', false), ("widecheck", '\u{30c}', false),
        ("overrightarrow", '\u{20d7}', false), ("overleftarrow", '\u{20d6}', false),
        ("overleftrightarrow", '\u{20e1}', false), ("overleftharpoon", '\u{20d0}', false),
        ("overrightharpoon", '\u{20d1}', false), ("Overrightarrow", '⇒', false),
        ("overgroup overparen wideparen overarc", '⏜', false), ("undergroup underparen", '⏝', true),
        ("underrightarrow", '\u{20ef}', true), ("underleftarrow", '\u{20ee}', true),
        ("underleftrightarrow", '\u{34d}', true), ("utilde", '\u{330}', true),
    ] {
        add("Accents", names, Arguments, Kind::Accent { mark, wide: true, below });
    }
    add("Accents", "overline overlinesegment", Arguments, Kind::Line { below: false });
    add("Accents", "underline underbar underlinesegment", Arguments, Kind::Line { below: true });
    for (names, mark, below) in [
        ("overbrace", '⏞', false), ("underbrace", '⏟', true),
        ("overbracket", '⎴', false), ("underbracket", '⎵', true),
    ] {
        add("Accents", names, Arguments, Kind::Brace { mark, below });
    }

    for (names, arrow) in [
        ("xrightarrow", '→'), ("xleftarrow", '←'), ("xleftrightarrow", '↔'), ("xRightarrow", '⇒'),
        ("xLeftarrow", '⇐'), ("xLeftrightarrow", '⇔'), ("xmapsto", '↦'), ("xhookrightarrow", '↪'),
        ("xhookleftarrow", '↩'), ("xtwoheadrightarrow", '↠'), ("xtwoheadleftarrow", '↞'),
        ("xrightharpoonup", '⇀'), ("xrightharpoondown", '⇁'), ("xleftharpoonup", '↼'),
        ("xleftharpoondown", '↽'), ("xrightleftharpoons xrightequilibrium xleftequilibrium xRightleftharpoons xLeftrightharpoons", '⇌'),
        ("xleftrightharpoons", '⇋'), ("xtofrom xrightleftarrows", '⇄'), ("xlongequal", '='),
    ] {
        add("Arrows", names, Arguments, Kind::Arrow(arrow));
    }

    for (names, switches, alphabet) in [
        ("mathrm mathup symup symrm", "rm", Alphabet::Upright), ("mathbf bold symbf mathbfup symbfup", "bf", Alphabet::Bold),
        ("mathit symit", "it", Alphabet::Italic), ("mathbb Bbb mathbbm mathds symbb", "", Alphabet::DoubleStruck),
        ("mathcal symcal", "cal", Alphabet::Calligraphic), ("mathscr symscr", "scr", Alphabet::Script),
        ("mathfrak frak symfrak", "", Alphabet::Fraktur), ("mathsf symsf mathsfup symsfup", "sf", Alphabet::SansSerif),
        ("mathtt symtt", "tt", Alphabet::Monospace), ("mathsfit symsfit", "", Alphabet::SansSerifItalic),
        ("boldsymbol bm pmb mathbfit symbfit", "boldmath", Alphabet::BoldSymbol), ("mathnormal symnormal", "mit oldstyle", Alphabet::Normal),
    ] {
        add("Fonts", names, Arguments, Kind::Font(alphabet));
        add("Fonts", switches, Switch, Kind::Font(alphabet));
    }
    for (names, style) in [
        ("text mbox", TextStyle::Plain), ("textrm textnormal textup textmd", TextStyle::Upright),
        ("textbf", TextStyle::Bold), ("textit emph textsl", TextStyle::Italic),
        ("textsf", TextStyle::SansSerif), ("texttt", TextStyle::Monospace), ("textsc", TextStyle::SmallCaps),
    ] {
        add("Fonts", names, Arguments, Kind::Text(style));
    }
    for (names, style) in [
        ("displaystyle", MathStyle::Display), ("textstyle", MathStyle::Text),
        ("scriptstyle", MathStyle::Script), ("scriptscriptstyle", MathStyle::ScriptScript),
    ] {
        add("Styles", names, Switch, Kind::Style(style));
    }
    for (name, percent) in SIZES {
        add("Styles", name, Switch, Kind::Size(percent));
    }
    for (names, class) in [
        ("mathord", Class::Ordinary), ("mathop", Class::Large), ("mathbin", Class::Binary),
        ("mathrel", Class::Relation), ("mathopen", Class::Open), ("mathclose", Class::Close),
        ("mathpunct", Class::Punctuation), ("mathinner", Class::Inner),
    ] {
        add("Styles", names, Arguments, Kind::Class(class));
    }

    for (names, form, enclosure) in [
        ("boxed", Arguments, Enclosure::Frame), ("fbox", Boxed, Enclosure::Frame),
        ("textcircled", Boxed, Enclosure::Circle), ("cancel", Arguments, Enclosure::Cancel),
        ("bcancel", Arguments, Enclosure::BackCancel), ("xcancel", Arguments, Enclosure::CrossCancel),
        ("sout", Arguments, Enclosure::Strike), ("angl", Arguments, Enclosure::Actuarial),
        ("phase", Arguments, Enclosure::Phase),
    ] {
        add("Boxes", names, form, Kind::Enclosure(enclosure));
    }
    for (names, form, adjustment) in [
        ("phantom", Arguments, Adjustment::Phantom), ("hphantom", Arguments, Adjustment::HorizontalPhantom),
        ("vphantom", Arguments, Adjustment::VerticalPhantom), ("vcenter", Arguments, Adjustment::Center),
        ("mathllap crampedllap", Arguments, Adjustment::LapLeft), ("llap textllap", Boxed, Adjustment::LapLeft),
        ("mathclap crampedclap", Arguments, Adjustment::LapCenter), ("clap textclap", Boxed, Adjustment::LapCenter),
        ("mathrlap crampedrlap", Arguments, Adjustment::LapRight), ("rlap textrlap", Boxed, Adjustment::LapRight),
    ] {
        add("Spacing", names, form, Kind::Adjustment(adjustment));
    }
    for (names, amount, unit) in [
        (", thinspace", 3.0, Unit::Mu), (": > medspace", 4.0, Unit::Mu), ("; thickspace", 5.0, Unit::Mu),
        ("! negthinspace", -3.0, Unit::Mu), ("negmedspace", -4.0, Unit::Mu), ("negthickspace", -5.0, Unit::Mu),
        ("enspace enskip", 0.5, Unit::Em), ("quad", 1.0, Unit::Em), ("qquad", 2.0, Unit::Em),
    ] {
        add("Spacing", names, Arguments, Kind::Space(Length::new(amount, unit)));
    }
    add("Spacing", "space nobreakspace", Arguments, Kind::Space(WORD_SPACE));
    add("Numbering", "nonumber notag", Arguments, Kind::NoNumber);
}
