//! Lays out what leaves the review room. It knows nothing of indexes or ranking, and keeps all that it is given as text.

pub mod chart;
mod text;

pub use text::{inert, markup, visible};
