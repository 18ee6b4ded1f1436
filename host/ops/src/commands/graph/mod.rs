//! The commands that ask the call graph, and what they share.

pub mod calls;
pub mod classes;
pub mod survey;
pub mod unresolved;
pub mod walks;

use crate::context::{ambiguous, no_such_unit};
use crate::drawing::{Format, Vertex};
use crate::listing::Selection;
use crate::{Context, Error, Look, Result};
use clap::Args;
use inquest_graph::walk::Node;
use inquest_graph::{Graph, Resolution};
use inquest_index::{Mention, UnitRef};
use inquest_search::{Corpus, Filter, lookup};

#[derive(Args, Debug)]
pub struct Target {
    /// `NAME`, `Class::name`, `FILE@NAME` or `FILE:LINE`; for callers, also a name from a library, such as `printf`
    #[arg(value_name = "UNIT")]
    pub name: String,
    /// Where the name is ambiguous, take everything that it could mean
    #[arg(long)]
    all: bool,
}

#[derive(Args, Debug)]
pub struct Output {
    /// Draw the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub selection: Selection,
}

impl Context<'_> {
    /// Runs `work` with the graph of the current index, narrowed as the flags say.
    pub(crate) fn with_graph<T>(
        &self,
        selection: &Selection,
        work: impl for<'a> FnOnce(&Graph<'a>) -> Result<T>,
    ) -> Result<T> {
        let index = self.index()?;
        let filter = selection.filter(self, &index)?;
        work(&self.graph(self.corpus(&index, &filter))?)
    }
}

pub static OPEN: std::sync::LazyLock<Filter> = std::sync::LazyLock::new(Filter::default);

/// The narrowing flags choose among results, so a name is looked up in the whole index.
pub fn everywhere<'a>(graph: &Graph<'a>) -> Corpus<'a> {
    Corpus { filter: &OPEN, ..graph.corpus }
}

impl Target {
    pub fn one(name: &str) -> Self {
        Self { name: name.to_owned(), all: false }
    }

    pub fn units<'a>(&self, context: &Context, graph: &Graph<'a>) -> Result<Vec<UnitRef<'a>>> {
        match lookup::units(everywhere(graph), &self.name, context.options.case_sensitive)? {
            units if units.len() > 1 && !self.all => Err(ambiguous(&self.name, &units)),
            units => Ok(units),
        }
    }

    /// Its units, or else the name as one from outside the code. A name that the code calls as it is spelt
    /// is not taken for a definition in another case: `send` is not `Send`.
    pub fn nodes<'a>(&self, context: &Context, graph: &Graph<'a>) -> Result<Vec<Node<'a>>> {
        let bare = self.name.rsplit(['.', ':']).next().unwrap_or_default();
        let is_called = !graph.corpus.index.files_mentioning(Mention::Call(bare))?.is_empty();
        let is_defined = !lookup::units(everywhere(graph), &self.name, true)?.is_empty();
        if is_called && !is_defined && graph.outside_callers(&self.name)?.iter().any(|edge| edge.name == bare) {
            return Ok(vec![Node::Outside(self.name.clone())]);
        }
        match self.units(context, graph)? {
            units if !units.is_empty() => Ok(units.into_iter().map(Node::Unit).collect()),
            _ => Ok(vec![Node::Outside(self.name.clone())]),
        }
    }

    /// What to add to an empty answer.
    pub fn doubt(&self, graph: &Graph, nodes: &[Node]) -> Option<String> {
        matches!(nodes, [Node::Outside(_)]).then(|| no_such_unit(everywhere(graph), &self.name))
    }

    pub fn defined<'a>(&self, context: &Context, graph: &Graph<'a>) -> Result<Vec<UnitRef<'a>>> {
        let units = self.units(context, graph)?;
        if units.is_empty() { Err(Error::Usage(no_such_unit(everywhere(graph), &self.name))) } else { Ok(units) }
    }
}

pub fn vertex(unit: UnitRef) -> Vertex {
    Vertex { name: unit.qualified().to_owned(), place: Some(format!("{}:{}", unit.file().path(), unit.start_line())) }
}

pub fn vertex_of(node: &Node) -> Vertex {
    match node {
        Node::Unit(unit) => vertex(*unit),
        Node::Outside(name) => Vertex { name: name.clone(), place: None },
    }
}

pub fn look(resolution: Resolution) -> Look {
    match resolution {
        Resolution::Exact | Resolution::Unresolved => Look::Faint,
        Resolution::Likely | Resolution::Ambiguous => Look::Caution,
    }
}
