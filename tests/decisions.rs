//! What a chart learns from the analyst's decisions, and how sure it says that it is.

use crate::bench::{Bench, rows, sample_claim};
use serde_json::Value;

/// Two queues with the same words. Only a decision can say which of them is meant.
const TWINS: &str = "--- mail/outbox.py
def enqueue_letter(outbox, message):
    if outbox.open:
        outbox.letters.append(message)
def retry_letter(outbox, message):
    if message.failed:
        outbox.letters.retry(message)
--- print/spool.py
def enqueue_sheet(spool, message):
    if spool.open:
        spool.sheets.append(message)
def retry_sheet(spool, message):
    if message.failed:
        spool.sheets.retry(message)
--- draw.py
def draw_line(canvas, start, end):
    for point in between(start, end):
        canvas.plot(point)";
const ENQUEUE: &str = "enqueueing a message by appending it";
const RETRY: &str = "retrying a failed message";

fn row(bench: &Bench, position: usize) -> Value {
    bench.json(&["claim", "chart", &format!("A method comprising: {ENQUEUE}; and {RETRY}.")])["results"][position]
        .take()
}

fn decide(bench: &Bench, decision: &str, lines: &str, element: &str) {
    bench.json(&["claim", "review", decision, lines, "--element", element]);
}

#[test]
fn an_accepted_citation_draws_the_other_rows_to_it() {
    let bench = Bench::indexed(TWINS);
    for (lines, accepted, expected) in [
        ("print/spool.py:2-3", "enqueue_sheet", "retry_sheet"),
        ("mail/outbox.py:2-3", "enqueue_letter", "retry_letter"),
    ] {
        decide(&bench, "accept", lines, ENQUEUE);
        let decided = row(&bench, 1);
        assert_eq!((&decided["evidence"][0]["function"], &decided["support"]), (&accepted.into(), &"strong".into()));
        assert_eq!(rows(&decided["evidence"][0]["citations"], "line accepted"), ["2 true", "3 true"]);
        assert_eq!(row(&bench, 2)["evidence"][0]["function"], expected);
        decide(&bench, "undo", lines, ENQUEUE);
    }
}

#[test]
fn a_rejected_function_gives_way_to_the_next() {
    let bench = Bench::indexed(TWINS);
    assert_eq!(rows(&row(&bench, 2)["evidence"], "function")[..2], ["retry_letter", "retry_sheet"]);
    decide(&bench, "reject", "mail/outbox.py:4", RETRY);
    let offered = rows(&row(&bench, 2)["evidence"], "function");
    assert!(offered[0] == "retry_sheet" && !offered.contains(&"retry_letter".to_owned()), "{offered:?}");
    for place in ["mail/outbox.py:3-2", "mail/outbox.py:0", "mail/outbox.py:5-99"] {
        bench.fails(&["claim", "review", "accept", place, "--element", RETRY], "FILE:LINE-LAST");
    }
}

#[test]
fn an_element_that_the_code_lacks_is_said_to_be_lacking_in_every_format() {
    let bench = Bench::with_fixture();
    let claim = "A method comprising: replenishing tokens in a bucket by the time elapsed; and rasterising a glyph \
                 outline into a bitmap at the rate of a display.";
    let lacking = bench.json(&["claim", "chart", claim])["results"][2].take();
    assert_eq!((&lacking["support"], rows(&lacking["evidence"], "function").len()), (&"none".into(), 0), "{lacking:#}");
    assert_eq!(rows(&lacking["nearest_misses"], "function").len(), 1);
    let table = bench.ok(&["claim", "chart", claim, "--format", "csv"]).out;
    assert!(table.contains(",\"none\",\"0.") && table.contains("rasterising glyph outline"), "{table}");
    for name in ["chart.txt", "chart.md", "chart.html", "chart.docx"] {
        bench.ok(&["claim", "chart", claim, "-o", name]);
        let text = if name.ends_with("docx") { bench.member(name, "word/document.xml") } else { bench.read(name) };
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            text.contains("No code was found for this element") && text.contains("glyph, outline"),
            "{name}: {text}"
        );
    }
}

#[test]
fn a_claim_from_another_field_does_not_look_like_a_match() {
    let bench = Bench::with_models_and_fixture();
    let foreign = "A method comprising: receiving a frame of video; estimating a motion vector for a block of the frame; \
                   quantising a residual of the block; and storing the vector with a time of display.";
    for command in ["search", "chart"] {
        assert_eq!(bench.json(&["claim", command, foreign, "--reranker", "none"])["support"], "none", "{command}");
        assert_ne!(
            bench.json(&["claim", command, &sample_claim(), "--reranker", "none"])["support"],
            "none",
            "{command}"
        );
    }
    assert!(bench.ok(&["claim", "search", foreign]).out.contains("No code was found that does what this claim"));
}
