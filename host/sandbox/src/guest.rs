//! What the host keeps for one running plugin: its memory budget, and what it may look up.

use inquest_syntax::Vocabulary;
use std::sync::Arc;
use wasmtime::ResourceLimiter;

pub(crate) const TABLE_ELEMENTS: usize = 100_000;

/// The host's side of one instance.
pub(crate) struct Guest {
    pub memory_left: usize,
    pub out_of_memory: bool,
    pub vocabulary: Option<Arc<dyn Vocabulary>>,
}

impl ResourceLimiter for Guest {
    // One budget for all of a component's memories.
    fn memory_growing(&mut self, current: usize, desired: usize, _: Option<usize>) -> wasmtime::Result<bool> {
        let left = self.memory_left.checked_sub(desired.saturating_sub(current));
        self.out_of_memory |= left.is_none();
        self.memory_left = left.unwrap_or(self.memory_left);
        Ok(left.is_some())
    }

    fn table_growing(&mut self, _: usize, desired: usize, _: Option<usize>) -> wasmtime::Result<bool> {
        Ok(desired <= TABLE_ELEMENTS)
    }

    fn tables(&self) -> usize {
        8
    }
}
