//! A page as a tree of elements.

pub(super) enum Node {
    Text(String),
    /// Word keeps its equations in these.
    Comment(String),
    Element(Element),
}

#[derive(Default)]
pub(super) struct Element {
    /// Its name in lower case, without a namespace.
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.attribute("class").unwrap_or_default().split_whitespace()
    }

    pub fn has_class(&self, test: impl Fn(&str) -> bool) -> bool {
        self.classes().any(test)
    }

    /// The value of a property in its `style` attribute.
    pub fn style(&self, property: &str) -> Option<&str> {
        let mut declarations =
            self.attribute("style")?.split(';').filter_map(|it| it.split_once(':'));
        Some(declarations.rfind(|(own, _)| own.trim().eq_ignore_ascii_case(property))?.1.trim())
    }

    pub fn has_style(&self, property: &str, value: &str) -> bool {
        self.style(property).is_some_and(|own| own.eq_ignore_ascii_case(value))
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.children.iter().filter_map(|child| {
            if let Node::Element(element) = child { Some(element) } else { None }
        })
    }

    /// What `pick` makes of the first of this element and its descendants that it takes.
    pub fn find<'a, T>(&'a self, pick: &impl Fn(&'a Element) -> Option<T>) -> Option<T> {
        pick(self).or_else(|| self.elements().find_map(|element| element.find(pick)))
    }

    /// Whether this element or one inside it passes `test`.
    pub fn any(&self, test: impl Fn(&Element) -> bool) -> bool {
        self.find(&|inner| test(inner).then_some(())).is_some()
    }

    /// All the characters inside it.
    pub fn text(&self) -> String {
        let text = |child: &Node| match child {
            Node::Text(text) => text.clone(),
            Node::Comment(_) => String::new(),
            Node::Element(element) if element.name == "br" => "\n".into(),
            Node::Element(element) => element.text(),
        };
        self.children.iter().map(text).collect()
    }

    /// The element as XML without namespaces, for the readers of formulas.
    pub fn xml(&self) -> String {
        let mut out = String::new();
        self.write_xml(&mut out);
        out
    }

    fn write_xml(&self, out: &mut String) {
        out.extend(["<", &self.name]);
        for (name, value) in self.attributes.iter().filter(|(name, _)| !name.starts_with("xmlns")) {
            let name = name.rsplit(':').next().unwrap_or_default();
            if !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic() || c == '-') {
                out.extend([
                    " ",
                    name,
                    "=\"",
                    &html_escape::encode_double_quoted_attribute(value),
                    "\"",
                ]);
            }
        }
        out.push('>');
        for child in &self.children {
            match child {
                Node::Text(text) => out.push_str(&html_escape::encode_text(text)),
                Node::Comment(_) => {}
                Node::Element(element) => element.write_xml(out),
            }
        }
        out.extend(["</", &self.name, ">"]);
    }
}
