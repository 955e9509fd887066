//! A second launch hands its notes to the running window, through a socket in the user's runtime
//! folder. There is one for each program, display and folder of state.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::os::unix::fs::DirBuilderExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How long either side waits for the other.
const PATIENCE: Duration = Duration::from_secs(5);

/// The longest list of paths that is read.
const MAX_REQUEST_BYTES: u64 = 1 << 20;

const DONE: &[u8] = b"done";

/// The socket of the first window. The lock beside it tells a live one from one that a crash left.
pub(super) struct Instance {
    listener: UnixListener,
    _lock: File,
}

pub(super) enum Launch {
    First(Instance),
    /// The running window has the notes now.
    HandedOver,
    /// There is no runtime folder, or the running window does not answer.
    Alone,
}

pub(super) fn launch(paths: &[PathBuf]) -> Launch {
    let mut hasher = DefaultHasher::new();
    let display = ["WAYLAND_DISPLAY", "DISPLAY"].map(std::env::var_os);
    (std::env::current_exe().ok(), display, crate::folders::state()).hash(&mut hasher);
    let socket = crate::folders::runtime().map(|it| it.join(format!("{:016x}", hasher.finish())));
    socket.and_then(|socket| meet(&socket, paths).ok()).unwrap_or(Launch::Alone)
}

fn meet(socket: &Path, paths: &[PathBuf]) -> io::Result<Launch> {
    let folder = socket.parent().unwrap_or(socket);
    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let lock = File::create(socket.with_extension("lock"))?;
    if lock.try_lock().is_ok() {
        fs::remove_file(socket).ok();
        return Ok(Launch::First(Instance { listener: UnixListener::bind(socket)?, _lock: lock }));
    }
    // Launches that come together, as from a file manager, find the first one still starting.
    let retry = |_| {
        std::thread::sleep(Duration::from_millis(200));
        UnixStream::connect(socket)
    };
    let mut stream = UnixStream::connect(socket).or_else(retry)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    let paths = paths.iter().map(std::path::absolute).collect::<io::Result<Vec<_>>>()?;
    stream.write_all(&serde_json::to_vec(&paths)?)?;
    stream.shutdown(Shutdown::Write)?;
    let mut answer = [0; DONE.len()];
    stream.read_exact(&mut answer)?;
    Ok(Launch::HandedOver)
}

impl Instance {
    /// Calls `open` on another thread with the paths of each later launch.
    pub fn listen(self, open: impl Fn(Vec<PathBuf>) + Send + 'static) {
        let serve = move |mut stream: UnixStream| -> io::Result<()> {
            stream.set_read_timeout(Some(PATIENCE))?;
            open(serde_json::from_reader(io::BufReader::new((&stream).take(MAX_REQUEST_BYTES)))?);
            stream.write_all(DONE)
        };
        let listen = move || {
            let instance = self;
            instance.listener.incoming().map_while(Result::ok).for_each(|stream| _ = serve(stream));
        };
        std::thread::Builder::new().spawn(listen).ok();
    }
}
