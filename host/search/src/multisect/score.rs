//! Ranks a scope by the rarity of its terms, whether they stand in code, and how close together.

use super::scopes::Examined;
use super::{Match, Occurrence, Query, Role, Scope};
use inquest_index::{FileId, Index};

const IN_COMMENT: f32 = 0.5;
const OPTIONAL: f32 = 0.75;
/// What terms on a single line gain over terms that lie far apart.
const TIGHTNESS: f32 = 0.25;

/// For each term, the units that hold it in the files that were read, scaled up to those that were not.
pub fn holding(candidates: &[Vec<FileId>], files: &[Examined]) -> Vec<f32> {
    let of_term = |(term, candidates): (usize, &Vec<FileId>)| {
        let tried = files.iter().filter(|file| file.tried & 1 << term != 0);
        let (read, holding) =
            tried.fold((0, 0), |(read, sum), file| (read + 1, sum + file.spread.get(term).unwrap_or(&0)));
        holding as f32 * candidates.len() as f32 / read.max(1) as f32
    };
    candidates.iter().enumerate().map(of_term).collect()
}

pub fn rarity(index: &Index, holding: &[f32]) -> Vec<f32> {
    let units = index.unit_count() as f32;
    holding.iter().map(|holding| (1.0 + units / holding.max(1.0)).ln()).collect()
}

pub fn of_terms(found: &Match, query: &Query, rarity: &[f32]) -> f32 {
    let mut quality = vec![0.0f32; query.terms.len()];
    for occurrence in &found.occurrences {
        let best = &mut quality[occurrence.term];
        *best = best.max(if occurrence.in_comment { IN_COMMENT } else { 1.0 });
    }
    let worth = |term: usize| if query.terms[term].role == Role::Optional { OPTIONAL } else { 1.0 } * rarity[term];
    quality.iter().enumerate().map(|(term, quality)| quality * worth(term)).sum()
}

/// A factor for a match's score, by how close together its terms lie.
pub fn tightness(found: &Match, query: &Query) -> f32 {
    if found.scope == Scope::Folder {
        return 1.0;
    }
    let is_required = |it: &&Occurrence| query.terms[it.term].role == Role::Required;
    let window = shortest_window(&found.occurrences.iter().filter(is_required).copied().collect::<Vec<_>>());
    1.0 + TIGHTNESS / (1.0 + (window as f32).ln())
}

/// The fewest lines in a row that hold every term. The occurrences are in order of line.
fn shortest_window(occurrences: &[Occurrence]) -> u32 {
    let wanted = occurrences.iter().fold(0u64, |terms, it| terms | 1 << it.term).count_ones();
    let mut counts = [0u32; 64];
    let mut present = 0;
    let mut tail = 0;
    let mut shortest = u32::MAX;
    for head in occurrences {
        present += u32::from(counts[head.term] == 0);
        counts[head.term] += 1;
        while counts[occurrences[tail].term] > 1 {
            counts[occurrences[tail].term] -= 1;
            tail += 1;
        }
        if present == wanted {
            shortest = shortest.min(head.line - occurrences[tail].line + 1);
        }
    }
    shortest
}
