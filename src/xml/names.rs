//! Expanded XML names, each with a number.

use hashbrown::{Equivalent, HashMap};

/// The number of a name in its table.
pub(crate) type NameId = u32;

/// A namespace, empty for none, and a local name.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub namespace: Box<str>,
    pub local: Box<str>,
}

#[derive(Hash)]
struct Borrowed<'a>(&'a str, &'a str);

impl Equivalent<Name> for Borrowed<'_> {
    fn equivalent(&self, name: &Name) -> bool {
        *name.local == *self.1 && *name.namespace == *self.0
    }
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    list: Vec<Name>,
    ids: HashMap<Name, NameId>,
}

impl Names {
    pub fn find(&self, namespace: &str, local: &str) -> Option<NameId> {
        self.ids.get(&Borrowed(namespace, local)).copied()
    }

    pub fn intern(&mut self, namespace: &str, local: &str) -> NameId {
        self.find(namespace, local).unwrap_or_else(|| {
            let (name, id) = (
                Name {
                    namespace: namespace.into(),
                    local: local.into(),
                },
                self.len(),
            );
            self.list.push(name.clone());
            self.ids.insert(name, id);
            id
        })
    }

    pub fn get(&self, id: NameId) -> &Name {
        &self.list[id as usize]
    }

    pub fn len(&self) -> NameId {
        self.list.len() as NameId
    }
}
