//! Finding the formula behind what Wikipedia, KaTeX, MathJax, chat assistants and Word put on a page.

use radicand_icons::Scope;
use radicand_icons::note::Formula;

use super::document::Element;
use super::mathjax;

/// The attributes in which sites keep the LaTeX of the formula that an element shows.
const SOURCES: [&str; 5] =
    ["data-math-source", "data-math", "data-tex", "data-latex", "data-equation-content"];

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
    matches!(
        element.name.as_str(),
        "math" | "mjx-container" | "math-renderer" | "omath" | "omathpara"
    ) || SOURCES.iter().any(|name| element.attribute(name).is_some())
        || is_tex_script(element)
        || element.has_class(is_math_class)
}

fn is_display(element: &Element) -> bool {
    let is_display_class = |class: &str| {
        matches!(class, "mwe-math-element-block" | "math-block" | "js-display-math")
            || class.to_ascii_lowercase().ends_with("display")
    };
    element.has_class(is_display_class)
        || element.name == "div" && SOURCES.iter().any(|name| element.attribute(name).is_some())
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
        name => {
            let described = match name {
                "img" => element.attribute("alt"),
                "math" | "mjx-math" => element.attribute("alttext"),
                _ => None,
            };
            // MathJax also marks each part of a formula with its own piece of the source.
            let is_part = element.attribute("data-mml-node").is_some_and(|node| node != "math");
            let kept = SOURCES.iter().find_map(|name| element.attribute(name));
            kept.filter(|_| !is_part)
                .or(described)
                .filter(|it| !it.trim().is_empty())
                .map(Into::into)
        }
    }
}

fn mathml(element: &Element) -> Option<String> {
    match element.name.as_str() {
        "math" => Some(element.xml()),
        _ => element.attribute("data-mathml").map(Into::into),
    }
}

/// The formula of one of Word's equations.
pub(super) fn of_omml(
    omml: &str,
    scope: &mut Scope,
    warnings: &mut Vec<String>,
) -> Option<Formula> {
    scope.display = omml.to_ascii_lowercase().contains("omathpara");
    match scope.read("omml", omml) {
        Ok(reading) => {
            warnings.extend(reading.problems.into_iter().map(|problem| problem.message));
            Some(Formula::new(reading.expr, scope.display))
        }
        Err(error) => {
            warnings.push(format!("an equation from Word could not be read: {error}"));
            None
        }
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
    if element.name.starts_with("omath") {
        return of_omml(&element.xml(), scope, warnings);
    }
    scope.display = alone || element.any(is_display);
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
    if element.has_class(|class| class == "katex") {
        warnings.push(
            "a KaTeX formula came without its source, so only its characters are here".into(),
        );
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
