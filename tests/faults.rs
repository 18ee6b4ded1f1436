//! Whatever happens to a build, the last good index stays readable.

use crate::bench::{Bench, eventually};
use std::fs;
use std::time::{Duration, Instant};

/// Enough text for several shards, in which each file says which edition of the tree it is from.
fn write_edition(bench: &Bench, edition: usize, files: usize) {
    let filler = "the quick brown fox jumps over the lazy dog, and over the fence as well\n".repeat(1400);
    (0..files).for_each(|file| bench.write(&format!("tree/{file:03}.txt"), format!("edition {edition}.\n{filler}")));
}

/// Fails unless the index holds one whole edition.
#[track_caller]
fn edition(bench: &Bench, files: usize) -> String {
    let mut lines = bench.rows(&["search", "edition", "--limit", "0"], "text");
    assert_eq!(lines.len(), files);
    lines.dedup();
    assert_eq!(lines.len(), 1, "{lines:?}");
    lines.remove(0)
}

fn shards(bench: &Bench) -> Vec<String> {
    let names = fs::read_dir(bench.path("home/indexes/tree")).into_iter().flatten();
    names.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).filter(|it| it.ends_with(".shard")).collect()
}

#[test]
fn fifty_kills_lose_nothing() {
    let bench = Bench::new();
    let mut random = fastrand::Rng::with_seed(7);
    write_edition(&bench, 0, 60);
    bench.ok(&["index", "tree"]);
    let began = Instant::now();
    bench.ok(&["index", "--force"]);
    let whole_build = began.elapsed();
    let mut last = edition(&bench, 60);
    for round in 0..50 {
        let now = round / 2 + 1;
        if round % 2 == 0 {
            write_edition(&bench, now, 60);
        }
        let arguments = [&["index"][..], &["index"], &["index", "--force"], &["vacuum"]][random.usize(..4)];
        let build = bench.start(arguments, "log");
        std::thread::sleep(whole_build.mul_f32(random.f32()));
        drop(build);
        let found = edition(&bench, 60);
        assert!(found == last || found == format!("edition {now}."), "round {round}: {found}");
        bench.ok(&["verify", "--index-only"]);
        last = found;
    }
    bench.ok(&["index"]);
    assert_eq!(edition(&bench, 60), "edition 25.");
    bench.ok(&["verify"]);
}

#[test]
#[cfg(unix)]
fn a_stopped_build_holds_the_lock_and_the_next_keeps_its_work() {
    let bench = Bench::new();
    write_edition(&bench, 0, 1);
    bench.ok(&["index", "tree"]);
    write_edition(&bench, 1, 900);
    let mut build = bench.start(&["index"], "log");
    let signal = |name: &str, process: u32| assert_eq!(bench.sh(&format!("kill -{name} {process}")).status, 0);
    eventually("a first shard", || bench.path("home/indexes/tree/unfinished.json").exists());
    signal("STOP", build.0.id());
    // Wine numbers its processes itself.
    let process = if cfg!(feature = "wine") { String::new() } else { build.0.id().to_string() };
    bench.fails(&["index"], &format!("being written by process {process}"));
    assert_eq!(edition(&bench, 1), "edition 0.");
    ["INT", "CONT"].iter().for_each(|name| signal(name, build.0.id()));
    assert!(!build.0.wait().unwrap().success());
    assert_eq!(edition(&bench, 1), "edition 0.", "{}", bench.read("log"));

    let saved = shards(&bench);
    assert!(bench.json(&["index"])["changes"]["unchanged"].as_u64() > Some(30));
    assert!(shards(&bench).iter().any(|shard| saved.contains(shard)));
    assert_eq!(edition(&bench, 900), "edition 1.");
}

#[test]
#[cfg(unix)]
#[cfg_attr(feature = "wine", ignore = "Wine reports a limit on file size as a general failure, not as a full disk")]
fn a_full_disk_leaves_the_index_as_it_was() {
    let bench = Bench::new();
    write_edition(&bench, 0, 20);
    bench.ok(&["index", "tree"]);
    write_edition(&bench, 1, 20);
    let run = bench.sh("trap '' XFSZ; ulimit -f 8; \"$INQUEST\" index");
    assert!(run.status == 2 && run.err.contains("make room"), "{run:#?}");
    assert_eq!(edition(&bench, 20), "edition 0.");
    bench.ok(&["index"]);
    assert_eq!(edition(&bench, 20), "edition 1.");
}

#[test]
fn a_shell_a_build_and_ten_commands_share_an_index() {
    use std::io::Write;
    let bench = Bench::new();
    write_edition(&bench, 0, 30);
    bench.ok(&["index", "tree"]);
    let mut shell = bench.start(&[], "shell");
    let mut input = shell.0.stdin.take().unwrap();
    std::thread::scope(|scope| {
        let build = scope.spawn(|| {
            for now in 1..=4 {
                write_edition(&bench, now, 30);
                bench.ok(&["index"]);
            }
        });
        while !build.is_finished() {
            input.write_all(b"print(`${search(\"edition\").len()} files`)\n/log\n").unwrap();
            let commands = [(); 10].map(|()| scope.spawn(|| edition(&bench, 30)));
            commands.into_iter().for_each(|command| drop(command.join().unwrap()));
            std::thread::sleep(Duration::from_millis(20));
        }
    });
    input.write_all(b"/search edition limit=1\n").unwrap();
    drop(input);
    assert!(shell.0.wait().unwrap().success(), "{}", bench.read("shell"));
    assert!(["30 files", "edition 4."].iter().all(|text| bench.read("shell").contains(text)));
}

#[test]
#[cfg(target_os = "linux")]
#[cfg_attr(feature = "wine", ignore = "Wine's server opens the files, and has not given up root's power")]
fn an_index_on_read_only_media_can_be_searched() {
    let bench = Bench::new();
    let stored = crate::bench::repository("fixtures/formats/1/index");
    // Permissions do not bind root until it gives up that power.
    let as_a_user = "$([ $(id -u) = 0 ] && echo setpriv --bounding-set=-dac_override --inh-caps=-dac_override)";
    let inquest = format!("{as_a_user} \"$INQUEST\" --index ./disc");
    bench.sh(&format!("cp -R '{}' disc; chmod -R a-w disc", stored.display()));
    let read = bench.sh(&format!("{inquest} callers twice; {inquest} log"));
    let written = bench.sh(&format!("{inquest} vacuum"));
    bench.sh("chmod -R u+w disc");
    assert!(read.status == 0 && read.out.contains("answer") && !read.err.contains("warning"), "{read:#?}");
    assert!(written.status == 2 && written.err.contains("must be copied"), "{written:#?}");
}

#[test]
fn damage_gives_an_error_or_the_right_answer() {
    let bench = Bench::indexed("--- a.c\nint needle(void) { return 1; }");
    let files = fs::read_dir(bench.path("home/indexes/tree")).unwrap().map(|entry| entry.unwrap().path());
    let shard = files.into_iter().find(|path| path.extension().is_some_and(|it| it == "shard")).unwrap();
    let whole = fs::read(&shard).unwrap();
    let right = bench.ok(&["search", "needle"]).out;
    let mut refused = 0;
    for at in (0..whole.len()).step_by(whole.len() / 60) {
        let mut damaged = whole.clone();
        damaged[at] ^= 0x55;
        fs::write(&shard, damaged).unwrap();
        let run = bench.run(&["search", "needle"]);
        assert!(run.out == right || (run.status == 2 && run.err.contains("is damaged")), "byte {at}: {run:#?}");
        refused += usize::from(run.status == 2);
    }
    assert!(refused > 30);
    fs::write(&shard, &whole[..100]).unwrap();
    bench.fails(&["files"], "index --force");
    bench.ok(&["index", "--force"]);
    assert_eq!(bench.ok(&["search", "needle"]).out, right);

    bench.write("home/indexes/tree/inquest.json", r#"{"format": 999}"#);
    bench.fails(&["files"], "use a newer Inquest");
}
