//! Running the program as a user or a script would.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

/// What a finished run left behind.
#[derive(Debug)]
pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The program, kept away from the display and the settings of whoever runs the tests.
pub fn program() -> Command {
    let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join("empty-home");
    let mut command = Command::new(env!("CARGO_BIN_EXE_radicand"));
    command.env("XDG_CONFIG_HOME", home.join("config")).env("XDG_STATE_HOME", home.join("state"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

/// Runs `command` to its end with `input` as its standard input.
pub fn finish(command: &mut Command, input: &str) -> Outcome {
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|threads| {
        // A program that has no use for its input may close it early.
        threads.spawn(move || stdin.write_all(input.as_bytes()).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let code = output.status.code().unwrap_or_else(|| panic!("{command:?} was killed"));
    Outcome { code, stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// Runs the program with these arguments and no input.
pub fn run(arguments: &[&str]) -> Outcome {
    finish(program().args(arguments), "")
}

/// The standard output of a run that must succeed, without its last line end.
pub fn output(arguments: &[&str]) -> String {
    let outcome = run(arguments);
    assert_eq!(outcome.code, 0, "{arguments:?}: {}", outcome.stderr);
    outcome.stdout.trim_end_matches('\n').to_owned()
}

/// The replies of one `radicand batch` to these requests.
pub fn batch(requests: &[Value]) -> Vec<Value> {
    let input: String = requests.iter().map(|request| format!("{request}\n")).collect();
    let outcome = finish(program().arg("batch"), &input);
    let replies: Vec<Value> =
        outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(replies.len(), requests.len(), "{}", outcome.stderr);
    replies
}
