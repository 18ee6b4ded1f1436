//! Indexes, and what has been done to them, as text.

use crate::listing::Rows;
use crate::report::Render;
use inquest_console::{Look, Page, count, day_of, size};
use inquest_indexing::purge::Purged;
use inquest_indexing::upkeep::{Embedded, Vacuumed};
use inquest_indexing::{CodeBase, Updated, describe_changes};

const SOURCES_SHOWN: usize = 3;

impl Rows for CodeBase {
    const NOUN: &'static str = "code base";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.plain(if row.current { "* " } else { "  " }).put(Look::Name, &row.name);
            for tag in &row.about.tags {
                page.put(Look::Type, format!(" #{tag}"));
            }
            if let Some(error) = &row.error {
                page.line(Look::Bad, format!("  {error}"));
            } else {
                let files = count(row.files, "file");
                page.line(Look::Faint, format!("  {files}, {}, built {}", size(row.index_bytes), day_of(&row.built)));
            }
            for line in row.about.description.lines() {
                page.indent(4).paragraph(4, Look::Plain, line);
            }
            for source in row.sources.iter().take(SOURCES_SHOWN) {
                page.indent(4).line(Look::Path, source);
            }
            if row.sources.len() > SOURCES_SHOWN {
                page.line(Look::Faint, format!("    and {} more", row.sources.len() - SOURCES_SHOWN));
            }
        }
    }
}

impl Rows for Updated {
    const NOUN: &'static str = "code base";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.put(Look::Name, &row.name).line(Look::Plain, format!("  {}", describe_changes(row.changes)));
        }
    }
}

impl Render for Embedded {
    fn render(&self, page: &mut Page) {
        let all = if self.embedders.is_empty() { "none".into() } else { self.embedders.join(", ") };
        let units = count(self.units, "unit");
        page.line(Look::Plain, format!("Embedded {units} with {}. The index has vectors from: {all}.", self.embedder));
    }
}

impl Render for Vacuumed {
    fn render(&self, page: &mut Page) {
        let before = size(self.bytes_before);
        page.line(Look::Plain, format!("The index took {before}, and now takes {}.", size(self.bytes_after)));
    }
}

impl Render for Purged {
    fn render(&self, page: &mut Page) {
        page.line(Look::Plain, format!("Removed {} ({}, at {}).", self.name, size(self.bytes), self.folder));
        if !self.left.is_empty() {
            page.line(Look::Caution, "These files are yours, and are still there. They may quote the evidence:");
        }
        for path in &self.left {
            page.indent(2).line(Look::Path, path);
        }
    }
}
