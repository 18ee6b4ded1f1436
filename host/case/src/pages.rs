//! What the printed pages hold: which label a line has, and how long an unbroken stretch of a file has become.

use crate::{PrintJob, PrintedPage};
use inquest_console::count;

/// One label that has been issued.
pub struct LabelledPage<'j> {
    pub label: String,
    pub job: &'j PrintJob,
    /// None for a print of the first format, which recorded only the lines of all its pages together.
    pub page: Option<&'j PrintedPage>,
}

impl PrintJob {
    pub fn labelled_pages(&self) -> impl Iterator<Item = LabelledPage<'_>> {
        (0..self.pages).map(|position| LabelledPage {
            label: self.label(position),
            job: self,
            page: self.contents.get(position as usize),
        })
    }
}

impl PrintedPage {
    fn holds(&self, line: u32) -> bool {
        self.runs.iter().any(|&(first, last)| (first..=last).contains(&line))
    }

    fn is_of(&self, path: &str, sha256: &str) -> bool {
        self.path == path && self.sha256 == sha256
    }
}

/// Finds lines on the pages that are not void. A page of another version of a file does not count.
pub struct PageFinder<'j>(pub &'j [PrintJob]);

impl PageFinder<'_> {
    /// For each line, the labels of the pages that hold it. One print is cited for all of them where one has them all.
    pub fn labels(&self, path: &str, sha256: &str, lines: &[u32]) -> Vec<Vec<String>> {
        let in_job = |job: &PrintJob, line: u32| -> Vec<String> {
            let holding = (0..).zip(&job.contents).filter(|(_, page)| page.is_of(path, sha256) && page.holds(line));
            holding.map(|(position, _)| job.label(position)).collect()
        };
        let standing = || self.0.iter().filter(|job| job.stands());
        let whole = standing().find(|job| lines.iter().all(|&line| !in_job(job, line).is_empty()));
        let of_line = |&line: &u32| {
            let mut found = whole.into_iter().chain(standing()).map(|job| in_job(job, line));
            found.find(|labels| !labels.is_empty()).unwrap_or_default()
        };
        lines.iter().map(of_line).collect()
    }
}

/// An unbroken stretch of one file that fills more pages than an order allows.
#[derive(Debug, thiserror::Error)]
#[error("{path}:{first}-{last} would fill {}, and the limit is {limit}", count(*pages, "consecutive page"))]
pub struct LongStretch {
    path: String,
    first: u32,
    last: u32,
    pages: usize,
    limit: u32,
}

/// The first stretch that a new print makes too long, alone or by joining on to earlier pages.
pub(crate) fn long_stretch(earlier: &[&PrintedPage], job: &PrintJob) -> Option<LongStretch> {
    let limit = job.consecutive_limit;
    if limit == 0 {
        return None;
    }
    for new in &job.contents {
        let mut pages: Vec<&PrintedPage> = Vec::new();
        for page in earlier.iter().copied().chain(&job.contents).filter(|page| page.is_of(&new.path, &new.sha256)) {
            // A second copy of a page shows no more of the file.
            if !pages.contains(&page) {
                pages.push(page);
            }
        }
        for (first, last) in stretches(&pages) {
            let touches = |page: &PrintedPage| page.runs.iter().any(|run| (first..=last).contains(&run.0));
            let filled = pages.iter().filter(|page| touches(page)).count();
            if filled > limit as usize && touches(new) {
                return Some(LongStretch { path: new.path.clone(), first, last, pages: filled, limit });
            }
        }
    }
    None
}

/// The runs of some pages, joined wherever no line lies between them.
fn stretches(pages: &[&PrintedPage]) -> Vec<(u32, u32)> {
    let mut runs: Vec<(u32, u32)> = pages.iter().flat_map(|page| &page.runs).copied().collect();
    runs.sort_unstable();
    let mut joined: Vec<(u32, u32)> = Vec::new();
    for (first, last) in runs {
        match joined.last_mut() {
            Some((_, end)) if first <= *end + 1 => *end = last.max(*end),
            _ => joined.push((first, last)),
        }
    }
    joined
}
