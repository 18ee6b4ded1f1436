//! JavaScript's two module systems. A default export goes by the name `default`.

use inquest_outline::{FIRST, Node, Reader, Role, binding};
use inquest_plugin::parsing::Import;

fn record<'r>(reader: &'r mut Reader, source: Node, at: u32) -> &'r mut Import {
    let module = source.unquoted();
    let import = reader.found.import(module, at);
    import.own = module.starts_with('.');
    import
}

pub(crate) fn import<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    let Some(source) = node.part("source").or_else(|| node.part(FIRST)?.part("source")) else { return };
    reader.quiet(node);
    let import = record(reader, source, node.start());
    node.visit(|part| {
        let first = part.part(FIRST).map_or("", Node::text);
        match part.kind() {
            "namespace_import" | "namespace_export" | "import_require_clause" => import.alias = first.into(),
            "import_specifier" | "export_specifier" => {
                let name = part.part("name").map_or(first, Node::unquoted);
                import.bindings.push(binding(name, part.part("alias").map_or(name, Node::unquoted)));
            }
            "identifier" => import.bindings.push(binding("default", part.text())),
            _ => return true,
        }
        false
    });
    if node.kind() == "export_statement" && node.parts().all(|part| part.index == source.index) {
        import.bindings.push(binding("*", "*"));
    }
}

/// `export ... from` imports what it passes on.
pub(crate) fn export<'a>(reader: &mut Reader<'a>, node: Node<'a>) {
    if node.part("source").is_some() {
        import(reader, node);
    }
}

/// Reads the arguments of `require(...)` or `import(...)`.
pub(crate) fn require<'a>(reader: &mut Reader<'a>, arguments: Node<'a>) {
    let is_import =
        |call: &Node| call.part("function").is_some_and(|callee| matches!(callee.text(), "require" | "import"));
    let Some(call) = arguments.parent().filter(is_import) else { return };
    let Some(source) = arguments.part(FIRST).filter(|source| matches!(source.role(), Role::Text)) else { return };
    let import = record(reader, source, call.start());
    let value = call.within("await_expression").unwrap_or(call);
    let member = value.within("member_expression");
    let Some(target) = member.unwrap_or(value).within("variable_declarator").and_then(|holder| holder.part("name"))
    else {
        return;
    };
    match member.and_then(|member| member.part("property")) {
        Some(name) if target.is_name() => import.bindings.push(binding(name.text(), target.text())),
        None if target.is_name() => import.alias = target.text().into(),
        Some(_) => {}
        None => {
            let pairs =
                target.parts().map(|part| (part.part("key").unwrap_or(part), part.part("value").unwrap_or(part)));
            let pairs = pairs.filter(|(name, local)| name.is_name() && local.is_name());
            import.bindings.extend(pairs.map(|(name, local)| binding(name.text(), local.text())));
        }
    }
}
