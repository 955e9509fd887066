//! What must hold of each reader, whatever its input. Each function panics if it does not.
//!
//! The end-to-end tests include this file, and run it on everything in `fuzz/inputs`.

use std::sync::LazyLock;

use radicand_converters::algebraic::openmath::Object;
use radicand_converters::notes;
use radicand_converters::pages::{PictureFormat, PictureOptions, formula_picture};
use radicand_icons::note::{FormatContext, Note, Position};
use radicand_icons::{ConvertError, Converter, Reading, Scope};
use radicand_model::Registry;

static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    registry
});

/// What a text file is saved as: its own bytes, but in an older encoding that has two codes for a
/// character the usual one. Nothing if that encoding cannot write all that it reads, as Big5 cannot.
fn saved_form(input: &[u8]) -> Option<Vec<u8>> {
    let notes::Decoded { text, form, .. } = notes::decode(input).ok()?;
    let saved = notes::encode(text, &form).ok();
    assert!(!form.encoding.starts_with("UTF") || saved.as_deref() == Some(input));
    saved
}

/// Markdown is saved byte for byte, also by way of `.rad`, and can be edited and exported.
pub fn markdown(input: &[u8]) {
    let mut context = FormatContext::new(&REGISTRY);
    let Ok(mut note) = context.read("md", input) else { return };
    let unchanged = saved_form(input);
    assert!(context.write("md", &note).ok() == unchanged, "saving changed the file");
    survey(&notes::decode(input).unwrap().text);
    let exact = context.write("rad", &note).unwrap();
    let back = context.read("rad", &exact).unwrap();
    assert!(back == note, "the note changed in .rad");
    assert!(context.write("md", &back).ok() == unchanged, "the Markdown changed in .rad");
    export(&note);

    const WORD: &str = "Zq7";
    let block = input.len() % note.block_count();
    let middle = note.clamp(Position::new(block, 0, note.block(block).text().len() / 2));
    note.insert(middle, &WORD.into());
    // An older encoding might be guessed otherwise for the new bytes.
    note.set_form(Default::default());
    let saved = context.write("md", &note).unwrap();
    assert!(String::from_utf8(saved).unwrap().contains(WORD), "a typed word was lost");
}

/// Proofreading ends, marks only what is there, and says the same a second time.
pub fn proofreading(input: &[u8]) {
    let Ok(note) = FormatContext::new(&REGISTRY).read("md", input) else { return };
    let proofreader = radicand_proof::Proofreader::default();
    let read = || proofreader.steps(&note, radicand_proof::Report::All, &REGISTRY);
    let steps = read();
    for step in &steps {
        let part = note.formula(step.at).and_then(|formula| formula.expr().at(&step.part));
        assert!(part.is_some(), "{step:?} marks nothing");
    }
    assert!(steps == read(), "a verdict changed");
}

/// A notebook is refused, or is saved byte for byte and can be exported.
pub fn notebook(input: &[u8]) {
    let mut context = FormatContext::new(&REGISTRY);
    let Ok(note) = context.read("ipynb", input) else { return };
    assert!(context.write("ipynb", &note).ok() == saved_form(input), "saving changed the file");
    export(&note);
}

/// A note opens and is saved byte for byte, whatever the other files of its folder hold.
pub fn folder(input: &[u8]) {
    const MARKS: [&str; 4] = [".obsidian", "myst.yml", "_quarto.yml", "_bookdown.yml"];
    let folder = tempfile::tempdir().unwrap();
    for name in [MARKS[input.len() % MARKS.len()], "a.js", "a.tex", "a.bib", "a.md", "note.md"] {
        std::fs::write(folder.path().join(name), input).unwrap();
    }
    let mut context = FormatContext::for_file(&REGISTRY, &folder.path().join("note.md"));
    let Ok(note) = context.read("md", input) else { return };
    assert!(context.write("md", &note).ok() == saved_form(input), "saving changed the file");
    export(&note);
}

/// What a folder's index finds lies in the text, and a link's address can be rewritten in place.
fn survey(text: &str) {
    let survey = notes::Survey::of(text);
    let links = survey.links.iter().flat_map(|link| [&link.address, &link.fragment]);
    let formulas = survey.formulas.iter().flat_map(|formula| [&formula.inside, &formula.delimited]);
    assert!(links.chain(formulas).all(|range| text.get(range.clone()).is_some()));
    assert!(survey.links.is_sorted_by(|a, b| a.address.end <= b.address.start));
}

/// A `.rad` file is refused, or can be saved again and exported.
pub fn rad(input: &[u8]) {
    let mut context = FormatContext::new(&REGISTRY);
    let Ok(note) = context.read("rad", input) else { return };
    let saved = context.write("rad", &note).unwrap();
    assert!(context.read("rad", &saved).unwrap() == note, "saving changed the note");
    export(&note);
}

/// HTML is refused, or can be saved and exported.
pub fn html(input: &[u8]) {
    if let Ok(note) = FormatContext::new(&REGISTRY).read("html", input) {
        export(&note);
    }
}

/// LaTeX is refused, or can be laid out and written in every syntax.
pub fn latex(input: &[u8]) {
    formula("latex", input);
}

/// The same for `text` and the syntaxes of computer algebra systems.
pub fn algebraic(input: &[u8]) {
    for syntax in ["text", "maxima", "reduce", "maple", "prefix"] {
        formula(syntax, input);
    }
}

/// The same for presentation and content MathML.
pub fn mathml(input: &[u8]) {
    formula("mathml", input);
    formula("content-mathml", input);
}

/// The same for Word's equations.
pub fn omml(input: &[u8]) {
    formula("omml", input);
}

/// The same for OpenMath's XML.
pub fn openmath_xml(input: &[u8]) {
    formula("openmath", input);
}

/// The same for OpenMath's binary encoding.
pub fn openmath_binary(input: &[u8]) {
    if let Ok(object) = Object::from_bytes(input) {
        let scope = Scope::new(&REGISTRY);
        let _ = (object.to_xml(), object.to_binary());
        object.to_expr(&scope).iter().for_each(|reading| show(reading, &scope));
    }
}

fn export(note: &Note) {
    notes::check(note);
    let mut context = FormatContext::new(&REGISTRY);
    for format in ["md", "tex", "typ", "svg", "docx", "rtf-fragment", "py"] {
        let _ = context.write(format, note);
    }
    if let Ok(html) = context.write("html-fragment", note) {
        assert!(!String::from_utf8(html).unwrap().contains("<script"), "a script got through");
    }
}

fn formula(syntax: &str, input: &[u8]) {
    let Ok(source) = std::str::from_utf8(input) else { return };
    let mut scope = Scope::new(&REGISTRY);
    scope.display = input.len().is_multiple_of(2);
    let places = match scope.read(syntax, source) {
        Ok(reading) => {
            show(&reading, &scope);
            reading.problems.into_iter().map(|problem| problem.range).collect()
        }
        Err(ConvertError { range, .. }) => Vec::from_iter(range),
    };
    for place in places {
        assert!(source.get(place.clone()).is_some(), "{place:?} is not a place in the source");
    }
}

fn show(Reading { expr, .. }: &Reading, scope: &Scope) {
    let mut options = PictureOptions::new(&REGISTRY, scope.display);
    options.width = Some(120.0);
    let _ = formula_picture(expr, &options, PictureFormat::Svg);
    for (_, converter) in REGISTRY.all::<Box<dyn Converter>>() {
        let _ = converter.write(expr, scope);
    }
}

/// Whatever a note says of its names, each of its formulas can be read with them.
pub fn names(input: &[u8]) {
    let Ok(note) = FormatContext::new(&REGISTRY).read("md", input) else { return };
    for (at, formula) in note.formulas() {
        let (names, expr) = (note.names_at(at).within(formula.expr()), formula.expr());
        let _ = (names.sort_of(expr), names.doubts(expr));
        for (name, span) in names.occurrences(expr) {
            assert!(expr.at(&span).is_some(), "a name lies outside its formula");
            note.origin_of(&names.get(&name), at);
        }
    }
}
