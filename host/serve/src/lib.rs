//! MCP and HTTP as doors onto the catalogue, and the viewer that HTTP serves.
//!
//! Both hand every call to one [`Service`], which alone decides what a client may do. Neither knows how any operation
//! works.

mod error;
mod http;
mod mcp;
mod schema;
mod service;

pub use error::{Error, Result};
pub use http::Listening;
pub use service::{Access, Service};

use std::future::Future;
use std::time::Duration;

/// Rhai recurses as deeply as a script does.
const STACK: usize = 64 << 20;
/// Further calls wait their turn.
const CALLS_AT_ONCE: usize = 32;

pub use http::run as serve_http;
pub use mcp::run as serve_mcp;

/// Runs a server until it ends, or the user interrupts.
fn block_on(service: &Service, server: impl Future<Output = std::io::Result<()>> + Send + 'static) -> Result<()> {
    let mut builder = tokio::runtime::Builder::new_multi_thread();
    let runtime = builder
        .worker_threads(2)
        .max_blocking_threads(CALLS_AT_ONCE)
        .thread_stack_size(STACK)
        .enable_all()
        .build()
        .map_err(Error::Failed)?;
    let outcome = runtime.block_on(async {
        let task = tokio::spawn(server);
        while !task.is_finished() {
            if service.is_stopping() {
                return Ok(());
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        task.await?
    });
    // A read of stdin cannot be cancelled.
    runtime.shutdown_timeout(Duration::from_secs(1));
    outcome.map_err(Error::Failed)
}
