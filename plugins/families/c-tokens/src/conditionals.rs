//! Joins the arms of `#if` into one run of tokens. The first live arm is kept whole; of every other arm, the part that
//! stands on its own. What is cut off, such as a second way to open the same function, is a remnant.

use crate::lexer::{Kind, Token};
use crate::words::Word;

/// Conditionals nested deeper are joined as they are, since each level reads its arms again.
const DEEPEST: usize = 64;

pub(crate) struct Remnant {
    pub tokens: Vec<Token>,
    /// Where its conditional starts.
    pub conditional: u32,
}

/// Whether an arm may be compiled. One under `#if 0` never is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Arm {
    Live,
    Dead,
}

struct Conditional {
    offset: u32,
    /// The position of the current arm's first token.
    arm: usize,
    /// The current arm is under `#if 0`.
    dead: bool,
    /// An earlier arm has been kept whole.
    settled: bool,
    /// It is the body of an `if` or a loop, which has room for one statement.
    governed: bool,
}

#[derive(Default)]
pub(crate) struct Arms {
    pub tokens: Vec<Token>,
    pub remnants: Vec<Remnant>,
    open: Vec<Conditional>,
}

impl Arms {
    pub fn open(&mut self, offset: u32, arm: Arm) {
        let dead = arm == Arm::Dead;
        let governs =
            |last: &Token| !last.at_margin && matches!(last.kind, Kind::Mark(b')') | Kind::Word(Word::Reserved));
        let governed = self.tokens.last().is_some_and(governs);
        self.open.push(Conditional { offset, arm: self.tokens.len(), dead, settled: false, governed });
    }

    pub fn switch(&mut self, arm: Arm) {
        let dead = arm == Arm::Dead;
        if let Some(conditional) = self.close() {
            let settled = conditional.settled || !conditional.dead;
            self.open.push(Conditional { arm: self.tokens.len(), dead, settled, ..conditional });
        }
    }

    pub fn end(&mut self) {
        self.close();
    }

    fn close(&mut self) -> Option<Conditional> {
        let conditional = self.open.pop()?;
        if (conditional.settled || conditional.dead) && self.open.len() < DEEPEST {
            self.trim(&conditional);
        }
        Some(conditional)
    }

    fn trim(&mut self, conditional: &Conditional) {
        let arm = conditional.arm;
        let ends_part = |token: &Token| matches!(token.kind, Kind::Mark(b';' | b'{' | b'}' | b','));
        // `start` is after the last bracket that closes an earlier one, `end` after the last whole statement.
        let mut start = arm;
        let mut end = arm;
        let mut depth = 0;
        for (at, token) in self.tokens.iter().enumerate().skip(arm) {
            match token.kind {
                Kind::Mark(b'(' | b'[' | b'{') => depth += 1,
                Kind::Mark(b')' | b']' | b'}') if depth == 0 => {
                    start = at + 1;
                    end = at + 1;
                }
                Kind::Mark(b')' | b']' | b'}') => depth -= 1,
                _ => {}
            }
            if depth == 0 && ends_part(token) {
                end = at + 1;
            }
        }
        // An unfinished ending may run on after `#endif`, unless an earlier arm's already does.
        let follows_whole = arm.checked_sub(1).is_none_or(|last| ends_part(&self.tokens[last]));
        if depth == 0 && follows_whole && !conditional.dead {
            end = self.tokens.len();
        }
        if conditional.governed
            && self.tokens[arm..].iter().all(|token| !token.at_margin && token.kind != Kind::Mark(b'{'))
        {
            start = arm;
            end = arm;
        }
        for range in [end..self.tokens.len(), arm..start].into_iter().filter(|range| !range.is_empty()) {
            self.remnants.push(Remnant { tokens: self.tokens.drain(range).collect(), conditional: conditional.offset });
        }
    }
}
