//! Formulas, their numbers and the references to them.
//!
//! A numbered equation is a table with no rules, which Word and LibreOffice both set with the
//! number at the margin. The number is a field in Word's sequence `Equation`, so equations that are
//! added there count on, and references follow.

use radicand_icons::{ConvertError, Scope};
use radicand_model::{Expr, Kind, TableForm, group};
use radicand_views::{Formula, FormulaOptions};

use super::story::{field, run};
use super::tables::{AFTER_TABLE, table_start};
use super::{Document, Equation, twips};
use crate::notation::omml;

/// The size of prose in points, and the least width of the column of numbers in twips.
const FONT_SIZE: f32 = 11.0;
const NUMBER_WIDTH: u32 = 720;

/// One line of a display: its parts before and after the point of alignment, and its tag.
struct Line {
    parts: Vec<Expr>,
    tag: Option<Expr>,
}

impl Line {
    /// A line of these cells, of which all after the first are joined.
    fn new(cells: &[Expr]) -> Line {
        let is_tag = |token: &&Expr| matches!(token.kind(), Kind::Tag { .. });
        let tag = cells.iter().flat_map(Expr::tokens).find(is_tag).cloned();
        let untagged = |cells: &[Expr]| {
            let tokens = cells.iter().flat_map(Expr::tokens).filter(|token| !is_tag(token));
            group(&tokens.cloned().collect::<Vec<_>>())
        };
        let (first, rest) = cells.split_at(cells.len().min(1));
        let parts = [first, rest].into_iter().filter(|cells| !cells.is_empty()).map(untagged);
        Line { parts: parts.collect(), tag }
    }
}

/// The lines of a display, which is divided only if its rows have tags of their own.
fn lines(expr: &Expr) -> Vec<Line> {
    let is_seen = |token: &&Expr| {
        !matches!(token.kind(), Kind::Label(_) | Kind::Comment(_) | Kind::Directive(_))
    };
    if let [token] = expr.tokens().filter(is_seen).collect::<Vec<_>>()[..]
        && let Kind::Table(table) = token.kind()
        && table.form.is_equations()
        && (table.open, table.close) == (None, None)
        && (table.columns.len() <= 2 || table.form == TableForm::EquationArray)
    {
        let cells = token.children().to_vec();
        let lines: Vec<_> = cells.chunks(table.columns.len().max(1)).map(Line::new).collect();
        if lines.iter().any(|line| line.tag.is_some()) {
            return lines;
        }
    }
    vec![Line::new(std::slice::from_ref(expr))]
}

impl Document {
    fn equation_key(&self, number: &str) -> String {
        format!("{}equation {number}", self.prefix)
    }

    pub(super) fn equation(
        &mut self,
        equation: &Equation,
        scope: &Scope,
    ) -> Result<Vec<String>, ConvertError> {
        if let Some((number, bracketed)) = equation.reference().filter(|_| !scope.display) {
            let target = self.bookmark(&self.equation_key(number));
            self.story.push(&in_brackets(field(&format!(r"REF {target} \h"), number), bracketed));
            self.story.words.push_str(number);
            return Ok(Vec::new());
        }
        let (expr, number) = equation.numbered();
        let mut writer = Writer { scope, warnings: Vec::new() };
        if !scope.display {
            self.story.push(&writer.inline(&expr)?);
            // Only the words of headings and cells are read, to list and to measure them.
            if self.setting.style.starts_with("Heading") || !self.grids.is_empty() {
                self.story.words += &scope.write("unicode", &expr)?.text.replace(' ', "\u{a0}");
            }
            return Ok(writer.warnings);
        }
        let number = number.map(|number| {
            Expr::new(Kind::Tag { bracketed: true }, [Expr::text(&number.to_string())])
        });
        let mut lines = lines(&expr);
        if let Some(number) = number {
            lines = vec![Line { parts: vec![expr], tag: Some(number) }];
        }
        self.end_paragraph();
        match &lines[..] {
            [Line { parts, tag: None }] => {
                self.story.push(&writer.displayed(&group(parts), "center")?);
                self.end_paragraph();
            }
            lines => self.numbered(lines, &mut writer)?,
        }
        Ok(writer.warnings)
    }

    fn numbered(&mut self, lines: &[Line], writer: &mut Writer) -> Result<(), ConvertError> {
        self.story.end_item(&self.setting);
        let mut options = FormulaOptions::new(FONT_SIZE, true);
        (options.registry, options.in_print) = (Some(&writer.scope.registry), true);
        let room = self.room();
        let width = |part: Option<&Expr>| {
            part.map_or(0, |part| twips(Formula::new(part, &options).width()).min(room))
        };
        let widest = |side| lines.iter().map(|line| width(line.parts.get(side))).max().unwrap_or(0);
        let tags = lines.iter().map(|line| width(line.tag.as_ref().map(|tag| tag.child(0))));
        let number = (tags.max().unwrap_or(0) + twips(FONT_SIZE)).max(NUMBER_WIDTH).min(room / 2);
        let widths = [room - number, number];
        // Each line is one equation, set in as far as brings its point of alignment to the others'.
        let point = lines
            .iter()
            .any(|line| line.parts.len() > 1)
            .then(|| widest(0) + widths[0].saturating_sub(widest(0) + widest(1)) / 2);
        let placement = self.indentation() + r#"<w:tblLayout w:type="fixed"/>"#;
        let mut table = table_start("EquationTable", &placement, &widths);
        for line in lines {
            let (side, indent) =
                point.map_or(("center", 0), |point| ("left", point - width(line.parts.first())));
            let equation = writer.displayed(&group(&line.parts), side)?;
            let number = line.tag.as_ref().map(|tag| self.number(tag, writer)).transpose()?;
            let cells = [(side, indent, equation), ("right", 0, number.unwrap_or_default())];
            table += "<w:tr><w:trPr><w:cantSplit/></w:trPr>";
            for ((side, indent, content), width) in cells.into_iter().zip(widths) {
                table += &format!(
                    r#"<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr><w:p><w:pPr><w:pStyle w:val="Equation"/><w:ind w:left="{indent}"/><w:jc w:val="{side}"/></w:pPr>{content}</w:p></w:tc>"#
                );
            }
            table += "</w:tr>";
        }
        self.story.blocks.extend([&table, "</w:tbl>", AFTER_TABLE]);
        Ok(())
    }

    fn number(&mut self, tag: &Expr, writer: &mut Writer) -> Result<String, ConvertError> {
        let content = tag.child(0);
        let prose = if let Kind::Text(_) = content.kind() { content.child(0) } else { content };
        let character = |token: &Expr| match token.kind() {
            Kind::Character(character) => Some(*character),
            _ => token.character(),
        };
        let shown = match prose.tokens().map(character).collect::<Option<String>>() {
            Some(text) if text == (self.equations + 1).to_string() => {
                self.equations += 1;
                let restart =
                    if self.equations == 1 && !self.prefix.is_empty() { r" \r 1" } else { "" };
                let number = field(&format!(r"SEQ Equation \* ARABIC{restart}"), &text);
                self.bookmarked(&self.equation_key(&text), &number)
            }
            Some(text) => self.bookmarked(&self.equation_key(&text), &run(&text)),
            None => writer.inline(content)?,
        };
        Ok(in_brackets(shown, *tag.kind() == Kind::Tag { bracketed: true }))
    }
}

fn in_brackets(runs: String, bracketed: bool) -> String {
    if bracketed { [run("("), runs, run(")")].concat() } else { runs }
}

/// Writes equations and gathers their warnings.
struct Writer<'a> {
    scope: &'a Scope,
    warnings: Vec<String>,
}

impl Writer<'_> {
    fn inline(&mut self, expr: &Expr) -> Result<String, ConvertError> {
        let writing = omml::content(expr, self.scope)?;
        self.warnings.extend(writing.warnings);
        // Word would ask for an equation to be typed in an empty one.
        Ok(match writing.text.as_str() {
            "" => String::new(),
            content => format!("<m:oMath>{content}</m:oMath>"),
        })
    }

    fn displayed(&mut self, expr: &Expr, side: &str) -> Result<String, ConvertError> {
        Ok(match self.inline(expr)?.as_str() {
            "" => String::new(),
            equation => format!(
                r#"<m:oMathPara><m:oMathParaPr><m:jc m:val="{side}"/></m:oMathParaPr>{equation}</m:oMathPara>"#
            ),
        })
    }
}
