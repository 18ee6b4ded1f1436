//! Writes logged commands as a Rhai recipe that does the work again. What a recipe may not do stands in it as a comment.

use inquest_case::{Action, Step};
use inquest_console::{is_unsafe, one_line};

const OPENING: &str =
    "//! Does again the work in an index's log. Give it that index, and any --model that was used.\n\nlet last = ();\n";
const LONGEST_COMMENT: usize = 200;

/// What only the catalogue knows about a step.
pub trait Replayer {
    /// A command as a call of its Rhai function, or none if a recipe may not make that call.
    fn call(&self, step: &Step, words: &[String]) -> Option<String>;
    fn may_write(&self, file: &str) -> bool;
}

/// A text as a Rhai string.
pub fn literal(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        _ if is_unsafe(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// A recipe writes under its output folder, so of a path only the name is kept.
pub fn file_name(path: &str) -> String {
    literal(path.rsplit(['/', '\\']).next().unwrap_or(path))
}

pub fn write(steps: &[Step], replayer: &dyn Replayer) -> String {
    let mut recipe = OPENING.to_owned();
    for step in steps.iter().filter(|step| !step.failed) {
        let expression = match &step.action {
            Action::Command(words) => replayer.call(step, words),
            Action::Recipe(words) => run(step, words),
            Action::Code { text, has_value } => {
                let code = with_files_put_in(step, text);
                let expression = as_expression(&code).filter(|_| *has_value);
                if expression.is_none() {
                    recipe += &as_statements(&code);
                    continue;
                }
                expression
            }
        };
        let typed: String = one_line(&step.typed()).chars().take(LONGEST_COMMENT).collect();
        recipe += &format!("\n// {}  {typed}\n", one_line(&step.time));
        let file = step.redirected.as_deref().filter(|file| replayer.may_write(file));
        recipe += &match (expression, file) {
            (None, _) => "// Left out: a recipe cannot do this.\n".into(),
            (Some(value), None) => format!("last = show({value}, last);\n"),
            (Some(value), Some(file)) if file.ends_with(".csv") || file.ends_with(".json") => {
                format!("save({value}, {});\n", file_name(file))
            }
            (Some(value), Some(file)) => format!("save(to_string({value}) + \"\\n\", {});\n", file_name(file)),
        };
    }
    recipe
}

fn run(step: &Step, words: &[String]) -> Option<String> {
    let (name, arguments) = words.split_first()?;
    let arguments: Vec<_> = arguments.iter().map(|word| literal(&step.expanded(word))).collect();
    Some(format!("run({}, [{}])", file_name(name.trim_end_matches(".rhai")), arguments.join(", ")))
}

fn with_files_put_in(step: &Step, code: &str) -> String {
    let mut code = code.to_owned();
    for (word, text) in &step.texts {
        code = code.replace(&format!("\"{word}\""), &literal(text));
    }
    code
}

/// Code that defines a function cannot stand inside `eval`.
fn as_expression(code: &str) -> Option<String> {
    if !code.contains([';', '\n']) && !code.contains("//") {
        return Some(code.to_owned());
    }
    (!code.contains("fn ")).then(|| format!("eval({})", literal(code)))
}

fn as_statements(code: &str) -> String {
    let ending = match code {
        _ if code.contains("//") => "\n;",
        _ if code.ends_with(';') => "",
        _ => ";",
    };
    format!("\n{code}{ending}\n")
}
