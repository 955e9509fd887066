//! The symbol palette: the common symbols and templates first, and the rest in groups that open.

use std::cell::OnceCell;

use radicand_icons::editor::{Editor, KeyCode, Word};
use radicand_model::Expr;
use radicand_views::Rect;

use super::controls::State;
use super::scene::{Align, Look};
use super::{Builder, cut_bottom, cut_left, cut_top, icons};
use crate::shell::Action;
use crate::shell::field::{Field, FieldName};

const COLUMNS: usize = 6;
const CELL_WIDTH: f32 = 42.0;
const CELL_HEIGHT: f32 = 38.0;
const HEADER_HEIGHT: f32 = 28.0;
pub(super) const WIDTH: f32 = COLUMNS as f32 * CELL_WIDTH + 17.0;

/// With these, a formula needs no keyboard.
const KEYPAD: [(&str, &str); 2] = [
    ("Digits and signs", "789+()456-[]123=<>0.,|!'"),
    ("Letters", "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"),
];

/// The groups that are wanted most, in their order. The others follow.
const FIRST_GROUPS: [&str; 12] = [
    "Common",
    "Digits and signs",
    "Letters",
    "Greek",
    "Operators",
    "Relations",
    "Arrows",
    "Logic and sets",
    "Big operators",
    "Functions",
    "Matrices",
    "Accents",
];

/// The keys and names that the first group starts with.
const FIRST_ENTRIES: &str = "frac sqrt ^ _ sum int lim prod binom pmatrix cases aligned";

pub(in crate::shell) struct Symbols {
    pub search: Field,
    pub scroll: f32,
    entries: Vec<Entry>,
    groups: Vec<Group>,
}

struct Group {
    title: String,
    members: Vec<usize>,
    open: bool,
}

enum Entry {
    Key(char, Expr),
    Word(Word, OnceCell<Expr>),
}

impl Entry {
    fn action(&self) -> Action {
        match self {
            Entry::Key(key, _) => Action::TypeInFormula(*key),
            Entry::Word(word, _) => Action::Run("insert".into(), word.name.to_string()),
        }
    }

    fn name(&self) -> String {
        match self {
            Entry::Key(key, _) => key.to_string(),
            Entry::Word(word, _) => word.name.to_string(),
        }
    }

    fn is_template(&self) -> bool {
        match self {
            Entry::Key(..) => true,
            Entry::Word(word, _) => word.source.contains("{}") || word.source.contains("\\begin"),
        }
    }

    fn keys(&self) -> String {
        let name = match self {
            Entry::Key(key, _) => return key.to_string(),
            Entry::Word(word, _) => word.name.as_str(),
        };
        let shortcut = match name {
            "frac" => "/",
            "le" | "leq" => "<=",
            "ge" | "geq" => ">=",
            "ne" | "neq" => "!=",
            "to" | "rightarrow" => "->",
            "cdot" => "*",
            "sqrt" | "pi" | "sin" | "cos" | "tan" | "log" | "ln" => name,
            _ => return format!("\\{name}"),
        };
        format!("\\{name}   or   {shortcut}")
    }
}

impl Symbols {
    pub fn new(editor: &Editor) -> Symbols {
        let mut symbols = Symbols {
            search: Field::default(),
            scroll: 0.0,
            entries: Vec::new(),
            groups: Vec::new(),
        };
        // The scripts have keys but no `\name`.
        for (key, script) in
            [('^', Expr::superscript(Expr::hole())), ('_', Expr::subscript(Expr::hole()))]
        {
            let expr = radicand_model::group(&[Expr::symbol('x'), script]);
            symbols.add(&["Common"], Entry::Key(key, expr));
        }
        for (title, keys) in KEYPAD {
            for key in keys.chars() {
                let shown = match key {
                    '-' => '−',
                    '\'' => '′',
                    key => key,
                };
                symbols.add(&[title], Entry::Key(key, Expr::symbol(shown)));
            }
        }
        for word in editor.words() {
            let group = word.group.clone();
            symbols.add(
                &[if word.common { "Common" } else { "" }, &group],
                Entry::Word(word, OnceCell::new()),
            );
        }
        let Symbols { entries, groups, .. } = &mut symbols;
        let rank = |place: Option<usize>| place.unwrap_or(usize::MAX);
        groups
            .sort_by_key(|group| rank(FIRST_GROUPS.iter().position(|&title| title == group.title)));
        groups[0].members.sort_by_cached_key(|&member| {
            let name = entries[member].name();
            (
                rank(FIRST_ENTRIES.split(' ').position(|first| first == name)),
                !entries[member].is_template(),
            )
        });
        groups[0].open = true;
        symbols
    }

    fn add(&mut self, titles: &[&str], entry: Entry) {
        for &title in titles.iter().filter(|title| !title.is_empty()) {
            let member = self.entries.len();
            match self.groups.iter_mut().find(|group| group.title == title) {
                Some(group) => group.members.push(member),
                None => self.groups.push(Group {
                    title: title.into(),
                    members: vec![member],
                    open: false,
                }),
            }
        }
        self.entries.push(entry);
    }

    pub fn toggle(&mut self, group: usize) {
        self.groups[group].open ^= true;
    }

    /// What Enter in the search field does.
    pub fn first_match(&self) -> Option<Action> {
        Some(self.entries[*self.matches().first()?].action())
    }

    /// The entries whose name or group has the search text in it, the closest first.
    fn matches(&self) -> Vec<usize> {
        let exact = self.search.text().trim().trim_start_matches('\\');
        let wanted = exact.to_lowercase();
        let rank = |entry: &Entry| {
            let Entry::Word(word, _) = entry else { return None };
            let name = word.name.to_lowercase();
            let tests = [
                word.name == exact,
                word.common && name.starts_with(&wanted),
                word.group.to_lowercase().trim_end_matches('s') == wanted.trim_end_matches('s'),
                name.starts_with(&wanted),
                name.contains(&wanted),
                word.group.to_lowercase().contains(&wanted),
            ];
            Some((tests.iter().position(|&passed| passed)?, !word.common, name.len()))
        };
        let ranked = self.entries.iter().enumerate();
        let mut ranked: Vec<_> =
            ranked.filter_map(|(index, entry)| Some((rank(entry)?, index))).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, index)| index).collect()
    }
}

impl Builder<'_> {
    pub(super) fn symbols(&mut self) {
        let Some(symbols) = &self.shell.symbols else { return };
        let panel = self.panel(self.layout.symbols, self.colors.panel, cut_left);
        let mut area = panel.inflate(-8.0, -8.0);
        self.field(cut_top(&mut area, 28.0), FieldName::Symbols, "Search symbols");
        cut_top(&mut area, 6.0);
        self.caret_keys(cut_bottom(&mut area, 28.0));
        self.scene.add(cut_bottom(&mut area, 9.0).inflate(8.0, -4.0), Look::Fill(self.colors.line));

        let rows = |members: &[usize]| members.len().div_ceil(COLUMNS) as f32 * CELL_HEIGHT;
        let found = (!symbols.search.text().is_empty()).then(|| symbols.matches());
        let height = found.as_deref().map(rows).unwrap_or_else(|| {
            let open = symbols.groups.iter().filter(|group| group.open);
            symbols.groups.len() as f32 * HEADER_HEIGHT
                + open.map(|group| rows(&group.members)).sum::<f32>()
        });
        let limit = (height - area.height()).max(0.0);
        self.scene.target(area, Action::Symbols { limit }, "");
        if limit > 0.0 {
            let share = area.height() / height;
            let top = area.top + symbols.scroll.min(limit) * share;
            let thumb = Rect::sized(area.right + 3.0, top, 3.0, area.height() * share);
            self.scene.add(thumb, Look::Rounded(self.colors.line));
        }
        self.scene.set_clip(area);
        let mut rest = Rect::sized(
            area.left,
            area.top - symbols.scroll.min(limit).round(),
            area.width(),
            height,
        );
        if let Some(found) = &found {
            self.grid(&mut rest, symbols, found);
            if found.is_empty() {
                self.scene.label(
                    cut_top(&mut area, 40.0),
                    "No such symbol",
                    self.colors.soft,
                    Align::Center,
                );
            }
        }
        for (index, group) in symbols.groups.iter().enumerate().filter(|_| found.is_none()) {
            let mut header = cut_top(&mut rest, HEADER_HEIGHT);
            let color = self.flat(header, State::Plain, Action::SymbolGroup(index), "");
            let chevron = if group.open { icons::DOWN } else { icons::RIGHT };
            self.scene.add(cut_left(&mut header, 26.0), Look::Icon(chevron, color));
            self.scene.label(header, &group.title, color, Align::Left);
            if group.open {
                self.grid(&mut rest, symbols, &group.members);
            }
        }
        self.scene.set_clip(Rect::EVERYTHING);
    }

    fn grid(&mut self, rest: &mut Rect, symbols: &Symbols, members: &[usize]) {
        for members in members.chunks(COLUMNS) {
            let mut row = cut_top(rest, CELL_HEIGHT);
            if !row.intersects(self.layout.symbols) {
                continue;
            }
            for entry in members.iter().map(|&member| &symbols.entries[member]) {
                let cell = cut_left(&mut row, CELL_WIDTH);
                let expr = match entry {
                    Entry::Key(_, expr) => expr,
                    Entry::Word(word, expr) => {
                        expr.get_or_init(|| self.shell.editor().preview(word))
                    }
                };
                self.flat(cell, State::Plain, entry.action(), &entry.keys());
                let look = Look::Math {
                    expr: expr.clone(),
                    color: self.colors.text,
                    align: Align::Center,
                };
                self.scene.add(cell.inflate(-2.0, -2.0), look);
            }
        }
    }

    fn caret_keys(&mut self, mut row: Rect) {
        let keys = [
            (icons::LEFT, Action::Key(KeyCode::Left), "Move left  (Left)"),
            (icons::RIGHT, Action::Key(KeyCode::Right), "Move right  (Right)"),
            (icons::NEXT_SLOT, Action::Key(KeyCode::Tab), "Next slot  (Tab)"),
            (icons::BACKSPACE, Action::Key(KeyCode::Backspace), "Delete  (Backspace)"),
            (icons::DONE, Action::LeaveFormula, "Leave the formula  ($)"),
        ];
        let width = (row.width() / keys.len() as f32).floor();
        for (icon, action, tip) in keys {
            self.icon_button(cut_left(&mut row, width), icon, State::Plain, action, tip);
        }
    }
}
