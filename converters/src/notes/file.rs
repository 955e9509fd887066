//! Opening and saving.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use radicand_icons::note::{FormatContext, Note, NoteError};

use super::encoding::{MAX_FILE_BYTES, check_size, decode_as};
use super::{protection, rad};

/// How many symbolic links in a row are followed.
const MAX_LINKS: usize = 40;

/// The name of the format that a file's extension stands for. A file with none is Markdown.
pub fn format_of(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match extension.as_str() {
        "" | "markdown" | "mdown" | "mkd" | "qmd" | "rmd" | "txt" => "md".into(),
        "htm" => "html".into(),
        _ => extension,
    }
}

pub(super) fn read_file(path: &Path) -> Result<Vec<u8>, NoteError> {
    let file = fs::File::open(path)?;
    let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
    check_size(size)?;
    // A device or a pipe has no size, and may have no end.
    let mut bytes = Vec::with_capacity(size);
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len())?;
    Ok(bytes)
}

/// Reads the note at `path`. A file that is not `.rad`, HTML or a notebook is read as Markdown.
pub fn open(path: &Path, context: &mut FormatContext) -> Result<Note, NoteError> {
    let format = format_of(path);
    let format = if matches!(format.as_str(), "rad" | "html" | "ipynb") { &format } else { "md" };
    context.read(format, &read_file(path)?)
}

/// Reads the Markdown note at `path` in one of [`ENCODINGS`](super::ENCODINGS), whatever it looks like.
pub fn open_as(
    path: &Path,
    encoding: &str,
    context: &mut FormatContext,
) -> Result<Note, NoteError> {
    let decoded = decode_as(&read_file(path)?, encoding)?;
    let mut note = context.read("md", decoded.text.as_bytes())?;
    let mut form = note.form().clone();
    (form.encoding, form.byte_order_mark) = (decoded.form.encoding, decoded.form.byte_order_mark);
    note.set_form(form);
    Ok(note)
}

/// Writes `note` to `path` atomically, in the format that its extension stands for. A `.rad` file
/// that is cut short or from a newer version is never overwritten.
pub fn save(note: &Note, path: &Path, context: &mut FormatContext) -> Result<(), NoteError> {
    let format = format_of(path);
    let bytes = context.write(&format, note)?;
    if format == "rad" && path.is_file() {
        rad::check_replaceable(&read_file(path)?)?;
    }
    Ok(write_atomically(path, &bytes)?)
}

/// Replaces the file at `path` so that it is always whole, either as it was or with `bytes`.
/// It keeps its owner, permissions, ACL and extended attributes, and a symbolic link stays a link
/// to it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = resolved(path)?;
    let old = fs::metadata(&path).ok();
    if let Some(old) = &old {
        if !old.is_file() {
            return fs::write(&path, bytes);
        }
        // Renaming needs no right to the old file, so its protection must be looked at here.
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut options = fs::OpenOptions::new();
    options.write(true).create_new(true);
    // Nobody else may open it before it has the old file's protection.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if old.is_some() { 0o600 } else { 0o666 },
    );
    let mut draft =
        tempfile::Builder::new().prefix(".radicand-").make_in(folder, |path| options.open(path))?;
    if let Some(old) = old {
        protection::carry_over(&path, &old, &draft)?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    // The file is in place by now, and some file systems cannot sync a folder.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// The file that `path` leads to, which need not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if path.exists() && !path.is_file() {
            return Ok(path);
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("the symbolic links form a loop"))
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn saving_keeps_the_link_and_the_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("note.md"), folder.path().join("link.md"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("note.md", &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_read_only_file_stays_as_it_is() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("note.md");
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
        assert_eq!(
            write_atomically(&file, b"new").unwrap_err().to_string(),
            "the file is read-only"
        );
        assert_eq!(fs::read(&file).unwrap(), b"old");
    }
}
