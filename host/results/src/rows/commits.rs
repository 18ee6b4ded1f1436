//! A commit, as the history commands show one.

use inquest_console::{Look, Page, day_of};
use inquest_history::{CommitStamp, History};
use serde::Serialize;

/// A commit's id, author, dates and message.
#[derive(Serialize)]
pub struct CommitRow {
    commit: String,
    author: String,
    pub date: String,
    pub committed: String,
    subject: String,
    message: String,
}

impl From<CommitStamp> for CommitRow {
    fn from(CommitStamp { id, author, date, committed, message }: CommitStamp) -> Self {
        let subject = message.lines().next().unwrap_or_default().to_owned();
        Self { commit: id, author, date, committed, subject, message }
    }
}

impl CommitRow {
    /// Leaves the line open.
    pub fn put<'a>(&self, page: &'a mut Page) -> &'a mut Page {
        page.put(Look::Number, self.commit.get(..12).unwrap_or_default()).plain(format!("  {}  ", day_of(&self.date)));
        page.put(Look::Name, &self.subject).put(Look::Faint, format!("  {}", self.author))
    }
}

/// What to say of a history that lacks its older commits.
pub fn partial_remark(history: &History) -> Option<String> {
    let remark = "Older commits are left out, by `history index --last` or because the clone is shallow.";
    history.pasts.iter().any(|past| past.is_partial).then(|| remark.into())
}
