//! Remembers how each model did in `model check`: a local one by its hash, and a server's by its name.

use crate::recorded::Loaded;
use crate::{Result, Session, replace_text};
use inquest_analysis::check::{self, Outcome, Standing};
use inquest_syntax::hex;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::path::PathBuf;

/// One model's last check.
#[derive(Serialize, Deserialize)]
pub struct Check {
    pub model: String,
    pub sha256: Option<String>,
    pub time: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

impl Session {
    fn check_file(&self, loaded: &Loaded) -> PathBuf {
        let identity = loaded.sha256.as_deref().unwrap_or(loaded.model.name());
        let name = format!("{}-{}.json", hex(&Sha256::digest(identity)[..16]), check::edition());
        self.places.data.join("model-checks").join(name)
    }

    pub(crate) fn remember_check(&self, loaded: &Loaded, check: &Check) -> Result<()> {
        replace_text(&self.check_file(loaded), &serde_json::to_string_pretty(check).unwrap_or_default())
    }

    /// A record that cannot be read counts as no check.
    pub(crate) fn standing(&self, loaded: &Loaded) -> Standing {
        let bytes = std::fs::read(self.check_file(loaded)).unwrap_or_default();
        match serde_json::from_slice::<Check>(&bytes) {
            Ok(check) if check.outcome.passed => Standing::Passed,
            Ok(_) => Standing::Failed,
            Err(_) => Standing::Unchecked,
        }
    }
}
