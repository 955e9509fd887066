//! Nothing is lost.

use super::*;

#[test]
fn the_title_tells_whether_the_note_is_saved() {
    let home = Home::new();
    let mut shell = home.start_on("one\n");
    shell.types("x");
    assert_eq!(shell.title(), "*a.md - Radicand");
    shell.keys("<C-z>");
    assert_eq!(shell.title(), "a.md - Radicand");
    shell.keys("y <C-s>");
    assert_eq!((shell.title().as_str(), home.read("a.md").as_str()), ("a.md - Radicand", "yone\n"));
}

#[test]
fn quitting_asks_about_each_unsaved_note() {
    let home = Home::new();
    let mut shell = home.start(&["a.md", "b.md"]);
    shell.keys("a <C-Tab> b <C-q> <Esc>");
    assert!(!shell.has_quit());
    shell.keys("<C-q>");
    shell.click("Don’t Save");
    assert!(shell.shows("Save the changes to b.md?") && !shell.has_quit());
    shell.click("Save");
    assert!(shell.has_quit() && !home.path("a.md").exists());
    assert_eq!(home.read("b.md"), "b\n");
    assert!(!home.start(&[]).shows("unsaved work"));
}

#[test]
fn a_new_note_is_named_on_closing_and_asks_before_replacing() {
    let home = Home::new();
    let mut shell = home.start_on("");
    home.write("taken.md", "theirs");
    shell.keys("<C-n> n <C-w> <Enter>");
    shell.handle(Input::Chosen(vec![home.path("taken")]));
    assert!(shell.shows("Replace taken.md?"));
    shell.click("Replace");
    assert_eq!((shell.documents.len(), home.read("taken.md").as_str()), (1, "n\n"));
}

#[test]
fn a_failed_save_says_why_and_keeps_the_work() {
    let home = Home::new();
    let mut shell = home.start(&["gone/a.md"]);
    shell.keys("x <C-q> <Enter>");
    assert!(shell.shows("Cannot save a.md") && shell.shows("No such file"));
    assert!(!shell.has_quit() && shell.document().is_unsaved());
}

#[test]
fn an_encoding_changes_only_when_the_user_agrees() {
    let home = Home::new();
    let mut shell = home.start_on(b"caf\xe9\r\n");
    shell.keys("λ <C-s>");
    assert_eq!(fs::read(home.path("a.md")).unwrap(), b"caf\xe9\r\n");
    shell.click("Save as UTF-8");
    assert_eq!(home.read("a.md"), "λcafé\r\n");
}

#[test]
fn a_changed_file_is_reloaded_only_if_there_are_no_edits() {
    let home = Home::new();
    let mut shell = home.start_on("one\n");
    home.write("a.md", "two\n");
    shell.notice_files();
    assert_eq!((shell.markdown().as_str(), shell.document().is_unsaved()), ("two\n", false));

    shell.types("my ");
    home.write("a.md", "six\n");
    shell.notice_files();
    shell.click("Keep Mine");
    shell.keys("<C-s>");
    assert_eq!(home.read("a.md"), "six\n");
    shell.click("Overwrite");
    assert_eq!(home.read("a.md"), "my two\n");
}

#[test]
fn a_change_that_went_unnoticed_is_not_overwritten() {
    let home = Home::new();
    let mut shell = home.start(&["a.md"]);
    home.write("a.md", "theirs\n");
    shell.keys("x <C-s>");
    assert!(shell.shows("Another program has changed a.md"));
    assert_eq!(home.read("a.md"), "theirs\n");
}

#[test]
fn a_file_that_cannot_be_read_gets_no_tab_to_save_from() {
    let home = Home::new();
    home.write("a.rad", "(version: 1, nod");
    let shell = home.start(&["a.rad"]);
    assert!(shell.shows("Cannot open a.rad") && shell.document().path.is_none());
}

#[test]
fn a_new_note_is_never_kept_as_an_export() {
    let shell = Home::new().start(&["a.pdf"]);
    assert!(shell.shows("Cannot open a.pdf") && shell.document().path.is_none());
}

#[test]
fn drafts_come_back_after_any_number_of_crashes() {
    let home = Home::new();
    let mut shell = home.start_on(b"*  caf\xe9\r\n");
    shell.keys("<C-End> s <C-n> n");
    shell.rest();
    assert!(!home.start(&[]).shows("unsaved work"), "a living window's drafts are its own");
    drop(shell);
    drop(home.start(&[]));
    home.start(&[]).click("Restore");

    let mut shell = home.start(&[]);
    shell.click("Restore");
    let untitled = shell.documents.iter().position(|open| open.path.is_none()).unwrap();
    shell.activate(untitled);
    assert_eq!(shell.markdown(), "n\n");
    shell.keys("<C-Tab> <C-s>");
    assert_eq!(fs::read(home.path("a.md")).unwrap(), b"*  caf\xe9s\r\n");
}

#[test]
fn a_restored_draft_does_not_overwrite_a_newer_file() {
    let home = Home::new();
    let mut shell = home.start_on("one\n");
    shell.types("my ");
    shell.rest();
    drop(shell);
    home.write("a.md", "newer\n");
    let mut shell = home.start(&[]);
    shell.keys("<A-r> <C-s>");
    assert_eq!((shell.markdown().as_str(), home.read("a.md").as_str()), ("my one\n", "newer\n"));
}

#[test]
fn it_reopens_where_it_was_left() {
    let home = Home::new();
    home.write("b.md", "line\n\n".repeat(200));
    let mut shell = home.start(&["a.md", "b.md"]);
    shell.keys("<C-Tab> <C-End> <Left> <C-+> <C-q>");
    let again = home.start(&[]);
    assert_eq!((again.title().as_str(), again.session.zoom), ("b.md - Radicand", 110));
    assert_eq!(again.editor().selection(), shell.editor().selection());
    assert!(again.editor().page().scroll_position().0 > 150);
}

#[test]
fn the_place_and_the_look_outlive_a_crash() {
    let home = Home::new();
    let mut shell = home.start_on("one\n\ntwo\n");
    shell.rest();
    shell.keys("<C-End> <C-S-o>");
    shell.handle(Input::Maximized(true));
    shell.handle(Input::Resize { width: 1900, height: 1000, scale: 1.0 });
    shell.rest();
    let again = home.start(&[]);
    assert_eq!(again.editor().selection(), shell.editor().selection());
    assert!(again.session.outline && again.session.maximized);
    assert_eq!(again.session.size, (1000.0, 700.0));
}

#[test]
fn discarding_drafts_asks_first() {
    let home = Home::new();
    let mut shell = home.start_on("");
    shell.types("mine");
    shell.rest();
    drop(shell);
    let mut shell = home.start(&[]);
    shell.click("Discard");
    shell.keys("<Enter>");
    assert!(shell.shows("unsaved work in a.md"));
    shell.click("Discard");
    shell.click("Discard");
    drop(shell);
    assert!(!home.start(&[]).shows("unsaved work"));
}

#[test]
fn quitting_waits_for_an_export() {
    let home = Home::new();
    let mut shell = home.start_on("Text\n");
    shell.runs("export-html");
    shell.handle(Input::Chosen(vec![home.path("out.html")]));
    shell.keys("<C-q>");
    assert!(!shell.has_quit());
    shell.rest();
    assert!(shell.has_quit() && home.read("out.html").contains("Text"));
}

#[test]
fn a_panic_costs_only_its_command() {
    let mut shell = Home::new().start_on("");
    shell.types("kept");
    shell.runs("explode");
    assert!(shell.message.as_ref().is_some_and(|message| message.is_error));
    shell.types("!");
    assert_eq!(shell.markdown(), "kept!\n");
}

#[test]
fn an_export_runs_on_another_thread() {
    let home = Home::new();
    let mut shell = home.start_on("# Title\n\n$x^2$\n");
    shell.keys("<C-p>");
    shell.handle(Input::Chosen(vec![home.path("out")]));
    assert!(shell.shows("Exporting out.pdf"));
    shell.rest();
    assert!(fs::read(home.path("out.pdf")).unwrap().starts_with(b"%PDF"));
}

#[test]
fn a_folder_is_exported_with_unsaved_work_on_the_chosen_paper() {
    let home = Home::new();
    let mut shell = home.start_on("");
    home.write("other.md", "Elsewhere");
    shell.types("Unsaved");
    shell.runs("export-setup");
    shell.keys("<Enter>");
    shell.types("letter");
    shell.keys("<Enter>");
    assert!(shell.shows("Letter"));
    shell.keys("<Esc>");
    shell.runs("export-folder-typ");
    shell.handle(Input::Chosen(vec![home.path("all")]));
    shell.rest();
    let all = fs::read_to_string(home.path("all.typ")).unwrap();
    assert!(["width: 612.00pt", "Unsaved", "Elsewhere"].iter().all(|it| all.contains(it)), "{all}");
}

#[test]
fn a_link_starts_no_program_unasked() {
    let home = Home::new();
    let mut shell = home.start_on("");
    home.write("run.sh", "");
    home.write("other note.md", "Text\n\n## Second Part\n");
    shell.follow_link("run.sh");
    assert!(shell.take_requests().is_empty() && shell.has_overlay());
    shell.keys("<Enter>");
    assert!(shell.take_requests().is_empty());
    shell.follow_link("other note#Second Part");
    assert_eq!(
        (shell.document().name.as_str(), shell.editor().selection().position().block),
        ("other note.md", 1)
    );
}

#[test]
fn an_encoding_is_named_and_another_can_be_chosen() {
    let home = Home::new();
    // `Сила и масса тела` in Windows-1251.
    let mut shell = home.start_on(b"\xd1\xe8\xeb\xe0 \xe8 \xec\xe0\xf1\xf1\xe0 \xf2\xe5\xeb\xe0\n");
    assert_eq!(shell.editor().note().block(0).text().as_str(), "Сила и масса тела");
    shell.click("windows-1251");
    shell.click("Read the File as…");
    shell.types("KOI8-R");
    shell.keys("<Enter>");
    assert_eq!(shell.editor().note().block(0).text().as_str(), "яХКЮ Х ЛЮЯЯЮ РЕКЮ");
    shell.handle(Input::Command("reopen-with-encoding".into(), "windows-1251".into()));
    shell.handle(Input::Command("save-with-encoding".into(), "windows-1252".into()));
    assert!(shell.shows("cannot hold `С` on line 1"));
    shell.handle(Input::Command("save-with-encoding".into(), "utf-8".into()));
    assert_eq!(home.read("a.md"), "Сила и масса тела\n");
}
