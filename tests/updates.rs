use crate::bench::{Bench, eventually};
use std::fs;

#[test]
#[cfg(unix)]
fn an_update_equals_a_fresh_build() {
    let bench = Bench::new();
    let mut random = fastrand::Rng::with_seed(5);
    let words = ["queue", "lock", "cache", "evict", "timer", "flush"];
    for round in 0..16 {
        for _ in 0..if round == 0 { 40 } else { 3 } {
            let [path, other] = [(); 2].map(|()| format!("tree/d{}/f{}.py", random.u8(..3), random.u8(..8)));
            let mut word = || random.choice(words).unwrap();
            let text = format!("def {}_{}():\n    return {}({})\n", word(), word(), word(), word());
            match random.u8(..8) {
                0 | 1 if fs::remove_file(bench.path(&path)).is_ok() => {}
                2 | 3 if fs::rename(bench.path(&path), bench.path(&other)).is_ok() => {}
                4 if round > 0 => assert_eq!(bench.sh(&format!("cd tree; tar cf all.tar d{}", round % 3)).status, 0),
                _ => bench.write(&path, text),
            }
        }
        bench.ok(&["index", "tree", "--index", "updated"]);
        if round % 5 == 4 {
            bench.ok(&["vacuum", "--index", "updated"]);
        }
        bench.ok(&["index", "tree", "--index", "fresh", "--force"]);
        let queries: [&[&str]; 6] = [
            &["manifest"],
            &["functions"],
            &["search", "lock"],
            &["multisect", "queue;cache"],
            &["callers", "flush"],
            &["claim", "search", "evicting a cache"],
        ];
        for query in queries {
            let [updated, fresh] =
                ["updated", "fresh"].map(|index| bench.json(&[query, &["--index", index, "--limit", "0"]].concat()));
            assert_eq!(updated, fresh, "round {round}: {query:?}");
        }
    }
}

#[test]
fn an_update_says_what_it_did_and_vacuum_frees_the_room() {
    let files: String = (0..8).map(|number| format!("--- {number}.c\nint f{number}(void) {{ return 1; }}\n")).collect();
    let bench = Bench::indexed(&files);
    bench.write("tree/0.c", "int changed;\n");
    bench.write("tree/new.c", "int added;\n");
    fs::remove_file(bench.path("tree/1.c")).unwrap();
    fs::rename(bench.path("tree/2.c"), bench.path("tree/moved.c")).unwrap();
    let changes = || bench.json(&["index"])["changes"].to_string();
    assert_eq!(changes(), r#"{"added":1,"changed":1,"renamed":1,"removed":1,"unchanged":5}"#);
    assert_eq!(changes(), r#"{"added":0,"changed":0,"renamed":0,"removed":0,"unchanged":8}"#);
    let sizes = bench.json(&["vacuum"]);
    assert!(sizes["bytes_after"].as_u64() < sizes["bytes_before"].as_u64(), "{sizes}");
    assert_eq!(bench.rows(&["functions", "f2"], "path"), ["moved.c"]);
}

#[test]
fn a_query_warns_of_what_has_changed_and_can_refresh_first() {
    let bench = Bench::indexed("--- a.c\nint f(void) { return 1; }\n--- b.c\nint g(void) { return 2; }");
    bench.write("tree/a.c", "\nint f(void) { return 3; }\n");
    let stale = bench.ok(&["extract", "f"]);
    assert!(stale.out.contains("return 1") && stale.err.contains("a.c has changed on disk"), "{stale:#?}");
    assert_eq!(bench.ok(&["extract", "g"]).err, "");
    let fresh = bench.ok(&["extract", "f", "--refresh"]);
    assert!(fresh.out.contains("return 3") && !fresh.err.contains("on disk"), "{fresh:#?}");
}

#[test]
fn watch_follows_the_tree() {
    let bench = Bench::indexed("--- a.c\nint first;");
    let _watch = bench.start(&["index", "--watch"], "log");
    eventually("the watch", || bench.read("log").contains("Watching"));
    bench.write("tree/b.c", "int second;\n");
    eventually("the new file", || bench.run(&["search", "second"]).status == 0);
    fs::remove_file(bench.path("tree/a.c")).unwrap();
    eventually("the removal", || bench.run(&["search", "first"]).status == 1);
}
