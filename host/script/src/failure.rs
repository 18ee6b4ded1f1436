//! Says where a script failed, and what was probably meant.

use crate::{Error, Interpreter};
use inquest_console::nearest;
use rhai::{EvalAltResult as Failure, Position};

const LONGEST_QUOTE: usize = 200;

pub fn explain(interpreter: &Interpreter, origin: &str, code: &str, mut error: Failure) -> Error {
    let mut origin = origin.to_owned();
    let mut code = code.to_owned();
    let mut position = Position::NONE;
    loop {
        let here = error.take_position();
        position = if here.is_none() { position } else { here };
        let (module, inner) = match error {
            Failure::ErrorInFunctionCall(_, source, inner, _) => (source, inner),
            Failure::ErrorInModule(name, inner, _) => (name, inner),
            _ => break,
        };
        if let Some(text) = interpreter.library.host.shelf.code(&module).ok().filter(|_| !inner.position().is_none()) {
            (origin, code) = (module, text);
        }
        error = *inner;
    }
    let hint = |near: Option<String>| near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
    let mut message = match &error {
        Failure::ErrorTerminated(..) => return Error::Script("interrupted".into()),
        _ if interpreter.library.host.session.interrupt.is_raised() => return Error::Script("interrupted".into()),
        Failure::ErrorRuntime(thrown, _) => thrown.to_string(),
        Failure::ErrorFunctionNotFound(call, _) => {
            let name = call.split([' ', '(']).next().unwrap_or(call);
            let known = interpreter.functions();
            let ours = known.iter().filter(|(_, about)| !about.is_empty()).map(|(name, _)| name);
            match interpreter.describe(name) {
                Some(forms) => format!("`{call}` fits none of these:\n{}", forms.trim_end()),
                None if known.iter().any(|(known, _)| known == name) => error.to_string(),
                None => format!(
                    "{error}{}",
                    hint(nearest(name, ours).or_else(|| nearest(name, known.iter().map(|it| &it.0))))
                ),
            }
        }
        Failure::ErrorVariableNotFound(name, _) => {
            let words = code.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned);
            format!("{error}{}", hint(nearest(name, interpreter.variables()).or_else(|| nearest(name, words))))
        }
        _ => error.to_string(),
    };
    if let (Some(line), Some(column)) = (position.line(), position.position()) {
        message = format!("{origin}:{line}:{column}: {message}");
        if let Some(text) = code.lines().nth(line - 1).filter(|text| text.len() < LONGEST_QUOTE) {
            message += &format!("\n  {}\n  {:>column$}", text.replace('\t', " "), '^');
        }
    }
    Error::Script(message)
}
