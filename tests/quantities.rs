//! Quantities in batch replies, in checked notes and in a saved calculation sheet.

use serde_json::{Value, json};

use crate::support::{batch, run};

#[test]
fn a_reply_gives_the_unrounded_value_in_base_units() {
    let input = r"\frac{10\,\text{km}}{3\,\text{min}}";
    let replies =
        batch(&[json!({"do": "eval", "from": "latex", "task": "approximate", "input": input})]);
    let quantity = &replies[0]["quantity"];
    assert!((quantity["si"].as_f64().unwrap() - 500.0 / 9.0).abs() < 1e-12, "{}", replies[0]);
    assert_eq!(quantity["dimension"], json!({"m": 1, "s": -1}));
    assert!(
        replies[0]["result"].as_str().unwrap().starts_with("3.333*")
            && replies[0]["warnings"].is_null()
    );
}

#[test]
fn the_saved_sheet_is_right_and_a_change_from_outside_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let kinds = |markdown: &str| {
        let path = folder.path().join("sheet.md");
        std::fs::write(&path, markdown).unwrap();
        let report = run(&["check", "--json", "--derivations", path.to_str().unwrap()]).stdout;
        let report: Value = serde_json::from_str(&report).unwrap();
        report["problems"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["kind"].clone())
            .collect::<Vec<_>>()
    };
    let sheet = include_str!("samples/sheet.md");
    assert_eq!(kinds(sheet), [""; 0]);
    assert_eq!(kinds(&sheet.replace("21.6", "22")), ["stale-result"]);
    assert_eq!(kinds(r"$(2.0\,\mathrm{kg})(3.0\,\mathrm{m/s})=6.0\,\mathrm{N}$"), ["wrong-step"]);
}
