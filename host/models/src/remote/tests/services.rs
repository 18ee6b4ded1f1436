use super::*;
use crate::remote::{embed::Encoder, form};
use crate::{Embedder, Error, Field};

fn verdict() -> Vec<Slot> {
    vec![
        Slot::Choice {
            label: "Verdict".into(),
            options: vec!["YES".into(), "NO".into()],
            last_word: Some("NO".into()),
        },
        Slot::Picks { label: "Lines".into(), options: ["1", "12", "3"].map(String::from).into(), most: 2 },
        Slot::Sentence { label: "Why".into(), most_tokens: 20 },
    ]
}

#[test]
fn prose_is_streamed_and_counted() {
    for (service, ending, path, header, temperature, reused) in [
        ("openai", "length", "/v1/chat/completions", "authorization: bearer sk-test", "/temperature", 3),
        ("ollama", "length", "/api/chat", "application/json", "/options/temperature", 0),
        ("anthropic", "max_tokens", "/v1/messages", "x-api-key: sk-test", "/temperature", 3),
    ] {
        let server = Server::replying(&[says(service, "Así.", ending)]);
        let (answer, streamed) = server.ask(service, prose());
        let Answer { fields, usage } = answer.unwrap();
        assert_eq!(fields, [Field { text: streamed, cut_short: true, ..Default::default() }]);
        assert_eq!((&*fields[0].text, usage.read, usage.reused, usage.written), ("Así.", 7, reused, 2));
        let (head, body) = &server.seen()[0];
        assert!(head.starts_with(&format!("post {path} ")) && head.contains(header), "{head}");
        assert_eq!(body.pointer(temperature), Some(&json!(0.5)));
        assert_eq!(body["system"] == "Be brief.", service == "anthropic");
        assert_eq!(body["options"]["num_ctx"] == 8192 && !head.contains(KEY), service == "ollama");
    }
}

#[test]
fn a_form_travels_as_a_schema() {
    for (service, place) in [
        ("openai", "/response_format/json_schema/schema"),
        ("ollama", "/format"),
        ("anthropic", "/output_config/format/schema"),
    ] {
        let text = r#"{"01_verdict": "YES", "02_lines": ["3", "3", "1"], "03_why": "It\nsorts."}"#;
        let server = Server::replying(&[says(service, text, "stop")]);
        let (answer, streamed) = server.ask(service, verdict());
        let fields = answer.unwrap().fields;
        assert_eq!(fields.iter().map(|field| &*field.text).collect::<Vec<_>>(), ["YES", "3, 1", "It sorts."]);
        assert_eq!((&fields[1].picks[..], &*streamed), (&[2, 0][..], ""));
        assert_eq!(
            server.seen()[0].1.pointer(place).unwrap()["properties"]["01_verdict"]["enum"],
            json!(["YES", "NO"])
        );
    }
}

#[test]
fn replies_are_held_to_the_form() {
    let ended = form::read(&verdict(), r#"{"01_verdict": "NO", "02_lines": ["99"]}"#, form::Ending::Complete).unwrap();
    assert_eq!(ended[1..], [Field::default(), Field::default()]);
    for text in
        ["Yes.", "{}", r#"{"01_verdict": "MAYBE"}"#, r#"{"01_verdict": "YES", "02_lines": ["9"], "03_why": ""}"#]
    {
        let error = Server::replying(&[says("openai", text, "stop")]).ask("openai", verdict()).0.unwrap_err();
        assert!(error.to_string().contains("outside the form"), "{error}");
    }
}

#[test]
fn a_cut_reply_keeps_only_what_is_certain() {
    let cut = |rest: &str| {
        form::read(&verdict(), &format!(r#"{{"01_verdict": "YES", "02_lines": {rest}"#), form::Ending::CutShort)
            .unwrap()
    };
    assert_eq!(
        cut(r#"["1"], "03_why": "It so\u00"#)[2],
        Field { text: "It so".into(), cut_short: true, ..Default::default() }
    );
    assert_eq!(cut(r#"["3", "1"#)[1].picks, [2]);
    assert!(form::read(&verdict(), r#"{"01_verdict": "NO"#, form::Ending::CutShort).is_err());
}

#[test]
fn a_prompt_that_cannot_fit_is_not_sent() {
    let server = Server::replying(&[]);
    assert!(matches!(server.ask("ollama", vec![Slot::Prose { most_tokens: 9000 }]).0, Err(Error::TooLong { .. })));
    assert!(server.seen().is_empty());
}

#[test]
fn a_long_text_is_embedded_whole() {
    for service in ["openai", "ollama"] {
        let vector = |v: [u8; 2]| http("200 OK", &json!({"embeddings": [v], "data": [{"embedding": v}]}).to_string());
        let too_long = http("400 Bad", r#"{"error": "the input length exceeds the context length"}"#);
        let server = Server::replying(&[vector([1, 1]), too_long, vector([5, 0]), vector([0, 2])]);
        let encoder = Encoder::new(server.client(service, SETTINGS), None).unwrap();
        let text = "é".repeat(100);
        assert_eq!((encoder.dimensions(), encoder.key().len()), (2, 16));
        let mean = encoder.embed(&text, &Interrupt::default()).unwrap();
        assert!(mean.iter().all(|value| (value - 0.5f32.sqrt()).abs() < 1e-6), "{mean:?}");
        assert_eq!(
            server.seen()[2..].iter().map(|(_, body)| body["input"].as_str().unwrap()).collect::<String>(),
            text
        );
    }
}
