//! Posts JSON and hands back the reply line by line, with time-outs, retries and a bound on its size.

use super::address::{Address, Service};
use super::failure::Failure;
use crate::{Error, Result};
use inquest_syntax::Interrupt;
use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::net::SocketAddr;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};
use ureq::config::Config;
use ureq::http::{HeaderMap, Uri};
use ureq::unversioned::resolver::{ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{DefaultConnector, NextTimeout};
use ureq::{Agent, RequestBuilder, typestate::WithBody};

pub const TRIES: u32 = 4;
pub const LARGEST_REPLY: u64 = 32 << 20;
const LARGEST_COMPLAINT: u64 = 64 << 10;
const LONGEST_MESSAGE: usize = 600;
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const LONGEST_CONNECT: Duration = Duration::from_secs(15);
/// Keeps deadlines from overflowing.
const LONGEST_SILENCE: Duration = Duration::from_secs(7 * 24 * 3600);
const POLL: Duration = Duration::from_millis(25);

/// `None` ends the reply.
type Line = Result<Option<String>, Failure>;

/// An HTTP client for one model's server, with its key.
pub struct Client {
    pub address: Address,
    pub first_pause: Duration,
    key: Option<String>,
    agent: Agent,
}

impl Client {
    pub fn new(address: Address, key: Option<String>, timeout: Duration) -> Result<Self> {
        let key = key.map(|key| key.trim().to_owned()).filter(|key| !key.is_empty());
        if let Some(variable) = address.service.key_variable() {
            let needs_key = address.url == address.service.default_url();
            if key.as_ref().map_or(needs_key, |key| !key.bytes().all(|byte| byte.is_ascii_graphic())) {
                return Err(Error::Remote(format!("{} needs a valid key in {variable}", address.name)));
            }
        }
        let timeout = timeout.min(LONGEST_SILENCE);
        let config = Agent::config_builder()
            .user_agent("inquest")
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_resolve(Some(timeout.min(LONGEST_CONNECT)))
            .timeout_connect(Some(timeout.min(LONGEST_CONNECT)))
            .timeout_per_read(Some(timeout))
            .timeout_per_write(Some(timeout));
        let agent = if address.loopback.is_empty() {
            config.build().new_agent()
        } else {
            Agent::with_parts(config.proxy(None).build(), DefaultConnector::new(), Pinned(address.loopback.clone()))
        };
        Ok(Self { address, first_pause: Duration::from_millis(500), key, agent })
    }

    /// Posts JSON, and tries again where that may help. `read` is called afresh for each try.
    pub fn post<T>(
        &self,
        leaf: &str,
        body: &Value,
        interrupt: &Interrupt,
        mut read: impl FnMut(Lines) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut tries = 0;
        loop {
            tries += 1;
            let failure = match self.start(leaf, body, interrupt).and_then(&mut read) {
                Err(failure) if failure.may_pass() && tries < TRIES => failure,
                outcome => return outcome,
            };
            let pause = match failure {
                Failure::Status { retry_after: Some(pause), .. } if pause > LONGEST_PAUSE => return Err(failure),
                Failure::Status { retry_after: Some(pause), .. } => pause,
                _ => (self.first_pause * (1 << (tries - 1))).mul_f64(1.0 - fastrand::f64() / 4.0),
            };
            let began = Instant::now();
            while began.elapsed() < pause && !interrupt.is_raised() {
                std::thread::sleep(POLL.min(pause));
            }
        }
    }

    /// Makes a failure safe to show, since a server's words may repeat the key or hold terminal escapes.
    pub fn error(&self, failure: Failure) -> Error {
        if matches!(failure, Failure::Interrupted) {
            return Error::Interrupted;
        }
        let mut text = failure.explain(self.address.service);
        if let Some(key) = &self.key {
            text = text.replace(key, "[key]");
        }
        let text: String = text.chars().take(LONGEST_MESSAGE).map(|c| if c.is_control() { ' ' } else { c }).collect();
        Error::Remote(format!("{}: {text}", self.address.name))
    }

    /// A blocked read cannot be interrupted, so a thread does it, and hangs up once nobody listens.
    fn start<'a>(&self, leaf: &str, body: &Value, interrupt: &'a Interrupt) -> Result<Lines<'a>, Failure> {
        if interrupt.is_raised() {
            return Err(Failure::Interrupted);
        }
        let mut request = self.agent.post(self.address.endpoint(leaf)).content_type("application/json");
        let anthropic = self.address.service == Service::Anthropic;
        if anthropic {
            request = request.header("anthropic-version", "2023-06-01");
        }
        request = match &self.key {
            Some(key) if anthropic => request.header("x-api-key", key),
            Some(key) => request.header("authorization", format!("Bearer {key}")),
            None => request,
        };
        let (sender, receiver) = sync_channel(64);
        let body = body.to_string();
        std::thread::Builder::new()
            .spawn(move || sender.send(exchange(request, &body, &sender).map(|()| None)).is_ok())
            .map_err(|error| Failure::Lasting(format!("cannot start a thread: {error}")))?;
        Ok(Lines { receiver, interrupt })
    }
}

/// The lines of a server's reply, as they arrive.
pub struct Lines<'a> {
    receiver: Receiver<Line>,
    interrupt: &'a Interrupt,
}

impl Iterator for Lines<'_> {
    type Item = Result<String, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.interrupt.is_raised() {
            match self.receiver.recv_timeout(POLL) {
                Ok(line) => return line.transpose(),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Some(Err(Failure::dropped())),
            }
        }
        Some(Err(Failure::Interrupted))
    }
}

fn exchange(request: RequestBuilder<WithBody>, body: &str, sender: &SyncSender<Line>) -> Result<(), Failure> {
    let (head, body) = request.send(body)?.into_parts();
    let mut reader = BufReader::new(body.into_reader()).take(LARGEST_REPLY);
    let mut bytes = Vec::new();
    if !head.status.is_success() {
        // The status is worth reporting even if its explanation breaks off.
        reader.take(LARGEST_COMPLAINT).read_to_end(&mut bytes).ok();
        return Err(Failure::status(
            head.status.as_u16(),
            &String::from_utf8_lossy(&bytes),
            retry_after(&head.headers),
        ));
    }
    while reader.read_until(b'\n', &mut bytes).map_err(ureq::Error::from)? > 0 {
        if reader.limit() == 0 {
            return Err(Failure::Lasting(format!("the reply exceeds {} MiB; check the URL", LARGEST_REPLY >> 20)));
        }
        if sender.send(Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))).is_err() {
            break;
        }
        bytes.clear();
    }
    Ok(())
}

fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    [("retry-after-ms", 1e-3), ("retry-after", 1.0)].into_iter().find_map(|(name, unit)| {
        Duration::try_from_secs_f64(headers.get(name)?.to_str().ok()?.trim().parse::<f64>().ok()? * unit).ok()
    })
}

/// Answers with the checked addresses, so that neither DNS nor a hosts file can move `localhost`.
#[derive(Debug)]
struct Pinned(Vec<SocketAddr>);

impl Resolver for Pinned {
    fn resolve(&self, _: &Uri, _: &Config, _: NextTimeout) -> Result<ResolvedSocketAddrs, ureq::Error> {
        let mut addresses = self.empty();
        for &address in self.0.iter() {
            addresses.push(address);
        }
        Ok(addresses)
    }
}
