//! The user's side of the work: Inquest's folders and settings, and the indexes, models and plugins that they lead to.
//!
//! A [`Session`] holds what lasts from one command to the next. One command sees it through its [`Options`], by way of
//! [`Indexes`], [`Models`], [`Inputs`] and [`Outputs`]. This crate knows nothing of flags or of how results are shown.

mod about;
mod config;
pub mod doctor;
mod error;
pub mod files;
mod indexes;
mod inputs;
mod model_checks;
mod models;
mod options;
mod outputs;
pub mod places;
pub mod plugin_management;
pub mod plugins;
mod session;
pub mod settings;

pub use about::About;
pub use error::{Error, Result, WriteRefusal};
pub use indexes::Indexes;
pub use inputs::Inputs;
pub use model_checks::ModelCheck;
pub use models::{Models, NoMeaning};
pub use options::{Caller, Options};
pub use outputs::{Outputs, RESULT_ENDINGS};
pub use places::Places;
pub use session::{Session, lock};
