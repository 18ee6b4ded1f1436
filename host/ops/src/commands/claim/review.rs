//! `claim review`: the analyst's decisions on citations.

use crate::listing::{Listing, Rows};
use crate::recorded::now;
use crate::{Context, Error, Look, Page, Result};
use clap::{Args, ValueEnum};
use inquest_analysis::chart::decisions;
use inquest_case::Review;
use inquest_index::FileRef;
use inquest_search::{Corpus, Filter, lookup};
use inquest_syntax::Lines;
use serde::Serialize;
use std::ops::RangeInclusive;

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
    /// Lines of code. Rejecting a function's first line rejects the function
    #[arg(value_name = "FILE:LINE[-LAST]")]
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

impl Request {
    pub fn run(self, context: &Context) -> Result<Listing<Row>> {
        let index = context.index()?;
        let element = context.text(self.element.as_slice())?;
        if let Some(decision) = self.decision {
            let everything = Filter::default();
            let mut reviews = Vec::new();
            for place in &self.lines {
                let (file, numbers) = lines_at(context.corpus(&index, &everything), place)?;
                let text = file.text()?;
                let lines = Lines::new(&text);
                reviews.extend(numbers.map(|line| Review {
                    time: now(),
                    element: element.clone(),
                    path: file.path().to_owned(),
                    line,
                    text: lines.text(line).to_owned(),
                    accepted: decision == Decision::Accept,
                }));
            }
            let case = context.own_case("claim review")?;
            if decision == Decision::Undo { case.undo(&reviews)? } else { case.decide(reviews)? }
        }
        let mut reviews: Vec<Review> = context.case()?.table()?.into_values().collect();
        reviews.retain(|review| self.element.is_none() || review.is_on(&element));
        let files = decisions::files_unless_lapsed(&index, &reviews);
        let rows = reviews.into_iter().zip(files).map(|(review, file)| Row { review, lapsed: file.is_none() });
        Ok(Listing::of(rows.collect(), usize::MAX, |row| row))
    }
}

fn lines_at<'a>(corpus: Corpus<'a>, place: &str) -> Result<(FileRef<'a>, RangeInclusive<u32>)> {
    let parse = || {
        let (path, numbers) = place.rsplit_once(':')?;
        let (first, last) = numbers.split_once('-').unwrap_or((numbers, numbers));
        let numbers: RangeInclusive<u32> = first.parse().ok()?..=last.parse().ok()?;
        let [file] = lookup::files(corpus, path)[..] else { return None };
        (*numbers.start() >= 1 && !numbers.is_empty() && *numbers.end() <= file.lines()).then_some((file, numbers))
    };
    parse()
        .ok_or_else(|| Error::Usage(format!("`{place}` is not a line of one file; write FILE:LINE or FILE:LINE-LAST")))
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
