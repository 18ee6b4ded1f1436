//! The flags that several operations share, and what each group turns into.

pub mod claim;
pub mod document;
mod global;
pub mod graph;
pub mod model;
mod selection;

pub use global::GlobalFlags;
pub use model::MaskFlags;
pub use selection::{Among, Narrowing, NoArguments, Selection, or_all};
