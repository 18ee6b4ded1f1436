//! The HTTP server: what it answers, whom, and what it keeps back.

use crate::bench::{Bench, eventually, repository, rows};
use crate::served::{Served, send};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

#[test]
fn operations_answer_as_the_commands_do() {
    let bench = Bench::with_fixture();
    let server = Served::start(&bench, &[]);
    let same = |operation, arguments, words: &[&str]| {
        let mut answer = server.ok(operation, arguments);
        answer.as_object_mut().unwrap().remove("remarks").unwrap();
        assert_eq!(answer, bench.json(words), "{operation}");
    };
    same("find", json!({"question": "limit the rate", "limit": 3}), &["find", "limit the rate", "--limit", "3"]);
    same(
        "search",
        json!({"text": "--", "path": ["*.c", "*.cc"]}),
        &["search", "--path", "*.c", "--path", "*.cc", "--", "--"],
    );
    same("call-path", json!({"to": "refill", "from": "bucket_take"}), &["call-path", "bucket_take", "refill"]);
    same("claim/search", json!({"text": "refilling a bucket"}), &["claim", "search", "refilling a bucket"]);
    let script = server.ok("eval", json!({"code": "print(1); callers(\"refill\").len()"}));
    assert_eq!((&script["value"], &script["printed"]), (&json!(1), &json!(["1"])));
    assert!(server.ok("run", json!({"recipe": "first-look"})).to_string().contains("gateway"));
    server.refuses("serch", json!({}), "did you mean `search`");
    server.refuses("search", json!({"text": "x", "limt": 1}), "did you mean `limit`");
    server.refuses("search", json!([]), "JSON object");
    assert!(bench.ok(&["log"]).out.contains("call-path"));

    let get = |path: &str| send("GET", &format!("{}{path}", server.url), &[], "");
    assert_eq!([get("/health").0, get("/api/find").0, get("/../Cargo.toml").0], [200, 405, 404]);
    let document: Value = serde_json::from_str(&get("/openapi.json").1).unwrap();
    let find = &document["paths"]["/api/find"]["post"]["requestBody"]["content"]["application/json"]["schema"];
    assert_eq!((&find["required"], &find["properties"]["limit"]["type"]), (&json!(["question"]), &json!("integer")));
    let operations: Vec<_> =
        document["paths"].as_object().unwrap().keys().filter_map(|path| path.strip_prefix("/api/")).collect();
    assert!(operations.len() > 70);
    for operation in operations {
        let (status, body) = server.post(operation, json!({}));
        assert!(
            [200, 400].contains(&status) && serde_json::from_str::<Value>(&body).unwrap().is_object(),
            "{operation}: {body}"
        );
    }
    server.ok("status", json!({}));
}

#[test]
fn other_sites_and_strangers_are_turned_away() {
    let bench = Bench::with_fixture();
    bench.fails(&["serve", "--host", "0.0.0.0"], "needs a token");
    bench.fails(&["serve", "--token", "short"], "16 or more");
    let status = |server: &Served, path: &str, headers: &[(&str, &str)]| {
        send("POST", &format!("{}{path}", server.url), headers, "{}").0
    };

    let server = Served::start(&bench, &[]);
    assert!(server.url.starts_with("http://127.0.0.1:"));
    bench.fails(&["serve", "--port", server.url.rsplit(':').next().unwrap()], "choose another with --port");
    for path in ["/api/status", "/mcp"] {
        for header in [
            ("Host", "rebound.example"),
            ("Origin", "http://other.example"),
            ("Origin", "null"),
            ("Origin", "http://127.0.0.1:1"),
        ] {
            assert_eq!(status(&server, path, &[header]), 403, "{path} {header:?}");
        }
    }
    assert_eq!(status(&server, "/api/status", &[("Origin", &server.url)]), 200);

    let server = Served::start(&bench, &["--token", "0123456789abcdef"]);
    for path in ["/api/status", "/mcp", "/openapi.json"] {
        assert_eq!(
            [status(&server, path, &[]), status(&server, path, &[("Authorization", "Bearer 0123456789abcdeg")])],
            [401; 2]
        );
    }
    assert_eq!(status(&server, "/api/status", &[("Authorization", "Bearer 0123456789abcdef")]), 200);
}

#[test]
fn clients_stay_within_the_roots() {
    let bench = Bench::new();
    bench.write("tree/a.c", "int inside(void) { return 1; }\n");
    bench.write("tree/sub/b.c", "int below(void) { return 1; }\n");
    bench.write("private/c.c", "int hidden_thing(void) { return 1; }\n");
    bench.ok(&["index", "private"]);
    let server = Served::start(&bench, &["--root", "tree"]);
    let private = bench.path("private").display().to_string();
    assert_eq!(rows(&server.ok("functions", json!({"all": true}))["results"], "name"), ["inside", "below"]);
    assert_eq!(server.ok("index", json!({"sources": "sub"}))["name"], "sub");
    assert_eq!(rows(&server.ok("functions", json!({"index": "sub"}))["results"], "name"), ["below"]);
    assert_eq!(rows(&server.ok("list", json!({}))["results"], "name"), ["sub", "tree"]);

    let mut outside = vec![private.clone(), "../private".into(), "../absent".into(), "sub/../../private".into()];
    #[cfg(unix)]
    outside.extend(std::os::unix::fs::symlink(&private, bench.path("tree/way")).map(|()| "way".into()));
    outside.iter().for_each(|path| server.refuses("index", json!({"sources": path}), "outside this server's roots"));
    for index in ["private", "tree,private"] {
        server.refuses("functions", json!({"index": index}), "no index named");
    }
    server.refuses("functions", json!({"index": bench.path("home/indexes/private")}), "not a folder");
    server.refuses("index", json!({"exclude": "*"}), "may not");
    server.refuses("compare", json!({"old": "private", "new": "tree"}), "no index named");
    server.refuses("eval", json!({"code": "functions(#{ index: \"private\" })"}), "cannot set `index`");
    server.refuses("run", json!({"recipe": "../private/c.rhai"}), "by name alone");
    server.refuses("claim_chart", json!({"text": "a b", "output": "out.html"}), "has no files");
    server.refuses("ask", json!({"question": "a", "model": "x.gguf"}), "cannot set `model`");
    server.refuses("history_index", json!({"issues": private}), "cannot set `issues`");
    server.refuses("verify", json!({"sources": private}), "may not");
    for operation in ["purge", "remove", "export", "config", "doctor"] {
        server.refuses(operation, json!({}), "may not");
    }
    assert!(!server.post("claim_terms", json!({"text": format!("@{private}/c.c")})).1.contains("hidden"));
    assert_eq!(bench.json(&["status"])["name"], "private");
}

#[test]
fn a_masking_server_hands_out_none_of_the_codes_words() {
    let bench = Bench::indexed(
        "--- a.c
/* zebracomment sums */
int zebrahelper(int zebraparam) { return zebraparam + 1; }
int zebracaller(void) { puts(\"zebrastring sums\"); return zebrahelper(2); }
--- b.c
int zebrahelpes(void) { return zebrahelper(3); }
--- notes.txt
zebraprose return sums
--- doc.md
# Zebraheading
zebraparagraph return sums",
    );
    let server = Served::start(&bench, &["--mask"]);
    let asked = [
        ("find", json!({"question": "sums", "expand": true, "explain": true})),
        ("context", json!({"prompt": "sums"})),
        ("search", json!({"text": "."  , "regex": true})),
        ("multisect", json!({"terms": "return;sums"})),
        ("extract", json!({"units": ["a.c:2", "a.c", "notes.txt", "doc.md"], "annotate": true})),
        ("extract", json!({"units": "ebrahelper"})),
        ("functions", json!({})),
        ("callers", json!({"name": "a.c:2", "format": "dot"})),
        ("callees", json!({"name": "a.c:3"})),
        ("call_tree", json!({"name": "a.c:3", "format": "mermaid"})),
        ("call_path", json!({"from": "ebracaller", "to": "a.c:2"})),
        ("claim_search", json!({"text": "A method comprising: returning sums; and a helper."})),
        ("ask", json!({"question": "sums", "show_prompt": true})),
        ("vocabulary", json!({})),
        ("eval", json!({"code": "extract(\"a.c\")"})),
        ("claim_chart?as=html", json!({"text": "sums"})),
    ];
    for (operation, arguments) in asked {
        let (_, body) = server.post(operation, arguments);
        assert!(!body.to_lowercase().contains("zebra"), "{operation}: {body}");
    }
    server.refuses("index", json!({"language_map": ".txt=c"}), "takes only");
    let text = server.ok("extract", json!({"units": "a.c:3"}))["results"][0]["text"].to_string();
    assert!(text.contains("FUNC_") && text.contains("puts(") && text.contains("return"), "{text}");
}

/// INQUEST_LOAD_SECONDS keeps it going for so long.
#[test]
fn eight_clients_are_answered_during_rebuilds() {
    let bench = Bench::new();
    bench.sh(&format!("cp -R '{}'/* tree", repository("fixtures/relay").display()));
    let filler = |round: usize| {
        (0..40).for_each(|file| {
            bench.write(&format!("tree/f{file}.c"), format!("int filler_{file}_{round}(void) {{ return 0; }}\n"))
        })
    };
    filler(0);
    let embedder = crate::bench::model("wordllama");
    bench.ok(&["index", "tree", "--embedder", &embedder]);
    let server = Served::start(&bench, &[]);
    let is_over = AtomicBool::new(false);
    let until =
        Instant::now() + Duration::from_secs(std::env::var("INQUEST_LOAD_SECONDS").map_or(0, |it| it.parse().unwrap()));
    let client = || {
        let mut answers = 0;
        while answers == 0 || !is_over.load(Ordering::Relaxed) {
            assert_eq!(server.ok("search", json!({"text": "filler_"}))["total"], 40);
            assert_eq!(server.ok("callers", json!({"name": "refill"}))["total"], 1);
            assert_eq!(server.ok("find", json!({"question": "token bucket"}))["mode"], "hybrid");
            answers += 3;
        }
        answers
    };
    std::thread::scope(|scope| {
        let clients: Vec<_> = (0..8).map(|_| scope.spawn(client)).collect();
        let rebuild = |round| {
            filler(round);
            bench.run(if round % 2 == 0 { &["index", "--force"] } else { &["index"] }).status
        };
        let statuses: Vec<_> = (1..).take_while(|&round| round <= 4 || Instant::now() < until).map(rebuild).collect();
        is_over.store(true, Ordering::Relaxed);
        let answers: usize = clients.into_iter().map(|client| client.join().unwrap()).sum();
        println!("{answers} answers during {} rebuilds", statuses.len());
        assert!(statuses.iter().all(|&status| status == 0), "{statuses:?}");
    });
}

#[test]
fn a_watching_server_sees_changes() {
    let bench = Bench::indexed("--- a.c\nint before(void) { return 0; }");
    let server = Served::start(&bench, &["--watch"]);
    bench.write("tree/b.c", "int after(void) { return 0; }\n");
    eventually("the new function", || server.ok("functions", json!({"filter": "after"}))["total"] == 1);
}

#[test]
fn a_name_does_not_give_away_a_masked_string_or_heading() {
    let bench = Bench::indexed(
        "--- a.js\nconst all = { 'zebrakey': function () { return 1; } };\nfunction plain() {}\n--- b.md\n# Zebraheading\nreturn",
    );
    let server = Served::start(&bench, &["--mask", "comments,strings"]);
    let answers = [server.ok("functions", json!({})), server.ok("find", json!({"question": "return"}))];
    let answers = json!(answers).to_string().to_lowercase();
    assert!(answers.contains("\"plain\"") && answers.contains("b.md") && !answers.contains("zebra"), "{answers}");
}
