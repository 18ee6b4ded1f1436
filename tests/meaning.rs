//! Ranking, with and without real embedding models.

use crate::bench::{Bench, SMOLLM2, model, one_model_at_a_time, repository, rows, sample_claim};

fn with_vectors() -> Bench {
    let bench = Bench::new();
    bench.ok(&["index", repository("fixtures/relay").to_str().unwrap(), "--embedder", &model("wordllama")]);
    bench
}

fn first(bench: &Bench, arguments: &[&str]) -> String {
    bench.rows(arguments, "name").remove(0)
}

#[test]
fn meaning_finds_what_shares_no_word() {
    let bench = with_vectors();
    assert_eq!(bench.json(&["find", "nap", "snooze", "--mode", "keyword"])["total"], 0);
    assert_eq!(bench.rows(&["find", "nap", "snooze", "--mode", "semantic"], "path")[0], "tools/backoff.py");
    assert_eq!(first(&bench, &["find", "evict the least recently used entries"]), "EvictOldest");
    assert!(bench.rows(&["vocabulary", "--near", "biscuit"], "word").contains(&"cookie".to_owned()));
}

#[test]
fn without_an_embedder_everything_works_and_says_so_once() {
    let bench = Bench::with_fixture();
    let run = bench.pipe(
        &[],
        &format!(
            "consistent hashing\n/similar refill\n/claim {}\n/vocabulary near=journal\n/distance a b\n",
            sample_claim()
        ),
    );
    assert!(run.status == 0 && run.out.contains("cluster/ring.go") && run.out.contains("bucket_take"), "{run:#?}");
    assert_eq!(run.err.matches("keywords alone").count(), 1, "{}", run.err);
    bench.fails(&["find", "x", "--mode", "semantic"], "models folder");
}

#[test]
fn empty_files_change_no_score() {
    let bench = Bench::indexed(
        "--- a.py\ndef evict_oldest(cache): cache.pop()\ndef fill(cache): cache.add()\n--- b.py\ndef draw(): paint()",
    );
    let scores = || {
        [&["find", "evict from the cache"][..], &["claim", "search", "evicting an entry from a cache"]]
            .map(|command| bench.rows(command, "name score"))
    };
    let before = scores();
    (0..200).for_each(|number| bench.write(&format!("tree/{number}.txt"), ""));
    bench.ok(&["index"]);
    assert_eq!(bench.json(&["files"])["total"], 202);
    assert!(before.iter().all(|rows| rows[0].starts_with("evict_oldest")), "{before:?}");
    assert_eq!(scores(), before);
}

#[test]
fn vectors_are_added_without_the_tree_and_kept_for_each_model() {
    let bench = Bench::indexed("--- a.py\ndef sleep(): wait()\ndef draw(): paint(canvas)");
    let _turn = one_model_at_a_time();
    std::fs::remove_dir_all(bench.path("tree")).unwrap();
    for (name, units) in [("wordllama", 3), ("minilm.gguf", 3), ("wordllama", 0)] {
        assert_eq!(bench.json(&["embed", "--embedder", &model(name)])["units"], units, "{name}");
        assert_eq!(first(&bench, &["find", "artist's picture", "--mode", "semantic"]), "draw", "{name}");
    }
    assert_eq!(bench.json(&["status"])["embedders"].to_string(), r#"["minilm","wordllama"]"#);
    bench.fails(&["embed", "--embedder", &model(SMOLLM2)], "not an embedding model");
    bench.fails(&["embed", "--embedder", "./home"], "holds no model.safetensors");
}

#[test]
fn the_end_of_a_long_function_counts() {
    let filler = (0..400).map(|n| format!("    step{n} = 1\n")).collect::<String>();
    let tree = format!(
        "--- a.py\ndef a():\n{filler}    bake(bread, oven, flour)\n--- b.py\ndef a():\n{filler}    sail(boat, ocean, wind)"
    );
    let bench = Bench::indexed(&tree);
    let _turn = one_model_at_a_time();
    for name in ["wordllama", "minilm.gguf"] {
        bench.ok(&["embed", "--embedder", &model(name)]);
        for (question, path) in [("cooking in a kitchen", "a.py"), ("a ship at sea", "b.py")] {
            assert_eq!(bench.rows(&["similar", question], "path")[0], path, "{name}");
        }
    }
}

#[test]
fn a_model2vec_folder_is_read_with_its_mapping_and_weights() {
    let bench = Bench::new();
    let floats = |values: &[f32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let header = r#"{"embeddings":{"dtype":"F32","shape":[2,2],"data_offsets":[0,16]},"weights":{"dtype":"F32","shape":[3],"data_offsets":[16,28]},"mapping":{"dtype":"U8","shape":[3],"data_offsets":[28,31]}}"#;
    let parts = [
        &(header.len() as u64).to_le_bytes()[..],
        header.as_bytes(),
        &floats(&[1.0, 0.0, 0.0, 1.0]),
        &floats(&[3.0, 1.0, 4.0]),
        &[0, 0, 1],
    ];
    bench.write("tiny/model.safetensors", parts.concat());
    bench.write(
        "tiny/tokenizer.json",
        r#"{"model": {"type": "WordPiece", "vocab": {"cat": 0, "kitten": 1, "car": 2}}}"#,
    );
    let similarity = |a, b| bench.json(&["distance", a, b, "--embedder", "./tiny"])["similarity"].clone();
    assert_eq!(
        [similarity("cat", "kitten"), similarity("cat", "car"), similarity("cat car", "kitten")],
        [1.0, 0.0, 0.6]
    );
}

#[test]
fn an_update_with_vectors_ranks_as_a_fresh_build() {
    let bench = Bench::new();
    let embedder = model("wordllama");
    let words = ["queue", "lock", "cache", "evict", "timer", "flush", "socket"];
    for round in 0..3 {
        for file in 0..if round == 0 { 12 } else { 2 } {
            let word = |step: usize| words[(file * step + round) % words.len()];
            bench.write(
                &format!("tree/f{}.py", file * (round + 1)),
                format!("def {}_{}():\n    {}({})\n", word(1), word(2), word(3), word(5)),
            );
        }
        bench.ok(&["index", "tree", "--index", "updated", "--embedder", &embedder]);
    }
    bench.ok(&["index", "tree", "--index", "fresh", "--embedder", &embedder]);
    let queries: [&[&str]; 3] =
        [&["find", "clock of a network"], &["claim", "search", "Discarding a stored item."], &["vocabulary"]];
    for query in queries {
        let [updated, fresh] = ["updated", "fresh"].map(|index| bench.json(&[query, &["--index", index]].concat()));
        assert!(updated["total"].as_u64() > Some(5));
        assert_eq!(updated, fresh, "{query:?}");
    }
}

#[test]
fn an_exact_name_puts_its_definition_first() {
    let uses = "def uses():\n    for x in y:\n        parse_header(parse_header(header), TIMEOUT, TIMEOUT)";
    let bench = Bench::indexed(&format!(
        "--- parse_header.py\n{uses}\n--- tests/z.py\ndef parse_header(): pass\n--- limits.py\nTIMEOUT = 3"
    ));
    assert_eq!(bench.rows(&["find", "parse_header"], "path name")[0], "tests/z.py parse_header");
    assert_eq!(bench.rows(&["find", "TIMEOUT"], "path")[0], "limits.py");
}

#[test]
fn an_older_version_yields_unless_it_is_asked_for() {
    let bench =
        Bench::indexed("--- api/v1/a.py\ndef log_in(user): check(user)\n--- api/v2/a.py\ndef log_in(user): test(user)");
    assert_eq!(bench.rows(&["find", "log in a user"], "path")[0], "api/v2/a.py");
    assert_eq!(bench.rows(&["find", "log in a user with v1"], "path")[0], "api/v1/a.py");
}

#[test]
fn find_narrows_fuses_expands_and_explains() {
    let bench = with_vectors();
    assert_eq!(
        bench.rows(&["find", "cookie", "--regex", r"setMaxAge\(0"], "name").len(),
        2,
        "the method and its class"
    );
    let fused = bench.rows(&["find", "consistent hashing", "session cookie", "--limit", "2"], "path");
    assert!(
        fused.contains(&"cluster/ring.go".to_owned()) && fused.contains(&"web/Sessions.java".to_owned()),
        "{fused:?}"
    );
    assert_eq!(
        bench.rows(&["find", "bucket_take", "--expand", "--limit", "1"], "name called_by"),
        ["bucket_take null", "refill bucket_take"]
    );

    let document = bench.json(&["find", "token bucket", "--explain"]);
    for result in document["results"].as_array().unwrap() {
        let points: f64 =
            result["explanation"].as_array().unwrap().iter().map(|part| part["points"].as_f64().unwrap()).sum();
        assert!((points - result["score"].as_f64().unwrap()).abs() < 0.02, "{result:#}");
    }
    assert!(rows(&document["stages"], "stage").contains(&"vectors".to_owned()));
}

#[test]
fn markdown_is_split_by_heading_and_carries_its_tags() {
    let bench = Bench::with_fixture();
    let found = bench.rows(&["find", "operations troubleshooting"], "qualified kind start_line end_line tags");
    assert_eq!(found[0], r#"Relay > Troubleshooting section 12 14 ["overview","operations"]"#);
}

#[test]
fn the_vocabulary_has_words_and_phrases_with_their_places() {
    let bench = Bench::with_fixture();
    assert_eq!(
        bench.rows(&["vocabulary", "evict"], "word count path line"),
        ["evict 3 store/cache.cc 19", "evict oldest 3 store/cache.cc 19"]
    );
    let words = bench.rows(&["vocabulary", "--path", "web", "--limit", "0"], "word");
    assert!(
        words.contains(&"cookie".to_owned())
            && !words.contains(&"bucket".to_owned())
            && !words.contains(&"public".to_owned()),
        "{words:?}"
    );
}

#[test]
fn the_implementation_beats_its_usage_text_with_or_without_a_reranker() {
    let bench = with_vectors();
    let _turn = one_model_at_a_time();
    for reranker in ["none".to_owned(), model("minilm.gguf")] {
        let document = bench.json(&["claim", "search", &sample_claim(), "--explain", "--reranker", &reranker]);
        assert_eq!(rows(&document["results"], "name")[..2], ["bucket_take", "refill"], "{reranker}");
        assert_eq!(
            rows(&document["results"][0]["explanation"], "signal").contains(&"reranker".to_owned()),
            reranker != "none"
        );
        let evidence = document["results"][0]["evidence"].as_array().unwrap();
        assert!(evidence.iter().any(|it| it["element"] == "1[b]" && it["callee"]["name"] == "refill"), "{evidence:#?}");
    }
}

const CLAIM: &str = "A method comprising: compressing a block with a dictionary; and encrypting the result with a key.";

#[test]
fn tests_generated_code_and_copies_yield_and_callers_get_credit() {
    let body = "(block, dictionary):\n    if block:\n        block = compress(block, dictionary)\n    block += 1\n    return block";
    let tree = format!(
        "--- a/tests/x.py\ndef t{body}\n--- a/y.py\n# Generated code, do not edit.\n\ndef g{body}\n--- b.py\ndef real{body}\ndef driver(x):\n    real(x, x)\ndef idle(x):\n    other(x, x)\n--- c.py\ndef real{body}"
    );
    let found = Bench::indexed(&tree).rows(&["claim", "search", CLAIM], "path name copy");
    assert!(found[0].ends_with("real false") && found.iter().any(|row| row.ends_with("real true")), "{found:#?}");
    assert!(
        found.contains(&"b.py driver false".to_owned()) && !found.iter().any(|row| row.contains("idle")),
        "{found:#?}"
    );
}

#[test]
fn the_analyst_steers_by_elements_terms_and_edits() {
    let bench = Bench::indexed(
        "--- a.py\ndef squeeze(block): compress(block, dictionary)\ndef lock(it): encrypt(it, key)\ndef other(): zebra()",
    );
    let by_element = bench.rows(&["claim", "search", CLAIM, "--by-element", "--limit", "1"], "element name");
    assert_eq!(by_element, ["1[a] squeeze", "1[b] lock"]);
    assert_eq!(bench.rows(&["claim", "search", CLAIM, "--terms", "NOT dictionary"], "name"), ["lock"]);
    assert_eq!(bench.rows(&["claim", "search", CLAIM, "--terms", "zebra"], "name"), ["other"]);

    let as_read = bench.json(&["claim", "search", CLAIM])["results"].clone();
    bench.write("claim.json", bench.ok(&["claim", "terms", CLAIM, "--json"]).out);
    bench.write("claim.toml", bench.ok(&["claim", "terms", CLAIM, "--editable"]).out);
    for file in ["@claim.json", "@claim.toml"] {
        assert_eq!(bench.json(&["claim", "search", file])["results"], as_read, "{file}");
    }
    bench.write(
        "claim.toml",
        "[[element]]\ntext = 'a horse'\nterms = 'horse horse>zebra^0.9'\n[[element]]\ntext = 'a key'",
    );
    assert_eq!(bench.rows(&["claim", "search", "@claim.toml"], "name").len(), 2);
}

#[test]
fn a_claim_pasted_from_a_pdf_reads_as_the_clean_text() {
    let bench = Bench::with_fixture();
    bench.write(
        "clean.txt",
        "1. A method comprising: refilling a client's \"bucket\" with sufficient credits; and rejecting a request.",
    );
    bench.write("pasted.txt", "\u{feff}1. A method com-\r\nprising: re\u{fb01}lling a client\u{2019}s \u{201c}bucket\u{201d} with suf-\r\n\u{fb01}cient credits; and\r\n5 rejecting a request.\r\n");
    let read =
        |file| ["results", "elements", "terms"].map(|field| bench.json(&["claim", "search", file])[field].take());
    assert_eq!(read("@pasted.txt"), read("@clean.txt"));
}
