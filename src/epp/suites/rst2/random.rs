//! Random names and values that a seed repeats.

use std::ops::RangeInclusive;

use data_encoding::HEXUPPER;
use sha2::{Digest, Sha256};

const LOWER: &[u8] = b"abcdefghijklmnopqrstuvwxyz";
const UPPER: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const DIGITS: &[u8] = b"0123456789";
/// None of these needs an escape in XML.
const SIGNS: &[u8] = b"!#$%()*+,-./:;=?@[]^_{|}~";

/// A shorter text may be in another's name by chance.
const SHORTEST_UNIQUE: usize = 8;

/// SHA-256 over a key and a counter, so that a seed gives the same values in every release.
pub(crate) struct Random {
    key: Vec<u8>,
    counter: u64,
    /// The longer texts that it has given, in lower case.
    drawn: Vec<String>,
}

impl Random {
    /// Each `purpose` has a sequence of its own, so a case gets the same values when it runs alone.
    pub(super) fn new(seed: u64, purpose: &str) -> Self {
        Self::with_key(format!("{seed} {purpose}").into_bytes())
    }

    /// A sequence that nobody can repeat.
    pub fn unseeded() -> Self {
        let mut key = vec![0; Sha256::output_size()];
        openssl::rand::rand_bytes(&mut key).expect("the system has a source of randomness");
        Self::with_key(key)
    }

    fn with_key(key: Vec<u8>) -> Self {
        Self {
            key,
            counter: 0,
            drawn: Vec::new(),
        }
    }

    pub fn number(&mut self, range: RangeInclusive<u32>) -> u32 {
        let size = u64::from(range.end() - range.start()) + 1;
        range.start() + (self.next() % size) as u32
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[(self.next() % items.len() as u64) as usize]
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.next() as u8).collect()
    }

    /// Two digits for each byte.
    pub fn hex(&mut self, bytes: usize) -> String {
        HEXUPPER.encode(&self.bytes(bytes))
    }

    /// Small letters and digits, with a letter first.
    pub fn chars(&mut self, length: usize) -> String {
        let mut text = self.text(LOWER, length.min(1));
        text += &self.text(&[LOWER, DIGITS].concat(), length.saturating_sub(1));
        self.remember(text)
    }

    /// Letters of both cases, and digits.
    pub fn mixed(&mut self, length: usize) -> String {
        let text = self.text(&[LOWER, UPPER, DIGITS].concat(), length);
        self.remember(text)
    }

    /// A password with every class of character. It does not follow the seed, which is in the report.
    pub fn password(&mut self, length: usize) -> String {
        let classes = [LOWER, UPPER, DIGITS, SIGNS];
        let mut secret = Self::unseeded();
        let mut password = String::new();
        for class in classes.iter().take(length) {
            password += &secret.text(class, 1);
        }
        password + &secret.text(&classes.concat(), length.saturating_sub(classes.len()))
    }

    /// Notes a text as one of ours, and gives it back.
    pub(super) fn remember(&mut self, text: String) -> String {
        if text.len() >= SHORTEST_UNIQUE {
            self.drawn.push(text.to_lowercase());
        }
        text
    }

    /// Whether a part of a name has come from here.
    pub(super) fn has_drawn(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.drawn.iter().any(|text| name.contains(text))
    }

    fn text(&mut self, alphabet: &[u8], length: usize) -> String {
        (0..length)
            .map(|_| char::from(*self.pick(alphabet)))
            .collect()
    }

    fn next(&mut self) -> u64 {
        self.counter += 1;
        let digest = Sha256::new()
            .chain_update(&self.key)
            .chain_update(self.counter.to_be_bytes())
            .finalize();
        u64::from_be_bytes(*digest.first_chunk().expect("a digest has 32 bytes"))
    }
}
