//! Several claims in one worksheet: choosing among them, and following a dependent claim to its parents.

use super::{Extractor, ListedClaim, Worksheet};
use crate::{Error, Result};
use inquest_console::Console;
use std::collections::BTreeSet;
use std::str::FromStr;

/// No patent comes near this, and a range is spelt out in memory.
const HIGHEST_NUMBER: u32 = 9999;

/// Which claims of a text the analyst wants.
#[derive(Clone, Debug, PartialEq)]
pub enum ClaimChoice {
    One(u32),
    Several(BTreeSet<u32>),
    All,
}

impl FromStr for ClaimChoice {
    type Err = &'static str;

    /// Takes `2`, `1,4-7` or `all`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "give a claim's number, a list such as 1,4-7, or `all`";
        if text.trim().eq_ignore_ascii_case("all") {
            return Ok(Self::All);
        }
        if let Ok(number) = text.trim().parse() {
            return Ok(Self::One(number));
        }
        let mut numbers = BTreeSet::new();
        for part in text.split(',') {
            let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
            match (first.trim().parse::<u32>(), last.trim().parse()) {
                (Ok(first), Ok(last)) if first <= last && last <= HIGHEST_NUMBER => numbers.extend(first..=last),
                _ => return Err(FORM),
            }
        }
        Ok(Self::Several(numbers))
    }
}

impl ClaimChoice {
    pub fn single(&self) -> Option<u32> {
        if let Self::One(number) = self { Some(*number) } else { None }
    }

    /// The chosen ones among the claims that there are.
    fn among(&self, known: &[u32]) -> Result<Vec<u32>> {
        let chosen = match self {
            Self::One(number) => vec![*number],
            Self::Several(numbers) => numbers.iter().copied().collect(),
            Self::All => known.to_vec(),
        };
        match chosen.iter().find(|number| !known.contains(number)) {
            Some(&number) => {
                let known: Vec<String> = known.iter().map(u32::to_string).collect();
                Err(Error::NoSuchClaim { number, known: known.join(", ") })
            }
            None => Ok(chosen),
        }
    }
}

/// The number of the claim that a label belongs to: 2 for `2[a]`.
pub fn claim_of(label: &str) -> Option<u32> {
    label.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

impl Worksheet {
    /// Reads the chosen claims of a text, and their parents.
    pub fn read_several(
        text: &str,
        choice: &ClaimChoice,
        extractor: &Extractor,
        console: &dyn Console,
    ) -> Result<Self> {
        let mut family = Self::default();
        let mut remarks = BTreeSet::new();
        for number in choice.among(&extractor.claim_numbers(text)?)? {
            let reading = extractor.read(text, Some(number))?;
            let lineage = Self::from_reading(&reading);
            remarks.extend(reading.remarks);
            for claim in lineage.listed() {
                if family.claims.iter().all(|known| known.number != claim.number) {
                    let own = lineage.entries.iter().filter(|entry| claim_of(&entry.label) == Some(claim.number));
                    family.entries.extend(own.cloned());
                    family.claims.push(claim);
                }
            }
        }
        for remark in &remarks {
            console.note(remark);
        }
        family.forget_terms();
        Ok(family)
    }

    /// Its claims. In a worksheet that lists none, each depends on the one before it.
    pub fn listed(&self) -> Vec<ListedClaim> {
        if !self.claims.is_empty() {
            return self.claims.clone();
        }
        let mut listed: Vec<ListedClaim> = Vec::new();
        for number in self.entries.iter().filter_map(|entry| claim_of(&entry.label)) {
            if listed.iter().all(|known| known.number != number) {
                listed.push(ListedClaim { number, depends_on: listed.last().map(|parent| parent.number) });
            }
        }
        listed
    }

    /// The chosen claims, with their parents.
    pub fn narrowed(&self, choice: &ClaimChoice) -> Result<Self> {
        let listed = self.listed();
        let known: Vec<u32> = listed.iter().map(|claim| claim.number).collect();
        let mut kept = BTreeSet::new();
        for number in choice.among(&known)? {
            let mut next = Some(number);
            while let Some(number) = next.filter(|&number| kept.insert(number)) {
                next = listed.iter().find(|claim| claim.number == number).and_then(|claim| claim.depends_on);
            }
        }
        let mut sheet = self.clone();
        sheet.entries.retain(|entry| claim_of(&entry.label).is_some_and(|number| kept.contains(&number)));
        sheet.claims.retain(|claim| kept.contains(&claim.number) && !matches!(choice, ClaimChoice::One(_)));
        let entries = &sheet.entries;
        sheet.constructions.retain(|construction| entries.iter().any(|entry| construction.bears_on(&entry.text)));
        Ok(sheet)
    }

    /// What the first row of a dependent claim says of its parent.
    pub fn reference_at(&self, label: &str) -> Option<String> {
        let labels_of = |number: u32| {
            let labels = self.entries.iter().map(|entry| entry.label.as_str());
            labels.filter(move |label| claim_of(label) == Some(number))
        };
        let number = claim_of(label).filter(|&number| labels_of(number).next() == Some(label))?;
        let parent = self.listed().into_iter().find(|claim| claim.number == number)?.depends_on?;
        let first = labels_of(parent).next()?;
        let last = labels_of(parent).next_back()?;
        let rows = if first == last { format!("row {first}") } else { format!("rows {first} to {last}") };
        Some(format!("Claim {number} depends on claim {parent}. See {rows}, incorporated here."))
    }

    /// No element may be left out of a chart for want of its claim in the list.
    pub(super) fn check_claims(&self) -> Result<(), String> {
        if self.claims.is_empty() {
            return Ok(());
        }
        let is_listed = |number: u32| self.claims.iter().any(|claim| claim.number == number);
        if let Some(entry) = self.entries.iter().find(|entry| !claim_of(&entry.label).is_some_and(is_listed)) {
            return Err(format!("the label {} must begin with the number of a [[claim]]", entry.label));
        }
        let has_elements = |number: u32| self.entries.iter().any(|entry| claim_of(&entry.label) == Some(number));
        let mut named = self.claims.iter().flat_map(|claim| [Some(claim.number), claim.depends_on]).flatten();
        match named.find(|&number| !has_elements(number)) {
            Some(number) => Err(format!("claim {number} has no [[element]]")),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn claims_are_chosen_by_number_list_or_all() {
        assert_eq!("2".parse(), Ok(ClaimChoice::One(2)));
        assert_eq!("4-6, 1".parse(), Ok(ClaimChoice::Several([1, 4, 5, 6].into())));
        assert_eq!("ALL".parse(), Ok(ClaimChoice::All));
        for text in ["", "7-4", "1,", "1-4000000000", "one"] {
            assert!(text.parse::<ClaimChoice>().is_err(), "{text}");
        }
    }
}
