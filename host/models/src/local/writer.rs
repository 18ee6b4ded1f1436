//! Has a model fill in a form. The host writes the labels; the model writes only what a slot allows.

use super::reader::Reader;
use super::template::plain_tokens;
use crate::{Answer, Error, Field, Result, Slot, Usage};
use inquest_syntax::Interrupt;
use llama_cpp_2::model::LlamaModel;
use llama_cpp_2::sampling::LlamaSampler;
use llama_cpp_2::token::LlamaToken;
use llama_cpp_2::token::data::LlamaTokenData;
use llama_cpp_2::token::data_array::LlamaTokenDataArray;
use std::time::Instant;

/// Checking the whole vocabulary against a grammar costs more than a small model's step, so the
/// likeliest tokens are tried first.
const LIKELIEST: usize = 40;
/// Small models fall into loops. A stretch this long that comes a third time in a row ends the text.
const SHORTEST_LOOP: usize = 4;

/// How much the model may write for one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    OneLine,
    ManyLines,
}

/// The state of one answer while a local model fills in its form.
pub struct Writer<'a> {
    model: &'a LlamaModel,
    reader: &'a mut Reader,
    tokens: Vec<LlamaToken>,
    temperature: f32,
    random: fastrand::Rng,
    interrupt: &'a Interrupt,
    usage: Usage,
}

impl<'a> Writer<'a> {
    pub fn new(
        model: &'a LlamaModel,
        reader: &'a mut Reader,
        prompt: Vec<LlamaToken>,
        temperature: f32,
        interrupt: &'a Interrupt,
    ) -> Self {
        let usage = Usage { reused: reader.holds(&prompt), ..Default::default() };
        // A fixed seed keeps even a warm answer repeatable.
        Self { model, reader, tokens: prompt, temperature, random: fastrand::Rng::with_seed(1), interrupt, usage }
    }

    pub fn fill(mut self, form: &[Slot], stream: &mut dyn FnMut(&str)) -> Result<Answer> {
        let began = Instant::now();
        self.reader.logits_after(&self.tokens, self.interrupt)?;
        self.usage.read = self.tokens.len() - self.usage.reused;
        self.usage.reading_seconds = began.elapsed().as_secs_f64();

        let mut fields = vec![Field::default(); form.len()];
        for (slot, field) in form.iter().zip(&mut fields) {
            match slot {
                Slot::Choice { label, options, last_word } => {
                    *field = self.choose(label, options)?;
                    if last_word.as_ref() == Some(&field.text) {
                        break;
                    }
                }
                Slot::Picks { label, options, most } => {
                    *field = self.pick(label, options, *most, slot.most_tokens())?
                }
                Slot::Sentence { label, most_tokens } => {
                    self.put(&format!("{label}:"));
                    *field = self.write(*most_tokens, Extent::OneLine, None, &mut |_| {})?;
                }
                Slot::Prose { most_tokens } => *field = self.write(*most_tokens, Extent::ManyLines, None, stream)?,
            }
        }
        self.usage.writing_seconds = began.elapsed().as_secs_f64() - self.usage.reading_seconds;
        Ok(Answer { fields, usage: self.usage })
    }

    fn put(&mut self, text: &str) {
        self.tokens.extend(plain_tokens(self.model, text));
    }

    fn choose(&mut self, label: &str, options: &[String]) -> Result<Field> {
        let spelt: Vec<_> =
            options.iter().map(|option| plain_tokens(self.model, &format!("{label}: {option}\n"))).collect();
        let mut probabilities = vec![1.0; options.len()];
        self.weigh(&spelt, &(0..options.len()).collect::<Vec<_>>(), 0, &mut probabilities)?;
        let logits: Vec<f32> = probabilities.iter().map(|probability| probability.ln()).collect();
        let chosen = self.draw(&logits).ok_or_else(|| Error::failed("it was given nothing to choose from"))?;
        self.tokens.extend(&spelt[chosen]);
        self.usage.written += 1;
        Ok(Field { text: options[chosen].clone(), picks: vec![chosen], probabilities, cut_short: false })
    }

    /// Shares out probability among `group`, whose spellings agree up to `depth`, at each token where they part.
    fn weigh(
        &mut self,
        spelt: &[Vec<LlamaToken>],
        group: &[usize],
        depth: usize,
        probabilities: &mut [f32],
    ) -> Result<()> {
        let mut next: Vec<LlamaToken> = group.iter().filter_map(|&option| spelt[option].get(depth).copied()).collect();
        next.sort_by_key(|token| token.0);
        next.dedup();
        if group.len() < 2 || next.is_empty() {
            return Ok(());
        }
        let shares = if next.len() == 1 {
            vec![1.0]
        } else {
            let so_far = [&self.tokens[..], &spelt[group[0]][..depth]].concat();
            let logits = self.reader.logits_after(&so_far, self.interrupt)?;
            softmax(&next.iter().map(|token| logits[token.0 as usize]).collect::<Vec<_>>(), 1.0)
        };
        for (token, share) in next.iter().zip(shares) {
            let branch: Vec<usize> =
                group.iter().copied().filter(|&option| spelt[option].get(depth) == Some(token)).collect();
            for &option in branch.iter() {
                probabilities[option] *= share;
            }
            self.weigh(spelt, &branch, depth + 1, probabilities)?;
        }
        Ok(())
    }

    fn pick(&mut self, label: &str, options: &[String], most: usize, most_tokens: usize) -> Result<Field> {
        if options.is_empty() {
            return Ok(Field::default());
        }
        let literal = |option: &String| {
            format!("\"{}\"", option.chars().map(|c| format!("\\U{:08X}", c as u32)).collect::<String>())
        };
        let items = options.iter().map(literal).collect::<Vec<_>>().join(" | ");
        let rules =
            format!("root ::= \" \" item (\", \" item){{0,{}}} \"\\n\"\nitem ::= {items}\n", most.saturating_sub(1));
        let mut grammar = LlamaSampler::grammar(self.model, &rules, "root").map_err(Error::failed)?;
        self.put(&format!("{label}:"));
        let mut field = self.write(most_tokens, Extent::OneLine, Some(&mut grammar), &mut |_| {})?;
        for position in field.text.split(", ").filter_map(|item| options.iter().position(|option| option == item)) {
            if !field.picks.contains(&position) {
                field.picks.push(position);
            }
        }
        Ok(field)
    }

    fn write(
        &mut self,
        most_tokens: usize,
        extent: Extent,
        mut grammar: Option<&mut LlamaSampler>,
        stream: &mut dyn FnMut(&str),
    ) -> Result<Field> {
        let vocabulary = self.model.vocab();
        let start = self.tokens.len();
        let mut bytes = Vec::new();
        let mut streamed = 0;
        let mut cut_short = true;
        while self.tokens.len() - start < most_tokens && !is_looping(&self.tokens[start..]) {
            let token = self.next_token(grammar.as_deref_mut())?.filter(|&token| !vocabulary.is_eog(token));
            let piece = token.map(|token| vocabulary.token_to_piece(token, false, None)).unwrap_or_default();
            let line_end = piece.iter().position(|&byte| extent == Extent::OneLine && byte == b'\n');
            bytes.extend(&piece[..line_end.unwrap_or(piece.len())]);
            let Some(token) = token.filter(|_| line_end.is_none()) else {
                cut_short = false;
                break;
            };
            if let Some(grammar) = grammar.as_deref_mut() {
                grammar.accept(token);
            }
            self.tokens.push(token);
            // A token may end in the middle of a character.
            let whole = bytes[streamed..].utf8_chunks().next().map_or("", |chunk| chunk.valid());
            stream(whole);
            streamed += whole.len();
        }
        stream(&String::from_utf8_lossy(&bytes[streamed..]));
        self.usage.written += self.tokens.len() - start;
        self.put("\n");
        Ok(Field { text: String::from_utf8_lossy(&bytes).trim().to_owned(), cut_short, ..Default::default() })
    }

    fn next_token(&mut self, mut grammar: Option<&mut LlamaSampler>) -> Result<Option<LlamaToken>> {
        let logits = self.reader.logits_after(&self.tokens, self.interrupt)?;
        let mut allowed = Vec::new();
        let first_try = if grammar.is_none() && self.temperature <= 0.0 { 1 } else { LIKELIEST };
        for count in [first_try, logits.len()] {
            let mut candidates = LlamaTokenDataArray::new(likeliest(logits, count), false);
            if let Some(grammar) = grammar.as_deref_mut() {
                grammar.apply(&mut candidates);
            }
            allowed = candidates.data.into_iter().filter(|candidate| candidate.logit().is_finite()).collect();
            if !allowed.is_empty() {
                break;
            }
        }
        let logits: Vec<f32> = allowed.iter().map(LlamaTokenData::logit).collect();
        Ok(self.draw(&logits).map(|position| allowed[position].id()))
    }

    fn draw(&mut self, logits: &[f32]) -> Option<usize> {
        let best = (0..logits.len()).rev().max_by(|&a, &b| logits[a].total_cmp(&logits[b]));
        if self.temperature <= 0.0 {
            return best;
        }
        let mut left = self.random.f32();
        let drawn = softmax(logits, self.temperature).iter().position(|share| {
            left -= share;
            left < 0.0
        });
        drawn.or(best)
    }
}

/// In no order.
fn likeliest(logits: &[f32], count: usize) -> Vec<LlamaTokenData> {
    let mut kept = Vec::<LlamaTokenData>::new();
    let mut floor = f32::NEG_INFINITY;
    let prune = |kept: &mut Vec<LlamaTokenData>| {
        kept.sort_by(|a, b| b.logit().total_cmp(&a.logit()));
        kept.truncate(count);
    };
    for (id, &logit) in (0..).zip(logits) {
        if logit > floor {
            kept.push(LlamaTokenData::new(LlamaToken(id), logit, 0.0));
            if kept.len() >= 2 * count {
                prune(&mut kept);
                floor = kept[count - 1].logit();
            }
        }
    }
    if kept.len() > count {
        prune(&mut kept);
    }
    kept
}

fn softmax(logits: &[f32], temperature: f32) -> Vec<f32> {
    let top = logits.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    let weights: Vec<f32> = logits.iter().map(|logit| ((logit - top) / temperature).exp()).collect();
    let sum: f32 = weights.iter().sum();
    weights.iter().map(|weight| weight / sum).collect()
}

fn is_looping(written: &[LlamaToken]) -> bool {
    (SHORTEST_LOOP..=written.len() / 3).any(|period| {
        let tail = &written[written.len() - 3 * period..];
        tail[period..] == tail[..2 * period]
    })
}
