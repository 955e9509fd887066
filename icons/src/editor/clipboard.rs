//! Copying in every syntax, and recognising what is pasted.

use std::sync::Arc;

use radicand_model::{Expr, Kind, group};

use super::cursor::Cursor;
use super::effect::Content;
use super::history::EditKind;
use super::lexicon::LATEX;
use super::target::TEXT;
use super::{Clipping, Done, Editor, Effect, Selection};
use crate::note::{Block, FormatContext, Formula, Icon, Link, Note, Text};
use crate::{Converter, Scope};

const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]")];

/// HTML with none of these says no more than its plain text, which may be Markdown.
const MEANINGFUL_HTML: [&str; 14] = [
    "<math", "katex", "MathJax", "math/tex", "mwe-math", "<a ", "<li", "<table", "<h1", "<h2",
    "<h3", "<strong", "<em", "<b>",
];

fn note_of(expr: Expr, display: bool) -> Note {
    Note::new([Block::paragraph(Icon::from(Formula::new(expr, display)).into())])
}

/// The formula that is all that a fragment holds.
fn only_formula(fragment: &Note) -> Option<&Formula> {
    let is_alone = fragment.block_count() == 1
        && fragment.block(0).cells().len() == 1
        && fragment.block(0).text().as_str().trim().chars().count() == 1;
    fragment.formulas().next().filter(|_| is_alone).map(|(_, formula)| formula)
}

impl Editor {
    /// What is selected, or with only a caret in a formula all of that formula.
    fn selected(&mut self) -> Result<Content, String> {
        self.commit();
        match (self.draft(), self.range()) {
            (Some(draft), _) if draft.span().range.is_empty() => {
                Ok(Content::Math(draft.expr().clone()))
            }
            (Some(draft), _) => {
                let expr = draft.expr().at(draft.span()).unwrap_or_else(Expr::hole);
                let text = Expr::new(Kind::Text(Default::default()), [expr.clone()]);
                Ok(Content::Math(if draft.is_in_text() { text } else { expr }))
            }
            (None, range) if range.is_empty() => Err("Nothing is selected".into()),
            (None, range) => Ok(Content::Prose(self.state.note.slice(range))),
        }
    }

    fn write_fragment(&self, format: &str, fragment: &Note) -> Result<Vec<u8>, String> {
        FormatContext::new(&self.scope().registry)
            .write(format, fragment)
            .map_err(|error| error.to_string())
    }

    pub(super) fn copy(&mut self) -> Done {
        let content = self.selected()?;
        let scope = self.scope();
        let write = |format, fragment: &Note| {
            self.write_fragment(format, fragment)
                .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        };
        let mathml = |expr: &Expr| scope.write("mathml", expr).ok().map(|written| written.text);
        let mut clipping = Clipping { exact: Some(content.clone()), ..Clipping::default() };
        match &content {
            Content::Math(expr) => {
                clipping.text = scope.write(LATEX, expr).map_err(|error| error.to_string())?.text;
                clipping.mathml = mathml(expr);
                clipping.html = clipping.mathml.clone();
            }
            Content::Prose(fragment) if fragment.block_count() == 1 && self.is_in_verbatim() => {
                clipping = Clipping::new(fragment.block(0).text().as_str(), None);
            }
            Content::Prose(fragment) => {
                clipping.text = write("md", fragment)?.trim_end_matches('\n').into();
                clipping.html = write("html-fragment", fragment).ok();
                clipping.mathml = only_formula(fragment).and_then(|formula| mathml(formula.expr()));
            }
        }
        self.effects.push(Effect::Copy(clipping));
        Ok(())
    }

    pub(super) fn cut(&mut self) -> Done {
        self.copy()?;
        match self.draft() {
            Some(_) => self.edit_formula(|draft| draft.paste(&Expr::hole())),
            None => self.replace_selection(&Text::default()),
        }
    }

    pub(super) fn has_selection(&self) -> bool {
        !self.state.cursor.selection().is_empty()
    }

    pub(super) fn copy_as(&mut self, syntax: &str) -> Done {
        let expr = match (self.selection(), self.selected()) {
            (Selection::Formula { .. }, Ok(Content::Math(expr))) => expr,
            _ => self.request()?.expr,
        };
        let written = self.scope().write(syntax, &expr).map_err(|error| error.to_string())?;
        self.effects.extend(written.warnings.into_iter().map(Effect::Message));
        let exact = Some(Content::Math(expr)).filter(|_| syntax == LATEX);
        self.effects.push(Effect::Copy(Clipping { exact, ..Clipping::new(written.text, None) }));
        Ok(())
    }

    pub(super) fn copy_picture(&mut self) -> Done {
        let fragment = match self.selected()? {
            Content::Math(expr) => note_of(expr, true),
            Content::Prose(fragment) => fragment,
        };
        let picture = Some(self.picture_of(&fragment)?);
        self.effects.push(Effect::Copy(Clipping { picture, ..Clipping::default() }));
        Ok(())
    }

    fn picture_of(&self, fragment: &Note) -> Result<Vec<u8>, String> {
        match only_formula(fragment) {
            Some(formula) => super::view::picture(formula.expr(), &self.scope().registry),
            None => self.write_fragment("png", fragment),
        }
    }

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
                editor.insert_fragment(&fragment);
                Ok(())
            }
        });
    }

    fn insert_fragment(&mut self, fragment: &Note) {
        let (style, start) = (self.typing_style(), self.delete_selection());
        let note = &mut self.state.note;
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
        let html = clipping.html.as_ref().filter(|html| {
            text.is_empty() || MEANINGFUL_HTML.iter().any(|mark| html.contains(mark))
        });
        if let Some(fragment) = html.and_then(|html| context.read("html", html.as_bytes()).ok())
            && (!in_formula || fragment.formulas().next().is_some())
        {
            return Ok(Content::Prose(fragment));
        }
        let source = clipping.mathml.as_deref().unwrap_or(text).trim();
        let has_delimiters =
            source.contains('$') || source.contains("\\(") || source.contains("\\[");
        let enclosed = DELIMITERS.iter().find_map(|(open, close)| {
            source.strip_prefix(open)?.strip_suffix(close).filter(|inner| !inner.contains(open))
        });
        let registry = scope.registry.clone();
        let converters = registry.all::<Box<dyn Converter>>();
        let mut claimants = converters
            .filter(|(_, converter)| converter.can_read() && converter.recognises(source));
        let claimant = claimants
            .find(|_| !has_delimiters || source.starts_with('<'))
            .map(|(name, _)| name.to_owned());
        let (source, syntaxes) = match (enclosed, &claimant) {
            (Some(inner), _) if in_formula => (inner, vec![LATEX]),
            (_, Some(syntax)) if in_formula => (source, vec![syntax, LATEX]),
            (_, Some(syntax)) => (source, vec![syntax.as_str()]),
            _ if !in_formula || has_delimiters && !source.contains("\\text") => (source, vec![]),
            _ if source.contains(['\\', '{']) => (source, vec![LATEX]),
            _ => (source, vec![TEXT, LATEX]),
        };
        if let Some(reading) =
            syntaxes.into_iter().find_map(|syntax| scope.read(syntax, source).ok())
        {
            self.effects.extend(
                reading.problems.into_iter().map(|problem| Effect::Message(problem.message)),
            );
            return Ok(Content::Math(reading.expr));
        }
        if source.starts_with('<')
            && MEANINGFUL_HTML.iter().any(|mark| source.contains(mark))
            && let Ok(fragment) = context.read("html", source.as_bytes())
        {
            return Ok(Content::Prose(fragment));
        }
        let fragment = context.read("md", text.as_bytes()).map_err(|error| error.to_string())?;
        Ok(Content::Prose(with_edge_spaces(with_macros(fragment, scope), text)))
    }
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
