//! Carrying an edit of a formula over to its author's LaTeX, so that the rest keeps its spaces, its
//! line ends and its braces.
//!
//! This is a three-way merge of tokens, whose base is the old formula as we would write it. A result
//! is used only if it reads as the edited formula does.

mod patch;

use std::collections::BTreeMap;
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
    first_merge(former, &base, new, |text| {
        read(text).is_some_and(|reading| {
            reading.expr == wanted.expr && reading.problems.len() <= wanted.problems.len()
        })
    })
}

/// The most sparing way to give `former` the changes from `base` to `new` that `is_right`.
pub(super) fn first_merge(
    former: &str,
    base: &str,
    new: &str,
    is_right: impl Fn(&str) -> bool,
) -> Option<String> {
    if former.len().max(base.len()).max(new.len()) > MAX_COMPARED {
        return None;
    }
    let new = laid_out_like(former, new);
    let [former, base, new] = [former, base, &new].map(Tokens::of);
    let patches = patch::patches(&former, &base, &new);
    let merges = [(&base, false), (&base, true), (&former, false)]
        .into_iter()
        .map(|(base, keeps_braces)| merge(&former, base, &new, keeps_braces));
    // LaTeX wants the author's own environment ended by its name, not by what it stands for.
    let unended = former.unended();
    patches
        .chain(merges)
        .map(|text| closed_up(&text, [&former, &new]))
        .find(|text| Tokens::of(text).unended() == unended && is_right(text))
}

/// `text` without the spaces that a merge has left inside numbers and before scripts, and that no
/// `source` has.
fn closed_up(text: &str, sources: [&Tokens; 2]) -> String {
    let tokens = Tokens::of(text);
    let is_numeric = |token: &str| token == "." || token.starts_with(|c: char| c.is_ascii_digit());
    let mut spaced: Vec<_> = tokens.spaced(0..tokens.tokens.len()).collect();
    for index in 1..spaced.len() {
        let (before, (space, token)) = (spaced[index - 1].1, spaced[index]);
        let is_script = matches!(before, "^" | "_");
        let spelling = [before, space, if is_script { "" } else { token }];
        let is_meant = || sources.iter().any(|it| it.text.contains(&spelling.concat()));
        let is_one_piece = is_script || is_numeric(before) && is_numeric(token);
        if !space.is_empty() && is_one_piece && !is_meant() {
            spaced[index].0 = "";
        }
    }
    joined(&spaced)
}

/// `new` with its rows indented, and spaced after `&=`, as those of `former` are.
fn laid_out_like(former: &str, new: &str) -> String {
    let is_end = |line: &str| line.trim_start().starts_with(r"\end");
    let indent = |of_end: bool| {
        let mut lines = former.lines().zip(former.lines().skip(1));
        let (_, line) = lines.find(|(above, line)| {
            is_end(line) == of_end && (of_end || above.contains(r"\\") || above.contains(r"\begin"))
        })?;
        Some(&line[..line.len() - line.trim_start().len()])
    };
    let indents = [false, true].map(|of_end| indent(of_end).unwrap_or_default());
    let mut text = String::new();
    for line in new.split_inclusive('\n') {
        text.extend([if text.is_empty() { "" } else { indents[usize::from(is_end(line))] }, line]);
    }
    if former.contains("&= ") { text.replace("&=", "&= ") } else { text }
}

/// For each of `tokens`, the index of the same token among `others`.
fn places_in(tokens: &[&str], others: &[&str]) -> Vec<Option<usize>> {
    let mut found = vec![None; tokens.len()];
    for step in similar::capture_diff_slices(Algorithm::Myers, tokens, others) {
        if let DiffOp::Equal { old_index, new_index, len } = step {
            (0..len).for_each(|offset| found[old_index + offset] = Some(new_index + offset));
        }
    }
    found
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
                _ if rest.starts_with(r"\begin{") || rest.starts_with(r"\end{") => {
                    rest.find('}').map_or(rest.len(), |brace| brace + 1)
                }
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
        places_in(&self.tokens, &other.tokens)
    }

    /// How much more often each environment is begun than ended, where that is not zero.
    fn unended(&self) -> BTreeMap<&'a str, isize> {
        let mut counts = BTreeMap::new();
        for token in &self.tokens {
            for (command, step) in [(r"\begin{", 1), (r"\end{", -1)] {
                if let Some(name) = token.strip_prefix(command) {
                    *counts.entry(name).or_default() += step;
                }
            }
        }
        counts.retain(|_, count| *count != 0);
        counts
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
    use crate::latex::tests::scope;

    #[test]
    fn only_the_edited_part_is_written_anew() {
        let cases = [
            (r"a + b^{2} = \frac 1 2", r"a+c^2=\frac{1}{2}", r"a + c^{2} = \frac 1 2"),
            ("a + b\n  + c = d", "a+b=d", "a + b\n  = d"),
            ("x^{2} = y", "x^2+1=y", "x^{2}+1 = y"),
            ("x^{2} = y", "x^{23}=y", "x^{23} = y"),
            (r"\alpha(x) + 1", r"\alpha y+1", r"\alpha y + 1"),
            (r"a = \text{b c}", r"z=\text{b c}", r"z = \text{b c}"),
            (r"x^{2}_i + \frac q2", r"x^3_i+\frac{z}{2}", r"x^{3}_i + \frac z2"),
            (r"\sqrt q + 1", r"\sqrt{2z}+1", r"\sqrt{2z} + 1"),
            (
                r"\frac{a^{n}-x^{n}}{a^{n}}",
                r"\frac{a^n-x^{n+1}}{a^n}",
                r"\frac{a^{n}-x^{n+1}}{a^{n}}",
            ),
            (r"\hat x+\hat y", r"\hat{x2}+\hat{y}", r"\hat{x2}+\hat y"),
            (r"\frac12 + e^\mathrm i", r"\frac{1}{23}+e^{\mathrm{i}}", r"\frac1{23} + e^\mathrm i"),
            ("a_{1}^2 + b_{2}", "a_1^{2k}+b_2", "a_{1}^{2k} + b_{2}"),
            (r"x_\mathrm{ab}", r"x_{\mathrm{abc}}", r"x_\mathrm{abc}"),
            (r"\frac{1}{t^2+t}", r"\frac{1}{t}-\frac{1}{t+1}", r"\frac{1}{t}-\frac{1}{t+1}"),
            (r"\mathcal L\{t\sin 2t\}", r"\frac{4s}{(s^2+4)^2}", r"\frac{4s}{(s^2+4)^2}"),
            ("x^{12} + y^{2}", "x^1+y^2", "x^{1} + y^{2}"),
            (r"4 \cdot 10 + 5", "415", "415"),
            ("q² ≤ 1", "z^2≤1", "z² ≤ 1"),
        ];
        for (former, new, kept) in cases {
            assert_eq!(merged(former, new, &scope()).as_deref(), Some(kept));
        }
    }

    #[test]
    fn a_merge_that_reads_otherwise_is_not_used() {
        assert_eq!(merged(r"\text{ab}", r"\text{a b}", &scope()), None);
    }
}
