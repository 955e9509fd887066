//! The batch request `edit`: keys played through the same editor as the window's.

use anyhow::Result;
use radicand_icons::editor::{Clipping, Editor};
use radicand_icons::note::FormatContext;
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
    let mut editor = Editor::new(context.read("md", request.input.as_bytes())?, registry);
    let mut clipboard = Clipping::new(request.clipboard.unwrap_or_default(), None);
    warnings.extend(editor.play(&request.keys.unwrap_or_default(), &mut clipboard)?);
    editor.settle();
    let output = String::from_utf8(context.write("md", editor.note())?)?;
    warnings.append(&mut context.warnings);
    Ok(json!({ "output": output, "clipboard": clipboard.text }))
}
