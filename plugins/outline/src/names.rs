//! Names as keys, and what their spelling says.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// A hash map for short keys, such as names and offsets.
pub type NameMap<K, V> = HashMap<K, V, BuildHasherDefault<NameHasher>>;

/// The standard hasher costs more than the look-up on keys as short as names.
#[derive(Default)]
pub struct NameHasher(u32);

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 =
            bytes.iter().fold(self.0, |hash, &byte| (hash.rotate_left(5) ^ u32::from(byte)).wrapping_mul(0x9E37_79B1));
    }

    fn finish(&self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0 ^ self.0 >> 16)
    }
}

/// Whether a name starts with a capital, after any underscores.
pub fn is_capitalised(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}
