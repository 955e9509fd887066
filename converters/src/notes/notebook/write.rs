//! A note to a notebook.

use std::ops::Range;
use std::sync::Arc;

use radicand_icons::note::{
    BlockKind, Division, FormatContext, Note, NoteError, Position, Role, Text,
};
use serde_json::Value;

use super::{Cell, MARKDOWN, has_role, out_of_cells};
use crate::notes::markdown::{self, range_in};

/// What stands around the cells of a new notebook, and a new cell, as Jupyter lays them out.
const AROUND_CELLS: (&str, &str) = (
    "{\n \"cells\": [",
    "\n ],\n \"metadata\": {},\n \"nbformat\": 4,\n \"nbformat_minor\": 4\n}\n",
);
const NEW_CELL: &str =
    "\n  {\n   \"cell_type\": \"markdown\",\n   \"metadata\": {},\n   \"source\": []\n  }";

/// The blocks that are saved as one cell, and the cell that they were read from.
struct Part {
    cell: Option<Arc<Division>>,
    blocks: Range<usize>,
}

impl Part {
    fn is_markdown(&self) -> bool {
        self.cell.as_ref().is_none_or(|cell| cell.name == MARKDOWN)
    }
}

/// Prose that is in no cell, or in one of code, goes on in the Markdown cell before it or starts one.
fn parts(note: &Note) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    for (index, block) in note.blocks().enumerate() {
        let container = block.containers().iter().find(|it| has_role(it, Role::Cell));
        let cell = container.and_then(|container| container.kind.division());
        let is_code = matches!(block.kind(), BlockKind::Code(_)) && !block.is_in(Role::Output);
        let last = parts.last();
        let is_same = cell.is_some()
            && last.is_some_and(|last| last.cell == cell)
            && container.is_some_and(|container| !container.opens);
        let cell = cell.filter(|cell| {
            cell.name == MARKDOWN || is_code || is_same && block.is_in(Role::Output)
        });
        let goes_on = if cell.is_some() { is_same } else { last.is_some_and(Part::is_markdown) };
        match parts.last_mut().filter(|_| goes_on) {
            Some(last) => last.blocks.end = index + 1,
            None if cell.is_none() && block.cells().iter().all(|text| text.is_empty()) => {}
            None => parts.push(Part { cell, blocks: index..index + 1 }),
        }
    }
    parts
}

pub(super) fn write(note: &Note, context: &mut FormatContext) -> Result<String, NoteError> {
    let around = note.form().around_cells.as_ref();
    let (head, tail) = around.map_or(AROUND_CELLS, |(head, tail)| (head, tail));
    let line_end = note.form().line_end.as_str();
    let parts = parts(note);
    let originals =
        || parts.iter().filter_map(|part| Some(part.cell.as_ref()?.marks.before.as_str()));
    let mut ids: Vec<String> = Vec::new();
    let has_ids = originals().any(|json| id_of(json).is_some());
    let mut out = head.to_owned();
    for (index, part) in parts.iter().enumerate() {
        let new = NEW_CELL.replace('\n', line_end);
        let before = part.cell.as_ref().map_or(new.as_str(), |cell| &cell.marks.before);
        let (gap, json) = before.split_at(before.find('{').unwrap_or(0));
        let mut json = cell_json(note, part, json, context)?;
        // From format 4.5 on, each cell has an id of its own, which a new or copied one lacks.
        let id = has_ids.then(|| id_of(&json)).flatten();
        if has_ids && id.as_ref().is_none_or(|id| ids.contains(id)) {
            let mut names = (index..).map(|number| format!("cell-{number}"));
            let is_free =
                |name: &String| !ids.contains(name) && !originals().any(|it| it.contains(name));
            let free = names.find(is_free).unwrap_or_default();
            json = match &id {
                Some(id) => json.replacen(&format!("\"{id}\""), &format!("\"{free}\""), 1),
                None => json.replacen(
                    "\"metadata\"",
                    &format!("\"id\": \"{free}\",{line_end}   \"metadata\""),
                    1,
                ),
            };
            ids.push(free);
        }
        ids.extend(id);
        match (index, gap.contains(',')) {
            (0, true) => out.push_str(&gap.replacen(',', "", 1)),
            (1.., false) => out.extend([",", gap]),
            _ => out.push_str(gap),
        }
        out.push_str(&json);
    }
    Ok(out + tail)
}

fn id_of(json: &str) -> Option<String> {
    #[derive(serde::Deserialize)]
    struct Identified {
        id: String,
    }
    Some(serde_json::from_str::<Identified>(&json[json.find('{')?..]).ok()?.id)
}

/// `json` with the content of `part`.
fn cell_json(
    note: &Note,
    part: &Part,
    json: &str,
    context: &mut FormatContext,
) -> Result<String, NoteError> {
    let cell = Cell::of(json)?;
    let (old, blocks) = (cell.text(), part.blocks.clone().map(|index| note.block(index)));
    let mut changes = Vec::new();
    let text = if part.is_markdown() {
        let mut form = note.form().clone();
        form.line_end = if old.contains("\r\n") { "\r\n" } else { "\n" }.into();
        let mut content = note.with_blocks(blocks.map(out_of_cells));
        content.set_preamble(note.macros_at(Position::new(part.blocks.start, 0, 0)));
        form.ending = markdown::ending_of(&old, form.dialect).into();
        content.set_form(form);
        markdown::write(&content, context)?
    } else {
        let (outputs, code): (Vec<_>, Vec<_>) = blocks.partition(|block| block.is_in(Role::Output));
        let read = |text: &str| {
            markdown::read(&text.into(), note.form().clone(), note.preamble(), &context.registry)
        };
        let saved = cell.outputs.map_or("", |saved| saved.get());
        let shown = super::outputs::blocks(&serde_json::from_str(saved).unwrap_or_default(), read);
        if outputs.is_empty() && !shown.is_empty() {
            changes.push((range_in(json, saved), "[]".to_owned()));
        } else if !outputs
            .iter()
            .map(|it| it.text().as_str())
            .eq(shown.iter().map(|it| it.text().as_str()))
        {
            context.warn(
                "the output of a cell is saved as it was, since it can only be deleted as a whole",
            );
        }
        code.iter().map(|block| block.text().as_str()).collect::<Vec<_>>().join("\n")
    };
    // A note cannot hold U+FFFC, so an unedited cell of code has another character for it.
    if text != old && text != Text::from(old.as_str()).as_str() {
        let place = range_in(json, cell.source.get());
        changes.push((place.clone(), source_json(&text, json, place)));
    }
    changes.sort_by_key(|(place, _)| std::cmp::Reverse(place.start));
    let mut json = json.to_owned();
    changes.into_iter().for_each(|(place, new)| json.replace_range(place, &new));
    Ok(json)
}

/// `text` in the layout of the source at `place` in a cell's `json`.
fn source_json(text: &str, json: &str, place: Range<usize>) -> String {
    let old = &json[place.clone()];
    let escapes = old.is_ascii() && old.contains("\\u");
    let string = |text: &str| {
        let string = Value::from(text).to_string();
        let escaped = |unit: u16| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => char::from(byte).into(),
            _ => format!("\\u{unit:04x}"),
        };
        if escapes { string.encode_utf16().map(escaped).collect() } else { string }
    };
    let Some(inside) = old.strip_prefix('[').and_then(|old| old.strip_suffix(']')) else {
        return string(text);
    };
    if text.is_empty() {
        return "[]".into();
    }
    let key_line = &json[json[..place.start].rfind('\n').unwrap_or(place.start)..place.start];
    let indent = &key_line[..key_line.len() - key_line.trim_start().len()];
    let (before, after) = match inside.trim() {
        "" if indent.is_empty() => (String::new(), ""),
        "" => (format!("{indent} "), indent),
        _ => (
            inside[..inside.len() - inside.trim_start().len()].into(),
            &inside[inside.trim_end().len()..],
        ),
    };
    let lines: Vec<_> =
        text.split_inclusive('\n').map(|line| before.clone() + &string(line)).collect();
    format!("[{}{after}]", lines.join(","))
}
