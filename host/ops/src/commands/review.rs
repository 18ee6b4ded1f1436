//! The analyst's decisions on citations, and their effect on a chart.

use crate::chart::{self, Evidence, Quote};
use crate::listing::{Listing, Rows};
use crate::recorded::now;
use crate::{Context, Error, Look, Page, Result};
use clap::{Args, ValueEnum};
use inquest_case::{Case, Review, Table};
use inquest_index::{FileRef, Index};
use inquest_search::{Filter, lookup};
use inquest_syntax::Lines;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Decision {
    Accept,
    Reject,
    /// Take an earlier decision back
    Undo,
}

#[derive(Args, Debug)]
pub struct Request {
    /// With none, the decisions so far are listed
    #[arg(value_enum, requires = "element", requires = "lines")]
    decision: Option<Decision>,
    /// Lines of code
    #[arg(value_name = "FILE:LINE")]
    lines: Vec<String>,
    /// The element's words, as `claim terms` gives them
    #[arg(long, value_name = "TEXT")]
    element: Option<String>,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    review: Review,
    /// The line no longer says what it did, so the decision does not count.
    lapsed: bool,
}

/// Neither case, spacing nor the punctuation between elements tells two apart.
fn is_same_element(a: &str, b: &str) -> bool {
    let words = |text: &str| {
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !["", "and"].contains(word));
        words.map(str::to_lowercase).collect::<Vec<_>>()
    };
    words(a) == words(b)
}

fn standing<'a>(index: &'a Index, review: &Review) -> Option<FileRef<'a>> {
    let file = index.file_at(&review.path).filter(|file| review.line <= file.lines())?;
    (Lines::new(&file.text().ok()?).text(review.line) == review.text).then_some(file)
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let (index, open, element) = (context.index()?, Filter::default(), context.text(self.element.as_slice())?);
        if let Some(decision) = self.decision {
            let review = |place: &String| {
                let wrong = || Error::Usage(format!("`{place}` is not a line of one file; write FILE:LINE"));
                let (path, line) = place
                    .rsplit_once(':')
                    .and_then(|(path, line)| Some((path, line.parse().ok()?)))
                    .ok_or_else(wrong)?;
                let [file] = lookup::files(context.corpus(&index, &open), path)[..] else { return Err(wrong()) };
                (1..=file.lines()).contains(&line).then_some(()).ok_or_else(wrong)?;
                let (path, text) = (file.path().to_owned(), Lines::new(&file.text()?).text(line).to_owned());
                Ok(Review {
                    time: now(),
                    element: element.clone(),
                    path,
                    line,
                    text,
                    accepted: decision == Decision::Accept,
                })
            };
            let reviews = self.lines.iter().map(review).collect::<Result<Vec<_>>>()?;
            context.own_case("claim review")?.change(|table: &mut Table<Review>| {
                for new in reviews {
                    table.retain(|_, old| {
                        (&old.path, old.line) != (&new.path, new.line) || !is_same_element(&old.element, &element)
                    });
                    (decision != Decision::Undo).then(|| Case::add(table, new));
                }
                Ok::<_, Error>(())
            })?;
        }
        let mut reviews: Vec<Review> = context.case()?.table()?.into_values().collect();
        reviews.retain(|review| self.element.is_none() || is_same_element(&review.element, &element));
        Ok(Listing::of(reviews, usize::MAX, |review| Row { lapsed: standing(&index, &review).is_none(), review }))
    }
}

/// Which citations a chart shows.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Cited {
    All,
    /// All but those that you rejected
    Standing,
    Accepted,
}

/// Marks citations, adds accepted lines that the search did not find, and drops what is not wanted.
/// Returns what the chart must say of that.
pub fn apply(
    context: &Context,
    index: &Index,
    rows: &mut [chart::Row],
    cited: Cited,
    quotes: bool,
) -> Result<Option<String>> {
    let reviews: Table<Review> = if index.folders().len() == 1 { context.case()?.table()? } else { Table::new() };
    let mut counts = [0; 3];
    for row in rows {
        for review in reviews.values().filter(|review| is_same_element(&review.element, &row.text)) {
            let Some(file) = standing(index, review) else { continue };
            let citing = row.evidence.iter_mut().filter(|evidence| evidence.path == review.path);
            match citing.flat_map(|evidence| &mut evidence.citations).find(|quote| quote.line == review.line) {
                Some(quote) => quote.accepted = Some(review.accepted),
                None if review.accepted => cite(&mut row.evidence, file, review, quotes),
                None => {}
            }
        }
        let had_evidence = !row.evidence.is_empty();
        for evidence in &mut row.evidence {
            evidence.citations.iter().for_each(|quote| counts[quote.accepted.map_or(2, |yes| usize::from(!yes))] += 1);
            evidence.citations.retain(|quote| match cited {
                Cited::All => true,
                Cited::Standing => quote.accepted != Some(false),
                Cited::Accepted => quote.accepted == Some(true),
            });
        }
        row.evidence.retain(|evidence| !evidence.citations.is_empty());
        if had_evidence && row.evidence.is_empty() {
            row.caution =
                format!("{} The analyst's review left no citation for this element.", row.caution).trim().into();
        }
    }
    let ([accepted, rejected, open], shown) =
        (counts, ["All are shown", "The rejected are left out", "Only the accepted are shown"]);
    Ok((accepted + rejected > 0 || cited == Cited::Accepted).then(|| {
        format!(
            "Citations that the analyst accepted: {accepted}; rejected: {rejected}; did not review: {open}. {}.",
            shown[cited as usize]
        )
    }))
}

fn cite(evidence: &mut Vec<Evidence>, file: FileRef, review: &Review, quotes: bool) {
    let Some(unit) = file.units().rfind(|unit| (unit.start_line()..=unit.end_line()).contains(&review.line)) else {
        return;
    };
    let (path, start_line, end_line) = (review.path.clone(), unit.start_line(), unit.end_line());
    let position =
        evidence.iter().position(|known| (&known.path, known.start_line) == (&path, start_line)).unwrap_or_else(|| {
            evidence.push(Evidence {
                path,
                function: unit.qualified().to_owned(),
                start_line,
                end_line,
                ..Default::default()
            });
            evidence.len() - 1
        });
    let citations = &mut evidence[position].citations;
    citations.push(Quote { line: review.line, text: quotes.then(|| review.text.clone()), accepted: Some(true) });
    citations.sort_by_key(|quote| quote.line);
}

impl Rows for Row {
    const NOUN: &'static str = "decision";

    fn render(rows: &[Self], page: &mut Page) {
        for group in rows.chunk_by(|a, b| a.review.element == b.review.element) {
            page.paragraph(0, Look::Heading, &group[0].review.element);
            for Row { review, lapsed } in group {
                let (look, word) = match (lapsed, review.accepted) {
                    (true, _) => (Look::Caution, "lapsed"),
                    (_, true) => (Look::Good, "accepted"),
                    (_, false) => (Look::Bad, "rejected"),
                };
                page.put(look, format!("  {word:10}"))
                    .place(&review.path, review.line)
                    .plain("  ")
                    .code(&review.text, &[]);
            }
        }
    }
}
