//! `radicand plot`, and plots in exported notes.

use std::fs;

use radicand_icons::note::{FormatContext, Position};
use radicand_plot::Plot;

use crate::support::{output, run};

#[test]
fn a_plot_is_written_in_the_format_of_its_extension() {
    let folder = tempfile::tempdir().unwrap();
    for (name, mark) in
        [("p.svg", "<svg"), ("p.png", "PNG"), ("p.pdf", "%PDF"), ("p.tikz", r"\draw")]
    {
        let path = folder.path().join(name);
        output(&["plot", "sin(x)", r"x^2+y^2\le 4", "-o", path.to_str().unwrap()]);
        assert!(String::from_utf8_lossy(&fs::read(path).unwrap()).contains(mark), "{name}");
    }
}

#[test]
fn bad_curves_and_bad_usage_are_told_apart_and_write_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p.svg");
    let out = path.to_str().unwrap();
    let undefined = run(&["plot", "x", "a*x", "-o", out]);
    assert_eq!(undefined.code, 1);
    assert!(undefined.stderr.contains("`a*x`: a is not defined"), "{}", undefined.stderr);
    assert_eq!(run(&["plot", "x", "--view", "3..1,0..1", "-o", out]).code, 2);
    assert_eq!(run(&["plot", "x", "-o", &format!("{out}.bmp")]).code, 2);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn every_export_of_a_note_keeps_its_plot() {
    let folder = tempfile::tempdir().unwrap();
    let note = folder.path().join("note.md");
    fs::write(&note, "Let $a:=2$.\n\n```plot\n$\\tan ax$\nview: -3..3, -4..4\n```\n").unwrap();
    let dashes = "stroke-dasharray";
    let marks = [
        ("svg", dashes),
        ("html", "data:image/svg+xml"),
        ("typ", dashes),
        ("tex", "dash pattern"),
        ("rad", "-3..3"),
    ];
    for (extension, mark) in marks {
        let path = note.with_extension(extension);
        output(&["export", note.to_str().unwrap(), "-o", path.to_str().unwrap()]);
        assert!(fs::read_to_string(path).unwrap().contains(mark), "{extension}");
    }
}

#[test]
fn added_and_declared_kinds_are_plotted() {
    let source = r#"```radicand
(kinds: [(name: "cube", arguments: ["u"], definition: "u^3")])
```

$a:=2$

```plot
besselj(0,a*x)
cube(x+a)
```
"#;
    let registry = radicand::registry();
    let note = FormatContext::new(&registry).read("md", source.as_bytes()).unwrap();
    let plot = Plot::in_note(&note, Position::new(2, 0, 0), &registry).unwrap();
    assert_eq!(plot.problems().collect::<Vec<_>>(), []);
}
