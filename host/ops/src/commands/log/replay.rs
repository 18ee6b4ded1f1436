//! Writes logged commands as a recipe. What a recipe may not do stands in it as a comment.

use super::typed;
use crate::destination::{RESULT_ENDINGS, ending};
use crate::entry::{self, USERS_OWN};
use crate::page::{is_unsafe, one_line};
use crate::{Invocation, Page, Render};
use clap::parser::ValueSource;
use clap::{CommandFactory, FromArgMatches};
use inquest_case::{Action, Step};
use serde::Serialize;
use std::path::Path;

#[derive(Serialize)]
pub struct Replay {
    recipe: String,
}

impl Render for Replay {
    fn render(&self, page: &mut Page) {
        page.verbatim(&self.recipe);
    }
}

/// Of `name=@FILE`, the `@FILE`.
pub fn value_of(word: &str) -> &str {
    word.find("=@").map_or(word, |at| &word[at + 1..])
}

fn literal(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        _ if is_unsafe(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

fn list(items: Vec<String>) -> String {
    if items.len() == 1 { items.concat() } else { format!("[{}]", items.join(", ")) }
}

/// A recipe writes under its output folder, so only the name is kept.
fn file_name(path: &str) -> String {
    literal(path.rsplit(['/', '\\']).next().unwrap_or(path))
}

pub fn recipe(steps: &[Step]) -> Replay {
    let mut recipe = "//! Does again the work in an index's log. Give it that index, and any --model that was used.\n\nlet last = ();\n".to_owned();
    for step in steps.iter().filter(|step| !step.failed) {
        let text = |word: &str| {
            let value = value_of(word);
            literal(
                &step
                    .texts
                    .get(value)
                    .map_or(word.to_owned(), |text| format!("{}{text}", &word[..word.len() - value.len()])),
            )
        };
        let expression = match &step.action {
            Action::Command(words) => call(words, &text),
            Action::Recipe(words) => words.split_first().map(|(name, arguments)| {
                let arguments: Vec<_> = arguments.iter().map(|word| text(word)).collect();
                format!("run({}, [{}])", file_name(name.trim_end_matches(".rhai")), arguments.join(", "))
            }),
            Action::Code { text, has_value } => {
                let put_in = |code: String, (word, text): (&String, &String)| {
                    code.replace(&format!("\"{word}\""), &literal(text))
                };
                let code = step.texts.iter().fold(text.clone(), put_in);
                match (has_value, code.contains([';', '\n']) || code.contains("//")) {
                    (true, false) => Some(code),
                    (true, true) if !code.contains("fn ") => Some(format!("eval({})", literal(&code))),
                    _ => {
                        recipe += &format!(
                            "\n{code}{}\n",
                            if code.contains("//") {
                                "\n;"
                            } else if code.ends_with(';') {
                                ""
                            } else {
                                ";"
                            }
                        );
                        continue;
                    }
                }
            }
        };
        let file = step.redirected.as_deref().filter(|file| RESULT_ENDINGS.contains(&ending(Path::new(file)).as_str()));
        recipe += &format!(
            "\n// {}  {}\n",
            one_line(&step.time),
            one_line(&typed(step)).chars().take(200).collect::<String>()
        );
        recipe += &match (expression, file) {
            (None, _) => "// Left out: a recipe cannot do this.\n".into(),
            (Some(value), None) => format!("last = show({value}, last);\n"),
            (Some(value), Some(file)) if file.ends_with(".csv") || file.ends_with(".json") => {
                format!("save({value}, {});\n", file_name(file))
            }
            (Some(value), Some(file)) => format!("save(to_string({value}) + \"\\n\", {});\n", file_name(file)),
        };
    }
    Replay { recipe }
}

fn call(words: &[String], text: &dyn Fn(&str) -> String) -> Option<String> {
    let all = Invocation::command().try_get_matches_from(words).ok()?;
    Invocation::from_arg_matches(&all)
        .ok()
        .filter(|it| it.operation.only_reads() && !words.iter().any(|word| word == "@-"))?;
    let (mut path, mut matches) = (Vec::new(), &all);
    while let Some((name, inner)) = matches.subcommand() {
        path.push(name);
        matches = inner;
    }
    let entry = entry::entries().iter().find(|entry| entry.path == path)?;
    let (mut arguments, mut options) = (Vec::new(), Vec::new());
    for argument in entry.command.get_arguments() {
        let id = argument.get_id().as_str();
        if matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let values = matches.get_raw(id).into_iter().flatten().map(|value| value.to_string_lossy());
        let value = list(match id {
            _ if !argument.get_action().takes_values() => vec!["true".into()],
            "output" => values.map(|path| file_name(&path)).collect(),
            _ => values.map(|value| text(&value)).collect(),
        });
        match argument.get_long() {
            None => arguments.push(value),
            Some(long) if USERS_OWN.contains(&long) || long == "json" => {}
            Some(long) => options.push(format!("{}: {value}", literal(&long.replace('-', "_")))),
        }
    }
    // Printing again would spend the case's page limit, on pages with other labels.
    options.extend((path == ["print"] && !matches.get_flag("dry_run")).then(|| "dry_run: true".into()));
    arguments.extend((!options.is_empty()).then(|| format!("#{{ {} }}", options.join(", "))));
    Some(format!("{}({})", entry.function_name(), arguments.join(", ")))
}
