//! The keys under which a whole file is found: the words of its path, and what its outline mentions.

use crate::shard::keys::{self, Mention};
use crate::shard::postings::Terms;
use crate::words;
use foldhash::HashSet;
use inquest_syntax::{CallKind, Outline, constants};
use std::collections::BTreeMap;

/// Beyond this a file is a generated table of names, which would swell the dictionary.
const MOST_VARIABLES: usize = 2000;

pub fn add(terms: &mut Terms, path: &str, text: &str, outline: &Outline) {
    // A word of the file's own name counts twice, which tells it from a folder's.
    let (folders, name) = path.rsplit_once('/').unwrap_or(("", path));
    let mut stems = BTreeMap::new();
    for (part, count) in [(folders, 1), (name.rsplit_once('.').map_or(name, |(stem, _)| stem), 2)] {
        stems.extend(words::words(part).iter().map(|word| (words::stem(word), count)));
    }
    for (stem, &count) in stems.iter() {
        terms.add(&[&keys::path_stem(stem)], count);
    }

    let mut mentions: HashSet<Mention> = HashSet::default();
    mentions.extend(outline.calls.iter().map(|call| match call.kind {
        CallKind::Reference => Mention::Reference(&call.name),
        _ => Mention::Call(&call.name),
    }));
    // Under another name, a function may be called or passed on.
    let renamed = outline.imports.iter().flat_map(|import| &import.bindings).filter(|it| it.name != it.local);
    mentions.extend(renamed.clone().map(|binding| Mention::Call(&binding.name)));
    let bases = outline.units.iter().flat_map(|unit| &unit.bases);
    let renamed_bases = renamed.filter(|binding| bases.clone().any(|base| *base == binding.local));
    mentions.extend(renamed_bases.map(|binding| Mention::Base(&binding.name)));
    mentions.extend(bases.filter_map(|base| base.rsplit([':', '.']).next()).map(Mention::Base));
    if outline.variables.len() <= MOST_VARIABLES {
        mentions.extend(outline.variables.iter().map(|variable| Mention::Variable(&variable.name)));
    }
    mentions.extend(constants::telling(text, outline).iter().map(|constant| Mention::Number(constant.value)));
    for mention in mentions.iter() {
        terms.add(&[&mention.key()], 1);
    }
}
