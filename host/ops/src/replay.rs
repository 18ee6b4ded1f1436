//! Spells a logged command as a call of its Rhai function.

use crate::catalogue::Invocation;
use crate::entry::{Entry, USERS_OWN};
use inquest_case::Step;
use inquest_documents::recipe::{Replayer, file_name, literal};
use inquest_session::files::ending;
use inquest_session::{Caller, RESULT_ENDINGS};

/// Replays what only reads, and what a recipe may call.
pub struct AsRecipe;

impl Replayer for AsRecipe {
    fn call(&self, step: &Step, words: &[String]) -> Option<String> {
        let call = Invocation::from_words(words).ok()?.call;
        let reads_stdin = words.iter().any(|word| word == "@-");
        let is_query = call.operation.only_reads() && call.operation.reads_index();
        if !is_query || call.check_caller(Caller::Recipe).is_err() || reads_stdin {
            return None;
        }
        let entry = Entry::of(call.operation)?;
        let mut arguments = Vec::new();
        let mut options = Vec::new();
        for argument in entry.command.get_arguments().filter(|argument| call.gives(argument.get_id().as_str())) {
            let id = argument.get_id().as_str();
            let given = call.arguments.get_raw(id).into_iter().flatten().map(|value| value.to_string_lossy());
            let values: Vec<_> = match id {
                _ if !argument.get_action().takes_values() => vec!["true".into()],
                "output" => given.map(|path| file_name(&path)).collect(),
                _ => given.map(|value| literal(&step.expanded(&value))).collect(),
            };
            let value = if values.len() == 1 { values.concat() } else { format!("[{}]", values.join(", ")) };
            match argument.get_long() {
                None => arguments.push(value),
                Some(long) if USERS_OWN.contains(&long) || long == "json" => {}
                Some(_) => options.push(format!("{}: {value}", literal(&Entry::key(argument)))),
            }
        }
        // Printing again would spend the case's page limit, on pages with other labels.
        if call.operation.name == "print" && !call.gives("dry_run") {
            options.push("dry_run: true".into());
        }
        if !options.is_empty() {
            arguments.push(format!("#{{ {} }}", options.join(", ")));
        }
        Some(format!("{}({})", entry.function_name(), arguments.join(", ")))
    }

    fn may_write(&self, file: &str) -> bool {
        RESULT_ENDINGS.contains(&ending(file.as_ref()).as_str())
    }
}
