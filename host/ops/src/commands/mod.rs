//! One module for each operation, or for a few that belong together. Each has a list named `OPERATIONS`.
//!
//! `build.rs` gathers those lists in the order of the lines below, which is that of `--help`.

use crate::operation::Operation;

// Indexes
mod index;
mod upkeep;
mod status;
mod files;
mod manifest;
mod verify;
mod transfer;
mod collection;
mod reindex;
mod purge;

// Searching
mod units;
mod extract;
mod search;
mod multisect;
mod find;
mod prompt_context;
mod vocabulary;
mod similar;

// Calls, classes and constants
mod calls;
mod walks;
mod survey;
mod importers;
mod relatives;
mod unresolved;
mod magic;
mod strings;

// Copies, and a first look
mod dupes;
mod diff;
mod compare;
mod pattern;
mod overview;

// Claims and models
mod claim_restate;
mod claim_save;
mod claim_terms;
mod claim_search;
mod claim_analyze;
mod claim_chart;
mod claim_review;
mod claim_assess;
mod analyze;
mod ask;
mod model_check;

// History
mod history_index;
mod history_find;
mod history_related;
mod history_first;

// The case
mod note;
mod sets;
mod print;
mod log;
mod mask;

// The set-up
mod plugin_authoring;
mod plugin;
mod configure;
mod doctor;

pub static ALL: &[&[Operation]] = include!(concat!(env!("OUT_DIR"), "/operations.rs"));

/// The first word of each name that has two, with its line in `--help`.
pub const GROUPS: [(&str, &str); 6] = [
    ("claim", "Put a patent claim to the code"),
    ("model", "Test a language model before its verdicts are believed"),
    ("history", "Search the git history"),
    ("note", "Keep notes and tags on units"),
    ("sets", "Keep sets of units under names"),
    ("plugin", "Write, build, check and install plugins"),
];
