//! Editing inside one formula. Nothing here knows about the note, the layout or the screen.

mod backslash;
mod brackets;
mod calls;
mod deletion;
mod loose;
mod movement;
mod overtype;
mod spelling;
mod structures;
mod table;
mod typing;
mod unseen;

use std::ops::Range;

use radicand_model::{Caret, Class, Expr, Kind, MAX_NESTING, Span, Step, TooDeep};
use rustc_hash::FxHashSet;
pub(super) use spelling::is_spelled_word;
pub(super) use structures::is_operand;
pub(super) use table::{TableEdit, is_lines};

/// The two ways along a line, or through a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Backward,
    Forward,
}

/// How the caret came into a slot, which decides the keys that take it out again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    /// By moving.
    Firm,
    /// By `/`, `^`, `_` or a root: an operator leaves it.
    Loose,
    /// By a command such as `\hat` with no braces: it takes one token, as in TeX.
    Single,
    /// By a command with several arguments and no braces.
    Argument,
    /// By `{`.
    Braced,
    /// By `[` after a command.
    Optional,
    /// By an opening bracket whose closer is still to be typed.
    Unclosed,
    /// By `\begin`.
    Environment,
    /// By a switch such as `\displaystyle`, which lasts as long as the slot around it.
    Switch,
}

/// A formula with the selection in it, and what the last keys left unfinished.
#[derive(Clone, Debug)]
pub(super) struct Draft {
    expr: Expr,
    span: Span,
    /// One for each step of the span's path.
    modes: Vec<Mode>,
    /// What follows the backslash of a command that is being typed.
    command: Option<String>,
    prefix: Option<backslash::Prefix>,
    last: typing::Last,
    /// Whether a `\name` has been typed, which shows that LaTeX's rules are expected.
    is_latex: bool,
    overtype: Option<Box<overtype::Overtype>>,
    /// The anchor and the head of a selection that was made by extending.
    ends: Option<(Caret, Caret)>,
    /// The selections that this one grew from.
    smaller: Vec<Span>,
}

impl Draft {
    /// `expr` with `span` selected, or with the caret at its end if it has no such span.
    pub(super) fn new(expr: Expr, span: Span) -> Draft {
        let fits = |row: &Expr| span.range.start <= span.range.end && span.range.end <= row.width();
        let span = match expr.slot(&span.slot) {
            Some(row) if fits(row) => span,
            _ => Span::whole(&expr).end().into(),
        };
        Draft {
            modes: vec![Mode::Firm; span.slot.len()],
            expr,
            span,
            command: None,
            prefix: None,
            last: typing::Last::Other,
            is_latex: false,
            overtype: None,
            ends: None,
            smaller: Vec::new(),
        }
    }

    /// `expr` as the caret enters it while going in `direction`.
    pub(super) fn entered(expr: Expr, direction: Direction) -> Draft {
        let whole = Span::whole(&expr);
        let caret = if direction == Direction::Forward { whole.start() } else { whole.end() };
        Draft::new(expr, caret.into())
    }

    pub(super) fn expr(&self) -> &Expr {
        &self.expr
    }

    pub(super) fn span(&self) -> &Span {
        &self.span
    }

    /// The end of the selection that moves.
    pub(super) fn head(&self) -> Caret {
        match &self.ends {
            Some((anchor, head)) if order(head) < order(anchor) => self.span.start(),
            _ => self.span.end(),
        }
    }

    /// Selects `span`. Every slot is then firm.
    pub(super) fn select(&mut self, span: impl Into<Span>) {
        *self = Draft::new(self.expr.clone(), span.into());
    }

    /// Puts `new` in the place of the selection, with brackets where needed, and the caret after it.
    pub(super) fn paste(&mut self, new: &Expr) {
        self.interrupt();
        self.spare_unseen();
        if !self.has_selection() {
            self.return_to_content();
            // The caret stays in its slot, and keys leave that as they would have before.
            self.leave_while(|_| false);
            return self.insert(std::slice::from_ref(new));
        }
        if let Some((expr, placed)) = self.expr.replace(&self.span, new) {
            *self = Draft::new(expr, placed.end().into());
        }
    }

    /// Forgets what only the very next typed character could have gone on with.
    fn interrupt(&mut self) {
        self.last = typing::Last::Other;
        (self.overtype, self.ends) = (None, None);
        self.smaller.clear();
    }

    fn depth(&self) -> usize {
        self.span.slot.len()
    }

    fn mode(&self) -> Mode {
        self.modes.last().copied().unwrap_or(Mode::Firm)
    }

    fn set_mode(&mut self, mode: Mode) {
        if let Some(last) = self.modes.last_mut() {
            *last = mode;
        }
    }

    fn row_at(&self, depth: usize) -> &Expr {
        self.expr.slot(&self.span.slot[..depth]).expect("the selection is in the formula")
    }

    /// The slot that the selection is in.
    fn row(&self) -> &Expr {
        self.row_at(self.depth())
    }

    /// The token that the step at `level` of the path goes into.
    fn ancestor(&self, level: usize) -> &Expr {
        self.row_at(level).token(self.span.slot[level].token).expect("the path is in the formula")
    }

    fn parent(&self) -> Option<&Expr> {
        Some(self.ancestor(self.depth().checked_sub(1)?))
    }

    fn parent_is(&self, test: impl Fn(&Kind) -> bool) -> bool {
        self.parent().is_some_and(|parent| test(parent.kind()))
    }

    fn before(&self) -> Option<&Expr> {
        self.row().token(self.span.range.start.checked_sub(1)?)
    }

    fn after(&self) -> Option<&Expr> {
        self.row().token(self.span.range.end)
    }

    fn tokens(&self, range: Range<usize>) -> Vec<Expr> {
        self.row().tokens().skip(range.start).take(range.len()).cloned().collect()
    }

    fn has_selection(&self) -> bool {
        !self.span.range.is_empty()
    }

    /// Whether the caret is in prose, as inside `\text`.
    pub(super) fn is_in_text(&self) -> bool {
        let mut kinds = (0..self.depth()).rev().map(|level| self.ancestor(level).kind());
        kinds.find(|kind| holds_text(kind) || **kind == Kind::Math).is_some_and(holds_text)
    }

    fn place(&mut self, index: usize) {
        self.span.range = index..index;
    }

    /// Exchanges the tokens in `range` of the current slot, and puts the caret after the new ones.
    fn splice(&mut self, range: Range<usize>, tokens: &[Expr]) {
        let span = Span { slot: self.span.slot.clone(), range };
        if let Some(expr) = self.expr.splice(&span, tokens) {
            self.expr = expr;
            self.place(span.range.start + tokens.iter().map(Expr::width).sum::<usize>());
        }
    }

    fn insert(&mut self, tokens: &[Expr]) {
        self.splice(self.span.range.clone(), tokens);
    }

    /// Goes to the start of a slot of the token at `token`, or to its end if going backward.
    fn enter(&mut self, token: usize, child: usize, direction: Direction, mode: Mode) {
        let Some(slot) = self.row().token(token).and_then(|token| token.children().get(child))
        else {
            return;
        };
        let index = if direction == Direction::Forward { 0 } else { slot.width() };
        self.span.slot.push(Step { token, child });
        self.modes.push(mode);
        self.place(index);
    }

    /// Inserts a structure and goes into one of its slots.
    fn open(&mut self, structure: Expr, child: usize, mode: Mode) {
        let token = self.span.range.start;
        self.insert(&[structure]);
        self.enter(token, child, Direction::Backward, mode);
    }

    /// Goes out of the slot to just after its token, and returns the step that led into it.
    fn leave(&mut self) -> Option<Step> {
        self.drop_brackets();
        let step = self.span.slot.pop()?;
        self.modes.pop();
        self.place(step.token + 1);
        Some(step)
    }

    fn leave_to(&mut self, depth: usize) {
        while self.depth() > depth {
            self.leave();
        }
    }

    /// Drops brackets around the whole of a loose slot, which only said where the slot ends.
    fn drop_brackets(&mut self) {
        let has_own_bounds = |kind: &Kind| !matches!(kind, Kind::Brackets(_));
        if self.mode() == Mode::Loose
            && self.parent_is(has_own_bounds)
            && let Some(content) = in_round_brackets(self.row()).cloned()
        {
            self.splice(0..1, &[content]);
        }
    }

    /// The formula as it is once the caret has left it.
    pub(super) fn finished(&self) -> Expr {
        let mut draft = self.clone();
        draft.leave_to(0);
        draft.expr
    }

    /// Refuses a formula that could not be read back from a file.
    pub(super) fn check_limits(&self) -> Result<(), TooDeep> {
        fn fits(expr: &Expr, levels: usize, seen: &mut FxHashSet<(usize, usize)>) -> bool {
            if expr.depth() <= levels || !seen.insert((expr.identity(), levels)) {
                return true;
            }
            let inner = levels.checked_sub(usize::from(!expr.kind().is_phrase()));
            inner.is_some_and(|inner| expr.children().iter().all(|child| fits(child, inner, seen)))
        }
        self.expr.clone().within_limits()?;
        fits(&self.expr, MAX_NESTING, &mut FxHashSet::default()).then_some(()).ok_or(TooDeep)
    }
}

/// A key by which carets sort in reading order.
pub(super) fn order(caret: &Caret) -> Vec<usize> {
    let steps = caret.slot.iter().flat_map(|step| [2 * step.token + 1, step.child]);
    steps.chain([2 * caret.index]).collect()
}

fn holds_text(kind: &Kind) -> bool {
    matches!(kind, Kind::Text(_))
}

fn is_script(kind: &Kind) -> bool {
    matches!(kind, Kind::Subscript(_) | Kind::Superscript(_))
}

/// The spacing class of a token that is an operator or a symbol.
pub(super) fn class_of(token: &Expr) -> Option<Class> {
    match token.kind() {
        Kind::Symbol(symbol) => Some(symbol.class),
        Kind::Class(class) => Some(*class),
        Kind::Arrow(_) => Some(Class::Relation),
        _ => None,
    }
}

fn in_round_brackets(expr: &Expr) -> Option<&Expr> {
    matches!(expr.kind(), Kind::Brackets(pair) if pair.characters() == Some(('(', ')')))
        .then(|| expr.child(0))
}
