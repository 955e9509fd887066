//! Runs of characters, in their alphabets and colours.

use radicand_model::{Alphabet, Expr, Kind, Length, TextStyle, Unit, group};

use super::tables::{ALIGNMENT, NUMBER, mark};
use super::{Reader, is, is_on, is_properties, is_wrapper, property};
use crate::latex;
use crate::notation::assemble::blank;
use crate::notation::characters::push_token;
use crate::notation::hexadecimal;
use crate::notation::omml::{SCRIPTS, SPACES_PER_EM};
use crate::notation::xml::{Element, Node};

/// Adds the text of a run, which a file has in `m:t` and the clipboard has bare.
fn gather(element: &Element, text: &mut String) {
    let has_own = element.children().any(|child| is(child, "t"));
    for node in &element.nodes {
        match node {
            Node::Text(bare) if !has_own => text.push_str(bare),
            Node::Element(child) if is(child, "t") => child.gather(text),
            Node::Element(child) if is_wrapper(child) && !is_properties(child) => {
                gather(child, text)
            }
            _ => {}
        }
    }
}

/// The alphabets of a run's letters and digits, from the innermost.
fn alphabets(run: &Element) -> Vec<Alphabet> {
    let script = property(run, "scr").and_then(|name| SCRIPTS.iter().find(|row| row.0 == name));
    match (script, property(run, "sty")) {
        (Some(script), Some("b" | "bi")) => vec![script.1, Alphabet::BoldSymbol],
        (Some(script), _) => vec![script.1],
        (None, Some("p")) => vec![Alphabet::Upright],
        (None, Some("b")) => vec![Alphabet::Bold],
        (None, Some("bi")) => vec![Alphabet::BoldSymbol],
        (None, _) => Vec::new(),
    }
}

impl Reader {
    pub(super) fn run(&mut self, run: &Element, row: &mut Vec<Expr>) {
        if self.in_array && is_on(run, "aln") {
            row.push(mark(ALIGNMENT));
        }
        let (mut text, start) = (String::new(), row.len());
        gather(run, &mut text);
        if is_on(run, "nor") && text.len() > 2 && text.chars().all(|it| it == '\u{a0}') {
            let ems = text.chars().count() as f32 / SPACES_PER_EM;
            row.push(Expr::leaf(Kind::Space(Length::new(ems, Unit::Em))));
        } else if is_on(run, "nor")
            && !text.trim_matches(|it: char| it > 'ÿ' && it.is_whitespace()).is_empty()
        {
            let style = [("b", TextStyle::Bold), ("i", TextStyle::Italic)]
                .into_iter()
                .find_map(|(name, style)| is_on(run, name).then_some(style));
            let prose = Expr::text(&text.replace(['\u{a0}', '\n', '\r', '\t'], " "));
            row.push(prose.with_kind(Kind::Text(style.unwrap_or_default())));
        } else {
            self.characters(&text, run, row);
        }
        let color = property(run, "color").and_then(|digits| hexadecimal(&format!("#{digits}")));
        if let Some(color) = color.filter(|it| it != "000000" && row.len() > start) {
            let kind = Kind::Color(format!("#{color}").into());
            let mut content = row.split_off(start);
            // Each run copies the colour's content so far, so a very long one is cut into several.
            const LONGEST: usize = 256;
            let before = row.pop_if(|last| *last.kind() == kind && last.child(0).width() < LONGEST);
            content.splice(..0, before.map(|before| before.child(0).clone()));
            row.push(Expr::new(kind, [group(&content)]));
        }
    }

    /// Adds `text`, which has the properties of `run`.
    pub(super) fn characters(&self, text: &str, run: &Element, row: &mut Vec<Expr>) {
        let alphabets = alphabets(run);
        let is_upright = alphabets == [Alphabet::Upright];
        let has_marks = self.in_array && !is_on(run, "lit");
        if let Some(function) = is_upright.then(|| function(text)).flatten() {
            return row.push(function);
        }
        let characters: Vec<char> = text.chars().collect();
        for chunk in characters.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic()) {
            match chunk[0] {
                first @ (ALIGNMENT | NUMBER) if has_marks => row.push(mark(first)),
                first if first.is_whitespace() => row.extend(blank(&first.to_string())),
                first if first.is_control() => {}
                _ if is_upright && let Some(name) = function(&String::from_iter(chunk)) => {
                    row.push(name)
                }
                _ => chunk.iter().for_each(|it| push_styled(*it, &alphabets, row)),
            }
        }
    }
}

fn push_styled(character: char, alphabets: &[Alphabet], row: &mut Vec<Expr>) {
    let start = row.len();
    push_token(character, row);
    let takes_alphabet = |plain: char| match alphabets {
        [Alphabet::Upright] => {
            plain.is_alphabetic() && !matches!(plain, 'Α'..='Ω' | '\u{2100}'..='\u{214f}')
        }
        _ => plain.is_alphanumeric(),
    };
    if let Some(token) = row.get_mut(start).filter(|it| it.character().is_some_and(takes_alphabet))
    {
        let within = |inner, alphabet: &Alphabet| Expr::new(Kind::Font(*alphabet), [inner]);
        *token = alphabets.iter().fold(token.clone(), within);
    }
}

/// The function that is shown as just these letters.
fn function(letters: &str) -> Option<Expr> {
    let is_alike = |token: &Expr| matches!(token.kind(), Kind::Function { name, .. } if name.chars().count() == letters.chars().count());
    latex::function(letters).filter(is_alike)
}
