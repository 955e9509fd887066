//! The commutative diagrams of `amscd`, read as a matrix of objects and arrows.

use radicand_model::{
    Adjustment, Class, Delimiter, DelimiterSize, Expr, Kind, Length, MathStyle, Table, TableForm,
    TableRow, Unit, group,
};

use super::tables::{UNENDED, rectangle};
use super::{Reader, Step};
use crate::latex::scanner::Fault;

const NO_ARROW: Fault = Fault("has an `@` that starts no arrow");

impl Reader<'_, '_> {
    /// Reads on from `\begin{CD}`.
    pub(super) fn diagram(&mut self) -> Step<Expr> {
        let whole = self.input.source;
        let start = self.input.at;
        let end = start + self.input.until(r"\end{CD}").ok_or(UNENDED)?.len();
        let after = self.input;
        let mut rows = Vec::new();
        self.input.at = start;
        while !whole[self.input.at..end].trim().is_empty() {
            self.input.source = &whole[..end];
            let from = self.input.at;
            let length = self.input.until(r"\\").map_or(end - from, str::len);
            let next = self.input.at.max(from + length);
            (self.input.source, self.input.at) = (&whole[..from + length], from);
            let row = self.diagram_row(rows.len() % 2 == 1);
            self.input = after;
            rows.push(row?);
            self.input.at = next;
        }
        self.input = after;
        let mut table = Table { stretch: Some(150), ..Table::new(TableForm::Matrix, 0, 0) };
        rows.resize_with(rows.len().max(1), || vec![Expr::hole()]);
        table.rows = vec![TableRow::default(); rows.len()];
        let cells = rectangle(&mut table, rows)?;
        Ok(Expr::new(Kind::Table(Box::new(table)), cells))
    }

    /// Objects and arrows in turn. A row of vertical arrows has them under the objects.
    fn diagram_row(&mut self, is_vertical: bool) -> Step<Vec<Expr>> {
        let mut cells = Vec::new();
        loop {
            let from = self.input.at;
            let Some(object) = self.input.until("@") else {
                cells.push(self.part(from..self.input.source.len(), false)?);
                break;
            };
            cells.push(self.part(from..from + object.len(), false)?);
            cells.push(self.arrow()?);
        }
        if is_vertical && cells.len() > 1 && cells[0].is_hole() {
            cells.remove(0);
            cells.pop_if(|last| last.is_hole());
        }
        Ok(cells)
    }

    fn arrow(&mut self) -> Step<Expr> {
        let (mark, character) = match self.input.next_visible() {
            Some('.') => return Ok(Expr::hole()),
            Some('=') => return Ok(horizontal('=', Expr::hole(), Expr::hole())),
            Some('|') => return Ok(vertical('‖')),
            Some('>') => (">", '→'),
            Some('<') => ("<", '←'),
            Some('V') => ("V", '↓'),
            Some('A') => ("A", '↑'),
            _ => return Err(NO_ARROW.into()),
        };
        let mut label = || {
            let from = self.input.at;
            let length = self.input.until(mark).ok_or(NO_ARROW)?.len();
            self.part(from..from + length, false)
        };
        let (first, second) = (label()?, label()?);
        if matches!(character, '→' | '←') {
            return Ok(horizontal(character, first, second));
        }
        let beside = |label: Expr, lap| match label.is_hole() {
            true => label,
            false => Expr::new(
                Kind::Adjustment(lap),
                [Expr::new(Kind::Style(MathStyle::Script), [label])],
            ),
        };
        Ok(group(&[
            beside(first, Adjustment::LapLeft),
            vertical(character),
            beside(second, Adjustment::LapRight),
        ]))
    }
}

/// An arrow that is long enough to join two objects, however short its labels.
fn horizontal(character: char, above: Expr, below: Expr) -> Expr {
    let space = Expr::leaf(Kind::Space(Length::new(1.0, Unit::Em)));
    Expr::new(Kind::Arrow(character), [group(&[space.clone(), above, space]), below])
}

fn vertical(character: char) -> Expr {
    let (size, class) = (DelimiterSize::Big(2), Class::Ordinary);
    Expr::leaf(Kind::Delimiter(Delimiter {
        character: Some(character),
        size,
        class,
        spelling: None,
    }))
}
