"""A Wine prefix on a display of its own, and the programs that run in it."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

HERE = Path(__file__).parent
WIDTH, HEIGHT = 1400, 1000
PATIENCE = 120  # Seconds: long enough for a busy machine.


def wait_for(what: str, condition: Callable[[], object]) -> None:
    start = time.monotonic()
    while not condition():
        if time.monotonic() - start > PATIENCE:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.2)


def compile_c(source: str, output: Path, *flags: str) -> None:
    subprocess.run(["x86_64-w64-mingw32-gcc", HERE / source, "-o", output, *flags], check=True)


class Wine:
    def __init__(self, home: Path, display: str) -> None:
        self.drive = home / "prefix/drive_c"
        self.log = home / "log"
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(home),
            "DISPLAY": display,
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "GSETTINGS_BACKEND": "memory",
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(home / "prefix"),
            # Wine has no screen reader, but logs what one would be told.
            "WINEDEBUG": "-all,fixme+uiautomation",
            # Wine would offer to download the first two, and write to the desktop with the third.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        }

    def tool(self, *command: str | Path, given: str = "") -> str:
        """What a program prints. Its streams are files, since Wine's server would keep pipes open."""
        streams = self.drive.parents[1]
        (streams / "input").write_text(given)
        with open(streams / "input") as source, open(streams / "output", "wb") as output:
            subprocess.run(
                command,
                env=self.environment,
                stdin=source,
                stdout=output,
                stderr=subprocess.DEVNULL,
                timeout=PATIENCE,
                check=False,
            )
        return (streams / "output").read_text(errors="replace").strip()

    def run(self, *command: str | Path, given: str = "") -> str:
        return self.tool("wine", *command, given=given)

    @contextmanager
    def started(self, *command: str | Path) -> Iterator[subprocess.Popen[bytes]]:
        quiet = subprocess.DEVNULL
        with open(self.log, "ab") as log:
            process = subprocess.Popen(command, env=self.environment, stdin=quiet, stderr=log)
        try:
            yield process
        finally:
            process.kill()
            process.wait()

    def title(self) -> str:
        return self.tool("xdotool", "getwindowfocus", "getwindowname")

    def wait_for_title(self, title: str) -> None:
        wait_for(f"the window “{title}”", lambda: self.title() == title)

    def wait_for_keys(self, name: str) -> None:
        """On a busy machine, keys that come in a window's first moments are lost. This types a
        letter until the title shows it, and takes that back."""
        self.wait_for_title(f"{name} - Radicand")

        def takes_one() -> bool:
            self.keys("x")
            return self.title().startswith("*")

        def takes_it_back() -> bool:
            self.keys("ctrl+z")
            return not self.title().startswith("*")

        wait_for("the first key", takes_one)
        wait_for("the undoing", takes_it_back)

    def wait_for_no_window(self) -> None:
        wait_for("the window to close", lambda: not self.title().endswith("Radicand"))

    def keys(self, keys: str) -> None:
        self.tool("xdotool", "key", "--delay", "60", *keys.split())

    def type(self, text: str) -> None:
        self.tool("xdotool", "type", "--delay", "60", "--", text)

    def width(self) -> int:
        return int(self.tool("xdotool", "getactivewindow", "getwindowgeometry").split()[-1].split("x")[0])

    def shade(self) -> int:
        """The green, from 0 to 255, of a point low in the window that is in front."""
        shape = self.tool("xdotool", "getactivewindow", "getwindowgeometry", "--shell")
        at = {name: int(value) for name, value in (line.split("=") for line in shape.split())}
        x, y = at["X"] + at["WIDTH"] // 2, at["Y"] + at["HEIGHT"] * 2 // 3
        screen = (self.drive.parents[1] / "Xvfb_screen0").read_bytes()[-4 * WIDTH * HEIGHT :]
        return screen[4 * (y * WIDTH + x) + 1]

    def wait_for_shade(self, shades: range) -> None:
        wait_for(f"a page with a green in {shades}", lambda: self.shade() in shades)

    def set_number(self, key: str, name: str, value: int) -> None:
        self.run("reg", "add", key, "/v", name, "/t", "REG_DWORD", "/d", str(value), "/f")

    def probe(self, *arguments: str) -> str:
        return self.run(self.drive / "probe.exe", *arguments).replace("\0", "")

    def clipboard(self, form: str) -> str:
        return self.tool("xclip", "-selection", "clipboard", "-out", "-target", form)


@contextmanager
def fresh_wine(home: Path) -> Iterator[Wine]:
    with ExitStack() as stack:
        screen = ["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
        screen += ["-fbdir", str(home)]
        server = subprocess.Popen(["Xvfb", *screen], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        stack.callback(server.wait)
        stack.callback(server.terminate)
        assert server.stdout
        wine = Wine(home, ":" + server.stdout.readline().decode().strip())
        stack.enter_context(wine.started("openbox", "--sm-disable"))
        # Each prefix has a server of its own, which ends that prefix's programs alone.
        stack.callback(wine.tool, "wineserver", "--kill")
        wine.run("winecfg", "-v", "win10")
        library = wine.drive / "windows/system32/bcryptprimitives.dll"
        if not library.exists():
            compile_c("prng.c", library, "-shared", "-ladvapi32")
        compile_c("probe.c", wine.drive / "probe.exe")
        yield wine
