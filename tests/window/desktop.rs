//! A virtual display with a window manager, and the program's window on it.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::support::{Outcome, finish, program};

const SCREEN: (usize, usize) = (1280, 900);

/// Long enough for a machine that is busy with other work.
const PATIENCE: Duration = Duration::from_secs(120);

#[track_caller]
pub fn wait_for(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// A process that ends with the test.
pub struct Process(Child);

impl Process {
    fn start(command: &mut Command) -> Process {
        let child = command.spawn();
        Process(
            child.unwrap_or_else(|error| panic!("{command:?}: {error}; scripts/test installs it")),
        )
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub struct Desktop {
    display: String,
    _manager: Process,
    server: Process,
    home: TempDir,
}

impl Desktop {
    pub fn start() -> Desktop {
        let home = tempfile::tempdir().unwrap();
        // On a busy machine, much time can pass between the two halves of a double click.
        fs::create_dir_all(home.path().join("config/gtk-3.0")).unwrap();
        let settings = "[Settings]\ngtk-double-click-time=100000\ngtk-enable-animations=false\n";
        fs::write(home.path().join("config/gtk-3.0/settings.ini"), settings).unwrap();
        let screen = format!("{}x{}x24", SCREEN.0, SCREEN.1);
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", &screen]);
        command.arg("-fbdir").arg(home.path()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Process::start(&mut command);
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next();
        let display = format!(":{}", number.expect("Xvfb did not start").unwrap());

        // A window manager that binds a button holds its clicks back, and keys then overtake them.
        let unbound =
            r#"<openbox_config xmlns="http://openbox.org/3.4/rc"><mouse/></openbox_config>"#;
        fs::write(home.path().join("openbox.xml"), unbound).unwrap();
        let mut command = Command::new("openbox");
        command.args(["--config-file", "openbox.xml"]);
        command.args(["--sm-disable", "--startup", "touch ready"]).current_dir(&home);
        command.env("DISPLAY", &display).env("HOME", home.path());
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let manager = Process::start(&mut command);
        wait_for("the window manager", || home.path().join("ready").exists());
        let desktop = Desktop { display, _manager: manager, server, home };
        // The server draws the pointer into the picture of the screen, at first in its middle.
        desktop.tool("xdotool", &["mousemove", "0", "0"]);
        desktop
    }

    /// Keeps a program to this display and this home folder.
    fn confine<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let home = self.home.path();
        command.env("DISPLAY", &self.display).env("HOME", home).env("LC_ALL", "C.UTF-8");
        command
            .env("XDG_CONFIG_HOME", home.join("config"))
            .env("XDG_STATE_HOME", home.join("state"));
        command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:").env("NO_AT_BRIDGE", "1");
        command.env("GTK_IM_MODULE", "gtk-im-context-simple").env("GDK_BACKEND", "x11");
        command.env("GSETTINGS_BACKEND", "memory").env("XDG_DATA_HOME", home.join("data"));
        command.env("XDG_RUNTIME_DIR", home).env_remove("GDK_SCALE").env_remove("GTK_THEME")
    }

    fn tool(&self, name: &str, arguments: &[&str]) -> String {
        let output = self.confine(Command::new(name).args(arguments)).output();
        let output =
            output.unwrap_or_else(|error| panic!("{name}: {error}; scripts/test installs it"));
        String::from_utf8_lossy(&output.stdout).trim_end().to_owned()
    }

    pub fn set_layout(&self, layout: &str) {
        // The server gives a keyboard its own default layout when it is first used.
        self.tool("xdotool", &["key", "shift"]);
        self.tool("setxkbmap", &[layout]);
    }

    pub fn file(&self, name: &str, content: &str) -> File {
        let path = self.home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        File(path)
    }

    /// Starts the program on a note or a folder, and waits for nothing.
    pub fn launch(&self, path: &Path) -> Window<'_> {
        Window { desktop: self, process: Process::start(self.confine(program().arg(path))) }
    }

    pub fn open(&self, note: &File) -> Window<'_> {
        self.open_by(note, self.confine(&mut program()))
    }

    /// Starts IBus with this engine, on a bus in the home folder, and opens a note with it.
    pub fn open_with_ibus(&self, engine: &str, note: &File) -> (Window<'_>, Process) {
        let address = format!("unix:path={}", self.home.path().join("ibus").display());
        let on_bus = |name: &str| {
            let mut command = if name.is_empty() { program() } else { Command::new(name) };
            self.confine(&mut command).env("IBUS_ADDRESS", &address).env("GTK_IM_MODULE", "ibus");
            command.env("XDG_CACHE_HOME", self.home.path().join("cache"));
            command
        };
        let mut daemon = on_bus("ibus-daemon");
        daemon
            .args(["--panel=disable", "--emoji-extension=disable", "--address", &address])
            .stderr(Stdio::null());
        let daemon = Process::start(&mut daemon);
        wait_for(engine, || {
            on_bus("ibus").args(["engine", engine]).output().unwrap();
            on_bus("ibus").arg("engine").output().unwrap().stdout.starts_with(engine.as_bytes())
        });
        (self.open_by(note, &mut on_bus("")), daemon)
    }

    /// Starts Weston in a window as large as the screen, and opens a note in that.
    pub fn open_in_weston(&self, note: &File) -> (Window<'_>, Process) {
        let mut weston = Command::new("weston");
        weston.args([
            "--no-config",
            "--backend=x11-backend.so",
            "--use-pixman",
            "--socket=wayland",
        ]);
        weston.args(["--shell=kiosk-shell.so", "--width=1200", "--height=800"]);
        let weston = Process::start(self.confine(&mut weston).stderr(Stdio::null()));
        wait_for("Weston", || self.home.path().join("wayland").exists());
        let mut program = program();
        self.confine(&mut program).env("GDK_BACKEND", "wayland").env("WAYLAND_DISPLAY", "wayland");
        let process = Process::start(program.env_remove("DISPLAY").arg(&note.0));
        (Window { desktop: self, process }, weston)
    }

    /// Runs a Python script on a session bus of its own, with the program and a note as arguments.
    pub fn run_on_a_bus(&self, script: &str, note: &File) -> Outcome {
        let mut command = Command::new("dbus-run-session");
        // The bindings of AT-SPI are those of the system's Python.
        command.args(["--", "/usr/bin/python3", script]).arg(program().get_program()).arg(&note.0);
        finish(
            self.confine(&mut command).env_remove("NO_AT_BRIDGE").env_remove("AT_SPI_BUS_ADDRESS"),
            "",
        )
    }

    fn open_by(&self, note: &File, program: &mut Command) -> Window<'_> {
        let process = Process::start(program.arg(&note.0));
        let window = Window { desktop: self, process };
        let pid = window.process.0.id().to_string();
        wait_for("the window", || self.tool("xdotool", &["getwindowfocus", "getwindowpid"]) == pid);
        window.wait_for_title(&format!("{} - Radicand", note.0.file_name().unwrap().display()));
        window
    }

    pub fn clipboard(&self, target: &str) -> String {
        self.tool("xclip", &["-selection", "clipboard", "-out", "-target", target])
    }

    /// Has another program offer `content` on the clipboard, for as long as the result is kept.
    pub fn offer(&self, target: &str, content: &[u8]) -> Process {
        let mut command = Command::new("xclip");
        command
            .args(["-selection", "clipboard", "-quiet", "-target", target])
            .stdin(Stdio::piped());
        let mut process = Process::start(self.confine(&mut command).stderr(Stdio::null()));
        process.0.stdin.take().unwrap().write_all(content).unwrap();
        wait_for("the offer", || {
            self.clipboard(target) == String::from_utf8_lossy(content).trim_end()
        });
        process
    }

    /// The content of every draft that is kept for recovery.
    pub fn drafts(&self) -> Vec<String> {
        let entries = |folder: PathBuf| {
            fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
        };
        let files = entries(self.home.path().join("state/radicand/drafts")).flat_map(entries);
        let drafts = files.filter(|path| path.extension().is_some_and(|it| it == "draft"));
        drafts.flat_map(fs::read_to_string).collect()
    }

    /// The green of each pixel of the screen, row by row.
    fn screen(&self) -> Vec<u8> {
        let dump = fs::read(self.home.path().join("Xvfb_screen0")).unwrap();
        dump[dump.len() - SCREEN.0 * SCREEN.1 * 4..].iter().skip(1).step_by(4).copied().collect()
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        // Asked politely, the server removes its socket.
        let asked =
            Command::new("sh").args(["-c", &format!("kill {}", self.server.0.id())]).status();
        if asked.is_ok_and(|status| status.success()) {
            self.server.0.wait().ok();
        }
    }
}

pub struct File(pub PathBuf);

impl File {
    #[track_caller]
    pub fn wait_until_it_is(&self, wanted: &str) {
        let (start, read) = (Instant::now(), || fs::read_to_string(&self.0).unwrap_or_default());
        while read() != wanted && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(50));
        }
        assert_eq!(read(), wanted);
    }
}

pub struct Window<'a> {
    desktop: &'a Desktop,
    process: Process,
}

impl Window<'_> {
    fn xdotool(&self, arguments: &[&str]) -> String {
        self.desktop.tool("xdotool", arguments)
    }

    /// Presses keys in turn, given by their names or codes.
    pub fn keys(&self, keys: &str) {
        self.xdotool(&["key"].into_iter().chain(keys.split(' ')).collect::<Vec<_>>());
    }

    pub fn type_text(&self, text: &str) {
        self.xdotool(&["type", "--", text]);
    }

    pub fn click(&self, (x, y): (usize, usize), button: u8) {
        self.xdotool(&["mousemove", &x.to_string(), &y.to_string(), "click", &button.to_string()]);
    }

    pub fn double_click(&self, (x, y): (usize, usize)) {
        let (x, y) = (x.to_string(), y.to_string());
        self.xdotool(&["mousemove", &x, &y, "click", "--repeat", "2", "--delay", "0", "1"]);
    }

    #[track_caller]
    pub fn wait_for_title(&self, title: &str) {
        wait_for(title, || self.title() == title);
    }

    pub fn title(&self) -> String {
        self.xdotool(&["getwindowfocus", "getwindowname"])
    }

    /// Waits until a dialog has turned the white page grey.
    pub fn wait_for_dimming(&self) {
        let low_on_the_page = SCREEN.0 * (SCREEN.1 * 3 / 4) + SCREEN.0 / 2;
        wait_for("a dialog", || (128..224).contains(&self.desktop.screen()[low_on_the_page]));
    }

    /// Waits until the middle of the page is dark, or light.
    pub fn wait_for_shade(&self, dark: bool) {
        let middle = SCREEN.0 * (SCREEN.1 / 2) + SCREEN.0 / 2;
        wait_for(if dark { "a dark page" } else { "a light page" }, || {
            // The screen is black where nothing is drawn yet.
            let shades = if dark { 1..64 } else { 192..255 };
            shades.contains(&self.desktop.screen()[middle])
        });
    }

    /// A point on the screen inside the lowest glyph in the upper half of the page.
    pub fn lowest_ink(&self) -> (usize, usize) {
        let mut found = None;
        wait_for("the page to be drawn", || {
            let screen = self.desktop.screen();
            let (columns, rows) = (SCREEN.0 * 2 / 5..SCREEN.0 * 3 / 5, 150..SCREEN.1 / 2);
            let ink = |y: usize| {
                columns.clone().filter(|x| screen[y * SCREEN.0 + x] < 128).collect::<Vec<_>>()
            };
            let lowest = rows.rev().map(|y| (y, ink(y))).find(|row| !row.1.is_empty());
            // The empty screen is black all over.
            let lowest = lowest.filter(|row| row.1.len() < 40);
            let now = lowest.map(|(y, xs)| ((xs[0] + xs[xs.len() - 1]) / 2, y - 3));
            // The screen may have been read half drawn. The server answers once it has finished.
            self.xdotool(&["getmouselocation"]);
            std::mem::replace(&mut found, now) == now && now.is_some()
        });
        found.unwrap()
    }

    /// Ends the program as `kill -9` does.
    pub fn kill(self) {
        drop(self.process);
    }

    pub fn wait_for_exit(&mut self) -> ExitStatus {
        wait_for("the program to end", || self.process.0.try_wait().unwrap().is_some());
        self.process.0.wait().unwrap()
    }
}
