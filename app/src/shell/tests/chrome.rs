//! The bars, palettes and menus.

use radicand_views::{Color, Rect};

use super::*;

#[test]
fn the_first_start_shows_the_tour() {
    assert_eq!(Home::new().start(&[]).title(), "Tour - Radicand");
}

#[test]
fn every_command_that_the_chrome_names_exists() {
    let shell = Home::new().start(&[]);
    let tools =
        crate::shell::panels::TOOLS.iter().flat_map(|group| group.iter().map(|tool| tool.0));
    for name in tools.chain(crate::shell::panels::CONTEXT_COMMANDS.concat()) {
        assert!(shell.command(name).is_some(), "{name}");
    }
}

#[test]
fn the_palette_finds_and_runs_a_command() {
    let mut shell = Home::new().start_on("");
    shell.keys("<C-S-p>");
    shell.types("dark");
    shell.keys("<Enter>");
    assert!(shell.is_dark() && !shell.has_overlay());
    assert_eq!(shell.markdown().trim(), "");
}

#[test]
fn menus_grey_out_what_does_not_apply() {
    let mut shell = Home::new().start_on("");
    let can_undo = |shell: &Shell| {
        let undo = |entry: &MenuEntry| matches!(entry, MenuEntry::Item { command, enabled: true, .. } if command == "undo");
        shell.menu("Edit").iter().any(undo)
    };
    assert!(!can_undo(&shell));
    shell.types("x");
    assert!(can_undo(&shell));
}

#[test]
fn the_find_bar_replaces_by_structure() {
    let mut shell = Home::new().start_on("$k+\\ker k$\n");
    shell.keys("<C-h> k <Tab> n");
    shell.click("Replace All");
    assert_eq!(shell.markdown(), "$n+\\ker n$\n");
}

#[test]
fn a_formula_can_be_entered_by_pointer_alone() {
    let mut shell = Home::new().start_on("");
    for label in
        ["Symbol Palette", "\\frac ", "\\pi ", "Next slot", "Common", "Digits and signs", "2"]
    {
        shell.click(label);
    }
    assert_eq!(shell.markdown(), "$\\frac{\\pi}{2}$\n");
}

#[test]
fn the_context_menu_lists_rewrites() {
    let mut shell = Home::new().start_on("$x^2-1$\n");
    shell.handle(Input::Command("find".into(), "x^2-1".into()));
    shell.keys("<S-F10>");
    shell.rest();
    assert!(shell.shows("Copy"));
    shell.click("Factor");
    assert!(["$(x-1)(x+1)$\n", "$(x+1)(x-1)$\n"].contains(&shell.markdown().as_str()));
}

#[test]
fn the_context_menu_stays_put_and_clear_of_the_selection() {
    let mut shell = Home::new().start_on(format!("{}$x^2-1$\n", "text\n\n".repeat(12)));
    shell.handle(Input::Command("find".into(), "x^2-1".into()));
    shell.keys("<S-F10>");
    let cut = |shell: &Shell| shell.tree.labels().find(|label| label.0 == "Cut").unwrap().1;
    let before = cut(&shell).origin();
    shell.rest();
    assert!(shell.shows("Factor"));
    assert_eq!(cut(&shell).origin(), before);
    assert!(before.x > shell.layout.in_window(shell.editor().popup_anchor()).right);
    shell.keys("<Enter>");
    assert!(!shell.document().is_edited(), "no row is chosen until the user moves to it");
}

#[test]
fn a_next_line_is_chosen_from_the_list_of_rewrites() {
    let mut shell = Home::new().start_on("$$\n(x+1)^2\n$$\n");
    shell.handle(Input::Command("find".into(), "(x+1)^2".into()));
    shell.runs("next-line");
    shell.rest();
    shell.keys("<Enter>");
    let markdown = shell.markdown();
    assert!(markdown.contains("(x+1)^2") && markdown.contains("=x^2+2x+1"), "{markdown}");
}

#[test]
fn a_menu_takes_no_letter_that_a_command_has() {
    let titles = Home::new().start_on("").menu_titles();
    let letter = |title: &str| titles.iter().find(|known| known.0 == title).unwrap().1;
    assert_eq!((letter("File"), letter("Format")), (Some('F'), Some('o')));
    assert_ne!(letter("Rewrite"), Some('R'));
}

#[test]
fn the_outline_leads_to_a_heading() {
    let mut shell = Home::new().start_on(format!("# One\n\n{}## Two\n", "text\n\n".repeat(99)));
    shell.keys("<C-S-o>");
    shell.click("Two");
    assert_eq!(shell.editor().selection().position().block, 100);
}

#[test]
fn shortcuts_work_on_other_layouts() {
    let mut shell = Home::new().start_on("");
    shell.handle(Input::Key("<C-S-+>".parse().unwrap(), None));
    assert_eq!(shell.session.zoom, 110);
    shell.handle(Input::Key("<C-т>".parse().unwrap(), Some('n')));
    assert_eq!(shell.documents.len(), 2);
}

#[test]
fn settings_apply_when_their_file_is_saved() {
    let home = Home::new();
    let mut shell = home.start_on("");
    let settings = "\u{feff}(keys: {\"theme-dark\": \"<C-n>\"},\r\n light: (font_size: 20), dark: (link: \"red\"))";
    home.write("config/settings.ron", settings);
    shell.notice_files();
    shell.keys("<C-n>");
    let theme = shell.editor().page().theme();
    assert_eq!(
        (shell.documents.len(), theme.font_size, theme.link),
        (1, 20.0, Color::hex(0xff0000))
    );
    assert_eq!(theme.background, radicand_icons::page::Theme::dark().background);

    home.write("config/settings.ron", "(\n  light: (text: \"octarine\"))");
    shell.notice_files();
    assert!(shell.shows("settings.ron:2:") && shell.shows("octarine"));
}

#[test]
fn the_settings_in_the_manual_are_valid() {
    let (home, manual) = (Home::new(), include_str!("../../../../docs/window.md"));
    let example = manual.split("```ron").nth(1).unwrap().split("```").next().unwrap();
    home.write("config/settings.ron", example);
    let shell = home.start_on("");
    assert_eq!(shell.message.as_ref().map(|message| &message.text), None);
    assert_eq!(shell.describe("factor"), "Factor  (F5)");
}

#[test]
fn declarations_are_read_again_when_they_change() {
    let home = Home::new();
    let mut shell = home.start_on("");
    home.write("config/extensions/mine.ron", "\n(nonsense");
    shell.notice_files();
    assert!(shell.shows("mine.ron:2:"));
}

#[test]
fn the_plot_in_the_tour_can_be_drawn() {
    let shell = Home::new().start(&[]);
    let note = shell.editor().note();
    let plots =
        note.icons().filter_map(|(at, _)| radicand_plot::Plot::in_note(note, at, &shell.registry));
    assert_eq!(plots.map(|plot| plot.problems().count()).collect::<Vec<_>>(), [0]);
}

#[test]
fn the_settings_template_changes_nothing() {
    let home = Home::new();
    let mut shell = home.start_on("");
    shell.keys("<C-,>");
    let mut again = home.start(&[]);
    again.runs("theme-dark");
    assert!(home.read("config/settings.ron").contains("font_size") && again.message.is_none());
    assert_eq!(again.theme(), radicand_icons::page::Theme::dark());
}

#[test]
fn a_keystroke_repaints_little() {
    let mut shell = Home::new().start_on("one\n\n".repeat(50));
    shell.types("a");
    shell.take_damage();
    shell.types("b");
    let area: f32 = shell.take_damage().iter().map(|rect| rect.width() * rect.height()).sum();
    assert!(area > 0.0 && area < 1000.0 * 700.0 / 8.0, "{area}");
}

#[test]
fn repainting_the_damage_gives_the_whole_picture() {
    let mut shell = Home::new().start_on("# Title\n\nSome $\\frac{a}{b}$ text\n\nMore\n");
    shell.handle(Input::Resize { width: 900, height: 600, scale: 1.25 });
    let keys = "<End> <Enter> $ \\ a l <Enter> / 2 <A-Up> $ <S-Down> <C-f> e <Esc> <C-S-p> <Down> <Esc> <C-z>";
    for key in keys.split(' ') {
        shell.pixels();
        shell.keys(key);
        let patched = shell.pixels().unwrap().pixels().to_vec();
        shell.canvas.invalidate(Rect::EVERYTHING);
        // A curve that a clip cuts may be smoothed a little differently.
        let differs = |(a, b): (&u8, &u8)| a.abs_diff(*b) > 64;
        assert!(!patched.iter().zip(shell.pixels().unwrap().pixels()).any(differs), "after {key}");
    }
}

#[test]
fn the_keyboard_reaches_every_panel() {
    let mut shell = Home::new().start_on(format!("# One\n\n{}## Two\n", "text\n\n".repeat(99)));
    shell.keys("<C-S-o> <Down> <Enter>");
    assert_eq!(shell.editor().selection().position().block, 100);
    let mut visited = Vec::new();
    for _ in 0..3 {
        shell.keys("<F6>");
        visited.push(shell.tree.focused().map(|node| node.name.clone()));
    }
    assert_eq!(visited, [Some("Headings".into()), Some("Sidebar  (Ctrl+\\)".into()), None]);
}

#[test]
fn nodes_keep_their_ids_and_share_none() {
    let mut shell = Home::new().start_on("# One\n\n# One\n");
    shell.keys("<C-S-o> <Esc> <C-End> <Enter>");
    let rows = |shell: &Shell| -> Vec<_> {
        shell.tree.nodes().filter(|node| node.name == "One").map(|node| node.id).collect()
    };
    let before = rows(&shell);
    shell.types("text");
    assert_eq!(rows(&shell), before);
    let ids: std::collections::HashSet<_> = shell.tree.nodes().map(|node| node.id).collect();
    assert_eq!(ids.len(), shell.tree.nodes().count());
}

#[test]
fn many_tabs_stay_readable() {
    let names: Vec<_> = (0..30).map(|number| format!("chapter {number}.md")).collect();
    let mut shell = Home::new().start(&names.iter().map(String::as_str).collect::<Vec<_>>());
    shell.keys("<C-S-Tab>");
    let title = shell.tree.labels().find(|label| label.0 == "chapter 29.md").unwrap();
    assert!(title.1.width() >= crate::shell::chrome::text_width(title.0) && title.1.right < 1000.0);
    shell.click("Open Notes");
    shell.types("ch 17");
    shell.keys("<Enter>");
    assert_eq!(shell.document().name, "chapter 17.md");
}
