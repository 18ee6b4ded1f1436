//! What each stretch of a source text is, for a terminal's colours and a viewer's links.

use crate::Result;
use inquest_console::Look;
use inquest_graph::{Edge, Graph, Resolution};
use inquest_index::FileRef;
use inquest_sandbox::Sandbox;
use inquest_search::lookup;
use inquest_syntax::{Span, Token, TokenClass};
use serde::Serialize;
use std::collections::HashMap;
use std::ops::Range;

/// A stretch of one line.
#[derive(Serialize)]
pub struct Piece {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<&'static str>,
    #[serde(flatten)]
    call: Option<Target>,
}

#[derive(Clone, Serialize)]
struct Target {
    resolution: Resolution,
    /// What the call may mean, as commands name units.
    targets: Vec<String>,
}

fn appearance(class: TokenClass) -> Option<(&'static str, Look)> {
    Some(match class {
        TokenClass::Comment => ("comment", Look::Comment),
        TokenClass::String => ("string", Look::Literal),
        TokenClass::Number => ("number", Look::Literal),
        TokenClass::Keyword => ("keyword", Look::Keyword),
        TokenClass::Type => ("type", Look::Type),
        TokenClass::Function | TokenClass::Call => ("function", Look::Name),
        TokenClass::Parameter | TokenClass::Variable | TokenClass::Field => return None,
    })
}

/// The tokens of a stretch of a file, cut to fit it.
pub struct Marks {
    span: Span,
    tokens: Vec<Token>,
}

impl Marks {
    /// There are none where no parser reads the file: source is worth showing without them.
    pub fn of(sandbox: &Sandbox, file: FileRef, text: &str, span: Span) -> Self {
        let language = sandbox.language(file.language()).filter(|_| file.has_structure());
        let mut tokens = language.and_then(|it| sandbox.classify(it, file.path(), text).ok()).unwrap_or_default();
        tokens.retain(|token| token.span.end > span.start && token.span.start < span.end);
        for token in &mut tokens {
            token.span = Span::new(token.span.start.max(span.start), token.span.end.min(span.end));
        }
        Self { span, tokens }
    }

    pub fn looks(&self) -> Vec<(Range<usize>, Look)> {
        let within = |span: Span| (span.start - self.span.start) as usize..(span.end - self.span.start) as usize;
        self.tokens.iter().filter_map(|token| Some((within(token.span), appearance(token.class)?.1))).collect()
    }

    /// Line by line, with where each call leads.
    pub fn pieces<'a>(&self, graph: &Graph<'a>, file: FileRef<'a>, text: &str) -> Result<Vec<Vec<Piece>>> {
        let edges = graph.edges_in(file, |call| self.span.holds(call.at))?;
        let target = |edge: &Edge| Target {
            resolution: edge.resolution,
            targets: edge.targets.iter().map(|&unit| lookup::handle(unit)).collect(),
        };
        let calls: HashMap<u32, Target> = edges.iter().map(|edge| (edge.at, target(edge))).collect();

        let mut lines = Vec::new();
        let mut line = Vec::new();
        let mut put = |span: Span, class, call: Option<&Target>| {
            for (position, part) in span.of(text).split('\n').enumerate() {
                if position > 0 {
                    lines.push(std::mem::take(&mut line));
                }
                if !part.is_empty() {
                    line.push(Piece { text: part.to_owned(), class, call: call.cloned() });
                }
            }
        };
        let mut at = self.span.start;
        for token in &self.tokens {
            let class = appearance(token.class).map(|(name, _)| name);
            let call = calls.get(&token.span.start);
            if class.is_some() || call.is_some() {
                put(Span::new(at, token.span.start), None, None);
                put(token.span, class, call);
                at = token.span.end;
            }
        }
        put(Span::new(at, self.span.end), None, None);
        lines.push(line);
        Ok(lines)
    }
}
