//! Pasting. Text becomes a formula only where that is clearly meant, it keeps every sign, and one
//! Undo gives the plain text.

mod calculator;
mod cells;
mod latex;
mod lines;
mod recognise;

use std::sync::Arc;

use radicand_model::{Expr, Kind};
pub(super) use recognise::in_place;
use recognise::{Destination, Pasted, Recogniser};

use super::clipboard::note_of;
use super::cursor::Cursor;
use super::effect::Content;
use super::formula::Draft;
use super::history::EditKind;
use super::{Clipping, Done, Editor, Effect};
use crate::note::{BlockKind, Link, Note, Style, Text};

const NOTHING: &str = "The clipboard holds nothing that can be pasted";

impl Editor {
    /// Pastes in the place of the selection.
    pub fn paste(&mut self, clipping: &Clipping) {
        self.dismiss();
        let (text, mut interpreted) = (text_of(clipping), None);
        self.step(EditKind::Other, |editor| {
            let before = editor.state.clone();
            if editor.paste_recognised(clipping, &text)? {
                // The plain text is a step of its own, for Undo to return to.
                let state = std::mem::replace(&mut editor.state, before);
                editor.insert_plain(&text)?;
                interpreted = Some(state);
            }
            Ok(())
        });
        if let Some(state) = interpreted {
            self.step(EditKind::Other, |editor| {
                editor.state = state;
                Ok(())
            });
        }
    }

    /// Pastes just the characters of the clipping's text.
    pub fn paste_plain(&mut self, clipping: &Clipping) {
        self.dismiss();
        self.step(EditKind::Other, |editor| editor.insert_plain(&text_of(clipping)));
    }

    fn insert_plain(&mut self, text: &str) -> Done {
        match self.draft() {
            _ if text.is_empty() => Err(NOTHING.into()),
            Some(draft) => {
                let words = Expr::text(&text.replace('\n', " "));
                let new = if draft.is_in_text() { words.child(0).clone() } else { words };
                self.edit_formula(|draft| draft.paste(&new))
            }
            None if self.is_in_verbatim() => {
                self.replace_selection(&Text::styled(text, &self.typing_style()))
            }
            None => self.insert_fragment(&lines::as_plain(text, false), text),
        }
    }

    /// Tells whether plain text among prose was taken for more than that.
    fn paste_recognised(&mut self, clipping: &Clipping, text: &str) -> Result<bool, String> {
        if text.is_empty() && clipping.html.is_none() && clipping.mathml.is_none() {
            return Err(NOTHING.into());
        }
        match (self.draft().map(Draft::is_in_text), &clipping.exact) {
            (Some(true), Some(Content::Math(expr))) => {
                let new = match expr.kind() {
                    Kind::Text(_) => expr.child(0).clone(),
                    _ => Expr::new(Kind::Math, [expr.clone()]),
                };
                self.edit_formula(|draft| draft.paste(&new))?;
            }
            (Some(true), _) => self.insert_plain(text)?,
            (None, _) if self.is_in_verbatim() => self.insert_plain(text)?,
            (None, _) if self.has_selection() && is_address(text) => {
                let (link, range) = (Arc::new(Link::to(text.trim())), self.range());
                self.state.note.restyle(range, |style| style.link = Some(link.clone()));
            }
            _ => return self.paste_content(clipping, text),
        }
        Ok(false)
    }

    fn paste_content(&mut self, clipping: &Clipping, text: &str) -> Result<bool, String> {
        let host = self.state.note.block(self.range().start.block).kind();
        let in_formula = self.draft().is_some();
        let in_table =
            self.draft().map_or(matches!(host, BlockKind::TableRow { .. }), Draft::is_in_table);
        let has_room = !in_formula && *host == BlockKind::Paragraph;
        let mut recogniser =
            Recogniser::new(self.scope(), Destination { in_formula, in_table, has_room });
        let pasted = recogniser.recognise(clipping, text)?;
        self.effects.extend(recogniser.messages.into_iter().map(Effect::Message));
        match pasted {
            Pasted::Math(expr) if in_formula => self.edit_formula(|draft| draft.paste(&expr))?,
            Pasted::Math(expr) => self.insert_fragment(&note_of(expr, false), text)?,
            Pasted::Cells(rows) => self.paste_into_matrix(rows)?,
            Pasted::Prose(fragment) => match cells::rows_of(&fragment) {
                Some(rows) if in_table => self.paste_into_table(rows)?,
                // A spreadsheet's single column is lines to all but its HTML.
                None if in_table
                    && clipping.html.as_ref().is_some_and(|it| it.contains("<table"))
                    && text.trim().contains('\n') =>
                {
                    self.paste_into_table(
                        text.trim_end().lines().map(|it| vec![it.into()]).collect(),
                    )?;
                }
                _ => self.insert_fragment(&fragment, text)?,
            },
        }
        Ok(recogniser.has_interpreted && !in_formula)
    }

    pub(super) fn insert_fragment(&mut self, fragment: &Note, plain: &str) -> Done {
        let (style, start) = (self.typing_style(), self.make_room());
        let note = &mut self.state.note;
        // A selection that ran into code can leave the caret there.
        if note.block(start.block).kind().is_verbatim() {
            self.state.cursor = Cursor::caret(note.insert(start, &Text::from(plain)));
            return Ok(());
        }
        let end = note.insert_fragment(start, fragment);
        if fragment.block_count() == 1
            && fragment.block(0).text().runs().all(|run| run.1.as_saved() == Style::default())
        {
            note.restyle(start..end, |pasted| *pasted = style.clone());
        }
        self.state.cursor = Cursor::caret(end);
        Ok(())
    }
}

fn text_of(clipping: &Clipping) -> String {
    clipping.text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "")
}

fn is_address(text: &str) -> bool {
    ["http://", "https://"].iter().any(|scheme| text.starts_with(scheme))
        && !text.trim().contains(char::is_whitespace)
}
