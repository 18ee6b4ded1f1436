//! Every connection here goes to a `Server` that the test itself started.

mod guard;
mod services;
mod transport;

use super::{Settings, chat::Chat, http::Client};
use crate::{Answer, LanguageModel, Message, Request, Result, Role, Slot};
use inquest_syntax::Interrupt;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const KEY: &str = "sk-test-secret";
const SETTINGS: Settings = Settings { allow_network: false, context: None, timeout: Duration::from_secs(60) };

struct Server {
    url: String,
    requests: Receiver<(String, Value)>,
}

impl Server {
    /// Holds its port until the tests end, so that a stray retry can reach nothing else.
    fn with(mut respond: impl FnMut(&mut TcpStream) + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let (sender, requests) = channel();
        std::thread::spawn(move || {
            for connection in listener.incoming() {
                let mut reader = BufReader::new(connection.unwrap());
                let mut head = String::new();
                while reader.read_line(&mut head).unwrap() > 2 {}
                let head = head.to_lowercase();
                let length = head.lines().find_map(|line| line.strip_prefix("content-length: ")).unwrap();
                let mut body = vec![0; length.parse().unwrap()];
                reader.read_exact(&mut body).unwrap();
                sender.send((head, serde_json::from_slice(&body).unwrap())).ok();
                respond(reader.get_mut());
            }
        });
        Self { url, requests }
    }

    fn replying(replies: &[String]) -> Self {
        let mut replies = Vec::from(replies).into_iter();
        Self::with(move |connection| drop(connection.write_all(replies.next().unwrap_or_default().as_bytes())))
    }

    fn client(&self, service: &str, settings: Settings) -> Client {
        let mut client = super::client(&format!("{service}:m@{}", self.url), settings, &|_| Some(KEY.into())).unwrap();
        client.first_pause = Duration::ZERO;
        client
    }

    /// Also returns what was streamed.
    fn ask(&self, service: &str, form: Vec<Slot>) -> (Result<Answer>, String) {
        let model = Chat::new(self.client(service, SETTINGS), None);
        let mut streamed = String::new();
        (model.answer(&request(form), &Interrupt::default(), &mut |text| streamed.push_str(text)), streamed)
    }

    fn seen(&self) -> Vec<(String, Value)> {
        self.requests.try_iter().collect()
    }
}

fn request(form: Vec<Slot>) -> Request {
    let messages = [(Role::System, "Be brief."), (Role::User, "Why?")];
    Request {
        messages: messages.map(|(role, text)| Message { role, text: text.into() }).into(),
        form,
        temperature: 0.5,
    }
}

fn prose() -> Vec<Slot> {
    vec![Slot::Prose { most_tokens: 50 }]
}

fn http(status: &str, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{body}", body.len())
}

/// A whole reply, with 7 tokens read and 2 written.
fn says(service: &str, text: &str, ending: &str) -> String {
    let events = match service {
        "openai" => vec![
            json!({"choices": [{"delta": {"content": text}, "finish_reason": null}], "usage": null}),
            json!({"choices": [{"delta": {}, "finish_reason": ending}]}),
            json!({"choices": [], "usage":
                {"prompt_tokens": 10, "completion_tokens": 2, "prompt_tokens_details": {"cached_tokens": 3}}}),
        ],
        "ollama" => vec![
            json!({"message": {"content": text}, "done": false}),
            json!({"done": true, "done_reason": ending, "prompt_eval_count": 7, "eval_count": 2}),
        ],
        _ => vec![
            json!({"message": {"usage": {"input_tokens": 7, "cache_read_input_tokens": 3, "output_tokens": 1}}}),
            json!({"delta": {"type": "text_delta", "text": text}}),
            json!({"delta": {"stop_reason": ending}, "usage": {"output_tokens": 2}}),
        ],
    };
    let line = |event| if service == "ollama" { format!("{event}\n") } else { format!("event: e\ndata: {event}\n\n") };
    http("200 OK", &events.iter().map(line).collect::<String>())
}
