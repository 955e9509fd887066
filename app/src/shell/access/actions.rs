//! What a screen reader does for its user: pressing, focusing, selecting and typing.

use accesskit::{Action as Asked, ActionData, ActionRequest};
use radicand_icons::editor::Selection;

use crate::shell::chrome::{NodeId, Role};
use crate::shell::field::Field;
use crate::shell::{Action, Shell};

impl Shell {
    pub(in crate::shell) fn assist(&mut self, request: ActionRequest) {
        match self.tree.get(NodeId(request.target_node.0)) {
            Some(node) if self.panels.overlay().is_none_or(|it| node.panel == Some(it)) => {
                self.assist_in_chrome(node.id, request)
            }
            None if !self.has_overlay() => self.assist_in_note(request),
            _ => {}
        }
    }

    fn assist_in_chrome(&mut self, id: NodeId, ActionRequest { action, data, .. }: ActionRequest) {
        let Some(node) = self.tree.get(id) else { return };
        if action == Asked::Click {
            return self.perform(node.action.clone().unwrap_or_default());
        }
        let list = node.parent.filter(|_| node.role == Role::Row).and_then(|it| self.tree.get(it));
        let Some(panel) = node.panel.filter(|_| matches!(action, Asked::Focus | Asked::SetValue))
        else {
            return;
        };
        if let Some((rows, (index, _))) = list.and_then(|list| list.rows.as_ref()).zip(node.rank) {
            rows.mark(index);
        }
        self.panels.focus(panel, Some(list.unwrap_or(node).id));
        if let Some(ActionData::Value(text)) = data {
            self.refresh();
            self.edit_field(Field::select_all);
            self.edit_field(|field| field.insert(&text));
        }
    }

    fn assist_in_note(&mut self, ActionRequest { action, target_node, data, .. }: ActionRequest) {
        let page = &self.access.page;
        match (action, data, page.block_of(target_node)) {
            (Asked::Focus, ..) => self.panels.focus_note(),
            (Asked::Click, _, Some(block)) => self.perform(Action::go_to(block)),
            (Asked::ScrollIntoView, _, Some(block))
                if !self.editor().visible_blocks().contains(&block) =>
            {
                self.editor_mut().update_page(|page| page.scroll_to(block, 0.0))
            }
            (_, Some(ActionData::SetTextSelection(ends)), _) => {
                let ends = page.in_note(ends.anchor).zip(page.in_note(ends.focus));
                // While a formula's source is open, the page has a block that the note lacks.
                if let Some((anchor, head)) = ends.filter(|_| !self.editor().shows_source()) {
                    self.editor_mut().select(Selection::Prose { anchor, head });
                }
            }
            (Asked::ReplaceSelectedText, Some(ActionData::Value(text)), _) => {
                self.editor_mut().text(&text)
            }
            _ => {}
        }
    }
}
