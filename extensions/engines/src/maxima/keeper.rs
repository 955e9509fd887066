//! What ends a child and all its own children, however this program ends.

use std::io;
use std::process::{Child, Command};

/// A shell that leads the child's process group, and ends the whole group when its input closes.
/// The system closes that input even after `kill -9`.
#[cfg(unix)]
pub(super) struct Keeper(Child);

#[cfg(unix)]
impl Keeper {
    pub(super) fn spawn(kept: &mut Command) -> io::Result<(Keeper, Child)> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read line; kill -9 0"]).process_group(0);
        let shell = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let keeper = Keeper(shell.spawn()?);
        let child = kept.process_group(keeper.0.id().cast_signed()).spawn()?;
        Ok((keeper, child))
    }
}

#[cfg(unix)]
impl Drop for Keeper {
    fn drop(&mut self) {
        // Waiting closes the input first.
        self.0.wait().ok();
    }
}

/// A job whose processes Windows ends when its last handle closes.
#[cfg(windows)]
pub(super) struct Keeper {
    _job: win32job::Job,
}

#[cfg(windows)]
impl Keeper {
    pub(super) fn spawn(kept: &mut Command) -> io::Result<(Keeper, Child)> {
        use std::os::windows::io::AsRawHandle;
        use std::os::windows::process::CommandExt;
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        let mut limits = win32job::ExtendedLimitInfo::new();
        let job = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
        // Maxima starts as a batch file, which takes far longer to reach its Lisp than this takes.
        let mut child = kept.creation_flags(CREATE_NO_WINDOW).spawn()?;
        job.assign_process(child.as_raw_handle() as isize).inspect_err(|_| drop(child.kill()))?;
        Ok((Keeper { _job: job }, child))
    }
}
