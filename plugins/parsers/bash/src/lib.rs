//! Bash, and the shells that it extends. Every command is a call, be it to a function or to a program.

mod script;
#[cfg(test)]
mod tests;

use inquest_outline::{
    END, FIRST, Findings, Grammar, Language, Node, Parsed, Reader, Role, Role::*, Tree, Type, slice,
};
use inquest_plugin::parsing::{CallKind, Source};
use inquest_plugin::text::{Span, TokenClass};
use inquest_scripting::{bare_variable, variable};
use script::Script;

inquest_outline::parser!(BASH, |_| tree_sitter_bash::LANGUAGE.into());

static BASH: Language = Language {
    roles: &[ROLES],
    refine: |_, _, function| script::complete(function),
    parse: Some(parse),
    ..Language::DEFAULT
};

const ROLES: &[(&str, Role)] = &[
    ("word", Quirk(word)),
    ("variable_name", Name),
    ("comment", Comment),
    ("string raw_string ansi_c_string regex", Text),
    ("heredoc_body", Quirk(heredoc)),
    ("heredoc_start heredoc_end extglob_pattern", Quirk(bare_variable)),
    ("simple_expansion expansion command_substitution arithmetic_expansion", Interpolation),
    ("number", Number),
    ("test_operator special_variable_name file_descriptor", Keyword),
    ("function_definition", Function),
    ("variable_assignment", Quirk(assignment)),
    ("declaration_command", Quirk(declaration)),
    ("for_statement", Labels("variable", TokenClass::Variable)),
    ("command", Quirk(command)),
    (END, Quirk(finish)),
];

const KEYWORDS: &[&str] = &[
    ":", ".", "[", "source", "return", "break", "continue", "shift", "true", "false", "time", "then", "else", "fi",
    "do", "done", "esac", "{", "}",
];
/// Commands whose first argument is the command to run.
const RUNNERS: &[&str] = &["command", "builtin", "exec", "time", "sudo", "nohup", "env", "xargs", "eval"];
/// In bytes.
const LONGEST_PATH: usize = 400;

/// A script with faults is parsed again, one outermost statement at a time.
fn parse<'a>(
    language: &Language,
    grammar: &'a Grammar,
    source: &'a Source,
    found: &mut Findings,
) -> Result<Parsed<'a>, String> {
    let text = source.text.as_str();
    let same = |start, end| Span { start, end };
    let whole = Tree::parse(language, grammar, text, text.as_bytes(), same)?;
    if whole.problems.is_empty() {
        return Ok(whole.into());
    }
    let script = Script::read(text, found);
    let tree = Tree::parse_pieces(language, grammar, text, &script.bytes, &script.cuts, same)?;
    Ok(Parsed { tree, landmarks: script.functions })
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && word.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | ':' | '.'))
}

fn word<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let text = node.text();
    let parent = node.parent().map_or("", Node::kind);
    let is_switch = text.strip_prefix('-').is_some_and(|letters| letters.len() <= 2);
    let class = match parent {
        "function_definition" => TokenClass::Function,
        "command_name" if KEYWORDS.contains(&text) => TokenClass::Keyword,
        "command_name" => TokenClass::Call,
        _ if is_switch => TokenClass::Keyword,
        _ => TokenClass::Variable,
    };
    if text.contains(|c: char| c.is_alphanumeric() || c == '_') {
        reader.leaf(node, class);
    }
    // As in `trap cleanup EXIT`.
    if node.field() == "argument" && is_name(text) && !node.previous().is_some_and(is_runner) {
        reader.found.call(text, node.start(), CallKind::Reference);
    }
}

fn is_runner(node: Node) -> bool {
    node.kind() == "command_name" && RUNNERS.contains(&node.text())
}

fn command<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.part("name") else { return };
    let first = node.part("argument");
    let count = node.fields("argument").count();
    match (name.text(), first) {
        ("source" | ".", Some(path)) => return source(reader, node, path),
        ("trap", Some(action)) if action.kind().ends_with("string") => {
            let handler = action.text().get(1..).and_then(|text| text.split([' ', ';', '"', '\'']).next());
            if let Some(handler) = handler.filter(|handler| is_name(handler)) {
                reader.found.call(handler, action.start() + 1, CallKind::Reference);
            }
        }
        _ => {}
    }
    let run = first.filter(|first| is_runner(name) && is_name(first.text())).map(|first| (first, count - 1));
    for (callee, count) in name.part(FIRST).map(|callee| (callee, count)).into_iter().chain(run) {
        if callee.kind() == "word" && !KEYWORDS.contains(&callee.text()) && !callee.text().is_empty() {
            // A backslash only turns aliases off.
            let name = callee.text().strip_prefix('\\').filter(|it| !it.is_empty()).unwrap_or(callee.text());
            let at = callee.end() - name.len() as u32;
            reader.found.call(name, at, CallKind::Plain).arguments = u16::try_from(count).ok();
        }
    }
}

/// Of `"$DIR/lib/a.sh"`, only the end is known.
fn source(reader: &mut Reader, command: Node, path: Node) {
    let text = path.unquoted();
    let tail = match text.bytes().rev().take(LONGEST_PATH).position(|byte| b"$)}`".contains(&byte)) {
        Some(back) => text[text.len() - back..].split_once('/').map_or("", |(_, tail)| tail),
        None if text.len() < LONGEST_PATH => text,
        None => "",
    };
    if !tail.is_empty() {
        let own = text.starts_with("./") || text.starts_with("../") || text.starts_with("$(dirname");
        reader.found.import(&tail.replace(['"', '\''], ""), command.start()).own = own;
    }
}

fn declaration<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let is_local = node.children().next().is_some_and(|verb| matches!(verb.kind(), "local" | "declare" | "typeset"));
    if is_local && reader.scopes.in_code() {
        for name in node.parts().map(|part| part.part("name").unwrap_or(part)).filter(|name| name.is_name()) {
            reader.bind(name, Type::Unknown, TokenClass::Variable, 0);
        }
    }
}

fn assignment<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(name) = node.part("name").filter(|name| name.is_name()) else { return };
    reader.label(name, TokenClass::Variable);
    // Before a command, it lasts only for that command.
    if !reader.scopes.in_code() && node.within("command").is_none() {
        variable(reader, name.text(), node.span(), Type::Unknown);
    }
}

fn heredoc<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    // The break before the closing marker must survive masking.
    let span = Span { start: node.start(), end: node.start() + node.text().trim_end().len() as u32 };
    let code = node.children().filter(|child| matches!(child.role(), Interpolation));
    reader.string_around(span, code.map(Node::span));
}

/// `$name` is never a function, and only in capitals is it likely a constant.
fn finish<'a>(reader: &mut Reader<'a>, _: Node<'a>) {
    let text = reader.text;
    reader.found.outline.calls.retain(|call| {
        let is_expanded = slice(text, 0, call.at).ends_with(['$', '{', '#', '!']);
        call.kind != CallKind::Reference || !is_expanded || call.name.starts_with(char::is_uppercase)
    });
}
