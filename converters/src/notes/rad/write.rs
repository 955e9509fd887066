//! A note to `.rad`, with one line for each node and each block.

use std::sync::Arc;

use radicand_icons::note::{Block, Change, Formula, Icon, Note, NoteError, Source, Style, Text};
use serde::Serialize;

use super::VERSION;
use super::nodes::NodeTable;
use super::schema::{
    BlockRecord, FormulaRecord, MarkdownRecord, PieceRecord, macro_table, options,
};

pub(super) fn write(note: &Note) -> Result<String, NoteError> {
    let (mut table, mut previous) = (NodeTable::default(), None);
    let mut blocks = Vec::with_capacity(note.block_count());
    for block in note.blocks() {
        let cells =
            block.cells().iter().map(|text| pieces(text, &mut table)).collect::<Result<_, _>>()?;
        // The source of an edited block would keep words that its author deleted.
        let source = block.source().filter(|source| source.change == Change::None);
        let markdown = source.map(|source| markdown(source, previous));
        blocks.push(BlockRecord {
            kind: block.kind().clone(),
            containers: block.containers().into(),
            cells,
            markdown,
        });
        previous = Some(block);
    }
    Ok(format!(
        "Radicand(\n    version: {VERSION},\n    form: {},\n    preamble: {},\n    nodes: [\n{}    ],\n    blocks: [\n{}    ],\n)\n",
        ron(note.form())?,
        ron(&macro_table(note.preamble()))?,
        lines(&table.nodes)?,
        lines(&blocks)?,
    ))
}

fn ron(value: &impl Serialize) -> Result<String, NoteError> {
    options().to_string(value).map_err(|error| NoteError::Invalid(error.to_string()))
}

fn lines(records: &[impl Serialize]) -> Result<String, NoteError> {
    records.iter().map(|record| Ok(format!("        {},\n", ron(record)?))).collect()
}

fn markdown(source: &Source, previous: Option<&Block>) -> MarkdownRecord {
    let follows = match previous.map(Block::source) {
        None => source.previous_end == 0,
        Some(before) => before.is_some_and(|before| {
            before.change == Change::None
                && Arc::ptr_eq(&before.file, &source.file)
                && before.range.end == source.previous_end
        }),
    };
    let start = source.range.start;
    MarkdownRecord {
        gap: follows.then(|| source.file[source.previous_end..start].into()),
        lines: source.file[source.range.clone()].into(),
        content: source.content.iter().map(|part| (part.start - start, part.end - start)).collect(),
    }
}

fn pieces<'a>(text: &'a Text, table: &mut NodeTable<'a>) -> Result<Vec<PieceRecord>, NoteError> {
    let (mut records, mut style) = (Vec::new(), Style::default());
    for piece in text.pieces() {
        if piece.style.as_saved() != style {
            style = piece.style.as_saved();
            records.push(PieceRecord::Style(style.clone()));
        }
        records.push(match piece.icon {
            None => PieceRecord::Text(piece.text.into()),
            Some(Icon::Formula(formula)) => PieceRecord::Formula(formula_record(formula, table)),
            Some(Icon::Image(image)) => PieceRecord::Image(image.clone()),
            Some(Icon::Footnote(label)) => PieceRecord::Footnote(label.clone()),
            Some(Icon::Markup(markup)) => PieceRecord::Markup(markup.clone()),
            Some(Icon::Transclusion(it)) => {
                PieceRecord::Transclusion { target: it.target.clone(), source: it.source.clone() }
            }
            Some(Icon::Embed(embed)) => PieceRecord::Embed {
                name: embed.name.clone(),
                formulas: embed.formulas.iter().map(|formula| table.add(formula)).collect(),
                settings: embed.settings.clone(),
            },
            Some(icon) => {
                return Err(NoteError::Invalid(format!(
                    "version {VERSION} of .rad cannot hold {icon:?}"
                )));
            }
        });
    }
    Ok(records)
}

fn formula_record<'a>(formula: &'a Formula, table: &mut NodeTable<'a>) -> FormulaRecord {
    FormulaRecord {
        node: table.add(formula.expr()),
        display: formula.is_display(),
        delimiters: formula.delimiters(),
        source: formula.source().map(Into::into),
        attributes: formula.attributes().map(|(name, value)| (name.into(), value.into())).collect(),
        defines: formula.definitions().map(macro_table).unwrap_or_default(),
        problems: formula.problems().iter().map(Into::into).collect(),
    }
}
