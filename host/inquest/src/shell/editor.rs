//! The shell on a terminal: prompt, history and completion.

use super::complete::Completions;
use super::highlight::Colours;
use super::{Shell, help, line};
use crate::command::{Outcome, failed};
use crate::terminal;
use inquest_console::printable;
use inquest_session::places::{SHELL_HISTORY, name_of};
use reedline::{
    ColumnarMenu, EditCommand, Emacs, FileBackedHistory, KeyCode, KeyModifiers, MenuBuilder, Prompt, PromptEditMode,
    PromptHistorySearch, Reedline, ReedlineEvent, ReedlineMenu, Signal, ValidationResult, Validator,
};
use std::borrow::Cow;
use std::path::Path;

const HISTORY: usize = 2000;
const MENU: &str = "completions";

pub fn converse(shell: &mut Shell) -> Outcome {
    let session = shell.doors.session.clone();
    let first = session.places.locate(&shell.doors.options);
    terminal::note(match first {
        Some(_) => "Type words to search, /help for commands, or Rhai.",
        None => "There is no index yet: /index FOLDER builds one, and /help lists the commands.",
    });
    // A command in another window must not move this shell to another index.
    if let Some(folder) = first.filter(|_| shell.doors.options.index.is_none()) {
        shell.move_to(Some(folder.to_string_lossy().into_owned()));
    }
    while !shell.leaving {
        let index = session.places.locate(&shell.doors.options);
        let prompt =
            IndexPrompt(index.as_ref().map_or("no index".into(), |folder| printable(&name_of(folder)).into_owned()));
        // An editor lasts for one line, so that its history is this index's, and is closed before any `/purge`.
        let signal = editor(shell, index.as_ref().unwrap_or(&session.places.data)).read_line(&prompt);
        match signal {
            Ok(Signal::Success(text)) => {
                session.interrupt.clear();
                shell.obey(&text);
            }
            Ok(Signal::CtrlD) => break,
            Ok(_) => {}
            Err(error) => return failed(format!("cannot use the terminal: {error}; commands can also be piped in")),
        }
    }
    Outcome::Found
}

fn editor(shell: &mut Shell, folder: &Path) -> Reedline {
    let mut keys = reedline::default_emacs_keybindings();
    let complete = ReedlineEvent::UntilFound(vec![ReedlineEvent::Menu(MENU.into()), ReedlineEvent::MenuNext]);
    keys.add_binding(KeyModifiers::NONE, KeyCode::Tab, complete);
    let doors = shell.doors.clone();
    let definition = shell.definition.clone();
    let variables = shell.interpreter.variables();
    let commands = help::commands(&definition).into_iter().map(|(name, _)| name.replace(' ', "-"));
    let commands = commands.chain(doors.host().shelf.list().results.into_iter().map(|recipe| recipe.name));
    let commands = commands.chain(["multisect-analyze".into(), "file-analyze".into()]).collect();
    let mut editor = Reedline::create()
        .with_edit_mode(Box::new(Emacs::new(keys)))
        .with_validator(Box::new(Continuation))
        .with_highlighter(Box::new(Colours { commands, variables: variables.clone() }))
        .with_completer(Box::new(Completions {
            doors,
            definition,
            functions: shell.interpreter.functions().into(),
            variables,
        }))
        .with_menu(ReedlineMenu::EngineCompleter(Box::new(ColumnarMenu::default().with_name(MENU))))
        .with_quick_completions(true)
        .with_partial_completions(true)
        .use_bracketed_paste(true)
        .with_ansi_colors(terminal::has_colour());
    editor.run_edit_commands(&Vec::from_iter(shell.typed_ahead.take().map(EditCommand::InsertChar)));
    let file = Some(folder.join(SHELL_HISTORY)).filter(|file| !file.is_symlink());
    match file.and_then(|file| FileBackedHistory::with_file(HISTORY, file).ok()) {
        Some(history) => editor.with_history(Box::new(history)),
        None => editor,
    }
}

struct Continuation;

impl Validator for Continuation {
    fn validate(&self, text: &str) -> ValidationResult {
        if line::is_unfinished(text) { ValidationResult::Incomplete } else { ValidationResult::Complete }
    }
}

struct IndexPrompt(String);

impl Prompt for IndexPrompt {
    fn render_prompt_left(&self) -> Cow<'_, str> {
        self.0.as_str().into()
    }

    fn render_prompt_right(&self) -> Cow<'_, str> {
        "".into()
    }

    fn render_prompt_indicator(&self, _: PromptEditMode) -> Cow<'_, str> {
        "> ".into()
    }

    fn render_prompt_multiline_indicator(&self) -> Cow<'_, str> {
        "... ".into()
    }

    fn render_prompt_history_search_indicator(&self, search: PromptHistorySearch) -> Cow<'_, str> {
        format!(" (history: {}) ", search.term).into()
    }
}
