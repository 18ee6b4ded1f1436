//! One rectangular table for spreadsheets: a record per cited line.

use std::collections::HashMap;
use std::io;

use super::wording;
use crate::text::{inert, prose, visible};
use inquest_analysis::chart::{Chart, Evidence, Quote};

/// Without it Excel reads UTF-8 as the local code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const OF_ELEMENT: [&str; 6] = ["element", "claim_text", "flags", "verdict", "model_probability", "caution"];
const OF_CITATION: [&str; 8] =
    ["path", "sha256", "function", "start_line", "end_line", "line", "quote", "model_words_unchecked"];
const OF_CHART: [&str; 3] = ["title", "notices", "summary"];
/// These stand last, so that scripts which count columns find the others where they were.
const OF_SEARCH: [&str; 5] = ["support", "support_probability", "searched_for", "nearest_miss", "claim_support"];

pub fn write(chart: &Chart) -> io::Result<Vec<u8>> {
    let mut table = ::csv::WriterBuilder::new()
        .quote_style(::csv::QuoteStyle::Always)
        .terminator(::csv::Terminator::CRLF)
        .from_writer(BYTE_ORDER_MARK.as_bytes().to_vec());
    let fixed = OF_ELEMENT.iter().chain(&OF_CITATION).chain(&OF_CHART).map(|name| name.to_string());
    let provenance = chart.provenance.iter().map(|(name, _)| format!("provenance: {}", visible(name)));
    table.write_record(fixed.chain(provenance).chain(OF_SEARCH.map(String::from)))?;

    let hashes: HashMap<_, _> = chart.files.iter().map(|file| (file.path.as_str(), file.sha256.as_str())).collect();
    let mut of_chart = vec![visible(&chart.title), lines(&chart.notices.join("\n")), lines(&chart.summary)];
    of_chart.extend(chart.provenance.iter().map(|(_, value)| lines(value)));
    for row in &chart.rows {
        let of_element = [
            visible(&row.label),
            lines(&row.text),
            visible(&row.flags.join(", ")),
            row.verdict.name().to_owned(),
            row.probability.filter(|p| p.is_finite()).map(|p| p.to_string()).unwrap_or_default(),
            lines(&row.caution),
        ];
        let of_search = [
            row.support.name().to_owned(),
            row.support_probability.map(|p| p.to_string()).unwrap_or_default(),
            visible(&row.searched.join(" ")),
            row.nearest_misses.first().map(|miss| visible(&wording::place(miss))).unwrap_or_default(),
            chart.support.name().to_owned(),
        ];
        let mut citations = Vec::new();
        for evidence in &row.evidence {
            let hash = hashes.get(evidence.path.as_str()).copied().unwrap_or_default();
            if evidence.citations.is_empty() {
                citations.push(citation(evidence, hash, None));
            }
            citations.extend(evidence.citations.iter().map(|quote| citation(evidence, hash, Some(quote))));
        }
        if citations.is_empty() {
            citations.push(Default::default());
        }
        for of_citation in &citations {
            let cells = of_element.iter().chain(of_citation).chain(&of_chart).chain(&of_search);
            table.write_record(cells.map(|cell| inert(cell)))?;
        }
    }
    table.into_inner().map_err(|error| error.into_error())
}

fn citation(evidence: &Evidence, hash: &str, quote: Option<&Quote>) -> [String; OF_CITATION.len()] {
    [
        visible(&evidence.path),
        visible(hash),
        visible(&evidence.function),
        evidence.start_line.to_string(),
        evidence.end_line.to_string(),
        quote.map(|quote| quote.line.to_string()).unwrap_or_default(),
        quote.and_then(|quote| quote.text.as_deref()).map(visible).unwrap_or_default(),
        lines(&evidence.reason),
    ]
}

fn lines(text: &str) -> String {
    prose(text, visible, "\n")
}
