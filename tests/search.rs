use crate::bench::Bench;

#[test]
fn a_hit_names_its_function_and_any_text_is_searchable() {
    let bench = Bench::with_fixture();
    let hits = bench.rows(&["search", "setmaxage"], "path line function text");
    assert_eq!(
        hits,
        [
            "web/Sessions.java 25 open         cookie.setMaxAge(86400);",
            "web/Sessions.java 30 close         cookie.setMaxAge(0);"
        ]
    );
    assert_eq!(bench.rows(&["search", "burst"], "path line function"), ["config/relay.ini 3 null"]);
    assert_eq!(bench.json(&["search", "setmaxage", "--case-sensitive"])["total"], 0);
    assert_eq!(bench.rows(&["search", "--regex", r"^\s+bucket->tokens [-+]="], "line"), ["7", "18"]);
}

#[test]
fn random_literals_give_the_lines_that_hold_them() {
    let mut random = fastrand::Rng::with_seed(3);
    let alphabet = ['a', 'B', 'b', 'é', 'É', '(', '.', ' ', '日'];
    let mut text = |length: usize| (0..length).map(|_| random.choice(alphabet).unwrap()).collect::<String>();
    let files: Vec<Vec<String>> = (0..20).map(|_| (0..10).map(|_| text(12)).collect()).collect();
    let tree: String =
        files.iter().enumerate().map(|(n, lines)| format!("--- {n:02}.txt\n{}\n", lines.join("\n"))).collect();
    let bench = Bench::indexed(&tree);
    let mut found = 0;

    for needle in (0..40).map(|n| text(1 + n % 5)) {
        let lines =
            files.iter().enumerate().flat_map(|(n, lines)| (1..).zip(lines).map(move |(line, text)| (n, line, text)));
        let holding = lines.filter(|(.., text)| text.to_lowercase().contains(&needle.to_lowercase()));
        let expected: Vec<_> = holding.map(|(n, line, _)| format!("{n:02}.txt {line}")).collect();
        assert_eq!(bench.rows(&["search", "--limit", "0", "--", &needle], "path line"), expected, "{needle:?}");
        assert_eq!(bench.json(&["search", "--limit", "3", "--", &needle])["total"], expected.len());
        found += expected.len();
    }
    assert!(found > 500);
}

#[test]
fn an_empty_answer_admits_what_it_could_not_see() {
    let bench = Bench::new();
    bench.write("tree/a.bin", [0, 1, 2, 3, 0, 0, 0, 200]);
    bench.ok(&["index", "tree"]);
    let run = bench.run(&["search", "anything"]);
    assert!(run.status == 1 && run.out.is_empty() && run.err.contains("1 file could not be searched"), "{run:#?}");
}

#[test]
fn a_bad_pattern_is_explained() {
    let bench = Bench::indexed("--- a.java\n@Override");
    bench.fails(&["search", "--regex", "a("], "unclosed group");
    bench.fails(&["search", "--regex", r"a\nb"], "within one line");
    bench.fails(&["search", "--regex", r"(\w{999}){999}"], "smaller repeat counts");
    bench.fails(&["search", ""], "between 1 and");
    assert_eq!(bench.json(&["search", "@Override"])["total"], 1);
}

#[test]
fn escape_sequences_in_evidence_are_shown_and_not_sent() {
    let bench = Bench::indexed("--- a.txt\nneedle \x1b[2J \u{9b}31m");
    for format in [&[][..], &["--json"]] {
        let out = bench.ok(&[&["search", "needle"], format].concat()).out;
        assert!(out.contains("[2J") && !out.contains(['\x1b', '\u{9b}']), "{out:?}");
    }
}
