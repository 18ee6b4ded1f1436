//! Changes to the rules that decide what an index holds.

use inquest_console::{count, number};
use inquest_evidence::{ListedFile, Rules};

/// Above this share of the files, what git would ignore is worth a word.
const MUCH: f32 = 0.1;

/// What one run says about an index's rules. An empty list leaves a rule as it stands, and `none` clears it.
#[derive(Clone, Default)]
pub struct RuleChanges {
    pub extensions: Vec<String>,
    pub exclude_extensions: Vec<String>,
    pub exclude: Vec<String>,
    pub gitignore: Option<bool>,
    pub max_file_size: Option<u64>,
    pub language_map: Vec<String>,
    /// Forget the rules of earlier runs.
    pub reset: bool,
}

impl RuleChanges {
    pub(crate) fn over(&self, standing: Rules, encoding: &[String]) -> Rules {
        let standing = if self.reset { Rules::default() } else { standing };
        let list = |given: &[String], standing| match given {
            [] => standing,
            _ => given.iter().filter(|item| !["none", ""].contains(&item.trim())).cloned().collect(),
        };
        Rules {
            extensions: list(&self.extensions, standing.extensions),
            exclude_extensions: list(&self.exclude_extensions, standing.exclude_extensions),
            exclude: list(&self.exclude, standing.exclude),
            gitignore: self.gitignore.unwrap_or(standing.gitignore),
            max_file_size: self.max_file_size.or(standing.max_file_size),
            encoding: list(encoding, standing.encoding),
            language_map: list(&self.language_map, standing.language_map),
        }
    }
}

/// As they would be typed.
pub fn describe(rules: &Rules) -> Vec<String> {
    let lists = [
        ("extensions", &rules.extensions),
        ("exclude-extensions", &rules.exclude_extensions),
        ("language-map", &rules.language_map),
    ];
    let mut typed = Vec::new();
    for (name, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
        typed.push(format!("--{name} {}", list.join(",")));
    }
    typed.extend(rules.exclude.iter().map(|glob| format!("--exclude {glob}")));
    typed.extend(rules.encoding.iter().map(|rule| format!("--encoding {rule}")));
    if rules.gitignore {
        typed.push("--gitignore".into());
    }
    typed.extend(rules.max_file_size.map(|size| format!("--max-file-size {size}")));
    typed
}

/// One line in an ignore file can hide a whole production.
pub fn what_git_ignores(files: &[ListedFile], rules: &Rules) -> Option<String> {
    let is_gits_own = |file: &ListedFile| file.path.split('/').any(|part| part == ".git");
    let reasons = inquest_evidence::ignored(files);
    let produced: Vec<_> = files.iter().zip(reasons).filter(|(file, _)| !is_gits_own(file)).collect();
    let hidden = produced.iter().filter(|(_, reason)| reason.is_some()).count();
    if hidden as f32 <= produced.len() as f32 * MUCH {
        return None;
    }
    let share = format!("{} of {}", number(hidden), count(produced.len(), "file"));
    Some(if rules.gitignore {
        format!("--gitignore left out {share}; `files --status skipped` names each rule, and --no-gitignore undoes it.")
    } else {
        format!("The evidence's .gitignore would hide {share}. They are indexed; --gitignore leaves them out.")
    })
}
