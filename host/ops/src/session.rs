//! What lasts from one command to the next: the open index, the sandbox, loaded models.
//! Each starts only when a command first needs it.

use crate::config::Config;
use crate::places::{self, Places};
use crate::recorded::{Loaded, sha256_of};
use crate::{Options, Result, plugins};
use inquest_analysis::ask::Exchange;
use inquest_analysis::chart::Leads;
use inquest_analysis::claim::Claim;
use inquest_evidence::Source;
use inquest_index::{Index, Manifest};
use inquest_models::{Embedder, local, server};
use inquest_sandbox::{BuiltIn, Plugin, Sandbox};
use inquest_syntax::Interrupt;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// A file or address, the context that it was loaded with, and whether it was let off this machine.
type ModelKey = (PathBuf, Option<usize>, bool);

/// All that a chart's leads depend on.
pub(crate) struct LeadsKey {
    /// Weak, so that no index is kept open for this.
    pub index: Weak<Index>,
    pub claim: Claim,
    pub settings: String,
}

impl PartialEq for LeadsKey {
    fn eq(&self, other: &Self) -> bool {
        self.index.ptr_eq(&other.index) && self.claim == other.claim && self.settings == other.settings
    }
}

const INDEXES_HELD: usize = 4;

pub struct Session {
    pub(crate) places: Places,
    built_in: &'static [BuiltIn],
    config: Mutex<Arc<Config>>,
    pub interrupt: Interrupt,
    sandboxes: Mutex<HashMap<Vec<PathBuf>, &'static Sandbox>>,
    /// The one used last comes last.
    indexes: Mutex<Vec<Arc<Index>>>,
    models: Mutex<HashMap<ModelKey, Loaded>>,
    embedders: Mutex<HashMap<ModelKey, Arc<dyn Embedder>>>,
    /// Of the claim that was charted last.
    leads: Mutex<Option<(LeadsKey, Arc<Leads>)>>,
    said: Mutex<HashSet<String>>,
    pub(crate) conversation: Mutex<Vec<Exchange>>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    pub fn start(built_in: &'static [BuiltIn]) -> Result<Self> {
        let places = Places::find()?;
        Ok(Self {
            config: Mutex::new(Config::load(&places.config)?.into()),
            places,
            built_in,
            interrupt: Interrupt::default(),
            sandboxes: Mutex::default(),
            indexes: Mutex::default(),
            models: Mutex::default(),
            embedders: Mutex::default(),
            leads: Mutex::default(),
            said: Mutex::default(),
            conversation: Mutex::default(),
        })
    }

    pub(crate) fn config(&self) -> Arc<Config> {
        lock(&self.config).clone()
    }

    pub(crate) fn reload_config(&self) -> Result<()> {
        *lock(&self.config) = Config::load(&self.places.config)?.into();
        Ok(())
    }

    pub fn data_folder(&self) -> &Path {
        &self.places.data
    }

    pub fn recipe_folder(&self) -> PathBuf {
        self.places.config.join("recipes")
    }

    /// The name and folder of the index that these options mean, if there is one.
    pub fn locate_index(&self, options: &Options) -> Option<(String, PathBuf)> {
        let folder =
            self.places.index_to_read(options.index.as_deref()).ok().filter(|folder| Manifest::exists(folder))?;
        Some((places::name_of(&folder), folder))
    }

    /// The trees of the index that these options mean; `of_all` adds those of the user's other indexes.
    pub fn examined_sources(&self, options: &Options, of_all: bool) -> Vec<Source> {
        let own = self.places.indexes_to_read(options).unwrap_or_default();
        let own = own.iter().filter_map(|folder| Manifest::load(folder).ok());
        let others = if of_all { self.places.known() } else { Vec::new() };
        own.chain(others.into_iter().map(|(_, manifest)| manifest)).flat_map(|it| it.sources).collect()
    }

    /// The name of each index that Inquest knows of.
    pub fn index_names(&self) -> Vec<String> {
        self.places.known().iter().map(|(folder, _)| places::name_of(folder)).collect()
    }

    /// Opens the index that these options mean, and makes it the one used last.
    pub fn open_index(&self, options: &Options) -> Result<PathBuf> {
        self.index(options)?;
        self.places.index_to_read(options.index.as_deref())
    }

    /// The index as last committed.
    pub(crate) fn index(&self, options: &Options) -> Result<Arc<Index>> {
        let folders = self.places.indexes_to_read(options)?;
        let index = match (self.held(&folders).filter(|index| index.is_current()), folders.as_slice()) {
            (Some(index), _) => index,
            (None, [folder]) => Arc::new(Index::open(folder)?),
            (None, _) => Arc::new(Index::open_several(&places::distinct_names(&folders))?),
        };
        // Neither a server's clients nor a search of all indexes choose the user's next one.
        if let ([folder], [], []) = (folders.as_slice(), options.roots.as_slice(), options.several.as_slice()) {
            self.places.remember(folder);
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
    pub(crate) fn held_index(&self, options: &Options) -> Option<Arc<Index>> {
        self.held(&self.places.indexes_to_read(options).ok()?)
    }

    /// The folder of the index of these trees, which need not be built yet.
    pub fn index_for(&self, roots: &[PathBuf]) -> Result<PathBuf> {
        Ok(self.places.index_for(&Source::resolve(roots)?))
    }

    /// What was said of one index's code must not go with a question on another's.
    pub fn end_conversation(&self) {
        lock(&self.conversation).clear();
    }

    /// Windows cannot remove files that are mapped.
    pub(crate) fn forget_index(&self) {
        lock(&self.indexes).clear();
    }

    pub(crate) fn plugin_folder(&self) -> PathBuf {
        self.places.config.join("plugins")
    }

    /// With the installed plugins, and then those named.
    pub(crate) fn sandbox(&self, named: &[PathBuf]) -> Result<&'static Sandbox> {
        let mut started = lock(&self.sandboxes);
        if let Some(sandbox) = started.get(named) {
            return Ok(sandbox);
        }
        let mut added = plugins::installed(&self.plugin_folder())?;
        added.extend(named.iter().map(|path| plugins::load(path)).collect::<Result<Vec<_>>>()?);
        // Another command may still be using the one before, and a session starts few.
        Ok(started.entry(named.to_vec()).or_insert(Box::leak(Box::new(self.new_sandbox(added)?))))
    }

    pub(crate) fn new_sandbox(&self, added: Vec<Plugin>) -> Result<Sandbox> {
        let limits = self.config().sandbox.limits();
        let mut sandbox =
            Sandbox::new(self.built_in, Some(self.places.cache.join("compiled")), limits, self.interrupt.clone())?;
        added.into_iter().for_each(|plugin| sandbox.add(plugin));
        self.config().plugin_settings().for_each(|(name, settings)| sandbox.configure(name, &settings));
        Ok(sandbox)
    }

    /// The next command finds the plugins afresh.
    pub(crate) fn forget_sandbox(&self) {
        lock(&self.sandboxes).clear();
    }

    pub(crate) fn leads(&self, key: LeadsKey, find: impl FnOnce() -> Result<Leads>) -> Result<Arc<Leads>> {
        if let Some((_, leads)) = lock(&self.leads).as_ref().filter(|(held, _)| *held == key) {
            return Ok(leads.clone());
        }
        let leads = Arc::new(find()?);
        *lock(&self.leads) = Some((key, leads.clone()));
        Ok(leads)
    }

    /// Whether this has not been said before.
    pub(crate) fn is_news(&self, remark: &str) -> bool {
        lock(&self.said).insert(remark.to_owned())
    }

    fn server_settings(&self, context: Option<usize>, options: &Options) -> server::Settings {
        server::Settings { allow_network: options.allow_network, context, timeout: self.config().server_timeout() }
    }

    pub(crate) fn embedder(&self, name: &str, options: &Options) -> Result<Arc<dyn Embedder>> {
        let (mut embedders, path) = (lock(&self.embedders), self.places.model(name));
        let key = (path.clone(), None, options.allow_network && server::is_address(name));
        if let Some(embedder) = embedders.get(&key) {
            return Ok(embedder.clone());
        }
        let embedder = if server::is_address(name) {
            server::embedder(name, self.server_settings(None, options))?
        } else {
            let settings = local::Settings { context: None, verbose: options.verbose };
            inquest_models::load_embedder(&path, &self.places.cache.join("compiled"), settings)?
        };
        Ok(embedders.entry(key).or_insert(embedder).clone())
    }

    pub(crate) fn model(&self, name: &str, context: Option<usize>, options: &Options) -> Result<Loaded> {
        let (mut models, path) = (lock(&self.models), self.places.model(name));
        let key = (path.clone(), context, options.allow_network && server::is_address(name));
        if let Some(model) = models.get(&key) {
            return Ok(model.clone());
        }
        let loaded = if server::is_address(name) {
            Loaded { model: server::chat_model(name, self.server_settings(context, options))?, sha256: None }
        } else {
            let model = Arc::new(local::ChatModel::load(&path, local::Settings { context, verbose: options.verbose })?);
            Loaded { model, sha256: Some(sha256_of(&path, &self.places.cache.join("compiled"))?) }
        };
        Ok(models.entry(key).or_insert(loaded).clone())
    }
}
