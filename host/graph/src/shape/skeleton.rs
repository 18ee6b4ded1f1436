//! Likeness of control flow, across names and languages.

use super::tokens::{self, Kind, Token};
use super::{from_each_function, hash};
use crate::{Error, Result};
use foldhash::HashMap;
use inquest_index::UnitRef;
use inquest_search::Corpus;
use inquest_search::likeness::Subject;
use inquest_syntax::Span;

/// Calls and assignments fill every function, and say less of its form than a branch does.
const PLAIN_STEP: f32 = 0.25;

/// Weighted counts of steps, of steps at their depth, and of runs of two and three branches.
type Features = HashMap<u64, f32>;

fn features(tokens: &[Token]) -> Features {
    let mut features = Features::default();
    let mut margins = Vec::<u32>::new();
    let mut flow = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let beside =
            |offset: isize| position.checked_add_signed(offset).and_then(|at| tokens.get(at)).map_or("", |it| it.text);
        let is_call = token.kind == Kind::Word && beside(1) == "(";
        let is_assignment =
            token.text == "=" && beside(1) != "=" && beside(1) != ">" && !["=", "<", ">", "!"].contains(&beside(-1));
        // `else if` is `elif`, and `re.match()` no switch.
        let branch = token.flow().filter(|&flow| beside(-1) != "." && (flow, beside(1)) != ("else", "if"));
        let Some(step) = branch.or(is_call.then_some("call")).or(is_assignment.then_some("set")) else { continue };

        margins.retain(|&margin| margin < token.indentation);
        let weight = if branch.is_some() { 1.0 } else { PLAIN_STEP };
        let depth = margins.len();
        let mut add = |feature: u64| *features.entry(feature).or_default() += weight;
        add(hash(step));
        add(hash((step, depth)));
        if branch.is_some() {
            margins.push(token.indentation);
            flow.push(step);
            for length in 2..=flow.len().min(3) {
                add(hash(&flow[flow.len() - length..]));
            }
        }
    }
    features
}

/// The share of their weight that two skeletons have in common. Quarters add up exactly, in any order.
fn likeness(a: &Features, b: &Features) -> f32 {
    let shared: f32 = a.iter().map(|(feature, weight)| weight.min(b.get(feature).copied().unwrap_or(0.0))).sum();
    2.0 * shared / (a.values().sum::<f32>() + b.values().sum::<f32>())
}

/// Functions by the likeness of their control flow to a unit's or a snippet's, most alike first.
pub fn similar<'a>(corpus: Corpus<'a>, subject: &Subject) -> Result<Vec<(UnitRef<'a>, f32)>> {
    let (wanted, own) = match subject {
        Subject::Text(text) => (features(&tokens::read(text, Span::new(0, text.len() as u32), &[], &[])), None),
        Subject::Unit(unit) => {
            let file = unit.file();
            (
                features(&tokens::read(&file.text()?, unit.span(), &file.comments()?, &file.outline()?.strings)),
                Some(unit.id),
            )
        }
    };
    if wanted.is_empty() {
        return Err(Error::Query("it has no branch, loop, call or assignment to compare".into()));
    }
    let mut found = from_each_function(corpus, |unit, tokens| (unit, likeness(&wanted, &features(tokens))))?;
    found.retain(|&(unit, likeness)| likeness > 0.0 && Some(unit.id) != own);
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(found)
}
