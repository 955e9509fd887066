//! MathML in the forms that MathCAT knows. It takes an empty place for something left out, and
//! would braille some of our usual forms as other mathematics.

use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::{Expr, Kind, Table, TableForm, group};

/// Markup of our writer's, and what MathCAT needs in its place. A formula's own text is escaped, so
/// it never matches.
const REPLACEMENTS: [(&str, &str); 4] = [
    (r#"<mfrac linethickness="0em">"#, r#"<mfrac linethickness="0">"#),
    // The space before an equation's tag.
    (r#"<mspace width="2em">"#, r#"<mspace width="1em">"#),
    (">¨</mo></mover>", ">˙˙</mo></mover>"),
    ("</mn><mrow><mo>,</mo></mrow><mn>", ","),
];

pub(crate) fn mathml(expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
    let mut warnings = Vec::new();
    let mut writing = scope.write("mathml", &plain(expr, &mut warnings))?;
    for (ours, theirs) in REPLACEMENTS {
        writing.text = writing.text.replace(ours, theirs);
    }
    writing.warnings.append(&mut warnings);
    Ok(writing)
}

/// `expr` without the empty places that only serve its look.
fn plain(expr: &Expr, warnings: &mut Vec<String>) -> Expr {
    let children: Vec<_> = expr.children().iter().map(|child| plain(child, warnings)).collect();
    match expr.kind() {
        Kind::Unknown(source) => {
            warnings.push(format!("`{source}` is not understood, and is given as text"));
            Expr::text(source)
        }
        Kind::Space(width) if width.em() > 1.0 => Expr::text(" "),
        Kind::Arrow(arrow) if children.iter().all(is_blank) => Expr::symbol(*arrow),
        Kind::Fraction(look) if !look.has_bar() && look.open != Some('(') => {
            lines(children, look.open, look.close)
        }
        Kind::Table(table) if is_aligned(table) => {
            lines(children.chunks(table.columns.len().max(1)).map(group).collect(), None, None)
        }
        _ => expr.with_children(children),
    }
}

fn is_blank(slot: &Expr) -> bool {
    slot.tokens().all(|token| match token.kind() {
        Kind::Group => is_blank(token.child(0)),
        kind => matches!(kind, Kind::Space(_)),
    })
}

fn is_aligned(table: &Table) -> bool {
    use TableForm::*;
    matches!(table.form, Aligned | AlignedAt | EquationArray)
        && table.open.or(table.close).is_none()
}

/// A table of one column.
fn lines(lines: Vec<Expr>, open: Option<char>, close: Option<char>) -> Expr {
    let table = Table { open, close, ..Table::new(TableForm::Gathered, lines.len(), 1) };
    Expr::new(Kind::Table(Box::new(table)), lines)
}
