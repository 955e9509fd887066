//! The list of what a change across notes would do, from which single changes can be left out.

use radicand_icons::editor::KeyCode;
use radicand_model::Expr;
use radicand_views::{Color, Rect};

use crate::folder::{Edit, NoteText, Piece, Plan};
use crate::shell::chrome::{
    Align, Builder, Look, Node, Role, Row, Rows, button_width, cut_bottom, cut_left, cut_right,
    cut_top, icons,
};
use crate::shell::panel::{Dock, Event, Panel};
use crate::shell::{Action, Shell};

const WIDTH: f32 = 820.0;

/// About how many bytes of the line are shown before a change, and after it.
const CONTEXT: usize = 36;

#[derive(Clone, Copy)]
enum Line {
    LeftOut(usize),
    Note(usize),
    Edit(usize, usize),
}

pub(in crate::shell) struct Review {
    title: String,
    /// The label of the button that makes the change.
    verb: &'static str,
    plan: Plan,
    lines: Vec<Line>,
    rows: Rows,
}

impl Review {
    pub fn new(title: String, verb: &'static str, plan: Plan) -> Review {
        let mut lines: Vec<_> = (0..plan.left_out.len()).map(Line::LeftOut).collect();
        for (index, note) in plan.notes.iter().enumerate() {
            lines.push(Line::Note(index));
            lines.extend((0..note.edits.len()).map(|edit| Line::Edit(index, edit)));
        }
        Review { title, verb, plan, lines, rows: Rows::default() }
    }

    fn apply(&mut self, shell: &mut Shell) {
        shell.close_overlay();
        shell.apply_plan(&self.title, &self.plan);
    }

    fn row(&self, line: Line) -> Row {
        let tick = |is_wanted| Some(if is_wanted { icons::TICKED } else { icons::UNTICKED });
        match line {
            Line::LeftOut(index) => {
                Row::new(format!("Not changed: {}", self.plan.left_out[index]), Action::Nothing)
            }
            Line::Note(index) => {
                let note = &self.plan.notes[index];
                let is_wanted = note.edits.iter().any(|edit| edit.is_wanted);
                let flip = Action::on(move |review: &mut Review, _| {
                    review.plan.notes[index]
                        .edits
                        .iter_mut()
                        .for_each(|edit| edit.is_wanted = !is_wanted)
                });
                Row {
                    icon: tick(is_wanted),
                    is_heading: true,
                    is_bold: true,
                    ..Row::new(&*note.path, flip)
                }
            }
            Line::Edit(index, rank) => {
                let note = &self.plan.notes[index];
                let (text, edit) = (&note.before.text, &note.edits[rank]);
                let pieces = match edit.parts.is_empty() {
                    true => in_its_line(&note.before, edit),
                    false => edit.parts.iter().flat_map(typeset).collect(),
                };
                let flip = Action::on(move |review: &mut Review, _| {
                    review.plan.notes[index].edits[rank].is_wanted ^= true
                });
                let name = format!("{} becomes {}", &text[edit.range.clone()], edit.new);
                Row { pieces, depth: 1, icon: tick(edit.is_wanted), ..Row::new(name, flip) }
            }
        }
    }
}

/// A change of text, with what is around it on its line.
fn in_its_line(note: &NoteText, Edit { range, new, .. }: &Edit) -> Vec<Piece> {
    let text = &note.text;
    let start = text.ceil_char_boundary(range.start.saturating_sub(CONTEXT));
    let end = text.floor_char_boundary(range.end + 3 * CONTEXT);
    let (start, end) =
        (start.max(note.line_around(range.start).start), end.min(note.line_around(range.end).end));
    let flat = |text: &str| text.replace(char::is_control, " ");
    vec![
        Piece::Text(flat(&text[start..range.start])),
        Piece::Struck(flat(&text[range.clone()])),
        Piece::Marked(flat(new)),
        Piece::Text(flat(&text[range.end..end])),
    ]
}

fn typeset((old, new): &(Expr, Expr)) -> [Piece; 4] {
    let words = |words: &str| Piece::Text(words.into());
    [
        Piece::Formula(old.clone()),
        words("   becomes   "),
        Piece::Formula(new.clone()),
        words("        "),
    ]
}

impl Panel for Review {
    fn title(&self) -> &str {
        &self.title
    }

    fn dock(&self) -> Dock {
        Dock::Overlay
    }

    fn build(&self, ui: &mut Builder, window: Rect) {
        ui.add(window, Look::Fill(Color::BLACK.with_alpha(50)));
        ui.node(Node::new(Role::Decoration, "", window).action(Action::Nothing));
        let height = (self.lines.len() as f32 * 30.0 + 140.0).min(window.height() - 80.0);
        let (left, top) = (window.center().x - WIDTH / 2.0, (window.height() - height) / 3.0);
        let card = ui.on_screen(Rect::sized(left, top, WIDTH, height));
        ui.card(card);
        let mut rest = card.inflate(-22.0, -18.0);
        ui.heading(cut_top(&mut rest, 24.0), &self.title, ui.colors.text);
        let wanted = self.plan.notes.iter().map(|note| {
            note.edits
                .iter()
                .filter(|edit| edit.is_wanted)
                .map(|edit| edit.parts.len().max(1))
                .sum::<usize>()
        });
        let (edits, notes) =
            wanted.fold((0, 0), |(edits, notes), own| (edits + own, notes + usize::from(own > 0)));
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let noun = if self.plan.moved.is_some() { "link" } else { "place" };
        let summary = format!(
            "This changes {edits} {noun}{} in {notes} note{}.",
            plural(edits),
            plural(notes)
        );
        ui.label(cut_top(&mut rest, 28.0), &summary, ui.colors.soft, Align::Left);
        let mut footer = cut_bottom(&mut rest, 30.0);
        cut_bottom(&mut rest, 12.0);
        ui.rows(rest.inflate(7.0, 0.0), "Changes", &self.rows, self.lines.len(), |row| {
            self.row(self.lines[row])
        });
        let mut buttons =
            cut_right(&mut footer, button_width(self.verb) + button_width("Cancel") + 8.0);
        let hint = "Space leaves a change out.  Enter makes the rest.";
        ui.label(footer, hint, ui.colors.soft, Align::Left);
        ui.button(
            cut_left(&mut buttons, button_width(self.verb)),
            self.verb,
            true,
            Action::on(Review::apply),
        );
        ui.button(
            cut_right(&mut buttons, button_width("Cancel")),
            "Cancel",
            false,
            Action::Dismiss,
        );
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        let is_go = matches!(event, Event::Key(key) if key.code == KeyCode::Enter)
            && shell.list_has_keyboard();
        if is_go {
            self.apply(shell);
        }
        is_go
    }
}
