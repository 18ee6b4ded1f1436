//! What the code calls and does not contain.

use crate::libraries::{self, Library};
use crate::{Edge, Graph, Resolution, Result};
use foldhash::HashMap;
use inquest_index::UnitRef;
use inquest_syntax::CallKind;

/// How many call sites are kept for each name. `callers` gives them all.
const SITES: usize = 5;

/// How much a purpose gives away. Any other, such as text or logging, gives away nothing.
const TELLING: [(&str, f32); 13] = [
    ("intrinsics", 3.5),
    ("cryptography", 3.5),
    ("dynamic code", 3.5),
    ("privileges", 3.5),
    ("processes", 3.0),
    ("network", 3.0),
    ("devices", 3.0),
    ("compression", 2.5),
    ("database", 2.5),
    ("machine learning", 2.5),
    ("media", 2.5),
    ("randomness", 2.0),
    ("system", 1.5),
];
const INSTRUCTION: f32 = 4.0;
/// A function that no table knows may be the third party's that matters. A method is mostly a collection's.
const UNKNOWN_FUNCTION: f32 = 1.8;
const ONLY_IN_TESTS: f32 = -3.0;
const PER_LOG_CALL: f32 = -0.4;

/// A name that the code calls and does not define, and where it is called.
pub struct Outside<'a> {
    pub name: String,
    /// The module or class that it comes from, if the code says.
    pub origin: String,
    pub kind: CallKind,
    pub library: Option<&'static Library>,
    pub calls: usize,
    /// The first few callers, and where they call it; product code before tests.
    pub sites: Vec<(UnitRef<'a>, u32)>,
}

impl Outside<'_> {
    /// How much a call to it gives away.
    pub fn telling(&self) -> f32 {
        match (self.kind, self.library) {
            (CallKind::Instruction, _) => INSTRUCTION,
            (_, Some(library)) => {
                TELLING.iter().find(|(purpose, _)| *purpose == library.implies).map_or(0.0, |(_, worth)| *worth)
            }
            (CallKind::Member, None) if self.origin.is_empty() => 0.0,
            (_, None) => UNKNOWN_FUNCTION,
        }
    }

    /// A score that is higher for a name that is rare and telling.
    pub fn oddness(&self) -> f32 {
        let is_only_tested = self.sites.iter().all(|(caller, _)| caller.is_test());
        self.telling() + PER_LOG_CALL * (self.calls as f32).ln() + if is_only_tested { ONLY_IN_TESTS } else { 0.0 }
    }
}

impl<'a> Graph<'a> {
    /// Most called first. A call through a local variable names nothing, and is left out.
    pub fn unresolved(&self) -> Result<Vec<Outside<'a>>> {
        let mut files = self.index.files_by_path();
        files.retain(|&file| self.corpus.filter.admits_file(file));
        let mut found: HashMap<(String, String, Option<&str>, bool), Outside> = HashMap::default();
        let is_outside = |edge: &Edge| {
            edge.resolution == Resolution::Unresolved
                && edge.kind != CallKind::Indirect
                && self.corpus.filter.admits_within_file(edge.caller)
        };
        self.each_file(&files, |edges| {
            for edge in edges.into_iter().filter(is_outside) {
                let library = self.library(&edge);
                let Edge { name, origin, kind, caller, at, .. } = edge;
                // `new` says nothing without its class.
                let class =
                    if libraries::is_common_method(&name) || name.starts_with("__") { last_name(&origin) } else { "" };
                let key = (
                    name.clone(),
                    class.to_owned(),
                    library.map(|library| library.name.as_str()),
                    kind == CallKind::Instruction,
                );
                let outside = found.entry(key).or_insert_with(|| Outside {
                    name,
                    origin: origin.clone(),
                    kind,
                    library,
                    calls: 0,
                    sites: Vec::new(),
                });
                if outside.origin != origin {
                    let is_one_class = last_name(&outside.origin) == last_name(&origin);
                    outside.origin = if is_one_class { last_name(&origin).to_owned() } else { String::new() };
                }
                outside.calls += 1;
                outside.sites.push((caller, at));
                outside.sites.sort_by_key(|(caller, _)| caller.is_test());
                outside.sites.truncate(SITES);
            }
        })?;
        let mut found: Vec<_> = found.into_values().collect();
        found.sort_by(|a, b| {
            (b.calls, &a.name, a.sites[0].0.position(), a.sites[0].1).cmp(&(
                a.calls,
                &b.name,
                b.sites[0].0.position(),
                b.sites[0].1,
            ))
        });
        Ok(found)
    }
}

fn last_name(path: &str) -> &str {
    path.rsplit(['.', ':', '/']).next().unwrap_or_default()
}
