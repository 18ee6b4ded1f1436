//! The flags that decide what an index holds.

use crate::page::count;
use crate::{Context, Result, read_text};
use clap::Args;
use inquest_evidence::{Entry, Rules, Sieve};

pub const WHEN: &str = "\
Everything is indexed unless a flag above, or the file `ignore` in your configuration folder, leaves it out; `files`
still lists what was left out. These flags, and --encoding, act when the index is built, and it keeps them for updates.
To narrow one search instead, give that search --path, --exclude-path, --language or --exclude-tests.";

/// Above this share of the files, what git would ignore is worth a word.
const MUCH: f32 = 0.1;

#[derive(Args, Debug)]
#[command(next_help_heading = "What the index holds (kept for updates; `none` clears a list)")]
pub struct Flags {
    /// Only files with these extensions, also inside archives: `c,h,cpp`
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    extensions: Vec<String>,
    /// No files with these extensions
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    exclude_extensions: Vec<String>,
    /// No paths that match, as in an ignore file: `build`, `src/gen`, `*.log`. May be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Obey the evidence's own .gitignore files, and leave out .git
    #[arg(long, overrides_with = "no_gitignore")]
    gitignore: bool,
    /// Stop obeying them
    #[arg(long)]
    no_gitignore: bool,
    /// List larger files as skipped: `500k`, up to `1G` [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_file_size: Option<u64>,
    /// Read these files as this language, or as `text`: `*.inc=php`
    #[arg(long, value_name = "GLOB=LANGUAGE", value_delimiter = ',')]
    language_map: Vec<String>,
    /// Forget those of these flags that earlier runs gave
    #[arg(long)]
    reset_rules: bool,
}

impl Flags {
    pub fn over(&self, standing: Rules, encoding: &[String]) -> Rules {
        let standing = if self.reset_rules { Rules::default() } else { standing };
        let list = |given: &[String], standing| match given {
            [] => standing,
            _ => given.iter().filter(|item| !["none", ""].contains(&item.trim())).cloned().collect(),
        };
        Rules {
            extensions: list(&self.extensions, standing.extensions),
            exclude_extensions: list(&self.exclude_extensions, standing.exclude_extensions),
            exclude: list(&self.exclude, standing.exclude),
            gitignore: self.gitignore || (standing.gitignore && !self.no_gitignore),
            max_file_size: self.max_file_size.or(standing.max_file_size),
            encoding: list(encoding, standing.encoding),
            language_map: list(&self.language_map, standing.language_map),
        }
    }
}

impl Context<'_> {
    /// With the user's own ignore list.
    pub(crate) fn sieve(&self, rules: Rules) -> Result<Sieve> {
        let own = self.session.places.config.join("ignore");
        Ok(Sieve::new(rules, &if own.is_file() { read_text(&own)? } else { String::new() })?)
    }
}

/// As they would be typed.
pub fn describe(rules: &Rules) -> Vec<String> {
    let joined = [
        ("extensions", &rules.extensions),
        ("exclude-extensions", &rules.exclude_extensions),
        ("language-map", &rules.language_map),
    ];
    let joined = joined
        .into_iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(flag, list)| format!("--{flag} {}", list.join(",")));
    joined
        .chain(rules.exclude.iter().map(|glob| format!("--exclude {glob}")))
        .chain(rules.encoding.iter().map(|rule| format!("--encoding {rule}")))
        .chain(rules.gitignore.then(|| "--gitignore".into()))
        .chain(rules.max_file_size.map(|size| format!("--max-file-size {size}")))
        .collect()
}

/// One line in an ignore file can hide a whole production.
pub fn what_git_ignores(entries: &[Entry], is_obeyed: bool) -> Option<String> {
    let reasons = inquest_evidence::ignored(entries);
    let is_gits_own = |entry: &Entry| entry.path.split('/').any(|part| part == ".git");
    let product: Vec<_> = entries.iter().zip(reasons).filter(|(entry, _)| !is_gits_own(entry)).collect();
    let hidden = product.iter().filter(|(_, reason)| reason.is_some()).count();
    let share = format!("{} of {}", count(hidden, ""), count(product.len(), "file"));
    (hidden as f32 > product.len() as f32 * MUCH).then(|| match is_obeyed {
        true => format!(
            "--gitignore left out {share}; `files --status skipped` names each rule, and --no-gitignore undoes it."
        ),
        false => {
            format!("The evidence's .gitignore would hide {share}. They are indexed; --gitignore leaves them out.")
        }
    })
}

fn parse_size(text: &str) -> Result<u64, String> {
    let lower = text.trim().to_lowercase();
    let (number, unit) = lower.split_at(lower.find(|c: char| c.is_alphabetic()).unwrap_or(lower.len()));
    let shift = ["", "k", "m", "g"].iter().position(|known| *known == unit.trim_end_matches('b').trim_end_matches('i'));
    match (number.trim().parse::<f64>(), shift) {
        (Ok(number), Some(shift)) if number > 0.0 => Ok((number * (1u64 << (10 * shift)) as f64) as u64),
        _ => Err("give a size such as 500k or 64M".into()),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_take_units() {
        assert_eq!(
            ["10", "2k", "1.5 MB", "1GiB"].map(|size| super::parse_size(size).unwrap()),
            [10, 2048, 3 << 19, 1 << 30]
        );
        assert!(["", "0", "-1", "5x"].iter().all(|size| super::parse_size(size).is_err()));
    }
}
