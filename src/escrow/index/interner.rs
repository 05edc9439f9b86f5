//! Numbers each distinct string, and keeps it once. Equality is by bytes: a hash only finds the place.

use std::hash::BuildHasher;
use std::hint::black_box;

use hashbrown::DefaultHashBuilder;

/// With fewer strings than this, all of it stays in the processor's cache.
const SMALL: usize = 4096;

/// An open-addressed table of our own, since `warm` must know where a hash leads.
#[derive(Clone, Default)]
pub(crate) struct Interner {
    bytes: Vec<u8>,
    /// Where each string ends, and so where the next one starts.
    ends: Vec<usize>,
    slots: Vec<Slot>,
    hasher: DefaultHashBuilder,
}

/// A hash and a string's number. The hash 0 marks a free slot.
type Slot = (u32, u32);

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
        self.probe(self.hash(key), |id| self.get(id) == key).ok()
    }

    pub fn intern(&mut self, key: &[u8]) -> u32 {
        if self.len() * 10 >= self.slots.len() * 7 {
            self.grow();
        }
        let hash = self.hash(key);
        self.probe(hash, |id| self.get(id) == key)
            .unwrap_or_else(|free| {
                let id = u32::try_from(self.len())
                    .expect("a registry has fewer than 2^32 objects of a kind");
                self.bytes.extend_from_slice(key);
                self.ends.push(self.bytes.len());
                self.slots[free] = (hash, id);
                id
            })
    }

    /// Reads the memory that looking up these keys will need. One lookup waits for three reads in
    /// turn, but reads that do not depend on each other overlap.
    pub fn warm<'k>(&self, keys: impl Iterator<Item = &'k [u8]>) {
        if self.len() < SMALL {
            return;
        }
        let hashes: Vec<u32> = keys.map(|key| self.hash(key)).collect();
        black_box(
            hashes
                .iter()
                .fold(0, |sum, hash| sum ^ self.slots[self.home(*hash)].0),
        );
        let ids: Vec<u32> = hashes
            .iter()
            .filter_map(|hash| self.probe(*hash, |_| true).ok())
            .collect();
        let ends: Vec<usize> = ids.iter().map(|id| self.ends[*id as usize]).collect();
        black_box(ends.iter().fold(0, |sum, end| {
            sum ^ self.bytes.get(end.wrapping_sub(1)).unwrap_or(&0)
        }));
    }

    fn hash(&self, key: &[u8]) -> u32 {
        (self.hasher.hash_one(key) >> 32) as u32 | 1
    }

    /// Slots are in the order of their hashes, so that growing reads and writes them in order.
    fn home(&self, hash: u32) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> 32) as usize
    }

    /// The string with this hash that `is_it` accepts, or else the free slot where it belongs.
    fn probe(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Result<u32, usize> {
        let mut index = self.home(hash);
        loop {
            match self.slots.get(index) {
                None | Some((0, _)) => return Err(index),
                Some(&(its, id)) if its == hash && is_it(id) => return Ok(id),
                Some(_) => index = (index + 1) & (self.slots.len() - 1),
            }
        }
    }

    fn grow(&mut self) {
        let larger = vec![(0, 0); (self.slots.len() * 2).max(16)];
        for slot in std::mem::replace(&mut self.slots, larger)
            .into_iter()
            .filter(|(hash, _)| *hash != 0)
        {
            if let Err(free) = self.probe(slot.0, |_| false) {
                self.slots[free] = slot;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Interner;

    /// Among this many strings, some 20 pairs share a hash.
    #[test]
    fn strings_with_the_same_hash_stay_apart() {
        let (mut interner, key) = (Interner::default(), |number: u32| {
            number.to_string().into_bytes()
        });
        assert_eq!(interner.find(b"0"), None);
        for _ in 0..2 {
            assert!((0..300_000).all(|number| interner.intern(&key(number)) == number));
        }
        assert!((300_000..600_000).all(|number| interner.find(&key(number)).is_none()));
    }
}
