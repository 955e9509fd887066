//! The selection as one expression, and the way back from a rewritten expression into the note.

use std::ops::Range;

use radicand_model::{Expr, Span};

use super::cursor::{Cursor, Place, icon_before};
use super::derivation::Line;
use super::formula::Draft;
use super::{Change, Done, Editor, Outcome, Request, Selection};
use crate::Scope;
use crate::note::{Formula, ICON, Icon, Note, Position, Text};

/// The registered name of the syntax in which prose is read as mathematics.
pub(super) const TEXT: &str = "text";

/// Letters that stand in for formulas while the prose between them is read.
const STAND_INS: &str = "ξυκχιςϖϱϑΞΥηνρτωλμσβγδα";

/// What a rewrite was asked about, as it was then.
#[derive(Clone)]
pub(super) struct Target {
    note: Note,
    selection: Selection,
    extent: Extent,
    pub(super) line: Line,
}

#[derive(Clone)]
enum Extent {
    Formula(Place),
    Prose(Range<Position>),
}

impl Editor {
    /// The selection as one expression, or why it is none.
    pub fn request(&self) -> Result<Request, String> {
        self.target().map(|(_, request)| request)
    }

    /// Whether there may be an expression to rewrite. It reads nothing, so it is quick.
    pub(super) fn has_expression(&self) -> bool {
        self.formula_place().or(self.formula_beside()).is_some() || self.has_selection()
    }

    /// The formula that a caret in prose touches, or that is all that is selected.
    pub(super) fn formula_beside(&self) -> Option<Place> {
        let (note, range) = (self.note(), self.range());
        let places = match self.formula_place() {
            None if range.is_empty() => [icon_before(note, range.start), Some(range.start)],
            None if range.end == range.start.after_icon() => [Some(range.start), None],
            _ => return None,
        };
        let at = places.into_iter().flatten().find(|&at| note.formula(at).is_some())?;
        Some(Place { at, index: 0 })
    }

    pub(super) fn target(&self) -> Result<(Target, Request), String> {
        let (note, selection) = (self.note(), self.selection());
        let whole = |at| (Extent::Formula(Place { at, index: 0 }), None);
        let (extent, span) = match &selection {
            Selection::Formula { at, index, span } => {
                (Extent::Formula(Place { at: *at, index: *index }), Some(span))
            }
            _ if selection.is_empty() => {
                whole(self.formula_beside().ok_or("Select an expression first")?.at)
            }
            _ => match trimmed(note, self.range())? {
                Range { start, end }
                    if note.formula(start).is_some() && end == start.after_icon() =>
                {
                    whole(start)
                }
                range => (Extent::Prose(range), None),
            },
        };
        let at = match &extent {
            Extent::Formula(place) => place.at,
            Extent::Prose(range) => range.start,
        };
        let mut scope = self.scope();
        scope.names = note.names_at(at);
        let formula = match &extent {
            Extent::Formula(place) => place.expr(note).cloned().unwrap_or_else(Expr::hole),
            Extent::Prose(range) => read_prose(&text_in(note, range), &scope)?,
        };
        let end = Span::whole(&formula).end().into();
        let line = Line::around(&formula, span.unwrap_or(&end));
        let request = Request::new(&line.expr, &line.span, &scope).filter(|r| !r.expr.is_hole());
        let request = request.map(|it| Request { place: Some((note.clone(), at)), ..it });
        Ok((
            Target { note: note.clone(), selection, extent, line },
            request.ok_or("The formula is empty")?,
        ))
    }

    /// Applies a change to what a rewrite was asked about, if that is still there.
    pub(super) fn rewrite_target(
        &mut self,
        target: &Target,
        outcome: &Outcome,
        as_line: bool,
    ) -> Done {
        const GONE: &str =
            "The expression changed while the command ran, so the result was not used";
        self.close_source();
        let is_unmoved = target.is_current(self);
        let adds_lines = as_line || matches!(outcome.change, Change::Lines(_));
        let rewritten = |line: &Line| {
            let (expr, span) =
                line.rewritten(outcome, adds_lines).ok_or("The result does not fit here")?;
            let caret = (target.selection.is_empty() && !adds_lines).then(|| span.end().into());
            let draft = Draft::new(expr, caret.unwrap_or(span));
            draft.check_limits().map(|()| draft).map_err(|error| error.to_string())
        };
        match &target.extent {
            Extent::Formula(place) => {
                let (place, line) =
                    target.find_formula(*place, self.note(), outcome).ok_or(GONE)?;
                let draft = rewritten(&line)?;
                let note = &mut self.state.note;
                place.set(note, draft.expr());
                if let Some(formula) = note.formula(place.at).filter(|_| adds_lines) {
                    let can_display = note.table_around(place.at.block).is_empty();
                    note.replace_icon(place.at, formula.with_display(can_display));
                }
                if is_unmoved && self.draft().is_some() {
                    self.state.cursor = Cursor::inside(place, draft);
                }
            }
            Extent::Prose(range) => {
                let old = text_in(&target.note, range);
                let now = |start: &Position| *start..start.with_offset(start.offset + old.len());
                let is_there = |start: &Position| {
                    let Range { start, end } = now(start);
                    let note = self.note();
                    note.clamp(start) == start
                        && note.clamp(end) == end
                        && text_in(note, &(start..end)) == old
                };
                let start = target.follow(range.start, self.note()).find(is_there).ok_or(GONE)?;
                let result = rewritten(&target.line)?.expr().clone();
                let style = old.style(0);
                let mut text = Text::default();
                match as_number(&result).filter(|_| old.icons().next().is_none()) {
                    Some(number) => text.push_str(&number, &style),
                    None if self.note().block(start.block).kind().is_verbatim() => {
                        let written =
                            self.scope().write(TEXT, &result).map_err(|error| error.to_string())?;
                        text.push_str(&written.text, &style);
                    }
                    None => {
                        text.push_icon(Formula::new(result, adds_lines).into(), &Default::default())
                    }
                }
                self.state.note.delete(now(&start));
                let end = self.state.note.insert(start, &text);
                if is_unmoved {
                    self.state.cursor = Cursor::between(start, end);
                } else {
                    let old_end = now(&start).end;
                    self.state.cursor.shift(|at| {
                        if *at > start && at.with_offset(start.offset) == start {
                            at.offset = end.offset + at.offset.saturating_sub(old_end.offset);
                        }
                    });
                }
            }
        }
        self.revalidate();
        Ok(())
    }
}

impl Target {
    pub(super) fn is_current(&self, editor: &Editor) -> bool {
        editor.selection() == self.selection && editor.note().is_same(&self.note)
    }

    /// Where the text that was at `at` may have got to in `note`: edits were before it or after it.
    fn follow(&self, at: Position, note: &Note) -> impl Iterator<Item = Position> {
        let (old, new) = note.changes_since(&self.note);
        let from_end = (at.block + new.end).checked_sub(old.end).filter(|_| at.block >= old.start);
        let blocks = [(at.block < old.end).then_some(at.block), from_end].into_iter().flatten();
        let tail = self.note.text(at).len() - at.offset;
        let places = blocks.filter(|&block| block < note.block_count()).flat_map(|block| {
            let length = note.block(block).cells().get(at.cell).map(Text::len);
            let offsets = [Some(at.offset), length.and_then(|length| length.checked_sub(tail))];
            offsets.into_iter().flatten().map(move |offset| Position { block, offset, ..at })
        });
        places.collect::<Vec<_>>().into_iter()
    }

    fn find_formula(&self, place: Place, note: &Note, outcome: &Outcome) -> Option<(Place, Line)> {
        let old = place.expr(&self.note)?;
        let places = || self.follow(place.at, note).map(|at| Place { at, ..place });
        if let Some(place) =
            places().find(|place| place.expr(note).is_some_and(|expr| expr.is_same(old)))
        {
            return Some((place, self.line.clone()));
        }
        // An edit elsewhere in the formula leaves a replacement of the selection good.
        let (Selection::Formula { span, .. }, Change::Replace(_)) =
            (&self.selection, &outcome.change)
        else {
            return None;
        };
        let expr = place.expr(note).filter(|expr| expr.at(span).is_some())?;
        let line = Line::around(expr, span);
        (line.expr.at(&line.span) == self.line.expr.at(&self.line.span)).then_some((place, line))
    }
}

fn text_in(note: &Note, range: &Range<Position>) -> Text {
    note.text(range.start).slice(range.start.offset..range.end.offset)
}

/// The range without the spaces at its ends.
fn trimmed(note: &Note, Range { start, end }: Range<Position>) -> Result<Range<Position>, String> {
    if start.with_offset(end.offset) != end {
        return Err("Select an expression within one paragraph".into());
    }
    let text = &note.text(start).as_str()[start.offset..end.offset];
    let start = end.with_offset(end.offset - text.trim_start().len());
    Ok(start..start.with_offset(start.offset + text.trim().len()))
}

/// The first long run of letters that is neither called nor one name, and so would be multiplied.
fn first_word<'a>(text: &'a str, scope: &Scope) -> Option<&'a str> {
    const MAX_FACTORS: usize = 3;
    let runs = text.split_inclusive(|c: char| !c.is_ascii_alphabetic());
    runs.filter(|run| !run.ends_with('('))
        .map(|run| run.trim_end_matches(|c: char| !c.is_ascii_alphabetic()))
        .filter(|word| word.len() > MAX_FACTORS)
        .find(|word| scope.clone().read(TEXT, word).is_ok_and(|reading| reading.expr.width() > 1))
}

/// Reads prose such as `3*4+1`, in which each formula is one operand.
fn read_prose(text: &Text, scope: &Scope) -> Result<Expr, String> {
    if let Some(word) = first_word(text.as_str(), scope) {
        return Err(format!("The selection is not an expression: `{word}` is a word"));
    }
    let formulas: Vec<_> =
        text.icons().map(|(_, icon)| icon.formula().map(Formula::expr)).collect();
    let is_unused = |letter: &char| {
        !text.as_str().contains([*letter])
            && radicand_model::greek_name(*letter).is_none_or(|name| !text.as_str().contains(name))
            && !formulas.iter().flatten().any(|expr| expr.any(|e| e.character() == Some(*letter)))
    };
    let letters: Vec<_> = STAND_INS.chars().filter(is_unused).take(formulas.len()).collect();
    if letters.len() < formulas.len()
        || text.icons().any(|(_, icon)| !matches!(icon, Icon::Formula(_)))
    {
        return Err("The selection holds too much to be read as one expression".into());
    }
    let source = letters.iter().fold(text.as_str().to_owned(), |source, letter| {
        source.replacen(ICON, &format!(" {letter} "), 1)
    });
    let reading = scope.clone().read(TEXT, &source);
    let expr =
        reading.map_err(|error| format!("The selection is not an expression: {error}"))?.expr;
    let formulas = letters.into_iter().zip(formulas.into_iter().flatten());
    Ok(formulas
        .fold(expr, |expr, (letter, formula)| expr.replace_all(&Expr::symbol(letter), formula)))
}

/// The characters of a plain number, which can stay prose.
fn as_number(expr: &Expr) -> Option<String> {
    let character = |(index, token): (usize, &Expr)| match token.character()? {
        '−' if index == 0 => Some('-'),
        digit @ ('0'..='9' | '.') => Some(digit),
        _ => None,
    };
    expr.tokens().enumerate().map(character).collect()
}
