//! Letters after a number that an extension may read as something other than variables.
//!
//! The keys since the number are kept, and typed afresh whenever their reading changes. So a later
//! key can undo a reading, and Backspace can give the letters back.

use radicand_model::{Expr, Kind, Span};

use super::formula::Draft;
use super::history::EditKind;
use super::{Editor, Key, KeyCode, Lexicon, Modifiers, Popup, PopupRow};
use crate::Scope;

/// The most keys in a suffix, and the most that are typed afresh to take up earlier offers.
const MAX_KEYS: usize = 32;
const MAX_REPLAYED: usize = 200;

/// A registry entry that reads what is typed after a number, such as its unit. It is asked at each
/// key, so it must be quick.
pub struct Suffix(pub fn(&Suffixed) -> Option<SuffixReading>);

/// What has been typed after a number.
#[non_exhaustive]
pub struct Suffixed<'a> {
    /// The keys, without the space before them. They may run on past the suffix.
    pub keys: &'a str,
    /// Whether a space came before them.
    pub is_spaced: bool,
    /// The tokens of their slot, up to them.
    pub before: &'a [Expr],
    /// The formula without them.
    pub formula: &'a Expr,
    /// Whether a suffix later in the formula was sure.
    pub is_expected: bool,
    /// The names in force.
    pub scope: &'a Scope,
}

/// What a [`Suffix`] makes of the first keys.
#[derive(Clone, Debug, PartialEq)]
pub struct SuffixReading {
    notation: Expr,
    length: usize,
    offer: Popup,
    is_sure: bool,
}

impl SuffixReading {
    /// Reads the first `length` bytes of the keys as `notation`. A reading that is not sure is
    /// offered under its `title`, and Tab takes it.
    pub fn new(
        notation: Expr,
        length: usize,
        title: impl Into<String>,
        is_sure: bool,
    ) -> SuffixReading {
        let row =
            PopupRow { label: title.into(), expr: Some(notation.clone()), detail: "Tab".into() };
        SuffixReading {
            notation,
            length,
            offer: Popup { rows: vec![row], ..Popup::default() },
            is_sure,
        }
    }
}

/// The keys since a number.
struct Run {
    /// The formula at the number's end, and after the space that follows it.
    start: Draft,
    plain: Draft,
    is_spaced: bool,
    keys: String,
    reading: Option<SuffixReading>,
}

#[derive(Default)]
pub(super) struct Suffixes {
    run: Option<Run>,
    /// The formula before an offer that was passed over, and the keys since.
    passed: Option<(Draft, String)>,
    is_expected: bool,
    /// The formula and the caret after the last key. Any other change ends all this.
    left: Option<(Expr, Span)>,
}

fn tokens_before(draft: &Draft) -> Vec<Expr> {
    let slot = draft.expr().slot(&draft.span().slot);
    slot.into_iter().flat_map(Expr::tokens).take(draft.span().range.start).cloned().collect()
}

/// The structures that the caret is in, each with the number of the slot, from the outside.
fn ancestors(draft: &Draft) -> impl Iterator<Item = (&Expr, usize)> {
    let path = &draft.span().slot;
    (0..path.len()).filter_map(move |level| {
        Some((draft.expr().slot(&path[..level])?.token(path[level].token)?, path[level].child))
    })
}

impl Run {
    /// The run that `key` starts, if it may follow a number.
    fn starting(draft: &Draft, key: char) -> Option<Run> {
        let Span { slot, range } = draft.span();
        let last = draft.expr().slot(slot)?.token(range.start.checked_sub(1)?)?;
        let follows_number = match key {
            ' ' => last.is_digit() || !last.slots().is_empty() || last.character() == Some('π'),
            _ => last.is_digit() && (key.is_alphabetic() || key == '°'),
        };
        let is_name =
            |(parent, _): (&Expr, usize)| matches!(parent.kind(), Kind::Font(_) | Kind::Text(_));
        (follows_number
            && range.is_empty()
            && draft.command().is_none()
            && !ancestors(draft).any(is_name))
        .then(|| Run {
            start: draft.clone(),
            plain: draft.clone(),
            is_spaced: key == ' ',
            keys: String::new(),
            reading: None,
        })
    }

    /// Where the suffix goes. The space leaves a denominator, as in `1/2 kg`, but the `h` of
    /// `100 km/2 h` belongs in it.
    fn host(&self) -> &Draft {
        let is_under_quantity = |(parent, slot): (&Expr, usize)| {
            matches!(parent.kind(), Kind::Fraction(_))
                && slot == 1
                && !parent.child(0).tokens().all(Expr::is_digit)
        };
        if ancestors(&self.start).last().is_some_and(is_under_quantity) {
            &self.start
        } else {
            &self.plain
        }
    }

    fn read(&self, is_expected: bool, scope: &Scope) -> Option<SuffixReading> {
        let (keys, is_spaced, host) = (&self.keys, self.is_spaced, self.host());
        let before = &tokens_before(host);
        let suffixed =
            Suffixed { keys, is_spaced, before, formula: host.expr(), is_expected, scope };
        let reading = scope.registry.all::<Suffix>().find_map(|(_, Suffix(read))| read(&suffixed));
        reading.filter(|reading| keys.is_char_boundary(reading.length))
    }

    fn taken(&self) -> Option<&SuffixReading> {
        self.reading.as_ref().filter(|reading| reading.is_sure)
    }

    /// Types the keys afresh, with `reading` or as they are, and tells whether they closed the formula.
    fn replay(
        &self,
        reading: Option<&SuffixReading>,
        draft: &mut Draft,
        lexicon: &Lexicon,
    ) -> bool {
        *draft = if reading.is_some() { self.host() } else { &self.plain }.clone();
        reading.into_iter().for_each(|reading| draft.paste(&reading.notation));
        let rest = &self.keys[reading.map_or(0, |reading| reading.length)..];
        rest.chars().any(|key| draft.type_character(key, lexicon))
    }

    /// Whether the last key was part of its reading.
    fn is_at_end(&self) -> bool {
        self.reading.as_ref().is_some_and(|reading| reading.length == self.keys.len())
    }
}

impl Suffixes {
    fn is_current(&self, draft: &Draft) -> bool {
        self.left
            .as_ref()
            .is_some_and(|(expr, span)| expr.is_same(draft.expr()) && span == draft.span())
    }

    /// Types `key`, and tells whether it closed the formula.
    fn key(&mut self, key: char, draft: &mut Draft, lexicon: &Lexicon) -> bool {
        self.passed.take_if(|(_, keys)| keys.len() >= MAX_REPLAYED);
        self.passed.iter_mut().for_each(|(_, keys)| keys.push(key));
        let goes_on = self
            .run
            .as_ref()
            .is_some_and(|run| run.is_at_end() && run.taken().is_some() || run.keys.is_empty());
        if let Some(new) = Run::starting(draft, key).filter(|_| !goes_on)
            && let Some(old) = self.run.replace(new)
            && old.reading.as_ref().is_some_and(|reading| !reading.is_sure)
        {
            let space = if old.is_spaced { " " } else { "" };
            self.passed.get_or_insert((old.start, format!("{space}{}{key}", old.keys)));
        }
        self.run.take_if(|run| run.keys.len() >= MAX_KEYS);
        let Some(run) = &mut self.run else { return draft.type_character(key, lexicon) };
        if run.keys.is_empty() && key == ' ' {
            draft.type_character(key, lexicon);
            run.plain = draft.clone();
            return false;
        }
        let was = run.taken().cloned();
        run.keys.push(key);
        run.reading = run.read(self.is_expected, &lexicon.0);
        if run.taken() == was.as_ref() {
            return draft.type_character(key, lexicon);
        }
        match self.passed.take_if(|_| run.taken().is_some() && !self.is_expected) {
            Some((start, keys)) => {
                (*draft, *self) = (start, Suffixes { is_expected: true, ..Suffixes::default() });
                keys.chars().any(|key| self.key(key, draft, lexicon))
            }
            None => run.replay(run.taken(), draft, lexicon),
        }
    }
}

impl Editor {
    /// Types a character into the formula, and tells whether it closed it.
    pub(super) fn type_with_suffixes(&mut self, character: char) -> Result<bool, String> {
        let mut suffixes = std::mem::take(&mut self.suffixes);
        let is_closed = self.type_in_formula(|draft, lexicon| {
            if !suffixes.is_current(draft) {
                suffixes = Suffixes::default();
            }
            let is_closed = suffixes.key(character, draft, lexicon);
            suffixes.left = Some((draft.expr().clone(), draft.span().clone()));
            is_closed
        })?;
        self.suffixes = suffixes;
        Ok(is_closed)
    }

    /// The reading of the keys that were just typed, if it is as sure as `is_sure` says.
    fn last_suffix(&self, is_sure: bool) -> Option<&SuffixReading> {
        let run = self.suffixes.run.as_ref().filter(|run| run.is_at_end())?;
        let is_current = self.draft().is_some_and(|draft| self.suffixes.is_current(draft));
        run.reading.as_ref().filter(|reading| is_current && reading.is_sure == is_sure)
    }

    pub(super) fn offered_suffix(&self) -> Option<&Popup> {
        self.last_suffix(false).map(|reading| &reading.offer)
    }

    /// Takes the reading that is on offer, and tells whether there was one.
    pub(super) fn take_offered_suffix(&mut self) -> bool {
        let is_offered = self.offered_suffix().is_some();
        let Some(run) = self.suffixes.run.take_if(|_| is_offered) else { return false };
        self.step(EditKind::Typing, |editor| {
            editor.type_in_formula(|draft, lexicon| {
                _ = run.replay(run.reading.as_ref(), draft, lexicon)
            })
        });
        true
    }

    /// Only Tab takes an offer, so that Enter and the arrows do as they always do.
    pub(super) fn suffix_key(&mut self, key: Key) -> bool {
        key.code == KeyCode::Tab
            && key.modifiers == Modifiers::default()
            && self.take_offered_suffix()
    }

    /// Gives back the letters of a suffix that the last key was part of, and tells whether it was.
    pub(super) fn give_back_suffix(&mut self) -> Result<bool, String> {
        let is_fresh = self.last_suffix(true).is_some();
        match std::mem::take(&mut self.suffixes).run.filter(|_| is_fresh) {
            Some(run) => self
                .type_in_formula(|draft, lexicon| _ = run.replay(None, draft, lexicon))
                .map(|()| true),
            None => Ok(false),
        }
    }
}
