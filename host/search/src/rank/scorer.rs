//! Every signal that is cheap enough to give to every unit.

use super::weights::{ARITHMETIC_CAP, BLOCKS_CAP, FILE_BLOCKS_CAP, LINES_CAP};
use super::{Request, Signal};
use inquest_evidence::Labels;
use inquest_index::{FileRef, UnitRef};
use inquest_syntax::{UnitFlags, UnitKind};
use std::sync::LazyLock;

/// Below this many words, being smaller still earns a file nothing.
const SMALL_FILE: f32 = 150.0;

/// Values by number, and the scale that makes a signal of them. Empty when not in use.
#[derive(Default)]
pub struct Scaled {
    pub values: Vec<f32>,
    usual: f32,
    factor: f32,
}

impl Scaled {
    pub fn new(values: Vec<f32>) -> Self {
        Self { values, ..Self::default() }
    }

    pub fn at(&self, position: usize) -> f32 {
        self.values.get(position).map_or(0.0, |value| (value - self.usual) * self.factor)
    }

    /// Moves the average of `among` to 0, and the average of its best few to 3 times `gain`.
    /// Where `among` is not typical, `usual` gives the average.
    pub fn fit(&mut self, among: impl Iterator<Item = usize>, usual: Option<f32>, best_few: usize, gain: f32) {
        if self.values.is_empty() {
            return;
        }
        let mut sum = 0.0;
        let mut count = 0;
        let mut best = vec![f32::MIN; best_few];
        among.for_each(|position| {
            let value = self.values[position];
            (sum, count) = (sum + f64::from(value), count + 1);
            if value > best[best_few - 1] {
                best.pop();
                best.insert(best.partition_point(|&better| better >= value), value);
            }
        });
        best.truncate((count / 10).max(1));
        self.usual = usual.unwrap_or((sum / count.max(1) as f64) as f32);
        let spread = (best.iter().map(|&value| f64::from(value)).sum::<f64>() / best.len() as f64) as f32 - self.usual;
        self.factor = if spread > 1e-6 { 3.0 * gain / spread } else { 0.0 };
    }
}

/// Works out the cheap signals of any unit or file for one request.
pub struct Scorer<'a> {
    pub request: &'a Request<'a>,
    pub words: Scaled,
    pub meaning: Scaled,
    pub file_words: Scaled,
    pub file_meaning: Scaled,
    pub coverage: Vec<f32>,
}

fn capped(count: u32, cap: u32) -> f32 {
    static LOGARITHMS: LazyLock<[f32; 256]> = LazyLock::new(|| std::array::from_fn(|count| (count as f32).ln_1p()));
    LOGARITHMS[count.min(cap).min(255) as usize]
}

/// The signals of a unit and its file that no query changes.
pub fn signals_of_shape(unit: UnitRef, mut give: impl FnMut(Signal, f32)) {
    of_own_shape(unit, &mut give);
    of_file_shape(unit.file(), give);
}

#[inline]
fn of_own_shape(unit: UnitRef, mut give: impl FnMut(Signal, f32)) {
    give(Signal::Lines, capped(unit.lines(), LINES_CAP));
    give(Signal::Blocks, capped(unit.blocks(), BLOCKS_CAP));
    give(Signal::Arithmetic, capped(unit.arithmetic(), ARITHMETIC_CAP));
    give(Signal::Strings, unit.string_share().powi(2));
    let is_test = unit.is_test() || unit.parent().is_some_and(|outer| outer.flags().has(UnitFlags::TEST));
    give(Signal::Test, f32::from(is_test));
}

#[inline]
fn of_file_shape(file: FileRef, mut give: impl FnMut(Signal, f32)) {
    let sizes = file.sizes();
    // Against a file of a thousand words, so that the usual score stays near what the matching gives.
    give(Signal::FileSize, ((sizes.words as f32 + SMALL_FILE) / 1000.0).ln());
    give(Signal::FileBlocks, capped(sizes.blocks, FILE_BLOCKS_CAP));
    give(Signal::Peripheral, f32::from(sizes.labels().has(Labels::EXAMPLE) || sizes.labels().is_borrowed()));
    give(Signal::Document, f32::from(!sizes.is_code()));
}

impl Scorer<'_> {
    /// The factor on a signal's scale: with one kind of evidence gone, the other makes up its weight.
    pub fn gain(&self, own: Signal, other: Signal) -> f32 {
        let weight = self.request.profile.weight;
        let is_alone = !self.request.use_keywords || self.request.semantics.is_none();
        if is_alone { (weight(own) + weight(other)) / weight(own) } else { 1.0 }
    }

    pub fn of_file(&self, file: FileRef, mut give: impl FnMut(Signal, f32)) {
        let own = file.id.index();
        give(Signal::FileWords, self.file_words.at(own));
        give(Signal::FileMeaning, self.file_meaning.at(own));
        give(Signal::Path, self.request.path_shares.and_then(|shares| shares.get(own)).copied().unwrap_or(0.0));
        of_file_shape(file, give);
    }

    /// Gives the signals that need only a unit's number.
    pub fn of_words(&self, unit: usize, mut give: impl FnMut(Signal, f32)) {
        give(Signal::Words, self.words.at(unit));
        give(Signal::Coverage, self.coverage.get(unit).copied().unwrap_or(0.0));
    }

    /// Gives a unit's own signals, without those of its file.
    pub fn of_unit(&self, unit: UnitRef, mut give: impl FnMut(Signal, f32)) {
        self.of_words(unit.id.index(), &mut give);
        give(Signal::Meaning, self.meaning.at(unit.id.index()));
        of_own_shape(unit, &mut give);
        give(Signal::Remainder, f32::from(unit.kind() == UnitKind::File));
        for &(signal, value) in self.request.hints.get(&unit.id).into_iter().flatten() {
            give(signal, value);
        }
    }
}
