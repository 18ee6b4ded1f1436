//! Summaries of what a code base relies on and lacks.

use crate::imports::{Absence, Mentioned};
use crate::magic::{MagicHit, MagicTable};
use crate::{Graph, Result};
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// A module or function that the code declares, includes or imports as its own, and does not contain.
pub struct MissingName<'a> {
    pub absence: Absence,
    pub name: String,
    pub calls: usize,
    /// Where it is declared or imported.
    pub mentions: Vec<Mentioned<'a>>,
}

/// Something that the code does through a library, such as `network`, and the names that it calls for that.
#[derive(Serialize)]
pub struct Purpose {
    pub implies: String,
    pub names: Vec<String>,
}

/// Modules first, and then what is called most.
pub fn missing_names<'a>(graph: &Graph<'a>) -> Result<Vec<MissingName<'a>>> {
    let mut calls: HashMap<String, usize> = HashMap::new();
    for outside in graph.unresolved()?.into_iter().filter(|it| it.library.is_none()) {
        *calls.entry(outside.name).or_default() += outside.calls;
    }
    let mut grouped: BTreeMap<(Absence, String), Vec<Mentioned>> = BTreeMap::new();
    for (absence, mentioned) in graph.missing()? {
        grouped.entry((absence, mentioned.name.clone())).or_default().push(mentioned);
    }
    let mut missing = Vec::new();
    for ((absence, name), mentions) in grouped {
        let bare = name.rsplit("::").next().unwrap_or(&name);
        let calls = if absence == Absence::Function { calls.get(bare).copied().unwrap_or(0) } else { 0 };
        missing.push(MissingName { absence, name, calls, mentions });
    }
    missing.sort_by_key(|it| (it.absence, Reverse((it.calls, it.mentions.len()))));
    Ok(missing)
}

/// The most telling purposes first, each with at most so many names.
pub fn purposes(graph: &Graph, most_names: usize) -> Result<Vec<Purpose>> {
    let mut called = graph.unresolved()?;
    called.sort_by(|a, b| b.telling().total_cmp(&a.telling()));
    let mut purposes = Vec::<Purpose>::new();
    for outside in called {
        let Some(library) = outside.library else { continue };
        match purposes.iter_mut().find(|purpose| purpose.implies == library.implies) {
            None => purposes.push(Purpose { implies: library.implies.clone(), names: vec![outside.name] }),
            Some(purpose) if purpose.names.len() < most_names && !purpose.names.contains(&outside.name) => {
                purpose.names.push(outside.name);
            }
            Some(_) => {}
        }
    }
    Ok(purposes)
}

/// One place for each meaning that the code's constants have, those with most constants first.
pub fn meanings<'a, 't>(graph: &Graph<'a>, table: &'t MagicTable) -> Result<Vec<MagicHit<'a, 't>>> {
    let mut hits = graph.magic(&table.0.iter().collect::<Vec<_>>())?;
    hits.retain(|hit| !hit.is_use);
    hits.dedup_by_key(|hit| hit.entry.map(|entry| &entry.meaning));
    hits.sort_by_key(|hit| Reverse(hit.count));
    Ok(hits)
}
