//! Tables, and the columns of school arithmetic.

use radicand_icons::ProblemKind;
use radicand_model::{Alignment, Expr, Kind, MathStyle, Table, TableForm, TableRule, group};

use super::{Element, Read, Reader};

/// How many empty cells may be added to make the rows of a table equally long.
const MAX_ADDED_CELLS: usize = 100_000;

/// The value for the row or column at `index` in a list whose last value repeats.
fn listed<'a>(list: &[&'a str], index: usize) -> Option<&'a str> {
    list.get(index).or(list.last()).copied()
}

fn rules(name: Option<&str>) -> Vec<TableRule> {
    match name {
        Some("solid") => vec![TableRule::Solid],
        Some("dashed") => vec![TableRule::Dashed],
        _ => Vec::new(),
    }
}

/// The form that the alignment and rules of a table suggest.
fn form(table: &Table, display: bool) -> TableForm {
    let is_like = |form: &TableForm| {
        let mut columns = table.columns.iter().enumerate();
        columns.all(|(index, column)| {
            column.alignment == form.alignment(index) && column.rules.is_empty()
        })
    };
    let forms = match table.columns.len() {
        1 if display => &[TableForm::Gathered][..],
        1 => &[TableForm::Matrix],
        _ => &[TableForm::Matrix, TableForm::Aligned],
    };
    forms.iter().copied().find(is_like).unwrap_or(TableForm::Array)
}

/// Takes text or display style off the cells, if all that are not empty have the same.
fn drop_common_style(rows: &mut [Vec<Expr>]) -> Option<MathStyle> {
    let filled = || rows.iter().flatten().filter(|cell| !cell.is_hole());
    let style = [MathStyle::Text, MathStyle::Display].into_iter().find(|style| {
        filled().next().is_some() && filled().all(|cell| *cell.kind() == Kind::Style(*style))
    })?;
    for cell in rows.iter_mut().flatten().filter(|cell| !cell.is_hole()) {
        *cell = cell.child(0).clone();
    }
    Some(style)
}

impl<'a> Reader<'a> {
    pub(super) fn table(&mut self, element: &'a Element) -> Read<Expr> {
        let lines: Vec<_> =
            if element.name == "mtable" { element.children().collect() } else { vec![element] };
        let mut rows = Vec::new();
        for line in &lines {
            rows.push(self.table_row(line)?);
        }
        let width = rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
        if rows.iter().map(|row| width - row.len()).sum::<usize>() > MAX_ADDED_CELLS {
            self.report(
                element,
                ProblemKind::Syntax,
                format!(
                    "the rows leave out more than {MAX_ADDED_CELLS} cells, so each is set as one"
                ),
            );
            let rows: Vec<_> = rows.iter().map(|row| group(row)).collect();
            return Ok(Expr::new(
                Kind::Table(Box::new(Table::new(TableForm::Matrix, rows.len(), 1))),
                rows,
            ));
        }
        let mut table = self.shape(element, lines.first().copied(), rows.len().max(1), width);
        // KaTeX tells each cell the style that the table gives it anyway.
        let style = drop_common_style(&mut rows);
        let display = element.is_set("displaystyle", "true") || style == Some(MathStyle::Display);
        table.form = form(&table, display);
        if style == Some(MathStyle::Display) && table.form != TableForm::Aligned && width > 1 {
            for cell in rows.iter_mut().flatten().filter(|cell| !cell.is_hole()) {
                *cell = Expr::new(Kind::Style(MathStyle::Display), [cell.clone()]);
            }
        }
        let padded =
            |row: Vec<Expr>| row.into_iter().chain(std::iter::repeat_with(Expr::hole)).take(width);
        Ok(Expr::new(
            Kind::Table(Box::new(table)),
            rows.into_iter().flat_map(padded).collect::<Vec<_>>(),
        ))
    }

    fn table_row(&mut self, line: &'a Element) -> Read<Vec<Expr>> {
        const MAX_SPAN: usize = 100;
        if !matches!(line.name.as_str(), "mtr" | "mlabeledtr") {
            return Ok(vec![self.slot(line)?]);
        }
        let mut cells = Vec::new();
        for cell in line.children() {
            cells.push(self.slot(cell)?);
            let span = cell.attribute("columnspan").and_then(|span| span.parse().ok()).unwrap_or(1);
            cells.extend(std::iter::repeat_n(Expr::hole(), usize::clamp(span, 1, MAX_SPAN) - 1));
        }
        if line.name == "mlabeledtr" && cells.len() > 1 {
            let tag = Expr::new(Kind::Tag { bracketed: false }, [cells.remove(0)]);
            cells
                .last_mut()
                .into_iter()
                .for_each(|last| *last = group(&[last.clone(), tag.clone()]));
        }
        Ok(cells)
    }

    fn shape(
        &self,
        element: &'a Element,
        first_row: Option<&'a Element>,
        height: usize,
        width: usize,
    ) -> Table {
        let list = |name| {
            Vec::from_iter(self.attribute(element, name).unwrap_or_default().split_whitespace())
        };
        let (alignments, column_lines, row_lines) =
            (list("columnalign"), list("columnlines"), list("rowlines"));
        let frame = rules(self.attribute(element, "frame"));
        let mut first_cells = first_row.into_iter().flat_map(Element::children);
        let mut table = Table::new(TableForm::Matrix, height, width);
        let rules_before = |lines: &[&str], index: usize| {
            index.checked_sub(1).map_or_else(|| frame.clone(), |at| rules(listed(lines, at)))
        };
        for (index, column) in table.columns.iter_mut().enumerate() {
            let own = first_cells.next().and_then(|cell| cell.attribute("columnalign"));
            column.alignment = match own.or(listed(&alignments, index)) {
                Some("left") => Alignment::Left,
                Some("right") => Alignment::Right,
                _ => Alignment::Center,
            };
            column.rules = rules_before(&column_lines, index);
        }
        for (index, row) in table.rows.iter_mut().enumerate() {
            row.rules = rules_before(&row_lines, index);
        }
        Table { rules_right: frame.clone(), rules_below: frame, ..table }
    }

    /// A written sum or long division, as rows that are flush right.
    pub(super) fn column(&mut self, element: &'a Element) -> Read<Expr> {
        let mut children = element.children();
        let mut table = Table::new(TableForm::Array, 0, 1);
        table.columns[0].alignment = Alignment::Right;
        let mut cells = Vec::new();
        if element.name == "mlongdiv" {
            let [divisor, result, dividend] = [(); 3].map(|()| children.next());
            let dividend = Expr::new(
                Kind::Enclosure(radicand_model::Enclosure::LongDivision),
                [self.part(dividend)?],
            );
            cells = vec![self.part(result)?, group(&[self.part(divisor)?, dividend])];
            table.rows.resize(2, Default::default());
        }
        let is_line = |element: &Element| matches!(element.name.as_str(), "msline" | "mline");
        for child in children {
            if is_line(child) || child.children().any(is_line) && child.text().is_empty() {
                table.rules_below = vec![TableRule::Solid];
            } else {
                cells.push(self.slot(child)?);
                let rules = std::mem::take(&mut table.rules_below);
                table.rows.push(radicand_model::TableRow { rules, ..Default::default() });
            }
        }
        Ok(if cells.is_empty() {
            Expr::hole()
        } else {
            Expr::new(Kind::Table(Box::new(table)), cells)
        })
    }
}
