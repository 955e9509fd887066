//! The kinds of node and their data. Their serde form is part of the `.rad` format.

mod length;
mod look;
mod symbol;
mod table;

pub use length::{Length, Unit};
pub use look::{Adjustment, Alphabet, Enclosure, Fraction, MathStyle, Placement, TextStyle};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;
pub use symbol::{Brackets, Class, Delimiter, DelimiterSize, Symbol};
pub use table::{Alignment, Column, Spanning, Table, TableForm, TableRow, TableRule};

/// What a node is. Square brackets below list the children. [`Kind::Named`] keeps the set open.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Kind {
    /// An unfilled slot: the empty row.
    Hole,

    /// Phrase: neighbours that have no reading together.
    Row,
    /// Phrase: `a , b , c`.
    List,
    /// Phrase: statements joined by `or`, `and` or an implication.
    Logic,
    /// Phrase: `a = b ≤ c`.
    Relation,
    /// Phrase: `− a + b`. A negation is a sum of one term.
    Sum,
    /// Phrase: operands joined by binary operators that are not arithmetic, such as `A ∪ B`.
    Operation,
    /// Phrase: `a b · c / d`.
    Product,
    /// Phrase: [function, argument], as in `f(x)` and `sin x`.
    Application,
    /// Phrase: [operator with its limits, body].
    BigOperator,
    /// Phrase: [sign with its limits, body if any, `d`, variable].
    Integral,
    /// Phrase: [`lim` with its subscript, body].
    Limit,
    /// Phrase: [the fraction `d/dx`, body].
    Derivative,
    /// Phrase: [base, superscript].
    Power,
    /// Phrase: [base, scripts and primes…].
    Scripted,
    /// Phrase: [operand, `!`…].
    Factorial,
    /// Phrase: the digits and point of a number longer than one character.
    Numeral,

    /// A digit, letter, operator or other single character.
    Symbol(Symbol),
    /// An upright function name such as `sin`.
    Function {
        /// The name as shown.
        name: SmolStr,
        /// Whether scripts go above and below in display style, as for `lim`.
        limits: bool,
    },
    /// A sized delimiter without a partner, such as `\middle|` or a lone `\big(`.
    Delimiter(Delimiter),
    /// One character of prose, inside [`Kind::Text`].
    Character(char),
    /// Horizontal space, which may be negative.
    Space(Length),
    /// A filled rectangle.
    Rule {
        /// Its width.
        width: Length,
        /// Its height.
        height: Length,
        /// How far its foot is above the baseline.
        raise: Length,
    },
    /// A forced line break outside any table.
    LineBreak,
    /// A comment in the source, without its mark. It is not shown.
    Comment(SmolStr),
    /// Source that acts but shows nothing, such as a macro's definition.
    Directive(SmolStr),
    /// The name by which references find this equation or row.
    Label(SmolStr),
    /// Keeps this equation or row unnumbered.
    NoNumber,
    /// The number of a labelled equation.
    Reference {
        /// The label referred to.
        label: SmolStr,
        /// Whether the number is shown in brackets.
        bracketed: bool,
    },
    /// In a template, the argument with this index, counted from 0.
    Parameter(u8),
    /// Source that could not be read. It is shown marked and written back as it is.
    Unknown(SmolStr),

    /// [numerator, denominator].
    Fraction(Fraction),
    /// \[radicand\].
    SquareRoot,
    /// [degree, radicand].
    Root,
    /// \[script\], set on the token before it.
    Subscript(Placement),
    /// \[script\], set on the token before it.
    Superscript(Placement),
    /// \[content\] between a pair of delimiters.
    Brackets(Box<Brackets>),
    /// \[content\] in braces that do not show.
    Group,
    /// \[base\] with a mark.
    Accent {
        /// The combining character.
        mark: char,
        /// Whether the mark stretches to the base's width.
        wide: bool,
        /// Whether the mark is under the base.
        below: bool,
    },
    /// \[base\] with a straight line over or under it.
    Line {
        /// Whether the line is under the base.
        below: bool,
    },
    /// \[base\] with a horizontal brace or bracket, whose scripts are set as limits.
    Brace {
        /// The stretching character, such as `⏞`.
        mark: char,
        /// Whether the brace is under the base.
        below: bool,
    },
    /// [note, base], with the note set small over or under the base.
    Stack {
        /// Whether the note is under the base.
        below: bool,
    },
    /// [above, below] on an arrow that stretches to fit them.
    Arrow(char),
    /// \[content\] in a math alphabet.
    Font(Alphabet),
    /// \[characters and nested formulas\] set as prose.
    Text(TextStyle),
    /// \[formula\] inside [`Kind::Text`].
    Math,
    /// \[name\] of a function, where that is more than plain letters.
    OperatorName {
        /// Whether scripts go above and below in display style.
        limits: bool,
    },
    /// \[content\] spaced as one atom of this class.
    Class(Class),
    /// \[content\] in one of TeX's four styles.
    Style(MathStyle),
    /// \[content\] at this percentage of the normal size.
    Size(u16),
    /// \[content\] in a colour, given by name or as `#rrggbb`.
    Color(SmolStr),
    /// \[content\] framed, shaded or struck out.
    Enclosure(Enclosure),
    /// \[content\] hidden, moved or measured otherwise than it is.
    Adjustment(Adjustment),
    /// \[content\] that links to an address.
    Link(SmolStr),
    /// \[text\] that stands for the number of this equation or row.
    Tag {
        /// Whether the text is shown in brackets.
        bracketed: bool,
    },
    /// [cells…], row by row.
    Table(Box<Table>),
    /// \[content\] of a table's cell that reaches over several columns.
    Spanning(Box<Spanning>),
    /// [template, arguments…]: a call that shows as its template and is written as a call.
    Macro(SmolStr),
    /// [arguments…] of a kind that the registry may describe. Otherwise it is `name(arguments)`.
    Named(SmolStr),
}

impl Kind {
    /// Whether nodes of this kind only group their children, and so vanish when a slot is flattened.
    pub fn is_phrase(&self) -> bool {
        use Kind::*;
        self.is_chain()
            || matches!(
                self,
                Application
                    | BigOperator
                    | Integral
                    | Limit
                    | Derivative
                    | Power
                    | Scripted
                    | Factorial
                    | Numeral
            )
    }

    /// Whether a run of neighbouring children is itself a subexpression.
    pub fn is_chain(&self) -> bool {
        use Kind::*;
        matches!(self, Row | List | Logic | Relation | Sum | Operation | Product)
    }

    /// Whether the kind only dresses its one slot, adding neither meaning nor visible bounds.
    pub fn is_transparent(&self) -> bool {
        use Kind::*;
        matches!(self, Group | Style(_) | Size(_) | Color(_) | Link(_) | Spanning(_))
    }

    /// The number of children, where the kind fixes it.
    pub fn arity(&self) -> Option<usize> {
        use Kind::*;
        match self {
            Macro(_) | Named(_) => None,
            Table(table) => Some(table.columns.len() * table.rows.len()),
            Fraction(_) | Root | Stack { .. } | Arrow(_) => Some(2),
            Hole
            | Symbol(_)
            | Function { .. }
            | Delimiter(_)
            | Character(_)
            | Space(_)
            | Rule { .. }
            | LineBreak
            | Comment(_)
            | Directive(_)
            | Label(_)
            | NoNumber
            | Reference { .. }
            | Parameter(_)
            | Unknown(_) => Some(0),
            _ if self.is_phrase() => None,
            _ => Some(1),
        }
    }

    /// The stable name, under which the registry knows the kind.
    pub fn name(&self) -> &str {
        use Kind::*;
        match self {
            Hole => "hole",
            Row => "row",
            List => "list",
            Logic => "logic",
            Relation => "relation",
            Sum => "sum",
            Operation => "operation",
            Product => "product",
            Application => "application",
            BigOperator => "big-operator",
            Integral => "integral",
            Limit => "limit",
            Derivative => "derivative",
            Power => "power",
            Scripted => "scripted",
            Factorial => "factorial",
            Numeral => "numeral",
            Symbol(_) => "symbol",
            Function { .. } => "function",
            Delimiter(_) => "delimiter",
            Character(_) => "character",
            Space(_) => "space",
            Rule { .. } => "rule",
            LineBreak => "line-break",
            Comment(_) => "comment",
            Directive(_) => "directive",
            Label(_) => "label",
            NoNumber => "no-number",
            Reference { .. } => "reference",
            Parameter(_) => "parameter",
            Unknown(_) => "unknown",
            Fraction(_) => "fraction",
            SquareRoot => "square-root",
            Root => "root",
            Subscript(_) => "subscript",
            Superscript(_) => "superscript",
            Brackets(_) => "brackets",
            Group => "group",
            Accent { .. } => "accent",
            Line { .. } => "line",
            Brace { .. } => "brace",
            Stack { .. } => "stack",
            Arrow(_) => "arrow",
            Font(_) => "font",
            Text(_) => "text",
            Math => "math",
            OperatorName { .. } => "operator-name",
            Class(_) => "class",
            Style(_) => "style",
            Size(_) => "size",
            Color(_) => "color",
            Enclosure(_) => "enclosure",
            Adjustment(_) => "adjustment",
            Link(_) => "link",
            Tag { .. } => "tag",
            Table(_) => "table",
            Spanning(_) => "spanning",
            Macro(_) => "macro",
            Named(name) => name,
        }
    }
}
