//! The scripts of an HTML page or a Vue component.

use inquest_markup::{Attribute, attributes};
use inquest_outline::excerpt::{Excerpt, find, prose, skip, span};
use inquest_outline::{Findings, binding};
use inquest_plugin::text::TokenClass;

/// What a page's scripts are written in. One grammar must read them all, so the last listed here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Dialect {
    /// With or without JSX.
    JavaScript,
    /// Without JSX.
    TypeScript,
    /// TypeScript with JSX.
    Tsx,
}

impl Dialect {
    /// The dialect of a page.
    pub(crate) fn of(page: &str) -> Self {
        scripts(page).filter_map(|script| script.dialect()).max().unwrap_or(Self::JavaScript)
    }
}

struct Script<'a> {
    tag: usize,
    attributes: Vec<Attribute<'a>>,
    start: usize,
    end: usize,
}

impl Script<'_> {
    fn attribute(&self, name: &str) -> &str {
        self.attributes.iter().find(|it| it.name.eq_ignore_ascii_case(name)).map_or("", |it| it.value.trim())
    }

    /// `None` for data, templates and other languages.
    fn dialect(&self) -> Option<Dialect> {
        let stated =
            ["lang", "type", "language"].into_iter().map(|name| self.attribute(name)).find(|it| !it.is_empty());
        let stated = stated.unwrap_or("js").to_ascii_lowercase();
        let kind = stated.split(';').next()?.rsplit('/').next()?.trim_start_matches("x-");
        match kind.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.') {
            "js" | "jsx" | "javascript" | "ecmascript" | "jscript" | "module" | "babel" => Some(Dialect::JavaScript),
            "ts" | "typescript" => Some(Dialect::TypeScript),
            "tsx" => Some(Dialect::Tsx),
            _ => None,
        }
    }
}

fn scripts(text: &str) -> impl Iterator<Item = Script<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let tag = skip(text, at, |byte| byte != b'<');
            let rest = text.get(tag + 1..)?;
            at = skip(text, tag + 1, |byte| byte.is_ascii_alphanumeric() || byte == b'-');
            let name = &text[tag + 1..at];
            // Old browsers run what is in a conditional comment.
            if rest.starts_with("!--") && !rest.starts_with("!--[if") {
                at = find(text, tag + 2, "-->");
            } else if name.eq_ignore_ascii_case("textarea") {
                at = find(text, at, "</textarea");
            } else if name.eq_ignore_ascii_case("script") {
                let (attributes, start) = attributes(text, at);
                at = if text[..start].ends_with("/>") { start } else { find(text, start, "</script") };
                return Some(Script { tag, attributes, start, end: at });
            }
        }
    })
}

pub(crate) fn read(text: &str, found: &mut Findings) -> Excerpt {
    let mut code = Excerpt::default();
    let mut done = 0;
    for script in scripts(text).filter(|script| script.dialect().is_some()) {
        // The tags outlive masking, so that the scripts can still be found.
        prose(text, done, script.tag, found);
        found.token(span(script.tag + 1, script.tag + "<script".len()), TokenClass::Keyword);
        for attribute in &script.attributes {
            let is_syntax = matches!(attribute.name, "lang" | "type" | "setup");
            let class = if is_syntax { TokenClass::Keyword } else { TokenClass::Comment };
            found.token(span(attribute.start, attribute.end), class);
        }
        let path = script.attribute("src").split(['?', '#']).next().unwrap_or("");
        if !path.is_empty() && !path.contains("//") && !path.contains(['{', '<', '$']) {
            let import = found.import(path, script.tag as u32);
            import.own = path.starts_with('.');
            import.bindings.push(binding("*", "*"));
        }
        code.copy(text, script.start, script.end);
        code.put("\n;\n", script.end, script.end);
        done = script.end;
        if text[done..].starts_with("</") && !text[..done].ends_with("/>") {
            found.token(span(done + 2, done + "</script".len()), TokenClass::Keyword);
            done += "</script".len();
            done += usize::from(text[done..].starts_with('>'));
        }
    }
    prose(text, done, text.len(), found);
    code
}
