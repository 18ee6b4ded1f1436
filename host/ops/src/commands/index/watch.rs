//! Keeps an index up to date. It lists the sources again and again: unlike a system's notifications, that works on
//! network shares and on any number of folders.

use super::{Job, Update, describe, has_any};
use crate::{Context, Result};
use std::time::{Duration, Instant};

const LEAST_PAUSE: Duration = Duration::from_millis(500);
/// Pauses are this many times as long as a listing takes, so that a large tree does not keep a core busy.
const REST: u32 = 10;

/// Returns the last update, when the user interrupts.
pub fn watch(context: &Context, job: &Job, mut last: Update) -> Result<Update> {
    let (console, interrupt) = (context.console, &context.session.interrupt);
    console.note(&format!("Indexed: {}. Watching for changes; Ctrl-C stops.", describe(last.changes)));
    let mut seen = None;
    while !interrupt.is_raised() {
        let began = Instant::now();
        let entries = Some(job.entries());
        let pause = LEAST_PAUSE.max(began.elapsed() * REST);
        if entries != seen {
            seen = entries;
            // A source that has vanished, as an unplugged disk does, must not empty the index.
            let now = Job::as_before(&Context { options: context.options.on_index(&job.folder), ..*context });
            match now.and_then(|job| job.run(context, job.turn(context, "inquest index --watch")?, false)) {
                Ok(update) if has_any(update.changes) => {
                    console.note(&format!("Updated the index: {}.", describe(update.changes)));
                    last = update;
                }
                Err(error) if !interrupt.is_raised() => console.warn(&error.to_string()),
                _ => {}
            }
        }
        let wake = Instant::now() + pause;
        while Instant::now() < wake && !interrupt.is_raised() {
            std::thread::sleep(Duration::from_millis(50));
        }
    }
    Ok(last)
}
