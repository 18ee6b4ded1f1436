//! The summary of an index, as text.

use crate::report::Render;
use inquest_console::{Look, Page, count, number, size};
use inquest_evidence::Caveat;
use inquest_index::Status;
use inquest_indexing::{Summary, Tally};
use std::cmp::Reverse;

const LABEL_WIDTH: usize = 11;

impl Render for Summary {
    fn render(&self, page: &mut Page) {
        let mut row = |label: &str, text: String| {
            page.put(Look::Faint, format!("{label:LABEL_WIDTH$}")).line(Look::Plain, text);
        };
        row("Index", format!("{} ({}, at {})", self.name, size(self.index_bytes), self.folder));
        for source in &self.sources {
            row("Source", source.clone());
        }
        row("Files", describe_files(self));
        if self.members > 0 {
            row("", format!("{} of them in archives", number(self.members)));
        }
        for (position, (&caveat, &files)) in self.caveats.iter().enumerate() {
            row(if position == 0 { "Caveats" } else { "" }, describe_caveat(caveat, files));
        }
        if !self.rules.is_empty() {
            row("Rules", self.rules.join(" "));
        }
        row("Vectors", if self.embedders.is_empty() { "none".into() } else { self.embedders.join(", ") });
        let Tally { lines, functions, classes, .. } = self.all;
        row(
            "Contents",
            format!("{}, {}, {}", count(lines, "line"), count(functions, "function"), count(classes, "class")),
        );

        let mut languages: Vec<_> = self.languages.iter().collect();
        languages.sort_by_key(|(_, tally)| Reverse(tally.lines));
        let (parsed, unparsed): (Vec<_>, Vec<_>) = languages.into_iter().partition(|(_, tally)| tally.parsed > 0);
        for (name, tally) in parsed {
            let files = count(tally.files, "file");
            let lines = count(tally.lines, "line");
            let functions = count(tally.functions, "function");
            row("", format!("{name:11} {files:>12} {lines:>17} {functions:>18}"));
        }
        if !unparsed.is_empty() {
            let each: Vec<_> = unparsed.iter().map(|(name, it)| format!("{name} ({})", number(it.files))).collect();
            page.put(Look::Faint, "Text only  ").paragraph(LABEL_WIDTH, Look::Plain, &each.join(", "));
        }
    }

    fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.all.files == 0 {
            remarks.push("The sources hold no files.".into());
        }
        if let Some(&skipped @ 1..) = self.statuses.get(&Status::Skipped) {
            remarks.push(format!("Not read: {}; `files --status skipped` says why.", count(skipped, "file")));
        }
        if !self.caveats.is_empty() {
            remarks.push("`files --caveats` lists the files that have a caveat.".into());
        }
        remarks
    }
}

fn describe_caveat(caveat: Caveat, files: usize) -> String {
    let (noun, rest) = match caveat {
        Caveat::InvalidBytes => ("file", " with invalid bytes"),
        Caveat::DoubtfulEncoding => ("file", " whose encoding is a guess"),
        Caveat::UnreadArchive => ("unread archive", ""),
        Caveat::Encrypted => ("encrypted file", " unread; `index` takes --ask-password or --password-file"),
        Caveat::UnreadDocument => ("unread document", ", such as a scanned PDF"),
        Caveat::PagesWithoutText => ("document", " with pages that have no text"),
        Caveat::Namesake => ("member", " with the same name as an earlier one of the same archive"),
        Caveat::OneCommit => ("git bundle or bare clone", ", read at one commit; `history` searches the others"),
        Caveat::Decrypted => ("decrypted file", ""),
        Caveat::LocalTime => ("file", " with a local time"),
    };
    count(files, noun) + rest
}

fn describe_files(summary: &Summary) -> String {
    let all = format!("{} ({})", number(summary.all.files), size(summary.bytes));
    let occurring = summary.statuses.iter().filter(|(_, files)| **files > 0);
    let each: Vec<_> = occurring.map(|(status, files)| format!("{} {}", number(*files), status.name())).collect();
    if each.is_empty() { all } else { format!("{all}: {}", each.join(", ")) }
}
