//! What users have stored must open in every later release. `fixtures/formats` has a folder for each format.

use crate::bench::{Bench, model, repository};
use std::fs;
use std::path::Path;

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let from = entry.path();
        let to = to.join(entry.file_name());
        if from.is_dir() { copy(&from, &to) } else { _ = fs::copy(from, to).unwrap() }
    }
}

#[track_caller]
fn check(bench: &Bench, index: &str) {
    let rows = |arguments: &[&str], fields| bench.rows(&[arguments, &["--index", index]].concat(), fields);
    assert_eq!(rows(&["files"], "path status"), ["a.c parsed", "all.tar binary", "all.tar!/b.py parsed"]);
    assert_eq!(rows(&["extract", "twice"], "text"), ["int twice(int x) { return 2 * x; }"]);
    assert_eq!(rows(&["callers", "twice"], "name line resolution"), ["answer 3 exact"]);
    assert_eq!(rows(&["search", "hello"], "path function"), ["all.tar!/b.py greet"]);
    assert_eq!(rows(&["find", "doubling a number"], "name")[0], "twice");
    assert_eq!(rows(&["log", "1"], "model").len(), 1);
    assert_eq!(rows(&["note", "list"], "name text"), ["twice It doubles."]);
    assert_eq!(rows(&["sets", "show", "both"], "name"), ["twice", "answer"]);
    assert_eq!(rows(&["claim", "review"], "line accepted lapsed"), ["2 true false"]);
    assert!(bench.run(&["history", "find", "overflow", "--index", index]).out.contains("#7"));
    bench.ok(&["verify", "--index-only", "--index", index]);
}

#[test]
fn every_stored_format_opens_whole() {
    let current = Bench::indexed("--- a\na").json(&["status"])["format"].as_u64().unwrap();
    for format in 1..=current {
        let bench = Bench::new();
        let stored = repository(&format!("fixtures/formats/{format}"));
        copy(&stored.join("index"), &bench.path("stored"));
        check(&bench, "./stored");
        bench.ok(&["import", stored.join("tiny.inquest").to_str().unwrap()]);
        check(&bench, "tiny");
        assert_eq!(bench.rows(&["list", "--tag", "small"], "name"), ["tiny"]);
        assert_eq!(bench.json(&["find", "multiply", "--embedder", &model("wordllama")])["mode"], "hybrid");
    }
}

#[test]
fn the_case_outlives_a_rebuild_and_travels_with_an_export() {
    let bench = Bench::new();
    let other = Bench::new();
    let stored = repository("fixtures/formats/1");
    copy(&stored.join("index"), &bench.path("home/indexes/mine"));
    copy(&stored.join("tree"), &bench.path("tree"));
    bench.write("home/indexes/mine/inquest.json", "damaged");
    bench.ok(&["index", "tree", "--index", "mine", "--force"]);
    check(&bench, "mine");

    bench.ok(&["export"]);
    let mut bytes = fs::read(bench.path("mine.inquest")).unwrap();
    other.write("whole.inquest", &bytes);
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    other.write("damaged.inquest", &bytes);
    other.fails(&["import", "damaged.inquest"], "cannot import");
    other.ok(&["import", "whole.inquest"]);
    check(&other, "mine");
    other.fails(&["import", "whole.inquest"], "holds an index already");
}
