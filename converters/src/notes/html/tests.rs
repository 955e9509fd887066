use crate::notes::testing::{read, write};

fn pasted(html: &str) -> String {
    write("md", &read("html", html)).trim_end().into()
}

fn exported(markdown: &str) -> String {
    write("html-fragment", &read("md", markdown))
}

#[test]
fn prose_keeps_its_structure() {
    let html = "<h2>A &amp; B</h2><p>One <b>bold </b>and\n <a href='https://example.org'>far</a><p>Two\
        <ol start=3><li>x<ul><li>y</ul><li><input type=checkbox checked>z</ol><pre><code class='language-c'>a &lt; b</code></pre>\
        <table><tr><th>p<th>q<tr><td>1<td>x<sup>2</sup></table><script>alert(1)</script>";
    let markdown = "## A & B\n\nOne **bold** and [far](https://example.org)\n\nTwo\n\n3. x\n   - y\n4. [x] z\n\n\
        ```c\na < b\n```\n\n| p | q |\n| --- | --- |\n| 1 | x<sup>2</sup> |";
    assert_eq!(pasted(html), markdown);
}

#[test]
fn wikipedia_gives_each_formula_once() {
    let formula = r#"<span class="mwe-math-element"><span class="mwe-math-mathml-inline" style="display: none;">
        <math alttext="{\displaystyle x^{2}}"><mi>x</mi></math></span>
        <img class="mwe-math-fallback-image-inline" aria-hidden="true" src="a.svg" alt="{\displaystyle x^{2}}"></span>"#;
    let html = format!(
        r#"<p>Take {formula}.<sup class="reference">[1]</sup></p><dl><dd>{formula}</dd></dl>"#
    );
    assert_eq!(pasted(&html), "Take $x^{2}$.\n\n$$x^{2}$$");
    assert_eq!(
        pasted(r#"<img class="mwe-math-fallback-image-inline" alt="{\textstyle a&lt;b}">"#),
        "$a<b$"
    );
}

#[test]
fn katex_gives_its_source() {
    let html = r#"So<span class="katex-display"><span class="katex"><span class="katex-mathml"><math><semantics><mi>y</mi>
        <annotation encoding="application/x-tex">\hat y</annotation></semantics></math></span>
        <span class="katex-html" aria-hidden="true">y^</span></span></span> holds."#;
    assert_eq!(pasted(html), "So\n$$\\hat y$$\nholds.");
}

#[test]
fn mathjax_gives_its_script_or_its_mathml() {
    let old = r#"a <span class="MathJax_Preview"></span><span class="MathJax" data-mathml="<math><mi>n</mi></math>">n</span>
        <script type="math/tex">n<1</script> b"#;
    assert_eq!(pasted(old), "a $n<1$ b");
    let new = r#"<mjx-container class="MathJax"><mjx-math aria-hidden="true"><mjx-c></mjx-c></mjx-math>
        <mjx-assistive-mml><math><mfrac><mn>1</mn><mi>x</mi></mfrac></math></mjx-assistive-mml></mjx-container>"#;
    assert_eq!(pasted(new), r"$\frac{1}{x}$");
    assert_eq!(pasted(r#"<span class="math display">\[a+b\]</span>"#), "$$a+b$$");
}

/// MathJax's HTML drawing, from `(name …)` for an element and bare characters for glyphs.
fn drawn(sketch: &str) -> String {
    let (mut html, mut open) = (String::new(), Vec::new());
    for word in sketch.replace(')', " )").split_whitespace() {
        html += &match word.strip_prefix('(') {
            Some(name) => {
                open.push(name.to_owned());
                format!("<mjx-{name}>")
            }
            None if word == ")" => format!("</mjx-{}>", open.pop().unwrap()),
            None => word
                .chars()
                .map(|c| format!("<mjx-c class='mjx-c{:X}'></mjx-c>", c as u32))
                .collect(),
        };
    }
    format!("<mjx-container><mjx-math>{html}</mjx-math></mjx-container>")
}

#[test]
fn mathjax_3_is_read_from_its_drawing() {
    let cases = [
        ("(msubsup (mi 𝑎) (script (mn 2) (spacer) (mi 𝑖)))", "$a_i^2$"),
        ("(mroot (root (mn 3)) (sqrt (surd (mo √)) (box (mi 𝑏))))", r"$\sqrt[3]{b}$"),
        ("(mover (over (mo ^)) (base (mi 𝑦)))", r"$\hat{y}$"),
        ("(mfrac (frac (num (mi d)) (dbox (den (mn 12)))))", r"$\frac{\mathrm{d}}{12}$"),
        ("(munderover (over (mi 𝑛)) (box (munder (base (mo ∑)) (under (mi 𝑘)))))", r"$\sum_k^n$"),
    ];
    for (sketch, markdown) in cases {
        assert_eq!(pasted(&drawn(sketch)), markdown);
    }
    let svg = r#"<mjx-container display="true"><svg><g><g data-mml-node="math"><g data-mml-node="msubsup">
        <g data-mml-node="mi"><use data-c="1D44E"></use></g>
        <g data-mml-node="mn" transform="translate(562,363) scale(0.707)"><use data-c="32"></use></g>
        <g data-mml-node="mi" transform="translate(562,-284) scale(0.707)"><use data-c="1D456"></use></g>
        </g></g></g></svg></mjx-container>"#;
    assert_eq!(pasted(svg), "$$a_i^2$$");
    assert_eq!(pasted(&svg.replace(r#""math""#, r#""math" data-latex="a^2_i""#)), "$$a^2_i$$");
}

#[test]
fn chat_assistants_give_their_formulas_and_code() {
    let cases = [
        (
            r#"<h5 class="sr-only">It said:</h5><p>So <span data-math-source="a^2"><span class="katex">a2</span></span>.</p>"#,
            "So $a^2$.",
        ),
        (r#"a<div class="math-block" data-math="b&lt;c">bc</div>d"#, "a\n\n$$b<c$$\n\nd"),
        (
            "<pre><div><div>python</div><button>Copy</button><div><code>if a:\n  b</code></div></div></pre>",
            "```python\nif a:\n  b\n```",
        ),
        (
            "<div><div>rust</div><div><pre><code class='language-rust'>a</code></pre></div></div>",
            "```rust\na\n```",
        ),
        (
            "<div class='code-block-decoration'><span>C++</span><button>Copy</button></div><pre><div>a</div><div>b</div></pre>",
            "```c++\na\nb\n```",
        ),
    ];
    for (html, markdown) in cases {
        assert_eq!(pasted(html), markdown);
    }
}

#[test]
fn google_docs_gives_its_styles_and_sublists() {
    let html = r#"<b style="font-weight:normal"><p><span style="font-weight:700">A</span><span style="font-weight:400"> CO</span><span style="vertical-align:sub">2</span>
        <span style="font-family:'Courier New',monospace">c</span></p><br><ul><li><p>d</p></li><ul><li><p>e</p></li></ul><li><p>f</p></li></ul></b>"#;
    assert_eq!(pasted(html), "**A** CO<sub>2</sub> `c`\n\n- d\n  - e\n- f");
}

#[test]
fn word_gives_its_lists_equations_and_symbols() {
    let item = |level, marker, text| {
        format!(
            "<p style='mso-list:l1 level{level} lfo2'><![if !supportLists]><span style='mso-list:Ignore'>{marker}&nbsp;</span><![endif]>{text}<o:p></o:p></p>\n"
        )
    };
    let list = [item(1, "1.", "a"), item(2, "o", "b"), item(1, "2.", "c")].concat();
    assert_eq!(
        pasted(&format!("{list}<p>5 <span style='font-family:Symbol'>m</span>m</p>")),
        "1. a\n   - b\n2. c\n\n5 μm"
    );
    let omml =
        "<m:oMath><m:f><m:num><m:r>p</m:r></m:num><m:den><m:r>q</m:r></m:den></m:f></m:oMath>";
    let commented = format!(
        "<!--[if gte msEquation 12]>{omml}<![endif]--><![if !msEquation]><span><![if !vml]><img src=a.png><![endif]></span><![endif]>"
    );
    for equation in [omml, &commented] {
        assert_eq!(pasted(&format!("<p>So {equation} holds</p>")), r"So $\frac{p}{q}$ holds");
    }
}

#[test]
fn cells_keep_their_columns_beside_cells_that_span() {
    let rows = "<tr><td colspan=2>a<td rowspan=2>b<td>c<tr><td>d<td>e<td>f";
    let markdown = "| a |  | b | c |\n| --- | --- | --- | --- |\n| d | e |  | f |";
    assert_eq!(pasted(&format!("<table>{rows}</table>")), markdown);
    assert_eq!(pasted(rows), markdown);
    assert_eq!(pasted("<table><tr><td colspan=99999999999>a<td>b</table>"), "a\n\nb");
}

#[test]
fn deep_nesting_keeps_the_text() {
    assert_eq!(pasted(&format!("{}deep", "<div><span>".repeat(5_000))), "deep");
}

#[test]
fn no_script_gets_through() {
    let notes = [
        "<script>a()</script>",
        "x <script>a()</script> <img src=x onerror=a()> <a href='javascript:a()'>y</a> <svg onload=a()>",
        "[x](javascript:a()) [y](<java\tscript:a()>) [z](&#106;avascript:a()) ![\" onerror=\"a()](https://example.org/\"onerror=\"a())",
        r"$\text{<script>a()</script>}$ $\href{javascript:a()}{x}$ $\color{red\x22 onclick=a()}x$",
        "```\"><script>\n</code><script>\n```\n\n# <script\n\n[^\"><script>]: note",
    ];
    for note in notes {
        let html = exported(note);
        for danger in ["<script", "<svg", "href=\"java", "\" onerror", "\"onerror", "x onerror"] {
            assert!(!html.contains(danger), "{html}");
        }
    }
}

#[test]
fn equations_and_references_show_their_numbers() {
    let html = exported("See \\eqref{b}.\n\n$$x\\label{a}$$\n\n$$y\\label{b}$$");
    assert!(html.contains("<mtext>(2)</mtext>"), "{html}");
    assert_eq!(html.matches("<span class=\"number\">").count(), 2);
}
