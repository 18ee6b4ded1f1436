//! Finds how code hangs together: what calls what, what is called that is not here, which constants give code away,
//! and what is a copy of what.
//!
//! Calls are stored by name and resolved when asked for, by rules that each parser's manifest sets, so one
//! changed file never rewrites a graph. Every edge says how sure it is.

mod calls;
mod hierarchy;
pub mod imports;
pub mod libraries;
pub mod magic;
pub mod outside;
mod resolve;
pub mod shape;
pub mod survey;
mod target;
pub mod walk;
pub mod whole;

pub use calls::Edge;
pub use hierarchy::Relative;
pub use inquest_search::{Error, Result};
pub use resolve::{Graph, Resolution};
pub use target::{Calls, Family, Target};
