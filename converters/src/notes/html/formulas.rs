//! Finding the formula behind what Wikipedia, KaTeX and MathJax put on a page.

use radicand_icons::Scope;
use radicand_icons::note::Formula;

use super::document::Element;
use super::mathjax;

/// Whether `element` is a `<script>` that holds a formula's LaTeX, as MathJax 2 has them.
pub(super) fn is_tex_script(element: &Element) -> bool {
    element.name == "script"
        && element.attribute("type").is_some_and(|kind| kind.starts_with("math/tex"))
}

/// Whether `element` may hold one formula and nothing else.
pub(super) fn is_wrapper(element: &Element) -> bool {
    let is_math_class = |class: &str| {
        matches!(
            class,
            "katex"
                | "katex-display"
                | "MJXc-display"
                | "math"
                | "arithmatex"
                | "latex"
                | "mwe-math-element"
        ) || class.starts_with("MathJax")
            || class.starts_with("mwe-math-fallback")
    };
    matches!(element.name.as_str(), "math" | "mjx-container")
        || is_tex_script(element)
        || element.has_class(is_math_class)
}

fn is_display(element: &Element) -> bool {
    let is_display_class = |class: &str| {
        class == "mwe-math-element-block" || class.to_ascii_lowercase().ends_with("display")
    };
    element.has_class(is_display_class)
        || element.attribute("display").is_some_and(|value| value == "block" || value == "true")
        || element.attribute("type").is_some_and(|kind| kind.contains("mode=display"))
}

/// The LaTeX that `element` itself carries.
fn latex(element: &Element) -> Option<String> {
    match element.name.as_str() {
        "annotation" if element.attribute("encoding")?.to_lowercase().contains("tex") => {
            Some(element.text())
        }
        "script" => is_tex_script(element).then(|| element.text()),
        "img" => element.attribute("alt"),
        "g" if element.attribute("data-mml-node")? == "math" => element.attribute("data-latex"),
        "math" | "mjx-math" => {
            element.attribute("alttext").or_else(|| element.attribute("data-latex"))
        }
        _ => element.attribute("data-tex").or_else(|| element.attribute("data-math")),
    }
}

fn mathml(element: &Element) -> Option<String> {
    if element.name == "math" {
        Some(element.source.into())
    } else {
        element.attribute("data-mathml")
    }
}

/// The formula that `element` shows, if it is one. It is displayed if `alone` on its line.
pub(super) fn formula(
    element: &Element,
    alone: bool,
    scope: &mut Scope,
    warnings: &mut Vec<String>,
) -> Option<Formula> {
    if !is_wrapper(element) {
        return None;
    }
    scope.display = alone || element.find(&|inner| is_display(inner).then_some(())).is_some();
    if let Some(source) = element.find(&latex) {
        return Some(Formula::read(without_style(source.trim()), scope));
    }
    let drawn = || {
        if mathjax::is_lossy(element) {
            warnings.push("a MathJax formula came without its source, and may lack a box, a stroke or the places of its scripts".into());
        }
        mathjax::mathml(element)
    };
    let source = element.find(&mathml).or_else(drawn);
    if let Some(reading) = source.and_then(|source| scope.read("mathml", &source).ok()) {
        return Some(Formula::new(reading.expr, scope.display));
    }
    // A page that has not been typeset yet still has its delimiters.
    let text = element.text();
    let delimiters =
        [("$$", "$$", true), ("\\[", "\\]", true), ("$", "$", false), ("\\(", "\\)", false)];
    let (source, display) = delimiters.into_iter().find_map(|(open, close, display)| {
        Some((text.trim().strip_prefix(open)?.strip_suffix(close)?, display))
    })?;
    scope.display |= display;
    Some(Formula::read(source.trim(), scope))
}

/// `source` without the `{\displaystyle …}` that Wikipedia wraps every formula in.
fn without_style(source: &str) -> &str {
    let inside =
        ["{\\displaystyle", "{\\textstyle"].iter().find_map(|start| source.strip_prefix(start));
    let is_one_group =
        crate::notes::markdown::group_length(source, b'{', b'}') == Some(source.len());
    inside.filter(|_| is_one_group).map_or(source, |inside| inside[..inside.len() - 1].trim_start())
}
