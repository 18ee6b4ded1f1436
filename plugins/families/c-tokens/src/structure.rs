//! The walk over a file's tokens, which writes the digest. Its modules say what to do with each kind of code.

mod declarations;
mod skim;
mod statements;

use crate::code::Code;
use crate::digest::Digest;
use inquest_outline::{Definition, Findings, NameMap};
use std::ops::Range;

/// How often each token may be skimmed, on average, so that no text takes quadratic time.
const PATIENCE: usize = 8;

/// What a range of tokens holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode<'a> {
    /// Those of a file or a namespace, or else of the named class.
    Declarations(Option<&'a str>),
    /// One declaration that is not of a function; the position is that of its first token.
    Declaration(usize),
    Parameters,
    Initialisers,
    Statements,
    /// The elements of an initialiser.
    List,
    Enumerators,
}

enum Task<'a> {
    Read(Range<usize>, Mode<'a>),
    Copy(usize),
    Invent(&'static str),
    /// A block's last brace, and the length of the digest before its first.
    Close(usize, usize),
}

/// How far the skimming of plain statements has got.
pub(crate) struct Skim {
    steps_left: usize,
    /// A statement starts here, since what came before it was left out.
    resumes: usize,
    /// The end of a `for` head that the grammar is to get. Its clauses only look like statements.
    head_end: usize,
}

impl Skim {
    pub fn new(tokens: usize) -> Self {
        Skim { steps_left: tokens * PATIENCE, resumes: usize::MAX, head_end: 0 }
    }
}

pub(crate) struct Structure<'a, 't> {
    pub code: Code<'a, 't>,
    pub found: &'t mut Findings,
    pub digest: Digest,
    pub landmarks: Vec<Definition<'a>>,
    pub skim: Option<Skim>,
    is_header: bool,
    namespaces: NameMap<&'a str, ()>,
    /// What remains to be done, last first. It takes the place of recursion.
    tasks: Vec<Task<'a>>,
}

impl<'a, 't> Structure<'a, 't> {
    pub fn new(code: Code<'a, 't>, is_header: bool, found: &'t mut Findings) -> Self {
        let tasks = vec![Task::Read(0..code.tokens.len(), Mode::Declarations(None))];
        Structure {
            code,
            found,
            digest: Digest::default(),
            landmarks: Vec::new(),
            skim: None,
            is_header,
            namespaces: NameMap::default(),
            tasks,
        }
    }

    pub fn read(&mut self) {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Copy(at) => self.copy(at),
                Task::Invent(text) => self.digest.invent(text, 0),
                Task::Close(_, before) if self.digest.bytes()[before..].trim_ascii() == b"{" => {
                    self.digest.truncate(before)
                }
                Task::Close(at, _) => self.copy(at),
                Task::Read(mut range, mode) => {
                    let waiting = self.tasks.len();
                    while !range.is_empty() && self.tasks.len() == waiting {
                        range.start = match mode {
                            Mode::Declarations(class) => self.declaration(range.clone(), class),
                            _ => self.step(range.start, mode),
                        }
                        .max(range.start + 1);
                    }
                    // A step adds its tasks in the order in which they are to be done.
                    if !range.is_empty() {
                        self.tasks.push(Task::Read(range, mode));
                    }
                    self.tasks[waiting..].reverse();
                }
            }
        }
    }

    /// Past the last token, it closes the brace that the file left open.
    pub fn copy(&mut self, at: usize) {
        match self.code.tokens.get(at) {
            Some(&token) => self.digest.copy(self.code.text, token),
            None => self.digest.invent("}", 0),
        }
    }

    pub fn then_read(&mut self, range: Range<usize>, mode: Mode<'a>) {
        self.tasks.push(Task::Read(range.start..range.end.min(self.code.tokens.len()), mode));
    }

    pub fn then_invent(&mut self, text: &'static str) {
        self.tasks.push(Task::Invent(text));
    }

    /// Reads a group with its brackets, and returns the position after it.
    pub fn then_group(&mut self, open: usize, mode: Mode<'a>) -> usize {
        self.tasks.push(Task::Copy(open));
        self.then_read(self.code.inside(open), mode);
        self.tasks.push(Task::Copy(self.code.partner(open)));
        self.code.after(open)
    }

    /// The same for a block that stands alone, which is left out if all that it holds is.
    pub fn then_block(&mut self, open: usize) -> usize {
        let before = self.digest.bytes().len();
        self.copy(open);
        self.then_read(self.code.inside(open), Mode::Statements);
        self.tasks.push(Task::Close(self.code.partner(open), before));
        self.code.after(open)
    }
}
