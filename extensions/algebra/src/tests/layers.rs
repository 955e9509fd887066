//! The layers of the crate use only what lies below them.

use std::path::Path;

use super::examples::sources;

/// From the lowest to the highest.
const LAYERS: [&str; 5] = ["base", "rewriting", "rules", "tasks", "commands"];

/// The names by which `layer` is reached from the crate's root: its own and those it exports.
fn names_of(layer: &str) -> Vec<&str> {
    let exports = include_str!("../lib.rs").split("pub use ").skip(1);
    let own = exports.filter(|export| export.starts_with(layer));
    let lists = own.filter_map(|export| export.split(';').next()?.rsplit("::").next());
    lists.flat_map(words).chain([layer]).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first name of each path from the crate's root in `code`.
fn imports(code: &str) -> Vec<&str> {
    let paths = code.split("crate::").skip(1);
    let names = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(list) => words(list.split('}').next().unwrap()).collect::<Vec<_>>(),
        None => words(path).take(1).collect(),
    });
    names.collect()
}

#[test]
fn no_import_runs_upwards() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (height, layer) in LAYERS.iter().enumerate() {
        let above: Vec<_> = LAYERS[height + 1..].iter().flat_map(|layer| names_of(layer)).collect();
        for (path, text) in sources(&source.join(layer)) {
            let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            let code: String = lines.collect();
            let upward = imports(&code).into_iter().find(|name| above.contains(name));
            assert_eq!(upward, None, "in {}", path.display());
        }
    }
}
