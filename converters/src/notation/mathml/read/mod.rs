//! From elements to tokens. Rows are flattened and grouped again, so a formula means what it shows.

mod dress;
mod scripts;
mod tables;
mod tokens;

use radicand_icons::{ConvertError, Problem, ProblemKind, Reading, Scope};
use radicand_model::{
    Class, DelimiterSize, Expr, Fraction, Kind, MAX_NESTING, MathStyle, TooDeep, flatten, group,
    pair_brackets,
};

use super::content;
use crate::notation::assemble::{enclose, join_colons};
use crate::notation::xml::{self, Element, Node};

pub(super) type Read<T = ()> = Result<T, TooDeep>;

pub(super) fn read(
    source: &str,
    scope: &Scope,
    prefers_content: bool,
) -> Result<Reading, ConvertError> {
    let document = xml::parse(source, "MathML")?;
    if document.children().next().is_none() {
        return Err(ConvertError::at(0..source.len(), "there is no MathML element here"));
    }
    let root = find_math(&document).unwrap_or(&document);
    let mut reader = Reader {
        scope,
        prefers_content,
        problems: Vec::new(),
        depth: 0,
        rigid: 0,
        inherited: Vec::new(),
    };
    let mut expr = reader.content(root)?;
    // Wikipedia sets every formula in display style, which is worth keeping only where it shows.
    if *expr.kind() == Kind::Style(MathStyle::Display) && (scope.display || !expr.is_tall()) {
        expr = expr.child(0).clone();
    }
    Ok(Reading { expr, problems: reader.problems })
}

fn find_math(element: &Element) -> Option<&Element> {
    if element.name == "math" { Some(element) } else { element.children().find_map(find_math) }
}

pub(super) struct Reader<'a> {
    pub(super) scope: &'a Scope,
    prefers_content: bool,
    problems: Vec<Problem>,
    depth: usize,
    /// How many delimiters so far said that they do not stretch.
    rigid: usize,
    /// The `mstyle` elements around the present one, from the outermost.
    inherited: Vec<&'a Element>,
}

impl<'a> Reader<'a> {
    pub(super) fn report(&mut self, element: &Element, kind: ProblemKind, message: String) {
        self.problems.push(Problem { kind, message, range: element.range.clone() });
    }

    /// Runs `read` one structure deeper.
    pub(super) fn nested(&mut self, read: impl FnOnce(&mut Self) -> Read<Expr>) -> Read<Expr> {
        if self.depth > MAX_NESTING {
            return Err(TooDeep);
        }
        self.depth += 1;
        let expr = read(self);
        self.depth -= 1;
        expr?.within_limits()
    }

    /// The slot that `fill` gives the tokens of.
    fn slot_with(&mut self, fill: impl FnOnce(&mut Self, &mut Vec<Expr>) -> Read) -> Read<Expr> {
        self.nested(|reader| {
            let (mut row, rigid) = (Vec::new(), reader.rigid);
            fill(reader, &mut row)?;
            join_colons(&mut row);
            let mut row = pair_brackets(row)?;
            if reader.rigid == rigid {
                row.iter_mut().for_each(grow);
            }
            row.iter_mut().for_each(make_binomial);
            Ok(group(&row))
        })
    }

    pub(super) fn slot(&mut self, element: &'a Element) -> Read<Expr> {
        self.slot_with(|reader, row| reader.element(element, row))
    }

    /// The children of an element as one slot.
    pub(super) fn content(&mut self, element: &'a Element) -> Read<Expr> {
        self.slot_with(|reader, row| reader.row(element, row))
    }

    /// The children of an element that takes a fixed number. Missing ones are reported.
    fn parts<const N: usize>(&mut self, element: &'a Element) -> [Option<&'a Element>; N] {
        let count = element.children().count();
        if count != N {
            let message = format!("`<{}>` takes {N} children, and has {count}", element.name);
            self.report(element, ProblemKind::Syntax, message);
        }
        let mut children = element.children();
        std::array::from_fn(|_| children.next())
    }

    fn part(&mut self, part: Option<&'a Element>) -> Read<Expr> {
        part.map_or_else(|| Ok(Expr::hole()), |part| self.slot(part))
    }

    fn row(&mut self, element: &'a Element, row: &mut Vec<Expr>) -> Read {
        if let Some(brackets) = self.fenced_row(element)? {
            row.push(brackets);
            return Ok(());
        }
        self.nodes(&element.nodes, row)
    }

    fn nodes(&mut self, nodes: &'a [Node], row: &mut Vec<Expr>) -> Read {
        for node in nodes {
            match node {
                Node::Element(child) => self.element(child, row)?,
                Node::Text(text) => tokens::push_characters(text, row),
            }
        }
        Ok(())
    }

    fn element(&mut self, element: &'a Element, row: &mut Vec<Expr>) -> Read {
        let start = row.len();
        self.undressed(element, row)?;
        self.dress(element, start, row)
    }

    fn undressed(&mut self, element: &'a Element, row: &mut Vec<Expr>) -> Read {
        match element.name.as_str() {
            "mi" | "mn" | "mo" | "mtext" | "ms" | "mglyph" | "mspace" => self.token(element, row),
            "math" | "mrow" | "merror" | "mtd" | "msrow" | "mscarry" | "mscarries" | "a"
            | "span" => self.row(element, row)?,
            "mstyle" => {
                self.inherited.push(element);
                self.row(element, row)?;
                self.inherited.pop();
            }
            "msub" | "msup" | "msubsup" | "munder" | "mover" | "munderover" => {
                self.scripted(element, row)?
            }
            "mmultiscripts" => self.multiscripts(element, row)?,
            "semantics" | "maction" => {
                self.alternative(element).map_or(Ok(()), |it| self.element(it, row))?
            }
            "annotation-xml" => self.row(element, row)?,
            "none" | "mprescripts" | "annotation" | "maligngroup" | "malignmark" | "msline"
            | "mline" => {}
            _ => row.extend(flatten(&self.structure(element)?)),
        }
        Ok(())
    }

    fn structure(&mut self, element: &'a Element) -> Read<Expr> {
        match element.name.as_str() {
            "mfrac" => self.fraction(element),
            "msqrt" => Ok(Expr::new(Kind::SquareRoot, [self.content(element)?])),
            "mroot" => {
                let [radicand, degree] = self.parts(element);
                Ok(Expr::new(Kind::Root, [self.part(degree)?, self.part(radicand)?]))
            }
            "mfenced" => self.fenced(element),
            "mphantom" | "mpadded" | "menclose" => self.wrapper(element),
            "mtable" | "mtr" | "mlabeledtr" => self.table(element),
            "mstack" | "mcolumn" | "mlongdiv" | "msgroup" => self.column(element),
            _ => content::read(self, element),
        }
    }

    /// The one child of `semantics` or `maction` that stands for the whole.
    fn alternative(&self, element: &'a Element) -> Option<&'a Element> {
        let is_content = |child: &&Element| {
            child
                .attribute("encoding")
                .is_some_and(|it| matches!(it, "MathML-Content" | "application/mathml-content+xml"))
        };
        let selected =
            element.attribute("selection").and_then(|it| it.parse::<usize>().ok()?.checked_sub(1));
        let preferred = element.children().find(is_content).filter(|_| self.prefers_content);
        preferred
            .or_else(|| element.children().nth(selected?))
            .or_else(|| element.children().next())
    }

    /// An attribute of an element, or else of the nearest `mstyle` that has it.
    fn attribute(&self, element: &'a Element, name: &str) -> Option<&'a str> {
        element
            .attribute(name)
            .or_else(|| self.inherited.iter().rev().find_map(|style| style.attribute(name)))
    }

    fn fraction(&mut self, element: &'a Element) -> Read<Expr> {
        let [above, below] = self.parts(element);
        let bar = self.attribute(element, "linethickness").and_then(dress::bar);
        Ok(Expr::new(
            Kind::Fraction(Fraction { bar, ..Fraction::default() }),
            [self.part(above)?, self.part(below)?],
        ))
    }

    fn fenced(&mut self, element: &'a Element) -> Read<Expr> {
        let side = |name, usual| self.attribute(element, name).unwrap_or(usual).chars().next();
        let (open, close) = (side("open", "("), side("close", ")"));
        let separators = self.attribute(element, "separators").unwrap_or(",");
        let separators: Vec<_> = separators.chars().filter(|it| !it.is_whitespace()).collect();
        let content = self.slot_with(|reader, row| {
            for (index, child) in element.children().enumerate() {
                let separator =
                    index.checked_sub(1).and_then(|at| separators.get(at).or(separators.last()));
                row.extend(separator.copied().map(crate::latex::symbol));
                reader.element(child, row)?;
            }
            Ok(())
        })?;
        Ok(enclose(open, content, close, false))
    }

    /// A row that starts or ends with a delimiter that grows around the rest, as one token.
    fn fenced_row(&mut self, element: &'a Element) -> Read<Option<Expr>> {
        let children: Vec<_> = element.children().collect();
        let [first, inner @ .., last] = children.as_slice() else { return Ok(None) };
        let (open, close) = (tokens::fence(first, Class::Open), tokens::fence(last, Class::Close));
        let is_closing = |child: &&Element| {
            tokens::fence(child, Class::Close).is_some() && !child.is_set("stretchy", "true")
        };
        let is_opening = |child: &&Element| {
            tokens::fence(child, Class::Open).is_some() && !child.is_set("stretchy", "true")
        };
        let inner = match (open, close) {
            (Some(_), Some(_))
                if !inner.iter().any(|child| is_closing(child) || is_opening(child)) =>
            {
                inner
            }
            (Some(_), None) if inner.is_empty() && last.name == "mtable" => &children[1..],
            (None, Some(_)) if inner.is_empty() && first.name == "mtable" => &children[..1],
            _ => return Ok(None),
        };
        let content = self.slot_with(|reader, row| {
            inner.iter().try_for_each(|child| reader.element(child, row))
        })?;
        let grows = first.is_set("stretchy", "true") || last.is_set("stretchy", "true");
        Ok(Some(enclose(open.flatten(), content, close.flatten(), grows)))
    }
}

/// MathJax gives the brackets of a binomial a fixed size.
fn make_binomial(token: &mut Expr) {
    if let Kind::Brackets(pair) = token.kind()
        && matches!(pair.open.size, DelimiterSize::Big(_))
        && matches!(token.child(0).kind(), Kind::Fraction(it) if !it.has_bar() && it.open.is_none())
    {
        *token = enclose(pair.open.character, token.child(0).clone(), pair.close.character, true);
    }
}

/// Lets a pair of loose delimiters grow, as they do in MathML unless they say otherwise.
fn grow(token: &mut Expr) {
    if let Kind::Brackets(pair) = token.kind()
        && pair.open.size == DelimiterSize::Natural
        && token.child(0).is_tall()
    {
        *token = enclose(pair.open.character, token.child(0).clone(), pair.close.character, true);
    }
}
