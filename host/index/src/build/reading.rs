//! Takes the text out of one file's bytes, and notes what stood in the way.

use super::job::Build;
use crate::shard::prepared::Prepared;
use crate::{Form, Result, Status};
use inquest_console::count;
use inquest_evidence::{Ballot, Caveat, Decoded, EncodingHint, decode};
use inquest_syntax::{Outline, composed};
use std::borrow::Cow;

/// How Microsoft Office's formats from before 2007 begin, and its encrypted ones.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const OFFICE_ENDINGS: [&str; 5] = [".doc", ".xls", ".ppt", ".vsd", ".msg"];

impl Prepared {
    pub(super) fn read(&mut self, bytes: Vec<u8>, ballot: &Ballot, build: &Build) -> Result<()> {
        if build.parser.is_document(&self.path, &bytes) {
            return match build.parser.document(&self.path, &bytes)? {
                Ok(text) => self.read_document(text),
                Err(reason) => {
                    self.add_caveat(Caveat::UnreadDocument);
                    self.read_strings(&bytes, reason)
                }
            };
        }
        let Some(mut decoded) = decode(&bytes, build.policy.hint(&self.path)) else {
            let name = self.path.to_lowercase();
            if bytes.starts_with(COMPOUND_FILE) && OFFICE_ENDINGS.iter().any(|ending| name.ends_with(ending)) {
                self.add_caveat(Caveat::UnreadDocument);
                return self
                    .read_strings(&bytes, "it is in an old format of Office; save a copy in a newer one".into());
            }
            return self.read_strings(&bytes, "not text".into());
        };
        let vote = decoded.vote;
        let guess = decoded.encoding;
        let verdict = ballot.verdict(vote);
        if let Some(again) = verdict.and_then(|charset| decode(&bytes, EncodingHint::Always(charset))) {
            decoded = again;
        }
        drop(bytes);

        let Decoded { text, encoding, lossy, .. } = decoded;
        let text = with_accents_composed(text);
        let outline = self.parse(&text, build)?;
        self.encoding = encoding.into();
        self.row.set_vote(vote);
        if lossy {
            self.add_caveat(Caveat::InvalidBytes);
            self.add_reason(&format!("some bytes are not valid {encoding}"));
        }
        if encoding != guess {
            self.add_reason(&format!("alone it looks like {guess}, but the other files are in {encoding}"));
        }
        if vote.is_doubtful() && verdict.is_none() {
            self.add_caveat(Caveat::DoubtfulEncoding);
            let rivals = vote.names_of_rivals().join(" or ");
            self.add_reason(&format!("its encoding is a guess, and could be {rivals}; --encoding names it"));
        }
        self.store(&text, outline)
    }

    fn read_document(&mut self, text: String) -> Result<()> {
        self.row.form = Form::Document as u8;
        self.account(Status::Text, "a document; lines count in the text taken from it".into());
        let blank = text.lines().filter(|line| line.starts_with("[page ") && line.ends_with(": no text]")).count();
        if blank > 0 {
            self.add_caveat(Caveat::PagesWithoutText);
            self.add_reason(&format!("no text on {}; a scan needs OCR", count(blank, "page")));
        }
        self.store(&with_accents_composed(inquest_evidence::plain_line_ends(text)), Outline::default())
    }

    fn read_strings(&mut self, bytes: &[u8], why_no_text: String) -> Result<()> {
        self.account(Status::Binary, why_no_text);
        let strings = with_accents_composed(inquest_evidence::strings(bytes));
        if strings.is_empty() {
            return Ok(());
        }
        self.add_reason("its strings are searchable");
        self.store(&strings, Outline::default())
    }
}

fn with_accents_composed(text: String) -> String {
    match composed(&text) {
        Cow::Owned(changed) => changed,
        Cow::Borrowed(_) => text,
    }
}
