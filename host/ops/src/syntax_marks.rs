//! What each stretch of a source text is, for a terminal's colours and a viewer's links.

use crate::{Context, Look, Result};
use inquest_index::FileRef;
use inquest_search::{Filter, lookup};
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
    resolution: inquest_graph::Resolution,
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
    /// None where no parser reads the file: source is worth showing without them.
    pub fn of(context: &Context, file: FileRef, text: &str, span: Span) -> Result<Self> {
        let sandbox = context.sandbox()?;
        let language = sandbox.language(file.language()).filter(|_| file.has_structure());
        let mut tokens = language.and_then(|it| sandbox.classify(it, file.path(), text).ok()).unwrap_or_default();
        tokens.retain(|token| token.span.end > span.start && token.span.start < span.end);
        tokens.iter_mut().for_each(|it| it.span = Span::new(it.span.start.max(span.start), it.span.end.min(span.end)));
        Ok(Self { span, tokens })
    }

    pub fn looks(&self) -> Vec<(Range<usize>, Look)> {
        let within = |span: Span| (span.start - self.span.start) as usize..(span.end - self.span.start) as usize;
        self.tokens.iter().filter_map(|token| Some((within(token.span), appearance(token.class)?.1))).collect()
    }

    /// Line by line, with where each call leads.
    pub fn pieces(&self, context: &Context, file: FileRef, text: &str) -> Result<Vec<Vec<Piece>>> {
        let (index, filter) = (file.index(), Filter::default());
        let graph = context.graph(context.corpus(index, &filter))?;
        let edges = graph.edges_in(index.file(file.id), |call| self.span.holds(call.at))?;
        let target = |edge: &inquest_graph::Edge| {
            (
                edge.at,
                Target {
                    resolution: edge.resolution,
                    targets: edge.targets.iter().map(|&it| lookup::handle(it)).collect(),
                },
            )
        };
        let (calls, mut lines, mut at) =
            (HashMap::<_, _>::from_iter(edges.iter().map(target)), vec![Vec::new()], self.span.start);
        let mut put = |span: Span, class, call: Option<&Target>| {
            for (position, part) in span.of(text).split('\n').enumerate() {
                lines.extend((position > 0).then(Vec::new));
                let piece = (!part.is_empty()).then(|| Piece { text: part.to_owned(), class, call: call.cloned() });
                lines.last_mut().into_iter().zip(piece).for_each(|(line, piece)| line.push(piece));
            }
        };
        for token in &self.tokens {
            let (class, call) = (appearance(token.class).map(|(name, _)| name), calls.get(&token.span.start));
            if class.is_some() || call.is_some() {
                put(Span::new(at, token.span.start), None, None);
                put(token.span, class, call);
                at = token.span.end;
            }
        }
        put(Span::new(at, self.span.end), None, None);
        Ok(lines)
    }
}
