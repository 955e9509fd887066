//! Telling what a clipping is: a formula in some syntax, cells, Markdown, a page, or only text.

use radicand_model::{Expr, Kind, group};

use super::{calculator, cells, latex, lines};
use crate::editor::Clipping;
use crate::editor::clipboard::{note_of, only_formula};
use crate::editor::effect::Content;
use crate::editor::lexicon::{LATEX, Lexicon};
use crate::editor::target::TEXT;
use crate::note::{Block, BlockKind, FormatContext, Formula, Icon, Note, Style, Text};
use crate::{Converter, Scope};

/// The marks of a web page's formulas.
const FORMULA_HTML: [&str; 5] = ["<math", "katex", "MathJax", "math/tex", "mwe-math"];

/// Where a clipping goes.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    pub in_formula: bool,
    /// Whether that is a table of prose, or in a formula a matrix or an aligned block.
    pub in_table: bool,
    /// Whether a formula can stand on a line of its own there.
    pub has_room: bool,
}

pub(super) enum Pasted {
    Math(Expr),
    Prose(Note),
    /// Rows of formulas.
    Cells(Vec<Vec<Expr>>),
}

pub(super) struct Recogniser {
    lexicon: Lexicon,
    to: Destination,
    pub messages: Vec<String>,
    /// Whether plain text was taken for more than that, so that Undo should give it back.
    pub has_interpreted: bool,
}

impl Recogniser {
    pub fn new(scope: Scope, to: Destination) -> Recogniser {
        Recogniser { lexicon: Lexicon(scope), to, messages: Vec::new(), has_interpreted: false }
    }

    pub fn recognise(&mut self, clipping: &Clipping, text: &str) -> Result<Pasted, String> {
        match &clipping.exact {
            Some(Content::Math(expr)) => return Ok(Pasted::Math(expr.clone())),
            Some(Content::Prose(fragment)) => return Ok(self.fitted(fragment.clone())),
            None => {}
        }
        let html = clipping.html.as_deref().filter(|html| text.is_empty() || !is_source_code(html));
        if let Some(fragment) = html.and_then(|html| self.read_html(html))
            && (text.is_empty() || self.says_more_than_its_text(&fragment))
        {
            return Ok(self.fitted(fragment));
        }
        self.messages.clear();
        let source = clipping.mathml.as_deref().unwrap_or(text).trim();
        if let Some(syntax) = self.claimant(source).filter(|_| is_markup(source))
            && !matches!(&*syntax, LATEX | TEXT)
            && let Some(formula) = self.read(&syntax, source)
        {
            return Ok(self.placed(formula, source));
        }
        if is_html(source)
            && let Some(fragment) = self.read_html(source)
        {
            return Ok(self.fitted(fragment));
        }
        self.recognise_text(text)
    }

    fn recognise_text(&mut self, text: &str) -> Result<Pasted, String> {
        self.has_interpreted = true;
        if let Some(rows) = lines::as_cells(text).filter(|_| !text.contains('\\'))
            && (rows.len() > 1 || self.to.in_table)
        {
            return Ok(self.fitted(cells::table_of(&rows)));
        }
        let marked = latex::with_chat_formulas(&latex::with_wikipedia_formulas(text));
        let source = marked.trim();
        if latex::has_separate_lines(source) {
            let lines = source.lines().map(str::trim).filter(|line| !line.is_empty());
            if let Some(formulas) = lines.map(|line| self.formula(line)).collect::<Option<Vec<_>>>()
            {
                return Ok(self.stacked(formulas));
            }
            self.messages.clear();
        } else if let Some(formula) = self.formula(source) {
            return Ok(self.placed(formula, source));
        }
        if let Some(code) = lines::as_code(text).filter(|_| self.to.has_room) {
            return Ok(Pasted::Prose(code));
        }
        let mut context = FormatContext::new(&self.lexicon.0.registry);
        let mut read = |text: &str| context.read("md", text.as_bytes()).map_err(|e| e.to_string());
        let mut fragment = read(&marked)?;
        if !lines::is_markdown(&marked, &fragment) {
            self.has_interpreted = false;
            return Ok(self.fitted(lines::as_plain(text, true)));
        }
        if let Some(broken) = lines::with_forced_breaks(&fragment) {
            fragment = read(&broken)?;
        }
        self.has_interpreted = fragment.formulas().next().is_some();
        Ok(self.fitted(in_place(fragment, text, self.lexicon.0.clone())))
    }

    fn read_html(&mut self, html: &str) -> Option<Note> {
        let mut context = FormatContext::new(&self.lexicon.0.registry);
        // The text is UTF-8 by now, whatever the page says, and may end in the clipboard's zero.
        let fragment = context.read("html", html.trim_end_matches('\0').as_bytes());
        self.messages.extend(context.warnings);
        fragment.map_err(|error| self.messages.push(error.to_string())).ok()
    }

    /// A page of plain paragraphs, or of one `<pre>`, says no more than its text, which may itself
    /// be Markdown or a formula.
    fn says_more_than_its_text(&self, fragment: &Note) -> bool {
        let has_more = |block: &Block| match block.kind() {
            BlockKind::TableRow { .. } => true,
            _ if block.icons().next().is_some() => true,
            _ if self.to.in_formula => false,
            BlockKind::Code(language) => !language.is_empty() || fragment.block_count() > 1,
            kind => {
                *kind != BlockKind::Paragraph
                    || !block.containers().is_empty()
                    || block.text().runs().any(|run| run.1.as_saved() != Style::default())
            }
        };
        fragment.blocks().any(has_more)
    }

    /// The name of the syntax that says that `source` is written in it.
    fn claimant(&self, source: &str) -> Option<String> {
        let converters = self.lexicon.0.registry.all::<Box<dyn Converter>>();
        let claimants = converters
            .filter(|(_, converter)| converter.can_read() && converter.recognises(source));
        // MathML may carry LaTeX in an annotation.
        let is_outer = |name: &&str| source.starts_with('<') && (*name == LATEX || *name == TEXT);
        claimants.map(|(name, _)| name).min_by_key(is_outer).map(str::to_owned)
    }

    fn read(&mut self, syntax: &str, source: &str) -> Option<Expr> {
        let mut scope = self.lexicon.0.clone();
        scope.display |= latex::is_display(source);
        let whole = (syntax == LATEX).then(|| latex::as_whole(source));
        let reading = scope.read(syntax, whole.as_deref().unwrap_or(source)).ok()?;
        self.messages.extend(reading.problems.into_iter().map(|problem| problem.message));
        Some(reading.expr)
    }

    /// The one formula that all of `source` is. Among prose, that must be clear.
    fn formula(&mut self, source: &str) -> Option<Expr> {
        let in_formula = self.to.in_formula;
        match (self.claimant(source).as_deref(), latex::enclosed(source)) {
            (_, Some(inner)) if in_formula => self.read(LATEX, inner),
            _ if latex::is_prose(source) || latex::is_path(source) => None,
            (Some(syntax), _) if syntax != TEXT => self.read(syntax, source),
            _ if in_formula && source.contains(['\\', '{', '&']) => self.read(LATEX, source),
            _ if in_formula => {
                calculator::read(source, &self.lexicon).or_else(|| self.read(LATEX, source))
            }
            _ if source.contains('\n') || !calculator::is_clearly_formula(source) => None,
            _ => calculator::read(source, &self.lexicon),
        }
    }

    fn placed(&self, formula: Expr, source: &str) -> Pasted {
        match formula.kind() {
            Kind::Table(table)
                if self.to.in_formula && self.to.in_table && latex::is_bare_cells(source) =>
            {
                let cells = formula.children().to_vec();
                Pasted::Cells(cells.chunks(table.columns.len().max(1)).map(<[_]>::to_vec).collect())
            }
            _ if self.to.has_room && latex::is_display(source) => {
                Pasted::Prose(note_of(formula, true))
            }
            _ => Pasted::Math(formula),
        }
    }

    /// Formulas that came on lines of their own.
    fn stacked(&self, formulas: Vec<Expr>) -> Pasted {
        if self.to.in_formula {
            return Pasted::Cells(formulas.into_iter().map(|formula| vec![formula]).collect());
        }
        let line = |expr| Block::paragraph(Icon::from(Formula::new(expr, false)).into());
        Pasted::Prose(Note::new(formulas.into_iter().map(line)))
    }

    /// A fragment as its destination can hold it.
    fn fitted(&mut self, fragment: Note) -> Pasted {
        if !self.to.in_formula {
            return Pasted::Prose(fragment);
        }
        if let Some(formula) = only_formula(&fragment) {
            return Pasted::Math(formula.expr().clone());
        }
        let lines =
            || fragment.blocks().flat_map(Block::cells).map(|it| vec![it.clone()]).collect();
        let rows: Vec<Vec<Text>> = cells::rows_of(&fragment).unwrap_or_else(lines);
        let mut row = |cells: &Vec<Text>| cells.iter().map(|cell| self.as_formula(cell)).collect();
        let mut rows: Vec<Vec<Expr>> = rows.iter().map(&mut row).collect();
        match &mut rows[..] {
            [row] if row.len() == 1 => Pasted::Math(row.swap_remove(0)),
            _ => Pasted::Cells(rows),
        }
    }

    /// Prose as one formula, with its words as text in that.
    fn as_formula(&mut self, text: &Text) -> Expr {
        let (mut tokens, mut words) = (Vec::new(), String::new());
        for piece in text.pieces() {
            match piece.icon {
                Some(Icon::Formula(formula)) => {
                    tokens.extend(
                        (!words.is_empty()).then(|| Expr::text(&std::mem::take(&mut words))),
                    );
                    tokens.push(formula.expr().clone());
                }
                Some(Icon::Markup(markup)) => words.push_str(&markup.shown),
                Some(_) => {}
                None => words.push_str(&piece.text.replace('\n', " ")),
            }
        }
        let is_word = words.chars().count() > 3 && words.chars().all(char::is_alphabetic);
        let read = (tokens.is_empty() && !is_word).then(|| self.formula(words.trim())).flatten();
        tokens.extend(read.or_else(|| (!words.is_empty()).then(|| Expr::text(&words))));
        group(&tokens)
    }
}

fn is_markup(source: &str) -> bool {
    source.starts_with('<') && source.ends_with('>')
}

/// Whether `html` is only a code editor's colours on its text.
fn is_source_code(html: &str) -> bool {
    let mut tags = html.split('>').filter(|tag| tag.contains("style="));
    tags.next().is_some_and(|tag| tag.contains("monospace") && tag.contains("white-space: pre"))
}

/// Whether plain text is the source of a page, as against Markdown with a tag in it.
fn is_html(text: &str) -> bool {
    let has_formula = FORMULA_HTML.iter().any(|mark| text.contains(mark)) && !text.contains('`');
    let is_page = text.starts_with('<') && (!text.contains("\n\n") || text.contains("</body>"));
    let has_dollars = text.contains('$') && !text.contains("</p>") && !text.contains("</td>");
    text.contains("</") && (has_formula || is_page && !has_dollars)
}

/// The fragment that was read from `text`, with the spaces at its ends, and with its formulas read
/// again with the macros of the place that it goes to.
pub(in crate::editor) fn in_place(mut fragment: Note, text: &str, mut scope: Scope) -> Note {
    if scope.macros.iter().next().is_some() {
        for (at, formula) in fragment.clone().formulas() {
            scope.display = formula.is_display();
            if let Some(source) = formula.source() {
                fragment.replace_icon(at, formula.with_source(source, &mut scope));
            }
        }
    }
    lines::with_edge_spaces(fragment, text)
}
