//! An aligned block as the statements that it lays out.

use radicand_model::{Class, Expr, Kind, TableForm, group};

fn is_seen(token: &&Expr) -> bool {
    use Kind::*;
    match token.kind() {
        Space(_) | Label(_) | NoNumber | Tag { .. } | Comment(_) => false,
        Group => !token.child(0).is_hole(),
        _ => true,
    }
}

fn is_operator(token: Option<&Expr>) -> bool {
    matches!(token.map(Expr::kind), Some(Kind::Symbol(symbol))
        if matches!(symbol.class, Class::Relation | Class::Binary))
}

fn is_relation(token: Option<&Expr>) -> bool {
    matches!(token.map(Expr::kind), Some(Kind::Symbol(symbol)) if symbol.class == Class::Relation)
}

fn drop_punctuation(tokens: &mut Vec<Expr>) {
    tokens.pop_if(|last| matches!(last.character(), Some('.' | ',' | ';')));
}

/// The lines of `expr` as one row, in which a line either continues a statement or follows a comma.
/// There is none if `expr` is no such block, or if a line has cells that stand apart.
pub(super) fn joined(expr: &Expr) -> Option<Expr> {
    use TableForm::*;
    let mut tokens: Vec<_> = expr.tokens().filter(is_seen).cloned().collect();
    drop_punctuation(&mut tokens);
    let [block] = &tokens[..] else { return None };
    let Kind::Table(table) = block.kind() else { return None };
    let has_lines =
        matches!(table.form, Aligned | AlignedAt | EquationArray | Gathered | Multiline | Equation);
    if !has_lines || table.open.is_some() || table.close.is_some() {
        return None;
    }
    let mut all: Vec<Expr> = Vec::new();
    for cells in block.children().to_vec().chunks(table.columns.len().max(1)) {
        let mut line: Vec<Expr> = Vec::new();
        for cell in cells {
            let more: Vec<_> = cell.tokens().filter(is_seen).cloned().collect();
            let is_linked = is_operator(line.last()) || is_operator(more.first());
            if !is_linked && !line.is_empty() && !more.is_empty() {
                return None;
            }
            line.extend(more);
        }
        drop_punctuation(&mut line);
        let has_relation = line.iter().any(|token| is_relation(Some(token)));
        let continues = table.form == Multiline
            || is_operator(all.last())
            || is_relation(line.first())
            || is_operator(line.first()) && !has_relation;
        if !continues && !all.is_empty() && !line.is_empty() {
            all.push(Expr::symbol(','));
        }
        all.extend(line);
    }
    (!all.is_empty()).then(|| group(&all))
}
