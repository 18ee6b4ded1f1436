//! How each service spells a chat request and the events of its reply.

use super::address::{Address, Service};
use super::failure::Failure;
use crate::{Message, Role, Usage};
use serde_json::{Value, json};

/// A chat request, before it is spelt for one service.
pub struct Question {
    pub messages: Vec<Message>,
    pub schema: Option<Value>,
    pub temperature: f32,
    pub most_tokens: usize,
    pub context: usize,
}

impl Question {
    /// The endpoint and the body. Forms are streamed too: a slow model then never looks like a silent one.
    pub fn spell(self, address: &Address) -> (&'static str, Value) {
        let Self { messages, schema, temperature, most_tokens, context } = self;
        let apart = |message: &&Message| address.service == Service::Anthropic && message.role == Role::System;
        let (system, turns): (Vec<_>, Vec<_>) = messages.iter().partition(apart);
        let turns: Vec<_> = turns.iter().map(|turn| json!({"role": turn.role.name(), "content": turn.text})).collect();
        let mut body = json!({"model": address.model, "messages": turns, "stream": true});
        let leaf = match address.service {
            Service::OpenAi => {
                // OpenAI has retired the older name, which is the only one that some other servers heed.
                let official = address.url == Service::OpenAi.default_url();
                body[if official { "max_completion_tokens" } else { "max_tokens" }] = json!(most_tokens);
                body["temperature"] = json!(temperature);
                body["stream_options"] = json!({"include_usage": true});
                if let Some(schema) = schema {
                    let format = json!({"name": "answer", "strict": true, "schema": schema});
                    body["response_format"] = json!({"type": "json_schema", "json_schema": format});
                }
                "chat/completions"
            }
            Service::Ollama => {
                body["options"] = json!({"temperature": temperature, "num_ctx": context, "num_predict": most_tokens});
                // Thinking would use up the answer's tokens; the other two drop parts of the prompt.
                for switch in ["think", "truncate", "shift"] {
                    body[switch] = json!(false);
                }
                if let Some(schema) = schema {
                    body["format"] = schema;
                }
                "chat"
            }
            Service::Anthropic => {
                body["max_tokens"] = json!(most_tokens);
                body["temperature"] = json!(temperature.min(1.0));
                if !system.is_empty() {
                    body["system"] = json!(system.iter().map(|part| &*part.text).collect::<Vec<_>>().join("\n\n"));
                }
                if let Some(schema) = schema {
                    body["output_config"] = json!({"format": {"type": "json_schema", "schema": schema}});
                }
                "messages"
            }
        };
        (leaf, body)
    }
}

/// Mends a request whose setting the model rejects. Each mend removes its cause, so none repeats.
pub fn mend(body: &mut Value, failure: &Failure) -> bool {
    let Some(body) = body.as_object_mut() else { return false };
    if failure.objects_to("max_completion_tokens")
        && let Some(limit) = body.remove("max_tokens")
    {
        body.insert("max_completion_tokens".into(), limit);
        return true;
    }
    failure.objects_to("temperature") && body.remove("temperature").is_some()
}

/// The event on a line of SSE or NDJSON, if it holds one.
pub fn event(line: &str) -> Result<Option<Value>, Failure> {
    let line = line.trim();
    let data = line.strip_prefix("data:").unwrap_or(line).trim_start();
    if data.is_empty() || data == "[DONE]" || [":", "event:", "id:", "retry:"].iter().any(|f| line.starts_with(f)) {
        return Ok(None);
    }
    parse(data).map(Some)
}

pub fn parse(text: &str) -> Result<Value, Failure> {
    let value = serde_json::from_str(text)
        .map_err(|error| if error.is_eof() { Failure::dropped() } else { Failure::foreign() })?;
    Failure::within(&value).map_or(Ok(value), Err)
}

/// A server's reply, as it is put together from its events.
#[derive(Default)]
pub struct Reply {
    pub text: String,
    pub usage: Usage,
    /// Why the model stopped; a reply without it was broken off.
    pub ending: Option<String>,
    pub refused: bool,
}

impl Reply {
    pub fn cut_short(&self) -> bool {
        matches!(self.ending.as_deref(), Some("length" | "max_tokens" | "model_context_window_exceeded"))
    }

    /// Returns the text that the event adds.
    pub fn absorb<'a>(&mut self, service: Service, event: &'a Value) -> &'a str {
        // The bound keeps sums of counts from overflowing.
        let count = |value: &Value| value.as_u64().map_or(0, |count| count.min(1 << 28) as usize);
        let (text, ending) = match service {
            Service::OpenAi => {
                let choice = &event["choices"][0];
                let usage = &event["usage"];
                if usage.is_object() {
                    self.usage.reused = count(&usage["prompt_tokens_details"]["cached_tokens"]);
                    self.usage.read = count(&usage["prompt_tokens"]).saturating_sub(self.usage.reused);
                    self.usage.written = count(&usage["completion_tokens"]);
                }
                let message = choice.get("delta").unwrap_or(&choice["message"]);
                self.refused |= message["refusal"].as_str().is_some_and(|refusal| !refusal.is_empty());
                (&message["content"], choice["finish_reason"].as_str())
            }
            Service::Ollama => {
                let done = event["done"] == true;
                if done {
                    self.usage.read = count(&event["prompt_eval_count"]);
                    self.usage.written = count(&event["eval_count"]);
                }
                (&event["message"]["content"], done.then(|| event["done_reason"].as_str().unwrap_or("stop")))
            }
            Service::Anthropic => {
                let usage = event.get("usage").unwrap_or(&event["message"]["usage"]);
                // Counts are running totals, and later events leave some out.
                let read = count(&usage["input_tokens"]) + count(&usage["cache_creation_input_tokens"]);
                self.usage.read = self.usage.read.max(read);
                self.usage.reused = self.usage.reused.max(count(&usage["cache_read_input_tokens"]));
                self.usage.written = self.usage.written.max(count(&usage["output_tokens"]));
                (&event["delta"]["text"], event["delta"]["stop_reason"].as_str())
            }
        };
        if let Some(ending) = ending.filter(|ending| !ending.is_empty()) {
            self.refused |= matches!(ending, "refusal" | "content_filter");
            self.ending = Some(ending.to_owned());
        }
        let text = text.as_str().unwrap_or_default();
        self.text.push_str(text);
        text
    }
}
