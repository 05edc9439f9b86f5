//! Expanded XML names, each with a number.

use std::sync::Arc;

use hashbrown::{Equivalent, HashMap, HashSet};

/// The number of a name in its table.
pub(crate) type NameId = u32;

/// A namespace, empty for none, and a local name.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    /// The names of one table share it, so that its address tells it from most others.
    pub namespace: Arc<str>,
    pub local: Box<str>,
}

/// A namespace declaration. The prefix is empty for the default namespace.
#[derive(Debug, Clone)]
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
    namespaces: HashSet<Arc<str>>,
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
        let shared = self
            .namespaces
            .get_or_insert_with(namespace, |new| new.into());
        let name = Name {
            namespace: Arc::clone(shared),
            local: local.into(),
        };
        self.list.push(name.clone());
        self.ids.insert(name, id);
        id
    }

    /// The table's own copy of a namespace, if any name is in it.
    pub fn namespace(&self, uri: &str) -> Option<&str> {
        self.namespaces.get(uri).map(Arc::as_ref)
    }

    pub fn get(&self, id: NameId) -> &Name {
        &self.list[id as usize]
    }

    pub fn len(&self) -> NameId {
        self.list.len() as NameId
    }
}
