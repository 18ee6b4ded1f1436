use crate::flags::NoArguments;
use crate::prelude::*;
use inquest_sandbox::Kind;
use inquest_session::plugin_management::{self, Passed};
use inquest_syntax::hex;
use std::path::{Path, PathBuf};

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "plugin check",
        about: "Try a plugin against the contract",
        policy: Policy::new(Needs::Setup, Writes::Nothing, Callers::User, Spans::Current, IfMasked::Refused),
        handler: &Handler(check),
    },
    Operation {
        name: "plugin install",
        about: "Check a plugin, and use it from now on",
        policy: Policy::new(Needs::Setup, Writes::Setup, Callers::User, Spans::Current, IfMasked::Refused),
        handler: &Handler(install),
    },
    Operation {
        name: "plugin list",
        about: "List the plugins, with their hashes",
        policy: Policy::new(Needs::Setup, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(list),
    },
    Operation {
        name: "plugin remove",
        about: "Remove an installed plugin",
        policy: Policy::new(Needs::Setup, Writes::Setup, Callers::User, Spans::Current, IfMasked::Refused),
        handler: &Handler(remove),
    },
];

#[derive(Args)]
struct CheckRequest {
    /// Its folder, or its .wasm file with the plugin.toml beside it
    #[arg(id = "checked", value_name = "PLUGIN", default_value = ".")]
    plugin: PathBuf,
    /// Files or folders for a parser to read. By default, those in its `samples` folder
    samples: Vec<PathBuf>,
}

#[derive(Serialize)]
struct TrialRow(Passed);

fn check(request: CheckRequest, context: &Context) -> Result<Listing<TrialRow>> {
    let passed = plugin_management::check(context.session, context.console, &request.plugin, &request.samples)?;
    Ok(Listing::of(passed, usize::MAX, TrialRow))
}

impl Rows for TrialRow {
    const NOUN: &'static str = "trial";

    fn render(rows: &[Self], page: &mut Page) {
        for Self(Passed { trial, outcome }) in rows {
            page.put(Look::Good, "ok  ").plain(trial).line(Look::Faint, format!("  {outcome}").trim_end());
        }
    }
}

#[derive(Args)]
struct InstallRequest {
    /// Its folder, or its .wasm file with the plugin.toml beside it
    #[arg(id = "installed", value_name = "PLUGIN", default_value = ".")]
    plugin: PathBuf,
}

fn install(request: InstallRequest, context: &Context) -> Result<Done> {
    let (manifest, folder) = plugin_management::install(context.session, context.console, &request.plugin)?;
    let next = match manifest.kind {
        Kind::Parser | Kind::Detector | Kind::Reader => "`inquest index` reads its files again.".into(),
        Kind::Masker => format!("`--masker {}` runs it.", manifest.name),
        Kind::TermExtractor => format!("`--extractor {}` runs it.", manifest.name),
    };
    Ok(Done::new("Installed in", &folder, next))
}

#[derive(Args)]
struct RemoveRequest {
    /// As `plugin list` shows it
    #[arg(value_parser = parse_name)]
    name: String,
}

/// A name becomes a folder's and a crate's.
pub(super) fn parse_name(text: &str) -> Result<String, String> {
    inquest_sandbox::check_name(text).map(|()| text.to_owned())
}

fn remove(request: RemoveRequest, context: &Context) -> Result<Done> {
    let folder = plugin_management::remove(context.session, &request.name)?;
    let next =
        "A parser's files keep their functions until the next `inquest index`, but not its rules for calls or masking.";
    Ok(Done::new("Removed", &folder, next.into()))
}

#[derive(Serialize)]
struct Row {
    name: String,
    kind: &'static str,
    description: String,
    languages: Vec<String>,
    sha256: String,
    /// None for a built-in one.
    path: Option<String>,
}

fn list(_: NoArguments, context: &Context) -> Result<Listing<Row>> {
    let rows = context.sandbox()?.plugins().map(|plugin| Row {
        name: plugin.manifest.name.clone(),
        kind: plugin.manifest.kind.world(),
        description: plugin.manifest.description.clone(),
        languages: plugin.manifest.language_names().map(str::to_owned).collect(),
        sha256: hex(plugin.digest()),
        path: plugin.path.as_ref().map(|path| path.display().to_string()),
    });
    Ok(Listing::whole(rows.collect()))
}

impl Rows for Row {
    const NOUN: &'static str = "plugin";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            let about = if row.languages.is_empty() { row.description.clone() } else { row.languages.join(", ") };
            page.put(Look::Name, format!("{:14} ", row.name)).plain(format!("{:15}", row.kind));
            page.put(Look::Faint, &row.sha256[..16]).plain(format!("  {about}"));
            page.line(Look::Path, row.path.as_ref().map_or(String::new(), |path| format!("  {path}")));
        }
    }
}

/// What was written or removed, and what to do next.
#[derive(Serialize)]
pub(super) struct Done {
    path: String,
    #[serde(skip)]
    verb: &'static str,
    #[serde(skip)]
    next: String,
}

impl Done {
    pub(super) fn new(verb: &'static str, path: &Path, next: String) -> Self {
        Self { path: path.display().to_string(), verb, next }
    }
}

impl Render for Done {
    fn render(&self, page: &mut Page) {
        page.plain(format!("{} ", self.verb)).line(Look::Path, &self.path);
    }

    fn remarks(&self) -> Vec<String> {
        vec![self.next.clone()]
    }
}
