//! Removes the running heads and page numbers that come along when the text of a patent is copied from its pages.

/// The patent offices whose publication numbers head their pages.
const OFFICES: [&str; 10] = ["US", "EP", "WO", "GB", "CA", "AU", "DE", "JP", "CN", "KR"];
/// No publication number has fewer.
const FEWEST_DIGITS: usize = 6;
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// The lines that hold any other text, trimmed.
pub fn without(text: &str) -> Vec<&str> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let mut dropped: Vec<bool> = lines.iter().map(|line| is_publication(line) || is_page_number(line)).collect();
    // The numbers of the page and of its columns stand on lines of their own beside the head.
    for head in (0..lines.len()).filter(|&at| is_publication(lines[at])) {
        let is_numbers = |at: &usize| lines[*at].split_whitespace().all(is_small_number);
        let below = (head + 1..lines.len()).take(2).take_while(is_numbers);
        let above = (0..head).rev().take(1).take_while(is_numbers);
        for at in below.chain(above) {
            dropped[at] = true;
        }
    }
    lines.into_iter().zip(dropped).filter(|(_, dropped)| !dropped).map(|(line, _)| line).collect()
}

fn is_small_number(word: &str) -> bool {
    word.len() <= 3 && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// "US 9,999,999 B2", "11 EP 1 234 567 A1 12", or "WO 2020/123456 PCT/US2019/012345".
fn is_publication(line: &str) -> bool {
    let mut words = line.split_whitespace().skip_while(|word| is_small_number(word));
    let has_office = words.next().is_some_and(|word| OFFICES.contains(&word));
    let is_part = |word: &str| word.contains(char::is_numeric) || MONTHS.contains(&word.trim_end_matches('.'));
    let digits = line.bytes().filter(u8::is_ascii_digit).count();
    has_office && digits >= FEWEST_DIGITS && words.all(is_part) && !line.ends_with([',', ';', '.'])
}

/// "Page 3", "Page 3 of 9" or "- 3 -".
fn is_page_number(line: &str) -> bool {
    let between_dashes = line.strip_prefix('-').and_then(|rest| rest.strip_suffix('-')).map(str::trim);
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["Page", number] => is_small_number(number),
        ["Page", number, "of", total] => is_small_number(number) && is_small_number(total),
        _ => between_dashes.is_some_and(|number| !number.is_empty() && is_small_number(number)),
    }
}
