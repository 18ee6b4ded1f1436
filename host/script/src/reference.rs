//! The function reference and the editors' definitions file, both from what is registered.

use crate::library::Described;
use crate::rows::PROPERTIES;
use crate::{Interpreter, bindings};
use inquest_ops::{Entry, USERS_OWN};

fn options(function: &str) -> Vec<String> {
    let flags = Entry::named(function).into_iter().flat_map(Entry::own_arguments).filter(|it| !it.is_positional());
    flags
        .map(|it| {
            format!(
                "`{}`{}",
                Entry::key(it),
                if it.get_long().is_some_and(|it| USERS_OWN.contains(&it)) { "†" } else { "" }
            )
        })
        .collect()
}

/// As Markdown.
pub fn reference(interpreter: &Interpreter) -> String {
    let mut page = "# Rhai functions\n\n`inquest recipes --reference` writes this page, and `inquest recipes --definitions` writes\n\
        [`inquest.d.rhai`](inquest.d.rhai) for editors. [Recipes](recipes.md) teaches by example. `f(a, b)` may be written\n\
        `a.f(b)`. The type `?` takes several kinds of value.\n"
        .to_owned();
    let topics = interpreter.library.described.chunk_by(|a, b| a.topic == b.topic);
    let (operations, others): (Vec<_>, Vec<_>) = topics.partition(|topic| topic[0].topic == bindings::TOPIC);
    for topic in others {
        page += &format!("\n## {}\n\n| Function | Gives |\n| --- | --- |\n", topic[0].topic);
        page.extend(topic.iter().map(|it| format!("| `{}` | {} |\n", it.signature.replace('|', "\\|"), it.about)));
    }
    page += "\n## Fields of a row\n\nA row has the fields of its command's [JSON](searching.md#json), and these of its unit.\n\n\
             | Field | Type | Meaning |\n| --- | --- | --- |\n";
    page.extend(PROPERTIES.map(|(name, kind, about)| format!("| `{name}` | `{kind}` | {about} |\n")));
    page += "\n## Operations\n\nEach gives `Results`, and takes an optional map of options last; `inquest COMMAND --help` explains them.\n\
             A row or a set may stand wherever units are named. A recipe cannot set the options marked †.\n\n\
             | Function | Does | Options |\n| --- | --- | --- |\n";
    for operation in operations.into_iter().flatten() {
        let call = operation.signature.split("options: Map").next().unwrap_or_default().replace(": ?", "");
        page += &format!(
            "| `{})` | {} | {} |\n",
            call.trim_end_matches(", "),
            operation.about,
            options(operation.name()).join(", ")
        );
    }
    page
}

/// In the form that Rhai's language server reads.
pub fn definitions(interpreter: &Interpreter) -> String {
    let declare = |Described { topic, signature, about }: &Described| {
        let name = signature.split('(').next().unwrap_or_default();
        if !name.starts_with(char::is_alphabetic) {
            return format!("\n/// {about}\nop {name}(Results, Results) -> Results;\n");
        }
        let mut forms = vec![signature.clone()];
        forms.extend(
            (*topic == bindings::TOPIC).then(|| signature.replace(", options: Map", "").replace("options: Map", "")),
        );
        forms.iter().map(|form| format!("\n/// {about}\nfn {form};\n")).collect()
    };
    let getters = PROPERTIES.map(|(name, kind, about)| format!("\n/// {about}\nfn get {name}(row: Row) -> {kind};\n"));
    let all: String = interpreter.library.described.iter().map(declare).chain(getters).collect();
    format!("module static;\n{all}")
}
