//! History, in repositories that git itself has made.

use crate::bench::{Bench, rows};

const STORY: &str = r#"
cd tree; git init -q -b main; git config user.name Tester; git config user.email tester@example.com
save() { git add -A; GIT_AUTHOR_DATE="$1T12:00:00+02:00" GIT_COMMITTER_DATE="$1T13:00:00Z" git commit -qm "$2"; }
mkdir src; echo 'int get(void) { return 0; }' >src/cache.c; echo 'int get(void);' >src/cache.h; echo 'int dial;' >src/net.c
save 2019-01-01 'Start'
echo 'int evict_oldest;' >>src/cache.c; echo '/* lru */' >>src/cache.h; save 2019-02-01 'Evict old entries when full'
git checkout -qb trial; echo 'int back_off_twice;' >>src/net.c; save 2019-03-01 'Try waiting'; git checkout -q main
echo 'int timeout;' >>src/net.c; save 2019-04-01 'Fix #7'
git mv src/cache.c src/lru.c; save 2019-05-01 'Rename'
sed -i.old /evict_oldest/d src/lru.c; rm src/*.old; echo '/* none */' >>src/cache.h; save 2018-01-01 'Stop evicting'
echo 'int back_off_twice;' >src/retry.c; save 2020-01-01 'Wait between attempts'
git gc -q
"#;

fn told() -> Bench {
    let bench = Bench::new();
    assert_eq!(bench.sh(STORY).err, "");
    bench.ok(&["index", "tree", "--gitignore"]);
    bench
}

#[test]
fn commits_and_files_are_found_for_a_described_change() {
    let bench = told();
    let found = bench.json(&["history", "find", "eviction of old entries, evicting"]);
    assert_eq!(rows(&found["results"], "subject date")[0], "Evict old entries when full 2019-02-01T12:00:00+02:00");
    assert_eq!(rows(&found["files"], "path commits"), ["src/cache.h 2", "src/lru.c 2"]);
    assert_eq!(bench.rows(&["history", "related", "lru.c"], "path together of"), ["src/cache.h 3 4", "src/net.c 1 4"]);
    bench.fails(&["history", "related", "absent.c"], "there is no file");

    assert_eq!(bench.json(&["history", "find", "connection hangs"])["total"], 0);
    bench.write("issues.csv", "number,title,body\n7,Connection hangs,\"It never\nreturns\"\n");
    assert_eq!(bench.json(&["history", "index", "--issues", "issues.csv"])["commits"], 6);
    let found = bench.json(&["history", "find", "connection hangs"]);
    assert_eq!([rows(&found["results"], "subject"), rows(&found["files"], "path")], [["Fix #7"], ["src/net.c"]]);

    let recent = bench.json(&["history", "index", "--last", "2"]);
    assert_eq!(format!("{} {} {}", recent["commits"], recent["issues"], recent["partial"]), "2 1 true");
    bench.sh("cd tree; echo >>src/net.c; git commit -qam 'Quench the flood'");
    assert!(bench.ok(&["history", "find", "flood"]).err.contains("Older commits are left out"));
    bench.write("home/indexes/tree/history.bin", "\x01\x01garbage");
    bench.fails(&["history", "find", "flood"], "--force");
    bench.ok(&["history", "index", "--force"]);
}

#[test]
fn a_text_is_dated_on_any_branch_whatever_the_clocks_said() {
    let bench = told();
    let first = |words: &[&str]| bench.rows(&[&["history", "first"], words].concat(), "subject path line");
    assert_eq!(first(&["EVICT_oldest"]), ["Evict old entries when full src/cache.c 2"]);
    assert_eq!(
        first(&["back_off", "--limit", "0"]),
        ["Try waiting src/net.c 2", "Wait between attempts src/retry.c 1"]
    );
    assert_eq!(first(&["--regex", r"/\* \w+"]), ["Evict old entries when full src/cache.h 2"]);
    assert_eq!(first(&["never there"]), [""; 0]);

    bench.sh("git clone -q --depth 1 \"file://$PWD/tree\" shallow");
    bench.ok(&["index", "shallow/src"]);
    let run = bench.ok(&["history", "first", "timeout"]);
    assert!(run.out.contains(" net.c:2") && run.err.contains("may be older"), "{run:#?}");
    assert_eq!(bench.json(&["history", "index"])["partial"], true);
}

#[test]
fn nothing_of_the_repository_is_run_or_written() {
    let bench = told();
    let traps = r#"
        printf '#!/bin/sh\ntouch "%s/sprung"\n' "$PWD" >trap; chmod +x trap; trap="$PWD/trap"; cd tree
        echo '* diff=x filter=x' >.gitattributes
        for key in core.fsmonitor core.pager diff.external diff.x.textconv filter.x.clean filter.x.smudge gpg.program
        do git config $key "$trap"; done
        git config log.showSignature true; cp "$trap" .git/hooks/reference-transaction"#;
    assert_eq!(bench.sh(traps).status, 0);
    let listing = || bench.sh("find tree -type f | sort | xargs cksum").out;
    let before = listing();
    for words in [&["index"][..], &["find", "evict"], &["related", "lru.c"], &["first", "dial"]] {
        bench.ok(&[&["history"], words].concat());
    }
    assert!(!bench.path("sprung").exists() && listing() == before);
    Bench::indexed("--- a.c\nint a;").fails(&["history", "find", "a"], "git repository");
}

#[test]
fn a_bare_repository_and_a_bundle_read_as_their_checkout_does() {
    let bench = told();
    let answers = |prefix: &str| {
        let files = bench.rows(&["files", "--path", "*.c", "--path", "*.h"], "path sha256");
        let first = bench.rows(&["history", "first", "back_off_twice"], "path subject");
        let related = bench.rows(&["history", "related", "lru.c"], "path together");
        [files, first, related].concat().join("\n").replace(prefix, "")
    };
    let of_checkout = answers("?");
    let made = bench.sh("git clone -q --bare tree bare.git; git -C tree bundle create -q ../all.bundle --all
         git -C tree bundle create -q ../headless.bundle main trial; mkdir lone; cp -R tree/.git lone
         mkdir held; cp all.bundle held");
    assert_eq!(made.status, 0, "{made:#?}");
    for (source, prefix) in [
        ("bare.git", "bare.git!/"),
        ("all.bundle", "all.bundle!/"),
        ("headless.bundle", "headless.bundle!/"),
        ("lone", ".git!/"),
        ("held", "all.bundle!/"),
    ] {
        assert_eq!(bench.json(&["index", source])["caveats"]["one_commit"], 1, "{source}");
        assert_eq!(answers(prefix), of_checkout, "{source}");
        bench.ok(&["verify"]);
    }

    bench.sh("cd tree; echo 'int newer;' >>src/net.c; git commit -qam Newer; git push -q ../bare.git main");
    bench.ok(&["index", "bare.git"]);
    assert_eq!(bench.rows(&["search", "int newer"], "path"), ["bare.git!/src/net.c"]);
    assert_eq!(
        bench.json(&["files", "--on-disk"])["total"].to_string(),
        bench.sh("find bare.git ! -type d | wc -l").out.trim()
    );
}

#[test]
fn a_repository_that_cannot_be_read_whole_is_named() {
    let bench = told();
    // Debian 12's git cannot make a reftable, so this is what `git init --ref-format=reftable` leaves.
    let made = bench.sh(
        "mkdir odd; git -C tree bundle create -q ../odd/part.bundle main~1..main; git clone -q --bare --shared tree odd/shared.git
         git init -q --bare odd/table.git; cd odd/table.git; mkdir reftable; touch reftable/tables.list
         echo 'ref: refs/heads/.invalid' >HEAD; printf '[core]\\nrepositoryformatversion = 1\\n[extensions]\\nrefStorage = reftable\\n' >config
         cd ../..; mkdir checkout; cp -R odd/table.git checkout/.git; echo 'int a;' >checkout/a.c",
    );
    assert_eq!(made.status, 0, "{made:#?}");
    assert!(bench.ok(&["index", "odd"]).out.contains("3 unread archives"));
    let reasons = bench.rows(&["files", "--caveats"], "reason");
    for (reason, cause) in reasons.iter().zip(["commits that it does not hold", "alternates may lead out", "reftable"])
    {
        assert!(reason.contains(cause), "{reasons:#?}");
    }
    bench.sh("mkdir -p nested/a/hooks; cp -R odd/shared.git nested/a/hooks");
    bench.ok(&["index", "nested"]);
    assert!(bench.rows(&["files", "--caveats"], "reason")[0].contains("alternates may lead out"));
    bench.ok(&["index", "checkout"]);
    bench.fails(&["history", "find", "anything"], "reftable");
}

#[test]
fn a_large_object_is_read_whoever_owns_the_repository() {
    let bench = Bench::new();
    bench.write("tree/large.txt", "filler\n".repeat(3 << 20) + "needle\n");
    // Only root can give files away. For any other user, the repository's own settings ask for the lower limit.
    let made = bench
        .sh("cd tree; git init -q; git add .; git -c user.name=T -c user.email=t@example.com commit -qm Large
         if [ $(id -u) = 0 ]; then chown -R 4321 .; else git config gitoxide.objects.allocLimit 16777216; fi");
    assert_eq!(made.status, 0, "{made:#?}");
    bench.ok(&["index", "tree", "--gitignore"]);
    assert_eq!(bench.rows(&["history", "first", "needle"], "path subject"), ["large.txt Large"]);
}
