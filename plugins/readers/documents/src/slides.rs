//! A PowerPoint presentation, slide by slide. Speaker's notes, comments, diagrams and charts are asides.

use crate::office::{self, Relation};
use crate::package::Package;
use crate::transcript::Transcript;

pub const PRESENTATION: &str = "ppt/presentation.xml";

pub fn text(package: &mut Package) -> Result<String, String> {
    let presentation = package.tree(PRESENTATION)?;
    let mut slides = office::relations(package, PRESENTATION)?;
    slides.retain(|relation| relation.kind == "slide");
    // A slide that the presentation does not list is evidence all the same, and goes last.
    let listed = presentation.child("sldIdLst").map_or(&[][..], |list| &list.children);
    let listed: Vec<_> = listed.iter().filter_map(|slide| slide.relation()).collect();
    slides.sort_by_cached_key(|slide| listed.iter().position(|id| *id == slide.id).unwrap_or(usize::MAX));

    let mut text = String::new();
    for (number, Relation { part, .. }) in (1..).zip(&slides) {
        let slide = package.tree(part)?;
        let mut transcript = Transcript::default();
        office::add_paragraphs(&slide, &mut transcript);
        if slide.attribute("show") == Some("0") {
            transcript.add_aside("This slide is hidden");
        }
        office::add_related(package, part, &mut transcript)?;
        let is_only_a_picture = !transcript.has_running_text() && slide.descendant("pic").is_some();
        text += &format!("[page {number}{}]\n", if is_only_a_picture { ": no text" } else { "" });
        text += &transcript.into_text();
    }
    Ok(text + &office::unread_parts(package))
}
