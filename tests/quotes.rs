//! Which lines of a function a chart quotes.

use crate::bench::{Bench, rows};

/// The lines marked with `>` are those to be quoted from the one function.
#[track_caller]
fn check(name: &str, marked: &str, element: &str) {
    let code: Vec<&str> = marked.lines().map(|line| line.get(1..).unwrap_or_default()).collect();
    let bench = Bench::indexed(&format!("--- {name}\n{}", code.join("\n")));
    let chart = bench.json(&["claim", "chart", element, "--unit", "work"]);
    let expected =
        (1..).zip(marked.lines()).filter(|(_, line)| line.starts_with('>')).map(|(line, _)| format!("{line}"));
    assert_eq!(
        rows(&chart["results"][0]["evidence"][0]["citations"], "line"),
        expected.collect::<Vec<_>>(),
        "{chart:#}"
    );
}

#[test]
fn a_statement_comes_whole_with_its_condition_and_its_comment() {
    let steps: String = (0..14).map(|step| format!("         step_{step}(job);\n")).collect();
    let code = format!(
        " void work(struct job *job)
 {{
     prepare(job);

>    if (job->ready &&
>        !job->paused) {{
{steps}
>        /* Compress the payload,
>         * to save room. */
>        compress(job->payload,
>                 job->level);

         finish(job);
     }}
 }}"
    );
    check("a.c", &code, "Compressing a payload.");
}

#[test]
fn an_alternative_comes_with_the_condition_that_it_answers() {
    let steps: String = (0..14).map(|step| format!("         step_{step}(job)\n")).collect();
    let code = format!(" def work(job):\n>    if job.valid:\n{steps}>    else:\n>        quarantine(job.payload)");
    check("a.py", &code, "Quarantining a payload.");
}

#[test]
fn a_long_comment_leads_to_its_code_and_is_not_quoted_in_scraps() {
    let code = " void work(struct job *job)
 {
     prepare(job);

     /* Here the payload is compressed.
      * That was once done elsewhere,
      * and will be again, when the
      * payload has a format that
      * can be compressed in place. */
>    squeeze(job);

     finish(job);
 }";
    check("a.c", code, "Compressing a payload.");
}

#[test]
fn two_distant_steps_make_two_runs_with_a_marked_gap() {
    let steps: String = (0..20).map(|step| format!("     step_{step}(job)\n")).collect();
    let code = format!(" def work(job):\n>    compress(job.payload)\n\n{steps}\n>    encrypt(job.header)");
    let element = "Compressing a payload and encrypting a header.";
    check("a.py", &code, element);
    let bench = Bench::indexed(&format!("--- a.py\n{}", code[1..].replace("\n>", "\n").replace("\n     ", "\n    ")));
    let text = bench.ok(&["claim", "chart", element, "--unit", "work"]).out;
    let quote: Vec<&str> = text.lines().skip_while(|line| !line.contains("compress(")).take(3).map(str::trim).collect();
    assert_eq!(quote, ["2  compress(job.payload)", "…", "25  encrypt(job.header)"]);
}
