//! Archives in the forms that productions have, made by the real programs where those can make them.

use crate::bench::Bench;
use serde_json::json;

const SOURCE: &str = "int packed(void) { return 1; }\n";
const STORED: u16 = 0;
const LZMA: u16 = 14;
const ZSTD: u16 = 93;

/// A member of a zip that no program would write on request.
struct Member<'a> {
    name: &'a [u8],
    method: u16,
    packed: &'a [u8],
    plain: &'a [u8],
}

fn stored<'a>(name: &'a [u8], text: &'a str) -> Member<'a> {
    Member { name, method: STORED, packed: text.as_bytes(), plain: text.as_bytes() }
}

/// Each member has only DOS's time, which is noon on 1 March 2019.
fn zip(members: &[Member]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut directory = Vec::new();
    for member in members {
        let mut common = [20, 0, member.method, 12 << 11, 39 << 9 | 3 << 5 | 1].map(u16::to_le_bytes).concat();
        let sizes = [crc32fast::hash(member.plain), member.packed.len() as u32, member.plain.len() as u32];
        common.extend(sizes.map(u32::to_le_bytes).concat());
        common.extend((member.name.len() as u32).to_le_bytes());
        let offset = (file.len() as u32).to_le_bytes();
        directory.extend([b"PK\x01\x02\x14\0", &common[..], &[0; 10], &offset, member.name].concat());
        file.extend([b"PK\x03\x04", &common[..], member.name, member.packed].concat());
    }
    let counts = [members.len() as u16; 2].map(u16::to_le_bytes).concat();
    let place = [directory.len() as u32, file.len() as u32].map(u32::to_le_bytes).concat();
    [&file[..], &directory, b"PK\x05\x06\0\0\0\0", &counts, &place, &[0; 2]].concat()
}

fn made(script: &str) -> Bench {
    let bench = Bench::new();
    bench.write("src/x.c", SOURCE.to_owned() + &"// Enough to be worth packing.\n".repeat(40));
    bench.write("src/empty.txt", "");
    let run = bench.sh(script);
    assert_eq!(run.status, 0, "{run:#?}");
    bench
}

#[test]
fn every_way_of_packing_reads_as_the_plain_file() {
    let bench = made(
        r"for m in LZMA LZMA2 PPMd BZip2 Deflate Copy; do 7z a -m0=$m tree/$m.7z src; done
          for m in LZMA XZ BZip2 Deflate64; do 7z a -tzip -mm=$m tree/$m.zip src; done
          zstd -q src/x.c -o x.zst; skip='\120\052\115\030\004\000\000\000note'
          (printf $skip; tar cf - src | zstd -q; printf $skip) >tree/skipping.tar.zst
          cd tree; tar cf outer.tar LZMA2.7z",
    );
    let [packed, plain] = ["x.zst", "src/x.c"].map(|file| std::fs::read(bench.path(file)).unwrap());
    bench.write("tree/zstd.zip", zip(&[Member { name: b"src/x.c", method: ZSTD, packed: &packed, plain: &plain }]));
    assert_eq!(bench.json(&["index", "tree"])["caveats"], json!({}));

    let mut hashes = bench.rows(&["files", "x.c"], "status sha256");
    assert_eq!(hashes.len(), 13);
    hashes.dedup();
    assert_eq!(hashes, [format!("parsed {}", &bench.sh("sha256sum src/x.c").out[..64])]);
    assert_eq!(bench.rows(&["functions", "--path", "outer.tar!"], "path"), ["outer.tar!/LZMA2.7z!/src/x.c"]);
    assert_eq!(bench.rows(&["files", "PPMd.7z!/src/empty"], "size"), ["0"]);
}

#[test]
fn members_with_one_name_or_nearly_are_all_read() {
    let bench = Bench::new();
    let members = [
        stored(b"a.c", "int first(void) { return 1; }\n"),
        stored(b"a.c", "int second(void) { return 2; }\n"),
        stored(b"A.c", "int upper(void) { return 3; }\n"),
        stored(b"aux.c", "int reserved(void) { return 4; }\n"),
        stored(b"caf\x82.c", "int dos(void) { return 5; }\n"),
    ];
    bench.write("tree/z.zip", zip(&members));
    assert_eq!(bench.json(&["index", "tree"])["caveats"], json!({"namesake": 1}));
    let expected =
        ["z.zip!/(2)/a.c second", "z.zip!/A.c upper", "z.zip!/a.c first", "z.zip!/aux.c reserved", "z.zip!/café.c dos"];
    assert_eq!(bench.rows(&["functions"], "path name"), expected);
    assert!(bench.ok(&["extract", "z.zip!/A.c"]).out.contains("upper"));
    assert_eq!(bench.rows(&["files", "--caveats"], "reason"), ["its archive has an earlier member of this name"]);
}

#[test]
fn a_zips_local_time_is_not_called_utc() {
    let bench = made("touch -d 2020-06-01T08:00:00Z src/x.c; TZ=JST-9 zip -q tree/unix.zip src/x.c");
    bench.write("tree/dos.zip", zip(&[stored(b"x.c", SOURCE)]));
    bench.ok(&["index", "tree"]);
    assert_eq!(bench.rows(&["manifest", "--path", "x.c"], "date"), ["2019-03-01T12:00:00", "2020-06-01T08:00:00Z"]);
}

fn encrypted() -> Bench {
    let bench = made(
        "zip -q -P 'open sesame' tree/old.zip src/x.c; 7z a -phunter22 -mhe tree/hidden.7z src/x.c
         7z a -phunter22 tree/listed.7z src/x.c
         for bits in 128 192 256; do 7z a -tzip -phunter22 -mem=AES$bits tree/aes$bits.zip src/x.c; done",
    );
    bench.write("passwords.txt", "wrong\r\nopen sesame\r\nhunter22\r\n");
    bench
}

#[test]
fn passwords_open_archives_and_are_kept_nowhere() {
    let bench = encrypted();
    assert!(bench.ok(&["index", "tree"]).out.contains("6 encrypted files"));
    assert_eq!(bench.pipe(&["index", "--password-file", "-"], "wrong\n").status, 0);
    let reasons = bench.rows(&["files", "--caveats"], "reason");
    assert!(reasons.len() == 6 && reasons.iter().all(|it| it.contains("no password that was given")), "{reasons:?}");

    assert_eq!(bench.json(&["index", "--password-file", "passwords.txt"])["caveats"], json!({}));
    assert_eq!(bench.rows(&["functions"], "name"), ["packed"; 6]);
    assert_eq!(bench.sh("grep -rl -e hunter22 -e sesame home || true").out, "");
    // New rules would have every archive read again, which cannot be done without the passwords.
    bench.ok(&["index", "--exclude", "*.log"]);
    assert_eq!(bench.rows(&["functions"], "name"), ["packed"; 6]);
    assert_eq!(bench.json(&["index", "--force"])["caveats"], json!({"encrypted": 6}));

    bench.write("tree/passwords.txt", "hunter22\n");
    bench.fails(&["index", "--password-file", "tree/passwords.txt"], "move it out");
    bench.fails(&["index", "--ask-password"], "give --password-file");
}

#[test]
fn what_cannot_be_unpacked_is_named_and_counted() {
    let bench = made("7z a whole.7z src; head -c 150 whole.7z >tree/short.7z");
    bench.write("tree/renamed.dat", b"Rar!\x1a\x07\x01\0 and so on");
    bench.write("tree/disc.iso", [0; 4096]);
    bench.write("tree/notes.iso", "Only a text.\n");
    assert!(bench.ok(&["index", "tree"]).out.contains("3 unread archives"));
    let rows = bench.rows(&["files", "--caveats"], "path status reason");
    assert_eq!(rows[0], "disc.iso skipped an unread archive: a disk image; unpack it to index it");
    assert_eq!(rows[1], "renamed.dat skipped an unread archive: a RAR archive; unpack it to index it");
    assert!(rows[2].starts_with("short.7z skipped an archive that could not be read"), "{rows:?}");
}

#[test]
#[cfg(unix)]
#[cfg_attr(feature = "wine", ignore = "Wine itself cannot start under a cap on its address space")]
fn the_limits_hold_for_every_format_under_a_memory_cap() {
    let bench = made(
        "truncate -s 400M zeros; 7z a -mx1 tree/bomb.7z zeros; 7z a -mx1 -pa tree/locked.7z zeros
         echo deep >0; for n in 1 2 3 4 5 6 7 8 9; do 7z a $n.7z $((n - 1))*; done; mv 9.7z tree/deep.7z
         zstd -q zeros -o zeros.zst
         git init -q --bare --template= tree/bomb.git; cd tree/bomb.git; id=$(head -c 1M ../../zeros | git hash-object -w --stdin); kind='100644 blob'
         for n in 1 2 3 4 5 6; do id=$(for f in a b c d e f g h; do printf \"$kind $id\\t$f\\n\"; done | git mktree); kind='040000 tree'; done
         git update-ref HEAD $(git -c user.name=T -c user.email=t@example.com commit-tree -m Bomb $id)
         git bundle create -q ../bomb.bundle HEAD",
    );
    let zeros = std::fs::read(bench.path("zeros.zst")).unwrap();
    let greedy = b"\x09\x14\x05\0\x5d\0\0\0\xf0\0\0\0\0\0";
    let members = [
        Member { name: b"greedy.c", method: LZMA, packed: greedy, plain: b"x" },
        Member { name: b"lying.c", method: ZSTD, packed: &zeros, plain: b"x" },
        stored(b"good.c", SOURCE),
    ];
    bench.write("tree/odd.zip", zip(&members));
    let built = bench.sh("echo a | (ulimit -v 4000000; RAYON_NUM_THREADS=2 \"$INQUEST\" index tree --password-file -)");
    assert_eq!(built.status, 0, "{built:#?}");

    assert_eq!(bench.rows(&["functions"], "path"), ["odd.zip!/good.c"]);
    let skipped = bench.rows(&["files", "--status", "skipped"], "path reason");
    let limits = [
        ("bomb.7z ", "over 100 times its size"),
        ("locked.7z ", "over 100 times its size"),
        ("bomb.git ", "over 100 times its size"),
        ("bomb.bundle ", "over 100 times its size"),
        ("deep.7z!", "inside 8 others"),
        ("odd.zip!/greedy.c ", "memory"),
        ("odd.zip!/lying.c ", "cannot be read"),
    ];
    for (path, limit) in limits {
        assert!(skipped.iter().any(|row| row.starts_with(path) && row.contains(limit)), "{path}: {skipped:#?}");
    }
}
