//! Why an exchange failed, whether to try again, and what the user can do.

use super::address::Service;
use serde_json::Value;
use std::io::ErrorKind;
use std::time::Duration;

/// Why one exchange with a server failed.
#[derive(Debug)]
pub enum Failure {
    Interrupted,
    Status { code: u16, said: String, retry_after: Option<Duration> },
    Passing(String),
    Lasting(String),
}

impl Failure {
    pub fn dropped() -> Self {
        Self::Passing("the connection ended before the reply was whole; see the server's log".into())
    }

    pub fn foreign() -> Self {
        Self::Lasting("the reply is not in this service's format; check the service and the URL".into())
    }

    /// An error in the body of a reply that began as a success.
    pub fn within(event: &Value) -> Option<Self> {
        let error = event.get("error").filter(|error| !error.is_null())?;
        let text = format!("the server reported an error: {}", complaint(event));
        Some(match error["type"].as_str() {
            Some("overloaded_error" | "api_error" | "rate_limit_error" | "server_error") => Self::Passing(text),
            _ => Self::Lasting(text),
        })
    }

    pub fn status(code: u16, body: &str, retry_after: Option<Duration>) -> Self {
        let said = serde_json::from_str(body).map_or_else(|_| body.trim().to_owned(), |body| complaint(&body));
        // An empty account also answers 429, and waiting does not fill it.
        if body.contains("insufficient_quota") {
            return Self::Lasting(format!("the account's quota is used up; check its billing: {said}"));
        }
        Self::Status { code, said, retry_after }
    }

    pub fn may_pass(&self) -> bool {
        matches!(self, Self::Passing(_) | Self::Status { code: 408 | 409 | 429 | 500 | 502..=599, .. })
    }

    /// Whether the server rejected the request in words that include `word`.
    pub fn objects_to(&self, word: &str) -> bool {
        matches!(self, Self::Status { code: 400 | 413 | 422 | 500, said, .. } if said.to_lowercase().contains(word))
    }

    pub fn explain(&self, service: Service) -> String {
        let (code, said) = match self {
            Self::Interrupted => return "interrupted".into(),
            Self::Passing(text) | Self::Lasting(text) => return text.clone(),
            Self::Status { code, said, .. } => (code, said),
        };
        let remedy = match (code, service.key_variable()) {
            (300..=399, _) => "redirects are never followed; give the final URL",
            (401 | 403, Some(variable)) => &format!("set {variable} to a key that may use this model"),
            (401 | 403, None) => "check who may use the server",
            (404, None) => "check the URL, and fetch the model with `ollama pull`",
            (404, _) => "check the model's name and the URL",
            (413, _) => "lower --context or shorten the text",
            (408 | 409 | 429 | 500.., _) => "the server is busy or failing; try again later",
            _ => "check that the model supports this request and that --context is within its limit",
        };
        format!("HTTP {code} ({remedy}): {said}")
    }
}

impl From<ureq::Error> for Failure {
    fn from(error: ureq::Error) -> Self {
        use ureq::Error::{ConnectionFailed, Io, Timeout};
        let unreachable = format!("cannot talk to the server ({error}); check that it runs at this URL");
        match error {
            Timeout(_) => {
                Self::Passing("the server stayed silent for too long; raise `server-seconds` in config.toml".into())
            }
            // A bad certificate arrives as invalid data.
            Io(cause) if cause.kind() != ErrorKind::InvalidData => Self::Passing(unreachable),
            ConnectionFailed => Self::Passing(unreachable),
            _ => Self::Lasting(unreachable),
        }
    }
}

fn complaint(body: &Value) -> String {
    let text = [&body["error"]["message"], &body["error"], &body["message"]].into_iter().find_map(Value::as_str);
    text.map_or_else(|| body.to_string(), str::to_owned)
}
