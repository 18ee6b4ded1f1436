//! Many code bases: listing, tagging, and searching across them.

use crate::bench::{Bench, model};

const FILES: [(&str, &str); 4] = [
    ("mono/net/retry.c", "/* Back off and retry. */\nint retry_send(int n) { return checksum(n) + 1; }\n"),
    ("mono/disk/crc.c", "/* The checksum of a block. */\nint checksum(int block) { return block ^ 7; }\n"),
    ("mono/disk/log.py", "def append_record(record):\n    return checksum(record)\n"),
    ("mono/README.md", "# Mono\nIt has a checksum.\n"),
];

fn split() -> Bench {
    let bench = Bench::new();
    FILES.iter().for_each(|(path, text)| bench.write(path, text));
    bench.write("tree/other.c", "int checksum_too(void) { return 0; }\n");
    bench.write("home/config.toml", format!("embedder = '{}'", model("wordllama")));
    assert_eq!(bench.rows(&["index", "mono", "--split"], "name"), ["mono-disk", "mono-net", "mono.top"]);
    bench.ok(&["index", "tree"]);
    bench
}

#[test]
fn several_indexes_rank_as_one_index_of_them_all_would() {
    let bench = split();
    bench.ok(&["--index", "./whole", "index", "mono/net", "mono/disk"]);
    let several = bench.rows(&["--index", "mono-net,mono-disk", "find", "verify a block"], "name");
    assert_eq!(several, bench.rows(&["--index", "./whole", "find", "verify a block"], "name"));
    assert_eq!(bench.json(&["find", "--all", "checksum"])["mode"], "hybrid");
    let paths = ["mono-disk/crc.c", "mono-disk/crc.c", "mono-disk/log.py", "mono-net/retry.c", "mono.top/README.md"];
    assert_eq!(bench.rows(&["search", "--tag", "mono", "checksum"], "path"), paths);
    assert_eq!(bench.json(&["search", "--all", "checksum"])["total"], 6);
    assert_eq!(
        bench.rows(&["--index", "mono-disk,mono-net", "callers", "mono-disk/crc.c@checksum"], "path"),
        ["mono-net/retry.c"]
    );
    bench.fails(&["--index", "mono-disk,mono-net", "note", "list"], "works on one index");
    bench.fails(&["--index", "mono-disk,tree", "manifest", "-o", "tree/m.csv"], "never written to");
    bench.fails(&["find", "--tag", "nono", "x"], "choose from: mono");

    bench.write("mono/net/retry.c", "int moved_on(void) { return 0; }\n");
    assert!(bench.ok(&["search", "--all", "retry_send"]).err.contains("mono-net/retry.c has changed on disk"));
}

#[test]
fn indexes_are_tagged_described_updated_and_removed() {
    let bench = split();
    bench.ok(&["tag", "tree", "Vendor", "old"]);
    bench.ok(&["tag", "tree", "old", "--remove"]);
    bench.ok(&["describe", "tree", "The second", "production"]);
    bench.ok(&["export", "tree.inquest"]);
    bench.ok(&["import", "tree.inquest", "--index", "copy"]);
    let expected = ["copy The second production 1", "tree The second production 1"];
    assert_eq!(bench.rows(&["list", "--tag", "vendor"], "name description files"), expected);
    assert_eq!(bench.run(&["list", "--tag", "old"]).status, 1);
    bench.fails(&["tag", "absent", "x"], "choose from");

    bench.write("mono/disk/new.c", "int fresh(void) { return 0; }\n");
    std::fs::remove_dir_all(bench.path("mono/net")).unwrap();
    bench.fails(&["reindex", "--all"], "mono-net: ");
    assert_eq!(bench.rows(&["functions", "fresh", "--all"], "path"), ["mono-disk/new.c"]);

    bench.ok(&["remove", "mono-net"]);
    bench.ok(&["--index", "tree", "note", "add", "checksum_too", "Keep."]);
    bench.fails(&["remove", "tree"], "1 note");
    assert_eq!(bench.rows(&["reindex", "--all"], "name"), ["copy", "mono-disk", "mono.top", "tree"]);
    bench.write("home/indexes/copy/inquest.json", "{");
    assert!(
        bench.ok(&["list"]).out.contains("damaged")
            && bench.ok(&["search", "--all", "int"]).err.contains("copy cannot be read")
    );
}
