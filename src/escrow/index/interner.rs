//! Keeps each distinct string once, and gives it a number.

use std::hash::BuildHasher;
use std::hint::black_box;

use hashbrown::DefaultHashBuilder;

/// With fewer strings than this, the whole table stays in the processor's cache.
const FITS_IN_CACHE: usize = 4096;
const FEWEST_SLOTS: usize = 16;
/// The table grows when this share of its slots is taken.
const MOST_LOAD_PERCENT: usize = 70;

/// A hash table with linear probing. It is our own, since `prefetch` must know where a hash leads.
///
/// Strings are compared by their bytes, so two with the same hash stay apart.
#[derive(Clone, Default)]
pub(super) struct Interner {
    /// All strings, one after the other.
    bytes: Vec<u8>,
    /// Where each string ends, and so where the next one starts.
    ends: Vec<usize>,
    /// Their number is a power of two.
    slots: Vec<Slot>,
    hasher: DefaultHashBuilder,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    id: u32,
}

impl Slot {
    /// No string has the hash 0.
    const FREE: Self = Self { hash: 0, id: 0 };

    fn is_free(self) -> bool {
        self.hash == Self::FREE.hash
    }
}

/// Where the search for a string ends.
enum Probe {
    Found { id: u32 },
    Free { position: usize },
}

impl Interner {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: u32) -> &[u8] {
        let id = id as usize;
        let start = if id == 0 { 0 } else { self.ends[id - 1] };
        &self.bytes[start..self.ends[id]]
    }

    pub fn text(&self, id: u32) -> &str {
        std::str::from_utf8(self.get(id)).unwrap_or_default()
    }

    pub fn find(&self, key: &[u8]) -> Option<u32> {
        match self.probe(self.hash(key), |id| self.get(id) == key) {
            Probe::Found { id } => Some(id),
            Probe::Free { .. } => None,
        }
    }

    /// The number of a string, which is added if it is new.
    pub fn intern(&mut self, key: &[u8]) -> u32 {
        if self.len() * 100 >= self.slots.len() * MOST_LOAD_PERCENT {
            self.grow();
        }
        let hash = self.hash(key);
        let position = match self.probe(hash, |id| self.get(id) == key) {
            Probe::Found { id } => return id,
            Probe::Free { position } => position,
        };
        let id =
            u32::try_from(self.len()).expect("a registry has fewer than 2^32 objects of a kind");
        self.bytes.extend_from_slice(key);
        self.ends.push(self.bytes.len());
        self.slots[position] = Slot { hash, id };
        id
    }

    /// Brings the memory that looking up `keys` will need into the cache.
    ///
    /// One lookup waits for three reads in turn: the slot, the string's end, and its bytes. Here
    /// each of them is done for all keys in one loop, where the waits overlap. `black_box` keeps
    /// the compiler from dropping reads whose results are not used.
    pub fn prefetch<'k>(&self, keys: impl Iterator<Item = &'k [u8]>) {
        if self.len() < FITS_IN_CACHE {
            return;
        }
        let hashes: Vec<u32> = keys.map(|key| self.hash(key)).collect();
        let mut slots_read = 0;
        for hash in &hashes {
            slots_read ^= self.slots[self.home(*hash)].hash;
        }
        black_box(slots_read);

        let mut ids = Vec::with_capacity(hashes.len());
        for hash in hashes {
            if let Probe::Found { id } = self.probe(hash, |_| true) {
                ids.push(id);
            }
        }
        let ends: Vec<usize> = ids.iter().map(|id| self.ends[*id as usize]).collect();

        let mut bytes_read = 0;
        for end in ends {
            bytes_read ^= self.bytes.get(end.wrapping_sub(1)).unwrap_or(&0);
        }
        black_box(bytes_read);
    }

    /// The lowest bit is set, since the hash 0 marks a free slot.
    fn hash(&self, key: &[u8]) -> u32 {
        (self.hasher.hash_one(key) >> u32::BITS) as u32 | 1
    }

    /// The first slot to try. A larger hash has a later slot, so that growing reads and writes
    /// the slots in order.
    fn home(&self, hash: u32) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> u32::BITS) as usize
    }

    /// Searches for a string with this hash whose number `is_wanted` accepts.
    fn probe(&self, hash: u32, is_wanted: impl Fn(u32) -> bool) -> Probe {
        let mut position = self.home(hash);
        while let Some(slot) = self.slots.get(position)
            && !slot.is_free()
        {
            if slot.hash == hash && is_wanted(slot.id) {
                return Probe::Found { id: slot.id };
            }
            position = (position + 1) & (self.slots.len() - 1);
        }
        Probe::Free { position }
    }

    fn grow(&mut self) {
        let size = (self.slots.len() * 2).max(FEWEST_SLOTS);
        let old_slots = std::mem::replace(&mut self.slots, vec![Slot::FREE; size]);
        for slot in old_slots {
            if !slot.is_free()
                && let Probe::Free { position } = self.probe(slot.hash, |_| false)
            {
                self.slots[position] = slot;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Interner;

    /// Among this many strings, some 20 pairs share a hash.
    const STRINGS: u32 = 300_000;

    #[test]
    fn strings_with_the_same_hash_stay_apart() {
        let key = |number: u32| number.to_string().into_bytes();
        let mut interner = Interner::default();
        assert_eq!(interner.find(b"0"), None);
        for _ in 0..2 {
            for number in 0..STRINGS {
                assert_eq!(interner.intern(&key(number)), number);
            }
        }
        for number in STRINGS..2 * STRINGS {
            assert_eq!(interner.find(&key(number)), None);
        }
    }
}
