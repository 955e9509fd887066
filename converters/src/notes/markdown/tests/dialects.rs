use radicand_icons::note::{Block, BlockKind, Dialect, FormatContext, Icon, Note, Position, Role};

use crate::notes::testing::{REGISTRY, sketch, write};

fn read(dialect: Dialect, markdown: &str) -> Note {
    let mut context = FormatContext::new(&REGISTRY);
    context.dialect = Some(dialect);
    context.read("md", markdown.as_bytes()).unwrap()
}

/// Each block that a reader sees, after a `|` for each container that it is in.
fn seen(note: &Note) -> String {
    let note = note.published();
    let block = |(index, block): (usize, &Block)| {
        let lead = note.lead(index).unwrap_or_default();
        let division = block.division().filter(|_| *block.kind() == BlockKind::CalloutTitle);
        let picture =
            division.and_then(|it| Some(format!("‹image {}›", it.pictures.last()?.target)));
        let code = if matches!(block.kind(), BlockKind::Code(_)) { "code " } else { "" };
        let text = sketch(block.text()).replace("‹›", "");
        let words =
            [&picture.unwrap_or_default(), &lead.before, code, text.trim(), lead.after].concat();
        let is_seen = !words.is_empty() && *block.kind() != BlockKind::Raw;
        is_seen.then(|| "|".repeat(block.containers().len()) + &words)
    };
    note.blocks().enumerate().filter_map(block).collect::<Vec<_>>().join(" ¶ ")
}

/// Checks what is seen, and that saving keeps every byte but a word that is typed anywhere.
#[track_caller]
fn reads(dialect: Dialect, cases: &[(&str, &str)]) {
    for &(markdown, wanted) in cases {
        for markdown in [markdown.to_owned(), markdown.replace('\n', "\r\n")] {
            let note = read(dialect, &markdown);
            assert_eq!(seen(&note), wanted, "{markdown:?}");
            assert_eq!(write("md", &note), markdown);
            assert_eq!(
                write("md", &crate::notes::testing::read("rad", &write("rad", &note))),
                markdown
            );
            for (index, block) in note.blocks().enumerate() {
                let Some(offset) = block.text().as_str().find(char::is_alphabetic) else {
                    continue;
                };
                let (mut edited, style) = (note.clone(), block.text().style(offset));
                if style.link.is_none() {
                    let word = radicand_icons::note::Text::styled("ж", &style);
                    edited.insert(Position::new(index, 0, offset), &word);
                    assert_eq!(write("md", &edited).replace('ж', ""), markdown, "block {index}");
                }
            }
        }
    }
}

#[test]
fn obsidian() {
    reads(
        Dialect::Obsidian,
        &[
            ("> [!tip]- On $x$\n> a\n> b\n>> [!info]\n>> c", "|On ⟨x⟩ ¶ |a\nb ¶ ||Info ¶ ||c"),
            (
                "```ad-note\ntitle: Energy\ncollapse: open\n$$E$$\n```\nafter",
                "|Energy ¶ |⟪E⟫ ¶ after",
            ),
            ("so $$a$$ grows", "so⟪a⟫grows"),
            (
                "a ==b **c**== %%d *e*%% f^[g $h$] ^name",
                "a {h:b }{bh:c} f‹Footnote(\"a\")› ¶ |g ⟨h⟩",
            ),
            ("a %%b\n\n# c%% d", "a d"),
            ("%%\nhidden\n\nstill\n%%\n\nshown", "shown"),
            (
                "![[a b.png|40]] ![c|50](d.png) ![[e.pdf]]",
                "‹image a b.png› ‹image d.png› {→e.pdf:e.pdf}",
            ),
            ("**定义：**内容，文**$x$**字 a**“b”**c", "{b:定义：}内容，文{b:⟨x⟩}字 a**“b”**c"),
            (
                "> [!example]\n\n> [!lemma|lem:a] Zorn\n\nby $\\ref{lem:a}$",
                "|Example ¶ |Lemma 1 (Zorn) ¶ by ⟨\\ref{lem:a}⟩",
            ),
        ],
    );
}

#[test]
fn myst() {
    reads(
        Dialect::Myst,
        &[
            (
                "::::{prf:theorem} Rolle\n:label: t\n\nIf\n:::{math}\n:label: e\n\nx\n\n:::\n::::\n\n{prf:ref}`t`, {eq}`e`",
                "|Theorem 1 (Rolle) ¶ |If ¶ |⟪x⟫ ¶ {→#t:Theorem 1}, {→#e:(1)}",
            ),
            (
                "(s)=\n# Title\n\n{ref}`s` {numref}`Fig. %s <f>` {ref}`gone`\n\n```{figure} a.png\n---\nname: f\n---\nWords\n```",
                "Title ¶ {→#s:Title} {→#f:Fig. 1} gone ¶ |‹image a.png› ¶ |Figure 1: Words",
            ),
            ("$$\na\n\nb\n$$ (l)\nthen {eq}`l` {math}`c`\n% gone", "⟪a\n\nb⟫then {→#l:(1)} ⟨c⟩"),
            (
                "````{whatever}\n:x: y\n- $a$\n```\ncode\n```\n````",
                "|Whatever ¶ ||⟨a⟩ ¶ |code code",
            ),
            (
                "```{math} x\n```\n```{math}\na &= b\n\nc &= d\n```",
                "⟪x⟫ ¶ ⟪\\begin{aligned}a &= b \\\\\nc &= d\\end{aligned}⟫",
            ),
            (
                "```{note}\n:class: a\n  b\nc\n```\n```{raw} html\n<b>d</b>\n```",
                "|Note ¶ |c ¶ |{b:d}",
            ),
            ("```{code-cell} ipython3\n:tags: [a]\n\nx = 1\n```", "code x = 1"),
            (
                "```{exercise}\n:label: e\n```\n```{solution} e\nSo.\n```",
                "|Exercise 1 ¶ |Solution to Exercise 1 ¶ |So.",
            ),
            (
                "<ol type=\"i\">\n<li>\n\na\n\n</li>\n<li>\n\nb\n\n</li>\n</ol>\n",
                "||i. a ¶ ||ii. b",
            ),
            (
                "- a\n  :::{note}\n  b\n- c\n\n:::{tip}\nnever closed\n",
                "|a ¶ ||Note ¶ ||b ¶ |c ¶ |Tip ¶ |never closed",
            ),
        ],
    );
}

#[test]
fn quarto_and_bookdown() {
    reads(
        Dialect::Quarto,
        &[
            (
                "## A {#sec-a .unnumbered}\n\n::: {#thm-a}\n## Bound\n$$x$$ {#eq-a}\n:::\n\n@Thm-a, [-@eq-a], @sec-a.",
                "A ¶ |Theorem 1 (Bound) ¶ |⟪x⟫ ¶ {→#thm-a:Theorem 1}, {→#eq-a:1}, {→#sec-a:Section “A”}.",
            ),
            (":::: columns\n::: {.callout-tip title=\"T\"}\n[a]{.mark}\n:::\n::::", "||T ¶ ||a"),
            (
                "![A $b$](c.png){#fig-c width=50%}\n\n```{python}\nx\n```",
                "|‹image c.png›Figure 1: A ⟨b⟩ ¶ code x",
            ),
            (
                "::: {#fig-a}\n![b](c){#fig-b}\n\nAll\n:::\n::: callout-tip\n# T\n@fig-b x^2^\n:::",
                "||‹image c›b ¶ |Figure 1: All ¶ |T ¶ |{→#fig-b:Figure 1} x‹²›",
            ),
            ("as [see @a, p. 3; @b] and me@host", "as [see a, p. 3, b] and me@host"),
        ],
    );
    reads(
        Dialect::Bookdown,
        &[
            (
                ":::{.example #a name=\"Dice\"}\nb\n::::\n\nExample\\ \\@ref(exm:a)",
                "|Example 1 (Dice) ¶ |b ¶ Example\u{a0}{→#exm:a:1}",
            ),
            ("```{lemma, z}\nb\n```\n\\@ref(lem:z)", "|Lemma 1 ¶ |b ¶ {→#lem:z:1}"),
            (
                "\\begin{equation}a(\\#eq:b)\\end{equation}\n\nby \\@ref(eq:b)",
                "⟪\\begin{equation}a\\label{eq:b}\\end{equation}⟫ ¶ by {→#eq:b:(1)}",
            ),
            (
                "a\n```{r f, fig.cap=\"Die `$\\\\pi$\"}\ninclude_graphics(c('b', 'c'))\nknitr::include_graphics('d.png')\n```\nb",
                "a ¶ |‹image d.png›Figure 1: Die `⟨\\pi⟩ ¶ b",
            ),
        ],
    );
}

#[test]
fn theorem_environments() {
    reads(
        Dialect::Plain,
        &[
            (
                "\\begin{thm}[Euler]\n\\label{e}\n    a\n\n    - b\n\\end{thm}\n\\begin{proof} By \\autoref{e}. \\end{proof}\n\nc",
                "|Theorem 1 (Euler) ¶ |a ¶ ||b ¶ |Proof ¶ |By {→#e:Theorem 1}. ¶ c",
            ),
            ("\\begin{lemma*}\na\n\\end{lemma*}", "|Lemma ¶ |a"),
        ],
    );
}

#[test]
fn what_is_ambiguous_is_text_in_plain_markdown() {
    let texts =
        ["if a==b and c==d", "a %% b %% c", "x^[i] and y ^2", "ask @ada", "% of all", "f(x){x=1}"];
    reads(Dialect::Plain, &texts.map(|text| (text, text)));
    reads(Dialect::Plain, &[("a\nb $$c$$ d", "a b ⟨c⟩ d"), ("$$c$$ (1)", "⟨c⟩ (1)")]);
}

#[test]
fn fences_follow_edits_of_their_blocks() {
    let source = "a\n\n:::{note} T\n:class: x\nb\n\nc\n:::\n\nd\n";
    let after = |edit: fn(&mut Note)| {
        let mut note = read(Dialect::Myst, source);
        edit(&mut note);
        write("md", &note)
    };
    assert_eq!(
        after(|note| note.splice_blocks(3..4, [])),
        "a\n\n:::{note} T\n:class: x\nb\n:::\n\nd\n"
    );
    assert_eq!(after(|note| note.splice_blocks(1..4, [])), "a\n\nd\n");
    assert_eq!(
        after(|note| note.splice_blocks(4..5, [])),
        "a\n\n:::{note} T\n:class: x\nb\n\nc\n:::\n"
    );
    assert_eq!(
        after(|note| note.splice_blocks(1..3, [])),
        "a\n\n:::{note}\n:class: x\nc\n:::\n\nd\n"
    );
    assert_eq!(
        after(|note| note.set_block(3, note.block(3).with_containers(Vec::new()))),
        "a\n\n:::{note} T\n:class: x\nb\n:::\n\nc\n\nd\n"
    );
}

#[test]
fn an_edited_formula_keeps_its_label_and_its_place() {
    let cases = [
        (Dialect::Myst, "$$\nx\n$$ (a)\n"),
        (Dialect::Myst, ":::{math}\n:nowrap:\n:name: a\n\nx\n\n:::\n"),
        (Dialect::Myst, "$$\na &= x \\\\\nb &= c\n$$\n"),
        (Dialect::Myst, "```{math}\na &= x \\\\\nb &= c\n```\n"),
        (Dialect::Myst, "so {math}`x`"),
        (Dialect::Plain, "$$ x $$  {#eq-a}\n"),
        (Dialect::Bookdown, "\\begin{equation}\nx (\\#eq:a)\n\\end{equation}"),
        (Dialect::Obsidian, "so $$x$$ grows"),
    ];
    for (dialect, markdown) in cases {
        let mut note = read(dialect, markdown);
        let (at, old) = note.formulas().next().unwrap();
        let other = read(dialect, &markdown.replacen('x', "y", 1));
        let new = old.with_expr(other.formulas().next().unwrap().1.expr().clone());
        note.replace_icon(at, Icon::Formula(new));
        assert_eq!(write("md", &note), markdown.replacen('x', "y", 1));
    }
}

#[test]
fn numbers_follow_edits() {
    let mut note = read(Dialect::Myst, ":::{prf:lemma}\n:::\n\n:::{prf:lemma}\n:label: b\n:::");
    assert_eq!(note.label_number("b"), Some("2"));
    note.splice_blocks(0..1, []);
    assert_eq!(note.label_number("b"), Some("1"));
    assert!(note.block(0).is_in(Role::Statement));

    let rows =
        r"\begin{subequations}\label{s}\begin{align}a\\b\label{b}\end{align}\end{subequations}";
    let note = read(Dialect::Plain, &format!("$$x\\label{{x}}$$\n\n{rows}\n\n$$y\\label{{y}}$$"));
    assert_eq!(
        ["x", "s", "b", "y"].map(|it| note.label_number(it).unwrap()),
        ["1", "2", "2b", "3"]
    );
}
