//! The flags of the commands that ask the call graph.

use super::selection::Selection;
use crate::context::Context;
use clap::{Args, ValueEnum};
use inquest_graph::Target;
use inquest_results::rows::drawing::Notation;

#[derive(Args)]
pub struct TargetFlags {
    /// `NAME`, `Class::name`, `FILE@NAME` or `FILE:LINE`; for callers, also a name from a library, such as `printf`
    #[arg(value_name = "UNIT")]
    name: String,
    /// Where the name is ambiguous, take everything that it could mean
    #[arg(long)]
    all: bool,
}

impl TargetFlags {
    pub fn target(&self, context: &Context) -> Target<'_> {
        Target { name: &self.name, casing: context.options.casing(), takes_all: self.all }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Dot,
    Mermaid,
}

#[derive(Args)]
pub struct GraphOutput {
    /// Draw the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    pub selection: Selection,
}

impl GraphOutput {
    pub fn notation(&self) -> Option<Notation> {
        match self.format {
            Format::Text => None,
            Format::Dot => Some(Notation::Dot),
            Format::Mermaid => Some(Notation::Mermaid),
        }
    }
}
