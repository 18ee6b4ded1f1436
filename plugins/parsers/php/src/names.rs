//! Namespaces, imports, and the names that stand for other names.

use inquest_outline::{FIRST, LAST, NameMap, Node, REACH, Reader, Role, Type, slice};
use inquest_plugin::parsing::{CallKind, Outline, UnitKind};
use inquest_plugin::text::TokenClass;
use inquest_scripting::{RECENT_IMPORTS, recount, rescue};

/// In bytes. Each unit gets a copy.
const LONGEST_NAMESPACE: usize = 400;

pub(crate) fn import<'a>(reader: &mut Reader<'a>, clause: Node<'a>) {
    let Some((path, name)) = clause.part(FIRST).and_then(|path| Some((path, path.last_name()?))) else { return };
    let alias = clause.part("alias").unwrap_or(name);
    for name in [name, alias] {
        reader.label(name, TokenClass::Type);
    }
    let group = clause.within("namespace_use_group").and_then(Node::previous);
    let module = group.map_or(path.text().into(), |prefix| format!("{}\\{}", prefix.text(), path.text()));
    reader.found.import(module.trim_start_matches('\\'), clause.start()).alias = alias.text().into();
}

/// The type by its own name, where `use` gave it another; unknown where the name fits many classes.
pub(crate) fn unaliased<'a>(reader: &Reader<'a>, ty: Type<'a>) -> Type<'a> {
    let Type::Named(name) = ty else { return ty };
    if matches!(name, "self" | "static" | "mixed" | "object") {
        return Type::Unknown;
    }
    let import = reader.found.outline.imports.iter().rev().take(RECENT_IMPORTS).find(|import| import.alias == name);
    let clause = import.and_then(|import| reader.text.get(import.at as usize..));
    let path = clause.and_then(|clause| clause.split([' ', '\t', '\n', ',', ';', '}']).next());
    path.and_then(|path| path.rsplit('\\').next()).map_or(ty, Type::Named)
}

/// Of `__DIR__ . '/lib/a.php'`, only the end is known.
pub(crate) fn include<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(path) = node.part(FIRST).map(Node::peeled) else { return };
    let last = path.part("right").unwrap_or(path);
    let tail = last.part(LAST).filter(|tail| tail.kind() == "string_content").map_or("", Node::text);
    if tail.rsplit('/').next().is_some_and(|name| name.find('.').is_some_and(|dot| dot > 0)) {
        let is_beside = path.part("left").is_some_and(|it| matches!(it.text(), "__DIR__" | "dirname(__FILE__)"));
        let own = (is_beside || tail.starts_with('.')) && !tail.contains("vendor/");
        let is_whole = last.index == path.index && last.parts().count() == 1;
        let module = if is_whole { tail } else { tail.trim_start_matches('/') };
        reader.found.import(module, node.start()).own = own;
    }
}

pub(crate) fn finish<'a>(reader: &mut Reader<'a>, end: Node<'a>) {
    let Some(root) = end.previous() else { return };
    rescue(
        reader,
        root,
        &[("function", UnitKind::Function), ("class", UnitKind::Class), ("trait", UnitKind::Interface)],
    );
    recount(reader, root, |call| {
        let name = called(call)?;
        let list = || call.child("arguments").into_iter().flat_map(Node::parts);
        Some((name, list().all(|argument| !argument.text().starts_with("...")).then(|| list().count())))
    });
    let outline = &mut reader.found.outline;
    revise_calls(reader.text, outline);
    let namespaces = root.parts().filter(|part| part.kind() == "namespace_definition");
    let namespaces: Vec<_> = namespaces.map(|it| (it.start(), it.part("name").map_or("", Node::text))).collect();
    outline.package = namespaces.first().map_or("", |(_, name)| name).into();
    for unit in &mut outline.units {
        let above = &namespaces[..namespaces.partition_point(|&(start, _)| start < unit.span.start)];
        if let Some((_, name)) = above.last().filter(|(_, name)| (1..LONGEST_NAMESPACE).contains(&name.len())) {
            unit.qualified = format!("{name}\\{}", unit.qualified);
        }
    }
}

/// Puts the class's own name for `self`, `static` and an alias.
fn revise_calls(text: &str, outline: &mut Outline) {
    let Outline { imports, units, calls, .. } = outline;
    let names = imports.iter().filter_map(|import| Some((import.alias.as_str(), import.module.rsplit('\\').next()?)));
    let aliases: NameMap<_, _> = names.filter(|(alias, name)| !alias.is_empty() && alias != name).collect();
    let unalias = |name: &mut String| {
        if let Some(&real) = aliases.get(name.as_str()) {
            *name = real.into();
        }
    };
    for base in units.iter_mut().flat_map(|unit| &mut unit.bases) {
        unalias(base);
    }
    let classes: Vec<_> = units.iter().filter(|it| !matches!(it.kind, UnitKind::Function | UnitKind::Method)).collect();
    for call in calls {
        let before = slice(text, 0, call.at);
        match call.kind {
            CallKind::Construct if before.ends_with(['$', '>']) => call.kind = CallKind::Indirect,
            CallKind::Construct if matches!(&*call.name, "self" | "static") => {
                let above = &classes[..classes.partition_point(|class| class.span.start < call.at)];
                if let Some(class) = above.iter().rev().take(REACH).find(|class| call.at < class.span.end) {
                    call.name.clone_from(&class.name);
                }
            }
            CallKind::Construct => unalias(&mut call.name),
            CallKind::Member if is_on_class(before, &call.qualifier) => {
                call.kind = CallKind::Scoped;
                unalias(&mut call.qualifier);
            }
            _ => {}
        }
    }
}

/// Whether the text before a method's name ends in `Class::`.
fn is_on_class(before: &str, qualifier: &str) -> bool {
    let lead = before.strip_suffix("::").and_then(|scope| scope.strip_suffix(qualifier));
    !qualifier.is_empty() && lead.is_some_and(|lead| !lead.ends_with('$'))
}

/// The name that a call or a `new` calls.
pub(crate) fn called(call: Node) -> Option<Node> {
    match *call.role() {
        Role::Call(part, _) | Role::New(part) => call.part(part)?.last_name(),
        _ => None,
    }
}
