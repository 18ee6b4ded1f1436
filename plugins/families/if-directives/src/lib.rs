//! `#if` in C# and Swift, whose grammars allow it only between whole declarations and statements, or not even there.
//! The directives are blanked, so that every arm is read; so is a later arm that only spells part of something a
//! second way.

use inquest_outline::words::{Sort, words};
use inquest_outline::{Node, Role};
use inquest_plugin::text::Span;

struct Conditional {
    /// Where the current arm starts, and the depth of brackets there.
    arm: u32,
    depth: i32,
    is_first: bool,
    /// What comes before its `#if`.
    follows: Sort,
}

fn is_rest(last: Sort) -> bool {
    matches!(last, Sort::Mark(b';' | b'{' | b'}' | b']' | b',' | b':'))
}

/// What a language lets an arm of `#if` hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Arms {
    /// Only whole declarations and statements.
    Whole,
    /// Any run of tokens.
    Partial,
}

/// What is still to be blanked in the text that a tree was parsed from.
pub fn wrappers(root: Node, arms: Arms) -> Vec<Span> {
    let text = [root.text_before(), root.text(), root.text_after()].concat();
    still_seen(root, &blanks(&text, arms))
}

/// What to blank, in order.
pub fn blanks(text: &str, arms: Arms) -> Vec<Span> {
    let mut blanks = Vec::<Span>::new();
    let mut open = Vec::<Conditional>::new();
    let mut read = 0;
    let mut depth = 0;
    let mut latest = Sort::Mark(b';');
    for (keyword, line) in directives(text) {
        for word in words(text, Span { start: read, end: line.start }).filter(|word| word.sort != Sort::Comment) {
            depth += word.nesting();
            latest = word.sort;
        }
        read = line.end;
        let mut next = Conditional { arm: line.end, depth, is_first: true, follows: latest };
        if matches!(keyword, "else" | "elif" | "elseif" | "endif")
            && let Some(last) = open.pop()
        {
            // The body of an `if` may be followed by a second one.
            let starts_well = is_rest(last.follows) || last.follows == Sort::Mark(b')') && latest == Sort::Mark(b';');
            let is_whole = arms == Arms::Whole || starts_well && depth == last.depth && is_rest(latest);
            if !last.is_first && !is_whole {
                blanks.truncate(blanks.partition_point(|blank| blank.start < last.arm));
                blanks.push(Span { start: last.arm, end: line.start });
                depth = last.depth;
            }
            next = Conditional { depth, is_first: false, follows: last.follows, ..next };
        }
        if matches!(keyword, "if" | "else" | "elif" | "elseif") {
            open.push(next);
        }
        if !matches!(keyword, "region" | "endregion" | "pragma") {
            blanks.push(line);
        }
    }
    blanks
}

/// Each with its span, up to any comment.
fn directives(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let mut reached = 0;
    text.split('\n').filter_map(move |line| {
        let end = reached + line.len();
        reached = end + 1;
        let code = line.trim_start_matches([' ', '\t', '\u{feff}']);
        let keyword = code.strip_prefix('#')?.trim_start().split(|c: char| !c.is_ascii_alphabetic()).next()?;
        let start = end - code.len();
        let span = Span { start: start as u32, end: (start + code.find('/').unwrap_or(code.len())) as u32 };
        let known = ["if", "else", "elif", "elseif", "endif", "region", "endregion", "pragma"];
        known.contains(&keyword).then_some((keyword, span))
    })
}

/// Those of the spans, which are in order, where the grammar still sees code.
fn still_seen(root: Node, spans: &[Span]) -> Vec<Span> {
    let mut seen = vec![false; spans.len()];
    root.visit(|node| {
        let at = spans.partition_point(|span| span.end <= node.start());
        if node.start() < node.end() && spans.get(at).is_some_and(|span| span.start <= node.start()) {
            seen[at] |= node.children().next().is_none();
        }
        at < spans.len() && !matches!(node.role(), Role::Text | Role::Comment)
    });
    spans.iter().zip(seen).filter_map(|(&span, seen)| seen.then_some(span)).collect()
}
