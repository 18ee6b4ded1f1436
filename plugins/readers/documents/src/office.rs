//! What presentations and workbooks share: how one part of the file refers to another, and how drawings hold text.

use crate::package::Package;
use crate::sheets::rich_text;
use crate::transcript::Transcript;
use crate::xml::Node;

/// The kinds of part that hold words which belong to a slide or a sheet.
const WORDY: [&str; 6] = ["notesSlide", "comments", "threadedComment", "diagramData", "chart", "drawing"];

/// One part's reference to another.
pub struct Relation {
    pub id: String,
    /// The last word of its type, such as `slide`.
    pub kind: String,
    /// The other part's name in the package, or the address of what lies outside.
    pub part: String,
}

pub fn relations(package: &mut Package, part: &str) -> Result<Vec<Relation>, String> {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    let list = package.tree(&format!("{folder}/_rels/{name}.rels"))?;
    let relation = |node: &Node| {
        let target = node.attribute("Target")?;
        let is_outside = node.attribute("TargetMode") == Some("External");
        Some(Relation {
            id: node.attribute("Id")?.to_owned(),
            kind: node.attribute("Type")?.rsplit('/').next()?.to_owned(),
            part: if is_outside { target.to_owned() } else { resolve(folder, target) },
        })
    };
    Ok(list.all("Relationship").filter_map(relation).collect())
}

fn resolve(folder: &str, target: &str) -> String {
    let start = if target.starts_with('/') { "" } else { folder };
    let mut names = Vec::new();
    for name in start.split('/').chain(target.split('/')) {
        match name {
            "" | "." => {}
            ".." => names.truncate(names.len().saturating_sub(1)),
            _ => names.push(name),
        }
    }
    names.join("/")
}

/// Sets aside the words of what a slide or a sheet refers to, and of the charts and diagrams in its drawing.
pub fn add_related(package: &mut Package, part: &str, transcript: &mut Transcript) -> Result<(), String> {
    let mut related = relations(package, part)?;
    let drawings: Vec<_> = related.iter().filter(|it| it.kind == "drawing").map(|it| it.part.clone()).collect();
    for drawing in drawings {
        related.extend(relations(package, &drawing)?);
    }
    for Relation { kind, part, .. } in related {
        if kind == "hyperlink" {
            transcript.add_aside(&part);
        } else if WORDY.contains(&kind.as_str()) {
            let mut aside = Transcript::default();
            add_paragraphs(&package.tree(&part)?, &mut aside);
            transcript.set_aside(aside);
        }
    }
    Ok(())
}

/// Each paragraph on a line, and each row of a table too, with tabs between its cells.
pub fn add_paragraphs(node: &Node, transcript: &mut Transcript) {
    let line = match &*node.name {
        // A fallback repeats a drawing's text.
        "Fallback" => return,
        "p" => runs(node),
        "tr" => node.all("tc").map(|cell| runs(cell).trim().replace('\n', " ")).collect::<Vec<_>>().join("\t"),
        // The text of a comment, in a sheet and on a slide, and a label of a chart.
        "text" if node.child("r").or(node.child("t")).is_some() => rich_text(node),
        "text" | "strCache" => node.children.iter().map(Node::inner_text).collect::<Vec<_>>().join(" "),
        _ => {
            if &*node.name == "cNvPr" {
                transcript.add_aside(node.attribute("descr").unwrap_or_default());
            }
            for child in &node.children {
                add_paragraphs(child, transcript);
            }
            return;
        }
    };
    if !line.trim().is_empty() {
        transcript.add_paragraph("", line.trim_end());
    }
}

fn runs(node: &Node) -> String {
    match &*node.name {
        "t" => node.inner_text(),
        "br" => "\n".into(),
        "Fallback" => String::new(),
        "fld" if node.attribute("type") == Some("slidenum") => String::new(),
        "p" => node.children.iter().map(runs).collect::<String>() + "\n",
        _ => node.children.iter().map(runs).collect(),
    }
}

/// Asides that name the macros and the embedded files.
pub fn unread_parts(package: &Package) -> String {
    let mut transcript = Transcript::default();
    for name in package.names() {
        if name.contains("/embeddings/") || name.ends_with("vbaProject.bin") {
            transcript.add_aside(&format!("{name} was not read"));
        }
    }
    transcript.into_text()
}
