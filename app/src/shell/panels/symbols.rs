//! The symbol palette: the common symbols and templates first, and the rest in groups that open.

use std::cell::{Cell, OnceCell};

use radicand_icons::editor::{Editor, KeyCode, Selection, Word};
use radicand_model::Expr;
use radicand_views::Rect;

use crate::shell::chrome::{
    Align, Builder, Look, Node, Role, State, cut_bottom, cut_left, cut_top, icons,
};
use crate::shell::field::Field;
use crate::shell::panel::{Dock, Event, Panel, PanelId};
use crate::shell::{Action, Shell};

const COLUMNS: usize = 6;
const CELL_WIDTH: f32 = 42.0;
const CELL_HEIGHT: f32 = 38.0;
const HEADER_HEIGHT: f32 = 28.0;
const WIDTH: f32 = COLUMNS as f32 * CELL_WIDTH + 17.0;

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
    search: Field,
    scroll: Cell<f32>,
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
            &Entry::Key(key, _) => Action::call(move |shell| type_in_formula(shell, key)),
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
    fn new(editor: &Editor) -> Symbols {
        let mut symbols = Symbols {
            search: Field::default(),
            scroll: Cell::default(),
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

impl Panel for Symbols {
    fn title(&self) -> &str {
        "Symbol palette"
    }

    fn dock(&self) -> Dock {
        Dock::Right
    }

    fn extent(&self, _: &Shell) -> f32 {
        WIDTH
    }

    fn build(&self, ui: &mut Builder, panel: Rect) {
        let mut area = panel.inflate(-8.0, -8.0);
        ui.field(cut_top(&mut area, 28.0), "Search symbols", &self.search, "Search symbols");
        ui.hint(&[("Enter", "insert"), ("Esc", "back to the note")]);
        cut_top(&mut area, 6.0);
        let keys = cut_bottom(&mut area, 28.0);
        ui.add(cut_bottom(&mut area, 9.0).inflate(8.0, -4.0), Look::Fill(ui.colors.line));

        let rows = |members: &[usize]| members.len().div_ceil(COLUMNS) as f32 * CELL_HEIGHT;
        let found = (!self.search.text().is_empty()).then(|| self.matches());
        let height = found.as_deref().map(rows).unwrap_or_else(|| {
            let open = self.groups.iter().filter(|group| group.open);
            self.groups.len() as f32 * HEADER_HEIGHT
                + open.map(|group| rows(&group.members)).sum::<f32>()
        });
        let scroll = self.scroll.get().min(height - area.height()).max(0.0);
        self.scroll.set(scroll);
        if height > area.height() {
            let share = area.height() / height;
            let top = area.top + scroll * share;
            let thumb = Rect::sized(area.right + 3.0, top, 3.0, area.height() * share);
            ui.add(thumb, Look::Rounded(ui.colors.line));
        }
        let mut rest = Rect::sized(area.left, area.top - scroll.round(), area.width(), height);
        ui.clipped(area, |ui| match &found {
            Some(found) if found.is_empty() => {
                let row = cut_top(&mut { area }, 40.0);
                ui.label(row, "No such symbol", ui.colors.soft, Align::Center);
            }
            Some(found) => self.grid(ui, &mut rest, found),
            None => (0..self.groups.len()).for_each(|index| self.group(ui, &mut rest, index)),
        });
        caret_keys(ui, keys);
    }

    fn field(&mut self, _: &str) -> Option<&mut Field> {
        Some(&mut self.search)
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        let scroll = self.scroll.get_mut();
        match event {
            Event::Edited => *scroll = 0.0,
            Event::Wheel(turn) => *scroll += turn / 2.0,
            Event::Key(key) => match key.code {
                KeyCode::PageUp => *scroll -= 8.0 * CELL_HEIGHT,
                KeyCode::PageDown => *scroll += 8.0 * CELL_HEIGHT,
                KeyCode::Enter if shell.focused_field().is_some() => {
                    self.search.select_all();
                    shell.panels.focus_note();
                    let first = self.matches().first().map(|&first| self.entries[first].action());
                    shell.perform(first.unwrap_or_default());
                }
                KeyCode::Escape => {
                    self.search = Field::default();
                    shell.panels.focus_note();
                }
                _ => return false,
            },
            _ => return false,
        }
        true
    }
}

impl Symbols {
    fn group(&self, ui: &mut Builder, rest: &mut Rect, index: usize) {
        let (group, mut header) = (&self.groups[index], cut_top(rest, HEADER_HEIGHT));
        let toggle = Action::on(move |symbols: &mut Symbols, _| symbols.groups[index].open ^= true);
        let node = Node::new(Role::Button, &group.title, header).action(toggle);
        ui.flat(node, State::Plain, |ui, color| {
            let chevron = if group.open { icons::DOWN } else { icons::RIGHT };
            ui.add(cut_left(&mut header, 26.0), Look::Icon(chevron, color));
            ui.label(header, &group.title, color, Align::Left);
        });
        if group.open {
            self.grid(ui, rest, &group.members);
        }
    }

    fn grid(&self, ui: &mut Builder, rest: &mut Rect, members: &[usize]) {
        for members in members.chunks(COLUMNS) {
            let mut row = cut_top(rest, CELL_HEIGHT);
            if !row.intersects(ui.layout.window) {
                continue;
            }
            for entry in members.iter().map(|&member| &self.entries[member]) {
                let cell = cut_left(&mut row, CELL_WIDTH);
                let expr = match entry {
                    Entry::Key(_, expr) => expr,
                    Entry::Word(word, expr) => expr.get_or_init(|| ui.shell.editor().preview(word)),
                };
                let node = Node::new(Role::Button, &entry.name(), cell).action(entry.action());
                ui.flat(node.tip(&entry.keys()), State::Plain, |ui, _| {
                    ui.formula(cell.inflate(-2.0, -2.0), expr, ui.colors.text, Align::Center)
                });
            }
        }
    }
}

fn caret_keys(ui: &mut Builder, mut row: Rect) {
    let key = |code: KeyCode| Action::call(move |shell| _ = shell.editor_mut().key(code.into()));
    let keys = [
        (icons::LEFT, key(KeyCode::Left), "Move left  (Left)"),
        (icons::RIGHT, key(KeyCode::Right), "Move right  (Right)"),
        (icons::NEXT_SLOT, key(KeyCode::Tab), "Next slot  (Tab)"),
        (icons::BACKSPACE, key(KeyCode::Backspace), "Delete  (Backspace)"),
        (icons::DONE, Action::call(leave_formula), "Leave the formula  ($)"),
    ];
    let width = (row.width() / keys.len() as f32).floor();
    for (icon, action, tip) in keys {
        ui.icon_button(cut_left(&mut row, width), icon, State::Plain, action, tip);
    }
}

fn type_in_formula(shell: &mut Shell, key: char) {
    shell.panels.focus_note();
    if !matches!(shell.editor().selection(), Selection::Formula { .. }) {
        shell.editor_mut().run("formula", "");
    }
    shell.editor_mut().text(&key.to_string());
}

fn leave_formula(shell: &mut Shell) {
    if let Selection::Formula { at, .. } = shell.editor().selection() {
        shell.editor_mut().select(Selection::caret(at.after_icon()));
    }
}

impl Shell {
    pub(in crate::shell) fn show_symbols(&mut self) {
        let editor = &self.documents[self.active].editor;
        self.panels.show(|| Symbols::new(editor));
    }

    pub(in crate::shell) fn open_symbols(&mut self) {
        self.show_symbols();
        self.panels.focus(PanelId::of::<Symbols>(), None);
    }
}
