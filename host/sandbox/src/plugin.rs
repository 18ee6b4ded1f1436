use crate::guest::Guest;
use crate::{Error, Fault, Manifest, Settings, wire};
use sha2::{Digest, Sha256};
use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::OnceLock;
use wasmtime::component::InstancePre;

/// A plugin that is embedded in the binary.
pub struct BuiltIn {
    /// The text of its `plugin.toml`.
    pub manifest: &'static str,
    /// The component's SHA-256.
    pub digest: [u8; 32],
    /// The component, compressed with LZ4.
    pub packed: &'static [u8],
}

enum Code {
    Packed(&'static [u8]),
    Plain(Vec<u8>),
}

/// One plugin: its manifest, its settings and its WebAssembly code.
pub struct Plugin {
    pub manifest: Manifest,
    digest: [u8; 32],
    /// None for a built-in one.
    pub path: Option<PathBuf>,
    /// From the user's configuration.
    settings: Vec<(String, String)>,
    /// Of the component, the manifest and the settings together.
    pub(crate) fingerprint: u64,
    code: Code,
    pub(crate) linked: OnceLock<Result<InstancePre<Guest>, Fault>>,
}

impl Plugin {
    /// A plugin from the text of its `plugin.toml` and the bytes of its component.
    pub fn new(manifest: &str, component: Vec<u8>, path: PathBuf) -> Result<Self, Error> {
        let plugin = Self::assemble(manifest, Sha256::digest(&component).into(), Code::Plain(component))?;
        plugin.manifest.check_languages()?;
        Ok(Self { path: Some(path), ..plugin })
    }

    pub(crate) fn built_in(plugin: &BuiltIn) -> Result<Self, Error> {
        Self::assemble(plugin.manifest, plugin.digest, Code::Packed(plugin.packed))
    }

    fn assemble(manifest: &str, digest: [u8; 32], code: Code) -> Result<Self, Error> {
        let both = Sha256::new().chain_update(digest).chain_update(manifest).finalize();
        let fingerprint = both[..8].iter().fold(0, |number, &byte| number << 8 | u64::from(byte));
        let manifest = Manifest::parse(manifest)?;
        Ok(Self { manifest, digest, path: None, settings: Vec::new(), fingerprint, code, linked: OnceLock::new() })
    }

    pub(crate) fn configure(&mut self, settings: &Settings) {
        (self.fingerprint, self.settings) = (hash((self.fingerprint, settings)), settings.to_vec());
    }

    /// Its own settings, and then those of one call, which win.
    pub(crate) fn settings(&self, of_call: &Settings) -> Vec<wire::text::Setting> {
        wire::settings(&[&self.settings, of_call].concat())
    }

    /// The component's SHA-256.
    pub fn digest(&self) -> &[u8; 32] {
        &self.digest
    }

    pub(crate) fn component(&self) -> Result<Cow<'_, [u8]>, Fault> {
        match &self.code {
            Code::Plain(bytes) => Ok(Cow::Borrowed(bytes)),
            Code::Packed(bytes) => lz4_flex::decompress_size_prepended(bytes)
                .map(Cow::Owned)
                .map_err(|error| Fault::Load(error.to_string())),
        }
    }

    pub(crate) fn failed(&self, fault: Fault) -> Error {
        Error::Plugin { kind: self.manifest.kind, name: self.manifest.name.clone(), fault }
    }
}

pub(crate) fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
