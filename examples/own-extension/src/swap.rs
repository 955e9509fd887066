//! `swap a, b` exchanges two subexpressions throughout the selection.

use radicand_icons::editor::{Change, Command, Outcome, Request};
use radicand_model::{Meaning, Registry};

pub fn register(registry: &mut Registry) {
    let command = Command::rewrite("Swap", swap).menu("Rewrite").prompt("Swap, as in a, b");
    registry.add("swap", command);
}

/// Templates reach into every kind's children, so this needs to know none of them.
fn swap(request: &Request) -> Result<Outcome, String> {
    let pair = request.scope.clone().read("latex", &request.argument);
    match pair.map_err(|error| error.message)?.expr.meaning() {
        Meaning::List(pair) if pair.len() == 2 => {
            let swapped = [pair[1].clone(), pair[0].clone()];
            Ok(Change::Replace(request.expr.template(&pair).instantiate(&swapped)).into())
        }
        _ => Err("give two expressions with a comma between them".into()),
    }
}
