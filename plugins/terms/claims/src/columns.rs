//! Puts two columns of text one after the other, where spaces have set them side by side as `pdftotext -layout` does.

/// No column of a patent has fewer characters to a line, and no page more than the two together.
const GUTTERS: std::ops::Range<usize> = 30..120;
/// A text is in columns if a page has this many lines with words on both sides.
const FEWEST_PAIRS: usize = 5;
const FEWEST_WORDS: usize = 3;

/// Any other text comes back as it was.
pub fn in_sequence(text: &str) -> String {
    let pages: Vec<Vec<&str>> = text.split('\u{c}').map(|page| page.split(['\n', '\r']).collect()).collect();
    let gutters: Vec<Option<Gutter>> = pages.iter().map(|lines| gutter(lines)).collect();
    if gutters.iter().flatten().all(|gutter| gutter.pairs < FEWEST_PAIRS) {
        return text.to_owned();
    }
    let mut sequence = Vec::new();
    for (lines, gutter) in pages.iter().zip(gutters) {
        let mut right_column = Vec::new();
        for line in lines {
            match gutter.as_ref().and_then(|gutter| halves(line, gutter.at)) {
                // The numbers of the two columns, or of a line that is empty.
                Some(_) if line.split_whitespace().all(is_number) => {}
                Some((left, right)) => {
                    let before_number = left.trim_end().rsplit_once("  ").filter(|(_, last)| is_line_number(last));
                    let after_number = right.trim_start().split_once("  ").filter(|(first, _)| is_line_number(first));
                    sequence.push(before_number.map_or(left, |(text, _)| text));
                    right_column.push(after_number.map_or(right, |(_, text)| text));
                }
                None => sequence.push(line),
            }
        }
        sequence.extend(right_column);
    }
    sequence.retain(|line| !is_line_number(line));
    sequence.join("\n")
}

struct Gutter {
    /// In characters from the start of a line.
    at: usize,
    /// How many lines have words on both sides of it.
    pairs: usize,
}

fn gutter(lines: &[&str]) -> Option<Gutter> {
    let lines: Vec<&str> = lines.iter().copied().filter(|line| !line.trim().is_empty()).collect();
    if !lines.iter().any(|line| line.trim().contains("  ")) {
        return None;
    }
    let is_text = |half: &str| half.split_whitespace().nth(FEWEST_WORDS - 1).is_some();
    let candidates = GUTTERS.filter_map(|at| {
        let parted: Vec<_> = lines.iter().filter_map(|line| halves(line, at)).collect();
        let pairs = parted.iter().filter(|(left, right)| is_text(left) && is_text(right)).count();
        // Only a running head or a title may cross it.
        let crossings = lines.len() - parted.len();
        (pairs > 0 && crossings <= 1 + lines.len() / 10).then_some((crossings, Gutter { at, pairs }))
    });
    candidates.min_by_key(|(crossings, _)| *crossings).map(|(_, gutter)| gutter)
}

/// A line's two halves, unless it has anything but spaces there.
fn halves(line: &str, at: usize) -> Option<(&str, &str)> {
    let (left, right) = line.split_at(line.char_indices().nth(at).map_or(line.len(), |(offset, _)| offset));
    right.chars().take(2).all(|character| character == ' ').then_some((left, right))
}

fn is_number(word: &str) -> bool {
    word.parse::<u8>().is_ok()
}

fn is_line_number(word: &str) -> bool {
    word.trim().parse::<u8>().is_ok_and(|number| number.is_multiple_of(5))
}
