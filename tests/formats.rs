//! The files of notes: old ones open, people's ones are saved in their own form, and other programs
//! accept the exports.

#[path = "../fuzz/src/lib.rs"]
mod fuzz;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use radicand_converters::notes;
use radicand_icons::note::{FormatContext, Icon, Note};
use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::support::{Outcome, batch, finish, program};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A file in `tests/samples`. Those are as a release wrote them, and are never changed.
fn sample(name: &str) -> PathBuf {
    in_repository("tests/samples").join(name)
}

fn open(path: &Path) -> Note {
    notes::open(path, &mut FormatContext::for_file(&radicand::registry(), path)).unwrap()
}

fn export(note: &Path, output: &Path) -> Outcome {
    finish(program().arg("export").arg(note).arg("-o").arg(output), "")
}

/// A folder in which the sample note has been exported under `name`.
fn exported(name: &str) -> TempDir {
    let folder = tempdir().unwrap();
    let outcome = export(&sample("version-1.md"), &folder.path().join(name));
    assert_eq!(outcome.code, 0, "{}", outcome.stderr);
    folder
}

/// The output of another program, which must succeed.
fn tool(folder: &TempDir, name: &str, arguments: &[&str]) -> String {
    let outcome = finish(Command::new(name).args(arguments).current_dir(folder), "");
    assert_eq!(outcome.code, 0, "{name}: {}{}", outcome.stdout, outcome.stderr);
    outcome.stdout
}

/// Checks that `note.pdf` shows the sample's words and its image, and nothing that is hidden.
fn check_pdf(folder: &TempDir) {
    let text = tool(folder, "pdftotext", &["note.pdf", "-"]).replace('\n', " ");
    for words in ["Everything in version 1", "Tea is $3, cake $4", "A callout", "Because", "(1)"] {
        assert!(text.contains(words), "{words} is not in {text}");
    }
    assert!(!text.contains("only the author") && !text.contains("newcommand"), "{text}");
    assert!(tool(folder, "pdfimages", &["-list", "note.pdf"]).contains("24    24"));
}

#[test]
fn the_samples_of_version_1_open_with_their_markers() {
    for name in ["version-1.md", "version-1.rad"] {
        let note = open(&sample(name));
        let marked =
            |name| note.formulas().filter(|(_, formula)| formula.attribute(name).is_some()).count();
        assert_eq!((marked("live"), marked("checked")), (2, 1), "{name}");
        let plots: Vec<_> = note
            .icons()
            .filter_map(|(_, icon)| if let Icon::Embed(plot) = icon { Some(plot) } else { None })
            .map(|plot| (plot.name.as_str(), plot.formulas.len()))
            .collect();
        assert_eq!(plots, [("plot", 1)], "{name}");
        assert_eq!(note.label_number("euler"), Some("1"), "{name}");
        assert!(note.macros_at(note.end()).get("norm").is_some(), "{name}");
        let problems: Vec<_> = notes::check(&note).iter().map(|it| (it.line, it.column)).collect();
        assert_eq!(problems, [(39, 45)], "{name}: only `\\oops` is unknown");

        let folder = tempdir().unwrap();
        let copy = folder.path().join("copy.md");
        assert_eq!(export(&sample(name), &copy).code, 0);
        assert!(fs::read(copy).unwrap() == fs::read(sample("version-1.md")).unwrap(), "{name}");
    }
}

#[test]
fn the_samples_of_version_2_open_with_their_divisions() {
    for name in ["version-2.md", "version-2.rad"] {
        let folder = tempdir().unwrap();
        let [copy, page] = ["copy.md", "page.html"].map(|it| folder.path().join(it));
        assert_eq!((export(&sample(name), &copy).code, export(&sample(name), &page).code), (0, 0));
        assert!(fs::read(copy).unwrap() == fs::read(sample("version-2.md")).unwrap(), "{name}");
        let page = fs::read_to_string(page).unwrap();
        for shown in
            ["Theorem 1 (Sums)", "<mark>Bright</mark>", "Here it is.", "Figure 1: ", "Tea is $3"]
        {
            assert!(page.contains(shown), "{name}: {shown}");
        }
        assert!(
            page.contains("<a href=\"#square\">(2)</a>") && !page.contains("only the author"),
            "{name}"
        );
    }
}

#[test]
fn the_trees_in_a_rad_file_of_version_1_mean_what_their_latex_does() {
    let registry = radicand::registry();
    let written = |name| -> Vec<String> {
        let note = open(&sample(name));
        let write = |at, expr| note.scope_at(at, &registry).write("mathml", expr).unwrap().text;
        note.formulas().map(|(at, formula)| write(at, formula.expr())).collect()
    };
    assert_eq!(written("version-1.rad"), written("version-1.md"));
}

#[test]
fn a_note_reads_alike_however_it_was_saved_and_keeps_its_form() {
    let text = "# Größe\n\n- Café: $x^2 + 1$\n\n$$\n\\frac{a}{b}\n$$\n";
    let windows = text.replace('\n', "\r\n");
    let forms: [Vec<u8>; 6] = [
        text.into(),
        format!("\u{feff}{text}").into(),
        format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.chars().map(|latin| latin as u8).collect(),
        text.trim_end().into(),
        text.replace("# ", "#\u{a0}").replace("- ", "-\u{a0}").replace(" +", "\u{a0}+").into(),
    ];
    let folder = tempdir().unwrap();
    let [note, copy, page] = ["note.md", "copy.md", "page.html"].map(|it| folder.path().join(it));
    let pages = forms.map(|bytes| {
        fs::write(&note, &bytes).unwrap();
        assert_eq!((export(&note, &copy).code, export(&note, &page).code), (0, 0));
        assert_eq!(fs::read(&copy).unwrap(), bytes);
        fs::read_to_string(&page).unwrap().split_once("<body>").unwrap().1.to_owned()
    });
    assert!(pages[0].contains("Größe</h1>") && pages[0].contains("<mfrac>"));
    pages.iter().for_each(|page| assert_eq!(*page, pages[0]));
}

#[test]
fn files_that_cannot_be_read_are_named_and_never_overwritten() {
    let whole = fs::read_to_string(sample("version-1.rad")).unwrap();
    let cases = [
        (whole[..whole.floor_char_boundary(whole.len() / 2)].to_owned(), "truncated"),
        (whole.replacen("version: 1", "version: 3", 1), "newer Radicand"),
        ("\u{7f}ELF\0\0\u{1}".into(), "binary"),
    ];
    let folder = tempdir().unwrap();
    let (file, copy) = (folder.path().join("old.rad"), folder.path().join("copy.md"));
    for (content, cause) in cases {
        fs::write(&file, &content).unwrap();
        for outcome in [export(&file, &copy), export(&sample("version-1.md"), &file)] {
            assert_eq!(outcome.code, 1);
            let message = outcome.stderr;
            assert!(message.contains("old.rad") && message.contains(cause), "{message}");
        }
        assert_eq!(fs::read_to_string(&file).unwrap(), content);
        assert!(!copy.exists());
    }
}

#[test]
fn a_word_typed_anywhere_is_all_that_changes() {
    let note = fs::read_to_string(sample("version-1.md")).unwrap();
    let keys = |words| format!("{}Zq7", "<C-Right>".repeat(words));
    let edit = |words| json!({"do": "edit", "input": note, "keys": keys(words)});
    for reply in batch(&(8..130).step_by(9).map(edit).collect::<Vec<_>>()) {
        let saved = reply["output"].as_str().unwrap();
        let solid = |text: &str| text.replace(char::is_whitespace, "");
        assert_eq!(solid(saved).replacen("Zq7", "", 1), solid(&note), "{saved}");
        let new_lines = saved.lines().filter(|line| !note.lines().any(|old| old == *line));
        assert_eq!(new_lines.count(), 1, "{saved}");
    }
}

#[test]
fn the_pdf_has_text_fonts_links_and_a_title() {
    let folder = exported("note.pdf");
    check_pdf(&folder);
    let fonts = tool(&folder, "pdffonts", &["note.pdf"]);
    assert!(fonts.contains("NewCMMath"));
    assert!(fonts.lines().skip(2).all(|font| font.contains("yes yes yes")), "{fonts}");
    assert!(tool(&folder, "pdfinfo", &["-url", "note.pdf"]).contains("https://example.org/a_b#c"));
    assert!(tool(&folder, "pdfinfo", &["note.pdf"]).contains("Everything in version 1"));
}

#[test]
fn the_html_needs_no_other_file() {
    let page = fs::read_to_string(exported("note.html").path().join("note.html")).unwrap();
    for part in ["url(data:font/", "src=\"data:image/png", "href=\"#formulas\"", "id=\"formulas\""]
    {
        assert!(page.contains(part), "{part}");
    }
    assert_eq!(page.matches("src=\"").count(), page.matches("src=\"data:").count());
}

#[test]
fn typst_compiles_its_export() {
    let folder = exported("note.typ");
    let script = "import typst; typst.compile('note.typ', 'note.pdf', ignore_system_fonts=True)";
    tool(&folder, "python3", &["-c", script]);
    check_pdf(&folder);
}

#[test]
fn latex_compiles_its_export() {
    let folder = exported("note.tex");
    tool(&folder, "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "note.tex"]);
    check_pdf(&folder);
}

#[test]
fn the_readers_hold_on_the_inputs_kept_from_fuzzing() {
    let targets = [
        ("markdown", fuzz::markdown as fn(&[u8])),
        ("notebook", fuzz::notebook),
        ("folder", fuzz::folder),
        ("proofreading", fuzz::proofreading),
        ("names", fuzz::names),
        ("rad", fuzz::rad),
        ("html", fuzz::html),
        ("latex", fuzz::latex),
        ("algebraic", fuzz::algebraic),
        ("mathml", fuzz::mathml),
        ("omml", fuzz::omml),
        ("openmath_xml", fuzz::openmath_xml),
        ("openmath_binary", fuzz::openmath_binary),
    ];
    for (name, target) in targets {
        for entry in fs::read_dir(in_repository("fuzz/inputs").join(name)).unwrap() {
            let path = entry.unwrap().path();
            println!("{}", path.display());
            target(&fs::read(path).unwrap());
        }
    }
}
