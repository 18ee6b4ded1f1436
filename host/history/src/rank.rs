//! Commits for a described change, the files that it is likely to touch, and files that change together.

use crate::issues::{self, Issue};
use crate::{Commit, History};
use foldhash::HashMap;
use inquest_index::words;
use std::collections::BTreeMap;

/// BM25's k1 and b.
const SATURATION: f32 = 1.2;
const LENGTH: f32 = 0.6;
/// What a word counts for in a message's first line, in the rest, in a changed file's path, and in a named issue.
const SUBJECT: f32 = 3.0;
const BODY: f32 = 1.0;
const PATH: f32 = 0.7;
const ISSUE_TITLE: f32 = 2.0;
const ISSUE_BODY: f32 = 0.5;
/// How many of the best commits vote for files.
const VOTERS: usize = 30;
/// A commit of more files is an import or a reformatting, and ties none of them together.
const SWEEPING: usize = 40;

/// A commit that matches a described change, with its score and its issues.
pub struct RankedCommit<'a> {
    pub commit: &'a Commit,
    pub score: f32,
    pub issues: Vec<&'a Issue>,
}

/// A file that a described change is likely to touch.
pub struct LikelyFile<'a> {
    pub path: &'a str,
    pub score: f32,
    pub commits: usize,
}

/// A file that changes together with another, and in how many commits it did.
pub struct Companion<'a> {
    pub path: &'a str,
    pub together: usize,
}

/// Counts a query's stems in texts, and stems each distinct word once.
struct Counter {
    stems: Vec<String>,
    positions: HashMap<String, Option<usize>>,
}

impl Counter {
    /// The weighted length of the texts, and the weighted uses of each stem.
    fn count<'t>(&mut self, texts: impl Iterator<Item = (&'t str, f32)>) -> (f32, Vec<f32>) {
        let mut length = 0.0;
        let mut uses = vec![0.0; self.stems.len()];
        for (text, weight) in texts {
            for (_, identifier) in words::identifiers(text) {
                words::split(identifier, |word| {
                    if !self.positions.contains_key(word) {
                        let stem = words::stem(word);
                        self.positions.insert(word.to_owned(), self.stems.iter().position(|known| *known == stem));
                    }
                    if let Some(position) = self.positions[word] {
                        uses[position] += weight;
                    }
                    length += weight;
                });
            }
        }
        (length, uses)
    }
}

/// For each document, from its length and uses.
fn bm25(counted: &[(f32, Vec<f32>)], stems: usize) -> Vec<f32> {
    let all = counted.len() as f32;
    let usual = counted.iter().map(|it| it.0).sum::<f32>().max(1.0) / counted.len().max(1) as f32;
    let rarity = |stem: usize| {
        let holding = counted.iter().filter(|(_, uses)| uses[stem] > 0.0).count() as f32;
        (1.0 + (all - holding + 0.5) / (holding + 0.5)).ln()
    };
    let rarities: Vec<f32> = (0..stems).map(rarity).collect();
    let score = |(length, uses): &(f32, Vec<f32>)| {
        let half = SATURATION * (1.0 - LENGTH + LENGTH * length / usual);
        uses.iter().zip(&rarities).map(|(uses, rarity)| rarity * uses / (uses + half)).sum()
    };
    counted.iter().map(score).collect()
}

fn counter(text: &str) -> Counter {
    let asked = inquest_search::rank::question::content_words(text);
    Counter { stems: asked.iter().map(|word| words::stem(word)).collect(), positions: HashMap::default() }
}

impl History {
    /// Ranks the commits for a described change: the best first, and of equals the latest.
    pub fn find(&self, text: &str) -> Vec<RankedCommit<'_>> {
        let by_key: HashMap<&str, &Issue> = self.issues.iter().map(|issue| (issue.key.as_str(), issue)).collect();
        let mut counter = counter(text);
        let mut ranked = Vec::new();
        let mut counted = Vec::new();
        let asked_for: Vec<_> = issues::mentions(text).collect();
        for commit in self.commits().rev() {
            let mut keys: Vec<_> = issues::mentions(&commit.stamp.message).collect();
            keys.sort();
            keys.dedup();
            let named: Vec<&Issue> = keys.iter().filter_map(|key| by_key.get(key.as_str()).copied()).collect();
            let (subject, body) = commit.stamp.message.split_once('\n').unwrap_or((&commit.stamp.message, ""));
            let paths =
                commit.files.iter().filter(|_| commit.files.len() <= SWEEPING).map(|path| (path.as_str(), PATH));
            let said =
                named.iter().flat_map(|issue| [(issue.title.as_str(), ISSUE_TITLE), (issue.body.as_str(), ISSUE_BODY)]);
            counted.push(counter.count([(subject, SUBJECT), (body, BODY)].into_iter().chain(paths).chain(said)));
            // To ask for an issue by its key is to ask for these commits.
            let is_asked_for = keys.iter().any(|key| key.contains(['#', '-']) && asked_for.contains(key));
            ranked.push(RankedCommit { commit, score: if is_asked_for { 10.0 } else { 0.0 }, issues: named });
        }
        for (ranked, score) in ranked.iter_mut().zip(bm25(&counted, counter.stems.len())) {
            ranked.score += score;
        }
        ranked.retain(|ranked| ranked.score > 0.0);
        ranked.sort_by(|a, b| b.score.total_cmp(&a.score));
        ranked
    }

    /// Finds the issues that match a text, including those that no commit names.
    pub fn find_issues(&self, text: &str) -> Vec<&Issue> {
        let mut counter = counter(text);
        let texts = self.issues.iter().map(|issue| [(issue.title.as_str(), SUBJECT), (issue.body.as_str(), BODY)]);
        let counted: Vec<_> = texts.map(|texts| counter.count(texts.into_iter())).collect();
        let mut scored: Vec<_> =
            bm25(&counted, counter.stems.len()).into_iter().zip(&self.issues).filter(|it| it.0 > 0.0).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().map(|(_, issue)| issue).collect()
    }

    /// Each commit, latest first, with its files under the names that they were last moved to.
    fn under_present_names(&self) -> Vec<(&Commit, Vec<&str>)> {
        let mut names: HashMap<&str, &str> = HashMap::default();
        let each = self.commits().rev().map(|commit| {
            for (from, to) in &commit.moves {
                names.insert(from, names.get(to.as_str()).copied().unwrap_or(to));
            }
            let mut files: Vec<_> =
                commit.files.iter().map(|path| names.get(path.as_str()).copied().unwrap_or(path)).collect();
            files.sort_unstable();
            files.dedup();
            (commit, files)
        });
        each.collect()
    }

    /// The best commits vote for their files, each with less weight the more it touched.
    pub fn likely_files<'a>(&'a self, ranked: &[RankedCommit]) -> Vec<LikelyFile<'a>> {
        let best = ranked.first().map_or(1.0, |best| best.score);
        let votes: HashMap<&str, f32> =
            ranked.iter().take(VOTERS).map(|it| (it.commit.stamp.id.as_str(), (it.score / best).powi(2))).collect();
        let mut tally: BTreeMap<&str, (f32, usize)> = BTreeMap::new();
        for (commit, files) in self.under_present_names().into_iter().filter(|(_, files)| files.len() <= SWEEPING) {
            let Some(vote) = votes.get(commit.stamp.id.as_str()) else { continue };
            for path in &files {
                let (score, commits) = tally.entry(path).or_default();
                (*score, *commits) = (*score + vote / (files.len() as f32).sqrt(), *commits + 1);
            }
        }
        let mut likely: Vec<_> =
            tally.into_iter().map(|(path, (score, commits))| LikelyFile { path, score, commits }).collect();
        likely.sort_by(|a, b| b.score.total_cmp(&a.score));
        likely
    }

    /// How many commits changed a file, and what else they changed, most often first.
    pub fn related(&self, path: &str) -> (usize, Vec<Companion<'_>>) {
        let mut own = 0;
        let mut tally = BTreeMap::<&str, usize>::new();
        for (_, files) in
            self.under_present_names().iter().filter(|(_, files)| files.len() <= SWEEPING && files.contains(&path))
        {
            own += 1;
            for other in files.iter().filter(|&&other| other != path) {
                *tally.entry(other).or_default() += 1;
            }
        }
        let mut companions: Vec<_> = tally.into_iter().map(|(path, together)| Companion { path, together }).collect();
        companions.sort_by_key(|companion| std::cmp::Reverse(companion.together));
        (own, companions)
    }
}
