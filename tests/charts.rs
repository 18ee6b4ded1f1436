use crate::bench::{Bench, GEMMA3, SMOLLM2, model, one_model_at_a_time, repository, rows, sample_claim};
use serde_json::Value;

/// Returns how many quotes it checked.
fn assert_quotes_are_the_files(chart: &Value) -> usize {
    let list = |value: &Value| value.as_array().unwrap().clone();
    let mut checked = 0;
    for evidence in list(&chart["results"]).iter().flat_map(|row| list(&row["evidence"])) {
        let file =
            std::fs::read_to_string(repository("fixtures/relay").join(evidence["path"].as_str().unwrap())).unwrap();
        assert!(
            list(&chart["files"])
                .iter()
                .any(|it| it["path"] == evidence["path"] && it["sha256"].as_str().unwrap().len() == 64)
        );
        for quote in list(&evidence["citations"]) {
            assert_eq!(quote["text"].as_str(), file.lines().nth(quote["line"].as_u64().unwrap() as usize - 1));
            checked += 1;
        }
    }
    checked
}

#[test]
fn without_a_model_a_chart_is_unassessed_in_every_format() {
    let bench = Bench::with_fixture();
    let claim = sample_claim();
    let chart = bench.json(&["claim", "chart", &claim]);
    assert_eq!(rows(&chart["results"], "verdict"), ["UNASSESSED"; 5]);
    assert!(assert_quotes_are_the_files(&chart) >= 5);
    for name in ["chart.txt", "chart.md", "chart.csv", "chart.HTML"] {
        for (flags, has_source) in [(&[][..], true), (&["--no-source"], false)] {
            bench.ok(&[&["claim", "chart", &claim, "--output", name], flags].concat());
            let text = std::fs::read_to_string(bench.path(name)).unwrap();
            assert!(text.contains("UNASSESSED") && text.contains("throttle.c"), "{name}: {text}");
            assert_eq!(text.contains("double elapsed"), has_source, "{name}: {text}");
        }
    }
    bench.ok(&["claim", "chart", &claim, "-o", "chart.docx"]);
    assert!(std::fs::read(bench.path("chart.docx")).unwrap().starts_with(b"PK"));
}

#[test]
fn a_chart_goes_only_where_it_may() {
    let bench = Bench::indexed("--- a.py\ndef seal(frame): lock(frame)");
    for (output, cause) in
        [("tree/chart.md", "never written to"), ("absent/chart.md", "folder that exists"), ("chart.odt", ".docx")]
    {
        bench.fails(&["claim", "chart", "Sealing a frame.", "--output", output], cause);
    }
    bench.write("recipe.rhai", "claim_chart(\"Sealing a frame.\", #{ output: \"../chart.md\" })");
    bench.fails(&["run", "recipe.rhai"], "only files under the output folder");
}

#[test]
fn both_small_models_chart_only_what_is_in_the_files() {
    let bench = Bench::with_fixture();
    let _turn = one_model_at_a_time();
    let mut quotes = 0;
    for name in [SMOLLM2, GEMMA3] {
        let arguments = ["claim", "chart", &sample_claim(), "--top", "1", "--model", &model(name)];
        let chart = bench.json(&arguments);
        quotes += assert_quotes_are_the_files(&chart);
        let provenance = chart["provenance"].to_string();
        assert!(
            provenance.contains(name) && provenance.contains("Model SHA-256") && provenance.contains("never checked"),
            "{provenance}"
        );
        assert!(!provenance.contains("words chosen by"), "an unchecked model must not steer the search");
        let asked = bench.rows(&["log", "--models"], "cached").len();
        assert_eq!(bench.json(&arguments), chart);
        assert!(bench.rows(&["log", "--models"], "cached")[asked..].iter().all(|cached| cached == "true"));
    }
    assert!(quotes > 0);
}
