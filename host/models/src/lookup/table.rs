//! The vectors of a static model, read from the mapped file as they are needed.

use half::slice::{HalfBitsSliceExt, HalfFloatSliceExt};
use memmap2::Mmap;
use safetensors::{Dtype, SafeTensors};
use std::ops::Range;
use std::path::Path;

/// Values converted at a time.
const BLOCK: usize = 256;

struct Tensor {
    kind: Dtype,
    bytes: Range<usize>,
}

/// A static model's vectors, by token.
pub struct VectorTable {
    file: Mmap,
    vectors: Tensor,
    /// Where tokens share vectors, Model2Vec gives each token's row and its weight.
    rows: Option<Tensor>,
    weights: Option<Tensor>,
    pub dimensions: usize,
}

impl VectorTable {
    pub fn open(path: &Path) -> Result<Self, String> {
        let file = std::fs::File::open(path).map_err(|error| error.to_string())?;
        // SAFETY: a model's file is only read, and nothing has cause to change it while it is in use.
        let file = unsafe { Mmap::map(&file) }.map_err(|error| error.to_string())?;
        let (header, metadata) =
            SafeTensors::read_metadata(&file).map_err(|error| format!("it is damaged ({error}); copy it again"))?;
        let tensor = |name: &str| {
            let info = metadata.info(name)?;
            let start = 8 + header;
            Some(Tensor { kind: info.dtype, bytes: start + info.data_offsets.0..start + info.data_offsets.1 })
        };
        let matrices: Vec<_> = metadata.tensors().into_iter().filter(|(_, info)| info.shape.len() == 2).collect();
        let [(name, info)] = matrices.as_slice() else {
            return Err("it is not a static model; convert a transformer to GGUF instead".into());
        };
        let vectors =
            tensor(name).filter(|it| matches!(it.kind, Dtype::F32 | Dtype::F16 | Dtype::I8) && !it.bytes.is_empty());
        let vectors =
            vectors.ok_or_else(|| format!("its vectors are {:?}; only F32, F16 and I8 are read", info.dtype))?;
        Ok(Self { vectors, rows: tensor("mapping"), weights: tensor("weights"), dimensions: info.shape[1], file })
    }

    /// Adds a token's vector, times `weight`, to `sum`. A token that the table lacks adds nothing.
    pub fn add(&self, token: usize, weight: f32, sum: &mut [f32]) {
        let row = self.rows.as_ref().map_or(Some(token), |rows| self.scalar(rows, token).map(|row| row as usize));
        let weight =
            weight * self.weights.as_ref().and_then(|weights| self.scalar(weights, token)).unwrap_or(1.0) as f32;
        let width = self.dimensions * self.vectors.kind.bitsize() / 8;
        let Some(bytes) = row.and_then(|row| self.file[self.vectors.bytes.clone()].chunks_exact(width).nth(row)) else {
            return;
        };
        match self.vectors.kind {
            Dtype::I8 => {
                for (sum, &byte) in sum.iter_mut().zip(bytes) {
                    *sum += weight * f32::from(byte as i8);
                }
            }
            Dtype::F32 => {
                for (sum, &it) in sum.iter_mut().zip(bytes.as_chunks().0) {
                    *sum += weight * f32::from_le_bytes(it);
                }
            }
            _ => {
                let mut bits = [0u16; BLOCK];
                let mut values = [0.0; BLOCK];
                for (sums, pairs) in sum.chunks_mut(BLOCK).zip(bytes.as_chunks::<2>().0.chunks(BLOCK)) {
                    for (bits, &pair) in bits.iter_mut().zip(pairs) {
                        *bits = u16::from_le_bytes(pair);
                    }
                    bits.reinterpret_cast::<half::f16>().convert_to_f32_slice(&mut values);
                    for (sum, value) in sums.iter_mut().zip(values) {
                        *sum += weight * value;
                    }
                }
            }
        }
    }

    fn scalar(&self, tensor: &Tensor, position: usize) -> Option<f64> {
        let bytes = self.file[tensor.bytes.clone()].chunks_exact((tensor.kind.bitsize() / 8).max(1)).nth(position)?;
        Some(match tensor.kind {
            Dtype::F64 => f64::from_le_bytes(bytes.try_into().ok()?),
            Dtype::F32 => f32::from_le_bytes(bytes.try_into().ok()?).into(),
            Dtype::F16 => half::f16::from_le_bytes(bytes.try_into().ok()?).into(),
            _ => bytes.iter().rev().fold(0u64, |number, &byte| number << 8 | u64::from(byte)) as f64,
        })
    }
}
