//! `plugin install`, `list` and `remove`.

use super::{Done, cannot, check, parse_name};
use crate::listing::{Listing, Rows};
use crate::plugins::{self, COMPONENT, MANIFEST};
use crate::{Context, Error, Look, Page, Result};
use clap::Args;
use inquest_sandbox::Kind;
use inquest_syntax::hex;
use serde::Serialize;
use std::fs;
use std::path::PathBuf;

#[derive(Args, Debug)]
pub struct InstallRequest {
    /// Its folder, or its .wasm file with the plugin.toml beside it
    #[arg(id = "installed", value_name = "PLUGIN", default_value = ".")]
    plugin: PathBuf,
}

impl InstallRequest {
    pub(super) fn run(self, context: &Context) -> Result<Done> {
        check::check(context, &self.plugin, Vec::new())?;
        let (plugin, (manifest, component)) = (plugins::load(&self.plugin)?.manifest, plugins::files_of(&self.plugin));
        let (name, folder) = (&plugin.name, context.session.plugin_folder().join(&plugin.name));
        if let Some(other) = plugins::load(&folder).ok().filter(|other| other.manifest.kind != plugin.kind) {
            return Err(Error::Usage(format!(
                "a {} named `{name}` is installed; rename this one, or remove that",
                other.manifest.kind
            )));
        }
        fs::create_dir_all(&folder).map_err(cannot("create", &folder))?;
        for (from, to) in [(component, COMPONENT), (manifest, MANIFEST)] {
            // Read whole first, since copying a file onto itself would empty it.
            fs::read(from).and_then(|bytes| fs::write(folder.join(to), bytes)).map_err(cannot("write to", &folder))?;
        }
        context.session.forget_sandbox();
        let next = match plugin.kind {
            Kind::Parser | Kind::Detector | Kind::Reader => "`inquest index` reads its files again.".into(),
            Kind::Masker => format!("`--masker {name}` runs it."),
            Kind::TermExtractor => format!("`--extractor {name}` runs it."),
        };
        Ok(Done::new("Installed in", &folder, next))
    }
}

#[derive(Args, Debug)]
pub struct RemoveRequest {
    /// As `plugin list` shows it
    #[arg(value_parser = parse_name)]
    name: String,
}

impl RemoveRequest {
    pub(super) fn run(self, context: &Context) -> Result<Done> {
        let folder = context.session.plugin_folder().join(&self.name);
        if !folder.is_dir() {
            let is_built_in =
                context.session.new_sandbox(Vec::new())?.plugins().any(|it| it.manifest.name == self.name);
            let reason = if is_built_in {
                "is built in, and can only be replaced"
            } else {
                "is not installed; see `plugin list`"
            };
            return Err(Error::Usage(format!("`{}` {reason}", self.name)));
        }
        fs::remove_dir_all(&folder).map_err(cannot("remove", &folder))?;
        context.session.forget_sandbox();
        Ok(Done::new("Removed", &folder, "A parser's files keep their functions until the next `inquest index`, but not its rules for calls or masking.".into()))
    }
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    kind: &'static str,
    description: String,
    languages: Vec<String>,
    sha256: String,
    /// None for a built-in one.
    path: Option<String>,
}

pub fn list(context: &Context) -> Result<Listing<Row>> {
    let rows = context.sandbox()?.plugins().map(|plugin| Row {
        name: plugin.manifest.name.clone(),
        kind: plugin.manifest.kind.world(),
        description: plugin.manifest.description.clone(),
        languages: plugin.manifest.language_names().map(str::to_owned).collect(),
        sha256: hex(plugin.digest()),
        path: plugin.path.as_ref().map(|path| path.display().to_string()),
    });
    Ok(Listing::of(rows.collect(), usize::MAX, |row| row))
}

impl Rows for Row {
    const NOUN: &'static str = "plugin";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let about = if row.languages.is_empty() { row.description.clone() } else { row.languages.join(", ") };
            page.put(Look::Name, format!("{:14} ", row.name))
                .plain(format!("{:15}", row.kind))
                .put(Look::Faint, &row.sha256[..16]);
            page.plain(format!("  {about}"))
                .line(Look::Path, row.path.as_ref().map_or(String::new(), |path| format!("  {path}")));
        }
    }
}
