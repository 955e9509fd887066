//! The keyboard in prose, undo, find and replace, and the clipboard.

use radicand_icons::editor::{Clipping, Query};
use radicand_icons::note::BlockKind;

use super::{check, open, play, write};

#[test]
fn markdown_takes_effect_as_it_is_typed() {
    check(
        r"
        ▸ ## Limits<Enter>Now **this**, *that*, `co*de*` and ~~not~~. ▸ ## Limits⏎⏎Now **this**, *that*, `co*de*` and ~~not~~.
        ▸ see [here](http://a.b/c_(d)) and [[Other]]. ▸ see [here](http://a.b/c_(d)) and [[Other]].
        ▸ ![cat](cat.png) ▸ ![cat](cat.png)
        ▸ **if $x$ is** so ▸ **if $x$ is** so
        ▸ 1. a<Enter>b<Enter>3. c ▸ 1. a⏎2. b⏎3. c
        ▸ - [ ] a<Enter>b ▸ - [ ] a⏎- [ ] b
        ▸ > a<Enter><Enter>b ▸ > a⏎⏎b
        ▸ ```py<Enter>if a:<Enter>  $b<Enter>c<Enter>```<Enter>d ▸ ```py⏎if a:⏎  $b⏎  c⏎```⏎⏎d
        ",
    );
    let mut editor = open("");
    play(&mut editor, "3*4*5 a_b_c 2**3**4");
    assert_eq!(editor.note().block(0).text().as_str(), "3*4*5 a_b_c 2**3**4");
    play(&mut editor, "<Enter>---<Enter>b");
    let kinds: Vec<_> = editor.note().blocks().map(|block| block.kind().clone()).collect();
    assert_eq!(kinds, [BlockKind::Paragraph, BlockKind::Rule, BlockKind::Paragraph]);
}

#[test]
fn styles_links_and_blocks_toggle() {
    check(
        r"
        one two ▸ <S-C-Right><C-i> ▸ *one* two
        **one** two ▸ <C-a><C-b><C-b> ▸ one two
        `one` ▸ <End> two ▸ `one` two
        one ▸ <C-a><run:link a.md><End>! ▸ [one](a.md)!
        [one](a.md) ▸ <Right><run:unlink> ▸ one
        one ▸ <C-2> ▸ ## one
        ## one ▸ <BS> ▸ one
        a⏎⏎b ▸ <C-a><run:numbered-list> ▸ 1. a⏎⏎2. b
        - a⏎- b ▸ <C-a><run:bullet-list> ▸ a⏎⏎b
        a⏎⏎b ▸ <C-a><run:quote> ▸ > a⏎>⏎> b
        - a⏎- b ▸ <C-End><Tab><Enter>c<Enter><Enter>d ▸ - a⏎  - b⏎  - c⏎- d
        - a⏎- b ▸ <C-End><Home><BS><BS> ▸ - ab
        ▸ 1. a<Enter>b<Enter><Tab>c<Enter><S-Tab>d ▸ 1. a⏎2. b⏎   1. c⏎3. d
        - [ ] a ▸ <run:tick-task> ▸ - [x] a
        ",
    );
}

#[test]
fn switches_tell_what_is_in_force() {
    let mut editor = open("- **a** $x$");
    play(&mut editor, "<Right>");
    let states = ["bold", "italic", "bullet-list", "quote", "undo"].map(|name| editor.is_on(name));
    assert_eq!(states, [Some(true), Some(false), Some(true), Some(false), None]);
    play(&mut editor, "<find:x>");
    assert!(!editor.applies("unfold"));
    play(&mut editor, "<run:fold>");
    assert!(editor.applies("unfold"));
}

#[test]
fn table_cells_are_edited_in_place() {
    check(
        r"
        ▸ | a | b |<Enter>1<Tab>$x$<Tab>3<Enter><Enter>end ▸ | a | b |⏎| --- | --- |⏎| 1 | $x$ |⏎| 3 |  |⏎⏎end
        |a|b|⏎|-|-|⏎|1|2| ▸ <Down><Tab><BS>3 ▸ |a|b|⏎|-|-|⏎|1|3|
        |a|b|⏎|-|-|⏎|1|2| ▸ <run:remove-column> ▸ | b |⏎| --- |⏎| 2 |
        |a|b|⏎|-|-|⏎⏎end ▸ <C-End><Home><BS>@ ▸ |a|b@|⏎|-|-|⏎⏎end
        ",
    );
}

#[test]
fn movement_and_deletion_go_by_grapheme_and_word() {
    check(
        r"
        🇫🇷é ▸ <Right>@<Del> ▸ 🇫🇷@
        one, two three ▸ <End><C-BS><C-Left>@ ▸ one, @two
        one two ▸ <C-Del> ▸ two
        one⏎⏎two ▸ <End><Del> ▸ onetwo
        mmmm⏎⏎m⏎⏎mmmm ▸ <Right><Right><Right><Down><Down>@ ▸ mmmm⏎⏎m⏎⏎mmm@m
        one $x$⏎⏎two ▸ <Right><S-C-End><S-Left>@ ▸ o@o
        one two ▸ <A-Up><A-Up><A-Down>1 ▸ 1 two
        a⏎⏎$$x$$⏎⏎b ▸ <End><Down><End>y<Down><End>@ ▸ a⏎⏎$$xy$$⏎⏎b@
        ",
    );
}

#[test]
fn undo_takes_back_words_and_restores_the_selection() {
    check(
        r"
        ▸ one two three<C-z> ▸ one two
        ▸ one two<BS><BS><C-z> ▸ one two
        ▸ one two<C-z><C-z><C-S-z>@ ▸ one @
        $p+q$ ▸ <find:q>r+s<C-z>t ▸ $p+t$
        $p$ ▸ <find:p>q<C-z><C-S-z><C-z><C-S-z>r ▸ $qr$
        ▸ a<Left>$<Esc><C-z>b ▸ b
        a ▸ <End>b<Left>c<C-z> ▸ ab
        ",
    );
}

#[test]
fn replacing_goes_by_structure() {
    check(
        r"
        k is $\ker k+2k$ ▸ <find:k><run:replace-all m+1> ▸ k is $\ker(m+1)+2(m+1)$
        $\int k\,dk$ ▸ <find:k><run:replace-all t> ▸ $\int t\,dt$
        $f(k)+f'(k)$ ▸ <find:f><run:replace-all g> ▸ $g(k)+g'(k)$
        $\sin^2k$ ▸ <find:\sin><run:replace-all \cos> ▸ $\cos^2k$
        $k+k+k$ ▸ <find:+><run:replace-all -> ▸ $k-k-k$
        $k+k+k$ ▸ <find:k><F3><run:replace j> ▸ $k+j+k$
        $k+12+1$ ▸ <find:1>z ▸ $k+12+z$
        One and one ▸ <find:one><run:replace-all two> ▸ two and two
        ",
    );
    let mut editor = open("x $x^2$\n\n$y$ x");
    editor.search(Query { text: "x".into(), prose: true, formulas: true, match_case: false });
    assert_eq!(editor.matches(), (Some(0), 3));
    play(&mut editor, "<S-F3>");
    assert_eq!(editor.matches(), (Some(2), 3));
    play(&mut editor, "z");
    assert_eq!(editor.matches(), (None, 2));
}

#[test]
fn paste_recognises_each_syntax() {
    check(
        r"
        $3+t$ ▸ <find:t><C-v> ▸ $3+\frac{u}{v}$ ▸ $$\frac{u}{v}$$
        $3t$ ▸ <find:t><C-v> ▸ $3(\sqrt{u}+1)$ ▸ sqrt(u)+1
        $3t$ ▸ <find:t><C-v> ▸ $3u^2$ ▸ <math><msup><mi>u</mi><mn>2</mn></msup></math>
        a ▸ <End> <C-v>. ▸ a $\sqrt{u}$. ▸ \sqrt{u}
        a ▸ <End> <C-v> ▸ a **b** costs $u$ ▸ **b** costs $u$
        a ▸ <C-a><C-v> ▸ [a](https://b.c) ▸ https://b.c
        ```⏎a⏎``` ▸ <C-v> ▸ ```⏎\sqrt{u}a⏎``` ▸ \sqrt{u}
        $\text{a}$ ▸ <Right><Right><C-v> ▸ $\text{bca}$ ▸ bc
        $p$ ▸ <find:p><Right><C-v> ▸ $p+1$ ▸ +1
        ▸ $\frac{<C-v>}{2}+x^<C-v>+1 ▸ $\frac{p+q}{2}+x^{p+q}+1$ ▸ p+q
        ▸ <C-v> ▸ 3/11/2031 ▸ 3/11/2031
        ▸ <C-v> ▸ Write \beta for the slope ▸ Write \beta for the slope
        ▸ <C-v> ▸ So $u^2$ is ▸ So {\displaystyle u^2} is
        ▸ <C-v> ▸ $$u$$ ▸ <math display='block'><mi>u</mi></math>
        ▸ $<C-v> ▸ $u^2$ ▸ <span class='katex'><math><semantics><mi>u</mi><annotation encoding='application/x-tex'>u^{2}</annotation></semantics></math></span>
        ▸ $<C-v> ▸ $\begin{matrix}p&q\\r&s\end{matrix}$ ▸ p&q\\r&s
        $p+qr$ ▸ <find:qr><C-x>1<C-End> <C-v> ▸ $p+1$ $qr$
        a *b* $c$ ▸ <C-a><C-c><End><Enter><C-v> ▸ a *b* $c$⏎⏎a *b* $c$
        ",
    );
    let html = r#"<p>So <span class="katex"><math><semantics><mi>u</mi><annotation encoding="application/x-tex">u^2</annotation></semantics></math></span></p>"#;
    let mut editor = open("");
    editor.paste(&Clipping::new("So u2u^2u2", Some(html.into())));
    assert_eq!(write(editor.note()), "So $u^2$");
}

#[test]
fn copy_offers_every_form() {
    let (mut editor, mut clipboard) = (open(r"$1+\frac{u}{v}$"), Clipping::default());
    editor.play(r"<find:\frac{u}{v}><C-c>", &mut clipboard).unwrap();
    assert_eq!(clipboard.text, r"\frac{u}{v}");
    assert!(clipboard.mathml.as_ref().unwrap().contains("<mfrac>"));
    assert!(clipboard.html.as_ref().unwrap().contains("<math"));
    editor.play("<run:copy-as-text>", &mut clipboard).unwrap();
    assert_eq!(clipboard.text, "u/v");
    editor.play("<run:copy-picture>", &mut clipboard).unwrap();
    assert!(clipboard.picture.unwrap().starts_with(b"\x89PNG"));
    assert!(play(&mut editor, "<run:copy-as runes>")[0].contains("unknown format `runes`"));
}

#[test]
fn preedit_text_is_shown_but_is_not_in_the_note() {
    let mut editor = open("a");
    let before = editor.caret_rect();
    editor.preedit("にほ");
    assert!(editor.caret_rect().left > before.left);
    assert_eq!(write(editor.note()), "a");
    editor.text("日本");
    assert_eq!(editor.page().note().block(0).text().as_str(), "日本a");
}

#[test]
fn a_price_gives_back_the_keys_that_were_typed() {
    for typed in [
        "Soup is $7, bread is $2.50.",
        "From $5-$10 (or $12/$15)",
        "It was $1,200 a month for the first year, in cash",
        "Only $40.",
        "$9 or $8",
        "Pay 5$ now",
    ] {
        for ending in ["", "<Enter><BS>"] {
            let mut editor = open("");
            play(&mut editor, &format!("{typed}{ending}"));
            assert_eq!(editor.note().block(0).text().as_str(), typed);
        }
    }
    check(
        r"
        ▸ $3 buys $n$ eggs ▸ \$3 buys $n$ eggs
        ▸ $3 or $n$ ▸ \$3 or $n$
        ▸ $3 eacg<BS>h<Esc>! ▸ \$3 each!
        ▸ $2 pi r $ and $2x+1 ▸ $2\pi r$ and $2x+1$
        ▸ $42<Right>. ▸ $42$.
        ",
    );
}

#[test]
fn typing_spares_rules_and_front_matter() {
    check(
        r"
        a⏎⏎*** ▸ <C-End>b ▸ a⏎⏎***⏎⏎b
        a⏎⏎***⏎⏎c ▸ <End><Right>$x$ ▸ a⏎⏎***⏎⏎$x$⏎⏎c
        ---⏎k: v⏎---⏎a ▸ 1<C-End><C-Home>2 ▸ ---⏎k: v⏎---⏎21a
        ---⏎k: v⏎--- ▸ a ▸ ---⏎k: v⏎---⏎⏎a
        ---⏎k: v⏎---⏎a ▸ <Left>w ▸ ---⏎k: vw⏎---⏎a
        ",
    );
}

#[test]
fn find_takes_words_as_typing_does() {
    check(
        r"
        $2\lambda$ ▸ <find:lambda>k ▸ $2k$
        $\pi+pi$ ▸ <find:pi><run:replace-all tau> ▸ $\tau+\tau$
        $1+\frac{a}{b}$ ▸ <find:a/b>c ▸ $1+c$
        ",
    );
}

#[test]
fn typing_narrows_the_list_of_rewrites() {
    let mut editor = open("$x^2-4$");
    let messages = play(&mut editor, "<find:x^2-4><C-.>zzz<Down><Enter>");
    assert_eq!(messages, ["Nothing matches “zzz”"]);
    play(&mut editor, "<BS><BS><BS><BS>");
    assert_eq!((editor.popup(), &*write(editor.note())), (None, "$x^2-4$"));
    play(&mut editor, "<C-.>FACT<Enter>");
    assert!(write(editor.note()).contains("(x+2)"));
}

#[test]
fn a_link_that_shows_its_address_follows_an_edit_of_that() {
    check(
        "
        <https://a.org/x> b ▸ <End><Left><Left><Left>y ▸ [https://a.org/yx](https://a.org/yx) b
        [site](https://a.org) b ▸ <Right>u ▸ [suite](https://a.org) b
        ",
    );
}

#[test]
fn every_fraction_that_is_one_character_is_typed_as_a_fraction() {
    check(r"▸ $⅒+⅚ ▸ $\frac{1}{10}+\frac{5}{6}$");
}
