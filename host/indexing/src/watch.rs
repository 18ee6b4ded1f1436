//! Keeps an index up to date. It lists the sources again and again: unlike a system's notifications, that works on
//! network shares and on any number of folders.

use crate::Result;
use crate::indexer::Indexer;
use crate::job::{Built, Job, describe_changes};
use crate::passwords::PasswordRequest;
use std::time::{Duration, Instant};

const LEAST_PAUSE: Duration = Duration::from_millis(500);
/// Pauses are this many times as long as a listing takes, so that a large tree does not keep a core busy.
const REST: u32 = 10;

impl Indexer<'_> {
    /// Goes on from a build until the user interrupts, and returns the last update that changed anything.
    pub fn watch(&self, mut last: Built, passwords: &PasswordRequest) -> Result<Built> {
        let interrupt = &self.session.interrupt;
        let watched = Job::as_before(self.models(), last.index.folder())?;
        self.console.note(&format!("Indexed: {}. Watching for changes; Ctrl-C stops.", describe_changes(last.changes)));
        let mut seen = None;
        while !interrupt.is_raised() {
            let began = Instant::now();
            let files = Some(watched.list_files());
            let pause = LEAST_PAUSE.max(began.elapsed() * REST);
            if files != seen {
                seen = files;
                match self.update(&watched, passwords) {
                    Ok(built) if built.has_changed() => last = built,
                    Err(error) if !interrupt.is_raised() => self.console.warn(&error.to_string()),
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

    /// The sources are looked for afresh: one that has vanished, as an unplugged disk does, must not empty the index.
    fn update(&self, watched: &Job, passwords: &PasswordRequest) -> Result<Built> {
        let job = Job::as_before(self.models(), &watched.folder)?.with_passwords(passwords)?;
        job.update(job.wait_for_lock("inquest index --watch")?)
    }
}
