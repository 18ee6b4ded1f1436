//! What an analyst should know of a file beyond its status, kept so that it can be counted and listed.

/// One thing to know of a file. Indexes store their numbers, so a new one goes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Caveat {
    /// Some of its bytes mean nothing in its encoding.
    InvalidBytes,
    /// Several encodings fit it, and the other files do not say which is right.
    DoubtfulEncoding,
    /// An archive of which some or all was not read.
    UnreadArchive,
    /// It is encrypted, and no password opened it.
    Encrypted,
    /// A document that gave no text.
    UnreadDocument,
    /// A document that gave text, but none for some pages.
    PagesWithoutText,
    /// Its archive has an earlier member of the same name.
    Namesake,
    /// A git repository or bundle, of which the files of one commit are read.
    OneCommit,
    /// A password opened it.
    Decrypted,
    /// Its time is what some clock showed, in an unknown zone.
    LocalTime,
}

impl Caveat {
    /// Those that mean that some evidence may be missing or misread.
    pub const WARNINGS: [Self; 8] = [
        Self::InvalidBytes,
        Self::DoubtfulEncoding,
        Self::UnreadArchive,
        Self::Encrypted,
        Self::UnreadDocument,
        Self::PagesWithoutText,
        Self::Namesake,
        Self::OneCommit,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::InvalidBytes => "invalid_bytes",
            Self::DoubtfulEncoding => "doubtful_encoding",
            Self::UnreadArchive => "unread_archive",
            Self::Encrypted => "encrypted",
            Self::UnreadDocument => "unread_document",
            Self::PagesWithoutText => "pages_without_text",
            Self::Namesake => "namesake",
            Self::OneCommit => "one_commit",
            Self::Decrypted => "decrypted",
            Self::LocalTime => "local_time",
        }
    }
}

/// A set of [`Caveat`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Caveats(pub u16);

impl Caveats {
    pub fn has(self, caveat: Caveat) -> bool {
        self.0 & Self::from(caveat).0 != 0
    }

    pub fn add(&mut self, caveats: impl Into<Self>) {
        self.0 |= caveats.into().0;
    }

    /// Those of its caveats that are [warnings](Caveat::WARNINGS).
    pub fn warnings(self) -> impl Iterator<Item = Caveat> {
        Caveat::WARNINGS.into_iter().filter(move |&caveat| self.has(caveat))
    }
}

impl From<Caveat> for Caveats {
    fn from(caveat: Caveat) -> Self {
        Self(1 << caveat as u16)
    }
}
