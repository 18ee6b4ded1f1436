//! The formats that a claim chart is saved in.

mod csv;
mod docx;
mod html;
mod markdown;
#[cfg(test)]
mod tests;
pub mod wording;

pub use self::csv::write as to_csv;
pub use docx::write as to_docx;
pub use html::write as to_html;
pub use markdown::write as to_markdown;
