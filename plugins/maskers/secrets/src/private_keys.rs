//! Finds the lines of a private key's body, which code often spreads over several literals or comments.

use std::ops::Range;

use crate::shapes::unescaped_runs;

const SHORTEST_LINE: usize = 20;
/// Room for headers such as `DEK-Info`. After more, the code only mentions the key's first line.
const MOST_OTHER_WORDS: usize = 16;

pub fn find(text: &str) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    for block in text.match_indices("-----BEGIN ").map(|(start, begin)| start + begin.len()) {
        let Some((label, rest)) = text[block..].split_once("-----") else { continue };
        if label.contains("PRIVATE KEY") {
            let start = text.len() - rest.len();
            let body = rest.split_once("-----").map_or(rest, |(body, _)| body);
            let closed = rest[body.len()..].starts_with("-----END");
            found.extend(lines(body, closed).into_iter().map(|line| start + line.start..start + line.end));
        }
    }
    found
}

fn lines(body: &str, closed: bool) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    let mut others = 0;
    for (start, run) in unescaped_runs(body, |c| c.is_ascii_alphanumeric() || "+/=".contains(c)) {
        // The slashes may be what makes the line a comment.
        let line = if run.starts_with("//") { run.trim_start_matches('/') } else { run };
        if !line.contains(char::is_alphanumeric) {
            continue;
        }
        let is_last = closed && !lines.is_empty() && line.len() > 1 && run.len().is_multiple_of(2);
        if line.len() >= SHORTEST_LINE || is_last {
            lines.push(start + run.len() - line.len()..start + run.len());
            others = 0;
        } else if others == MOST_OTHER_WORDS {
            break;
        } else {
            others += 1;
        }
    }
    lines
}
