//! A lexer for any language, once its parser has said where comments and strings are.

use inquest_syntax::Span;

/// The words of control flow in common languages, by what they do. Every other word counts as a name.
const FLOW: [(&str, &[&str]); 11] = [
    ("if", &["if", "elif", "elsif", "unless"]),
    ("else", &["else"]),
    ("loop", &["for", "foreach", "while", "loop", "until"]),
    ("switch", &["switch", "match", "select"]),
    ("case", &["case"]),
    ("try", &["try"]),
    ("catch", &["catch", "except", "rescue", "finally"]),
    ("throw", &["throw", "raise", "panic"]),
    ("return", &["return", "yield"]),
    ("break", &["break", "goto"]),
    ("continue", &["continue"]),
];

/// Whether a token is a word, a literal or a sign.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Word,
    Literal,
    Sign,
}

/// One word, literal or sign of a function's code.
#[derive(Clone, Copy)]
pub struct Token<'t> {
    pub text: &'t str,
    pub kind: Kind,
    /// Of its line.
    pub indentation: u32,
}

impl<'t> Token<'t> {
    pub fn flow(&self) -> Option<&'static str> {
        FLOW.iter().find(|(_, words)| self.kind == Kind::Word && words.contains(&self.text)).map(|(name, _)| *name)
    }

    /// The token's text, or a stand-in if it is a name or a literal.
    pub fn shape(&self) -> &'t str {
        match self.kind {
            Kind::Word if self.flow().is_none() => "name",
            Kind::Literal => "literal",
            _ => self.text,
        }
    }
}

pub fn read<'t>(text: &'t str, span: Span, comments: &[Span], strings: &[Span]) -> Vec<Token<'t>> {
    let from = |spans: &[Span]| spans.partition_point(|it| it.end <= span.start);
    let mut comments = comments[from(comments)..].iter().peekable();
    let mut strings = strings[from(strings)..].iter().peekable();
    let margin = |start: usize| {
        text[start..]
            .bytes()
            .map_while(|byte| [(b' ', 1), (b'\t', 8)].iter().find(|it| it.0 == byte).map(|it| it.1))
            .sum()
    };
    let line_start = text.as_bytes()[..span.start as usize]
        .iter()
        .rev()
        .take(200)
        .position(|&byte| byte == b'\n')
        .map_or(0, |back| span.start as usize - back);
    let mut tokens = Vec::new();
    let mut at = span.start as usize;
    let mut indentation = margin(line_start);
    while let Some(first) = text.get(at..span.end as usize).and_then(|rest| rest.chars().next()) {
        let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
        let (kind, end) = if let Some(comment) = comments.next_if(|it| it.start as usize <= at) {
            (None, comment.end as usize)
        } else if let Some(string) = strings.next_if(|it| it.start as usize <= at) {
            (Some(Kind::Literal), string.end as usize)
        } else if is_word(first) {
            (
                Some(if first.is_ascii_digit() { Kind::Literal } else { Kind::Word }),
                text[at..].find(|c| !is_word(c)).map_or(text.len(), |length| at + length),
            )
        } else {
            // A backslash only continues a macro's line.
            ((!first.is_whitespace() && first != '\\').then_some(Kind::Sign), at + first.len_utf8())
        };
        if first == '\n' {
            indentation = margin(at + 1);
        }
        tokens.extend(kind.filter(|_| end > at).map(|kind| Token { text: &text[at..end], kind, indentation }));
        at = at.max(end);
    }
    tokens
}

/// Where indentation makes the blocks: each token that starts a new depth, and that depth. The width of a step, and
/// the layout inside brackets, do not count.
pub fn nesting(tokens: &[Token]) -> Vec<(usize, usize)> {
    let mut open = Vec::new();
    let mut brackets = 0;
    let mut changes = Vec::new();
    for (at, pair) in tokens.windows(2).enumerate() {
        let is_one_of = |signs: &str| i32::from(pair[0].kind == Kind::Sign && signs.contains(pair[0].text));
        brackets += is_one_of("([{") - is_one_of(")]}");
        let depth = open.len();
        let indentation = pair[1].indentation;
        if brackets == 0 && pair[0].text == ":" && indentation > pair[0].indentation {
            open.push(indentation);
        } else if brackets == 0 && indentation != pair[0].indentation {
            open.retain(|&block| block <= indentation);
        }
        if open.len() != depth {
            changes.push((at, open.len()));
        }
    }
    changes
}
