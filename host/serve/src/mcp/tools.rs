//! The tools: a few operations of the catalogue, each with a few of its arguments.

use super::{compact, routing};
use crate::{Service, schema};
use inquest_console::nearest;
use inquest_ops::Entry;
use rmcp::model::ToolAnnotations;
use serde_json::{Map, Value, json};

const USUAL_TOKENS: u64 = 2000;
const MOST_QUERIES: usize = 20;

pub struct Tool {
    pub name: &'static str,
    about: &'static str,
    /// Its main argument, which becomes the operation's first: the name, the name for several at once, and the help.
    main: Option<(&'static str, Option<&'static str>, &'static str)>,
    /// The argument that chooses among several operations. The first is the default.
    choice: Option<&'static str>,
    operations: &'static [&'static str],
    /// As the catalogue names and describes them.
    options: &'static [&'static str],
}

const PLAIN: Tool = Tool { name: "", about: "", main: None, choice: None, operations: &[], options: &[] };

static TOOLS: [Tool; 11] = [
    Tool {
        name: "find",
        about: "Find code by what it does, when you do not know its names. Ranks functions, classes and sections of \
                documents by words and by meaning, each with its best line.",
        main: Some(("query", Some("queries"), "A question or topic: `how are old entries evicted`")),
        operations: &["find"],
        options: &["limit", "path", "language", "exclude_tests", "expand"],
        ..PLAIN
    },
    Tool {
        name: "search",
        about: "Find every line that holds a text or matches a regex, with the function around it. `who calls X`, `what \
                does X call` and `where is X defined` go to the call graph, unless `regex` is set.",
        main: Some(("query", Some("queries"), "The text, within one line")),
        operations: &["search"],
        options: &["regex", "case_sensitive", "limit", "path", "language", "exclude_tests"],
        ..PLAIN
    },
    Tool {
        name: "multisect",
        about: "Find the smallest functions, classes, files or folders that hold several terms together.",
        main: Some(("query", Some("queries"), "Terms between semicolons: `cookie;/session|token/;?optional;NOT test`")),
        operations: &["multisect"],
        options: &["min", "limit", "path", "language", "exclude_tests"],
        ..PLAIN
    },
    Tool {
        name: "extract",
        about: "Read the source of a function, class or file, with line numbers.",
        main: Some((
            "unit",
            Some("units"),
            "`NAME`, `Class.name`, `FILE@NAME`, `FILE:LINE`, `FILE`, or `FILE:FIRST-LAST` for just those lines",
        )),
        operations: &["extract"],
        options: &["all"],
        ..PLAIN
    },
    Tool {
        name: "graph",
        about: "Follow calls: a function's callers or callees, its call tree, a chain of calls `to` another, all that leads \
                to it (impact), its tests, or a class's subclasses and bases. Each edge says how sure it is.",
        main: Some(("unit", Some("units"), "`NAME`, `Class.name`, `FILE@NAME` or `FILE:LINE`")),
        choice: Some("relation"),
        operations: &["callers", "callees", "call_tree", "call_path", "impact", "tests_for", "subclasses", "bases"],
        options: &["to", "depth", "all", "limit", "path", "exclude_tests"],
    },
    Tool {
        name: "claim_search",
        about: "Rank the functions that may do what a patent claim, or any description in steps, says. Gives the lines \
                that speak to each element, and says how well the claim as a whole is supported. Always give `plain` \
                too: say each step again as the programmer who wrote the code would, naming the technique and the words \
                likely to stand in names and comments, with `;` between steps. That finds far better code.",
        main: Some(("claim", Some("claims"), "The claim's whole text, or `case:NAME` for a saved one")),
        operations: &["claim_search"],
        options: &["plain", "by_element", "limit", "path", "language", "exclude_tests"],
        ..PLAIN
    },
    Tool {
        name: "ask",
        about: "Have the server's language model answer from the code, with citations. It is slow. Where the server has \
                no model, it lists what one would read.",
        main: Some(("question", Some("questions"), "A question about the code")),
        operations: &["ask"],
        options: &["top", "path"],
        ..PLAIN
    },
    Tool {
        name: "notes",
        about: "List, search or add the notes that are kept on functions. A note follows its function through edits. \
                `add` takes `unit` and `text`, and `find` takes `words`.",
        choice: Some("action"),
        operations: &["note_list", "note_find", "note_add"],
        options: &["unit", "text", "words", "tag"],
        ..PLAIN
    },
    Tool {
        name: "script",
        about: "Run Rhai code that combines searches. Every operation is a function with a map of options. Results join \
                with `&`, `|` and `-`, and have .filter, .take, .callers() and .callees(): \
                `(multisect(\"lock;retry\") & calling(\"sleep\")).filter(|f| f.lines > 20).callers()`. It has no files or network.",
        main: Some(("code", None, "Its last value, and what it prints, are the answer")),
        operations: &["eval"],
        ..PLAIN
    },
    Tool {
        name: "index",
        about: "Index a folder within the server's roots, which other tools then name in `index`. The server's own index \
                keeps itself up to date.",
        options: &["sources", "force"],
        operations: &["index"],
        ..PLAIN
    },
    Tool {
        name: "status",
        about: "Say what is indexed: files, languages and functions.",
        operations: &["status"],
        ..PLAIN
    },
];

pub fn offered(service: &Service) -> impl Iterator<Item = &'static Tool> {
    TOOLS.iter().filter(|tool| service.offers(tool.operations[0]))
}

impl Tool {
    fn choices(&self) -> Vec<&str> {
        self.operations.iter().map(|operation| operation.trim_start_matches("note_")).collect()
    }

    fn properties(&self) -> Map<String, Value> {
        let mut properties = Map::new();
        if let Some((one, several, help)) = self.main {
            properties.insert(one.into(), json!({"type": "string", "description": help}));
            let list = json!({"type": "array", "items": {"type": "string"}, "description": format!("Several in one call, in place of `{one}`")});
            properties.extend(several.map(|several| (several.into(), list)));
        }
        properties.extend(self.choice.map(|name| {
            (name.into(), json!({"type": "string", "enum": self.choices(), "default": self.choices()[0]}))
        }));
        let arguments = || {
            self.operations.iter().rev().filter_map(|name| Entry::named(name)).flat_map(|it| it.command.get_arguments())
        };
        for argument in self.options.iter().filter_map(|key| arguments().find(|argument| Entry::key(argument) == *key))
        {
            // Some clients refuse a choice of types, and one value is taken where a list is.
            let mut schema = schema::of_argument(argument);
            if let Some(Value::Array(types)) = schema.as_object_mut().and_then(|fields| fields.remove("anyOf")) {
                schema["type"] = types[0]["type"].clone();
            }
            properties.insert(Entry::key(argument), schema);
        }
        properties.insert("index".into(), schema::index());
        properties.insert(
            "max_tokens".into(),
            json!({"type": "integer", "default": USUAL_TOKENS, "description": "The budget for the answer"}),
        );
        properties
    }

    pub fn describe(&self) -> rmcp::model::Tool {
        let required = self.main.filter(|(_, several, _)| several.is_none()).map(|(one, ..)| one.to_owned());
        let schema =
            schema::object(self.properties(), required.into_iter().collect()).as_object().cloned().unwrap_or_default();
        // A script is no operation, and may call any.
        let only_reads =
            self.operations.iter().all(|name| Entry::named(name).is_some_and(|it| it.operation.only_reads()));
        let annotations = ToolAnnotations::new().read_only(only_reads).destructive(false).open_world(false);
        rmcp::model::Tool::new(self.name, self.about, schema).with_annotations(annotations)
    }

    /// An error only if every query fails.
    pub fn call(&self, service: &Service, mut arguments: Map<String, Value>) -> Result<String, String> {
        arguments.retain(|_, value| !value.is_null());
        let known = self.properties();
        if let Some(key) = arguments.keys().find(|key| !known.contains_key(*key)) {
            let all = || known.keys().cloned().collect::<Vec<_>>().join(", ");
            let remedy = nearest(key, known.keys())
                .map_or_else(|| format!("it has: {}", all()), |near| format!("did you mean `{near}`?"));
            return Err(format!("`{}` has no argument `{key}`; {remedy}", self.name));
        }
        let tokens =
            arguments.remove("max_tokens").map_or(Some(USUAL_TOKENS), |tokens| tokens.as_u64().filter(|&it| it >= 50));
        let tokens = tokens.ok_or("`max_tokens` takes a whole number, from 50 up")? as usize;
        let operation = match self.choice.and_then(|name| arguments.remove(name)) {
            None => self.operations[0],
            Some(chosen) => {
                let position = self.choices().iter().position(|known| chosen == *known);
                self.operations[position.ok_or_else(|| format!("choose from: {}", self.choices().join(", ")))?]
            }
        };
        if (operation == "call_path") != arguments.contains_key("to") {
            return Err("the relation `call_path` needs `to`, and no other takes it".into());
        }
        let queries = self.queries(&mut arguments)?;
        let mut said = Vec::new();
        if operation != "index" || !arguments.contains_key("sources") {
            said = service.freshen(arguments.get("index")).map_err(|error| error.to_string())?;
        }

        let mut text = String::new();
        let mut failures = 0;
        for (position, query) in queries.iter().enumerate() {
            let heading = query
                .as_ref()
                .filter(|_| queries.len() > 1)
                .map(|it| format!("## {:.60}\n", it.lines().next().unwrap_or_default()));
            let (body, remarks) =
                answer(service, operation, query.as_deref(), arguments.clone()).unwrap_or_else(|error| {
                    failures += 1;
                    (compact::as_arguments(&error.to_string()) + "\n", Vec::new())
                });
            // What one query leaves goes to the next.
            let share = tokens.saturating_sub(text.len().div_ceil(inquest_search::briefing::BYTES_PER_TOKEN))
                / (queries.len() - position);
            text += &compact::fit(
                &(heading.unwrap_or_default() + body.as_str()),
                &[std::mem::take(&mut said), remarks].concat(),
                share,
            );
        }
        if failures == queries.len() { Err(text) } else { Ok(text) }
    }

    fn queries(&self, arguments: &mut Map<String, Value>) -> Result<Vec<Option<String>>, String> {
        let Some((one, several, _)) = self.main else { return Ok(vec![None]) };
        let given = [Some(one), several].into_iter().filter_map(|key| arguments.remove(key?));
        let each: Vec<_> = given.flat_map(|value| value.as_array().cloned().unwrap_or_else(|| vec![value])).collect();
        let texts: Vec<_> = each.iter().map(|value| value.as_str().map(str::to_owned)).collect();
        let is_valid = (1..=MOST_QUERIES).contains(&texts.len()) && texts.iter().all(Option::is_some);
        let or_several = several.map_or(String::new(), |several| format!(", or up to {MOST_QUERIES} in `{several}`"));
        is_valid.then_some(texts).ok_or_else(|| format!("give a text in `{one}`{or_several}"))
    }
}

/// The text, and its remarks.
fn answer(
    service: &Service,
    mut operation: &str,
    mut query: Option<&str>,
    mut arguments: Map<String, Value>,
) -> crate::Result<(String, Vec<String>)> {
    let mut remarks = Vec::new();
    let is_plain_search = operation == "search" && arguments.get("regex") != Some(&Value::Bool(true));
    if let Some((routed, name)) = query.filter(|_| is_plain_search).and_then(routing::route) {
        remarks.push(format!("Taken as `{routed}` of `{name}`; set `regex` to search for the words themselves."));
        (operation, query) = (routed, Some(name));
        arguments.remove("regex");
        let (key, value) = if routed == "find" { ("limit", json!(3)) } else { ("all", json!(true)) };
        arguments.entry(key).or_insert(value);
    }
    let first = Entry::named(operation)
        .and_then(|entry| entry.command.get_positionals().next())
        .map_or("code".into(), Entry::key);
    arguments.extend(query.map(|query| (first, query.into())));
    let answer = service.call(operation, arguments)?;
    Ok((compact::text(&answer), [remarks, answer.remarks].concat()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_is_in_the_catalogue() {
        for tool in &TOOLS {
            assert!(
                tool.operations.iter().all(|name| *name == "eval" || Entry::named(name).is_some()),
                "{}",
                tool.name
            );
            assert!(tool.options.iter().all(|option| tool.properties().contains_key(*option)), "{}", tool.name);
        }
    }
}
