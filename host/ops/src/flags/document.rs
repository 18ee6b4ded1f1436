//! The flags of the commands that make a document for the other side.

use crate::{Error, Result};
use clap::Args;
use inquest_case::CaptionChange;
use inquest_documents::Fonts;
use std::path::PathBuf;

pub const LACKS_CHARACTERS: &str =
    "No font has some of the characters, so the PDF spells them as <U+4E2D>; name one that does with --font FILE.";

#[derive(Args)]
pub struct FontFlags {
    /// A TrueType or OpenType file for the characters that a PDF's own fonts lack; may be repeated. The system's
    /// fonts are tried after these
    #[arg(long, value_name = "FILE")]
    font: Vec<PathBuf>,
}

impl FontFlags {
    pub fn fonts(&self) -> Result<Fonts> {
        Fonts::with_files(&self.font).map_err(Error::Document)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Caption, which the case keeps for the next chart")]
pub struct CaptionFlags {
    /// The parties, the court and the number of the case
    #[arg(long, value_name = "TEXT")]
    matter: Option<String>,
    /// The accused product
    #[arg(long, value_name = "TEXT")]
    product: Option<String>,
    /// The accused product's version
    #[arg(long, value_name = "TEXT")]
    product_version: Option<String>,
    /// The confidentiality legend. By default, that of the last print
    #[arg(long, value_name = "TEXT")]
    legend: Option<String>,
}

impl CaptionFlags {
    pub fn change(&self) -> CaptionChange {
        CaptionChange {
            matter: self.matter.clone(),
            product: self.product.clone(),
            version: self.product_version.clone(),
            legend: self.legend.clone(),
        }
    }
}
