//! The analyst's own records.

use crate::bench::{Bench, sample_claim};
use std::fs;

const BODY: &str = "{ int total = 0; while (n--) total += n * n; return total; }";

#[test]
fn a_note_follows_its_function() {
    let bench =
        Bench::indexed(&format!("--- a.c\nint squares(int n) {BODY}\n--- b.c\nint other(void) {{ return 1; }}"));
    bench.ok(&["note", "add", "squares", "Sums", "squares", "--tag", "key"]);
    let after = |files: &[(&str, String)]| {
        files.iter().for_each(|(path, text)| bench.write(&format!("tree/{path}"), text));
        bench.ok(&["index"]);
        bench.rows(&["note", "list"], "path line name state").concat()
    };
    assert_eq!(after(&[("a.c", format!("\n\nint squares(int n) {BODY}"))]), "a.c 3 squares same");
    assert_eq!(after(&[("a.c", String::new()), ("c.c", format!("int squares(int n) {BODY}"))]), "c.c 1 squares moved");
    assert_eq!(after(&[("c.c", format!("int sum(int n) {BODY}"))]), "c.c 1 sum renamed");
    assert_eq!(after(&[("c.c", "\nint sum(int n) { return 0; }".into())]), "c.c 2 sum renamed");
    assert_eq!(after(&[("c.c", "\nint unrelated(int n) { return 5; }".into())]), "c.c 2 sum lost");
}

#[test]
fn a_note_never_jumps_to_an_overload() {
    let bench = Bench::indexed("--- a.cc\nint f(int a) { return 1; }\nint f(char b) { return 2; }");
    bench.ok(&["note", "add", "a.cc:2", "On the second"]);
    bench.write("tree/a.cc", "int f(char b) { return 3; }\nint f(int a) { return 1; }\n");
    assert_eq!(bench.rows(&["note", "list", "--refresh"], "line state"), ["1 changed"]);
    bench.write("tree/a.cc", "int f(int a) { return 1; }\n");
    assert_eq!(bench.rows(&["note", "list", "--refresh"], "state"), ["lost"]);
}

#[test]
fn notes_and_tags_are_found_and_blended_into_find() {
    let bench = Bench::with_fixture();
    bench.ok(&["note", "add", "usage", "The witness wrote this"]);
    bench.ok(&["note", "tag", "Key", "refill", "serve"]);
    bench.ok(&["note", "tag", "key", "refill"]);
    assert_eq!(bench.rows(&["note", "find", "witnesses"], "id name"), ["n1 usage"]);
    assert_eq!(bench.rows(&["find", "witness", "--notes"], "name notes"), [r#"usage ["The witness wrote this"]"#]);
    assert_eq!(bench.rows(&["find", "witness"], "name"), [""; 0]);
    assert_eq!(bench.rows(&["find", "bucket", "--tagged", "key"], "name").len(), 2);
    bench.ok(&["note", "untag", "key", "serve"]);
    assert_eq!(bench.json(&["eval", r#"tagged("key").map("name")"#]).to_string(), r#"["refill"]"#);
    bench.fails(&["note", "remove", "n1", "n9"], "there is no note `n9`");
    bench.ok(&["note", "remove", "n1"]);
    assert_eq!(bench.rows(&["note", "list"], "name"), ["refill"]);
}

#[test]
fn a_saved_set_outlives_an_update() {
    let bench = Bench::indexed("--- a.c\nint f(void) { return 1; }\nint g(void) { return 2; }");
    assert_eq!(bench.pipe(&[], "/functions\n/sets save both last").status, 0);
    bench.fails(&["sets", "save", "both", "f"], "--force replaces it");
    bench.write("tree/a.c", "\n\nint g(void) { return 3; }\n");
    assert_eq!(bench.rows(&["sets", "show", "both", "--refresh"], "name start_line"), ["g 3"]);
    assert!(bench.ok(&["sets", "show", "both"]).err.contains("a.c@f"));
    bench.ok(&["sets", "remove", "both"]);
    assert_eq!(bench.json(&["sets", "list"])["total"], 0);
}

#[test]
fn the_log_becomes_a_recipe_that_does_the_work_again() {
    let bench = Bench::with_fixture();
    fs::copy(&sample_claim()[1..], bench.path("claim.txt")).unwrap();
    let mut first = bench.ok(&["search", "\"session\"", "--path", "web"]).out;
    let work = "/serach x\n/claim @claim.txt limit=2\n/extract 1\nfn names(set) { set.map(\"name\") }\nlet best = last\n\
                names(best.callers())\n/note add refill Mine\n/functions bucket > list.txt\n/network-surface\n\
                /claim-chart @claim.txt -o chart.md\nclaim_terms(\"@claim.txt\").elements.len";
    first += &bench.pipe(&[], work).out;
    assert!(bench.rows(&["log"], "command").contains(&"functions bucket > list.txt".to_owned()));

    bench.write("again.rhai", bench.ok(&["log", "--as-recipe"]).out);
    fs::remove_file(bench.path("claim.txt")).unwrap();
    let again = bench.ok(&["run", "again.rhai", "--output-dir", "again"]).out;
    let gist = |line: &str| line.trim_start_matches(|c: char| c.is_ascii_digit() || " .".contains(c)).to_owned();
    let again: Vec<_> = again.lines().map(gist).collect();
    for line in first.lines().filter(|line| !["Mine", "n1, ", "chart.md"].iter().any(|it| line.contains(it))) {
        assert!(again.contains(&gist(line)), "{line}\n{}", bench.read("again.rhai"));
    }
    for file in ["list.txt", "chart.md"] {
        assert_eq!(bench.read(&format!("again/{file}")), bench.read(file));
    }
    assert_eq!(bench.json(&["note", "list"])["total"], 1);
}

#[test]
fn purge_leaves_nothing_of_a_matter_and_names_what_is_the_users() {
    let bench = Bench::indexed("--- a.c\nint confidential(void) { return 1; }");
    bench.ok(&["note", "add", "confidential", "Privileged"]);
    bench.ok(&["manifest", "-o", "list.csv"]);
    bench.fails(&["purge"], "give --yes");
    bench.fails(&["purge", "./tree", "--yes"], "there is no index");
    assert!(bench.ok(&["purge", "--yes"]).out.contains("list.csv"));
    assert_eq!(fs::read_dir(bench.path("home/indexes")).unwrap().count(), 0);
    assert!(bench.path("tree/a.c").exists() && !bench.path("home/last-index").exists());
}

#[test]
fn a_note_on_a_line_stays_on_that_line() {
    let function = |first: &str| format!("int f(int a)\n{{\n{first}    a += 2;\n    return a;\n}}\n");
    let bench = Bench::indexed(&format!("--- a.c\n{}", function("")));
    assert_eq!(bench.rows(&["note", "add", "a.c:4", "the result"], "name line"), ["f 4"]);
    assert_eq!(bench.rows(&["note", "add", "f", "all of it"], "line"), ["1"]);
    bench.write("tree/a.c", format!("// New\n\n{}", function("    a *= 3;\n")));
    bench.ok(&["index"]);
    assert_eq!(bench.rows(&["note", "list"], "line state"), ["7 changed", "3 changed"]);
}
