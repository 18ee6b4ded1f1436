//! Dot products of a query with stored rows.

use super::split;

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

    pub fn against<'r>(&self, rows: impl ExactSizeIterator<Item = &'r [u8]>) -> Vec<f32> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has just been seen to have AVX2.
            return unsafe { self.against_with_avx2(rows) };
        }
        self.products(rows)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn against_with_avx2<'r>(&self, rows: impl ExactSizeIterator<Item = &'r [u8]>) -> Vec<f32> {
        self.products(rows)
    }

    /// Inlined, so that the compiler vectorises it for each caller's instruction set.
    #[inline(always)]
    fn products<'r>(&self, rows: impl ExactSizeIterator<Item = &'r [u8]>) -> Vec<f32> {
        let mut products = Vec::with_capacity(rows.len());
        for row in rows {
            let ((scale, values), mut sum) = (split(row), 0i32);
            for (&ours, &theirs) in self.values.iter().zip(values) {
                sum = sum.wrapping_add(i32::from(ours) * i32::from(theirs as i8));
            }
            products.push(sum as f32 * scale * self.scale);
        }
        products
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vectors::{Matrix, SCALE};

    #[test]
    fn eight_bits_keep_a_dot_product() {
        let vector = |step: f32| (0..100).map(|n| (n as f32 * step).sin() / 7.0).collect::<Vec<_>>();
        let (query, rows) = (vector(0.31), [vector(0.31), vector(0.32), vector(1.7), vec![0.0; 100]]);
        let mut matrix = Matrix::default();
        rows.iter().for_each(|row| matrix.push(row));
        let products = Probe::new(&query).against(matrix.0.chunks_exact(100 + SCALE));
        assert_eq!(products.len(), rows.len());
        for (row, product) in rows.iter().zip(products) {
            let exact: f32 = row.iter().zip(&query).map(|(a, b)| a * b).sum();
            assert!((product - exact).abs() < 0.003, "{product} is not {exact}");
        }
    }
}
