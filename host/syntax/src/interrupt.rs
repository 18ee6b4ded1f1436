use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The user's wish to stop the work in hand. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Returns whether it was raised already.
    pub fn raise(&self) -> bool {
        self.0.swap(true, Ordering::Relaxed)
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// For a library that watches such a flag itself.
    pub fn flag(&self) -> &AtomicBool {
        &self.0
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
