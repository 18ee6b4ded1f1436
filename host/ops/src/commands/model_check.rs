use crate::prelude::*;
use inquest_analysis::check::{CheckResult, LEAST_SHARE_RIGHT, MOST_FALSE_PRESENTS, Tally};
use inquest_session::ModelCheck;
use inquest_session::settings::{Key, NONE};

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "model check",
    about: "Test a language model on elements and functions whose answers are known. Exit status 1 if it fails",
    policy: Policy::new(Needs::Setup, Writes::Setup, Callers::User, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// As --model takes it. By default, the model that is set
    #[arg(value_name = "MODEL")]
    name: Option<String>,
}

#[derive(Serialize)]
struct Response(ModelCheck);

fn run(request: Request, context: &Context) -> Result<Response> {
    let name = request.name.or_else(|| context.models().settings().value(Key::Model)).filter(|name| name != NONE);
    Ok(Response(context.models().check(&name.ok_or(Error::NoModelToCheck)?)?))
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        let outcome = &self.0.outcome;
        let CheckResult { passed, pairs, right, share_right, false_presents, malformed, .. } = *outcome;
        let (look, word) = if passed { (Look::Good, "passed") } else { (Look::Bad, "failed") };
        page.put(Look::Name, &self.0.model).plain(" ").line(look, word);
        let mut fact = |name: &str, value: String| {
            page.put(Look::Faint, format!("{name:16}")).line(Look::Plain, value);
        };
        let tally = |Tally { right, pairs }| format!("{right} of {pairs}");
        fact("Right", format!("{right} of {pairs}, or {share_right:.2}; a pass needs {LEAST_SHARE_RIGHT:.2}"));
        fact("  present", tally(outcome.present));
        fact("  absent", tally(outcome.absent));
        fact("  near misses", tally(outcome.near_misses));
        fact("False PRESENTs", format!("{false_presents}; a pass allows {MOST_FALSE_PRESENTS}"));
        if malformed > 0 {
            fact("Malformed", format!("{malformed} answers strayed from the form, and count as wrong"));
        }
        fact("Speed", format!("{:.2} s for each pair", outcome.seconds_per_pair));
    }

    fn is_empty(&self) -> bool {
        !self.0.outcome.passed
    }

    fn remarks(&self) -> Vec<String> {
        let effect = if self.0.outcome.passed {
            "Its verdicts now count towards a chart's evidence, and it restates a claim that has no restatement."
        } else {
            "Its verdicts will be marked as unreliable, and will not decide a chart's evidence."
        };
        vec![effect.into()]
    }
}
