//! HTML as a tree, however its tags are mismatched.

use super::tags::{Tag, attribute};

/// How deep elements nest. The tags of deeper ones are ignored, and their text is kept.
const MAX_DEPTH: usize = 120;

/// How long a tag may be. One with an image inside it is long.
const MAX_TAG: usize = 16 << 20;

const EMPTY: [&str; 12] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"];

pub(super) enum Node<'a> {
    /// Characters, with their entities still encoded.
    Text(&'a str),
    Element(Element<'a>),
}

#[derive(Default)]
pub(super) struct Element<'a> {
    /// Its name in lower case, without a namespace.
    pub name: String,
    tag: &'a str,
    /// All of it, with its tags.
    pub source: &'a str,
    pub children: Vec<Node<'a>>,
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: &str) -> Option<String> {
        attribute(self.tag, name)
    }

    pub fn has_class(&self, test: impl Fn(&str) -> bool) -> bool {
        self.attribute("class").is_some_and(|classes| classes.split_whitespace().any(test))
    }

    /// The value of a property in its `style` attribute.
    pub fn style(&self, property: &str) -> Option<String> {
        let style = self.attribute("style")?;
        let mut declarations = style.split(';').filter_map(|it| it.split_once(':'));
        Some(declarations.rfind(|(own, _)| own.trim() == property)?.1.trim().into())
    }

    pub fn has_style(&self, property: &str, value: &str) -> bool {
        self.style(property).is_some_and(|own| own == value)
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element<'a>> {
        self.children.iter().filter_map(|child| {
            if let Node::Element(element) = child { Some(element) } else { None }
        })
    }

    /// What `pick` makes of the first of this element and its descendants that it takes.
    pub fn find<T>(&self, pick: &impl Fn(&Element<'a>) -> Option<T>) -> Option<T> {
        pick(self).or_else(|| self.elements().find_map(|element| element.find(pick)))
    }

    /// All the characters inside it.
    pub fn text(&self) -> String {
        let text = |child: &Node| match child {
            Node::Text(text) if self.name == "script" => (*text).to_owned(),
            Node::Text(text) => html_escape::decode_html_entities(text).into_owned(),
            Node::Element(element) if element.name == "br" => "\n".into(),
            Node::Element(element) => element.text(),
        };
        self.children.iter().map(text).collect()
    }
}

pub(super) fn parse(html: &str) -> Element<'_> {
    let mut tree = Tree { html, root: Element::default(), open: Vec::new() };
    let mut at = 0;
    while at < html.len() {
        let rest = &html[at..];
        let until = |end: &str| rest.find(end).map_or(html.len(), |found| at + found + end.len());
        at = if rest.starts_with("<!--") {
            until("-->")
        } else if rest.starts_with("<!") || rest.starts_with("<?") {
            until(">")
        } else if let Some(tag) = Tag::at_start(&rest[..rest.floor_char_boundary(MAX_TAG)]) {
            tree.tag(&tag, at)
        } else {
            let length = rest
                .bytes()
                .skip(1)
                .position(|byte| byte == b'<')
                .map_or(rest.len(), |found| found + 1);
            tree.innermost().children.push(Node::Text(&rest[..length]));
            at + length
        };
    }
    tree.close(0, html.len());
    tree.root
}

struct Tree<'a> {
    html: &'a str,
    root: Element<'a>,
    /// The open elements, each after where it starts.
    open: Vec<(usize, Element<'a>)>,
}

impl<'a> Tree<'a> {
    fn innermost(&mut self) -> &mut Element<'a> {
        self.open.last_mut().map_or(&mut self.root, |(_, element)| element)
    }

    fn close(&mut self, depth: usize, end: usize) {
        while self.open.len() > depth
            && let Some((start, mut element)) = self.open.pop()
        {
            element.source = &self.html[start..end];
            self.innermost().children.push(Node::Element(element));
        }
    }

    /// Takes the tag at `start`, and returns where to go on.
    fn tag(&mut self, tag: &Tag<'a>, start: usize) -> usize {
        let (name, end) = (
            tag.name.rsplit(':').next().unwrap_or_default().to_ascii_lowercase(),
            start + tag.source.len(),
        );
        let nearest = |names: &[&str]| {
            self.open.iter().rposition(|(_, open)| names.contains(&open.name.as_str()))
        };
        if tag.closes {
            self.close(nearest(&[&name]).unwrap_or(usize::MAX), end);
            return end;
        }
        // These end the one before them, inside the same list or table.
        let (siblings, parents): (&[&str], &[&str]) = match name.as_str() {
            "li" => (&["li"], &["ul", "ol"]),
            "td" | "th" => (&["td", "th"], &["tr", "table"]),
            "tr" => (&["tr"], &["table"]),
            "dd" | "dt" => (&["dd", "dt"], &["dl"]),
            _ => (&["p"][..usize::from(name == "p")], &["div", "li", "td", "blockquote"]),
        };
        self.close(
            nearest(siblings).filter(|&depth| Some(depth) > nearest(parents)).unwrap_or(usize::MAX),
            start,
        );
        let is_empty = EMPTY.contains(&name.as_str()) || tag.source.ends_with("/>");
        let mut element =
            Element { name, tag: tag.source, source: tag.source, children: Vec::new() };
        if matches!(element.name.as_str(), "script" | "style") && !is_empty {
            let length =
                self.html[end..].find(&format!("</{}", tag.name)).unwrap_or(self.html.len() - end);
            element.children.push(Node::Text(&self.html[end..end + length]));
            self.innermost().children.push(Node::Element(element));
            return end + length;
        }
        if is_empty {
            self.innermost().children.push(Node::Element(element));
        } else if self.open.len() < MAX_DEPTH {
            self.open.push((start, element));
        }
        end
    }
}
