//! How close two functions are. The elements of one claim are implemented close together.

use super::lead::Lead;
use super::surroundings::Surroundings;
use crate::Result;
use foldhash::{HashMap, HashSet};
use inquest_graph::{Edge, Graph};
use inquest_index::{FileId, UnitRef};
use inquest_models::dot;
use rayon::prelude::*;

/// A call that may mean more functions than this says little about any.
const MOST_TARGETS: usize = 4;
/// Within a file, nearness falls to about a third over this many functions.
const BESIDE: f32 = 6.0;

/// How many of the leads hold each identifier.
pub struct Rarity {
    holders: HashMap<String, u32>,
    leads: usize,
}

impl Rarity {
    pub fn among(leads: &[Lead]) -> Self {
        let mut holders: HashMap<String, u32> = HashMap::default();
        for (identifier, _) in leads.iter().flat_map(|lead| &lead.surroundings.identifiers) {
            *holders.entry(identifier.clone()).or_default() += 1;
        }
        Self { holders, leads: leads.len() }
    }

    pub fn weigh(&self, surroundings: &mut Surroundings) {
        for (identifier, weight) in &mut surroundings.identifiers {
            let holders = self.holders.get(identifier).copied().unwrap_or(0).max(2);
            *weight = ((self.leads + 2) as f32 / holders as f32).ln();
        }
        let length = surroundings.identifiers.iter().map(|(_, weight)| weight * weight).sum::<f32>().sqrt();
        for (_, weight) in surroundings.identifiers.iter_mut() {
            *weight /= length.max(f32::MIN_POSITIVE);
        }
    }
}

pub fn likely_targets<'e, 'a>(edge: &'e Edge<'a>) -> &'e [UnitRef<'a>] {
    if edge.targets.len() <= MOST_TARGETS { &edge.targets } else { &[] }
}

/// Records which of these leads, or of the others, each of these calls.
pub fn find_calls(graph: &Graph, leads: &mut [Lead], others: &[Lead]) -> Result<()> {
    let index = graph.corpus.index;
    let names: HashSet<&str> = leads.iter().chain(others).map(|lead| index.unit(lead.unit).name()).collect();
    let mut by_file: HashMap<FileId, Vec<&mut Lead>> = HashMap::default();
    for lead in leads {
        by_file.entry(lead.surroundings.file).or_default().push(lead);
    }
    Vec::from_iter(by_file).into_par_iter().try_for_each(|(file, leads)| {
        let spans: Vec<_> = leads.iter().map(|lead| index.unit(lead.unit).span()).collect();
        let edges = graph.edges_in(index.file(file), |call| {
            names.contains(call.name.as_str()) && spans.iter().any(|span| span.holds(call.at))
        })?;
        for (lead, span) in leads.into_iter().zip(&spans) {
            let targets = edges.iter().filter(|edge| span.holds(edge.at)).flat_map(likely_targets);
            lead.surroundings.callees = targets.map(|target| target.id).collect();
            lead.surroundings.callees.sort_unstable();
            lead.surroundings.callees.dedup();
        }
        Ok(())
    })
}

pub const KINDS: usize = 7;
/// The signals of nearness to the functions that other rows have accepted, and to those that they propose.
pub const TO_ACCEPTED: [&str; KINDS] = [
    "accepted-file",
    "accepted-beside",
    "accepted-folder",
    "accepted-calls",
    "accepted-identifiers",
    "accepted-meaning",
    "accepted-itself",
];
pub const TO_PROPOSED: [&str; KINDS] =
    ["near-file", "near-beside", "near-folder", "near-calls", "near-identifiers", "near-meaning", "near-itself"];

/// How near two functions are, from 0 to 1, in each of the ways that [`TO_PROPOSED`] names.
pub type Nearness = [f32; KINDS];

pub fn between(a: &Lead, b: &Lead) -> Nearness {
    let near = &a.surroundings;
    let far = &b.surroundings;
    let same_file = f32::from(near.file == far.file);
    let functions_apart = a.unit.index().abs_diff(b.unit.index()) as f32;
    [
        same_file,
        same_file * (-functions_apart / BESIDE).exp(),
        f32::from(near.folder == far.folder),
        f32::from(near.calls(b.unit) || far.calls(a.unit)),
        shared_identifiers(&near.identifiers, &far.identifiers),
        dot(&near.vector, &far.vector).max(0.0),
        f32::from(a.unit == b.unit),
    ]
}

fn shared_identifiers(mut a: &[(String, f32)], mut b: &[(String, f32)]) -> f32 {
    let mut sum = 0.0;
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        let order = first.0.cmp(&second.0);
        if order.is_eq() {
            sum += first.1 * second.1;
        }
        a = &a[usize::from(order.is_le())..];
        b = &b[usize::from(order.is_ge())..];
    }
    sum
}
