//! Gives each unit the comment above it.

use crate::spans::slice;
use inquest_plugin::parsing::Outline;
use inquest_plugin::text::Span;

pub(crate) fn attach(text: &str, outline: &mut Outline) {
    for unit in &mut outline.units {
        let before = outline.comments.partition_point(|comment| comment.end <= unit.span.start);
        unit.comment = above(text, &outline.comments[..before], unit.span.start).or(unit.comment);
    }
}

/// The run of comments, each starting its line, that leads up to `start`.
fn above(text: &str, comments: &[Span], start: u32) -> Option<Span> {
    let mut run: Option<Span> = None;
    for &comment in comments.iter().rev() {
        let gap = slice(text, comment.end, run.map_or(start, |run| run.start));
        let body = slice(text, comment.start, comment.end);
        // Some styles leave a line between a block comment and its function; one that opens the file is a licence.
        let breaks = if run.is_none() && body.ends_with("*/") && comment.start > 0 { 2 } else { 1 };
        let adjacent = gap.bytes().rev().all(|byte| byte.is_ascii_whitespace()) && gap.matches('\n').count() <= breaks;
        // One that is indented further is the end of the block before.
        let starts_line =
            || indent(text, comment.start).is_some_and(|own| indent(text, start).is_none_or(|unit| own <= unit + 1));
        // A docstring describes what it is in, not what follows.
        let is_docstring = body.starts_with(|first: char| first.is_alphabetic() || matches!(first, '"' | '\''));
        if !adjacent || !starts_line() || is_docstring || body.starts_with("#!") || body.starts_with("//!") {
            break;
        }
        run = Some(Span { start: comment.start, end: run.map_or(comment.end, |run| run.end) });
    }
    run
}

/// `None` where something else comes first on the line.
fn indent(text: &str, offset: u32) -> Option<usize> {
    let before = slice(text, 0, offset).trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with('\n')).then(|| offset as usize - before.len())
}
