use std::any::{Any, TypeId};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// Everything that can be added to the program, by type and by name.
///
/// Each layer defines the type it looks for, such as a kind's layout, a converter or a command, so
/// the registry itself depends on none of them. Cloning is cheap.
///
/// ```
/// struct Unit(f64);
/// let mut registry = radicand_model::Registry::default();
/// registry.add("inch", Unit(2.54));
/// assert_eq!(registry.get::<Unit>("inch").unwrap().0, 2.54);
/// ```
#[derive(Clone, Default)]
pub struct Registry {
    shelves: Arc<FxHashMap<TypeId, Shelf>>,
}

#[derive(Clone, Default)]
struct Shelf {
    entries: Vec<(SmolStr, Arc<dyn Any + Send + Sync>)>,
    positions: FxHashMap<SmolStr, usize>,
}

impl Registry {
    /// Adds an entry, in the place of any earlier one of the same type and name.
    pub fn add<T: Any + Send + Sync>(&mut self, name: &str, entry: T) {
        let shelf = Arc::make_mut(&mut self.shelves).entry(TypeId::of::<T>()).or_default();
        match shelf.positions.get(name) {
            Some(&position) => shelf.entries[position].1 = Arc::new(entry),
            None => {
                shelf.positions.insert(name.into(), shelf.entries.len());
                shelf.entries.push((name.into(), Arc::new(entry)));
            }
        }
    }

    /// Whether one is a clone of the other to which nothing has been added.
    pub fn is_same(&self, other: &Registry) -> bool {
        Arc::ptr_eq(&self.shelves, &other.shelves)
    }

    /// The entry of this type and name.
    pub fn get<T: Any>(&self, name: &str) -> Option<&T> {
        let shelf = self.shelves.get(&TypeId::of::<T>())?;
        shelf.entries[*shelf.positions.get(name)?].1.downcast_ref()
    }

    /// The entries of this type with their names, in the order in which they were added.
    pub fn all<T: Any>(&self) -> impl Iterator<Item = (&str, &T)> {
        let entries =
            self.shelves.get(&TypeId::of::<T>()).into_iter().flat_map(|shelf| &shelf.entries);
        entries.filter_map(|(name, entry)| Some((name.as_str(), entry.downcast_ref()?)))
    }
}
