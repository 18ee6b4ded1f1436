//! Setting Inquest up: `config`, `doctor`, completions, the manual page, `integrate` and the prompt hook.

use crate::bench::{Bench, Run, SMOLLM2, model, one_model_at_a_time, rows};
use serde_json::{Value, json};

#[test]
fn each_layer_of_settings_overrides_the_next_and_is_named() {
    let bench = Bench::indexed("--- a.c\nint secret_word;");
    bench.write("home/config.toml", "# Mine.\nreranker = 'none' # for now\n[index.tree]\nredact = ['secret_word']\n");
    let shown = |words: &[&str]| bench.rows(&[&["config", "model"], words].concat(), "value origin").concat();
    assert_eq!(shown(&[]), "none default");
    assert_eq!(shown(&["usual.gguf"]), "usual.gguf user");
    assert_eq!(shown(&["own.gguf", "--for-index"]), "own.gguf index");
    bench.fails(&["analyze", "a.c"], "own.gguf");
    let both = bench.sh("INQUEST_MODEL=set.gguf \"$INQUEST\" config model --json --model flag.gguf");
    let row = serde_json::from_str::<Value>(&both.out).unwrap()["results"][0].take();
    assert_eq!(
        (row["origin"].as_str(), rows(&row["overridden"], "origin")),
        (Some("flag"), ["environment", "index", "user"].map(String::from).into())
    );
    assert_eq!(shown(&["--unset", "--for-index"]), "usual.gguf user");
    assert!(bench.read("home/config.toml").starts_with("# Mine.\nreranker = 'none' # for now\n"));
    assert!(!bench.ok(&["mask", "a.c", "--mask-comments"]).out.contains("secret_word"));
    assert!(bench.ok(&["config"]).out.contains("sandbox.seconds"));
}

#[test]
fn doctor_tries_plugins_and_models() {
    let bench = Bench::with_fixture();
    let _turn = one_model_at_a_time();
    let well = bench.rows(&["doctor", "--model", &model(SMOLLM2), "--embedder", &model("wordllama")], "check status");
    assert!(
        ["plugins ok", "embedder ok", "model ok", "index ok"].iter().all(|row| well.contains(&row.to_string())),
        "{well:?}"
    );
    bench.write("cut.gguf", "GGUF");
    let ill = bench.run(&["doctor", "--model", "cut.gguf"]);
    assert!(ill.status == 1 && ill.out.contains("BROKEN  model") && ill.out.contains("absent  embedder"), "{ill:#?}");
}

#[test]
#[cfg(unix)]
fn bash_completes_commands_and_man_formats_the_page() {
    let bench = Bench::new();
    let complete = "source <(\"$INQUEST\" completions bash); COMP_WORDS=(inquest history fi); COMP_CWORD=2; _inquest inquest fi history; echo ${COMPREPLY[@]}";
    assert_eq!(bench.sh(&format!("bash -c '{complete}'")).out, "find first\n");
    let page = bench.sh("\"$INQUEST\" man | groff -man -Tutf8 -P-cbou -ww");
    assert!(
        page.out.contains("inquest claim chart") && page.out.contains("--no-source") && page.err.is_empty(),
        "{}",
        page.err
    );
}

/// Wine sets the user's folder itself, so it can be changed only from inside.
#[cfg(feature = "wine")]
fn integrate(bench: &Bench, words: &[&str]) -> Run {
    crate::windows::batch(bench, &format!("set USERPROFILE=%CD%\\user\n%INQUEST% integrate {}", words.join(" ")))
}

#[cfg(not(feature = "wine"))]
fn integrate(bench: &Bench, words: &[&str]) -> Run {
    let mut command = bench.command(crate::bench::BINARY);
    for name in ["CLAUDE_CONFIG_DIR", "CODEX_HOME", "XDG_CONFIG_HOME"] {
        command.env_remove(name);
    }
    crate::bench::finish(
        command.env("HOME", bench.path("user")).env("USERPROFILE", bench.path("user")).arg("integrate").args(words),
        "",
    )
}

#[test]
fn integrate_keeps_the_rest_of_each_file_and_can_be_repeated_and_undone() {
    let files = [
        (
            "claude-code",
            "user/.claude.json",
            "{\n  \"n\": 1e400,\n  \"mcpServers\": {\n    \"other\": { \"command\": \"x\" }\n  }\n}\n",
        ),
        ("cursor", "user/.cursor/mcp.json", "{\r\n  \"mcpServers\": {\r\n    \"other\": {}\r\n  }\r\n}\r\n"),
        (
            "opencode",
            "user/.config/opencode/opencode.jsonc",
            "{\n  // Mine.\n  \"mcp\": {\n    \"other\": {},\n  },\n}\n",
        ),
        ("codex", "user/.codex/config.toml", "# Mine.\nmodel = 'x'\n\n[mcp_servers.other]\ncommand = 'x'\n"),
    ];
    for (agent, path, text) in files {
        let bench = Bench::new();
        assert_eq!(integrate(&bench, &[agent]).status, 0, "with no file");
        bench.write(path, text);
        assert_eq!(integrate(&bench, &[agent]).status, 0);
        let once = bench.read(path);
        assert!(once.contains("\"--root\"") && once.contains("other"), "{once}");
        assert!(integrate(&bench, &[agent]).out.contains("already") && bench.read(path) == once);
        integrate(&bench, &[agent, "--remove"]);
        assert_eq!(bench.read(path), text);
        bench.write(path, "{ broken");
        assert!(integrate(&bench, &[agent]).err.contains("left as it is") && bench.read(path) == "{ broken");
    }
}

#[test]
#[cfg(unix)]
#[cfg_attr(feature = "wine", ignore = "sh cannot start an exe; windows.rs runs the hook")]
fn the_registered_hook_gives_code_and_never_blocks_a_prompt() {
    let bench = Bench::indexed("--- a.py\ndef evict_oldest(cache):\n    cache.popitem()");
    (0..2).for_each(|_| _ = integrate(&bench, &["claude-code", "--hook"]));
    let settings: Value = serde_json::from_str(&bench.read("user/.claude/settings.json")).unwrap();
    let [group] = &settings["hooks"]["UserPromptSubmit"].as_array().unwrap()[..] else { panic!("{settings}") };
    let hook = |folder: &str, prompt: &str| {
        let run = bench.sh(&format!(
            "cd {folder}; echo '{}' | {}",
            json!({"prompt": prompt}),
            group["hooks"][0]["command"].as_str().unwrap()
        ));
        assert_eq!(run.status, 0, "{run:#?}");
        run.out
    };
    assert!(hook("tree", "why is the oldest entry evicted?").contains("2      cache.popitem()"));
    assert_eq!([hook("tree", "evict it"), hook("tree", ""), hook("user", "evict_oldest")], ["", "", ""]);
    bench.write("tree/a.py", "def evict_oldest(cache):\n    cache.clear()\n");
    assert!(hook("tree", "evict_oldest").contains("cache.clear()"));
    integrate(&bench, &["claude-code", "--mask"]);
    assert!(!bench.read("user/.claude/settings.json").contains("context"));

    let bench = Bench::with_fixture();
    let out = bench.ok(&["context", "token bucket", "--max-tokens", "200"]).out;
    assert!(out.len() <= 600 && out.contains("gateway/throttle") && out.contains("more lines"), "{out}");
}
