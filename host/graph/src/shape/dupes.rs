//! Copies within one index.

use super::{Fingerprint, near, overlap, prints};
use crate::Result;
use foldhash::{HashMap, HashSet};
use inquest_index::UnitRef;
use inquest_search::Corpus;
use serde::Serialize;
use std::hash::Hash;

/// With names and literals left out, fewer tokens than this are alike by chance.
const FEWEST_TOKENS: usize = 30;

/// How closely the members of a group of copies resemble one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Likeness {
    /// Files with the same bytes.
    Files,
    /// Functions with the same tokens.
    Identical,
    /// The same but for names and literals.
    Renamed,
    /// Mostly the same, names and literals aside.
    Near,
}

impl Likeness {
    pub const ALL: [Self; 4] = [Self::Files, Self::Identical, Self::Renamed, Self::Near];

    pub fn name(self) -> &'static str {
        ["files", "identical", "renamed", "near"][self as usize]
    }
}

/// Files or functions that are copies of one another.
pub struct Group<'a> {
    pub likeness: Likeness,
    pub similarity: f32,
    pub members: Vec<UnitRef<'a>>,
}

/// Items that share a key, in the order of each group's first.
fn grouped<T: Copy, K: Hash + Eq>(items: impl Iterator<Item = T>, key: impl Fn(T) -> K) -> Vec<Vec<T>> {
    let mut places = HashMap::default();
    let mut groups = Vec::<Vec<T>>::new();
    for item in items {
        let place = *places.entry(key(item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(item);
    }
    groups
}

/// Finds groups of copies, ordered by likeness and then by how many lines are repeated. Each kind leaves out what a
/// closer kind has said: of identical files or functions, only the first takes further part.
pub fn find(corpus: Corpus<'_>, least_lines: u32, threshold: f32) -> Result<Vec<Group<'_>>> {
    let files =
        corpus.index.files_by_path().into_iter().filter(|&file| file.lines() > 0 && corpus.filter.admits_file(file));
    let same_files = grouped(files, |file| file.sha256());
    let later: HashSet<_> = same_files.iter().flat_map(|group| &group[1..]).map(|file| file.id).collect();
    let whole_files = same_files.iter().map(|group| group.iter().filter_map(|file| file.units().next()).collect());
    let mut groups: Vec<Group> =
        whole_files.map(|members| Group { likeness: Likeness::Files, similarity: 1.0, members }).collect();

    let prints = prints(corpus)?;
    let long_enough =
        prints.iter().filter(|print| print.unit.lines() >= least_lines && !later.contains(&print.unit.file().id));
    let identical = grouped(long_enough, |print| print.exact);
    let renamed =
        grouped(identical.iter().map(|group| group[0]).filter(|print| print.tokens >= FEWEST_TOKENS), |print| {
            print.shape
        });
    for (likeness, found) in [(Likeness::Identical, &identical), (Likeness::Renamed, &renamed)] {
        groups.extend(found.iter().map(|group| Group {
            likeness,
            similarity: 1.0,
            members: group.iter().map(|print| print.unit).collect(),
        }));
    }

    let distinct: Vec<&Fingerprint> = renamed.iter().map(|group| group[0]).collect();
    for (a, b) in near::candidates(&distinct.iter().map(|print| print.form.as_slice()).collect::<Vec<_>>()) {
        let a = distinct[a];
        let b = distinct[b];
        // A long function that repeats itself has few distinct runs, so lengths must agree as well.
        let similarity = overlap(&a.form, &b.form).min(a.tokens.min(b.tokens) as f32 / a.tokens.max(b.tokens) as f32);
        if similarity >= threshold && !b.unit.and_ancestors().any(|outer| outer.id == a.unit.id) {
            groups.push(Group { likeness: Likeness::Near, similarity, members: vec![a.unit, b.unit] });
        }
    }
    groups.retain(|group| group.members.len() > 1);
    groups.sort_by_key(|group| {
        (
            group.likeness,
            std::cmp::Reverse(
                (group.members[0].lines() as f32 * group.similarity) as usize * (group.members.len() - 1),
            ),
        )
    });
    Ok(groups)
}
