//! The Java in a server page. Declarations become functions of the file, and scriptlets its own statements.

use inquest_markup::attributes;
use inquest_outline::excerpt::{Excerpt, find, prose, skip, span};
use inquest_outline::{Findings, binding};
use inquest_plugin::text::TokenClass;

/// What opens code, what closes it, and what makes it a statement. Longer openers come first.
const FORMS: &[(&str, &str, &str)] = &[
    ("<%!", "%>", "\n"),
    ("<%=", "%>", "\n;"),
    ("<%", "%>", "\n"),
    ("<jsp:declaration>", "</jsp:declaration>", "\n"),
    ("<jsp:expression>", "</jsp:expression>", "\n;"),
    ("<jsp:scriptlet>", "</jsp:scriptlet>", "\n"),
];

pub(crate) fn read(text: &str, found: &mut Findings) -> Excerpt {
    let mut code = Excerpt::default();
    let mut done = 0;
    let mut at = 0;
    loop {
        let tag = skip(text, at, |byte| byte != b'<');
        let rest = &text[tag..];
        at = tag + 1;
        if rest.is_empty() {
            prose(text, done, text.len(), found);
            return code;
        } else if rest.starts_with("<%--") {
            at = find(text, tag + 4, "--%>");
        } else if let Some(opener) = ["<%@", "<jsp:directive."].into_iter().find(|opener| rest.starts_with(opener)) {
            at = directive(text, tag, tag + opener.len(), found);
        } else if let Some((opener, closer, ending)) = FORMS.iter().find(|(opener, ..)| rest.starts_with(opener)) {
            let start = tag + opener.len();
            let end = find(text, tag + opener.len(), closer);
            prose(text, done, tag, found);
            at = text.len().min(end + closer.len());
            done = at;
            if opener.starts_with("<jsp") {
                for tag in [span(tag, start), span(end, at)] {
                    found.token(tag, TokenClass::Keyword);
                }
            }
            copy_without_cdata(text, start, end, &mut code, found);
            code.put(ending, end, end);
        }
    }
}

fn copy_without_cdata(text: &str, mut at: usize, end: usize, code: &mut Excerpt, found: &mut Findings) {
    for marker in ["<![CDATA[", "]]>"].into_iter().cycle() {
        let start = find(&text[..end], at, marker);
        code.copy(text, at, start);
        if start == end {
            return;
        }
        at = start + marker.len();
        found.token(span(start, at), TokenClass::Keyword);
    }
}

/// Records what a directive imports or includes, and returns where it ends.
fn directive(text: &str, tag: usize, from: usize, found: &mut Findings) -> usize {
    let (attributes, end) = attributes(text, from);
    for attribute in attributes {
        match attribute.name {
            "import" => {
                for path in attribute.value.split([',', ';']).map(str::trim).filter(|path| !path.is_empty()) {
                    let (module, name) = path.rsplit_once('.').unwrap_or(("", path));
                    found.import(module, tag as u32).bindings.push(binding(name, name));
                }
            }
            "file" => found.own_import(attribute.value, tag as u32).bindings.push(binding("*", "*")),
            _ => {}
        }
    }
    end
}
