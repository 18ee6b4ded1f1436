//! GGUF models, run in this process by llama.cpp.

mod encoder;
pub mod kernels;
mod reader;
mod template;
mod writer;

pub(crate) use encoder::Encoder;

use crate::{Answer, Error, LanguageModel, Request, Result};
use inquest_syntax::Interrupt;
use llama_cpp_2::context::params::LlamaContextParams;
use llama_cpp_2::llama_backend::LlamaBackend;
use llama_cpp_2::model::LlamaModel;
use llama_cpp_2::model::params::LlamaModelParams;
use reader::Reader;
use std::io::Read;
use std::num::NonZeroU32;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};
use template::Template;

/// Reading more than this takes a CPU many minutes, and small models lose their way in it.
const USUAL_CONTEXT: usize = 8192;
const LEAST_CONTEXT: usize = 512;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// In tokens; by default, as much as the model and free memory allow, up to 8192.
    pub context: Option<usize>,
    /// Let llama.cpp write its log to stderr.
    pub verbose: bool,
}

pub struct ChatModel {
    name: String,
    model: &'static LlamaModel,
    template: Template,
    context: usize,
    reader: Mutex<Reader>,
}

impl ChatModel {
    pub fn load(path: &Path, settings: Settings) -> Result<Self> {
        let (backend, model) = load(path, settings)?;
        if is_encoder(model) {
            return Err(Error::unusable(
                path,
                "it makes embeddings and cannot write; give it to --embedder or --reranker",
            ));
        }
        let context = context_for(model, settings);
        let parameters = parameters(context).with_n_batch(reader::BATCH as u32);
        let created = model.new_context(backend, parameters);
        let created =
            created.map_err(|_| Error::unusable(path, format!("no room for {context} tokens; lower --context")))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, model, template: Template::of(model), context, reader: Mutex::new(Reader::new(created)) })
    }
}

impl LanguageModel for ChatModel {
    fn name(&self) -> &str {
        &self.name
    }

    fn context(&self) -> usize {
        self.context
    }

    fn count_tokens(&self, text: &str) -> usize {
        template::plain_tokens(self.model, text).len()
    }

    fn answer(&self, request: &Request, interrupt: &Interrupt, stream: &mut dyn FnMut(&str)) -> Result<Answer> {
        let prompt = self.template.tokens(self.model, &request.messages)?;
        let needed = prompt.len() + request.form.iter().map(|slot| slot.most_tokens()).sum::<usize>();
        if needed > self.context {
            return Err(Error::TooLong { needed, context: self.context });
        }
        let mut reader = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
        writer::Writer::new(self.model, &mut reader, prompt, request.temperature, interrupt).fill(&request.form, stream)
    }
}

/// A model stays loaded for the life of the process, which also lets a context borrow it.
fn load(path: &Path, settings: Settings) -> Result<(&'static LlamaBackend, &'static LlamaModel)> {
    kernels::check_processor().map_err(|reason| Error::unusable(path, reason))?;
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
        let mut backend = LlamaBackend::init().map_err(|error| error.to_string())?;
        if !settings.verbose {
            backend.void_logs();
        }
        kernels::use_best();
        Ok(backend)
    });
    let backend = backend.as_ref().map_err(Error::failed)?;
    let model = LlamaModel::load_from_file(backend, path, &LlamaModelParams::default()).map_err(|_| {
        Error::unusable(
            path,
            "it is cut short, damaged, or of an unknown architecture; copy it again, or see --verbose",
        )
    })?;
    Ok((backend, Box::leak(Box::new(model))))
}

fn architecture_value(model: &LlamaModel, key: &str) -> Option<String> {
    model.meta_val_str(&format!("{}.{key}", model.meta_val_str("general.architecture").ok()?)).ok()
}

fn is_encoder(model: &LlamaModel) -> bool {
    architecture_value(model, "attention.causal").is_some_and(|causal| causal == "false")
}

fn parameters(context: usize) -> LlamaContextParams {
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(16) as i32;
    LlamaContextParams::default()
        .with_n_ctx(NonZeroU32::new(context as u32))
        .with_n_threads(threads)
        .with_n_threads_batch(threads)
}

fn context_for(model: &LlamaModel, settings: Settings) -> usize {
    let trained = (model.n_ctx_train() as usize).max(LEAST_CONTEXT);
    let head = model.n_embd() as usize / (model.n_head() as usize).max(1);
    // A key and a value of 16-bit numbers, for each head of each layer.
    let per_token = (4 * model.n_layer() as usize * model.n_head_kv() as usize * head).max(1);
    let affordable =
        free_memory().map_or(usize::MAX, |free| free.saturating_sub(model.size() as usize) / 2 / per_token);
    settings.context.unwrap_or(affordable.clamp(2048, USUAL_CONTEXT)).clamp(LEAST_CONTEXT, trained)
}

fn free_memory() -> Option<usize> {
    // On Linux, llama.cpp reports all memory as free.
    let linux = std::fs::read_to_string("/proc/meminfo").ok().and_then(|table| {
        let kilobytes = table.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
        kilobytes.trim().trim_end_matches("kB").trim().parse::<usize>().ok().map(|kilobytes| kilobytes << 10)
    });
    linux.or_else(|| llama_cpp_2::list_llama_ggml_backend_devices().iter().map(|device| device.memory_free).max())
}
