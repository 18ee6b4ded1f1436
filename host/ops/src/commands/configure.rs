use crate::prelude::*;
use clap::builder::PossibleValuesParser;
use inquest_session::places::name_of;
use inquest_session::settings::{Key, Setting, Value};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "config",
    about: "Show each setting and where it comes from, or change one",
    policy: Policy::new(Needs::Setup, Writes::Setup, Callers::User, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Show only this setting, or change it. The others are changed in config.toml
    #[arg(value_parser = PossibleValuesParser::new(Key::ALL.map(Key::name)))]
    key: Option<String>,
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
struct Row(Setting);

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let settings = context.models().settings();
    let Some(key) = Key::ALL.into_iter().find(|key| Some(key.name()) == request.key.as_deref()) else {
        return Ok(Listing::of(settings.describe_all(), usize::MAX, Row));
    };
    if request.unset || request.value.is_some() {
        let index = if request.for_index { Some(name_of(&context.indexes().current_folder()?)) } else { None };
        let was_set = context.session.configure(index.as_deref(), key.name(), request.value.as_deref())?;
        if request.unset && !was_set {
            context.console.warn("it was not set there, so nothing changed; --for-index is for an index's own setting");
        }
    }
    Ok(Listing::whole(vec![Row(settings.describe(key))]))
}

impl Rows for Row {
    const NOUN: &'static str = "setting";

    fn render(rows: &[Self], page: &mut Page) {
        let origin = |value: &Value| format!("{:?}: ", value.origin).to_lowercase() + &value.source;
        for Self(Setting { name, value, overridden }) in rows {
            page.put(Look::Name, format!("{name:20}")).plain(&value.value);
            page.line(Look::Faint, format!("  ({})", origin(value).trim_end_matches(": ")));
            for lower in overridden {
                page.indent(20).line(Look::Faint, format!("overrides {}  ({})", lower.value, origin(lower)));
            }
        }
    }
}
