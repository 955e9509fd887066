//! The batch request `edit`: keys played through the same editor as the window's.

use anyhow::Result;
use radicand_icons::editor::{Clipping, Editor};
use radicand_icons::note::{FormatContext, Note};
use radicand_icons::page::DecorationKind;
use radicand_model::Registry;
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
pub(super) struct Request {
    input: String,
    keys: Option<String>,
    clipboard: Option<String>,
}

pub(super) fn answer(
    request: Request,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Value> {
    let mut context = FormatContext::new(registry);
    let note = context.read("md", request.input.as_bytes())?;
    let mut editor = Editor::new(note.clone(), registry);
    let mut clipboard = Clipping::new(request.clipboard.unwrap_or_default(), None);
    warnings.extend(editor.play(&request.keys.unwrap_or_default(), &mut clipboard)?);
    editor.settle();
    warnings.extend(remarks(editor.note(), &note, registry));
    let output = String::from_utf8(context.write("md", editor.note())?)?;
    warnings.append(&mut context.warnings);
    Ok(json!({ "output": output, "clipboard": clipboard.text }))
}

/// What the window would show beside the formulas of the blocks that have changed.
fn remarks(note: &Note, earlier: &Note, registry: &Registry) -> Vec<String> {
    let (_, changed) = note.changes_since(earlier);
    let places = note.formulas().map(|(at, _)| at).filter(|at| changed.contains(&at.block));
    let decorations = places.flat_map(|at| note.decorations(at, registry));
    decorations.filter(|it| it.kind == DecorationKind::Remark).map(|it| it.message).collect()
}
