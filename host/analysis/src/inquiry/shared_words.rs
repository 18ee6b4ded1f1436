//! The lines of a ranked function that hold each element's words.

use crate::Result;
use crate::evidence::{ClueLine, Clues};
use inquest_graph::Graph;
use inquest_index::UnitRef;

const MOST_CALLEES: usize = 16;

/// The words that a function, or one that it calls, shares with one element.
pub struct SharedWords<'a> {
    /// The element's place among the clues.
    pub position: usize,
    pub lines: Vec<u32>,
    pub words: Vec<String>,
    /// Where the lines are, when not in the function itself.
    pub callee: Option<UnitRef<'a>>,
}

/// For each element, the function's own lines.
pub fn shared_words<'a>(unit: UnitRef<'a>, clues: &Clues) -> Result<Vec<SharedWords<'a>>> {
    among(&[unit], clues)
}

/// The same, and a callee's lines where those say more.
pub fn shared_words_with_callees<'a>(
    graph: &Graph<'a>,
    unit: UnitRef<'a>,
    clues: &Clues,
) -> Result<Vec<SharedWords<'a>>> {
    let mut functions = vec![unit];
    for callee in graph.callees(unit)?.iter().filter_map(|edge| edge.callee()) {
        let is_new = functions.iter().all(|known| known.id != callee.id);
        if callee.kind().is_function() && functions.len() <= MOST_CALLEES && is_new {
            functions.push(callee);
        }
    }
    among(&functions, clues)
}

/// The first function is the one that was ranked, and the rest are its callees.
fn among<'a>(functions: &[UnitRef<'a>], clues: &Clues) -> Result<Vec<SharedWords<'a>>> {
    let mut by_function: Vec<Vec<Vec<ClueLine>>> = Vec::new();
    for &function in functions {
        by_function.push(clues.signs(function, &function.file().text()?));
    }
    let mut shared = Vec::new();
    for position in 0..by_function[0].len() {
        let lines: Vec<&[ClueLine]> = by_function.iter().map(|by_element| &by_element[position][..]).collect();
        let worth = |function: usize| lines[function].iter().map(|line| line.worth).sum::<f32>();
        let best_callee = (1..functions.len()).rev().max_by(|&a, &b| worth(a).total_cmp(&worth(b)));
        let telling = std::iter::once(0).chain(best_callee.filter(|&best| worth(best) > worth(0)));
        for function in telling.filter(|&function| worth(function) > 0.0) {
            shared.push(SharedWords {
                position,
                lines: lines[function].iter().map(|line| line.line).collect(),
                words: lines[function].iter().flat_map(|line| line.words.clone()).collect(),
                callee: (function > 0).then(|| functions[function]),
            });
        }
    }
    Ok(shared)
}
