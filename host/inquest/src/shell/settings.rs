//! `/set` and `/use`.

use super::Shell;
use crate::terminal;
use inquest_console::{nearest, printable};
use inquest_session::{Indexes, Options};

pub const SETTINGS: [(&str, &str); 9] = [
    ("max", "How many results to show at a time; 0 for all"),
    ("pager", "Stop after each screen"),
    ("case-sensitive", "Tell upper case from lower"),
    ("json", "Print JSON"),
    ("refresh", "Update the index before each line"),
    ("model", "The language model"),
    ("embedder", "The embedding model"),
    ("reranker", "The re-ranking model"),
    ("output-dir", "Where files are written"),
];

impl Shell {
    pub(super) fn set(&mut self, words: &[String]) -> Result<(), String> {
        let text = words.join(" ").replacen('=', " ", usize::from(words.len() == 1));
        let (name, value) = text.split_once(' ').unwrap_or((&text, ""));
        let name = name.trim_start_matches('-').replace('_', "-");
        let options = &mut self.doors.options;
        let switch = || match value {
            "on" | "true" | "yes" | "" => Ok(true),
            "off" | "false" | "no" => Ok(false),
            _ => Err(format!("`{name}` is on or off, not `{value}`")),
        };
        let given = Some(value.to_owned()).filter(|value| value != "default");
        match name.as_str() {
            "" => {}
            "pager" => self.pages = switch()?,
            "case-sensitive" => options.case_sensitive = switch()?,
            "json" => options.json = switch()?,
            "refresh" => options.refresh = switch()?,
            _ if value.is_empty() && SETTINGS.iter().any(|(known, _)| *known == name) => {}
            "max" => {
                self.max =
                    given.map(|it| it.parse()).transpose().map_err(|_| format!("`max` is a number, not `{value}`"))?
            }
            "model" => options.model = given,
            "embedder" => options.embedder = given,
            "reranker" => options.reranker = given,
            "output-dir" => options.output_dir = given.map(Into::into),
            _ => {
                let near = nearest(&name, SETTINGS.map(|(name, _)| name));
                return Err(format!(
                    "there is no setting `{name}`; {}",
                    near.map_or("/set lists them".into(), |it| format!("did you mean `{it}`?"))
                ));
            }
        }
        self.interpreter.move_to(&self.doors.host());
        let Options { case_sensitive, json, refresh, model, embedder, reranker, output_dir, .. } =
            self.doors.options.clone();
        let switches =
            [self.pages, case_sensitive, json, refresh].map(|on| Some(if on { "on" } else { "off" }.to_owned()));
        let values = [self.max.map(|max| max.to_string())].into_iter().chain(switches).chain([
            model,
            embedder,
            reranker,
            output_dir.map(|it| it.display().to_string()),
        ]);
        for ((known, about), value) in
            SETTINGS.into_iter().zip(values).filter(|((known, _), _)| name.is_empty() || *known == name)
        {
            let line = format!("{known:16}{:10} {about}", value.as_deref().unwrap_or("default"));
            if name.is_empty() { terminal::print_line(&line) } else { terminal::note(&line) }
        }
        Ok(())
    }

    pub(super) fn use_index(&mut self, words: &[String]) -> Result<(), String> {
        if words.is_empty() {
            let names = self.doors.session.places.index_names().join("\n");
            self.put(&format!("{}\n", printable(&names)));
            return Ok(());
        }
        let options = Options { index: Some(words.join(" ")), ..Default::default() };
        Indexes { session: &self.doors.session, options: &options }.current().map_err(|error| error.to_string())?;
        self.move_to(options.index);
        Ok(())
    }

    /// Goes on with another index.
    pub(super) fn move_to(&mut self, index: Option<String>) {
        let before = self.doors.session.places.locate(&self.doors.options);
        self.doors.options.index = index;
        self.interpreter.move_to(&self.doors.host());
        if before != self.doors.session.places.locate(&self.doors.options) {
            self.start_afresh();
        }
    }

    /// After an index has been removed, which may have been this one.
    pub(super) fn leave_if_gone(&mut self) {
        if self.doors.session.places.locate(&self.doors.options).is_none() {
            self.move_to(None);
        }
        self.start_afresh();
    }

    fn start_afresh(&mut self) {
        self.doors.session.end_conversation();
        self.forget_results();
    }
}
