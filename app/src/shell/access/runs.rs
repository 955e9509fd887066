//! Text as AccessKit takes it: runs of characters, each within one line.

use accesskit::{Node, NodeId, Role, TextDirection};
use radicand_views::Rect;
use unicode_segmentation::UnicodeSegmentation;

use super::bounds;

/// A run counts its words' starts, and its characters' lengths, in a byte each.
const MAX_COUNT: usize = u8::MAX as usize;

/// Characters that stand side by side, each with the place `P` that it stands for.
#[derive(Clone, PartialEq)]
pub(super) struct Run<P> {
    pub text: String,
    lengths: Vec<u8>,
    word_starts: Vec<u8>,
    pub places: Vec<P>,
    /// Where its line is, and the left and the right of each character, if it is in view.
    shape: Option<(Rect, Vec<(f32, f32)>)>,
    /// Whether it is on the line of the run before it.
    goes_on: bool,
}

/// Gathers characters into runs.
#[derive(Default)]
pub(super) struct Runs<P> {
    pub runs: Vec<Run<P>>,
    /// Where the present line is.
    line: Option<Rect>,
    is_line_new: bool,
    is_run_new: bool,
    is_in_word: bool,
}

impl<P: Copy> Runs<P> {
    /// Starts a line, or if it `goes_on` another part of the same one.
    pub fn start_line(&mut self, line: Option<Rect>, goes_on: bool) {
        (self.line, self.is_run_new) = (line, true);
        self.is_line_new |= !goes_on;
    }

    /// Adds `text`, all of which stands for `place` and reaches from the left to the right of `sides`.
    pub fn push(&mut self, text: &str, place: P, sides: (f32, f32)) {
        for grapheme in text.graphemes(true) {
            let grapheme = &grapheme[..grapheme.floor_char_boundary(MAX_COUNT)];
            let is_full = self.runs.last().is_none_or(|run| run.lengths.len() == MAX_COUNT);
            if std::mem::take(&mut self.is_run_new) || is_full {
                self.start_run();
            }
            let Some(run) = self.runs.last_mut() else { return };
            let is_blank = grapheme.starts_with(char::is_whitespace);
            if !std::mem::replace(&mut self.is_in_word, !is_blank) && !is_blank {
                run.word_starts.push(run.lengths.len() as u8);
            }
            run.text += grapheme;
            run.lengths.push(grapheme.len() as u8);
            run.places.push(place);
            run.shape.iter_mut().for_each(|shape| shape.1.push(sides));
            if grapheme.ends_with('\n') {
                self.start_line(self.line, false);
            }
        }
    }

    fn start_run(&mut self) {
        self.runs.push(Run {
            text: String::new(),
            lengths: Vec::new(),
            word_starts: Vec::new(),
            places: Vec::new(),
            shape: self.line.map(|line| (line, Vec::new())),
            goes_on: !std::mem::take(&mut self.is_line_new) && !self.runs.is_empty(),
        });
    }

    /// The runs. Empty text has one too, for the caret to be in.
    pub fn finish(mut self) -> Vec<Run<P>> {
        if self.runs.is_empty() {
            self.start_run();
        }
        self.runs
    }
}

/// A node for each run, with ids that count on from `first`.
pub(super) fn nodes<P>(runs: &[Run<P>], first: NodeId) -> impl Iterator<Item = (NodeId, Node)> {
    let id = move |index: usize| NodeId(first.0.wrapping_add(index as u64));
    runs.iter().enumerate().map(move |(index, run)| {
        let mut node = Node::new(Role::TextRun);
        node.set_value(run.text.as_str());
        node.set_character_lengths(run.lengths.as_slice());
        node.set_word_starts(run.word_starts.as_slice());
        if run.goes_on {
            node.set_previous_on_line(id(index - 1));
        }
        if runs.get(index + 1).is_some_and(|next| next.goes_on) {
            node.set_next_on_line(id(index + 1));
        }
        if let Some((line, sides)) = &run.shape {
            let (lefts, widths): (Vec<_>, Vec<_>) =
                sides.iter().map(|&(a, b)| (a.min(b) - line.left, (b - a).abs())).unzip();
            node.set_bounds(bounds(*line));
            node.set_text_direction(TextDirection::LeftToRight);
            node.set_character_positions(lefts);
            node.set_character_widths(widths);
        }
        (id(index), node)
    })
}

/// The run, and the character in it, of the first place that passes `test`, or else the end.
pub(super) fn find<P>(runs: &[Run<P>], test: impl Fn(&P) -> bool) -> (usize, usize) {
    let mut places = runs.iter().enumerate();
    let found = places.find_map(|(index, run)| Some((index, run.places.iter().position(&test)?)));
    found.unwrap_or_else(|| (runs.len() - 1, runs[runs.len() - 1].places.len()))
}
