//! Registers each operation as a function.

use crate::library::Library;
use crate::value::{to_argument, words};
use crate::{Host, Outcome, thrown};
use inquest_ops::{Context, Entry, Invocation};
use inquest_results::ResultSet;
use inquest_session::Options;
use rhai::{Dynamic, Map};
use serde_json::Value as Json;
use std::sync::Arc;

pub const TOPIC: &str = "Operations";

pub fn register(library: &mut Library) {
    library.topic = TOPIC;
    for entry in inquest_ops::entries() {
        let name = entry.function_name();
        let host = library.host.clone();
        let call = Arc::new(move |arguments: Vec<Dynamic>| with_values(&host, entry, arguments));
        let [none, one, two, three, four] = std::array::from_fn(|_| call.clone());
        let engine = &mut library.engine;
        engine.register_fn(&name, move || none(vec![]));
        engine.register_fn(&name, move |a: Dynamic| one(vec![a]));
        engine.register_fn(&name, move |a: Dynamic, b: Dynamic| two(vec![a, b]));
        engine.register_fn(&name, move |a: Dynamic, b: Dynamic, c: Dynamic| three(vec![a, b, c]));
        engine.register_fn(&name, move |a: Dynamic, b: Dynamic, c: Dynamic, d: Dynamic| four(vec![a, b, c, d]));
        let positional =
            entry.own_arguments().filter(|it| it.is_positional()).map(|it| format!("{}: ?, ", Entry::key(it)));
        library.describe(
            &format!("{name}({}options: Map) -> Results", positional.collect::<String>()),
            entry.operation.about,
        );
    }
}

fn with_values(host: &Host, entry: &Entry, mut arguments: Vec<Dynamic>) -> Outcome<ResultSet> {
    let is_options = |last: &mut Dynamic| {
        last.read_lock::<Map>().is_some_and(|it| !it.contains_key("start_line") && !it.contains_key("line"))
    };
    let options = arguments.pop_if(is_options).and_then(|it| it.flatten().try_cast::<Map>()).unwrap_or_default();
    // With no unit, a command would search instead, or fail.
    let is_empty = |value: &Dynamic| value.read_lock::<ResultSet>().is_some_and(|set| set.rows().is_empty());
    if arguments.iter().chain(options.values()).any(is_empty) {
        return Ok(ResultSet::new(Vec::new()));
    }
    call(host, entry, arguments.iter().map(words).collect::<Outcome<Vec<_>>>()?.concat(), &named(&options))
}

pub fn named(options: &Map) -> serde_json::Map<String, Json> {
    options.iter().map(|(key, value)| (key.to_string(), to_argument(value))).collect()
}

pub fn call_named(
    host: &Host,
    function: &str,
    positional: Vec<String>,
    options: &serde_json::Map<String, Json>,
) -> Outcome<ResultSet> {
    call(
        host,
        Entry::named(function).ok_or_else(|| thrown(format!("there is no operation `{function}`")))?,
        positional,
        options,
    )
}

fn call(
    host: &Host,
    entry: &Entry,
    positional: Vec<String>,
    named: &serde_json::Map<String, Json>,
) -> Outcome<ResultSet> {
    let words = entry.words(positional, named, host.options.caller).map_err(thrown)?;
    let Invocation { call, flags } = Invocation::from_words(&words).map_err(thrown)?;
    let own = Options::from(flags);
    let wants_refresh = own.refresh && call.operation.reads_index();
    let context = Context { options: own.over(&host.options), ..host.context() };
    if wants_refresh {
        context.indexer().refresh().map_err(thrown)?;
    }
    let report = call.run(&context).map_err(thrown)?;
    Ok(ResultSet::of(host.session.held_index(&context.options), Arc::new(report)))
}
