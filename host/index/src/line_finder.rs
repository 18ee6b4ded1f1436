//! Turns byte offsets into lines, reading each file once while places in it keep coming.

use crate::{FileId, FileRef, Result};

/// Finds the lines of places in files. It is quickest when they come in order.
#[derive(Default)]
pub struct LineFinder {
    file: Option<FileId>,
    text: String,
    /// The last place asked for, and its line.
    last: (usize, u32),
}

impl LineFinder {
    /// The number and text of the line that holds a byte.
    pub fn quote(&mut self, file: FileRef, offset: u32) -> Result<(u32, &str)> {
        if self.file != Some(file.id) {
            self.text = file.text()?;
            self.file = Some(file.id);
            self.last = (0, 1);
        }
        let at = self.text.floor_char_boundary(offset as usize);
        let (from, line) = if at < self.last.0 { (0, 1) } else { self.last };
        self.last = (at, line + self.text[from..at].matches('\n').count() as u32);
        let start = self.text[..at].rfind('\n').map_or(0, |newline| newline + 1);
        Ok((self.last.1, self.text[start..].split('\n').next().unwrap_or_default()))
    }

    /// Of the file last quoted.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line(&mut self, file: FileRef, offset: u32) -> Result<u32> {
        Ok(self.quote(file, offset)?.0)
    }
}
