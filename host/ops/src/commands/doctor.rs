//! `doctor`: tries each part that a machine or its set-up can break.

use crate::page::count;
use crate::settings::Key;
use crate::{Context, Look, Page, Render, Result};
use clap::Args;
use inquest_models::{Message, Role, Slot, local, server};
use serde::Serialize;
use std::path::Path;

#[derive(Args, Debug)]
pub struct Request {}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Ok,
    /// Inquest works without it.
    Absent,
    Broken,
}

#[derive(Serialize)]
struct Row {
    check: &'static str,
    status: Status,
    detail: String,
}

#[derive(Serialize)]
pub struct Findings {
    total: usize,
    results: Vec<Row>,
}

type Finding = Result<(Status, String)>;

impl Request {
    pub fn run(self, context: &Context) -> Result<Findings> {
        context.may_write("doctor")?;
        let places = &context.session.places;
        let checks: [(&str, &dyn Fn() -> Finding); 9] = [
            ("processor", &processor),
            ("data folder", &|| writable(&places.data, "INQUEST_HOME")),
            ("cache folder", &|| writable(&places.cache, "INQUEST_CACHE")),
            ("plugins", &|| plugins(context)),
            ("embedder", &|| embedder(context, Key::Embedder)),
            ("reranker", &|| embedder(context, Key::Reranker)),
            ("model", &|| model(context, Key::Model)),
            ("terms model", &|| model(context, Key::TermsModel)),
            ("index", &|| index(context)),
        ];
        let mut results = Vec::new();
        for (check, work) in checks {
            let (status, detail) = work().unwrap_or_else(|error| (Status::Broken, error.to_string()));
            if context.session.interrupt.is_raised() {
                return Err(inquest_search::Error::Interrupted.into());
            }
            results.push(Row { check, status, detail });
        }
        Ok(Findings { total: results.len(), results })
    }
}

fn processor() -> Finding {
    let cores = count(std::thread::available_parallelism().map_or(1, usize::from), "core");
    Ok(match local::kernels::check_processor() {
        Ok(()) => (Status::Ok, format!("{}, {cores}; it can run local models", std::env::consts::ARCH)),
        Err(reason) => (Status::Absent, reason.into()),
    })
}

fn writable(folder: &Path, variable: &str) -> Finding {
    Ok(match std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder)) {
        Ok(_) => (Status::Ok, folder.display().to_string()),
        Err(error) => (Status::Broken, format!("cannot write to {}: {error}; set {variable}", folder.display())),
    })
}

fn plugins(context: &Context) -> Finding {
    let (sandbox, progress, mut faults) = (context.sandbox()?, context.console.progress("Trying plugins"), Vec::new());
    progress.begin(sandbox.plugins().count() as u64);
    for plugin in sandbox.plugins() {
        let trials = sandbox.try_out(plugin, &[])?.into_iter();
        faults.extend(
            trials.filter_map(|(trial, it)| Some(format!("{}, {trial}: {}", plugin.manifest.name, it.err()?))).take(1),
        );
        progress.advance(1);
    }
    Ok(match faults.is_empty() {
        true => (Status::Ok, format!("{} load and keep the contract", sandbox.plugins().count())),
        false => (Status::Broken, format!("{}; `plugin remove NAME` takes one out", faults.join("; "))),
    })
}

fn how_to_add(context: &Context, what: &str) -> String {
    let folders: Vec<_> = context.session.places.model_folders().iter().map(|it| it.display().to_string()).collect();
    format!("put {what} in {}", folders.join(" or "))
}

/// A check must not be what opens a connection.
fn untried(name: &str) -> Option<(Status, String)> {
    server::is_address(name).then(|| (Status::Ok, format!("{name} is on a server, and was not tried")))
}

fn embedder(context: &Context, key: Key) -> Finding {
    let layers = if key == Key::Embedder { context.embedder_layers(None) } else { context.chart_reranker_layers() };
    let Some(name) = layers.first().map(|it| it.value.as_str()).filter(|&name| name != "none") else {
        let remedy = how_to_add(context, "a Model2Vec folder named `wordllama`");
        let detail = if key == Key::Embedder {
            format!("ranking goes by keywords alone; {remedy}")
        } else {
            format!("charts do without one; {}", how_to_add(context, "an embedding model named `minilm.gguf`"))
        };
        return Ok((Status::Absent, detail));
    };
    if let Some(finding) = untried(name) {
        return Ok(finding);
    }
    let embedder = context.session.embedder(name, &context.options)?;
    let vector = embedder.embed("read a file", &context.session.interrupt)?;
    Ok(match vector.iter().any(|value| value.is_normal()) {
        true => (Status::Ok, format!("{}, with {}", embedder.name(), count(vector.len(), "dimension"))),
        false => (Status::Broken, format!("{} gives empty vectors; copy it again", embedder.name())),
    })
}

fn model(context: &Context, key: Key) -> Finding {
    let Some(name) = context.setting(key).filter(|name| name != "none") else {
        let remedy = format!(
            "claims get no verdicts; {}, and run `inquest config model NAME`",
            how_to_add(context, "a GGUF file")
        );
        return Ok((Status::Absent, if key == Key::Model { remedy } else { "none of its own is set".into() }));
    };
    if let Some(finding) = untried(&name) {
        return Ok(finding);
    }
    let model = context.session.model(&name, None, &context.options)?.model;
    let messages = vec![Message { role: Role::User, text: "Name three programming languages.".into() }];
    let request = inquest_models::Request { messages, form: vec![Slot::Prose { most_tokens: 16 }], temperature: 0.0 };
    let usage = model.answer(&request, &context.session.interrupt, &mut |_| {})?.usage;
    let speed = usage.written as f64 / usage.writing_seconds.max(1e-6);
    Ok((Status::Ok, format!("{} answers, at {speed:.0} tokens a second", model.name())))
}

fn index(context: &Context) -> Finding {
    let Some((name, _)) = context.session.locate_index(&context.options) else {
        return Ok((Status::Absent, "there is none; build one with `inquest index FOLDER`".into()));
    };
    context.index()?.check()?;
    Ok((Status::Ok, format!("{name} passes its checksums")))
}

impl Render for Findings {
    fn render(&self, page: &mut Page) {
        for Row { check, status, detail } in &self.results {
            let (look, word) = [(Look::Good, "ok"), (Look::Faint, "absent"), (Look::Bad, "BROKEN")][*status as usize];
            page.put(look, format!("{word:8}")).put(Look::Name, format!("{check:14}")).paragraph(
                22,
                Look::Plain,
                detail,
            );
        }
    }

    fn is_empty(&self) -> bool {
        self.results.iter().any(|row| row.status == Status::Broken)
    }
}
