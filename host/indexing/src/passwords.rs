//! Gets the passwords of encrypted archives from the user. They are held for one command, and written nowhere.

use crate::{Error, Result};
use inquest_console::Console;
use inquest_evidence::{Passwords, Source};
use inquest_session::files::read_text;
use std::path::PathBuf;

/// Where a build's passwords come from. None is ever an argument, since arguments are logged.
#[derive(Default)]
pub struct PasswordRequest {
    /// It has one on each line.
    file: Option<PathBuf>,
    passwords: Passwords,
}

impl PasswordRequest {
    pub fn from_file(file: PathBuf) -> Result<Self> {
        let mut passwords = Passwords::default();
        passwords.add_lines(&read_text(&file)?);
        if passwords.is_empty() {
            return Err(Error::NoPassword { file });
        }
        Ok(Self { file: Some(file), passwords })
    }

    pub fn by_asking(console: &dyn Console) -> Result<Self> {
        let mut passwords = Passwords::default();
        let mut question = "Password: ";
        loop {
            let answer = console.ask_secret(question).ok_or(Error::CannotAskPassword)?;
            if answer.is_empty() {
                return Ok(Self { file: None, passwords });
            }
            passwords.add_lines(&answer);
            question = "Another password, or Enter to go on: ";
        }
    }

    /// Refuses a file that the build would index, since the index would then hold the passwords.
    pub(crate) fn for_sources(&self, sources: &[Source]) -> Result<Passwords> {
        let is_indexed = |file: &&PathBuf| {
            file.as_os_str() != "-" && sources.iter().any(|source| source.holds(&inquest_system::native(file)))
        };
        match self.file.as_ref().filter(is_indexed) {
            Some(file) => Err(Error::PasswordInEvidence { file: file.clone() }),
            None => Ok(self.passwords.clone()),
        }
    }
}
