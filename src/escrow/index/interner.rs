//! Keeps each distinct string once, and gives it a number.

use std::hash::BuildHasher;
use std::hint::black_box;
use std::sync::LazyLock;

use hashbrown::DefaultHashBuilder;

use crate::support::bytes::short_equal;

/// With fewer strings than this, the whole table stays in the processor's cache.
const FITS_IN_CACHE: usize = 4096;
/// Most searches end within this many slots of their first.
const SLOTS_AHEAD: usize = 3;
const FEWEST_SLOTS: usize = 16;
/// The table grows when this share of its slots is taken.
const MOST_LOAD_PERCENT: usize = 70;

/// All tables hash alike, so that a string can be hashed before its table is at hand.
static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);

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

    #[inline(always)]
    pub fn get(&self, id: u32) -> &[u8] {
        let id = id as usize;
        let start = if id == 0 { 0 } else { self.ends[id - 1] };
        &self.bytes[start..self.ends[id]]
    }

    pub fn text(&self, id: u32) -> &str {
        std::str::from_utf8(self.get(id)).unwrap_or_default()
    }

    pub fn find(&self, key: &[u8]) -> Option<u32> {
        match self.probe(hash(key), |id| short_equal(self.get(id), key)) {
            Probe::Found { id } => Some(id),
            Probe::Free { .. } => None,
        }
    }

    /// The number of a string, which is added if it is new.
    pub fn intern(&mut self, key: &[u8]) -> u32 {
        self.intern_hashed(key, hash(key))
    }

    /// The same as `intern`, for a string whose `hash` is known.
    #[inline]
    pub fn intern_hashed(&mut self, key: &[u8], hash: u32) -> u32 {
        if self.len() * 100 >= self.slots.len() * MOST_LOAD_PERCENT {
            self.grow();
        }
        let position = match self.probe(hash, |id| short_equal(self.get(id), key)) {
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

    /// Whether its lookups must wait for memory.
    pub fn is_large(&self) -> bool {
        self.len() >= FITS_IN_CACHE
    }

    /// The first slot to try. A larger hash has a later slot, so that growing reads and writes
    /// the slots in order.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> u32::BITS) as usize
    }

    /// Searches for a string with this hash whose number `is_wanted` accepts.
    #[inline(always)]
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

    #[cold]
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

/// The lowest bit is set, since the hash 0 marks a free slot.
#[inline]
pub(super) fn hash(key: &[u8]) -> u32 {
    (HASHER.hash_one(key) >> u32::BITS) as u32 | 1
}

/// Brings the memory that looking up some hashes will need into the cache. No table may be empty.
///
/// One lookup waits for three reads in turn: the slot, the string's end, and its bytes. Here each
/// of them is done for all hashes in one loop, where the waits overlap. `black_box` keeps the
/// compiler from dropping reads whose results are not used.
pub(super) fn prefetch(lookups: &[(&Interner, u32)]) {
    let mut slots_read = 0;
    for (table, hash) in lookups {
        let home = table.home(*hash);
        // A search often goes on into the next line of the cache.
        let further = (home + SLOTS_AHEAD) & (table.slots.len() - 1);
        slots_read ^= table.slots[home].hash ^ table.slots[further].hash;
    }
    black_box(slots_read);

    let mut found = Vec::with_capacity(lookups.len());
    for (table, hash) in lookups {
        if let Probe::Found { id } = table.probe(*hash, |_| true) {
            found.push((*table, id));
        }
    }
    let strings: Vec<&[u8]> = found.iter().map(|(table, id)| table.get(*id)).collect();

    let mut bytes_read = 0;
    for string in strings {
        bytes_read ^= string.first().unwrap_or(&0) ^ string.last().unwrap_or(&0);
    }
    black_box(bytes_read);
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
