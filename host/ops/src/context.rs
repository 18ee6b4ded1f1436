//! What an operation has to hand. It passes on to the work only the parts that the work needs.

use crate::Result;
use inquest_console::Console;
use inquest_graph::Graph;
use inquest_index::Index;
use inquest_indexing::Indexer;
use inquest_sandbox::Sandbox;
use inquest_search::{Corpus, Filter};
use inquest_session::{Indexes, Inputs, Models, Options, Outputs, Session};
use std::sync::Arc;

/// How a way into the catalogue wants its results.
#[derive(Clone, Copy, Debug)]
pub struct Door {
    /// Exact listings are whole unless `--limit` says otherwise, because a program will read them.
    pub whole_listings: bool,
    /// A model's words are shown as they come.
    pub shows_early: bool,
}

impl Door {
    pub const SCRIPT: Self = Self { whole_listings: true, shows_early: false };
    pub const SERVER: Self = Self { whole_listings: false, shows_early: false };
}

/// One call's session, options, console and door.
pub struct Context<'a> {
    pub session: &'a Session,
    pub options: Options,
    pub console: &'a dyn Console,
    pub door: Door,
}

impl Context<'_> {
    pub fn indexes(&self) -> Indexes<'_> {
        Indexes { session: self.session, options: &self.options }
    }

    pub fn indexer(&self) -> Indexer<'_> {
        Indexer { session: self.session, options: &self.options, console: self.console }
    }

    pub fn inputs(&self) -> Inputs<'_> {
        Inputs { session: self.session, options: &self.options, console: self.console }
    }

    pub fn outputs(&self) -> Outputs<'_> {
        Outputs { places: &self.session.places, options: &self.options }
    }

    pub fn models(&self) -> Models<'_> {
        Models { session: self.session, options: &self.options, console: self.console }
    }

    pub fn sandbox(&self) -> Result<&'static Sandbox> {
        Ok(self.session.sandbox(&self.options.plugin)?)
    }

    /// The current index, with nothing left out.
    pub fn whole_index(&self) -> Result<Code<'_>> {
        Ok(self.code(self.indexes().current()?, Filter::default()))
    }

    pub(crate) fn code(&self, index: Arc<Index>, filter: Filter) -> Code<'_> {
        Code { index, filter, context: self }
    }

    pub(crate) fn warn_once(&self, warning: &str) {
        if self.session.is_news(warning) {
            self.console.warn(warning);
        }
    }
}

/// The code that an operation looks at: an open index, narrowed by a filter.
pub struct Code<'a> {
    pub index: Arc<Index>,
    pub filter: Filter,
    context: &'a Context<'a>,
}

impl Code<'_> {
    pub fn corpus(&self) -> Corpus<'_> {
        Corpus { index: &self.index, filter: &self.filter, interrupt: &self.context.session.interrupt }
    }

    pub fn graph(&self) -> Result<Graph<'_>> {
        Ok(Graph::new(self.corpus(), self.context.sandbox()?.linkages()))
    }

    pub fn unfiltered_graph(&self) -> Result<Graph<'_>> {
        Ok(Graph::new(self.corpus().unfiltered(), self.context.sandbox()?.linkages()))
    }
}
