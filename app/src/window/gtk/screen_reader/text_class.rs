//! ATK's interface for text, which the class with text has.

// As in `class`, ATK calls each function with a live object of that class.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};
use std::ops::Range;
use std::ptr::null_mut;

use accesskit::{Action, ActionData};
use gtk::atk::ffi::*;
use gtk::glib::ffi::{gboolean, gpointer};
use gtk::glib::translate::ToGlibPtr;

use super::class::{id, put};
use super::text::{self, Text, Unit};
use super::{ask, extents, facts, point, with_node};

fn with_text<T>(own: *mut AtkText, work: impl FnOnce(&Text) -> T) -> T {
    work(facts(id(own)).text.as_ref().unwrap_or(&Text::default()))
}

/// An offset within the text. A negative one means its end.
fn clamped(text: &Text, offset: c_int) -> usize {
    usize::try_from(offset).unwrap_or(usize::MAX).min(text.length)
}

/// The text of the range that `find` gives, whose ends go to `ends`.
fn answer(
    own: *mut AtkText,
    ends: [*mut c_int; 2],
    find: impl FnOnce(&Text) -> Range<usize>,
) -> *mut c_char {
    with_text(own, |text| {
        let range = find(text);
        put(ends, [range.start as c_int, range.end as c_int]);
        text.slice(range).to_glib_full()
    })
}

fn unit_at(own: *mut AtkText, text: &Text, offset: usize, unit: Unit) -> Range<usize> {
    with_node(id(own), |node| text.unit_at(node, offset, unit)).flatten().unwrap_or(offset..offset)
}

fn select(own: *mut AtkText, ends: [c_int; 2]) -> gboolean {
    let ends = with_text(own, |text| ends.map(|end| clamped(text, end)));
    let selection = with_node(id(own), |node| text::selection(node, ends)).flatten();
    let data = selection.map(ActionData::SetTextSelection);
    data.map(|data| ask(id(own), Action::SetTextSelection, Some(data))).is_some().into()
}

pub(super) unsafe extern "C" fn init_text(interface: gpointer, _: gpointer) {
    type Own = *mut AtkText;
    type Out = *mut c_int;
    extern "C" fn slice(own: Own, start: c_int, end: c_int) -> *mut c_char {
        answer(own, [null_mut(); 2], |text| clamped(text, start.max(0))..clamped(text, end))
    }
    extern "C" fn character(own: Own, offset: c_int) -> u32 {
        let at = |text: &Text| text.slice(clamped(text, offset)..text.length).chars().next();
        with_text(own, at).map_or(0, u32::from)
    }
    extern "C" fn length(own: Own) -> c_int {
        with_text(own, |text| text.length as c_int)
    }
    extern "C" fn caret(own: Own) -> c_int {
        with_text(own, |text| text.caret as c_int)
    }
    extern "C" fn by_granularity(
        own: Own,
        offset: c_int,
        size: AtkTextGranularity,
        start: Out,
        end: Out,
    ) -> *mut c_char {
        let unit = match size {
            ATK_TEXT_GRANULARITY_CHAR => Unit::Character,
            ATK_TEXT_GRANULARITY_WORD => Unit::Word,
            ATK_TEXT_GRANULARITY_SENTENCE => Unit::Sentence,
            ATK_TEXT_GRANULARITY_LINE => Unit::Line,
            _ => Unit::Paragraph,
        };
        answer(own, [start, end], |text| unit_at(own, text, clamped(text, offset), unit))
    }
    /// The unit at the offset, or with a `STEP` the one before or after that.
    extern "C" fn by_boundary<const STEP: i8>(
        own: Own,
        offset: c_int,
        boundary: AtkTextBoundary,
        start: Out,
        end: Out,
    ) -> *mut c_char {
        let unit = match boundary {
            ATK_TEXT_BOUNDARY_CHAR => Unit::Character,
            ATK_TEXT_BOUNDARY_WORD_START | ATK_TEXT_BOUNDARY_WORD_END => Unit::Word,
            ATK_TEXT_BOUNDARY_SENTENCE_START | ATK_TEXT_BOUNDARY_SENTENCE_END => Unit::Sentence,
            _ => Unit::Line,
        };
        answer(own, [start, end], |text| {
            match (unit_at(own, text, clamped(text, offset), unit), STEP) {
                (here, 0) => here,
                (here, 1..) if here.end < text.length => unit_at(own, text, here.end, unit),
                (_, 1..) => text.length..text.length,
                (here, _) => {
                    here.start.checked_sub(1).map_or(0..0, |at| unit_at(own, text, at, unit))
                }
            }
        })
    }
    extern "C" fn style(own: Own, _: c_int, start: Out, end: Out) -> *mut AtkAttributeSet {
        put([start, end], [0, length(own)]);
        null_mut()
    }
    extern "C" fn bounds(
        own: Own,
        offset: c_int,
        x: Out,
        y: Out,
        width: Out,
        height: Out,
        coordinates: AtkCoordType,
    ) {
        let offset = with_text(own, |text| clamped(text, offset));
        let rect = with_node(id(own), |node| text::bounds(node, offset)).flatten();
        put([x, y, width, height], extents(rect, coordinates));
    }
    extern "C" fn offset_at(own: Own, x: c_int, y: c_int, coordinates: AtkCoordType) -> c_int {
        let at = point(x, y, coordinates);
        let found = with_node(id(own), |it| {
            it.text_position_at_point(it.transform().inverse() * at).to_global_usv_index()
        });
        found.map_or(-1, |offset| offset as c_int)
    }
    extern "C" fn selection_count(own: Own) -> c_int {
        with_text(own, |text| !text.selection().is_empty()).into()
    }
    extern "C" fn selection(own: Own, _: c_int, start: Out, end: Out) -> *mut c_char {
        answer(own, [start, end], Text::selection)
    }
    extern "C" fn add_selection(own: Own, start: c_int, end: c_int) -> gboolean {
        select(own, [start, end])
    }
    extern "C" fn set_selection(own: Own, _: c_int, start: c_int, end: c_int) -> gboolean {
        select(own, [start, end])
    }
    extern "C" fn remove_selection(own: Own, _: c_int) -> gboolean {
        select(own, [caret(own); 2])
    }
    extern "C" fn set_caret(own: Own, offset: c_int) -> gboolean {
        select(own, [offset; 2])
    }
    let interface = unsafe { &mut *interface.cast::<AtkTextIface>() };
    interface.get_text = Some(slice);
    interface.get_character_at_offset = Some(character);
    interface.get_character_count = Some(length);
    interface.get_caret_offset = Some(caret);
    interface.get_string_at_offset = Some(by_granularity);
    interface.get_text_before_offset = Some(by_boundary::<-1>);
    interface.get_text_at_offset = Some(by_boundary::<0>);
    interface.get_text_after_offset = Some(by_boundary::<1>);
    interface.get_run_attributes = Some(style);
    interface.get_character_extents = Some(bounds);
    interface.get_offset_at_point = Some(offset_at);
    interface.get_n_selections = Some(selection_count);
    interface.get_selection = Some(selection);
    interface.add_selection = Some(add_selection);
    interface.set_selection = Some(set_selection);
    interface.remove_selection = Some(remove_selection);
    interface.set_caret_offset = Some(set_caret);
}
