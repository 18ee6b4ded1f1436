//! Claims that are kept under names. A name means one claim, in any case of its letters.

use crate::{Case, Error, Records, SavedClaim};

const LONGEST_NAME: usize = 64;

impl SavedClaim {
    pub fn check_name(name: &str) -> Result<(), Error> {
        let is_allowed = |c: char| c.is_alphanumeric() || "-_.".contains(c);
        if (1..=LONGEST_NAME).contains(&name.chars().count()) && name.chars().all(is_allowed) {
            return Ok(());
        }
        Err(Error::InvalidClaimName { name: name.to_owned() })
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.to_lowercase()
    }
}

pub(crate) fn remedy(name: &str, known: &[String]) -> String {
    if known.is_empty() {
        return format!("keep one with `claim save {name} @FILE`");
    }
    format!("choose from: {}", known.join(", "))
}

impl Case {
    pub fn claim_named(&self, name: &str) -> Result<SavedClaim, Error> {
        let claims = self.table::<SavedClaim>()?;
        if let Some(claim) = claims.values().find(|claim| claim.is_named(name)) {
            return Ok(claim.clone());
        }
        Err(Error::NoSuchClaim { name: name.to_owned(), known: claims.into_values().map(|it| it.name).collect() })
    }

    /// Saves a claim, and returns whether it took the place of another of that name.
    pub fn save_claim(&self, claim: SavedClaim) -> Result<bool, Error> {
        self.change(|table: &mut Records<SavedClaim>| {
            if let Some(earlier) = table.values_mut().find(|earlier| earlier.is_named(&claim.name)) {
                *earlier = claim;
                return Ok(true);
            }
            Case::add(table, claim);
            Ok(false)
        })
    }

    pub fn remove_claim(&self, name: &str) -> Result<(), Error> {
        self.change(|table: &mut Records<SavedClaim>| {
            table.retain(|_, claim| !claim.is_named(name));
            Ok(())
        })
    }
}
