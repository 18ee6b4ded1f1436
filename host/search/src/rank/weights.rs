//! Every weight of the ranking. `docs/ranking.md` says how they were fitted and what each adds.
//!
//! A score is a sum of signals times weights, and reads as a logarithm of odds: one point more is about
//! 2.7 times as likely to be the answer.

use serde::Serialize;

/// One measure that counts towards a unit's score. Signals of matching are scaled so that the average candidate has 0
/// and the best few have 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Signal {
    /// BM25 of the unit, and of its file.
    Words,
    FileWords,
    /// Closeness of the unit's vector, and of its file's.
    Meaning,
    FileMeaning,
    /// The share of the query, by rarity, that the unit holds.
    Coverage,
    /// Words of the query that stand side by side in the file.
    Phrases,
    /// The query is the unit's name; or is that in another case, or holds it.
    ExactName,
    Name,
    /// The share of the query that is in the file's path, and of the file's name that is in the query.
    Path,
    FileName,
    FileNameMeaning,
    /// Logarithms of size, each up to a cap.
    Lines,
    Blocks,
    Arithmetic,
    FileSize,
    FileBlocks,
    /// The square of the share of its words that stand in strings, as in a usage text or an option parser.
    Strings,
    Test,
    /// Example, generated, minified or vendored.
    Peripheral,
    /// In a folder that is kept for older users: `legacy`, or `v1` beside `v2`.
    Superseded,
    /// Not source code.
    Document,
    /// The rest of a file, outside its functions and classes.
    Remainder,
    /// A better-ranked unit has the same code.
    Copy,
    /// How many better results its file has had.
    SameFile,
    /// The best match among the functions that it calls, and among those that call it.
    Callee,
    Caller,
    /// It holds a magic number whose meaning the query asks for.
    Magic,
    /// The share of the query that the analyst's notes on it hold.
    Note,
    /// It passes the narrowest of a claim's term lists that any function passes.
    TermList,
    Reranker,
    /// The logarithm of a language model's odds that the unit does what is asked.
    Model,
    /// How the other phrasings of the question rank it.
    Phrasings,
}

impl Signal {
    pub fn name(self) -> String {
        format!("{self:?}").chars().enumerate().fold(String::new(), |name, (at, letter)| {
            name + if at > 0 && letter.is_uppercase() { "-" } else { "" } + &letter.to_lowercase().to_string()
        })
    }
}

/// The weights and settings of the ranking for one kind of query, a claim or a question.
pub struct Profile {
    /// What a use of a word counts for, by [`inquest_index::words::Place`].
    pub places: [f32; 6],
    /// BM25's k1 and b, for units and for files.
    pub unit_bm25: (f32, f32),
    pub file_bm25: (f32, f32),
    /// How many of the best candidates set the scale of a signal.
    pub best_few: usize,
    /// How much of the code base's average vector is taken out of the query's. All code resembles all code.
    pub centring: f32,
    pub weight: fn(Signal) -> f32,
}

pub const CLAIM: Profile = Profile {
    places: [5.0, 2.0, 1.5, 1.2, 0.7, 1.0],
    unit_bm25: (0.9, 0.6),
    file_bm25: (1.5, 0.6),
    best_few: 20,
    centring: 0.5,
    weight: |signal| match signal {
        Signal::Words => 0.95,
        Signal::FileWords => 0.65,
        Signal::Meaning => 0.65,
        Signal::FileMeaning => 0.15,
        Signal::Lines => 0.25,
        Signal::Blocks => 0.9,
        Signal::Arithmetic => 0.4,
        Signal::FileSize => -0.9,
        Signal::Strings => -7.0,
        Signal::Test => -2.5,
        Signal::Peripheral => -2.0,
        Signal::Copy => -2.0,
        Signal::Callee => 0.15,
        Signal::Caller => 0.25,
        Signal::Magic => 1.0,
        Signal::TermList => 0.1,
        Signal::Reranker => 0.9,
        Signal::Model => 1.0,
        _ => 0.0,
    },
};

pub const QUESTION: Profile = Profile {
    places: [5.0, 2.0, 1.5, 1.0, 0.6, 0.6],
    unit_bm25: (2.0, 0.5),
    file_bm25: (4.0, 0.6),
    best_few: 3,
    centring: 0.8,
    weight: |signal| match signal {
        Signal::Words => 0.45,
        Signal::FileWords => 0.8,
        Signal::Meaning => 0.1,
        Signal::FileMeaning => 0.65,
        Signal::Coverage => 1.2,
        Signal::Phrases => 0.6,
        Signal::ExactName => 30.0,
        Signal::Name => 2.0,
        Signal::Path => 1.2,
        Signal::FileName => 1.0,
        Signal::FileNameMeaning => 1.5,
        Signal::Lines => 0.25,
        Signal::Blocks => 0.1,
        Signal::FileSize => 0.3,
        Signal::FileBlocks => 0.5,
        Signal::Test => -3.0,
        Signal::Peripheral => -1.5,
        Signal::Superseded => -1.5,
        Signal::Document => -1.0,
        Signal::Remainder => -0.7,
        Signal::Copy => -1.0,
        Signal::SameFile => -3.0,
        Signal::Magic => 6.0,
        // Not fitted: a note that holds the whole question is to outweigh the best match of words.
        Signal::Note => 15.0,
        Signal::Reranker => 0.5,
        Signal::Model => 1.0,
        Signal::Phrasings => 1.0,
        _ => 0.0,
    },
};

/// Where the signals of size stop growing.
pub const LINES_CAP: u32 = 60;
pub const BLOCKS_CAP: u32 = 10;
pub const ARITHMETIC_CAP: u32 = 16;
pub const FILE_BLOCKS_CAP: u32 = 30;

/// The code's nearest words stand in for a claim's: how many, how near at least, and their worth at a similarity of 1.
pub const NEIGHBOURS: usize = 6;
pub const LEAST_NEARNESS: f32 = 0.45;
pub const NEIGHBOUR_WORTH: f32 = 0.8;
/// A preamble names the field, which much of the code shares.
pub const PREAMBLE: f32 = 0.6;
/// What the claim's own words count for beside a restatement that is trusted.
pub const OWN_WORDS: f32 = 0.5;
/// When one element is ranked apart, the others only say what it is about.
pub const OTHER_ELEMENTS: f32 = 0.2;

/// What a stand-in for a word counts for in the query's vector, beside its own weight.
pub const STAND_IN_MEANING: f32 = 0.7;
/// The rarity of a word that the code never uses, as a share of the greatest.
pub const UNKNOWN_RARITY: f32 = 0.7;
/// A part of a path that only begins or holds a word of the query: `auth` for authentication.
pub const PARTIAL_PATH: f32 = 0.7;

/// The share of a query, by rarity, that a magic number's meaning must have before the number counts.
pub const MAGIC_IN_QUESTION: f32 = 0.6;
pub const MAGIC_IN_CLAIM: f32 = 0.06;

/// Above so many units, a question is put only to those of so many files, the most promising.
pub const UNITS_SCORED: usize = 200_000;
pub const FILES_SCORED: usize = 500;
/// How many candidates get the signals that need their text, and how many a re-ranker reads.
pub const SHORTLIST: usize = 200;
pub const RERANKED: usize = 40;
/// A re-ranker reads so many words of a unit's description, for such a share of its mark. The opening says
/// what a function is for, and the rest blurs that.
pub const READINGS: [(usize, f32); 2] = [(24, 0.65), (150, 0.35)];
/// How many of a shard's commonest words get vectors.
pub const EMBEDDED_WORDS: usize = 12_000;
