//! Tokens from the parts that MathML and OMML both nest: bases with scripts, fences and words.

use radicand_model::{
    Alignment, Brackets, Class, DelimiterSize, Expr, Fraction, Kind, Length, Placement, Table,
    TableForm, Unit, flatten, group,
};

use super::atoms::takes_limits;

/// Adds `base` to `row` so that scripts after it belong to all of it.
pub(super) fn push_base(base: Expr, row: &mut Vec<Expr>) {
    if base.width() == 1 || *base.kind() == Kind::Numeral {
        row.extend(flatten(&base));
    } else {
        row.push(Expr::new(Kind::Group, [base]));
    }
}

pub(super) fn push_scripts(
    below: Option<Expr>,
    above: Option<Expr>,
    placement: Placement,
    row: &mut Vec<Expr>,
) {
    row.extend(below.map(|below| Expr::new(Kind::Subscript(placement), [below])));
    let Some(above) = above else { return };
    let mut raised = flatten(&above);
    let primes = raised.iter().take_while(|token| token.character() == Some('′')).count();
    row.extend(raised.drain(..primes));
    if primes == 0 || !raised.is_empty() {
        row.push(Expr::new(Kind::Superscript(placement), [group(&raised)]));
    }
}

/// Adds `base` with notes under and over it.
pub(super) fn stack(
    base: Expr,
    below: Option<Expr>,
    above: Option<Expr>,
    stretches: bool,
    row: &mut Vec<Expr>,
) {
    match base.kind() {
        _ if takes_limits(&base, true) => {
            row.push(base);
            push_scripts(below, above, Placement::Auto, row);
        }
        Kind::Symbol(symbol) if symbol.class == Class::Large => {
            row.push(base);
            push_scripts(below, above, Placement::Limits, row);
        }
        Kind::Symbol(symbol) if stretches && symbol.class == Class::Relation => {
            let notes = [above, below].map(|note| note.unwrap_or_else(Expr::hole));
            row.push(Expr::new(Kind::Arrow(symbol.character), notes));
        }
        _ => {
            let notes = [(below, true), (above, false)].into_iter();
            let stacked =
                notes.fold(base, |base, (note, below)| match note.filter(|it| !it.is_hole()) {
                    Some(note) => Expr::new(Kind::Stack { below }, [note, base]),
                    None => base,
                });
            row.extend(flatten(&stacked));
        }
    }
}

/// `content` between delimiters. A matrix or a binomial takes them as its own.
pub(super) fn enclose(open: Option<char>, content: Expr, close: Option<char>, grows: bool) -> Expr {
    let [open, close] = [open, close].map(|side| crate::latex::symbol(side?).character());
    match content.kind() {
        Kind::Table(table)
            if table.open.is_none()
                && table.close.is_none()
                && table.form != TableForm::Aligned =>
        {
            content.with_kind(Kind::Table(Box::new(between(table, open, close))))
        }
        Kind::Fraction(fraction) if !fraction.has_bar() && fraction.open.is_none() => {
            content.with_kind(Kind::Fraction(Fraction { open, close, ..*fraction }))
        }
        _ => {
            let grows = grows || content.is_tall() || open.is_none() || close.is_none();
            let size = if grows { DelimiterSize::Growing } else { DelimiterSize::Natural };
            Expr::new(Kind::Brackets(Box::new(Brackets::new(open, close, size))), [content])
        }
    }
}

/// `table` with delimiters of its own.
fn between(table: &Table, open: Option<char>, close: Option<char>) -> Table {
    let is_cases = matches!((open, close), (Some('{'), None) | (None, Some('}')))
        && table.columns.len() <= 2
        && table
            .columns
            .iter()
            .all(|column| column.alignment == Alignment::Left && column.rules.is_empty());
    Table {
        open,
        close,
        form: if is_cases { TableForm::Cases } else { table.form },
        ..table.clone()
    }
}

/// Makes one sign of a colon and an equals sign that were two operators.
pub(super) fn join_colons(row: &mut Vec<Expr>) {
    row.dedup_by(|next, colon| {
        let joins = colon.character() == Some(':') && next.character() == Some('=');
        if joins {
            *colon = Expr::symbol('≔');
        }
        joins
    });
}

/// Neighbouring letters of one alphabet as one word in it.
pub(super) fn joined(tokens: Vec<Expr>) -> Vec<Expr> {
    let same_font = |a: &Expr, b: &Expr| matches!(a.kind(), Kind::Font(_)) && a.kind() == b.kind();
    let join = |run: &[Expr]| match run {
        [token] => token.clone(),
        _ => run[0]
            .with_children([group(&joined(run.iter().map(|it| it.child(0).clone()).collect()))]),
    };
    tokens.chunk_by(same_font).map(join).collect()
}

/// The space that Unicode's spaces of fixed width add up to.
pub(super) fn blank(text: &str) -> Option<Expr> {
    let eighteenths = |character| match character {
        '\u{200a}' => 1.0,
        '\u{2006}' | '\u{2009}' | '\u{202f}' => 3.0,
        '\u{2005}' | '\u{205f}' => 4.0,
        '\u{2004}' => 5.0,
        '\u{2000}' | '\u{2002}' | '\u{2007}' => 9.0,
        '\u{2001}' | '\u{2003}' => 18.0,
        _ => 0.0,
    };
    let width = match text.chars().map(eighteenths).sum::<f32>() {
        0.0 => return None,
        width @ 18.0.. => Length::new(width / 18.0, Unit::Em),
        width => Length::new(width, Unit::Mu),
    };
    Some(Expr::leaf(Kind::Space(width)))
}
