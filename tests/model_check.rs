//! A model is believed only after it has passed its check.

use crate::bench::{Bench, GEMMA3, SMOLLM2, model, one_model_at_a_time, repository, rows, sample_claim};
use crate::servers::Server;
use serde_json::{Value, json};

const DEBITING: &str = "debiting the balance";

/// Knows the answers to the check. Of the sample claim, it restates all and finds only the debiting, on line 18.
fn capable(prompt: &str) -> Value {
    if prompt.contains("one element to a line") {
        return json!([
            "token bucket rate limiter",
            "token count and refill time",
            "refill tokens",
            "take tokens",
            "retry after"
        ]);
    }
    let set: toml::Table =
        std::fs::read_to_string(repository("host/analysis/data/check.toml")).unwrap().parse().unwrap();
    for function in set["function"].as_array().unwrap() {
        for pair in function["pair"].as_array().unwrap() {
            let is_asked = [&function["name"], &pair["element"]].iter().all(|it| prompt.contains(it.as_str().unwrap()));
            if let Some(lines) = pair.get("lines").filter(|_| is_asked) {
                return json!(["PRESENT", [lines[0].to_string()], "It does."]);
            }
        }
    }
    if prompt.contains(DEBITING) && prompt.contains("tokens -= cost") {
        return json!(["PRESENT", ["18"], "It subtracts the cost."]);
    }
    json!(["NOT FOUND"])
}

/// Finds everything, on the last statement that it is shown.
fn credulous(prompt: &str) -> Value {
    let numbered = prompt.lines().filter_map(|line| line.split_once('|'));
    let statements = numbered.filter(|(_, code)| code.contains(char::is_alphabetic));
    let last = statements.filter_map(|(number, _)| number.trim().parse::<u32>().ok()).next_back();
    json!(["PRESENT", [last.unwrap().to_string()], "Surely."])
}

fn check(bench: &Bench, name: &str) -> (i32, Value) {
    let run = bench.run(&["--json", "model", "check", name]);
    (run.status, serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{run:#?}")))
}

fn cited(chart: &Value) -> Vec<Vec<String>> {
    chart["results"].as_array().unwrap().iter().map(|row| rows(&row["evidence"], "function citations")).collect()
}

#[test]
fn a_model_that_passes_restates_by_itself_and_decides_the_evidence() {
    let bench = Bench::with_fixture();
    let server = Server::start(capable);
    let chart = || bench.json(&["claim", "chart", &sample_claim(), "--model", &server.address]);
    let unchecked = chart();
    assert_eq!((&unchecked["model_check"], &unchecked["plain"]), (&json!("unchecked"), &Value::Null));
    assert_eq!(cited(&unchecked), cited(&bench.json(&["claim", "chart", &sample_claim()])));

    let (status, outcome) = check(&bench, &server.address);
    assert_eq!((status, &outcome["passed"], &outcome["false_presents"]), (0, &json!(true), &json!(0)), "{outcome:#}");
    assert!(outcome["pairs"].as_u64() >= Some(40) && outcome["right"] == outcome["pairs"], "{outcome:#}");
    server.take_prompts();

    let believed = chart();
    assert_eq!(believed["plain"], "token bucket rate limiter");
    assert!(believed["provenance"].to_string().contains("scripted"), "{}", believed["provenance"]);
    let debiting = &believed["results"][3];
    assert_eq!((&debiting["verdict"], &debiting["caution"]), (&json!("PRESENT"), &json!("")));
    assert_eq!(rows(&debiting["evidence"], "function"), ["bucket_take"]);
    assert_eq!(rows(&debiting["evidence"][0]["citations"], "line"), ["17", "18"]);
    assert_eq!(believed["results"][2]["verdict"], "NOT FOUND");
    assert!(rows(&believed["results"][2]["evidence"], "function").is_empty());
}

#[test]
fn restating_sends_the_claim_and_no_word_of_the_code() {
    let bench = Bench::with_fixture();
    let server = Server::start(capable);
    let file = bench.ok(&["claim", "restate", &sample_claim(), "--model", &server.address]);
    assert!(file.out.contains("plain = \"take tokens\"") && file.err.contains("never checked"), "{file:#?}");
    let with_index = server.take_prompts();
    assert!(with_index.len() == 1 && with_index[0].contains(DEBITING) && !with_index[0].contains("bucket"));
    Bench::new().ok(&["claim", "restate", &sample_claim(), "--model", &server.address]);
    assert_eq!(server.take_prompts(), with_index);
}

#[test]
fn a_model_that_fails_is_marked_wherever_it_speaks_and_decides_nothing() {
    let bench = Bench::with_fixture();
    let server = Server::start(credulous);
    let (status, outcome) = check(&bench, &server.address);
    assert_eq!((status, &outcome["passed"]), (1, &json!(false)));
    assert!(outcome["false_presents"].as_u64() > Some(20), "{outcome:#}");

    let claim = sample_claim();
    let with_model = |words: &[&str]| bench.ok(&[words, &[&claim, "--model", &server.address]].concat()).out;
    let chart = serde_json::from_str(&with_model(&["--json", "claim", "chart"])).unwrap();
    assert_eq!(cited(&chart), cited(&bench.json(&["claim", "chart", &claim])));
    assert!(rows(&chart["results"], "caution").iter().all(|caution| caution.contains("failed `model check`")));
    for format in ["text", "markdown", "html", "csv"] {
        assert!(with_model(&["claim", "chart", "--format", format]).contains("not to be relied on"), "{format}");
    }
    assert!(with_model(&["claim", "analyze", "--no-beyond"]).contains("failed"));
    assert_eq!(with_model(&["claim", "search"]), bench.ok(&["claim", "search", &claim]).out);
}

#[test]
fn both_small_models_fail_and_are_remembered_by_their_hashes() {
    let bench = Bench::with_fixture();
    let _turn = one_model_at_a_time();
    for name in [SMOLLM2, GEMMA3] {
        let (status, outcome) = check(&bench, &model(name));
        assert_eq!((status, &outcome["passed"]), (1, &json!(false)), "{outcome:#}");
    }
    std::fs::copy(model(SMOLLM2), bench.path("renamed.gguf")).unwrap();
    let chart = bench.json(&["claim", "chart", "Refilling a bucket.", "--model", "renamed.gguf"]);
    assert_eq!(chart["model_check"], "failed");
}
