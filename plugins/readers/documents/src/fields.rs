//! Word's fields that number things: `SEQ`, `LISTNUM` and `AUTONUM`. DOCX and RTF write them alike.
//!
//! A field is saved with the result that Word shows, and that result is kept. But Word saves none for `LISTNUM` and
//! `AUTONUM`, and programs that generate documents often save none at all.

use std::collections::BTreeMap;

use crate::lists::{Counter, Format, Level};

/// Word's own lists, each level by its first label.
const NUMBER_DEFAULT: [&str; 9] = ["1)", "a)", "i)", "(1)", "(a)", "(i)", "1.", "a.", "i."];
const OUTLINE_DEFAULT: [&str; 9] = ["I.", "A.", "1.", "a)", "(1)", "(a)", "(i)", "(a)", "(i)"];

/// What a field says to do, such as `SEQ claim \* ARABIC`.
pub struct Instruction<'a>(Vec<&'a str>);

impl<'a> Instruction<'a> {
    pub fn parse(text: &'a str) -> Self {
        Self(text.split_whitespace().map(|word| word.trim_matches('"')).collect())
    }

    pub fn is(&self, kind: &str) -> bool {
        self.0.first().is_some_and(|first| first.eq_ignore_ascii_case(kind))
    }

    /// The name of the sequence, list or bookmark.
    pub fn subject(&self) -> Option<&'a str> {
        self.0.get(1).copied().filter(|word| !word.starts_with('\\'))
    }

    pub fn has(&self, switch: &str) -> bool {
        self.0.iter().any(|word| word.eq_ignore_ascii_case(switch))
    }

    /// The number after a switch, as in `\r 5` or `\r5`.
    pub fn number(&self, switch: &str) -> Option<u32> {
        let at = self.0.iter().position(|word| word.starts_with(switch))?;
        self.0[at][switch.len()..].parse().ok().or_else(|| self.0.get(at + 1)?.parse().ok())
    }

    /// The level that a `LISTNUM` names, counted from 0.
    pub fn depth(&self) -> Option<usize> {
        self.number("\\l").map(|level| level.saturating_sub(1) as usize)
    }

    fn format(&self) -> Format {
        let named = |word: &&str| match *word {
            "alphabetic" => Some(Format::LowerLetter),
            "ALPHABETIC" | "Alphabetic" => Some(Format::UpperLetter),
            "roman" => Some(Format::LowerRoman),
            "ROMAN" | "Roman" => Some(Format::UpperRoman),
            _ => None,
        };
        self.0.iter().skip(1).find_map(named).unwrap_or(Format::Decimal)
    }
}

/// How far the fields of a document have counted.
#[derive(Default)]
pub struct Fields {
    sequences: BTreeMap<String, u32>,
    lists: BTreeMap<String, Counter>,
    paragraphs: u32,
}

impl Fields {
    /// Counts a field. Gives what it shows, if it is one that numbers and was `saved` without a result.
    pub fn count(&mut self, instruction: &Instruction, saved: &str) -> Option<String> {
        let name = instruction.subject().unwrap_or_default().to_lowercase();
        let result = if instruction.is("SEQ") {
            let last = self.sequences.entry(name).or_default();
            let next = last.saturating_add(u32::from(!instruction.has("\\c")));
            *last = saved.trim().parse().ok().or(instruction.number("\\r")).unwrap_or(next);
            if instruction.has("\\h") { String::new() } else { instruction.format().write(*last) }
        } else if instruction.is("LISTNUM") {
            let levels = built_in_list(&name);
            list_number(instruction, self.lists.entry(name).or_default(), &levels, instruction.depth().unwrap_or(0))
        } else if ["AUTONUM", "AUTONUMLGL", "AUTONUMOUT"].iter().any(|kind| instruction.is(kind)) {
            self.paragraphs += 1;
            let stop = if instruction.has("\\e") { "" } else { "." };
            format!("{}{stop}", instruction.format().write(self.paragraphs))
        } else {
            return None;
        };
        saved.trim().is_empty().then_some(result)
    }
}

/// Counts a `LISTNUM` field as an item of a list.
pub fn list_number(instruction: &Instruction, counter: &mut Counter, levels: &[Level], depth: usize) -> String {
    if let Some(start) = instruction.number("\\s") {
        counter.restart(depth, start);
    }
    counter.advance(levels, depth)
}

fn built_in_list(name: &str) -> Vec<Level> {
    if name == "legaldefault" {
        let template = |depth: usize| (1..=depth).map(|level| format!("%{level}.")).collect::<String>();
        return (1..=9).map(|depth| Level::new(Format::Decimal, &template(depth))).collect();
    }
    let samples = if name == "outlinedefault" { OUTLINE_DEFAULT } else { NUMBER_DEFAULT };
    let level = |(number, sample): (usize, &str)| {
        let first = sample.trim_matches(['(', ')', '.']);
        Level::new(Format::like(first), &sample.replace(first, &format!("%{number}")))
    };
    (1..).zip(samples).map(level).collect()
}
