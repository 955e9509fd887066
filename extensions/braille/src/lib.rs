//! Nemeth braille, the code for mathematics in North America, as a syntax that can be written.
//!
//! A formula is written as MathML, which MathCAT transcribes.

mod markup;
mod transcriber;

use radicand_icons::editor::{Command, Editor, Selection};
use radicand_icons::{ConvertError, Converter, Scope, Writing};
use radicand_model::{Expr, Registry};

const NEMETH: &str = "nemeth";

/// Adds the syntax `nemeth`, which needs the syntax `mathml`, and a command that shows it.
pub fn register(registry: &mut Registry) {
    registry.add::<Box<dyn Converter>>(NEMETH, Box::new(Nemeth));
    // A screen reader puts a message on the braille display.
    let show = Command::new("Show in Braille", |editor, _| {
        let request = editor.request()?;
        let writing = request.scope.write(NEMETH, &request.expr).map_err(|it| it.to_string())?;
        editor.message([vec![writing.text], writing.warnings].concat().join(" "));
        Ok(())
    });
    let in_formula = |editor: &Editor| matches!(editor.selection(), Selection::Formula { .. });
    registry.add("braille", show.menu("Formula#form").keys("<A-b>").when(in_formula));
}

/// The most parts that a formula may have. MathCAT's time grows faster than its input.
const MAX_NODES: u64 = 2000;

/// How MathCAT starts the number of a character that it does not know: `'\`.
const NUMBERED: &str = "⠄⠸⠡";

struct Nemeth;

impl Converter for Nemeth {
    fn title(&self) -> &str {
        "Nemeth braille"
    }

    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError> {
        if expr.size() > MAX_NODES {
            return Err(ConvertError::new(format!(
                "the formula has more than {MAX_NODES} parts, too many to write in braille"
            )));
        }
        let Writing { text, mut warnings } = markup::mathml(expr, scope)?;
        let text = transcriber::transcribe(text)
            .map_err(|cause| ConvertError::new(format!("cannot write this in braille: {cause}")))?;
        if text.contains(NUMBERED) || !text.chars().all(|it| ('⠀'..='⣿').contains(&it)) {
            warnings.push(
                "a character has no sign in Nemeth braille, and is given by its number".into(),
            );
        }
        Ok(Writing { text, warnings })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nemeth(latex: &str) -> Result<Writing, ConvertError> {
        let mut registry = Registry::default();
        radicand_converters::register(&mut registry);
        register(&mut registry);
        let mut scope = Scope::new(&registry);
        let expr = scope.read("latex", latex)?.expr;
        scope.write(NEMETH, &expr)
    }

    #[test]
    fn numbers_scripts_fractions_roots_and_letters_have_their_indicators() {
        let examples = [
            ("27", "⠼⠆⠶"),
            ("x^2+1", "⠭⠘⠆⠐⠬⠂"),
            ("x_1", "⠭⠂"),
            (r"\frac{a+b}{c}", "⠹⠁⠬⠃⠌⠉⠼"),
            (r"\sqrt{x}=2", "⠜⠭⠻⠀⠨⠅⠀⠼⠆"),
            (r"A\pi", "⠠⠁⠨⠏"),
            (r"\binom nk", "⠷⠝⠩⠅⠾"),
            (r"\ddot x", "⠐⠭⠣⠡⠡⠻"),
            (r"1\qquad 2\tag{3}", "⠼⠂⠀⠼⠆⠀⠷⠒⠾"),
            ("0{,}5", "⠼⠴⠠⠢"),
            (r"\begin{aligned}1&=2\\&=3\end{aligned}", "⠼⠂⠀⠨⠅⠀⠼⠆⠀⣍⠀⠨⠅⠀⠼⠒"),
            (r"\sin x", "⠎⠊⠝⠀⠭"),
        ];
        for (latex, cells) in examples {
            let writing = nemeth(latex).unwrap();
            assert_eq!((latex, &*writing.text, writing.warnings.len()), (latex, cells, 0));
        }
    }

    #[test]
    fn what_has_no_sign_gets_a_warning_and_what_is_too_large_an_error() {
        assert!(nemeth(r"\text{中}").unwrap().warnings[0].contains("no sign"));
        assert!(nemeth(r"\nope x").unwrap().warnings[0].contains("not understood"));
        assert!(nemeth(&"x+".repeat(2000)).unwrap_err().message.contains("too many"));
    }
}
