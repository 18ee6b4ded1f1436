use crate::bench::Bench;

#[test]
fn a_pipe_takes_commands_rhai_and_bare_words() {
    let script = r#"/multisect cookie;zebra;token min=2
let long = functions()
long.len()
fn twice(x) {
    x * 2
}
twice(21)
pop_back
/quit
print("never")
"#;
    let run = Bench::with_fixture().pipe(&[], script);
    assert_eq!(run.status, 0, "{run:#?}");
    assert!(
        run.out.contains("Sessions.open") && run.out.contains("\n42\n") && run.out.contains("store/cache.cc:22"),
        "{run:#?}"
    );
    assert!(!run.out.contains("never"));
}

#[test]
fn a_pipe_goes_on_after_an_error_and_then_fails() {
    let run = Bench::with_fixture().pipe(&[], "/frobnicate\nserach(\"x\")\n1 + 1\n");
    assert!(run.status == 2 && run.out == "2\n" && run.err.contains("did you mean `search`?"), "{run:#?}");
}

#[test]
fn every_door_gives_the_same_answer() {
    let bench = Bench::with_fixture();
    let direct = bench.ok(&["multisect", "cookie;token;zebra", "--min", "2", "--path", "web", "--json"]).out;
    assert_eq!(bench.pipe(&["--json"], "/multisect cookie;token;zebra min=2 path=web").out, direct);
    assert_eq!(
        bench.ok(&["eval", r#"multisect("cookie;token;zebra", #{ min: 2, path: "web" })"#, "--json"]).out,
        direct
    );
}

#[test]
fn a_number_names_a_result_of_the_last_list() {
    let bench = Bench::with_fixture();
    let run = bench.pipe(
        &[],
        "/search setMaxAge\n/extract 2\n/extract 1\nprint(last.map(\"line\"))\n/callers 9\n/search zebra\n/extract 1\n",
    );
    assert!(run.out.contains("  2. web/Sessions.java:30") && run.out.contains("[25, 30]"), "{run:#?}");
    assert!(run.out.find("void close").unwrap() < run.out.find("Cookie open").unwrap(), "{run:#?}");
    assert!(
        run.err.contains("there is no result 9; the last list has 2") && run.err.contains("search first"),
        "{run:#?}"
    );
}

#[test]
fn more_goes_on_where_the_list_stopped() {
    let bench = Bench::with_fixture();
    for list in ["/functions path=gateway", "functions(#{ path: \"gateway\" })"] {
        let run = bench.pipe(&[], &format!("/set max 2\n{list}\n/more\n/more\n/more\n/mask 5\n"));
        let numbers: Vec<_> = run.out.lines().filter_map(|line| Some(line.split_once(". gateway")?.0.trim())).collect();
        assert_eq!(numbers, ["1", "2", "3", "4", "5"], "{run:#?}");
        assert!(
            run.err.contains("/more goes on") && run.err.contains("That was all") && run.out.contains("FUNC_1"),
            "{run:#?}"
        );
    }
}

#[test]
fn a_redirection_writes_a_file_and_a_slip_keeps_it() {
    let bench = Bench::indexed("--- a.c\nint x;");
    let run = bench.pipe(&[], "/search int > out.txt\n6 * 7 >> out.txt\n/serch x > out.txt\n/files > tree/list.txt\n");
    assert_eq!((run.out.as_str(), bench.read("out.txt").as_str()), ("", "a.c:1: int x;\n42\n"));
    assert!(run.err.contains("did you mean /search?") && run.err.contains("never written to"), "{run:#?}");
}

#[test]
fn use_and_set_hold_for_commands_and_for_rhai() {
    let bench = Bench::indexed("--- a.c\nint First;");
    bench.write("other/b.c", "int second;\n");
    bench.ok(&["index", "other"]);
    let script = "let kept = 7\n/use tree\nfiles()[0].path + kept\n/set case-sensitive on\nsearch(\"first\").len\n/use nope\n/files\n";
    let run = bench.pipe(&[], script);
    assert!(
        run.out.starts_with("a.c7\n0\n") && run.out.ends_with("a.c\n") && run.err.contains("choose from"),
        "{run:#?}"
    );
}

#[test]
fn another_tree_gets_its_own_index_and_a_list_is_saved_as_its_name_says() {
    let bench = Bench::with_fixture();
    bench.write("tree/a.c", "int other(void) { return 0; }\n");
    let run = bench.pipe(&[], "/use relay\n/index tree\n/functions > all.csv\n/functions > all.docx\n");
    assert!(bench.read("all.csv").contains("\na.c,other,") && run.err.contains("with -o FILE"), "{run:#?}");
    assert_eq!(bench.rows(&["list"], "name"), ["relay", "tree"]);
}
