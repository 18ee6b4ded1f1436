//! The files that a chart cites, with their hashes.

use super::content::{Evidence, File};
use inquest_index::Index;
use std::collections::BTreeSet;

pub fn cited_files<'e>(index: &Index, evidence: impl Iterator<Item = &'e Evidence>) -> Vec<File> {
    let paths: BTreeSet<&str> = evidence.map(|evidence| evidence.path.as_str()).collect();
    paths.into_iter().map(|path| File { path: path.to_owned(), sha256: sha256_of(index, path) }).collect()
}

pub fn sha256_of(index: &Index, path: &str) -> String {
    let digest = index.file_at(path).and_then(|file| file.sha256());
    digest.map(|digest| inquest_syntax::hex(digest)).unwrap_or_default()
}
