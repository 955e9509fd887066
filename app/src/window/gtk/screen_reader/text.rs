//! A node's text as ATK counts it, in characters.

use std::ops::Range;

use accesskit::{Rect, TextSelection};
use accesskit_consumer::{NodeRef, TextPosition};
use gtk::atk;
use gtk::prelude::*;
use unicode_segmentation::UnicodeSegmentation;

use super::facts::without_nul;

#[derive(Default, PartialEq)]
pub(super) struct Text {
    string: String,
    pub length: usize,
    anchor: usize,
    pub caret: usize,
}

/// A stretch that a screen reader reads at once.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Character,
    Word,
    Sentence,
    Line,
    Paragraph,
}

impl Text {
    pub fn of(node: &NodeRef) -> Text {
        let string = without_nul(&node.document_range().text());
        let offset = |end: Option<TextPosition>| end.map_or(0, |end| end.to_global_usv_index());
        let (anchor, caret) =
            (offset(node.text_selection_anchor()), offset(node.text_selection_focus()));
        Text { length: string.chars().count(), string, anchor, caret }
    }

    pub fn selection(&self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub fn slice(&self, range: Range<usize>) -> &str {
        let after =
            |text: &str, count| text.char_indices().nth(count).map_or(text.len(), |it| it.0);
        let rest = &self.string[after(&self.string, range.start)..];
        &rest[..after(rest, range.len())]
    }

    pub fn signal_changes(&self, before: &Text, object: &atk::Object) {
        if self.string != before.string {
            // Where a letter is typed beside its like, the change is the one that ends at the caret.
            let ends = before.string.chars().rev().zip(self.string.chars().rev());
            let kept = ends.take(self.length - self.caret).take_while(|(a, b)| a == b).count();
            let starts = before.string.chars().zip(self.string.chars());
            let most = before.length.min(self.length) - kept;
            let start = starts.take(most).take_while(|(a, b)| a == b).count();
            let rest = before.string.chars().rev().zip(self.string.chars().rev()).skip(kept);
            let kept = kept + rest.take(most - start).take_while(|(a, b)| a == b).count();
            for (signal, text) in [("text-remove", before), ("text-insert", self)] {
                let range = start..text.length - kept;
                if !range.is_empty() {
                    let (start, length) = (start as i32, range.len() as i32);
                    object.emit_by_name::<()>(signal, &[&start, &length, &text.slice(range)]);
                }
            }
        }
        if self.caret != before.caret {
            object.emit_by_name::<()>("text-caret-moved", &[&(self.caret as i32)]);
        }
        let (old, new) = (before.selection(), self.selection());
        if old != new && !(old.is_empty() && new.is_empty()) {
            object.emit_by_name::<()>("text-selection-changed", &[]);
        }
    }

    /// The unit that has the character at `offset`, with any space after it.
    pub fn unit_at(&self, node: &NodeRef, offset: usize, unit: Unit) -> Option<Range<usize>> {
        let at = node.text_position_from_global_usv_index(offset)?;
        let (start, end) = match unit {
            Unit::Character => return Some(offset..self.length.min(offset + 1)),
            Unit::Sentence => {
                let mut end = self.unit_at(node, offset, Unit::Paragraph)?;
                let paragraph = self.slice(end.clone());
                end.end = end.start;
                return paragraph.split_sentence_bounds().find_map(|sentence| {
                    end = end.end..end.end + sentence.chars().count();
                    end.contains(&offset).then(|| end.clone())
                });
            }
            Unit::Word => {
                let start = if at.is_word_start() { at } else { at.backward_to_word_start() };
                (start, start.forward_to_word_end())
            }
            Unit::Line => {
                let start = if at.is_line_start() { at } else { at.backward_to_line_start() };
                (start, start.forward_to_line_end())
            }
            Unit::Paragraph => {
                let start =
                    if at.is_paragraph_start() { at } else { at.backward_to_paragraph_start() };
                (start, start.forward_to_paragraph_end())
            }
        };
        Some(start.to_global_usv_index()..end.to_global_usv_index())
    }
}

/// The selection from one offset to another.
pub(super) fn selection(node: &NodeRef, ends: [usize; 2]) -> Option<TextSelection> {
    let [anchor, focus] = ends.map(|end| node.text_position_from_global_usv_index(end));
    Some(TextSelection { anchor: anchor?.to_raw(), focus: focus?.to_raw() })
}

/// Where the character at `offset` is, if it is in view.
pub(super) fn bounds(node: &NodeRef, offset: usize) -> Option<Rect> {
    let at = node.text_position_from_global_usv_index(offset)?;
    let mut range = at.to_degenerate_range();
    if !at.is_document_end() {
        range.set_end(at.forward_to_character_end());
    }
    range.bounding_boxes().pop()
}
