//! Whole readings, against a vocabulary held in memory.

mod cleaning;
mod families;
mod labelling;
mod patents;
mod searching;
mod splitting;

use inquest_plugin::vocabulary::Neighbour;

use super::*;

#[derive(Default)]
struct WordList {
    frequencies: &'static [(&'static str, u32)],
    /// A word, its neighbour and their similarity.
    neighbours: &'static [(&'static str, &'static str, f32)],
}

impl Vocabulary for WordList {
    fn total(&self) -> u32 {
        1000
    }

    fn frequency(&self, word: &str) -> u32 {
        let found = self.frequencies.iter().find(|(known, _)| stem::stem(known) == stem::stem(word));
        found.map_or(0, |&(_, frequency)| frequency)
    }

    fn nearest(&self, words: &str, limit: u32) -> Vec<Neighbour> {
        let found = self.neighbours.iter().filter(|(word, ..)| *word == words).take(limit as usize);
        found.map(|&(_, word, similarity)| Neighbour { word: word.to_owned(), similarity, units: 3 }).collect()
    }
}

fn read_with(prose: &str, settings: &[(&str, &str)]) -> Result<Reading, String> {
    let settings = settings.iter().map(|&(name, value)| Setting { name: name.to_owned(), value: value.to_owned() });
    read(prose, &settings.collect::<Vec<_>>(), &WordList::default())
}

/// One line for each element, with its flags, and one for each remark.
fn outline(reading: &Reading) -> Vec<String> {
    let elements = reading.elements.iter().map(|element| {
        let flags = (element.flags - ElementFlags::PREAMBLE).iter_names().map(|(name, _)| format!(" <{name}>"));
        assert_eq!(element.flags.contains(ElementFlags::PREAMBLE), element.label.ends_with("[pre]"));
        format!("{} {}{}", element.label, element.text, flags.collect::<String>())
    });
    elements.chain(reading.remarks.iter().cloned()).collect()
}

#[track_caller]
fn check(prose: &str, expected: &[&str]) {
    assert_eq!(outline(&read_with(prose, &[]).unwrap()), expected);
}

/// A seeded xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }
}
