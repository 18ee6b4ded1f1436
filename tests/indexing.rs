use crate::bench::{BINARY, Bench, finish};
use std::fs;

#[test]
fn every_file_is_accounted_for() {
    let bench = Bench::new();
    bench.write("tree/good.c", "int f(void) { return 1; }\n");
    bench.write("tree/broken.py", "def f():\n    return 1\n\n)))\n");
    bench.write("tree/.hidden/notes", "plain\n");
    bench.write("tree/image.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01");
    bench.write("tree/large.c", "x".repeat(2000));
    bench.write("tree/tool", "#!/usr/bin/env python3\ndef main(): pass\n");
    bench.write(
        "tree/WIDE.CPP",
        "\u{feff}int g() {\r\n}\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    bench.ok(&["index", "tree", "--max-file-size", "1k"]);
    let expected = [
        ".hidden/notes null UTF-8 text no parser for this kind of file",
        "WIDE.CPP cpp UTF-16LE parsed null",
        "broken.py python UTF-8 partial lines not understood: 4",
        "good.c c UTF-8 parsed null",
        "image.png null null binary not text; its strings are searchable",
        "large.c null null skipped larger than 1024 bytes; raise --max-file-size",
        "tool python UTF-8 parsed null",
    ];
    assert_eq!(bench.rows(&["files"], "path language encoding status reason"), expected);
    assert_eq!(bench.json(&["status"])["functions"], 4);
}

#[test]
#[cfg(unix)]
#[cfg_attr(feature = "wine", ignore = "Wine shows Unix's links as what they point to, and has no junctions")]
fn links_and_pipes_are_listed_and_not_opened() {
    let bench = Bench::new();
    bench.write("secret", "outside");
    std::os::unix::fs::symlink("../secret", bench.path("tree/link")).unwrap();
    std::os::unix::fs::symlink(".", bench.path("tree/loop")).unwrap();
    assert_eq!(finish(bench.command("mkfifo").arg("tree/pipe"), "").status, 0);
    bench.ok(&["index", "tree"]);
    assert_eq!(bench.rows(&["files"], "path status"), ["link skipped", "loop skipped", "pipe skipped"]);
}

#[test]
fn the_thread_count_changes_nothing() {
    let bench = Bench::new();
    let fixture = crate::bench::repository("fixtures/relay").display().to_string();
    let outputs = ["1", "7"].map(|threads| {
        let run = |arguments: &[&str]| {
            finish(
                bench.command(BINARY).env("RAYON_NUM_THREADS", threads).args(["--index", threads]).args(arguments),
                "",
            )
            .out
        };
        run(&["index", &fixture]);
        run(&["search", "e", "--limit", "0"])
            + &run(&["multisect", "return;if", "--json"])
            + &run(&["claim", "search", &crate::bench::sample_claim(), "--json"])
    });
    assert!(outputs[0].contains("bucket_take"));
    assert_eq!(outputs[0], outputs[1]);
}

#[test]
fn citations_outlive_the_tree_and_a_move_of_the_index() {
    let bench = Bench::indexed("--- a.c\nint kept(void) { return 7; }");
    fs::remove_dir_all(bench.path("tree")).unwrap();
    fs::rename(bench.path("home/indexes/tree"), bench.path("moved")).unwrap();
    assert_eq!(bench.rows(&["extract", "kept", "--index", "./moved"], "text"), ["int kept(void) { return 7; }"]);
}

#[test]
fn several_sources_get_their_names_in_front() {
    let bench = Bench::new();
    ["one/src/a.c", "two/src/a.c", "b.c"].iter().for_each(|path| bench.write(path, "int x;\n"));
    bench.ok(&["index", "one/src", "two/src", "b.c"]);
    assert_eq!(bench.rows(&["files"], "path"), ["b.c", "src-2/a.c", "src/a.c"]);
}

#[test]
fn a_slip_loses_nothing() {
    let bench = Bench::indexed("--- a.c\nint x;");
    bench.write("other/b.c", "int y;\n");
    bench.fails(&["index", "missing"], "cannot read missing");
    bench.fails(&["index", "tree", "--index", "tree/index"], "never written to");
    bench.fails(&["index", "tree", "--index", "./other"], "holds other files");
    bench.fails(&["index", "other", "--index", "tree"], "replace it with --force");
    assert_eq!(fs::read_dir(bench.path("tree")).unwrap().count(), 1);
    assert_eq!(bench.rows(&["files"], "path"), ["a.c"]);
}

#[test]
fn an_ignore_file_hides_nothing_unless_asked() {
    let bench = Bench::new();
    ["src/a.c", "src/b.c"].iter().for_each(|path| bench.write(&format!("tree/{path}"), "int needle;\n"));
    bench.write("tree/.gitignore", "*.c\n!b.c\n");
    assert!(bench.ok(&["index", "tree"]).err.contains("would hide 1 of 3 files"));
    assert_eq!(bench.rows(&["search", "needle"], "path"), ["src/a.c", "src/b.c"]);
    assert!(bench.ok(&["index", "--gitignore"]).err.contains("left out 1 of 3 files"));
    assert_eq!(bench.rows(&["search", "needle"], "path"), ["src/b.c"]);
    assert!(bench.rows(&["files", "a.c"], "status reason")[0].contains("*.c"));
}

#[test]
fn rules_name_themselves_and_are_kept_for_updates() {
    let bench = Bench::new();
    for path in ["a.c", "b.py", "c.min.js", "gen/d.c", "old/e.c"] {
        bench.write(&format!("tree/{path}"), "needle\n");
    }
    bench.write("home/ignore", "old/\n");
    bench.ok(&["index", "tree", "--extensions", "c,js", "--exclude-extensions", "min.js", "--exclude", r"gen\*"]);
    bench.ok(&["index"]);
    let expected = [
        "b.py left out by --extensions",
        "c.min.js left out by --exclude-extensions",
        "gen/d.c left out by --exclude gen/*",
        "old/e.c left out by `old/` in your ignore list",
    ];
    assert_eq!(bench.rows(&["files", "--status", "skipped"], "path reason"), expected);
    assert!(bench.run(&["search", "absent"]).err.contains("4 files could not be searched in full (4 skipped)"));
    bench.ok(&["index", "--reset-rules"]);
    assert_eq!(bench.json(&["search", "needle"])["total"], 4);
}

#[test]
fn the_manifest_has_the_hashes_that_other_tools_give() {
    let bench = Bench::new();
    bench.write("tree/=a, b.txt", "abc");
    bench.write("tree/large", "message digest");
    let file = fs::File::options().write(true).open(bench.path("tree/=a, b.txt")).unwrap();
    file.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_000_000_000)).unwrap();
    bench.ok(&["index", "tree", "--max-file-size", "5"]);
    let table = bench.ok(&["manifest"]).out;
    let lines: Vec<_> = table.lines().collect();
    assert!(lines[0].starts_with("path,size,date,lines,md5,sha256,"));
    // The test vectors of RFC 1321 and FIPS 180.
    let hashes = "900150983cd24fb0d6963f7d28e17f72,ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert!(lines[1].starts_with(&format!("\"'=a, b.txt\",3,2001-09-09T01:46:40Z,1,{hashes}")), "{table}");
    assert!(lines[2].contains("f96b697d7cb7938d525a2f31aaf161d0"), "{table}");
    bench.fails(&["manifest", "-o", "tree/list.csv"], "never written to");
}

#[test]
fn verify_finds_every_difference() {
    let bench = Bench::indexed("--- same\n1\n--- changed\n2\n--- missing\n3");
    assert_eq!(bench.run(&["verify"]).status, 0);
    let time = bench.path("tree/changed").metadata().unwrap().modified().unwrap();
    bench.write("tree/changed", "9\n");
    fs::File::options().write(true).open(bench.path("tree/changed")).unwrap().set_modified(time).unwrap();
    fs::rename(bench.path("tree/missing"), bench.path("tree/new")).unwrap();
    let run = bench.run(&["verify", "--json"]);
    let found =
        crate::bench::rows(&serde_json::from_str::<serde_json::Value>(&run.out).unwrap()["results"], "path state");
    assert_eq!((run.status, found), (1, ["changed changed", "missing missing", "new new"].map(String::from).to_vec()));
}

#[test]
#[cfg(unix)]
fn the_tree_is_only_read_and_every_path_is_counted() {
    let bench = Bench::new();
    let fixtures = crate::bench::repository("fixtures");
    let claim = crate::bench::sample_claim();
    let made =
        bench.sh(&format!("cp -R '{}'/relay/. tree; cd tree; tar czf all.tgz web; ln -s web link", fixtures.display()));
    assert_eq!(made.status, 0, "{made:?}");
    let state = || bench.sh("ls -lRA --full-time tree; find tree -type f -exec cksum {} +").out;
    let before = state();
    bench.ok(&["index", "tree"]);
    for command in [&["overview"][..], &["claim", "chart", &claim], &["verify"], &["vacuum"], &["index", "--force"]] {
        bench.ok(command);
    }
    assert_eq!(bench.json(&["files", "--on-disk"])["total"], bench.sh("find tree ! -type d").out.lines().count());
    assert_eq!(state(), before);
}
