//! The user's `config.toml`. Nothing is ever read from an examined tree or the current folder.

use crate::files::{read_text, replace_text};
use crate::{Error, Result};
use inquest_sandbox::Limits;
use inquest_syntax::explain_fault;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::num::NonZeroU16;
use std::path::Path;
use std::time::Duration;
use toml_edit::{DocumentMut, Item, Table, TableLike};

/// All that the file says.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    model: Option<String>,
    terms_model: Option<String>,
    embedder: Option<String>,
    reranker: Option<String>,
    /// Words that no prompt may hold.
    pub redact: Vec<String>,
    server_seconds: Option<NonZeroU16>,
    pub sandbox: SandboxConfig,
    /// By a plugin's name.
    plugins: BTreeMap<String, toml::Table>,
    /// By an index's name. They are kept here, since an index's folder may come from a stranger.
    pub index: BTreeMap<String, Layer>,
}

/// What may differ from index to index.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Layer {
    pub model: Option<String>,
    pub terms_model: Option<String>,
    pub embedder: Option<String>,
    pub reranker: Option<String>,
    pub redact: Vec<String>,
}

/// What one call of a plugin may use.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct SandboxConfig {
    memory_mib: Option<u16>,
    seconds: Option<u16>,
    output_mib: Option<u16>,
}

impl SandboxConfig {
    pub fn limits(&self) -> Limits {
        let usual = Limits::default();
        let bytes = |mib: u16| usize::from(mib) << 20;
        Limits {
            memory: self.memory_mib.map_or(usual.memory, bytes),
            time: self.seconds.map_or(usual.time, |seconds| Duration::from_secs(seconds.into())),
            output: self.output_mib.map_or(usual.output, bytes),
        }
    }
}

impl Config {
    pub fn user_layer(&self) -> Layer {
        Layer {
            model: self.model.clone(),
            terms_model: self.terms_model.clone(),
            embedder: self.embedder.clone(),
            reranker: self.reranker.clone(),
            redact: self.redact.clone(),
        }
    }

    /// The longest that a model's server may stay silent. On a CPU, it reads for minutes before its first word.
    pub fn server_timeout(&self) -> Duration {
        Duration::from_secs(self.server_seconds.map_or(300, |seconds| seconds.get().into()))
    }

    /// A plugin gets every value as text, and a list as one item to a line.
    pub fn plugin_settings(&self) -> impl Iterator<Item = (&str, Vec<(String, String)>)> {
        fn text(value: &toml::Value) -> String {
            match value {
                toml::Value::String(text) => text.clone(),
                toml::Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join("\n"),
                other => other.to_string(),
            }
        }
        let settings = |table: &toml::Table| table.iter().map(|(name, value)| (name.clone(), text(value))).collect();
        self.plugins.iter().map(move |(name, table)| (name.as_str(), settings(table)))
    }

    pub fn load(path: &Path) -> Result<Self> {
        if !path.exists() {
            return Ok(Self::default());
        }
        Self::parse(&read_text(path)?, path)
    }

    fn parse(text: &str, path: &Path) -> Result<Self> {
        toml::from_str(text).map_err(|error: toml::de::Error| {
            let reason = explain_fault(&error, text, error.span()) + quoting_hint(&error);
            Error::InvalidConfig { path: path.to_owned(), reason }
        })
    }
}

fn quoting_hint(error: &toml::de::Error) -> &'static str {
    let is_about_backslash = error.message().contains("escape") || error.message().contains("unicode");
    if is_about_backslash { "\nPut a Windows path in 'single quotes'." } else { "" }
}

/// Sets a key in the file, or with no value takes it out. `index` names the index whose own setting it is.
/// Returns whether the key was set before.
pub fn change(path: &Path, index: Option<&str>, key: &str, value: Option<&str>) -> Result<bool> {
    let failed = |reason: String| Error::CannotChange { path: path.to_owned(), reason };
    let text = if path.exists() { read_text(path)? } else { String::new() };
    let mut document =
        text.parse::<DocumentMut>().map_err(|error| failed(explain_fault(&error, &text, error.span())))?;
    let mut table: &mut dyn TableLike = document.as_table_mut();
    for name in index.into_iter().flat_map(|index| ["index", index]) {
        let mut empty = Table::new();
        empty.set_implicit(true);
        let inner = table.entry(name).or_insert(Item::Table(empty)).as_table_like_mut();
        table = inner.ok_or_else(|| failed(format!("`{name}` is not a table")))?;
    }
    let was_set = table.contains_key(key);
    if let Some(value) = value {
        // The file is read from any folder.
        let absolute = inquest_system::real(value).ok();
        let value = absolute.as_deref().and_then(Path::to_str).unwrap_or(value);
        *table.entry(key).or_insert(Item::None) = toml_edit::value(value);
    } else {
        table.remove(key);
    }
    Config::parse(&document.to_string(), path)?;
    replace_text(path, &document.to_string())?;
    Ok(was_set)
}
