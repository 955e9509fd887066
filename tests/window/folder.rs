//! A folder of notes in the real window.

use super::desktop::{Desktop, File, wait_for};

#[test]
fn a_link_is_followed_a_note_renamed_and_a_formula_found() {
    let desktop = Desktop::start();
    let index = desktop.file("notes/index.md", "[[circle]] and [more](deep/circle.md)\n");
    desktop.file("notes/deep/circle.md", "Round\n");
    let sums = desktop.file("notes/deep/sums.md", "So $c=a^2+2ab+b^2$ here.\n");
    let folder = index.0.parent().unwrap();
    let window = desktop.launch(folder);
    window.wait_for_title("index.md - Radicand");
    window.keys("Right alt+Return");
    window.wait_for_title("circle.md - Radicand");

    window.keys("ctrl+shift+e F2");
    window.type_text("disc\n");
    // The list of the links to mend comes from another thread, and darkens what is behind it.
    window.wait_for_dimming();
    window.keys("Return");
    window.wait_for_title("disc.md - Radicand");
    index.wait_until_it_is("[[disc]] and [more](deep/disc.md)\n");

    window.keys("ctrl+shift+f ctrl+3");
    window.type_text("(a+b)^2");
    wait_for("the match", || {
        window.keys("F4");
        window.title() == "sums.md - Radicand"
    });
    window.keys("k ctrl+s");
    sums.wait_until_it_is("So $c=k$ here.\n");

    window.keys("ctrl+shift+p");
    window.type_text("trash-note\n\n");
    File(folder.with_file_name("data/Trash/files/sums.md")).wait_until_it_is("So $c=k$ here.\n");
    assert!(!sums.0.exists());
}

#[test]
fn a_second_launch_opens_in_the_running_window() {
    let desktop = Desktop::start();
    let window = desktop.open(&desktop.file("first.md", ""));
    assert!(desktop.launch(&desktop.file("second.md", "").0).wait_for_exit().success());
    window.wait_for_title("second.md - Radicand");
}
