//! Finds values that are given to names such as `password`, in code, configuration files and query strings.

use std::ops::Range;

use masker_rewrite::{escapes_next, runs};

use crate::shapes::is_template;

const PASSWORDS: &str = "password passwd passphrase pwd";
const OTHER_SECRETS: &str = "secret token apikey accesskey secretkey privatekey authkey signingkey accountkey";
const NOT_VALUES: &str = "string boolean optional required undefined secretstr";
const QUOTES: [&str; 7] = ["\"\"\"", "'''", "\\\"", "\\'", "\"", "'", "`"];
const BLANKS: [char; 2] = [' ', '\t'];
const SHORTEST_QUOTED: usize = 3;
const SHORTEST_BARE: usize = 6;
/// Up to this length, `token = buffer2` is more likely code than configuration.
const LONGEST_VARIABLE: usize = 19;
/// These bound the look ahead from each name, which keeps the scan linear.
const LONGEST_TYPE: usize = 32;
const LONGEST_BARE: usize = 512;

pub fn find(text: &str) -> impl Iterator<Item = Range<usize>> {
    runs(text, |c| c.is_ascii_alphanumeric() || "_-".contains(c)).filter_map(|(start, name)| {
        let plain = name.replace(['_', '-'], "").to_ascii_lowercase();
        let ending = PASSWORDS.split(' ').chain(OTHER_SECRETS.split(' ')).find(|ending| plain.ends_with(ending))?;
        let before = &text[..start];
        let after = &text[start + name.len()..];
        let value = if before.ends_with("#define ") { after.trim_start_matches(BLANKS) } else { assignment(after)? };
        let (offset, secret) = quoted(value).or_else(|| {
            let is_tight = after.len() == value.len() + 1;
            let is_setting = is_tight && (before.ends_with(['?', '&', ';']) || name == name.to_uppercase());
            let starts_line = before.trim_end_matches(BLANKS).chars().next_back().is_none_or(|c| c == '\n');
            Some((0, bare(value, ending, is_setting, starts_line)?))
        })?;
        let start = text.len() - value.len() + offset;
        (!is_template(secret)).then(|| start..start + secret.len())
    })
}

/// What follows the `=` or `:` after a name, past a key's closing quote and a declared type.
fn assignment(after: &str) -> Option<&str> {
    let is_size = |c: char| c.is_ascii_digit() || "\\\"'[]".contains(c);
    let rest = after.trim_start_matches(is_size).trim_start_matches(BLANKS);
    let is_type = |c: char| c.is_ascii_alphabetic() || " :&'<>[]?".contains(c);
    let typed = rest.char_indices().take(LONGEST_TYPE).find(|&(_, c)| !is_type(c));
    let typed = typed.filter(|&(at, _)| rest.starts_with(':') && rest[..at].ends_with(' '));
    let rest = typed.map(|(at, _)| &rest[at..]).filter(|rest| rest.starts_with('=')).unwrap_or(rest);
    let value = [":=", "=>", "=", ":"].iter().find_map(|sign| rest.strip_prefix(sign))?;
    (!value.starts_with(['=', ':'])).then(|| value.trim_start_matches(BLANKS))
}

/// The content of the literal that starts `value`, with its offset.
fn quoted(value: &str) -> Option<(usize, &str)> {
    let literal = value.strip_prefix(['b', 'r', 'u', 'L', '@']).unwrap_or(value);
    let quote = QUOTES.iter().find(|quote| literal.starts_with(**quote))?;
    let rest = &literal[quote.len()..];
    let is_end = |&(at, c): &(usize, char)| c == '\n' || rest[at..].starts_with(quote) && !escapes_next(&rest[..at]);
    let (end, closing) = rest.char_indices().find(is_end)?;
    // In `input("Password: ")` the quote closes a literal, and code follows.
    let is_content = closing != '\n' && !rest.starts_with([' ', ')', ',', ';', '+']);
    (is_content && end >= SHORTEST_QUOTED).then(|| (value.len() - rest.len(), &rest[..end]))
}

/// An unquoted value, unless it reads as an expression, a type or prose.
fn bare<'a>(value: &'a str, name: &str, is_setting: bool, starts_line: bool) -> Option<&'a str> {
    let stops = |c: char| c.is_whitespace() || "\"'`\\&;,()[]{}<>".contains(c);
    let mut ends = value.char_indices().chain([(value.len(), ' ')]).take(LONGEST_BARE);
    let (end, _) = ends.find(|&(at, c)| stops(c) || value[at..].starts_with("*/"))?;
    let (word, rest) = value.split_at(end);
    let lower = word.to_ascii_lowercase();
    let is_code = rest.starts_with(['(', '[', '<', '{', '>'])
        || word.starts_with(['$', '*', '/'])
        || NOT_VALUES.split(' ').any(|known| known == lower);
    let is_name = word.contains(['_', '.', ':']) || lower.contains(name);
    let is_password = PASSWORDS.split(' ').any(|known| known == name);
    let is_mixed = word.contains(|c: char| c.is_ascii_digit()) && (is_password && !is_name || end > LONGEST_VARIABLE);
    let ends_line = rest.is_empty() || rest.starts_with(['\r', '\n']);
    let is_password_line = starts_line && ends_line && !is_name && is_password;
    (word.len() >= SHORTEST_BARE && !is_code && (is_setting || is_mixed || is_password_line)).then_some(word)
}
