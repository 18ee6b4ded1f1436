//! Results go to stdout; everything else to stderr.

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};
use inquest_console::{Console, Look, Page, Progress, printable};
use inquest_results::Report;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The bar on the screen, which messages must step around.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub struct Terminal;

/// While the shell redirects a line, what would go to stdout.
static CAPTURED: Mutex<Option<Vec<u8>>> = Mutex::new(None);

fn captured() -> MutexGuard<'static, Option<Vec<u8>>> {
    CAPTURED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn capture<T>(work: impl FnOnce() -> T) -> (T, Vec<u8>) {
    *captured() = Some(Vec::new());
    (work(), captured().take().unwrap_or_default())
}

pub fn has_colour() -> bool {
    captured().is_none() && AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

/// An empty page, in colour if stdout takes it.
pub fn page() -> Page {
    if has_colour() { Page::in_colour() } else { Page::default() }
}

fn with_stdout(colour: bool, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    if let Some(bytes) = captured().as_mut() {
        return write(bytes);
    }
    // Text without colour needs no scan for escape sequences.
    let out: Box<dyn Write> = if colour { Box::new(anstream::stdout().lock()) } else { Box::new(io::stdout().lock()) };
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    write(&mut out).and_then(|()| out.flush())
}

/// What a [`Page`] has made.
pub fn write(text: &str) -> io::Result<()> {
    with_stdout(has_colour(), |out| out.write_all(text.as_bytes()))
}

fn to_stdout(render: &dyn Fn(&mut Page)) -> io::Result<()> {
    let mut page = page();
    render(&mut page);
    write(&page.into_text())
}

fn to_stderr(look: Look, label: &str, text: &str) {
    let mut page = Page::in_colour();
    page.put(look, label).verbatim(text).end();
    let text = page.into_text();
    let write = || {
        // There is nowhere left to report a failure.
        let _ = anstream::stderr().write_all(text.as_bytes());
    };
    match BAR.lock().unwrap_or_else(PoisonError::into_inner).as_ref() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

pub fn note(text: &str) {
    to_stderr(Look::Plain, "", text);
}

pub fn error(text: &str) {
    to_stderr(Look::Bad, "error: ", text);
}

pub fn print_line(text: &str) {
    let _ = with_stdout(false, |out| writeln!(out, "{}", printable(text)));
}

/// How a result is printed.
pub enum Form {
    Text,
    Json,
}

/// A reader that closes the pipe has seen enough, which is no error.
pub fn present(report: &dyn Report, form: Form) -> io::Result<()> {
    let written = match form {
        Form::Text => to_stdout(&|page| report.render(page)),
        Form::Json => with_stdout(false, |out| report.write_json(out)),
    };
    match written {
        Err(error) if is_closed_pipe(&error) => return Ok(()),
        written => written?,
    }
    notes(&report.remarks());
    Ok(())
}

fn is_closed_pipe(error: &io::Error) -> bool {
    const WINDOWS_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error() == Some(WINDOWS_PIPE_NOT_CONNECTED))
}

pub fn notes(remarks: &[String]) {
    for remark in remarks {
        note(remark);
    }
}

impl Console for Terminal {
    fn note(&self, text: &str) {
        note(text);
    }

    fn warn(&self, text: &str) {
        to_stderr(Look::Caution, "warning: ", text);
    }

    fn progress(&self, label: &str) -> Box<dyn Progress> {
        let style =
            ProgressStyle::with_template("{prefix} {wide_bar} {percent:>3}%  {elapsed} so far, about {eta} to go");
        let bar = ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        bar.set_prefix(label.to_owned());
        *BAR.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.clone());
        Box::new(Bar(bar))
    }

    fn show(&self, write: &dyn Fn(&mut Page)) {
        let _ = to_stdout(write);
    }

    fn has_colour(&self) -> bool {
        has_colour()
    }

    fn ask(&self, question: &str) -> Option<String> {
        let mut answer = String::new();
        io::stdin().is_terminal().then(|| write!(io::stderr(), "{}", printable(question)))?.ok()?;
        io::stdin().read_line(&mut answer).ok().map(|_| answer)
    }

    fn ask_secret(&self, question: &str) -> Option<String> {
        io::stdin().is_terminal().then(|| rpassword::prompt_password(question).ok())?
    }
}

struct Bar(ProgressBar);

impl Progress for Bar {
    fn begin(&self, total: u64) {
        self.0.set_length(total);
    }

    fn advance(&self, amount: u64) {
        self.0.inc(amount);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
        *BAR.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }
}
