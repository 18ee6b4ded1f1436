//! What a question to the graph is about, as the user has named it.

use crate::walk::{Direction, Node};
use crate::{Edge, Graph, Relative, Result};
use inquest_index::{Mention, UnitRef};
use inquest_search::naming::NameError;
use inquest_search::{Casing, lookup};

/// The name of a function or class, in the code or outside it. A graph's filter chooses among the results, so the
/// name is looked up in the whole index.
pub struct Target<'t> {
    pub name: &'t str,
    pub casing: Casing,
    /// An ambiguous name stands for all that it could mean, and is no error.
    pub takes_all: bool,
}

impl<'t> Target<'t> {
    pub fn one(name: &'t str, casing: Casing) -> Self {
        Self { name, casing, takes_all: false }
    }

    fn bare_name(&self) -> &str {
        self.name.rsplit(['.', ':']).next().unwrap_or_default()
    }

    /// The units that it names. There are none if it is not in the code.
    pub fn units<'a>(&self, graph: &Graph<'a>) -> Result<Vec<UnitRef<'a>>> {
        let units = lookup::units(graph.corpus.unfiltered(), self.name, self.casing)?;
        if units.len() > 1 && !self.takes_all {
            return Err(NameError::ambiguous(self.name, &units).into());
        }
        Ok(units)
    }

    /// The first unit that it names, which must be in the code.
    pub fn defined<'a>(&self, graph: &Graph<'a>) -> Result<UnitRef<'a>> {
        Ok(self.units(graph)?.first().copied().ok_or_else(|| self.unknown(graph))?)
    }

    /// Its units, or else the name as one from outside the code. A name that the code calls as it is spelt
    /// is not taken for a definition in another case: `send` is not `Send`.
    pub fn nodes<'a>(&self, graph: &Graph<'a>) -> Result<Vec<Node<'a>>> {
        let bare = self.bare_name();
        let outside = vec![Node::Outside(self.name.to_owned())];
        let is_called = !graph.corpus.index.files_mentioning(Mention::Call(bare))?.is_empty();
        let is_defined = !lookup::units(graph.corpus.unfiltered(), self.name, Casing::Sensitive)?.is_empty();
        if is_called && !is_defined && graph.outside_callers(self.name)?.iter().any(|edge| edge.name == bare) {
            return Ok(outside);
        }
        let units = self.units(graph)?;
        Ok(if units.is_empty() { outside } else { units.into_iter().map(Node::Unit).collect() })
    }

    /// Says that the code has no such name, and which it has instead.
    pub fn unknown(&self, graph: &Graph) -> NameError {
        NameError::unknown(graph.corpus.unfiltered(), self.name)
    }

    /// The calls to it or from it.
    pub fn calls<'a>(&self, graph: &Graph<'a>, direction: Direction) -> Result<Calls<'a>> {
        if direction == Direction::Callers {
            let units: Vec<_> = self.nodes(graph)?.iter().filter_map(Node::unit).collect();
            let edges = if units.is_empty() { graph.outside_callers(self.name)? } else { graph.callers(&units)? };
            return Ok(Calls { units, edges });
        }
        let units = self.units(graph)?;
        let mut edges = Vec::new();
        for &unit in &units {
            edges.extend(graph.callees(unit)?);
        }
        let filter = graph.corpus.filter;
        edges.retain(|edge| filter.is_open() || edge.targets.iter().any(|&unit| filter.admits(unit)));
        Ok(Calls { units, edges })
    }

    /// What it derives from.
    pub fn bases<'a>(&self, graph: &Graph<'a>) -> Result<Family<'a>> {
        let class = self.as_class(self.defined(graph)?)?;
        Ok(Family { class: Some(class), relatives: graph.bases(class)? })
    }

    /// What derives from it, also if it comes from a library.
    pub fn subclasses<'a>(&self, graph: &Graph<'a>) -> Result<Family<'a>> {
        let class = self.units(graph)?.pop().map(|unit| self.as_class(unit)).transpose()?;
        let name = class.map_or(self.bare_name(), |class| class.name());
        Ok(Family { class, relatives: graph.subclasses(name, class)? })
    }

    fn as_class<'a>(&self, unit: UnitRef<'a>) -> Result<UnitRef<'a>, NameError> {
        if unit.kind().is_class() {
            return Ok(unit);
        }
        Err(NameError::NoClass { name: self.name.to_owned(), kind: unit.kind().name() })
    }
}

/// The calls to or from a [`Target`].
pub struct Calls<'a> {
    /// What the target names in the code.
    pub units: Vec<UnitRef<'a>>,
    pub edges: Vec<Edge<'a>>,
}

/// A class, and either its bases or its subclasses.
pub struct Family<'a> {
    /// None for a class that is not in the code.
    pub class: Option<UnitRef<'a>>,
    pub relatives: Vec<Relative<'a>>,
}
