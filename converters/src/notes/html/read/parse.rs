//! Parsing HTML as a browser does, by `html5ever`, within limits of depth and size.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use html5ever::buffer_queue::BufferQueue;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer};
use html5ever::tree_builder::{
    ElementFlags, NodeOrText, QuirksMode, Tracer, TreeBuilder, TreeSink,
};
use html5ever::{Attribute, QualName, TokenizerResult, local_name, ns};
use radicand_icons::note::NoteError;

use super::document::{Element, Node};

/// How many elements may be open. The tags of deeper ones are ignored, and their text is kept.
/// The standard's algorithm is quadratic in this.
const MAX_DEPTH: usize = 128;

/// How many elements and texts a page may have.
const MAX_NODES: usize = 4_000_000;

pub(super) fn parse(html: &str) -> Result<Element, NoteError> {
    let builder = TreeBuilder::new(Arena::new(), Default::default());
    let tokenizer = Tokenizer::new(Gate(builder), Default::default());
    let input = BufferQueue::default();
    input.push_back(html.into());
    while !matches!(tokenizer.feed(&input), TokenizerResult::Done) {}
    tokenizer.end();
    let arena = tokenizer.sink.0.sink;
    if arena.is_full() {
        let limit = MAX_NODES / 1_000_000;
        return Err(NoteError::Invalid(format!("the page has more than {limit} million parts")));
    }
    Ok(arena.finish())
}

/// Passes tokens on to the tree builder, within the limits and mended where clipboards need it.
struct Gate(TreeBuilder<Handle, Arena>);

/// What the tree builder has open.
#[derive(Default)]
struct Census {
    depth: Cell<usize>,
    has_table: Cell<bool>,
}

impl Tracer for Census {
    type Handle = Handle;

    fn trace_handle(&self, node: &Handle) {
        self.depth.update(|depth| depth + 1);
        self.has_table.update(|has| has || node.name.local == local_name!("table"));
    }
}

impl TokenSink for Gate {
    type Handle = Handle;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<Handle> {
        let tag = match token {
            _ if self.0.sink.is_full() => return TokenSinkResult::Continue,
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => tag,
            token => return self.0.process_token(token, line),
        };
        let pass = |tag| self.0.process_token(Token::TagToken(tag), line);
        let bare = |kind, name| Tag { kind, name, attrs: Vec::new(), self_closing: false, ..tag };
        let census = Census::default();
        self.0.trace_handles(&census);
        // The content of these is no text, however deep they are.
        if census.depth.get() >= MAX_DEPTH && !matches!(&*tag.name, "script" | "style") {
            return TokenSinkResult::Continue;
        }
        // Spreadsheets copy rows without their table, and a browser would run the cells together.
        if matches!(&*tag.name, "tr" | "td" | "th") && !census.has_table.get() {
            _ = pass(bare(TagKind::StartTag, local_name!("table")));
        }
        // Word's tags are XML, in which `<a:b/>` is empty.
        if tag.self_closing && tag.name.contains(':') {
            let end = bare(TagKind::EndTag, tag.name.clone());
            _ = pass(Tag { self_closing: false, ..tag });
            return pass(end);
        }
        pass(tag)
    }

    fn end(&self) {
        self.0.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.0.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

#[derive(Clone)]
struct Handle {
    index: usize,
    name: QualName,
}

/// A node while the tree is being built. An element's own list of children is still empty.
struct Slot {
    node: Node,
    parent: Option<usize>,
    children: Vec<usize>,
}

/// The nodes so far, the document first.
struct Arena(RefCell<Vec<Slot>>);

impl Arena {
    fn new() -> Arena {
        let arena = Arena(RefCell::default());
        arena.add(Node::Element(Element::default()));
        arena
    }

    fn is_full(&self) -> bool {
        self.0.borrow().len() > MAX_NODES
    }

    fn add(&self, node: Node) -> Handle {
        let mut slots = self.0.borrow_mut();
        slots.push(Slot { node, parent: None, children: Vec::new() });
        unnamed(slots.len() - 1)
    }

    fn insert(&self, parent: usize, place: usize, child: NodeOrText<Handle>) {
        let index = match child {
            NodeOrText::AppendNode(handle) => handle.index,
            NodeOrText::AppendText(text) => {
                let mut slots = self.0.borrow_mut();
                let before = place.checked_sub(1).map(|at| slots[parent].children[at]);
                if let Some(Node::Text(earlier)) = before.map(|before| &mut slots[before].node) {
                    return earlier.push_str(&text);
                }
                drop(slots);
                self.add(Node::Text(text.into())).index
            }
        };
        let mut slots = self.0.borrow_mut();
        slots[index].parent = Some(parent);
        slots[parent].children.insert(place, index);
    }

    /// The parent of a node, and its place there.
    fn place_of(&self, node: &Handle) -> Option<(usize, usize)> {
        let slots = self.0.borrow();
        let parent = slots[node.index].parent?;
        Some((parent, slots[parent].children.iter().rposition(|&child| child == node.index)?))
    }
}

fn unnamed(index: usize) -> Handle {
    Handle { index, name: QualName::new(None, ns!(), local_name!("")) }
}

/// Takes the children of the node at `index` out of `slots`. Mending mismatched tags can make a
/// tree deeper than the elements that were ever open, so depth is limited here too.
fn children(slots: &mut [Slot], index: usize, depth: usize) -> Vec<Node> {
    let (mut pending, mut nodes) = (std::mem::take(&mut slots[index].children), Vec::new());
    pending.reverse();
    while let Some(child) = pending.pop() {
        match std::mem::replace(&mut slots[child].node, Node::Text(String::new())) {
            Node::Element(_) if depth > MAX_DEPTH => {
                pending.extend(slots[child].children.iter().rev())
            }
            Node::Element(element) => {
                nodes.push(Node::Element(Element {
                    children: children(slots, child, depth + 1),
                    ..element
                }));
            }
            node => nodes.push(node),
        }
    }
    nodes
}

impl TreeSink for Arena {
    type Handle = Handle;
    type Output = Element;
    type ElemName<'a> = &'a QualName;

    fn finish(self) -> Element {
        Element { children: children(&mut self.0.into_inner(), 0, 0), ..Element::default() }
    }

    fn get_document(&self) -> Handle {
        unnamed(0)
    }

    fn elem_name<'a>(&'a self, target: &'a Handle) -> &'a QualName {
        &target.name
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        _: ElementFlags,
    ) -> Handle {
        let attribute = |it: Attribute| (it.name.local.to_string(), it.value.into());
        let element = Element {
            name: name.local.rsplit(':').next().unwrap_or_default().to_ascii_lowercase(),
            attributes: attributes.into_iter().map(attribute).collect(),
            children: Vec::new(),
        };
        Handle { name, ..self.add(Node::Element(element)) }
    }

    fn create_comment(&self, text: StrTendril) -> Handle {
        self.add(Node::Comment(text.into()))
    }

    fn create_pi(&self, _: StrTendril, data: StrTendril) -> Handle {
        self.create_comment(data)
    }

    fn append(&self, parent: &Handle, child: NodeOrText<Handle>) {
        let end = self.0.borrow()[parent.index].children.len();
        self.insert(parent.index, end, child);
    }

    fn append_before_sibling(&self, sibling: &Handle, child: NodeOrText<Handle>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        if let Some((parent, place)) = self.place_of(sibling) {
            self.insert(parent, place, child);
        }
    }

    fn append_based_on_parent_node(
        &self,
        table: &Handle,
        above: &Handle,
        child: NodeOrText<Handle>,
    ) {
        match self.place_of(table) {
            Some(_) => self.append_before_sibling(table, child),
            None => self.append(above, child),
        }
    }

    fn remove_from_parent(&self, target: &Handle) {
        if let Some((parent, place)) = self.place_of(target) {
            let mut slots = self.0.borrow_mut();
            slots[parent].children.remove(place);
            slots[target.index].parent = None;
        }
    }

    fn reparent_children(&self, node: &Handle, new_parent: &Handle) {
        let mut slots = self.0.borrow_mut();
        let moved = std::mem::take(&mut slots[node.index].children);
        moved.iter().for_each(|&child| slots[child].parent = Some(new_parent.index));
        slots[new_parent.index].children.extend(moved);
    }

    fn get_template_contents(&self, target: &Handle) -> Handle {
        target.clone()
    }

    fn same_node(&self, a: &Handle, b: &Handle) -> bool {
        a.index == b.index
    }

    // A note has no use for these.
    fn parse_error(&self, _: Cow<'static, str>) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
    fn set_quirks_mode(&self, _: QuirksMode) {}
    fn add_attrs_if_missing(&self, _: &Handle, _: Vec<Attribute>) {}
}
