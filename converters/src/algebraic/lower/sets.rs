//! Intervals, which look like pairs and lists until their place shows that they are sets.

use crate::algebraic::term::{Head, Term};

/// The call for each kind of interval, with its brackets.
pub(in crate::algebraic) const INTERVALS: [(&str, char, char); 4] = [
    ("interval_cc", '[', ']'),
    ("interval_oo", '(', ')'),
    ("interval_co", '[', ')'),
    ("interval_oc", '(', ']'),
];

/// `term` with each interval as a call. A pair is one where a set must stand, where its brackets
/// differ, and where an open end is infinite.
pub(super) fn with_intervals(term: Term, is_set: bool) -> Term {
    let is_infinite = |end: &Term| {
        let unsigned =
            if let (Head::Sum(_), [only]) = (&end.head, &end.args[..]) { only } else { end };
        *unsigned == Term::name("%inf")
    };
    let head = match term.head {
        Head::Enclosed(open, close) if term.args.len() == 2 => {
            let is_mixed = (open == '(') != (close == ')');
            let is_interval =
                is_set || is_mixed || open == '(' && term.args.iter().any(is_infinite);
            let found = INTERVALS.iter().find(|row| is_interval && (row.1, row.2) == (open, close));
            found.map_or(term.head, |row| Head::Call(row.0.into()))
        }
        head => head,
    };
    let holds_set = |index: usize| match &head {
        Head::Infix(sign) => "∪∩∖".contains(*sign),
        Head::Relation(signs) => {
            let (before, after) = (signs[..index].last(), signs.get(index));
            before.is_some_and(|it| "∈∉⊂⊆⊃⊇".contains(*it))
                || after.is_some_and(|it| "∋⊂⊆⊃⊇".contains(*it))
        }
        _ => false,
    };
    let args =
        term.args.into_iter().enumerate().map(|(index, arg)| with_intervals(arg, holds_set(index)));
    let args = args.collect();
    Term::new(head, args)
}
