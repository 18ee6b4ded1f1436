//! Who may talk to the server. A page on another site can make the analyst's own browser send requests.

use axum::http::header::{AUTHORIZATION, HOST, ORIGIN};
use axum::http::{HeaderMap, StatusCode};
use sha2::{Digest, Sha256};
use std::net::IpAddr;

pub type Refusal = (StatusCode, String);

pub struct Guard {
    pub is_loopback: bool,
    pub token: Option<String>,
}

impl Guard {
    pub fn check_origin(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let host = headers.get(HOST).and_then(|value| value.to_str().ok()).unwrap_or_default();
        // A name that has been pointed at 127.0.0.1 would otherwise count as the same origin.
        if self.is_loopback && self.token.is_none() && !is_local(host) {
            return Err((
                StatusCode::FORBIDDEN,
                "ask for localhost or 127.0.0.1; any other name needs a server with a token".into(),
            ));
        }
        let is_own = |origin: &str| {
            ["http://", "https://"]
                .iter()
                .any(|scheme| origin.strip_prefix(scheme).is_some_and(|it| it.eq_ignore_ascii_case(host)))
        };
        match headers.get(ORIGIN) {
            Some(origin) if !origin.to_str().is_ok_and(is_own) => {
                Err((StatusCode::FORBIDDEN, "only this server's own pages may call it".into()))
            }
            _ => Ok(()),
        }
    }

    pub fn check_token(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let Some(token) = &self.token else { return Ok(()) };
        let given = headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
        // Comparing hashes takes a time that says nothing of the token.
        match given.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) {
            Some((_, given)) if Sha256::digest(given.trim()) == Sha256::digest(token) => Ok(()),
            _ => {
                Err((StatusCode::UNAUTHORIZED, "this server needs its token, as `Authorization: Bearer TOKEN`".into()))
            }
        }
    }
}

fn is_local(host: &str) -> bool {
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |(name, _)| name);
    name.eq_ignore_ascii_case("localhost")
        || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|it| it.is_loopback())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_this_machines_own_names_are_local() {
        assert!(
            ["localhost", "LOCALHOST:80", "127.0.0.1:7420", "[::1]:7420", "[::1]"].into_iter().all(super::is_local)
        );
        assert!(
            !["", "localhost.example", "127.0.0.1.example:80", "localhost:80@example", "10.0.0.1"]
                .into_iter()
                .any(super::is_local)
        );
    }
}
