use super::*;
use crate::Error;
use crate::remote::http::{LARGEST_REPLY, TRIES};

/// The message, and how many requests it took.
fn failure(replies: &[String]) -> (String, usize) {
    let server = Server::replying(replies);
    (server.ask("openai", prose()).0.unwrap_err().to_string(), server.seen().len())
}

#[test]
fn passing_failures_are_retried() {
    let busy = http("429 Busy\r\nretry-after: 0", "");
    let server = Server::replying(&[busy, String::new(), http("529 Busy", ""), says("anthropic", "Hi", "end_turn")]);
    assert_eq!(server.ask("anthropic", prose()).0.unwrap().fields[0].text, "Hi");
    assert_eq!(server.seen().len(), 4);
    assert_eq!(failure(&vec![http("503 Busy", ""); 9]).1, TRIES as usize);
}

#[test]
fn lasting_failures_are_explained_at_once() {
    for (reply, words) in [
        (http("401 No", &format!("bad key {KEY}")), "OPENAI_API_KEY"),
        (http("307 Moved\r\nlocation: /elsewhere", ""), "never followed"),
        (http("429 Busy\r\nretry-after: 3600", ""), "try again later"),
        (http("200 OK", "<html>"), "format"),
        (http("200 OK", &"x".repeat(LARGEST_REPLY as usize + 1)), "exceeds"),
        (http("200 OK", "data: {\"choices\": [{\"delta\": {\"content\": \"Half\"}}]}\n"), "before the reply was whole"),
        (says("openai", "", "content_filter"), "declined"),
    ] {
        let (message, requests) = failure(&[reply]);
        assert!(message.contains(words) && !message.contains(KEY) && requests == 1, "{message}, {requests}");
    }
}

#[test]
fn a_rejected_temperature_is_left_out() {
    let server = Server::replying(&[http("400 Bad", "temperature is not supported"), says("openai", "Hi", "stop")]);
    assert_eq!(server.ask("openai", prose()).1, "Hi");
    assert_eq!(server.seen()[1].1.get("temperature"), None);
}

#[test]
fn a_silent_server_times_out() {
    let mut held = Vec::new();
    let server = Server::with(move |connection| held.push(connection.try_clone().unwrap()));
    let model = Chat::new(server.client("ollama", Settings { timeout: Duration::from_millis(50), ..SETTINGS }), None);
    let error = model.answer(&request(prose()), &Interrupt::default(), &mut |_| {}).unwrap_err();
    assert!(error.to_string().contains("server-seconds"), "{error}");
}

#[test]
fn an_interrupt_ends_the_wait() {
    let interrupt = Interrupt::default();
    let mut held = Vec::new();
    let raised = interrupt.clone();
    let server = Server::with(move |connection| {
        held.push(connection.try_clone().unwrap());
        raised.raise();
    });
    let model = Chat::new(server.client("ollama", Settings { timeout: Duration::MAX, ..SETTINGS }), None);
    assert!(matches!(model.answer(&request(prose()), &interrupt, &mut |_| {}), Err(Error::Interrupted)));
}
