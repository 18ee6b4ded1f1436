//! Settings in layers: a flag, else the environment, else the index's own, else the user's.

use crate::config::{Config, Layer};
use crate::options::Options;
use crate::places::{name_of, variable};
use crate::session::Session;
use inquest_index::Manifest;
use inquest_models::server;
use serde::Serialize;

/// What `make models` installs.
const USUAL_EMBEDDER: &str = "wordllama";
const USUAL_CHART_RERANKER: &str = "minilm";
/// As a model's name, it means that there is to be no such model.
pub const NONE: &str = "none";

/// A setting that names a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Model,
    TermsModel,
    Embedder,
    Reranker,
}

impl Key {
    pub const ALL: [Self; 4] = [Self::Model, Self::TermsModel, Self::Embedder, Self::Reranker];

    pub fn name(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::TermsModel => "terms-model",
            Self::Embedder => "embedder",
            Self::Reranker => "reranker",
        }
    }

    fn in_layer(self, layer: Layer) -> Option<String> {
        match self {
            Self::Model => layer.model,
            Self::TermsModel => layer.terms_model,
            Self::Embedder => layer.embedder,
            Self::Reranker => layer.reranker,
        }
    }

    fn in_options(self, options: &Options) -> Option<String> {
        match self {
            Self::Model => options.model.clone(),
            Self::TermsModel => None,
            Self::Embedder => options.embedder.clone(),
            Self::Reranker => options.reranker.clone(),
        }
    }
}

/// The layer that a value comes from. An earlier one counts before a later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Flag,
    Environment,
    Index,
    User,
    Default,
}

/// One layer's value for a setting.
#[derive(Clone, Serialize)]
pub struct Value {
    pub value: String,
    pub origin: Origin,
    /// The flag, variable or file.
    pub source: String,
}

impl Value {
    fn new(value: impl ToString, origin: Origin, source: impl ToString) -> Self {
        Self { value: value.to_string(), origin, source: source.to_string() }
    }

    fn usual(value: impl ToString) -> Self {
        Self::new(value, Origin::Default, "")
    }
}

/// A setting, with the value that counts and those that it overrides.
#[derive(Serialize)]
pub struct Setting {
    pub name: &'static str,
    #[serde(flatten)]
    pub value: Value,
    pub overridden: Vec<Value>,
}

/// The settings as one command finds them.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub session: &'a Session,
    pub options: &'a Options,
}

impl Settings<'_> {
    /// The value that counts, which may be [`NONE`].
    pub fn value(&self, key: Key) -> Option<String> {
        self.layers(key).into_iter().next().map(|layer| layer.value)
    }

    /// The name of the model that is set, if one is.
    pub fn model_name(&self, key: Key) -> Option<String> {
        self.value(key).filter(|name| name != NONE)
    }

    /// The name of the embedder, which may be [`NONE`]. `recorded` is what the index was last given by name.
    pub(crate) fn embedder(&self, recorded: Option<&str>) -> Option<String> {
        self.embedder_layers(recorded).into_iter().next().map(|layer| layer.value)
    }

    /// Charts are worth a contextual model's time, so they take an installed one unless told otherwise.
    pub(crate) fn chart_reranker(&self) -> Option<String> {
        let name = self.value(Key::Reranker).or_else(|| Some(self.installed(USUAL_CHART_RERANKER)?.value));
        name.filter(|name| name != NONE)
    }

    /// Words that no prompt may hold. These layers add up, also over indexes that are searched together.
    pub fn redacted(&self) -> Vec<String> {
        let config = self.session.config();
        let folders = self.session.places.indexes_to_read(self.options).unwrap_or_default();
        let own = folders.iter().filter_map(|folder| config.index.get(&name_of(folder)));
        config.redact.iter().chain(own.flat_map(|layer| &layer.redact)).cloned().collect()
    }

    /// Every value that is given for a key. The first counts.
    fn layers(&self, key: Key) -> Vec<Value> {
        let name = key.name();
        let file = self.file();
        let variable_name = format!("INQUEST_{}", name.to_uppercase().replace('-', "_"));
        let (index, own) = self.own_layer().unwrap_or_default();
        let layers = [
            (key.in_options(self.options), Origin::Flag, format!("--{name}")),
            (variable(&variable_name), Origin::Environment, variable_name),
            (key.in_layer(own), Origin::Index, format!("{file}, [index.{index}]")),
            (key.in_layer(self.session.config().user_layer()), Origin::User, file),
        ];
        layers.into_iter().filter_map(|(value, origin, source)| Some(Value::new(value?, origin, source))).collect()
    }

    /// The name of the current index and its own layer, where the configuration has one.
    fn own_layer(&self) -> Option<(String, Layer)> {
        let config = self.session.config();
        if config.index.is_empty() {
            return None;
        }
        let name = name_of(&self.session.places.index_to_read(self.options.index.as_deref()).ok()?);
        config.index.get(&name).map(|layer| (name, layer.clone()))
    }

    /// What the index was last given by name counts as its own setting.
    fn embedder_layers(&self, recorded: Option<&str>) -> Vec<Value> {
        let is_at_hand = |name: &str| !server::is_address(name) && self.session.places.model(name).exists();
        let mut layers = self.layers(Key::Embedder);
        if let Some(name) = recorded.filter(|&name| name == NONE || is_at_hand(name)) {
            layers.push(Value::new(name, Origin::Index, "--embedder, when it was built"));
        }
        layers.extend(self.installed(USUAL_EMBEDDER));
        layers.sort_by_key(|layer| layer.origin);
        layers
    }

    /// A model in the models folder, as a default.
    fn installed(&self, name: &str) -> Option<Value> {
        let path = self.session.places.installed_model(name)?;
        Some(Value::new(path.display(), Origin::Default, "the models folder"))
    }

    fn file(&self) -> String {
        self.session.places.config_file().display().to_string()
    }

    /// One setting, for showing.
    pub fn describe(&self, key: Key) -> Setting {
        let mut layers = if key == Key::Embedder {
            let manifest = self.session.places.locate(self.options).and_then(|folder| Manifest::load(&folder).ok());
            self.embedder_layers(manifest.and_then(|manifest| manifest.embedder).as_deref())
        } else {
            self.layers(key)
        };
        if layers.is_empty() {
            layers.push(Value::usual(if key == Key::TermsModel { "as `model`" } else { NONE }));
        }
        Setting { name: key.name(), value: layers.remove(0), overridden: layers }
    }

    /// Every setting, for showing.
    pub fn describe_all(&self) -> Vec<Setting> {
        let others = self.in_file().into_iter().chain(self.in_environment());
        let others = others.map(|(name, value)| Setting { name, value, overridden: Vec::new() });
        Key::ALL.into_iter().map(|key| self.describe(key)).chain(others).collect()
    }

    fn in_file(&self) -> Vec<(&'static str, Value)> {
        let numbers = |config: &Config| {
            let limits = config.sandbox.limits();
            [
                ("server-seconds", config.server_timeout().as_secs()),
                ("sandbox.memory-mib", limits.memory as u64 >> 20),
                ("sandbox.seconds", limits.time.as_secs()),
                ("sandbox.output-mib", limits.output as u64 >> 20),
            ]
        };
        let users = |value: String| Value::new(value, Origin::User, self.file());
        let redacted = self.redacted().join(", ");
        let mut values = vec![("redact", if redacted.is_empty() { Value::usual(NONE) } else { users(redacted) })];
        for ((name, number), (_, usual)) in numbers(&self.session.config()).into_iter().zip(numbers(&Config::default()))
        {
            values.push((name, if number == usual { Value::usual(number) } else { users(number.to_string()) }));
        }
        values
    }

    fn in_environment(&self) -> Vec<(&'static str, Value)> {
        let set_by = |value: String, variables: &[&str]| match variables.iter().find(|name| variable(name).is_some()) {
            Some(name) => Value::new(value, Origin::Environment, name),
            None => Value::usual(value),
        };
        let places = &self.session.places;
        let index = places.locate(self.options).map_or(NONE.into(), |folder| name_of(&folder));
        let index = match self.options.index {
            Some(_) => Value::new(index, Origin::Flag, "--index"),
            None => set_by(index, &["INQUEST_INDEX"]),
        };
        vec![
            ("index", index),
            ("config-file", set_by(self.file(), &["INQUEST_HOME"])),
            ("data-folder", set_by(places.data.display().to_string(), &["INQUEST_HOME"])),
            ("models-folder", set_by(places.models.display().to_string(), &["INQUEST_MODELS", "INQUEST_HOME"])),
            ("cache-folder", set_by(places.cache.display().to_string(), &["INQUEST_CACHE", "INQUEST_HOME"])),
        ]
    }
}
