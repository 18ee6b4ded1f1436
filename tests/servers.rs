//! Verdicts and answers from a scripted model on a loopback server, which says what no small model says on demand.

use crate::bench::{Bench, rows};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

pub struct Server {
    /// What to give `--model`.
    pub address: String,
    prompts: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// `script` is given the user's message, and fills in the form's slots in order.
    pub fn start(script: fn(&str) -> Value) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("openai:scripted@http://{}/v1", listener.local_addr().unwrap());
        let server = Self { address, prompts: Arc::default() };
        let prompts = server.prompts.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let request = read_request(&mut BufReader::new(&stream));
                let prompt = request["messages"][1]["content"].as_str().unwrap_or_default();
                prompts.lock().unwrap().push(prompt.to_owned());
                let body = reply(&request, script(prompt));
                write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}", body.len())
                    .unwrap();
            }
        });
        server
    }

    pub fn take_prompts(&self) -> Vec<String> {
        std::mem::take(&mut self.prompts.lock().unwrap())
    }
}

fn read_request(reader: &mut impl BufRead) -> Value {
    let head: Vec<String> = reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
    serde_json::from_reader(reader.take(length.unwrap())).unwrap()
}

fn reply(request: &Value, slots: Value) -> String {
    if let Some(input) = request.get("input") {
        let has = |word| f32::from(input.to_string().contains(word));
        return json!({"data": [{"index": 0, "embedding": [has("sleep") + has("nap"), has("draw"), 0.1]}]}).to_string();
    }
    let text = match request["response_format"]["json_schema"]["schema"]["properties"].as_object() {
        Some(form) => Value::from_iter(form.keys().cloned().zip(slots.as_array().unwrap().clone())).to_string(),
        None => slots[0].as_str().unwrap().to_owned(),
    };
    format!("data: {}\n\n", json!({"choices": [{"delta": {"content": text}, "finish_reason": "stop"}]}))
}

const CODE: &str = "--- relay.py
def forward_frame(frame):
    # Seals it.
    sealed = seal(frame)
    send(copy(sealed))
    bill(frame)
def seal(frame):
    return frame ^ 90";

#[test]
fn a_verdict_is_only_as_good_as_its_citation() {
    let server = Server::start(|prompt| match prompt {
        _ if prompt.contains("besides them") => json!(["YES", ["5"], "It bills."]),
        _ if prompt.contains("ruled out") => json!(["YES", ["4"], "It copies."]),
        _ if prompt.contains("\"sealing") => json!(["PRESENT", ["a7", "3"], "It quotes `sealed = made_up()`."]),
        _ if prompt.contains("\"signing") => json!(["PRESENT", ["1", "2"], "The name says so."]),
        _ => json!(["NOT FOUND"]),
    });
    let claim = "A method comprising: sealing a frame; signing the frame; and sending the frame without copying it.";
    let flags = ["--unit", "forward_frame", "--with-callees", "1", "--model", &server.address];
    let result = &Bench::indexed(CODE).json(&[&["claim", "analyze", claim][..], &flags].concat())["results"][0];
    assert_eq!(rows(&result["elements"], "verdict"), ["NOT FOUND", "PRESENT", "PARTIAL", "NOT FOUND"]);
    let cited = |finding: &Value| rows(&finding["citations"], "function line text");
    assert_eq!(
        cited(&result["elements"][1]),
        ["forward_frame 3     sealed = seal(frame)", "seal 7     return frame ^ 90"]
    );
    assert_eq!(cited(&result["elements"][3]), ["forward_frame 4     send(copy(sealed))"]);
    assert_eq!(cited(&result["beyond"][0]), ["forward_frame 5     bill(frame)"]);
    assert_eq!(result["summary"], "Partial: 1. Present: 1 of 4 elements");
}

#[test]
fn a_line_that_was_not_shown_is_never_cited() {
    let server = Server::start(|_| json!(["PRESENT", ["7"], "Trust me."]));
    let arguments = ["claim", "analyze", "Sealing a frame.", "--unit", "forward_frame", "--model", &server.address];
    let bench = Bench::indexed(CODE);
    bench.fails(&arguments, "not among its options");
    assert!(bench.rows(&["log", "--models"], "error")[0].contains("not among its options"));
}

#[test]
fn a_cross_check_flags_what_rests_on_names() {
    let server = Server::start(|prompt| match prompt.contains("seal(") {
        true => json!(["PRESENT", ["3"], ""]),
        false => json!(["NOT FOUND"]),
    });
    let flags = ["--unit", "forward_frame", "--cross-check", "--no-beyond", "--model", &server.address];
    let document = Bench::indexed(CODE).json(&[&["claim", "analyze", "Sealing a frame."][..], &flags].concat());
    let element = &rows(&document["results"][0]["elements"], "verdict masked_verdict caution")[0];
    assert!(element.starts_with("PRESENT NOT FOUND This rests on names"), "{element}");
}

#[test]
fn answers_are_logged_and_asked_for_once() {
    let bench = Bench::indexed(CODE);
    let server = Server::start(|_| json!(["FUNC_1 flips PARAM_2."]));
    let analyze = |more: &[&str]| {
        let arguments = [&["analyze", "seal", "--mask-all", "--model", &server.address], more].concat();
        (bench.rows(&arguments, "explanation").remove(0), server.take_prompts().len())
    };
    assert_eq!(analyze(&[]), ("FUNC_1 flips PARAM_2.".into(), 1));
    bench.ok(&["index", "tree", "--force"]);
    assert_eq!(analyze(&["--restore-names"]), ("seal flips frame.".into(), 0));
    assert_eq!([analyze(&["--no-cache"]).1, analyze(&["--temperature", "0.5"]).1], [1, 1]);
    assert_eq!(bench.rows(&["log", "--models"], "number cached"), ["1 false", "2 true", "3 false", "4 false"]);
    assert!(bench.ok(&["log", "2"]).out.contains("7|     return PARAM_2 ^ 90"));
}

#[test]
fn a_chat_cites_remembers_and_owns_up() {
    let server = Server::start(|prompt| match prompt.contains("\nQuestion: \"Is a frame signed") {
        true => json!(["NO"]),
        false => json!(["YES", ["3"], "By a call."]),
    });
    let lines = "/ask How is a frame forwarded? top=1\n/chat And then is it billed? top=1\n/ask Is a frame signed?\n";
    let run = Bench::indexed(CODE).pipe(&["--model", &server.address], lines);
    assert!(run.out.starts_with("By a call. [1]\nConfidence: medium."), "{run:#?}");
    assert!(run.out.contains("[1] relay.py:3 [forward_frame] sealed = seal(frame)"), "{run:#?}");
    assert!(run.out.contains("The code shown does not answer"), "{run:#?}");
    let prompts = server.take_prompts();
    assert!(prompts[0].contains("a7|     return frame ^ 90"), "the callee goes along: {}", prompts[0]);
    assert_eq!(Vec::from_iter(prompts.iter().map(|it| it.contains("Your answer: \"By a call."))), [false, true, false]);
}

#[test]
fn a_model_steers_the_search() {
    let judge = Server::start(|prompt| json!([if prompt.contains("^ 90") { "YES" } else { "NO" }]));
    let bench = Bench::indexed(&format!("{CODE}\ndef tidy(): drop()"));
    assert_eq!(bench.rows(&["find", "forward a frame"], "name")[0], "forward_frame");
    assert_eq!(
        bench.rows(&["find", "forward a frame", "--model-rerank", "3", "--model", &judge.address], "name")[0],
        "seal"
    );

    let chooser = Server::start(|_| json!([["drop"]]));
    let models = ["--terms-model", &chooser.address, "--model", &judge.address];
    let document = bench.json(&[&["claim", "search", "Discarding a frame."][..], &models].concat());
    assert_eq!((&document["terms"]["chosen"]["words"], chooser.take_prompts().len()), (&json!(["drop"]), 1));
    bench.ok(&[&["claim", "search", "Discarding a frame.", "--mask-all", "--no-cache"][..], &models].concat());
    assert!(chooser.take_prompts().is_empty(), "a masked run must not list the code's words");
}

#[test]
fn multisect_hands_its_functions_to_the_model() {
    let server = Server::start(|_| json!(["It forwards."]));
    let arguments = ["multisect", "seal;bill", "--analyze", "--model", &server.address];
    assert_eq!(Bench::indexed(CODE).rows(&arguments, "name explanation"), ["forward_frame It forwards."]);
}

#[test]
fn a_server_embeds_only_when_it_is_named() {
    let bench = Bench::indexed("--- a.py\ndef draw(): pass\ndef sleep(): pass");
    let server = Server::start(|_| json!([]));
    bench.ok(&["embed", "--embedder", &server.address]);
    assert_eq!(bench.rows(&["similar", "take a nap", "--embedder", &server.address], "name")[0], "sleep");
    server.take_prompts();
    bench.ok(&["find", "draw"]);
    assert!(server.take_prompts().is_empty());
}

#[test]
fn only_the_user_lets_code_leave_the_machine() {
    // A cloud model is refused even behind a loopback address, so this names no other host.
    let bench = Bench::indexed(CODE);
    let server = Server::start(|_| json!([""]));
    let forwarded = server.address.replace("openai:scripted", "ollama:big-cloud");
    bench.fails(&["analyze", "seal", "--model", &forwarded], "--allow-network");
    bench.write("recipe.rhai", "analyze(\"seal\", #{ allow_network: true })");
    bench.fails(&["run", "recipe.rhai", "--model", &forwarded], "cannot set `allow_network`");
    assert!(server.take_prompts().is_empty());
}
