//! Vue gathers the functions of a component's options on one object, which they reach as `this`.

use inquest_outline::slice;
use inquest_plugin::parsing::{CallKind, Outline, Source, UnitFlags, UnitKind};

/// Makes those functions methods of an object named after the file. The units must be in source order.
pub(crate) fn gather_component(source: &Source, outline: &mut Outline) {
    let text = source.text.as_str();
    let file = source.path.rsplit('/').next().unwrap_or("");
    let Some(options) = text.find("export default") else { return };
    let component = file.split('.').next().unwrap_or(file);
    let mut methods = Vec::new();
    let mut reached = options as u32;
    for unit in &mut outline.units {
        if unit.span.start < reached {
            continue;
        }
        reached = unit.span.end;
        let first_word = slice(text, unit.span.start, unit.body).trim_start_matches("async ").split(' ').next();
        let is_declared = matches!(first_word, Some("function" | "const" | "let" | "var" | "export"));
        let is_free = unit.kind == UnitKind::Function && unit.owner.is_empty();
        if is_free && !is_declared && !unit.flags.contains(UnitFlags::ANONYMOUS) {
            unit.kind = UnitKind::Method;
            unit.owner = component.into();
            methods.push(unit.span);
        }
    }
    for call in outline.calls.iter_mut().filter(|call| call.kind == CallKind::Member && call.qualifier.is_empty()) {
        let method = methods.get(methods.partition_point(|method| method.end <= call.at));
        if method.is_some_and(|method| method.start <= call.at) && slice(text, 0, call.at).ends_with("this.") {
            call.qualifier = "this".into();
        }
    }
}
