//! Runs plugins: WebAssembly components with no WASI, and with limits on memory, time and output.
//!
//! Every call gets a fresh instance, so a trap harms nothing else and no file's text outlives its call.
//! Nothing is compiled, and wasmtime is not started, until a plugin is first called.

mod conformance;
mod detect;
mod engine;
mod guest;
mod manifest;
mod masker;
mod parser;
mod plugin;
mod reader;
mod terms;
mod wire;

pub use detect::{Language, language_name};
pub use engine::Limits;
pub use manifest::{Kind, Manifest, check_name};
pub use masker::{Masked, Replacement, Snippet};
pub use plugin::{BuiltIn, Plugin};

use engine::Runtime;
use inquest_syntax::Interrupt;
use std::path::PathBuf;
use std::sync::OnceLock;

/// Names and values that the user gives a plugin.
pub type Settings = [(String, String)];

/// Why a plugin could not be found, loaded or called.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("there is no {kind} named `{name}`; choose from: {known}")]
    Unknown { kind: Kind, name: String, known: String },
    #[error("a plugin's manifest is not valid: {0}")]
    Manifest(String),
    #[error("the {kind} `{name}` {fault}")]
    Plugin { kind: Kind, name: String, fault: Fault },
    /// The plugin found fault with its input, and said why.
    #[error("{0}")]
    Refused(String),
    #[error("the plugin sandbox cannot start: {0}")]
    Engine(String),
    #[error("interrupted")]
    Interrupted,
}

/// What a plugin did wrong.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Fault {
    #[error("cannot be loaded: {0}")]
    Load(String),
    #[error("ran for more than {0} s and was stopped")]
    Time(u64),
    #[error("asked for more than {0} MiB of memory and was stopped")]
    Memory(usize),
    #[error("returned more than {0} MiB")]
    Output(usize),
    #[error("crashed: {0}")]
    Trap(String),
    #[error("broke its contract: {0}")]
    Contract(String),
}

/// The loaded plugins, and the engine that runs them within their limits.
pub struct Sandbox {
    /// Later plugins take precedence.
    plugins: Vec<Plugin>,
    limits: Limits,
    cache: Option<PathBuf>,
    interrupt: Interrupt,
    runtime: OnceLock<Result<Runtime, String>>,
}

impl Sandbox {
    /// A sandbox with the built-in plugins. Compiled code is kept in `cache`, which only the user may write.
    pub fn new(
        built_in: &[BuiltIn],
        cache: Option<PathBuf>,
        limits: Limits,
        interrupt: Interrupt,
    ) -> Result<Self, Error> {
        let plugins = built_in.iter().map(Plugin::built_in).collect::<Result<_, _>>()?;
        Ok(Self { plugins, limits, cache, interrupt, runtime: OnceLock::new() })
    }

    /// Adds a plugin, in place of any of the same kind and name.
    pub fn add(&mut self, plugin: Plugin) {
        let kind = plugin.manifest.kind;
        let name = &plugin.manifest.name;
        self.plugins.retain(|other| other.manifest.kind != kind || other.manifest.name != *name);
        self.plugins.push(plugin);
    }

    /// Gives the plugins of one name the settings that go with each of their calls.
    pub fn configure(&mut self, name: &str, settings: &Settings) {
        for plugin in &mut self.plugins {
            if plugin.manifest.name == name {
                plugin.configure(settings);
            }
        }
    }

    /// Lists all the plugins, the built-in ones first.
    pub fn plugins(&self) -> impl Iterator<Item = &Plugin> {
        self.plugins.iter()
    }

    fn of_kind(&self, kind: Kind) -> impl DoubleEndedIterator<Item = &Plugin> {
        self.plugins.iter().filter(move |plugin| plugin.manifest.kind == kind)
    }

    fn named(&self, kind: Kind, name: &str) -> Result<&Plugin, Error> {
        self.of_kind(kind).find(|plugin| plugin.manifest.name == name).ok_or_else(|| {
            let known: Vec<_> = self.of_kind(kind).map(|plugin| plugin.manifest.name.as_str()).collect();
            Error::Unknown { kind, name: name.to_owned(), known: known.join(", ") }
        })
    }
}
