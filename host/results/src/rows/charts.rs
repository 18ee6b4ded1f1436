//! A chart as the response of a command.

use crate::Render;
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Chart, FinalChart};
use inquest_analysis::check::ModelStanding;
use inquest_console::{Look, Page, count};
use inquest_documents::Fonts;
use inquest_documents::chart::{AnyChart, Format, terminal};
use serde::Serialize;
use std::io;

/// A chart of either kind.
#[derive(Serialize)]
#[serde(untagged)]
pub enum MadeChart {
    Working {
        #[serde(flatten)]
        chart: Chart,
        /// How the model that gave the verdicts did in `model check`.
        model_check: Option<ModelStanding>,
    },
    Final(FinalChart),
}

impl MadeChart {
    pub fn as_any(&self) -> AnyChart<'_> {
        match self {
            Self::Working { chart, .. } => AnyChart::Working(chart),
            Self::Final(chart) => AnyChart::Final(chart),
        }
    }

    pub fn row_count(&self) -> usize {
        match self {
            Self::Working { chart, .. } => chart.rows.len(),
            Self::Final(chart) => chart.rows.len(),
        }
    }

    /// What its maker must hear, where the chart itself goes to a file.
    pub fn advice(&self) -> Vec<String> {
        match self {
            Self::Working { chart, .. } => Vec::from_iter(chart.advice().map(str::to_owned)),
            Self::Final(chart) => chart.advice(),
        }
    }

    fn summary(&self) -> String {
        match self {
            Self::Working { chart, .. } => chart.summary.clone(),
            Self::Final(chart) => {
                let citations = chart.rows.iter().map(|row| row.evidence.len()).sum();
                format!("It has {} and {}.", count(chart.rows.len(), "row"), count(citations, "citation"))
            }
        }
    }
}

/// A chart, and where it has gone.
#[derive(Serialize)]
pub struct ChartReport {
    pub total: usize,
    #[serde(flatten)]
    pub chart: MadeChart,
    /// The file that it was written to.
    pub output: Option<String>,
    #[serde(skip)]
    pub format: Format,
    #[serde(skip)]
    pub remarks: Vec<String>,
}

impl ChartReport {
    fn bytes(&self, format: Format) -> io::Result<Vec<u8>> {
        Ok(format.write_with(self.chart.as_any(), &Fonts::system())?.bytes)
    }
}

impl Render for ChartReport {
    fn render(&self, page: &mut Page) {
        if let Some(path) = &self.output {
            page.line(Look::Plain, format!("Wrote {path}. {}", self.chart.summary().replace('\n', " ")));
            return;
        }
        match (&self.chart, self.format) {
            (MadeChart::Working { chart, .. }, Format::Text) => terminal::render(chart, page),
            (MadeChart::Final(chart), Format::Text) => terminal::render_final(chart, page),
            (_, format) => {
                let bytes = self.bytes(format).unwrap_or_default();
                page.verbatim(&String::from_utf8_lossy(&bytes).replace("\r\n", "\n"));
            }
        }
    }

    fn document(&self, ending: &str) -> Option<io::Result<Vec<u8>>> {
        Some(self.bytes(Format::named(ending)?))
    }

    fn is_empty(&self) -> bool {
        let MadeChart::Working { chart, .. } = &self.chart else { return false };
        chart.files.is_empty() && chart.rows.iter().all(|row| row.verdict == Verdict::Unassessed)
    }

    fn remarks(&self) -> Vec<String> {
        self.remarks.clone()
    }
}
