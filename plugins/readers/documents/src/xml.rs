//! An XML file as a tree. Names lose their prefixes, since programs differ in those and in the namespaces behind them.

use std::error::Error;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// The tree is walked by recursion, which a deeper one could take past the end of the stack.
const DEEPEST: usize = 200;

/// An element, or a run of text, which has no name.
#[derive(Default)]
pub struct Node {
    pub name: Box<str>,
    pub text: Box<str>,
    attributes: Box<[(Box<str>, Box<str>)]>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| **key == *name).map(|(_, value)| &**value)
    }

    /// Its `r:id`, which names one of the part's relations. Unlike the element's own `id`, it is never a number.
    pub fn relation(&self) -> Option<&str> {
        let ids = self.attributes.iter().filter(|(key, _)| **key == *"id");
        ids.map(|(_, value)| &**value).find(|id| id.parse::<u64>().is_err())
    }

    pub fn number(&self, attribute: &str) -> Option<u32> {
        self.attribute(attribute)?.trim().parse().ok()
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Node> {
        self.children.iter().filter(move |child| *child.name == *name)
    }

    pub fn child(&self, name: &str) -> Option<&Node> {
        self.children.iter().find(|child| *child.name == *name)
    }

    /// The first element of this name at any depth.
    pub fn descendant(&self, name: &str) -> Option<&Node> {
        self.child(name).or_else(|| self.children.iter().find_map(|child| child.descendant(name)))
    }

    /// All the text inside it.
    pub fn inner_text(&self) -> String {
        let mut text = self.text.to_string();
        text.extend(self.children.iter().map(Node::inner_text));
        text
    }

    fn element(tag: &BytesStart) -> Result<Self, Box<dyn Error>> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.push((attribute.key.local_name().as_ref().into(), value.into()));
        }
        Ok(Self { name: tag.local_name().as_ref().into(), attributes: attributes.into(), ..Self::default() })
    }

    fn run(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

/// The root element of a file in UTF-8 or UTF-16.
pub fn parse(bytes: &[u8]) -> Result<Node, Box<dyn Error>> {
    let (xml, ..) = encoding_rs::UTF_8.decode(bytes);
    let mut reader = Reader::from_str(&xml);
    let mut open: Vec<Node> = Vec::new();
    loop {
        let mut node = match reader.read_event()? {
            Event::Eof => return Err("it is cut short".into()),
            Event::Start(_) if open.len() == DEEPEST => return Err("it is nested too deeply".into()),
            Event::Start(tag) => {
                open.push(Node::element(&tag)?);
                continue;
            }
            Event::End(_) => open.pop().ok_or("it closes an element that is not open")?,
            Event::Empty(tag) => Node::element(&tag)?,
            Event::Text(run) => Node::run(&run.xml10_content()),
            Event::CData(run) => Node::run(&run.xml10_content()),
            Event::GeneralRef(entity) => match entity.resolve_char_ref()? {
                Some(character) => Node::run(&character.to_string()),
                None => Node::run(quick_xml::escape::resolve_xml_entity(&entity.xml10_content()).unwrap_or_default()),
            },
            _ => continue,
        };
        node.children.shrink_to_fit();
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None if node.name.is_empty() => {}
            None => return Ok(node),
        }
    }
}
