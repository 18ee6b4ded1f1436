//! The rules of the analyst's decisions: a line has at most one for each element, and the later one counts.

use crate::{Case, Error, Records, Review, are_same_element};

impl Review {
    pub fn is_on(&self, element: &str) -> bool {
        are_same_element(&self.element, element)
    }

    fn replaces(&self, earlier: &Review) -> bool {
        self.path == earlier.path && self.line == earlier.line && earlier.is_on(&self.element)
    }
}

impl Case {
    /// A line that is accepted again keeps its place in the row, and its remark unless `remark` gives another.
    pub fn decide(&self, reviews: Vec<Review>, remark: Option<&str>) -> Result<(), Error> {
        self.change(|table: &mut Records<Review>| {
            for mut review in reviews {
                let repeats = |earlier: &&mut Review| {
                    review.replaces(earlier) && earlier.accepted && review.accepted && earlier.text == review.text
                };
                let Some(earlier) = table.values_mut().find(repeats) else {
                    review.remark = remark.map_or(review.remark, str::to_owned);
                    table.retain(|_, earlier| !review.replaces(earlier));
                    Case::add(table, review);
                    continue;
                };
                let remark = remark.unwrap_or(&earlier.remark).to_owned();
                *earlier = Review { remark, rank: earlier.rank, ..review };
            }
            Ok(())
        })
    }

    /// Takes back whatever was decided on some lines of a file for an element. Returns how many decisions that was.
    pub fn undo(&self, element: &str, path: &str, lines: std::ops::RangeInclusive<u32>) -> Result<usize, Error> {
        self.change(|table: &mut Records<Review>| {
            let before = table.len();
            table.retain(|_, it| !(it.path == path && lines.contains(&it.line) && it.is_on(element)));
            Ok(before - table.len())
        })
    }

    /// Puts an element's citations in the given order. Each is the decisions on its lines.
    pub fn put_in_order(&self, citations: &[Vec<Review>]) -> Result<(), Error> {
        self.change(|table: &mut Records<Review>| {
            for review in table.values_mut() {
                if let Some(place) = citations.iter().position(|lines| lines.iter().any(|it| it.replaces(review))) {
                    review.rank = Some(place as u32);
                }
            }
            Ok(())
        })
    }

    /// Gives an element the decisions on others, which keep them too. Among those, acceptance wins.
    pub fn copy_decisions(&self, from: &[String], to: &str, own: OwnWork) -> Result<(), Error> {
        self.change(|table: &mut Records<Review>| {
            let mut copies: Vec<Review> = Vec::new();
            for element in from {
                let first_free = copies.iter().filter_map(|it| it.rank).max().map_or(0, |last| last + 1);
                for original in table.values().filter(|it| it.is_on(element)) {
                    let rank = original.rank.map(|rank| first_free + rank);
                    let copy = Review { element: to.to_owned(), rank, ..original.clone() };
                    copies.retain(|earlier| earlier.accepted || !copy.replaces(earlier));
                    if !copies.iter().any(|earlier| copy.replaces(earlier)) {
                        copies.push(copy);
                    }
                }
            }
            if own == OwnWork::Replaced {
                table.retain(|_, review| !review.is_on(to));
            }
            for copy in copies {
                if !table.values().any(|review| copy.replaces(review)) {
                    Case::add(table, copy);
                }
            }
            Ok(())
        })
    }
}

/// What becomes of an element's own decisions when it is given those of others.
#[derive(Clone, Copy, PartialEq)]
pub enum OwnWork {
    Kept,
    Replaced,
}
