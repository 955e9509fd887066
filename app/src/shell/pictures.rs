//! Putting pictures into a note: chosen, dropped on the window, or pasted.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};
use radicand_icons::editor::{Clipping, Selection};

use super::document::shortened;
use super::{FileChoice, Shell};

const EXTENSIONS: [&str; 6] = ["png", "jpg", "jpeg", "gif", "svg", "webp"];

/// The folder, beside the note, that pasted pictures are kept in.
const PASTED: &str = "pictures";

impl Shell {
    /// The folder that the note's pictures are found from, if a picture can go in at the caret.
    fn picture_base(&self) -> Result<PathBuf> {
        let in_prose = matches!(self.editor().selection(), Selection::Prose { .. });
        anyhow::ensure!(in_prose, "A picture cannot go inside a formula");
        let folder = self.document().folder().map(Into::into);
        folder.context("Save the note first, so that its pictures can be found from its folder")
    }

    pub(super) fn choose_pictures(&mut self) -> Result<()> {
        let choice = FileChoice {
            title: "Insert Picture".into(),
            folder: Some(self.picture_base()?),
            name: None,
            extensions: EXTENSIONS.map(String::from).into(),
        };
        self.choose_files(choice, |shell, paths| {
            let inserted = paths.iter().try_for_each(|path| shell.insert_picture(path));
            shell.report(inserted);
        });
        Ok(())
    }

    /// Inserts the pictures among files that were dropped on the window, and opens the rest.
    pub(super) fn take_dropped(&mut self, paths: &[PathBuf]) -> Result<()> {
        let (pictures, notes): (Vec<_>, Vec<_>) = paths.iter().partition(|path| {
            let extension = path.extension().unwrap_or_default();
            EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        });
        let inserted = pictures.into_iter().try_for_each(|path| self.insert_picture(path));
        notes.into_iter().for_each(|path| self.open(path));
        inserted
    }

    /// Keeps a PNG picture from the clipboard in a new file, and inserts that.
    pub(super) fn paste_picture(&mut self, png: &[u8]) -> Result<()> {
        let folder = self.picture_base()?.join(PASTED);
        let stem = Path::new(&self.document().name).with_extension("");
        let keep = || {
            std::fs::create_dir_all(&folder)?;
            let mut number = 0;
            loop {
                number += 1;
                let path = folder.join(format!("{}-{number}.png", stem.display()));
                match File::create_new(&path) {
                    Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                    file => return file?.write_all(png).map(|()| path),
                }
            }
        };
        let path = keep().with_context(|| format!("Cannot write in {}", shortened(&folder)))?;
        self.say(format!("The picture is kept as {}", shortened(&path)));
        self.insert_picture(&path)
    }

    fn insert_picture(&mut self, path: &Path) -> Result<()> {
        let base = self.picture_base()?;
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
        let path = real(path.parent().unwrap_or(path)).join(path.file_name().unwrap_or_default());
        let markdown = format!("![]({})", address(&path, &real(&base)));
        self.editor_mut().paste(&Clipping::new(markdown, None));
        Ok(())
    }
}

/// The way from the folder `base` to `path`, escaped to stand in a link.
fn address(path: &Path, base: &Path) -> String {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    let upwards = base.components().skip(shared).map(|_| Component::ParentDir);
    let relative: PathBuf = upwards.chain(path.components().skip(shared)).collect();
    let escape = |character: char| match character {
        '/' | '.' | '-' | '_' => character.to_string(),
        _ if character.is_ascii_alphanumeric() || !character.is_ascii() => character.to_string(),
        _ => format!("%{:02X}", character as u8),
    };
    relative.to_string_lossy().chars().map(escape).collect()
}
