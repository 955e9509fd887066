//! Lists, which Word numbers itself by definitions in a part of their own.

use super::INDENT;

/// Word's lists have this many levels.
const LEVELS: usize = 9;

/// The marks of each kind of list that needs no count, level by level and in turn. Their numberings
/// have the first numbers.
const BULLETS: [&[&str]; 3] = [&["•", "◦", "▪"], &["☐"], &["☒"]];

#[derive(Clone, Copy)]
pub(super) struct List {
    numbering: usize,
    level: usize,
}

impl List {
    /// The property that marks the first paragraph of an item.
    pub fn marker(self, task: Option<bool>) -> String {
        let numbering = task.map_or(self.numbering, |done| 2 + usize::from(done));
        format!(
            r#"<w:numPr><w:ilvl w:val="{}"/><w:numId w:val="{numbering}"/></w:numPr>"#,
            self.level
        )
    }
}

/// The level and first number of each numbered list.
#[derive(Default)]
pub(super) struct Lists(Vec<(usize, u32)>);

impl Lists {
    /// A new list inside the `outer` one, with its first number if it is numbered.
    pub fn start(&mut self, first: Option<u32>, outer: Option<List>) -> List {
        let level = outer.map_or(0, |outer| (outer.level + 1).min(LEVELS - 1));
        self.0.extend(first.map(|first| (level, first)));
        List { numbering: first.map_or(1, |_| BULLETS.len() + self.0.len()), level }
    }

    /// The content of `numbering.xml`.
    pub fn definitions(&self) -> String {
        let mut out = String::new();
        for kind in 0..=BULLETS.len() {
            out += &format!(
                r#"<w:abstractNum w:abstractNumId="{kind}"><w:multiLevelType w:val="multilevel"/>"#
            );
            for level in 0..LEVELS {
                let (format, text) = match BULLETS.get(kind) {
                    Some(marks) => ("bullet", marks[level % marks.len()].into()),
                    None => ("decimal", format!("%{}.", level + 1)),
                };
                let (left, hanging) = (INDENT as usize * (level + 1), INDENT * 5 / 6);
                out += &format!(
                    r#"<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{format}"/><w:lvlText w:val="{text}"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="{left}" w:hanging="{hanging}"/></w:pPr></w:lvl>"#
                );
            }
            out += "</w:abstractNum>";
        }
        let restart = |(level, first): &(usize, u32)| {
            let start = format!(r#"<w:startOverride w:val="{first}"/>"#);
            (BULLETS.len(), format!(r#"<w:lvlOverride w:ilvl="{level}">{start}</w:lvlOverride>"#))
        };
        let bullets = (0..BULLETS.len()).map(|kind| (kind, String::new()));
        for (id, (kind, restart)) in (1..).zip(bullets.chain(self.0.iter().map(restart))) {
            out += &format!(
                r#"<w:num w:numId="{id}"><w:abstractNumId w:val="{kind}"/>{restart}</w:num>"#
            );
        }
        out
    }
}
