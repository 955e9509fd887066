//! What a cell's code gave when it was last run, as blocks.

use std::sync::Arc;

use radicand_icons::note::{Block, BlockKind, Icon, Image, Note};
use serde_json::Value;

use super::joined;
use crate::notes::export::Picture;

const PICTURES: [&str; 5] = ["image/png", "image/jpeg", Picture::SVG, "image/gif", "image/webp"];

/// The `data:` address of the picture among the forms of one output or attachment.
pub(super) fn picture_address(forms: &Value) -> Option<String> {
    let (media_type, data) = PICTURES.iter().find_map(|it| Some((*it, joined(forms.get(it)?))))?;
    let mut address = String::new();
    match media_type {
        Picture::SVG => Picture::push_address(&mut address, media_type, data.as_bytes()),
        _ => address
            .extend(["data:", media_type, ";base64,"].into_iter().chain(data.split_whitespace())),
    }
    Some(address)
}

/// The blocks of a cell's `outputs`. HTML and scripts give way to the plain text beside them.
pub(super) fn blocks(outputs: &Value, read: impl Fn(&str) -> Note) -> Vec<Block> {
    let (mut blocks, mut text) = (Vec::new(), String::new());
    for output in outputs.as_array().into_iter().flatten() {
        let forms = &output["data"];
        let markup = forms.get("text/markdown").or(forms.get("text/latex"));
        let rich = if let Some(address) = picture_address(forms) {
            let mut image = Image::default();
            (image.target, image.description) = (address.into(), "Output".into());
            vec![Block::paragraph(Icon::Image(Arc::new(image)).into())]
        } else if let Some(markup) = markup {
            read(&joined(markup)).blocks().cloned().collect()
        } else {
            // A stream comes in pieces, which need not be lines.
            text += &joined(&output["text"]);
            let lines =
                output["traceback"].as_array().into_iter().flatten().chain(forms.get("text/plain"));
            text.extend(lines.map(|line| joined(line) + "\n"));
            continue;
        };
        blocks.extend(printed(&std::mem::take(&mut text)).into_iter().chain(rich));
    }
    blocks.extend(printed(&text));
    blocks
}

/// `text` as a terminal would be left showing it.
fn printed(text: &str) -> Option<Block> {
    let (mut shown, mut characters) = (String::new(), text.chars().peekable());
    while let Some(character) = characters.next() {
        match character {
            '\u{1b}' => _ = characters.find(char::is_ascii_alphabetic),
            '\u{8}' if !shown.ends_with('\n') => _ = shown.pop(),
            '\r' if characters.peek().is_some_and(|next| !matches!(next, '\n' | '\r')) => {
                shown.truncate(shown.rfind('\n').map_or(0, |end| end + 1));
            }
            _ if character.is_control() && !matches!(character, '\n' | '\t') => {}
            _ => shown.push(character),
        }
    }
    let shown = shown.trim_end().trim_start_matches('\n');
    (!shown.is_empty()).then(|| Block::new(BlockKind::Code("".into()), shown.into()))
}
