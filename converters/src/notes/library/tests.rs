use std::fs;

use radicand_icons::note::{Dialect, FormatContext, Icon, Note};
use tempfile::TempDir;

use crate::notes::testing::{REGISTRY, sketch, write};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The note, which is saved as it was, and the warnings.
fn open(folder: &TempDir, name: &str) -> (Note, Vec<String>) {
    let path = folder.path().join(name);
    let mut context = FormatContext::for_file(&REGISTRY, &path);
    let note = crate::notes::open(&path, &mut context).unwrap();
    assert_eq!(write("md", &note), fs::read_to_string(path).unwrap());
    (note, context.warnings)
}

fn published(note: &Note) -> String {
    let blocks: Vec<_> = note.published().blocks().map(|block| sketch(block.text())).collect();
    blocks.join(" ¶ ").replace("‹›", "")
}

#[test]
fn the_folder_tells_the_dialect() {
    let cases = [
        (".obsidian/app.json", "{}", Dialect::Obsidian, true),
        (".obsidian/app.json", r#"{"strictLineBreaks": true}"#, Dialect::Obsidian, false),
        ("_config.yml", "title: A", Dialect::Myst, false),
        ("_config.yml", "theme: minima", Dialect::Plain, false),
        ("_quarto.yml", "", Dialect::Quarto, false),
        ("mkdocs.yml", "", Dialect::Mkdocs, false),
    ];
    for (mark, text, dialect, keeps_line_ends) in cases {
        let (note, _) = open(&folder(&[(mark, text), ("a/b.md", "c")]), "a/b.md");
        assert_eq!(
            (note.form().dialect, note.form().keeps_line_ends),
            (dialect, keeps_line_ends),
            "{text}"
        );
    }
}

#[test]
fn a_setting_overrules_the_folder() {
    let (folder, mut registry) =
        (folder(&[("_quarto.yml", ""), ("a/b.md", "c")]), REGISTRY.clone());
    registry.add(folder.path().canonicalize().unwrap().to_str().unwrap(), Dialect::Myst);
    let path = folder.path().join("a/b.md");
    let note = crate::notes::open(&path, &mut FormatContext::for_file(&registry, &path)).unwrap();
    assert_eq!(note.form().dialect, Dialect::Myst);
}

#[test]
fn notes_sections_blocks_and_pictures_are_embedded() {
    let other = "---\na: b\n---\n# One\n$\\def\\h{1}$ first ^x\n\n## Two: more\n![[p.png]]\n\n# Three\n- i\n- j\n\n^list\n";
    let folder = folder(&[
        (".obsidian/app.json", "{}"),
        ("deep/other.md", other),
        ("img/p.png", ""),
        (
            "a/note.md",
            "![[other#Two more]]\n\n![[other#^x]]\n\n![[other#^list]]\n\n$\\h$ ![](img/p.png)",
        ),
    ]);
    let (note, warnings) = open(&folder, "a/note.md");
    assert_eq!(warnings, [""; 0]);
    assert_eq!(
        published(&note),
        "Two: more ¶ ‹image ../img/p.png› ¶ ⟨\\def\\h{1}⟩ first  ¶ i ¶ j ¶ ⟨\\h⟩ ‹image ../img/p.png›"
    );
    assert!(note.formulas().all(|(_, formula)| formula.problems().is_empty()));
}

#[test]
fn embedding_ends_and_stays_inside_the_folder() {
    let chain: Vec<_> =
        (0..8).map(|n| (format!("v/{n}.md"), format!("{n} ![[{}]]", n + 1))).collect();
    let mut files = vec![("v/.obsidian/app.json", "{}"), ("secret.md", "secret")];
    files.extend([
        ("v/a.md", "a ![[b]]"),
        ("v/b.md", "b ![[a]]"),
        ("v/out.md", "![[../secret]] ![[link]]"),
    ]);
    files.extend(chain.iter().map(|(name, text)| (name.as_str(), text.as_str())));
    let folder = folder(&files);
    let (note, warnings) = open(&folder, "v/a.md");
    assert_eq!(published(&note), "a  ¶ b {→a:a}");
    assert_eq!(warnings, ["`a` is not embedded: it would embed itself"]);
    assert_eq!(
        open(&folder, "v/0.md").1,
        ["`5` is not embedded: embeds are nested at most 4 deep"]
    );
    #[cfg(unix)]
    std::os::unix::fs::symlink("../secret.md", folder.path().join("v/link.md")).unwrap();
    let (note, warnings) = open(&folder, "v/out.md");
    assert!(
        note.icons().all(|(_, icon)| matches!(icon, Icon::Transclusion(it) if it.note().is_none()))
    );
    assert_eq!(warnings.len(), 2);
}

#[test]
fn macros_come_from_each_tools_settings() {
    let script =
        "MathJax = {tex: {macros: { // a: b\n run: f('x'), A: ['{#1}' + \"\\\\to\", 1] }}};";
    let cases: [&[(&str, &str)]; 7] = [
        &[(
            "_config.yml",
            "sphinx:\n config:\n  mathjax3_config:\n   tex:\n    macros:\n     A: ['{#1}\\to', 1]",
        )],
        &[("myst.yml", "project:\n math:\n  '\\A':\n   macro: '{#1}\\to'")],
        &[
            ("mkdocs.yml", "x: !!python/name:a.b\nextra_javascript: [js/m.js]"),
            ("docs/js/m.js", script),
        ],
        &[
            ("_quarto.yml", "format:\n html:\n  include-in-header:\n   - file: m.html"),
            ("m.html", script),
        ],
        &[
            ("_quarto.yml", "include-before-body: a.tex"),
            ("a.tex", "\\input{b}"),
            ("b.tex", "\\input{a}\n\\def\\A#1{{#1}\\to}"),
        ],
        &[(
            "_config.yml",
            "latex_elements:\n preamble: \\renewcommand{\\sin}{0}\\newcommand{\\A}[1]{{#1}\\to}",
        )],
        &[(".vscode/settings.json", r#"{"markdown.math.macros": {"\\A": "{#1}\\to"}}"#)],
    ];
    for files in cases {
        let (note, _) = open(&folder(&[files, &[("n.md", "a")]].concat()), "n.md");
        let macros: Vec<_> = note
            .preamble()
            .iter()
            .map(|(name, it)| (name, it.parameters, it.body.as_str()))
            .collect();
        assert_eq!(macros, [("A", 1, "{#1}\\to")], "{files:?}");
    }
    let (note, _) =
        open(&folder(&[("n.md", "---\nheader-includes:\n - \\def\\B{b}\n---\n$\\B$")]), "n.md");
    assert!(note.preamble().get("B").is_some());
}

#[test]
fn citations_and_other_chapters_are_looked_up() {
    let bibliography = "@string{j = {Annalen}}\n@book{bad,\n@article{n, author = {Emmy N{\\\"o}ther and Jan van Dyck},\n \
        title = {Invariante}, journal = j, year = 1918}";
    let folder = folder(&[
        ("_quarto.yml", ""),
        ("refs.bib", bibliography),
        ("b/other.qmd", "# Waves\n\n::: {#lem-w}\n:::"),
        ("a.qmd", "@n shows @lem-w [see @n, p. 3], not [@bad]."),
    ]);
    assert_eq!(
        published(&open(&folder, "a.qmd").0),
        "Nöther and van Dyck (1918) shows {→b/other.qmd#lem-w:Lemma 1 in “Waves”} (see Nöther and van Dyck 1918, p. 3), \
         not [bad]. ¶ References ¶ Nöther, E., van Dyck, J. (1918). {i:Invariante}. Annalen."
    );
}
