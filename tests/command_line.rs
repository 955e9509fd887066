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
