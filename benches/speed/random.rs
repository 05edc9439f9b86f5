//! Seeded numbers, words and times, so that every run makes the same deposits.

use crate::registry::REGISTRARS;

/// A linear congruential generator with its bits folded. The field is the seed.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = (self.0 ^ self.0 >> 29)
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 ^ self.0 >> 32) % bound
    }

    /// A word of four to eight letters that can be pronounced.
    pub fn word(&mut self) -> String {
        let length = 4 + self.below(5);
        let mut word = String::new();
        for index in 0..length {
            let letters: &[u8] = if index % 2 == 0 {
                b"bdfgklmnprstv"
            } else {
                b"aeiou"
            };
            let choice = self.below(letters.len() as u64) as usize;
            word.push(char::from(letters[choice]));
        }
        word
    }

    pub fn registrar(&mut self) -> String {
        format!("registrar{}", self.below(REGISTRARS))
    }

    /// Some time in the four years from `year` on.
    pub fn timestamp(&mut self, year: u64) -> String {
        let year = year + self.below(4);
        let month = 1 + self.below(12);
        let day = 1 + self.below(28);
        let hour = self.below(24);
        let minute = self.below(60);
        let second = self.below(60);
        format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z")
    }
}
