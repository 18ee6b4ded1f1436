//! The shell: `/command`, Rhai, or bare words to search for.

mod editor;
mod line;

use crate::command::{self, Cli, Command, Doors, Outcome, failed};
use crate::terminal;
use clap::FromArgMatches;
use inquest_ops::Invocation;
use inquest_script::{Interpreter, Recipe};
use line::Line;
use std::io::{self, BufRead, IsTerminal};

const HELP: &str = "\
  cache eviction                    bare words search the code
  /multisect lock;queue;?wait min=2 any command, after a slash; min=2 is --min 2
  /claim analyze @claim.txt         @FILE stands for a file's text
  functions().filter(|f| f.lines > 80).take(5)
                                    anything else is Rhai, with every command as a function
  /help COMMAND   /quit             Ctrl-C stops the work in hand; Ctrl-D leaves";

struct Shell {
    doors: Doors,
    interpreter: Interpreter,
    leaving: bool,
}

pub fn run(doors: Doors) -> Outcome {
    let mut shell = Shell { interpreter: Interpreter::new(&doors.host()), doors, leaving: false };
    if io::stdin().is_terminal() && io::stdout().is_terminal() {
        editor::converse(&mut shell)
    } else {
        shell.read_pipe()
    }
}

impl Shell {
    /// Goes on after an error, and fails at the end if any line did.
    fn read_pipe(&mut self) -> Outcome {
        let (mut pending, mut outcome) = (String::new(), Outcome::Found);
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
        match line::classify(text, |name| self.interpreter.has_variable(name)) {
            Line::Blank => Outcome::Found,
            Line::Command(words) => self.command(words),
            Line::Words(_) | Line::Rhai(_) if self.doors.refresh().is_err() => Outcome::Failed,
            Line::Words(words) => self.search(words),
            Line::Rhai(code) => self.doors.present(self.interpreter.eval("line", code)),
        }
    }

    fn search(&self, text: &str) -> Outcome {
        let run = |command: &str| {
            Invocation::from_words(&[command, "--", text].map(str::to_owned))?.operation.run(&self.doors.context())
        };
        // One word is looked for as it stands, if it occurs; several are a question.
        let exact = (!text.contains(' '))
            .then(|| run("search"))
            .filter(|report| !report.as_ref().is_ok_and(|it| it.is_empty()));
        self.doors.present(exact.unwrap_or_else(|| run("find")))
    }

    fn command(&mut self, words: Vec<String>) -> Outcome {
        let mut definition = command::definition().no_binary_name(true).bin_name("/");
        definition.build();
        let name = words.first().cloned().unwrap_or_default();
        match (name.as_str(), words.len()) {
            ("quit" | "exit" | "q", _) => {
                self.leaving = true;
                return Outcome::Found;
            }
            ("" | "help" | "?", ..=1) => return help(),
            _ => {}
        }
        let words = line::spell_out(&definition, words);
        if definition.find_subcommand(&words[0]).is_none() && Recipe::find(&self.doors.context(), &name).is_ok() {
            return self.doors.run_recipe(&name, words[1..].to_vec());
        }
        match definition.try_get_matches_from(words).and_then(|matches| Cli::from_arg_matches(&matches)) {
            Ok(Cli { command: Some(Command::Eval { code }), .. }) => {
                self.doors.present(self.interpreter.eval("line", &code))
            }
            Ok(Cli { command: Some(command), options }) => self.doors.with(options).run(command),
            Ok(Cli { command: None, .. }) => failed("a command must follow the slash; /help lists them"),
            Err(error) if error.use_stderr() => failed(
                error.render().to_string().replace("Usage: / ", "Usage: /").trim_start_matches("error: ").trim_end(),
            ),
            Err(help) => {
                terminal::print_line(help.render().to_string().replace("Usage: / ", "Usage: /").trim_end());
                Outcome::Found
            }
        }
    }
}

fn help() -> Outcome {
    terminal::print_line(HELP);
    terminal::print_line("");
    for (name, about) in editor::commands() {
        terminal::print_line(&format!("  /{name:18}{about}"));
    }
    Outcome::Found
}
