//! Checks, installs and removes the user's plugins.

use crate::files::{paths_in, read_text};
use crate::plugins::{self, COMPONENT, MANIFEST, PluginFiles};
use crate::session::Session;
use crate::{Error, Result};
use inquest_console::Console;
use inquest_sandbox::{Kind, Manifest};
use serde::Serialize;
use std::fs;
use std::path::{Path, PathBuf};

/// A trial of the contract that a plugin has passed.
#[derive(Serialize)]
pub struct Passed {
    pub trial: String,
    pub outcome: String,
}

/// Fails unless every trial passes. A parser reads `samples`, or else those in its `samples` folder.
pub fn check(session: &Session, console: &dyn Console, given: &Path, samples: &[PathBuf]) -> Result<Vec<Passed>> {
    let files = PluginFiles::of(given);
    let plugin = plugins::load(given)?;
    let mut paths = Vec::new();
    if samples.is_empty() {
        paths = files_in(&files.manifest.with_file_name("samples"));
    }
    for sample in samples.iter().flat_map(|sample| inquest_system::expand_wildcards(sample)) {
        paths.extend(if sample.is_dir() { files_in(&sample) } else { vec![sample] });
    }
    if paths.is_empty() && plugin.manifest.kind == Kind::Parser {
        console.note("There are no samples, so the parser is tried on no real code.");
    }
    warn_if_outdated(&files, console);

    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let samples = paths.iter().map(|path| Ok((name(path), read_text(path)?))).collect::<Result<Vec<_>>>()?;
    let sandbox = session.new_sandbox(vec![plugin])?;
    let trials = sandbox.plugins().last().map(|plugin| sandbox.try_out(plugin, &samples)).transpose()?;
    let mut passed = Vec::new();
    let mut failures = Vec::new();
    for (trial, outcome) in trials.unwrap_or_default() {
        match outcome {
            Ok(outcome) => passed.push(Passed { trial, outcome }),
            Err(fault) => failures.push(format!("{trial}: {fault}")),
        }
    }
    if failures.is_empty() { Ok(passed) } else { Err(Error::BreaksContract { folder: given.to_owned(), failures }) }
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    paths_in(folder).into_iter().filter(|path| path.is_file()).collect()
}

fn warn_if_outdated(files: &PluginFiles, console: &dyn Console) {
    let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    let sources = files_in(&files.manifest.with_file_name("src"));
    if sources.iter().any(|source| modified(source) > modified(&files.component)) {
        let component = files.component.display();
        console.warn(&format!("{component} is older than its source; `inquest plugin build` renews it"));
    }
}

/// Checks a plugin, and copies it into the user's folder. Returns its manifest, and where it is now.
pub fn install(session: &Session, console: &dyn Console, given: &Path) -> Result<(Manifest, PathBuf)> {
    check(session, console, given, &[])?;
    let manifest = plugins::load(given)?.manifest;
    let folder = session.places.plugins().join(&manifest.name);
    if let Ok(other) = plugins::load(&folder)
        && other.manifest.kind != manifest.kind
    {
        return Err(Error::PluginNameTaken { name: manifest.name, kind: other.manifest.kind });
    }
    fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
    let files = PluginFiles::of(given);
    for (from, to) in [(files.component, COMPONENT), (files.manifest, MANIFEST)] {
        // Read whole first, since copying a file onto itself would empty it.
        fs::read(from).and_then(|bytes| fs::write(folder.join(to), bytes)).map_err(Error::io("write to", &folder))?;
    }
    session.forget_plugins();
    Ok((manifest, folder))
}

/// Returns the folder that it had.
pub fn remove(session: &Session, name: &str) -> Result<PathBuf> {
    let folder = session.places.plugins().join(name);
    if !folder.is_dir() {
        let is_built_in = session.new_sandbox(Vec::new())?.plugins().any(|plugin| plugin.manifest.name == name);
        let name = name.to_owned();
        return Err(if is_built_in { Error::PluginIsBuiltIn { name } } else { Error::PluginNotInstalled { name } });
    }
    fs::remove_dir_all(&folder).map_err(Error::io("remove", &folder))?;
    session.forget_plugins();
    Ok(folder)
}
