//! Text for a person: pages for a terminal, counts and times in words, and the notes that work gives while it runs.
//!
//! Whatever passes through here stays text. This crate knows nothing of what the text is about.

mod page;
mod wording;

pub use page::{Look, Page, is_unsafe, one_line, printable};
pub use wording::{count, day_of, first_few, nearest, now, number, parse_size, rfc3339, size};

/// Hears how far a long job has come.
pub trait Progress: Sync {
    fn begin(&self, total: u64);
    fn advance(&self, amount: u64);
}

/// Where work talks to the user while it runs. None of this is its result.
pub trait Console: Sync {
    fn note(&self, text: &str);
    fn warn(&self, text: &str);

    fn progress(&self, _label: &str) -> Box<dyn Progress> {
        Box::new(Silent)
    }

    /// Shows part of a result before the whole is ready.
    fn show(&self, _write: &dyn Fn(&mut Page)) {}

    /// Whether results are shown in colour, so that classifying source is worth its time.
    fn has_colour(&self) -> bool {
        false
    }

    /// The user's answer, where there is a user to ask.
    fn ask(&self, _question: &str) -> Option<String> {
        None
    }

    /// The same, but what the user types is not shown.
    fn ask_secret(&self, _question: &str) -> Option<String> {
        None
    }
}

/// A console that shows nothing.
pub struct Silent;

impl Console for Silent {
    fn note(&self, _: &str) {}

    fn warn(&self, _: &str) {}
}

impl Progress for Silent {
    fn begin(&self, _: u64) {}

    fn advance(&self, _: u64) {}
}
