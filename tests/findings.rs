//! The analyst's own part of a chart: labels, findings, remarks, order, and changes to a saved claim.

use crate::bench::{Bench, rows, sample_claim};
use serde_json::{Value, json};

fn saved() -> Bench {
    let bench = Bench::with_fixture();
    bench.ok(&["claim", "save", "t", &sample_claim()]);
    bench.ok(&["claim", "chart", "case:t"]);
    bench
}

fn accept(bench: &Bench, lines: &str, label: &str) {
    bench.ok(&["claim", "review", "accept", &format!("gateway/{lines}"), "--element", label]);
}

#[track_caller]
fn final_row(bench: &Bench, label: &str) -> Value {
    let chart = bench.json(&["claim", "chart", "case:t", "--final"]);
    chart["results"].as_array().unwrap().iter().find(|row| row["label"] == label).unwrap().clone()
}

fn cited(bench: &Bench, label: &str) -> Vec<String> {
    rows(&final_row(bench, label)["evidence"], "function start_line end_line")
}

#[test]
fn a_decision_takes_the_label_that_the_chart_shows() {
    let bench = Bench::with_fixture();
    let accept = |element| ["claim", "review", "accept", "gateway/throttle.c:7", "--element", element];
    bench.fails(&accept("1[b]"), "no claim has been charted");
    bench.ok(&[&accept("1[b]")[..], &["--of", &sample_claim()]].concat());
    let chart = bench.json(&["claim", "chart", &sample_claim(), "--citations", "accepted"]);
    assert_eq!(rows(&chart["results"][2]["evidence"][0]["citations"], "line accepted"), ["7 true"]);

    for spelling in ["1[B]", "1(b)", "1b", "in proportion to the time"] {
        assert_eq!(bench.rows(&accept(spelling), "label line"), ["1[b] 7"]);
    }
    bench.fails(&accept("1[z]"), "choose from: 1[pre], 1[a]");
    bench.fails(&accept("2[a]"), "no element 2[a]");
    bench.fails(&accept(" "), "the element is empty");
    assert!(bench.ok(&accept("polishing a doorknob")).err.contains("no element of a charted claim has these words"));

    let undo = ["claim", "review", "undo", "gateway/throttle.c:7", "--element", "1[b]"];
    assert!(bench.run(&undo).err.contains("Took back 1 decision"));
    assert!(bench.run(&undo).err.contains("nothing was taken back"));
}

#[test]
fn a_finding_is_the_main_text_of_its_row() {
    let bench = saved();
    bench.ok(&["claim", "assess", "equivalent", "--element", "1[b]", "--because", "It adds tokens as time passes."]);
    bench.ok(&["eval", r#"claim_assess("literal", #{ element: "1[b]" })"#]);
    let chart = bench.json(&["claim", "chart", "case:t"]);
    assert_eq!(chart["results"][1]["assessment"], Value::Null);
    let expected = json!({"finding": "literal", "because": "It adds tokens as time passes."});
    assert_eq!(chart["results"][2]["assessment"], expected);
    assert_eq!(bench.rows(&["claim", "assess"], "label finding"), ["1[b] literal"]);

    bench.write("stranger.rhai", r#"claim_assess("absent", #{ element: "1[b]" })"#);
    bench.fails(&["run", "stranger.rhai"], "a recipe only reads");
}

#[test]
fn citations_keep_their_ranges_remarks_and_order() {
    let bench = saved();
    for lines in ["throttle.c:10", "throttle.c:16", "throttle.c:5-7"] {
        accept(&bench, lines, "1[b]");
    }
    assert_eq!(cited(&bench, "1[b]"), ["refill 5 10", "bucket_take 16 16"]);
    bench.ok(&["claim", "review", "order", "throttle.c:16", "--element", "1[b]"]);
    bench.ok(&["claim", "review", "accept", "throttle.c:5-7", "--element", "1[b]", "--remark", "The proportion."]);
    accept(&bench, "throttle.c:6", "1[b]");
    let row = final_row(&bench, "1[b]");
    assert_eq!(rows(&row["evidence"], "start_line end_line remark"), ["16 16 ", "5 7 The proportion.", "10 10 "]);
    let working = bench.json(&["claim", "chart", "case:t"]);
    assert_eq!(working["results"][2]["evidence"][0]["function"], "bucket_take");
    bench.fails(&["claim", "review", "order", "throttle.c:22", "--element", "1[b]"], "is not accepted");
}

#[test]
fn a_final_chart_names_what_is_open_and_what_has_lapsed() {
    let bench = Bench::indexed("--- a.c\nint add(int a)\n{\n    a += 1;\n    return a;\n}");
    let claim = "1. A device comprising: means for adding one; a store for the sum; and a bell.";
    let chart = || bench.json(&["claim", "chart", claim, "--final"]);
    assert_eq!(chart()["open"], json!(["1[pre]", "1[a]", "1[b]", "1[c]"]));
    for (label, finding) in [("1[pre]", "literal"), ("1[a]", "literal"), ("1[b]", "literal"), ("1[c]", "absent")] {
        bench.ok(&["claim", "assess", finding, "--element", label]);
    }
    bench.ok(&["claim", "review", "accept", "a.c:3", "--element", "1[a]"]);
    bench.ok(&["claim", "review", "accept", "a.c:4-5", "--element", "1[b]"]);
    assert_eq!(chart()["open"], json!(["1[a]"]));
    bench.ok(&["claim", "assess", "--element", "1[a]", "--structure", "the function add"]);
    assert_eq!(chart()["open"], json!([]));

    bench.write("tree/a.c", "int add(int a)\n{\n    a += 1;\n");
    bench.ok(&["index"]);
    assert_eq!(chart()["open"], json!(["1[b]"]));
    assert!(bench.ok(&["claim", "chart", claim, "--final"]).out.contains("a.c:4-5 for 1[b]"));
    bench.json(&["claim", "review", "undo", "a.c:4-5", "--element", "1[b]"]);
    assert_eq!(chart()["lapsed"], json!([]));
}

#[test]
fn elements_are_reworded_split_and_joined_with_their_decisions() {
    let bench = saved();
    accept(&bench, "throttle.c:7-9", "1[b]");
    accept(&bench, "throttle.c:17-18", "1[c]");
    bench.ok(&["claim", "assess", "literal", "--element", "1[b]", "--because", "It refills."]);
    bench.ok(&["claim", "assess", "equivalent", "--element", "1[c]", "--because", "It takes."]);

    bench.ok(&["claim", "save", "t", "--reword", "1[b]=topping the account up, never beyond a ceiling"]);
    assert_eq!(cited(&bench, "1[b]"), ["refill 7 9"]);
    bench.ok(&["claim", "save", "t", "--split", "1[b]=never beyond"]);
    accept(&bench, "throttle.c:5", "1[b.1]");
    assert_eq!(final_row(&bench, "1[b.2]")["text"], "never beyond a ceiling");
    assert_eq!([cited(&bench, "1[b.1]"), cited(&bench, "1[b.2]")], [["refill 5 9"], ["refill 7 9"]]);
    for part in ["1[b.1]", "1[b.2]"] {
        bench.ok(&["claim", "review", "reject", "throttle.c:9", "--element", part]);
    }
    bench.ok(&["claim", "save", "t", "--join", "1[b.1],1[b.2]"]);
    assert_eq!(cited(&bench, "1[b]"), ["refill 5 8"]);
    assert_eq!(final_row(&bench, "1[b]")["assessment"]["finding"], "literal");

    bench.ok(&["claim", "save", "t", "--join", "1[b],1[c]"]);
    assert_eq!(cited(&bench, "1[b]"), ["refill 5 8", "bucket_take 17 18"]);
    assert_eq!(
        final_row(&bench, "1[b]")["assessment"],
        json!({"finding": "open", "because": "It refills.\nIt takes."})
    );
    bench.fails(&["claim", "save", "t", "--join", "1[a],1[d]"], "neighbouring");
    bench.fails(&["claim", "save", "t", "--split", "1[a]=doorknob"], "does not stand exactly once");
}

#[test]
fn a_claim_file_that_was_edited_by_hand_keeps_its_decisions() {
    let bench = saved();
    accept(&bench, "throttle.c:7-9", "1[b]");
    let file = bench.ok(&["claim", "terms", "case:t", "--editable"]).out;
    bench.write("edited.toml", file.replace("maximum capacity", "maximum size"));
    bench.ok(&["claim", "save", "t", "@edited.toml"]);
    assert_eq!(cited(&bench, "1[b]"), ["refill 7 9"]);
    let replaced = bench.ok(&["claim", "save", "t", "1. A method comprising: ringing a bell."]);
    assert!(replaced.err.contains("the earlier 1[b]"), "{replaced:#?}");
}

#[test]
fn a_construction_is_listed_and_steers_the_search() {
    let bench = Bench::with_fixture();
    let claim = "1. A method comprising: chiselling a plinth.";
    assert_eq!(bench.run(&["claim", "chart", claim]).status, 1);
    bench.ok(&["claim", "save", "t", claim, "--construe", "plinths=a bucket that is refilled by the time elapsed"]);
    let chart = bench.json(&["claim", "chart", "case:t"]);
    assert_eq!(chart["results"][1]["evidence"][0]["function"], "refill");
    assert_eq!(rows(&chart["constructions"], "term"), ["plinths"]);
    bench.fails(&["claim", "save", "t", "--construe", "gargoyle=a spout"], "no element has the term");
}

#[test]
fn work_that_is_carried_over_never_replaces_another_claims() {
    let bench = saved();
    bench.ok(&["claim", "save", "other", &sample_claim()]);
    bench.ok(&["claim", "assess", "literal", "--element", "1[c]"]);
    bench.ok(&["claim", "save", "t", "--reword", "1[c]=taking a toll"]);
    bench.ok(&["claim", "assess", "absent", "--element", "1[c]"]);
    let reworded = bench.ok(&["claim", "save", "other", "--reword", "1[c]=taking a toll"]);
    assert!(reworded.err.contains("its decisions and finding stand"), "{reworded:#?}");
    assert_eq!(final_row(&bench, "1[c]")["assessment"]["finding"], "absent");

    accept(&bench, "throttle.c:7-8", "1[b]");
    bench.ok(&["claim", "review", "reject", "throttle.c:7", "--element", "1[a]"]);
    let adopted = bench.rows(&["claim", "review", "accept", "--element", "1[a]", "--from", "1[b]"], "line accepted");
    assert_eq!(adopted, ["7 false", "8 true"]);
    bench.fails(&["claim", "chart", "case:t", "--final", "--mask-all"], "neither narrowed nor masked");
}
