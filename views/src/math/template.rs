//! Macro calls and named kinds, shown through a template whose parameters are their own slots.

use radicand_model::{Class, Expr, Kind, NamedKind, Symbol};

use super::custom::KindLayout;
use super::row::Row;
use super::slot::Need;
use super::{Context, Layout};
use crate::boxes::TokenId;

/// A call whose template is being set.
pub(super) struct Call {
    expr: Expr,
    /// The token and the call that it was made in.
    token: TokenId,
    outer: Option<u32>,
}

impl Layout<'_> {
    pub(super) fn call(&mut self, row: &mut Row, token: &Expr, cx: &Context) {
        let (name, registry) = (token.kind().name(), self.options.registry);
        let template = match token.kind() {
            Kind::Macro(_) => token.children().get(0),
            _ => {
                if let Some(custom) =
                    registry.and_then(|registry| registry.get::<Box<dyn KindLayout>>(name))
                    && custom.arity() == token.children().len()
                {
                    return self.custom(row, token, custom.as_ref(), cx);
                }
                let known = registry.and_then(|registry| registry.get::<NamedKind>(name));
                known
                    .filter(|known| known.arity == token.children().len())
                    .and_then(|known| known.notation.as_ref())
            }
        };
        let Some(template) = template else { return self.plain_call(row, token, cx) };
        let call = Some(self.calls.len() as u32);
        self.calls.push(Call { expr: token.clone(), token: cx.token, outer: cx.call });
        self.slot(row, template, 0, Need::Optional, &Context { call, ..*cx });
        self.calls.pop();
    }

    pub(super) fn parameter(&mut self, row: &mut Row, index: u8, cx: &Context) {
        let argument = cx.call.and_then(|call| {
            let Call { expr, token, outer } = &self.calls[call as usize];
            let child = expr.slots().nth(index.into())?;
            Some((expr.clone(), child, Context { token: *token, call: *outer, ..*cx }))
        });
        match argument {
            Some((call, child, cx)) => self.splice(row, &call, child, &cx),
            None => self.unknown(row, &format!("#{}", u32::from(index) + 1), cx),
        }
    }

    /// `name(arguments)`.
    fn plain_call(&mut self, row: &mut Row, token: &Expr, cx: &Context) {
        self.function(row, token.kind().name(), false, cx);
        if token.slots().is_empty() {
            return;
        }
        let inner = Context { level: cx.level.saturating_add(1), ..cx.narrowed(1.0) };
        let sign = |character, class| Symbol { character, class, negated: false };
        for child in token.slots() {
            self.symbol(
                row,
                if child == 0 { sign('(', Class::Open) } else { sign(',', Class::Punctuation) },
                cx,
            );
            self.splice(row, token, child, &inner);
        }
        self.symbol(row, sign(')', Class::Close), cx);
    }
}
