//! MCP, as PyPI's client sees it.

use crate::bench::{BINARY, Bench, SMOLLM2, finish, model, one_model_at_a_time, python, repository, rows};
use crate::served::Served;
use serde_json::{Value, json};

/// `mode` is the client's: `legacy` shakes hands, and `auto` takes the newest protocol.
fn talk(bench: &Bench, mode: &str, server: &[&str], steps: &[Value]) -> Vec<Value> {
    let mut client = bench.command(&python());
    let run = finish(
        client.env("NO_PROXY", "*").arg(repository("tests/clients/mcp_client.py")).arg(mode).args(server),
        &json!(steps).to_string(),
    );
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{run:#?}"))
}

fn text(answer: &Value) -> &str {
    answer["content"][0]["text"].as_str().unwrap()
}

#[test]
fn every_tool_is_listed_and_answers_over_both_transports() {
    let calls = [
        ("find", json!({"query": "token bucket for a client"}), "bucket_take"),
        ("search", json!({"queries": ["refilled_at", "Who calls refill?"]}), "Taken as `callers`"),
        ("multisect", json!({"query": "tokens;retry"}), "gateway/throttle.c:14-24"),
        ("extract", json!({"units": ["refill", "absent"]}), "7      bucket->tokens += elapsed"),
        ("graph", json!({"unit": "bucket_take", "relation": "call_path", "to": "refill"}), "throttle.c:16"),
        (
            "claim_search",
            json!({"claim": "A method comprising: replenishing credits; and refusing service.", "plain": "token bucket"}),
            "bucket_take",
        ),
        ("ask", json!({"question": "How is the bucket refilled?", "top": 1}), "SmolLM2"),
        ("notes", json!({"action": "add", "unit": "refill", "text": "Seen."}), "Added."),
        ("script", json!({"code": "print(callers(\"refill\")[0].name); 6 * 7"}), "bucket_take\n42"),
        ("index", json!({}), "14 unchanged"),
        ("status", json!({}), "relay"),
    ];
    let tools = calls.iter().map(|(name, arguments, _)| json!(["tool", name, arguments]));
    let others = [
        json!(["list"]),
        json!(["resource", "inquest://status"]),
        json!(["prompt", "context", {"prompt": "token bucket"}]),
    ];
    let steps: Vec<_> = tools.chain(others).collect();
    let bench = Bench::with_fixture();
    let model = model(SMOLLM2);
    let _turn = one_model_at_a_time();
    let server = Served::start(&bench, &["--model", &model]);
    let stdio = [BINARY, "mcp", "--model", &model];
    let url = format!("{}/mcp", server.url);
    for (mode, server) in [("legacy", &stdio[..]), ("auto", &stdio), ("legacy", &[&url]), ("auto", &[&url])] {
        let answers = talk(&bench, mode, server, &steps);
        for ((name, _, expected), answer) in calls.iter().zip(&answers) {
            assert!(
                answer["isError"] == false && text(answer).contains(expected),
                "{mode} {server:?} {name}: {}",
                text(answer)
            );
        }
        let [lists, status, prompt] = &answers[calls.len()..] else { panic!() };
        assert_eq!(rows(&lists["tools"], "name"), calls.each_ref().map(|call| call.0));
        assert_eq!(
            [rows(&lists["resources"], "uri"), rows(&lists["prompts"], "name")],
            [["inquest://status"], ["context"]]
        );
        assert!(status["contents"][0]["text"].as_str().unwrap().contains("\"files\":14"));
        assert!(prompt["messages"][0]["content"]["text"].as_str().unwrap().contains("refill(bucket, now);"));
    }
}

#[test]
fn the_index_builds_and_refreshes_itself_and_answers_keep_to_their_budget() {
    let bench = Bench::new();
    bench.write("tree/a.py", (0..300).map(|number| format!("def step_{number}():\n    pass\n")).collect::<String>());
    let steps = [
        json!(["tool", "search", {"queries": ["step_", "pass"], "max_tokens": 200}]),
        json!(["write", "tree/b.py", "def newcomer():\n    step_7()\n"]),
        json!(["tool", "graph", {"unit": "step_7"}]),
        json!(["tool", "find", {"querry": "x"}]),
        json!(["tool", "index", {"sources": ".."}]),
        json!(["tool", "script", {"code": "loop {}"}]),
    ];
    let answers = talk(&bench, "auto", &[BINARY, "mcp", "--root", "tree"], &steps);
    let first = text(&answers[0]);
    assert!(
        first.len() <= 600
            && first.contains("## pass")
            && first.matches("more lines").count() == 2
            && first.contains("of 300"),
        "{first}"
    );
    assert!(text(&answers[2]).contains("b.py:2  newcomer"), "{}", answers[2]);
    for (answer, cause) in answers[3..].iter().zip(["did you mean `query`", "outside", "script"]) {
        assert!(answer["isError"] == true && text(answer).contains(cause), "{answer}");
    }
}

#[test]
fn a_masking_server_offers_no_script_and_masks_the_rest() {
    let steps = [
        json!(["list"]),
        json!(["tool", "extract", {"unit": "throttle.c:5"}]),
        json!(["prompt", "context", {"prompt": "elapsed"}]),
    ];
    let answers = talk(&Bench::with_fixture(), "auto", &[BINARY, "mcp", "--mask"], &steps);
    assert!(!rows(&answers[0]["tools"], "name").contains(&"script".into()));
    for answer in answers[1..].iter().map(Value::to_string) {
        assert!(
            answer.contains("gateway/throttle.c:3-11") && answer.contains("FUNC_") && !answer.contains("refill"),
            "{answer}"
        );
    }
}
