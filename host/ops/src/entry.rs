//! Operations as programs call them: with values for arguments. A call becomes the words of a command, so that it gets
//! the command's own defaults and checks.

use crate::catalogue::{self, Invocation};
use crate::operation::Operation;
use crate::{Error, Result};
use clap::{Arg, Command, CommandFactory};
use inquest_console::nearest;
use inquest_session::Caller;
use serde_json::{Map, Value};
use std::sync::LazyLock;

/// Options that name files or reach the network, which only the user may do.
pub const USERS_OWN: [&str; 14] = [
    "index",
    "model",
    "terms-model",
    "embedder",
    "reranker",
    "table",
    "issues",
    "font",
    "plugin",
    "output-dir",
    "allow-network",
    "refresh",
    "encoding",
    "verbose",
];

/// An operation as a door needs to know it.
pub struct Entry {
    pub operation: &'static Operation,
    /// Its arguments, with their names, types and help.
    pub command: Command,
}

/// One for each operation, in the catalogue's order.
pub fn entries() -> &'static [Entry] {
    static ALL: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let mut root = Invocation::command();
        root.build();
        let entry = |operation: &'static Operation| {
            let command = operation.path().try_fold(&root, |outer, name| outer.find_subcommand(name))?;
            Some(Entry { operation, command: command.clone() })
        };
        catalogue::operations().filter_map(entry).collect()
    });
    &ALL
}

impl Entry {
    pub fn of(operation: &Operation) -> Option<&'static Self> {
        entries().iter().find(|entry| entry.operation.name == operation.name)
    }

    /// By the name of its function.
    pub fn named(function: &str) -> Option<&'static Self> {
        entries().iter().find(|entry| entry.function_name() == function)
    }

    /// `claim_search`. Rhai has a `print` and an `import` of its own.
    pub fn function_name(&self) -> String {
        match self.operation.name.replace([' ', '-'], "_").as_str() {
            "print" => "print_excerpts".into(),
            name @ ("import" | "export") => format!("{name}_index"),
            // These would hide methods of strings, arrays and values.
            name @ ("list" | "remove" | "tag" | "describe") => format!("index_{name}"),
            name => name.into(),
        }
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
        let found = self.command.get_arguments().find(|it| names(it).contains(&key.replace('-', "_")));
        found.ok_or_else(|| Error::NoSuchOption {
            function: self.function_name(),
            key: key.to_owned(),
            near: nearest(key, self.command.get_arguments().flat_map(names)),
            known: self.own_arguments().flat_map(names).collect(),
        })
    }

    /// `named` may hold positional arguments too, which then follow `positional`.
    pub fn words(
        &self,
        mut positional: Vec<String>,
        named: &Map<String, Value>,
        caller: Caller,
    ) -> Result<Vec<String>> {
        let mut words: Vec<_> = self.operation.path().map(str::to_owned).collect();
        let mut by_name = Vec::new();
        for (key, value) in named.iter().filter(|(_, value)| !value.is_null()) {
            let argument = self.argument(key)?;
            let Some(long) = argument.get_long() else {
                by_name.push((argument.get_index(), texts(key, value)?));
                continue;
            };
            if caller != Caller::User && USERS_OWN.contains(&long) {
                return Err(Error::UsersOwnOption { caller, key: key.clone(), flag: long.to_owned() });
            }
            if argument.get_action().takes_values() {
                words.extend(texts(key, value)?.iter().map(|text| format!("--{long}={text}")));
            } else if value.as_bool().ok_or_else(|| Error::NotASwitch { key: key.clone(), value: value.to_string() })? {
                words.push(format!("--{long}"));
            }
        }
        by_name.sort();
        positional.extend(by_name.into_iter().flat_map(|(_, texts)| texts));
        if !positional.is_empty() {
            words.push("--".into());
        }
        Ok([words, positional].concat())
    }
}

fn texts(key: &str, value: &Value) -> Result<Vec<String>> {
    // These are naturally maps, from the labels or the terms of a claim to words.
    if let Some(map) = value.as_object().filter(|_| ["plain", "construe", "reword", "split"].contains(&key)) {
        let pair = |(label, words): (&String, &Value)| Ok(format!("{label}={}", texts(label, words)?.join("; ")));
        return map.iter().map(pair).collect();
    }
    let text = |value: &Value| match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        other => Err(Error::NotAText { key: key.to_owned(), value: other.to_string() }),
    };
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(text).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_and_argument_has_help_and_a_name_of_its_own() {
        assert_eq!(entries().len(), catalogue::operations().count());
        for Entry { operation, command } in entries() {
            let path = operation.name;
            assert!(command.get_about().is_some(), "{path:?}");
            for id in operation.policy.named_arguments() {
                assert!(command.get_arguments().any(|argument| argument.get_id() == id), "{path:?} {id}");
            }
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
