//! Only the pure check is called here: nothing can connect.

use crate::remote::address::{Address, Network};

#[test]
fn loopback_is_pinned() {
    for host in ["127.0.0.1:8080", "127.9.9.9", "[::1]", "[::1]:81", "LocalHost:1/v1/"] {
        let pinned = Address::check(&format!("openai:m@http://{host}"), Network::LoopbackOnly).unwrap().loopback;
        assert!(!pinned.is_empty() && pinned.iter().all(|address| address.ip().is_loopback()), "{host}");
    }
    assert_eq!(
        Address::check("ollama:a/b:7b", Network::LoopbackOnly).unwrap().name,
        "ollama:a/b:7b@http://localhost:11434"
    );
}

#[test]
fn anything_else_needs_permission() {
    let hosts = ["localhost.example", "127.0.0.1.example", "localhost.", "127.1", "0177.0.0.1", "0.0.0.0", "[::]"];
    let others = ["openai:m", "anthropic:m", "ollama:m:120b-cloud"].map(String::from);
    for address in hosts.map(|host| format!("openai:m@http://{host}")).iter().chain(&others) {
        assert!(
            Address::check(address, Network::LoopbackOnly).unwrap_err().to_string().contains("--allow-network"),
            "{address}"
        );
        assert!(Address::check(address, Network::Any).is_ok(), "{address}");
    }
}

#[test]
fn malformed_addresses_are_refused_and_not_repeated() {
    let rests = ["localhost:secret@a.example", "a.example\\@localhost", "a.example#localhost", "localhost/?secret"];
    let more = ["", "localhost:+1", "localhost:99999", "[::1", "[::1]x", "l\u{43e}calhost", "localhost\n"];
    let urls = rests.iter().chain(&more).map(|rest| format!("openai:m@http://{rest}"));
    for address in urls.chain(["", "other:m", "openai:", "openai:m@ftp://localhost"].map(String::from)) {
        let message = Address::check(&address, Network::Any).unwrap_err().to_string();
        assert!(message.starts_with("cannot read") && !message.contains("secret"), "{address}");
    }
}
