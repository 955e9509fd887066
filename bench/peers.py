"""Runs Radicand and each peer in turns on one note. `scripts/bench` puts them all on the PATH."""
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from desktop import Desktop

Measure = Callable[[], tuple[float, ...]]

ROUNDS = 5
COMPILE_TYPST = "import sys, typst; typst.compile(sys.argv[1], output=sys.argv[2])"


def header(*titles: str) -> None:
    print("\n| " + " | ".join(titles) + " |\n" + "|---" * len(titles) + "|", flush=True)


def row(work: str, ours: float, theirs: float, unit: str, peer: str = "") -> None:
    digits = 2 if unit == "s" else 1 if unit == "ms" else 0
    other = f"{peer} {theirs:.{digits}f} {unit}".strip()
    print(f"| {work} | {ours:.{digits}f} {unit} | {other} | {ours / theirs:.3g} |", flush=True)


def cost(*command: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of one run."""
    start = time.perf_counter()
    # A direct child would count this process's memory as its own.
    timed = ["/usr/bin/time", "-f", "%M", *command]
    done = subprocess.run(timed, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{done.stderr[-2000:]}")
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024


def medians(*measures: Measure, rounds: int = ROUNDS) -> list[list[float]]:
    """The median figures of each measure. They take turns, after a round that warms the caches."""
    runs = [[measure() for measure in measures] for _ in range(rounds + 1)][1:]
    return [[statistics.median(figure) for figure in zip(*own)] for own in zip(*runs)]


def export(note: str, extension: str) -> Measure:
    return partial(cost, "radicand", "export", note, "-o", f"ours.{extension}")


def formulas() -> None:
    header("Work", "Radicand", "Peer", "Ratio")
    subprocess.run(["radicand-bench", "formulas", "note.md"], check=True)


def editing() -> None:
    header("Work", "Size 1", "Size 10", "Growth")
    subprocess.run(["radicand-bench", "editing", "note.md"], check=True)


def results() -> None:
    header("A key in a definition", "100 results", "1,000 results", "Growth")
    subprocess.run(["radicand-bench", "results"], check=True)


def exports() -> None:
    header("Work", "Radicand", "Peer", "Ratio")
    export("note.md", "typ")()
    typst = partial(cost, "python3", "-c", COMPILE_TYPST, "ours.typ", "typst.pdf")
    ours, theirs = medians(export("note.md", "pdf"), typst)
    row("To PDF", ours[0], theirs[0], "s", "Typst")
    row("Memory for the PDF", ours[1], theirs[1], "MB", "Typst")
    pandoc = partial(cost, "pandoc", "--quiet", "-s", "--mathml", "note.md", "-o", "pandoc.html")
    ours, theirs = medians(export("note.md", "html"), pandoc)
    row("To HTML", ours[0], theirs[0], "s", "pandoc")
    pandoc_word = partial(cost, "pandoc", "--quiet", "note.md", "-o", "pandoc.docx")
    ours, theirs = medians(export("note.md", "docx"), pandoc_word)
    row("To Word", ours[0], theirs[0], "s", "pandoc")

    header("Work", "Size 10", "Size 1", "Growth")
    for extension in ("md", "html", "pdf"):
        large, small = medians(export("ten.md", extension), export("note.md", extension), rounds=3)
        row(f"Open, and export as {extension}", large[0], small[0], "s")
    shapes = {"list": "1. Item {0}\n", "paragraph": "$$x\\label{{e{0}}}$$ $\\eqref{{e{0}}}$ "}
    for shape, piece in shapes.items():
        for name, count in (("short.md", 2_000), ("long.md", 20_000)):
            Path(name).write_text("".join(map(piece.format, range(count))))
        for extension in ("pdf", "tex"):
            runs = export("long.md", extension), export("short.md", extension)
            large, small = medians(*runs, rounds=3)
            row(f"One long {shape} as {extension}", large[0], small[0], "s")


def window() -> None:
    subprocess.run(["pandoc", "--quiet", "-s", "note.md", "-o", "note.tex"], check=True)
    with Desktop() as desktop:
        lyx = ["lyx", "-userdir", os.path.abspath("lyx"), "--no-remote"]
        os.mkdir("lyx")
        # Its first start configures it, and then fails for want of a file.
        desktop.run(*lyx, "-batch", check=False)
        desktop.run("tex2lyx", "-userdir", lyx[2], "-e", "utf8", "-f", "note.tex", "note.lyx")

        def session(note: str, *command: str, math: str) -> Measure:
            return partial(desktop.session, [*command, note], math)

        ours, theirs, large = medians(
            session("note.md", "radicand", math="dollar"),
            session("note.lyx", *lyx, math="ctrl+m"),
            session("ten.md", "radicand", math="dollar"),
            rounds=3,
        )
    figures = [("Start to first page", "s"), ("Key to pixel in prose", "ms"),
               ("Key to pixel in a formula", "ms"), ("Memory with the note open", "MB")]
    header("Work", "Radicand", "Peer", "Ratio")
    for (work, unit), own, peers in zip(figures, ours, theirs):
        row(work, own, peers, unit, "LyX")
    header("Work", "Size 10", "Size 1", "Growth")
    for (work, unit), tenfold, own in zip(figures, large, ours):
        row(work, tenfold, own, unit)
    print(f"\nIdle, Radicand uses {ours[-1]:.1f} ms of CPU a second, and LyX {theirs[-1]:.1f} ms.")


def main(note: str, *wanted: str) -> None:
    parts = {part.__name__: part for part in (formulas, editing, results, exports, window)}
    if unknown := set(wanted) - set(parts):
        sys.exit(f"unknown part `{unknown.pop()}`; the parts are {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copyfile(note, Path(scratch, "note.md"))
        os.chdir(scratch)
        Path("ten.md").write_bytes(b"\n\n".join([Path("note.md").read_bytes()] * 10))
        for name in wanted or parts:
            parts[name]()


main(*sys.argv[1:])
