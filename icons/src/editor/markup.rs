//! Making what dialects add to Markdown: boxes, theorems, references and embeds.
//!
//! The editor knows none of their spellings. It has Markdown read by the registered format, whether
//! the user typed that or the dialect's [`Speller`] gave it.

use std::ops::Range;

use super::cursor::Cursor;
use super::formula::Direction;
use super::{Done, Editor};
use crate::note::{
    Block, BlockKind, Container, ContainerKind, Division, FormatContext, ICON, Icon, Note,
    Position, Role, Speller, Text,
};

/// What typed markup starts and ends with.
const SPANS: [(&str, &str); 7] = [
    ("![[", "]]"),
    ("[@", "]"),
    ("\\@ref(", ")"),
    ("\\label{", "}"),
    ("\\cite", "}"),
    ("{", "`"),
    ("{{<", ">}}"),
];

impl Editor {
    /// A context in which Markdown is read as the note's own was.
    pub(super) fn format_context(&self) -> FormatContext<'static> {
        let mut context = FormatContext::new(&self.registry);
        (context.folder, context.dialect) =
            (self.view.page.folder(), Some(self.note().form().dialect));
        context
    }

    pub(super) fn read_markup(&self, markdown: &str) -> Option<Note> {
        self.format_context().read("md", markdown.as_bytes()).ok()
    }

    /// What the speller of the note's dialect gives.
    pub(super) fn spelled(
        &self,
        spell: impl FnOnce(&dyn Speller) -> String,
    ) -> Result<String, String> {
        let speller = self.registry.get::<Box<dyn Speller>>(self.note().form().dialect.title());
        speller
            .map(|speller| spell(speller.as_ref()))
            .ok_or("This build cannot write Markdown".into())
    }

    pub(super) fn free_label(&self, name: &str) -> Result<String, String> {
        self.spelled(|speller| {
            let mut labels = (1..).map(|count| speller.label(name, count));
            labels.find(|label| self.note().label(label).is_none()).unwrap_or_default()
        })
    }

    /// Puts what `markdown` reads as in the place of the last `length` bytes before the caret.
    pub(super) fn type_markup(&mut self, length: usize, markdown: &str) -> Done {
        let note = self.read_markup(markdown).ok_or("This build cannot read Markdown")?;
        let at = self.head();
        if length > 0 {
            self.state.cursor = Cursor::between(at.with_offset(at.offset - length), at);
        }
        self.replace_selection(note.block(0).text())
    }

    /// Acts on the markup that `before`, the text up to the caret, has just completed, if any.
    pub(super) fn expand_markup(&mut self, before: &str) -> Option<Done> {
        if let Some(name) = before.strip_prefix("[!").filter(|name| name.ends_with(']')) {
            return self.quote_to_callout(name);
        }
        let start = |(open, close): &(&str, &str)| {
            let start = before.strip_suffix(close)?.rfind(open)?;
            let is_role = *close != "`" || before[start..before.len() - 1].contains("}`");
            is_role.then_some(start)
        };
        let (source, after) = match before.strip_suffix([' ', ',', ';', ')']) {
            // `@eq-a` ends only with what follows it.
            Some(rest)
                if let Some(word) =
                    rest.rsplit([' ', '(']).next().filter(|it| it.starts_with('@')) =>
            {
                (word, &before[rest.len()..])
            }
            _ => {
                (&before[SPANS.iter().filter_map(start).min_by_key(|at| before.len() - at)?..], "")
            }
        };
        let read = self.read_markup(source).filter(|_| !source.contains([ICON, '\n']))?;
        let mut text = read.block(0).text().clone();
        if text.as_str() == source || *read.block(0).kind() != BlockKind::Paragraph {
            return None;
        }
        text.append(&after.into());
        let at = self.head();
        self.state.cursor =
            Cursor::between(at.with_offset(at.offset - source.len() - after.len()), at);
        Some(self.replace_selection(&text))
    }

    /// `[!name]` at the start of a quote makes that a callout.
    fn quote_to_callout(&mut self, name: &str) -> Option<Done> {
        let (index, block) = (self.head().block, self.block().clone());
        let depth = block.containers().len().checked_sub(1)?;
        let is_first = block.containers()[depth].kind == ContainerKind::Quote
            && self.state.note.opens(index, depth);
        let read = self.read_markup(&format!("> [!{name}")).filter(|_| is_first)?;
        let kind =
            &read.block(0).containers().last().filter(|it| it.kind.division().is_some())?.kind;
        self.change_containers(self.container_from(index, depth), |_, containers| {
            containers[depth].kind = kind.clone();
        });
        let title = block.text().slice(self.head().offset..block.text().len());
        let title = self.block().with_cell(0, title).with_kind(BlockKind::CalloutTitle);
        self.state.note.set_block(index, title);
        self.state.cursor = Cursor::caret(Position::new(index, 0, 0));
        Some(Ok(()))
    }

    /// The blocks from `index` to the end of its container at `depth`.
    pub(super) fn container_from(&self, index: usize, depth: usize) -> Range<usize> {
        let note = &self.state.note;
        index
            ..(index + 1..note.block_count())
                .find(|&at| note.opens(at, depth))
                .unwrap_or(note.block_count())
    }

    /// On Enter, acts on a line that opens or closes a division. Tells whether it was one.
    pub(super) fn expand_division(&mut self, line: &str) -> bool {
        let (index, block) = (self.head().block, self.block().clone());
        if block.division().is_some_and(|it| !line.is_empty() && it.marks.close == line) {
            let outer = block.containers()[..block.containers().len() - 1].to_vec();
            self.state
                .note
                .set_block(index, Block::paragraph(Text::default()).with_containers(outer));
            self.state.cursor = Cursor::caret(Position::new(index, 0, 0));
            return true;
        }
        let may_open = line.starts_with([':', '`', '!', '?', '\\']) && !line.contains([ICON, '\n']);
        let Some(read) = may_open.then(|| self.read_markup(line)).flatten() else { return false };
        let is_directive = line.contains("{math}") && read.formulas().next().is_some();
        if !is_directive && *read.block(0).kind() != BlockKind::CalloutTitle {
            return false;
        }
        self.state.note.set_block(index, block.with_cell(0, Text::default()));
        self.state.cursor = Cursor::caret(Position::new(index, 0, 0));
        if is_directive {
            let at = self.head();
            self.state.note.insert(at, read.block(0).text());
            self.enter_icon(at, Direction::Forward);
        } else {
            self.enclose(read.block(0), index..index + 1);
        }
        true
    }

    /// Puts `blocks` into the division that `title` opens, with the caret where it was.
    fn enclose(&mut self, title: &Block, blocks: Range<usize>) {
        let Some(division) = title.containers().last() else { return };
        let note = self.state.note.clone();
        let first = note.table_around(blocks.start).start;
        let shared = |at: usize| {
            Container::continued(note.block(at - 1).containers(), note.block(at).containers())
        };
        let depth = (first + 1..blocks.end)
            .map(shared)
            .fold(note.block(first).containers().len(), usize::min);
        let outer =
            [&note.block(first).containers()[..depth], std::slice::from_ref(division)].concat();
        self.change_containers(blocks, |_, containers| {
            containers.insert(depth, division.clone());
            containers[..=depth].iter_mut().for_each(|container| container.opens = false);
        });
        let title = Block::from_parts(BlockKind::CalloutTitle, outer, title.cells().into(), None);
        self.state.note.splice_blocks(first..first, [title]);
        self.state.cursor.shift(|at| at.block += usize::from(at.block >= first));
    }

    /// Puts the selected blocks in a new box called `name`, such as `theorem` or `warning`.
    pub(super) fn add_division(&mut self, name: &str) -> Done {
        let name = name.trim().to_lowercase();
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
            return Err("A box's name is one word, such as theorem or warning".into());
        }
        let is_statement = Division::named(&name).role == Role::Statement;
        let label = is_statement.then(|| self.free_label(&name)).transpose()?;
        let markdown = self.spelled(|speller| speller.division(&name, label.as_deref()))?;
        let read =
            self.read_markup(&markdown).filter(|it| *it.block(0).kind() == BlockKind::CalloutTitle);
        let read = read.ok_or(format!("This dialect has no box called `{name}`"))?;
        self.enclose(read.block(0), self.selected_blocks());
        Ok(())
    }

    /// The title of the innermost division that the caret is in and that passes `test`.
    pub(super) fn title_around(&self, test: impl Fn(&Division) -> bool) -> Option<usize> {
        let passes = |it: &Container| it.kind.division().is_some_and(|it| test(&it));
        let depth = self.block().containers().iter().rposition(passes)?;
        (0..=self.head().block).rev().find(|&at| self.state.note.opens(at, depth))
    }

    /// Takes away the division whose title the caret is in, and leaves its title and content.
    pub(super) fn remove_division(&mut self) -> Done {
        let (index, block) = (self.head().block, self.block().clone());
        let depth = block.containers().len().saturating_sub(1);
        let blocks = self.container_from(index, depth);
        self.change_containers(blocks.clone(), |_, containers| {
            _ = containers.drain(depth..containers.len().min(depth + 1))
        });
        let mut text = Text::default();
        for picture in block.division().iter().flat_map(|division| &division.pictures) {
            text.append(&Icon::Image(picture.clone()).into());
        }
        text.append(block.text());
        let opens_outer = self.block().containers().iter().any(|container| container.opens);
        let is_kept = !text.is_empty() || blocks.len() == 1 || opens_outer;
        let paragraph = Block::paragraph(text).with_containers(self.block().containers().into());
        self.state.note.splice_blocks(index..index + 1, is_kept.then_some(paragraph));
        self.state.cursor = Cursor::caret(Position::new(index, 0, 0));
        Ok(())
    }

    /// Folds or opens the division whose title is at `index`. Folding takes the caret out of it.
    pub(super) fn toggle_fold(&mut self, index: usize) -> Done {
        let was_folded = self.view.page.is_folded(index);
        let depth = self.state.note.block(index).containers().len().saturating_sub(1);
        if self.container_from(index, depth).contains(&self.head().block) {
            self.leave_formula(Direction::Forward);
            self.move_to(Cursor::caret(self.state.note.block_end(index)));
            self.refresh();
        }
        if self.view.page.is_folded(index) == was_folded {
            self.view.page.toggle_division(index);
        }
        Ok(())
    }
}
