//! Searching, renaming and replacing in small folders.

use std::fs;

use radicand_icons::Scope;
use radicand_model::Registry;
use tempfile::TempDir;

use super::*;

struct Folder {
    home: TempDir,
    registry: Registry,
}

impl Folder {
    fn of(files: &[(&str, &str)]) -> Folder {
        let folder = Folder { home: tempfile::tempdir().unwrap(), registry: crate::registry() };
        files.iter().for_each(|(path, text)| folder.write(path, text));
        folder
    }

    fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.home.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.home.path().join(path)).unwrap()
    }

    fn reader(&self) -> Reader<'_> {
        Reader::new(self.home.path(), &self.registry)
    }

    fn index(&self) -> Index {
        let mut index = Index::list(self.home.path()).unwrap();
        index.read_notes(&self.registry, 1);
        index
    }

    fn query(&self, mode: Mode, text: &str) -> Query {
        Query::new(mode, text, &Scope::new(&self.registry)).unwrap()
    }

    /// The line and column of each match, which must be the same with the index as without.
    fn places(&self, mode: Mode, text: &str) -> Vec<(usize, usize)> {
        let (query, index) = (self.query(mode, text), self.index());
        let search = |index: &Index| -> Vec<_> {
            let found = query
                .candidates(index)
                .filter_map(|path| query.find(&mut self.reader(), path).unwrap());
            let places = |found: Found| {
                found
                    .hits
                    .iter()
                    .map(|hit| hit.range.start)
                    .map(found.note.places())
                    .collect::<Vec<_>>()
            };
            found.flat_map(places).collect()
        };
        let cold = search(&Index::list(self.home.path()).unwrap());
        assert_eq!(search(&index), cold, "{text}");
        index.learn_values(&mut self.reader(), || true);
        assert_eq!(search(&index), cold, "{text}");
        cold
    }

    fn moves(&self, from: &str, to: &str) -> anyhow::Result<Plan> {
        plan_move(&self.index(), &self.registry, from, to)?.apply(self.home.path())
    }

    fn replaces(&self, mode: Mode, old: &str, new: &str) -> Plan {
        self.query(mode, old)
            .plan_replacing(&self.index(), new, &Scope::new(&self.registry))
            .unwrap()
    }
}

/// Each case is a query, a formula, and how often the one is found in the other.
fn finds(mode: Mode, cases: &[(&str, &str, usize)]) {
    let folder = Folder::of(&[("preamble.sty", "\\newcommand{\\X}{x}\\newcommand{\\sq}[1]{#1^2}")]);
    for &(query, formula, count) in cases {
        folder.write("a.md", format!("$${formula}$$"));
        assert_eq!(folder.places(mode, query).len(), count, "{query} in {formula}");
    }
}

#[test]
fn text_is_found_in_any_case_and_over_a_line_end() {
    let folder =
        Folder::of(&[("a.md", "Größe ΟΔΟΣ\r\nrandom\r\n  Variable\r\n\r\nrandom\r\n\r\nvariable")]);
    assert_eq!(folder.places(Mode::Text, "οδος"), [(1, 7)]);
    assert_eq!(folder.places(Mode::Text, "random variable"), [(2, 1)]);
    assert_eq!(folder.query(Mode::Text, "no such words").candidates(&folder.index()).count(), 0);
    folder.write("a.md", b"caf\xe9 cr\xe8me br\xfbl\xe9e");
    assert_eq!(folder.places(Mode::Text, "CRÈME"), [(1, 6)]);
}

#[test]
fn structure_is_found_however_it_is_spelled() {
    finds(
        Mode::Structure,
        &[
            ("r^2", r"\pi r^{2}+r^{23}+r_2", 1),
            ("x^2+y^2", r"{\color{red}x}^2 \,+ \label{a} {y}^2", 1),
            ("x^2+y^2", "3x^2+y^2", 0),
            ("x^2", r"\X^2+\exp^2", 1),
            ("(a+b)^2", r"\left( a+b \right)^{2}=\big(a+b\big)^2", 2),
            (r"\frac{a}{b}", r"{a \over b}+\dfrac ab", 2),
            (r"\alpha\sin x", r"α\operatorname{sin} x", 1),
            ("?a^2+?b^2", r"\sqrt{x_1^2+(y-1)^2}", 1),
            ("?a^2", r"2x^2+f(t)^2+x^3", 2),
            (r"\frac{?a}{?a^2}", r"\frac{x+1}{(x+1)^2}+\frac{x}{y^2}", 1),
            (r"\frac{?a+?b}{?a}", r"\frac{p+q+r}{p}", 1),
            (r"e^{-?a}", r"e^{-\lambda t}+e^{t}", 1),
            ("?a-?a", "x-x+y-z", 1),
            ("2?a", "23+2+x", 0),
            ("E=mc^2", r"\begin{aligned}p&=mv\\E&=mc^2\end{aligned}", 1),
        ],
    );
}

#[test]
fn equal_values_are_found_and_unequal_ones_are_not() {
    finds(
        Mode::Value,
        &[
            ("(a+b)^2", r"c=a^2+2ab+b^2 \label{e}.", 1),
            ("(a+b)^2", r"\begin{aligned}c&=a^2+b^2\\&\quad+2ab\\&=a^2+b^2\end{aligned}", 1),
            ("(a+b)^2", "(x+y)^2=2(a+b)^2", 0),
            ("x^2", r"\sq{x}, \quad x\cdot x \text{ for all } x", 2),
            (r"\sin 2x", r"2\sin x\cos x", 1),
            ("e^{ix}", r"\cos x+i\sin x", 1),
            ("x", r"\sqrt{x^2}=|x|", 0),
            (r"\frac12", r"0.5=\sin\frac\pi6=0.50001", 2),
            ("A^TB^T", r"B^TA^T=A^T\,B^T", 1),
            ("1", r"1+10^{-20}", 0),
            ("0", r"10^{-20}=x-x", 1),
            ("2f(x+1)", "f(1+x)+f(x+1)=2f(x)", 1),
            (r"\ln(xy)", r"\log x+\log y", 1),
            (r"\binom{n}{2}", r"\frac{n(n-1)}{2}", 1),
        ],
    );
}

#[test]
fn a_match_in_a_formula_has_its_own_line_and_column() {
    let folder = Folder::of(&[("a.md", "> $$\n> r^{23}=\n> \\pi r^2\n> $$\n\n`$r^2$`")]);
    assert_eq!(folder.places(Mode::Structure, "r^2"), [(3, 7)]);
}

#[test]
fn a_bad_query_says_what_is_wrong() {
    let scope = Scope::new(&crate::registry());
    let error = |mode, text| Query::new(mode, text, &scope).err().unwrap().to_string();
    assert!(error(Mode::Structure, r"\frak{x}\nonsense").contains("nonsense"));
    assert!(
        error(Mode::Value, "a=b").contains("one side") && error(Mode::Value, "?a").contains("?a")
    );
}

#[test]
fn a_move_keeps_each_link_in_its_style() {
    let links = "[[old]] [[Old#Part|shown]] [[a/old.md]] [[Nick]] [x](a/old.md#p) [y](/a/old) \
        [z](<./a/old.html>) `[[old]]` [[other]]";
    let folder = Folder::of(&[
        ("index.md", links),
        (
            "a/old.md",
            "---\naliases: [Nick]\n---\n![](fig.png) [up](../index.md) [[index]] [[#Part]]",
        ),
        ("a/fig.png", ""),
        ("b/other.md", "[old]: ../a/old.md"),
    ]);
    let back = folder.moves("a/old.md", "b/c/new one.md").unwrap();
    assert_eq!(
        folder.read("index.md"),
        "[[new one]] [[new one#Part|shown]] [[b/c/new one.md]] [[Nick]] [x](b/c/new%20one.md#p) \
        [y](/b/c/new%20one) [z](<./b/c/new one.html>) `[[old]]` [[other]]"
    );
    let moved = folder.read("b/c/new one.md");
    assert!(
        moved.ends_with("![](../../a/fig.png) [up](../../index.md) [[index]] [[#Part]]"),
        "{moved}"
    );
    assert_eq!(folder.read("b/other.md"), "[old]: c/new%20one.md");
    back.apply(folder.home.path()).unwrap();
    assert_eq!(folder.read("index.md"), links);
}

#[test]
fn a_move_keeps_links_from_being_captured_and_moves_folders() {
    let folder = Folder::of(&[("x/a.md", "[[wave]] [s](s.md)"), ("y/wave.md", ""), ("x/s.md", "")]);
    folder.moves("x/s.md", "x/wave.md").unwrap();
    assert_eq!(folder.read("x/a.md"), "[[y/wave]] [s](wave.md)");
    folder.moves("y", "z/y2").unwrap();
    assert_eq!(folder.read("x/a.md"), "[[z/y2/wave]] [s](wave.md)");
}

#[test]
fn a_move_that_fails_changes_nothing() {
    let files =
        [("a.md", "[[old]]"), ("b.md", "[[old]]"), ("old.md", "mine"), ("taken.md", "theirs")];
    let folder = Folder::of(&files);
    for to in ["taken.md", "../out.md", "what?.md", "taken.md/below.md"] {
        assert!(folder.moves("old.md", to).is_err(), "{to}");
    }
    let plan = plan_move(&folder.index(), &folder.registry, "old.md", "new.md").unwrap();
    folder.write("b.md", "[[old]] and more");
    assert!(
        format!("{:#}", plan.apply(folder.home.path()).err().unwrap())
            .contains("b.md: it has changed")
    );
    folder.write("b.md", "[[old]]");

    let second = folder.home.path().join("b.md");
    let mut permissions = second.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(second, permissions).unwrap();
    assert!(plan.apply(folder.home.path()).is_err());
    files.iter().for_each(|(path, text)| assert_eq!(folder.read(path), *text));
}

#[test]
fn replacing_touches_only_what_was_found() {
    let folder = Folder::of(&[(
        "a.md",
        "\u{feff}The  Area\r\n\r\n> $$\r\n> A = \\frac{x+1}{2}\r\n> + k\r\n> $$ area",
    )]);
    let mut plan = folder.replaces(Mode::Text, "area", "size");
    plan.notes[0].edits[1].is_wanted = false;
    plan.apply(folder.home.path()).unwrap();
    folder.replaces(Mode::Structure, r"\frac{?a}{2}", "0.5?a").apply(folder.home.path()).unwrap();
    assert_eq!(
        folder.read("a.md"),
        "\u{feff}The  size\r\n\r\n> $$\r\n> A = 0.5(x+1)\r\n> + k\r\n> $$ area"
    );
}

#[test]
fn the_index_follows_the_disk_a_file_at_a_time() {
    let folder = Folder::of(&[
        ("a.md", "[[Nick]] #one"),
        ("d/b.md", "---\nalias: Nick\n---"),
        ("bad.md", "\0\0\0"),
    ]);
    let mut index = folder.index();
    assert_eq!(index.linking_to("d/b.md").count(), 1);
    assert!(index.passed_over.first().unwrap().starts_with("bad.md: "));
    assert!(!index.refresh("") && !index.refresh(".git/HEAD"));

    fs::rename(folder.home.path().join("d"), folder.home.path().join("e")).unwrap();
    folder.write("bad.md", "#One #two");
    assert!(index.refresh("d") && index.refresh("bad.md"));
    index.read_notes(&folder.registry, 1);
    assert_eq!(index.resolve("a.md", "nick", true), Some("e/b.md"));
    assert_eq!(index.tags().values().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
    assert!(index.passed_over.is_empty());
}
