//! Restatements: how they are made and kept, and what they do to a search.

use crate::bench::{Bench, repository, rows, sample_claim};
use serde_json::{Value, json};

/// The claim shares its words with `hold_tenant_queue`, and is implemented by `evict_lru`.
const TREE: &str = "--- cache.py
def evict_lru(cache):
    while cache.size > cache.capacity:
        oldest = cache.lru.pop_tail()
        cache.size -= oldest.size
--- digest.py
def checksum(block):
    crc = 0
    for byte in block:
        crc = crc_table[(crc ^ byte) & 255]
    return crc
--- tenants.py
def hold_tenant_queue(tenant):
    if tenant.dormant:
        tenant.premises = None
--- draw.py
def draw_line(canvas, start, end):
    for point in between(start, end):
        canvas.plot(point)";
const CLAIM: &str = "1. A method comprising: ousting a most dormant tenant when premises are overfull; and deriving a \
                     witness from a parcel.";
const EVICTION: &str = "evict the oldest lru entry while the cache size is over capacity";

fn first_functions(chart: &Value) -> Vec<String> {
    let first = |row: &Value| row["evidence"][0]["function"].as_str().unwrap_or("-").to_owned();
    chart["results"].as_array().unwrap()[1..].iter().map(first).collect()
}

#[test]
fn a_nested_label_gets_its_own_restatement() {
    let claim = "1. A method comprising: (a) reading a frame; and (b) checking it by: (i) summing; and (ii) comparing.";
    let reply = "1[b]: validate\n1[b][i]: checksum\n1[b][ii]: memcmp\n";
    let restated = Bench::new().json(&["claim", "restate", claim, "--answer", reply]);
    let said = crate::bench::rows(&restated["elements"], "label plain");
    assert_eq!(said[2..], ["1[b] validate", "1[b][i] checksum", "1[b][ii] memcmp"]);
}

#[test]
fn a_pasted_reply_becomes_a_claim_file_without_an_index() {
    let bench = Bench::new();
    let prompt = bench.ok(&["claim", "restate", CLAIM, "--prompt"]);
    assert!(prompt.out.contains("1[a] ousting a most dormant tenant") && prompt.out.contains("\n1[b]:"), "{prompt:#?}");
    assert!(prompt.err.contains("which claim you are examining"), "{prompt:#?}");

    bench.write(
        "reply.txt",
        format!("Sure! Here you go:\n```\n**Whole claim:** lru cache\n- **1[a]**: {EVICTION}\n```\nGood luck!"),
    );
    let run =
        bench.ok(&["claim", "restate", CLAIM, "--answer", "reply.txt", "--by", "a big model", "-o", "claim.toml"]);
    assert!(run.err.contains("does not restate 1[b]"), "{run:#?}");
    let file: toml::Table = bench.read("claim.toml").parse().unwrap();
    assert_eq!(file["plain"].as_str(), Some("lru cache"));
    assert_eq!(file["element"][1]["plain"].as_str(), Some(EVICTION));
    assert_eq!(file["element"][1].get("terms"), None, "terms are drawn later, against the index at hand");

    bench.write("refusal.txt", "I cannot help with that.");
    bench.fails(&["claim", "restate", CLAIM, "--answer", "refusal.txt", "-o", "claim.toml"], "restates no part");
    assert!(bench.read("claim.toml").contains(EVICTION));
    bench.fails(&["claim", "restate", CLAIM], "--prompt");
}

#[test]
fn a_restatement_steers_every_claim_command_and_never_replaces_the_claim() {
    let bench = Bench::indexed(TREE);
    let plain = ["--plain", &format!("1[a]={EVICTION}"), "--plain", "1[b]=crc checksum over the bytes of a block"];
    for command in ["search", "analyze"] {
        assert_eq!(bench.rows(&["claim", command, CLAIM], "name")[0], "hold_tenant_queue");
        let mut found = bench.rows(&[&["claim", command, CLAIM][..], &plain].concat(), "name");
        found[..2].sort();
        assert_eq!(found[..2], ["checksum", "evict_lru"], "{command}");
    }
    let chart = bench.json(&[&["claim", "chart", CLAIM][..], &plain].concat());
    assert_eq!(first_functions(&chart), ["evict_lru", "checksum"]);
    let row = &chart["results"][1];
    assert_eq!(row["text"], "ousting a most dormant tenant when premises are overfull");
    assert_eq!(row["plain"], EVICTION);
    assert!(chart["provenance"].to_string().contains(&format!("From the analyst\\n1[a]: {EVICTION}")), "{chart:#}");
    assert!(!chart["notices"].to_string().contains("claim restate"));
    assert!(bench.json(&["claim", "chart", CLAIM])["notices"].to_string().contains("claim restate"));
    bench.fails(&["claim", "chart", CLAIM, "--plain", "1[x]=words"], "choose from: 1[pre], 1[a], 1[b]");

    let recipe = format!("claim_chart({CLAIM:?}, #{{ plain: [\"1[a]={EVICTION}\"] }})[1].evidence[0].function");
    assert_eq!(bench.json(&["eval", &recipe]), "evict_lru");
}

#[test]
fn another_claims_restatement_is_doubted_and_does_not_lead_away() {
    let bench = Bench::with_fixture();
    let foreign = [
        "least recently used cache with eviction of old entries from a linked list",
        "1[b]=move the entry to the front of the list on a cache hit, using a hash map of keys",
        "1[c]=evict the oldest entry from the back of the list when the cache is full, and erase its key",
    ];
    let claim = sample_claim();
    let flags = foreign.iter().flat_map(|words| ["--plain", words]);
    let chart = bench.json(&["claim", "chart", &claim].into_iter().chain(flags).collect::<Vec<_>>());
    assert!(chart["notices"].to_string().contains("Is it another claim's?"), "{chart:#}");
    assert_eq!(first_functions(&chart), first_functions(&bench.json(&["claim", "chart", &claim])));
}

#[test]
fn a_saved_claim_stands_for_its_text_and_can_be_corrected() {
    let bench = Bench::indexed(TREE);
    bench.ok(&["claim", "save", "tenancy", CLAIM]);
    assert_eq!(bench.rows(&["claim", "save"], "name restated"), ["tenancy false"]);
    assert_eq!(bench.rows(&["claim", "search", "case:tenancy"], "name")[0], "hold_tenant_queue");

    let corrected = bench.pipe(&[], &format!("/claim save tenancy --plain \"1[a]={EVICTION}\"\n"));
    assert!(corrected.out.contains("evict_lru") && corrected.out.contains("cache.lru.pop_tail()"), "{corrected:#?}");
    bench.ok(&["index", "tree", "--force"]);
    assert_eq!(first_functions(&bench.json(&["claim", "chart", "case:tenancy"]))[0], "evict_lru");

    bench.fails(&["claim", "chart", "case:tenant"], "choose from: tenancy");
    bench.fails(&["claim", "save", "../x", CLAIM], "no name for a claim");
    bench.ok(&["claim", "save", "tenancy", "--remove"]);
    bench.fails(&["claim", "chart", "case:tenancy"], "keep one with `claim save tenancy");
}

#[test]
fn an_element_of_boilerplate_alone_does_not_spoil_a_claim_file() {
    let bench = Bench::indexed(TREE);
    bench.write(
        "claim.toml",
        "[[element]]\ntext = \"drawing a line\"\n[[element]]\ntext = \"wherein M is less than N\"",
    );
    assert_eq!(bench.rows(&["claim", "search", "@claim.toml"], "name")[0], "draw_line");
    assert_eq!(bench.rows(&["claim", "chart", "@claim.toml"], "text")[1], "wherein M is less than N");
}

/// What `make demo` does, with the models that it installs.
#[test]
fn the_demo_cites_the_lines_that_a_person_would() {
    let bench = Bench::with_models_and_fixture();
    let _turn = crate::bench::one_model_at_a_time();
    let reply = repository("fixtures/claims/throttle-reply.txt");
    bench.ok(&["claim", "restate", &sample_claim(), "--answer", reply.to_str().unwrap(), "-o", "claim.toml"]);
    let chart = bench.json(&["claim", "chart", "@claim.toml"]);
    let cited = |row: &Value| {
        let first = &row["evidence"][0];
        format!("{} {}", first["function"].as_str().unwrap(), rows(&first["citations"], "line").join(" "))
    };
    let cited: Vec<String> = chart["results"].as_array().unwrap().iter().map(cited).collect();
    assert!(
        cited[0].starts_with("bucket_take") && cited[1].starts_with("refill") && cited[1].ends_with("10"),
        "{cited:?}"
    );
    assert_eq!(cited[2..], ["refill 5 6 7 8 9 10", "bucket_take 17 18 19 20", "bucket_take 21 22 23"]);
    assert_eq!(chart["support"], json!("strong"));
    assert!(chart["provenance"].to_string().contains("minilm"), "{}", chart["provenance"]);
    assert!(!chart["results"].to_string().contains("\"usage\""), "a usage text implements nothing");
}
