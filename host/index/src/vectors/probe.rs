//! Dot products of a query with stored rows.

use super::precision::{Precision, level, split};

/// A query in 12 bits. Sums of integers are the same on every processor, whatever their order.
pub(super) struct Probe {
    scale: f32,
    values: Vec<i16>,
}

impl Probe {
    pub fn new(query: &[f32]) -> Self {
        let scale = query.iter().fold(0.0f32, |largest, value| largest.max(value.abs())) / 2047.0;
        Self { scale, values: query.iter().map(|value| (value / scale).round() as i16).collect() }
    }

    pub fn against<'r>(&self, rows: impl ExactSizeIterator<Item = &'r [u8]>, precision: Precision) -> Vec<f32> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has just been seen to have AVX2.
            return unsafe { self.against_with_avx2(rows, precision) };
        }
        self.products(rows, precision)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn against_with_avx2<'r>(&self, rows: impl ExactSizeIterator<Item = &'r [u8]>, precision: Precision) -> Vec<f32> {
        self.products(rows, precision)
    }

    /// Inlined, so that the compiler vectorises it for each caller's instruction set.
    #[inline(always)]
    fn products<'r>(&self, rows: impl ExactSizeIterator<Item = &'r [u8]>, precision: Precision) -> Vec<f32> {
        let mut products = Vec::with_capacity(rows.len());
        for row in rows {
            let (scale, values) = split(row);
            let mut sum = 0i32;
            if precision == Precision::EightBit {
                sum = dot(&self.values, values, |byte| (byte as i8).into());
            } else if let Some(second) = self.values.get(values.len()..) {
                sum = dot(&self.values, values, |byte| level(byte & 15))
                    .wrapping_add(dot(second, values, |byte| level(byte >> 4)));
            }
            products.push(sum as f32 * scale * self.scale);
        }
        products
    }
}

#[inline(always)]
fn dot(ours: &[i16], theirs: &[u8], value: impl Fn(u8) -> i16) -> i32 {
    let mut sum = 0i32;
    for (&ours, &theirs) in ours.iter().zip(theirs) {
        sum = sum.wrapping_add(i32::from(ours) * i32::from(value(theirs)));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vectors::Matrix;

    #[test]
    fn both_precisions_keep_a_dot_product() {
        let vector = |step: f32| (0..101).map(|n| (n as f32 * step).sin() / 7.0).collect::<Vec<_>>();
        let query = vector(0.31);
        let rows = [vector(0.31), vector(0.32), vector(1.7), vec![0.0; 101]];
        for (precision, tolerance) in [(Precision::EightBit, 0.003), (Precision::FourBit, 0.03)] {
            let mut matrix = Matrix::default();
            for row in rows.iter() {
                if precision == Precision::EightBit { matrix.push(row) } else { matrix.push_unit(row) }
            }
            let products = Probe::new(&query).against(matrix.0.chunks_exact(precision.width(101)), precision);
            assert_eq!(products.len(), rows.len());
            for (row, product) in rows.iter().zip(products) {
                let exact: f32 = row.iter().zip(&query).map(|(a, b)| a * b).sum();
                assert!((product - exact).abs() < tolerance, "{product} is not {exact}");
            }
        }
    }
}
