//! A formula as it shows, for syntaxes that have neither macros nor named kinds.

use radicand_icons::ConvertError;
use radicand_model::{Expr, Kind, MAX_DEPTH, NamedKind, Registry, TooDeep, group};

/// `expr` with each named kind replaced with its notation, and each macro call with its template,
/// unless `keeps` its name.
pub(crate) fn shown(
    expr: &Expr,
    registry: &Registry,
    keeps: &dyn Fn(&str) -> bool,
) -> Result<Expr, ConvertError> {
    ConvertError::check_size(expr)?;
    let shown = Expander { registry, keeps }.slot(expr, &[], 0)?.within_limits()?;
    ConvertError::check_size(&shown)?;
    Ok(shown)
}

struct Expander<'a> {
    registry: &'a Registry,
    keeps: &'a dyn Fn(&str) -> bool,
}

impl Expander<'_> {
    fn slot(&self, slot: &Expr, arguments: &[Expr], depth: usize) -> Result<Expr, ConvertError> {
        // A notation may name its own kind.
        if depth > MAX_DEPTH / 2 {
            return Err(TooDeep.into());
        }
        if !slot
            .any(|node| matches!(node.kind(), Kind::Macro(_) | Kind::Named(_) | Kind::Parameter(_)))
        {
            return Ok(slot.clone());
        }
        let mut row = Vec::with_capacity(slot.width());
        for token in slot.tokens() {
            let token = self.token(token, arguments, depth + 1)?;
            ConvertError::check_size(&token)?;
            row.push(token);
        }
        Ok(group(&row))
    }

    fn token(&self, token: &Expr, arguments: &[Expr], depth: usize) -> Result<Expr, ConvertError> {
        let mut children = token.children().to_vec();
        for slot in token.slots() {
            children[slot] = self.slot(&children[slot], arguments, depth)?;
        }
        match token.kind() {
            Kind::Parameter(index) => {
                Ok(arguments.get(usize::from(*index)).unwrap_or(token).clone())
            }
            Kind::Macro(name) if !(self.keeps)(name) && !children.is_empty() => {
                self.slot(&children[0], &children[1..], depth)
            }
            Kind::Named(name) => {
                match self.registry.get::<NamedKind>(name).and_then(|kind| kind.notation.as_ref()) {
                    Some(notation) => self.slot(&notation.instantiate(&children), arguments, depth),
                    None => {
                        let items = children.into_iter().flat_map(|item| [Expr::symbol(','), item]);
                        let name = Expr::leaf(Kind::Function { name: name.clone(), limits: false });
                        Ok(group(&[name, group(&items.skip(1).collect::<Vec<_>>()).bracketed()]))
                    }
                }
            }
            _ => Ok(token.with_children(children)),
        }
    }
}
