//! Generated notes, exported together: every word of them is on the pages, whoever sets those.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::{TempDir, tempdir};

use crate::support::{finish, program};

/// Makes notes at random from words that are all different.
struct Author {
    seed: u64,
    words: Vec<String>,
    footnotes: Vec<String>,
}

impl Author {
    fn below(&mut self, bound: u64) -> u64 {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.seed >> 33) % bound
    }

    fn word(&mut self) -> String {
        self.words.push(format!("w{}z", self.words.len()));
        self.words[self.words.len() - 1].clone()
    }

    /// A word with a sign in it or before it that means something in TeX or Typst.
    fn signed(&mut self, signs: &str) -> String {
        let sign = signs.as_bytes()[self.below(signs.len() as u64) as usize] as char;
        let first = if self.below(2) == 0 { self.word() } else { String::new() };
        let whole = format!("{first}{sign}{}", self.word());
        self.words.push(whole.clone());
        whole
    }

    fn several(
        &mut self,
        most: u64,
        between: &str,
        part: impl Fn(&mut Author) -> String,
    ) -> String {
        Vec::from_iter((0..=self.below(most)).map(|_| part(self))).join(between)
    }

    fn code(&mut self, most: u64) -> String {
        self.several(most, " ", |author| author.signed("%#&_{}\\$*[<@"))
    }

    fn line(&mut self, most: u64, has_footnotes: bool) -> String {
        self.several(most, " ", |author| match author.below(12) {
            0 => format!("**{}**", author.word()),
            1 => format!(
                "~~{} $\\sin x$ {}~~",
                author.several(most, " ", Author::word),
                author.word()
            ),
            2 => format!("`{}`", author.code(1)),
            3 => format!("[{}](https://example.org/a%20b#c)", author.word()),
            4 => format!("{}<br>{}", author.word(), author.word()),
            5 | 6 => {
                let word = author.signed("%#&{}*[@");
                word.replace(|it: char| it.is_ascii_punctuation(), "\\\0")
                    .replace('\0', word.trim_matches(char::is_alphanumeric))
            }
            7 if has_footnotes && author.below(3) == 0 => {
                let (word, label) = (author.word(), author.footnotes.len());
                let text = format!("{}\n\n{}", author.word(), author.block(2, false));
                author.footnotes.push(format!("[^n{label}]: {}", text.replace('\n', "\n    ")));
                format!("{word} [^n{label}]")
            }
            _ => author.word(),
        })
    }

    fn block(&mut self, depth: usize, has_footnotes: bool) -> String {
        match self.below(if depth < 2 { 7 } else { 4 }) {
            0 => self.line(25, has_footnotes),
            1 => format!("```\n{}\n```", self.several(3, "\n    ", |author| author.code(16))),
            2 => {
                let row = |author: &mut Author| {
                    format!(
                        "| {} | {} |",
                        author.line(1, has_footnotes),
                        author.line(2, has_footnotes)
                    )
                };
                format!("{}\n|---|--:|\n{}", row(self), self.several(3, "\n", row))
            }
            3 => format!("{}\n\n$$x\\label{{e{}}}$$", self.word(), self.words.len()),
            4 => format!(
                "{} {}",
                "#".repeat(1 + self.below(4) as usize),
                self.line(3, has_footnotes)
            ),
            5 => format!("> {}", self.block(depth + 1, has_footnotes).replace('\n', "\n> ")),
            _ => self.several(3, "\n", |author| {
                format!("1. {}", author.block(depth + 1, has_footnotes).replace('\n', "\n   "))
            }),
        }
    }
}

/// A folder of notes, and the words in them.
fn notes() -> (TempDir, Vec<String>) {
    let (folder, mut author) =
        (tempdir().unwrap(), Author { seed: 19, words: Vec::new(), footnotes: Vec::new() });
    for index in 0..12 {
        let heading = format!("# {}[^h]\n\n[^h]: {}\n\n", author.word(), author.word());
        let mut blocks = Vec::from_iter((0..10).map(|_| author.block(0, true)));
        blocks.append(&mut author.footnotes);
        fs::write(folder.path().join(format!("{index}.md")), heading + &blocks.join("\n\n"))
            .unwrap();
    }
    (folder, author.words)
}

fn tool(folder: &Path, command: &mut Command) -> String {
    let outcome = finish(command.current_dir(folder), "");
    assert_eq!(outcome.code, 0, "{command:?}: {}{}", outcome.stdout, outcome.stderr);
    outcome.stdout
}

fn export(folder: &Path, arguments: &[&str]) {
    tool(folder, program().arg("export").args(arguments));
}

/// Checks that `all.pdf` has each word inside its pages, and apart from the word before it.
fn check_words(folder: &Path, words: &[String]) {
    let text = tool(folder, Command::new("pdftotext").args(["-layout", "all.pdf", "-"]));
    let solid: String = tool(folder, Command::new("pdftotext").args(["-raw", "all.pdf", "-"]))
        .split_whitespace()
        .collect();
    let lost: Vec<_> = words.iter().filter(|word| !solid.contains(*word)).collect();
    assert!(lost.is_empty() && !text.contains("zw"), "{lost:?} in {text}");
}

#[test]
fn latex_prints_every_word() {
    let (folder, words) = notes();
    export(folder.path(), &[".", "-o", "all.tex"]);
    // The second run sets the table of contents.
    for _ in 0..2 {
        let arguments = ["-interaction=nonstopmode", "-halt-on-error", "all.tex"];
        tool(folder.path(), Command::new("pdflatex").args(arguments));
    }
    check_words(folder.path(), &words);
}

#[test]
fn typst_prints_every_word() {
    let (folder, words) = notes();
    export(folder.path(), &[".", "-o", "all.typ"]);
    let script = "import typst; typst.compile('all.typ', 'all.pdf', ignore_system_fonts=True)";
    tool(folder.path(), Command::new("python3").args(["-c", script]));
    check_words(folder.path(), &words);
}

#[test]
fn the_pdf_has_every_word_on_the_paper_asked_for() {
    let (folder, words) = notes();
    export(
        folder.path(),
        &[".", "-o", "all.pdf", "--paper", "letter", "--margin", "1in", "--no-contents"],
    );
    check_words(folder.path(), &words);
    assert!(tool(folder.path(), Command::new("pdfinfo").arg("all.pdf")).contains("612 x 792"));
}

#[test]
fn notes_come_in_reading_order_and_their_links_stay_inside() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("sub")).unwrap();
    for (name, text) in [
        ("10 Last.md", "## Part\n\n$$y\\label{a}$$ [up](index.md)"),
        (
            "2.md",
            "---\ntitle: Second\n---\n\n## Part\n\n[[10 Last#Part]] [own](#part) [deep](sub/a.html)",
        ),
        ("index.md", "# First\n\n$$x\\label{a}$$"),
        ("sub/a.md", "# Deep\n\n[out](../2.md#part)"),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    export(folder, &[".", "-o", "all.html"]);
    let page = fs::read_to_string(folder.join("all.html")).unwrap();
    let values = |name: &str| {
        Vec::from_iter(page.split(name).skip(1).map(|rest| rest.split('"').next().unwrap()))
    };
    assert_eq!(
        values(" id=\""),
        [
            "note-1:first",
            "note-1:a",
            "note-2:second",
            "note-2:part",
            "note-3:10-last",
            "note-3:part",
            "note-3:a",
            "note-4:deep"
        ]
    );
    assert_eq!(
        values("href=\"#"),
        ["note-3:part", "note-2:part", "note-4:deep", "note-1:first", "note-2:part"]
    );
    export(folder, &[".", "-o", "all.pdf", "--no-contents"]);
    let pdf = fs::read(folder.join("all.pdf")).unwrap();
    assert_eq!(String::from_utf8_lossy(&pdf).matches("/Subtype/Link").count(), 5);
    let refused = finish(program().current_dir(folder).args(["export", ".", "-o", "all.png"]), "");
    assert!(refused.code == 2 && refused.stderr.contains("several notes"), "{refused:?}");
}

#[test]
fn a_quantity_goes_to_numpy_in_base_units() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.md"), r"$v:=36\,\mathrm{km/h}$ $s(t):=vt$").unwrap();
    export(folder.path(), &["a.md", "-o", "a.py"]);
    let module = fs::read_to_string(folder.path().join("a.py")).unwrap();
    assert_eq!(module, "v = 10.0  # m s^-1\n\n\ndef s(t):\n    return v * t\n");
}
