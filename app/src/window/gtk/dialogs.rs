//! File dialogs, and other programs. druid's own dialogs do not ask before replacing a file.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use gtk::prelude::*;
use gtk::{FileChooserAction, FileChooserNative, FileFilter, ResponseType, gio};

use super::{NO_OPENGL, OPENGL};
use crate::shell::FileChoice;

/// Shows a dialog and returns at once. `answer` gets the chosen files, or none.
pub(super) fn choose(
    parent: &gtk::ApplicationWindow,
    choice: &FileChoice,
    answer: impl Fn(Vec<PathBuf>) + 'static,
) {
    let action = match choice.name {
        Some(_) => FileChooserAction::Save,
        None if choice.wants_folder() => FileChooserAction::SelectFolder,
        None => FileChooserAction::Open,
    };
    let dialog = FileChooserNative::new(Some(&choice.title), Some(parent), action, None, None);
    dialog.set_modal(true);
    dialog.set_do_overwrite_confirmation(true);
    dialog.set_select_multiple(action == FileChooserAction::Open);
    if let Some(folder) = &choice.folder {
        dialog.set_current_folder(folder);
    }
    if let Some(name) = &choice.name {
        dialog.set_current_name(name);
    }
    let patterns: Vec<_> =
        choice.extensions.iter().map(|extension| format!("*.{extension}")).collect();
    let filters = [(patterns.join(", "), patterns), ("All files".into(), vec!["*".into()])];
    for (name, patterns) in filters.into_iter().filter(|_| !choice.wants_folder()) {
        let filter = FileFilter::new();
        filter.set_name(Some(&name));
        patterns.iter().for_each(|pattern| filter.add_pattern(pattern));
        dialog.add_filter(&filter);
    }
    // Nothing else owns a native dialog, so it holds itself until it is answered.
    let held = RefCell::new(Some(dialog.clone()));
    dialog.connect_response(move |dialog, response| {
        answer(if response == ResponseType::Accept { dialog.filenames() } else { Vec::new() });
        held.take();
    });
    dialog.show();
}

/// Opens an address or an absolute path in the user's program for it.
pub(super) fn launch(target: &str) -> Result<()> {
    let uri = if Path::new(target).is_absolute() {
        gio::File::for_path(target).uri().into()
    } else {
        target.to_owned()
    };
    let context = gio::AppLaunchContext::new();
    if std::env::var_os(OPENGL).is_some_and(|value| value == NO_OPENGL) {
        context.unsetenv(OPENGL);
    }
    gio::AppInfo::launch_default_for_uri(&uri, Some(&context))
        .with_context(|| format!("Cannot open {target}"))
}
