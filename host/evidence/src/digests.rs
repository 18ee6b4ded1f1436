//! A file's hashes. MD5 is broken, but it is what productions are logged with.

use md5::Md5;
use sha2::{Digest, Sha256};
use std::io::{self, Read};

/// The MD5 and SHA-256 hashes of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digests {
    pub md5: [u8; 16],
    pub sha256: [u8; 32],
}

impl Digests {
    pub fn of(bytes: &[u8]) -> Self {
        Self { md5: Md5::digest(bytes).into(), sha256: Sha256::digest(bytes).into() }
    }

    pub fn of_stream(stream: impl Read) -> io::Result<Self> {
        Hashing::new(stream).finish()
    }
}

/// Hashes whatever is read through it.
pub(crate) struct Hashing<R> {
    inner: R,
    md5: Md5,
    sha256: Sha256,
}

impl<R: Read> Hashing<R> {
    pub fn new(inner: R) -> Self {
        Self { inner, md5: Md5::new(), sha256: Sha256::new() }
    }

    /// Reads whatever is left, and gives the hashes of the whole.
    pub fn finish(mut self) -> io::Result<Digests> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(Digests { md5: self.md5.finalize().into(), sha256: self.sha256.finalize().into() })
    }
}

impl<R: Read> Read for Hashing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.md5.update(&buffer[..length]);
        self.sha256.update(&buffer[..length]);
        Ok(length)
    }
}
