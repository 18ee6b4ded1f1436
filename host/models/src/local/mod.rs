//! GGUF models, run in this process by llama.cpp.

mod encoder;
mod gguf;
mod reader;
mod template;
mod writer;

pub(crate) use encoder::Encoder;
pub use gguf::Settings;
pub use inquest_kernels::check_processor;

use crate::{Answer, Error, LanguageModel, Request, Result};
use gguf::{architecture_value, load, parameters};
use inquest_syntax::Interrupt;
use llama_cpp_2::model::LlamaModel;
use reader::Reader;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use template::Template;

/// Reading more than this takes a CPU many minutes, and small models lose their way in it.
const USUAL_CONTEXT: usize = 8192;
const LEAST_CONTEXT: usize = 512;

/// A language model that runs in this process, from a GGUF file.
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

fn is_encoder(model: &LlamaModel) -> bool {
    architecture_value(model, "attention.causal").is_some_and(|causal| causal == "false")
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
