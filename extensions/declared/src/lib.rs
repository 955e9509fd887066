//! Kinds and rewrite rules that users declare without compiling, in RON.
//!
//! A declaration is data: it can add notation and rules, and can never run anything. A bad one is
//! reported with its line and left out, and the others still hold.

mod entry;
mod kinds;
mod rules;

use std::path::Path;

use radicand_icons::note::{DECLARATIONS, NoteDeclarations};
use radicand_model::Registry;
use ron::value::RawValue;
use serde::Deserialize;

use entry::{Entry, Fault};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Declarations<'a> {
    #[serde(borrow, default)]
    kinds: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    rules: Vec<&'a RawValue>,
}

/// Lets notes declare kinds and rules in a fenced block.
pub fn register(registry: &mut Registry) {
    registry.add(DECLARATIONS, Box::new(InNotes) as Box<dyn NoteDeclarations>);
}

struct InNotes;

impl NoteDeclarations for InNotes {
    fn declare(&self, source: &str, registry: &mut Registry) -> Vec<(usize, String)> {
        declare(source, registry).into_iter().map(|fault| (fault.line, fault.message)).collect()
    }
}

/// Adds the declarations of every `.ron` file in `folder`, in the order of their names, and returns
/// a message with file and line for each bad one. A missing folder declares nothing.
pub fn load_folder(folder: &Path, registry: &mut Registry) -> Vec<String> {
    let entries =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|end| end == "ron")).collect();
    files.sort();
    let mut messages = Vec::new();
    for file in files {
        let name = file.display();
        match read(&file) {
            Ok(source) => messages.extend(
                declare(&source, registry)
                    .iter()
                    .map(|fault| format!("{name}:{}: {}", fault.line + 1, fault.message)),
            ),
            Err(cause) => messages.push(format!("{name}: {cause}")),
        }
    }
    messages
}

fn read(file: &Path) -> Result<String, Box<dyn std::error::Error>> {
    Ok(radicand_converters::notes::decode(&std::fs::read(file)?)?.plain())
}

fn declare(source: &str, registry: &mut Registry) -> Vec<Fault> {
    let declarations: Declarations = match ron::from_str(source) {
        Ok(declarations) => declarations,
        Err(error) => return vec![Fault::of_syntax(&error, 0)],
    };
    let mut faults = Vec::new();
    for raw in declarations.kinds {
        faults.extend(kinds::declare(&Entry::new(source, raw), registry).err());
    }
    for raw in declarations.rules {
        faults.extend(rules::declare(&Entry::new(source, raw), registry).err());
    }
    faults
}
