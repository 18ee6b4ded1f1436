//! Reads and writes the user's own files: claims, recipes, settings and results.

use crate::{Error, Result};
use inquest_evidence::{Decoded, EncodingHint};
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

const LONGEST_TEXT: u64 = 16 << 20;

/// The ending of a file's name, in lower case and without its dot.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// What a folder holds, in order of name. One that cannot be read holds nothing.
pub fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// A text, in whatever encoding it was saved. `-` is standard input.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(decode(path, &read_bytes(path)?, EncodingHint::Guess)?.text)
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(inquest_system::native(path)).map_err(Error::io("read", path))?),
    };
    let mut bytes = Vec::new();
    source.take(LONGEST_TEXT + 1).read_to_end(&mut bytes).map_err(Error::io("read", path))?;
    if bytes.len() as u64 > LONGEST_TEXT {
        return Err(Error::TooLarge { path: path.to_owned(), mebibytes: LONGEST_TEXT >> 20 });
    }
    Ok(bytes)
}

pub(crate) fn decode(path: &Path, bytes: &[u8], hint: EncodingHint) -> Result<Decoded> {
    let is_document = bytes.starts_with(b"%PDF-") || bytes.starts_with(b"{\\rtf");
    let decoded = inquest_evidence::decode(bytes, hint).filter(|_| !is_document);
    let mut decoded = decoded.ok_or_else(|| Error::NotText { path: path.to_owned() })?;
    decoded.text.retain(|character| character != '\0');
    Ok(decoded)
}

/// Replaces a file only once the new one is whole.
pub fn save(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
    let attempt = || {
        // A device such as /dev/stdout cannot be replaced.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            let device = File::create(path)?;
            let mut out = BufWriter::new(&device);
            write(&mut out)?;
            return out.flush();
        }
        inquest_system::replace_file(path, write)
    };
    attempt().map_err(Error::io("write", path))
}

/// Rewrites a file of settings, and keeps its permissions and any link to it.
pub fn replace_text(path: &Path, text: &str) -> Result<()> {
    let real = inquest_system::real(path).unwrap_or_else(|_| path.to_owned());
    let old = real.metadata().ok();
    if let Some(folder) = real.parent() {
        fs::create_dir_all(folder).map_err(Error::io("write", &real))?;
    }
    save(&real, |out| {
        if let Some(old) = old {
            out.get_ref().set_permissions(old.permissions())?;
        }
        out.write_all(text.as_bytes())
    })
}
