//! Plain text as prose: its paragraphs and lines, and whether it is code, cells or Markdown.

use crate::note::{Block, BlockKind, Icon, Note, Style, Text};

/// A line of fewer characters than this was ended on purpose, and not wrapped.
const SHORTEST_WRAPPED: usize = 50;

/// A grid with more cells than this is pasted as lines.
const MAX_CELLS: usize = 100_000;

/// Whether `line` runs on into `next`, as in a PDF or a wrapped file.
fn is_wrapped(line: &str, next: &str) -> bool {
    let ends_sentence = line.trim_end().ends_with(['.', '!', '?', ':', ';']);
    line.chars().count() >= SHORTEST_WRAPPED
        && (!ends_sentence || next.trim_start().starts_with(char::is_lowercase))
}

/// Just the characters of `text`, in a paragraph for each stretch between blank lines.
pub(super) fn as_plain(text: &str, joins_wrapped: bool) -> Note {
    if !text.contains('\n') {
        return Note::new([Block::paragraph(text.into())]);
    }
    let lines: Vec<_> = text.lines().collect();
    let paragraph = |lines: &[&str]| {
        let mut joined = String::new();
        for pair in lines.windows(2) {
            let runs_on = joins_wrapped && is_wrapped(pair[0], pair[1]);
            joined.extend([pair[0].trim_end(), if runs_on { " " } else { "\n" }]);
        }
        Some(Block::paragraph((joined + lines.last()?).as_str().into()))
    };
    Note::new(lines.split(|line| line.trim().is_empty()).filter_map(paragraph))
}

/// Lines of a program, whose indentation only a block of code can keep.
pub(super) fn as_code(text: &str) -> Option<Note> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let opens_body = |pair: &[&str]| {
        let head = pair[0].trim();
        let is_statement = head.starts_with(|c: char| c.is_ascii_lowercase() || c == '}');
        is_statement
            && head.ends_with([':', '{'])
            && indent(pair[1]) > indent(pair[0])
            && !pair[1].trim_start().starts_with(['-', '*', '$', '\\'])
    };
    let has_markup = ["```", "~~~", "$$", "\\begin"].iter().any(|mark| text.contains(mark))
        || text.matches('$').count() > 1;
    let code = || Block::new(BlockKind::Code("".into()), text.trim_matches('\n').into());
    (!has_markup && lines.windows(2).any(opens_body)).then(|| Note::new([code()]))
}

/// The rows of cells that a spreadsheet copies, with tabs between them.
pub(super) fn as_cells(text: &str) -> Option<Vec<Vec<&str>>> {
    let rows =
        text.trim_matches('\n').lines().map(|line| line.split('\t').map(str::trim).collect());
    let rows: Vec<Vec<_>> = rows.collect();
    let columns = rows.first()?.len();
    // Tabs that only indent leave the first column empty.
    let is_grid = columns > 1
        && columns * rows.len() <= MAX_CELLS
        && rows.iter().all(|row| row.len() == columns)
        && rows.iter().any(|row| row[0].contains(char::is_alphanumeric));
    is_grid.then_some(rows)
}

/// Whether reading `text` as Markdown, which gave `fragment`, found marks that were surely meant.
/// The stars of `2*3*4`, the backslashes of a path and the signs of `a<b and b>c` were not.
pub(super) fn is_markdown(text: &str, fragment: &Note) -> bool {
    let has_structure = |block: &Block| {
        *block.kind() != BlockKind::Paragraph
            || !block.containers().is_empty()
            || block
                .icons()
                .any(|(.., icon)| !matches!(icon, Icon::Markup(it) if it.shown.is_empty()))
    };
    let is_styled =
        |block: &Block| block.text().runs().any(|run| run.1.as_saved() != Style::default());
    let opens_word = |word: &str| word.starts_with(['*', '_', '<']) && !word.starts_with("__");
    let has_marks = ["`", "](", "[[", "~~", "</"].iter().any(|mark| text.contains(mark))
        || text.split(|c: char| c.is_whitespace() || c == '(' || !c.is_ascii()).any(opens_word);
    fragment.blocks().any(has_structure) || has_marks && fragment.blocks().any(is_styled)
}

/// The Markdown that `fragment` was read from, with a forced break after each line that its author
/// ended on purpose. None if there is no such line.
pub(super) fn with_forced_breaks(fragment: &Note) -> Option<String> {
    let is_plain_lines = |block: &&Block| {
        let spans_lines = |icon: &Icon| {
            icon.is_display()
                || icon.formula().and_then(|it| it.source()).is_some_and(|it| it.contains('\n'))
        };
        *block.kind() == BlockKind::Paragraph && !block.icons().any(|(.., icon)| spans_lines(icon))
    };
    let file = &fragment.block(0).source()?.file;
    let (mut broken, mut done) = (String::new(), 0);
    let sources = fragment.blocks().filter(is_plain_lines).filter_map(Block::source);
    for pair in sources.flat_map(|source| source.content.windows(2)) {
        let (line, next) = (file.get(pair[0].clone())?, file.get(pair[1].clone())?);
        if !is_wrapped(line, next) && !line.ends_with("  ") && !line.ends_with(['\\', '>']) {
            broken.extend([file.get(done..pair[0].end)?, "  "]);
            done = pair[0].end;
        }
    }
    (done > 0).then(|| broken + &file[done..])
}

/// Gives a line back the spaces at its ends, which Markdown drops.
pub(super) fn with_edge_spaces(mut fragment: Note, text: &str) -> Note {
    if !text.contains('\n') {
        let space = Text::from(" ");
        if text.ends_with(' ') {
            fragment.insert(fragment.end(), &space);
        }
        if text.starts_with(' ') && !text.trim().is_empty() {
            fragment.insert(Default::default(), &space);
        }
    }
    fragment
}
