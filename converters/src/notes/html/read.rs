//! HTML, as a browser copies it, to a note.

use std::sync::Arc;

use radicand_icons::Scope;
use radicand_icons::note::{
    Block, BlockKind, Container, ContainerKind, FormatContext, ICON, Icon, Image, Link, Marker,
    Markup, Note, Style, Text,
};
use radicand_model::Alignment;

use super::document::{Element, Node, parse};
use super::formulas::{formula, is_tex_script, is_wrapper};
use super::tags::scripted;
use crate::notes::address::is_harmless;

pub(super) fn read(html: &str, context: &mut FormatContext) -> Note {
    let mut reader = Reader { scope: Scope::new(&context.registry), ..Reader::default() };
    reader.children(&parse(html), &Style::default());
    reader.end_block(BlockKind::Paragraph);
    reader.warnings.into_iter().for_each(|warning| context.warn(warning));
    Note::new(reader.blocks)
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
}

impl Reader {
    fn children(&mut self, element: &Element, style: &Style) {
        let is_blank = |child: &&Node| matches!(child, Node::Text(text) if text.trim().is_empty());
        // Wikipedia displays a formula by indenting it as a definition.
        let holds_one = element.name == "dd"
            && element.children.iter().filter(|child| !is_blank(child)).count() == 1;
        for child in &element.children {
            match child {
                Node::Text(text) => self.words(&html_escape::decode_html_entities(text), style),
                Node::Element(child) => {
                    match formula(child, holds_one, &mut self.scope, &mut self.warnings) {
                        Some(formula) => {
                            if is_tex_script(child) && self.after_rendering {
                                self.text = self.text.slice(0..self.text.len() - ICON.len_utf8());
                            }
                            self.icon(formula.into(), style);
                            self.after_rendering = child.has_class(|class| {
                                class.starts_with("MathJax") || class == "MJXc-display"
                            });
                        }
                        None if is_clutter(child) => {}
                        None => self.element(child, style),
                    }
                }
            }
        }
    }

    fn words(&mut self, text: &str, style: &Style) {
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 {
                self.space.get_or_insert_with(|| style.clone());
            }
            if !word.is_empty() {
                self.write_space();
                self.text.push_str(word, style);
            }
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
        std::mem::take(&mut self.text)
    }

    fn push(&mut self, kind: BlockKind, cells: Vec<Text>) {
        self.blocks.push(Block::from_parts(kind, self.containers.clone(), cells, None));
        self.containers.iter_mut().for_each(|container| container.opens = false);
    }

    fn end_block(&mut self, kind: BlockKind) {
        if self.in_line {
            self.space = Some(Style::default());
        } else if let text = self.take_text()
            && !text.as_str().trim().is_empty()
        {
            self.push(kind, vec![text]);
        }
    }

    fn element(&mut self, element: &Element, style: &Style) {
        let mut style = style.clone();
        match element.name.as_str() {
            "br" => {
                (self.space, self.after_rendering) = (None, false);
                return self.text.push_str("\n", &style);
            }
            "img" => return self.image(element, &style),
            name @ ("sub" | "sup")
                if element.find(&|inner| is_wrapper(inner).then_some(())).is_none() =>
            {
                let text = element.text();
                let source = format!("<{name}>{}</{name}>", html_escape::encode_text(text.trim()));
                return self.icon(
                    Icon::Markup(Arc::new(Markup::new(
                        source,
                        scripted(text.trim(), name == "sup"),
                    ))),
                    &style,
                );
            }
            // Google Docs wraps all that it copies in a `<b>` that is not bold.
            "b" | "strong" => style.bold = !element.has_style("font-weight", "normal"),
            "span" => {
                style.bold |= element.has_style("font-weight", "700");
                style.italic |= element.has_style("font-style", "italic");
            }
            "i" | "em" | "var" | "cite" => style.italic = true,
            "s" | "del" | "strike" => style.strike = true,
            "code" | "kbd" | "samp" | "tt" => style.code = true,
            "a" => {
                style.link = element
                    .attribute("href")
                    .filter(|target| is_harmless(target))
                    .map(|target| Arc::new(Link::to(target)))
            }
            name if is_block(name) => {
                self.end_block(BlockKind::Paragraph);
                if self.in_line {
                    self.children(element, &style)
                } else {
                    self.block(element, &style)
                }
                return self.end_block(BlockKind::Paragraph);
            }
            _ => {}
        }
        self.children(element, &style);
    }

    fn image(&mut self, element: &Element, style: &Style) {
        let Some(target) = element.attribute("src") else { return };
        let mut image = Image::default();
        image.target =
            if target.starts_with("//") { format!("https:{target}") } else { target }.into();
        image.description = element.attribute("alt").unwrap_or_default().into();
        self.icon(Icon::Image(Arc::new(image)), style);
    }

    fn block(&mut self, element: &Element, style: &Style) {
        match element.name.as_str() {
            "hr" => self.push(BlockKind::Rule, Vec::new()),
            "pre" => {
                let language = |inner: &Element| {
                    inner
                        .attribute("class")?
                        .split_whitespace()
                        .find_map(|class| Some(class.strip_prefix("language-")?.into()))
                };
                let code = element.text().replace("\r\n", "\n");
                self.push(
                    BlockKind::Code(element.find(&language).unwrap_or_default()),
                    vec![code.trim_matches('\n').into()],
                );
            }
            "blockquote" => self.contained(ContainerKind::Quote, element, style),
            "li" => self.item(Marker::Bullet('-'), element, style),
            "ol" => {
                let first =
                    element.attribute("start").and_then(|start| start.parse().ok()).unwrap_or(1);
                let mut marker = Marker::Number(first, '.');
                for inner in element.elements() {
                    self.item(marker, inner, style);
                    marker = marker.next();
                }
            }
            "table" => self.table(element, style),
            name => match name.strip_prefix('h').and_then(|level| level.parse().ok()) {
                Some(level) => {
                    let text = self.line(element, style);
                    self.push(BlockKind::Heading(level), vec![text]);
                }
                None => self.children(element, style),
            },
        }
    }

    fn item(&mut self, marker: Marker, element: &Element, style: &Style) {
        let task = |inner: &Element| {
            (inner.attribute("type")? == "checkbox").then(|| inner.source.contains(" checked"))
        };
        self.contained(
            ContainerKind::Item { marker, task: element.elements().find_map(task) },
            element,
            style,
        );
    }

    fn contained(&mut self, kind: ContainerKind, element: &Element, style: &Style) {
        self.containers.push(Container::new(kind));
        self.children(element, style);
        self.end_block(BlockKind::Paragraph);
        self.containers.pop();
    }

    fn line(&mut self, element: &Element, style: &Style) -> Text {
        self.in_line = true;
        self.children(element, style);
        self.in_line = false;
        self.take_text()
    }

    fn table(&mut self, table: &Element, style: &Style) {
        if let Some(caption) = table.elements().find(|part| part.name == "caption") {
            self.element(caption, style);
        }
        let parts = table.elements().flat_map(|part| std::iter::once(part).chain(part.elements()));
        let rows: Vec<_> = parts.filter(|part| part.name == "tr").collect();
        let count = rows.iter().map(|row| row.elements().count()).max().unwrap_or(0);
        // One row or one column is layout, as around Wikipedia's numbered equations.
        if rows.len() < 2 || count < 2 {
            return rows.into_iter().for_each(|row| self.element(row, style));
        }
        let columns: Arc<[Alignment]> = vec![Alignment::Left; count].into();
        for (index, row) in rows.into_iter().enumerate() {
            let cells = row.elements().map(|cell| self.line(cell, style)).collect();
            self.push(BlockKind::TableRow { header: index == 0, columns: columns.clone() }, cells);
        }
    }
}

fn is_block(name: &str) -> bool {
    const BLOCKS: &str = "address article aside blockquote caption center dd details div dl dt figcaption figure footer \
        h1 h2 h3 h4 h5 h6 header hr li main ol p pre section summary table td th tr ul";
    BLOCKS.split(' ').any(|block| block == name)
}

/// Whether `element` is a part of the page that is not its text.
fn is_clutter(element: &Element) -> bool {
    let is_clutter_class = |class: &str| {
        matches!(class, "mw-editsection" | "reference" | "MathJax_Preview" | "headerlink")
    };
    matches!(
        element.name.as_str(),
        "head" | "script" | "style" | "title" | "template" | "svg" | "button" | "nav"
    ) || element.has_class(is_clutter_class)
        || element.has_style("display", "none")
}
