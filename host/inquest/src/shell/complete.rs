//! What Tab offers.

use super::settings::SETTINGS;
use super::{help, line};
use crate::command::Doors;
use clap::Arg;
use inquest_results::UNIT_FIELDS;
use inquest_script::Recipe;
use inquest_search::naming::{Completing, completions};
use reedline::{Completer, CompletionResult, Span, Suggestion};
use std::sync::Arc;

/// Each with what it is.
type Offers = Vec<(String, String)>;

pub struct Completions {
    pub doors: Doors,
    pub definition: Arc<clap::Command>,
    pub functions: Arc<Offers>,
    pub variables: Vec<String>,
}

fn plain(names: impl IntoIterator<Item = String>) -> Offers {
    names.into_iter().map(|name| (name, String::new())).collect()
}

/// Where the word under the cursor starts. In open quotes, it may hold spaces.
fn word_start(typed: &str) -> usize {
    match typed.matches('"').count() % 2 {
        1 => typed.rfind('"'),
        _ => typed.rfind([' ', '\t', '\n']),
    }
    .map_or(0, |at| at + 1)
}

impl Completer for Completions {
    fn complete(&mut self, line: &str, position: usize) -> CompletionResult {
        let typed = line.get(..position).unwrap_or(line);
        let (start, mut offers) = if typed.starts_with('/') { self.in_command(typed) } else { self.in_rhai(typed) };
        let word = typed[start..].to_lowercase().replace('\\', "/");
        let is_quoted = typed.matches('"').count() % 2 == 1;
        offers.retain(|(offer, _)| {
            offer.to_lowercase().replace('\\', "/").starts_with(&word) && !offer.contains(char::is_control)
        });
        let suggestions = offers.into_iter().map(|(value, about)| Suggestion {
            append_whitespace: typed.starts_with('/') && !is_quoted && !value.ends_with(['/', '\\']),
            value: if value.contains(' ') && !is_quoted { format!("\"{value}\"") } else { value },
            description: Some(inquest_console::printable(&about).into_owned()).filter(|about| !about.is_empty()),
            span: Span::new(start, typed.len()),
            ..Default::default()
        });
        CompletionResult::fresh(suggestions.collect::<Vec<_>>())
    }
}

impl Completions {
    /// Where the word starts, and what it could be.
    fn in_command(&self, typed: &str) -> (usize, Offers) {
        let start = word_start(typed);
        let root = &*self.definition;
        let word = &typed[start..];
        let before = line::split(typed[..start].trim_start_matches('/').trim_end_matches('"'));
        let about = |it: &clap::Command| {
            (it.get_name().to_owned(), it.get_about().map(ToString::to_string).unwrap_or_default())
        };
        let recipes = || {
            self.doors
                .host()
                .shelf
                .list()
                .results
                .iter()
                .map(|it| (it.name.clone(), it.summary().to_owned()))
                .collect::<Offers>()
        };
        let names = || {
            let own = help::OWN_COMMANDS.map(|(name, about)| (name.to_owned(), about.to_owned()));
            let mut names: Offers = root
                .get_subcommands()
                .map(about)
                .filter(|(name, _)| name != "help")
                .chain(own)
                .chain(recipes())
                .collect();
            let joined = help::commands(root)
                .into_iter()
                .filter(|(name, _)| name.contains(' '))
                .map(|(name, about)| (name.replace(' ', "-"), about));
            names.extend(
                joined.chain(plain(["multisect-analyze".into(), "file-analyze".into()])).filter(|_| word.contains('-')),
            );
            names
        };
        if let Some(at) = word.find('@').filter(|&at| at == 0 || word[..at].ends_with('=')) {
            return (start + at + 1, on_disk(&word[at + 1..]));
        }
        match before.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
            [] => return (start.max(1), names()),
            [.., ">" | ">>"] => return (start, on_disk(word)),
            ["help"] => return (start, names()),
            ["set"] => return (start, SETTINGS.map(|(name, about)| (name.to_owned(), about.to_owned())).to_vec()),
            ["set", _] => return (start, on_disk(word)),
            ["use" | "purge" | "compare", ..] if !word.starts_with('-') => {
                return (start, plain(self.doors.session.places.index_names()));
            }
            ["run" | "recipes"] => return (start, recipes()),
            [group] if root.find_subcommand(group).is_some_and(|it| it.has_subcommands()) => {
                return (
                    start,
                    root.find_subcommand(group).into_iter().flat_map(|it| it.get_subcommands()).map(about).collect(),
                );
            }
            [name, ..] if root.find_subcommand(&line::spell_out(root, before.clone())[0]).is_none() => {
                return (
                    start,
                    Recipe::find(&self.doors.host(), name).map(|recipe| recipe.flags()).unwrap_or_default(),
                );
            }
            _ => {}
        }
        let words = line::spell_out(root, [before, vec![word.to_owned()]].concat());
        if word.starts_with('-') && !word.contains('=') {
            let flag = |it: &Arg| Some((format!("--{}", it.get_long()?), it.get_help()?.to_string()));
            return (start, line::leaf(root, &words).0.get_arguments().filter_map(flag).collect());
        }
        let value =
            word.find('=').filter(|_| words.last().is_some_and(|it| it.starts_with("--"))).map_or(0, |at| at + 1);
        (
            start + value,
            line::slots(root, &words).pop().flatten().map(|it| self.values(it, &word[value..])).unwrap_or_default(),
        )
    }

    fn values(&self, argument: &Arg, word: &str) -> Offers {
        let kind = argument.get_value_names().and_then(|names| names.first()).map_or("", |name| name.as_str());
        match kind {
            "FILE" | "SOURCE" | "DIR" | "MODEL" | "FOLDER" => on_disk(word),
            "NAME|DIR" | "INDEX" => plain(self.doors.session.places.index_names()),
            "GLOB" => self.in_index(word, Completing::Paths),
            "UNIT" | "FILTER" => self.in_index(word, Completing::PathsAndUnits),
            _ => plain(argument.get_possible_values().iter().map(|it| it.get_name().to_owned())),
        }
    }

    fn in_index(&self, word: &str, wanted: Completing) -> Offers {
        let context = self.doors.context();
        let Ok(code) = context.whole_index() else { return Offers::new() };
        plain(completions(code.corpus(), &word.replace('\\', "/"), wanted))
    }

    fn in_rhai(&self, typed: &str) -> (usize, Offers) {
        if typed.matches('"').count() % 2 == 1 {
            let start = word_start(typed);
            return match typed[start..].strip_prefix('@') {
                Some(path) => (start + 1, on_disk(path)),
                None => (start, self.in_index(&typed[start..], Completing::PathsAndUnits)),
            };
        }
        let start = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let names = if typed[..start].ends_with('.') {
            UNIT_FIELDS.map(str::to_owned).to_vec()
        } else {
            self.variables.clone()
        };
        // Rhai's own hundreds come only where none of ours fits.
        let fitting = self.functions.iter().filter(|(name, _)| name.starts_with(&typed[start..]));
        let has_ours = fitting.clone().any(|(_, about)| !about.is_empty());
        let functions = fitting
            .filter(|(_, about)| !has_ours || !about.is_empty())
            .map(|(name, about)| (format!("{name}("), about.clone()));
        (start, plain(names).into_iter().chain(functions).collect())
    }
}

fn on_disk(word: &str) -> Offers {
    let (folder, name) = word.split_at(word.rfind(['/', '\\']).map_or(0, |at| at + 1));
    let entries = std::fs::read_dir(if folder.is_empty() { ".".into() } else { folder.replace('\\', "/") })
        .into_iter()
        .flatten()
        .flatten();
    let offer = |entry: std::fs::DirEntry| {
        let own = entry.file_name().into_string().ok().filter(|own| !own.starts_with('.') || name.starts_with('.'))?;
        Some(format!("{folder}{own}{}", if entry.path().is_dir() { "/" } else { "" }))
    };
    plain(std::collections::BTreeSet::from_iter(entries.filter_map(offer)))
}
