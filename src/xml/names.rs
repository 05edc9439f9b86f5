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

/// A namespace declaration. The prefix is empty for the default namespace.
#[derive(Debug)]
pub(crate) struct Binding {
    pub prefix: String,
    pub uri: String,
}

impl Binding {
    pub fn new(prefix: &str, uri: &str) -> Self {
        Self {
            prefix: prefix.to_owned(),
            uri: uri.to_owned(),
        }
    }
}

/// A name to look up without copying it. It hashes as `Name` does.
#[derive(Hash)]
struct NameRef<'a> {
    namespace: &'a str,
    local: &'a str,
}

impl Equivalent<Name> for NameRef<'_> {
    fn equivalent(&self, name: &Name) -> bool {
        *name.local == *self.local && *name.namespace == *self.namespace
    }
}

/// A table of names, numbered from 0 in the order in which they were added.
#[derive(Debug, Default)]
pub(crate) struct Names {
    list: Vec<Name>,
    ids: HashMap<Name, NameId>,
}

impl Names {
    pub fn find(&self, namespace: &str, local: &str) -> Option<NameId> {
        self.ids.get(&NameRef { namespace, local }).copied()
    }

    /// The number of a name, which is added if it is new.
    pub fn intern(&mut self, namespace: &str, local: &str) -> NameId {
        if let Some(id) = self.find(namespace, local) {
            return id;
        }
        let id = self.len();
        let name = Name {
            namespace: namespace.into(),
            local: local.into(),
        };
        self.list.push(name.clone());
        self.ids.insert(name, id);
        id
    }

    pub fn get(&self, id: NameId) -> &Name {
        &self.list[id as usize]
    }

    pub fn len(&self) -> NameId {
        self.list.len() as NameId
    }
}
