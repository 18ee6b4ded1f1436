use crate::flags::NoArguments;
use crate::prelude::*;
use inquest_console::number;
use inquest_graph::imports::Absence;
use inquest_graph::survey::{self, Purpose};
use inquest_indexing::Summary;
use inquest_results::rows::constants::ConstantRow;
use inquest_search::{Filter, vocabulary};
use std::collections::BTreeSet;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "overview",
    about: "One screen on an unknown code base",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

const WORDS: usize = 24;
const LINES: usize = 6;
const NAMES: usize = 6;
const LABEL_WIDTH: usize = 11;

/// Tests are left out of all but its summary.
#[derive(Serialize)]
struct Overview {
    #[serde(flatten)]
    summary: Summary,
    vocabulary: Vec<String>,
    entry_points: Few<UnitRow>,
    libraries: Few<Purpose>,
    constants: Few<ConstantRow>,
    missing: Few<String>,
}

fn run(_: NoArguments, context: &Context) -> Result<Overview> {
    let code = context.code(context.indexes().current()?, Filter::default().without_tests());
    let graph = code.graph()?;
    let table = context.session.magic_table(&[])?;
    let constants = survey::meanings(&graph, &table)?;
    let words = vocabulary::survey(code.corpus(), &|_| true)?.entries;
    let modules = graph.missing()?.into_iter().filter(|(absence, _)| *absence == Absence::Module);
    let modules: BTreeSet<_> = modules.map(|(_, mention)| mention.name).collect();
    Ok(Overview {
        summary: Summary::of(&code.index),
        vocabulary: words.into_iter().take(WORDS).map(|term| term.text).collect(),
        entry_points: Few::of(graph.whole()?.roots()?.into_iter().map(|root| root.unit.into()), LINES),
        libraries: Few::of(survey::purposes(&graph, NAMES)?.into_iter(), LINES),
        constants: Few { total: constants.len(), first: ConstantRow::of(&constants, LINES)? },
        missing: Few::of(modules.into_iter(), NAMES),
    })
}

/// The first few of a list, and its length.
#[derive(Serialize)]
struct Few<T> {
    total: usize,
    first: Vec<T>,
}

impl<T> Few<T> {
    fn of(all: impl ExactSizeIterator<Item = T>, most: usize) -> Self {
        Self { total: all.len(), first: all.take(most).collect() }
    }

    /// `command` lists them all.
    fn render(&self, label: &str, command: &str, page: &mut Page, put: for<'p> fn(&T, &'p mut Page) -> &'p mut Page) {
        for (position, item) in self.first.iter().enumerate() {
            let label = if position == 0 { label } else { "" };
            put(item, page.put(Look::Faint, format!("{label:LABEL_WIDTH$}"))).end();
        }
        if let more @ 1.. = self.total - self.first.len() {
            page.indent(LABEL_WIDTH).line(Look::Faint, format!("and {} more: `{command}`", number(more)));
        }
    }
}

impl Render for Overview {
    fn render(&self, page: &mut Page) {
        self.summary.render(page);
        page.put(Look::Faint, "Vocabulary ").paragraph(LABEL_WIDTH, Look::Plain, &self.vocabulary.join(", "));
        self.entry_points.render("Entries", "entry-points", page, UnitRow::put);
        self.libraries.render("Libraries", "unresolved", page, |purpose, page| {
            page.put(Look::Name, &purpose.implies).plain(format!(": {}", purpose.names.join(", ")))
        });
        self.constants.render("Constants", "magic", page, |row, page| {
            page.plain(row.meaning.as_deref().unwrap_or_default()).plain("  ").place(&row.path, row.line)
        });
        if self.missing.total > 0 {
            let modules = count(self.missing.total, "module");
            let text = format!("{modules}, such as {}: `unresolved --missing`", self.missing.first.join(", "));
            page.put(Look::Faint, "Missing    ").paragraph(LABEL_WIDTH, Look::Plain, &text);
        }
    }
}
