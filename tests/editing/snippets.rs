//! The user's own snippets.

use radicand_icons::editor::Snippet;

use super::{REGISTRY, check_with};

fn check(cases: &str) {
    let mut registry = REGISTRY.clone();
    for (trigger, template, options) in [
        ("//", r"\frac{$0}{$1}$2", ""),
        ("sr", "^{2}", ""),
        ("@a", r"\alpha", ""),
        ("dint", r"\int_{${0:0}}^{${1:\infty}} $2\,d${3:x} $4", ""),
        ("ddx", r"\frac{d}{d$0}f($0)$1", ""),
        ("tt", r"\text{${0:so}}$1", "word"),
        ("par", r"\partial_{$0}", "tab"),
        ("bad", r"\frac{", ""),
        ("mk", "$$0$ $1", "prose"),
        ("dm", "$$\n$0\n$$", "prose"),
        (";def", "**${0:term}** is $1, so $0", "prose"),
    ] {
        let mut snippet = Snippet::default();
        (snippet.trigger, snippet.template) = (trigger.into(), template.into());
        [snippet.prose, snippet.tab, snippet.word] =
            ["prose", "tab", "word"].map(|it| it == options);
        registry.add(trigger, snippet);
    }
    check_with(&registry, cases);
}

#[test]
fn a_trigger_gives_its_template_and_tab_visits_the_stops() {
    check(
        r"
        ▸ $1+//p+q<Tab>xsr<Tab>=e^@a+1$ ▸ $1+\frac{p+q}{x^2}=e^\alpha+1$
        ▸ $dint<Tab>1<Tab>t+t^2<Tab>t<Tab>=0$ ▸ $\int_0^1t+t^2\,dt=0$
        ▸ $////1<Tab>2<Tab>+k<Tab>3<Tab>.$ ▸ $\frac{\frac{1}{2}+k}{3}.$
        ▸ $//\frac 1<Tab>2<Tab>3$ ▸ $\frac{\frac{1}{2}}{3}$
        ▸ $ddxuv<Tab>=0$ ▸ $\frac{d}{duv}f(uv)=0$
        ▸ $att+tt<Tab>b$ ▸ $att+\text{so}b$
        ▸ $par+par<Tab>x$ ▸ $par+\partial_x$
        ",
    );
}

#[test]
fn prose_has_snippets_of_its_own() {
    check(
        r"
        ▸ So mkx^2<Tab>holds ▸ So $x^2$ holds
        ▸ dmy=1 ▸ $$y=1$$
        ▸ ;defRank<Tab>this ▸ **Rank** is this, so **Rank**
        ▸ admit `mk` sr ▸ admit `mk` sr
        ",
    );
}

#[test]
fn a_trigger_is_kept_by_undo_a_command_or_a_faulty_template() {
    check(
        r"
        ▸ $xsr<C-z>$ ▸ $xsr$
        ▸ $s<Left>r$ ▸ $rs$
        ▸ $\mathtt{a}\text{ usr}$ ▸ $\mathtt{a}\text{ usr}$
        ▸ $bad$ ▸ $bad$
        ",
    );
}
