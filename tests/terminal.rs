use crate::bench::{BINARY, Bench, SMOLLM2, finish, model, one_model_at_a_time};
use std::time::Duration;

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
            as_compared(&screen()).contains(&as_compared(wanted))
        });
        assert!(appears, "{wanted:?} never appeared in:\n{}", screen());
    }
}

/// Wine's console takes escape sequences for text, and so breaks lines in the wrong places.
fn as_compared(text: &str) -> String {
    if cfg!(feature = "wine") { text.split_whitespace().collect() } else { text.to_owned() }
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
    terminal.expect(&["/search elapsed > hits.txt", "Enter"], "Wrote 3 lines to hits.txt");
    assert!(terminal.0.read("hits.txt").starts_with("gateway/main.c:11: [usage]"));
    terminal.expect(&["C-d"], "left with 0");
}

#[test]
#[cfg(unix)]
fn a_password_is_asked_for_and_never_shown() {
    let terminal = Terminal(Bench::new());
    terminal.0.sh("echo 'int a(void) { return 1; }' >a.c; zip -q -P hunter22 tree/a.zip a.c");
    terminal.tmux(&[
        "new-session",
        "-d",
        "-x",
        "120",
        "-y",
        "60",
        &format!("'{BINARY}' index tree --ask-password; sleep 60"),
    ]);
    terminal.expect(&[""], "Password:");
    terminal.expect(&["hunter22", "Enter"], "Another password");
    terminal.expect(&["Enter"], "1 function");
    assert!(!terminal.tmux(&["capture-pane", "-p"]).contains("hunter22"));
}

#[test]
#[cfg(unix)]
fn ctrl_c_stops_a_model_and_keeps_the_shell() {
    let body: String = (0..400).map(|step| format!("    total = total + step_{step}(total)\n")).collect();
    let terminal = Terminal(Bench::indexed(&format!("--- a.py\ndef long(total):\n{body}")));
    let _turn = one_model_at_a_time();
    terminal.tmux(&["new-session", "-d", "-x", "120", "-y", "60", &format!("'{BINARY}' --model '{}'", model(SMOLLM2))]);
    terminal.expect(&[""], "tree>");
    terminal.expect(&["/file-analyze a.py", "Enter"], "a.py:1-40");
    terminal.expect(&["C-c"], "interrupted\ntree>");
    terminal.expect(&["8 * 1111", "Enter"], "8888\ntree>");
}

impl Terminal {
    fn open(bench: Bench, rows: &str, before: &str) -> Self {
        let terminal = Self(bench);
        terminal.tmux(&["new-session", "-d", "-x", "120", "-y", rows, &format!("{before} '{BINARY}'")]);
        terminal.expect(&[""], "relay>");
        terminal
    }
}

#[test]
#[cfg(unix)]
fn tab_completes_every_kind_of_name() {
    let terminal = Terminal::open(Bench::with_fixture(), "40", "");
    terminal.0.write("my-claim.txt", "x");
    for (typed, completed) in [
        ("/first-l", "/first-look"),
        ("/claim an", "/claim analyze"),
        ("/search x --reg", "/search x --regex"),
        ("/callers bucket_t", "/callers bucket_take"),
        ("/extract gateway/ma", "/extract gateway/main.c"),
        ("/files path=clu", "/files path=cluster/"),
        ("/files status=sk", "/files status=skipped"),
        ("/claim @my-", "/claim @my-claim.txt"),
        ("last.with_callee", "last.with_callees("),
    ] {
        terminal.expect(&["C-u", typed, "Tab"], &format!("relay> {completed}"));
    }
}

#[test]
#[cfg(unix)]
fn source_has_colour_and_marks_unless_the_user_wants_none() {
    for (setting, is_coloured) in [("", true), ("NO_COLOR=1", false)] {
        let terminal = Terminal::open(Bench::with_fixture(), "40", setting);
        terminal.expect(&["/search refilled_at path=throttle.c", "Enter"], "2. gateway");
        terminal.expect(&["C-l", "/extract 1", "Enter"], "11  }");
        let screen = terminal.tmux(&["capture-pane", "-p", "-e"]);
        let has = |colour: &str, text: &str| screen.contains(&format!("\x1b[{colour}m{text}"));
        assert_eq!(
            [has("31", "refilled_at"), has("34", "if"), screen.contains('\x1b')],
            [is_coloured; 3],
            "{screen:?}"
        );
    }
}

#[test]
#[cfg(unix)]
fn the_pager_waits_and_each_index_has_its_own_history() {
    let bench = Bench::indexed("--- a.c\nint x;");
    bench.ok(&["index", crate::bench::repository("fixtures/relay").to_str().unwrap()]);
    let terminal = Terminal::open(bench, "12", "");
    terminal.expect(&["/extract gateway/main.c", "Enter"], "more lines");
    terminal.expect(&["Space"], "19  ");
    terminal.expect(&["/"], "relay> /");
    terminal.expect(&["use tree", "Enter"], "tree>");
    terminal.expect(&["864197532086 + 1", "Enter"], "864197532087\ntree>");
    terminal.expect(&["/use relay", "Enter"], "/use relay\nrelay>");
    terminal.expect(&["C-l", "Up", "Up"], "relay> /extract gateway/main.c");
    terminal.expect(&["C-u", "/purge tree", "Enter"], "to go on");
    terminal.expect(&["tree", "Enter"], "Removed tree");
    assert_eq!(terminal.0.sh("grep -rl 864197532086 home || true").out, "");
}
