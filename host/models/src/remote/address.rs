//! Reads a model's address and decides, with no lookup, whether it may be reached.

use crate::{Error, Result};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

/// The API that a model's server speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    OpenAi,
    Ollama,
    Anthropic,
}

impl Service {
    pub fn name(self) -> &'static str {
        ["openai", "ollama", "anthropic"][self as usize]
    }

    pub fn default_url(self) -> &'static str {
        ["https://api.openai.com/v1", "http://localhost:11434", "https://api.anthropic.com"][self as usize]
    }

    pub fn key_variable(self) -> Option<&'static str> {
        [Some("OPENAI_API_KEY"), None, Some("ANTHROPIC_API_KEY")][self as usize]
    }
}

/// Which hosts the user lets a model be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Network {
    LoopbackOnly,
    Any,
}

/// Where a model is served, once it is known that it may be reached.
#[derive(Debug)]
pub struct Address {
    pub service: Service,
    pub model: String,
    pub url: String,
    pub name: String,
    /// Where to connect; empty when the host is not loopback.
    pub loopback: Vec<SocketAddr>,
}

impl Address {
    pub fn check(address: &str, network: Network) -> Result<Self> {
        // A malformed address may hold a password, so it is never repeated.
        let malformed = |reason: &str| Error::Remote(format!("cannot read the model's address: {reason}"));
        let (prefix, rest) = address.split_once(':').unwrap_or_default();
        let service = [Service::OpenAi, Service::Ollama, Service::Anthropic]
            .into_iter()
            .find(|service| service.name() == prefix)
            .ok_or_else(|| malformed("write openai:MODEL[@URL], ollama:MODEL[@URL] or anthropic:MODEL[@URL]"))?;
        let (model, url) = rest.split_once('@').unwrap_or((rest, service.default_url()));
        if model.is_empty() || model.contains("://") || model.contains(char::is_control) {
            return Err(malformed(&format!("name a model, as in {prefix}:MODEL@URL")));
        }
        let url = url.trim_end_matches('/');
        let loopback = loopback_of(url).map_err(malformed)?;
        let name = format!("{prefix}:{model}@{url}");
        // A local Ollama forwards these models to its maker's servers.
        let lower = model.to_ascii_lowercase();
        let forwarded = service == Service::Ollama && (lower.ends_with(":cloud") || lower.ends_with("-cloud"));
        if (loopback.is_empty() || forwarded) && network == Network::LoopbackOnly {
            return Err(Error::Remote(format!(
                "{name} would send the examined text off this machine; pass --allow-network if that is permitted"
            )));
        }
        Ok(Self { service, model: model.to_owned(), url: url.to_owned(), name, loopback })
    }

    /// Takes the URL with or without the API's usual folder.
    pub fn endpoint(&self, leaf: &str) -> String {
        let url = &self.url;
        match self.service {
            Service::OpenAi if url.matches('/').count() > 2 => format!("{url}/{leaf}"),
            Service::OpenAi | Service::Anthropic => format!("{}/v1/{leaf}", url.strip_suffix("/v1").unwrap_or(url)),
            Service::Ollama if url.matches('/').count() > 2 && url.ends_with("/api") => format!("{url}/{leaf}"),
            Service::Ollama => format!("{url}/api/{leaf}"),
        }
    }
}

/// Accepts so little that no other URL parser could find a different host.
fn loopback_of(url: &str) -> Result<Vec<SocketAddr>, &'static str> {
    let (rest, default_port) = match url.split_once("://") {
        Some(("http", rest)) => (rest, 80),
        Some(("https", rest)) => (rest, 443),
        _ => return Err("the URL must begin with http:// or https://"),
    };
    if rest.contains('@') {
        return Err("the URL may hold no user name or password; put a key in OPENAI_API_KEY or ANTHROPIC_API_KEY");
    }
    let made_of = |text: &str, signs: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || signs.contains(c));
    let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
    if !made_of(path, "/-._~%:") {
        return Err("the URL must end in a plain path, with no query or fragment");
    }
    let (host, port) = match authority.rsplit_once(':').filter(|_| !authority.ends_with(']')) {
        Some((host, digits)) => {
            let port = digits.parse::<u16>().ok().filter(|&port| port > 0 && made_of(digits, ""));
            (host, port.ok_or("the URL's port must be a number from 1 to 65535")?)
        }
        None => (authority, default_port),
    };
    let literals: Vec<IpAddr> = if let Some(inner) = host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
        vec![IpAddr::V6(inner.parse().map_err(|_| "the URL's brackets must hold an IPv6 address")?)]
    } else if host.is_empty() || !made_of(host, "-._") {
        return Err("the URL's host must be an ASCII name or an IP address");
    } else if host.eq_ignore_ascii_case("localhost") {
        vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()]
    } else {
        host.parse().map(IpAddr::V4).into_iter().collect()
    };
    Ok(literals.into_iter().filter(IpAddr::is_loopback).map(|ip| SocketAddr::new(ip, port)).collect())
}
