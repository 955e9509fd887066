//! The records of a `.rad` file. Once released, a field keeps its name and meaning.

use std::collections::BTreeMap;
use std::sync::Arc;

use radicand_icons::note::{BlockKind, Container, Delimiters, FileForm, Image, Markup, Style};
use radicand_icons::{Macro, Macros, Problem, ProblemKind};
use radicand_model::Kind;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub(super) fn options() -> ron::Options {
    use ron::extensions::Extensions;
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

#[derive(Deserialize)]
#[serde(rename = "Radicand")]
pub(super) struct File {
    #[serde(default)]
    pub form: FileForm,
    #[serde(default)]
    pub preamble: MacroTable,
    pub nodes: Vec<Node>,
    pub blocks: Vec<BlockRecord>,
}

#[derive(Serialize, Deserialize, PartialEq, Eq, Hash, Clone)]
pub(super) struct Node {
    pub kind: Kind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub spelling: Option<SmolStr>,
    /// The indices of earlier nodes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub children: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct BlockRecord {
    pub kind: BlockKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub containers: Vec<Container>,
    pub cells: Vec<Vec<PieceRecord>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub markdown: Option<MarkdownRecord>,
}

/// The source of a block that has not been edited.
#[derive(Serialize, Deserialize)]
pub(super) struct MarkdownRecord {
    /// What stood between it and the block before, if that is still its neighbour.
    #[serde(default, skip_serializing_if = "is_default")]
    pub gap: Option<String>,
    pub lines: String,
    pub content: Vec<(usize, usize)>,
}

#[derive(Serialize, Deserialize)]
pub(super) enum PieceRecord {
    Text(String),
    /// The style of the pieces after it in its cell.
    Style(Style),
    Formula(FormulaRecord),
    Image(Arc<Image>),
    Footnote(SmolStr),
    Markup(Arc<Markup>),
    Transclusion {
        target: SmolStr,
        source: SmolStr,
    },
    Embed {
        name: SmolStr,
        formulas: Vec<usize>,
        settings: BTreeMap<SmolStr, SmolStr>,
    },
}

#[derive(Serialize, Deserialize)]
pub(super) struct FormulaRecord {
    pub node: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub display: bool,
    pub delimiters: Delimiters,
    #[serde(default, skip_serializing_if = "is_default")]
    pub source: Option<SmolStr>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub attributes: BTreeMap<SmolStr, SmolStr>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub defines: MacroTable,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub problems: Vec<ProblemRecord>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct ProblemRecord {
    kind: String,
    message: String,
    range: (usize, usize),
}

impl From<&Problem> for ProblemRecord {
    fn from(Problem { kind, message, range }: &Problem) -> ProblemRecord {
        ProblemRecord {
            kind: kind.to_string(),
            message: message.clone(),
            range: (range.start, range.end),
        }
    }
}

impl ProblemRecord {
    pub fn in_source(self, source: &str) -> Problem {
        let named = [ProblemKind::UnknownCommand, ProblemKind::UnknownLabel];
        let kind = named
            .into_iter()
            .find(|kind| kind.to_string() == self.kind)
            .unwrap_or(ProblemKind::Syntax);
        let end = source.floor_char_boundary(self.range.1);
        Problem {
            kind,
            message: self.message,
            range: source.floor_char_boundary(self.range.0.min(end))..end,
        }
    }
}

pub(super) type MacroTable = BTreeMap<SmolStr, MacroRecord>;

#[derive(Serialize, Deserialize)]
pub(super) struct MacroRecord {
    #[serde(default, skip_serializing_if = "is_default")]
    parameters: u8,
    #[serde(default, skip_serializing_if = "is_default")]
    default: Option<SmolStr>,
    #[serde(default, skip_serializing_if = "is_default")]
    pattern: Option<SmolStr>,
    body: SmolStr,
}

pub(super) fn macro_table(macros: &Macros) -> MacroTable {
    let record = |(name, definition): (&str, &Macro)| {
        let Macro { parameters, default, pattern, body, .. } = definition.clone();
        (name.into(), MacroRecord { parameters, default, pattern, body })
    };
    macros.iter().map(record).collect()
}

pub(super) fn macros(table: MacroTable) -> Macros {
    let mut macros = Macros::default();
    for (name, record) in table {
        let mut definition = Macro::default();
        (definition.parameters, definition.default) = (record.parameters, record.default);
        (definition.pattern, definition.body) = (record.pattern, record.body);
        macros.define(&name, definition);
    }
    macros
}
