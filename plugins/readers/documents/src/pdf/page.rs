//! The words of a page, and where they stand. Lengths are in points, from the top left of the page as it is read.

/// Words whose baselines are closer than this part of their size stand in one row, as an index does with its letter.
const SAME_ROW: f64 = 0.45;

/// Glyphs with no gap between them.
#[derive(Default)]
pub struct Word {
    pub text: String,
    pub left: f64,
    pub right: f64,
    pub baseline: f64,
    /// The size of its font.
    pub size: f64,
    /// Words that were drawn one after the other, along one line, have the same number here.
    pub line: usize,
    pub spaces_before: usize,
    /// Whether it is no part of the running text.
    pub is_aside: bool,
}

/// A page's words, in the order drawn.
pub struct Page {
    pub words: Vec<Word>,
    pub width: f64,
    pub height: f64,
}

impl Page {
    pub fn is_legible(&self) -> bool {
        self.words.iter().any(|word| word.text.contains(char::is_alphanumeric))
    }

    /// The positions of the words that are not set aside.
    pub fn body(&self) -> Vec<usize> {
        (0..self.words.len()).filter(|&at| !self.words[at].is_aside).collect()
    }

    /// These positions in rows, from the top down and from left to right.
    pub fn rows(&self, mut positions: Vec<usize>) -> Vec<Vec<usize>> {
        let words = &self.words;
        positions.sort_by(|&a, &b| words[a].baseline.total_cmp(&words[b].baseline));
        let is_level = |&a: &usize, &b: &usize| {
            words[b].baseline - words[a].baseline < SAME_ROW * words[a].size.max(words[b].size)
        };
        let mut rows: Vec<Vec<usize>> = positions.chunk_by(is_level).map(<[usize]>::to_vec).collect();
        for row in &mut rows {
            row.sort_by(|&a, &b| words[a].left.total_cmp(&words[b].left));
        }
        rows
    }

    pub fn words_at(&self, positions: &[usize]) -> Vec<&Word> {
        positions.iter().map(|&at| &self.words[at]).collect()
    }

    pub fn set_aside(&mut self, positions: &[usize]) {
        for &at in positions {
            self.words[at].is_aside = true;
        }
    }
}

/// Tells how many of some words reach into an upright strip of the page.
pub struct Coverage {
    lefts: Vec<f64>,
    rights: Vec<f64>,
}

impl Coverage {
    pub fn of(words: &[&Word]) -> Self {
        let (mut lefts, mut rights): (Vec<f64>, Vec<f64>) = words.iter().map(|word| (word.left, word.right)).unzip();
        lefts.sort_by(f64::total_cmp);
        rights.sort_by(f64::total_cmp);
        Self { lefts, rights }
    }

    pub fn between(&self, left: f64, right: f64) -> usize {
        let begun = self.lefts.partition_point(|&edge| edge < right);
        begun.saturating_sub(self.rights.partition_point(|&edge| edge <= left))
    }
}

pub fn joined(words: &[&Word]) -> String {
    words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
}

/// It is 0 for no values.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied().unwrap_or_default()
}
