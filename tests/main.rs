//! Drives the real binary, with real plugins and real models, in scratch folders. `make test` sets up what they need.

mod bench;
mod served;

mod archives;
mod case;
mod charts;
mod claim_files;
mod claims;
mod collection;
mod command_line;
#[cfg(unix)]
mod contentions;
mod copies;
mod decisions;
#[cfg(target_os = "linux")]
mod delivery;
mod documentation;
mod encodings;
mod evidence;
mod faults;
mod findings;
mod formats;
mod graph;
mod guide;
mod history;
mod indexing;
mod languages;
mod magic;
mod masking;
mod mcp;
mod meaning;
#[cfg(feature = "remote")]
mod model_check;
mod multisect;
mod plugins;
mod printing;
mod quotes;
mod recipes;
mod restating;
mod sandbox;
mod scripts;
mod search;
#[cfg(feature = "remote")]
mod servers;
mod serving;
mod setup;
mod shell;
mod terminal;
mod units;
mod updates;
mod viewer;
#[cfg(feature = "wine")]
mod windows;
