//! Removes the line numbers that a PDF has in its margin, and keeps the numbers that belong to the claim.

use crate::hyphens::SOFT_HYPHEN;
use crate::phrases::{QUANTITY, is};

/// Patents number every fifth line.
const STEP: u32 = 5;
/// How many lines apart two such numbers may come out, given blank lines and numbers on a line of their own.
const SPACING: std::ops::RangeInclusive<usize> = 3..=7;
/// No column has more lines.
const HIGHEST: u32 = 70;

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

/// Takes and gives lines that are trimmed and not empty.
pub fn without_line_numbers(mut lines: Vec<&str>) -> Vec<&str> {
    for side in [Side::Left, Side::Right] {
        let numbers: Vec<Option<u32>> = lines.iter().map(|line| number(line, side).map(|(value, _)| value)).collect();
        let mut numbered = (0..lines.len()).filter(|&at| numbers[at].is_some());
        let counts_from_one = numbers.iter().flatten().next() == Some(&1);
        if matches!(side, Side::Left) && counts_from_one && numbered.all(|at| starts_claim(lines[at])) {
            continue;
        }
        let strip = |at: usize| match number(lines[at], side) {
            Some((value, rest)) if in_series(&numbers, at, value) || stands_out(&lines, at, value, rest, side) => {
                rest.trim()
            }
            _ => lines[at],
        };
        lines = (0..lines.len()).map(strip).collect();
    }
    lines.retain(|line| !line.is_empty());
    lines
}

/// The bare number at one end of a line, and the rest of the line.
fn number(line: &str, side: Side) -> Option<(u32, &str)> {
    let (word, rest) = match side {
        Side::Left => line.split_once(' '),
        Side::Right => line.rsplit_once(' ').map(|(rest, word)| (word, rest)),
    }
    .unwrap_or((line, ""));
    Some((word.parse().ok().filter(|_| !word.starts_with('+'))?, rest))
}

fn in_series(numbers: &[Option<u32>], at: usize, value: u32) -> bool {
    let follows = |lines: isize, step: isize| {
        let found = at.checked_add_signed(lines).and_then(|other| *numbers.get(other)?);
        found.is_some_and(|found| i64::from(found) - i64::from(value) == step as i64)
    };
    let every_line = (-2..=0).any(|first| (first..first + 3).all(|lines| follows(lines, lines)));
    let step = STEP as isize;
    let mut spacings = SPACING.map(|lines| lines as isize);
    every_line || value.is_multiple_of(STEP) && spacings.any(|lines| follows(lines, step) || follows(-lines, -step))
}

/// A short claim has only one margin number, which must then show by where it stands.
fn stands_out(lines: &[&str], at: usize, value: u32, rest: &str, side: Side) -> bool {
    let (before, set_apart) = match side {
        Side::Left => (at.checked_sub(1).map_or("", |previous| lines[previous]), rest.starts_with(' ')),
        Side::Right => (rest, rest.ends_with(' ')),
    };
    let word_before = before.split_whitespace().next_back().unwrap_or_default();
    let interrupts = word_before.ends_with(['-', SOFT_HYPHEN, ';', ':', '.']);
    let where_expected =
        rest.is_empty() || value as usize == at + 1 || matches!(side, Side::Left) && cannot_be_counted(rest);
    let plausible = value.is_multiple_of(STEP) && (STEP..=HIGHEST).contains(&value) && lines.len() > 1;
    let cited = is(word_before, &["claim"]) && !interrupts;
    plausible && !cited && (set_apart || interrupts || where_expected && !QUANTITY.has(word_before))
}

/// As in "2 The method", from a list that has no full stops after its numbers.
fn starts_claim(line: &str) -> bool {
    matches!(line.split_whitespace().nth(1), Some("A" | "An" | "The"))
}

/// No quantity stands before "a request" or "rejecting a request".
fn cannot_be_counted(text: &str) -> bool {
    let mut words = text.split_whitespace().peekable();
    words.next_if(|word| word.ends_with("ing"));
    words.next().is_some_and(|word| is(word, &["a", "an", "the", "said"]))
}
