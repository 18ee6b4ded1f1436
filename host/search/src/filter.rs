//! Narrows a query to part of an index.

use crate::{Error, Result};
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use inquest_evidence::Labels;
use inquest_index::{FileRef, UnitRef};
use inquest_syntax::{UnitFlags, composed};

/// Which part of an index a query looks at, by path, language and whether code is a test. The default admits all.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    paths: Option<GlobSet>,
    excluded: Option<GlobSet>,
    languages: Vec<String>,
    exclude_tests: bool,
}

impl Filter {
    /// The filter that admits everything.
    pub fn open() -> &'static Self {
        static OPEN: Filter = Filter { paths: None, excluded: None, languages: Vec::new(), exclude_tests: false };
        &OPEN
    }

    /// Admits the paths that match any of these globs, or every path if there are none.
    pub fn of_paths(patterns: &[String]) -> Result<Self> {
        Ok(Self { paths: globs(patterns)?, ..Self::default() })
    }

    /// Leaves out the paths that match any of these globs.
    pub fn without_paths(self, patterns: &[String]) -> Result<Self> {
        Ok(Self { excluded: globs(patterns)?, ..self })
    }

    /// Admits only these languages, or every language if there are none.
    pub fn in_languages(self, languages: &[String]) -> Self {
        Self { languages: languages.to_vec(), ..self }
    }

    /// Leaves out test files, and the tests inside other files.
    pub fn without_tests(self) -> Self {
        Self { exclude_tests: true, ..self }
    }

    pub fn is_open(&self) -> bool {
        self.paths.is_none() && self.excluded.is_none() && self.languages.is_empty() && !self.exclude_tests
    }

    pub fn excludes_tests(&self) -> bool {
        self.exclude_tests
    }

    pub fn admits_path(&self, path: &str) -> bool {
        let path = &*composed(path);
        self.paths.as_ref().is_none_or(|globs| globs.is_match(path))
            && !self.excluded.as_ref().is_some_and(|globs| globs.is_match(path))
    }

    pub fn admits_file(&self, file: FileRef) -> bool {
        self.is_open()
            || (!(self.exclude_tests && file.labels().has(Labels::TEST))
                && (self.languages.is_empty()
                    || self.languages.iter().any(|it| it.eq_ignore_ascii_case(file.language())))
                && self.admits_path(file.path()))
    }

    pub fn admits(&self, unit: UnitRef) -> bool {
        self.admits_file(unit.file()) && self.admits_within_file(unit)
    }

    /// Whether a unit of an admitted file is admitted too, since tests also live inside product files.
    pub fn admits_within_file(&self, unit: UnitRef) -> bool {
        !(self.exclude_tests && unit.and_ancestors().any(|unit| unit.flags().has(UnitFlags::TEST)))
    }

    /// Whether a byte of an admitted file is admitted too.
    pub fn admits_offset(&self, file: FileRef, offset: u32) -> bool {
        !self.exclude_tests || file.unit_at(offset).is_none_or(|unit| self.admits_within_file(unit))
    }
}

/// As in an ignore file: a glob without a `/` matches a name at any depth, and a folder takes in all below it.
fn globs(patterns: &[String]) -> Result<Option<GlobSet>> {
    if patterns.is_empty() {
        return Ok(None);
    }
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        let forward = composed(pattern).replace('\\', "/");
        let inner = forward.trim_start_matches("./").trim_matches('/');
        let glob = match inner {
            "" | "." => "**".to_owned(),
            _ if forward.trim_end_matches('/').contains('/') => inner.to_owned(),
            _ => format!("**/{inner}"),
        };
        for glob in [format!("{glob}/**"), glob] {
            let built = GlobBuilder::new(&glob).case_insensitive(true).literal_separator(true).build();
            set.add(built.map_err(|error| Error::Query(format!("`{pattern}` is not a valid glob: {}", error.kind())))?);
        }
    }
    set.build().map(Some).map_err(|error| Error::Query(error.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn globs_read_as_in_an_ignore_file() {
        let admits = |glob: &str, path| Filter::of_paths(&[glob.into()]).unwrap().admits_path(path);
        for glob in ["*.C", "db", "src/db/", "src\\db", "./src", "**/db/**", "src/*", "."] {
            assert!(admits(glob, "src/db/log.c"), "{glob}");
        }
        for glob in ["*.h", "d", "db/log.c", "src/*.c"] {
            assert!(!admits(glob, "src/db/log.c"), "{glob}");
        }
    }
}
