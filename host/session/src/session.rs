//! What lasts from one command to the next: the open indexes, the sandbox, loaded models.
//! Each starts only when a command first needs it.

use crate::config::{self, Config};
use crate::files::{ending, paths_in, read_text};
use crate::options::Options;
use crate::places::{self, Places};
use crate::{Result, model_checks, plugins};
use inquest_analysis::consultation::LoadedModel;
use inquest_analysis::conversation::Conversation;
use inquest_analysis::inquiry::LeadsCache;
use inquest_evidence::{FilePolicy, Rules};
use inquest_graph::magic::MagicTable;
use inquest_index::Index;
use inquest_models::{Embedder, local, server};
use inquest_sandbox::{BuiltIn, Plugin, Sandbox};
use inquest_syntax::Interrupt;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const INDEXES_HELD: usize = 4;

/// What tells one loaded model from another.
#[derive(PartialEq, Eq, Hash)]
struct ModelKey {
    /// Its file or address.
    path: PathBuf,
    context: Option<usize>,
    may_leave_machine: bool,
}

/// One run of Inquest, which may serve many commands.
pub struct Session {
    pub places: Places,
    pub interrupt: Interrupt,
    pub leads: LeadsCache,
    pub conversation: Mutex<Conversation>,
    built_in: &'static [BuiltIn],
    config: Mutex<Arc<Config>>,
    sandboxes: Mutex<HashMap<Vec<PathBuf>, &'static Sandbox>>,
    /// The one used last comes last.
    indexes: Mutex<Vec<Arc<Index>>>,
    models: Mutex<HashMap<ModelKey, LoadedModel>>,
    embedders: Mutex<HashMap<ModelKey, Arc<dyn Embedder>>>,
    said: Mutex<HashSet<String>>,
}

/// Locks a mutex, also after a thread has panicked with it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    pub fn start(places: Places, built_in: &'static [BuiltIn]) -> Result<Self> {
        let config = Config::load(&places.config_file())?;
        Ok(Self::with_config(places, built_in, config))
    }

    /// For `doctor`, which must go on when the user's settings cannot be read, and reports that itself.
    pub fn start_in_any_case(places: Places, built_in: &'static [BuiltIn]) -> Self {
        let config = Config::load(&places.config_file()).unwrap_or_default();
        Self::with_config(places, built_in, config)
    }

    fn with_config(places: Places, built_in: &'static [BuiltIn], config: Config) -> Self {
        Self {
            config: Mutex::new(config.into()),
            places,
            built_in,
            interrupt: Interrupt::default(),
            leads: LeadsCache::default(),
            conversation: Mutex::default(),
            sandboxes: Mutex::default(),
            indexes: Mutex::default(),
            models: Mutex::default(),
            embedders: Mutex::default(),
            said: Mutex::default(),
        }
    }

    pub(crate) fn config(&self) -> Arc<Config> {
        lock(&self.config).clone()
    }

    /// Sets a key in the user's file, or with no value takes it out. `index` names the index whose own setting it is.
    /// Returns whether the key was set before.
    pub fn configure(&self, index: Option<&str>, key: &str, value: Option<&str>) -> Result<bool> {
        let path = self.places.config_file();
        let was_set = config::change(&path, index, key, value)?;
        *lock(&self.config) = Config::load(&path)?.into();
        Ok(was_set)
    }

    /// The rules, with the user's own list of paths to ignore.
    pub fn file_policy(&self, rules: Rules) -> Result<FilePolicy> {
        let path = self.places.config.join("ignore");
        let ignored = if path.is_file() { read_text(&path)? } else { String::new() };
        Ok(FilePolicy::new(rules, &ignored)?)
    }

    /// The built-in table, the user's standing ones, and any others.
    pub fn magic_table(&self, others: &[PathBuf]) -> Result<MagicTable> {
        let standing = paths_in(&self.places.magic_tables());
        let mut table = MagicTable::built_in()?;
        for path in standing.iter().filter(|path| ending(path) == "toml").chain(others) {
            table.add(&path.display().to_string(), &read_text(path)?)?;
        }
        Ok(table)
    }

    /// The index as last committed. It becomes the one used last.
    pub(crate) fn index(&self, options: &Options) -> Result<Arc<Index>> {
        let folders = self.places.indexes_to_read(options)?;
        let index = match (self.held(&folders).filter(|index| index.is_current()), folders.as_slice()) {
            (Some(index), _) => index,
            (None, [folder]) => Arc::new(Index::open(folder)?),
            (None, _) => Arc::new(Index::open_several(&places::distinct_names(&folders))?),
        };
        // Neither a server's clients nor a search of all indexes choose the user's next one.
        if folders.len() == 1 && options.roots.is_empty() && options.several.is_empty() {
            self.places.remember(&folders[0]);
        }
        let mut held = lock(&self.indexes);
        held.retain(|other| !other.folders().eq(&folders));
        held.push(index.clone());
        if held.len() > INDEXES_HELD {
            held.remove(0);
        }
        Ok(index)
    }

    fn held(&self, folders: &[PathBuf]) -> Option<Arc<Index>> {
        lock(&self.indexes).iter().find(|index| index.folders().eq(folders)).cloned()
    }

    /// The index that these options mean, if a command has opened it.
    pub fn held_index(&self, options: &Options) -> Option<Arc<Index>> {
        self.held(&self.places.indexes_to_read(options).ok()?)
    }

    /// Windows cannot remove files that are mapped.
    pub fn close_indexes(&self) {
        lock(&self.indexes).clear();
    }

    /// What was said of one index's code must not go with a question on another's.
    pub fn end_conversation(&self) {
        *lock(&self.conversation) = Conversation::default();
    }

    /// Whether this has not been said before.
    pub fn is_news(&self, remark: &str) -> bool {
        lock(&self.said).insert(remark.to_owned())
    }

    /// With the built-in plugins, the installed ones, and then those named.
    pub fn sandbox(&self, named: &[PathBuf]) -> Result<&'static Sandbox> {
        let mut started = lock(&self.sandboxes);
        if let Some(sandbox) = started.get(named) {
            return Ok(sandbox);
        }
        let mut added = plugins::installed(&self.places.plugins())?;
        for path in named {
            added.push(plugins::load(path)?);
        }
        // Another command may still be using the one before, and a session starts few.
        let sandbox = Box::leak(Box::new(self.new_sandbox(added)?));
        Ok(started.entry(named.to_vec()).or_insert(sandbox))
    }

    /// With the built-in plugins and these alone.
    pub(crate) fn new_sandbox(&self, added: Vec<Plugin>) -> Result<Sandbox> {
        let config = self.config();
        let limits = config.sandbox.limits();
        let mut sandbox = Sandbox::new(self.built_in, Some(self.places.compiled()), limits, self.interrupt.clone())?;
        for plugin in added {
            sandbox.add(plugin);
        }
        for (name, settings) in config.plugin_settings() {
            sandbox.configure(name, &settings);
        }
        Ok(sandbox)
    }

    /// The next command finds the plugins afresh.
    pub(crate) fn forget_plugins(&self) {
        lock(&self.sandboxes).clear();
    }

    pub(crate) fn embedder(&self, name: &str, options: &Options) -> Result<Arc<dyn Embedder>> {
        let key = self.model_key(name, None, options);
        let mut embedders = lock(&self.embedders);
        if let Some(embedder) = embedders.get(&key) {
            return Ok(embedder.clone());
        }
        let embedder = if server::is_address(name) {
            server::embedder(name, self.server_settings(None, options))?
        } else {
            let settings = local::Settings { context: None, verbose: options.verbose };
            inquest_models::load_embedder(&key.path, &self.places.compiled(), settings)?
        };
        Ok(embedders.entry(key).or_insert(embedder).clone())
    }

    pub(crate) fn model(&self, name: &str, context: Option<usize>, options: &Options) -> Result<LoadedModel> {
        let key = self.model_key(name, context, options);
        let mut models = lock(&self.models);
        if let Some(model) = models.get(&key) {
            return Ok(model.clone());
        }
        let loaded = if server::is_address(name) {
            LoadedModel { model: server::chat_model(name, self.server_settings(context, options))?, sha256: None }
        } else {
            let model = local::ChatModel::load(&key.path, local::Settings { context, verbose: options.verbose })?;
            let sha256 = model_checks::sha256_of(&key.path, &self.places.compiled())?;
            LoadedModel { model: Arc::new(model), sha256: Some(sha256) }
        };
        Ok(models.entry(key).or_insert(loaded).clone())
    }

    fn model_key(&self, name: &str, context: Option<usize>, options: &Options) -> ModelKey {
        let may_leave_machine = options.allow_network && server::is_address(name);
        ModelKey { path: self.places.model(name), context, may_leave_machine }
    }

    fn server_settings(&self, context: Option<usize>, options: &Options) -> server::Settings {
        server::Settings { allow_network: options.allow_network, context, timeout: self.config().server_timeout() }
    }
}
