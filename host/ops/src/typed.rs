//! The user's own files: claims, recipes and configuration.

use crate::{Context, Error, Result};
use inquest_evidence::{Decoded, Hint, Rules, Sieve};
use std::io::Read;
use std::path::Path;

const LONGEST_TEXT: u64 = 16 << 20;

/// However it was saved. `-` is standard input.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(decode(path, &read_bytes(path)?, Hint::Guess)?.text)
}

fn failed(path: &Path, reason: impl std::fmt::Display) -> Error {
    Error::Usage(format!("cannot read {}: {reason}", path.display()))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(std::io::stdin()),
        _ => Box::new(std::fs::File::open(inquest_evidence::native(path)).map_err(|error| failed(path, error))?),
    };
    let mut bytes = Vec::new();
    source.take(LONGEST_TEXT + 1).read_to_end(&mut bytes).map_err(|error| failed(path, error))?;
    if bytes.len() as u64 > LONGEST_TEXT {
        return Err(failed(path, format!("it is larger than {} MiB", LONGEST_TEXT >> 20)));
    }
    Ok(bytes)
}

fn decode(path: &Path, bytes: &[u8], hint: Hint) -> Result<Decoded> {
    let is_document = [&b"%PDF-"[..], b"{\\rtf"].iter().any(|mark| bytes.starts_with(mark));
    let decoded = inquest_evidence::decode(bytes, hint).filter(|_| !is_document);
    let mut decoded = decoded.ok_or_else(|| failed(path, "it is not plain text; save its text in a .txt file"))?;
    decoded.text.retain(|character| character != '\0');
    Ok(decoded)
}

impl Context<'_> {
    /// As [`read_text`], but obeys `--encoding`, says what it had to guess, and reads documents too.
    pub fn read(&self, path: &Path) -> Result<String> {
        self.read_and_tell(path, true)
    }

    pub(crate) fn read_quietly(&self, path: &Path) -> Result<String> {
        self.read_and_tell(path, false)
    }

    fn read_and_tell(&self, path: &Path, tells: bool) -> Result<String> {
        let (bytes, name) = (read_bytes(path)?, path.to_string_lossy());
        let encoding = self.options.encoding.iter().filter(|rule| *rule != "none").cloned().collect();
        let hint = Sieve::new(Rules { encoding, ..Default::default() }, "")?.hint(&name.replace('\\', "/"));
        let Decoded { text, encoding, is_guess, lossy } = match decode(path, &bytes, hint) {
            Ok(decoded) => decoded,
            Err(error) => {
                let sandbox = self.sandbox()?;
                let reader = sandbox.reader_for(&name, &bytes).ok_or(error)?;
                let text = sandbox.read_document(reader, &name, &bytes).map_err(|error| failed(path, error))?;
                // These lines are the reader's own, for citing evidence by page.
                return Ok(text.split_inclusive('\n').filter(|line| !line.starts_with("[page ")).collect());
            }
        };
        let line_with = |test: fn(char) -> bool| text.lines().position(|line| line.contains(test)).unwrap_or(0) + 1;
        if lossy && tells {
            let line = line_with(|character| character == char::REPLACEMENT_CHARACTER);
            self.console
                .warn(&format!("{name}:{line} holds bytes that are not valid {encoding}; --encoding names another"));
        } else if is_guess && tells {
            let line = line_with(|character| !character.is_ascii());
            self.console
                .note(&format!("{name}:{line} is not UTF-8, and was read as {encoding}; --encoding names another."));
        }
        Ok(text)
    }
}
