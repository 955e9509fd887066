"""Times Radicand on 10,000 notes, made of copies of a folder. `scripts/bench` sets the PATH."""
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from desktop import Desktop, cpu_milliseconds, resident_megabytes, seconds_until
from Xlib import XK, X
from Xlib.ext import xtest

NOTES = int(os.environ.get("NOTES", "10000"))
ROUNDS = 7
FRAME_MILLISECONDS = 1000 / 60
TEXT = "likelihood"
# Each search as its title, its options, the keys of its mode in the window, and its query.
SEARCHES = [
    ("text", [], "ctrl+1", TEXT),
    ("a formula", ["--formula"], "ctrl+2", "x^2+y^2"),
    ("a formula with wildcards", ["--formula"], "ctrl+2", r"\frac{?a}{?a+1}"),
    ("a formula by value", ["--formula", "--equal"], "ctrl+3", r"1/\lambda^2"),
]
# The rows of the switcher and of the search panel, as left, top, width and height in the window.
SWITCHER_ROWS = (400, 130, 500, 300)
SEARCH_ROWS = (8, 200, 330, 400)

Area = tuple[int, int, int, int]
Editor = subprocess.Popen[bytes]


def row(work: str, ours: float, other: str, theirs: float, unit: str) -> None:
    print(f"| {work} | {ours:.1f} {unit} | {other}: {theirs:.1f} {unit} | {ours / theirs:.2f} |", flush=True)


def milliseconds(*command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=False, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    return 1e3 * (time.perf_counter() - start)


def cold_searches() -> None:
    ripgrep = ["rg", "--ignore-case", "--fixed-strings", "--vimgrep", "--glob", "*.md", TEXT, "notes"]
    for title, options, _, query in SEARCHES:
        command = ["radicand", "search", *options, query, "notes"]
        runs = [(milliseconds(*command), milliseconds(*ripgrep)) for _ in range(ROUNDS + 1)][1:]
        ours, theirs = (statistics.median(times) for times in zip(*runs))
        row(f"`radicand search` for {title}", ours, "ripgrep", theirs, "ms")


def wait_until_idle(editor: Editor) -> None:
    def is_idle() -> bool:
        before = cpu_milliseconds(editor)
        time.sleep(0.5)
        return abs(cpu_milliseconds(editor) - before) < 25

    seconds_until(is_idle, "the window to rest")


@contextmanager
def window(desktop: Desktop, *paths: Path) -> Iterator[tuple[Editor, float]]:
    """A fresh window once it is at rest, and the milliseconds to its first page."""
    with tempfile.TemporaryDirectory() as home:
        folders = dict.fromkeys(["XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR"], home)
        start = time.perf_counter()
        editor = subprocess.Popen(
            ["radicand", *map(str, paths)],
            env={**desktop.environment, **folders},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            seconds_until(lambda: desktop.shows_page(paths[-1].stem), "the first page", 0.005)
            opened = 1e3 * (time.perf_counter() - start)
            time.sleep(1)
            wait_until_idle(editor)
            yield editor, opened
        finally:
            editor.kill()
            editor.wait()
            seconds_until(lambda: not desktop.listed("_NET_CLIENT_LIST"), "a window to close", 0.05)


def answer_milliseconds(desktop: Desktop, editor: Editor, query: str, rows: Area) -> float:
    """The median time from pasting a query into an empty field until its rows are all in view."""
    left, top, _, _ = desktop.frame()

    def shown() -> bytes:
        return desktop.pixels(left + rows[0], top + rows[1], rows[2], rows[3])

    desktop.run("xdotool", "type", "--", query)
    wait_until_idle(editor)
    answer, times = shown(), []
    control, paste = (desktop.display.keysym_to_keycode(key) for key in (XK.XK_Control_L, XK.XK_v))
    for _ in range(ROUNDS):
        desktop.run("xdotool", "key", "ctrl+a", "ctrl+x")
        wait_until_idle(editor)
        start = time.perf_counter()
        for event, code in [(X.KeyPress, control), (X.KeyPress, paste), (X.KeyRelease, paste), (X.KeyRelease, control)]:
            xtest.fake_input(desktop.display, event, code)
        seconds_until(lambda: shown() == answer, f"the answer to {query}")
        times.append(1e3 * (time.perf_counter() - start))
        wait_until_idle(editor)
    desktop.run("xdotool", "key", "ctrl+a", "BackSpace")
    return statistics.median(times)


def in_the_window(notes: list[Path]) -> None:
    size = sum(note.stat().st_size for note in notes) / 2**20
    note = max(notes, key=lambda note: note.stat().st_size)
    with Desktop() as desktop:

        def start(*paths: Path) -> tuple[float, float]:
            with window(desktop, *paths) as (editor, opened):
                return opened, resident_megabytes(editor)

        runs = [(*start(Path("notes"), note), *start(note)) for _ in range(4)][1:]
        opened, memory, opened_alone, memory_alone = (statistics.median(it) for it in zip(*runs))
        row("Start to first page", opened, "one note", opened_alone, "ms")
        row("Memory of the index", memory - memory_alone, "the notes", size, "MB")
        with window(desktop, Path("notes"), note) as (editor, _):
            desktop.run("xdotool", "key", "ctrl+t")
            answer = answer_milliseconds(desktop, editor, "norm var", SWITCHER_ROWS)
            row("Key to the switcher's rows", answer, "a frame", FRAME_MILLISECONDS, "ms")
            desktop.run("xdotool", "key", "Escape", "ctrl+shift+f")
            for title, _, keys, query in SEARCHES:
                desktop.run("xdotool", "key", keys)
                answer = answer_milliseconds(desktop, editor, query, SEARCH_ROWS)
                row(f"Key to the rows of a search for {title}", answer, "a frame", FRAME_MILLISECONDS, "ms")


def main(source: Path) -> None:
    copies = max(1, round(NOTES / max(1, len(list(source.rglob("*.md"))))))
    with tempfile.TemporaryDirectory() as scratch:
        for copy in range(copies):
            shutil.copytree(source, Path(scratch, "notes", str(copy)))
        os.chdir(scratch)
        notes = sorted(Path("notes").rglob("*.md"))
        print(f"\n| Work, on {len(notes):,} notes | Radicand | Against | Ratio |\n|---|---|---|---|")
        cold_searches()
        in_the_window(notes)


main(Path(sys.argv[1]).resolve())
