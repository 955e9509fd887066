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
    // Most lists are this short, and need no memory of their own.
    One([Expr; 1]),
    Two([Expr; 2]),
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
    /// The items of a short list, or else the tree of a long one.
    #[inline]
    pub(crate) fn as_slice(&self) -> Result<&[Expr], &im::Vector<Expr>> {
        match &self.0 {
            Storage::One(items) => Ok(items),
            Storage::Two(items) => Ok(items),
            Storage::Short(items) => Ok(items),
            Storage::Long(tree) => Err(tree.items()),
        }
    }

    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        self.as_slice().map_or_else(im::Vector::len, <[Expr]>::len)
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&Expr> {
        match self.as_slice() {
            Ok(items) => items.get(index),
            Err(tree) => in_tree(tree, index),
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
        match self.as_slice() {
            Ok(items) => items.iter().for_each(visit),
            Err(tree) => tree.iter().for_each(visit),
        }
    }

    /// The items as a vector.
    pub fn to_vec(&self) -> Vec<Expr> {
        self.as_slice().map_or_else(|tree| tree.iter().cloned().collect(), <[Expr]>::to_vec)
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

/// Kept apart, so that the search in a tree is not copied to every use of a list.
#[inline(never)]
fn in_tree(tree: &im::Vector<Expr>, index: usize) -> Option<&Expr> {
    tree.get(index)
}

impl Default for List {
    fn default() -> Self {
        List(Storage::Short(Box::default()))
    }
}

impl std::ops::Index<usize> for List {
    type Output = Expr;

    #[inline]
    fn index(&self, index: usize) -> &Expr {
        self.get(index).expect("the index is within the list")
    }
}

impl From<Vec<Expr>> for List {
    fn from(items: Vec<Expr>) -> Self {
        match items.len() {
            1 | 2 => items.into_iter().collect(),
            0 | 3..=SHORT => List(Storage::Short(items.into())),
            _ => List(Storage::Long(Arc::new(im::Vector::from(items)))),
        }
    }
}

impl<const N: usize> From<[Expr; N]> for List {
    fn from(items: [Expr; N]) -> Self {
        items.into_iter().collect()
    }
}

impl FromIterator<Expr> for List {
    fn from_iter<I: IntoIterator<Item = Expr>>(items: I) -> Self {
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return List::default() };
        let Some(second) = items.next() else { return List(Storage::One([first])) };
        let Some(third) = items.next() else { return List(Storage::Two([first, second])) };
        let mut all = Vec::with_capacity(items.size_hint().0.saturating_add(3));
        all.extend([first, second, third]);
        all.extend(items);
        all.into()
    }
}
