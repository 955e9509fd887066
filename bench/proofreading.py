"""Times the proofreading of a folder beside pandoc's conversion of it to HTML."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

ROUNDS = 3


def seconds(command: list[str], allowed: tuple[int, ...]) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in allowed:
        sys.exit(f"{command[0]} failed:\n{done.stderr[-2000:]}")
    return time.perf_counter() - start


def main(folder: str) -> None:
    notes = [str(note) for note in sorted(Path(folder).rglob("*.md"))]
    if not notes:
        sys.exit(f"there is no note in {folder}")
    # One process for all the notes is the fastest way to run pandoc.
    pandoc = ["pandoc", "--file-scope", "--mathjax", "-f", "markdown-yaml_metadata_block", *notes]
    print("\n| Work | Radicand | Peer | Ratio |\n|---|---|---|---|")
    for work, flags in [("Find the wrong steps", []), ("List every step", ["--json"])]:
        check = ["radicand", "check", "--derivations", *flags, *notes]
        # `check` ends with 1 if it finds a problem.
        runs = [(seconds(check, (0, 1)), seconds(pandoc, (0,))) for _ in range(ROUNDS)]
        ours, theirs = (statistics.median(times) for times in zip(*runs))
        peer = f"pandoc to HTML {theirs:.2f} s"
        print(f"| {work} of {len(notes)} notes | {ours:.2f} s | {peer} | {ours / theirs:.3g} |")


main(*sys.argv[1:])
