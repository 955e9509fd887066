//! The three kinds of message: a call, its completion and its termination.

use radicand_converters::algebraic::openmath::Object;

use super::TRANSIENT;

pub(super) const CALL: &str = "procedure_call";
pub(super) const COMPLETED: &str = "procedure_completed";
pub(super) const TERMINATED: &str = "procedure_terminated";

/// Our option of a call: the answers so far to the engine's questions.
pub(super) const ANSWERS: &str = "answers";
/// Our remark on a termination: the engine's question, and then its choices.
pub(super) const QUESTION: &str = "question";

pub(super) struct Message {
    pub(super) id: String,
    pub(super) kind: String,
    pub(super) attributes: Vec<(Object, Object)>,
    pub(super) content: Option<Object>,
}

pub(super) fn text(text: impl Into<String>) -> Object {
    Object::String(text.into())
}

pub(super) fn name_of(symbol: &Object) -> Option<&str> {
    if let Object::Symbol(_, name) = symbol { Some(name) } else { None }
}

impl Message {
    pub(super) fn new(kind: &str, id: &str, content: Option<Object>) -> Message {
        Message { id: id.into(), kind: kind.into(), attributes: Vec::new(), content }
    }

    /// Adds an attribute of the standard.
    pub(super) fn with(mut self, name: &str, value: Object) -> Message {
        self.attributes.push((Object::symbol("scscp1", name), value));
        self
    }

    /// Adds an attribute of our own, unless it would be empty.
    pub(super) fn with_texts(mut self, name: &str, texts: &[String]) -> Message {
        if !texts.is_empty() {
            let list =
                Object::symbol("list1", "list").applied(texts.iter().map(text).collect::<Vec<_>>());
            self.attributes.push((Object::symbol(TRANSIENT, name), list));
        }
        self
    }

    pub(super) fn get(&self, name: &str) -> Option<&Object> {
        self.attributes.iter().find(|pair| name_of(&pair.0) == Some(name)).map(|pair| &pair.1)
    }

    /// The string or the list of strings under `name`.
    pub(super) fn texts(&self, name: &str) -> Vec<String> {
        match self.get(name) {
            Some(Object::Application(_, items)) => strings(items),
            Some(value) => strings(std::slice::from_ref(value)),
            None => Vec::new(),
        }
    }

    pub(super) fn read(bytes: &[u8]) -> Result<Message, String> {
        const SHAPE: &str =
            "a message is an attribution with a call_id around an scscp1 application";
        let Object::Attribution(attributes, body) =
            Object::from_bytes(bytes).map_err(|e| e.message)?
        else {
            return Err(SHAPE.into());
        };
        let Object::Application(kind, content) = *body else { return Err(SHAPE.into()) };
        let kind = name_of(&kind).ok_or(SHAPE)?.into();
        let message =
            Message { id: String::new(), kind, attributes, content: content.into_iter().next() };
        // Versions before 1.3 spell it with capitals.
        let id = message.texts("call_id").pop().or_else(|| message.texts("call_ID").pop());
        Ok(Message { id: id.ok_or(SHAPE)?, ..message })
    }

    pub(super) fn into_object(self) -> Object {
        let id = (Object::symbol("scscp1", "call_id"), text(self.id));
        let body = Object::symbol("scscp1", &self.kind).applied(Vec::from_iter(self.content));
        Object::Attribution([id].into_iter().chain(self.attributes).collect(), Box::new(body))
    }
}

pub(super) fn strings(objects: &[Object]) -> Vec<String> {
    let string =
        |object: &Object| if let Object::String(text) = object { Some(text.clone()) } else { None };
    objects.iter().filter_map(string).collect()
}
