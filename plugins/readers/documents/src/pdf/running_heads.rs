//! Finds headers, footers and page numbers, from the top and the bottom of each page inwards.
//!
//! The surest sign is that other pages have the same row in the same place. A single page has only the row's looks to
//! go by. To take a line of a claim for a header is worse than to miss a header, so what reads as text stays.

use std::collections::BTreeMap;

use super::page::{self, Page, median};

/// No header or footer has more rows.
const MOST_ROWS: usize = 5;
/// The part of a page's height, at each end, that they may stand in.
const ZONE: f64 = 0.18;
/// Running text seldom comes this near the edge of the paper, in points.
const MARGIN: f64 = 54.0;
/// How far apart one header may stand on two pages, as it does in a scan.
const DRIFT: f64 = 8.0;
/// Gaps in units of the usual distance between lines: one that sets a row apart, and one that no paragraph has.
const GAP: f64 = 1.3;
const WIDE_GAP: f64 = 3.0;
/// These titles tell where a patent's claims start and end.
const TITLES: [&str; 4] = ["claim", "abstract", "description", "remarks"];

/// A formula stands apart and has small print, as a footer does.
const FORMULA_SIGNS: [char; 9] = ['=', '<', '>', '≤', '≥', '+', '∑', '∫', '∂'];

/// A row near the top or the bottom of a page.
struct Row {
    positions: Vec<usize>,
    text: String,
    /// How far it is from that edge.
    inset: f64,
    /// How far the next row inwards is, in lines.
    gap: f64,
    is_small: bool,
}

#[derive(Clone, Copy)]
enum Edge {
    Top,
    Bottom,
}

pub fn set_aside(pages: &mut [Page]) {
    for edge in [Edge::Top, Edge::Bottom] {
        let rows_by_page: Vec<Vec<Row>> = pages.iter().map(|page| outer_rows(page, edge)).collect();
        let mut places: BTreeMap<String, Vec<(usize, f64)>> = BTreeMap::new();
        for (number, rows) in rows_by_page.iter().enumerate() {
            for row in rows {
                places.entry(row.pattern()).or_default().push((number, row.inset));
            }
        }
        for (number, rows) in rows_by_page.iter().enumerate() {
            let recurs = |row: &Row| {
                let is_twin = |&(other, inset): &(usize, f64)| other != number && (inset - row.inset).abs() < DRIFT;
                places[&row.pattern()].iter().any(is_twin)
            };
            for row in &rows[..length(rows, edge, recurs)] {
                pages[number].set_aside(&row.positions);
            }
        }
    }
}

/// How many of the outermost rows are a header or footer.
fn length(rows: &[Row], edge: Edge, recurs: impl Fn(&Row) -> bool) -> usize {
    let mut length = 0;
    for (at, row) in rows.iter().enumerate().take_while(|(_, row)| !row.starts_section()) {
        let is_apart = row.gap > GAP;
        let is_outlying = row.inset < MARGIN || row.is_small;
        let is_far_below = matches!(edge, Edge::Bottom) && row.gap > WIDE_GAP;
        let is_certain = if recurs(row) {
            !row.reads_as_text() || is_apart && is_outlying || row.gap > WIDE_GAP
        } else if row.reads_as_text() {
            is_far_below && is_outlying
        } else {
            is_apart && (is_outlying || is_far_below || row.text.contains(char::is_numeric) && !row.is_wordy())
        };
        if is_certain {
            length = at + 1;
        } else if row.reads_as_text() && !row.is_small || is_apart {
            // Otherwise it may be the first of several rows, of which only the last has the gap.
            break;
        }
    }
    length
}

/// The rows within `ZONE` of an edge, outermost first.
fn outer_rows(page: &Page, edge: Edge) -> Vec<Row> {
    let mut rows = page.rows(page.body());
    if matches!(edge, Edge::Bottom) {
        rows.reverse();
    }
    let inset = |row: &Vec<usize>| {
        let baseline = page.words[row[0]].baseline;
        if matches!(edge, Edge::Top) { baseline } else { page.height - baseline }
    };
    let insets: Vec<f64> = rows.iter().map(inset).collect();
    let size = median(page.words.iter().map(|word| word.size));
    // Two columns that are out of step give gaps that are too small, and a page of few rows ones that are too large.
    let line_height = median(insets.windows(2).map(|pair| pair[1] - pair[0])).max(size).min(size * 2.4);
    let row = |(at, positions): (usize, Vec<usize>)| {
        let words = page.words_at(&positions);
        Row {
            text: page::joined(&words),
            inset: insets[at],
            gap: insets.get(at + 1).map_or(0.0, |next| (next - insets[at]) / line_height),
            is_small: words.iter().all(|word| word.size < size * 0.93),
            positions,
        }
    };
    rows.into_iter().enumerate().take(MOST_ROWS).map(row).take_while(|row| row.inset < page.height * ZONE).collect()
}

impl Row {
    /// What stays the same from page to page.
    fn pattern(&self) -> String {
        self.text.chars().filter(|letter| !letter.is_numeric() && !letter.is_whitespace()).collect()
    }

    /// Whether it starts as "7. The", "(b)", "Claim 7" or "Abstract" do.
    fn starts_section(&self) -> bool {
        let words: Vec<&str> = self.text.split(' ').collect();
        let first = words[0].trim_matches(|letter: char| !letter.is_alphanumeric()).to_lowercase();
        let is_label = words[0].ends_with(['.', ')']) && (first.len() == 1 || first.starts_with(char::is_numeric));
        let is_bare_number = first.parse::<u16>().is_ok() && matches!(words.get(1), Some(&("A" | "An" | "The")));
        is_label || is_bare_number || TITLES.contains(&first.as_str()) || self.text.eq_ignore_ascii_case("claims")
    }

    fn reads_as_text(&self) -> bool {
        let ends_in_word =
            |stop| self.text.strip_suffix(stop).is_some_and(|rest| rest.ends_with(char::is_alphanumeric));
        let is_page_number =
            self.text.starts_with("page ") && !self.is_wordy() && self.text.ends_with(char::is_numeric);
        self.text.starts_with(char::is_lowercase) && !is_page_number
            || self.text.ends_with([',', ';', ':', '.'])
            || ends_in_word('-') && !self.text.starts_with('-')
            || self.text.contains(FORMULA_SIGNS)
            || !self.text.contains(char::is_alphanumeric)
    }

    /// Whether it has as many words in lower case as a sentence has.
    fn is_wordy(&self) -> bool {
        self.text.split(' ').filter(|word| word.starts_with(char::is_lowercase)).count() > 2
    }
}
