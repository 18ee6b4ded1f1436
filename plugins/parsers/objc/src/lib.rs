//! Objective-C and Objective-C++. A method's name is its whole selector, as in `insertObject:atIndex:`.
//!
//! What is not C is read by [`directives`] and blanked. The rest goes the way of any C file, so that macros and
//! conditionals lose no function here either.

mod directives;
mod messages;
#[cfg(test)]
mod tests;

use directives::Directives;
use inquest_c_tables::C_FAMILY;
use inquest_c_tokens::{Dialect, Reading};
use inquest_outline::words::{Sort, words};
use inquest_outline::{
    Definition, FIRST, Findings, LAST, Language, NameMap, Node, REACH, Reader, Role, Role::*, Type, is_capitalised,
    slice,
};
use inquest_plugin::parsing::{self, CallKind, Source};
use inquest_plugin::text::{Span, Token, TokenClass};
use std::iter::successors;

inquest_outline::parser!(OBJC, |_| tree_sitter_objc::LANGUAGE.into());

static OBJC: Language = Language {
    roles: &[ROLES, inquest_c_tables::ROLES],
    string_type: "NSString",
    reserved: &["self", "super", "nil", "Nil", "YES", "NO", "_cmd"],
    made_by,
    parse: Some(|language, grammar, source, found| read(source, found).parse(language, grammar, &source.text)),
    finish,
    ..C_FAMILY
};

const ROLES: &[(&str, Role)] = &[
    ("block_literal", Quirk(block)),
    ("generic_specifier", Generic(FIRST)),
    ("typedefed_specifier", Inner(LAST)),
    ("protocol_reference_list", Dotted),
];

/// Those that the reader of C takes for names, or that the grammar does where it is lost.
const KEYWORDS: &str =
    "self super nil Nil YES NO _cmd id in instancetype BOOL Class SEL const if else return namespace using static";

/// Marks a call that has its whole selector, until `finish` has joined it to what the grammar saw of it.
const SELECTOR: u32 = u32::MAX;

fn read<'a>(source: &'a Source, found: &mut Findings) -> Reading<'a> {
    let text = source.text.as_str();
    let is_cpp =
        source.path.ends_with(".mm") || ["\nnamespace ", "\nclass ", "\ntemplate"].iter().any(|it| text.contains(it));
    let Directives { mut plain, methods, tokens, .. } = Directives::read(text, &mut found.outline);
    // Outside a header, declaring another class's method is a way to reach what a framework hides.
    if !source.path.ends_with(".h") {
        let implemented: NameMap<_, _> = methods.iter().map(|method| (method.owner, ())).collect();
        found.outline.declarations.retain(|declared| implemented.contains_key(&*declared.owner));
    }
    let messages = messages::respell(text, &mut plain);
    let plain = String::from_utf8(plain).unwrap_or_default();
    let plain = Source { path: source.path.clone(), language: String::new(), text: plain, settings: Vec::new() };
    let dialect = if is_cpp { Dialect::Cpp } else { Dialect::C };
    let Reading { digest, landmarks: functions } = inquest_c_tokens::read(&plain, dialect, found);
    if let Some(all) = &mut found.tokens {
        let is_real = |Span { start, end }| slice(text, start, end) == slice(&plain.text, start, end);
        all.retain(|token| is_real(token.span));
        all.extend(tokens);
    }

    for message in messages {
        let kind = if message.is_sent { CallKind::Member } else { CallKind::Reference };
        let call = found.call(&message.selector(), message.keywords[0].span.start, kind);
        call.qualifier = if message.receiver == "self" { "this" } else { message.receiver }.into();
        call.arguments = message.colons.len().try_into().ok().filter(|_| message.is_sent && !message.is_variadic);
        call.receiver_call = Some(SELECTOR);
        for keyword in &message.keywords {
            found.token(keyword.span, TokenClass::Call);
        }
    }

    // Each method stands in the plain text as a function with the same body.
    let starts: NameMap<_, _> = methods.iter().map(|method| (method.span.start, ())).collect();
    let mut methods: NameMap<_, _> = methods.into_iter().map(|method| (method.body, method)).collect();
    let mut landmarks = Vec::new();
    for function in functions {
        match methods.remove(&function.body) {
            Some(method) => {
                landmarks.push(Definition { span: Span { end: function.span.end, ..method.span }, ..method })
            }
            None if function.name == directives::STAND_IN => found.outline.problems.push(function.span),
            None => landmarks.push(transfer(function, &plain.text, text)),
        }
    }
    // One whose end was not found is there all the same.
    found.outline.problems.extend(methods.values().map(|method| method.span));
    landmarks.extend(methods.into_values());
    landmarks.sort_by_key(Definition::opens);
    // However the braces were paired, no method of a class holds another.
    let mut next = text.len();
    for method in landmarks.iter_mut().rev().filter(|it| starts.contains_key(&it.span.start)) {
        method.span.end = method.span.end.min(text[..next].trim_end().len() as u32).max(method.body);
        next = method.span.start as usize;
    }
    Reading { digest, landmarks }
}

/// The same definition, with its names borrowed from the same places in another text.
fn transfer<'a>(definition: Definition, from: &str, to: &'a str) -> Definition<'a> {
    let moved = |name: &str| {
        let start = name.as_ptr().addr().checked_sub(from.as_ptr().addr());
        start.and_then(|start| to.get(start..start + name.len())).unwrap_or("")
    };
    let Definition { name, kind, qualifier, owner, flags, span, body, arity, returns, bases, qualifies, .. } =
        definition;
    let qualifier = qualifier.into_owned().into();
    let owner = moved(owner);
    let returns = Some(moved(returns.name())).filter(|name| !name.is_empty()).map_or(Type::Unknown, Type::Named);
    let bare = Definition::new(name.into_owned(), kind, span, body);
    Definition { qualifier, owner, flags, arity, returns, bases, qualifies, ..bare }
}

/// `[Cache new]`, `[[Cache alloc] init]`
fn made_by<'a>(reader: &Reader<'a>, callee: Node<'a>) -> Option<Type<'a>> {
    let sends = |callee: Node, word: &str| {
        callee
            .part("field")
            .and_then(|name| reader.text.get(name.start() as usize..))
            .is_some_and(|it| it.starts_with(word))
    };
    let maker = if sends(callee, "init") { callee.part("argument")?.part("function")? } else { callee };
    let class = maker.part("argument").filter(|class| class.is_name())?.text();
    ((sends(maker, "alloc") || sends(maker, "new]")) && is_capitalised(class)).then_some(Type::Named(class))
}

fn declared(declarator: Node) -> Option<Node> {
    let inner = |node: &Node<'_>| node.kind().ends_with("_declarator");
    let layers =
        successors(Some(declarator), |node| inner(node).then(|| node.part("declarator").or(node.part(LAST)))?);
    layers.take(REACH).last().filter(|name| name.kind() == "identifier")
}

fn block<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    reader.block(node);
    for parameter in node.child("parameter_list").into_iter().flat_map(Node::parts) {
        if let Some(name) = parameter.part("declarator").and_then(declared) {
            reader.bind(name, reader.type_in(parameter.part("type")), TokenClass::Parameter, 0);
        }
    }
}

/// Leaves one call for each message, with its selector and with what is known of its receiver.
fn join_messages(calls: &mut Vec<parsing::Call>) {
    let is_message = |call: &parsing::Call| call.receiver_call == Some(SELECTOR);
    let messages: NameMap<_, _> =
        calls.iter().enumerate().filter(|it| is_message(it.1)).map(|(at, it)| (it.at, at)).collect();
    let mut kept = Vec::new();
    let mut positions = vec![None; calls.len()];
    for (position, call) in calls.iter().enumerate() {
        if call.name != "@" && (is_message(call) || !messages.contains_key(&call.at)) {
            positions[position] = Some(kept.len());
            kept.push(parsing::Call { receiver_call: None, ..call.clone() });
        }
    }
    let moved = |position: usize| positions[*messages.get(&calls[position].at).unwrap_or(&position)];
    for (position, seen) in calls.iter().enumerate().filter(|(_, call)| !is_message(call)) {
        let Some(call) = moved(position).map(|at| &mut kept[at]) else { continue };
        if call.qualifier.is_empty() {
            call.qualifier.clone_from(&seen.qualifier);
        }
        call.receiver_type.clone_from(&seen.receiver_type);
        call.receiver_call = seen.receiver_call.and_then(|inner| moved(inner as usize)).map(|at| at as u32);
    }
    *calls = kept;
}

fn finish<'a>(reader: &mut Reader<'a>, _: Node<'a>) {
    join_messages(&mut reader.found.outline.calls);
    let Some(tokens) = &mut reader.found.tokens else { return };
    let is_made_up = |token: &Token| matches!(slice(reader.text, token.span.start, token.span.end), "@" | " " | "(");
    tokens.retain(|token| !is_made_up(token));
    // The grammar saw respelt words, and some of them only in part.
    let classes: NameMap<_, _> = tokens.iter().map(|token| (token.span.start, token.class)).collect();
    let mut before = ["", ""];
    let mut reached = 0;
    let mut in_heading = false;
    for word in words(reader.text, Span { start: 0, end: reader.text.len() as u32 }) {
        // A heading is prose, which a masker has to hide like any name.
        let starts_line = reader.between(reached, word.span.start).contains('\n');
        in_heading = !starts_line && (in_heading || before == ["pragma", "mark"]);
        let class = match classes.get(&word.span.start).copied() {
            _ if word.sort != Sort::Name => None,
            _ if before[1] == "@" || directives::is_listed(KEYWORDS, word.text) => Some(TokenClass::Keyword),
            Some(TokenClass::Keyword) if in_heading => Some(TokenClass::Variable),
            class => class,
        };
        if let Some(class) = class {
            reader.found.token(word.span, class);
        }
        before = [before[1], word.text];
        reached = word.span.end;
    }
    reader.classify_gaps("");
}
