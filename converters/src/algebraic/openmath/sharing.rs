//! A limit on what references within an object may unfold to.

use radicand_model::{MAX_DEPTH, TooDeep};

use super::Object;

/// How many bytes the copies of shared parts may take in all.
const MAX_COPIED_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(super) struct Copier {
    copied: usize,
}

impl Copier {
    /// A copy of `object`, to stand `depth` levels down.
    pub(super) fn copy(&mut self, object: &Object, depth: usize) -> Result<Object, String> {
        let mut pending = vec![(object, depth + 1)];
        while let Some((part, depth)) = pending.pop() {
            self.copied += size_of::<Object>()
                + match part {
                    Object::Symbol(dictionary, name) => dictionary.len() + name.len(),
                    Object::Integer(text)
                    | Object::String(text)
                    | Object::Variable(text)
                    | Object::Reference(text) => text.len(),
                    _ => 0,
                };
            if depth > MAX_DEPTH {
                return Err(TooDeep.to_string());
            }
            if self.copied > MAX_COPIED_BYTES {
                return Err(format!(
                    "the shared parts unfold to over {} MiB",
                    MAX_COPIED_BYTES >> 20
                ));
            }
            pending.extend(part.parts().into_iter().map(|part| (part, depth + 1)));
        }
        Ok(object.clone())
    }
}
