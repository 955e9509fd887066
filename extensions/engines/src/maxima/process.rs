//! A child process that cannot block us, flood us or outlive us.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;

use super::keeper::Keeper;
use crate::engine::PATIENCE;
use crate::{Error, Job};

/// How much Maxima may print for one request.
const MAX_OUTPUT_BYTES: usize = 4 << 20;

pub(super) struct Process {
    child: Child,
    _keeper: Keeper,
    input: Sender<String>,
    output: Receiver<Vec<u8>>,
    unread: io::Cursor<Vec<u8>>,
    received: usize,
}

impl Process {
    pub(super) fn start(program: &Path) -> io::Result<Process> {
        let (mut stdout, writer) = io::pipe()?;
        let mut command = Command::new(program);
        // Maxima loads start-up files and packages from its folder, which must not be a note's.
        command.args(["--very-quiet", "--init=radicand-has-no-init"]).current_dir("/");
        // Left alone, GCL lets each process grow to all the machine's memory before it collects.
        command.env("GCL_MEM_MULTIPLE", "0.125");
        command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        let (keeper, mut child) = Keeper::spawn(&mut command)?;
        let mut stdin = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let (input, requests) = mpsc::channel::<String>();
        let (chunks, output) = mpsc::sync_channel(16);
        let process = Process {
            child,
            _keeper: keeper,
            input,
            output,
            unread: Default::default(),
            received: 0,
        };
        thread::Builder::new()
            .spawn(move || requests.iter().try_for_each(|text| stdin.write_all(text.as_bytes())))?;
        thread::Builder::new().spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(count @ 1..) = stdout.read(&mut buffer)
                && chunks.send(buffer[..count].to_vec()).is_ok()
            {}
        })?;
        Ok(process)
    }

    /// This process, ready for another request, unless it has ended.
    pub(super) fn if_running(mut self) -> Option<Process> {
        self.received = 0;
        matches!(self.child.try_wait(), Ok(None)).then_some(self)
    }

    /// If the process has ended, [`Process::line`] will say so.
    pub(super) fn send(&self, text: String) {
        self.input.send(text).ok();
    }

    pub(super) fn line(&mut self, job: &Job) -> Result<String, Error> {
        let failed = |what: &str| Error::Failed(format!("Maxima {what}"));
        let mut line = Vec::new();
        loop {
            io::BufRead::read_until(&mut self.unread, b'\n', &mut line).ok();
            if line.ends_with(b"\n") {
                return String::from_utf8(line)
                    .map_err(|_| failed("printed text that is not UTF-8"));
            }
            job.check()?;
            match self.output.recv_timeout(PATIENCE) {
                Ok(chunk) => {
                    self.received += chunk.len();
                    self.unread = io::Cursor::new(chunk);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(failed("stopped unexpectedly")),
            }
            if self.received > MAX_OUTPUT_BYTES {
                return Err(failed(&format!("printed more than {} MiB", MAX_OUTPUT_BYTES >> 20)));
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
