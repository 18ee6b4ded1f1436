//! The shell: `/command`, Rhai, or bare words to search for.

mod complete;
mod editor;
mod help;
mod highlight;
mod line;
mod recent;
mod settings;

use crate::command::{self, Answer, Cli, Command, Done, Doors, Outcome, failed, say, usage_error};
use crate::terminal;
use clap::FromArgMatches;
use inquest_results::{Render, ResultSet};
use inquest_script::{Interpreter, Recipe, Value};
use inquest_session::Options;
use inquest_session::files::ending;
use line::{Line, Redirection};
use recent::Recent;
use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::Arc;

struct Shell {
    doors: Doors,
    definition: Arc<clap::Command>,
    interpreter: Interpreter,
    recent: Option<Recent>,
    /// How many results to show at a time, where the user has said.
    max: Option<usize>,
    pages: bool,
    /// Where the line in hand goes instead of the screen.
    redirection: Option<Redirection>,
    /// What the user typed at the pager, to start the next line.
    typed_ahead: Option<char>,
    leaving: bool,
}

pub fn run(doors: Doors) -> Outcome {
    let mut definition = command::definition().no_binary_name(true).bin_name("/");
    definition.build();
    let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    let mut shell = Shell {
        interpreter: Interpreter::new(&doors.host()),
        doors,
        definition: definition.into(),
        recent: None,
        max: None,
        pages: is_terminal,
        redirection: None,
        typed_ahead: None,
        leaving: false,
    };
    shell.forget_results();
    if is_terminal { editor::converse(&mut shell) } else { shell.read_pipe() }
}

impl Shell {
    /// Goes on after an error, and fails at the end if any line did.
    fn read_pipe(&mut self) -> Outcome {
        let mut pending = String::new();
        let mut outcome = Outcome::Found;
        let mut lines = std::iter::from_fn(|| {
            let mut bytes = Vec::new();
            (io::stdin().lock().read_until(b'\n', &mut bytes).ok()? > 0)
                .then(|| String::from_utf8_lossy(&bytes).into_owned())
        });
        while !self.leaving && !self.doors.session.interrupt.is_raised() {
            let line = lines.next();
            pending += line.as_deref().unwrap_or_default().trim_start_matches('\u{feff}');
            self.leaving = line.is_none();
            if (self.leaving || !line::is_unfinished(&pending))
                && self.obey(&std::mem::take(&mut pending)) == Outcome::Failed
            {
                outcome = Outcome::Failed;
            }
        }
        outcome
    }

    fn obey(&mut self, text: &str) -> Outcome {
        let (text, Some(redirection)) = line::redirection(text) else { return self.interpret(text) };
        let doors = self.doors.clone();
        let appends = redirection.appends;
        if ["docx", "pdf"].contains(&ending(redirection.file.as_ref()).as_str()) {
            return failed("`>` saves text; `claim chart` and `print` write documents, with -o FILE");
        }
        let path = match doors.context().outputs().destination(redirection.file.as_ref()) {
            Ok(path) => path,
            Err(error) => return failed(error),
        };
        self.redirection = Some(redirection);
        let (outcome, bytes) = terminal::capture(|| self.interpret(text));
        self.redirection = None;
        // A slip in the command must not empty the file.
        if outcome == Outcome::Failed {
            return outcome;
        }
        let saved = doors.context().outputs().save(&path, |out| {
            if appends && path.is_file() {
                io::copy(&mut std::fs::File::open(&path)?, out)?;
            }
            out.write_all(&bytes)
        });
        let lines = inquest_console::count(bytes.iter().filter(|byte| **byte == b'\n').count(), "line");
        saved.map_or_else(failed, |()| {
            terminal::note(&format!("{} {lines} to {}.", if appends { "Added" } else { "Wrote" }, path.display()));
            outcome
        })
    }

    fn interpret(&mut self, text: &str) -> Outcome {
        let variables = self.interpreter.variables();
        match line::classify(text, |name| variables.iter().any(|it| it == name)) {
            Line::Blank => Outcome::Found,
            Line::Command(words) => self.command(words),
            Line::Words(words) => self.search(words),
            Line::Rhai(code) => self.evaluate(code),
        }
    }

    fn evaluate(&mut self, code: &str) -> Outcome {
        let done = self.doors.evaluate(&mut self.interpreter, "line", code);
        self.conclude(done, None, 0)
    }

    /// One word is looked for as it stands, if it occurs; several are a question.
    fn search(&mut self, text: &str) -> Outcome {
        let words = |command: &str| [command, "--", text].map(str::to_owned).to_vec();
        let occurs = || {
            self.perform(words("search"))
                .is_ok_and(|done| matches!(done.answer, Ok(Answer::Report(it)) if !it.is_empty()))
        };
        self.operation(words(if !text.contains(' ') && occurs() { "search" } else { "find" }), 0)
    }

    fn command(&mut self, words: Vec<String>) -> Outcome {
        let (name, rest) = words.split_first().map_or(("help", &[][..]), |(name, rest)| (name.as_str(), rest));
        let said = match name {
            "quit" | "exit" | "q" => {
                self.leaving = true;
                Ok(())
            }
            "help" | "?" => self.help(rest).map(|text| self.put(&text)),
            "set" => self.set(rest),
            "use" => self.use_index(rest),
            "more" => return self.more(),
            _ => {
                let words = line::spell_out(&self.definition, words.clone());
                return match self.definition.find_subcommand(&words[0]) {
                    Some(_) => self.name_results(words).map_or_else(failed, |words| self.operation(words, 0)),
                    None if Recipe::find(&self.doors.host(), name).is_ok() => {
                        self.operation([&["run".to_owned()], &words[..]].concat(), 0)
                    }
                    None => failed(self.no_such_command(name)),
                };
            }
        };
        said.map_or_else(failed, |()| Outcome::Found)
    }

    fn perform(&self, words: Vec<String>) -> Result<Done, clap::Error> {
        let matches = (*self.definition).clone().try_get_matches_from(&words)?;
        let Cli { command, flags } = Cli::from_arg_matches(&matches)?;
        let options = Options::from(flags);
        let command = command.ok_or_else(|| clap::Error::new(clap::error::ErrorKind::MissingSubcommand))?;
        let mut logged = words;
        logged.splice(..0, self.doors.options.case_sensitive.then(|| "--case-sensitive".to_owned()));
        logged.retain(|word| !word.starts_with("--mark="));
        // Another tree gets an index of its own, as it does on the command line.
        let builds_another = options.index.is_none()
            && matches!(&command, Command::Operation(it) if it.makes_another_index(&self.doors.context()));
        let mut doors = self.doors.with(options);
        doors.options.index.take_if(|_| builds_another);
        Ok(doors.perform(command, logged))
    }

    /// `skipped` results have been shown before.
    fn operation(&mut self, words: Vec<String>, skipped: usize) -> Outcome {
        if let Ok(Cli { command: Some(Command::Eval { code }), .. }) =
            (*self.definition).clone().try_get_matches_from(&words).and_then(|it| Cli::from_arg_matches(&it))
        {
            return self.doors.context().inputs().text(&[code]).map_or_else(failed, |code| self.evaluate(&code));
        }
        match self.perform(self.with_limit(words.clone(), skipped)) {
            Ok(done) => {
                let builds = ["index", "import"].contains(&words[0].as_str()) && done.answer.is_ok();
                if builds {
                    self.move_to(done.doors.options.index.clone());
                } else if words[0] == "purge" {
                    self.leave_if_gone();
                }
                self.conclude(done, Some(words), skipped)
            }
            Err(error) if error.use_stderr() => failed(usage_error(&error).replace("Usage: / ", "Usage: /")),
            Err(help) => {
                self.put(&help.render().to_string().replace("Usage: / ", "Usage: /"));
                Outcome::Found
            }
        }
    }

    /// Shows and logs what a line has done.
    fn conclude(
        &mut self,
        Done { doors, action, answer }: Done,
        words: Option<Vec<String>>,
        skipped: usize,
    ) -> Outcome {
        let outcome = match answer {
            Ok(Answer::Report(report)) => {
                let results = ResultSet::of(doors.session.held_index(&doors.options), Arc::new(report));
                self.show(&doors, results.into(), words, skipped)
            }
            Ok(Answer::Value(value)) => self.show(&doors, value, None, skipped),
            Ok(Answer::Text(text)) => say(&text),
            Err(error) => failed(error),
        };
        let file = self.redirection.as_ref().map(|it| it.file.clone());
        if let Some(action) = action {
            doors.context().inputs().log(action, file, outcome == Outcome::Failed);
        }
        outcome
    }

    /// Text that is safe to print, through the pager where there is one.
    fn put(&mut self, text: &str) {
        if self.pages && self.redirection.is_none() {
            self.typed_ahead = crate::pager::page(text).unwrap_or_default();
        } else {
            // A closed pipe has seen enough.
            let _ = terminal::write(text);
        }
    }

    fn forget_results(&mut self) {
        self.recent = None;
        self.interpreter.set_variable("last", ResultSet::new(Vec::new()));
    }

    fn show_again(&mut self, results: ResultSet, skipped: usize) -> Outcome {
        self.show(&self.doors.clone(), Value::from(results), None, skipped)
    }
}
