//! The macros that a folder of notes shares.

use std::path::{Path, PathBuf};

use radicand_icons::note::FormatContext;
use radicand_icons::{Macros, Scope};

use super::encoding::decode;
use super::file::read_file;

const FILE_NAME: &str = "preamble.sty";

/// The nearest preamble in `folder` or above it, up to the repository's root.
fn find(folder: &Path) -> Option<PathBuf> {
    let folder = folder.canonicalize().ok()?;
    let top = folder
        .ancestors()
        .position(|folder| folder.join(".git").exists())
        .unwrap_or(usize::MAX - 1);
    folder
        .ancestors()
        .take(top + 1)
        .map(|folder| folder.join(FILE_NAME))
        .find(|path| path.is_file())
}

/// The macros of the preamble of the note's folder. What is wrong with it becomes warnings.
pub(super) fn macros(context: &mut FormatContext) -> Macros {
    let Some(path) = context.folder.as_deref().and_then(find) else { return Macros::default() };
    let mut scope = Scope::new(&context.registry);
    match read_file(&path).and_then(|bytes| decode(&bytes)) {
        Ok(decoded) => {
            let text = decoded.plain();
            for problem in crate::latex::read_preamble(&text, &mut scope) {
                let line =
                    1 + text[..text.floor_char_boundary(problem.range.start)].matches('\n').count();
                context.warn(format!("{}:{line}: {}", path.display(), problem.message));
            }
        }
        Err(error) => context.warn(format!("{}: {error}", path.display())),
    }
    scope.macros
}
