//! The window: the only code that names druid, arboard or a system's toolkit. It passes input to
//! the [shell](crate::shell), shows its pixels and does what it requests.

mod bands;
mod canvas;
#[cfg(not(any(windows, target_os = "macos")))]
mod gtk;
mod host;
#[cfg(not(target_os = "macos"))]
mod icon;
mod instance;
#[cfg(any(windows, target_os = "macos"))]
mod plain;
mod platform;
mod translate;

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use druid::{AppLauncher, WindowDesc, WindowState};
use radicand_model::Registry;

use self::platform::{Native, Platform};
use crate::folders;
use crate::shell::{Places, Startup};

/// Opens the window, and returns when the user has quit. Unless `is_apart`, a running window is
/// given the notes instead.
pub(crate) fn run(notes: &[PathBuf], is_apart: bool, registry: Registry) -> Result<()> {
    // druid hands the process's arguments to GTK as strings, and panics on any others.
    ensure!(
        std::env::args_os().all(|argument| argument.to_str().is_some()),
        "a file whose name is not Unicode can be opened only from the File menu"
    );
    let places = Places {
        settings: folders::settings(),
        state: folders::state(),
        dictionaries: folders::dictionaries(),
    };
    Native::prepare();
    let launches = match is_apart {
        true => None,
        false => match instance::join_running(notes) {
            ControlFlow::Break(()) => return Ok(()),
            ControlFlow::Continue(launches) => launches,
        },
    };
    let startup = Startup::begin(registry, places, notes)?.hearing(launches);
    Native::init()?;
    let (width, height) = startup.size();
    let size = (f64::from(width), f64::from(height));
    let is_maximized = startup.is_maximized();
    let mut window =
        WindowDesc::new(canvas::Canvas::new(startup)).title("Radicand").window_size(size);
    if is_maximized {
        window = window.set_window_state(WindowState::Maximized);
    }
    let launcher = AppLauncher::with_window(window.with_min_size((480.0, 320.0)));
    launcher.launch(()).map_err(|error| anyhow!("cannot open the window: {error}"))
}
