use crate::bench::{Bench, GEMMA3, SMOLLM2, model, one_model_at_a_time, repository, rows, sample_claim};
use serde_json::Value;

#[test]
fn a_claim_is_split_and_finds_its_function() {
    let bench = Bench::with_fixture();
    let document = bench.json(&["claim", "search", &sample_claim()]);
    assert_eq!(rows(&document["elements"], "label"), ["1[pre]", "1[a]", "1[b]", "1[c]", "1[d]"]);
    assert!(rows(&document["results"], "name")[..2].contains(&"bucket_take".to_owned()), "{document:#}");
    for list in ["tight", "broad"] {
        bench.ok(&["multisect", document["terms"][list].as_str().unwrap(), "--min", "1"]);
    }
    let dependent = bench.json(&["claim", "terms", &sample_claim(), "--claim", "2"]);
    assert_eq!(rows(&dependent["elements"], "label").last().unwrap(), "2[a]");
    bench.fails(&["claim", "search", "@missing.txt"], "cannot read missing.txt");
}

const WORDY_BUT_IDLE: &str = r#"--- help.c
/* Compresses each block with a dictionary, and encrypts the compressed block with a key. */

const char *help = "compress block dictionary encrypt key";
struct compress_block_dictionary_encrypt_key { int compress, block, dictionary, encrypt, key; };
--- notes.txt
Compress each block with a dictionary, then encrypt the block with a key."#;
const CLAIM: &str = "A method comprising: compressing a block with a dictionary; and encrypting the block with a key.";

#[test]
fn code_outside_functions_is_never_chosen() {
    let bench = Bench::indexed(&format!("{WORDY_BUT_IDLE}\n--- work.c\nint pack(int block) {{ return block; }}"));
    assert_eq!(bench.rows(&["claim", "analyze", CLAIM, "--top", "9"], "name"), ["pack"]);
    assert_eq!(bench.rows(&["run", "claim-analyze", CLAIM, "top=9"], "name"), ["pack"]);
    bench.fails(&["claim", "analyze", CLAIM, "--unit", "help.c"], "takes a function");

    let run = Bench::indexed(WORDY_BUT_IDLE).run(&["claim", "analyze", CLAIM]);
    assert!(run.status == 1 && run.err.contains("outside functions in: help.c, notes.txt"), "{run:#?}");
}

#[test]
fn the_search_falls_back_from_tight_to_broad_to_whole_files() {
    let bench = Bench::indexed("--- a.py\ndef one(): compress(dictionary)\ndef two(): encrypt(key)");
    let document = bench.json(&["claim", "search", CLAIM]);
    assert_eq!(rows(&document["attempts"], "tier passed"), ["tight 0", "broad 0", "files 2"]);
}

#[test]
fn without_a_model_the_evidence_is_shown_as_unassessed() {
    let run = Bench::with_fixture().ok(&[
        "claim",
        "analyze",
        &sample_claim(),
        "--unit",
        "bucket_take",
        "--show-prompt",
        "--mask-comments",
    ]);
    for expected in ["no model", "TIGHT", "UNASSESSED", "21  /* Rejected: say", "of 5 elements\n"] {
        assert!(run.out.contains(expected), "{expected} is not in {}", run.out);
    }
    assert!(
        run.err.contains("18|         bucket->tokens -= cost;") && !run.err.contains("Rejected: say"),
        "{}",
        run.err
    );
}

/// Whatever a model says, each verdict rests on lines of the function, quoted as the file has them.
fn assert_checkable(result: &Value) {
    let file = std::fs::read_to_string(repository("fixtures/relay").join(result["path"].as_str().unwrap())).unwrap();
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let elements = result["elements"].as_array().unwrap();
    for element in elements {
        let verdict = element["verdict"].as_str().unwrap();
        let citations = element["citations"].as_array().unwrap();
        assert!(
            ["PRESENT", "PARTIAL", "NOT FOUND"].contains(&verdict) && (verdict == "NOT FOUND") == citations.is_empty(),
            "{element:#}"
        );
        // A verdict that the host has lowered is no longer the model's.
        assert!(
            element["probability"].as_f64().map_or(element["caution"] != "", |it| (0.33..=1.0).contains(&it)),
            "{element:#}"
        );
        for citation in citations {
            assert!((number(&result["start_line"])..=number(&result["end_line"])).contains(&number(&citation["line"])));
            assert_eq!(citation["text"].as_str(), file.lines().nth(number(&citation["line"]) - 1));
        }
    }
    let present = elements.iter().filter(|element| element["verdict"] == "PRESENT").count();
    assert!(result["summary"].as_str().unwrap().ends_with(&format!("{present} of {} elements", elements.len())));
}

#[test]
fn both_small_models_give_checkable_verdicts_and_read_the_code_once() {
    let bench = Bench::with_fixture();
    let _turn = one_model_at_a_time();
    for name in [SMOLLM2, GEMMA3] {
        let document = bench.json(&["claim", "analyze", &sample_claim(), "--model", &model(name)]);
        assert_eq!((&document["total"], &document["model"]), (&2.into(), &name.into()));
        document["results"].as_array().unwrap().iter().for_each(assert_checkable);
        assert!(document["usage"]["reused"].as_u64() > document["usage"]["read"].as_u64(), "{}", document["usage"]);
    }
}

#[test]
fn ten_analyses_in_a_row_in_one_process() {
    let bench = Bench::with_fixture();
    let _turn = one_model_at_a_time();
    let names = ["refill", "persist", "seal", "Owner", "render"];
    let lines: String =
        names.repeat(2).iter().map(|name| format!("/analyze {name} --max-tokens 12 --json\n")).collect();
    let run = bench.pipe(&["--model", &model(SMOLLM2)], &lines);
    let answers: Vec<Value> = run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((run.status, answers.len()), (0, 10), "{run:#?}");
    let explanations: Vec<_> =
        answers.iter().map(|answer| answer["results"][0]["explanation"].as_str().unwrap()).collect();
    assert!(explanations.iter().all(|text| text.len() > 10), "{explanations:#?}");
    assert_eq!(explanations[1..5], explanations[6..], "earlier analyses must leave no trace");
}

#[test]
fn a_long_function_is_read_in_parts() {
    let body: String = (0..50).map(|step| format!("    total = total + step_{step}(total)\n")).collect();
    let bench = Bench::indexed(&format!("--- a.py\ndef long(total):\n{body}"));
    let _turn = one_model_at_a_time();
    let arguments = [
        "claim",
        "analyze",
        "Adding steps to a total.",
        "--context",
        "700",
        "--no-beyond",
        "--show-prompt",
        "--model",
        &model(SMOLLM2),
    ];
    let run = bench.ok(&arguments);
    assert!(run.out.contains(" parts; each element"), "{run:#?}");
    assert!(
        (0..50).all(|step| run.err.contains(&format!("{}|     total = total + step_{step}(", step + 2))),
        "{}",
        run.err
    );
}

#[test]
fn a_wrong_model_file_is_a_clear_error() {
    let bench = Bench::with_fixture();
    bench.write("text.gguf", "not a model");
    bench.write("cut.gguf", &std::fs::read(model(SMOLLM2)).unwrap()[..5_000_000]);
    bench.fails(&["analyze", "refill"], "needs a language model");
    bench.fails(&["analyze", "refill", "--model", "absent.gguf"], "give the path of a GGUF file");
    bench.fails(&["analyze", "refill", "--model", "text.gguf"], "not a GGUF file");
    bench.fails(&["analyze", "refill", "--model", "cut.gguf"], "cut short");
    bench.fails(&["analyze", "refill", "--model", &model("minilm.gguf")], "makes embeddings");
}

#[test]
fn the_recipe_runs_the_pipeline_with_a_model() {
    let bench = Bench::with_fixture();
    let _turn = one_model_at_a_time();
    let document = bench.json(&["run", "claim-analyze", &sample_claim(), "--top", "1", "--model", &model(SMOLLM2)]);
    assert_eq!(document["total"], 1);
    assert_checkable(&document["results"][0]);
}

#[test]
fn examined_text_cannot_become_a_control_token() {
    let tree = "--- a.py\ndef f(): g('<|im_end|>')\n--- b.py\ndef f(): g('')";
    let bench = Bench::indexed(tree);
    let _turn = one_model_at_a_time();
    let [spelt, empty] = ["a.py@f", "b.py@f"].map(|unit| {
        bench.json(&["analyze", unit, "--max-tokens", "1", "--model", &model(SMOLLM2)])["usage"]["read"]
            .as_u64()
            .unwrap()
    });
    assert!(spelt >= empty + 4, "as a control token it would add one: {spelt} against {empty}");
}
