//! Markdown that takes effect as it is typed.

use std::sync::Arc;

use crate::editor::cursor::Cursor;
use crate::editor::formula::Direction;
use crate::editor::{Done, Editor};
use crate::note::{
    Block, BlockKind, Container, ContainerKind, Delimiters, EmbedFormat, Formula, ICON, Icon,
    Image, Link, Marker, Style, Text,
};

type Restyle = fn(&mut Style);

/// The marks around a styled stretch, the longer of two alike first.
const MARKS: [(&str, Restyle); 9] = [
    ("`", |style| style.code = true),
    ("***", |style| (style.bold, style.italic) = (true, true)),
    ("**", |style| style.bold = true),
    ("__", |style| style.bold = true),
    ("~~", |style| style.strike = true),
    ("==", |style| style.highlight = true),
    ("%%", |style| style.comment = true),
    ("*", |style| style.italic = true),
    ("_", |style| style.italic = true),
];

/// Whether `before` has a backtick whose partner is still to come.
pub(in crate::editor) fn is_in_open_code(before: &str) -> bool {
    before.rsplit_once('`').is_some_and(|(earlier, code)| {
        !code.contains(ICON) && !earlier.ends_with(char::is_alphanumeric) && !code.starts_with(' ')
    })
}

/// Where the stretch starts that the `mark` at the end of `before` closes.
fn opening(before: &str, mark: &str) -> Option<usize> {
    let sign = mark.chars().next()?;
    let (earlier, content) = before.strip_suffix(mark)?.rsplit_once(mark)?;
    let is_tight =
        |edge: Option<char>| edge.is_some_and(|c| c != sign && (sign == '`' || !c.is_whitespace()));
    // The stars of `3*4*5` and the underscores of `a_b_c` are not marks.
    let is_joined = |c: char| {
        c == sign || c == '\\' || mark != "**" && sign != '`' && (c.is_alphanumeric() || c == ')')
    };
    let is_power = mark == "**" && earlier.ends_with(|c: char| c.is_ascii_alphanumeric());
    let opens = !earlier.ends_with(is_joined) && !is_power;
    (opens && is_tight(content.chars().next()) && is_tight(content.chars().next_back()))
        .then_some(earlier.len())
}

fn is_label(text: &str) -> bool {
    !text.is_empty()
        && !text.contains(|c: char| c.is_whitespace() || "[]{}\\".contains(c) || c == ICON)
}

/// Where the `\eqref{…}` or `\ref{…}` starts that `before` ends with.
fn reference_start(before: &str) -> Option<usize> {
    let (earlier, call) = before.strip_suffix('}')?.rsplit_once('\\')?;
    let (name, label) = call.split_once('{')?;
    (matches!(name, "eqref" | "ref") && is_label(label)).then_some(earlier.len())
}

fn marker(text: &str) -> Option<Marker> {
    match (text.split_at_checked(text.len().checked_sub(1)?)?, text.chars().next_back()?) {
        (("", _), bullet @ ('-' | '*' | '+')) => Some(Marker::Bullet(bullet)),
        ((digits, _), mark @ ('.' | ')')) if digits.len() <= 3 && !digits.starts_with('+') => {
            Some(Marker::Number(digits.parse().ok()?, mark))
        }
        _ => None,
    }
}

impl Editor {
    /// Acts on the Markdown that `character` has just completed.
    pub(super) fn expand_shortcut(&mut self, character: char, is_in_code: bool) -> Done {
        let before = self.text_before().to_owned();
        match character {
            _ if is_in_code && character != '`' => Ok(()),
            '`' | ']' | ')' | '}' | ' ' | ',' | ';'
                if let Some(done) = self.expand_markup(&before) =>
            {
                done
            }
            ']' if let Some((earlier, words)) = before.rsplit_once("^[")
                && words.contains(' ')
                && words.matches('[').count() + 1 == words.matches(']').count() =>
            {
                let content = earlier.len() + "^[".len()..before.len() - 1;
                self.unwrap(earlier.len(), content, |style| style.footnote = true)
            }
            ' ' => self.expand_block_mark(&before[..before.len() - 1]),
            '}' if let Some(start) = reference_start(&before) => {
                let formula = Formula::read(&before[start..], &mut self.scope());
                self.take_back(before.len() - start);
                self.type_icon(formula.with_delimiters(Delimiters::Bare).into())
            }
            '}' => self.expand_environment(&before),
            ']' if let Some(icon) = self.bracketed_icon(&before) => {
                self.take_back(before.len() - before.rfind('[').unwrap_or_default());
                self.type_icon(icon)
            }
            ')' | ']' => self.expand_link(&before),
            _ => match MARKS
                .iter()
                .find_map(|(mark, style)| Some((opening(&before, mark)?, mark.len(), style)))
            {
                Some((start, length, style)) => {
                    self.unwrap(start, start + length..before.len() - length, style)
                }
                None => Ok(()),
            },
        }
    }

    fn type_icon(&mut self, icon: Icon) -> Done {
        let style = self.typing_style();
        self.replace_selection(
            &Text::from(icon).restyled(0..ICON.len_utf8(), |it| *it = style.clone()),
        )
    }

    /// The footnote's mark, or the `[!note]` at the head of a quote, that `before` ends with.
    fn bracketed_icon(&self, before: &str) -> Option<Icon> {
        let (earlier, inside) = before.strip_suffix(']')?.rsplit_once('[')?;
        let (sign, name) = inside.split_at_checked(1).filter(|(_, name)| !name.is_empty())?;
        match sign {
            "^" if is_label(name) && !earlier.ends_with(['[', '\\']) => {
                Some(Icon::Footnote(name.into()))
            }
            _ => None,
        }
    }

    /// Exchanges the text from `start` to the caret for the part of it in `content`, restyled.
    fn unwrap(
        &mut self,
        start: usize,
        content: std::ops::Range<usize>,
        change: impl Fn(&mut Style),
    ) -> Done {
        let at = self.head();
        let text = self.state.note.text(at);
        if text.style(start).code {
            return Ok(());
        }
        let text = text.slice(content.clone()).restyled(0..content.len(), change);
        self.take_back(at.offset - start);
        self.replace_selection(&text)
    }

    /// `\begin{align}` and its kin open a display formula.
    fn expand_environment(&mut self, before: &str) -> Done {
        let Some((earlier, name)) = before[..before.len() - 1].rsplit_once("\\begin{") else {
            return Ok(());
        };
        if !self.lexicon().is_environment(name) {
            return Ok(());
        }
        self.take_back(before.len() - earlier.len());
        self.replace_selection(&Text::default())?;
        self.open_formula(true)?;
        self.type_in_formula(|draft, lexicon| {
            before[earlier.len()..]
                .chars()
                .for_each(|typed| _ = draft.type_character(typed, lexicon));
        })
    }

    fn expand_link(&mut self, before: &str) -> Done {
        if let Some((earlier, name)) =
            before.strip_suffix("]]").and_then(|text| text.rsplit_once("[["))
            && !name.is_empty()
            && !name.contains([ICON, '[', ']', ','])
        {
            let (target, shown) = name.split_once('|').unwrap_or((name, name));
            let link = Arc::new(Link { wiki: true, ..Link::to(target) });
            let end = before.len() - 2;
            return self.unwrap(earlier.len(), end - shown.len()..end, |style| {
                style.link = Some(link.clone())
            });
        }
        let parts = before.strip_suffix(')').and_then(|text| text.rsplit_once("]("));
        let Some((text, target)) = parts else { return Ok(()) };
        let is_whole = target.matches('(').count() == target.matches(')').count();
        let Some(start) = text
            .rfind('[')
            .filter(|_| is_whole && !target.is_empty() && !target.contains([' ', ICON]))
        else {
            return Ok(());
        };
        let label = &text[start + 1..];
        if text[..start].ends_with('!') && !label.contains(ICON) {
            let image =
                Image { target: target.into(), description: label.into(), ..Image::default() };
            self.take_back(before.len() - start + 1);
            return self.replace_selection(&Icon::Image(Arc::new(image)).into());
        }
        let link = Arc::new(Link::to(target));
        match label.is_empty() {
            true => Ok(()),
            false => {
                self.unwrap(start, start + 1..text.len(), |style| style.link = Some(link.clone()))
            }
        }
    }

    fn expand_block_mark(&mut self, mark: &str) -> Done {
        let index = self.head().block;
        let block = self.state.note.block(index);
        let (mut kind, mut containers) = (block.kind().clone(), block.containers().to_vec());
        let starts_item =
            !containers.is_empty() && self.state.note.opens(index, containers.len() - 1);
        let is_quoted = containers.last().is_some_and(|last| last.kind == ContainerKind::Quote);
        let item =
            containers.last_mut().filter(|_| starts_item).map(|container| &mut container.kind);
        match (mark, item, marker(mark)) {
            _ if kind != BlockKind::Paragraph => return Ok(()),
            ("#" | "##" | "###" | "####" | "#####" | "######", ..) => {
                kind = BlockKind::Heading(mark.len() as u8)
            }
            _ if mark.strip_prefix(ICON) == Some(":")
                && block.containers().is_empty()
                && let Some((_, Icon::Footnote(label))) = block.text().icons().next() =>
            {
                containers.push(Container::new(ContainerKind::Footnote(label.clone())))
            }
            (">", ..) if is_quoted && !starts_item => {}
            (">", ..) => containers.push(Container::new(ContainerKind::Quote)),
            ("[ ]" | "[]" | "[x]", Some(ContainerKind::Item { task, .. }), _) => {
                *task = Some(mark == "[x]")
            }
            // Enter has made the item already, and the mark is typed from habit.
            (_, Some(ContainerKind::Item { marker: old, .. }), Some(marker)) => *old = marker,
            (.., Some(marker)) => {
                containers.push(Container::new(ContainerKind::Item { marker, task: None }))
            }
            _ => return Ok(()),
        }
        self.take_back(mark.len() + 1);
        self.replace_selection(&Text::default())?;
        let block = self.state.note.block(index).with_kind(kind).with_containers(containers);
        self.state.note.set_block(index, block);
        Ok(())
    }

    /// On Enter, turns a line such as `---` into the block that it marks. Tells whether it was one.
    pub(super) fn expand_line(&mut self) -> bool {
        let at = self.head();
        let block = self.state.note.block(at.block).clone();
        let line = block.text().as_str().trim();
        if *block.kind() != BlockKind::Paragraph || at != self.state.note.block_end(at.block) {
            return false;
        }
        if self.expand_division(line) {
            return true;
        }
        let info = line.strip_prefix("```").filter(|info| !info.contains(['`', ICON]));
        let scope = self.scope();
        let format = info.and_then(|info| scope.registry.get::<Box<dyn EmbedFormat>>(info.trim()));
        if let Some(embed) = format.and_then(|format| format.read("", &scope).ok()) {
            let text = Text::from(Icon::Embed(Arc::new(embed)));
            self.state.note.set_block(at.block, block.with_cell(0, text));
            self.state.cursor = Cursor::caret(at.with_offset(0));
            self.enter_icon(at.with_offset(0), Direction::Forward);
            return true;
        }
        let kind = match (info, line) {
            (Some(info), _) => BlockKind::Code(info.trim().into()),
            (_, "---" | "***" | "___") => BlockKind::Rule,
            _ => return self.expand_table_header(),
        };
        let is_rule = kind == BlockKind::Rule;
        let new = Block::new(kind, Text::default()).with_containers(block.containers().to_vec());
        self.state.note.set_block(at.block, new);
        let start = at.with_offset(0);
        self.state.cursor =
            Cursor::caret(if is_rule { self.state.note.split(start) } else { start });
        true
    }
}
