//! Claims that are kept under names. A name means one claim, in any case of its letters.

use crate::{Case, Error, SavedClaim, Table};

const LONGEST_NAME: usize = 64;

impl SavedClaim {
    pub fn is_valid_name(name: &str) -> bool {
        let is_allowed = |c: char| c.is_alphanumeric() || "-_.".contains(c);
        (1..=LONGEST_NAME).contains(&name.chars().count()) && name.chars().all(is_allowed)
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.to_lowercase()
    }
}

impl Case {
    /// Returns whether it took the place of another of that name.
    pub fn save_claim(&self, claim: SavedClaim) -> Result<bool, Error> {
        self.change(|table: &mut Table<SavedClaim>| {
            if let Some(earlier) = table.values_mut().find(|earlier| earlier.is_named(&claim.name)) {
                *earlier = claim;
                return Ok(true);
            }
            Case::add(table, claim);
            Ok(false)
        })
    }

    pub fn remove_claim(&self, name: &str) -> Result<(), Error> {
        self.change(|table: &mut Table<SavedClaim>| {
            table.retain(|_, claim| !claim.is_named(name));
            Ok(())
        })
    }
}
