//! The smallest satisfying scopes within one file.

use super::query::TermSet;
use super::{Match, Occurrence, Query, Scope};
use crate::{Corpus, Result};
use foldhash::HashMap;
use inquest_index::{FileId, FileRef, UnitRef};
use inquest_syntax::{Lines, Span, UnitKind};

/// What one file holds of a multisect query.
pub struct Examined {
    pub file: FileId,
    /// The terms that were looked for, and those that were found.
    pub tried: TermSet,
    pub found: TermSet,
    /// For each term, the number of units that hold it.
    pub spread: Vec<u32>,
    /// One for each term that was found, in code if it occurs there.
    pub samples: Vec<Occurrence>,
    pub matches: Vec<Match>,
}

struct Node<'a> {
    /// `None` for a unit that is no scope, such as a document's section.
    scope: Option<Scope>,
    name: &'a str,
    unit: Option<UnitRef<'a>>,
    parent: Option<usize>,
    terms: TermSet,
}

pub fn examine(corpus: Corpus, query: &Query, id: FileId, tried: TermSet) -> Result<Examined> {
    corpus.go_on()?;
    let file = corpus.index.file(id);
    let mut examined =
        Examined { file: id, tried, found: 0, spread: Vec::new(), samples: Vec::new(), matches: Vec::new() };
    let Some(first) = file.units().next() else { return Ok(examined) };
    let text = file.text()?;
    let comments = file.comments()?;
    let lines = Lines::new(&text);

    // Each occurrence, with the position of its innermost unit.
    let mut placed: Vec<(usize, Occurrence)> = Vec::new();
    for (term, pattern) in query.terms.iter().map(|term| &term.pattern).enumerate() {
        let mut own: Vec<(usize, Occurrence)> = Vec::new();
        let starts = (tried & 1 << term != 0).then(|| pattern.matches(text.as_bytes())).into_iter().flatten();
        for found in starts {
            let at = found.start as u32;
            let unit = file.unit_at(at).unwrap_or(first);
            let occurrence =
                Occurrence { file: id, line: lines.at(at), term, in_comment: Span::any_holds(&comments, at) };
            let next = (unit.id.index() - first.id.index(), occurrence);
            if own.last() != Some(&next) && corpus.filter.admits_within_file(unit) {
                own.push(next);
            }
        }
        examined.spread.push(own.chunk_by(|a, b| a.0 == b.0).count() as u32);
        examined.samples.extend(own.iter().map(|(_, occurrence)| *occurrence).min_by_key(|it| it.in_comment));
        examined.found |= TermSet::from(!own.is_empty()) << term;
        placed.extend(own);
    }
    if query.has_enough(examined.found) {
        examined.matches = smallest_scopes(file, query, &placed);
    }
    Ok(examined)
}

pub fn smallest_scopes(file: FileRef, query: &Query, placed: &[(usize, Occurrence)]) -> Vec<Match> {
    let mut nodes = scope_tree(file);
    for &(position, occurrence) in placed {
        let mut next = Some(position);
        while let Some(node) = next.map(|at| &mut nodes[at]).filter(|node| node.terms & 1 << occurrence.term == 0) {
            node.terms |= 1 << occurrence.term;
            next = node.parent;
        }
    }

    let upwards = |from: Option<usize>| std::iter::successors(from, |&at| nodes[at].parent);
    let satisfies = |node: &Node| node.scope.is_some() && query.accepts(node.terms);
    let mut has_smaller = vec![false; nodes.len()];
    for node in nodes.iter().filter(|node| satisfies(node)) {
        for outer in upwards(node.parent) {
            if std::mem::replace(&mut has_smaller[outer], true) {
                break;
            }
        }
    }

    let mut listed: HashMap<usize, Vec<Occurrence>> = HashMap::default();
    for &(position, occurrence) in placed {
        if let Some(at) = upwards(Some(position)).take_while(|&at| !has_smaller[at]).find(|&at| satisfies(&nodes[at])) {
            listed.entry(at).or_default().push(occurrence);
        }
    }
    let matches = listed.into_iter().filter_map(|(at, mut occurrences)| {
        let Node { scope, name, unit, .. } = nodes[at];
        occurrences.sort_unstable();
        let path = file.path().to_owned();
        let name = name.to_owned();
        let unit = unit.map(|unit| unit.id);
        Some(Match { scope: scope?, path, name, unit, occurrences, score: 0.0 })
    });
    matches.collect()
}

/// The file's units, with methods that stand outside their class hung under it.
fn scope_tree(file: FileRef<'_>) -> Vec<Node<'_>> {
    let first = file.units().next().map_or(0, |unit| unit.id.index());
    let node = |unit: UnitRef<'_>| {
        let scope = match unit.kind() {
            UnitKind::File => Some(Scope::File),
            UnitKind::Section => None,
            kind => Some(if kind.is_class() { Scope::Class } else { Scope::Function }),
        };
        (scope, unit.parent().map(|parent| parent.id.index() - first))
    };
    let mut nodes: Vec<Node> = Vec::new();
    let mut classes: HashMap<&str, usize> = HashMap::default();
    for unit in file.units() {
        let (scope, parent) = node(unit);
        if scope == Some(Scope::Class) && !unit.and_ancestors().any(|outer| outer.kind().is_function()) {
            classes.entry(unit.name()).or_insert(nodes.len());
        }
        nodes.push(Node { scope, name: unit.name(), unit: Some(unit), parent, terms: 0 });
    }
    for (position, unit) in file.units().enumerate() {
        if unit.kind().is_function() && !unit.owner().is_empty() && nodes[position].parent == Some(0) {
            let class = *classes.entry(unit.owner()).or_insert_with(|| {
                nodes.push(Node {
                    scope: Some(Scope::Class),
                    name: unit.owner(),
                    unit: None,
                    parent: Some(0),
                    terms: 0,
                });
                nodes.len() - 1
            });
            nodes[position].parent = Some(class);
        }
    }
    nodes
}
