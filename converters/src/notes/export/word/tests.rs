use std::io::Read;

use radicand_icons::note::FormatContext;
use radicand_icons::page::Paper;
use radicand_model::Registry;

/// The XML files of a note's export, by name. Each is well formed.
struct Docx(std::collections::BTreeMap<String, String>);

impl Docx {
    fn with(markdown: &str, prepare: impl FnOnce(&mut FormatContext)) -> Docx {
        let mut registry = Registry::default();
        crate::register(&mut registry);
        let mut context = FormatContext::new(&registry);
        prepare(&mut context);
        let note = context.read("md", markdown.as_bytes()).unwrap();
        let bytes = context.write("docx", &note).unwrap();
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
        let names: Vec<_> = archive.file_names().map(|name| name.unwrap().to_string()).collect();
        let read = |name: String| {
            let mut text = String::new();
            if !name.ends_with(".png") {
                archive.by_name(&name).unwrap().read_to_string(&mut text).unwrap();
                assert!(crate::notation::xml::parse(&text, "XML").is_ok(), "{name}: {text}");
            }
            (name, text)
        };
        Docx(names.into_iter().map(read).collect())
    }

    fn of(markdown: &str) -> Docx {
        Docx::with(markdown, |_| {})
    }

    /// Asserts that the part `word/name.xml` has these pieces in this order.
    #[track_caller]
    fn has(&self, name: &str, pieces: &[&str]) {
        let whole = &self.0[&format!("word/{name}")];
        pieces.iter().fold(whole.as_str(), |rest, piece| {
            rest.split_once(piece).unwrap_or_else(|| panic!("no {piece} in {whole}")).1
        });
    }
}

#[test]
fn prose_keeps_its_styles_links_and_footnotes() {
    let docx = Docx::of(
        "# A <&> b\n\n**b** `c` [d](https://e.org/?a&b) [up](#a--b) $x$[^n]\n\n[^n]: Why $y$.",
    );
    docx.has(
        "document.xml",
        &["Heading1", "\"_Ref1\"", "A &lt;&amp;&gt; b", "<w:b/>", "VerbatimChar", "r:id=\"link1\""],
    );
    docx.has("document.xml", &["w:anchor=\"_Ref1\"", "<m:oMath>", "footnoteReference w:id=\"1\""]);
    docx.has("footnotes.xml", &["w:id=\"1\"", "Why", "<m:t>y"]);
    docx.has("_rels/document.xml.rels", &["link1", "https://e.org/?a&amp;b"]);
}

#[test]
fn lists_nest_and_start_at_their_own_numbers() {
    let docx = Docx::of("3. a\n   - b\n   - [x] c\n4. d\n\nText.\n\n1. e");
    let marker = |level, id| format!("<w:ilvl w:val=\"{level}\"/><w:numId w:val=\"{id}\"/>");
    let markers = [(0, 4), (1, 1), (1, 3), (0, 4), (0, 5)].map(|(level, id)| marker(level, id));
    docx.has("document.xml", &markers.each_ref().map(String::as_str));
    docx.has("numbering.xml", &["w:numId=\"4\"", "startOverride w:val=\"3\"", "w:numId=\"5\""]);
}

#[test]
fn equations_have_numbers_that_references_follow() {
    let docx = Docx::of(
        "See $\\eqref{b}$.\n\n$$x\\label{a}$$\n\n$$\\begin{align}p&=q\\label{b}\\\\&=r\\tag{*}\\end{align}$$",
    );
    docx.has("document.xml", &["REF _Ref1", ">2<", "<w:tbl>", "<m:t>x", "SEQ Equation", ">1<"]);
    docx.has("document.xml", &["<m:t>p", "<m:t>q", "\"_Ref1\"", "SEQ", ">2<", "<m:t>r", ">*<"]);
}

#[test]
fn a_table_repeats_its_heading_and_breaks_lines_in_cells() {
    let docx = Docx::of("| a | b |\n|---|--:|\n| one<br>two | |");
    docx.has("document.xml", &["<w:tblGrid>", "tblHeader", "\"right\"", "one", "<w:br/>", "two"]);
}

#[test]
fn a_drawing_goes_as_vectors_and_as_pixels() {
    let folder = tempfile::tempdir().unwrap();
    let svg =
        "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='20'><circle r='9'/></svg>";
    std::fs::write(folder.path().join("a.svg"), svg).unwrap();
    let docx = Docx::with("![A dot](a.svg)", |context| context.folder = Some(folder.path().into()));
    docx.has(
        "document.xml",
        &["cx=\"381000\" cy=\"190500\"", "descr=\"A dot\"", "image1.png", "svgBlip"],
    );
    assert_eq!(docx.0["word/media/image2.svg"], svg);
}

#[test]
fn the_options_overrule_the_front_matter() {
    let note = "---\ntitle: T\npapersize: a5\ntoc: true\nmargin: 1in\n---\n\n# One";
    Docx::of(note)
        .has("document.xml", &[">T<", "TOC \\o", "One", "Heading1", "w:w=\"8391\"", "1440"]);
    let docx = Docx::with(note, |context| context.pages.paper = Some(Paper::Letter));
    docx.has("document.xml", &["<w:pgSz w:w=\"12240\" w:h=\"15840\"/>"]);
}
