//! How Windows spells paths, and which names it keeps for itself. This is plain text, so any system can test it.

/// A path that begins so is taken letter for letter, and may have any length.
const VERBATIM: &str = r"\\?\";
const VERBATIM_SHARE: &str = r"\\?\UNC\";

/// Whether Windows takes a file of this name for a device, as it does `aux.c` and `NUL`.
pub fn is_device_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    let is_port = port.is_some_and(|number| number.chars().count() == 1 && "123456789¹²³".contains(number));
    is_port || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
}

/// A name like this one that a folder can have on every system.
pub fn portable_name(name: &str) -> String {
    let name = name.replace(|c: char| c.is_control() || r#"<>:"/\|?*"#.contains(c), "_");
    let name = name.trim_end_matches(['.', ' ']);
    if name.is_empty() || is_device_name(name) { format!("_{name}") } else { name.to_owned() }
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', b'\\', ..] if letter.is_ascii_alphabetic())
}

/// The verbatim spelling of an absolute path, unless it has that already.
pub(crate) fn verbatim(path: &str) -> Option<String> {
    match path.strip_prefix(r"\\") {
        Some(rest) if rest.starts_with(['?', '.']) => None,
        Some(share) => Some(format!("{VERBATIM_SHARE}{share}")),
        None => has_drive(path).then(|| format!("{VERBATIM}{path}")),
    }
}

/// The usual spelling of a verbatim path, where that means the same file. Length is no obstacle, since Rust's standard
/// library makes a long path verbatim again.
pub(crate) fn usual(path: &str) -> Option<String> {
    let usual = match path.strip_prefix(VERBATIM_SHARE) {
        Some(share) => format!(r"\\{share}"),
        None => path.strip_prefix(VERBATIM).filter(|rest| has_drive(rest))?.to_owned(),
    };
    let is_odd = |name: &str| is_device_name(name) || name.ends_with(['.', ' ']);
    (!usual.split('\\').any(is_odd)).then_some(usual)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_have_two_spellings() {
        for (plain, literal) in [(r"C:\a b\c", r"\\?\C:\a b\c"), (r"\\room\code\a", r"\\?\UNC\room\code\a")] {
            assert_eq!(verbatim(plain).as_deref(), Some(literal));
            assert_eq!(usual(literal).as_deref(), Some(plain));
            assert_eq!(verbatim(literal), None);
        }
        assert_eq!(verbatim("/home/a"), None);
        for odd in [r"\\?\C:\aux\a", r"\\?\C:\a.\b", r"\\?\Volume{1}\a"] {
            assert_eq!(usual(odd), None, "{odd}");
        }
    }

    #[test]
    fn no_folder_gets_a_name_that_windows_refuses() {
        let given = ["aux", "Con.git", "com1", "com10", "auxiliary", "a:b?", "v1. ", ""];
        assert_eq!(given.map(portable_name), ["_aux", "_Con.git", "_com1", "com10", "auxiliary", "a_b_", "v1", "_"]);
    }
}
