//! Maxima as a child process.

mod arrays;
mod assumptions;
mod guard;
mod keeper;
mod prepare;
mod process;
mod program;
#[cfg(all(test, unix))]
mod tests;

use std::path::{Path, PathBuf};

use self::process::Process;
use crate::{Answer, Engine, Error, Job, Settings};

const SYNTAX: &str = "maxima";
const INSTALL: &str = "install it (on Debian: `sudo apt install maxima maxima-share`), \
    or give its program as `maxima` in the engine settings";

/// All that Maxima's questions can be answered with. The last two are for all other questions.
const CHOICES: [&str; 6] = ["positive", "negative", "zero", "nonzero", "yes", "no"];

/// How many lines of Maxima's own remarks are passed on.
const MAX_REMARKS: usize = 6;
const MAX_REMARK_LENGTH: usize = 300;

pub(crate) struct Maxima {
    program: PathBuf,
    process: Option<Process>,
}

impl Maxima {
    pub(crate) fn find(settings: &Settings) -> Result<Maxima, Error> {
        let wanted = settings.maxima.as_deref().unwrap_or(Path::new("maxima"));
        let program = program::find(wanted);
        let missing = || format!("Maxima was not found as `{}`; {INSTALL}", wanted.display());
        Ok(Maxima { program: program.ok_or_else(|| Error::Unavailable(missing()))?, process: None })
    }

    fn start(&self, job: &Job) -> Result<Process, Error> {
        let mut process = Process::start(&self.program).map_err(|error| {
            Error::Unavailable(format!("`{}` cannot be run: {error}", self.program.display()))
        })?;
        let lisp = include_str!("prelude.lisp").lines().filter(|line| !line.starts_with(';'));
        process.send(format!(":lisp (progn {} (values))\n", lisp.collect::<Vec<_>>().join(" ")));
        process.send(include_str!("prelude.mac").into());
        // What a Maxima prints as it starts differs between versions, and is no remark on a request.
        process.send("radicand_say(\"ready\", \"\")$\n".into());
        while process.line(job)?.trim() != "@ready" {}
        Ok(process)
    }

    /// Only a process that finished a request with no assumption is kept for the next.
    fn exchange(&mut self, request: &str, job: &Job) -> Result<Reply, Error> {
        let running = self.process.take().and_then(Process::if_running);
        let mut process = running.map_or_else(|| self.start(job), Ok)?;
        let ((request, digits), answers) = (guard::with_precision(request), job.answers.join(", "));
        let (before, after) = assumptions::around(job);
        process
            .send(format!("{before}radicand_run(\"{request}\", {digits}, [{answers}])$\n{after}"));
        let mut reply = Reply::default();
        let mut is_question = false;
        loop {
            let line = process.line(job)?;
            match line.trim().split_once(' ').unwrap_or((line.trim(), "")) {
                ("", _) => {}
                ("@question", _) => is_question = true,
                ("@result", text) => break reply.result = Some(text.into()),
                ("@failed" | "@unanswered", _) => break,
                _ if std::mem::take(&mut is_question) => reply.questions.push(guard::plain(&line)),
                // The package that sums says which of its methods failed.
                _ if line.contains("to nusum") => {}
                _ if reply.remarks.len() < MAX_REMARKS => {
                    reply
                        .remarks
                        .push(guard::plain(&line).chars().take(MAX_REMARK_LENGTH).collect());
                }
                _ => {}
            }
        }
        self.process = reply.questions.is_empty().then_some(process);
        Ok(reply)
    }
}

#[derive(Default)]
struct Reply {
    result: Option<String>,
    questions: Vec<String>,
    remarks: Vec<String>,
}

impl Engine for Maxima {
    fn evaluate(&mut self, job: &Job) -> Result<Answer, Error> {
        if let Some(answer) = job.answers.iter().find(|answer| !CHOICES.contains(&answer.as_str()))
        {
            return Err(Error::Failed(format!("`{answer}` is not an answer that Maxima takes")));
        }
        let writing = job.scope.write(SYNTAX, &prepare::expression(job)?)?;
        let request = guard::admit(&writing.text)?;
        let Reply { result, questions, remarks } = self.exchange(&request, job)?;
        if let Some(text) = questions.get(job.answers.len()) {
            return Err(Error::Question { text: text.clone(), choices: choices(text) });
        }
        if remarks.iter().any(|remark| remark == "Principal Value") {
            return Err(Error::Failed("the integral diverges at a pole between its limits".into()));
        }
        let remarks = remarks.join(" ");
        let result = result.ok_or_else(|| Error::Failed(format!("Maxima failed: {remarks}")))?;
        let reading = job.scope.clone().read(SYNTAX, &guard::restore(&result, &request)?);
        let unreadable = |error| Error::Failed(format!("Maxima's answer cannot be read: {error}"));
        let mut warnings = writing.warnings;
        let assumptions = questions.iter().zip(&job.answers);
        warnings.extend(assumptions.map(|(text, answer)| format!("assumed: {text} {answer}")));
        warnings.extend((!remarks.is_empty()).then(|| format!("Maxima: {remarks}")));
        Ok(Answer { warnings, ..Answer::new(reading.map_err(unreadable)?.expr) })
    }
}

fn choices(question: &str) -> Vec<String> {
    let (signs, others) = CHOICES.split_at(4);
    let has = |sign: &&&str| question.split([' ', ',', '?']).skip(2).any(|word| word == **sign);
    let named: Vec<_> = signs.iter().filter(has).collect();
    let choices = if named.len() > 1 { named } else { others.iter().collect() };
    choices.into_iter().map(ToString::to_string).collect()
}
