//! The last numbered list: showing it, showing more of it, and naming its results by number.

use super::{Shell, line};
use crate::command::{Doors, Outcome, failed};
use crate::terminal;
use inquest_console::count;
use inquest_results::{Render, ResultSet};
use inquest_script::Value;
use inquest_session::files::ending;
use std::ops::RangeInclusive;

/// How many rows of a script's set a terminal shows at a time.
const USUAL_MAX: usize = 100;

pub struct Recent {
    results: ResultSet,
    shown: usize,
    /// The command, where running it again would give more.
    words: Option<Vec<String>>,
    /// What was marked in it, to be marked in source too.
    matched: Vec<String>,
}

impl Shell {
    pub(super) fn show(&mut self, doors: &Doors, value: Value, words: Option<Vec<String>>, skipped: usize) -> Outcome {
        let is_for_a_program = doors.options.json || self.redirection.is_some();
        let usual = if self.pages { USUAL_MAX } else { 0 };
        let most = Some(self.max.unwrap_or(usual)).filter(|&most| most > 0 && words.is_none() && !is_for_a_program);
        let mut page = terminal::page().numbering(skipped, most.unwrap_or(usize::MAX));
        value.render(&mut page);
        let mut remarks = value.remarks();
        if let Some(results) = value.results().filter(|_| page.has_numbers()) {
            let held = results.rows().len();
            let words = words.filter(|words| line::takes_limit(&self.definition, words));
            let shown = held.min(skipped.saturating_add(most.unwrap_or(usize::MAX)));
            remarks.extend(
                (shown < held).then(|| format!("Showing {shown} of {}; /more goes on.", count(held, "result"))),
            );
            if words.is_some() {
                let reword = |remark: &String| {
                    remark
                        .replace("--limit N shows more", "/more goes on")
                        .replace("; --limit 0 shows", "; /more goes on, and limit=0 shows")
                };
                remarks = remarks.iter().map(reword).collect();
            }
            self.interpreter.set_variable("last", results.clone());
            self.recent = Some(Recent { results, shown, words, matched: page.matched().to_vec() });
        } else if value.results().is_some_and(|it| it.is_empty())
            && words.as_ref().is_none_or(|words| words[0] != "extract")
        {
            // Numbers must not go on naming an earlier search's results.
            self.forget_results();
        }
        let form = self
            .redirection
            .as_ref()
            .filter(|it| !it.appends && !doors.options.json)
            .map(|it| ending(it.file.as_ref()));
        let is_data = |form: &String| form == "json" || (form == "csv" && page.has_numbers());
        if let Some((results, form)) = value.results().zip(form.filter(is_data)) {
            let written = results.to_file(&form).and_then(|bytes| terminal::write(&String::from_utf8_lossy(&bytes)));
            terminal::notes(&remarks);
            return written.map_or_else(failed, |()| Outcome::Found);
        }
        if is_for_a_program {
            return doors.present(&value);
        }
        self.put(&page.into_text());
        terminal::notes(&remarks);
        if value.is_empty() { Outcome::Nothing } else { Outcome::Found }
    }

    pub(super) fn more(&mut self) -> Outcome {
        let Some(Recent { results, shown, words, .. }) = &self.recent else {
            return failed("there is no list to go on with");
        };
        let total = results.fields().get("total").and_then(|total| total.as_u64()).unwrap_or(0) as usize;
        match words.clone() {
            _ if *shown < results.rows().len() => self.show_again(results.clone(), *shown),
            Some(words) if *shown < total => self.operation(words, *shown),
            _ => {
                terminal::note("That was all.");
                Outcome::Nothing
            }
        }
    }

    /// With as high a limit as `/set max` and `/more` ask for.
    pub(super) fn with_limit(&self, words: Vec<String>, skipped: usize) -> Vec<String> {
        let (own, mut without) = line::without_limit(words.clone());
        let max = self.max.filter(|_| self.redirection.is_none() && words[0] != "extract");
        let limit = match (skipped, own.or(max)) {
            _ if !line::takes_limit(&self.definition, &words) => return words,
            (0, _) if own.is_some() || max.is_none() => return words,
            (_, Some(0)) => 0,
            (_, step) => skipped + step.unwrap_or(skipped.min(USUAL_MAX)),
        };
        without
            .insert(without.iter().position(|word| word == "--").unwrap_or(without.len()), format!("--limit={limit}"));
        without
    }

    /// Puts units' names in place of `3`, `2-5`, `1,4` and `last`, wherever a command takes units.
    pub(super) fn name_results(&self, words: Vec<String>) -> Result<Vec<String>, String> {
        let slots = line::slots(&self.definition, &words);
        let mut named = Vec::<String>::new();
        let mut has_named = false;
        for (word, slot) in words.iter().zip(slots) {
            let (flag, value) = word
                .split_once('=')
                .filter(|_| word.starts_with("--"))
                .map_or((None, word.as_str()), |(flag, value)| (Some(flag), value));
            let Some((argument, ranges)) = slot.filter(|it| line::takes_units(it)).zip(ranges(value)) else {
                named.push(word.clone());
                continue;
            };
            let handles = self.handles(&ranges)?;
            let long = argument.get_long();
            named.truncate(named.len() - usize::from(long.is_some() && flag.is_none()));
            named.extend(
                handles.into_iter().map(|handle| long.map_or(handle.clone(), |long| format!("--{long}={handle}"))),
            );
            has_named = true;
        }
        let matched =
            self.recent.iter().flat_map(|recent| &recent.matched).filter(|_| has_named && words[0] == "extract");
        named.splice(1..1, matched.map(|text| format!("--mark={text}")));
        Ok(named)
    }

    /// No ranges stand for all.
    fn handles(&self, ranges: &[RangeInclusive<usize>]) -> Result<Vec<String>, String> {
        let rows = self
            .recent
            .as_ref()
            .map(|it| it.results.rows())
            .ok_or("there is no list of results to choose from; search first")?;
        let all = [1..=rows.len()];
        let mut seen = std::collections::HashSet::new();
        let mut handles = Vec::new();
        for number in if ranges.is_empty() { &all[..] } else { ranges }.iter().cloned().flatten() {
            let row = number.checked_sub(1).and_then(|at| rows.get(at));
            let row = row.ok_or_else(|| format!("there is no result {number}; the last list has {}", rows.len()))?;
            handles.extend(row.handle().filter(|handle| seen.insert(handle.clone())));
        }
        Ok(handles)
    }
}

fn ranges(word: &str) -> Option<Vec<RangeInclusive<usize>>> {
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse().ok()?..=last.parse().ok()?).filter(|range| !range.is_empty())
    };
    if word == "last" { Some(Vec::new()) } else { word.split(',').map(range).collect() }
}
