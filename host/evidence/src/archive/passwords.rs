//! The passwords of encrypted archives.

/// What the user has given for one build. It cannot be printed or serialised, so that no log or index can hold it.
#[derive(Clone, Default)]
pub struct Passwords(Vec<String>);

impl Passwords {
    /// Takes one from each line that is not empty. Spaces count.
    pub fn add_lines(&mut self, text: &str) {
        self.0.extend(text.lines().filter(|line| !line.is_empty()).map(str::to_owned));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn each(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// Why something encrypted was not read.
    pub(crate) fn reason(&self) -> &'static str {
        if self.is_empty() {
            "encrypted; give `index` --ask-password or --password-file"
        } else {
            "encrypted, and no password that was given opens it"
        }
    }
}
