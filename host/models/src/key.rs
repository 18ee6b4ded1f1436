//! The key by which an index knows a model again.

use crate::{Error, Result};
use inquest_syntax::hex;
use sha2::{Digest, Sha256};
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

/// From the size of a file and samples of it, since hashing all of a model would slow every query.
pub(crate) fn sample_key(path: &Path) -> Result<String> {
    const SAMPLES: u64 = 8;
    let sample = || -> std::io::Result<_> {
        let mut file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        let mut bytes = size.to_le_bytes().to_vec();
        for number in 0..SAMPLES {
            file.seek(SeekFrom::Start(size / SAMPLES * number))?;
            (&file).take(4096).read_to_end(&mut bytes)?;
        }
        Ok(Sha256::digest(bytes))
    };
    Ok(hex(&sample().map_err(|error| Error::unusable(path, error))?[..8]))
}
