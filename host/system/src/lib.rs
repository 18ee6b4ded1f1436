//! Paths and files, where operating systems differ. It knows nothing of what the files hold.

mod files;
mod paths;
mod windows_names;

pub use files::{patiently, replace_file};
pub use paths::{exact, expand_wildcards, is_inside, native, real};
pub use windows_names::{is_device_name, portable_name};
