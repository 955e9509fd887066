//! A block's content as Markdown, ready to be framed.

use radicand_icons::note::{
    Block, BlockKind, Container, Delimiters, EmbedFormat, FormatContext, Formula, Icon, Note,
    NoteError, Position, Source, Text,
};
use smol_str::SmolStr;

use super::dialects::{myst, pandoc};
use super::frame::{Draft, is_fenced};
use super::inline::{Definitions, Setting};
use super::line::joined;
use super::search::ends_in_escape;
use super::{MATH_FENCE, atoms, spell};
use crate::notes::latex_of;

pub(super) struct Drafter<'a> {
    note: &'a Note,
    definitions: Definitions,
}

impl<'a> Drafter<'a> {
    pub fn new(note: &'a Note) -> Drafter<'a> {
        Drafter { note, definitions: Definitions::of(note) }
    }

    /// The block at `index` as a block of `kind` in `containers`. It becomes several if it is a
    /// paragraph with an icon that is written as a fenced block.
    pub fn drafts(
        &self,
        index: usize,
        kind: BlockKind,
        mut containers: Vec<Container>,
        context: &mut FormatContext,
    ) -> Result<Vec<Draft>, NoteError> {
        let block = self.note.block(index);
        let (mut drafts, mut start) = (Vec::new(), 0);
        let mut push = |kind, cells| {
            drafts.push(Draft { kind, containers: containers.clone(), cells });
            containers.iter_mut().for_each(|container| container.opens = false);
        };
        if matches!(kind, BlockKind::TableRow { .. }) {
            let cell = |(cell, text)| {
                self.inline(text, Position::new(index, cell, 0), Setting::Cell, context)
            };
            push(kind, block.cells().iter().enumerate().map(cell).collect::<Result<_, _>>()?);
            return Ok(drafts);
        }
        let (text, at) = (block.text(), Position::new(index, 0, 0));
        let fenced = text.icons().filter(|(_, icon)| is_fence(icon) && !kind.is_verbatim());
        for end in fenced.map(|(offset, _)| offset).chain([text.len()]) {
            let part = text.slice(start..end);
            if kind.is_verbatim() {
                push(kind.clone(), vec![self.verbatim(text, at, context)?]);
            } else if part.len() == text.len() || !part.as_str().trim().is_empty() {
                let kind = if start == 0 { kind.clone() } else { BlockKind::Paragraph };
                let setting = Setting::of(&kind);
                push(kind, vec![self.inline(&part, at.with_offset(start), setting, context)?]);
            }
            if end < text.len() {
                let (info, body) = self.fence(at.with_offset(end), context)?;
                push(BlockKind::Code(info), vec![body]);
                start = at.with_offset(end).after_icon().offset;
            }
        }
        Ok(drafts)
    }

    fn fence(
        &self,
        at: Position,
        context: &mut FormatContext,
    ) -> Result<(SmolStr, String), NoteError> {
        let Some(Icon::Embed(embed)) = self.note.icon(at) else {
            let directive =
                self.note.formula(at).filter(|it| it.delimiters() == Delimiters::Directive);
            let info = directive.map_or(MATH_FENCE.into(), |formula| {
                let options = formula.attribute(myst::OPTIONS).unwrap_or_default();
                myst::math_info(formula.attribute(Formula::LABEL), options)
            });
            let source = self.note.block(at.block).source().filter(|_| directive.is_some());
            let former = source.map(|it| joined(&it.file, &it.content)).unwrap_or_default();
            let latex = latex_of(self.note, at, context)?;
            return Ok((info.into(), myst::as_written(&latex, &former).into()));
        };
        let scope = self.note.scope_at(at, &context.registry);
        let Some(format) = scope.registry.get::<Box<dyn EmbedFormat>>(&embed.name) else {
            let name = &embed.name;
            return Err(NoteError::Invalid(format!(
                "this build cannot write a `{name}` as Markdown; save the note as .rad"
            )));
        };
        Ok((embed.name.clone(), format.write(embed, &scope)?.trim_end_matches('\n').into()))
    }

    fn verbatim(
        &self,
        text: &Text,
        at: Position,
        context: &mut FormatContext,
    ) -> Result<String, NoteError> {
        let mut out = String::new();
        for piece in text.pieces() {
            let at = at.with_offset(piece.range.start);
            match piece.icon {
                None => out.push_str(&piece.text.replace("\r\n", "\n").replace('\r', "\n")),
                Some(Icon::Formula(_)) => {
                    out.extend(["$", &latex_of(self.note, at, context)?, "$"])
                }
                Some(Icon::Embed(_)) => out.push_str(&self.fence(at, context)?.1),
                Some(icon) => out.push_str(&atoms::icon_markup(icon)),
            }
        }
        Ok(out)
    }

    /// Markdown for `text`, which is the part of a cell that starts at `at`.
    fn inline(
        &self,
        text: &Text,
        at: Position,
        setting: Setting,
        context: &mut FormatContext,
    ) -> Result<String, NoteError> {
        let mut sources = Vec::new();
        for (offset, icon) in text.icons() {
            match icon {
                Icon::Formula(formula) => {
                    let source = latex_of(self.note, at.with_offset(at.offset + offset), context)?;
                    let authors = formula.source().or(formula.former_source()).unwrap_or_default();
                    let names_bars = setting == Setting::Cell && !authors.contains('|');
                    sources.push(if names_bars { with_named_bars(&source) } else { source });
                }
                Icon::Embed(embed) => {
                    let name = &embed.name;
                    return Err(NoteError::Invalid(format!(
                        "Markdown cannot hold a `{name}` in a table; move it out, or save the note as .rad"
                    )));
                }
                _ => {}
            }
        }
        let block = self.note.block(at.block);
        if pandoc::is_in_string(block.kind(), block.containers()) {
            sources.iter_mut().for_each(|source| *source = source.replace('\\', "\\\\").into());
        }
        let old = block
            .source()
            .filter(|source| !is_fenced(block.kind(), source))
            .map(|source| old_content(block, source, at.cell));
        Ok(spell::spell(
            &atoms::of_text(text, sources, setting),
            &old.unwrap_or_default(),
            setting,
            &self.definitions,
        ))
    }
}

fn old_content(block: &Block, source: &Source, cell: usize) -> String {
    match block.kind() {
        BlockKind::TableRow { .. } => {
            joined(&source.file, source.content.get(cell..=cell).unwrap_or_default())
        }
        _ => joined(&source.file, &source.content),
    }
}

/// `latex` without the bars that GitHub would take for the ends of cells.
fn with_named_bars(latex: &str) -> SmolStr {
    // In a list of columns or in text, a bar has no name.
    if ["\\begin{array}", "\\text"].iter().any(|command| latex.contains(command)) {
        return latex.into();
    }
    let mut parts = latex.split('|');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        out.push_str(if ends_in_escape(&out) { "Vert" } else { "\\vert" });
        out.extend([if part.starts_with(char::is_alphabetic) { " " } else { "" }, part]);
    }
    out.into()
}

fn is_fence(icon: &Icon) -> bool {
    match icon {
        Icon::Formula(formula) if formula.delimiters() == Delimiters::Directive => {
            let is_option = |(name, _)| [Formula::LABEL, myst::OPTIONS].contains(&name);
            formula.is_display() && formula.attributes().all(is_option)
        }
        Icon::Formula(formula) => {
            formula.delimiters() == Delimiters::Fence && formula.attributes().next().is_none()
        }
        icon => matches!(icon, Icon::Embed(_)),
    }
}
