"""Usage: dbus-run-session -- screen_reader.py PROGRAM NOTE

Writes a note, works on it by keys alone, and listens over AT-SPI as a screen reader does.
"""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, GLib

PATIENCE = 120  # Seconds: long enough for a busy machine.

NOTE = r"""# Areas

Take $\frac{x+1}{2}$ twice.

$$
(a+b)^2 = (a+b)(a+b) = a^2 - 2ab + b^2
$$

## Sums

- one
"""

heard: list[str] = []


def hear(event: Any) -> None:
    if event.type.startswith("object:property-change"):
        heard.append(str(event.any_data).strip())
    elif event.type == "object:text-caret-moved":
        heard.append(f"caret {event.detail1}")
    elif event.detail1:
        heard.append(f"{event.source.get_role_name()}: {event.source.get_name()}")


def wait_for(what: str, condition: Callable[[], Any]) -> Any:
    start = time.monotonic()
    while not (result := condition()):
        assert time.monotonic() - start < PATIENCE, f"gave up waiting for {what!r} after {heard}"
        if not GLib.MainContext.default().iteration(False):
            time.sleep(0.01)
    return result


def says(keys: str, words: str) -> None:
    """Presses `keys`, and waits to hear something with `words` in it."""
    heard.clear()
    subprocess.run(["xdotool", "key", *keys.split()], check=True)
    wait_for(words, lambda: any(words in said for said in heard))


def below(parent: Any) -> Iterator[Any]:
    for child in filter(None, map(parent.get_child_at_index, range(parent.get_child_count()))):
        yield child
        yield from below(child)


def find(role: str, name: str) -> Any:
    def found() -> Any:
        nodes = below(Atspi.get_desktop(0))
        return next((it for it in nodes if (it.get_role_name(), it.get_name()) == (role, name)), None)

    return wait_for(f"the {role} {name}", found)


def work_on(note: Path) -> None:
    page = find("text", note.name)
    wait_for("the focus", lambda: page.get_state_set().contains(Atspi.StateType.FOCUSED))
    text = Atspi.Text.get_text(page, 0, -1)
    fraction = "the fraction x plus 1, over 2, end fraction"
    assert text.startswith(f"Areas\nTake {fraction} twice.\n") and text.endswith("Sums\n• one\n"), text
    assert [it.get_name() for it in below(page) if it.get_role_name() == "heading"] == ["Areas", "Sums"]
    assert find("math", fraction).get_extents(Atspi.CoordType.WINDOW).width > 10

    line = Atspi.Text.get_text_at_offset(page, 8, Atspi.TextBoundaryType.LINE_START)
    assert (line.start_offset, line.content) == (6, f"Take {fraction} twice.\n")
    assert Atspi.Text.get_string_at_offset(page, 8, Atspi.TextGranularity.WORD).content == "Take "

    says("Right", "caret 1")
    says("shift+End", "caret 5")
    selected = Atspi.Text.get_selection(page, 0)
    assert (selected.start_offset, selected.end_offset) == (1, 5)
    Atspi.Text.set_caret_offset(page, text.index(fraction))
    wait_for("the moved caret", lambda: Atspi.Text.get_caret_offset(page) == text.index(fraction))

    says("Right", f"formula, {fraction}")
    says("Right", "numerator, x plus 1")
    says("Right", "plus")
    says("alt+Up alt+Up", "x plus 1, numerator, selected")
    says("alt+Up", f"{fraction}, selected")
    says("alt+b", "⠹⠭⠬⠂⠌⠆⠼")
    says("ctrl+period", ", 1 of ")
    says("Down", ", 2 of ")
    says("Escape ctrl+End", "caret")

    says("F8", "1 wrong step")
    says("F8", "Wrong: ")
    says("ctrl+period", "Change the sign of 2ab, 1 of ")
    says("Return ctrl+s", "Saved")
    assert "a^2 + 2ab + b^2" in note.read_text()

    says("ctrl+shift+o", "list item: Areas")
    says("Down", "list item: Sums")
    says("Return", "heading level 2")
    says("ctrl+shift+p", "entry: ")
    says("b o l d", "Bold, Ctrl+B, 1 of ")
    says("Escape", f"text: {note.name}")
    says("Z ctrl+w", "push button: Save")
    heard.clear()
    find("push button", "Cancel").do_action(0)
    wait_for("the note again", lambda: f"text: {note.name}" in heard)

    says("alt+f", "menu item: New")
    says("Escape Escape", f"text: {note.name}")


def main(program: str, note: Path) -> None:
    note.write_text(NOTE)
    listener = Atspi.EventListener.new(hear)
    changes = ["property-change:accessible-description", "text-caret-moved"]
    for event in [*changes, "state-changed:focused", "state-changed:selected"]:
        listener.register(f"object:{event}")
    with subprocess.Popen([program, note]) as window:
        try:
            work_on(note)
            subprocess.run(["xdotool", "key", "ctrl+s", "ctrl+q"], check=True)
            wait_for("a clean end", lambda: window.poll() == 0)
        finally:
            window.kill()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
