//! A running `inquest serve`, and requests to it.

use crate::bench::{Bench, Running, eventually};
use serde_json::Value;
use ureq::Agent;

pub struct Served {
    pub url: String,
    _process: Running,
}

pub fn agent() -> Agent {
    Agent::config_builder().http_status_as_error(false).proxy(None).build().into()
}

/// The status and the body.
pub fn send(method: &str, url: &str, headers: &[(&str, &str)], body: &str) -> (u16, String) {
    let request = ureq::http::Request::builder().method(method).uri(url).header("Content-Type", "application/json");
    let request = headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let mut response =
        if method == "GET" { agent().run(request.body(()).unwrap()) } else { agent().run(request.body(body).unwrap()) }
            .unwrap();
    (response.status().as_u16(), String::from_utf8_lossy(&response.body_mut().read_to_vec().unwrap()).into_owned())
}

impl Served {
    pub fn start(bench: &Bench, arguments: &[&str]) -> Self {
        let mut process = bench.start(&[&["serve", "--port", "0"], arguments].concat(), "serve.log");
        eventually("the server", || {
            bench.read("serve.log").contains("Ctrl-C stops.") || process.0.try_wait().unwrap().is_some()
        });
        eventually("its address", || {
            bench.read("serve.log").contains("/mcp") || process.0.try_wait().unwrap().is_some()
        });
        let log = bench.read("serve.log");
        let url = log.split_whitespace().find(|word| word.starts_with("http://")).unwrap_or_else(|| panic!("{log}"));
        Self { url: url.trim_end_matches('/').to_owned(), _process: process }
    }

    pub fn post(&self, operation: &str, arguments: Value) -> (u16, String) {
        send("POST", &format!("{}/api/{operation}", self.url), &[], &arguments.to_string())
    }

    #[track_caller]
    pub fn ok(&self, operation: &str, arguments: Value) -> Value {
        let (status, body) = self.post(operation, arguments);
        assert_eq!(status, 200, "{operation}: {body}");
        serde_json::from_str(&body).unwrap()
    }

    #[track_caller]
    pub fn refuses(&self, operation: &str, arguments: Value, cause: &str) {
        let (status, body) = self.post(operation, arguments);
        assert!((400..500).contains(&status) && body.contains(cause), "{operation}: {status} {body}");
    }
}
