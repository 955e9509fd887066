//! The selection as the middle button pastes it.

use radicand_model::{Expr, Kind};

use super::effect::Content;
use super::lexicon::LATEX;
use super::{Clipping, Editor};
use crate::note::FormatContext;

impl Editor {
    /// What is selected, as text and as its exact tree, unless that is nothing or very long. This is
    /// quick enough to ask for whenever the selection changes.
    pub fn selected_clipping(&self) -> Option<Clipping> {
        const MAX_BLOCKS: usize = 200;
        const MAX_NODES: u64 = 10_000;
        let range = self.range();
        let (text, exact) = match self.draft() {
            _ if !self.has_selection() || range.end.block - range.start.block > MAX_BLOCKS => {
                return None;
            }
            Some(draft) => {
                let expr = draft.expr().at(draft.span()).filter(|it| it.size() <= MAX_NODES)?;
                let expr = if draft.is_in_text() {
                    Expr::new(Kind::Text(Default::default()), [expr])
                } else {
                    expr
                };
                (self.scope().write(LATEX, &expr).ok()?.text, Some(Content::Math(expr)))
            }
            None if range.start.block == range.end.block && self.is_in_verbatim() => {
                (self.state.note.slice(range).block(0).text().as_str().into(), None)
            }
            None => {
                let fragment = self.state.note.slice(range);
                let markdown = String::from_utf8(
                    FormatContext::new(&self.scope().registry).write("md", &fragment).ok()?,
                )
                .ok()?;
                (markdown.trim_end_matches('\n').into(), Some(Content::Prose(fragment)))
            }
        };
        Some(Clipping { exact, ..Clipping::new(text, None) })
    }
}
