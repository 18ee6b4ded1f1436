//! Graphs as DOT and Mermaid. Names from evidence stay text in both.

use std::collections::{HashMap, HashSet};

/// A language that graphs are drawn in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Dot,
    Mermaid,
}

/// A box. Two with the same name and place are one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Vertex {
    pub name: String,
    /// `path:line`; none for what is outside the code.
    pub place: Option<String>,
}

/// A line from one box to another.
pub struct Arrow {
    pub from: Vertex,
    pub to: Vertex,
    /// How sure it is, where it is only a guess.
    pub guess: Option<&'static str>,
}

impl Notation {
    pub fn draw(self, arrows: impl IntoIterator<Item = Arrow>) -> String {
        let (opening, closing) = match self {
            Self::Dot => ("digraph {\n  rankdir=LR;\n  node [shape=box];\n", "}\n"),
            Self::Mermaid => ("flowchart LR\n", ""),
        };
        let mut text = opening.to_owned();
        let mut numbers = HashMap::<Vertex, usize>::new();
        let mut drawn = HashSet::new();
        for Arrow { from, to, guess } in arrows {
            for vertex in [&from, &to] {
                if !numbers.contains_key(vertex) {
                    text += &self.vertex(numbers.len(), vertex);
                    numbers.insert(vertex.clone(), numbers.len());
                }
            }
            if drawn.insert((numbers[&from], numbers[&to], guess)) {
                text += &self.arrow(numbers[&from], numbers[&to], guess);
            }
        }
        text + closing
    }

    fn vertex(self, number: usize, vertex: &Vertex) -> String {
        let name = self.escape(&vertex.name);
        match (self, vertex.place.as_deref().map(|place| self.escape(place))) {
            (Self::Dot, Some(place)) => format!("  n{number} [label=\"{name}\\n{place}\"];\n"),
            (Self::Dot, None) => format!("  n{number} [label=\"{name}\", shape=ellipse];\n"),
            (Self::Mermaid, Some(place)) => format!("  n{number}[\"{name}<br>{place}\"]\n"),
            (Self::Mermaid, None) => format!("  n{number}([\"{name}\"])\n"),
        }
    }

    fn arrow(self, from: usize, to: usize, guess: Option<&str>) -> String {
        match (self, guess) {
            (Self::Dot, None) => format!("  n{from} -> n{to};\n"),
            (Self::Dot, Some(guess)) => format!("  n{from} -> n{to} [style=dashed, label=\"{guess}\"];\n"),
            (Self::Mermaid, None) => format!("  n{from} --> n{to}\n"),
            (Self::Mermaid, Some(guess)) => format!("  n{from} -.->|{guess}| n{to}\n"),
        }
    }

    /// Both read character references, so whatever is not plainly harmless becomes one.
    fn escape(self, text: &str) -> String {
        let escaped = |c: char| match self {
            _ if c.is_alphanumeric() || " _.:/-".contains(c) => c.to_string(),
            Self::Dot if c == '\\' => "\\\\".into(),
            Self::Dot => format!("&#{};", u32::from(c)),
            Self::Mermaid => format!("#{};", u32::from(c)),
        };
        text.chars().map(escaped).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_close_its_label() {
        let arrow = || Arrow {
            from: Vertex { name: "a\"];x\\".into(), place: Some("a.c:1".into()) },
            to: Vertex { name: "<b>".into(), place: None },
            guess: Some("likely"),
        };
        assert!(Notation::Dot.draw([arrow()]).contains(r#"n0 [label="a&#34;&#93;&#59;x\\\na.c:1"];"#));
        assert_eq!(
            Notation::Mermaid.draw([arrow()]),
            "flowchart LR\n  n0[\"a#34;#93;#59;x#92;<br>a.c:1\"]\n  n1([\"#60;b#62;\"])\n  n0 -.->|likely| n1\n"
        );
    }
}
