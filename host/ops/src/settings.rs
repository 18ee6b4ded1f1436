//! Settings in layers: a flag, else the environment, else the index's own, else the user's.

use crate::config::Layer;
use crate::{Context, places};
use clap::ValueEnum;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Key {
    Model,
    TermsModel,
    Embedder,
    Reranker,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Flag,
    Environment,
    Index,
    User,
    Default,
}

#[derive(Clone, Serialize)]
pub struct Setting {
    pub value: String,
    pub origin: Origin,
    /// The flag, variable or file.
    pub source: String,
}

impl Key {
    pub fn name(self) -> &'static str {
        ["model", "terms-model", "embedder", "reranker"][self as usize]
    }

    fn of(self, layer: &Layer) -> Option<String> {
        [&layer.model, &layer.terms_model, &layer.embedder, &layer.reranker][self as usize].clone()
    }
}

impl Context<'_> {
    /// The name of the current index and its own layer, where the configuration has one.
    fn own_layer(&self) -> Option<(String, Layer)> {
        let config = Some(self.session.config()).filter(|config| !config.index.is_empty())?;
        let name = places::name_of(&self.session.places.index_to_read(self.options.index.as_deref()).ok()?);
        config.index.get(&name).map(|layer| (name, layer.clone()))
    }

    /// Every value that is given for a key. The first counts.
    pub(crate) fn layers(&self, key: Key) -> Vec<Setting> {
        let (options, file) = (&self.options, self.session.places.config.join("config.toml").display().to_string());
        let variable = format!("INQUEST_{}", key.name().to_uppercase().replace('-', "_"));
        let (name, own) = self.own_layer().unwrap_or_default();
        let flag = [&options.model, &None, &options.embedder, &options.reranker][key as usize].clone();
        let layers = [
            (flag, Origin::Flag, format!("--{}", key.name())),
            (std::env::var(&variable).ok().filter(|value| !value.is_empty()), Origin::Environment, variable),
            (key.of(&own), Origin::Index, format!("{file}, [index.{name}]")),
            (key.of(&self.session.config().user_layer()), Origin::User, file),
        ];
        layers
            .into_iter()
            .filter_map(|(value, origin, source)| Some(Setting { value: value?, origin, source }))
            .collect()
    }

    pub(crate) fn setting(&self, key: Key) -> Option<String> {
        self.layers(key).into_iter().next().map(|setting| setting.value)
    }

    /// Words that no prompt may hold. These layers add up, also over indexes that are searched together.
    pub(crate) fn redacted(&self) -> Vec<String> {
        let (config, folders) = (self.session.config(), self.session.places.indexes_to_read(&self.options));
        let own = folders.iter().flatten().filter_map(|folder| config.index.get(&places::name_of(folder)));
        config.redact.iter().chain(own.flat_map(|layer| &layer.redact)).cloned().collect()
    }
}
