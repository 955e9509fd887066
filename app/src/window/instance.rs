//! A second launch hands its notes to the running window, by leaving their paths in a folder that
//! the window watches. There is one such inbox for each program, display and folder of state.
//!
//! Whoever removes a request's file has it, so the notes open once even if the window is slow.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use notify::{RecursiveMode, Watcher};
use radicand_converters::notes::write_atomically;

use crate::folders;
use crate::shell::Launches;

/// How long a launch waits for the running window.
const PATIENCE: Duration = Duration::from_secs(5);

const REQUEST: &str = "request";

/// Breaks if a running window has taken the notes. Otherwise this one may take those of others.
pub(super) fn join_running(notes: &[PathBuf]) -> ControlFlow<(), Option<Launches>> {
    let mut hasher = DefaultHasher::new();
    let display = ["WAYLAND_DISPLAY", "DISPLAY", "SESSIONNAME"].map(std::env::var_os);
    // Windows has the program twice, with two extensions.
    let program = std::env::current_exe().map(|path| path.with_extension("")).ok();
    (program, display, folders::state()).hash(&mut hasher);
    let inbox = folders::runtime().map(|it| it.join(format!("{:016x}", hasher.finish())));
    inbox.and_then(|inbox| meet(inbox, notes).ok()).unwrap_or(ControlFlow::Continue(None))
}

fn meet(inbox: PathBuf, notes: &[PathBuf]) -> io::Result<ControlFlow<(), Option<Launches>>> {
    fs::create_dir_all(&inbox)?;
    // The lock tells a running window from one that has crashed.
    let lock = File::create(inbox.with_extension("lock"))?;
    if lock.try_lock().is_err() {
        let paths = notes.iter().map(std::path::absolute).collect::<io::Result<Vec<_>>>()?;
        let request = inbox.join(format!("{}.{REQUEST}", std::process::id()));
        write_atomically(&request, &serde_json::to_vec(&paths)?)?;
        let start = Instant::now();
        while request.exists() && start.elapsed() < PATIENCE && lock.try_lock().is_err() {
            std::thread::sleep(Duration::from_millis(20));
        }
        if fs::remove_file(&request).is_err() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(Some(Box::new(move |open| listen(inbox, lock, open)))))
}

/// Calls `open` with the paths of each later launch, for as long as the program runs.
fn listen(inbox: PathBuf, lock: File, open: Box<dyn Fn(Vec<PathBuf>) + Send>) {
    let watch = move || -> notify::Result<()> {
        let (_lock, (changed, changes)) = (lock, std::sync::mpsc::channel());
        let mut watcher = notify::recommended_watcher(changed)?;
        watcher.watch(&inbox, RecursiveMode::NonRecursive)?;
        let take_all = || {
            let files = fs::read_dir(&inbox).into_iter().flatten().flatten();
            files.filter_map(|file| take(&file.path())).for_each(&open)
        };
        // Launches that come together, as from a file manager, find the first one still starting.
        take_all();
        // Reading the folder is an event too.
        changes.iter().flatten().filter(|event| !event.kind.is_access()).for_each(|_| take_all());
        Ok(())
    };
    std::thread::Builder::new().spawn(watch).ok();
}

/// The paths of a request, unless its launch was ended long ago.
fn take(file: &Path) -> Option<Vec<PathBuf>> {
    let written =
        file.extension().filter(|it| *it == REQUEST).and(file.metadata().ok())?.modified();
    let request = fs::read(file).ok()?;
    fs::remove_file(file).ok()?;
    let is_recent = written.ok()?.elapsed().unwrap_or_default() < 2 * PATIENCE;
    serde_json::from_slice(&request).ok().filter(|_| is_recent)
}
