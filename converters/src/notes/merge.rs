//! Carrying an edit of a formula over to its author's LaTeX, so that the rest keeps its spaces, its
//! line ends and its braces.
//!
//! This is a three-way merge of tokens, whose base is the old formula as we would write it. A result
//! is used only if it reads as the edited formula does.

use std::ops::Range;

use radicand_icons::Scope;
use similar::{Algorithm, DiffOp};

/// A longer formula, in bytes, is written anew: comparing is quadratic.
const MAX_COMPARED: usize = 8_000;

/// LaTeX that reads as `new` does and is as close to `former` as can be, if there is any.
pub(super) fn merged(former: &str, new: &str, scope: &Scope) -> Option<String> {
    if former.len().max(new.len()) > MAX_COMPARED {
        return None;
    }
    let read = |source: &str| scope.clone().read("latex", source).ok();
    let (wanted, base) = (read(new)?, scope.write("latex", &read(former)?.expr).ok()?.text);
    let [former, base, new] = [former, &base, new].map(Tokens::of);
    [(&base, false), (&base, true), (&former, false)].into_iter().find_map(
        |(base, keeps_braces)| {
            let text = merge(&former, base, &new, keeps_braces);
            let reading = read(&text)?;
            (reading.expr == wanted.expr && reading.problems.len() <= wanted.problems.len())
                .then_some(text)
        },
    )
}

/// The commands and other characters of some LaTeX, without the space between them.
struct Tokens<'a> {
    text: &'a str,
    starts: Vec<usize>,
    tokens: Vec<&'a str>,
}

impl<'a> Tokens<'a> {
    fn of(text: &'a str) -> Tokens<'a> {
        let (mut starts, mut tokens, mut rest) = (Vec::new(), Vec::new(), text.trim_start());
        while !rest.is_empty() {
            let name = rest.strip_prefix('\\').unwrap_or_default();
            let length = match name.bytes().take_while(u8::is_ascii_alphabetic).count() {
                0 => rest.ceil_char_boundary(1 + usize::from(!name.is_empty())),
                letters => 1 + letters,
            };
            starts.push(text.len() - rest.len());
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
        Tokens { text, starts, tokens }
    }

    /// For each token, the index of the same token in `other`.
    fn found_in(&self, other: &Tokens) -> Vec<Option<usize>> {
        let mut found = vec![None; self.tokens.len()];
        for step in similar::capture_diff_slices(Algorithm::Myers, &self.tokens, &other.tokens) {
            if let DiffOp::Equal { old_index, new_index, len } = step {
                (0..len).for_each(|offset| found[old_index + offset] = Some(new_index + offset));
            }
        }
        found
    }

    /// The space before the token at `index`, or at the end.
    fn space(&self, index: usize) -> &'a str {
        let start = index.checked_sub(1).map_or(0, |at| self.starts[at] + self.tokens[at].len());
        &self.text[start..self.starts.get(index).copied().unwrap_or(self.text.len())]
    }

    /// Each of these tokens after the space before it.
    fn spaced(&self, range: Range<usize>) -> impl Iterator<Item = (&'a str, &'a str)> {
        range.map(|index| (self.space(index), self.tokens[index]))
    }
}

/// `former` with the changes from `base` to `new`. With `keeps_braces`, a change is taken to lie
/// outside the braces next to it that only the author wrote.
fn merge(former: &Tokens, base: &Tokens, new: &Tokens, keeps_braces: bool) -> String {
    let places = base.found_in(former).into_iter().zip(base.found_in(new)).enumerate();
    let shared = places.filter_map(|(b, (a, c))| Some([a?, b, c?]));
    let (mut out, mut from) = (Vec::new(), [0; 3]);
    for to in shared.chain([[former, base, new].map(|text| text.tokens.len())]) {
        let [a, b, c] = [0, 1, 2].map(|text| from[text]..to[text]);
        let (own, old) = (&former.tokens[a.clone()], &base.tokens[b]);
        // The author's tokens that give way.
        let mut lost = a.clone();
        if keeps_braces {
            let closers = |tokens: &[&str]| tokens.iter().take_while(|it| **it == "}").count();
            let openers =
                |tokens: &[&str]| tokens.iter().rev().take_while(|it| **it == "{").count();
            lost.start += closers(own).saturating_sub(closers(old));
            lost.end -= openers(own).saturating_sub(openers(old));
        }
        let with_next = former.tokens.len().min(a.end + 1);
        if *old == new.tokens[c.clone()] {
            out.extend(former.spaced(a.start..with_next));
        } else {
            out.extend(former.spaced(a.start..lost.start));
            let first = out.len();
            out.extend(new.spaced(c.clone()));
            let next = out.len();
            out.extend(former.spaced(lost.end..with_next));
            if let Some(token) =
                out.get_mut(first).filter(|it| !lost.is_empty() && !it.0.contains('\n'))
            {
                token.0 = former.space(lost.start);
            }
            if let Some(token) = out.get_mut(next).filter(|_| new.space(c.end).contains('\n')) {
                token.0 = new.space(c.end);
            }
        }
        from = to.map(|index| index + 1);
    }
    joined(&out)
}

fn joined(tokens: &[(&str, &str)]) -> String {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let (mut text, mut after_name) = (String::new(), false);
    for &(space, token) in tokens {
        let space = match space {
            _ if text.is_empty() => "",
            "" if after_name && token.starts_with(is_letter) => " ",
            space => space,
        };
        text.extend([space, token]);
        after_name = token.starts_with('\\') && token.ends_with(is_letter);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notes::testing::REGISTRY;

    #[test]
    fn only_the_edited_part_is_written_anew() {
        let cases = [
            (r"a + b^{2} = \frac 1 2", r"a+c^2=\frac{1}{2}", r"a + c^{2} = \frac 1 2"),
            ("a + b\n  + c = d", "a+b=d", "a + b\n  = d"),
            ("x^{2} = y", "x^2+1=y", "x^{2}+1 = y"),
            ("x^{2} = y", "x^{23}=y", "x^{23} = y"),
            (r"\alpha(x) + 1", r"\alpha y+1", r"\alpha y + 1"),
            (r"a = \text{b c}", r"z=\text{b c}", r"z = \text{b c}"),
        ];
        for (former, new, kept) in cases {
            assert_eq!(merged(former, new, &Scope::new(&REGISTRY)).as_deref(), Some(kept));
        }
    }

    #[test]
    fn a_merge_that_reads_otherwise_is_not_used() {
        assert_eq!(merged(r"\text{ab}", r"\text{a b}", &Scope::new(&REGISTRY)), None);
    }
}
