//! Loads a GGUF file, for a chat model and an embedder alike.

use crate::{Error, Result};
use llama_cpp_2::context::params::LlamaContextParams;
use llama_cpp_2::llama_backend::LlamaBackend;
use llama_cpp_2::model::LlamaModel;
use llama_cpp_2::model::params::LlamaModelParams;
use std::io::Read;
use std::num::NonZeroU32;
use std::path::Path;
use std::sync::OnceLock;

/// The user's choices for a model that runs in this process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// In tokens; by default, as much as the model and free memory allow, up to 8192.
    pub context: Option<usize>,
    /// Let llama.cpp write its log to stderr.
    pub verbose: bool,
}

/// A model stays loaded for the life of the process, which also lets a context borrow it.
pub(super) fn load(path: &Path, settings: Settings) -> Result<(&'static LlamaBackend, &'static LlamaModel)> {
    inquest_kernels::check_processor().map_err(|reason| Error::unusable(path, reason))?;
    let mut magic = [0; 4];
    match std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut magic)) {
        Err(error) if error.kind() != std::io::ErrorKind::UnexpectedEof => {
            return Err(Error::unusable(path, format!("{error}; give the path of a GGUF file")));
        }
        _ if &magic != b"GGUF" => return Err(Error::unusable(path, "it is not a GGUF file")),
        _ => {}
    }

    static BACKEND: OnceLock<Result<LlamaBackend, String>> = OnceLock::new();
    let backend = BACKEND.get_or_init(|| {
        inquest_kernels::prepare();
        let mut backend = LlamaBackend::init().map_err(|error| error.to_string())?;
        if !settings.verbose {
            backend.void_logs();
        }
        inquest_kernels::use_best();
        Ok(backend)
    });
    let backend = backend.as_ref().map_err(Error::failed)?;
    // llama.cpp opens the file itself, and on Windows could not follow a long path in its usual spelling.
    let real = inquest_system::real(path).ok().filter(|_| cfg!(windows));
    let exact = real.map_or_else(|| path.to_owned(), |real| inquest_system::exact(&real));
    let model = LlamaModel::load_from_file(backend, &exact, &LlamaModelParams::default()).map_err(|_| {
        Error::unusable(
            path,
            "it is cut short, damaged, or of an unknown architecture; copy it again, or see --verbose",
        )
    })?;
    Ok((backend, Box::leak(Box::new(model))))
}

pub(super) fn architecture_value(model: &LlamaModel, key: &str) -> Option<String> {
    model.meta_val_str(&format!("{}.{key}", model.meta_val_str("general.architecture").ok()?)).ok()
}

pub(super) fn parameters(context: usize) -> LlamaContextParams {
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(16) as i32;
    LlamaContextParams::default()
        .with_n_ctx(NonZeroU32::new(context as u32))
        .with_n_threads(threads)
        .with_n_threads_batch(threads)
}
