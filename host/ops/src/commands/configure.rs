//! `config`: each setting with its origin, and changes to the user's file.

use crate::config::Config;
use crate::listing::{Listing, Rows};
use crate::settings::{Key, Origin, Setting};
use crate::{Context, Error, Look, Page, Result, places, read_text, replace_text};
use clap::{Args, ValueEnum};
use serde::Serialize;
use toml_edit::{DocumentMut, Item, Table, TableLike};

#[derive(Args, Debug)]
pub struct Request {
    /// Show only this setting, or change it. The others are changed in config.toml
    #[arg(value_enum)]
    key: Option<Key>,
    /// Its new value
    value: Option<String>,
    /// Take the setting out of the file
    #[arg(long, requires = "key", conflicts_with = "value")]
    unset: bool,
    /// Change it for the current index alone
    #[arg(long, requires = "key")]
    for_index: bool,
}

#[derive(Serialize)]
pub struct Row {
    name: &'static str,
    #[serde(flatten)]
    setting: Setting,
    /// What lower layers say.
    overridden: Vec<Setting>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        context.may_write("config")?;
        if let Some(key) = self.key.filter(|_| self.unset || self.value.is_some()) {
            self.change(context, key)?;
        }
        let folder = context.session.locate_index(&context.options).map(|(_, folder)| folder);
        let recorded = folder.and_then(|folder| inquest_index::Manifest::load(&folder).ok()?.embedder);
        let row = |&key: &Key| {
            let layers =
                if key == Key::Embedder { context.embedder_layers(recorded.as_deref()) } else { context.layers(key) };
            let mut layers = layers.into_iter();
            let usual = if key == Key::TermsModel { "as `model`" } else { "none" };
            let setting = layers.next().unwrap_or(Setting {
                value: usual.into(),
                origin: Origin::Default,
                source: String::new(),
            });
            Row { name: key.name(), setting, overridden: layers.collect() }
        };
        let keys = Key::value_variants().iter().filter(|&&key| self.key.is_none_or(|wanted| wanted == key));
        let rows: Vec<_> =
            keys.map(row).chain(self.key.is_none().then(|| others(context)).into_iter().flatten()).collect();
        Ok(Listing::new(rows.len(), rows))
    }

    fn change(&self, context: &Context, key: Key) -> Result<()> {
        let path = context.session.places.config.join("config.toml");
        let invalid = |reason: String| Error::Usage(format!("cannot change {}: {reason}", path.display()));
        let text = if path.exists() { read_text(&path)? } else { String::new() };
        let mut document: DocumentMut =
            text.parse().map_err(|error: toml_edit::TomlError| invalid(error.to_string()))?;
        let mut table: &mut dyn TableLike = document.as_table_mut();
        if self.for_index {
            for name in ["index".into(), places::name_of(&context.index_folder()?)] {
                let mut empty = Table::new();
                empty.set_implicit(true);
                let inner = table.entry(&name).or_insert(Item::Table(empty)).as_table_like_mut();
                table = inner.ok_or_else(|| invalid(format!("`{name}` is not a table")))?;
            }
        }
        match &self.value {
            // The file is read from any folder.
            Some(value) => {
                let absolute = dunce::canonicalize(value).ok().and_then(|path| Some(path.to_str()?.to_owned()));
                *table.entry(key.name()).or_insert(Item::None) = toml_edit::value(absolute.as_ref().unwrap_or(value));
            }
            None => _ = table.remove(key.name()),
        }
        Config::parse(&document.to_string(), &path)?;
        replace_text(&path, &document.to_string())?;
        context.session.reload_config()
    }
}

fn others(context: &Context) -> Vec<Row> {
    let (places, config, usual) = (&context.session.places, context.session.config(), Config::default());
    let row = |name, value: String, origin, source: String| Row {
        name,
        setting: Setting { value, origin, source },
        overridden: Vec::new(),
    };
    let by_variable = |name, value: String, variables: &[&str]| match variables
        .iter()
        .find(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()))
    {
        Some(variable) => row(name, value, Origin::Environment, (*variable).into()),
        None => row(name, value, Origin::Default, String::new()),
    };
    let file = places.config.join("config.toml").display().to_string();
    let by_file = |name, value: String, usual: String| match value == usual {
        true => row(name, value, Origin::Default, String::new()),
        false => row(name, value, Origin::User, file.clone()),
    };
    let index = context.session.locate_index(&context.options).map_or("none".into(), |(name, _)| name);
    let numbers = |config: &Config| {
        let limits = config.sandbox.limits();
        [
            config.server_timeout().as_secs(),
            limits.memory as u64 >> 20,
            limits.time.as_secs(),
            limits.output as u64 >> 20,
        ]
    };
    let names = ["server-seconds", "sandbox.memory-mib", "sandbox.seconds", "sandbox.output-mib"];
    let limits = names.into_iter().zip(numbers(&config).into_iter().zip(numbers(&usual)));
    let redacted = Some(context.redacted().join(", ")).filter(|words| !words.is_empty()).unwrap_or("none".into());
    let mut rows = vec![by_file("redact", redacted, "none".into())];
    rows.extend(limits.map(|(name, (value, usual))| by_file(name, value.to_string(), usual.to_string())));
    rows.extend([
        match context.options.index {
            Some(_) => row("index", index, Origin::Flag, "--index".into()),
            None => by_variable("index", index, &["INQUEST_INDEX"]),
        },
        by_variable("config-file", file.clone(), &["INQUEST_HOME"]),
        by_variable("data-folder", places.data.display().to_string(), &["INQUEST_HOME"]),
        by_variable("models-folder", places.models.display().to_string(), &["INQUEST_MODELS", "INQUEST_HOME"]),
        by_variable("cache-folder", places.cache.display().to_string(), &["INQUEST_CACHE", "INQUEST_HOME"]),
    ]);
    rows
}

impl Rows for Row {
    const NOUN: &'static str = "setting";

    fn render(rows: &[Self], page: &mut Page) {
        let origin = |it: &Setting| format!("{:?}: ", it.origin).to_lowercase() + &it.source;
        for Row { name, setting, overridden } in rows {
            page.put(Look::Name, format!("{name:20}")).plain(&setting.value);
            page.line(Look::Faint, format!("  ({})", origin(setting).trim_end_matches(": ")));
            for lower in overridden {
                page.line(Look::Faint, format!("{:20}overrides {}  ({})", "", lower.value, origin(lower)));
            }
        }
    }
}
