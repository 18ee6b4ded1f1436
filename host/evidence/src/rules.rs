//! What the user has said about which files to read, and how.

use crate::{Charset, EncodingHint, Error};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hash, Hasher};

const USUAL_FILE_SIZE: u64 = 64 << 20;
/// Offsets are 32 bits wide, and decoding can triple a file's size.
const LARGEST_FILE: u64 = 1 << 30;
/// `--extensions` chooses among what these hold.
const ARCHIVES: [&str; 17] = [
    "zip", "jar", "war", "ear", "aar", "whl", "tar", "tgz", "tbz2", "txz", "gz", "bz2", "xz", "zst", "7z", "rar",
    "bundle",
];
pub(crate) const BY_EXTENSIONS: &str = "--extensions";

/// The user's rules on which files to read and how, as they were given. An index keeps them for its updates.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Rules {
    pub extensions: Vec<String>,
    pub exclude_extensions: Vec<String>,
    pub exclude: Vec<String>,
    pub gitignore: bool,
    pub max_file_size: Option<u64>,
    /// `NAME` or `GLOB=NAME`
    pub encoding: Vec<String>,
    pub language_map: Vec<String>,
}

/// The user's [`Rules`], compiled: it says whether each file is read, and in which encoding.
pub struct FilePolicy {
    pub rules: Rules,
    excluded: Gitignore,
    own_list: Gitignore,
    encodings: Vec<(Option<Gitignore>, Charset)>,
    fingerprint: u64,
}

impl FilePolicy {
    /// Compiles the rules. `own_list` is the text of the user's ignore file.
    pub fn new(rules: Rules, own_list: &str) -> Result<Self, Error> {
        let encoding = |rule: &String| {
            let (glob, name) = rule.rsplit_once('=').map_or((None, rule.as_str()), |(glob, name)| (Some(glob), name));
            Ok((glob.map(|glob| globs("--encoding", [typed(glob)])).transpose()?, Charset::named(name)?))
        };
        let mut hasher = DefaultHasher::new();
        (&rules, own_list).hash(&mut hasher);
        Ok(Self {
            excluded: globs("--exclude", rules.exclude.iter().map(|glob| typed(glob)))?,
            own_list: globs("your ignore list", own_list.lines().map(str::to_owned))?,
            encodings: rules.encoding.iter().map(encoding).collect::<Result<_, Error>>()?,
            fingerprint: hasher.finish(),
            rules,
        })
    }

    /// A hash that changes when other files might pass.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    pub fn most_bytes(&self) -> u64 {
        self.rules.max_file_size.unwrap_or(USUAL_FILE_SIZE).min(LARGEST_FILE)
    }

    /// Why a file is left out, if it is.
    pub fn excludes(&self, path: &str) -> Option<String> {
        let Rules { extensions, exclude_extensions, .. } = &self.rules;
        let has_any = |name: &str, extensions: &[String]| extensions.iter().any(|it| has_extension(name, it));
        // `main.c.txt` is a C file too.
        let is_wanted = || {
            has_any(path, extensions)
                || path.rsplit_once('.').is_some_and(|(original, _)| has_any(original, extensions))
                || ARCHIVES.iter().any(|extension| has_extension(path, extension))
        };
        let rule = if !extensions.is_empty() && !is_wanted() {
            BY_EXTENSIONS.to_owned()
        } else if has_any(path, exclude_extensions) {
            "--exclude-extensions".to_owned()
        } else {
            let flag = matching(&self.excluded, path).map(|glob| format!("--exclude {glob}"));
            flag.or_else(|| matching(&self.own_list, path).map(|glob| format!("`{glob}` in your ignore list")))?
        };
        Some(format!("left out by {rule}"))
    }

    /// What the user has said of this file's encoding. The last rule that fits counts.
    pub fn hint(&self, path: &str) -> EncodingHint {
        let fitting = self.encodings.iter().rev().find_map(|(glob, charset)| match glob {
            Some(glob) => matching(glob, path).map(|_| EncodingHint::Always(*charset)),
            None => None,
        });
        let general = self.encodings.iter().rfind(|(glob, _)| glob.is_none());
        fitting.or(general.map(|(_, charset)| EncodingHint::UnlessUtf8(*charset))).unwrap_or(EncodingHint::Guess)
    }
}

pub(crate) fn has_extension(path: &str, extension: &str) -> bool {
    let extension = extension.trim().trim_start_matches(['*', '.']);
    let split = path.len().checked_sub(extension.len()).and_then(|at| path.split_at_checked(at));
    split.is_some_and(|(stem, ending)| stem.ends_with('.') && ending.eq_ignore_ascii_case(extension))
}

/// A glob from a command line, as a line of an ignore file.
fn typed(glob: &str) -> String {
    let glob = glob.replace('\\', "/");
    match glob.strip_prefix("./") {
        Some(rest) => format!("/{rest}"),
        None if glob.starts_with('#') => format!("\\{glob}"),
        None => glob,
    }
}

fn globs(origin: &str, lines: impl IntoIterator<Item = String>) -> Result<Gitignore, Error> {
    let invalid = |error| Error::Rule(format!("{origin}: {error}"));
    let mut builder = GitignoreBuilder::new(".");
    builder.case_insensitive(true).map_err(invalid)?.allow_unclosed_class(false);
    for line in lines {
        builder.add_line(None, &line).map_err(invalid)?;
    }
    builder.build().map_err(invalid)
}

/// The line that leaves out this path, or a folder above it.
fn matching<'a>(globs: &'a Gitignore, path: &str) -> Option<&'a str> {
    let found = globs.matched_path_or_any_parents(path.trim_start_matches('/'), false);
    found.inner().filter(|_| found.is_ignore()).map(|glob| glob.original())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_names_itself() {
        let list = |text: &str| text.split(' ').map(str::to_owned).collect();
        let extensions = list(".c js");
        let exclude_extensions = list("min.js");
        let exclude = list(r"src\gen old");
        let policy =
            FilePolicy::new(Rules { extensions, exclude_extensions, exclude, ..Default::default() }, "tmp/\n").unwrap();
        let cases = [
            ("MAIN.C", ""),
            ("main.c.txt", ""),
            ("all.tar.gz", ""),
            ("lib/src/gen/a.c", ""),
            ("abc", "--extensions"),
            ("a.min.js", "--exclude-extensions"),
            ("src/gen/a.c", "--exclude src/gen"),
            ("a.zip!/OLD/a.c", "--exclude old"),
            ("x/tmp/a.c", "`tmp/` in your ignore list"),
        ];
        for (path, rule) in cases {
            assert_eq!(policy.excludes(path).unwrap_or_default().trim_start_matches("left out by "), rule, "{path}");
        }
    }
}
