//! Numbers each distinct string, and keeps it once. Equality is by bytes: a hash only finds the place.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

#[derive(Default)]
pub(crate) struct Interner {
    bytes: Vec<u8>,
    /// Where each string ends, and so where the next one starts.
    ends: Vec<usize>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Interner {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: u32) -> &[u8] {
        let id = id as usize;
        &self.bytes[id.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[id]]
    }

    pub fn text(&self, id: u32) -> &str {
        std::str::from_utf8(self.get(id)).unwrap_or_default()
    }

    pub fn find(&self, key: &[u8]) -> Option<u32> {
        self.table.find(self.hasher.hash_one(key), |id| self.get(*id) == key).copied()
    }

    pub fn intern(&mut self, key: &[u8]) -> u32 {
        let hash = self.hasher.hash_one(key);
        if let Some(id) = self.table.find(hash, |id| self.get(*id) == key) {
            return *id;
        }
        let id = u32::try_from(self.ends.len()).expect("a registry has fewer than 2^32 objects of a kind");
        if self.table.len() == self.table.capacity() {
            self.grow();
        }
        self.bytes.extend_from_slice(key);
        self.ends.push(self.bytes.len());
        self.insert(hash, id);
        id
    }

    /// Rebuilding from the strings reads them in order, and never holds two tables at once.
    fn grow(&mut self) {
        self.table = HashTable::new();
        self.table = HashTable::with_capacity((self.len() * 2).max(16));
        for id in 0..self.len() as u32 {
            self.insert(self.hasher.hash_one(self.get(id)), id);
        }
    }

    fn insert(&mut self, hash: u64, id: u32) {
        self.table.insert_unique(hash, id, |_| unreachable!("room is made before each insertion"));
    }
}
