//! Colours the line as it is typed.

use super::line::{self, Line};
use nu_ansi_term::{Color, Style};
use reedline::{Highlighter, StyledText};

pub struct Colours {
    pub commands: Vec<String>,
    pub variables: Vec<String>,
}

impl Highlighter for Colours {
    fn highlight(&self, text: &str, _: usize) -> StyledText {
        let mut styled = StyledText::new();
        match line::classify(text, |name| self.variables.iter().any(|it| it == name)) {
            Line::Command(_) if text.starts_with('/') => {
                for (position, word) in text.split_inclusive(' ').enumerate() {
                    styled.push((
                        if position == 0 { self.of_name(&word[1..]) } else { of_argument(word) },
                        word.to_owned(),
                    ));
                }
            }
            Line::Rhai(_) => {
                let mut rest = text;
                while !rest.is_empty() {
                    let (style, length) = token(rest);
                    styled.push((style, rest[..length].to_owned()));
                    rest = &rest[length..];
                }
            }
            _ => styled.push((Style::new(), text.to_owned())),
        }
        styled
    }
}

impl Colours {
    fn of_name(&self, name: &str) -> Style {
        match self.commands.iter().any(|known| known.starts_with(name.trim_end())) {
            true => Color::Green.bold(),
            false => Color::Red.normal(),
        }
    }
}

fn of_argument(word: &str) -> Style {
    match word.chars().next() {
        Some('@' | '>') => Color::Purple.normal(),
        Some('-') => Color::Cyan.normal(),
        _ if word.contains('=') => Color::Cyan.normal(),
        _ => Style::new(),
    }
}

/// The look and the length of the first token.
fn token(text: &str) -> (Style, usize) {
    let first = text.chars().next().unwrap_or(' ');
    let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    match first {
        '"' | '`' => {
            let mut ends = text.match_indices(first).skip(1).filter(|(at, _)| !text[..*at].ends_with('\\'));
            (Color::Green.normal(), ends.next().map_or(text.len(), |(at, _)| at + 1))
        }
        '/' if text.starts_with("//") => (Style::new().dimmed(), text.find('\n').unwrap_or(text.len())),
        _ if word == 0 => (Style::new(), first.len_utf8()),
        '0'..='9' => (Color::Green.normal(), word),
        _ if line::KEYWORDS.contains(&&text[..word]) => (Color::Blue.bold(), word),
        _ if text[word..].starts_with('(') => (Style::new().bold(), word),
        _ => (Style::new(), word),
    }
}
