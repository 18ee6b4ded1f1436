//! An engine whose functions are described as they are registered, so that the reference cannot drift from them.

use crate::Host;
use rhai::{Engine, RhaiNativeFunc, Variant};
use std::sync::Arc;

pub struct Described {
    pub topic: &'static str,
    /// `take(set: Results, count: int) -> Results`
    pub signature: String,
    pub about: String,
}

impl Described {
    pub fn name(&self) -> &str {
        self.signature.split('(').next().unwrap_or_default()
    }
}

pub struct Library {
    pub engine: Engine,
    pub host: Arc<Host>,
    pub described: Vec<Described>,
    /// The heading under which the next functions stand.
    pub topic: &'static str,
}

impl Library {
    pub fn new(engine: Engine, host: &Host) -> Self {
        Self { engine, host: Arc::new(host.clone()), described: Vec::new(), topic: "" }
    }

    pub fn describe(&mut self, signature: &str, about: &str) {
        self.described.push(Described { topic: self.topic, signature: signature.to_owned(), about: about.to_owned() });
    }

    pub fn add<A: 'static, const N: usize, const X: bool, R: Variant + Clone, const F: bool>(
        &mut self,
        signature: &str,
        about: &str,
        function: impl RhaiNativeFunc<A, N, X, R, F> + Send + Sync + 'static,
    ) {
        self.engine.register_fn(signature.split('(').next().unwrap_or_default(), function);
        self.describe(signature, about);
    }
}
