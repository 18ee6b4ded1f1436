//! Tags, on notes and on indexes: one word in lower case, with or without a `#` in front.

use crate::Error;

/// A tag as it is stored.
pub fn spelling(tag: &str) -> String {
    tag.trim().trim_start_matches('#').to_lowercase()
}

/// The same, for a tag that is about to be stored.
pub fn checked(tag: &str) -> Result<String, Error> {
    let spelt = spelling(tag);
    if spelt.is_empty() || spelt.contains(char::is_whitespace) {
        return Err(Error::InvalidTag { tag: tag.to_owned() });
    }
    Ok(spelt)
}
