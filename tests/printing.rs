//! Printed pages, their Bates labels and their limits.

use crate::bench::Bench;

fn long_file() -> Bench {
    let lines: String = (1..=400).map(|number| format!("int line_{number};\n")).collect();
    Bench::indexed(&format!("--- a.c\n{lines}"))
}

#[test]
#[cfg(unix)]
fn every_printed_page_has_its_path_legend_and_label() {
    let lines: String = (1..=130).map(|number| format!("\tint line_{number};\n")).collect();
    let bench = Bench::indexed(&format!(
        "--- deep/er/a.c\n{lines}// é 中 <b> {}END\n--- b.c\n/* Mine */\nint f(void) {{ return 1; }}",
        "x".repeat(200)
    ));
    let print = [
        "print",
        "deep/er/a.c",
        "f",
        "-o",
        "one.pdf",
        "--legend",
        "OUTSIDE COUNSEL ONLY",
        "--prefix",
        "ACME-",
        "--page-limit",
        "5",
    ];
    assert_eq!(bench.rows(&print, "pages first_label last_label"), ["4 ACME-000001 ACME-000004"]);
    let text = bench.sh("pdftotext -layout one.pdf -").out;
    let pages: Vec<_> = text.split_terminator('\x0c').collect();
    for (page, (number, path)) in
        pages.iter().zip([(1, "deep/er/a.c"), (2, "deep/er/a.c"), (3, "deep/er/a.c"), (4, "b.c")])
    {
        assert!(
            ["OUTSIDE COUNSEL ONLY", path, &format!("ACME-00000{number}")].iter().all(|it| page.contains(it)),
            "{page}"
        );
    }
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!((1..=130).all(|number| words.contains(&format!(" {number} int line_{number};"))), "{text}");
    assert!(pages.len() == 4 && ["é 中 <b>", "END", "1 /* Mine */"].iter().all(|it| words.contains(it)), "{text}");

    assert_eq!(bench.rows(&["print", "a.c:131-131", "-o", "two.html"], "first_label"), ["ACME-000005"]);
    assert!(bench.read("two.html").contains("é 中 &lt;b&gt;") && bench.read("two.html").contains("OUTSIDE COUNSEL"));
    bench.fails(&["print", "f", "-o", "three.pdf"], "would pass the limit of 5");
    assert!(!bench.path("three.pdf").exists() && bench.json(&["print"])["pages_used"] == 5);
}

#[test]
fn a_label_means_one_page_for_ever() {
    let bench = long_file();
    let first_label = |arguments: &[&str]| bench.rows(&[&["print"], arguments].concat(), "first_label").concat();
    assert_eq!(first_label(&["a.c:1-5", "-o", "a.pdf", "--page-limit", "2"]), "SC-000001");
    bench.fails(&["print", "a.c:6-9", "-o", "./a.pdf"], "holds the printed pages SC-000001");
    bench.fails(&["claim", "chart", "declaring a line", "-o", "a.pdf"], "holds the printed pages SC-000001");
    bench.fails(&["export", "a.pdf"], "holds the printed pages SC-000001");

    std::fs::rename(bench.path("a.pdf"), bench.path("served.pdf")).unwrap();
    assert_eq!(first_label(&["a.c:6-9", "-o", "a.pdf"]), "SC-000002");
    bench.fails(&["print", "a.c:20-21", "-o", "b.pdf"], "would pass the limit of 2");

    assert_eq!(first_label(&["a.c:6-12", "a.c:30-31", "-o", "a.pdf", "--replace"]), "SC-000003");
    assert_eq!(bench.json(&["print"])["pages_used"], 2);
    bench.fails(&["print", "a.c:1-1", "-o", "b.pdf", "--start", "2", "--page-limit", "9"], "SC-000002 is on a page");
    bench.fails(&["print", "a.c:1-1", "-o", "b.pdf", "--replace"], "no print that still stands");
    assert!(!bench.path("b.pdf").exists());

    let labels = bench.rows(&["print", "--labels"], "label path lines");
    assert_eq!(labels, ["SC-000001 a.c 1-5", "SC-000002 a.c 6-9", "SC-000003 a.c 6-12, 30-31"]);
    let are_void: Vec<bool> = bench.rows(&["print", "--labels"], "voided").iter().map(|it| !it.is_empty()).collect();
    assert_eq!(are_void, [false, true, false]);
    bench.ok(&["print", "--labels", "-o", "labels.csv"]);
    let hash = bench.sh("sha256sum tree/a.c").out[..64].to_owned();
    assert_eq!(bench.read("labels.csv").matches(&hash).count(), 3);

    // Removing the index would let the labels start again.
    bench.fails(&["remove", "tree"], "3 labelled prints");
}

#[test]
fn consecutive_pages_are_limited_over_all_prints() {
    let bench = long_file();
    bench.ok(&["print", "a.c:1-100", "-o", "a.pdf", "--consecutive-limit", "2"]);
    let warned = bench.ok(&["print", "a.c:101-110", "--dry-run"]);
    assert!(warned.err.contains("a.c:1-110 would fill 3 consecutive pages"), "{warned:#?}");
    bench.fails(&["print", "a.c:101-110", "-o", "b.pdf"], "--allow-consecutive");
    bench.ok(&["print", "a.c:200-210", "-o", "b.pdf"]);
    bench.ok(&["print", "a.c:101-110", "-o", "c.pdf", "--allow-consecutive"]);
    assert_eq!(bench.json(&["print"])["consecutive_limit"], 2);
}

#[test]
fn a_setting_with_nothing_to_print_is_not_ignored() {
    long_file().fails(&["print", "--page-limit", "5"], "required");
}
