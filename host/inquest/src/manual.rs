//! Shell completions and the manual page, from the commands' own definitions.

use clap::Command;
use clap_mangen::Man;
use std::io::{self, Write};

pub fn completions(mut root: Command, shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut root, "inquest", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// One page for all commands, so that one search covers them.
pub fn page(root: Command) -> io::Result<String> {
    let mut root = root.disable_help_subcommand(true);
    let mut out = Vec::new();
    root.build();
    let man = Man::new(root.clone());
    man.render_title(&mut out)?;
    man.render_name_section(&mut out)?;
    man.render_synopsis_section(&mut out)?;
    man.render_extra_section(&mut out)?;
    man.render_options_section(&mut out)?;
    writeln!(out, ".SH COMMANDS")?;
    commands(&root, "inquest", &mut out)?;
    Ok(String::from_utf8_lossy(&out).into_owned())
}

fn commands(parent: &Command, path: &str, out: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands() {
        let path = format!("{path} {}", command.get_name());
        if command.has_subcommands() {
            commands(command, &path, out)?;
            continue;
        }
        let arguments = command.get_arguments().filter(|argument| !argument.is_global_set()).cloned();
        let mut alone = Command::new(path.clone()).disable_help_flag(true).args(arguments);
        alone = alone.about(command.get_about().cloned().unwrap_or_default());
        alone = command.get_after_help().cloned().into_iter().fold(alone, Command::after_help);
        let man = Man::new(alone.clone());
        let mut own = Vec::new();
        man.render_description_section(&mut own)?;
        if alone.get_arguments().next().is_some() {
            man.render_options_section(&mut own)?;
        }
        man.render_extra_section(&mut own)?;
        writeln!(out, ".SS \"{path}\"")?;
        // Each piece comes as a section of its own, with a preamble.
        for line in
            String::from_utf8_lossy(&own).lines().filter(|line| !line.starts_with(".ie") && !line.starts_with(".el"))
        {
            writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
    }
    Ok(())
}
