//! The operations as commands, and a call of one with its arguments.

use crate::flags::{Among, GlobalFlags};
use crate::operation::{Operation, Spans};
use crate::{Result, commands};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches, Parser, Subcommand};

pub fn operations() -> impl Iterator<Item = &'static Operation> {
    commands::ALL.iter().copied().flatten()
}

fn named(name: &str) -> Option<&'static Operation> {
    operations().find(|operation| operation.name == name)
}

/// An operation, with the arguments that it has been given.
pub struct Call {
    pub operation: &'static Operation,
    pub(crate) arguments: ArgMatches,
}

impl Call {
    /// Whether the caller gave this argument, as opposed to leaving it at its default.
    pub(crate) fn gives(&self, id: &str) -> bool {
        self.arguments.value_source(id) == Some(ValueSource::CommandLine)
    }
}

impl Subcommand for Call {
    /// Only a command that is used gets its arguments, since setting all of them up would slow every search.
    fn augment_subcommands(mut root: Command) -> Command {
        for operation in operations() {
            let Some((group, _)) = operation.name.split_once(' ') else {
                root = root.subcommand(command(operation).defer(|command| with_arguments(command, "")));
                continue;
            };
            if root.find_subcommand(group).is_none() {
                let about = commands::GROUPS.iter().find(|(name, _)| *name == group).map_or("", |(_, about)| about);
                root = root.subcommand(Command::new(group).about(about).defer(with_members));
            }
        }
        root
    }

    fn augment_subcommands_for_update(root: Command) -> Command {
        Self::augment_subcommands(root)
    }

    fn has_subcommand(name: &str) -> bool {
        operations().any(|operation| operation.path().next() == Some(name))
    }
}

fn command(operation: &Operation) -> Command {
    Command::new(operation.path().last().unwrap_or_default()).about(operation.about)
}

fn with_members(group: Command) -> Command {
    let prefix = format!("{} ", group.get_name());
    let members = operations().filter(|operation| operation.name.starts_with(&prefix));
    let members = members.map(|operation| with_arguments(command(operation), &prefix));
    group.subcommands(members).subcommand_required(true).arg_required_else_help(true)
}

/// `prefix` is the name of the command's group, with a space.
fn with_arguments(command: Command, prefix: &str) -> Command {
    let Some(operation) = named(&format!("{prefix}{}", command.get_name())) else { return command };
    let mut command = operation.handler.arguments()(command);
    if operation.policy.spans == Spans::Several {
        command = Among::augment_args(command);
    }
    // clap would take the doc comment of any struct of flags for the command's own.
    command.about(operation.about).long_about(None)
}

impl FromArgMatches for Call {
    fn from_arg_matches(mut matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut path = Vec::new();
        while let Some((name, inner)) = matches.subcommand() {
            path.push(name);
            matches = inner;
        }
        let operation = named(&path.join(" ")).ok_or_else(|| clap::Error::new(ErrorKind::MissingSubcommand))?;
        Ok(Self { operation, arguments: matches.clone() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// A call, and the flags that go with any call.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, disable_help_subcommand = true)]
pub struct Invocation {
    #[command(subcommand)]
    pub call: Call,
    #[command(flatten)]
    pub flags: GlobalFlags,
}

impl Invocation {
    /// From words as they would follow `inquest` on a command line.
    pub fn from_words(words: &[String]) -> Result<Self> {
        Ok(Self::try_parse_from(words)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operation::{Callers, Writes};

    #[test]
    fn every_operation_has_a_name_of_its_own_and_its_group_has_help() {
        for operation in operations() {
            assert_eq!(operations().filter(|other| other.name == operation.name).count(), 1, "{}", operation.name);
            if let Some((group, _)) = operation.name.split_once(' ') {
                assert!(commands::GROUPS.iter().any(|(name, _)| *name == group), "{group}");
            }
        }
    }

    #[test]
    fn no_recipe_may_change_an_index_or_the_set_up() {
        for Operation { name, policy, .. } in operations() {
            let is_guarded = policy.callers != Callers::Anyone || !policy.stricter.is_empty();
            assert!(is_guarded || !matches!(policy.writes, Writes::Index | Writes::Setup), "{name}");
        }
    }
}
