//! Limits how far an archive may expand.

use inquest_syntax::Interrupt;
use std::cell::Cell;
use std::io::{self, Read};

/// An archive on disk may give this many bytes, and a multiple of its own size. Source code packs up to 20 to 1.
const ALLOWANCE: u64 = 256 << 20;
const MOST_EXPANSION: u64 = 100;
/// What a member costs beyond its bytes, which limits their number.
const MEMBER_COST: u64 = 1024;

/// How much more one archive on disk, with all that is nested in it, may expand.
pub struct Budget<'a> {
    left: Cell<u64>,
    interrupt: &'a Interrupt,
}

impl<'a> Budget<'a> {
    pub fn for_archive(size: u64, interrupt: &'a Interrupt) -> Self {
        Self { left: size.saturating_mul(MOST_EXPANSION).saturating_add(ALLOWANCE).into(), interrupt }
    }

    pub fn spend_on_member(&self) -> io::Result<()> {
        self.spend(MEMBER_COST)
    }

    /// Fails if the budget is spent, or the user has interrupted.
    pub fn check(&self) -> io::Result<()> {
        self.spend(0)
    }

    /// Wraps a reader, so that what is read through it is charged to the budget.
    pub fn watch<R: Read>(&self, inner: R) -> impl Read {
        Metered { inner, budget: self }
    }

    pub fn spend(&self, bytes: u64) -> io::Result<()> {
        self.left.set(self.left.get().saturating_sub(bytes));
        match self.left.get() {
            _ if self.interrupt.is_raised() => Err(io::Error::other("interrupted")),
            0 => Err(io::Error::other(format!(
                "it expands to over {MOST_EXPANSION} times its size, plus {} MiB; unpack it to index the rest",
                ALLOWANCE >> 20
            ))),
            _ => Ok(()),
        }
    }
}

struct Metered<'a, R> {
    inner: R,
    budget: &'a Budget<'a>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.budget.spend(length as u64).map(|()| length)
    }
}
