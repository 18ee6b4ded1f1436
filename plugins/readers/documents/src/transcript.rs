//! The text that a reader gives back.

/// Starts a line that is in the document, but is no part of its running text.
pub const ASIDE: &str = "[aside] ";

/// A document's paragraphs, one to a line, and what stands beside them.
#[derive(Default)]
pub struct Transcript {
    body: String,
    asides: String,
}

impl Transcript {
    /// `label` is the paragraph's automatic number, and may be empty.
    pub fn add_paragraph(&mut self, label: &str, text: &str) {
        let label = label.trim();
        if !label.is_empty() {
            self.body += label;
            self.body.push(' ');
        }
        self.body += text;
        self.body.push('\n');
    }

    pub fn add_aside(&mut self, text: &str) {
        for line in text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
            self.asides += ASIDE;
            self.asides += line;
            self.asides.push('\n');
        }
    }

    pub fn has_running_text(&self) -> bool {
        !self.body.is_empty()
    }

    /// Adds all of a header, a note or the like.
    pub fn set_aside(&mut self, other: Transcript) {
        self.add_aside(&other.body);
        self.asides += &other.asides;
    }

    /// The paragraphs, and then the asides.
    pub fn into_text(self) -> String {
        self.body + &self.asides
    }
}
