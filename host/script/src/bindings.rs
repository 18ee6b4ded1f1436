//! Registers each operation as a function. A call becomes the words of a command, so that it gets the
//! command's own defaults and checks.

use crate::Host;
use crate::results::{self, Results};
use clap::Arg;
use inquest_ops::{Context, Door, Entry, Invocation};
use rhai::{Array, Dynamic, Engine, EvalAltResult, Map};
use std::sync::Arc;

/// Options that name files or reach the network, which only the user may do.
const USERS_OWN: [&str; 10] =
    ["index", "model", "terms-model", "embedder", "reranker", "table", "plugin", "output", "allow-network", "refresh"];

fn function_name(entry: &Entry) -> String {
    entry.path.join("_").replace('-', "_")
}

pub fn register(engine: &mut Engine, host: &Host, trusted: bool) {
    for entry in inquest_ops::entries() {
        let (name, host) = (function_name(&entry), host.clone());
        let call = Arc::new(move |arguments: Vec<Dynamic>| {
            call(&host, &entry, arguments, trusted).map_err(Box::<EvalAltResult>::from)
        });
        let [none, one, two, three] = std::array::from_fn(|_| call.clone());
        engine.register_fn(&name, move || none(vec![]));
        engine.register_fn(&name, move |a: Dynamic| one(vec![a]));
        engine.register_fn(&name, move |a: Dynamic, b: Dynamic| two(vec![a, b]));
        engine.register_fn(&name, move |a: Dynamic, b: Dynamic, c: Dynamic| three(vec![a, b, c]));
    }
}

/// What to add to "function not found".
pub fn suggest(call: &str) -> String {
    let name = call.split([' ', '(']).next().unwrap_or(call);
    nearest(name, inquest_ops::entries().iter().map(function_name))
        .map_or(String::new(), |near| format!("; did you mean `{near}`?"))
}

fn nearest(name: &str, known: impl Iterator<Item = String>) -> Option<String> {
    known
        .map(|known| (strsim::osa_distance(name, &known), known))
        .filter(|(distance, _)| (1..=2).contains(distance))
        .min()
        .map(|(_, it)| it)
}

fn call(host: &Host, entry: &Entry, mut arguments: Vec<Dynamic>, trusted: bool) -> Result<Dynamic, String> {
    let is_options = |last: &mut Dynamic| last.read_lock::<Map>().is_some_and(|map| results::handle(&map).is_none());
    let options = arguments.pop_if(is_options).and_then(Dynamic::try_cast::<Map>).unwrap_or_default();

    let mut words = entry.path.clone();
    for (key, value) in options {
        let flag = find_flag(entry, &key)?;
        let long = flag.get_long().unwrap_or_default();
        if !trusted && USERS_OWN.contains(&long) {
            return Err(format!("a recipe cannot set `{key}`; give --{long} when you run it"));
        }
        match (flag.get_action().takes_values(), value.as_bool()) {
            (false, Ok(on)) => words.extend(on.then(|| format!("--{long}"))),
            (false, Err(other)) => return Err(format!("the option `{key}` is true or false, not {other}")),
            (true, _) => words.extend(texts(value)?.iter().map(|text| format!("--{long}={text}"))),
        }
    }
    words.push("--".into());
    for argument in arguments {
        words.extend(texts(argument)?);
    }

    let Invocation { operation, options } = Invocation::from_words(&words).map_err(|error| error.to_string())?;
    let door = Door { trusted, whole_listings: true, shows_early: false };
    let wants_refresh = options.refresh && !operation.is_upkeep();
    let context =
        Context { session: &host.session, options: options.over(&host.options), console: &*host.console, door };
    if wants_refresh {
        context.refresh().map_err(|error| error.to_string())?;
    }
    let report = operation.run(&context).map_err(|error| error.to_string())?;
    Ok(Results::wrap(report.into()))
}

fn find_flag<'a>(entry: &'a Entry, key: &str) -> Result<&'a Arg, String> {
    let names = |flag: &'a Arg| {
        flag.get_long_and_visible_aliases().unwrap_or_default().into_iter().map(|name| name.replace('-', "_"))
    };
    entry.command.get_arguments().find(|&flag| names(flag).any(|name| name == key)).ok_or_else(|| {
        let known = || entry.command.get_arguments().flat_map(names);
        let remedy = match nearest(key, known()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("it has: {}", known().collect::<Vec<_>>().join(", ")),
        };
        format!("`{}` has no option `{key}`; {remedy}", function_name(entry))
    })
}

/// A value as words of a command. A result stands for its unit.
fn texts(value: Dynamic) -> Result<Vec<String>, String> {
    let value = value.flatten();
    let many = value.read_lock::<Results>().map(|results| results.rows().to_vec());
    match many.or_else(|| value.read_lock::<Array>().map(|array| array.clone())) {
        Some(items) => items.into_iter().map(text).collect(),
        None if value.is_unit() => Ok(Vec::new()),
        None => Ok(vec![text(value)?]),
    }
}

fn text(value: Dynamic) -> Result<String, String> {
    match value.read_lock::<Map>() {
        Some(map) => {
            results::handle(&map).ok_or_else(|| "this map is neither a result nor, at the end, options".into())
        }
        None if value.is_string() || value.is_int() || value.is_float() || value.is_char() => Ok(value.to_string()),
        None => Err(format!("an argument is a text, a number or a result, not {}", value.type_name())),
    }
}
