//! Which library an outside name is from, and what calling it implies: `data/libraries.toml`.

use foldhash::{HashMap, HashSet};
use serde::Deserialize;
use std::sync::LazyLock;

/// A known library: its names and modules, and what calling it implies.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Library {
    pub name: String,
    family: String,
    pub implies: String,
    #[serde(default)]
    names: String,
    #[serde(default)]
    modules: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Table {
    common_methods: String,
    library: Vec<Library>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    toml::from_str(include_str!("../data/libraries.toml")).expect("libraries.toml is checked by a test")
});

type Keys = HashMap<(&'static str, &'static str), &'static Library>;

fn keys(list: fn(&'static Library) -> &'static str) -> Keys {
    TABLE
        .library
        .iter()
        .flat_map(|library| list(library).split_whitespace().map(move |key| ((library.family.as_str(), key), library)))
        .collect()
}

static NAMES: LazyLock<Keys> = LazyLock::new(|| keys(|library| &library.names));
static MODULES: LazyLock<Keys> = LazyLock::new(|| keys(|library| &library.modules));

pub fn is_common_method(name: &str) -> bool {
    static COMMON: LazyLock<HashSet<&str>> = LazyLock::new(|| TABLE.common_methods.split_whitespace().collect());
    COMMON.contains(name)
}

/// What is being looked up in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum KeyKind {
    Name,
    Module,
}

/// The longest key that is `text`, a prefix with `*`, or (for a module) a module above it.
fn longest(keys: &Keys, family: &str, text: &str, kind: KeyKind) -> Option<&'static Library> {
    let get = |key: &str| keys.get(&(family, key)).copied();
    (1..=text.len()).rev().filter(|&end| text.is_char_boundary(end)).find_map(|end| {
        let (head, rest) = text.split_at(end);
        let is_whole = rest.is_empty() || (kind == KeyKind::Module && rest.starts_with(['.', ':', '/']));
        is_whole.then(|| get(head)).flatten().or_else(|| get(&format!("{head}*")))
    })
}

pub fn of_module(family: &str, module: &str) -> Option<&'static Library> {
    longest(&MODULES, family, module, KeyKind::Module)
        .or_else(|| longest(&MODULES, family, module.strip_prefix("node:")?, KeyKind::Module))
}

pub fn of_name(family: &str, name: &str) -> Option<&'static Library> {
    longest(&NAMES, family, name, KeyKind::Name)
}

/// Whether the table has this very name. A prefix proves less: the code may be that library itself.
pub fn lists_name(family: &str, name: &str) -> bool {
    let keys: &HashMap<(&str, &str), _> = &NAMES;
    keys.contains_key(&(family, name))
}

/// Every purpose that the table knows.
pub fn purposes() -> Vec<&'static str> {
    let mut purposes: Vec<_> = TABLE.library.iter().map(|library| library.implies.as_str()).collect();
    purposes.sort_unstable();
    purposes.dedup();
    purposes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_prefixes_and_modules_find_their_library() {
        let found = [
            of_name("c", "socket"),
            of_name("c", "EVP_DigestInit_ex"),
            of_module("java", "java.net.http.HttpClient"),
            of_module("python", "subprocess.run"),
        ];
        assert_eq!(
            found.map(|library| library.unwrap().implies.as_str()),
            ["network", "cryptography", "network", "processes"]
        );
        assert!(
            of_name("c", "socketeer").is_none()
                && of_module("python", "subprocessing").is_none()
                && of_name("go", "EVP_x").is_none()
        );
        assert!(is_common_method("add") && !is_common_method("evictOldest"));
    }
}
