//! `Results`: making sets, combining them, ordering them, and stepping from one to the next.

use crate::bindings::{call_named, named};
use crate::library::Library;
use crate::rows::{field, missing};
use crate::value::{size, to_dynamic, to_json, words};
use crate::{Host, Outcome, thrown};
use inquest_graph::walk::Direction;
use inquest_ops::Context;
use inquest_results::CallGraphs;
use inquest_results::{Render, ResultSet, Row};
use inquest_search::{Filter, naming};
use rhai::{Array, Dynamic, EvalAltResult, FnPtr, INT, Map, NativeCallContext, Position};
use serde_json::Value as Json;
use std::cmp::Ordering;
use std::collections::BTreeMap;

pub fn register(library: &mut Library) {
    library.engine.register_type_with_name::<ResultSet>("Results").register_iterator::<ResultSet>();
    library.engine.register_indexer_get(element).register_get("len", |set: &mut ResultSet| set.rows().len() as INT);
    sources(library);
    algebra(library);
    sequences(library);
    steps(library);
    readings(library);
}

/// A row by its position, or one of the document's other fields by its name.
fn element(set: &mut ResultSet, key: Dynamic) -> Outcome<Dynamic> {
    let Ok(position) = key.as_int() else {
        let name = key.to_string();
        let fields = set.fields();
        let rows = (name == "results").then(|| rows_of(set).into());
        return rows
            .or_else(|| fields.get(&name).cloned().map(to_dynamic))
            .ok_or_else(|| missing(&name, fields.keys().cloned().collect()));
    };
    let from_start = if position < 0 { position.saturating_add(set.rows().len() as INT) } else { position };
    let row = usize::try_from(from_start).ok().and_then(|at| set.rows().get(at).cloned());
    row.map(Dynamic::from)
        .ok_or_else(|| EvalAltResult::ErrorArrayBounds(set.rows().len(), position, Position::NONE).into())
}

fn rows_of(set: &ResultSet) -> Array {
    set.rows().iter().cloned().map(Dynamic::from).collect()
}

fn graphs<'a>(context: &'a Context) -> inquest_ops::Result<CallGraphs<'a>> {
    Ok(CallGraphs { sandbox: context.sandbox()?, interrupt: &context.session.interrupt })
}

fn units_named(context: &Context, names: &[String]) -> inquest_ops::Result<ResultSet> {
    Ok(ResultSet::named(&context.indexes().current()?, names, context.options.casing())?)
}

fn unit_named(context: &Context, name: &str) -> inquest_ops::Result<Row> {
    let code = context.whole_index()?;
    Ok(Row::of_unit(&code.index, naming::unit(code.corpus(), name, context.options.casing())?.id))
}

fn sources(library: &mut Library) {
    library.topic = "Making sets";
    type Source = fn(&Context, &[String]) -> inquest_ops::Result<ResultSet>;
    let sources: [(&str, &str, Source); 4] = [
        (
            "calling(names: ?)",
            "The units that call anything of this name, or of these, in the code or outside it",
            |it, names| Ok(ResultSet::calling(&it.indexes().current()?, graphs(it)?, names, it.options.casing())?),
        ),
        ("called_by(names: ?)", "The functions that these call", |it, names| {
            Ok(units_named(it, names)?.step(graphs(it)?, Direction::Callees)?)
        }),
        ("in_path(globs: ?)", "Every unit of the files that match, as `--path` matches", |it, globs| {
            Ok(ResultSet::in_files(&it.indexes().current()?, &Filter::of_paths(globs)?))
        }),
        ("named(names: ?)", "Everything that a name could mean", units_named),
    ];
    for (signature, about, source) in sources {
        let host = library.host.clone();
        library.add(&format!("{signature} -> Results"), about, move |given: Dynamic| -> Outcome<ResultSet> {
            let names = words(&given)?;
            if names.is_empty() {
                Ok(ResultSet::new(Vec::new()))
            } else {
                source(&host.context(), &names).map_err(thrown)
            }
        });
    }
    let host = library.host.clone();
    library.add("unit(name: ?) -> Row", "The one unit that a name means", move |name: Dynamic| -> Outcome<Row> {
        unit_named(&host.context(), &words(&name)?.join(" ")).map_err(thrown)
    });
    let host = library.host.clone();
    library.add(
        "tagged(tag: String) -> Results",
        "The units that have this tag",
        move |tag: &str| -> Outcome<ResultSet> {
            Ok(call_named(&host, "note_list", Vec::new(), &[("tag".to_owned(), tag.into())].into_iter().collect())?
                .units())
        },
    );
    library.add(
        "results(items: Array) -> Results",
        "One set from rows, sets, and maps of your own",
        |items: Array| -> Outcome<ResultSet> {
            let rows = |item: &Dynamic| match (
                crate::Value(item.flatten_clone()).results(),
                item.is_map().then(|| to_json(item)),
            ) {
                (Some(set), _) => Ok(set.rows().to_vec()),
                (_, Some(Json::Object(fields))) => Ok(vec![Row::plain(fields)]),
                _ => Err(thrown(format!("`results` takes rows, sets and maps, not {}", item.type_name()))),
            };
            Ok(ResultSet::new(items.iter().map(rows).collect::<Outcome<Vec<_>>>()?.concat()))
        },
    );
}

fn algebra(library: &mut Library) {
    library.topic = "Combining sets";
    type Operator = fn(&ResultSet, &ResultSet) -> ResultSet;
    let operators: [(&str, &str, Operator); 5] = [
        ("&", "The rows of `a` that `b` has too", ResultSet::intersection),
        ("|", "The rows of `a`, then the other rows of `b`", ResultSet::union),
        ("-", "The rows of `a` that `b` lacks", ResultSet::difference),
        ("within", "The rows of `a` that lie in the functions, classes, files or folders of `b`", ResultSet::within),
        ("outside", "The rows of `a` that do not", ResultSet::outside),
    ];
    for (name, about, operator) in operators {
        library.add(
            &format!("{name}(a: Results, b: Results) -> Results"),
            about,
            move |a: &mut ResultSet, b: ResultSet| operator(a, &b),
        );
    }
    library.add("distinct(set: Results) -> Results", "The first row of each unit or line", |set: &mut ResultSet| {
        set.distinct()
    });
    library.add(
        "contains(set: Results, row: Row) -> bool",
        "Also written `row in set`",
        |set: &mut ResultSet, row: Row| !ResultSet::new(vec![row]).intersection(set).rows().is_empty(),
    );
}

/// For each row, a field by its name, or what a closure gives.
fn keys(context: &NativeCallContext, set: &ResultSet, key: Dynamic) -> Outcome<Vec<Dynamic>> {
    let closure = key.flatten_clone().try_cast::<FnPtr>();
    let of = |row: &Row| match &closure {
        Some(closure) => closure.call_within_context::<Dynamic>(context, (row.clone(),)).map(Dynamic::flatten),
        None => field(row, &key.to_string()),
    };
    set.rows().iter().map(of).collect()
}

fn order(a: &Json, b: &Json) -> Ordering {
    let rank = |it: &Json| {
        [it.is_null(), it.is_boolean(), it.is_number(), it.is_string(), it.is_array()].iter().position(|is| *is)
    };
    match (a, b) {
        (Json::Bool(a), Json::Bool(b)) => a.cmp(b),
        (Json::Number(a), Json::Number(b)) => a.as_f64().unwrap_or(0.0).total_cmp(&b.as_f64().unwrap_or(0.0)),
        (Json::String(a), Json::String(b)) => a.cmp(b),
        (Json::Array(a), Json::Array(b)) => {
            a.iter().zip(b).map(|(a, b)| order(a, b)).find(|it| it.is_ne()).unwrap_or(a.len().cmp(&b.len()))
        }
        _ => rank(a).cmp(&rank(b)),
    }
}

fn groups(context: &NativeCallContext, set: &ResultSet, key: Dynamic) -> Outcome<BTreeMap<String, Vec<Row>>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (key, row) in keys(context, set, key)?.iter().zip(set.rows()) {
        groups.entry(key.to_string()).or_default().push(row.clone());
    }
    Ok(groups)
}

fn sequences(library: &mut Library) {
    library.topic = "Choosing, ordering and grouping";
    library.add(
        "len(set: Results) -> int",
        "How many rows it holds. `set.total` counts those beyond a limit too",
        |set: &mut ResultSet| set.rows().len() as INT,
    );
    library.add("is_empty(set: Results) -> bool", "Whether nothing was found", |set: &mut ResultSet| {
        Render::is_empty(set)
    });
    library.add("take(set: Results, count: int) -> Results", "The first so many", |set: &mut ResultSet, count: INT| {
        set.with_rows(set.rows().iter().take(size(count)).cloned().collect())
    });
    library.add(
        "skip(set: Results, count: int) -> Results",
        "All but the first so many",
        |set: &mut ResultSet, count: INT| set.with_rows(set.rows().iter().skip(size(count)).cloned().collect()),
    );
    library.add("reverse(set: Results) -> Results", "The last first", |set: &mut ResultSet| {
        set.with_rows(set.rows().iter().rev().cloned().collect())
    });
    library.add(
        "filter(set: Results, test: ?) -> Results",
        "The rows for which a closure, or a field, is true",
        |context: NativeCallContext, set: ResultSet, test: Dynamic| -> Outcome<ResultSet> {
            let mut rows = Vec::new();
            for (passes, row) in keys(&context, &set, test)?.iter().zip(set.rows()) {
                rows.extend(
                    passes
                        .as_bool()
                        .map_err(|other| thrown(format!("a filter must give true or false, not {other}")))?
                        .then(|| row.clone()),
                );
            }
            Ok(set.with_rows(rows))
        },
    );
    for (name, about, is_descending) in [
        ("sort_by", "Smallest first, by a field's name or a closure. Equal rows keep their order", false),
        ("sort_by_descending", "Largest first", true),
    ] {
        library.add(
            &format!("{name}(set: Results, key: ?) -> Results"),
            about,
            move |context: NativeCallContext, set: ResultSet, key: Dynamic| -> Outcome<ResultSet> {
                let mut keyed: Vec<_> = keys(&context, &set, key)?.iter().map(to_json).zip(set.rows()).collect();
                keyed.sort_by(|a, b| if is_descending { order(&b.0, &a.0) } else { order(&a.0, &b.0) });
                Ok(set.with_rows(keyed.into_iter().map(|(_, row)| row.clone()).collect()))
            },
        );
    }
    library.add(
        "group_by(set: Results, key: ?) -> Map",
        "A set for each value of a field or closure",
        |context: NativeCallContext, set: ResultSet, key: Dynamic| -> Outcome<Map> {
            Ok(groups(&context, &set, key)?
                .into_iter()
                .map(|(key, rows)| (key.into(), Dynamic::from(set.with_rows(rows))))
                .collect())
        },
    );
    library.add(
        "count_by(set: Results, key: ?) -> Results",
        "A `key` and a `count` for each such value, commonest first",
        |context: NativeCallContext, set: ResultSet, key: Dynamic| -> Outcome<ResultSet> {
            let mut counts: Vec<_> =
                groups(&context, &set, key)?.into_iter().map(|(key, rows)| (key, rows.len())).collect();
            counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
            let row = |(key, count): (String, usize)| {
                Row::plain([("key".into(), key.into()), ("count".into(), count.into())].into_iter().collect())
            };
            Ok(ResultSet::new(counts.into_iter().map(row).collect()))
        },
    );
    library.add(
        "add_column(set: Results, name: String, value: ?) -> Results",
        "Gives each row one more field, from a closure",
        |context: NativeCallContext, set: ResultSet, name: &str, value: Dynamic| -> Outcome<ResultSet> {
            Ok(set.with_rows(
                keys(&context, &set, value)?
                    .iter()
                    .zip(set.rows())
                    .map(|(value, row)| row.with(name, to_json(value)))
                    .collect(),
            ))
        },
    );
    library.add(
        "map(set: Results, value: ?) -> Array",
        "A field of each row, or what a closure gives",
        |context: NativeCallContext, set: ResultSet, value: Dynamic| keys(&context, &set, value),
    );
    library.add("to_array(set: Results) -> Array", "Its rows, for Rhai's own functions", |set: &mut ResultSet| {
        rows_of(set)
    });
    library.add("to_map(set: Results) -> Map", "Its JSON document", |set: &mut ResultSet| to_dynamic(set.to_json()));
}

fn steps(library: &mut Library) {
    library.topic = "From one set to the next";
    type Step = fn(&ResultSet, &Context) -> inquest_ops::Result<ResultSet>;
    let steps: [(&str, &str, Step); 7] = [
        ("callers", "The functions that call these, by calls that are exact or likely", |set, it| {
            Ok(set.step(graphs(it)?, Direction::Callers)?)
        }),
        ("callees", "The functions that these call", |set, it| Ok(set.step(graphs(it)?, Direction::Callees)?)),
        ("units", "The unit of each row, once: for a line, the innermost around it", |set, _| Ok(set.units())),
        (
            "functions",
            "The functions that its classes, files and folders hold, and those that it has itself",
            |set, it| Ok(set.functions(|| it.indexes().current())?),
        ),
        ("classes", "Widened to the classes around them", |set, _| Ok(set.classes())),
        ("files", "Widened to their files", |set, _| Ok(set.files())),
        ("folders", "Widened to their folders, each with a `count`", |set, _| Ok(set.folders())),
    ];
    for (name, about, step) in steps {
        let host = library.host.clone();
        library.add(&format!("{name}(set: Results) -> Results"), about, move |set: &mut ResultSet| {
            step(set, &host.context()).map_err(thrown)
        });
    }
    for (name, about, step) in steps.into_iter().skip(3) {
        let host = library.host.clone();
        let about = format!("The same for one row. {about}");
        library.add(&format!("{name}(row: Row) -> Results"), &about, move |row: Row| {
            step(&ResultSet::new(vec![row]), &host.context()).map_err(thrown)
        });
    }
    for (name, about, direction) in [
        ("with_callees", "The set, then what it calls, so many calls deep", Direction::Callees),
        ("with_callers", "The set, then what calls it", Direction::Callers),
    ] {
        let host = library.host.clone();
        library.add(
            &format!("{name}(set: Results, depth: int) -> Results"),
            about,
            move |set: &mut ResultSet, depth: INT| {
                let context = host.context();
                set.with_steps(graphs(&context).map_err(thrown)?, direction, size(depth)).map_err(thrown)
            },
        );
    }
}

fn readings(library: &mut Library) {
    library.topic = "Charting a set";
    let [plain, with_one, with_both] = std::array::from_fn(|_| library.host.clone());
    library.add(
        "chart(set: Results) -> Results",
        "Charts its functions against the claim that found them",
        move |set: &mut ResultSet| chart(&plain, set, None, &Map::new()),
    );
    library.add(
        "chart(set: Results, options: Map) -> Results",
        "With the options of `claim_chart`",
        move |set: &mut ResultSet, given: Dynamic| match given.flatten().try_cast_result::<Map>() {
            Ok(options) => chart(&with_one, set, None, &options),
            Err(claim) => chart(&with_one, set, Some(&claim.to_string()), &Map::new()),
        },
    );
    library.add(
        "chart(set: Results, claim: String, options: Map) -> Results",
        "Against any claim. The options may be left out",
        move |set: &mut ResultSet, claim: &str, options: Map| chart(&with_both, set, Some(claim), &options),
    );
}

fn chart(host: &Host, set: &ResultSet, claim: Option<&str>, options: &Map) -> Outcome<ResultSet> {
    let mut arguments = match (claim, set.fields().get("claim")) {
        (Some(claim), _) => [("text".to_owned(), claim.into())].into_iter().collect(),
        (None, Some(Json::Object(given))) => given.clone(),
        _ => return Err(thrown("these results come from no claim; give one, as in chart(claim)")),
    };
    let functions: Vec<_> = set.units().rows().iter().filter(|row| row.is_function()).filter_map(Row::handle).collect();
    if functions.is_empty() {
        return Err(thrown("there is no function to chart; functions() gives those of a class or file"));
    }
    arguments.extend(named(options).into_iter().chain([("unit".to_owned(), functions.into())]));
    call_named(host, "claim_chart", Vec::new(), &arguments)
}
