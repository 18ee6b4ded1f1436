//! Pairs brackets. Where the braces of a file do not add up, its indentation says which are to blame.

use crate::lexer::{Kind, Token};
use inquest_plugin::text::Span;

/// A brace that is never closed lasts to the end of the file; any other lone bracket becomes a stray.
pub(crate) fn pair(tokens: &mut [Token], problems: &mut Vec<Span>) {
    let count = |brace| tokens.iter().filter(|token| token.kind == Kind::Mark(brace)).count() as isize;
    let mut excess = count(b'{') - count(b'}');
    let mut open: Vec<usize> = Vec::new();
    let mut stray = |token: &mut Token| {
        token.kind = Kind::Stray;
        problems.push(token.span);
    };
    for at in 0..tokens.len() {
        let opener = match tokens[at].kind {
            Kind::Mark(b'(' | b'[' | b'{') => {
                // The brace after a list of parameters belongs to the line on which the list began.
                if let Some(previous) =
                    at.checked_sub(1).map(|at| tokens[at]).filter(|token| token.kind == Kind::Mark(b')'))
                {
                    tokens[at].at_margin |= tokens[previous.partner as usize].at_margin;
                }
                open.push(at);
                continue;
            }
            Kind::Mark(b')') => Kind::Mark(b'('),
            Kind::Mark(b']') => Kind::Mark(b'['),
            Kind::Mark(b'}') => Kind::Mark(b'{'),
            _ => continue,
        };
        let is_brace = opener == Kind::Mark(b'{');
        let at_margin = tokens[at].at_margin;
        while is_brace && let Some(&top) = open.last() {
            if tokens[top].kind == opener {
                if excess <= 0 || !at_margin || tokens[top].at_margin || open.len() == 1 {
                    break;
                }
                excess -= 1;
            }
            stray(&mut tokens[top]);
            open.pop();
        }
        let too_early = |top: &Token| is_brace && excess < 0 && top.at_margin && !at_margin;
        if let Some(top) = open.pop_if(|top| tokens[*top].kind == opener && !too_early(&tokens[*top])) {
            tokens[top].partner = at as u32;
            tokens[at].partner = top as u32;
        } else {
            excess += isize::from(is_brace);
            stray(&mut tokens[at]);
        }
    }
    let end = tokens.len() as u32;
    let last = tokens.last().map(|last| last.span);
    for &at in &open {
        match tokens[at].kind {
            Kind::Mark(b'{') => tokens[at].partner = end,
            _ => stray(&mut tokens[at]),
        }
    }
    problems.extend(last.filter(|_| !open.is_empty()));
}
