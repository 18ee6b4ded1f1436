//! The rules of the analyst's decisions: a line has at most one for each element, and the later one counts.

use crate::{Case, Error, Records, Review};

impl Review {
    /// Neither case, spacing nor the punctuation between elements tells two elements apart.
    pub fn is_on(&self, element: &str) -> bool {
        telling_words(&self.element) == telling_words(element)
    }

    fn replaces(&self, earlier: &Review) -> bool {
        self.path == earlier.path && self.line == earlier.line && earlier.is_on(&self.element)
    }
}

fn telling_words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !["", "and"].contains(word));
    words.map(str::to_lowercase).collect()
}

impl Case {
    pub fn decide(&self, reviews: Vec<Review>) -> Result<(), Error> {
        self.change(|table: &mut Records<Review>| {
            for review in reviews {
                table.retain(|_, earlier| !review.replaces(earlier));
                Case::add(table, review);
            }
            Ok(())
        })
    }

    /// Takes back whatever was decided on the lines and elements of these.
    pub fn undo(&self, reviews: &[Review]) -> Result<(), Error> {
        self.change(|table: &mut Records<Review>| {
            table.retain(|_, earlier| !reviews.iter().any(|review| review.replaces(earlier)));
            Ok(())
        })
    }
}
