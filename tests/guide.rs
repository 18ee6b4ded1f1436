//! Runs the commands of `docs/guide.md` in order, and checks that each prints what the guide shows.
//!
//! In a `console` block, a line that starts with `$ ` is a command, which goes on after a `\`. The lines below it are
//! its stdout and stderr together, as a terminal shows them, and a line of `...` stands for any number of lines.
//!
//! Three things differ between machines. The scratch folders are renamed to the reader's, a date is not compared, and
//! neither is a size or a time. Spaces at the end of a line do not count.

use crate::bench::{Bench, model, one_model_at_a_time, repository};
use std::fs;

const GAP: &str = "...";
/// Where the guide's reader works, and where that reader's indexes are kept.
const READERS_FOLDER: &str = "/home/you/matter";
const READERS_DATA: &str = "/home/you/.local/share/inquest";
/// The word before one of these is a size or a time.
const MEASURES: [&str; 3] = ["kB", "MB", "s"];

/// A command of the guide, and the output that is shown for it.
struct Step {
    command: String,
    shown: Vec<String>,
}

fn steps(guide: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    for rest in guide.split("```console\n").skip(1) {
        let (block, _) = rest.split_once("```").expect("a console block is not closed");
        assert!(block.starts_with("$ "), "a console block must start with a command:\n{block}");
        for line in block.lines() {
            if let Some(command) = line.strip_prefix("$ ") {
                steps.push(Step { command: command.to_owned(), shown: Vec::new() });
                continue;
            }
            let step = steps.last_mut().unwrap();
            if step.command.ends_with('\\') {
                step.command.push('\n');
                step.command.push_str(line);
            } else {
                step.shown.push(normalised(line));
            }
        }
    }
    steps
}

/// Whether a word starts as `2026-12-24` does.
fn is_date(word: &str) -> bool {
    word.replace(|letter: char| letter.is_ascii_digit(), "0").starts_with("0000-00-00")
}

/// A line with `DATE` for each date, and `MEASURE` for each size or time.
fn normalised(line: &str) -> String {
    let mut words = Vec::new();
    for word in line.trim_end().split(' ') {
        if MEASURES.contains(&word.trim_end_matches([',', ')', ':'])) {
            words.pop();
            words.push("MEASURE");
        } else if is_date(word) {
            words.push("DATE");
        } else {
            words.push(word);
        }
    }
    words.join(" ")
}

/// Under Wine, this system's folders are on the drive `Z:`.
fn with_unix_paths(text: &str) -> String {
    let respelt = |word: &str| word.strip_prefix("Z:").map_or_else(|| word.to_owned(), |path| path.replace('\\', "/"));
    text.split_inclusive(char::is_whitespace).map(respelt).collect()
}

/// Whether the shown lines are the printed ones, but for the gaps.
fn agrees(shown: &[String], printed: &[String]) -> bool {
    let Some((first, rest)) = shown.split_first() else {
        return printed.is_empty();
    };
    if first == GAP {
        return (0..=printed.len()).any(|skipped| agrees(rest, &printed[skipped..]));
    }
    printed.first() == Some(first) && agrees(rest, &printed[1..])
}

/// What the reader starts with: a copy of the fixtures, the models of `make demo`, and no index.
fn readers_desk() -> Bench {
    let bench = Bench::new();
    let fixtures = repository("fixtures");
    let models = ["wordllama", "minilm.gguf"].map(model).join("' '");
    let script = format!("cp -R '{}' fixtures; mkdir -p home/models; ln -s '{models}' home/models", fixtures.display());
    let made = bench.sh(&script);
    assert_eq!(made.status, 0, "{made:#?}");
    bench
}

#[test]
fn every_command_prints_what_the_guide_shows() {
    let guide = fs::read_to_string(repository("docs/guide.md")).unwrap();
    let steps = steps(&guide);
    assert!(steps.iter().any(|step| step.command.starts_with("inquest ")), "the guide has no commands");

    let _turn = one_model_at_a_time();
    let bench = readers_desk();
    let data = bench.path("home");
    let folder = data.parent().unwrap();
    let mut failures = Vec::new();
    for Step { command, shown } in steps {
        let run = bench.sh(&format!("inquest() {{ \"$INQUEST\" \"$@\"; }}; exec 2>&1\n{command}"));
        let output = with_unix_paths(&run.out).replace(data.to_str().unwrap(), READERS_DATA);
        let output = output.replace(folder.to_str().unwrap(), READERS_FOLDER);
        let printed: Vec<String> = output.lines().map(normalised).collect();
        // Status 1 only says that nothing was found.
        let has_failed = !matches!(run.status, 0 | 1);
        if has_failed || !agrees(&shown, &printed) {
            failures.push(format!("$ {command}\n{output}{}(exit status {})", run.err, run.status));
        }
    }
    assert!(failures.is_empty(), "docs/guide.md does not show what these print:\n\n{}", failures.join("\n\n"));
}

#[test]
fn only_gaps_dates_and_measures_may_differ() {
    let lines = |text: &str| -> Vec<String> { text.lines().map(normalised).collect() };
    let printed = lines("one\n2031-01-02T03:04:05Z  two\n14 files (1.2 MB), in 3.0 s");
    assert!(agrees(&lines("one\n2026-12-24T17:58:42Z  two\n14 files (8 kB), in 0.4 s"), &printed));
    assert!(agrees(&lines("one\n..."), &printed));
    assert!(agrees(&lines("...\n14 files (8 kB), in 0.4 s"), &printed));

    assert!(!agrees(&lines("one"), &printed));
    assert!(!agrees(&lines("...\none"), &printed));
    assert!(!agrees(&lines("...\n15 files (8 kB), in 0.4 s"), &printed));
}
