"""A private X server on which an editor is timed from outside, by its pixels."""
import mmap
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Self

from Xlib import XK, X, display, error
from Xlib.ext import xtest

PATIENCE = 60
KEYS = 15
WIDTH, HEIGHT = 1280, 960
# The caret starts near the top, and watching less of the screen makes the watching quicker.
WATCHED_ROWS = 330
QUIET: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def seconds_until(condition: Callable[[], object], what: str, pause: float = 0.0) -> float:
    start = time.perf_counter()
    while not condition():
        if time.perf_counter() - start > PATIENCE:
            raise SystemExit(f"waited {PATIENCE} s for {what}")
        time.sleep(pause)
    return time.perf_counter() - start


def cpu_milliseconds(process: subprocess.Popen[bytes]) -> float:
    threads = Path(f"/proc/{process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e6


def resident_megabytes(process: subprocess.Popen[bytes]) -> float:
    pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


class Desktop:
    def __enter__(self) -> Self:
        self.folder = tempfile.TemporaryDirectory()
        command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-fbdir", self.folder.name]
        command += ["-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert self.server.stdout
        self.environment = {**os.environ, "DISPLAY": f":{int(self.server.stdout.readline())}"}
        self.environment.pop("WAYLAND_DISPLAY", None)
        with open(Path(self.folder.name, "Xvfb_screen0"), "rb") as file:
            self.screen = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self.display = display.Display(self.environment["DISPLAY"])
        self.root = self.display.screen().root
        self.manager = subprocess.Popen(["openbox"], env=self.environment, **QUIET)
        seconds_until(lambda: self.listed("_NET_SUPPORTING_WM_CHECK"), "the window manager", 0.05)
        return self

    def __exit__(self, *_: object) -> None:
        for process in (self.manager, self.server):
            process.terminate()
            process.wait()
        self.folder.cleanup()

    def run(self, *command: str, check: bool = True) -> None:
        subprocess.run(command, env=self.environment, check=check, **QUIET)

    def listed(self, name: str) -> list[int]:
        found = self.root.get_full_property(self.display.intern_atom(name), X.AnyPropertyType)
        return list(found.value) if found else []

    def window(self) -> Any:
        return self.display.create_resource_object("window", self.listed("_NET_CLIENT_LIST")[-1])

    def frame(self) -> tuple[int, int, int, int]:
        """The left, top, width and height of the editor's window."""
        window = self.window()
        corner, size = self.root.translate_coords(window, 0, 0), window.get_geometry()
        return corner.x, corner.y, size.width, size.height

    def pixels(self, *area: int) -> bytes:
        return bytes(self.root.get_image(*area, X.ZPixmap, 0xFFFFFFFF).data)

    def shows_page(self, name: str) -> bool:
        """Whether the note's window has the many greys of smoothed text across its middle."""
        try:
            left, top, width, height = self.frame()
            strip = self.pixels(left + width // 4, top + height // 2, width // 3, 80)
            return name in str(self.window().get_wm_name()) and len(set(strip[1::4])) > 40
        except (IndexError, error.XError):
            return False

    def echo_milliseconds(self) -> float:
        """The median time from a key to a change on screen."""
        # Asking the server for pixels takes longer than an editor does, so its memory is read.
        first = len(self.screen) - 4 * WIDTH * (HEIGHT - self.frame()[1])

        def watched() -> bytes:
            return self.screen[first : first + 4 * WIDTH * WATCHED_ROWS]

        def differs_from(before: bytes) -> bool:
            return watched() != before

        code, times = self.display.keysym_to_keycode(XK.XK_m), []
        for _ in range(KEYS):
            before, start = watched(), time.perf_counter()
            for event in (X.KeyPress, X.KeyRelease):
                xtest.fake_input(self.display, event, code)
            self.display.flush()
            seconds_until(partial(differs_from, before), "a key to show", 0.0001)
            times.append(1e3 * (time.perf_counter() - start))
            # Sooner than the caret blinks, so that the only change is the key's.
            time.sleep(0.2)
        return statistics.median(times)

    def session(self, command: list[str], math_key: str) -> tuple[float, ...]:
        """Seconds to open, echo in prose and in a formula, megabytes, and idle CPU a second."""
        with tempfile.TemporaryDirectory() as home:
            folders = dict.fromkeys(["XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR"], home)
            fresh = {**self.environment, **folders}
            start = time.perf_counter()
            editor = subprocess.Popen(command, env=fresh, **QUIET)
            try:
                name = Path(command[-1]).stem
                seconds_until(lambda: self.shows_page(name), f"{command[0]}'s first page", 0.005)
                opened = time.perf_counter() - start
                time.sleep(3)
                busy = cpu_milliseconds(editor)
                time.sleep(3)
                idle = (cpu_milliseconds(editor) - busy) / 3
                prose = self.echo_milliseconds()
                self.run("xdotool", "key", "--delay", "200", "space", math_key, "x")
                return opened, prose, self.echo_milliseconds(), resident_megabytes(editor), idle
            finally:
                editor.kill()
                editor.wait()
                seconds_until(lambda: not self.listed("_NET_CLIENT_LIST"), "a window to close", 0.05)
