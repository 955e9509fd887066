//! Opening fractions, scripts and the templates of commands.

use radicand_model::{Class, Expr, Kind, Meaning, Placement, SlotPath, Span, Step, group};

use super::backslash::Prefix;
use super::{Direction, Draft, Mode, class_of, in_round_brackets, is_script};

impl Draft {
    /// `/`.
    pub(super) fn fraction(&mut self) {
        self.leave_while(|draft| draft.parent_is(is_script) || draft.is_complete());
        let is_selected = self.has_selection();
        if !is_selected {
            self.span.range.start -= term_width(&group(&self.tokens(0..self.span.range.end)));
        }
        let term = group(&self.tokens(self.span.range.clone()));
        let numerator = match term.kind() {
            Kind::Group => term.child(0),
            _ => in_round_brackets(&term).unwrap_or(&term),
        };
        let fraction = Expr::fraction(numerator.clone(), Expr::hole());
        if numerator.is_hole() {
            self.open(fraction, 0, Mode::Argument);
        } else if is_selected {
            self.wrap_selection(&fraction);
            self.enter(self.span.range.end - 1, 1, Direction::Forward, Mode::Loose);
        } else {
            self.open(fraction, 1, Mode::Loose);
        }
    }

    /// `\over`: all that is before the caret in its group goes above the bar.
    pub(super) fn infix_fraction(&mut self, fraction: &Expr) {
        self.leave_while(|_| true);
        self.hide_braces();
        self.span.range.start = 0;
        let numerator = group(&self.tokens(self.span.range.clone()));
        self.open(fraction.with_child(0, numerator), 1, Mode::Switch);
    }

    /// `^` or `_`.
    pub(super) fn script(&mut self, key: char) {
        self.release_base(key);
        self.leave_while(|draft| draft.is_ended_by_script(key));
        let placement = match (self.prefix.take(), self.before().map(Expr::kind)) {
            (Some(Prefix::Placement(placement)), _) => placement,
            (_, Some(Kind::Subscript(placement) | Kind::Superscript(placement))) => *placement,
            _ => Placement::Auto,
        };
        let kind = if key == '^' { Kind::Superscript } else { Kind::Subscript };
        let script = Expr::leaf(kind(placement));
        if !self.has_selection() {
            let is_alike = |token: &Expr| token.kind().name() == script.kind().name();
            let scripts = self.scripts_around(self.span.range.start);
            match scripts.clone().find(|&index| self.row().token(index).is_some_and(is_alike)) {
                // A power of a power: `x^2 ^3` is not `x^23`.
                Some(index) if key == '^' && index < self.span.range.start && scripts.start > 0 => {
                    let base =
                        Span { slot: self.span.slot.clone(), range: scripts.start - 1..index + 1 };
                    self.span = self.expr.snap(&base).unwrap_or(base);
                }
                Some(index) => return self.enter(index, 0, Direction::Backward, Mode::Firm),
                None => return self.open(script, 0, Mode::Loose),
            }
        }
        let base = group(&self.tokens(self.span.range.clone()));
        let has_subscript = base.tokens().any(|token| matches!(token.kind(), Kind::Subscript(_)));
        if base.width() == 1 && !matches!(base.kind(), Kind::Fraction(_)) {
            self.place(self.span.range.end);
            return self.script(key);
        } else if key == '_' && has_subscript {
            self.wrap_selection(&group(&[base.bracketed(), script]));
        } else {
            let power = Expr::from(Meaning::Power(base, Expr::symbol('n')));
            let base = power.tokens().take(power.width() - 1).cloned();
            self.wrap_selection(&group(&base.chain([script]).collect::<Vec<_>>()));
        }
        self.enter(self.span.range.end - 1, 0, Direction::Forward, Mode::Loose);
    }

    fn is_ended_by_script(&self, key: char) -> bool {
        match (self.parent().map(Expr::kind), key) {
            (Some(Kind::Subscript(_)), '^') => true,
            (Some(Kind::Superscript(_)), '^') => false,
            (Some(Kind::Superscript(_)), _) => {
                self.is_complete() || self.is_plain_script() || self.is_ended_by_subscript()
            }
            _ => self.is_complete(),
        }
    }

    /// Whether the caret is after something that could end an expression.
    pub(super) fn follows_operand(&self) -> bool {
        self.before().is_some_and(|token| {
            (is_operand(token) || token.character() == Some('!'))
                && !matches!(token.kind(), Kind::Function { .. })
        })
    }

    /// The script tokens next to the place `index` of the slot.
    pub(super) fn scripts_around(&self, index: usize) -> std::ops::Range<usize> {
        let is_one =
            |at: &usize| self.row().token(*at).is_some_and(|token| is_script(token.kind()));
        index - (0..index).rev().take_while(is_one).count()
            ..index + (index..).take_while(is_one).count()
    }

    /// Puts `new` in the place of the selection, with brackets where needed, and selects it.
    pub(super) fn wrap_selection(&mut self, new: &Expr) {
        let Some((expr, mut placed)) = self.expr.replace(&self.span, new) else { return };
        while placed.range.len() == 1
            && expr.at(&placed).is_some_and(|at| at != *new && in_round_brackets(&at).is_some())
        {
            placed.slot.push(Step { token: placed.range.start, child: 0 });
            placed.range = 0..expr.slot(&placed.slot).map_or(0, Expr::width);
        }
        self.modes.resize(placed.slot.len(), Mode::Loose);
        (self.expr, self.span) = (expr, placed);
    }

    /// Inserts a command's tokens, around the selection if they have a slot for it.
    pub(super) fn insert_template(&mut self, template: Expr, mode: Mode) {
        if self.is_in_text() && !matches!(template.kind(), Kind::Text(_) | Kind::Character(_)) {
            self.open(Expr::leaf(Kind::Math), 0, Mode::Single);
        }
        if template.width() == 1 && template.slots().is_empty() {
            if matches!(template.kind(), Kind::Function { .. })
                || class_of(&template) == Some(Class::Large)
            {
                self.leave_script_for_command();
            }
            return self.insert_symbol(template);
        }
        let is_apart = matches!(template.kind(), Kind::Text(_) | Kind::Tag { .. } | Kind::Arrow(_));
        self.leave_while(|draft| is_apart || draft.is_complete());
        if mode == Mode::Switch {
            self.hide_braces();
        }
        let mut hole = first_hole(&template);
        let holds_text = template.any(|node| super::holds_text(node.kind()));
        match hole.clone().filter(|_| self.has_selection() && !holds_text) {
            Some(mut path) => {
                path[0].child +=
                    usize::from(matches!(template.kind(), Kind::Root | Kind::Stack { .. }));
                let selected = group(&self.tokens(self.span.range.clone()));
                let filled = template.with_slot(&path, selected).unwrap_or(template);
                self.wrap_selection(&filled);
                hole = first_hole(&filled);
            }
            None => {
                let start = self.span.range.start;
                self.insert(&[template]);
                self.span.range.start = start;
            }
        }
        let Some(path) = hole else { return self.place(self.span.range.end) };
        for (depth, step) in path.iter().enumerate() {
            let mode = if depth + 1 == path.len() { mode } else { Mode::Single };
            self.enter(self.span.range.start + step.token, step.child, Direction::Forward, mode);
        }
    }

    /// In LaTeX, `x^2\sin x` and `\int_0^1\frac{…}{…}` have scripts of one token.
    pub(super) fn leave_script_for_command(&mut self) {
        self.leave_while(|draft| draft.parent_is(is_script) && draft.follows_operand());
    }
}

/// The way to the first empty slot of a template.
fn first_hole(template: &Expr) -> Option<SlotPath> {
    template.tokens().enumerate().find_map(|(index, token)| {
        token.slots().find_map(|child| {
            let slot = token.child(child);
            let rest = match token.kind() {
                _ if slot.is_hole() => Vec::new(),
                // What was typed as a macro's argument, as in `\ce{A -> B}`, is complete.
                Kind::Macro(_) => return None,
                _ => first_hole(slot)?,
            };
            Some([vec![Step { token: index, child }], rest].concat())
        })
    })
}

/// Whether `expr` starts as a factor does, and not as an operator.
pub(in crate::editor) fn is_operand(expr: &Expr) -> bool {
    expr.token(0).is_some_and(|token| match token.kind() {
        Kind::Symbol(symbol) if symbol.character == '.' => expr.width() > 1,
        Kind::Symbol(symbol) => {
            matches!(symbol.class, Class::Ordinary | Class::Inner)
                && !"|‖/÷&".contains(symbol.character)
        }
        Kind::Space(_) | Kind::Delimiter(_) | Kind::LineBreak | Kind::Comment(_) => false,
        _ => class_of(token).is_none(),
    })
}

/// How many tokens at the end of `phrase` make up the term that `/` takes for its numerator.
fn term_width(phrase: &Expr) -> usize {
    let children = phrase.children();
    let Some(last) = children.last().filter(|_| phrase.kind().is_phrase()) else {
        return usize::from(is_operand(phrase));
    };
    let is_open_ended = |expr: &Expr| {
        matches!(expr.kind(), Kind::BigOperator | Kind::Limit | Kind::Derivative | Kind::Integral)
    };
    match phrase.kind() {
        Kind::Product if is_open_ended(last) => term_width(last),
        // `1/2*3/4` is a product of two fractions.
        Kind::Product => {
            let earlier = children.iter().rev().skip(1);
            let count = 1 + earlier.take_while(|e| !matches!(e.kind(), Kind::Fraction(_))).count();
            let factors = children.iter().skip(children.len() - count);
            factors.skip_while(|factor| !is_operand(factor)).map(Expr::width).sum()
        }
        Kind::Integral => phrase.width() - phrase.child(0).width(),
        kind if kind.is_chain() || is_open_ended(phrase) => term_width(last),
        _ if is_operand(phrase) => phrase.width(),
        _ => 0,
    }
}
