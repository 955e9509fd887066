//! `.rad` to a note, trusting nothing in the file.

use std::ops::Range;
use std::sync::Arc;

use radicand_icons::Reading;
use radicand_icons::note::{
    Block, Change, Embed, Formula, Icon, Note, NoteError, Source, Style, Text, Transclusion,
};
use radicand_model::Expr;

use super::VERSION;
use super::nodes::expressions;
use super::schema::{File, FormulaRecord, MarkdownRecord, PieceRecord, macros, options};

fn invalid<T>(message: impl Into<String>) -> Result<T, NoteError> {
    Err(NoteError::Invalid(message.into()))
}

/// Checks that the file is of a known version and has its end.
pub(super) fn check_whole(text: &str) -> Result<(), NoteError> {
    const START: &str = "Radicand(version:";
    const CUT_SHORT: &str = "the file is truncated: it ends before the note does";
    let significant =
        text.lines().filter(|line| !line.trim_start().starts_with("//")).flat_map(str::chars);
    let head: String = significant.filter(|c| !c.is_whitespace()).take(START.len() + 10).collect();
    let Some(rest) = head.strip_prefix(START) else {
        return invalid(if START.starts_with(&head) {
            CUT_SHORT
        } else {
            "the file is not a Radicand note"
        });
    };
    let digits = rest.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
    if digits.parse::<u64>().is_ok_and(|version| version > VERSION.into()) {
        return invalid(format!(
            "the file is from a newer Radicand: its format is version {digits}, and this program reads up to version {VERSION}"
        ));
    }
    if is_balanced(text) { Ok(()) } else { invalid(CUT_SHORT) }
}

/// Whether every round bracket outside strings, characters and comments is closed.
fn is_balanced(text: &str) -> bool {
    let (mut depth, mut bytes) = (0isize, text.bytes());
    while let Some(byte) = bytes.next() {
        let end = match byte {
            b'"' | b'\'' => byte,
            b'/' => b'\n',
            _ => {
                depth += isize::from(byte == b'(') - isize::from(byte == b')');
                continue;
            }
        };
        while bytes.find(|&byte| byte == end || byte == b'\\') == Some(b'\\') {
            bytes.next();
        }
    }
    depth <= 0
}

pub(super) fn parse(text: &str) -> Result<File, NoteError> {
    check_whole(text)?;
    options().from_str(&spaces_outside_strings(text)).or_else(|error| {
        let start = error.span.start;
        invalid(format!(
            "the file is damaged at line {}, column {}: {}",
            start.line, start.col, error.code
        ))
    })
}

/// RON does not take a no-break space for a space, but some editors indent with them.
fn spaces_outside_strings(text: &str) -> std::borrow::Cow<'_, str> {
    if !text.contains("\n\u{a0}") {
        return text.into();
    }
    let unindented = text.lines().map(|line| line.trim_start_matches([' ', '\u{a0}']));
    unindented.collect::<Vec<_>>().join("\n").into()
}

pub(super) fn note(file: File) -> Result<Note, NoteError> {
    let expressions = expressions(file.nodes)?;
    let mut markdown = String::new();
    let place =
        |record: Option<&MarkdownRecord>| record.and_then(|record| append(&mut markdown, record));
    let places: Vec<_> =
        file.blocks.iter().map(|block| block.markdown.as_ref()).map(place).collect();
    let markdown: Arc<str> = markdown.into();
    let mut blocks = Vec::with_capacity(places.len());
    for (record, place) in file.blocks.into_iter().zip(places) {
        let cells = record
            .cells
            .into_iter()
            .map(|pieces| text(pieces, &expressions))
            .collect::<Result<_, _>>()?;
        let source = place.map(|(previous_end, range, content)| Source {
            file: markdown.clone(),
            previous_end,
            range,
            content,
            change: Change::None,
        });
        blocks.push(Block::from_parts(record.kind, record.containers, cells, source));
    }
    let mut note = Note::new(blocks);
    note.set_preamble(macros(file.preamble));
    note.set_form(file.form);
    Ok(note)
}

type Place = (usize, Range<usize>, Arc<[Range<usize>]>);

/// Adds a block's source to `markdown`, unless its ranges make no sense.
fn append(markdown: &mut String, record: &MarkdownRecord) -> Option<Place> {
    let bounds = || record.content.iter().flat_map(|&(start, end)| [start, end]);
    if !bounds().is_sorted() || !bounds().all(|at| record.lines.is_char_boundary(at)) {
        return None;
    }
    if record.gap.is_none() {
        markdown.push_str("\n\n");
    }
    let previous_end = markdown.len();
    markdown.push_str(record.gap.as_deref().unwrap_or_default());
    let start = markdown.len();
    markdown.push_str(&record.lines);
    let content = record.content.iter().map(|part| start + part.0..start + part.1).collect();
    Some((previous_end, start..markdown.len(), content))
}

fn text(pieces: Vec<PieceRecord>, expressions: &[Expr]) -> Result<Text, NoteError> {
    let expr = |index: usize| match expressions.get(index) {
        Some(expr) => Ok(expr.clone()),
        None => invalid(format!(
            "the file is damaged: a formula refers to node {index}, which is not there"
        )),
    };
    let (mut text, mut style) = (Text::default(), Style::default());
    for piece in pieces {
        match piece {
            PieceRecord::Text(characters) => text.push_str(&characters, &style),
            PieceRecord::Style(next) => style = next,
            PieceRecord::Formula(record) => {
                text.push_icon(formula(expr(record.node)?, record).into(), &style)
            }
            PieceRecord::Image(image) => text.push_icon(Icon::Image(image), &style),
            PieceRecord::Footnote(label) => text.push_icon(Icon::Footnote(label), &style),
            PieceRecord::Markup(markup) => text.push_icon(Icon::Markup(markup), &style),
            PieceRecord::Transclusion { target, source } => text
                .push_icon(Icon::Transclusion(Transclusion::new(&target, &source).into()), &style),
            PieceRecord::Embed { name, formulas, settings } => {
                let mut embed =
                    Embed::new(&name, formulas.into_iter().map(expr).collect::<Result<_, _>>()?);
                embed.settings = settings;
                text.push_icon(Icon::Embed(Arc::new(embed)), &style);
            }
        }
    }
    Ok(text)
}

fn formula(expr: Expr, record: FormulaRecord) -> Formula {
    let mut formula = Formula::new(expr.clone(), record.display).with_delimiters(record.delimiters);
    if let Some(source) = record.source {
        let problems =
            record.problems.into_iter().map(|problem| problem.in_source(&source)).collect();
        formula = formula.with_reading(&source, Reading { expr, problems });
    }
    let formula =
        formula.with_definitions((!record.defines.is_empty()).then(|| macros(record.defines)));
    record
        .attributes
        .iter()
        .fold(formula, |formula, (name, value)| formula.with_attribute(name, Some(value)))
}
