//! `radicand batch`: one JSON request a line in, one JSON reply a line out.

use std::io::{self, BufRead, Read, Write};

use anyhow::{Context, Result, anyhow};
use radicand_converters::notes::as_utf8;
use radicand_model::Registry;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{convert, edit, eval, render, steps};
use crate::panics;

/// The longest request, in bytes.
const MAX_REQUEST: u64 = 256 << 20;

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
enum Request {
    Convert(convert::Request),
    Render(render::Request),
    Edit(edit::Request),
    Eval(eval::Request),
    Steps(steps::Request),
}

pub(super) fn run(registry: &Registry) -> Result<()> {
    let (mut input, mut output) = (as_utf8(io::stdin().lock())?, io::stdout().lock());
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.by_ref().take(MAX_REQUEST + 1).read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        let mut warnings = Vec::new();
        let outcome = if line.len() as u64 > MAX_REQUEST {
            if !line.ends_with(b"\n") {
                input.skip_until(b'\n')?;
            }
            Err(anyhow!("the request is longer than {} MiB", MAX_REQUEST >> 20))
        } else if line.trim_ascii().is_empty() {
            continue;
        } else {
            panics::contain(|| answer(&line, registry, &mut warnings)).flatten()
        };
        let mut reply = outcome.unwrap_or_else(|error| json!({ "error": format!("{error:#}") }));
        if !warnings.is_empty() {
            reply["warnings"] = warnings.into();
        }
        output.write_all(format!("{reply}\n").as_bytes())?;
        output.flush()?;
    }
}

fn answer(line: &[u8], registry: &Registry, warnings: &mut Vec<String>) -> Result<Value> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    match serde_json::from_slice(line).context("bad request")? {
        Request::Convert(request) => convert::answer(request, registry, warnings),
        Request::Render(request) => render::answer(request, registry, warnings),
        Request::Edit(request) => edit::answer(request, registry, warnings),
        Request::Eval(request) => eval::answer(request, registry, warnings),
        Request::Steps(request) => steps::answer(request, registry, warnings),
    }
}
