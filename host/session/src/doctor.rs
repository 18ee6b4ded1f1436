//! Tries each part that a machine or its set-up can break.

use crate::Result;
use crate::config::Config;
use crate::indexes::Indexes;
use crate::options::Options;
use crate::places::name_of;
use crate::session::Session;
use crate::settings::{Key, NONE, Settings};
use inquest_console::{Console, count};
use inquest_models::{Message, Request, Role, Slot, local, server};
use serde::Serialize;
use std::path::Path;

/// The state of one part.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Health {
    Ok,
    /// Inquest works without it.
    Absent,
    Broken,
}

/// What was found when one part was tried.
#[derive(Serialize)]
pub struct Diagnosis {
    pub check: &'static str,
    pub status: Health,
    pub detail: String,
}

type Outcome = Result<(Health, String)>;

pub fn diagnose(session: &Session, options: &Options, console: &dyn Console) -> Result<Vec<Diagnosis>> {
    let doctor = Doctor { session, options, settings: Settings { session, options } };
    let checks: [(&str, &dyn Fn() -> Outcome); 10] = [
        ("processor", &processor),
        ("settings", &|| settings(&session.places.config_file())),
        ("data folder", &|| writable(&session.places.data, "INQUEST_HOME")),
        ("cache folder", &|| writable(&session.places.cache, "INQUEST_CACHE")),
        ("plugins", &|| doctor.plugins(console)),
        ("embedder", &|| doctor.embedder()),
        ("reranker", &|| doctor.reranker()),
        ("model", &|| doctor.model()),
        ("terms model", &|| doctor.terms_model()),
        ("index", &|| doctor.index()),
    ];
    let mut diagnoses = Vec::new();
    for (check, work) in checks {
        let (status, detail) = work().unwrap_or_else(|error| (Health::Broken, error.to_string()));
        if session.interrupt.is_raised() {
            return Err(inquest_search::Error::Interrupted.into());
        }
        diagnoses.push(Diagnosis { check, status, detail });
    }
    Ok(diagnoses)
}

fn processor() -> Outcome {
    let cores = count(std::thread::available_parallelism().map_or(1, usize::from), "core");
    Ok(match local::check_processor() {
        Ok(()) => (Health::Ok, format!("{}, {cores}; it can run local models", std::env::consts::ARCH)),
        Err(reason) => (Health::Absent, reason.into()),
    })
}

fn settings(file: &Path) -> Outcome {
    Ok(match Config::load(file) {
        Ok(_) if file.exists() => (Health::Ok, file.display().to_string()),
        Ok(_) => (Health::Ok, format!("the defaults; there is no {}", file.display())),
        Err(error) => (Health::Broken, format!("{error}\nThe other checks use the default settings.")),
    })
}

fn writable(folder: &Path, variable: &str) -> Outcome {
    Ok(match std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder)) {
        Ok(_) => (Health::Ok, folder.display().to_string()),
        Err(error) => (Health::Broken, format!("cannot write to {}: {error}; set {variable}", folder.display())),
    })
}

/// A check must not be what opens a connection.
fn untried(name: &str) -> Outcome {
    Ok((Health::Ok, format!("{name} is on a server, and was not tried")))
}

struct Doctor<'a> {
    session: &'a Session,
    options: &'a Options,
    settings: Settings<'a>,
}

impl Doctor<'_> {
    fn plugins(&self, console: &dyn Console) -> Outcome {
        let sandbox = self.session.sandbox(&self.options.plugin)?;
        let progress = console.progress("Trying plugins");
        progress.begin(sandbox.plugins().count() as u64);
        let mut faults = Vec::new();
        for plugin in sandbox.plugins() {
            let trials = sandbox.try_out(plugin, &[])?;
            if let Some((trial, Err(fault))) = trials.into_iter().find(|(_, outcome)| outcome.is_err()) {
                faults.push(format!("{}, {trial}: {fault}", plugin.manifest.name));
            }
            progress.advance(1);
        }
        if faults.is_empty() {
            return Ok((Health::Ok, format!("{} load and keep the contract", sandbox.plugins().count())));
        }
        Ok((Health::Broken, format!("{}; `plugin remove NAME` takes one out", faults.join("; "))))
    }

    fn embedder(&self) -> Outcome {
        let Some(name) = self.settings.embedder(None).filter(|name| name != NONE) else {
            let remedy = self.how_to_add("a Model2Vec folder named `wordllama`");
            return Ok((Health::Absent, format!("ranking goes by keywords alone; {remedy}")));
        };
        self.try_embedder(&name)
    }

    fn reranker(&self) -> Outcome {
        let Some(name) = self.settings.chart_reranker() else {
            let remedy = self.how_to_add("an embedding model named `minilm.gguf`");
            return Ok((Health::Absent, format!("charts do without one; {remedy}")));
        };
        self.try_embedder(&name)
    }

    fn model(&self) -> Outcome {
        let Some(name) = self.settings.model_name(Key::Model) else {
            let remedy = self.how_to_add("a GGUF file");
            return Ok((
                Health::Absent,
                format!("claims get no verdicts; {remedy}, and run `inquest config model NAME`"),
            ));
        };
        self.try_model(&name)
    }

    fn terms_model(&self) -> Outcome {
        match self.settings.model_name(Key::TermsModel) {
            Some(name) => self.try_model(&name),
            None => Ok((Health::Absent, "none of its own is set".into())),
        }
    }

    fn index(&self) -> Outcome {
        let Some(folder) = self.session.places.locate(self.options) else {
            return Ok((Health::Absent, "there is none; build one with `inquest index FOLDER`".into()));
        };
        Indexes { session: self.session, options: self.options }.current()?.check()?;
        Ok((Health::Ok, format!("{} passes its checksums", name_of(&folder))))
    }

    fn try_embedder(&self, name: &str) -> Outcome {
        if server::is_address(name) {
            return untried(name);
        }
        let embedder = self.session.embedder(name, self.options)?;
        let vector = embedder.embed("read a file", &self.session.interrupt)?;
        if !vector.iter().any(|value| value.is_normal()) {
            return Ok((Health::Broken, format!("{} gives empty vectors; copy it again", embedder.name())));
        }
        Ok((Health::Ok, format!("{}, with {}", embedder.name(), count(vector.len(), "dimension"))))
    }

    fn try_model(&self, name: &str) -> Outcome {
        if server::is_address(name) {
            return untried(name);
        }
        let model = self.session.model(name, None, self.options)?.model;
        let messages = vec![Message { role: Role::User, text: "Name three programming languages.".into() }];
        let request = Request { messages, form: vec![Slot::Prose { most_tokens: 16 }], temperature: 0.0 };
        let usage = model.answer(&request, &self.session.interrupt, &mut |_| {})?.usage;
        let speed = usage.written as f64 / usage.writing_seconds.max(1e-6);
        Ok((Health::Ok, format!("{} answers, at {speed:.0} tokens a second", model.name())))
    }

    fn how_to_add(&self, what: &str) -> String {
        let folders: Vec<_> = self.session.places.model_folders().iter().map(|it| it.display().to_string()).collect();
        format!("put {what} in {}", folders.join(" or "))
    }
}
