"""Usage: under_wine.py ZIP INSTALLER

Uses the packages for Windows as a user would, under Wine.
"""

import json
import shutil
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from wine import Wine, compile_c, fresh_wine, wait_for

WINDOW_PROGRAM, CONSOLE_PROGRAM = 2, 3
DEVANAGARI_FONT = "/usr/share/fonts/truetype/lohit-devanagari/Lohit-Devanagari.ttf"


def subsystem(program: Path) -> int:
    image = program.read_bytes()
    return image[int.from_bytes(image[0x3C:0x40], "little") + 92]


def wait_for_text(file: Path, text: str) -> None:
    wait_for(f"{text!r} in {file.name}", lambda: file.exists() and file.read_bytes() == text.encode())


def the_command_line_works(wine: Wine, folder: Path) -> None:
    console = folder / "radicand.com"
    assert subsystem(console) == CONSOLE_PROGRAM and subsystem(folder / "radicand.exe") == WINDOW_PROGRAM
    assert wine.run(console, "eval", "--task", "factor", "x^2-1") == "(x-1)*(x+1)"
    # Nesting to the stated limit needs more stack than Windows gives a program.
    deep = {"do": "render", "from": "latex", "input": r"\frac{1}{" * 60 + "x" + "}" * 60}
    assert "<svg" in json.loads(wine.run(console, "batch", given=json.dumps(deep)))["output"]
    (wine.drive / "Größe.md").write_text("# Area\r\n\r\n$\\pi r^2$\r\n")
    for extension, start in [("pdf", b"%PDF"), ("docx", b"PK"), ("html", b"<!")]:
        wine.run(console, "export", r"C:\Größe.md", "-o", rf"C:\out.{extension}")
        assert (wine.drive / f"out.{extension}").read_bytes().startswith(start)


def the_systems_fonts_are_used(wine: Wine, folder: Path) -> None:
    shutil.copy(DEVANAGARI_FONT, wine.drive / "windows/Fonts")
    (wine.drive / "hindi.md").write_text("गणित\n")
    wine.run(folder / "radicand.com", "export", r"C:\hindi.md", "-o", r"C:\hindi.pdf")
    assert b"Lohit" in (wine.drive / "hindi.pdf").read_bytes()


def maxima_is_found_and_ended(wine: Wine, folder: Path) -> None:
    programs = wine.drive / "maxima-5.47.0/bin"
    programs.mkdir(parents=True)
    compile_c("stuck_lisp.c", programs / "lisp.exe")
    (programs / "maxima.bat").write_text('@"%~dp0lisp.exe"\r\n')
    assert wine.run(folder / "radicand.com", "eval", "--engine", "maxima", "6*7") == "42"

    def running() -> str:
        return wine.run("wmic", "process", "get", "Caption").replace("\0", "").lower()

    assert "wmic.exe" in running()
    wait_for("the end of Maxima", lambda: "lisp.exe" not in running())


def a_note_is_edited_in_the_window(wine: Wine, folder: Path) -> None:
    note = wine.drive / "notes/note.md"
    note.parent.mkdir()
    note.write_bytes(b"Keep  *this*.\r\n")
    with wine.started("wine", folder / "radicand.exe", r"C:\notes\note.md") as window:
        wine.wait_for_keys("note.md")
        wine.keys("ctrl+End")
        wine.type(" $2x+3*4")
        wine.keys("ctrl+Return")
        wait_for("the rewrite", lambda: saved(wine, note) == b"Keep  *this*. $2x+12$\r\n")

        wine.keys("ctrl+c")
        wait_for("the copied formula", lambda: wine.clipboard("UTF8_STRING") == "2x+12")
        assert "2x+12" in wine.clipboard("text/html")
        wait_for("its MathML", lambda: "<math" in wine.probe("MathML"))
        assert wine.probe("Rich Text Format").startswith(r"{\rtf")
        wine.keys("ctrl+End ctrl+v")
        wait_for("the pasted formula", lambda: saved(wine, note).count(b"2x+12") == 2)

        note.write_bytes(b"Changed elsewhere.\r\n")
        wait_for("the change from outside", lambda: "elsewhere" in selected_text(wine))

        # The first item of the menu bar's first menu.
        wine.keys("alt+f Return")
        wine.wait_for_title("Untitled - Radicand")
        wine.type("New")
        wine.keys("ctrl+s")
        answer_dialog(wine, "Save", r"C:\notes\new.md")
        wait_for_text(note.with_name("new.md"), "New\n")

        wine.wait_for_title("new.md - Radicand")
        wine.keys("ctrl+shift+p")
        wine.type("export-pdf")
        wine.keys("Return")
        answer_dialog(wine, "Export", r"C:\notes\new.pdf")
        wait_for("the PDF", note.with_name("new.pdf").exists)

        wine.wait_for_title("new.md - Radicand")
        wine.keys("ctrl+q")
        wait_for("the end", lambda: window.poll() == 0)
    assert list(wine.drive.glob("users/*/AppData/Local/radicand/*"))
    assert sorted(file.name for file in note.parent.iterdir()) == ["new.md", "new.pdf", "note.md"]


def saved(wine: Wine, note: Path) -> bytes:
    wine.keys("ctrl+s")
    return note.read_bytes()


def selected_text(wine: Wine) -> str:
    wine.keys("ctrl+Home ctrl+a ctrl+c")
    return wine.clipboard("UTF8_STRING")


def answer_dialog(wine: Wine, title: str, path: str) -> None:
    wait_for(f"the dialog “{title}”", lambda: wine.title().startswith(title))
    wine.keys("Home shift+End")
    wine.type(path)
    wine.keys("Return")


def a_folder_is_watched_and_a_second_launch_joins(wine: Wine, folder: Path) -> None:
    notes = wine.drive / "course"
    (notes / "week 1").mkdir(parents=True)
    (notes / "index.md").write_text("See [[waves]].\n")
    with wine.started("wine", folder / "radicand.exe", r"C:\course") as window:
        wine.wait_for_title("index.md - Radicand")
        (notes / "week 1/waves.md").write_text("$c=f\\lambda$\n")

        def goes_to_the_new_note() -> bool:
            wine.keys("Escape ctrl+t w a v Down Up")
            wine.keys("Return" if wine.title().startswith("index") else "Escape")
            return wine.title() == "waves.md - Radicand"

        wait_for("the new note", goes_to_the_new_note)
        (wine.drive / "other.md").write_text("")
        wine.run(folder / "radicand.com", r"C:\other.md")
        wine.wait_for_title("other.md - Radicand")
        wine.keys("ctrl+q")
        wait_for("the end", lambda: window.poll() == 0)


def a_screen_reader_is_told_of_a_formula(wine: Wine, folder: Path) -> None:
    (wine.drive / "heard.md").write_text("$x^2$\n")
    with wine.started("wine", folder / "radicand.exe", r"C:\heard.md"):
        wine.wait_for_keys("heard.md")
        wine.probe()
        wine.keys("Right")
        wait_for("the words", lambda: b'"formula, x squared"' in wine.log.read_bytes())
    wine.wait_for_no_window()


def an_input_method_types_korean(wine: Wine, folder: Path) -> None:
    note = wine.drive / "korean.md"
    note.write_text("")
    wine.environment |= {"XMODIFIERS": "@im=ibus", "IBUS_ADDRESS": f"unix:path={wine.log.with_name('ibus')}"}

    def types_them() -> bool:
        """The window may get its input method late, and Shift+Space switches that on or off."""
        wine.keys("ctrl+a BackSpace shift+space g k s r m f 1 ctrl+s")
        time.sleep(1)
        return note.read_text() == "한글1\n"

    bus = ["--xim", "--panel=disable", "--emoji-extension=disable", "--address"]
    with wine.started("ibus-daemon", *bus, wine.environment["IBUS_ADDRESS"]):
        wait_for("IBus", lambda: wine.tool("sh", "-c", "ibus engine hangul; ibus engine") == "hangul")
        wait_for("its server", lambda: "ibus" in wine.tool("xprop", "-root", "XIM_SERVERS"))
        with wine.started("wine", folder / "radicand.exe", r"C:\korean.md"):
            wine.wait_for_title("korean.md - Radicand")
            wait_for("the syllables", types_them)
    del wine.environment["XMODIFIERS"]
    wine.wait_for_no_window()


def the_scale_and_the_theme_are_the_systems(wine: Wine, folder: Path) -> None:
    theme = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Themes\Personalize"
    widths = []
    for dots_an_inch, is_light in [(120, 0), (96, 1)]:
        wine.set_number(r"HKCU\Control Panel\Desktop", "LogPixels", dots_an_inch)
        wine.set_number(theme, "AppsUseLightTheme", is_light)
        wine.tool("wineserver", "--kill")
        with wine.started("wine", folder / "radicand.exe", r"C:\other.md"):
            wine.wait_for_title("other.md - Radicand")
            wine.wait_for_shade(range(192, 255) if is_light else range(1, 64))
            widths.append(wine.width())
        wine.wait_for_no_window()
    assert abs(widths[0] / widths[1] - 120 / 96) < 0.02, widths


def unsaved_work_is_recovered(wine: Wine, folder: Path) -> None:
    note = wine.drive / "draft.md"
    note.write_bytes(b"")
    program = ("wine", folder / "radicand.exe", r"C:\draft.md")
    with wine.started(*program):
        wine.wait_for_keys("draft.md")
        wine.type("Unsaved")
        drafts = "users/*/AppData/Local/radicand/drafts/*/*.draft"
        wait_for("the draft", lambda: any(b"Unsaved" in it.read_bytes() for it in wine.drive.glob(drafts)))
    wine.wait_for_no_window()
    with wine.started(*program):
        wine.wait_for_keys("draft.md")
        wine.keys("alt+r")
        wine.wait_for_title("*draft.md - Radicand")
        wine.keys("ctrl+s")
        wait_for_text(note, "Unsaved\n")


def the_installer_opens_notes_and_leaves_nothing(wine: Wine, installer: Path) -> None:
    wine.run(installer, "/S", r"/D=C:\Radicand")
    installed = wine.drive / "Radicand"
    wine.run(installed / "radicand.com", "export", r"C:\draft.md", "-o", r"C:\exact.rad")
    # Windows lays the user's kinds of file over the machine's, and Wine reads only the latter.
    wine.run("reg", "copy", r"HKCU\Software\Classes", r"HKLM\Software\Classes", "/s", "/f")
    with wine.started("wine", "start", r"C:\exact.rad"):
        wine.wait_for_keys("exact.rad")
        wine.keys("alt+F4")
        wine.wait_for_no_window()
    assert "Radicand.Note" in wine.run("reg", "query", r"HKCU\Software\Classes\.md\OpenWithProgids")
    wine.run(installed / "uninstall.exe", "/S")
    wait_for("the removal", lambda: not installed.exists())


def main(archive: Path, installer: Path) -> None:
    with tempfile.TemporaryDirectory() as home, fresh_wine(Path(home)) as wine:
        with zipfile.ZipFile(archive) as files:
            files.extractall(wine.drive)
        folder = wine.drive / archive.stem
        tests = [
            (the_command_line_works, folder),
            (the_systems_fonts_are_used, folder),
            (maxima_is_found_and_ended, folder),
            (a_note_is_edited_in_the_window, folder),
            (a_folder_is_watched_and_a_second_launch_joins, folder),
            (a_screen_reader_is_told_of_a_formula, folder),
            (an_input_method_types_korean, folder),
            (the_scale_and_the_theme_are_the_systems, folder),
            (unsaved_work_is_recovered, folder),
            (the_installer_opens_notes_and_leaves_nothing, installer),
        ]
        for test, place in tests:
            test(wine, place)
            print("ok:", test.__name__.replace("_", " "), flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
