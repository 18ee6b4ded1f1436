//! `--explain`: why a result ranks where it does, and what each stage cost.

use inquest_analysis::rounded;
use inquest_console::{Look, Page};
use inquest_search::rank::{Ranked, Ranking, Signal};
use serde::Serialize;

/// Smaller parts of a score are left out of the text, and kept in the JSON.
const WORTH_SHOWING: f32 = 0.05;

/// What one signal adds to a result's score.
#[derive(Serialize)]
pub struct Part {
    signal: Signal,
    value: f32,
    weight: f32,
    /// Value times weight. A result's points add up to its score.
    points: f32,
}

pub fn parts(ranked: &Ranked) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    for reason in &ranked.reasons {
        if parts.iter().all(|part| part.signal != reason.signal) {
            let value = ranked.value(reason.signal);
            parts.push(Part {
                signal: reason.signal,
                value: rounded(value),
                weight: reason.weight,
                points: rounded(value * reason.weight),
            });
        }
    }
    parts.sort_by(|a, b| b.points.abs().total_cmp(&a.points.abs()));
    parts
}

pub fn render(parts: &[Part], indent: usize, page: &mut Page) {
    let shown = parts
        .iter()
        .filter(|part| part.points.abs() >= WORTH_SHOWING)
        .map(|part| format!("{}{:+.2}", part.signal.name(), part.points));
    page.indent(indent).paragraph(indent, Look::Faint, &shown.collect::<Vec<_>>().join("  "));
}

/// The time that one stage of a ranking took.
#[derive(Serialize)]
pub struct Stage {
    stage: &'static str,
    milliseconds: f32,
}

pub fn stages(ranking: &Ranking) -> Vec<Stage> {
    ranking.stages.iter().map(|&(stage, milliseconds)| Stage { stage, milliseconds: rounded(milliseconds) }).collect()
}

pub fn describe_stages(stages: &[Stage]) -> String {
    let each: Vec<_> = stages.iter().map(|it| format!("{} {:.1} ms", it.stage, it.milliseconds)).collect();
    format!("Time: {}.", each.join(", "))
}
