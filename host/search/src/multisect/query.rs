//! The multisect syntax: `client;server;/receive|get/;?timeout;NOT test`.

use crate::{Casing, Error, Pattern, Result};
use serde::Serialize;

/// A set of a query's terms, with one bit for each.
pub type TermSet = u64;

/// Whether a term must, may or must not occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Required,
    Optional,
    Not,
}

impl Role {
    /// What is typed before a term to give it this role.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Required => "",
            Self::Optional => "?",
            Self::Not => "NOT ",
        }
    }
}

/// One term of a multisect query: a text or a regular expression, and its role.
#[derive(Clone, Debug)]
pub struct Term {
    /// As typed, without its `?` or `NOT`.
    pub text: String,
    pub role: Role,
    pub is_regex: bool,
    pub pattern: Pattern,
    /// The postings can tell which units hold it.
    pub(super) is_word: bool,
}

/// A parsed multisect query: terms that are to occur together.
#[derive(Clone, Debug)]
pub struct Query {
    pub terms: Vec<Term>,
    /// How many required terms a scope must hold.
    pub min: usize,
    required: TermSet,
    banned: TermSet,
}

impl Query {
    /// In words: `all of "a", "b"; NOT "c"`.
    pub fn describe(&self) -> String {
        let wanted = if self.min < self.required() { format!("at least {} of", self.min) } else { "all of".into() };
        let mut groups = Vec::new();
        for (role, label) in [(Role::Required, wanted.as_str()), (Role::Optional, "optionally"), (Role::Not, "NOT")] {
            let terms: Vec<_> = self.terms.iter().filter(|term| term.role == role).map(Term::quoted).collect();
            if !terms.is_empty() {
                groups.push(format!("{label} {}", terms.join(", ")));
            }
        }
        groups.join("; ")
    }

    pub fn parse(source: &str, min: Option<usize>, casing: Casing) -> Result<Self> {
        let terms = Term::parse_all(source, casing)?;
        let set = |role| terms.iter().enumerate().filter(|(_, term)| term.role == role).map(|(bit, _)| 1 << bit).sum();
        let required: TermSet = set(Role::Required);
        let banned: TermSet = set(Role::Not);
        let count = required.count_ones() as usize;
        if count == 0 {
            return Err(Error::Query(
                "the query needs a term that must occur, as in `socket;?timeout;NOT test`".into(),
            ));
        }
        match min.unwrap_or(count) {
            min if (1..=count).contains(&min) => Ok(Self { terms, min, required, banned }),
            min => Err(Error::Query(format!("--min {min} does not fit {count} required terms; give 1 to {count}"))),
        }
    }

    pub fn required(&self) -> usize {
        self.required.count_ones() as usize
    }

    /// Whether a text, taken as one scope, satisfies the query.
    pub fn holds_in(&self, text: &[u8]) -> bool {
        let present = self.terms.iter().enumerate().filter(|(_, term)| term.pattern.is_match(text));
        self.accepts(present.map(|(bit, _)| 1 << bit).sum())
    }

    pub(super) fn has_enough(&self, terms: TermSet) -> bool {
        (terms & self.required).count_ones() as usize >= self.min
    }

    pub(super) fn accepts(&self, terms: TermSet) -> bool {
        self.has_enough(terms) && terms & self.banned == 0
    }
}

impl Term {
    /// A text in quotes, or a regex in its slashes.
    pub fn quoted(&self) -> String {
        if self.is_regex { self.text.clone() } else { format!("\"{}\"", self.text) }
    }

    pub fn parse_all(source: &str, casing: Casing) -> Result<Vec<Self>> {
        let mut terms: Vec<Self> = Vec::new();
        for piece in split(source) {
            let term = Self::parse(&piece, casing)?;
            // A repeated term would count twice towards --min.
            if !terms.iter().any(|other| other.role == term.role && other.text == term.text) {
                terms.push(term);
            }
            if terms.len() > TermSet::BITS as usize {
                return Err(Error::Query(format!("more than {} terms; join alternatives in one /a|b/", TermSet::BITS)));
            }
        }
        Ok(terms)
    }

    fn parse(piece: &str, casing: Casing) -> Result<Self> {
        let prefixes = [("NOT ", Role::Not), ("!", Role::Not), ("?", Role::Optional)];
        let prefixed = prefixes.iter().find_map(|(prefix, role)| Some((piece.strip_prefix(prefix)?.trim(), *role)));
        let (text, role) = prefixed.filter(|(text, _)| !text.is_empty()).unwrap_or((piece, Role::Required));
        let regex = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')).filter(|regex| !regex.is_empty());
        let pattern = match regex {
            Some(regex) => Pattern::regex(regex, casing),
            None => Pattern::literal(text, casing),
        };
        let pattern = pattern.map_err(|error| Error::Query(format!("in the term `{text}`: {error}")))?;
        Ok(Self {
            text: text.to_owned(),
            role,
            is_regex: regex.is_some(),
            pattern,
            is_word: casing == Casing::Insensitive && inquest_index::letters::is_term(text),
        })
    }
}

/// At semicolons, and at line ends so that a file may hold a term on each line.
fn split(source: &str) -> Vec<String> {
    let mut pieces = Vec::new();
    let mut piece = String::new();
    let mut characters = source.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            ';' if characters.next_if_eq(&';').is_some() => piece.push(';'),
            ';' | '\n' => pieces.push(std::mem::take(&mut piece)),
            _ => piece.push(character),
        }
    }
    pieces.push(piece);
    pieces.iter().map(|piece| piece.trim().to_owned()).filter(|piece| !piece.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_term() {
        let query =
            Query::parse(" a b ;/x|y/; ?opt;NOT /z/;!w;for (;;;;);/usr/bin;//;", None, Casing::Insensitive).unwrap();
        let read: Vec<_> = query.terms.iter().map(|term| (term.text.as_str(), term.role, term.is_regex)).collect();
        let expected = [
            ("a b", Role::Required, false),
            ("/x|y/", Role::Required, true),
            ("opt", Role::Optional, false),
            ("/z/", Role::Not, true),
            ("w", Role::Not, false),
            ("for (;;)", Role::Required, false),
            ("/usr/bin", Role::Required, false),
            ("//", Role::Required, false),
        ];
        assert_eq!((read.as_slice(), query.min), (expected.as_slice(), 5));
    }

    #[test]
    fn mistakes_name_the_remedy() {
        let error = |source, min| Query::parse(source, min, Casing::Insensitive).unwrap_err().to_string();
        assert!(error("?a;NOT b", None).contains("needs a term that must occur"));
        assert!(error("a;b", Some(3)).contains("give 1 to 2"));
        assert!(error("a;/(/", None).contains("in the term `/(/`"));
    }
}
