//! Chooses and loads the models of one command, as the settings name them.

use crate::error::NO_EMBEDDER;
use crate::model_checks::{self, ModelCheck};
use crate::options::Options;
use crate::session::Session;
use crate::settings::{Key, NONE, Settings};
use crate::{Error, Result};
use inquest_analysis::check::{self, ModelStanding};
use inquest_analysis::consultation::{LoadedModel, examine_unlogged};
use inquest_console::{Console, now};
use inquest_index::Index;
use inquest_models::{Embedder, server};
use inquest_search::rank::Meaning;
use std::sync::Arc;

/// Why a ranking cannot go by meaning.
#[derive(Debug, thiserror::Error)]
pub enum NoMeaning {
    #[error("the embedder is set to `none`")]
    Declined,
    #[error("{NO_EMBEDDER}")]
    NoEmbedder,
    #[error("the index has no vectors from {embedder}; `inquest embed` adds them")]
    NoVectors { embedder: String },
}

/// The models that one command may use.
#[derive(Clone, Copy)]
pub struct Models<'a> {
    pub session: &'a Session,
    pub options: &'a Options,
    pub console: &'a dyn Console,
}

impl<'a> Models<'a> {
    pub fn settings(&self) -> Settings<'a> {
        Settings { session: self.session, options: self.options }
    }

    /// `recorded` is what the index was last given by name.
    pub fn embedder(&self, recorded: Option<&str>) -> Result<Option<Arc<dyn Embedder>>> {
        self.load_embedder(self.settings().embedder(recorded).filter(|name| name != NONE))
    }

    pub fn reranker(&self) -> Result<Option<Arc<dyn Embedder>>> {
        self.load_embedder(self.settings().model_name(Key::Reranker))
    }

    pub fn chart_reranker(&self) -> Result<Option<Arc<dyn Embedder>>> {
        self.load_embedder(self.settings().chart_reranker())
    }

    fn load_embedder(&self, name: Option<String>) -> Result<Option<Arc<dyn Embedder>>> {
        name.map(|name| self.session.embedder(&name, self.options)).transpose()
    }

    /// What an index is to remember of this command's choice. Never a server: only the user may name one.
    pub fn embedder_to_record(&self, recorded: Option<String>) -> Option<String> {
        match self.options.embedder.as_deref().filter(|name| !server::is_address(name)) {
            None => recorded,
            Some(NONE) => Some(NONE.into()),
            Some(name) => Some(self.session.places.lasting_name_of_model(name)),
        }
    }

    /// The index's vectors, and their embedder. Without them it says once why, and the command goes on by keywords.
    pub fn meaning(&self, index: &Index) -> Result<Option<Meaning>> {
        let meaning = self.try_meaning(index)?;
        if let Err(reason) = &meaning {
            self.say_keywords_only(reason);
        }
        Ok(meaning.ok())
    }

    pub fn required_meaning(&self, index: &Index, needed_by: &'static str) -> Result<Meaning> {
        self.try_meaning(index)?.map_err(|reason| Error::NoVectors { needed_by, reason: reason.to_string() })
    }

    /// One who has declined an embedder need not be told.
    pub fn say_keywords_only(&self, reason: &NoMeaning) {
        let note = format!("Ranking goes by keywords alone: {reason}.");
        if !matches!(reason, NoMeaning::Declined) && self.session.is_news(&note) {
            self.console.note(&note);
        }
    }

    fn try_meaning(&self, index: &Index) -> Result<Result<Meaning, NoMeaning>> {
        let embedder = match self.settings().embedder(index.manifest().embedder.as_deref()).as_deref() {
            None => return Ok(Err(NoMeaning::NoEmbedder)),
            Some(NONE) => return Ok(Err(NoMeaning::Declined)),
            Some(name) => self.session.embedder(name, self.options)?,
        };
        Ok(match index.vectors(embedder.key())? {
            Some(vectors) => Ok(Meaning { embedder, vectors }),
            None => Err(NoMeaning::NoVectors { embedder: embedder.name().to_owned() }),
        })
    }

    /// `context` is in tokens. By default it is the model's own choice.
    pub fn language_model(&self, name: &str, context: Option<usize>) -> Result<LoadedModel> {
        self.session.model(name, context, self.options)
    }

    /// How a model did in its last check.
    pub fn standing(&self, loaded: &LoadedModel) -> ModelStanding {
        model_checks::standing(&self.session.places, loaded)
    }

    /// Tests a model on pairs whose answers are known, and remembers how it did.
    pub fn check(&self, name: &str) -> Result<ModelCheck> {
        let loaded = self.language_model(name, None)?;
        let progress = self.console.progress("Checking");
        progress.begin(check::pair_count() as u64);
        let interrupt = &self.session.interrupt;
        let outcome = examine_unlogged(&loaded, interrupt, |examiner| check::run(examiner, &|| progress.advance(1)))?;
        let model = loaded.model.name().to_owned();
        let check = ModelCheck { model, sha256: loaded.sha256.clone(), time: now(), outcome };
        model_checks::remember(&self.session.places, &loaded, &check)?;
        Ok(check)
    }
}
