use radicand_icons::note::{Block, BlockKind, ContainerKind, Position};

use crate::notes::check;
use crate::notes::testing::{read, sketch, write};

/// A block as the marks of its containers, its kind and its cells. `·` is a container that goes on.
fn outline(block: &Block) -> String {
    let containers = block.containers().iter().map(|container| match container.kind {
        _ if !container.opens => "·",
        ContainerKind::Item { task: Some(_), .. } => "☐",
        ContainerKind::Item { .. } => "-",
        ContainerKind::Footnote(_) => "^",
        ContainerKind::Callout(_) | ContainerKind::Division(_) => "!",
        _ => ">",
    });
    let kind = match block.kind() {
        BlockKind::Paragraph | BlockKind::TableRow { .. } => String::new(),
        kind => format!("{kind:?} "),
    };
    containers.collect::<String>()
        + &kind
        + &block.cells().iter().map(sketch).collect::<Vec<_>>().join("¦")
}

#[track_caller]
fn reads(cases: &[(&str, &str)]) {
    for &(markdown, wanted) in cases {
        for markdown in [markdown.to_owned(), markdown.replace('\n', "\r\n")] {
            let note = read("md", &markdown);
            assert_eq!(
                note.blocks().map(outline).collect::<Vec<_>>().join(" ¶ "),
                wanted,
                "{markdown:?}"
            );
            assert_eq!(write("md", &note), markdown);
        }
    }
}

#[test]
fn formulas_are_found_in_every_delimiter() {
    reads(&[
        (r"$a$ \(b\) $`c`$ $ d_1 $ $e$$f$", "⟨a⟩ ⟨b⟩ ⟨c⟩ ⟨d_1⟩ ⟨e⟩⟨f⟩"),
        ("So $$a$$ holds:\n$$\nb\n$$\nand\n\\[c\\]", "So ⟨a⟩ holds:⟪b⟫and⟪c⟫"),
        (
            "\\begin{align*}\na\n\nb\n\\end{align*}\nby \\eqref{x}",
            "⟪\\begin{align*}\na\n\nb\n\\end{align*}⟫by ⟨\\eqref{x}⟩",
        ),
        ("```math\nx\n```", "⟪x⟫"),
        (r"$a\text{ if $b$}$ and $c\ $", r"⟨a\text{ if $b$}⟩ and ⟨c\ ⟩"),
        ("**$a*b$** $c*d_1$ $e_2$", "{b:⟨a*b⟩} ⟨c*d_1⟩ ⟨e_2⟩"),
        ("<center>$$x$$</center>", "‹›⟪x⟫‹›"),
    ]);
}

#[test]
fn prices_and_code_are_not_formulas() {
    reads(&[
        ("Tea is $3, cake $4 or $5,$6.", "Tea is $3, cake $4 or $5,$6."),
        ("US$ 5 or A$ 6, $HOME and $PATH", "US$ 5 or A$ 6, $HOME and $PATH"),
        (r"`$a$` \$b\$ as in \[1\]", "{c:$a$} $b$ as in [1]"),
        ("[a](x/$y$)", "{→x/$y$:a}"),
        ("$$\n\nprose\n\n$$\nx\n$$", "$$ ¶ prose ¶ ⟪x⟫"),
    ]);
}

#[test]
fn the_lines_of_a_formula_stay_together() {
    reads(&[
        ("$$\na\n+ b\n=\n# c\n$$", "⟪a\n+ b\n=\n# c⟫"),
        ("so $a\n- b$ holds", "so ⟨a\n- b⟩ holds"),
        ("> $$\n> a\n>\n> b\n> $$", ">⟪a\n\nb⟫"),
        ("1. a\n$$\n- b\n$$\n2. c", "-a⟪- b⟫ ¶ -c"),
    ]);
}

#[test]
fn blocks_nest_in_containers() {
    reads(&[
        ("- a\n\t- b\n\n\t  c\n- [x] d\n-", "-a ¶ ·-b ¶ ··c ¶ ☐d ¶ -"),
        ("> a\nlazy\n>\n> # b\n\n> c", ">a lazy ¶ ·Heading(1) b ¶ >c"),
        ("??? note \"On $x$\"\n\n    Take $y$.\n\nout", "!CalloutTitle On ⟨x⟩ ¶ ·Take ⟨y⟩. ¶ out"),
        ("a[^n]\n\n[^n]: b\n\n    c", "a‹Footnote(\"n\")› ¶ ^b ¶ ·c"),
        (
            "---\nk: v\n---\nT\n=\n***\n    $x$\n",
            "FrontMatter k: v ¶ Heading(1) T ¶ Rule  ¶ Code(\"\") $x$",
        ),
        ("#\u{a0}T\n\u{a0}\n-\u{a0}a", "Heading(1) T ¶ -a"),
        ("in\n1990. it", "in 1990. it"),
        ("", ""),
        ("\n \n", ""),
    ]);
}

#[test]
fn bars_in_formulas_do_not_end_cells() {
    reads(&[
        (
            "a|b\n-|-\n$|x|$|`c\\|d`\n| $5 | $6 |\n| 1 |\n|1|2|3|",
            "a¦b ¶ ⟨|x|⟩¦{c:c|d} ¶ $5¦$6 ¶ 1¦ ¶ 1¦2|3",
        ),
        ("|||\n|-|-|", "¦"),
    ]);
}

#[test]
fn inline_markup_becomes_styles_and_icons() {
    reads(&[
        ("***a*** ~~b~~ ~c~ &lt;\\*  \nd", "{bi:a} {s:b} ~c~ <*\nd"),
        (
            "[a][r] [r][] <http://b> [[W|c]]\n\n[R]: u",
            "{→u:a} {→u:r} {→http://b:http://b} {→W:c} ¶ Raw [R]: u",
        ),
        ("[![a *b*](p)](u) [](v)", "{→u:‹image p›} ‹›"),
        ("<b>a</b><br>vector<int> <img src=p> x<sup>2</sup>", "{b:a}\nvector<int> ‹image p› x‹²›"),
        ("# T {#t}\n:label:`t`\nin :numref:`s`", "Heading(1) T ‹› ¶ ‹› in ‹s›"),
        ("a{% include side.html note=\"b $$c$$\" %}", "a‹ (›b ⟨c⟩‹)›"),
    ]);
}

#[test]
fn macros_and_numbers_follow_the_order_of_the_note() {
    let note = read(
        "md",
        "$\\half$\n\n\\newcommand{\\half}{\\frac12}\n\n> é $x+\n> \\half\\oops$ \\eqref{gone}",
    );
    let found: Vec<_> = check(&note)
        .iter()
        .map(|it| (it.formula, it.line, it.column, it.kind.to_string()))
        .collect();
    let (command, label) = ("unknown-command".to_owned(), "unknown-label".to_owned());
    assert_eq!(found, [(0, 1, 2, command.clone()), (2, 6, 8, command), (3, 6, 15, label)]);

    let rows = "\\begin{align}a\\\\b\\notag\\\\c\\label{c}\\\\d\\tag{*}\\label{d}\\end{align}";
    let note = read("md", &format!("$$x$$\n:eqlabel:`x`\n\n$$y$$\n\n{rows}"));
    assert_eq!(note.equation_numbers(Position::new(2, 0, 0)), [Some(2), None, Some(3), None]);
    assert_eq!(
        ["x", "c", "d"].map(|label| note.label_number(label)),
        [Some("1"), Some("3"), Some("*")]
    );
}

#[test]
fn runs_of_openers_are_kept_without_deep_recursion() {
    for opener in [
        "> ",
        "- ",
        "*a ",
        "**",
        "[",
        "![",
        "`a``",
        "\\(",
        "\\[\n\n",
        "<b>",
        "<!--\n",
        "{%",
        "$$\n\na",
        "$\\text{",
        " ==a",
        "^[a ",
        "%%\n",
        ":::{note}\n",
        "{a}`",
        "[@",
        "\\begin{proof} ",
    ] {
        let markdown = opener.repeat(3_000) + "x";
        assert!(write("md", &read("md", &markdown)) == markdown, "{opener}");
    }
}

#[test]
fn addresses_are_links() {
    reads(&[
        (r"<https://a.b/c\_d*e*$f$>", r"{→https://a.b/c\_d*e*$f$:https://a.b/c\_d*e*$f$}"),
        ("<me@a.b> <int>", "{→mailto:me@a.b:me@a.b} <int>"),
        ("(see https://a.b/c_(d)).", "(see {→https://a.b/c_(d):https://a.b/c_(d)})."),
        ("见http://a.b/数学。`http://c.d`", "见{→http://a.b/数学:http://a.b/数学}。{c:http://c.d}"),
        ("[https://a.b](c)", "{→c:https://a.b}"),
    ]);
}

#[test]
fn link_definitions_may_span_lines() {
    reads(&[(
        "[a] [b]\n\n[a]:\n  u\n  'one\n  two'\n[b]: v\n\"so\" it is",
        "{→u:a} {→v:b} ¶ Raw [a]:\n  u\n  'one\n  two'\n[b]: v ¶ \"so\" it is",
    )]);
}
