//! The rules of printing: each page gets the next Bates label, and all prints together stay within a limit.

use crate::{Case, Error, PrintJob, Records};
use inquest_console::{count, now};

pub const LONGEST_LEGEND: usize = 400;
pub const LONGEST_PREFIX: usize = 40;
const USUAL_LEGEND: &str = "HIGHLY CONFIDENTIAL - SOURCE CODE";
const USUAL_PREFIX: &str = "SC-";

/// What is asked of one print. Whatever it leaves open stays as the last print had it.
#[derive(Clone, Default)]
pub struct PrintOrder {
    /// Empty where the pages are only counted.
    pub file: String,
    pub legend: Option<String>,
    pub prefix: Option<String>,
    pub first_page: Option<u32>,
    /// 0 for no limit.
    pub page_limit: Option<u32>,
}

/// A print that would take the case past its limit.
#[derive(Debug, thiserror::Error)]
#[error("{}, with {used} printed before, would pass the limit of {limit}", count(*pages as usize, "page"))]
pub struct Excess {
    pages: u32,
    used: u32,
    limit: u32,
}

/// The prints of a case, oldest first.
pub struct PrintLog<'r>(pub &'r mut Records<PrintJob>);

impl PrintLog<'_> {
    pub fn pages_used(&self) -> u32 {
        self.0.values().map(|job| job.pages).sum()
    }

    pub fn page_limit(&self) -> Option<u32> {
        self.0.values().last().map(|job| job.page_limit).filter(|&limit| limit > 0)
    }

    /// The limit that stands, if this order would raise or lift it.
    pub fn limit_raised_by(&self, order: &PrintOrder) -> Option<u32> {
        let asked = order.page_limit?;
        self.page_limit().filter(|&limit| asked == 0 || asked > limit)
    }

    /// Gives an order its legend and its first label. The job has no pages yet.
    pub fn begin(&mut self, order: PrintOrder) -> Result<PrintJob, Error> {
        let last = self.0.values().last();
        let legend = order.legend.unwrap_or_else(|| last.map_or(USUAL_LEGEND, |job| &job.legend).to_owned());
        let prefix = order.prefix.unwrap_or_else(|| last.map_or(USUAL_PREFIX, |job| &job.prefix).to_owned());
        if legend.chars().count() > LONGEST_LEGEND || prefix.chars().count() > LONGEST_PREFIX {
            return Err(Error::LegendTooLong);
        }
        let page_limit = order.page_limit.or(self.page_limit()).unwrap_or(0);

        // The same file again, straight away, is a correction: it takes the place and the numbers of the last.
        let is_correction = last.is_some_and(|job| job.file == order.file);
        let corrected = if is_correction { self.0.pop_last() } else { None };
        let as_before = corrected.filter(|(_, job)| job.prefix == prefix).map(|(_, job)| job.first_page);
        let next = self.0.values().filter(|job| job.prefix == prefix).map(PrintJob::next_page).max();
        let first_page = order.first_page.or(as_before).or(next).unwrap_or(1);
        Ok(PrintJob {
            time: now(),
            file: order.file,
            legend,
            prefix,
            first_page,
            pages: 0,
            page_limit,
            excerpts: Vec::new(),
        })
    }

    pub fn excess(&self, job: &PrintJob) -> Option<Excess> {
        let used = self.pages_used();
        let passes_limit = job.page_limit > 0 && used + job.pages > job.page_limit;
        passes_limit.then_some(Excess { pages: job.pages, used, limit: job.page_limit })
    }

    /// Whether an earlier print has some of this one's labels.
    pub fn repeats_labels(&self, job: &PrintJob) -> bool {
        let overlaps =
            |earlier: &PrintJob| earlier.first_page < job.next_page() && job.first_page < earlier.next_page();
        self.0.values().any(|earlier| earlier.prefix == job.prefix && overlaps(earlier))
    }

    pub fn add(&mut self, job: PrintJob) {
        Case::add(self.0, job);
    }
}

impl PrintJob {
    /// The Bates label of one of its pages, counted from 0: `SC-000012`.
    pub fn label(&self, position: u32) -> String {
        format!("{}{:06}", self.prefix, self.first_page + position)
    }

    fn next_page(&self) -> u32 {
        self.first_page + self.pages
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn print(log: &mut PrintLog, order: PrintOrder, pages: u32) -> PrintJob {
        let job = PrintJob { pages, ..log.begin(order).unwrap() };
        log.add(job.clone());
        job
    }

    #[test]
    fn labels_run_on_and_a_correction_keeps_its_own() {
        let mut jobs = Records::new();
        let mut log = PrintLog(&mut jobs);
        let to = |file: &str| PrintOrder { file: file.into(), ..PrintOrder::default() };
        assert_eq!(print(&mut log, PrintOrder { page_limit: Some(6), ..to("a.pdf") }, 2).label(1), "SC-000002");
        assert_eq!(print(&mut log, to("b.pdf"), 4).label(0), "SC-000003");
        assert_eq!(print(&mut log, to("b.pdf"), 3).label(0), "SC-000003");
        assert_eq!(log.pages_used(), 5);

        let next = log.begin(to("c.pdf")).unwrap();
        assert!(log.excess(&PrintJob { pages: 1, ..next.clone() }).is_none());
        assert!(log.excess(&PrintJob { pages: 2, ..next }).is_some());
        assert_eq!(log.limit_raised_by(&PrintOrder { page_limit: Some(0), ..to("c.pdf") }), Some(6));
    }
}
