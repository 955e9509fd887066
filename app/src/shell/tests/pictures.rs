//! Pictures that come into a note, and that go out of it.

use radicand_views::RasterPort;

use super::*;

fn png() -> Vec<u8> {
    RasterPort::new(2, 2, 1.0).unwrap().to_png().unwrap()
}

#[test]
fn a_pasted_picture_is_kept_beside_the_note_and_replaces_no_file() {
    let home = Home::new();
    let mut shell = home.start_on("");
    home.write("pictures/a-1.png", "taken");
    shell.handle(Input::PastePicture(png()));
    assert_eq!(shell.markdown(), "![](pictures/a-2.png)\n");
    assert_eq!(fs::read(home.path("pictures/a-2.png")).unwrap(), png());
    assert_eq!(home.read("pictures/a-1.png"), "taken");
}

#[test]
fn a_picture_needs_a_saved_note() {
    let mut shell = Home::new().start_on("");
    shell.keys("<C-n>");
    shell.handle(Input::PastePicture(png()));
    assert!(shell.shows("Save the note first") && !shell.document().is_edited());
}

#[test]
fn dropped_pictures_are_inserted_and_dropped_notes_opened() {
    let home = Home::new();
    home.write("notes/a.md", "");
    home.write("scans/page (1).PNG", png());
    home.write("b.md", "Other\n");
    let mut shell = home.start(&["notes/a.md"]);
    shell.handle(Input::Dropped(vec![home.path("b.md"), home.path("scans/page (1).PNG")]));
    assert_eq!(shell.markdown(), "Other\n");
    shell.keys("<C-Tab>");
    assert_eq!(shell.markdown(), "![](../scans/page%20%281%29.PNG)\n");
}

#[test]
fn a_plot_is_saved_in_the_format_that_its_name_asks_for() {
    let home = Home::new();
    let mut shell = home.start_on("");
    shell.types("$x^2");
    shell.runs("plot");
    for (chosen, written, start) in [("p.svg", "p.svg", &b"<svg"[..]), ("p", "p.png", b"\x89PNG")] {
        shell.runs("save-plot");
        shell.handle(Input::Chosen(vec![home.path(chosen)]));
        assert!(fs::read(home.path(written)).unwrap().starts_with(start), "{written}");
    }
}
