//! The real window, on a display of its own, driven as a user would drive it.

mod desktop;
mod folder;

use desktop::{Desktop, wait_for};

use crate::support::{output, run};

const BELOW_THE_TEXT: (usize, usize) = (640, 600);

#[test]
fn a_subexpression_is_clicked_replaced_copied_and_saved() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "Keep  *this*  as it is.\n\n$$\n\\frac{1}{x}\n$$\n");
    let window = desktop.open(&note);

    // The denominator is the lowest ink on the page.
    window.double_click(window.lowest_ink());
    window.type_text("a+b");
    window.keys("ctrl+s");
    note.wait_until_it_is("Keep  *this*  as it is.\n\n$$\n\\frac{1}{a+b}\n$$\n");

    window.keys("alt+Up alt+Up alt+Up ctrl+c");
    wait_for("the copied fraction", || desktop.clipboard("UTF8_STRING") == "\\frac{1}{a+b}");
    assert!(desktop.clipboard("application/mathml+xml").contains("<mfrac>"));
    assert!(desktop.clipboard("text/html").contains(r#"<img alt="\frac{1}{a+b}""#));
    assert!(desktop.clipboard("text/rtf").contains(r"{\mf{\mnum{\mr 1}}"));
    assert!(desktop.clipboard("image/png").contains("PNG"));
}

#[test]
fn a_formula_is_pasted_from_another_program() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "");
    let window = desktop.open(&note);
    let _offer = desktop.offer("UTF8_STRING", br"\sqrt{2}");
    window.type_text("$");
    window.keys("ctrl+v ctrl+s");
    note.wait_until_it_is("$\\sqrt{2}$\n");
}

#[test]
fn the_middle_button_pastes_the_selection_and_a_key_pastes_plain_text() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "one two\n");
    let window = desktop.open(&note);
    let _offer = desktop.offer("UTF8_STRING", b"x^2 ");
    window.keys("ctrl+shift+v ctrl+shift+Right");
    window.click(BELOW_THE_TEXT, 2);
    wait_for("both pastes", || {
        window.keys("ctrl+s");
        std::fs::read_to_string(&note.0).unwrap() == "x^2 one twoone\n"
    });
}

#[test]
fn a_formula_is_copied_as_a_picture() {
    let desktop = Desktop::start();
    let window = desktop.open(&desktop.file("note.md", ""));
    window.type_text("$x^2");
    window.keys("ctrl+shift+p");
    window.type_text("copy-picture\n");
    wait_for("the picture", || desktop.clipboard("image/png").contains("PNG"));
}

#[test]
fn a_picture_is_pasted_from_another_program() {
    let desktop = Desktop::start();
    let (note, picture) = (desktop.file("note.md", ""), desktop.file("x.png", ""));
    output(&["render", "x", "-o", picture.0.to_str().unwrap()]);
    let window = desktop.open(&note);
    let _offer = desktop.offer("image/png", &std::fs::read(&picture.0).unwrap());
    window.keys("ctrl+v");
    window.wait_for_title("*note.md - Radicand");
    window.keys("ctrl+s");
    note.wait_until_it_is("![](pictures/note-1.png)\n");
}

#[test]
fn changes_by_other_programs_are_followed() {
    let desktop = Desktop::start();
    desktop.file("config/radicand/settings.ron", "()");
    let note = desktop.file("note.md", "Old\n");
    let window = desktop.open(&note);
    window.wait_for_shade(false);
    desktop.file("config/radicand/settings.ron", "(light: (background: \"#202020\"))");
    window.wait_for_shade(true);

    std::fs::remove_file(&note.0).unwrap();
    window.wait_for_title("*note.md - Radicand");
    std::fs::rename(desktop.file("other.md", "New\n").0, &note.0).unwrap();
    window.wait_for_title("note.md - Radicand");
    window.keys("ctrl+End s ctrl+s");
    note.wait_until_it_is("News\n");
}

/// Presses keys by their X key codes, which name places on the keyboard whatever the layout.
fn typed_with_layout(layout: &str, codes: &str, wanted: &str) {
    let desktop = Desktop::start();
    desktop.set_layout(layout);
    let note = desktop.file("note.md", "");
    let window = desktop.open(&note);
    window.keys(codes);
    window.keys("ctrl+s");
    note.wait_until_it_is(wanted);
}

#[test]
fn the_german_layout_types_dead_keys_and_alt_gr() {
    // ´ e, space, Shift+4, x, ^ 2, +, AltGr+ß, t a u, Shift+4
    let codes = "21 26 65 50+13 53 49 11 35 108+20 28 38 30 50+13";
    typed_with_layout("de", codes, "é $x^2+\\tau$\n");
}

#[test]
fn the_french_layout_types_dead_keys_and_shifted_digits() {
    // é, ^ e, space, $, x, ^ Shift+é, $
    typed_with_layout("fr", "11 34 26 65 35 53 34 50+11 35", "éê $x^2$\n");
}

#[test]
fn a_syllable_that_is_being_composed_survives_a_click() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "ab\n\nc\n");
    let (window, _ibus) = desktop.open_with_ibus("hangul", &note);
    window.keys("shift+space");
    // 한 is sent once the next syllable has begun, and ㄱ is still being composed.
    window.type_text("gksr");
    window.wait_for_title("*note.md - Radicand");
    window.click(BELOW_THE_TEXT, 1);
    window.keys("1 ctrl+s");
    note.wait_until_it_is("한ㄱab\n\nc1\n");
}

#[test]
fn pinyin_is_typed_in_prose() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "");
    let (window, _ibus) = desktop.open_with_ibus("libpinyin", &note);
    window.type_text("nihao ");
    window.wait_for_title("*note.md - Radicand");
    window.keys("ctrl+s");
    note.wait_until_it_is("你好\n");
}

#[test]
fn a_formula_is_typed_under_wayland() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "");
    let (window, _weston) = desktop.open_in_weston(&note);
    window.wait_for_shade(false);
    window.click(BELOW_THE_TEXT, 1);
    window.type_text("$1/x$");
    window.keys("ctrl+s");
    note.wait_until_it_is("$\\frac{1}{x}$\n");
}

#[test]
fn a_screen_reader_hears_the_note_its_formulas_and_the_panels() {
    let desktop = Desktop::start();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/window/screen_reader.py");
    let outcome = desktop.run_on_a_bus(script, &desktop.file("note.md", ""));
    assert_eq!(outcome.code, 0, "{}", outcome.stderr);
}

#[test]
fn work_is_offered_again_after_the_process_is_killed() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "Saved\n");
    let window = desktop.open(&note);
    window.keys("ctrl+End");
    window.type_text(" and unsaved $x^2$");
    wait_for("a draft", || desktop.drafts().iter().any(|draft| draft.contains("$x^2$")));
    window.kill();
    note.wait_until_it_is("Saved\n");

    let window = desktop.open(&note);
    window.keys("alt+r");
    window.wait_for_title("*note.md - Radicand");
    window.keys("ctrl+s");
    note.wait_until_it_is("Saved and unsaved $x^2$\n");
    wait_for("the draft to go", || desktop.drafts().is_empty());
}

#[test]
fn closing_the_window_asks_about_unsaved_work() {
    let desktop = Desktop::start();
    let note = desktop.file("note.md", "");
    let mut window = desktop.open(&note);
    window.type_text("Mine");
    window.wait_for_title("*note.md - Radicand");
    window.keys("ctrl+q Return");
    assert!(window.wait_for_exit().success());
    note.wait_until_it_is("Mine\n");
}

#[test]
fn without_a_display_it_says_what_to_do() {
    let outcome = run(&[]);
    assert_eq!(outcome.code, 1);
    assert!(outcome.stderr.contains("radicand export NOTE"), "{}", outcome.stderr);
}

#[test]
fn the_key_reference_is_what_the_registry_generates() {
    let message = "run `cargo run -- generate keys > docs/keys.md`";
    assert!(
        output(&["generate", "keys"]) == include_str!("../docs/keys.md").trim_end(),
        "{message}"
    );
}
