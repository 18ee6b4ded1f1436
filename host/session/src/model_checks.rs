//! Remembers how each model did in `model check`: a local one by its hash, and a server's by its name.

use crate::files::replace_text;
use crate::places::Places;
use crate::{Error, Result};
use inquest_analysis::check::{self, CheckResult, ModelStanding};
use inquest_analysis::consultation::LoadedModel;
use inquest_syntax::hex;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// One model's last check.
#[derive(Serialize, Deserialize)]
pub struct ModelCheck {
    pub model: String,
    pub sha256: Option<String>,
    pub time: String,
    #[serde(flatten)]
    pub outcome: CheckResult,
}

fn file_for(places: &Places, loaded: &LoadedModel) -> PathBuf {
    let name = format!("{}-{}.json", hex(&Sha256::digest(loaded.identity())[..16]), check::edition());
    places.data.join("model-checks").join(name)
}

pub fn remember(places: &Places, loaded: &LoadedModel, check: &ModelCheck) -> Result<()> {
    replace_text(&file_for(places, loaded), &serde_json::to_string_pretty(check).unwrap_or_default())
}

/// A record that cannot be read counts as no check.
pub fn standing(places: &Places, loaded: &LoadedModel) -> ModelStanding {
    let bytes = fs::read(file_for(places, loaded)).unwrap_or_default();
    match serde_json::from_slice::<ModelCheck>(&bytes) {
        Ok(check) if check.outcome.passed => ModelStanding::Passed,
        Ok(_) => ModelStanding::Failed,
        Err(_) => ModelStanding::Unchecked,
    }
}

/// Hashing gigabytes takes seconds, so the hash is kept for as long as the file's size and time stay the same.
pub fn sha256_of(path: &Path, cache: &Path) -> Result<String> {
    let hash = || -> io::Result<String> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        let stamp = format!("{:?} {} {:?}", std::path::absolute(path)?, metadata.len(), metadata.modified()?);
        let kept = cache.join(format!("{}.sha256", hex(&Sha256::digest(stamp)[..12])));
        if let Some(known) = fs::read_to_string(&kept).ok().filter(|known| known.len() == 64) {
            return Ok(known);
        }
        let mut hasher = Sha256::new();
        let mut buffer = vec![0; 1 << 20];
        while let length @ 1.. = file.read(&mut buffer)? {
            hasher.update(&buffer[..length]);
        }
        let digest = hex(&hasher.finalize());
        // Without a cache, the next run only hashes again.
        let _ = fs::create_dir_all(cache).and_then(|()| fs::write(kept, &digest));
        Ok(digest)
    };
    hash().map_err(Error::io("read", path))
}
