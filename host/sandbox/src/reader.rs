//! Has a reader take the text out of a document.

use crate::plugin::hash;
use crate::wire::reader::ReaderPre;
use crate::{Error, Kind, Plugin, Sandbox};

impl Sandbox {
    /// The reader that claims a file, by its name or its first bytes.
    pub fn reader_for(&self, path: &str, opening: &[u8]) -> Option<&Plugin> {
        let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
        self.of_kind(Kind::Reader).rev().find(|reader| {
            reader
                .manifest
                .extensions
                .iter()
                .any(|known| known.trim_start_matches(['*', '.']).eq_ignore_ascii_case(extension))
                || reader.manifest.signatures.iter().any(|signature| opening.starts_with(signature.as_bytes()))
        })
    }

    pub fn read_document(&self, reader: &Plugin, path: &str, bytes: &[u8]) -> Result<String, Error> {
        self.call(reader, bytes.len(), |store, linked| {
            let instance = ReaderPre::new(linked)?.instantiate(&mut *store)?;
            instance.inquest_plugin_conversion().call_read(store, path, bytes)
        })
    }

    /// A hash that changes when any reader does.
    pub fn readers_fingerprint(&self) -> u64 {
        hash(Vec::from_iter(self.of_kind(Kind::Reader).map(|reader| reader.fingerprint)))
    }
}
