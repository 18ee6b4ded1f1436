//! A drawing of calls or classes, which stands in for a listing's rows when one is asked for.

use crate::listing::Heading;
use inquest_console::{Look, Page};
use inquest_graph::Resolution;
use inquest_graph::walk::Node;
use inquest_index::UnitRef;
use serde::Serialize;

pub use inquest_documents::drawing::{Arrow, Notation, Vertex};

/// What a listing of calls or classes has besides its rows.
#[derive(Serialize)]
pub struct Drawing {
    #[serde(skip_serializing_if = "Option::is_none")]
    drawing: Option<String>,
    /// What stands above a tree.
    #[serde(skip)]
    title: Option<String>,
}

impl Drawing {
    /// Without a notation nothing is drawn, and the rows are shown.
    pub fn new(notation: Option<Notation>, arrows: impl IntoIterator<Item = Arrow>) -> Self {
        Self { drawing: notation.map(|notation| notation.draw(arrows)), title: None }
    }

    pub fn under(self, root: &Vertex) -> Self {
        Self { title: Some(format!("{}  {}", root.name, root.place.as_deref().unwrap_or("(not in the code)"))), ..self }
    }
}

impl Heading for Drawing {
    fn render(&self, page: &mut Page) {
        if let Some(drawing) = &self.drawing {
            page.verbatim(drawing);
        } else if let Some(title) = &self.title {
            page.line(Look::Heading, title);
        }
    }

    fn replaces_rows(&self) -> bool {
        self.drawing.is_some()
    }
}

pub fn vertex(unit: UnitRef) -> Vertex {
    Vertex { name: unit.qualified().to_owned(), place: Some(format!("{}:{}", unit.file().path(), unit.start_line())) }
}

/// For a name that is not in the code.
pub fn outside(name: &str) -> Vertex {
    Vertex { name: name.to_owned(), place: None }
}

pub fn vertex_of(node: &Node) -> Vertex {
    match node {
        Node::Unit(unit) => vertex(*unit),
        Node::Outside(name) => outside(name),
    }
}

/// Every guess says that it is one.
pub fn arrow(from: Vertex, to: Vertex, resolution: Resolution) -> Arrow {
    Arrow { from, to, guess: is_guess(resolution).then(|| resolution.name()) }
}

pub fn look(resolution: Resolution) -> Look {
    if is_guess(resolution) { Look::Caution } else { Look::Faint }
}

fn is_guess(resolution: Resolution) -> bool {
    matches!(resolution, Resolution::Likely | Resolution::Ambiguous)
}
