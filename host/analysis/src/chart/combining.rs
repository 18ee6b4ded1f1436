//! Makes one document of the charts of several claims.

use super::content::Chart;
use super::files::cited_files;
use super::{RESTATEMENT, REVIEW_COUNTS};
use inquest_index::Index;

impl Chart {
    /// Takes each claim's number and chart. A parent's rows stand once, as they were first charted.
    pub fn combined(index: &Index, charts: Vec<(u32, Chart)>) -> Self {
        let mut whole = charts.first().map(|(_, first)| first.clone()).unwrap_or_default();
        let mut summaries = Vec::new();
        for (number, chart) in charts {
            summaries.push(format!("Claim {number}: {}", chart.summary));
            // The document's support is that of its best claim, since one claim is enough.
            whole.support = whole.support.max(chart.support);
            for row in chart.rows {
                if whole.rows.iter().all(|known| known.label != row.label) {
                    whole.rows.push(row);
                }
            }
            for notice in chart.notices {
                if !whole.notices.contains(&notice) {
                    whole.notices.push(notice);
                }
            }
            add_restatement(&mut whole, &chart.provenance);
        }
        whole.summary = summaries.join(".\n");
        // Each claim's count of decisions includes its parents', so the counts would mislead side by side.
        whole.notices.retain(|notice| !notice.starts_with(REVIEW_COUNTS));
        whole.files =
            cited_files(index, whole.rows.iter().flat_map(|row| row.evidence.iter().chain(&row.nearest_misses)));
        whole
    }
}

fn add_restatement(whole: &mut Chart, provenance: &[(String, String)]) {
    let Some((_, known)) = whole.provenance.iter_mut().find(|(name, _)| name == RESTATEMENT) else { return };
    for (_, text) in provenance.iter().filter(|(name, _)| name == RESTATEMENT) {
        for line in text.lines() {
            if !known.lines().any(|it| it == line) {
                *known += &format!("\n{line}");
            }
        }
    }
}
