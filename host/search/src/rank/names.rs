//! Finds the definitions of what a question names.

use super::{Hints, Signal};
use crate::{Casing, Corpus, Result, lookup};
use inquest_index::{Mention, words};
use inquest_syntax::UnitKind;

/// A name that many files define is too common to look through.
const MOST_FILES: usize = 50;

pub fn hint_definitions(corpus: Corpus, question: &str, hints: &mut Hints) -> Result<()> {
    let question = question.trim().trim_matches('`');
    let is_one_name = !question.contains(char::is_whitespace);
    // In a sentence, only a word that is spelt like an identifier is taken for one.
    let mentioned = words::identifiers(question).map(|(_, name)| name).filter(|name| words::compound(name).is_some());
    for name in if is_one_name { vec![question] } else { mentioned.collect() } {
        let named = lookup::units(corpus, name, Casing::Insensitive)?
            .into_iter()
            .filter(|unit| unit.kind() != UnitKind::Section);
        let mut found: Vec<_> =
            named.map(|unit| (unit.id, name.trim_end_matches("()").ends_with(unit.name()))).collect();
        let files = corpus.index.files_mentioning(Mention::Variable(name))?;
        for file in files.iter().filter(|_| files.len() <= MOST_FILES) {
            let outline = file.outline()?;
            let places =
                outline.variables.iter().filter(|it| it.name == name).filter_map(|it| file.unit_at(it.span.start));
            found.extend(places.filter(|unit| unit.kind() == UnitKind::File).take(1).map(|unit| (unit.id, true)));
        }
        for (unit, same_case) in found {
            let signal = if is_one_name && same_case { Signal::ExactName } else { Signal::Name };
            let signals = hints.entry(unit).or_default();
            if !signals.contains(&(signal, 1.0)) {
                signals.push((signal, 1.0));
            }
        }
    }
    Ok(())
}
