//! The commands that belong to the window rather than to the editor.

use radicand_converters::notes;
use radicand_icons::editor::Command;
use radicand_icons::note::NoteFormat;
use radicand_model::Registry;

use super::closing::Then;
use super::document::Disk;
use super::history::Way;
use super::panel::Dock;
use super::panels::{Backlinks, Files, Outline, Question, Symbols, Tags};
use super::session::Shade;
use super::{Shell, opening, reference};

/// A command's name, title, menu and keys, and what it does with its argument.
type Row = (&'static str, &'static str, &'static str, &'static str, fn(&mut Shell, &str));

#[rustfmt::skip]
const COMMANDS: &[Row] = &[
    ("new", "New", "File#open", "<C-n>", |shell, _| shell.new_note()),
    ("open", "Open…", "File#open", "<C-o>", open),
    ("open-folder", "Open Folder…", "File#open", "", |shell, _| shell.choose_folder()),
    ("open-note", "Go to Note…", "File#open", "<C-t>", open_note),
    ("open-recent", "Open Recent", "File#open", "", open_recent),
    ("save", "Save", "File#save", "<C-s>", |shell, _| shell.save(shell.document().id, Then::Stay)),
    ("save-as", "Save As…", "File#save", "<C-S-s>", |shell, _| shell.save_as(shell.document().id, Then::Stay)),
    ("new-note", "New Note in the Folder…", "File#folder", "<C-S-n>", |shell, _| with_folder_at_hand(shell, Shell::ask_for_new_note)),
    ("new-folder", "New Folder…", "File#folder", "", |shell, _| with_folder_at_hand(shell, Shell::ask_for_new_folder)),
    ("rename-note", "Rename Note…", "File#folder", "", |shell, _| with_own_path(shell, Shell::ask_to_rename)),
    ("move-note", "Move Note…", "File#folder", "", |shell, _| with_own_path(shell, Shell::ask_to_move)),
    ("trash-note", "Move Note to Trash…", "File#folder", "", |shell, _| with_own_path(shell, Shell::ask_to_trash)),
    ("close-folder", "Close Folder", "File#folder", "", |shell, _| shell.close_folder()),
    ("reload", "Reload from Disk", "File#disk", "", |shell, _| shell.reload(shell.active)),
    ("reopen-with-encoding", "Read the File as…", "File/Encoding#disk", "", |shell, name| shell.reopen_with_encoding(name)),
    ("save-with-encoding", "Save the File as…", "File/Encoding#disk", "", |shell, name| shell.save_with_encoding(name)),
    ("keep-mine", "Keep My Version", "", "", keep_mine),
    ("restore-drafts", "Restore Unsaved Work", "File#disk", "<A-r>", |shell, _| shell.restore_drafts()),
    ("discard-drafts", "Discard Unsaved Work", "", "", discard_drafts),
    ("settings", "Settings…", "File#settings", "<C-,>", |shell, _| { let opened = shell.edit_settings(); shell.report(opened) }),
    ("close", "Close", "File#close", "<C-w>", |shell, _| shell.ask_to_save(shell.active, Then::Close)),
    ("quit", "Quit", "File#close", "<C-q>", |shell, _| shell.quit()),
    ("find-bar", "Find…", "Edit#find", "<C-f>", |shell, _| shell.open_find(false)),
    ("replace-bar", "Find and Replace…", "Edit#find", "<C-h>", |shell, _| shell.open_find(true)),
    ("search-folder", "Search the Folder…", "Edit#folder", "<C-S-f>", |shell, _| shell.in_folder(|shell| shell.open_search(false))),
    ("replace-in-folder", "Replace in the Folder…", "Edit#folder", "<C-S-h>", |shell, _| shell.in_folder(|shell| shell.open_search(true))),
    ("next-in-folder", "Next Match in the Folder", "Edit#folder", "<F4>", |shell, _| shell.step_through_matches(false)),
    ("previous-in-folder", "Previous Match in the Folder", "Edit#folder", "<S-F4>", |shell, _| shell.step_through_matches(true)),
    ("undo-across-notes", "Undo Across Notes", "Edit#folder", "", |shell, _| shell.undo_across_notes()),
    ("next-misspelling", "Next Unknown Word", "Edit/Spelling#spelling", "<F7>", |shell, _| shell.next_misspelling()),
    ("spelling", "Mark Unknown Words", "Edit/Spelling#spelling", "", |shell, _| shell.toggle_spelling()),
    ("spelling-languages", "Spelling Languages…", "Edit/Spelling#spelling", "", |shell, _| shell.pick_languages()),
    ("proofread", "Proofread the Note", "Edit/Proofreading#spelling", "<C-F8>", |shell, _| shell.toggle_proofreading()),
    ("next-wrong-step", "Next Wrong Step", "Edit/Proofreading#spelling", "<F8>", |shell, _| shell.next_finding(true)),
    ("previous-wrong-step", "Previous Wrong Step", "Edit/Proofreading#spelling", "<S-F8>", |shell, _| shell.next_finding(false)),
    ("picture", "Picture…", "Insert#picture", "", |shell, _| { let asked = shell.choose_pictures(); shell.report(asked) }),
    ("palette", "Command Palette…", "View#panels", "<C-S-p>", |shell, _| shell.open_palette()),
    ("sidebar", "Sidebar", "View#panels", "<C-\\>", toggle_sidebar),
    ("files", "Files", "View#panels", "<C-S-e>", |shell, _| shell.in_folder(|shell| shell.summon_panel(Files::default))),
    ("tags", "Tags", "View#panels", "", |shell, _| shell.in_folder(|shell| shell.summon_panel(Tags::default))),
    ("backlinks", "Backlinks", "View#panels", "<C-S-b>", |shell, _| shell.in_folder(|shell| shell.toggle_panel(Backlinks::default))),
    ("outline", "Outline", "View#panels", "<C-S-o>", |shell, _| shell.toggle_panel(Outline::default)),
    ("symbols", "Symbol Palette", "View#panels", "<C-S-y>", toggle_symbols),
    ("context-menu", "Context Menu", "", "<S-F10>", |shell, _| shell.open_menu_by_key()),
    ("next-panel", "Next Panel", "", "<F6>", |shell, _| shell.focus_next_panel(false)),
    ("previous-panel", "Previous Panel", "", "<S-F6>", |shell, _| shell.focus_next_panel(true)),
    ("zoom-in", "Zoom In", "View#zoom", "<C-+> <C-=>", |shell, _| shell.session.step_zoom(true)),
    ("zoom-out", "Zoom Out", "View#zoom", "<C-->", |shell, _| shell.session.step_zoom(false)),
    ("zoom-reset", "Actual Size", "View#zoom", "<C-0>", |shell, _| shell.session.zoom = 100),
    ("theme-system", "System Theme", "View#theme", "", |shell, _| shell.set_shade(Shade::System)),
    ("theme-light", "Light Theme", "View#theme", "", |shell, _| shell.set_shade(Shade::Light)),
    ("theme-dark", "Dark Theme", "View#theme", "", |shell, _| shell.set_shade(Shade::Dark)),
    ("back", "Back", "View#notes", "<A-Left>", |shell, _| shell.travel(Way::Back)),
    ("forward", "Forward", "View#notes", "<A-Right>", |shell, _| shell.travel(Way::Forward)),
    ("next-note", "Next Note", "View#notes", "<C-Tab> <C-PageDown>", |shell, _| cycle(shell, 1)),
    ("previous-note", "Previous Note", "View#notes", "<C-S-Tab> <C-PageUp>", |shell, _| cycle(shell, shell.documents.len() - 1)),
    ("open-notes", "Open Notes…", "View#notes", "", |shell, _| shell.pick_tab()),
    ("go-to-heading", "Go to Heading…", "View#notes", "<C-S-j>", |shell, _| shell.pick_heading()),
    ("tour", "Tour", "Help", "", |shell, _| shell.open_tour()),
    ("keys", "Keys", "Help", "<F1>", |shell, _| shell.open_built_in("Keys", &reference::reference(&shell.registry))),
    ("about", "About Radicand", "Help#about", "", about),
];

pub(super) fn register(registry: &mut Registry) {
    // Steps are checked on a worker, which posts the marks there.
    radicand_proof::Board::install(registry);
    // The find bar takes over the key of the editor's own prompt.
    if let Some(find) = registry.get::<Command>("find").cloned() {
        registry.add("find", find.keys(""));
    }
    for &(name, title, menu, keys, _) in COMMANDS {
        registry.add(name, Command::host(title).menu(menu).keys(keys));
    }
    super::export::register(registry);
    let stock = registry.clone();
    // A name with a hyphen is that of a form for the clipboard, and no file's extension.
    let is_export = |name: &str| !name.contains('-') && !opening::EXTENSIONS.contains(&name);
    let mut formats: Vec<_> =
        stock.all::<Box<dyn NoteFormat>>().filter(|it| is_export(it.0)).collect();
    formats.sort_by_key(|format| format.0 != "pdf");
    for (name, format) in formats {
        let command = Command::host(format!("{}…", format.title())).menu("File/Export#save");
        registry
            .add(&format!("export-{name}"), command.keys(if name == "pdf" { "<C-p>" } else { "" }));
    }
}

fn open(shell: &mut Shell, path: &str) {
    if path.is_empty() { shell.choose_notes() } else { shell.open(path.as_ref()) }
}

/// With no argument, opens the latest note that is not open.
fn open_recent(shell: &mut Shell, path: &str) {
    let mut recent = shell.session.recent.iter().map(|bookmark| bookmark.path.clone());
    let latest = recent.find(|path| shell.tab_of(path).is_none());
    match if path.is_empty() { latest } else { Some(path.into()) } {
        Some(path) => shell.open(&path),
        None => shell.say("Every recent note is open"),
    }
}

/// Goes to the note that a wiki link with this name would lead to, or else asks for one.
fn open_note(shell: &mut Shell, name: &str) {
    if name.is_empty() {
        shell.in_folder(Shell::open_switcher)
    } else {
        shell.follow_wiki_link(name)
    }
}

fn with_folder_at_hand(shell: &mut Shell, work: fn(&mut Shell, String)) {
    shell.in_folder(|shell| {
        let folder = shell.folder_at_hand();
        work(shell, folder);
    });
}

fn with_own_path(shell: &mut Shell, work: fn(&mut Shell, String)) {
    shell.in_folder(|shell| match shell.path_in_folder() {
        Some(path) => work(shell, path),
        None => shell.fail("This note is not in the open folder"),
    });
}

fn toggle_sidebar(shell: &mut Shell, _: &str) {
    match shell.panels.hide_dock(Dock::Left) {
        true => {}
        false if shell.folder.is_some() => shell.panels.show(Files::default),
        false => shell.panels.show(Outline::default),
    }
}

fn keep_mine(shell: &mut Shell, _: &str) {
    if let Disk::Changed { acknowledged, .. } = &mut shell.document_mut().disk {
        *acknowledged = true;
    }
}

fn discard_drafts(shell: &mut Shell, _: &str) {
    let detail =
        format!("The changes to {} are lost for good.", shell.recovery.offered().join(", "));
    let question = Question::new("Discard the unsaved work?", detail).or("Cancel");
    shell.ask(question.choice("Discard", |shell| shell.recovery.discard_offered()));
}

fn toggle_symbols(shell: &mut Shell, _: &str) {
    if shell.panels.shows::<Symbols>() {
        shell.panels.hide::<Symbols>()
    } else {
        shell.open_symbols()
    }
}

fn cycle(shell: &mut Shell, steps: usize) {
    shell.activate((shell.active + steps) % shell.documents.len());
}

fn about(shell: &mut Shell, _: &str) {
    let title = concat!("Radicand ", env!("CARGO_PKG_VERSION"));
    let detail = concat!(
        env!("CARGO_PKG_DESCRIPTION"),
        ", under the ",
        env!("CARGO_PKG_LICENSE"),
        " licence.\nSet in New Computer Modern, Libertinus and DejaVu, each under its own licence."
    );
    shell.ask(Question::new(title, detail).or("OK"));
}

impl Shell {
    pub(super) fn is_host_command(&self, name: &str) -> bool {
        name.starts_with("export-") || COMMANDS.iter().any(|row| row.0 == name)
    }

    pub(super) fn run_host_command(&mut self, name: &str, argument: &str) {
        match (COMMANDS.iter().find(|row| row.0 == name), name.strip_prefix("export-")) {
            _ if !self.applies(name) => {}
            (Some(row), _) => row.4(self, argument),
            (None, Some(format)) => self.choose_export(format),
            (None, None) if name == "save-plot" => self.choose_plot_file(),
            (None, None) => self.fail(format!("The window has no command `{name}`")),
        }
    }

    pub(super) fn applies(&self, name: &str) -> bool {
        match name {
            "reload" => self.document().path.is_some() && self.document().disk != Disk::Missing,
            "reopen-with-encoding" => self.applies("reload") && self.applies("save-with-encoding"),
            "save-with-encoding" => {
                self.document().path.as_deref().is_none_or(|path| notes::format_of(path) == "md")
            }
            "keep-mine" => {
                matches!(self.document().disk, Disk::Changed { acknowledged: false, .. })
            }
            "restore-drafts" | "discard-drafts" => !self.recovery.offered().is_empty(),
            "back" => self.history.leads(Way::Back),
            "forward" => self.history.leads(Way::Forward),
            "close-folder" => self.folder.is_some(),
            "undo-across-notes" => self.can_undo_across_notes(),
            "rename-note" | "move-note" | "trash-note" => self.document().path.is_some(),
            "next-note" | "previous-note" => self.documents.len() > 1,
            _ if name.starts_with("export-") => self.export.is_none(),
            _ => self.editor().applies(name),
        }
    }

    /// The state of a command that is a switch.
    pub(super) fn is_on(&self, name: &str) -> Option<bool> {
        match name {
            "outline" => Some(self.panels.shows::<Outline>()),
            "symbols" => Some(self.panels.shows::<Symbols>()),
            "sidebar" => Some(self.panels.shown().any(|slot| slot.dock == Dock::Left)),
            "files" => Some(self.panels.shows::<Files>()),
            "tags" => Some(self.panels.shows::<Tags>()),
            "backlinks" => Some(self.panels.shows::<Backlinks>()),
            "spelling" => Some(self.session.spelling),
            "proofread" => Some(self.session.proofreading),
            "theme-system" => Some(self.session.shade == Shade::System),
            "theme-light" => Some(self.session.shade == Shade::Light),
            "theme-dark" => Some(self.session.shade == Shade::Dark),
            _ => self.editor().is_on(name),
        }
    }
}
