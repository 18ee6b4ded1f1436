use crate::bench::{BINARY, Bench, SMOLLM2, finish, model, one_model_at_a_time};
use std::time::Duration;

#[test]
fn a_pipe_takes_commands_rhai_and_bare_words() {
    let script = r#"/multisect cookie;zebra;token min=2
let long = functions()
long.len()
fn twice(x) {
    x * 2
}
twice(21)
pop_back
/quit
print("never")
"#;
    let run = Bench::with_fixture().pipe(&[], script);
    assert_eq!(run.status, 0, "{run:#?}");
    assert!(
        run.out.contains("Sessions.open") && run.out.contains("\n42\n") && run.out.contains("store/cache.cc:22"),
        "{run:#?}"
    );
    assert!(!run.out.contains("never"));
}

#[test]
fn a_pipe_goes_on_after_an_error_and_then_fails() {
    let run = Bench::with_fixture().pipe(&[], "/frobnicate\nserach(\"x\")\n1 + 1\n");
    assert!(run.status == 2 && run.out == "2\n" && run.err.contains("did you mean `search`?"), "{run:#?}");
}

#[test]
fn every_door_gives_the_same_answer() {
    let bench = Bench::with_fixture();
    let direct = bench.ok(&["multisect", "cookie;token;zebra", "--min", "2", "--path", "web", "--json"]).out;
    assert_eq!(bench.pipe(&["--json"], "/multisect cookie;token;zebra min=2 path=web").out, direct);
    assert_eq!(
        bench.ok(&["eval", r#"multisect("cookie;token;zebra", #{ min: 2, path: "web" })"#, "--json"]).out,
        direct
    );
}

#[test]
fn results_combine_and_feed_other_operations() {
    let bench = Bench::with_fixture();
    let value = |code: &str| bench.json(&["eval", code]).to_string();
    assert_eq!(value(r#"(multisect("setMaxAge") - multisect("uuid")).map(|f| f.name)"#), r#"["close"]"#);
    assert_eq!(value(r#"(functions("seal") | functions("refill") | functions("seal")).len"#), "2");
    assert_eq!(value(r#"extract((functions() & multisect("pop_back"))[0])[0].lines"#), "6");
    bench.fails(
        &["eval", r#"search("x", #{ regx: true })"#],
        "eval:1:1: `search` has no option `regx`; did you mean `regex`?",
    );
    bench.fails(&["eval", "fn f(x) { f(x) } f(1)"], "Stack overflow");
}

#[test]
fn a_recipe_takes_arguments_in_every_form() {
    let bench = Bench::new();
    bench.write(
        "echo.rhai",
        "//! Repeats.\n//! @arg word -- What\n//! @arg times: int = 2 -- How often\n[arg(\"word\"), arg(\"times\")]",
    );
    bench.write("word.txt", "from a file\n");
    assert_eq!(bench.json(&["run", "echo.rhai", "hi"]).to_string(), r#"["hi",2]"#);
    assert_eq!(bench.json(&["run", "echo.rhai", "times=3", "--word", "@word.txt"]).to_string(), r#"["from a file",3]"#);
    assert_eq!(bench.ok(&["run", "echo.rhai", "hi", "4", "--json"]).out, "[\"hi\",4]\n");
    assert!(bench.ok(&["run", "echo.rhai", "--help"]).out.contains("--times <int>"));
    bench.fails(&["run", "echo.rhai"], "needs `word`");
    bench.fails(&["run", "echo.rhai", "hi", "many"], "type int");
    bench.fails(&["run", "absent"], "one of: claim-analyze");
}

#[test]
fn a_recipe_reaches_no_file() {
    let bench = Bench::indexed("--- a.txt\nsecret");
    bench.write("secret.txt", "secret");
    bench.write("module.rhai", "export const x = 1;");
    for (code, cause) in [
        ("import \"module\" as m; m::x", "Module not found"),
        ("index(\"tree\")", "only reads an index"),
        ("files(#{ index: \"./other\" })", "cannot set `index`"),
    ] {
        bench.write("recipe.rhai", code);
        bench.fails(&["run", "recipe.rhai"], cause);
    }
    bench.write("recipe.rhai", "search(\"@secret.txt\").len()");
    assert_eq!(bench.ok(&["run", "recipe.rhai"]).out, "0\n");
}

/// The shell in a real terminal, on a tmux server of its own.
struct Terminal(Bench);

impl Terminal {
    fn tmux(&self, arguments: &[&str]) -> String {
        let run = finish(
            self.0.command("tmux").args(["-f", "/dev/null", "-S"]).arg(self.0.path("socket")).args(arguments),
            "",
        );
        assert_eq!(run.status, 0, "{run:#?}");
        run.out
    }

    #[track_caller]
    fn expect(&self, keys: &[&str], wanted: &str) {
        self.tmux(&[&["send-keys"], keys].concat());
        let screen = || self.tmux(&["capture-pane", "-p"]);
        let appears = (0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(50));
            screen().contains(wanted)
        });
        assert!(appears, "{wanted:?} never appeared in:\n{}", screen());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.0.command("tmux").arg("-S").arg(self.0.path("socket")).arg("kill-server").output();
    }
}

#[test]
#[cfg(unix)]
fn the_shell_works_in_a_real_terminal() {
    let terminal = Terminal(Bench::with_fixture());
    terminal.tmux(&["new-session", "-d", "-x", "120", "-y", "60", &format!("'{BINARY}'; echo left with $?; sleep 60")]);
    terminal.expect(&[""], "relay>");
    terminal.expect(&["/extr", "Tab"], "/extract");
    terminal.expect(&["refill", "Enter"], "double elapsed");
    terminal.expect(&["for n in 6..7 {", "Enter"], "...");
    terminal.expect(&["print(n * 1111) }", "Enter"], "6666");
    terminal.expect(&["print(7 * 1111); loop {}", "Enter"], "7777");
    terminal.expect(&["C-c"], "interrupted\nrelay>");
    terminal.expect(&["8 * 1111", "Enter"], "8888\nrelay>");
    terminal.expect(&["C-d"], "left with 0");
}

#[test]
#[cfg(unix)]
fn ctrl_c_stops_a_model_and_keeps_the_shell() {
    let body: String = (0..400).map(|step| format!("    total = total + step_{step}(total)\n")).collect();
    let (terminal, _turn) =
        (Terminal(Bench::indexed(&format!("--- a.py\ndef long(total):\n{body}"))), one_model_at_a_time());
    terminal.tmux(&["new-session", "-d", "-x", "120", "-y", "60", &format!("'{BINARY}' --model '{}'", model(SMOLLM2))]);
    terminal.expect(&[""], "tree>");
    terminal.expect(&["/file-analyze a.py", "Enter"], "a.py:1-40");
    terminal.expect(&["C-c"], "interrupted\ntree>");
    terminal.expect(&["8 * 1111", "Enter"], "8888\ntree>");
}
