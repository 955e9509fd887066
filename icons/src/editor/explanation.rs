//! What the pointer would be told at the caret, for those who use only keys.

use radicand_model::Registry;

use super::history::EditKind;
use super::{Command, Done, Editor, Popup, PopupRow};

pub(super) fn register(registry: &mut Registry) {
    let explain = Command::new("What Is Here", |editor, _| editor.explain());
    registry.add("explain", explain.menu("Help").keys("<S-F1>").counting_as(EditKind::Moving));
}

impl Editor {
    /// Shows the marks and faults of the formula at the caret, what the name there stands for, the
    /// marked points of a plot, and where a link leads.
    fn explain(&mut self) -> Done {
        let (mut facts, mut rows) = (Vec::new(), Vec::new());
        if let Some((place, span)) = self.place_at_caret() {
            let mut marks = self.note().decorations(place.at, &self.registry);
            if marks.iter().any(|mark| mark.span.contains(&span)) {
                marks.retain(|mark| mark.span.contains(&span));
            }
            facts.extend(marks.into_iter().map(|mark| mark.message));
            let problems = self.note().formula(place.at).into_iter().flat_map(|it| it.problems());
            facts.extend(problems.map(|problem| problem.message.clone()));
            facts.extend(self.name_tip(place, &span));
            let row = |(label, value)| PopupRow { label, expr: Some(value), detail: String::new() };
            rows.extend(self.page().embed_parts(place.at).into_iter().map(row));
        }
        facts.extend(
            self.link_at(self.head()).map(|(link, _)| format!("A link to {}", link.target)),
        );
        facts.retain(|fact| !fact.is_empty());
        facts.dedup();
        match facts.is_empty() && rows.is_empty() {
            true => self.message("There is nothing to say of this place"),
            false => {
                self.pointer.show_at_caret(Popup { title: facts.join("\n"), rows, selected: None })
            }
        }
        Ok(())
    }
}
