//! Models behind an HTTP server. Only loopback is reached unless the user allows the network.

mod address;
mod chat;
mod embed;
mod failure;
mod form;
mod http;
mod protocol;
#[cfg(test)]
mod tests;

use crate::server::Settings;
use crate::{Embedder, LanguageModel, Result};
use address::{Address, Network};
use http::Client;
use std::sync::Arc;

/// `address` is `openai:MODEL[@URL]`, `ollama:MODEL[@URL]` or `anthropic:MODEL[@URL]`. Nothing is sent yet.
pub fn chat_model(address: &str, settings: Settings) -> Result<Arc<dyn LanguageModel>> {
    Ok(Arc::new(chat::Chat::new(client(address, settings, &environment)?, settings.context)))
}

/// Embeds one fixed word, since only the server knows how long its vectors are.
pub fn embedder(address: &str, settings: Settings) -> Result<Arc<dyn Embedder>> {
    Ok(Arc::new(embed::Encoder::new(client(address, settings, &environment)?, settings.context)?))
}

fn environment(variable: &str) -> Option<String> {
    std::env::var(variable).ok()
}

fn client(address: &str, settings: Settings, keys: &dyn Fn(&str) -> Option<String>) -> Result<Client> {
    let network = if settings.allow_network { Network::Any } else { Network::LoopbackOnly };
    let address = Address::check(address, network)?;
    let key = address.service.key_variable().and_then(keys);
    Client::new(address, key, settings.timeout)
}
