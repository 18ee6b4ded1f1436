//! `model check`: whether a language model's verdicts are to be believed.

use super::model::HOW_TO_GIVE_A_MODEL;
use crate::checks::Check;
use crate::recorded::now;
use crate::settings::Key;
use crate::{Context, Error, Look, Page, Render, Result};
use clap::{Args, Subcommand};
use inquest_analysis::check::{self, LEAST_SHARE_RIGHT, MOST_FALSE_PRESENTS, Outcome, Tally};

#[derive(Subcommand, Debug)]
pub enum Operation {
    /// Test a language model on elements and functions whose answers are known. Exit status 1 if it fails
    Check(Request),
}

#[derive(Args, Debug)]
pub struct Request {
    /// As --model takes it. By default, the model that is set
    #[arg(value_name = "MODEL")]
    name: Option<String>,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Check> {
        context.may_write("model check")?;
        let name = self.name.or_else(|| context.setting(Key::Model)).filter(|name| name != "none");
        let name = name.ok_or_else(|| Error::Usage(format!("name the model to check, or {HOW_TO_GIVE_A_MODEL}")))?;
        let loaded = context.session.model(&name, None, &context.options)?;

        let progress = context.console.progress("Checking");
        progress.begin(check::pair_count() as u64);
        let outcome = context.examine_unlogged(&loaded, |examiner| check::run(examiner, &|| progress.advance(1)))?;
        let check = Check { model: loaded.model.name().into(), sha256: loaded.sha256.clone(), time: now(), outcome };
        context.session.remember_check(&loaded, &check)?;
        Ok(check)
    }
}

impl Render for Check {
    fn render(&self, page: &mut Page) {
        let Outcome { passed, pairs, right, share_right, false_presents, malformed, .. } = self.outcome;
        let (look, word) = if passed { (Look::Good, "passed") } else { (Look::Bad, "failed") };
        page.put(Look::Name, &self.model).plain(" ").line(look, word);
        let mut fact = |name: &str, value: String| {
            page.put(Look::Faint, format!("{name:16}")).line(Look::Plain, value);
        };
        let tally = |Tally { right, pairs }| format!("{right} of {pairs}");
        fact("Right", format!("{right} of {pairs}, or {share_right:.2}; a pass needs {LEAST_SHARE_RIGHT:.2}"));
        fact("  present", tally(self.outcome.present));
        fact("  absent", tally(self.outcome.absent));
        fact("  near misses", tally(self.outcome.near_misses));
        fact("False PRESENTs", format!("{false_presents}; a pass allows {MOST_FALSE_PRESENTS}"));
        if malformed > 0 {
            fact("Malformed", format!("{malformed} answers strayed from the form, and count as wrong"));
        }
        fact("Speed", format!("{:.2} s for each pair", self.outcome.seconds_per_pair));
    }

    fn is_empty(&self) -> bool {
        !self.outcome.passed
    }

    fn remarks(&self) -> Vec<String> {
        let effect = if self.outcome.passed {
            "Its verdicts now count towards a chart's evidence, and it restates a claim that has no restatement."
        } else {
            "Its verdicts will be marked as unreliable, and will not decide a chart's evidence."
        };
        vec![effect.into()]
    }
}
