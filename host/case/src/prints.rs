//! The rules of printing: a Bates label means one page for ever, and all prints together stay within the limits.

use crate::pages::{self, LongStretch};
use crate::{Case, Casework, Error, PrintJob, Records};
use inquest_console::{count, now};
use inquest_system::real;
use std::collections::HashSet;
use std::path::Path;

pub const LONGEST_LEGEND: usize = 400;
pub const LONGEST_PREFIX: usize = 40;
pub const USUAL_LEGEND: &str = "HIGHLY CONFIDENTIAL - SOURCE CODE";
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
    /// 0 for no limit.
    pub consecutive_limit: Option<u32>,
}

/// Which limits refuse a print. The others only give a remark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Enforced {
    Both,
    OnlyPageLimit,
    Neither,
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
    /// Void pages do not count.
    pub fn pages_used(&self) -> u32 {
        self.standing().map(|job| job.pages).sum()
    }

    pub fn page_limit(&self) -> Option<u32> {
        self.0.values().last().map(|job| job.page_limit).filter(|&limit| limit > 0)
    }

    pub fn consecutive_limit(&self) -> Option<u32> {
        self.0.values().last().map(|job| job.consecutive_limit).filter(|&limit| limit > 0)
    }

    /// A limit that stands, if this order would raise or lift it.
    pub fn limit_raised_by(&self, order: &PrintOrder) -> Option<u32> {
        let raised = |limit: Option<u32>, asked: Option<u32>| {
            let asked = asked?;
            limit.filter(|&limit| asked == 0 || asked > limit)
        };
        raised(self.page_limit(), order.page_limit).or(raised(self.consecutive_limit(), order.consecutive_limit))
    }

    /// Voids the labels of the last print to a file, and returns that print.
    pub fn void(&mut self, file: &str) -> Result<PrintJob, Error> {
        let job = self.0.values_mut().rfind(|job| job.stands_in(file));
        let job = job.ok_or_else(|| Error::NothingToReplace { file: file.to_owned() })?;
        job.voided = Some(now());
        Ok(job.clone())
    }

    /// Gives an order its legend and its first label. The job has no pages yet.
    pub fn begin(&self, order: PrintOrder, usual_legend: &str) -> Result<PrintJob, Error> {
        let last = self.0.values().last();
        let legend = order.legend.unwrap_or_else(|| last.map_or(usual_legend, |job| &job.legend).to_owned());
        let prefix = order.prefix.unwrap_or_else(|| last.map_or(USUAL_PREFIX, |job| &job.prefix).to_owned());
        if legend.chars().count() > LONGEST_LEGEND || prefix.chars().count() > LONGEST_PREFIX {
            return Err(Error::LegendTooLong);
        }
        let in_series = self.0.values().filter(|job| as_read(&job.prefix) == as_read(&prefix));
        let next = in_series.map(PrintJob::next_page).max();
        Ok(PrintJob {
            time: now(),
            file: order.file,
            legend,
            prefix,
            first_page: order.first_page.or(next).unwrap_or(1),
            page_limit: order.page_limit.or(self.page_limit()).unwrap_or(0),
            consecutive_limit: order.consecutive_limit.or(self.consecutive_limit()).unwrap_or(0),
            ..PrintJob::default()
        })
    }

    /// Holds a print to the limits, and returns a remark on each that it passes and that is not enforced.
    pub fn check_limits(&self, job: &PrintJob, enforced: Enforced) -> Result<Vec<String>, Error> {
        let mut remarks = Vec::new();
        if let Some(excess) = self.excess(job) {
            if enforced != Enforced::Neither {
                return Err(Error::PageLimit(excess));
            }
            remarks.push(format!("{excess}."));
        }
        if let Some(stretch) = self.long_stretch(job) {
            if enforced == Enforced::Both {
                return Err(Error::ConsecutiveLimit(stretch));
            }
            remarks.push(format!("warning: {stretch}"));
        }
        Ok(remarks)
    }

    fn excess(&self, job: &PrintJob) -> Option<Excess> {
        let used = self.pages_used();
        let passes_limit = job.page_limit > 0 && used + job.pages > job.page_limit;
        passes_limit.then_some(Excess { pages: job.pages, used, limit: job.page_limit })
    }

    fn long_stretch(&self, job: &PrintJob) -> Option<LongStretch> {
        let earlier: Vec<_> = self.standing().flat_map(|job| &job.contents).collect();
        pages::long_stretch(&earlier, job)
    }

    /// Refuses a print that has any label of an earlier one, even of a void one.
    pub fn add(&mut self, job: PrintJob) -> Result<(), Error> {
        let own: HashSet<String> = job.labelled_pages().map(|page| as_read(&page.label)).collect();
        for page in self.0.values().flat_map(PrintJob::labelled_pages) {
            if own.contains(&as_read(&page.label)) {
                return Err(Error::LabelTaken { label: page.label, file: page.job.file.clone() });
            }
        }
        Case::add(self.0, job);
        Ok(())
    }

    fn standing(&self) -> impl Iterator<Item = &PrintJob> {
        self.0.values().filter(|job| job.stands())
    }
}

/// A reader does not tell labels apart by case, by spaces or by characters that cannot be seen.
fn as_read(label: &str) -> String {
    label.chars().filter(|c| c.is_alphanumeric() || c.is_ascii_punctuation()).collect::<String>().to_uppercase()
}

impl Case {
    /// Refuses a file that holds the pages of a print, since they could not be printed again under their labels.
    pub fn check_overwrite(&self, file: &Path) -> Result<(), Error> {
        let Ok(file) = real(file) else { return Ok(()) };
        let jobs = self.table::<PrintJob>()?;
        let last = jobs.values().rfind(|job| real(&job.file).is_ok_and(|it| it == file));
        match last.filter(|job| job.stands()) {
            Some(job) => Err(Error::HoldsPrint { file: job.file.clone(), labels: job.labels() }),
            None => Ok(()),
        }
    }
}

impl Casework {
    /// Leaves out the print that [`PrintLog::void`] will void, so that its lines count as not printed.
    pub fn leave_out_print(&mut self, file: &str) {
        if let Some(position) = self.prints.iter().rposition(|job| job.stands_in(file)) {
            self.prints.remove(position);
        }
    }
}

impl PrintJob {
    /// The Bates label of one of its pages, counted from 0: `SC-000012`.
    pub fn label(&self, position: u32) -> String {
        format!("{}{:06}", self.prefix, self.first_page + position)
    }

    pub fn last_label(&self) -> String {
        self.label(self.pages.saturating_sub(1))
    }

    /// As in `SC-000001 to SC-000004`.
    pub fn labels(&self) -> String {
        format!("{} to {}", self.label(0), self.last_label())
    }

    /// No other print has replaced it.
    pub fn stands(&self) -> bool {
        self.voided.is_none()
    }

    fn stands_in(&self, file: &str) -> bool {
        self.stands() && self.file == file
    }

    fn next_page(&self) -> u32 {
        self.first_page + self.pages
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PrintedPage;

    fn to(file: &str) -> PrintOrder {
        PrintOrder { file: file.into(), ..PrintOrder::default() }
    }

    fn print(log: &mut PrintLog, order: PrintOrder, pages: u32) -> Result<PrintJob, Error> {
        let job = PrintJob { pages, ..log.begin(order, USUAL_LEGEND)? };
        log.add(job.clone()).map(|()| job)
    }

    #[test]
    fn labels_run_on_even_past_void_ones() {
        let mut jobs = Records::new();
        let mut log = PrintLog(&mut jobs);
        let limited = PrintOrder { page_limit: Some(6), ..to("a.pdf") };
        assert_eq!(print(&mut log, limited, 2).unwrap().label(1), "SC-000002");
        assert_eq!(print(&mut log, to("b.pdf"), 4).unwrap().label(0), "SC-000003");
        log.void("b.pdf").unwrap();
        assert_eq!(print(&mut log, to("b.pdf"), 3).unwrap().label(0), "SC-000007");
        assert_eq!(log.pages_used(), 5);

        let next = log.begin(to("c.pdf"), USUAL_LEGEND).unwrap();
        assert!(log.excess(&PrintJob { pages: 1, ..next.clone() }).is_none());
        assert!(log.excess(&PrintJob { pages: 2, ..next }).is_some());
        assert_eq!(log.limit_raised_by(&PrintOrder { page_limit: Some(0), ..to("c.pdf") }), Some(6));
    }

    #[test]
    fn no_spelling_of_a_prefix_gives_a_label_twice() {
        let mut jobs = Records::new();
        let mut log = PrintLog(&mut jobs);
        let from = |prefix: &str, page| PrintOrder { prefix: Some(prefix.into()), first_page: page, ..to("a.pdf") };
        print(&mut log, from("A1", None), 2).unwrap();
        for (prefix, page) in [("A1", 2), ("a1", 1), ("A 1", 1), ("A1\u{200b}", 1), ("A", 1_000_002)] {
            assert!(matches!(print(&mut log, from(prefix, Some(page)), 1), Err(Error::LabelTaken { .. })), "{prefix}");
        }
        assert_eq!(print(&mut log, from("a1", None), 1).unwrap().label(0), "a1000003");
    }

    #[test]
    fn pages_are_consecutive_across_prints_and_not_across_a_gap() {
        let job = |first_page, runs: &[(u32, u32)]| {
            let page = |&run: &(u32, u32)| PrintedPage { path: "a.c".into(), sha256: "ab".into(), runs: vec![run] };
            let contents = runs.iter().map(page).collect();
            PrintJob { first_page, pages: runs.len() as u32, contents, consecutive_limit: 2, ..PrintJob::default() }
        };
        let mut jobs = Records::new();
        let mut log = PrintLog(&mut jobs);
        log.add(job(1, &[(1, 50), (51, 100)])).unwrap();
        assert!(log.long_stretch(&job(3, &[(102, 150)])).is_none());
        assert!(log.long_stretch(&job(3, &[(51, 100)])).is_none());
        let stretch = log.long_stretch(&job(3, &[(101, 150)])).unwrap();
        assert_eq!(stretch.to_string(), "a.c:1-150 would fill 3 consecutive pages, and the limit is 2");
    }
}
