//! WinZip's AES encryption of a member: a salt, two bytes that check the password, the data, and a code that
//! authenticates it.

use ctr::Ctr128LE;
use ctr::cipher::{KeyIvInit, StreamCipher};
use hmac::{Hmac, KeyInit, Mac};
use rawzip::CompressionMethod;
use sha1::Sha1;
use std::io::{self, Read};

const ROUNDS: u32 = 1000;
const CHECK_BYTES: usize = 2;
const CODE_BYTES: usize = 10;

/// What a member's extra field says of its encryption.
#[derive(Clone, Copy)]
pub struct AesField {
    key_bytes: usize,
    /// What the data is compressed with.
    pub method: CompressionMethod,
}

/// The keys that one password gives for one member.
pub struct Keys {
    field: AesField,
    /// The cipher's key, the authentication key and the two bytes of the check, end to end.
    derived: Vec<u8>,
    data_bytes: u64,
}

impl AesField {
    pub fn parse(field: &[u8]) -> Option<Self> {
        let &[_, _, b'A', b'E', strength @ 1..=3, low, high] = field else { return None };
        Some(Self { key_bytes: 8 + 8 * usize::from(strength), method: u16::from_le_bytes([low, high]).into() })
    }

    fn salt_bytes(self) -> usize {
        self.key_bytes / 2
    }

    /// Reads all of a member as it is stored, and gives its keys if this is its password.
    pub fn try_password(self, mut stored: impl Read, stored_bytes: u64, password: &str) -> io::Result<Option<Keys>> {
        let mut header = vec![0; self.salt_bytes() + CHECK_BYTES];
        stored.read_exact(&mut header)?;
        let (salt, check) = header.split_at(self.salt_bytes());
        let mut derived = vec![0; 2 * self.key_bytes + CHECK_BYTES];
        pbkdf2::pbkdf2_hmac::<Sha1>(password.as_bytes(), salt, ROUNDS, &mut derived);
        if !derived.ends_with(check) {
            return Ok(None);
        }

        let data_bytes = stored_bytes.saturating_sub((header.len() + CODE_BYTES) as u64);
        let key = &derived[self.key_bytes..2 * self.key_bytes];
        let mut authenticator = Hmac::<Sha1>::new_from_slice(key).map_err(io::Error::other)?;
        let mut data = (&mut stored).take(data_bytes);
        let mut buffer = [0; 8192];
        while let length @ 1.. = data.read(&mut buffer)? {
            authenticator.update(&buffer[..length]);
        }
        let mut code = [0; CODE_BYTES];
        stored.read_exact(&mut code)?;
        if authenticator.verify_truncated_left(&code).is_err() {
            return Err(io::Error::other("it fails its check, so it is damaged"));
        }
        Ok(Some(Keys { field: self, derived, data_bytes }))
    }
}

impl Keys {
    /// The data of a member as it is stored, which is still compressed.
    pub fn decrypt<'a>(&self, mut stored: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        stored.read_exact(&mut vec![0; self.field.salt_bytes() + CHECK_BYTES])?;
        let data = stored.take(self.data_bytes);
        let key = &self.derived[..self.field.key_bytes];
        match key.len() {
            16 => decrypting::<Ctr128LE<aes::Aes128>>(data, key),
            24 => decrypting::<Ctr128LE<aes::Aes192>>(data, key),
            _ => decrypting::<Ctr128LE<aes::Aes256>>(data, key),
        }
    }
}

fn decrypting<'a, C: KeyIvInit + StreamCipher + 'a>(
    data: impl Read + 'a,
    key: &[u8],
) -> io::Result<Box<dyn Read + 'a>> {
    let first_count = 1u128.to_le_bytes();
    let cipher = C::new_from_slices(key, &first_count).map_err(io::Error::other)?;
    Ok(Box::new(Decrypting { data, cipher }))
}

struct Decrypting<R, C> {
    data: R,
    cipher: C,
}

impl<R: Read, C: StreamCipher> Read for Decrypting<R, C> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.data.read(buffer)?;
        self.cipher.apply_keystream(&mut buffer[..length]);
        Ok(length)
    }
}
