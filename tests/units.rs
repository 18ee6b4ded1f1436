use crate::bench::Bench;

#[test]
fn every_language_gives_its_functions() {
    let bench = Bench::with_fixture();
    let functions = bench.rows(&["functions"], "path qualified kind start_line end_line");
    for expected in [
        "cluster/ring.go Ring.Owner method 21 25",
        "codec/frame.rs Frame::encode method 18 23",
        "gateway/throttle.c bucket_take function 14 24",
        "store/cache.cc relay::Cache::EvictOldest method 19 24",
        "tools/backoff.py persist function 12 19",
        "ui/inbox.js Inbox.refresh method 6 15",
        "ui/router.ts matchRoute function 6 18",
        "web/Sessions.java Sessions.open method 17 27",
    ] {
        assert!(functions.iter().any(|row| row == expected), "{expected} is not among {functions:#?}");
    }
    assert_eq!(bench.rows(&["classes"], "name"), ["Ring", "Frame", "bucket", "Cache", "Inbox", "Route", "Sessions"]);
    assert_eq!(bench.rows(&["files", "cache.h"], "language status"), ["cpp parsed"]);
}

#[test]
fn an_arrow_function_nested_in_a_method_is_six_lines() {
    let bench = Bench::with_fixture();
    assert_eq!(bench.rows(&["functions", "render"], "name start_line end_line lines"), ["render 7 12 6"]);
    assert_eq!(bench.rows(&["extract", "render"], "text")[0].lines().count(), 6);
    assert_eq!(bench.rows(&["search", "createElement"], "function"), ["render"]);
}

const TWINS: &str = "--- a/one.py
class Door:
    # Lets people in.
    def open(self):
        return 1
--- b/two.py
def open():
    return 2
def Open():
    return 3";

#[test]
fn a_unit_can_be_named_in_every_way() {
    let bench = Bench::indexed(TWINS);
    for name in ["Door.open", "door::OPEN", "one.py@open", "a\\one.py@Door.open", "a/one.py:4", "a/one.py@open:3"] {
        assert_eq!(
            bench.rows(&["extract", name], "qualified start_line text"),
            ["Door.open 3     def open(self):\n        return 1"],
            "{name}"
        );
    }
    assert_eq!(bench.rows(&["extract", "Open"], "start_line"), ["3"]);
    assert_eq!(bench.rows(&["extract", "two.py"], "kind end_line"), ["file 4"]);
}

#[test]
fn an_ambiguous_name_lists_candidates_and_an_unknown_one_suggests() {
    let bench = Bench::indexed(TWINS);
    bench.fails(&["extract", "open"], "a/one.py@open:3  (method Door.open)\n  b/two.py@open:1");
    assert_eq!(bench.rows(&["extract", "open", "--all"], "path"), ["a/one.py", "b/two.py"]);
    let run = bench.run(&["extract", "Dor"]);
    assert!(run.status == 1 && run.err.contains("did you mean Door?"), "{run:#?}");
}

#[test]
fn listings_narrow_and_show_their_total() {
    let bench = Bench::with_fixture();
    assert_eq!(bench.rows(&["functions", "--language", "python", "--exclude-tests"], "name"), ["pause_for", "persist"]);
    assert_eq!(
        bench.rows(&["functions", "--path", "gateway", "--exclude-path", "main.*"], "name"),
        ["refill", "bucket_take"]
    );
    assert_eq!(bench.rows(&["functions", "Cache.*t"], "name"), ["Get", "Put", "EvictOldest"]);
    let cut = bench.ok(&["functions", "--path", "*.c", "--limit", "2"]);
    assert!(cut.out.lines().count() == 2 && cut.err.contains("Showing 2 of 5"), "{cut:#?}");
    bench.fails(&["functions", "--language", "pyton"], "choose from: bash, c, cpp");
}

#[test]
fn masking_hides_comments_and_strings_and_moves_no_line() {
    let bench = Bench::with_fixture();
    let text = &bench.rows(&["mask", "Sessions.open"], "text")[0];
    assert_eq!(text.lines().count(), 11);
    assert!(
        text.contains("prepareStatement(\"SQL_1\")") && !text.contains("browser") && !text.contains("\"session\""),
        "{text}"
    );
    bench.fails(&["mask", "relay.ini"], "no parser reads it");
    bench.fails(&["mask", "refill", "--masker", "nothing"], "choose from: comments");
}

#[test]
fn a_printed_range_names_its_unit_and_extracts_its_lines() {
    let bench = Bench::with_fixture();
    assert_eq!(bench.rows(&["callers", "gateway/throttle.c:3-11"], "name"), ["bucket_take"]);
    assert_eq!(
        bench.rows(&["extract", "throttle.c:10-11"], "name start_line text"),
        ["refill 10     bucket->refilled_at = now;\n}"]
    );
    assert_eq!(bench.rows(&["extract", "throttle.c:11-900"], "kind start_line end_line"), ["file 11 24"]);
}
