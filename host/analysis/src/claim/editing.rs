//! Changes a worksheet's elements and constructions, and says which old elements each new one comes from.

use super::comparing::{likeness, position_of_label};
use super::{Construction, Worksheet, WorksheetElement, claim_of};
use crate::{Error, Result};
use inquest_case::{Case, ChartedClaim, LabelledElement, OwnWork, SavedClaim, are_same_element};
use inquest_console::{Console, now};
use inquest_index::words;

/// An element that keeps its label and this share of its words is the same element, reworded.
const STILL_THE_SAME: f32 = 0.5;
/// What the two parts of a split element add to its label: the first pair that no other element has.
const PART_MARKS: [[&str; 2]; 3] = [["1", "2"], ["a", "b"], ["i", "ii"]];

/// What the analyst wants changed in a saved claim. They are made in the order of these fields.
#[derive(Default)]
pub struct Edits {
    /// Each as `LABEL=WORDS`.
    pub rewordings: Vec<String>,
    /// Each as `LABEL=WORDS`, with the words that begin the second part.
    pub splits: Vec<String>,
    /// Each as labels between commas.
    pub joins: Vec<String>,
}

/// An element with new words, and the words of those whose place it takes.
pub struct Heir {
    pub text: String,
    pub from: Vec<String>,
}

impl Heir {
    /// Gives it their decisions and findings. They keep them too, since another claim may have the same words.
    /// `in_use` holds the elements of all the claims as they are saved.
    fn inherit(&self, case: &Case, in_use: &[String], console: &dyn Console) -> Result<()> {
        let work = case.casework()?;
        let is_unchanged = self.from.iter().all(|old| are_same_element(old, &self.text));
        if is_unchanged || !self.from.iter().any(|old| work.has_work_on(old)) {
            return Ok(());
        }
        let has_own = work.has_work_on(&self.text);
        let is_shared = has_own && in_use.iter().any(|text| are_same_element(text, &self.text));
        if is_shared {
            console.warn(&format!("another element has the words “{}”; its decisions and finding stand", self.text));
        } else if has_own {
            console.note(&format!("What was recorded earlier for “{}” is brought up to date.", self.text));
        }
        case.copy_decisions(&self.from, &self.text, if is_shared { OwnWork::Kept } else { OwnWork::Replaced })?;
        if !is_shared || work.assessment_of(&self.text).is_none() {
            case.inherit_assessments(&self.from, &self.text)?;
        }
        Ok(())
    }
}

impl Construction {
    /// Whether an element has its term, in any form of the words.
    pub fn bears_on(&self, element: &str) -> bool {
        let stems = |text: &str| -> Vec<_> { words::words(text).iter().map(|it| words::stem(it)).collect() };
        let term = stems(&self.term);
        !term.is_empty() && stems(element).windows(term.len()).any(|window| window == term)
    }
}

impl Worksheet {
    pub fn labelled_elements(&self) -> Vec<LabelledElement> {
        let labelled = |it: &WorksheetElement| LabelledElement { label: it.label.clone(), text: it.text.clone() };
        self.entries.iter().map(labelled).collect()
    }

    pub(super) fn position_of(&self, label: &str) -> Result<usize> {
        position_of_label(&self.labelled_elements(), label)
    }

    /// Takes constructions as `TERM=MEANING`. An empty meaning takes one out.
    pub fn construe(&mut self, given: &[String]) -> Result<()> {
        for text in given {
            let (term, meaning) = halves(text, "TERM=MEANING")?;
            let construction = Construction { term: term.to_owned(), meaning: meaning.to_owned() };
            let before = self.constructions.len();
            self.constructions.retain(|earlier| !are_same_element(&earlier.term, term));
            let is_in_claim = self.entries.iter().any(|entry| construction.bears_on(&entry.text));
            if !is_in_claim && before == self.constructions.len() {
                return Err(Error::NoSuchTerm { term: construction.term });
            }
            if !meaning.is_empty() {
                self.constructions.push(construction);
            }
        }
        Ok(())
    }

    pub fn edit(&mut self, edits: &Edits) -> Result<Vec<Heir>> {
        let mut heirs = Vec::new();
        for text in &edits.rewordings {
            heirs.push(self.reword(text)?);
        }
        for text in &edits.splits {
            heirs.extend(self.split(text)?);
        }
        for labels in &edits.joins {
            heirs.push(self.join(labels)?);
        }
        Ok(heirs)
    }

    /// Keeps it in the case, with the analyst's work on each element that has changed. Returns whether it took the
    /// place of another claim of that name.
    pub fn save(&self, case: &Case, name: &str, mut heirs: Vec<Heir>, console: &dyn Console) -> Result<bool> {
        let mut earlier = Self::default();
        let mut in_use = Vec::new();
        for saved in case.table::<SavedClaim>()?.values() {
            let sheet = Self::parse(&saved.worksheet)?.unwrap_or_default();
            in_use.extend(sheet.entries.iter().map(|entry| entry.text.clone()));
            if saved.is_named(name) {
                earlier = sheet;
            }
        }
        if heirs.is_empty() {
            heirs = self.heirs_of(&earlier);
        }
        for heir in &heirs {
            heir.inherit(case, &in_use, console)?;
        }
        let work = case.casework()?;
        let kept = || self.entries.iter().map(|entry| &entry.text).chain(heirs.iter().flat_map(|heir| &heir.from));
        for old in earlier.entries.iter().filter(|old| !kept().any(|text| are_same_element(text, &old.text))) {
            if work.has_work_on(&old.text) {
                console.warn(&format!(
                    "no element has the words of the earlier {} now, so its chart will not show your work on them; \
                     `claim review` and `claim assess` still list it",
                    old.label
                ));
            }
        }
        // A label must mean what the claim says now, also before it is charted again.
        let was_charted = ChartedClaim { elements: earlier.labelled_elements() };
        if case.table::<ChartedClaim>()?.values().last() == Some(&was_charted) {
            case.remember_charted(ChartedClaim { elements: self.labelled_elements() })?;
        }
        Ok(case.save_claim(SavedClaim { time: now(), name: name.to_owned(), worksheet: self.to_toml() })?)
    }

    /// The elements that were reworded, where this worksheet is saved in the place of an earlier one.
    fn heirs_of(&self, earlier: &Self) -> Vec<Heir> {
        let is_in = |sheet: &Self, text: &str| sheet.entries.iter().any(|entry| are_same_element(&entry.text, text));
        let mut heirs = Vec::new();
        for entry in self.entries.iter().filter(|entry| !is_in(earlier, &entry.text)) {
            let is_source = |old: &&WorksheetElement| {
                let is_reworded = old.label == entry.label && likeness(&old.text, &entry.text) >= STILL_THE_SAME;
                let is_split_or_joined = old.text.contains(&entry.text) || entry.text.contains(&old.text);
                !is_in(self, &old.text) && (is_reworded || is_split_or_joined)
            };
            let from: Vec<String> = earlier.entries.iter().filter(is_source).map(|old| old.text.clone()).collect();
            if !from.is_empty() {
                heirs.push(Heir { text: entry.text.clone(), from });
            }
        }
        heirs
    }

    fn is_free(&self, label: &str) -> bool {
        !self.entries.iter().any(|entry| are_same_element(&entry.label, label))
    }

    fn reword(&mut self, given: &str) -> Result<Heir> {
        let (label, words) = halves(given, "LABEL=WORDS")?;
        if words.is_empty() {
            return Err(Error::EmptyElement);
        }
        let position = self.position_of(label)?;
        let entry = &mut self.entries[position];
        entry.terms = None;
        let old = std::mem::replace(&mut entry.text, words.to_owned());
        Ok(Heir { text: words.to_owned(), from: vec![old] })
    }

    /// `1[b]` becomes `1[b.1]` and `1[b.2]`, so that no other label moves. Both keep its restatement.
    fn split(&mut self, given: &str) -> Result<[Heir; 2]> {
        let (label, words) = halves(given, "LABEL=WORDS")?;
        let position = self.position_of(label)?;
        let whole = self.entries[position].clone();
        let starts_word = |&at: &usize| at > 0 && !whole.text[..at].ends_with(char::is_alphanumeric);
        let places: Vec<usize> = whole.text.match_indices(words).map(|(at, _)| at).filter(starts_word).collect();
        let [at] = places[..] else { return Err(Error::CannotSplit { label: whole.label, words: words.to_owned() }) };
        let mut pairs = PART_MARKS.iter().map(|marks| marks.map(|mark| label_of_part(&whole.label, mark)));
        let free = pairs.find(|labels| labels.iter().all(|label| self.is_free(label)));
        let [first, second] = free.ok_or_else(|| Error::NoFreeLabel { label: whole.label.clone() })?;
        let part = |label: String, text: &str| WorksheetElement {
            label,
            text: text.trim().to_owned(),
            terms: None,
            ..whole.clone()
        };
        let parts = [part(first, &whole.text[..at]), part(second, &whole.text[at..])];
        self.entries.splice(position..=position, parts.clone());
        Ok(parts.map(|part| Heir { text: part.text, from: vec![whole.text.clone()] }))
    }

    /// The whole keeps the first part's label; or its own again, where it had been split.
    fn join(&mut self, labels: &str) -> Result<Heir> {
        let positions: Vec<usize> = labels.split(',').map(|label| self.position_of(label)).collect::<Result<_>>()?;
        let claim_at = |position: usize| claim_of(&self.entries[position].label);
        let are_neighbours = positions.windows(2).all(|it| it[0] + 1 == it[1] && claim_at(it[0]) == claim_at(it[1]));
        if positions.len() < 2 || !are_neighbours {
            return Err(Error::CannotJoin);
        }
        let first = positions[0];
        let parts: Vec<WorksheetElement> = self.entries.drain(first..first + positions.len()).collect();
        let mut whole = WorksheetElement { terms: None, ..parts[0].clone() };
        let before_split = label_before_split(&parts[0].label, &parts[1].label).filter(|label| self.is_free(label));
        let was_split = before_split.is_some();
        if let Some(label) = before_split.filter(|_| parts.len() == 2) {
            whole.label = label;
        }
        for part in &parts[1..] {
            let has_mark = was_split || whole.text.ends_with([',', ';', ':']);
            whole.text += if has_mark { " " } else { "; " };
            whole.text += &part.text;
            if !whole.plain.contains(&part.plain) {
                whole.plain = format!("{}; {}", whole.plain, part.plain).trim_start_matches("; ").to_owned();
            }
            let new_flags: Vec<_> = part.flags.iter().filter(|flag| !whole.flags.contains(flag)).copied().collect();
            whole.flags.extend(new_flags);
        }
        self.entries.insert(first, whole.clone());
        Ok(Heir { text: whole.text, from: parts.into_iter().map(|part| part.text).collect() })
    }
}

fn label_of_part(whole: &str, mark: &str) -> String {
    match whole.strip_suffix(']') {
        Some(open) => format!("{open}.{mark}]"),
        None => format!("{whole}.{mark}"),
    }
}

/// The label of the element that would be split into parts with these two labels.
fn label_before_split(first: &str, second: &str) -> Option<String> {
    let (stem, _) = first.rsplit_once('.')?;
    let whole = if first.ends_with(']') { format!("{stem}]") } else { stem.to_owned() };
    let gives_both = |marks: &[&str; 2]| marks.map(|mark| label_of_part(&whole, mark)) == [first, second];
    PART_MARKS.iter().any(gives_both).then_some(whole)
}

fn halves<'t>(given: &'t str, form: &'static str) -> Result<(&'t str, &'t str)> {
    let (key, value) = given.split_once('=').ok_or_else(|| Error::Malformed { given: given.to_owned(), form })?;
    Ok((key.trim(), value.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_split_or_join_gives_a_label_twice() {
        let element = |label: &str, text: &str| format!("[[element]]\nlabel = \"{label}\"\ntext = \"{text}\"\n");
        let file = element("1[c]", "adding tokens and taking them")
            + &element("1[c.1]", "wherein none is lost")
            + &element("1[c.2]", "wherein none is forged");
        let mut sheet = Worksheet::parse(&file).unwrap().unwrap();
        let labels = |sheet: &Worksheet| sheet.entries.iter().map(|it| it.label.clone()).collect::<Vec<_>>();

        sheet.split("1[c]=and taking").unwrap();
        assert_eq!(labels(&sheet), ["1[c.a]", "1[c.b]", "1[c.1]", "1[c.2]"]);
        sheet.join("1[c.a],1[c.b]").unwrap();
        assert_eq!(labels(&sheet), ["1[c]", "1[c.1]", "1[c.2]"]);
        sheet.join("1[c.1],1[c.2]").unwrap();
        assert_eq!(labels(&sheet), ["1[c]", "1[c.1]"]);
    }
}
