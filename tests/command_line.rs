//! Exit codes, messages and the batch protocol.

use serde_json::json;

use crate::support::{batch, finish, output, program, run};

#[test]
fn bad_usage_exits_with_2() {
    assert_eq!(run(&["convert", "x"]).code, 2);
    let outcome = run(&["convert", "--to", "klingon", "x"]);
    assert_eq!(outcome.code, 2);
    assert!(outcome.stderr.contains("unknown format `klingon`"), "{}", outcome.stderr);
}

#[test]
fn a_formula_comes_from_an_argument_or_standard_input() {
    assert_eq!(output(&["convert", "--to", "text", r"-\sqrt{x}"]), "-sqrt(x)");
    let piped = finish(program().args(["convert", "--to", "latex"]), "sqrt(x)\n");
    assert_eq!(piped.stdout, "\\sqrt{x}\n");
}

#[test]
fn batch_goes_on_after_a_failed_request() {
    let good = json!({"do": "convert", "to": "latex", "input": "x"});
    let replies = batch(&[json!({"do": "dance"}), json!([1]), good]);
    assert!(replies[0]["error"].as_str().unwrap().contains("dance"));
    assert!(replies[1]["error"].is_string());
    assert_eq!(replies[2], json!({"output": "x"}));
}

#[test]
fn an_error_in_a_formula_shows_its_place() {
    let outcome = run(&["convert", "--to", "latex", "2*(x+"]);
    assert_eq!((outcome.code, outcome.stdout.as_str()), (1, ""));
    assert!(outcome.stderr.ends_with("  2*(x+\n       ^\n"), "{}", outcome.stderr);
}

#[test]
fn the_tour_has_no_problem_but_its_one_wrong_step() {
    let tour = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/tour.md");
    let outcome = run(&["check", "--json", "--derivations", tour]);
    let report: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    let kinds: Vec<_> =
        report["problems"].as_array().unwrap().iter().map(|it| &it["kind"]).collect();
    assert_eq!(kinds, ["wrong-step"]);
}

#[test]
fn the_keys_in_the_tour_give_what_it_shows() {
    let rows = include_str!("../examples/tour.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.strip_suffix(" |")?.split_once("` | "));
    let (requests, wanted): (Vec<_>, Vec<_>) = rows
        .map(|(keys, formula)| {
            let keys = format!("${}$", keys.replace('<', "<lt>"));
            (json!({"do": "edit", "input": "", "keys": keys}), formula)
        })
        .unzip();
    let replies = batch(&requests);
    let typed: Vec<_> =
        replies.iter().map(|reply| reply["output"].as_str().unwrap().trim()).collect();
    assert_eq!((typed.len(), typed), (3, wanted));
}

#[test]
fn manual_pages_and_completions_are_generated() {
    let folder = tempfile::tempdir().unwrap();
    output(&["generate", "man", folder.path().to_str().unwrap()]);
    let page = std::fs::read_to_string(folder.path().join("radicand-export.1")).unwrap();
    assert!(page.contains("Write a note in another file format"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(output(&["generate", "completions", shell]).contains("derivations"), "{shell}");
    }
}

#[test]
fn standard_input_may_be_utf16() {
    let folder = tempfile::tempdir().unwrap();
    for (command, input, answer) in [
        ("eval", "2×3", "6"),
        ("batch", r#"{"do":"eval","from":"text","input":"2×3"}"#, r#"{"result":"6"}"#),
    ] {
        let (path, marked) = (folder.path().join(command), format!("\u{feff}{input}\r\n"));
        std::fs::write(&path, marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            .unwrap();
        let stdin = std::fs::File::open(path).unwrap();
        let output = crate::support::program().arg(command).stdin(stdin).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), answer);
    }
}

#[test]
fn a_folder_is_searched_and_its_links_are_checked() {
    let folder = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8]); 3] = [
        ("a.md", b"[[b#Sums]] [[b#Gone]] [x](/c) [up](#top)\n\n<a id=\"top\"></a>\n"),
        ("b.md", b"# Sums\n\nSo $c = -x^{2}$.\n"),
        ("binary.md", b"\0\x01\0\0\0\0"),
    ];
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let path = folder.path().to_str().unwrap();

    let found = run(&["search", "--formula", "--equal", "-xx", path]);
    assert_eq!((found.code, found.stdout), (0, format!("{path}/b.md:3:9: c = -x^{{2}}\n")));
    assert!(found.stderr.contains("passed over binary.md"), "{}", found.stderr);
    assert_eq!(run(&["search", "--formula", r"\nonsense", path]).code, 1);
    assert_eq!(run(&["search", "--equal", "x", path]).code, 2);

    let checked = run(&["check", "--links", path]).stdout;
    let broken: Vec<_> = checked.lines().map(|line| line.split('`').nth(1).unwrap()).collect();
    assert_eq!(broken, ["b#Gone", "/c"]);
}
