//! Reads a page of two columns one column at a time. OCR and some typesetters draw each line right across both.

use super::page::{Coverage, Page, Word, median};

/// The gutter is looked for this far to each side of the middle, in thousandths of the page's width.
const REACH: i32 = 100;
/// With fewer full lines in its left column, a page is more likely a table or a form.
const FEWEST_FULL_LINES: usize = 5;
const FEWEST_WORDS_IN_LINE: usize = 4;

/// The lines of the running text in reading order, if the page has two columns.
pub fn lines(page: &Page) -> Option<Vec<Vec<&Word>>> {
    let rows = page.rows(page.body());
    let (left_edge, right_edge) = gutter(page, rows.len())?;
    let crosses = |row: &Vec<usize>| page.words_at(row).iter().any(|it| it.left < right_edge && it.right > left_edge);

    let mut lines = Vec::new();
    let mut has_columns = false;
    // A title that runs across the gutter ends the columns above it.
    for band in rows.chunk_by(|upper, lower| crosses(upper) == crosses(lower)) {
        if crosses(&band[0]) {
            lines.extend_from_slice(band);
            continue;
        }
        let (left, right): (Vec<usize>, Vec<usize>) =
            band.iter().flatten().partition(|&&at| page.words[at].left < left_edge);
        let left = page.rows(left);
        let right = page.rows(right);
        has_columns |= is_prose(page, &left, left_edge) && is_column(page, &right, right_edge);
        lines.extend(left);
        lines.extend(right);
    }
    has_columns.then(|| lines.iter().map(|line| page.words_at(line)).collect())
}

/// The edges of the strip near the middle that the fewest words reach into, if those are few.
fn gutter(page: &Page, rows: usize) -> Option<(f64, f64)> {
    let words = page.words_at(&page.body());
    let coverage = Coverage::of(&words);
    // This is wider than the space between two words.
    let half_width = median(words.iter().map(|word| word.size)) * 0.4;
    let strip = |offset: i32| {
        let middle = page.width * (0.5 + f64::from(offset) / 1000.0);
        (middle - half_width, middle + half_width)
    };
    let crossings = |offset: i32| {
        let (left, right) = strip(offset);
        coverage.between(left, right)
    };
    let best = (-REACH..=REACH).min_by_key(|&offset| (crossings(offset), offset.abs()))?;
    (crossings(best) <= rows / 4).then(|| strip(best))
}

/// Whether these lines are running text that is wrapped before `edge`.
fn is_prose(page: &Page, lines: &[Vec<usize>], edge: f64) -> bool {
    let reaches_edge = |&at: &usize| page.words[at].right > edge - page.width * 0.12;
    let is_full = |line: &&Vec<usize>| line.len() >= FEWEST_WORDS_IN_LINE && line.last().is_some_and(reaches_edge);
    lines.iter().filter(is_full).count() >= FEWEST_FULL_LINES.max(lines.len() / 3)
}

/// Whether these lines start soon after `edge`, and hold more than the figures of a table or of a list of contents.
fn is_column(page: &Page, lines: &[Vec<usize>], edge: f64) -> bool {
    let is_text =
        |line: &&Vec<usize>| line.len() >= FEWEST_WORDS_IN_LINE && page.words[line[0]].left < edge + page.width * 0.12;
    lines.iter().filter(is_text).count() >= (lines.len() / 3).max(1)
}
