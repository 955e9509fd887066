//! Scripts, limits, accents and whatever else stands over or under a base.

use radicand_model::{Expr, Kind, Placement};

use super::{Element, Read, Reader};
use crate::notation::assemble::{push_base, push_scripts, stack};
use crate::notation::characters::combining_mark;

/// The one character of an element that holds nothing else.
fn character(element: &Element) -> Option<char> {
    match element.children().collect::<Vec<_>>()[..] {
        [] => element.text().parse().ok(),
        [only] if matches!(element.name.as_str(), "mrow" | "mstyle") => character(only),
        _ => None,
    }
}

/// What `mark` is when it stands over or under `base`, unless it is a note.
fn marking(mark: &Element, base: &Expr, below: bool, is_accent: bool) -> Option<Kind> {
    let character = character(mark)?;
    let wide =
        mark.is_set("stretchy", "true") || base.width() > 1 && !mark.is_set("stretchy", "false");
    Some(match character {
        '¯' | 'ˉ' | '\u{304}' if !wide && !below => Kind::Accent { mark: '\u{304}', wide, below },
        '¯' | 'ˉ' | '‾' | '_' | '―' | '—' | '\u{304}' | '\u{305}' | '\u{332}' => {
            Kind::Line { below }
        }
        '⏞' | '︷' | '⏟' | '︸' => {
            Kind::Brace { mark: if below { '⏟' } else { '⏞' }, below }
        }
        '⎴' | '⎵' => Kind::Brace { mark: character, below },
        '⏜' | '⏝' | '⏠' | '⏡' => {
            Kind::Accent { mark: if below { '⏝' } else { '⏜' }, wide: true, below }
        }
        '⋅' | '.' | '∼' | '∧' | '⋯' if !is_accent => return None,
        _ => Kind::Accent { mark: combining_mark(character, below)?, wide: wide || below, below },
    })
}

impl<'a> Reader<'a> {
    pub(super) fn scripted(&mut self, element: &'a Element, row: &mut Vec<Expr>) -> Read {
        let [base, below, above] = match element.name.as_str() {
            "msubsup" | "munderover" => self.parts(element),
            name => {
                let [base, script] = self.parts(element);
                if matches!(name, "msub" | "munder") {
                    [base, script, None]
                } else {
                    [base, None, script]
                }
            }
        };
        let stretches =
            base.is_some_and(|base| base.name == "mo" && base.is_set("stretchy", "true"));
        let mut base = self.part(base)?;
        let is_stacked = !element.name.starts_with("ms");
        let mut scripts = [None, None];
        for (index, script) in [below, above].into_iter().enumerate() {
            let Some(script) = script else { continue };
            let is_accent = element.is_set(["accentunder", "accent"][index], "true");
            match marking(script, &base, index == 0, is_accent).filter(|_| is_stacked) {
                Some(kind) => base = Expr::new(kind, [base]),
                None => scripts[index] = Some(self.slot(script)?),
            }
        }
        let [below, above] = scripts;
        if is_stacked {
            stack(base, below, above, stretches, row);
        } else {
            push_base(base, row);
            push_scripts(below, above, Placement::Auto, row);
        }
        Ok(())
    }

    pub(super) fn multiscripts(&mut self, element: &'a Element, row: &mut Vec<Expr>) -> Read {
        let children: Vec<_> = element.children().collect();
        let base = self.part(children.first().copied())?;
        let mut sides =
            children.get(1..).unwrap_or_default().splitn(2, |child| child.name == "mprescripts");
        let (after, before) = (sides.next().unwrap_or_default(), sides.next().unwrap_or_default());
        for pair in before.chunks(2) {
            row.push(Expr::leaf(Kind::Group));
            self.script_pair(pair, row)?;
        }
        push_base(base, row);
        for (index, pair) in after.chunks(2).enumerate() {
            row.extend((index > 0).then(|| Expr::leaf(Kind::Group)));
            self.script_pair(pair, row)?;
        }
        Ok(())
    }

    fn script_pair(&mut self, pair: &[&'a Element], row: &mut Vec<Expr>) -> Read {
        let [below, above] = [self.part(pair.first().copied())?, self.part(pair.get(1).copied())?];
        let [below, above] = [below, above].map(|script| Some(script).filter(|it| !it.is_hole()));
        push_scripts(below, above, Placement::Auto, row);
        Ok(())
    }
}
