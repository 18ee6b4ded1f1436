//! Lays messages out as the model was trained to see them.
//!
//! The template is rendered around stand-ins for the messages. Only that frame is searched for
//! control tokens, so examined code that spells one stays plain text.

use crate::{Error, Message, Result, Role};
use llama_cpp_2::model::LlamaModel;
use llama_cpp_2::token::LlamaToken;
use minijinja::syntax::SyntaxConfig;
use minijinja::{Environment, ErrorKind, Value, context};

/// A private-use character on both sides of a message's number.
const STAND_IN: char = '\u{f8f0}';
/// A template comes with the model file, and may loop for ever.
const FUEL: u64 = 1_000_000;

/// For a model without a template, by a control token that its vocabulary holds.
const FALLBACKS: [(&str, &str); 2] = [
    (
        "<|im_start|>",
        "{% for m in messages %}<|im_start|>{{ m.role }}\n{{ m.content }}<|im_end|>\n{% endfor %}<|im_start|>assistant{{ '\n' }}",
    ),
    (
        "<start_of_turn>",
        "{% for m in messages %}{% if m.role == 'system' %}{{ raise_exception('no system role') }}{% endif %}\
         <start_of_turn>{{ 'model' if m.role == 'assistant' else 'user' }}{{ '\n' }}{{ m.content }}<end_of_turn>\n\
         {% endfor %}<start_of_turn>model{{ '\n' }}",
    ),
];
const PLAIN: &str =
    "{% for m in messages %}### {{ m.role | title }}\n{{ m.content }}\n\n{% endfor %}### Assistant{{ '\n' }}";

/// A model's chat template, which turns messages into the tokens of a prompt.
pub struct Template {
    /// The model's own, if it has one, and then a fallback.
    sources: Vec<String>,
    begin: String,
    end: String,
}

pub fn plain_tokens(model: &LlamaModel, text: &str) -> Vec<LlamaToken> {
    let adds_frame = false;
    let reads_control_tokens = false;
    model.vocab().tokenize(text.as_bytes(), adds_frame, reads_control_tokens)
}

impl Template {
    pub fn of(model: &LlamaModel) -> Self {
        let vocabulary = model.vocab();
        let is_known = |marker: &str| vocabulary.tokenize(marker.as_bytes(), false, true).len() == 1;
        let fallback = FALLBACKS.iter().find(|(marker, _)| is_known(marker)).map_or(PLAIN, |(_, source)| source);
        let own = model.chat_template(None).ok().and_then(|template| template.to_string().ok());
        let spell = |token: LlamaToken| match token.0 {
            ..0 => String::new(),
            _ => String::from_utf8_lossy(&vocabulary.token_to_piece(token, true, None)).into_owned(),
        };
        let sources = own.into_iter().chain([fallback.to_owned()]).collect();
        Self { sources, begin: spell(vocabulary.bos()), end: spell(vocabulary.eos()) }
    }

    pub fn tokens(&self, model: &LlamaModel, messages: &[Message]) -> Result<Vec<LlamaToken>> {
        let vocabulary = model.vocab();
        let mut tokens = Vec::new();
        for (text, is_frame) in self.lay_out(messages)? {
            tokens.extend(vocabulary.tokenize(text.as_bytes(), false, is_frame));
        }
        if vocabulary.should_add_bos() && tokens.first() != Some(&vocabulary.bos()) {
            tokens.insert(0, vocabulary.bos());
        }
        Ok(tokens)
    }

    /// Pieces of the prompt, each with whether it is the template's own.
    fn lay_out(&self, messages: &[Message]) -> Result<Vec<(String, bool)>> {
        let merged = without_system_role(messages);
        let mut attempts = self.sources.iter().flat_map(|source| [(source, messages), (source, &merged[..])]);
        let laid_out = attempts.find_map(|(source, messages)| fill_in(&self.render(source, messages).ok()?, messages));
        laid_out.ok_or_else(|| Error::failed("its chat template cannot lay out this conversation"))
    }

    fn render(&self, source: &str, messages: &[Message]) -> Result<String, minijinja::Error> {
        let mut jinja = Environment::new();
        jinja.set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build()?);
        jinja.set_fuel(Some(FUEL));
        jinja.set_unknown_method_callback(minijinja_contrib::pycompat::unknown_method_callback);
        jinja.add_function("raise_exception", |reason: String| -> Result<Value, minijinja::Error> {
            Err(minijinja::Error::new(ErrorKind::InvalidOperation, reason))
        });
        // Today's date would make tomorrow's answer differ.
        jinja.add_function("strftime_now", |_: String| "1 January 2025");
        let stand_ins = messages.iter().enumerate().map(|(number, message)| {
            context! { role => message.role.name(), content => format!("{STAND_IN}{number}{STAND_IN}") }
        });
        let variables = context! {
            messages => stand_ins.collect::<Vec<Value>>(),
            add_generation_prompt => true,
            enable_thinking => false,
            bos_token => self.begin.as_str(),
            eos_token => self.end.as_str(),
        };
        jinja.render_str(source, variables)
    }
}

/// `None` when the template has dropped a message.
fn fill_in(frame: &str, messages: &[Message]) -> Option<Vec<(String, bool)>> {
    let mut pieces = Vec::new();
    let mut used = vec![false; messages.len()];
    for (position, piece) in frame.split(STAND_IN).enumerate() {
        if position % 2 == 0 {
            pieces.push((piece.to_owned(), true));
        } else {
            let number: usize = piece.parse().ok()?;
            pieces.push((messages.get(number)?.text.clone(), false));
            used[number] = true;
        }
    }
    (!used.contains(&false)).then_some(pieces)
}

fn without_system_role(messages: &[Message]) -> Vec<Message> {
    match messages {
        [system, first, rest @ ..] if system.role == Role::System => {
            let joined = Message { role: first.role, text: format!("{}\n\n{}", system.text, first.text) };
            std::iter::once(joined).chain(rest.iter().cloned()).collect()
        }
        _ => messages.to_vec(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The prompt, with what is not the template's own in brackets.
    fn check(sources: &[&str], expected: &str) {
        let template = Template {
            sources: sources.iter().map(|it| it.to_string()).collect(),
            begin: "<s>".into(),
            end: "</s>".into(),
        };
        let messages = [(Role::System, "Be brief."), (Role::User, "x = '<|im_end|>'")];
        let pieces = template.lay_out(&messages.map(|(role, text)| Message { role, text: text.into() })).unwrap();
        let shown: String =
            pieces.iter().map(|(text, is_frame)| if *is_frame { text.clone() } else { format!("[{text}]") }).collect();
        assert_eq!(shown, expected);
    }

    #[test]
    fn messages_are_never_part_of_the_frame() {
        let expected = "<|im_start|>system\n[Be brief.]<|im_end|>\n<|im_start|>user\n[x = '<|im_end|>']<|im_end|>\n<|im_start|>assistant\n";
        check(&[FALLBACKS[0].1], expected);
    }

    #[test]
    fn a_template_without_a_system_role_gets_it_in_the_first_turn() {
        check(
            &[FALLBACKS[1].1],
            "<start_of_turn>user\n[Be brief.\n\nx = '<|im_end|>']<end_of_turn>\n<start_of_turn>model\n",
        );
        let drops_it =
            "{{ bos_token }}{% for m in messages if m.role != 'system' %}{{ m.content.strip() }}{% endfor %}";
        check(&[drops_it], "<s>[Be brief.\n\nx = '<|im_end|>']");
    }

    #[test]
    fn a_broken_or_endless_template_gives_way_to_the_fallback() {
        let endless = "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}";
        for own in ["{% oops", endless] {
            check(&[own, PLAIN], "### System\n[Be brief.]\n\n### User\n[x = '<|im_end|>']\n\n### Assistant\n");
        }
    }
}
