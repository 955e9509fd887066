//! The doubts of a command that is no single task, such as moving a term or listing steps.

use radicand_icons::editor::Request;

use super::{Answer, algebra, around_relation};

/// Each doubt costs the whole command again.
const MAX_DOUBTS: usize = 4;

/// The answer of `command`, with each doubt under whose other reading it would answer otherwise.
pub(super) fn with_doubts(request: &Request, command: fn(&Request) -> Answer) -> Answer {
    let mut answer = command(request)?;
    let mut doubts = algebra(request).names.doubts(&around_relation(request).expr);
    doubts.truncate(MAX_DOUBTS);
    doubts.retain(|doubt| {
        let mut other = request.clone();
        other.scope.names = request.scope.names.assuming(doubt);
        command(&other).as_ref() != Ok(&answer)
    });
    answer.doubts = doubts;
    Ok(answer)
}
