//! A plot in Markdown: a formula on each line, then the view if one was chosen.

use radicand_converters::pages::PictureFormat;
use radicand_icons::note::{Embed, EmbedFormat, Note, Position};
use radicand_icons::{ConvertError, Scope};
use radicand_model::{Expr, Registry};

use crate::view::{Interval, View};
use crate::{NAME, Plot, PlotError, PlotFormat};

const VIEW: &str = "view";

pub(crate) struct Fence;

impl EmbedFormat for Fence {
    fn read(&self, body: &str, scope: &Scope) -> Result<Embed, ConvertError> {
        let mut embed = Embed::new(NAME, Vec::new());
        let mut scope = scope.clone();
        scope.display = false;
        let mut rest = body.trim();
        while !rest.is_empty() {
            // LaTeX between dollars may run over several lines.
            let ends = rest.match_indices('\n').map(|(at, _)| at).chain([rest.len()]);
            let is_whole =
                |entry: &str| !entry.starts_with('$') || (entry.len() > 1 && entry.ends_with('$'));
            let entry = ends.map(|end| rest[..end].trim_end()).find(|entry| is_whole(entry));
            let entry =
                entry.ok_or_else(|| ConvertError::new("a formula of the plot has no closing $"))?;
            rest = rest[entry.len()..].trim_start();
            match entry.strip_prefix(VIEW).and_then(|entry| entry.strip_prefix(':')) {
                Some(view) => {
                    parse_view(view).map_err(|error| ConvertError::new(error.to_string()))?;
                    embed.settings.insert(VIEW.into(), view.trim().into());
                }
                None => embed.formulas.push(read_formula(entry, &mut scope)?),
            }
        }
        if embed.formulas.is_empty() {
            embed.formulas.push(Expr::hole());
        }
        Ok(embed)
    }

    fn write(&self, embed: &Embed, scope: &Scope) -> Result<String, ConvertError> {
        let mut scope = scope.clone();
        scope.display = false;
        let mut lines = Vec::new();
        for formula in &embed.formulas {
            lines.push(format!("${}$", scope.write("latex", formula)?.text));
        }
        lines.extend(embed.settings.get(VIEW).map(|view| format!("{VIEW}: {view}")));
        Ok(lines.join("\n"))
    }

    fn picture(
        &self,
        note: &Note,
        at: Position,
        language: &str,
        registry: &Registry,
    ) -> Option<String> {
        let format = match language {
            "svg" => PlotFormat::Picture(PictureFormat::Svg),
            "tikz" => PlotFormat::Tikz,
            _ => return None,
        };
        String::from_utf8(Plot::in_note(note, at, registry)?.picture(format).ok()?).ok()
    }
}

/// LaTeX between dollars, or else a line as someone would type it by hand.
fn read_formula(entry: &str, scope: &mut Scope) -> Result<Expr, ConvertError> {
    let (syntax, source) = match entry.strip_prefix('$').and_then(|entry| entry.strip_suffix('$')) {
        Some(latex) => ("latex", latex),
        None if entry.contains(['\\', '{']) => ("latex", entry),
        None => ("text", entry),
    };
    Ok(scope.read(syntax, source)?.expr)
}

/// The view that an embed keeps.
pub(crate) fn view_of(embed: &Embed) -> Option<View> {
    parse_view(embed.settings.get(VIEW)?).ok()
}

/// The embed with this view, or with none so that one is chosen for it.
pub(crate) fn with_view(embed: &Embed, view: Option<View>) -> Embed {
    let mut embed = embed.clone();
    match view {
        Some(view) => embed
            .settings
            .insert(VIEW.into(), format!("{}, {}", range(view.x), range(view.y)).into()),
        None => embed.settings.remove(VIEW),
    };
    embed
}

/// The ends, to a hundred-thousandth of their distance.
fn range(range: Interval) -> String {
    let digits = (5.0 - range.length().log10().floor()).max(0.0) as usize;
    let rounded = |end: f64| format!("{end:.digits$}").parse::<f64>().unwrap_or(end) + 0.0;
    format!("{}..{}", rounded(range.start), rounded(range.end))
}

pub(crate) fn parse_view(text: &str) -> Result<View, PlotError> {
    let interval = |text: &str| {
        let (start, end) = text.split_once("..")?;
        Some(Interval::new(start.trim().parse().ok()?, end.trim().parse().ok()?))
    };
    let view =
        text.split_once(',').and_then(|(x, y)| Some(View { x: interval(x)?, y: interval(y)? }));
    let view = view.ok_or_else(|| {
        PlotError::new("a view is two ranges, for x and for y, such as -5..5, -2..2")
    })?;
    let unusable = || PlotError::new("each range of a view must go up, and stay within ±1e12");
    Some(view).filter(View::is_viewable).ok_or_else(unusable)
}
