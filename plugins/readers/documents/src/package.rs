//! The ZIP archive that a file of Office or OpenDocument is.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::xml::{self, Node};

/// A part is held in memory as a tree, which takes several times its size.
const LARGEST_PART_MIB: u64 = 96;

/// Such a file, opened.
pub struct Package(ZipArchive<Cursor<Vec<u8>>>);

impl Package {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        ZipArchive::new(Cursor::new(bytes)).map(Self).map_err(|error| damaged(&error.to_string()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.index_for_name(name).is_some()
    }

    /// The names of its files, in order.
    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.0.file_names().filter(|name| !name.ends_with('/')).map(str::to_owned).collect();
        names.sort();
        names
    }

    pub fn bytes(&mut self, name: &str) -> Result<Vec<u8>, String> {
        let part = self.0.by_name(name).map_err(|error| damaged(&format!("{name}: {error}")))?;
        let most = LARGEST_PART_MIB << 20;
        let mut bytes = Vec::new();
        part.take(most + 1).read_to_end(&mut bytes).map_err(|error| damaged(&format!("{name}: {error}")))?;
        if bytes.len() as u64 > most {
            return Err(format!("its {name} is larger than {LARGEST_PART_MIB} MiB; save it as plain text"));
        }
        Ok(bytes)
    }

    /// The root element of a part. A part that the package lacks is empty.
    pub fn tree(&mut self, name: &str) -> Result<Node, String> {
        if !self.has(name) {
            return Ok(Node::default());
        }
        xml::parse(&self.bytes(name)?).map_err(|error| damaged(&format!("{name}: {error}")))
    }
}

fn damaged(cause: &str) -> String {
    format!("it is a damaged or encrypted document ({cause}); save it again, without a password")
}
