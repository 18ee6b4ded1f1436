//! How a vector becomes a row: its scale, then its values as small integers.

const SCALE: usize = 4;
/// Steps between 4-bit levels that are tried, in standard deviations. The first is best for normal values.
const STEPS: [f32; 3] = [0.335, 0.4, 0.5];

/// How many bits each value of a stored vector takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// 8 bits, which the largest value fills.
    EightBit,
    /// 4 bits, for units, whose vectors would otherwise be a fifth of an index. A byte holds one value from each half
    /// of the vector, as the odd numbers from -15 to 15.
    FourBit,
}

impl Precision {
    pub(super) fn width(self, dimensions: usize) -> usize {
        SCALE.saturating_add(if self == Self::EightBit { dimensions } else { dimensions.div_ceil(2) })
    }

    /// A 4-bit row of an odd length gives one value too many.
    pub(super) fn values(self, bytes: &[u8]) -> impl Iterator<Item = i16> {
        let first =
            bytes.iter().map(move |&byte| if self == Self::EightBit { (byte as i8).into() } else { level(byte & 15) });
        first.chain(bytes.iter().filter(move |_| self == Self::FourBit).map(|byte| level(byte >> 4)))
    }
}

#[inline(always)]
pub(super) fn level(nibble: u8) -> i16 {
    2 * i16::from(nibble) - 15
}

pub(super) fn split(row: &[u8]) -> (f32, &[u8]) {
    row.split_first_chunk::<SCALE>().map_or((0.0, row), |(scale, values)| (f32::from_le_bytes(*scale), values))
}

/// Vectors as they are stored: rows of one length and one precision.
#[derive(Clone, Default)]
pub struct Matrix(pub(super) Vec<u8>);

impl Matrix {
    pub fn push(&mut self, vector: &[f32]) {
        let scale = vector.iter().fold(0.0f32, |largest, value| largest.max(value.abs())) / 127.0;
        self.0.extend(scale.to_le_bytes());
        // Adding a half and truncating rounds without a call into the C library.
        self.0.extend(vector.iter().map(|value| (value / scale + 0.5f32.copysign(*value)) as i8 as u8));
    }

    /// Adds a unit's vector as a 4-bit row, scaled to keep its length.
    pub fn push_unit(&mut self, vector: &[f32]) {
        let length = vector.iter().map(|value| value * value).sum::<f32>().sqrt();
        let attempt = |step: f32| {
            let factor = (vector.len() as f32).sqrt() / (step * length);
            let nibbles: Vec<u8> = vector.iter().map(|value| ((value * factor + 8.0) as u8).min(15)).collect();
            let own = (nibbles.iter().map(|&nibble| i32::from(level(nibble)).pow(2)).sum::<i32>() as f32).sqrt();
            let agreement =
                nibbles.iter().zip(vector).map(|(&nibble, value)| f32::from(level(nibble)) * value).sum::<f32>();
            (agreement / own, length / own, nibbles)
        };
        let (_, scale, nibbles) = STEPS.map(attempt).into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let (first, second) = nibbles.split_at(nibbles.len().div_ceil(2));
        self.0.extend(scale.to_le_bytes());
        self.0.extend(first.iter().zip(second.iter().chain([&0])).map(|(low, high)| low | high << 4));
    }

    pub fn append(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }
}
