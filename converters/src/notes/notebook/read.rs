//! A notebook to a note.

use std::sync::Arc;

use radicand_icons::Macros;
use radicand_icons::note::{
    Block, BlockKind, Container, ContainerKind, Dialect, Division, FileForm, FormatContext, Icon,
    Image, Note, NoteError, Role,
};
use radicand_model::Registry;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::{CODE, Cell, MARKDOWN, outputs, placed};
use crate::notes::address::percent_decoded;
use crate::notes::library::{Library, with_icons};
use crate::notes::markdown::{self, icon_markup, range_in};

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    cells: &'a RawValue,
    #[serde(default)]
    metadata: Value,
}

pub(super) fn read(
    json: &str,
    mut form: FileForm,
    context: &mut FormatContext,
) -> Result<Note, NoteError> {
    let invalid =
        |error| NoteError::Invalid(format!("the file is not a notebook of format 4: {error}"));
    let file: File = serde_json::from_str(json).map_err(invalid)?;
    let sources: Vec<&RawValue> = serde_json::from_str(file.cells.get()).map_err(invalid)?;
    let start = range_in(json, file.cells.get()).start + "[".len();
    let (mut cells, mut end) = (Vec::new(), start);
    for source in sources {
        let range = range_in(json, source.get());
        let (mut division, cell) = (Division::default(), Cell::of(source.get())?);
        (division.name, division.role) = (cell.cell_type.as_str().into(), Role::Cell);
        // With the space and the comma before it.
        division.marks.before = json[end..range.end].into();
        cells.push((ContainerKind::from(division), cell));
        end = range.end;
    }
    form.around_cells = Some((json[..start].into(), json[end..].into()));
    let names = [&file.metadata["language_info"]["name"], &file.metadata["kernelspec"]["language"]];
    let language = names.into_iter().find_map(Value::as_str).unwrap_or("python");
    let first = cells.first().map(|(_, cell)| cell.text()).unwrap_or_default();
    let registry = context.registry.clone();
    Ok(Library::read_with(context, &first, |folder, macros| {
        form.dialect =
            if folder.dialect == Dialect::Plain { Dialect::Jupyter } else { folder.dialect };
        let mut reader =
            Reader { form: &form, macros: macros.clone(), registry: &registry, language };
        let mut note =
            Note::new(cells.iter().flat_map(|(kind, cell)| inside(kind, reader.blocks(cell))));
        note.set_preamble(macros.clone());
        note.set_form(form.clone());
        note
    }))
}

/// `blocks` as the content of one container.
fn inside(kind: &ContainerKind, blocks: Vec<Block>) -> Vec<Block> {
    let nested = |(index, block): (usize, &Block)| {
        let container = [Container { kind: kind.clone(), opens: index == 0 }];
        placed(block, [&container, block.containers()].concat())
    };
    blocks.iter().enumerate().map(nested).collect()
}

struct Reader<'a> {
    form: &'a FileForm,
    /// The macros that the cells so far have defined.
    macros: Macros,
    registry: &'a Registry,
    language: &'a str,
}

impl Reader<'_> {
    fn markdown(&self, text: &str) -> Note {
        markdown::read(&text.into(), self.form.clone(), &self.macros, self.registry)
    }

    fn blocks(&mut self, cell: &Cell) -> Vec<Block> {
        let text = cell.text();
        if cell.cell_type == MARKDOWN {
            let note = self.markdown(&text);
            self.macros = note.macros_at(note.end());
            let attached = |block: &Block| with_icons(block, None, |icon| attachment(icon, cell));
            return note
                .blocks()
                .map(|block| attached(block).unwrap_or_else(|| block.clone()))
                .collect();
        }
        let language = if cell.cell_type == CODE { self.language } else { "" };
        let saved = cell.outputs.and_then(|outputs| serde_json::from_str(outputs.get()).ok());
        let shown = outputs::blocks(&saved.unwrap_or_default(), |text| self.markdown(text));
        let mut output = Division::default();
        (output.name, output.role) = ("output".into(), Role::Output);
        let code = Block::new(BlockKind::Code(language.into()), text.as_str().into());
        std::iter::once(code).chain(inside(&output.into(), shown)).collect()
    }
}

/// The picture that `icon` is, if it is one that is kept in `cell`.
fn attachment(icon: &Icon, cell: &Cell) -> Option<Icon> {
    let Icon::Image(image) = icon else { return None };
    let name = image.target.strip_prefix("attachment:")?;
    let forms =
        cell.attachments.get(name).or_else(|| cell.attachments.get(percent_decoded(name)))?;
    let mut attached = Image::clone(image);
    (attached.target, attached.source) =
        (outputs::picture_address(forms)?.into(), Some(icon_markup(icon)));
    Some(Icon::Image(Arc::new(attached)))
}
