//! Matrices, cases and aligned blocks.

use radicand_model::{Alignment, Expr, Kind, MathStyle, Table, TableForm, TableRule, group};

use super::Writer;
use crate::notation::atoms::rows;
use crate::notation::ems;

fn side(alignment: Alignment) -> &'static str {
    match alignment {
        Alignment::Left => "left",
        Alignment::Center => "center",
        Alignment::Right => "right",
    }
}

fn line(rules: &[TableRule]) -> &'static str {
    match rules.first() {
        None => "none",
        Some(TableRule::Dashed) => "dashed",
        Some(_) => "solid",
    }
}

/// An attribute that lists a value for each row or column, unless all are as is usual.
fn listed<'a>(name: &str, usual: &str, values: impl Iterator<Item = &'a str>) -> String {
    let values: Vec<_> = values.collect();
    if values.iter().all(|value| *value == usual) {
        String::new()
    } else {
        format!(r#" {name}="{}""#, values.join(" "))
    }
}

/// The space in ems before the column at `index`.
fn gap(table: &Table, index: usize) -> f32 {
    match table.form {
        TableForm::Array => 1.0,
        _ if index == 0 || index == table.columns.len() => 0.0,
        TableForm::Aligned if index.is_multiple_of(2) => 2.0,
        TableForm::Aligned | TableForm::AlignedAt => 0.0,
        TableForm::SmallMatrix => 0.4,
        _ => 1.0,
    }
}

fn cell_style(table: &Table, row: usize, column: usize) -> String {
    let is_last = (row + 1 == table.rows.len(), column + 1 == table.columns.len());
    let above = if table.form == TableForm::Substack { 0.0 } else { 0.2 };
    let below = above + table.rows[row].gap.map_or(0.0, |gap| gap.em());
    let padding = [above, gap(table, column + 1) / 2.0, below.max(0.0), gap(table, column) / 2.0];
    let mut style = format!("padding:{}", padding.map(ems).join(" "));
    let alignment = table.columns[column].alignment;
    if alignment != Alignment::Center {
        // Only the prefixed value moves a formula in Chromium.
        style += &format!(";text-align:{0};text-align:-webkit-{0}", side(alignment));
    }
    let borders = [
        ("top", &table.rows[row].rules, true),
        ("left", &table.columns[column].rules, true),
        ("bottom", &table.rules_below, is_last.0),
        ("right", &table.rules_right, is_last.1),
    ];
    for (edge, rules, _) in borders.into_iter().filter(|border| border.2 && !border.1.is_empty()) {
        let look =
            if rules.len() > 1 { "0.2em double".into() } else { format!("0.05em {}", line(rules)) };
        style += &format!(";border-{edge}:{look}");
    }
    style
}

impl Writer<'_> {
    pub(super) fn table(&mut self, token: &Expr, table: &Table) {
        use TableForm::*;
        self.between(table.open, table.close, |writer| match table.form {
            Equation if token.children().len() == 1 => writer.slot(token.child(0)),
            SmallMatrix => {
                writer.styled(MathStyle::Script, |writer| writer.grid(token, table, false))
            }
            Matrix | Cases | Array | Substack => writer.grid(token, table, false),
            _ => writer.grid(token, table, true),
        });
    }

    fn grid(&mut self, token: &Expr, table: &Table, display: bool) {
        let attributes = [
            if display { r#" displaystyle="true""#.into() } else { String::new() },
            listed(
                "columnalign",
                "center",
                table.columns.iter().map(|column| side(column.alignment)),
            ),
            listed(
                "columnlines",
                "none",
                table.columns.iter().skip(1).map(|column| line(&column.rules)),
            ),
            listed("rowlines", "none", table.rows.iter().skip(1).map(|row| line(&row.rules))),
        ];
        let is_aligned = matches!(table.form, TableForm::Aligned | TableForm::AlignedAt);
        self.element("mtable", &attributes.concat(), |writer| {
            writer.state.display = display;
            for (row, cells) in rows(token, table.columns.len()).into_iter().enumerate() {
                writer.element("mtr", "", |writer| {
                    for (column, cell) in cells.into_iter().enumerate() {
                        // As in amsmath, an operator that starts a right half is still binary.
                        let before =
                            (is_aligned && column % 2 == 1).then(|| Expr::leaf(Kind::Group));
                        let cell = before
                            .map_or_else(|| cell.clone(), |before| group(&[before, cell.clone()]));
                        let style = format!(r#" style="{}""#, cell_style(table, row, column));
                        writer.element("mtd", &style, |writer| writer.row(&cell));
                    }
                });
            }
        });
    }
}
