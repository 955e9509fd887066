//! From Word's objects to tokens. Names are matched in any case, and HTML's inline elements are
//! seen through, because that is how equations come from Word's clipboard.

mod objects;
mod runs;
mod tables;

use radicand_icons::{ConvertError, Problem, ProblemKind, Reading};
use radicand_model::{Expr, MAX_NESTING, TooDeep, group, pair_brackets};

use crate::notation::assemble::{join_colons, joined};
use crate::notation::xml::{self, Element, Node};

type Read<T = ()> = Result<T, TooDeep>;

/// The elements that only hold others: HTML's, and Word's for links, controls and tracked changes.
const WRAPPERS: [&str; 17] = [
    "span",
    "i",
    "b",
    "em",
    "strong",
    "font",
    "u",
    "a",
    "p",
    "ins",
    "moveto",
    "sdt",
    "sdtcontent",
    "hyperlink",
    "smarttag",
    "fldsimple",
    "omath",
];

/// The elements that show nothing, beside those of properties.
const UNSEEN: [&str; 10] = [
    "del",
    "movefrom",
    "bookmarkstart",
    "bookmarkend",
    "prooferr",
    "commentrangestart",
    "commentrangeend",
    "permstart",
    "permend",
    "br",
];

pub(super) fn read(source: &str) -> Result<Reading, ConvertError> {
    let document = xml::parse(source, "OMML")?;
    let mut equations = Vec::new();
    find_equations(&document, &mut equations);
    let mut reader = Reader { problems: Vec::new(), depth: 0, in_array: false };
    let expr = match equations[..] {
        [] => return Err(ConvertError::at(0..source.len(), "there is no `m:oMath` element here")),
        [equation] if find(equation, "aln").is_none() => reader.slot(equation)?,
        _ => reader.lines(equations)?,
    };
    Ok(Reading { expr: expr.within_limits()?, problems: reader.problems })
}

fn find_equations<'a>(element: &'a Element, found: &mut Vec<&'a Element>) {
    match is(element, "oMath") {
        true => found.push(element),
        false => element.children().for_each(|child| find_equations(child, found)),
    }
}

fn find<'a>(element: &'a Element, name: &str) -> Option<&'a Element> {
    element.children().find_map(|it| if is(it, name) { Some(it) } else { find(it, name) })
}

fn is(element: &Element, name: &str) -> bool {
    element.name.eq_ignore_ascii_case(name)
}

fn is_properties(element: &Element) -> bool {
    element.name.ends_with("Pr") || element.name.ends_with("pr")
}

fn is_wrapper(element: &Element) -> bool {
    WRAPPERS.iter().any(|name| is(element, name))
}

/// The children with this name.
fn parts<'a>(object: &'a Element, name: &str) -> Vec<&'a Element> {
    let found = |child: &'a Element| match is(child, name) {
        true => vec![child],
        false if is_wrapper(child) => parts(child, name),
        false => Vec::new(),
    };
    object.children().flat_map(found).collect()
}

/// The value of one of an object's properties. It is empty if the property stands without one.
fn property<'a>(object: &'a Element, name: &str) -> Option<&'a str> {
    object.children().find_map(|child| match is_properties(child) {
        true => Some(child.children().find(|it| is(it, name))?.attribute("val").unwrap_or("")),
        false => property(Some(child).filter(|it| is_wrapper(it))?, name),
    })
}

fn flag(object: &Element, name: &str) -> Option<bool> {
    property(object, name).map(|value| !matches!(value, "0" | "off" | "false"))
}

fn is_on(object: &Element, name: &str) -> bool {
    flag(object, name) == Some(true)
}

/// The character of a property: the `usual` one if it is left out, and none if it is empty.
fn character(object: &Element, name: &str, usual: char) -> Option<char> {
    property(object, name).map_or(Some(usual), |value| value.chars().next())
}

struct Reader {
    problems: Vec<Problem>,
    depth: usize,
    /// Whether the slot is a line of an array of equations, where `&` and `#` are marks.
    in_array: bool,
}

impl Reader {
    /// The tokens that `fill` gives, one structure deeper.
    fn tokens(
        &mut self,
        in_array: bool,
        fill: impl FnOnce(&mut Self, &mut Vec<Expr>) -> Read,
    ) -> Read<Vec<Expr>> {
        if self.depth > MAX_NESTING {
            return Err(TooDeep);
        }
        let (mut row, outer) = (Vec::new(), std::mem::replace(&mut self.in_array, in_array));
        self.depth += 1;
        fill(self, &mut row)?;
        self.depth -= 1;
        self.in_array = outer;
        Ok(row)
    }

    fn slot(&mut self, element: &Element) -> Read<Expr> {
        grouped(self.tokens(false, |reader, row| reader.row(element, row))?)
    }

    fn part(&mut self, object: &Element, name: &str) -> Read<Expr> {
        parts(object, name).first().map_or_else(|| Ok(Expr::hole()), |part| self.slot(part))
    }

    /// A part that may be empty.
    fn optional(&mut self, object: &Element, name: &str) -> Read<Option<Expr>> {
        Ok(Some(self.part(object, name)?).filter(|part| !part.is_hole()))
    }

    /// Adds the tokens of a part to `row`, where Word nests what the model keeps side by side.
    fn inline(&mut self, object: &Element, name: &str, row: &mut Vec<Expr>) -> Read {
        parts(object, name).into_iter().try_for_each(|part| self.row(part, row))
    }

    fn row(&mut self, element: &Element, row: &mut Vec<Expr>) -> Read {
        for node in &element.nodes {
            match node {
                Node::Text(text) => self.characters(text, element, row),
                Node::Element(it)
                    if is_properties(it) || UNSEEN.iter().any(|name| is(it, name)) => {}
                Node::Element(child) if is_wrapper(child) => self.row(child, row)?,
                Node::Element(child) if is(child, "r") => self.run(child, row),
                Node::Element(child) => self.object(child, row)?,
            }
        }
        Ok(())
    }

    fn report(&mut self, element: &Element, kind: ProblemKind, message: String) {
        self.problems.push(Problem { kind, message, range: element.range.clone() });
    }
}

fn grouped(mut row: Vec<Expr>) -> Read<Expr> {
    join_colons(&mut row);
    group(&pair_brackets(joined(row))?).within_limits()
}
