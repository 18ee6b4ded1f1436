//! The parser for Markdown: a section for each heading, running to the next heading of its level or above.

use inquest_plugin::parsing::{Guest, Outline, Source, Unit, UnitFlags, UnitKind};
use inquest_plugin::text::{Span, Token};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

pub struct Markdown;

inquest_plugin::export_parser!(Markdown);

impl Guest for Markdown {
    fn parse(source: Source) -> Result<Outline, String> {
        let (headings, tags) = read(&source.text);
        Ok(Outline { tags, units: sections(&source.text, &headings), ..Outline::empty() })
    }

    /// Prose has no tokens that a masker could hide, and passing it on unmasked would mislead.
    fn classify(source: Source) -> Result<Vec<Token>, String> {
        Err(format!("{} is a document, which cannot be masked", source.path))
    }
}

struct Heading {
    level: HeadingLevel,
    title: String,
    span: Span,
}

fn read(text: &str) -> (Vec<Heading>, Vec<String>) {
    let options = Options::ENABLE_YAML_STYLE_METADATA_BLOCKS | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS;
    let mut headings = Vec::new();
    let mut tags = Vec::new();
    let mut open = None::<Heading>;
    for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
        match (event, &mut open) {
            (Event::Start(Tag::Heading { level, .. }), _) => {
                open = Some(Heading {
                    level,
                    title: String::new(),
                    span: Span { start: range.start as u32, end: range.end as u32 },
                });
            }
            (Event::Text(words) | Event::Code(words), Some(heading)) => heading.title.push_str(&words),
            (Event::SoftBreak, Some(heading)) => heading.title.push(' '),
            (Event::End(TagEnd::Heading(_)), _) => {
                headings.extend(open.take().filter(|it| !it.title.trim().is_empty()))
            }
            (Event::Start(Tag::MetadataBlock(_)), _) if range.start == 0 => tags = front_matter_tags(&text[range]),
            _ => {}
        }
    }
    (headings, tags)
}

/// `tags: [a, b]`, `tags: a, b`, `tags = ["a"]`, or a list on the lines below.
fn front_matter_tags(block: &str) -> Vec<String> {
    let mut tags = Vec::new();
    let mut in_list = false;
    for line in block.lines() {
        let values = match (line.trim_start().strip_prefix("- "), line.split_once([':', '='])) {
            (Some(item), _) if in_list => item,
            (None, Some((key, values))) if ["tags", "keywords", "categories"].contains(&key.trim_end()) => values,
            _ => {
                in_list = false;
                continue;
            }
        };
        in_list = true;
        let each = values.split(',').map(|tag| tag.trim_matches([' ', '[', ']', '"', '\'']));
        tags.extend(each.filter(|tag| !tag.is_empty()).map(str::to_owned));
    }
    tags
}

fn sections(text: &str, headings: &[Heading]) -> Vec<Unit> {
    let mut units = Vec::<Unit>::new();
    let mut open = Vec::<usize>::new();
    let end_before = |at: usize| text[..at].trim_end().len() as u32;
    for heading in headings {
        while let Some(closed) = open.pop_if(|last| headings[*last].level >= heading.level) {
            units[closed].span.end = end_before(heading.span.start as usize);
        }
        let name = heading.title.trim().to_owned();
        let qualified =
            open.last().map_or_else(|| name.clone(), |&outer| format!("{} > {name}", units[outer].qualified));
        open.push(units.len());
        units.push(Unit {
            name,
            qualified,
            owner: String::new(),
            kind: UnitKind::Section,
            flags: UnitFlags::empty(),
            span: Span { start: heading.span.start, end: end_before(text.len()) },
            body: heading.span.end,
            comment: None,
            arity: None,
            returns: String::new(),
            bases: Vec::new(),
        });
    }
    units
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sections_nest_and_code_holds_no_heading() {
        let text = "# One\n\n```\n# not\n```\n## `Two`\ntext\n\nThree\n=====\nend\n";
        let units = sections(text, &read(text).0);
        let found: Vec<_> = units
            .iter()
            .map(|it| (it.qualified.as_str(), &text[it.span.start as usize..it.span.end as usize]))
            .collect();
        assert_eq!(
            found,
            [
                ("One", "# One\n\n```\n# not\n```\n## `Two`\ntext"),
                ("One > Two", "## `Two`\ntext"),
                ("Three", "Three\n=====\nend")
            ]
        );
    }

    #[test]
    fn tags_come_in_any_usual_form() {
        for matter in [
            "---\ntags: [a, 'b c']\n---",
            "---\ntags:\n  - a\n  - b c\nauthors:\n  - x\n---",
            "+++\ntags = [\"a\", \"b c\"]\n+++",
        ] {
            assert_eq!(read(&format!("{matter}\n# T\n")).1, ["a", "b c"], "{matter}");
        }
    }
}
