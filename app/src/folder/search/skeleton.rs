//! A formula's skeleton: its letters, digits and chief signs in order, as `x^2+⁄ab`.
//!
//! Formulas that are alike have one skeleton however they are spelled, and that of a part is part
//! of that of the whole. It can be taken from LaTeX many times faster than that can be read, so it
//! tells a search which formulas to read.

use radicand_icons::{Macros, Scope};
use radicand_model::{Expr, Kind, Registry, Span};
use rustc_hash::FxHashMap;

/// How deep macros that stand for macros are followed.
const MAX_ALIASES: usize = 8;

/// Commands that add nothing themselves, and cannot be read alone.
const SILENT: &str = "left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr \
    limits nolimits \\ hline nonumber notag";

/// Commands whose first argument is not part of the mathematics.
const WITH_SETTING: &str =
    "begin end label tag ref eqref color textcolor hspace phantom hphantom vphantom";

/// What parts a needle where the formula's own text is unknown.
const GAP: char = '\n';

fn bone(character: char) -> Option<char> {
    match character {
        '−' => Some('-'),
        '+' | '-' | '(' | ')' | '∑' | '∏' | '∫' | '∂' | '∇' | '∞' => Some(character),
        _ => character.is_alphanumeric().then_some(character),
    }
}

/// Whether the token's source is sure to give its own mark and then its slots, in order.
fn is_plain(token: &Expr) -> bool {
    use Kind::*;
    token.kind().is_transparent()
        || matches!(
            token.kind(),
            Symbol(_)
                | Function { .. }
                | Space(_)
                | Fraction(_)
                | SquareRoot
                | Subscript(_)
                | Superscript(_)
                | Brackets(_)
                | Accent { .. }
                | Line { .. }
                | Font(_)
                | Delimiter(_)
        )
}

/// What a token gives before its slots.
fn push_head(token: &Expr, skeleton: &mut String) {
    match token.kind() {
        Kind::Function { name, .. } => skeleton.extend(name.chars().filter_map(bone)),
        Kind::Fraction(_) => skeleton.push('⁄'),
        Kind::SquareRoot | Kind::Root => skeleton.push('√'),
        Kind::Subscript(_) => skeleton.push('_'),
        Kind::Superscript(_) => skeleton.push('^'),
        Kind::Brackets(pair) => skeleton.extend(pair.open.character.and_then(bone)),
        Kind::Delimiter(delimiter) => skeleton.extend(delimiter.character.and_then(bone)),
        Kind::Character(character) => skeleton.extend(bone(*character)),
        _ => skeleton.extend(token.character().and_then(bone)),
    }
}

fn push_token(token: &Expr, with_gaps: bool, skeleton: &mut String) {
    if with_gaps && !is_plain(token) {
        return skeleton.push(GAP);
    }
    if matches!(token.kind(), Kind::Tag { .. })
        || token.spelling().is_some_and(|it| it.contains("phantom"))
    {
        return;
    }
    push_head(token, skeleton);
    let inner = token.slots().flat_map(|slot| token.child(slot).tokens());
    inner.for_each(|inner| push_token(inner, with_gaps, skeleton));
    if let Kind::Brackets(pair) = token.kind() {
        skeleton.extend(pair.close.character.and_then(bone));
    }
}

/// The skeleton of a formula that has been read.
pub(super) fn of_tree(formula: &Expr) -> String {
    let mut skeleton = String::new();
    formula.expand_macros().tokens().for_each(|token| push_token(token, false, &mut skeleton));
    skeleton
}

/// The texts that a formula's skeleton must have, in order, if a part of it fits `template`.
pub(super) fn needles(template: &Expr) -> Vec<String> {
    let mut skeleton = String::new();
    template.expand_macros().tokens().for_each(|token| push_token(token, true, &mut skeleton));
    skeleton.split(GAP).filter(|needle| !needle.is_empty()).map(Into::into).collect()
}

/// About how many bytes of the formula's skeleton come before `span`.
pub(super) fn length_before(formula: &Expr, span: &Span) -> usize {
    let (mut skeleton, mut slot) = (String::new(), formula);
    for step in &span.slot {
        slot.tokens().take(step.token).for_each(|token| push_token(token, false, &mut skeleton));
        let Some(token) = slot.token(step.token) else { break };
        push_head(token, &mut skeleton);
        let earlier = (token.slots().start..step.child).flat_map(|at| token.child(at).tokens());
        earlier.for_each(|token| push_token(token, false, &mut skeleton));
        slot = token.child(step.child);
    }
    slot.tokens().take(span.range.start).for_each(|token| push_token(token, false, &mut skeleton));
    skeleton.len()
}

/// What a command or a character adds to a skeleton.
enum Effect {
    Adds(Box<str>),
    SkipsArgument,
    /// Only reading the formula tells.
    Unknown,
}

/// Takes skeletons from LaTeX. What each command adds is learnt from the reader, once.
pub(in crate::folder) struct Skeletons {
    scope: Scope,
    effects: FxHashMap<Box<str>, Effect>,
}

impl Skeletons {
    pub fn new(registry: &Registry) -> Skeletons {
        let command = |name: &str| format!("\\{name}").into();
        let silent = SILENT.split_whitespace().map(|name| (command(name), Effect::Adds("".into())));
        let settings = WITH_SETTING.split(' ').map(|name| (command(name), Effect::SkipsArgument));
        Skeletons { scope: Scope::new(registry), effects: silent.chain(settings).collect() }
    }

    fn learn(&self, word: &str) -> Effect {
        let read = |source: String| {
            let reading = self.scope.clone().read("latex", &source).ok()?;
            reading.problems.is_empty().then_some(reading.expr)
        };
        // One that moves or repeats its arguments, as `\over` does, shows by the order of these.
        let expr = read(format!("0{word}{{1}}{{2}}")).filter(|expr| {
            !expr.any(|node| {
                matches!(node.kind(), Kind::Macro(_) | Kind::Named(_) | Kind::Directive(_))
            })
        });
        let skeleton = expr.map(|expr| of_tree(&expr)).unwrap_or_default();
        let added = skeleton.strip_prefix('0').and_then(|rest| rest.strip_suffix("12"));
        let is_rewritten =
            read(format!("{word}{{a2}}{{b}}")).is_none_or(|it| !of_tree(&it).ends_with("a2b"));
        added.filter(|_| !is_rewritten).map_or(Effect::Unknown, |added| Effect::Adds(added.into()))
    }

    /// Adds the skeleton of `latex` to `skeleton`, and tells whether that could be done without
    /// reading it. `note` is told the skeleton's length at the start of each piece of `latex`.
    pub fn push(
        &mut self,
        latex: &str,
        macros: &Macros,
        skeleton: &mut String,
        note: &mut impl FnMut(usize, usize),
    ) -> bool {
        self.push_within(latex, macros, skeleton, note, MAX_ALIASES)
    }

    fn push_within(
        &mut self,
        latex: &str,
        macros: &Macros,
        skeleton: &mut String,
        note: &mut impl FnMut(usize, usize),
        depth: usize,
    ) -> bool {
        let (bytes, mut at) = (latex.as_bytes(), 0);
        while let Some(&byte) = bytes.get(at) {
            let start = at;
            note(start, skeleton.len());
            at += 1;
            match byte {
                b'0'..=b'9'
                | b'a'..=b'z'
                | b'A'..=b'Z'
                | b'+'
                | b'-'
                | b'('
                | b')'
                | b'^'
                | b'_' => {
                    skeleton.push(byte.into());
                    continue;
                }
                b'%' => {
                    at += memchr::memchr(b'\n', &bytes[at..]).unwrap_or(bytes.len() - at);
                    continue;
                }
                b'\\' => {
                    at +=
                        bytes[at..].iter().take_while(|it| it.is_ascii_alphabetic()).count().max(1)
                }
                ..0x80 => continue,
                _ => {}
            }
            at = latex.ceil_char_boundary(at);
            let word = &latex[start..at];
            if let Some(definition) = word.strip_prefix('\\').and_then(|name| macros.get(name)) {
                let is_alias = definition.parameters == 0 && depth > 0 && skeleton.len() < 1 << 20;
                if !is_alias
                    || !self.push_within(&definition.body, macros, skeleton, &mut ignore, depth - 1)
                {
                    return false;
                }
                continue;
            }
            let effect = match self.effects.get(word) {
                Some(effect) => effect,
                None => {
                    let effect = self.learn(word);
                    self.effects.entry(word.into()).or_insert(effect)
                }
            };
            match effect {
                Effect::Adds(added) => skeleton.push_str(added),
                Effect::SkipsArgument => match argument_length(&latex[at..]) {
                    Some(length) => at += length,
                    None => return false,
                },
                Effect::Unknown => return false,
            }
        }
        true
    }
}

/// For [`Skeletons::push`], where places do not matter.
pub(super) fn ignore(_: usize, _: usize) {}

/// The length of the braces that `latex` starts with, if none are nested in them.
fn argument_length(latex: &str) -> Option<usize> {
    let inside = latex.trim_start_matches(['*', ' ']).strip_prefix('{')?;
    let end = inside.find(['{', '}']).filter(|&end| inside[end..].starts_with('}'))?;
    Some(latex.len() - inside.len() + end + 1)
}
