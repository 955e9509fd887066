use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::Expr;

/// Up to this length, copying a slice is cheaper than sharing a tree's chunks.
const SHORT: usize = 32;

/// A persistent list of subexpressions. A changed copy of a long list shares most of its memory.
#[derive(Clone)]
pub struct List(Storage);

#[derive(Clone)]
enum Storage {
    Short(Box<[Expr]>),
    Long(Arc<dyn Tree>),
}

/// Hides `im`'s deeply nested types. Proving through them that a note is `Send` would overflow the
/// compiler's recursion limit, in other people's crates too.
trait Tree: Send + Sync + RefUnwindSafe {
    fn items(&self) -> &im::Vector<Expr>;
}

impl Tree for im::Vector<Expr> {
    fn items(&self) -> &im::Vector<Expr> {
        self
    }
}

impl List {
    /// The number of items.
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Short(items) => items.len(),
            Storage::Long(tree) => tree.items().len(),
        }
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`.
    pub fn get(&self, index: usize) -> Option<&Expr> {
        match &self.0 {
            Storage::Short(items) => items.get(index),
            Storage::Long(tree) => tree.items().get(index),
        }
    }

    /// The last item.
    pub fn last(&self) -> Option<&Expr> {
        self.get(self.len().checked_sub(1)?)
    }

    /// The items in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Expr> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| &self[index])
    }

    /// Visits the items in order, with no search for each in a long list.
    pub(crate) fn for_each(&self, visit: impl FnMut(&Expr)) {
        match &self.0 {
            Storage::Short(items) => items.iter().for_each(visit),
            Storage::Long(tree) => tree.items().iter().for_each(visit),
        }
    }

    /// The items as a vector.
    pub fn to_vec(&self) -> Vec<Expr> {
        match &self.0 {
            Storage::Short(items) => items.to_vec(),
            Storage::Long(tree) => tree.items().iter().cloned().collect(),
        }
    }

    /// A copy with `range` replaced by `items`. Panics if the range is out of bounds.
    pub fn spliced(&self, range: Range<usize>, items: Vec<Expr>) -> List {
        let length = self.len() - range.len() + items.len();
        match &self.0 {
            Storage::Long(old) if length > SHORT && range.len() + items.len() <= SHORT => {
                let mut new = old.items().clone();
                let overwritten = range.len().min(items.len());
                for _ in overwritten..range.len() {
                    new.remove(range.start);
                }
                for (offset, item) in items.into_iter().enumerate() {
                    if offset < overwritten {
                        new.set(range.start + offset, item);
                    } else {
                        new.insert(range.start + offset, item);
                    }
                }
                List(Storage::Long(Arc::new(new)))
            }
            _ => {
                let mut new = self.to_vec();
                new.splice(range, items);
                new.into()
            }
        }
    }
}

impl Default for List {
    fn default() -> Self {
        List(Storage::Short(Box::default()))
    }
}

impl std::ops::Index<usize> for List {
    type Output = Expr;

    fn index(&self, index: usize) -> &Expr {
        match &self.0 {
            Storage::Short(items) => &items[index],
            Storage::Long(tree) => &tree.items()[index],
        }
    }
}

impl From<Vec<Expr>> for List {
    fn from(items: Vec<Expr>) -> Self {
        List(if items.len() <= SHORT {
            Storage::Short(items.into())
        } else {
            Storage::Long(Arc::new(im::Vector::from(items)))
        })
    }
}

impl<const N: usize> From<[Expr; N]> for List {
    fn from(items: [Expr; N]) -> Self {
        Vec::from(items).into()
    }
}

impl FromIterator<Expr> for List {
    fn from_iter<I: IntoIterator<Item = Expr>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}
