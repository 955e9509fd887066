//! The one container that callouts, admonitions, directives, fenced divisions and theorems all are.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::{Block, ContainerKind, Image};

/// A part of a note that is set apart. Its first block is its [title](super::BlockKind::CalloutTitle),
/// unless it is a notebook's cell or output.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Division {
    /// What it is called, in lower case, such as `warning` or `theorem`.
    pub name: SmolStr,
    /// How it is set.
    pub role: Role,
    /// Whether it takes the next number among those of its name.
    pub is_numbered: bool,
    /// The label by which references find it.
    pub label: Option<SmolStr>,
    /// The label of what it is about, as a solution is about an exercise.
    pub subject: Option<SmolStr>,
    /// Whether its content can be put away.
    pub fold: Fold,
    /// The red, green and blue that its author chose, in the place of its [`Tone`]'s.
    pub color: Option<[u8; 3]>,
    /// The pictures that a figure starts with.
    pub pictures: Vec<Arc<Image>>,
    /// How its file spells it.
    pub marks: Marks,
}

/// How a [`Division`] is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// A coloured box with an icon and a title.
    #[default]
    Callout,
    /// A theorem, a definition, an exercise or the like.
    Statement,
    /// A proof or a solution.
    Proof,
    /// A picture or a table with a caption.
    Figure,
    /// An item of a list that is written in HTML. Its name is its marker.
    Item,
    /// Blocks that belong together, with nothing to show for it.
    Group,
    /// A cell of a notebook. Its name is the cell's type.
    Cell,
    /// What a notebook's cell gave when it was last run.
    Output,
}

/// Whether a [`Division`] folds, and how it is at first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Fold {
    /// It does not.
    #[default]
    Never,
    /// Its content shows until it is folded.
    Open,
    /// Only its title shows until it is opened.
    Closed,
}

/// The source around a [`Division`]'s title and content. Only file formats need look at it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Marks {
    /// How its content is kept inside it.
    pub enclosure: Enclosure,
    /// Its opening lines, up to the place of the title.
    pub before: SmolStr,
    /// What stands before and after a title, if it has one.
    pub around_title: (SmolStr, SmolStr),
    /// The rest of its opening lines.
    pub after: SmolStr,
    /// The line that closes a fence.
    pub close: SmolStr,
}

/// How the content of a [`Division`] is marked in its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Enclosure {
    /// Each line is indented.
    #[default]
    Indent,
    /// Each line is quoted.
    Quote,
    /// It lasts until a line of at least its closing marks.
    Fence,
    /// It lasts until a line of colons, however many.
    Colons,
    /// It has none but its title.
    None,
}

/// What a callout's colour and icon say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tone {
    /// Information.
    Note,
    /// A summary.
    Summary,
    /// Advice.
    Tip,
    /// Something done or right.
    Success,
    /// A question.
    Question,
    /// A reason for care.
    Warning,
    /// Something wrong or harmful.
    Danger,
    /// An example.
    Example,
    /// Someone's words.
    Quote,
}

const TONES: [(Tone, &str); 9] = [
    (Tone::Note, "note info todo seealso"),
    (Tone::Summary, "abstract summary tldr"),
    (Tone::Tip, "tip hint important"),
    (Tone::Success, "success check done"),
    (Tone::Question, "question help faq exercise problem"),
    (Tone::Warning, "warning caution attention"),
    (Tone::Danger, "danger error bug failure fail missing"),
    (Tone::Example, "example"),
    (Tone::Quote, "quote cite remark observation"),
];

const STATEMENTS: &str = "theorem lemma corollary proposition conjecture claim definition axiom \
    assumption hypothesis property criterion algorithm example exercise problem remark observation";

impl Tone {
    /// The tone of the callouts with this name, if it is a usual one.
    pub fn of(name: &str) -> Option<Tone> {
        TONES.iter().find(|(_, names)| names.split(' ').any(|it| it == name)).map(|it| it.0)
    }
}

impl Division {
    /// A division that is set and numbered as those with this name usually are.
    pub fn named(name: &str) -> Division {
        let name = name.to_lowercase();
        let role = match name.as_str() {
            "proof" | "solution" => Role::Proof,
            "figure" | "table" => Role::Figure,
            _ if STATEMENTS.split(' ').any(|it| it == name) => Role::Statement,
            _ => Role::Callout,
        };
        let is_numbered = matches!(role, Role::Statement | Role::Figure);
        Division { name: name.into(), role, is_numbered, ..Division::default() }
    }

    /// Like [`Division::named`], in a dialect where `example` is a callout, and so are figures.
    pub fn callout(name: &str) -> Division {
        let division = Division::named(name);
        match division.name.as_str() {
            "example" | "figure" | "table" => {
                Division { role: Role::Callout, is_numbered: false, ..division }
            }
            _ => division,
        }
    }

    /// What its colour and icon say.
    pub fn tone(&self) -> Tone {
        Tone::of(&self.name).unwrap_or(match self.name.as_str() {
            "definition" | "axiom" | "assumption" => Tone::Success,
            _ if self.role == Role::Proof => Tone::Quote,
            _ => Tone::Note,
        })
    }

    /// Its name as a heading.
    pub fn noun(&self) -> String {
        match self.name.as_str() {
            "seealso" => "See also".into(),
            "tldr" => "TL;DR".into(),
            "faq" => "FAQ".into(),
            "tableofcontents" | "toctree" => "Contents".into(),
            name => {
                let mut letters = name.chars().map(|c| if c == '-' { ' ' } else { c });
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
            }
        }
    }
}

impl From<Division> for ContainerKind {
    fn from(division: Division) -> ContainerKind {
        ContainerKind::Division(Arc::new(division))
    }
}

impl ContainerKind {
    /// The division that this is. A [`ContainerKind::Callout`] is the plainest sort of one.
    pub fn division(&self) -> Option<Arc<Division>> {
        match self {
            ContainerKind::Division(division) => Some(division.clone()),
            ContainerKind::Callout(name) => {
                Some(Arc::new(Division::callout(name.split(' ').next().unwrap_or_default())))
            }
            _ => None,
        }
    }
}

impl Block {
    /// The division that directly holds the block.
    pub fn division(&self) -> Option<Arc<Division>> {
        self.containers().last()?.kind.division()
    }

    /// Whether the block is in a division with this role, however deep.
    pub fn is_in(&self, role: Role) -> bool {
        let mut kinds = self.containers().iter().map(|container| &container.kind);
        kinds.any(|kind| matches!(kind, ContainerKind::Division(it) if it.role == role))
    }
}
