//! Copying in every syntax.

use std::panic::AssertUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;

use radicand_model::{Expr, Kind, Registry};

use super::effect::Content;
use super::lexicon::LATEX;
use super::{Clipping, Done, Editor, Effect, Selection};
use crate::note::{Block, FormatContext, Formula, Icon, Note, Text};

pub(super) fn note_of(expr: Expr, display: bool) -> Note {
    Note::new([Block::paragraph(Icon::from(Formula::new(expr, display)).into())])
}

/// The formula that is all that a fragment holds.
pub(super) fn only_formula(fragment: &Note) -> Option<&Formula> {
    let is_alone = fragment.block_count() == 1
        && fragment.block(0).cells().len() == 1
        && fragment.block(0).text().as_str().trim().chars().count() == 1;
    fragment.formulas().next().filter(|_| is_alone).map(|(_, formula)| formula)
}

/// What was copied, with all that it takes to write that later in another format.
pub(super) struct Original {
    fragment: Note,
    /// A registry is never changed, so a panic cannot leave it half changed.
    registry: AssertUnwindSafe<Registry>,
    folder: Option<PathBuf>,
}

impl std::fmt::Debug for Original {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.fragment.fmt(f)
    }
}

impl Clipping {
    /// Whether it was copied from an editor, and holds a formula or a picture.
    pub fn has_icons(&self) -> bool {
        self.original.as_ref().is_some_and(|it| it.fragment.icons().next().is_some())
    }

    /// What was copied from an editor, in the [format](crate::note::NoteFormat) with this name. This
    /// may be slow, so a host asks only once another program has asked.
    pub fn in_format(&self, format: &str) -> Option<Vec<u8>> {
        let Original { fragment, registry, folder } = self.original.as_deref()?;
        let mut context = FormatContext::new(registry);
        context.folder.clone_from(folder);
        context.write(format, fragment).ok()
    }

    /// A PNG file of the formula that is all that was copied from an editor.
    pub fn formula_picture(&self) -> Option<Vec<u8>> {
        let Original { fragment, registry, .. } = self.original.as_deref()?;
        super::view::picture(only_formula(fragment)?.expr(), registry).ok()
    }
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
        let fragment = match &content {
            Content::Math(expr) => note_of(expr.clone(), scope.display && !self.has_selection()),
            Content::Prose(fragment) => fragment.clone(),
        };
        let (registry, folder) = (AssertUnwindSafe(scope.registry.clone()), self.page().folder());
        let original = Some(Arc::new(Original { fragment, registry, folder }));
        let mut clipping =
            Clipping { exact: Some(content.clone()), original, ..Clipping::default() };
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
        let syntax = &syntax.to_lowercase();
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
}
