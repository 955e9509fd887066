//! A formula set in a cell, with its view state and decorations.

use std::cell::RefCell;

use radicand_model::Expr;
use radicand_views::{Formula, FormulaOptions, Point, Rect};

use super::marks::Mark;
use super::surroundings::FormulaState;
use super::words::Composer;
use crate::note;
use crate::page::{Decoration, DecorationKind, TextFont};

/// In print, a formula that cannot be broken is shrunk to no less than this.
const SMALLEST_SCALE: f32 = 0.4;

pub(in crate::page) struct SetFormula {
    /// Its icon's offset in the cell, and which of the icon's formulas it is.
    pub offset: usize,
    pub index: usize,
    pub boxes: Formula,
    pub origin: Point,
    /// The line that it starts on.
    pub line: usize,
    /// The number of its tokens, while it is edited.
    pub edited_width: Option<usize>,
    pub decorations: Vec<Decoration>,
    pub marks: Vec<Mark>,
    /// The ground that shows it is being edited.
    pub ground: Vec<Rect>,
    pub weight: usize,
    /// The labels that it refers to, with the numbers that they had.
    pub references: Vec<(String, Option<String>)>,
}

impl SetFormula {
    /// Breaks an inline formula that stands alone into lines of at most `width`.
    pub fn wrap(&mut self, width: f32, size: f32) {
        let pieces = self.boxes.pieces();
        let reach =
            |of: fn(&radicand_views::Piece) -> f32| pieces.iter().map(of).fold(0.0, f32::max);
        let leading = reach(|piece| piece.ascent) + reach(|piece| piece.descent) + 0.4 * size;
        let mut pen = Point::ZERO;
        let place = |piece: &radicand_views::Piece| {
            if pen.x > size && pen.x + piece.width > width {
                pen = Point::new(size, pen.y + leading);
            }
            let origin = pen;
            pen.x += piece.width + piece.space;
            origin
        };
        let origins: Vec<_> = pieces.iter().map(place).collect();
        self.boxes.place_pieces(&origins);
    }
}

impl Composer<'_> {
    pub fn formula(
        &self,
        expr: &Expr,
        offset: usize,
        index: usize,
        display: bool,
        width: f32,
    ) -> SetFormula {
        let (setter, plain) = (self.setter, FormulaState::default());
        let states = self.surroundings.map_or(&[][..], |surroundings| &surroundings.formulas);
        let found = states.binary_search_by_key(&(self.at.cell, offset, index), |(key, _)| *key);
        let state = found.map_or(&plain, |found| &states[found].1);
        let (results, others): (Vec<_>, Vec<_>) =
            state.decorations.iter().cloned().partition(|d| d.kind == DecorationKind::Result);
        let tints: Vec<_> =
            results.iter().map(|result| (result.span.clone(), setter.theme.result)).collect();
        let references = RefCell::new(Vec::new());
        let labels = |label: &str| {
            let number = setter.note.label_number(label).map(str::to_owned);
            references.borrow_mut().push((label.to_owned(), number.clone()));
            number
        };

        // The letters of formulas should be as tall as those of the prose.
        let scale = if setter.theme.font == TextFont::Serif { 0.97 } else { 1.0 };
        let mut options = FormulaOptions::new(self.manner.size * scale, display);
        options.width = Some(width);
        options.registry = Some(&setter.registry);
        options.placeholders = state.caret.is_some() || (setter.is_screen && expr.is_hole());
        options.in_print = !setter.is_screen;
        options.caret = state.caret.as_ref();
        options.opened = &state.folds.opened;
        options.folded = &state.folds.folded;
        options.tints = &tints;
        options.first_number = state.first_number.unwrap_or(1) as u32;
        options.labelled = display
            && (setter.note.formula(self.at.with_offset(offset)))
                .is_some_and(|formula| formula.attribute(note::Formula::LABEL).is_some());
        options.labels = Some(&labels);
        let mut boxes = Formula::new(expr, &options);
        let widest = boxes.pieces().iter().map(|piece| piece.width).fold(0.0, f32::max);
        let needed = if display { width + boxes.overflow() } else { widest };
        if !setter.is_screen && needed > width {
            options.size *= (0.99 * width / needed).max(SMALLEST_SCALE);
            boxes = Formula::new(expr, &options);
        }
        SetFormula {
            offset,
            index,
            boxes,
            origin: Point::ZERO,
            line: 0,
            edited_width: state.caret.as_ref().map(|_| expr.width()),
            decorations: if setter.is_screen { [results, others].concat() } else { Vec::new() },
            marks: Vec::new(),
            ground: Vec::new(),
            weight: expr.size().min(2_000) as usize,
            references: references.take(),
        }
    }
}
