//! HTML, as browsers, chat assistants and word processors copy it, to a note.

mod code;
mod document;
mod formulas;
mod looks;
mod mathjax;
mod parse;
mod tables;
mod word;

use std::sync::Arc;

use document::{Element, Node};
use formulas::{formula, is_tex_script, is_wrapper};
use looks::{is_block, is_clutter};
use radicand_icons::Scope;
use radicand_icons::note::{
    Block, BlockKind, Container, ContainerKind, FormatContext, ICON, Icon, Image, Marker, Markup,
    Note, NoteError, Style, Text,
};
use radicand_model::Alignment;

use super::tags::scripted;

pub(super) fn read(html: &str, context: &mut FormatContext) -> Result<Note, NoteError> {
    let mut reader = Reader { scope: Scope::new(&context.registry), ..Reader::default() };
    reader.children(&parse::parse(html)?, &Style::default());
    reader.end_block();
    reader.warnings.into_iter().for_each(|warning| context.warn(warning));
    Ok(Note::new(reader.blocks))
}

#[derive(Default)]
struct Reader {
    scope: Scope,
    warnings: Vec<String>,
    blocks: Vec<Block>,
    containers: Vec<Container>,
    text: Text,
    /// The style of a space that is written only if more follows it on its line.
    space: Option<Style>,
    /// Whether a heading or a cell is being read, which cannot hold blocks.
    in_line: bool,
    /// Whether the last thing read was a typeset formula, which its script may follow.
    after_rendering: bool,
    in_symbol_font: bool,
    /// The language of the next block of code, where something around it has said that.
    language: Option<String>,
}

impl Reader {
    fn children(&mut self, element: &Element, style: &Style) {
        let is_blank = |child: &&Node| matches!(child, Node::Text(text) if text.trim().is_empty());
        // Wikipedia displays a formula by indenting it as a definition.
        let holds_one = element.name == "dd"
            && element.children.iter().filter(|child| !is_blank(child)).count() == 1;
        let (depth, mut has_equation) = (self.containers.len(), false);
        let mut children = element.children.iter();
        while let Some(child) = children.next() {
            match child {
                Node::Comment(comment) if has_equation && word::starts_stand_in(comment) => {
                    children
                        .find(|it| matches!(it, Node::Comment(end) if word::ends_stand_in(end)));
                }
                Node::Comment(comment) => {
                    if let Some(omml) = word::equation(comment) {
                        let read = formulas::of_omml(omml, &mut self.scope, &mut self.warnings);
                        has_equation = read.map(|it| self.icon(it.into(), style)).is_some();
                    }
                }
                Node::Element(child) if let Some((level, marker)) = word::list_item(child) => {
                    self.end_block();
                    self.containers.truncate(depth + level);
                    self.containers
                        .push(Container::new(ContainerKind::Item { marker, task: None }));
                    self.element(child, style);
                }
                Node::Text(text) => {
                    if !is_blank(&child) {
                        self.containers.truncate(depth);
                    }
                    self.words(text, style);
                }
                Node::Element(child) => {
                    self.containers.truncate(depth);
                    self.formula_or_element(child, holds_one, style);
                }
            }
        }
        self.containers.truncate(depth);
    }

    fn formula_or_element(&mut self, element: &Element, is_alone: bool, style: &Style) {
        match formula(element, is_alone, &mut self.scope, &mut self.warnings) {
            Some(formula) => {
                if is_tex_script(element) && self.after_rendering {
                    self.text = self.text.slice(0..self.text.len() - ICON.len_utf8());
                }
                let is_own_block = is_block(element) && formula.is_display();
                if is_own_block {
                    self.end_block();
                }
                self.icon(formula.into(), style);
                self.after_rendering = element
                    .has_class(|class| class.starts_with("MathJax") || class == "MJXc-display");
                if is_own_block && !self.after_rendering {
                    self.end_block();
                }
            }
            None if is_clutter(element) => {}
            None => self.element(element, style),
        }
    }

    fn words(&mut self, text: &str, style: &Style) {
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 {
                self.space.get_or_insert_with(|| style.clone());
            }
            if !word.is_empty() {
                self.write_space();
                self.text.push_str(&self.shown(word), style);
            }
        }
    }

    fn shown(&self, text: &str) -> String {
        if self.in_symbol_font {
            text.chars().map(word::in_symbol_font).collect()
        } else {
            text.into()
        }
    }

    fn write_space(&mut self) {
        let after_display =
            self.text.icons().next_back().is_some_and(|(at, icon)| {
                icon.is_display() && at + ICON.len_utf8() == self.text.len()
            });
        let starts_line =
            self.text.is_empty() || self.text.as_str().ends_with(['\n', ' ']) || after_display;
        if let Some(style) = self.space.take().filter(|_| !starts_line) {
            self.text.push_str(" ", &style);
        }
        self.after_rendering = false;
    }

    fn icon(&mut self, icon: Icon, style: &Style) {
        self.space.take_if(|_| icon.is_display());
        self.write_space();
        self.text.push_icon(icon, style);
    }

    fn take_text(&mut self) -> Text {
        (self.space, self.after_rendering) = (None, false);
        let text = std::mem::take(&mut self.text);
        let end = text.as_str().trim_end_matches('\n').len();
        text.slice(end - text.as_str()[..end].trim_start_matches('\n').len()..end)
    }

    fn push(&mut self, kind: BlockKind, cells: Vec<Text>) {
        self.blocks.push(Block::from_parts(kind, self.containers.clone(), cells, None));
        self.containers.iter_mut().for_each(|container| container.opens = false);
    }

    fn end_block(&mut self) {
        if self.in_line {
            self.space = Some(Style::default());
        } else if let text = self.take_text()
            && !text.as_str().trim().is_empty()
        {
            self.push(BlockKind::Paragraph, vec![text]);
        }
    }

    fn element(&mut self, element: &Element, style: &Style) {
        let in_symbol_font = looks::font(element).map_or(self.in_symbol_font, |it| it == "symbol");
        let outside = std::mem::replace(&mut self.in_symbol_font, in_symbol_font);
        match element.name.as_str() {
            "br" => {
                (self.space, self.after_rendering) = (None, false);
                self.text.push_str("\n", style);
            }
            "img" => self.image(element, style),
            _ if let Some(raised) = looks::is_raised(element)
                && !element.any(is_wrapper) =>
            {
                self.script(&self.shown(&element.text()), raised, style);
            }
            _ if let Some(language) = code::heading(element) => self.language = Some(language),
            _ if is_block(element) => {
                self.end_block();
                if self.in_line {
                    self.children(element, style)
                } else {
                    self.block(element, style)
                }
                self.end_block();
            }
            _ => self.children(element, &looks::inside(element, style)),
        }
        self.in_symbol_font = outside;
    }

    fn script(&mut self, text: &str, raised: bool, style: &Style) {
        let (name, inside) = (if raised { "sup" } else { "sub" }, text.trim());
        if !inside.is_empty() {
            let source = format!("<{name}>{}</{name}>", html_escape::encode_text(inside));
            self.icon(Icon::Markup(Arc::new(Markup::new(source, scripted(inside, raised)))), style);
        }
        self.words(&text[text.trim_end().len()..], style);
    }

    fn image(&mut self, element: &Element, style: &Style) {
        let Some(target) = element.attribute("src") else { return };
        let scheme = if target.starts_with("//") { "https:" } else { "" };
        let mut image = Image::default();
        image.target = [scheme, target].concat().into();
        image.description = element.attribute("alt").unwrap_or_default().into();
        self.icon(Icon::Image(Arc::new(image)), style);
    }

    fn block(&mut self, element: &Element, style: &Style) {
        match element.name.as_str() {
            "hr" => self.push(BlockKind::Rule, Vec::new()),
            "pre" => self.code(element),
            "blockquote" => self.contained(ContainerKind::Quote, element, style),
            "li" => self.item(Marker::Bullet('-'), element, style),
            "ul" => self.list(Marker::Bullet('-'), element, style),
            "ol" => {
                let first = element.attribute("start").and_then(|start| start.parse().ok());
                self.list(Marker::Number(first.unwrap_or(1), '.'), element, style);
            }
            "table" => self.table(element, style),
            name => match name.strip_prefix('h').and_then(|level| level.parse().ok()) {
                Some(level) => {
                    let text = self.line(element, style);
                    self.push(BlockKind::Heading(level), vec![text]);
                }
                None => {
                    self.language = code::language(element).or(self.language.take());
                    self.children(element, style);
                }
            },
        }
    }

    fn code(&mut self, pre: &Element) {
        let (language, lines) = code::code(pre);
        let language = language.or(self.language.take()).unwrap_or_default();
        // Chat assistants show the language's name above the code.
        self.blocks.pop_if(|above| {
            *above.kind() == BlockKind::Paragraph
                && above.containers().iter().all(|container| !container.opens)
                && above.text().as_str().eq_ignore_ascii_case(&language)
        });
        self.push(BlockKind::Code(language.into()), vec![lines.as_str().into()]);
    }

    fn list(&mut self, mut marker: Marker, list: &Element, style: &Style) {
        let mut last = None;
        for child in &list.children {
            match (child, last) {
                // Google Docs puts a sublist after its item, and not inside it.
                (Node::Element(inner), Some(marker)) if matches!(&*inner.name, "ul" | "ol") => {
                    let kind = ContainerKind::Item { marker, task: None };
                    self.containers.push(Container { kind, opens: false });
                    self.block(inner, style);
                    self.containers.pop();
                }
                (Node::Element(inner), _) if inner.name == "li" && !is_clutter(inner) => {
                    self.end_block();
                    self.item(marker, inner, style);
                    (last, marker) = (Some(marker), marker.next());
                }
                (Node::Element(inner), _) => self.formula_or_element(inner, false, style),
                (Node::Text(text), _) => self.words(text, style),
                (Node::Comment(_), _) => {}
            }
        }
    }

    fn item(&mut self, marker: Marker, element: &Element, style: &Style) {
        let task = |inner: &Element| {
            (inner.attribute("type")? == "checkbox").then(|| inner.attribute("checked").is_some())
        };
        let paragraphs = element.elements().filter(|inner| inner.name == "p");
        let task = element.elements().chain(paragraphs.flat_map(Element::elements)).find_map(task);
        let task = task.or(element.attribute("aria-checked").map(|done| done == "true"));
        self.contained(ContainerKind::Item { marker, task }, element, style);
    }

    fn contained(&mut self, kind: ContainerKind, element: &Element, style: &Style) {
        self.containers.push(Container::new(kind));
        self.children(element, style);
        self.end_block();
        self.containers.pop();
    }

    fn line(&mut self, element: &Element, style: &Style) -> Text {
        self.in_line = true;
        self.children(element, style);
        self.in_line = false;
        self.take_text()
    }

    fn table(&mut self, table: &Element, style: &Style) {
        let Some(grid) = tables::grid(table) else { return self.children(table, style) };
        if let Some(caption) = table.elements().find(|part| part.name == "caption") {
            self.element(caption, style);
        }
        let columns: Arc<[Alignment]> = vec![Alignment::Left; grid[0].len()].into();
        for (index, row) in grid.into_iter().enumerate() {
            let cell = |cell: Option<_>| cell.map(|it| self.line(it, style)).unwrap_or_default();
            let cells = row.into_iter().map(cell).collect();
            self.push(BlockKind::TableRow { header: index == 0, columns: columns.clone() }, cells);
        }
    }
}
