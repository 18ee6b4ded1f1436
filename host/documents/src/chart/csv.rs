//! One rectangular table for spreadsheets: a record per cited line.

use std::collections::HashMap;
use std::io;

use super::{AnyChart, wording};
use crate::BYTE_ORDER_MARK;
use crate::text::{inert, prose, visible};
use inquest_analysis::chart::{Chart, Construction, Evidence, File, FinalChart, Quote};
use inquest_case::Caption;

const OF_ELEMENT: [&str; 6] = ["element", "claim_text", "flags", "verdict", "model_probability", "caution"];
const OF_CITATION: [&str; 7] = ["path", "sha256", "function", "start_line", "end_line", "line", "quote"];
const OF_CHART: [&str; 3] = ["title", "notices", "summary"];
/// In a working chart, these and the groups below follow the provenance. New columns go last, so that scripts which
/// count columns find the others where they were.
const OF_SEARCH: [&str; 5] = ["support", "support_probability", "searched_for", "nearest_miss", "claim_support"];
const OF_FINDING: [&str; 4] = ["finding", "explanation", "structure", "refers_back"];
const OF_PAGES: [&str; 3] = ["remark", "page", "pages"];
const OF_CAPTION: [&str; 6] = ["matter", "patent", "product", "version", "legend", "constructions"];

type Writer = ::csv::Writer<Vec<u8>>;

pub fn write(chart: AnyChart) -> io::Result<Vec<u8>> {
    let mut table = ::csv::WriterBuilder::new()
        .quote_style(::csv::QuoteStyle::Always)
        .terminator(::csv::Terminator::CRLF)
        .from_writer(BYTE_ORDER_MARK.to_string().into_bytes());
    match chart {
        AnyChart::Working(chart) => write_working(chart, &mut table)?,
        AnyChart::Final(chart) => write_final(chart, &mut table)?,
    }
    table.into_inner().map_err(|error| error.into_error())
}

fn write_working(chart: &Chart, table: &mut Writer) -> io::Result<()> {
    let provenance: Vec<_> =
        chart.provenance.iter().map(|(name, _)| format!("provenance: {}", visible(name))).collect();
    let mut names = [&OF_ELEMENT[..], &OF_CITATION, &["model_words_unchecked"], &OF_CHART].concat();
    names.extend(provenance.iter().map(String::as_str));
    names.extend([&OF_SEARCH[..], &OF_FINDING, &OF_PAGES, &OF_CAPTION].concat());
    table.write_record(names)?;

    let hashes = hashes(&chart.files);
    let of_caption = caption(&chart.caption, &chart.constructions);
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
        let of_finding = [
            row.assessment.as_ref().map(|it| wording::finding(it.finding)),
            row.assessment.as_ref().map(|it| it.because.as_str()),
            row.structure.as_deref(),
            row.refers_back.as_deref(),
        ];
        let of_finding = of_finding.map(|text| lines(text.unwrap_or_default()));
        for CitedLine { of_citation, reason, of_pages } in cited_lines(&row.evidence, &hashes) {
            let groups =
                [&of_element[..], &of_citation, &[reason], &of_chart, &of_search, &of_finding, &of_pages, &of_caption];
            write_cells(&groups, table)?;
        }
    }
    Ok(())
}

fn write_final(chart: &FinalChart, table: &mut Writer) -> io::Result<()> {
    let names =
        [&["element", "claim_text"][..], &OF_FINDING, &OF_CITATION, &OF_PAGES, &["title", "notices"], &OF_CAPTION];
    table.write_record(names.concat())?;

    let hashes = hashes(&chart.files);
    let of_caption = caption(&chart.caption, &chart.constructions);
    let of_chart = [visible(&chart.title), lines(&chart.notices.join("\n"))];
    for row in &chart.rows {
        let of_element = [visible(&row.label), lines(&row.text)];
        let of_finding = [
            wording::conclusion(row).map(wording::finding),
            row.assessment.as_ref().map(|it| it.because.as_str()),
            wording::structure(row),
            row.refers_back.as_deref(),
        ];
        let of_finding = of_finding.map(|text| lines(text.unwrap_or_default()));
        for CitedLine { of_citation, of_pages, .. } in cited_lines(&row.evidence, &hashes) {
            write_cells(&[&of_element, &of_finding, &of_citation, &of_pages, &of_chart, &of_caption], table)?;
        }
    }
    Ok(())
}

fn write_cells(groups: &[&[String]], table: &mut Writer) -> io::Result<()> {
    Ok(table.write_record(groups.iter().copied().flatten().map(|cell| inert(cell)))?)
}

/// The cells that differ between the records of one row.
#[derive(Default)]
struct CitedLine {
    of_citation: [String; OF_CITATION.len()],
    reason: String,
    of_pages: [String; OF_PAGES.len()],
}

/// Evidence without quotes has one record, and so has a row without evidence.
fn cited_lines(all_evidence: &[Evidence], hashes: &HashMap<&str, &str>) -> Vec<CitedLine> {
    let mut cited = Vec::new();
    for evidence in all_evidence {
        let hash = hashes.get(evidence.path.as_str()).copied().unwrap_or_default();
        if evidence.citations.is_empty() {
            cited.push(cited_line(evidence, hash, None));
        }
        cited.extend(evidence.citations.iter().map(|quote| cited_line(evidence, hash, Some(quote))));
    }
    if cited.is_empty() {
        cited.push(CitedLine::default());
    }
    cited
}

fn cited_line(evidence: &Evidence, hash: &str, quote: Option<&Quote>) -> CitedLine {
    CitedLine {
        of_citation: [
            visible(&evidence.path),
            visible(hash),
            visible(&evidence.function),
            evidence.start_line.to_string(),
            evidence.end_line.to_string(),
            quote.map(|quote| quote.line.to_string()).unwrap_or_default(),
            quote.and_then(|quote| quote.text.as_deref()).map(visible).unwrap_or_default(),
        ],
        reason: lines(&evidence.reason),
        of_pages: [
            lines(&evidence.remark),
            quote.and_then(|quote| quote.page.as_deref()).map(visible).unwrap_or_default(),
            visible(&wording::page_labels(&evidence.pages)),
        ],
    }
}

fn caption(caption: &Caption, constructions: &[Construction]) -> [String; OF_CAPTION.len()] {
    let Caption { matter, patent, product, version, legend } = caption;
    let terms: Vec<String> = constructions.iter().map(|it| format!("“{}”: {}", it.term, it.meaning)).collect();
    [matter, patent, product, version, legend, &terms.join("\n")].map(|text| lines(text))
}

fn hashes(files: &[File]) -> HashMap<&str, &str> {
    files.iter().map(|file| (file.path.as_str(), file.sha256.as_str())).collect()
}

fn lines(text: &str) -> String {
    prose(text, visible, "\n")
}
