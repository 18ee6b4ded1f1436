//! What only Windows asks of the binary. `make test-windows` runs these, under Wine.

use crate::bench::{
    BINARY, Bench, Run, SMOLLM2, THIS_SYSTEMS_BINARY, eventually, finish, model, one_model_at_a_time, repository,
    sample_claim,
};
use crate::served::Served;
use serde_json::json;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs};

const WITHOUT_VARIABLES: &str = "set INQUEST_HOME=\nset INQUEST_CACHE=";
const SOURCE: &str = "int needle(void) { return 1; }\n";

/// Gives a folder a drive letter such as `e:`, or the name of a share such as `unc/room/code`, until it is dropped.
struct Mounted(PathBuf);

impl Mounted {
    fn new(name: &str, folder: &Path) -> Self {
        let link = PathBuf::from(env::var("WINEPREFIX").unwrap()).join("dosdevices").join(name);
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        let _ = fs::remove_file(&link);
        symlink(folder, &link).unwrap();
        Self(link)
    }
}

impl Drop for Mounted {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// Runs a batch file in Wine's Command Prompt, in which `%INQUEST%` is the exe.
pub fn batch(bench: &Bench, lines: &str) -> Run {
    bench.write("job.bat", format!("@echo off\n{lines}\n").replace('\n', "\r\n"));
    let mut command = bench.command(&env::var("WINE").unwrap());
    for name in ["CLAUDE_CONFIG_DIR", "CODEX_HOME", "XDG_CONFIG_HOME"] {
        command.env_remove(name);
    }
    let exe = format!("Z:{}/inquest.exe", env::var("WINE_PACKAGE").unwrap()).replace('/', "\\");
    finish(command.env("INQUEST", exe).args(["cmd", "/c", "job.bat"]), "")
}

#[test]
fn the_package_works_from_a_stick_under_any_letter() {
    let bench = Bench::new();
    let _turn = one_model_at_a_time();
    let models = ["wordllama", "minilm.gguf", SMOLLM2].map(model).join("' '");
    let made = bench.sh(&format!(
        "mkdir stick; cp -R \"$WINE_PACKAGE\" 'stick/My tools'; cd stick/My*; sha256sum --quiet --check SHA256SUMS
         cp -R '{models}' models; mkdir inquest-data"
    ));
    assert_eq!(made.status, 0, "{made:#?}");

    let stick = Mounted::new("e:", &bench.path("stick"));
    let first = batch(
        &bench,
        &format!(
            r#"{WITHOUT_VARIABLES}
            e:
            cd "\My tools"
            inquest index fixtures\relay --embedder wordllama
            inquest config model {SMOLLM2}
            inquest claim save throttle "@fixtures\claims\throttle.txt""#
        ),
    );
    assert!(first.out.contains(r"at E:\My tools\inquest-data\indexes\relay"), "{first:#?}");
    drop(stick);
    let _stick = Mounted::new("f:", &bench.path("stick"));
    let inquest = r#""F:\My tools\inquest""#;
    let second =
        batch(&bench, &format!("{WITHOUT_VARIABLES}\n{inquest} claim analyze case:throttle --top 1\n{inquest} doctor"));
    let said = ["gateway/throttle.c", "tokens a second", "ok      reranker", "ok      index"];
    assert!(second.status == 0 && said.iter().all(|it| second.out.contains(it)), "{second:#?}");
}

#[test]
fn an_export_gives_the_same_answers_on_the_other_system() {
    let _turn = one_model_at_a_time();
    let claim = sample_claim();
    for (from, to) in [(THIS_SYSTEMS_BINARY, BINARY), (BINARY, THIS_SYSTEMS_BINARY)] {
        let bench = Bench::new();
        let run = |binary: &str, words: &[&str]| {
            let mut command = bench.command(binary);
            command.env("INQUEST_HOME", bench.path(if binary == from { "from" } else { "to" }));
            command.env("INQUEST_MODELS", Path::new(&model("wordllama")).parent().unwrap());
            // The other kernels round differently, and only Linux has them.
            let run = finish(command.env("INQUEST_BASIC_KERNELS", "1").args(words), "");
            assert_eq!(run.status, 0, "{binary} {words:?}: {run:#?}");
            run.out
        };
        run(from, &["index", repository("fixtures/relay").to_str().unwrap(), "--embedder", "wordllama"]);
        run(from, &["claim", "save", "throttle", &claim]);
        run(from, &["note", "add", "refill", "Größe: see the cap"]);
        run(
            from,
            &["claim", "review", "accept", "gateway/throttle.c:7-9", "--element", "1[b]", "--of", "case:throttle"],
        );
        run(from, &["export", "relay.inquest"]);
        run(to, &["import", "relay.inquest"]);
        run(to, &["verify", repository("fixtures/relay").to_str().unwrap()]);
        let questions = "search token|multisect token;clock|find how are clients slowed down|callers refill|manifest|\
                         note list|claim search case:throttle|claim chart case:throttle";
        for question in questions.split('|') {
            let words = Vec::from_iter(question.split(' ').chain(["--json"]));
            let answer = |binary| {
                let mut answer: serde_json::Value = serde_json::from_str(&run(binary, &words)).unwrap();
                ["results", "elements"].map(|field| answer[field].take())
            };
            assert_eq!(answer(from), answer(to), "{question}");
        }
    }
}

#[test]
fn paths_may_be_long_and_names_reserved() {
    let bench = Bench::new();
    let deep = "a folder with a long name/".repeat(12);
    for path in ["aux.c", "con/nul.c", "dot./a.c", &format!("{deep}a.c")] {
        bench.write(&format!("tree/{path}"), SOURCE);
    }
    bench.write(&format!("out/{deep}keep.txt"), "");
    let index = format!("out/{deep}index");
    let in_index = |words: &[&str]| bench.run(&[&["--index", &index], words].concat());
    assert_eq!(in_index(&["index", "tree"]).status, 0);
    assert_eq!(bench.rows(&["functions"], "path"), [&format!("{deep}a.c"), "aux.c", "con/nul.c", "dot./a.c"]);
    assert_eq!(bench.ok(&["search", "needle"]).err, "");
    bench.ok(&["verify"]);
    bench.ok(&["note", "add", "aux.c", "Kept"]);
    bench.ok(&["manifest", "-o", &format!("out/{deep}manifest.csv")]);
    bench.fails(&["manifest", "-o", &format!("tree/{deep}manifest.csv")], "examined tree");

    bench.fails(&["index", "tree", "--index", "aux"], "Windows allows no folder the name `aux`");
    assert_eq!(bench.json(&["index", &format!("tree/{deep}")])["files"], 1);
}

#[test]
fn sources_may_be_drives_shares_or_wildcards() {
    let bench = Bench::new();
    for path in ["tree/Disc 1/a.c", "tree/Disc 2/b.c", "tree/other/c.c"] {
        bench.write(path, SOURCE);
    }
    let _drive = Mounted::new("g:", &bench.path("tree"));
    let _share = Mounted::new("unc/room/code", &bench.path("tree"));
    let paths = |source: &str| {
        bench.ok(&["index", source]);
        bench.rows(&["functions"], "path")
    };
    assert_eq!(paths(r"G:\").len(), 3);
    assert_eq!(bench.rows(&["extract", r"G:\Disc 2\b.c:1"], "path"), ["Disc 2/b.c"]);
    bench.fails(&["manifest", "-o", r"g:\OTHER\manifest.csv"], "examined tree");
    assert_eq!(paths(r"\\room\code\other"), ["c.c"]);
    assert_eq!(paths(r"G:\disc*"), ["Disc 1/a.c", "Disc 2/b.c"]);
    // What a program gets for `"G:\Disc 1\"`.
    assert_eq!(paths(r#"G:\Disc 1""#), ["a.c"]);
}

#[test]
fn an_index_is_kept_up_and_removed_beside_a_reader() {
    let bench = Bench::indexed("--- a.c\nint edition_0;");
    bench.ok(&["note", "add", "a.c", "Kept"]);
    let served = Served::start(&bench, &[]);
    for edition in 1..=3 {
        bench.write("tree/a.c", format!("int edition_{edition};\n"));
        bench.ok(&["index"]);
        bench.ok(&["vacuum"]);
        assert_eq!(served.ok("search", json!({"text": format!("edition_{edition}")}))["total"], 1);
    }
    bench.ok(&["export", "tree.inquest"]);
    bench.ok(&["import", "tree.inquest", "--index", "copy"]);
    assert_eq!(bench.rows(&["note", "list"], "text"), ["Kept"]);

    bench.fails(&["purge", "tree", "--yes"], "close any program that has it open");
    drop(served);
    eventually("the last files to go", || bench.sh("find home/indexes/tree -type f").out.is_empty());
}

#[test]
fn ctrl_c_ends_a_watch_in_good_order() {
    let bench = Bench::indexed("--- a.c\nint a;");
    let mut watch = bench.start(&["index", "--watch"], "log");
    eventually("the watch", || bench.read("log").contains("Watching"));
    // Wine turns this signal into Windows' event for Ctrl-C.
    bench.sh(&format!("kill -INT {}", watch.0.id()));
    assert!(watch.0.wait().unwrap().success() && bench.read("log").contains("This run"), "{}", bench.read("log"));
}

#[test]
fn the_registered_hook_needs_no_quotes_and_gives_code() {
    let bench = Bench::indexed("--- a.py\ndef evict_oldest(cache):\n    cache.popitem()");
    for _ in 0..2 {
        batch(&bench, "set USERPROFILE=%CD%\\user\n%INQUEST% integrate claude-code --hook");
    }
    let settings: serde_json::Value = serde_json::from_str(&bench.read("user/.claude/settings.json")).unwrap();
    let [group] = &settings["hooks"]["UserPromptSubmit"].as_array().unwrap()[..] else { panic!("{settings}") };
    let hook = group["hooks"][0]["command"].as_str().unwrap();
    assert!(hook.starts_with("Z:/") && hook.ends_with("/inquest.exe context"), "{hook}");

    bench.write("prompt.json", json!({"prompt": "why is the oldest entry evicted?"}).to_string());
    let run = batch(&bench, &format!("cd tree\n{hook} <..\\prompt.json"));
    assert!(run.out.contains("cache.popitem()"), "{run:#?}");
}
