//! Every example in the documentation is run, on `fixtures/relay`, as it is written.

use crate::bench::{BINARY, Bench, SMOLLM2, finish, model, one_model_at_a_time, repository};
use std::fs;
use std::path::Path;

/// What builds and tests the product, and so cannot run inside its tests; and what other tests run, since it
/// compiles a plugin (`plugins.rs`) or waits for clients (`serving.rs`).
const RUN_ELSEWHERE: [&str; 5] = ["make ", "cargo ", "inquest plugin new", "inquest serve", "sudo "];

fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(repository(page)).unwrap();
    let fenced = text.split("\n```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap()).map(|(kind, code)| (kind.into(), code.into())).collect()
}

/// A checkout's fixtures, an index of them, the sample claim, and models under the names that the pages use.
fn desk() -> Bench {
    let bench = Bench::new();
    let fixtures = repository("fixtures");
    let models = ["wordllama", "minilm.gguf"].map(model).join("' '");
    let made = bench.sh(&format!(
        "cp -R '{}' fixtures; cp fixtures/claims/throttle.txt claim.txt; mkdir -p home/models; ln -s '{models}' home/models
         ln -s '{}' model.gguf; \"$INQUEST\" index fixtures/relay",
        fixtures.display(),
        model(SMOLLM2)
    ));
    assert_eq!(made.status, 0, "{made:#?}");
    bench
}

#[test]
#[cfg(unix)]
fn every_example_runs() {
    let pages =
        fs::read_dir(repository("docs")).unwrap().map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut failures = Vec::new();
    let mut count = 0;
    for page in pages.filter(|page| page.ends_with(".md")).chain(["README.md".into()]) {
        let bench = desk();
        if page.ends_with("history.md") {
            let commit =
                "git init -q; git add .; git -c user.name=T -c user.email=t@example.com commit -qm 'Limit clients'";
            assert_eq!(bench.sh(&format!("cd fixtures/relay; {commit}")).status, 0);
        }
        for (kind, code) in blocks(&page) {
            let _turn = code.contains(".gguf").then(one_model_at_a_time);
            let run = match kind.as_str() {
                "sh" if RUN_ELSEWHERE.iter().any(|start| code.starts_with(start)) => continue,
                "sh" => {
                    let mut shell = bench.command("sh");
                    shell.env("PATH", &path).env("HOME", bench.path("")).env_remove("CLAUDE_CONFIG_DIR");
                    finish(shell.args(["-exc", &code]), "")
                }
                "inquest" => bench.pipe(&[], &code),
                // A first line such as `// long.rhai` names the file that later examples use.
                "rhai" => {
                    let name = code
                        .strip_prefix("// ")
                        .and_then(|rest| rest.lines().next())
                        .filter(|it| it.ends_with(".rhai"));
                    bench.write(
                        name.unwrap_or("example.rhai"),
                        if name.is_some() { code.split_once('\n').unwrap().1 } else { &code },
                    );
                    bench.run(&["run", name.unwrap_or("example.rhai")])
                }
                "text" | "toml" | "json" | "console" | "rust" => continue,
                other => panic!("{page} has a block of the unknown kind `{other}`"),
            };
            count += 1;
            failures.extend((run.status != 0).then(|| format!("{page}:\n{code}\n{}", run.err)));
        }
    }
    assert!(failures.is_empty() && count > 20, "{count} ran\n{}", failures.join("\n"));
}

#[test]
#[cfg(unix)]
fn every_example_of_the_shells_help_runs() {
    let bench = desk();
    let examples = fs::read_to_string(repository("host/inquest/src/shell/examples.toml")).unwrap();
    let lines: Vec<_> = examples
        .lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(|line| line.split('\'').skip(1).step_by(2))
        .collect();
    let run = bench.pipe(&[], &format!("{}\n/help\n/help note\n/help first-look\n/help take\n", lines.join("\n")));
    assert!(run.status == 0 && lines.len() > 30, "{}", run.err);
    assert!(
        ["Examples:\n  /note add", "--most <int>", "take(set: Results"].iter().all(|it| run.out.contains(it)),
        "{}",
        run.out
    );
}

#[test]
fn the_generated_reference_is_current() {
    for (flag, file) in [("--reference", "docs/functions.md"), ("--definitions", "docs/inquest.d.rhai")] {
        let is_current = Bench::new().ok(&["recipes", flag]).out == fs::read_to_string(repository(file)).unwrap();
        assert!(is_current, "run: inquest recipes {flag} > {file}");
    }
}
