//! Markdown to a note.

use std::sync::Arc;

use radicand_icons::note::{
    Block, BlockKind, Change, DECLARATIONS, Delimiters, Dialect, EmbedFormat, FileForm, Formula,
    Icon, Note, Source, Text,
};
use radicand_icons::{Macros, Scope};
use radicand_model::Registry;

use super::containers::Stack;
use super::dialects::{Flavour, myst, pandoc};
use super::inline::{self, Content, Definitions, Setting};
use super::line::joined;
use super::math;
use super::scan::{Leaf, scan};
use super::{MATH_FENCE, spans::FormulaSpan};

/// The note in `file`, which is in the dialect that `form` says, with `macros` defined before it.
/// Nothing that it names is looked for.
pub(in crate::notes) fn read(
    file: &Arc<str>,
    mut form: FileForm,
    macros: &Macros,
    registry: &Registry,
) -> Note {
    let flavour = Flavour::of(&form);
    let mut leaves = scan(file, Stack::new(flavour.dialect));
    if leaves.is_empty() && !file.is_empty() {
        let (containers, content) = (Vec::new(), std::iter::once(0..0).collect());
        leaves.push(Leaf { kind: BlockKind::Paragraph, containers, range: 0..0, content });
    }
    if let Some(last) = leaves.last() {
        form.ending = file[last.range.end..].into();
    }
    let (mut scope, mut definitions) = (Scope::new(registry), Definitions::new(flavour));
    for leaf in &leaves {
        match &leaf.kind {
            BlockKind::Raw => definitions.add(&joined(file, &leaf.content)),
            BlockKind::Code(info) if info == DECLARATIONS => {
                let text = joined(file, &leaf.content).as_str().into();
                Block::new(leaf.kind.clone(), text).declare(&mut scope.registry);
            }
            _ => {}
        }
    }
    scope.macros = macros.clone();
    let mut reader = Reader {
        file,
        definitions,
        formulas: FormulaReader::new(scope),
        previous_end: 0,
        is_in_string: false,
    };
    let mut note = Note::new(leaves.into_iter().map(|leaf| reader.block(leaf)));
    note.set_preamble(macros.clone());
    note.set_form(form);
    note
}

/// What follows the last block of `file`.
pub(in crate::notes) fn ending_of(file: &str, dialect: Dialect) -> &str {
    &file[scan(file, Stack::new(dialect)).last().map_or(0, |last| last.range.end)..]
}

/// Reads a note's formulas in order. Those that cannot bear on others are read on first use.
pub(super) struct FormulaReader {
    /// The scopes of the next inline and the next display formula.
    scopes: [Arc<Scope>; 2],
    /// Whether a call of some macro may define or number something.
    has_active_macro: bool,
}

impl FormulaReader {
    pub fn new(scope: Scope) -> FormulaReader {
        let has_active_macro = any_bears_on_others(&scope.macros);
        FormulaReader { scopes: both_styles(&scope), has_active_macro }
    }

    pub fn read(&mut self, source: &str, display: bool) -> Formula {
        let scope = &self.scopes[usize::from(display)];
        if !self.has_active_macro && !math::bears_on_others(source) {
            return Formula::read_later(source, scope);
        }
        let mut scope = Scope::clone(scope);
        let formula = Formula::read(source, &mut scope);
        if let Some(definitions) = formula.definitions() {
            self.has_active_macro |= any_bears_on_others(definitions);
            self.scopes = both_styles(&scope);
        }
        formula
    }
}

fn any_bears_on_others(macros: &Macros) -> bool {
    macros.iter().any(|(_, definition)| math::bears_on_others(&definition.body))
}

fn both_styles(scope: &Scope) -> [Arc<Scope>; 2] {
    [false, true].map(|display| {
        let mut scope = scope.clone();
        scope.display = display;
        Arc::new(scope)
    })
}

struct Reader<'a> {
    file: &'a Arc<str>,
    definitions: Definitions,
    formulas: FormulaReader,
    previous_end: usize,
    /// Whether the block that is being read has its backslashes doubled.
    is_in_string: bool,
}

impl Reader<'_> {
    fn block(&mut self, Leaf { mut kind, containers, range, content }: Leaf) -> Block {
        let (file, setting) = (self.file, Setting::of(&kind));
        self.is_in_string = pandoc::is_in_string(&kind, &containers);
        let cells = if setting == Setting::Cell {
            content.iter().map(|cell| self.text(&file[cell.clone()], setting)).collect()
        } else {
            let source = joined(file, &content);
            vec![if let Some(icon) = self.fenced_icon(&kind, &source) {
                kind = BlockKind::Paragraph;
                icon.into()
            } else if kind.is_verbatim() {
                source.as_str().into()
            } else {
                self.text(&source, setting)
            }]
        };
        let previous_end = std::mem::replace(&mut self.previous_end, range.end);
        let source = Source {
            file: file.clone(),
            previous_end,
            range,
            content: content.into(),
            change: Change::None,
        };
        Block::from_parts(kind, containers, cells, Some(source))
    }

    fn fenced_icon(&mut self, kind: &BlockKind, body: &str) -> Option<Icon> {
        let BlockKind::Code(info) = kind else { return None };
        if info == MATH_FENCE {
            return Some(self.formulas.read(body, true).with_delimiters(Delimiters::Fence).into());
        }
        if let Some((label, options)) = myst::math_options(info) {
            let formula = self
                .formulas
                .read(&myst::as_sphinx_sets(body), true)
                .with_delimiters(Delimiters::Directive);
            let formula =
                formula.with_attribute(myst::OPTIONS, Some(options).filter(|it| !it.is_empty()));
            let labelled = label.map(|label| formula.with_attribute(Formula::LABEL, Some(label)));
            return Some(labelled.unwrap_or(formula).into());
        }
        let scope = &self.formulas.scopes[0];
        let embed = scope.registry.get::<Box<dyn EmbedFormat>>(info)?.read(body, scope).ok()?;
        Some(Icon::Embed(Arc::new(embed)))
    }

    fn text(&mut self, source: &str, setting: Setting) -> Text {
        let inlines = inline::parse(source, setting, &self.definitions);
        let mut text = Text::default();
        for part in &inlines.parts {
            let style = inlines.style(part);
            match &part.content {
                Content::Literal => text.push_str(&source[part.source.clone()], &style),
                Content::Spelled(characters) => text.push_str(characters, &style),
                Content::Formula(span) => text.push_icon(self.formula(source, span).into(), &style),
                Content::Icon(icon) => text.push_icon(icon.clone(), &style),
            }
        }
        text
    }

    fn formula(&mut self, source: &str, span: &FormulaSpan) -> Formula {
        let latex = span.source(source);
        let latex = if self.is_in_string { latex.replace("\\\\", "\\").into() } else { latex };
        let formula = self.formulas.read(&latex, span.display).with_delimiters(span.delimiters);
        span.attributes
            .iter()
            .fold(formula, |formula, (name, value)| formula.with_attribute(name, Some(value)))
    }
}
