//! A chat model on a server.

use super::failure::Failure;
use super::form::{self, Ending};
use super::http::{Client, Lines};
use super::protocol::{self, Question, Reply};
use crate::{Answer, Error, Field, LanguageModel, Message, Request, Result, Role, Slot};
use inquest_syntax::Interrupt;
use std::time::Instant;

const DEFAULT_CONTEXT: usize = 8192;
/// For a message's role marks, or a slot's key and punctuation.
const FRAME_TOKENS: usize = 16;

/// A language model on a server.
pub struct Chat {
    client: Client,
    context: usize,
}

impl Chat {
    pub fn new(client: Client, context: Option<usize>) -> Self {
        Self { client, context: context.unwrap_or(DEFAULT_CONTEXT) }
    }

    fn question(&self, request: &Request, prose: bool) -> Result<Question> {
        let mut most_tokens = request.form.iter().map(Slot::most_tokens).fold(0, usize::saturating_add);
        let size = |messages: &[Message]| messages.iter().map(|turn| self.count_tokens(&turn.text)).sum::<usize>();
        let needed = most_tokens.saturating_add(size(&request.messages));
        if needed > self.context {
            return Err(Error::TooLong { needed, context: self.context });
        }
        let mut messages = request.messages.clone();
        if !prose {
            let text = form::instruction(&request.form);
            match messages.last_mut().filter(|last| last.role == Role::User) {
                Some(last) => last.text = format!("{}\n\n{text}", last.text),
                None => messages.push(Message { role: Role::User, text }),
            }
            most_tokens = most_tokens.saturating_add(FRAME_TOKENS * (request.form.len() + 1));
        }
        // Callers cannot budget for what is added here. Ollama reloads at each new size, so it grows in steps.
        let framed = most_tokens.saturating_add(size(&messages) + FRAME_TOKENS * messages.len());
        let context =
            self.context.max(framed.checked_next_multiple_of(1024).filter(|_| framed > self.context).unwrap_or(0));
        let schema = (!prose).then(|| form::schema(&request.form, self.client.address.service));
        Ok(Question { messages, schema, temperature: request.temperature.max(0.0), most_tokens, context })
    }

    fn listen(&self, lines: Lines, hear: &mut dyn FnMut(&str)) -> Result<Reply, Failure> {
        let mut reply = Reply::default();
        let began = Instant::now();
        let mut first_word = None;
        for line in lines {
            let Some(event) = protocol::event(&line?)? else { continue };
            let text = reply.absorb(self.client.address.service, &event);
            if !text.is_empty() {
                first_word.get_or_insert_with(|| began.elapsed());
                hear(text);
            }
        }
        if reply.refused {
            return Err(Failure::Lasting("the model declined to answer; try another model".into()));
        }
        if reply.ending.is_none() {
            return Err(Failure::dropped());
        }
        let whole = began.elapsed();
        reply.usage.reading_seconds = first_word.unwrap_or(whole).as_secs_f64();
        reply.usage.writing_seconds = whole.as_secs_f64() - reply.usage.reading_seconds;
        Ok(reply)
    }
}

impl LanguageModel for Chat {
    fn name(&self) -> &str {
        &self.client.address.name
    }

    fn context(&self) -> usize {
        self.context
    }

    /// Errs high: three letters or blanks to a token, and a token for every other byte.
    fn count_tokens(&self, text: &str) -> usize {
        let cheap = text.bytes().filter(|byte| byte.is_ascii_alphabetic() || *byte == b' ').count();
        cheap.div_ceil(3) + text.len() - cheap
    }

    fn answer(&self, request: &Request, interrupt: &Interrupt, stream: &mut dyn FnMut(&str)) -> Result<Answer> {
        if request.form.iter().any(|slot| matches!(slot, Slot::Choice { options, .. } if options.is_empty())) {
            return Err(Error::failed("it was given nothing to choose from"));
        }
        let prose = matches!(request.form[..], [Slot::Prose { .. }]);
        let (leaf, mut body) = self.question(request, prose)?.spell(&self.client.address);
        let mut read = |lines: Lines| {
            let mut shown = false;
            let outcome = self.listen(lines, &mut |text| {
                if prose {
                    shown = true;
                    stream(text);
                }
            });
            // A second try would repeat what the user has seen.
            outcome.map_err(|failure| match failure {
                Failure::Passing(text) if shown => Failure::Lasting(text),
                other => other,
            })
        };
        let reply = loop {
            match self.client.post(leaf, &body, interrupt, &mut read) {
                Ok(reply) => break reply,
                Err(failure) if protocol::mend(&mut body, &failure) => {}
                Err(failure) => return Err(self.client.error(failure)),
            }
        };
        let cut_short = reply.cut_short();
        if prose {
            let field = Field { text: reply.text.trim().to_owned(), cut_short, ..Default::default() };
            return Ok(Answer { fields: vec![field], usage: reply.usage });
        }
        let ending = if cut_short { Ending::CutShort } else { Ending::Complete };
        let fields = form::read(&request.form, &reply.text, ending).map_err(|reason| {
            let remedy = if cut_short {
                "it ran out of tokens; use a model that does not reason at length"
            } else {
                "use a model and server that support JSON schemas"
            };
            let failure = Failure::Lasting(format!("the reply is outside the form ({remedy}): {reason}"));
            Error::Strayed(self.client.error(failure).to_string())
        })?;
        if let (Some(Slot::Prose { .. }), Some(field)) = (request.form.last(), fields.last()) {
            stream(&field.text);
        }
        Ok(Answer { fields, usage: reply.usage })
    }
}
