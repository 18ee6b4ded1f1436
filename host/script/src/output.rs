//! Showing values, and saving them.

use crate::library::Library;
use crate::value::{to_json, words};
use crate::{Host, Outcome, Value, thrown};
use inquest_console::Page;
use inquest_results::{Render, ResultSet, Row};
use inquest_session::files::ending;
use rhai::{Array, Dynamic};
use std::io::Write;
use std::path::Path;

fn text(value: Dynamic) -> String {
    let mut page = Page::default();
    Value(value).render(&mut page);
    page.into_text().trim_end().to_owned()
}

pub fn register(library: &mut Library) {
    for name in ["to_string", "to_debug"] {
        library.engine.register_fn(name, |set: ResultSet| text(Dynamic::from(set)));
        library.engine.register_fn(name, |row: Row| text(Dynamic::from(row)));
    }
    library.topic = "Showing and saving";
    library.add(
        "table(set: Results) -> Results",
        "To be shown as a table of its plain fields",
        |set: &mut ResultSet| set.with_columns(Vec::new()).map_err(thrown),
    );
    library.add(
        "table(set: Results, columns: Array) -> Results",
        "To be shown and saved with these fields alone",
        |set: &mut ResultSet, columns: Array| set.with_columns(words(&columns.into())?).map_err(thrown),
    );
    library.add(
        "to_csv(set: Results) -> String",
        "A cell that a spreadsheet would run gets an apostrophe in front",
        |set: &mut ResultSet| set.to_table().to_csv().map_err(thrown),
    );
    library
        .add("to_markdown(set: Results) -> String", "As a table", |set: &mut ResultSet| set.to_table().to_markdown());
    library.add("to_json(set: Results) -> String", "As `--json` prints it", |set: &mut ResultSet| {
        set.to_json().to_string()
    });
    let host = library.host.clone();
    library.add(
        "save(value: ?, file: String)",
        "By the file's ending: a set as `.csv`, `.json`, `.md`, `.html` or `.txt`; a chart also as `.docx`; a text as it is",
        move |value: Dynamic, file: &str| save(&host, Value(value.flatten()), Path::new(file)),
    );
    let host = library.host.clone();
    library.add(
        "show(value: ?, earlier: ?) -> ?",
        "Prints a value. Gives it back if the shell would make it `last`, and otherwise `earlier`",
        move |value: Dynamic, earlier: Dynamic| {
            let value = Value(value.flatten());
            let mut page = Page::default().numbering(0, 1);
            value.render(&mut page);
            let shown = text(value.0.clone());
            if !shown.is_empty() {
                (host.print)(&shown);
            }
            if page.has_numbers() { value.0 } else { earlier }
        },
    );
}

fn save(host: &Host, value: Value, file: &Path) -> Outcome<()> {
    let context = host.context();
    let ending = ending(file);
    let path = context.outputs().destination(file).map_err(thrown)?;
    let bytes = match value.results() {
        Some(set) => {
            set.to_file(&ending).map_err(|error| thrown(format!("cannot save {}: {error}", file.display())))?
        }
        None if value.0.is_string() => value.0.to_string().into_bytes(),
        None if ["json", "txt"].contains(&ending.as_str()) => format!("{:#}\n", to_json(&value.0)).into_bytes(),
        None => {
            return Err(thrown(format!(
                "save this {} as .json, or make a set of it with results()",
                value.0.type_name()
            )));
        }
    };
    context.outputs().save(&path, |out| out.write_all(&bytes)).map_err(thrown)?;
    host.console.note(&format!("Wrote {}.", path.display()));
    Ok(())
}
