//! What a file's path, and the order of its words, say about a question.

use super::weights::PARTIAL_PATH;
use crate::{Pattern, Result};
use inquest_index::{FileRef, Index, words};
use rayon::prelude::*;

/// A word of the question, with its share of the whole by rarity.
pub struct Asked {
    pub word: String,
    pub stem: String,
    pub share: f32,
}

impl Asked {
    fn fit(&self, part: &str) -> f32 {
        if words::stem(part) == self.stem {
            return 1.0;
        }
        let is_partial =
            (part.len() >= 3 && self.word.starts_with(part)) || (self.stem.len() >= 4 && part.contains(&self.stem));
        if is_partial { PARTIAL_PATH } else { 0.0 }
    }

    /// What all forms of the word start with.
    fn root(&self) -> &str {
        let shared = self.word.chars().zip(self.stem.chars()).take_while(|(a, b)| a == b);
        &self.word[..shared.map(|(letter, _)| letter.len_utf8()).sum()]
    }
}

/// By file: the share of the question that is in its path as whole words.
pub fn shares(index: &Index, asked: &[Asked]) -> Result<Vec<f32>> {
    let mut shares = vec![0.0; index.file_slots()];
    for word in asked {
        index.paths_with_stem(&word.stem, |file, _| shares[file.index()] += word.share)?;
    }
    Ok(shares)
}

/// The words of a file's name; of its folder's, where the name only says that it stands for the folder.
pub fn name_words(path: &str) -> Vec<String> {
    let mut parts = path.rsplit('/');
    let name = parts.next().map_or("", |name| name.rsplit_once('.').map_or(name, |(stem, _)| stem));
    let stands_for_folder = ["__init__", "index", "mod"].contains(&name);
    words::words(parts.next().filter(|_| stands_for_folder).unwrap_or(name))
}

/// The share of the question that is in the path only in part.
pub fn partial_share(path: &str, asked: &[Asked]) -> f32 {
    let parts = words::words(path.rsplit_once('.').map_or(path, |(stem, _)| stem));
    let best = |word: &Asked| parts.iter().map(|part| word.fit(part)).fold(0.0, f32::max);
    asked
        .iter()
        .map(|word| (word.share, best(word)))
        .filter(|&(_, fit)| fit < 1.0)
        .map(|(share, fit)| share * fit)
        .sum()
}

/// The share of a file's name that the question accounts for.
pub fn name_share(name: &[String], asked: &[Asked]) -> f32 {
    name.iter().map(|part| asked.iter().map(|word| word.fit(part)).fold(0.0, f32::max)).sum::<f32>()
        / name.len().max(1) as f32
}

/// For each file: how often neighbours in the question are neighbours in it, weighted by how few of the files do so.
pub fn phrases(files: &[FileRef], asked: &[Asked], all_files: usize) -> Result<Vec<f32>> {
    const ENOUGH: usize = 20;
    let texts = files.par_iter().map(|file| file.bytes()).collect::<Result<Vec<_>, _>>()?;
    let mut scores = vec![0.0; files.len()];
    for pair in asked.windows(2).take(12) {
        let [first, second] = [&pair[0], &pair[1]].map(|word| regex_syntax::escape(word.root()));
        let pattern = Pattern::regex(
            &format!("(?-u){first}[a-z]{{0,4}}[ _.:-]{{0,2}}{second}|{second}[a-z]{{0,4}}[ _.:-]{{0,2}}{first}"),
            crate::Casing::Insensitive,
        );
        // A word that is not ASCII has no such pattern, and goes without.
        let Ok(pattern) = pattern else { continue };
        let counts: Vec<f32> = texts.par_iter().map(|text| pattern.matches(text).take(ENOUGH).count() as f32).collect();
        let holding = counts.iter().filter(|&&count| count > 0.0).count();
        let rarity = (1.0 + all_files.min(300) as f32 / (1 + holding) as f32).ln() / (asked.len() - 1) as f32;
        for (score, count) in scores.iter_mut().zip(counts) {
            *score += rarity * count / (count + 2.0);
        }
    }
    Ok(scores)
}

const SUPERSEDED_FOLDERS: [&str; 5] = ["legacy", "deprecated", "obsolete", "old", "compat"];

/// Whether a file lies in a folder that newer code has replaced, and that the question does not ask for.
pub fn is_superseded(index: &Index, path: &str, question: &str) -> bool {
    let version = |folder: &str| folder.strip_prefix('v')?.parse::<u32>().ok();
    let ends = path.match_indices('/').map(|(at, _)| at);
    ends.map(|end| path[..end].split_at(path[..end].rfind('/').map_or(0, |at| at + 1))).any(|(above, folder)| {
        let siblings = || index.files().filter_map(|file| version(file.path().strip_prefix(above)?.split_once('/')?.0));
        let is_asked = words::identifiers(question).any(|(_, word)| word.eq_ignore_ascii_case(folder));
        !is_asked
            && (SUPERSEDED_FOLDERS.contains(&folder)
                || version(folder).is_some_and(|own| siblings().any(|it| it > own)))
    })
}
