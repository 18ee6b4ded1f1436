//! Puts a form as a JSON schema, and holds the reply to it whatever the server enforced.

use super::address::Service;
use crate::{Field, Slot};
use serde_json::{Map, Value, json};

/// Numbered, since labels may repeat and some servers sort keys.
fn key(position: usize, slot: &Slot) -> String {
    let label = match slot {
        Slot::Choice { label, .. } | Slot::Picks { label, .. } | Slot::Sentence { label, .. } => label,
        Slot::Prose { .. } => "text",
    };
    let plain = label.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' });
    format!("{:02}_{}", position + 1, plain.collect::<String>())
}

/// The slots that leave the model something to write, with their positions and keys.
fn asked(form: &[Slot]) -> impl Iterator<Item = (usize, String, &Slot)> {
    let open = |slot: &Slot| !matches!(slot, Slot::Picks { options, .. } if options.is_empty());
    form.iter().enumerate().filter(move |(_, slot)| open(slot)).map(|(at, slot)| (at, key(at, slot), slot))
}

pub fn schema(form: &[Slot], service: Service) -> Value {
    let one_of = |options: &[String]| json!({"type": "string", "enum": options});
    let property = |slot: &Slot| match slot {
        Slot::Choice { options, .. } => one_of(options),
        Slot::Picks { options, most, .. } => {
            let mut list = json!({"type": "array", "items": one_of(options), "minItems": 1});
            if service != Service::Anthropic {
                list["maxItems"] = json!(most.max(&1));
            }
            list
        }
        Slot::Sentence { .. } | Slot::Prose { .. } => json!({"type": "string"}),
    };
    let properties: Map<_, _> = asked(form).map(|(_, key, slot)| (key, property(slot))).collect();
    let required: Vec<_> = properties.keys().collect();
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

/// Many servers enforce a schema without showing it to the model.
pub fn instruction(form: &[Slot]) -> String {
    let line = |(_, key, slot): (usize, String, &Slot)| {
        let wanted = match slot {
            Slot::Choice { options, .. } => format!("one of {}", json!(options)),
            Slot::Picks { most, .. } => format!("a list of 1 to {} strings from those offered", most.max(&1)),
            Slot::Sentence { most_tokens, .. } => format!("one line of at most {} words", most_tokens.div_ceil(2)),
            Slot::Prose { most_tokens } => format!("at most {} words", most_tokens.div_ceil(2)),
        };
        format!("\n\"{key}\": {wanted}")
    };
    format!("Reply with only a JSON object that has these keys:{}", asked(form).map(line).collect::<String>())
}

/// How the text of a reply ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// It reached the limit on tokens.
    CutShort,
}

/// Reads a reply into the fields of a form. The error says how the reply strays from the form.
pub fn read(form: &[Slot], text: &str, ending: Ending) -> Result<Vec<Field>, String> {
    let (object, mended) = object(text, ending).ok_or("it is not a JSON object")?;
    let last_written = asked(form).filter(|(_, key, _)| object.contains_key(key)).map(|(at, ..)| at).last();
    let mut fields = vec![Field::default(); form.len()];
    for (at, key, slot) in asked(form) {
        let field = &mut fields[at];
        let value = object.get(&key).unwrap_or(&Value::Null);
        let position = |options: &[String], value: &Value| {
            let found = options.iter().position(|option| value == option);
            found.ok_or_else(|| format!("\"{key}\" is not among its options: {value}"))
        };
        field.cut_short = mended && Some(at) >= last_written;
        match (slot, value) {
            (Slot::Sentence { .. } | Slot::Prose { .. }, Value::Null) if field.cut_short => {}
            (_, Value::Null) => return Err(format!("\"{key}\" is missing")),
            (Slot::Choice { options, last_word, .. }, _) => {
                let chosen = position(options, value)?;
                *field = Field { text: options[chosen].clone(), picks: vec![chosen], ..Default::default() };
                if last_word.as_ref() == Some(&field.text) {
                    break;
                }
            }
            (Slot::Picks { options, most, .. }, Value::Array(items)) if !items.is_empty() => {
                for item in items {
                    let pick = position(options, item)?;
                    if field.picks.contains(&pick) {
                        continue;
                    }
                    // Not every service can be told the most.
                    if field.picks.len() < *most.max(&1) {
                        field.picks.push(pick);
                    } else {
                        field.cut_short = true;
                    }
                }
                field.text = field.picks.iter().map(|&pick| &*options[pick]).collect::<Vec<_>>().join(", ");
            }
            (Slot::Picks { .. }, _) => return Err(format!("\"{key}\" is not a list of at least one option")),
            (Slot::Sentence { .. }, Value::String(text)) => {
                field.text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            }
            (Slot::Prose { .. }, Value::String(text)) => field.text = text.trim().to_owned(),
            _ => return Err(format!("\"{key}\" is not text")),
        }
    }
    Ok(fields)
}

/// Skips a code fence, and closes an object that the token limit cut off; says whether it had to.
fn object(text: &str, ending: Ending) -> Option<(Map<String, Value>, bool)> {
    /// Enough to back out of half a key or half an escape.
    const MOST_DROPPED: usize = 64;
    let text = &text[text.find('{')?..];
    if let Some(Ok(whole)) = serde_json::Deserializer::from_str(text).into_iter().next() {
        return Some((whole, false));
    }
    let starts = (1..=text.len())
        .rev()
        .take(if ending == Ending::CutShort { MOST_DROPPED } else { 0 })
        .filter_map(|end| text.get(..end));
    // A string in a list is never closed: half of one option may spell another.
    let mut closed = starts.flat_map(|start| ["}", "]}", "\"}"].map(|end| (format!("{start}{end}"), end == "\"}")));
    closed.find_map(|(text, in_string)| {
        let mut object: Map<String, Value> = serde_json::from_str(&text).ok()?;
        // The blank keeps half a choice from matching an option; free text is trimmed later.
        if in_string && let Some(Value::String(last)) = object.values_mut().next_back() {
            last.push(' ');
        }
        Some((object, true))
    })
}
