//! The one place where an operation's declaration is enforced. Every door runs its calls through here.

use crate::catalogue::Call;
use crate::context::Context;
use crate::entry::{Entry, entries};
use crate::flags::{Among, MaskFlags};
use crate::operation::{IfMasked, Needs, Spans};
use crate::{Error, Result};
use clap::FromArgMatches;
use inquest_evidence::Source;
use inquest_indexing::freshness::{self, Sought};
use inquest_results::masked::{self, MaskedReport};
use inquest_results::{AnyReport, Render};
use inquest_search::Filter;
use inquest_session::{Caller, Options};
use std::path::PathBuf;

impl Call {
    pub fn run(&self, context: &Context) -> Result<AnyReport> {
        if context.options.mask.is_empty() {
            return self.run_unmasked(context);
        }
        self.check_masking()?;
        let report = self.run_unmasked(context).map_err(without_names)?;
        let code = context.whole_index()?;
        let masking = MaskFlags::default().masking(context);
        Ok(AnyReport::new(MaskedReport::new(&report, &code.graph()?, context.sandbox()?, &masking)))
    }

    fn run_unmasked(&self, context: &Context) -> Result<AnyReport> {
        self.check_caller(context.options.caller)?;
        let Some(among) = self.among() else { return self.perform(context) };
        let options = Options { several: among.folders(context)?, ..context.options.clone() };
        let mut report = self.perform(&Context { options, ..*context })?;
        report.spans_indexes = true;
        Ok(report)
    }

    /// Runs it, and adds what its result must admit.
    fn perform(&self, context: &Context) -> Result<AnyReport> {
        let mut report = self.operation.handler.perform(&self.arguments, context)?;
        let Some(index) = context.session.held_index(&context.options) else { return Ok(report) };
        if self.operation.policy.needs == Needs::Structure && report.is_empty() {
            report.added_remarks.extend(freshness::blind_spots(&index, Filter::open(), Sought::Structure));
        }
        if let Some(warning) = freshness::changed_on_disk(&index, &report.shown_paths()) {
            // A script shows no remarks, and may ask a thousand times.
            if context.door.whole_listings {
                context.warn_once(&warning);
            } else {
                report.added_remarks.push(format!("warning: {warning}"));
            }
        }
        Ok(report)
    }

    /// Its `--all` or `--tag`, if it has been given one.
    fn among(&self) -> Option<Among> {
        if self.operation.policy.spans != Spans::Several {
            return None;
        }
        Among::from_arg_matches(&self.arguments).ok().filter(Among::is_asked)
    }

    pub(crate) fn check_caller(&self, caller: Caller) -> Result<()> {
        let policy = &self.operation.policy;
        let mut command = self.operation.name.to_owned();
        if policy.callers.admit(caller) {
            let barred = policy.stricter.iter().find(|(id, callers)| !callers.admit(caller) && self.gives(id));
            let Some((id, _)) = barred else { return Ok(()) };
            let flag = self.own_arguments().find(|argument| argument.get_id() == id).and_then(|it| it.get_long());
            command.extend(flag.map(|flag| format!(" --{flag}")));
        }
        Err(if caller == Caller::Client { Error::NotForClients { command } } else { Error::NotForRecipes { command } })
    }

    fn check_masking(&self) -> Result<()> {
        let is_other = |id: &str, allowed: &[&str]| !allowed.contains(&id) && self.gives(id);
        match self.operation.policy.if_masked {
            IfMasked::Refused => Err(Error::NotWhileMasked { offered: masked_offer() }),
            IfMasked::OfferedWith(allowed)
                if self.own_arguments().any(|it| is_other(it.get_id().as_str(), allowed)) =>
            {
                Err(Error::ArgumentWhileMasked { operation: self.operation.name, allowed })
            }
            // The masked lines come from the current index.
            _ if self.among().is_some() => Err(Error::SeveralWhileMasked),
            _ => Ok(()),
        }
    }

    fn own_arguments(&self) -> impl Iterator<Item = &'static clap::Arg> {
        Entry::of(self.operation).into_iter().flat_map(Entry::own_arguments)
    }

    /// Whether it is work on one index, and so belongs in that one's log.
    pub fn is_logged(&self) -> bool {
        let policy = &self.operation.policy;
        !matches!(policy.needs, Needs::Setup | Needs::Log) && policy.spans != Spans::Named && self.among().is_none()
    }

    /// Whether it is given sources that the current index, if there is one, does not hold.
    pub fn makes_another_index(&self, context: &Context) -> bool {
        let held = context.session.places.sources(&context.options);
        if self.operation.policy.needs != Needs::Sources || held.is_empty() {
            return false;
        }
        // An import names no trees, and always makes an index. So does a split.
        let Ok(paths) = self.arguments.try_get_many::<PathBuf>("sources") else { return true };
        let given = Source::resolve(&paths.into_iter().flatten().cloned().collect::<Vec<_>>()).unwrap_or_default();
        let is_held = |source: &Source| held.iter().any(|other| other.root == source.root);
        self.gives("split") || (!given.is_empty() && !given.iter().any(is_held))
    }
}

/// The functions that a server offers while it masks code.
pub fn masked_offer() -> Vec<String> {
    entries().iter().filter(|entry| entry.operation.is_offered_masked()).map(Entry::function_name).collect()
}

fn without_names(error: Error) -> Error {
    match error.name_error().and_then(masked::cause_without_names) {
        Some(cause) => Error::NamesWithheld { cause },
        None => error,
    }
}
