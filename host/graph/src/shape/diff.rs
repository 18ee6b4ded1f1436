//! How two units differ, line by line.

use crate::Result;
use inquest_index::UnitRef;
use inquest_syntax::Lines;
use serde::Serialize;
use similar::TextDiff;

/// The lines of two units, side by side.
pub struct Diff {
    /// The share of their lines that are the same.
    pub similarity: f32,
    pub lines: Vec<DiffLine>,
}

/// A line of either unit, or of both.
#[derive(Serialize)]
pub struct DiffLine {
    /// Its number in each; none in the one that lacks it.
    pub a: Option<u32>,
    pub b: Option<u32>,
    pub text: String,
}

impl DiffLine {
    pub fn differs(&self) -> bool {
        self.a.is_none() || self.b.is_none()
    }
}

/// White space at the ends of lines does not count, unless the language nests by it.
pub fn diff(a: UnitRef, b: UnitRef) -> Result<Diff> {
    let text_a = a.file().text()?;
    let text_b = b.file().text()?;
    let old = lines_of(a, &text_a);
    let new = lines_of(b, &text_b);
    // Where a colon opens a block, indentation is part of what the code does.
    let nests_by_indentation = a.file().units().any(|it| it.signature().of(&text_a).trim_end().ends_with(':'));
    let bare = if nests_by_indentation { without_margin } else { trimmed };
    let bare_old = bare(&old);
    let bare_new = bare(&new);

    let difference = TextDiff::from_slices(&bare_old, &bare_new);
    let lines = difference.iter_all_changes().map(|change| {
        let text = change.new_index().map(|at| new[at]).or(change.old_index().map(|at| old[at]));
        DiffLine {
            a: change.old_index().map(|at| a.start_line() + at as u32),
            b: change.new_index().map(|at| b.start_line() + at as u32),
            text: text.unwrap_or_default().to_owned(),
        }
    });
    Ok(Diff { similarity: difference.ratio(), lines: lines.collect() })
}

fn lines_of<'t>(unit: UnitRef, text: &'t str) -> Vec<&'t str> {
    Lines::new(text).span(unit.start_line(), unit.end_line()).of(text).split('\n').collect()
}

fn trimmed<'t>(lines: &[&'t str]) -> Vec<&'t str> {
    lines.iter().map(|line| line.trim()).collect()
}

/// Without the first line's indentation.
fn without_margin<'t>(lines: &[&'t str]) -> Vec<&'t str> {
    let margin = lines.first().map_or("", |first| &first[..first.len() - first.trim_start().len()]);
    lines.iter().map(|line| line.strip_prefix(margin).unwrap_or(line.trim_start()).trim_end()).collect()
}
