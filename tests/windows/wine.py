"""A Wine prefix on a display of its own, and the programs that run in it."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

HERE = Path(__file__).parent
PATIENCE = 240  # Seconds: long enough for a busy machine.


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
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(home),
            "DISPLAY": display,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(home / "prefix"),
            "WINEDEBUG": "-all",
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
        process = subprocess.Popen(command, env=self.environment, stdin=quiet, stderr=quiet)
        try:
            yield process
        finally:
            process.kill()
            process.wait()

    def title(self) -> str:
        return self.tool("xdotool", "getactivewindow", "getwindowname")

    def wait_for_title(self, title: str) -> None:
        wait_for(f"the window “{title}”", lambda: self.title() == title)

    def keys(self, keys: str) -> None:
        self.tool("xdotool", "key", "--delay", "60", *keys.split())

    def type(self, text: str) -> None:
        self.tool("xdotool", "type", "--delay", "60", "--", text)

    def clipboard(self, form: str) -> str:
        return self.tool("xclip", "-selection", "clipboard", "-out", "-target", form)


@contextmanager
def fresh_wine(home: Path) -> Iterator[Wine]:
    with ExitStack() as stack:
        screen = ["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1400x1000x24"]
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
        yield wine
