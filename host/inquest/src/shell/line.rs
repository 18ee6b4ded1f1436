//! What a line typed at the shell means.

use clap::{Arg, Command};
use inquest_script::Interpreter;

const RHAI_STATEMENTS: [&str; 2] = ["let", "const"];
pub const KEYWORDS: [&str; 21] = [
    "let", "const", "fn", "if", "else", "for", "in", "while", "loop", "do", "return", "break", "continue", "switch",
    "true", "false", "import", "as", "throw", "try", "catch",
];
/// After Rhai, `> NAME` is a comparison unless the name ends so, or is a path.
const FILE_ENDINGS: [&str; 10] = ["txt", "md", "csv", "tsv", "json", "html", "log", "out", "dot", "rhai"];

#[derive(Debug, PartialEq)]
pub struct Redirection {
    pub file: String,
    pub appends: bool,
}

/// A line without the `> FILE` or `>> FILE` at its end.
pub fn redirection(text: &str) -> (&str, Option<Redirection>) {
    let split_off = |at: usize| {
        let before = text[..at].trim();
        let after = text[at..].trim_start().strip_prefix('>')?;
        let (appends, target) = after.strip_prefix('>').map_or((false, after.trim()), |rest| (true, rest.trim()));
        let [file] =
            split(target).try_into().ok().filter(|[file]: &[String; 1]| !file.starts_with('=') && !file.is_empty())?;
        let is_a_file =
            file.contains(['/', '\\']) || file.rsplit_once('.').is_some_and(|(_, it)| FILE_ENDINGS.contains(&it));
        let is_closed =
            before.matches('"').count().is_multiple_of(2) && split(before).iter().all(|word| !word.starts_with('\''));
        let fits = match classify(text, |_| false) {
            Line::Command(_) => true,
            _ => is_a_file && !file.contains([')', '}', ';']) && !Interpreter::is_unfinished(before),
        };
        (is_closed && fits && !before.is_empty()).then_some((before, Some(Redirection { file, appends })))
    };
    text.rmatch_indices(" >").find_map(|(at, _)| split_off(at)).unwrap_or((text, None))
}

#[derive(Debug, PartialEq)]
pub enum Line<'a> {
    Blank,
    Command(Vec<String>),
    Words(&'a str),
    Rhai(&'a str),
}

pub fn classify(text: &str, is_variable: impl Fn(&str) -> bool) -> Line<'_> {
    let text = text.trim();
    if text.is_empty() || (text.starts_with('#') && !text.starts_with("#{")) {
        return Line::Blank;
    }
    if let Some(command) = text.strip_prefix('/').filter(|rest| !rest.starts_with(['/', '*'])) {
        return Line::Command(split(command));
    }
    if ["help", "quit", "exit"].contains(&text) {
        return Line::Command(vec![text.to_owned()]);
    }
    let first = text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    let has_syntax = text.contains(['(', '[', '{', '=', ';', '"', '`', '+', '\n']) || text.starts_with('/');
    let is_arithmetic = !text.contains(char::is_alphabetic) && text.contains(' ');
    let opens_as_prose = text.split(' ').take(2).filter(|word| word.chars().all(char::is_alphabetic)).count() == 2;
    if opens_as_prose && !KEYWORDS.contains(&first) && !Interpreter::is_valid(text) {
        Line::Words(text)
    } else if has_syntax || is_arithmetic || is_variable(first) || RHAI_STATEMENTS.contains(&first) {
        Line::Rhai(text)
    } else {
        Line::Words(text)
    }
}

pub fn is_unfinished(text: &str) -> bool {
    matches!(classify(redirection(text).0, |_| false), Line::Rhai(code) if Interpreter::is_unfinished(code))
}

/// Quotes group words only where a word or an option's value begins, so `user's` needs no care.
/// A backslash is just a backslash, for the sake of Windows paths and regexes.
pub fn split(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let plain = rest.find(char::is_whitespace).unwrap_or(rest.len());
        let opening = rest[..plain].find(['"', '\'']).filter(|&at| at == 0 || rest[..at].ends_with(['=', '@']));
        let closing = opening.and_then(|at| {
            let ends = rest[at + 1..].match_indices(&rest[at..=at]).map(|(end, _)| at + 1 + end);
            ends.into_iter().find(|&end| rest[end + 1..].chars().next().is_none_or(char::is_whitespace))
        });
        let (word, length) = match opening.zip(closing) {
            Some((at, end)) => (format!("{}{}", &rest[..at], &rest[at + 1..end]), end + 1),
            None => (rest[..plain].to_owned(), plain),
        };
        words.push(word);
        rest = rest[length..].trim_start();
    }
    words
}

/// Turns the shell's short forms into a command line: `/claim-analyze`, `/claim TEXT`, `min=6`.
pub fn spell_out(root: &Command, mut words: Vec<String>) -> Vec<String> {
    match words[0].as_str() {
        "multisect-analyze" => drop(words.splice(..1, ["multisect".into(), "--analyze".into()])),
        "file-analyze" => words[0] = "analyze".into(),
        _ => {}
    }
    if let Some((group, member)) = words[0].split_once('-').map(|(group, member)| (group.to_owned(), member.to_owned()))
        && root.find_subcommand(&group).is_some_and(|group| group.find_subcommand(&member).is_some())
    {
        words.splice(..1, [group, member]);
    }
    let Some(mut command) = root.find_subcommand(&words[0]) else { return words };
    match (words.get(1).and_then(|word| command.find_subcommand(word)), command.find_subcommand("search")) {
        (Some(member), _) => command = member,
        (None, Some(search))
            if command.get_name() == "claim" && words.get(1).is_some_and(|word| !word.starts_with('-')) =>
        {
            words.insert(1, "search".into());
            command = search;
        }
        _ => {}
    }
    let takes_value = |name: &str| {
        let mut flags = command.get_arguments().filter(|flag| flag.get_action().takes_values());
        flags.any(|flag| flag.get_long_and_visible_aliases().is_some_and(|names| names.contains(&name)))
    };
    for word in words.iter_mut().skip(1).take_while(|word| *word != "--") {
        if let Some((name, value)) = word.split_once('=').filter(|(name, _)| takes_value(&name.replace('_', "-"))) {
            *word = format!("--{}={value}", name.replace('_', "-"));
        }
    }
    words
}

/// The command that some words name, and how many of them do.
pub fn leaf<'a>(root: &'a Command, words: &[String]) -> (&'a Command, usize) {
    match words.first().and_then(|word| root.find_subcommand(word)).map(|inner| leaf(inner, &words[1..])) {
        Some((command, depth)) => (command, depth + 1),
        None => (root, 0),
    }
}

/// For each word, the argument that it is a value of.
pub fn slots<'a>(root: &'a Command, words: &[String]) -> Vec<Option<&'a Arg>> {
    let (command, depth) = leaf(root, words);
    let mut positionals = command.get_positionals().peekable();
    let mut waiting = None;
    let mut has_flags = true;
    let flag = |name: &str| {
        let is_named = |it: &&Arg| match name.strip_prefix("--") {
            Some(long) => it.get_long_and_visible_aliases().is_some_and(|names| names.contains(&long)),
            None => it.get_short().is_some_and(|short| name == format!("-{short}")),
        };
        command.get_arguments().find(is_named).filter(|it| it.get_action().takes_values())
    };
    let slot = |word: &String| {
        if waiting.is_some() {
            return waiting.take();
        }
        if !has_flags || !word.starts_with('-') {
            return positionals
                .next_if(|it| !matches!(it.get_action(), clap::ArgAction::Append))
                .or_else(|| positionals.peek().copied());
        }
        (has_flags, waiting) = (word != "--", flag(word));
        word.split_once('=').and_then(|(name, _)| flag(name))
    };
    std::iter::repeat_n(None, depth).chain(words[depth..].iter().map(slot)).collect()
}

pub fn takes_units(argument: &Arg) -> bool {
    argument.get_value_names().is_some_and(|names| names.iter().any(|name| name == "UNIT"))
}

pub fn takes_limit(root: &Command, words: &[String]) -> bool {
    leaf(root, words).0.get_arguments().any(|argument| argument.get_id() == "limit")
}

/// Also gives the limit that they had.
pub fn without_limit(mut words: Vec<String>) -> (Option<usize>, Vec<String>) {
    let flags = words.iter().take_while(|word| *word != "--");
    let Some(at) = flags.into_iter().position(|word| word == "--limit" || word.starts_with("--limit=")) else {
        return (None, words);
    };
    let end = words.len().min(at + if words[at] == "--limit" { 2 } else { 1 });
    let value = words.drain(at..end).next_back().and_then(|word| word.trim_start_matches("--limit=").parse().ok());
    (value, words)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn command(text: &str) -> Vec<String> {
        let Line::Command(words) = classify(text, |_| false) else { panic!("{text} is no command") };
        let mut root = crate::command::definition();
        root.build();
        spell_out(&root, words)
    }

    #[test]
    fn words_keep_their_backslashes_and_apostrophes() {
        assert_eq!(
            command(r#"/search user's C:\src\a "two  words" @"my claim.txt""#),
            ["search", "user's", r"C:\src\a", "two  words", "@my claim.txt"]
        );
    }

    #[test]
    fn short_forms_become_flags_and_commands() {
        assert_eq!(command("/multisect a=b;c min=2"), ["multisect", "a=b;c", "--min=2"]);
        assert_eq!(command("/claim-analyze @c temp=0.3"), ["claim", "analyze", "@c", "--temp=0.3"]);
        assert_eq!(command("/multisect-analyze a;b top=1"), ["multisect", "--analyze", "a;b", "--top=1"]);
        assert_eq!(command("/claim A method"), ["claim", "search", "A", "method"]);
    }

    #[test]
    fn only_a_file_at_the_end_is_a_redirection() {
        for (text, before, file, appends) in [
            (r"/search a > C:\out\a", "/search a", r"C:\out\a", false),
            (r#"/functions >> "my list""#, "/functions", "my list", true),
            ("files().filter(|f| f.lines > 9) >long.txt", "files().filter(|f| f.lines > 9)", "long.txt", false),
        ] {
            assert_eq!(redirection(text), (before, Some(Redirection { file: file.into(), appends })));
        }
        for text in
            [r#"/search "a > b""#, "/search 'a > b'", "/search p->next", "/search a >= b", "a.len > b.len", "8 >> 1"]
        {
            assert_eq!(redirection(text), (text, None));
        }
    }

    #[test]
    fn bare_words_are_a_search_unless_they_name_a_variable() {
        let is_variable = |name: &str| name == "hits";
        for words in [
            "cache eviction",
            "if the cache is full",
            "DB::Open",
            "db.open",
            "0xCAFE",
            "4096",
            "who calls send() twice",
        ] {
            assert_eq!(classify(words, is_variable), Line::Words(words));
        }
        for code in ["hits", "hits.len", "2 * 3", "files()", "let a", "// a remark"] {
            assert_eq!(classify(code, is_variable), Line::Rhai(code));
        }
    }
}
