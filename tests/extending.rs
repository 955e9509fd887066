//! New kinds, declared and compiled. The examples come from `docs/extending.md`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{batch, finish, output, program};

const MANUAL: &str = include_str!("../docs/extending.md");

fn blocks(language: &str) -> Vec<&'static str> {
    let blocks: Vec<_> = MANUAL
        .split("```")
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect();
    assert!(!blocks.is_empty());
    blocks
}

/// The program with `declarations` in its settings folder.
fn declaring(settings: &Path, declarations: impl AsRef<[u8]>) -> Command {
    let folder = settings.join("radicand/extensions");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("mine.ron"), declarations).unwrap();
    let mut command = program();
    command.env("XDG_CONFIG_HOME", settings);
    command
}

fn edited(note: &str, keys: &str) -> String {
    let reply = &batch(&[json!({"do": "edit", "input": note, "keys": keys})])[0];
    reply["output"].as_str().unwrap_or_else(|| panic!("{reply}")).trim_end().to_owned()
}

#[test]
fn the_manuals_commands_print_what_it_says() {
    let settings = tempfile::tempdir().unwrap();
    for example in blocks("console").concat().split("$ radicand ").skip(1) {
        let (line, printed) = example.split_once('\n').unwrap();
        let (flags, formula) = line.split_once('\'').unwrap();
        let mut command = declaring(settings.path(), blocks("radicand")[0]);
        let outcome =
            finish(command.args(flags.split_whitespace()).arg(formula.trim_end_matches('\'')), "");
        assert_eq!(outcome.stdout, printed, "{line}: {}", outcome.stderr);
    }
}

#[test]
fn the_manuals_rust_is_compiled_code() {
    let code = concat!(
        include_str!("../extensions/bessel/src/lib.rs"),
        include_str!("../examples/own-extension/src/main.rs"),
        include_str!("../examples/own-extension/src/contraction.rs"),
        include_str!("../examples/own-extension/src/swap.rs"),
    );
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    for block in blocks("rust") {
        assert!(squeezed(code).contains(&squeezed(block)), "{block}");
    }
}

#[test]
fn a_note_declares_its_own_kinds() {
    let declared = format!("```radicand\n{}```\n\n", blocks("radicand")[0]);
    let last_line = |formula: &str, keys| {
        edited(&(declared.clone() + formula), keys).lines().last().unwrap().to_owned()
    };
    assert_eq!(
        last_line("So", r"<C-End> $\logistic{0}=$"),
        r"So $\logistic{0}=\frac{1}{2}$<!--radicand live-->"
    );
    assert_eq!(
        last_line(r"$\logistic{t}+\logistic{-t}$", "<find:t><A-Up><A-Up><run:collapse>"),
        "$1$"
    );
}

#[test]
fn a_definition_keeps_its_own_variables() {
    let kinds = r#"```radicand
(kinds: [
    (name: "area", arguments: ["x"], definition: "integrate(x^2, x, 0, x)"),
    (name: "rows", arguments: ["n"], definition: "sum(k*n, k, 1, 2)"),
    (name: "pair", arguments: ["x", "x_1"], definition: "x+2*x_1"),
])
```

"#;
    for command in ["evaluate", "engine evaluate"] {
        for (call, value) in [(r"\area{3}", "9"), (r"\rows{k}", "3k"), (r"\pair{1}{10}", "21")] {
            let note =
                edited(&format!("{kinds}${call}$"), &format!("<C-End><Left><run:{command}>"));
            assert!(note.trim_end().ends_with(&format!("${value}$")), "{command}: {note}");
        }
    }
}

#[test]
fn a_bad_declaration_names_its_line_and_spares_the_others() {
    let settings = tempfile::tempdir().unwrap();
    let source = "(kinds: [\n(name: \"twice\", arguments: [\"x\"], definition: \"2*x\"),\n\
                  (name: \"bad\",\narguments: [\"x\"],\ndefinition: \"bad(x)+1\"),\n(name: 3),\n])";
    let utf16 = format!("\u{feff}{}", source.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for saved in [source.as_bytes().to_vec(), utf16] {
        let outcome = finish(
            declaring(settings.path(), saved).args(["eval", "--task", "evaluate", "twice(4)"]),
            "",
        );
        assert_eq!(outcome.stdout, "8\n");
        assert!(
            outcome.stderr.contains("mine.ron:5: `definition`: `bad` cannot be"),
            "{}",
            outcome.stderr
        );
        assert!(outcome.stderr.contains("mine.ron:6: "), "{}", outcome.stderr);
    }
}

#[test]
fn rules_that_loop_run_out_of_budget() {
    let settings = tempfile::tempdir().unwrap();
    let rule = r#"(rules: [(name: "grow", variables: ["u"], pattern: "sin(u)", replacement: "sin(u+1)")])"#;
    let outcome =
        finish(declaring(settings.path(), rule).args(["eval", "--task", "collapse", "sin(x)"]), "");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (1, ""), "{}", outcome.stderr);
}

#[test]
fn bessel_functions_behave_like_built_in_ones() {
    assert_eq!(edited("", r"$\besselj{0}{x}+1$"), r"$\besselj{0}{x}+1$");
    assert_eq!(edited(r"$\besselj{0}{x}$", "<find:x>2t"), r"$\besselj{0}{2t}$");
    let lowered = edited(r"$\besselj{2}{x}$", "<find:x><A-Up><run:bessel-recurrence>");
    assert_eq!(lowered, r"$\frac{2\besselj{1}{x}}{x}-\besselj{0}{x}$");
    assert!(output(&["eval", "--task", "approximate", "besselj(0, 1)"]).starts_with("0.76519768"));
    assert_eq!(output(&["eval", "--task", "collapse", "bessely(-3, x)"]), "-bessely(3, x)");
}

#[test]
fn a_crate_outside_the_workspace_builds_the_whole_program() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let (example, outside) = (root.join("examples/own-extension"), tempfile::tempdir().unwrap());
    fs::create_dir(outside.path().join("src")).unwrap();
    for file in ["src/main.rs", "src/contraction.rs", "src/swap.rs"] {
        fs::copy(example.join(file), outside.path().join(file)).unwrap();
    }
    // With the same versions, profiles and target folder, most of the building is already done.
    let workspace = fs::read_to_string(root.join("Cargo.toml")).unwrap();
    let manifest = fs::read_to_string(example.join("Cargo.toml"))
        .unwrap()
        .replace("../..", root.to_str().unwrap());
    fs::write(
        outside.path().join("Cargo.toml"),
        manifest + &workspace[workspace.find("[profile").unwrap()..],
    )
    .unwrap();
    fs::copy(root.join("Cargo.lock"), outside.path().join("Cargo.lock")).unwrap();
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&outside).env("CARGO_TARGET_DIR", target).args([
        "run",
        "--quiet",
        "--no-default-features",
        "batch",
    ]);

    let note = r"$\contraction{a}{\besselj{a}{b}}{b}^2$";
    let requests = [
        json!({"do": "edit", "input": note, "keys": "<find:2><A-Up><run:swap a,b>"}),
        json!({"do": "render", "from": "latex", "input": r"\contraction{a}{b}{c}"}),
    ];
    let outcome = finish(&mut cargo, &format!("{}\n{}\n", requests[0], requests[1]));
    let replies: Vec<Value> =
        outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(replies.len(), 2, "{}", outcome.stderr);
    let saved = replies[0]["output"].as_str().unwrap().trim_end();
    assert_eq!(saved, r"$\contraction{b}{\besselj{b}{a}}{a}^2$");
    assert_eq!(replies[1]["output"].as_str().unwrap().matches("<rect").count(), 3);

    // The stock program does not know the kind, and keeps it.
    assert_eq!(edited(saved, "<find:2>3"), saved.replace('2', "3"));
}
