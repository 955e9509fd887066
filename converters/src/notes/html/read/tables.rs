//! The cells of a table in a plain grid, since Markdown has no cells that span.

use super::document::Element;
use super::formulas::is_wrapper;
use super::looks::is_clutter;

/// A table with more places than this is read as paragraphs.
const MAX_PLACES: usize = 1_000_000;

/// The rows of `table`. A cell that spans stands in its first place, and the others are empty.
/// None if the table only arranges other things, as around Wikipedia's numbered equations.
pub(super) fn grid(table: &Element) -> Option<Vec<Vec<Option<&Element>>>> {
    let parts = table.elements().flat_map(|part| std::iter::once(part).chain(part.elements()));
    let rows: Vec<_> = parts.filter(|part| part.name == "tr" && !is_clutter(part)).collect();
    let span = |cell: &Element, name| {
        cell.attribute(name).and_then(|span| span.trim().parse().ok()).unwrap_or(1_usize).max(1)
    };
    // For each column, the first row that no cell from above reaches into.
    let (mut grid, mut free_from) = (Vec::new(), Vec::<usize>::new());
    for (index, row) in rows.iter().enumerate() {
        let (mut places, mut column) = (Vec::new(), 0);
        for cell in row.elements().filter(|cell| matches!(cell.name.as_str(), "td" | "th")) {
            column += free_from[column..].iter().take_while(|&&free| free > index).count();
            let end = column.saturating_add(span(cell, "colspan"));
            if end.saturating_mul(rows.len()) > MAX_PLACES {
                return None;
            }
            places.resize(column, None);
            places.push(Some(cell));
            free_from.resize(free_from.len().max(end), 0);
            free_from[column..end].fill(index.saturating_add(span(cell, "rowspan")));
            column = end;
        }
        grid.push(places);
    }
    let columns = grid.iter().map(Vec::len).max()?;
    grid.iter_mut().for_each(|row| row.resize(columns, None));
    let is_block =
        |it: &Element| is_wrapper(it) || matches!(it.name.as_str(), "pre" | "img" | "li");
    let is_layout = columns < 2
        || rows.len() == 1 && table.any(is_block)
        || rows.iter().any(|row| row.any(|inner| inner.name == "table"));
    (!is_layout).then_some(grid)
}
