//! Text whose bytes leave room for doubt, and the user's own files when a word processor has been at them.

use crate::bench::Bench;
use encoding_rs::{EUC_KR, Encoding, GBK};
use serde_json::json;

/// In GBK, these words are good Korean too.
const AMBIGUOUS: &str = "功能";

fn source(encoding: &'static Encoding, remark: &str) -> Vec<u8> {
    encoding.encode(&format!("// {remark}\nint size;\n")).0.into_owned()
}

#[test]
fn the_other_files_decide_a_short_ones_encoding() {
    let bench = Bench::new();
    bench.write("tree/short.c", source(GBK, AMBIGUOUS));
    assert!(bench.ok(&["index", "tree"]).out.contains("1 file whose encoding is a guess"));
    assert!(bench.rows(&["files", "--caveats"], "reason")[0].contains("--encoding names it"));

    let read = || bench.rows(&["files", "short.c"], "encoding reason").concat();
    bench.write("tree/long.c", source(GBK, &"读取配置文件并返回缓冲区的大小。".repeat(4)));
    bench.write("tree/western.c", source(encoding_rs::WINDOWS_1252, "Größe"));
    bench.write("tree/korean.c", source(EUC_KR, "버퍼 크기를 반환합니다"));
    bench.write("tree/longer.c", source(GBK, &"计算校验和，然后处理错误。".repeat(4)));
    assert_eq!(bench.json(&["index"])["caveats"], json!({}));
    assert_eq!(read(), "GBK alone it looks like EUC-KR, but the other files are in GBK");
    assert_eq!(
        bench.rows(&["search", "--regex", &format!("{AMBIGUOUS}|Größe|버퍼")], "path"),
        ["korean.c", "short.c", "western.c"]
    );

    // An update gives what a new build would.
    bench.sh("rm tree/long*");
    bench.ok(&["index"]);
    assert_eq!(read(), "EUC-KR null");
    bench.ok(&["index", "--force"]);
    assert_eq!(read(), "EUC-KR null");
}

#[test]
fn invalid_bytes_are_counted_and_a_claim_with_them_is_warned_of() {
    let bench = Bench::with_fixture();
    let damaged = b"A method, comprising: filling a caf\xc3\xa9\xe2\x80\x99s bucket;\nand taking a tok\xffen.\n";
    bench.write("claim.txt", damaged);
    assert!(
        bench.run(&["claim", "search", "@claim.txt"]).err.contains("claim.txt:2 holds bytes that are not valid UTF-8")
    );
    bench.write("tree/a.txt", damaged);
    assert!(bench.ok(&["index", "tree"]).out.contains("1 file with invalid bytes"));
    assert_eq!(bench.json(&["status"])["caveats"], json!({"invalid_bytes": 1}));
}

#[test]
fn an_accent_matches_however_it_is_spelt_in_every_search() {
    let spellings = ["r\u{e9}sum\u{e9}", "re\u{301}sume\u{301}"];
    for written in spellings {
        let bench = Bench::indexed(&format!(
            "--- {written}.py\ndef {written}_of(text):\n    return '{written}'\n\ndef outer():\n    return {written}_of(1)"
        ));
        for asked in spellings {
            let commands = "search X|search --regex X_\\w+|multisect X;text|find X|functions X|extract X_of|extract X.py|\
                            callers X_of|files X|strings X|search text --path X.py|call-path outer X_of";
            for command in commands.replace('X', asked).split('|') {
                let run = bench.run(&Vec::from_iter(command.split(' ')));
                assert_eq!(run.status, 0, "{command:?} in {written:?}: {run:#?}");
            }
            let claim = format!("A method, comprising: making a {asked}; and sending the {asked}.");
            assert!(bench.ok(&["claim", "search", &claim]).out.contains("sum\u{e9}_of"));
        }
    }
}

#[test]
fn a_stray_character_in_a_toml_file_is_named() {
    let bench = Bench::with_fixture();
    bench.write("claim.toml", "[[element]]\ntext = “adding tokens”\n");
    bench.fails(&["claim", "chart", "@claim.toml"], "Line 2 has a curly quote (U+201C)");
    bench.write("claim.toml", "[[element]]\u{a0}\ntext = 'adding tokens'\n");
    bench.fails(&["claim", "chart", "@claim.toml"], "Line 1 has a no-break space (U+00A0)");
    bench.write("mine/plugin.toml", "name\u{a0}= 'mine'\n");
    bench.write("mine/plugin.wasm", "");
    bench.fails(&["plugin", "check", "mine"], "no-break space");
    bench.write("home/magic/mine.toml", "[[constant]]\nmeaning = ‘mine’\n");
    bench.fails(&["find", "checksum"], "curly quote (U+2018)");

    bench.write("home/config.toml", "model\u{a0}= 'a.gguf'\n");
    bench.fails(&["files"], "no-break space");
    let doctor = bench.run(&["doctor"]);
    let said = ["BROKEN  settings", "no-break space", "ok      plugins", "ok      index"];
    assert!(doctor.status == 1 && said.iter().all(|it| doctor.out.contains(it)), "{doctor:#?}");
}
