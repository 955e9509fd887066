//! Recognising what is pasted: a formula in some syntax, Markdown, or the HTML of a page.

use std::sync::Arc;

use radicand_model::{Expr, Kind, group};

use super::clipboard::{note_of, only_formula};
use super::cursor::Cursor;
use super::effect::Content;
use super::history::EditKind;
use super::lexicon::LATEX;
use super::target::TEXT;
use super::{Clipping, Editor, Effect};
use crate::note::{Block, BlockKind, FormatContext, Link, Note, Text};
use crate::{Converter, Scope};

const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]")];

/// The marks of a web page's formulas.
const FORMULA_HTML: [&str; 5] = ["<math", "katex", "MathJax", "math/tex", "mwe-math"];

/// HTML with no formula and none of these says no more than its plain text, which may be Markdown.
const MEANINGFUL_HTML: [&str; 9] =
    ["<a ", "<li", "<table", "<h1", "<h2", "<h3", "<strong", "<em", "<b>"];

/// How Wikipedia's formulas start in plain text.
const WIKIPEDIA: [&str; 2] = ["{\\displaystyle ", "{\\textstyle "];

impl Editor {
    /// Pastes in the place of the selection.
    pub fn paste(&mut self, clipping: &Clipping) {
        self.dismiss();
        let text = clipping.text.replace("\r\n", "\n");
        self.step(EditKind::Other, |editor| match editor.draft() {
            _ if text.is_empty() && clipping.html.is_none() && clipping.mathml.is_none() => {
                Err("The clipboard holds nothing that can be pasted".into())
            }
            Some(draft) if draft.is_in_text() => {
                let new = match &clipping.exact {
                    Some(Content::Math(expr)) if matches!(expr.kind(), Kind::Text(_)) => {
                        expr.child(0).clone()
                    }
                    Some(Content::Math(expr)) => Expr::new(Kind::Math, [expr.clone()]),
                    _ => Expr::text(&text.replace('\n', " ")).child(0).clone(),
                };
                editor.edit_formula(|draft| draft.paste(&new))
            }
            Some(_) => {
                let new = match editor.recognise(clipping, &text, true)? {
                    Content::Math(expr) => expr,
                    Content::Prose(fragment) => as_formula(&fragment),
                };
                editor.edit_formula(|draft| draft.paste(&new))
            }
            None if editor.is_in_verbatim() => {
                editor.replace_selection(&Text::styled(&text, &editor.typing_style()))
            }
            None if editor.has_selection() && is_address(&text) => {
                let link = Arc::new(Link::to(text.trim()));
                let range = editor.range();
                editor.state.note.restyle(range, |style| style.link = Some(link.clone()));
                Ok(())
            }
            None => {
                let fragment = match editor.recognise(clipping, &text, false)? {
                    Content::Math(expr) => note_of(expr, false),
                    Content::Prose(fragment) => fragment,
                };
                editor.insert_fragment(&fragment, &text);
                Ok(())
            }
        });
    }

    fn insert_fragment(&mut self, fragment: &Note, plain: &str) {
        let (style, start) = (self.typing_style(), self.delete_selection());
        let note = &mut self.state.note;
        // A selection that ran into code can leave the caret there.
        if note.block(start.block).kind().is_verbatim() {
            self.state.cursor = Cursor::caret(note.insert(start, &Text::from(plain)));
            return;
        }
        let end = note.insert_fragment(start, fragment);
        if fragment.block_count() == 1
            && fragment.block(0).text().runs().all(|run| *run.1 == Default::default())
        {
            note.restyle(start..end, |pasted| *pasted = style.clone());
        }
        self.state.cursor = Cursor::caret(end);
    }

    fn recognise(
        &mut self,
        clipping: &Clipping,
        text: &str,
        in_formula: bool,
    ) -> Result<Content, String> {
        if let Some(content) = &clipping.exact {
            return Ok(content.clone());
        }
        let mut scope = self.scope();
        let mut context = FormatContext::new(&scope.registry);
        let html = clipping.html.as_ref().filter(|html| text.is_empty() || is_meaningful(html));
        if let Some(fragment) = html.and_then(|html| context.read("html", html.as_bytes()).ok())
            && (!in_formula || fragment.formulas().next().is_some())
        {
            self.effects.extend(context.warnings.drain(..).map(Effect::Message));
            return Ok(Content::Prose(fragment));
        }
        let source = clipping.mathml.as_deref().unwrap_or(text).trim();
        let claimant = claimant(source, &scope);
        let is_markup = claimant.is_some() && source.starts_with('<') && source.ends_with('>');
        if (!is_markup || claimant.as_deref() == Some(LATEX))
            && is_html(source)
            && let Ok(fragment) = context.read("html", source.as_bytes())
        {
            return Ok(Content::Prose(fragment));
        }
        let text = with_wikipedia_formulas(text);
        let source = if is_markup { source } else { text.trim() };
        let (source, syntaxes) = match (claimant.as_deref(), enclosed(source)) {
            (Some(syntax), _) if is_markup => (source, vec![syntax]),
            (_, Some(inner)) if in_formula => (inner, vec![LATEX]),
            _ if is_prose(source) => (source, vec![]),
            (Some(syntax), _) if in_formula => (source, vec![syntax, LATEX]),
            (Some(syntax), _) if !is_date(source) => (source, vec![syntax]),
            _ if !in_formula => (source, vec![]),
            _ if source.contains(['\\', '{']) => (source, vec![LATEX]),
            _ => (source, vec![TEXT, LATEX]),
        };
        scope.display |= is_display(source);
        let read = |syntax: &str| match syntax {
            LATEX => scope.read(LATEX, &as_whole_latex(source)).ok(),
            _ => scope.read(syntax, source).ok(),
        };
        let Some(reading) = syntaxes.into_iter().find_map(read) else {
            let fragment = context.read("md", text.as_bytes()).map_err(|e| e.to_string())?;
            return Ok(Content::Prose(with_edge_spaces(with_macros(fragment, scope), &text)));
        };
        let messages = reading.problems.into_iter().map(|problem| problem.message);
        self.effects.extend(messages.map(Effect::Message));
        let mut expr = reading.expr;
        // A sign that means nothing alone joins what is pasted to the term before it.
        if source.starts_with('+') && expr.token(0).and_then(Expr::character) != Some('+') {
            expr = group(&[Expr::symbol('+'), expr]);
        }
        let has_room = !in_formula && *self.block().kind() == BlockKind::Paragraph;
        Ok(match has_room && is_display(source) {
            true => Content::Prose(note_of(expr, true)),
            false => Content::Math(expr),
        })
    }
}

/// The name of the syntax that says that `source` is written in it.
fn claimant(source: &str, scope: &Scope) -> Option<String> {
    let converters = scope.registry.all::<Box<dyn Converter>>();
    let claimants =
        converters.filter(|(_, converter)| converter.can_read() && converter.recognises(source));
    // MathML may carry LaTeX in an annotation.
    let is_outer = |name: &&str| source.starts_with('<') && (*name == LATEX || *name == TEXT);
    claimants.map(|(name, _)| name).min_by_key(is_outer).map(str::to_owned)
}

fn is_meaningful(html: &str) -> bool {
    FORMULA_HTML.iter().chain(&MEANINGFUL_HTML).any(|mark| html.contains(mark))
}

/// Whether plain text is the source of a page, as against Markdown with a tag in it.
fn is_html(text: &str) -> bool {
    let has_formula = FORMULA_HTML.iter().any(|mark| text.contains(mark)) && !text.contains('`');
    text.contains("</") && (has_formula || text.starts_with('<') && is_meaningful(text))
}

/// What stands between the delimiters of a lone formula.
fn enclosed(source: &str) -> Option<&str> {
    DELIMITERS.iter().find_map(|(open, close)| {
        source.strip_prefix(open)?.strip_suffix(close).filter(|inner| !inner.contains(open))
    })
}

/// Whether `source` has delimited formulas or running words, outside any braces.
fn is_prose(source: &str) -> bool {
    let mut depth = 0_usize;
    let is_outside = |&character: &char| {
        depth = (depth + usize::from(character == '{')).saturating_sub((character == '}').into());
        depth == 0
    };
    let outside: String = source.chars().filter(is_outside).collect();
    let length = |word: &str| {
        let word = word.trim_end_matches(['.', ',', ':', ';', '!', '?']);
        let is_word = word.chars().all(char::is_alphabetic)
            && radicand_model::Function::named(word).is_none()
            && radicand_model::greek_letter(word).is_none()
            && !["sqrt", "or", "and", "dx", "dy", "dz", "dt"].contains(&word);
        if is_word { word.chars().count() } else { 0 }
    };
    let lengths: Vec<_> = outside.split_whitespace().map(length).collect();
    let unbroken = outside.replace("\\\\", "").replace("\\$", "");
    ["$", "\\(", "\\["].iter().any(|delimiter| unbroken.contains(delimiter))
        || lengths.windows(2).any(|pair| pair[0].min(pair[1]) >= 2 && pair[0].max(pair[1]) >= 3)
}

/// `12/05/2024`.
fn is_date(source: &str) -> bool {
    let is_number = |part: &str| part.parse::<u16>().is_ok();
    source.split('/').count() == 3 && source.split('/').all(is_number)
}

/// Whether a formula says that it stands on a line of its own.
fn is_display(source: &str) -> bool {
    let tag = source.split('>').next().filter(|tag| tag.starts_with('<'));
    let environment = source.strip_prefix("\\begin{").unwrap_or_default();
    tag.is_some_and(|tag| tag.replace('\'', "\"").contains("display=\"block\""))
        || ["align", "equation", "gather", "multline", "eqnarray", "flalign"]
            .iter()
            .any(|name| environment.starts_with(name))
}

/// Makes LaTeX that was cut from its surroundings stand alone: bare lines get their environment,
/// and a per cent sign after a digit is no comment.
fn as_whole_latex(source: &str) -> String {
    let mut whole = String::new();
    for character in source.chars() {
        if character == '%' && whole.ends_with(|c: char| c.is_ascii_digit()) {
            whole.push('\\');
        }
        whole.push(character);
    }
    let is_bare = whole.replace("\\&", "").contains('&') && !whole.contains("\\begin");
    match is_bare && whole.contains("\\\\") {
        true if whole.contains('=') => format!("\\begin{{aligned}}{whole}\\end{{aligned}}"),
        true => format!("\\begin{{matrix}}{whole}\\end{{matrix}}"),
        false => whole,
    }
}

/// Puts dollars around each `{\displaystyle …}`, in text that has none of its own.
fn with_wikipedia_formulas(text: &str) -> String {
    if text.contains('$') || enclosed(text.trim()).is_some() {
        return text.into();
    }
    let (mut done, mut start, mut depth, mut is_escaped) = (String::new(), None, 0_usize, false);
    for (index, character) in text.char_indices() {
        done.push(character);
        match character {
            _ if is_escaped => {}
            '{' => {
                let opener = WIKIPEDIA.iter().find(|opener| text[index..].starts_with(**opener));
                let stands_apart = index == 0 || text[..index].ends_with(char::is_whitespace);
                if depth == 0 && stands_apart {
                    start = opener.map(|opener| (done.len() - 1, index + opener.len()));
                }
                depth += 1;
            }
            '}' => {
                depth = depth.saturating_sub(1);
                if let Some((outer, inner)) = start.take_if(|_| depth == 0) {
                    done.replace_range(outer.., &format!("${}$", text[inner..index].trim()));
                }
            }
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    // Other commands show that all of it is one formula.
    let has_more_latex = done.split('$').step_by(2).any(|prose| prose.contains('\\'));
    if has_more_latex { text.into() } else { done }
}

fn is_address(text: &str) -> bool {
    ["http://", "https://"].iter().any(|scheme| text.starts_with(scheme))
        && !text.trim().contains(char::is_whitespace)
}

/// Reads a fragment's formulas again with the macros of the place that it goes to.
fn with_macros(mut fragment: Note, mut scope: Scope) -> Note {
    if scope.macros.iter().next().is_some() {
        for (at, formula) in fragment.clone().formulas() {
            scope.display = formula.is_display();
            if let Some(source) = formula.source() {
                fragment.replace_icon(at, formula.with_source(source, &mut scope));
            }
        }
    }
    fragment
}

/// Gives a line back the spaces at its ends, which Markdown drops.
fn with_edge_spaces(mut fragment: Note, text: &str) -> Note {
    if !text.contains('\n') {
        let space = Text::from(" ");
        if text.ends_with(' ') {
            fragment.insert(fragment.end(), &space);
        }
        if text.starts_with(' ') && !text.trim().is_empty() {
            fragment.insert(Default::default(), &space);
        }
    }
    fragment
}

/// A fragment as one formula, with its prose as text in that.
fn as_formula(fragment: &Note) -> Expr {
    if let Some(formula) = only_formula(fragment) {
        return formula.expr().clone();
    }
    let mut tokens = Vec::new();
    for (index, cell) in fragment.blocks().flat_map(Block::cells).enumerate() {
        tokens.extend((index > 0).then(|| Expr::text(" ")));
        tokens.extend(cell.pieces().filter_map(|piece| match piece.icon {
            Some(icon) => Some(icon.formula()?.expr().clone()),
            None => Some(Expr::text(&piece.text.replace('\n', " "))),
        }));
    }
    group(&tokens)
}
