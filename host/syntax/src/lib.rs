//! Plain data about source code, as plugins report it and the index stores it. No I/O, and no language.

mod accents;
pub mod constants;
mod digest;
mod interrupt;
mod lines;
mod linkage;
mod outline;
mod reading;
mod span;
mod token;
mod typography;

pub use accents::composed;
pub use digest::hex;
pub use interrupt::Interrupt;
pub use lines::Lines;
pub use linkage::{Linkage, Names};
pub use outline::{
    Arity, Binding, Call, CallKind, Declaration, Import, Number, Outline, Unit, UnitFlags, UnitKind, Variable,
};
pub use reading::{Element, ElementFlag, Neighbour, Reading, Term, Vocabulary};
pub use span::Span;
pub use token::{Token, TokenClass};
pub use typography::explain_fault;
