//! The `inquest` binary: the command line and the shell, as doors onto the catalogue of operations.

mod command;
mod integrate;
mod manual;
mod pager;
mod shell;
mod terminal;

use command::{Cli, Command, Doors, Outcome};
use inquest_built_in::PLUGINS;
use inquest_session::{Places, Session};
use std::process::ExitCode;
use std::sync::Arc;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Rhai recurses as deeply as a script does, and Windows gives the main thread only 1 MiB.
const STACK: usize = 64 << 20;
const INTERRUPTED: u8 = 130;

fn main() -> ExitCode {
    let cli = command::parse();
    let worker = std::thread::Builder::new().stack_size(STACK).spawn(|| run(cli));
    let outcome = worker.ok().and_then(|worker| worker.join().ok());
    ExitCode::from(outcome.unwrap_or_else(|| {
        terminal::error("an internal error; if the index may be damaged, rebuild it with `inquest index --force`");
        Outcome::Failed
    }) as u8)
}

fn run(cli: Cli) -> Outcome {
    let is_doctor = matches!(&cli.command, Some(Command::Operation(call)) if call.operation.name == "doctor");
    let start = |places| {
        if is_doctor { Ok(Session::start_in_any_case(places, PLUGINS)) } else { Session::start(places, PLUGINS) }
    };
    let session = match Places::find().and_then(start) {
        Ok(session) => Arc::new(session),
        Err(error) => return command::failed(error),
    };
    // The first Ctrl-C stops the work in hand; a second, before that has happened, ends the process.
    let interrupt = session.interrupt.clone();
    let _ = ctrlc::set_handler(move || {
        if interrupt.raise() {
            std::process::exit(INTERRUPTED.into());
        }
    });
    let doors = Doors::new(session, cli.flags.into());
    match cli.command {
        Some(command) => {
            let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
            doors.run(command, words.collect())
        }
        None => shell::run(doors),
    }
}
