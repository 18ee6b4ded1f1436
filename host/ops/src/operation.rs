//! The declaration of an operation. Nothing in it has a default, and `gate.rs` enforces all of it.

use crate::Result;
use crate::context::Context;
use clap::{ArgMatches, Args, Command};
use inquest_results::{AnyReport, Report};
use inquest_session::Caller;

/// One thing that Inquest can be asked to do, through any door.
pub struct Operation {
    /// As it is typed: `call-path`, `claim search`.
    pub name: &'static str,
    /// Its line in `--help`.
    pub about: &'static str,
    pub(crate) policy: Policy,
    pub(crate) handler: &'static dyn Perform,
}

impl Operation {
    /// The words of its name.
    pub fn path(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.name.split(' ')
    }

    /// Whether it leaves the index, the analyst's records and the set-up as they are.
    pub fn only_reads(&self) -> bool {
        matches!(self.policy.writes, Writes::Nothing | Writes::Output)
    }

    /// Whether it works on what the current index holds, so that `--refresh` has something to do before it.
    pub fn reads_index(&self) -> bool {
        !matches!(self.policy.needs, Needs::Setup | Needs::Sources)
    }

    pub fn is_offered_masked(&self) -> bool {
        self.policy.if_masked != IfMasked::Refused
    }
}

/// What an operation works on.
#[derive(Clone, Copy, PartialEq)]
pub enum Needs {
    /// Inquest's own set-up, and no code. It is in no index's log.
    Setup,
    /// What an index is made from. It is logged in the index that it has made.
    Sources,
    /// The current index, or its case.
    Index,
    /// The definitions and calls that parsers found. An empty result says how many files have none.
    Structure,
    /// The index's log, in which it is not entered itself.
    Log,
}

/// What an operation may change.
#[derive(Clone, Copy, PartialEq)]
pub enum Writes {
    Nothing,
    /// A file that holds its result, where the caller asks for one.
    Output,
    /// The analyst's own records: the case, or a claim file.
    Records,
    Index,
    /// Settings or plugins.
    Setup,
}

/// Who may call an operation, and so through which doors.
#[derive(Clone, Copy, PartialEq)]
pub enum Callers {
    Anyone,
    /// The user, and a server's clients. A recipe may come from a stranger.
    NoRecipe,
    User,
}

impl Callers {
    pub fn admit(self, caller: Caller) -> bool {
        match self {
            Self::Anyone => true,
            Self::NoRecipe => caller != Caller::Recipe,
            Self::User => caller == Caller::User,
        }
    }
}

/// Which indexes an operation works on.
#[derive(Clone, Copy, PartialEq)]
pub enum Spans {
    /// Those that `--index` means.
    Current,
    /// It takes `--all` and `--tag` too, and then searches those indexes as one.
    Several,
    /// Those that its own arguments name. It is in no index's log.
    Named,
}

/// What a server that masks code does with an operation.
#[derive(Clone, Copy, PartialEq)]
pub enum IfMasked {
    /// It would hand out the code's words, or has them in prose.
    Refused,
    /// Only the fields that `inquest_results::masked` lets through are shown.
    Offered,
    /// The same, but no other arguments than these are taken.
    OfferedWith(&'static [&'static str]),
}

/// What an operation needs and does, and who may call it.
#[derive(Clone, Copy)]
pub struct Policy {
    pub needs: Needs,
    pub writes: Writes,
    pub callers: Callers,
    pub spans: Spans,
    pub if_masked: IfMasked,
    /// Arguments, by their fields' names, that fewer callers may give.
    pub stricter: &'static [(&'static str, Callers)],
}

impl Policy {
    pub const fn new(needs: Needs, writes: Writes, callers: Callers, spans: Spans, if_masked: IfMasked) -> Self {
        Self { needs, writes, callers, spans, if_masked, stricter: &[] }
    }

    pub const fn stricter_with(self, stricter: &'static [(&'static str, Callers)]) -> Self {
        Self { stricter, ..self }
    }

    #[cfg(test)]
    pub fn named_arguments(&self) -> Vec<&'static str> {
        let allowed = if let IfMasked::OfferedWith(allowed) = self.if_masked { allowed } else { &[] };
        self.stricter.iter().map(|(id, _)| *id).chain(allowed.iter().copied()).collect()
    }
}

/// An operation's function, from its arguments to its response.
pub struct Handler<Request, Response>(pub fn(Request, &Context) -> Result<Response>);

/// A [`Handler`] of any types.
pub trait Perform: Sync {
    /// What adds its arguments to a command.
    fn arguments(&self) -> fn(Command) -> Command;
    fn perform(&self, matches: &ArgMatches, context: &Context) -> Result<AnyReport>;
}

impl<Request: Args, Response: Report + 'static> Perform for Handler<Request, Response> {
    fn arguments(&self) -> fn(Command) -> Command {
        Request::augment_args
    }

    fn perform(&self, matches: &ArgMatches, context: &Context) -> Result<AnyReport> {
        Ok(AnyReport::new(self.0(Request::from_arg_matches(matches)?, context)?))
    }
}
