//! Lays out what leaves the review room: charts, printed pages, tables, drawings and replayable logs.
//!
//! It knows nothing of indexes or ranking, and keeps all that it is given as text.

pub mod chart;
pub mod drawing;
mod pdf;
pub mod print;
pub mod recipe;
mod table;
mod text;

pub use pdf::Fonts;
pub use table::Table;
pub use text::{inert, markup, visible};

/// With this in front, Excel reads a CSV file as UTF-8.
pub const BYTE_ORDER_MARK: char = '\u{feff}';
