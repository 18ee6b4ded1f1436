//! Operations as programs call them: with values for arguments. A call becomes the words of a command, so that it gets
//! the command's own defaults and checks.

use crate::{Door, Error, Invocation, Result};
use clap::{Arg, Command, CommandFactory};
use serde_json::{Map, Value};
use std::sync::LazyLock;

/// Options that name files or reach the network, which only the user may do.
pub const USERS_OWN: [&str; 13] = [
    "index",
    "model",
    "terms-model",
    "embedder",
    "reranker",
    "table",
    "issues",
    "plugin",
    "output-dir",
    "allow-network",
    "refresh",
    "encoding",
    "verbose",
];

/// An operation as a door needs to know it.
#[derive(Clone)]
pub struct Entry {
    /// `["claim", "search"]`
    pub path: Vec<String>,
    /// Its arguments, with their names, types and help.
    pub command: Command,
}

pub fn entries() -> &'static [Entry] {
    fn collect(command: &Command, path: &[String], entries: &mut Vec<Entry>) {
        for child in command.get_subcommands() {
            let path = [path, &[child.get_name().to_owned()]].concat();
            if child.has_subcommands() {
                collect(child, &path, entries);
            } else {
                entries.push(Entry { path, command: child.clone() });
            }
        }
    }
    static ALL: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let (mut root, mut entries) = (Invocation::command(), Vec::new());
        root.build();
        collect(&root, &[], &mut entries);
        entries
    });
    &ALL
}

/// The known name that a slip of the fingers could have made this one of.
pub fn nearest<T: AsRef<str>>(name: &str, known: impl IntoIterator<Item = T>) -> Option<String> {
    let measured = known.into_iter().map(|it| (strsim::osa_distance(name, it.as_ref()), it.as_ref().to_owned()));
    measured.filter(|(distance, _)| (1..=1 + name.len().min(12) / 4).contains(distance)).min().map(|(_, it)| it)
}

impl Entry {
    pub fn named(function: &str) -> Option<&'static Self> {
        entries().iter().find(|entry| entry.function_name() == function)
    }

    /// `claim_search`. Rhai has a `print` and an `import` of its own.
    pub fn function_name(&self) -> String {
        match self.path.join("_").replace('-', "_").as_str() {
            "print" => "print_excerpts".into(),
            name @ ("import" | "export") => format!("{name}_index"),
            // These would hide methods of strings, arrays and values.
            name @ ("list" | "remove" | "tag" | "describe") => format!("index_{name}"),
            name => name.into(),
        }
    }

    pub fn about(&self) -> String {
        self.command.get_about().map(ToString::to_string).unwrap_or_default()
    }

    /// Without those of every command.
    pub fn own_arguments(&self) -> impl Iterator<Item = &Arg> {
        self.command.get_arguments().filter(|argument| !argument.is_global_set())
    }

    pub fn key(argument: &Arg) -> String {
        argument.get_long().unwrap_or(argument.get_id().as_str()).replace('-', "_")
    }

    fn argument(&self, key: &str) -> Result<&Arg> {
        let names = |argument: &Arg| {
            let aliases = argument.get_visible_aliases().unwrap_or_default();
            Vec::from_iter(aliases.into_iter().map(|name| name.replace('-', "_")).chain([Self::key(argument)]))
        };
        self.command.get_arguments().find(|it| names(it).contains(&key.replace('-', "_"))).ok_or_else(|| {
            let remedy = match nearest(key, self.command.get_arguments().flat_map(names)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("it has: {}", self.own_arguments().flat_map(names).collect::<Vec<_>>().join(", ")),
            };
            Error::Usage(format!("`{}` has no option `{key}`; {remedy}", self.function_name()))
        })
    }

    /// `named` may hold positional arguments too, which then follow `positional`.
    pub fn words(&self, mut positional: Vec<String>, named: &Map<String, Value>, door: Door) -> Result<Vec<String>> {
        let (mut words, mut by_name) = (self.path.clone(), Vec::new());
        for (key, value) in named.iter().filter(|(_, value)| !value.is_null()) {
            let argument = self.argument(key)?;
            let Some(long) = argument.get_long() else {
                by_name.push((argument.get_index(), texts(key, value)?));
                continue;
            };
            if !door.is_trusted() && USERS_OWN.contains(&long) {
                return Err(Error::Usage(format!("{} cannot set `{key}`; give --{long} when you run it", door.who())));
            }
            match (argument.get_action().takes_values(), value) {
                (true, _) => words.extend(texts(key, value)?.iter().map(|text| format!("--{long}={text}"))),
                (false, Value::Bool(on)) => words.extend(on.then(|| format!("--{long}"))),
                (false, other) => {
                    return Err(Error::Usage(format!("the option `{key}` is true or false, not {other}")));
                }
            }
        }
        by_name.sort();
        positional.extend(by_name.into_iter().flat_map(|(_, texts)| texts));
        words.extend((!positional.is_empty()).then(|| "--".into()));
        Ok([words, positional].concat())
    }
}

fn texts(key: &str, value: &Value) -> Result<Vec<String>> {
    // Restatements are naturally a map, from the labels of elements to words.
    if let Some(map) = value.as_object().filter(|_| key == "plain") {
        let pair = |(label, words): (&String, &Value)| Ok(format!("{label}={}", texts(label, words)?.join("; ")));
        return map.iter().map(pair).collect();
    }
    let text = |value: &Value| match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        other => Err(Error::Usage(format!("`{key}` takes a text, a number or a list of them, not {other}"))),
    };
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(text).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_and_argument_has_help_and_a_name_of_its_own() {
        for Entry { path, command } in entries() {
            assert!(command.get_about().is_some(), "{path:?}");
            for argument in command.get_arguments() {
                assert!(argument.get_help().is_some(), "{path:?} {}", argument.get_id());
                // clap checks this only in a debug build.
                let twins = command
                    .get_arguments()
                    .filter(|it| it.get_id() == argument.get_id() || Entry::key(it) == Entry::key(argument));
                assert_eq!(twins.count(), 1, "{path:?} {}", argument.get_id());
            }
        }
    }
}
