//! Living in a folder: its tree, links, searches and spelling.

use radicand_icons::editor::Selection;

use super::*;

const NOTES: [(&str, &str); 4] = [
    ("index.md", "[[Ring#Edge|the ring]] and [[missing]] #start\n"),
    (
        "deep/circle.md",
        "---\naliases: [Ring]\n---\nThe area is $\\pi r^2$.\n\n# Edge\n\n$$\ns=x^2+2xy+y^2\n$$\n",
    ),
    ("deep/wave 10.md", "An area, as of a [circle](circle.md).\n"),
    ("deep/wave 9.md", "Nothing\n"),
];

fn in_folder() -> (Home, Shell) {
    let home = Home::new();
    NOTES.iter().for_each(|(path, text)| home.write(&format!("notes/{path}"), text));
    let mut shell = home.start(&["notes"]);
    shell.wait_until(|shell| shell.folder.as_ref().is_some_and(|folder| folder.is_read));
    (home, shell)
}

fn block(shell: &Shell) -> usize {
    shell.editor().selection().position().block
}

#[test]
fn a_link_is_followed_by_alias_and_there_is_a_way_back() {
    let (_home, mut shell) = in_folder();
    shell.keys("<Right> <A-Enter>");
    assert_eq!((shell.document().name.as_str(), block(&shell)), ("circle.md", 2));
    shell.keys("<A-Left>");
    assert_eq!(shell.document().name, "index.md");
    shell.keys("<A-Right>");
    assert_eq!((shell.document().name.as_str(), block(&shell)), ("circle.md", 2));
}

#[test]
fn a_link_to_no_note_offers_to_make_it() {
    let (home, mut shell) = in_folder();
    shell.handle(Input::Command("open-note".into(), "missing".into()));
    assert!(!home.path("notes/missing.md").exists());
    shell.click("Make the Note");
    assert_eq!(
        (shell.document().name.as_str(), home.read("notes/missing.md").as_str()),
        ("missing.md", "")
    );
    shell.handle(Input::Command("open-note".into(), "../../outside".into()));
    assert!(shell.shows("leads nowhere") && !shell.has_overlay());
}

#[test]
fn the_tree_is_walked_by_key_and_only_edited_notes_keep_their_tabs() {
    let (_home, mut shell) = in_folder();
    shell.keys("<C-S-e> <Home> <Right> <Right> <Down> <Enter>");
    assert_eq!(shell.document().name, "wave 9.md");
    shell.keys("<C-S-e> <Down> <Enter> x");
    shell.click("circle");
    let names: Vec<_> = shell.documents.iter().map(|open| open.name.as_str()).collect();
    assert_eq!(names, ["index.md", "wave 10.md", "circle.md"]);
}

#[test]
fn the_switcher_finds_notes_aliases_and_headings() {
    let (_home, mut shell) = in_folder();
    for (typed, name, at) in [
        ("w10", "wave 10.md", 0),
        ("#edg", "circle.md", 2),
        ("indx", "index.md", 0),
        ("ring", "circle.md", 2),
    ] {
        shell.keys("<C-t>");
        shell.types(typed);
        shell.keys("<Enter>");
        assert_eq!((shell.document().name.as_str(), block(&shell)), (name, at), "{typed}");
    }
}

#[test]
fn a_link_is_completed_and_can_be_typed_straight_through() {
    let (home, mut shell) = in_folder();
    home.write("notes/a+b, c.md", "");
    shell.wait_for("a+b, c");
    shell.keys("<C-End> <Enter>");
    for (typed, keys) in [
        ("[[wa 9", "<Enter>"),
        (" [[circle#", "<Tab>"),
        (" [[ring", "<Enter>"),
        (" [[w]]", "<End>"),
        (" [[b,", "<Enter>"),
    ] {
        shell.types(typed);
        shell.keys(keys);
    }
    let markdown = shell.markdown();
    assert!(
        markdown.ends_with("\n[[wave 9]] [[circle#Edge]] [[circle|Ring]] [[w]] [[a+b, c]]\n"),
        "{markdown}"
    );
}

#[test]
fn renaming_shows_the_links_first_and_can_be_undone() {
    let (home, mut shell) = in_folder();
    shell.visit_in_folder("deep/circle.md");
    shell.keys("<C-End> <Enter> x");
    shell.runs("rename-note");
    shell.types("disc");
    shell.keys("<Enter>");
    shell.click("Save and Go On");
    shell.wait_for("This changes 1 link in 1 note");
    assert!(home.path("notes/deep/circle.md").exists());
    shell.keys("<Enter>");
    assert_eq!(home.read("notes/deep/wave 10.md"), "An area, as of a [circle](disc.md).\n");
    assert_eq!(shell.title(), "disc.md - Radicand");
    assert!(home.read("notes/deep/disc.md").ends_with("x\n"));
    shell.runs("undo-across-notes");
    assert_eq!(
        (shell.title().as_str(), home.read("notes/deep/wave 10.md").as_str()),
        ("circle.md - Radicand", NOTES[2].1)
    );
}

#[test]
fn a_note_is_dragged_into_a_folder() {
    let (home, mut shell) = in_folder();
    let [from, to] = ["index", "deep"]
        .map(|name| shell.tree.labels().find(|it| it.0 == name).unwrap().1.center());
    shell.handle(Input::Press {
        at: from,
        button: Button::Primary,
        clicks: 1,
        modifiers: Modifiers::default(),
    });
    shell.handle(Input::Move(to));
    shell.handle(Input::Release(to));
    shell.wait_for("It is now deep/index.md");
    assert_eq!(shell.document().path, Some(home.path("notes/deep/index.md")));
}

#[test]
fn a_search_leads_to_its_match_by_text_and_by_value() {
    let (_home, mut shell) = in_folder();
    shell.keys("<C-S-f>");
    shell.types("AREA");
    shell.wait_for("2 matches in 2 notes");
    shell.keys("<Enter>");
    assert_eq!(shell.document().selection_as_pattern().as_deref(), Some("area"));
    shell.keys("<F4> <F4>");
    assert_eq!(shell.document().name, "wave 10.md");
    shell.keys("<C-S-f> <C-3>");
    shell.types("(y+x)^2");
    shell.wait_for("1 match in 1 note");
    shell.keys("<Enter>");
    assert!(matches!(shell.editor().selection(), Selection::Formula { .. }));
    assert_eq!(shell.document().selection_as_pattern().as_deref(), Some("x^2+2xy+y^2"));
}

#[test]
fn a_replacement_can_leave_a_note_out() {
    let (home, mut shell) = in_folder();
    shell.keys("<C-S-h> a r e a <Tab> s i z e <Enter>");
    shell.wait_for("2 places in 2 notes");
    shell.types(" ");
    shell.keys("<Enter>");
    assert_eq!(home.read("notes/deep/circle.md"), NOTES[1].1);
    assert!(home.read("notes/deep/wave 10.md").starts_with("An size"));
}

#[test]
fn changes_by_other_programs_show_and_nothing_is_written_to_the_folder() {
    let (home, mut shell) = in_folder();
    shell.runs("backlinks");
    shell.runs("tags");
    shell.wait_for("No note in the folder links here");
    home.write("notes/new/later/comer.md", "Back to the [[index|beginning]] #fresh\n");
    shell.wait_until(|shell| shell.shows("beginning") && shell.shows("#fresh"));
    fs::remove_dir_all(home.path("notes/new")).unwrap();
    shell.wait_until(|shell| !shell.shows("#fresh"));
    shell.keys("<C-q>");
    assert_eq!(fs::read_dir(home.path("notes")).unwrap().count(), 2);
    home.start(&[])
        .wait_until(|shell| shell.index().is_some_and(|index| index.notes().count() == 4));
}

#[test]
fn only_prose_is_spelled_and_a_word_can_be_corrected_or_kept() {
    let home = Home::new();
    home.write("dictionaries/en_US.aff", "SET UTF-8\nTRY esianrt\n");
    home.write("dictionaries/en_US.dic", "7\nthe\narea\nof\nis\nsee\nand\nterm\n");
    let text = "The aera of `qqq` is $xyz$th and $n$-th term, see www.zzz.org and NASA and Zorn and слово\n";
    let mut shell = home.start_on(text);
    shell.wait_until(|shell| shell.misspelled_rects().len() == 2);
    shell.keys("<F7> <Enter> <F7>");
    shell.click("Add “Zorn” to My Words");
    assert_eq!(shell.markdown(), text.replace("aera", "area"));
    assert_eq!(
        (shell.misspelled_rects().len(), home.read("config/words.txt").as_str()),
        (0, "Zorn\n")
    );
}

#[test]
fn a_note_computes_with_the_definitions_of_one_that_it_embeds() {
    let home = Home::new();
    home.write("notes/constants.md", "Gravity is $g:=10$.\n");
    home.write("notes/deep/fall.md", "Start\n");
    let mut shell = home.start(&["notes", "notes/deep/fall.md"]);
    shell.keys("<C-End> <Enter>");
    shell.types("![[const");
    shell.wait_until(|shell| shell.tree.labels().filter(|it| it.0 == "constants").count() == 2);
    shell.keys("<Enter> <Enter> S o");
    shell.wait_until(|shell| shell.watched().iter().any(|file| file.ends_with("constants.md")));
    shell.keys("<C-End>");
    shell.types(" $3g=$");
    shell.keys("<C-s>");
    assert!(home.read("notes/deep/fall.md").contains("$3g=30$"), "{}", shell.markdown());

    home.write("notes/constants.md", "On the moon it is $g:=1.6$.\n");
    shell.notice_files();
    shell.wait_until(|shell| shell.markdown().contains("$3g=4.8$"));
    assert!(shell.markdown().contains("\n![[constants]]\n") && !shell.document().is_edited());
}
