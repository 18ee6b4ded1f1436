//! Drives the real binary, with real plugins and real models, in scratch folders. `make test` sets up what they need.

mod bench;

mod case;
mod charts;
mod claims;
mod command_line;
mod copies;
mod documentation;
mod evidence;
mod faults;
mod formats;
mod graph;
mod indexing;
mod languages;
mod magic;
mod masking;
mod meaning;
mod multisect;
mod plugins;
mod recipes;
mod sandbox;
mod scripts;
mod search;
#[cfg(feature = "remote")]
mod servers;
mod shell;
mod terminal;
mod units;
mod updates;
