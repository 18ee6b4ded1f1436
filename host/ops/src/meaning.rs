//! Chooses and loads the models that give words a meaning.

use crate::settings::{Key, Origin, Setting};
use crate::{Context, Error, Result};
use inquest_graph::Graph;
use inquest_index::Index;
use inquest_index::vectors::Vectors;
use inquest_models::{Embedder, server};
use inquest_search::Corpus;
use inquest_search::rank::Semantics;
use std::sync::Arc;

/// What `make models` installs.
const USUAL_EMBEDDER: &str = "wordllama";
const USUAL_CHART_RERANKER: &str = "minilm";

pub fn no_embedder() -> String {
    "there is no embedder; put one in the models folder (`inquest doctor` says where), or give --embedder".into()
}

/// An embedder that has embedded the index.
pub struct Meaning {
    embedder: Arc<dyn Embedder>,
    vectors: Vectors,
}

impl Meaning {
    pub fn semantics(&self) -> Semantics<'_> {
        Semantics { embedder: &*self.embedder, vectors: &self.vectors }
    }
}

impl Context<'_> {
    /// What the index was last given by name counts as its own setting.
    pub(crate) fn embedder_layers(&self, recorded: Option<&str>) -> Vec<Setting> {
        let (places, mut layers) = (&self.session.places, self.layers(Key::Embedder));
        let recorded =
            recorded.filter(|&name| name == "none" || (!server::is_address(name) && places.model(name).exists()));
        let setting = |value, origin, source: &str| Setting { value, origin, source: source.into() };
        layers.extend(recorded.map(|name| setting(name.into(), Origin::Index, "--embedder, when it was built")));
        layers.extend(self.installed(USUAL_EMBEDDER));
        layers.sort_by_key(|setting| setting.origin);
        layers
    }

    fn embedder_name(&self, recorded: Option<&str>) -> Option<String> {
        self.embedder_layers(recorded).into_iter().next().map(|setting| setting.value).filter(|name| name != "none")
    }

    pub(crate) fn embedder(&self, recorded: Option<&str>) -> Result<Option<Arc<dyn Embedder>>> {
        self.embedder_name(recorded).map(|name| self.session.embedder(&name, &self.options)).transpose()
    }

    /// What an index is to remember of this command's choice. Never a server: only the user may name one.
    pub(crate) fn embedder_to_record(&self, recorded: Option<String>) -> Option<String> {
        let absolute = |name: &String| match self.session.places.model(name) {
            path if name != "none" => std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned(),
            _ => name.clone(),
        };
        self.options.embedder.as_ref().filter(|name| !server::is_address(name)).map(absolute).or(recorded)
    }

    /// Without it, says once why, and lets the command go on by keywords.
    pub(crate) fn meaning(&self, index: &Index) -> Result<Option<Meaning>> {
        let meaning = self.try_meaning(index)?;
        let is_declined = self.is_declined(index);
        meaning.as_ref().err().filter(|_| !is_declined).inspect(|reason| self.say_keywords_only(reason));
        Ok(meaning.ok())
    }

    fn is_declined(&self, index: &Index) -> bool {
        self.embedder_layers(index.manifest().embedder.as_deref()).first().is_some_and(|it| it.value == "none")
    }

    pub(crate) fn say_keywords_only(&self, reason: &str) {
        if self.session.is_news(reason) {
            self.console.note(&format!("Ranking goes by keywords alone: {reason}."));
        }
    }

    pub(crate) fn required_meaning(&self, index: &Index, needed_by: &str) -> Result<Meaning> {
        self.try_meaning(index)?.map_err(|reason| Error::Usage(format!("{needed_by} needs vectors, and {reason}")))
    }

    fn try_meaning(&self, index: &Index) -> Result<Result<Meaning, String>> {
        let Some(embedder) = self.embedder(index.manifest().embedder.as_deref())? else {
            return Ok(Err(if self.is_declined(index) {
                "the embedder is set to `none`".into()
            } else {
                no_embedder()
            }));
        };
        let missing = format!("the index has no vectors from {}; `inquest embed` adds them", embedder.name());
        Ok(index.vectors(embedder.key())?.map(|vectors| Meaning { embedder, vectors }).ok_or(missing))
    }

    pub(crate) fn reranker(&self) -> Result<Option<Arc<dyn Embedder>>> {
        let name = self.setting(Key::Reranker);
        name.filter(|name| name != "none").map(|name| self.session.embedder(&name, &self.options)).transpose()
    }

    /// Charts are worth a contextual model's time, so they take an installed one unless told otherwise.
    pub(crate) fn chart_reranker_layers(&self) -> Vec<Setting> {
        let mut layers = self.layers(Key::Reranker);
        layers.extend(self.installed(USUAL_CHART_RERANKER));
        layers
    }

    pub(crate) fn chart_reranker(&self) -> Result<Option<Arc<dyn Embedder>>> {
        let name = self.chart_reranker_layers().into_iter().next().map(|setting| setting.value);
        name.filter(|name| name != "none").map(|name| self.session.embedder(&name, &self.options)).transpose()
    }

    /// A model in the models folder, as a default.
    fn installed(&self, name: &str) -> Option<Setting> {
        let path = self.session.places.installed_model(name)?;
        Some(Setting { value: path.display().to_string(), origin: Origin::Default, source: "the models folder".into() })
    }

    pub(crate) fn graph<'c>(&self, corpus: Corpus<'c>) -> Result<Graph<'c>> {
        Ok(Graph::new(corpus, self.sandbox()?.linkages()))
    }
}
