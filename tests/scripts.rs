use crate::bench::{Bench, sample_claim};

#[test]
fn results_combine_and_feed_other_operations() {
    let bench = Bench::with_fixture();
    let value = |code: &str| bench.json(&["eval", code]).to_string();
    assert_eq!(value(r#"(multisect("setMaxAge") - multisect("uuid")).map(|f| f.name)"#), r#"["close"]"#);
    assert_eq!(value(r#"(functions("seal") | functions("refill") | functions("seal")).len"#), "2");
    assert_eq!(value(r#"extract((functions() & multisect("pop_back"))[0])[0].lines"#), "6");
    bench.fails(
        &["eval", r#"search("x", #{ regx: true })"#],
        "eval:1:1: `search` has no option `regx`; did you mean `regex`?",
    );
    bench.fails(&["eval", "fn f(x) { f(x) } f(1)"], "Stack overflow");
}

#[test]
fn sets_order_group_and_step() {
    let bench = Bench::with_fixture();
    for (code, expected) in [
        (r#"named("refill").callers().callers().map("name")"#, r#"["serve"]"#),
        (r#"named("serve").with_callees(5).map("name")"#, r#"["serve","bucket_take","refill"]"#),
        (r#"calling(["send", "socket"]).map("name")"#, r#"["serve","main"]"#),
        (
            r#"(functions() & in_path("gateway")).sort_by_descending("lines").skip(1).take(1).map("name")"#,
            r#"["bucket_take"]"#,
        ),
        (r#"calling("setMaxAge").classes().map("name")"#, r#"["Sessions"]"#),
        (r#"named("refill").files().functions().map("name")"#, r#"["refill","bucket_take"]"#),
        (r#"functions().within(named("refill").folders()).len"#, "5"),
        (r#"(search("elapsed") & named("refill")).map("line")"#, "[5,7]"),
        (r#"(search("elapsed") - search("double")).map("line")"#, "[11,7]"),
        (r#"functions(#{ path: "gateway" }).group_by("path")["gateway/main.c"].len"#, "3"),
        (r#"search("elapsed").count_by("function").map(|it| [it.key, it.count])"#, r#"[["refill",2],["usage",1]]"#),
        (
            r#"let f = multisect("elapsed;capacity;NOT puts")[0]; [f.lines, f.matched_lines, f.source.len]"#,
            "[9,[5,7,8,9],275]",
        ),
        (
            r#"unit("refill").callers()[0].unit.comment"#,
            r#""/* Token bucket: returns 1 if the client's request may go ahead. */""#,
        ),
        (r#"functions("zebra").extract().len"#, "0"),
        (r#"named("refill").mask(#{ mask: "all" })[0].text.contains("bucket")"#, "false"),
    ] {
        assert_eq!(bench.json(&["eval", code]).to_string(), expected, "{code}");
    }
}

#[test]
fn set_algebra_obeys_its_laws() {
    let bench = Bench::with_fixture();
    let mut random = fastrand::Rng::with_seed(8);
    let mut set = || format!("{}(\"{}\").units()", random.choice(["search", "functions"]).unwrap(), random.lowercase());
    let laws = "fn same(a, b) { a.len == b.len && (a - b).is_empty() }
        fn hold(a, b, c) {
            same(a & b, b & a) && same(a | b, b | a) && same(a - (b | c), (a - b) - c)
                && same(a & (b | c), (a & b) | (a & c)) && (a | b).len == a.len + b.len - (a & b).len
        }";
    let cases: Vec<_> = (0..30).map(|_| format!("hold({}, {}, {})", set(), set(), set())).collect();
    assert_eq!(bench.json(&["eval", &format!("{laws} [{}]", cases.join(", "))]), serde_json::json!(vec![true; 30]));
}

#[test]
fn saved_tables_keep_evidence_as_text() {
    let bench = Bench::indexed("--- a.txt\n=cmd|' /C calc'!A0 <b>needle</b>");
    bench.ok(&["eval", r#"for ending in ["csv", "md", "json", "html"] { search("needle").table(["line", "text"]).save("t." + ending) }"#]);
    assert_eq!(bench.read("t.csv"), "\u{feff}line,text\n1,'=cmd|' /C calc'!A0 <b>needle</b>\n");
    assert_eq!(bench.read("t.md").lines().last(), Some(r"| 1 | =cmd\|' /C calc'\!A0 \<b\>needle\</b\> |"));
    assert!(bench.read("t.json").contains("\"line\": 1") && bench.read("t.html").contains("&lt;b&gt;needle"));
    bench.fails(&["eval", r#"search("needle").table(["lien"])"#], "no field `lien`");
}

#[test]
fn the_example_of_the_interface_runs_as_written() {
    let body: String = (0..22).map(|step| format!("    step{step}();\n")).collect();
    let class = |name: &str| {
        format!(
            "class {name} {{\n  void login(Cookie cookie) {{\n    cookie.setMaxAge(session);\n{body}  }}\n  void run() {{ login(null); }}\n}}"
        )
    };
    let bench = Bench::indexed(&format!("--- src/A.java\n{}\n--- src/test/B.java\n{}", class("A"), class("B")));
    bench.write(
        "example.rhai",
        r#"let suspects = multisect("cookie;/session|token/") & calling("setMaxAge");
let product  = suspects - in_path("**/test/**");

for f in product.filter(|f| f.lines > 20).take(5) {
    print(`${f.path}:${f.start_line} ${f.qualified}, called from ${f.callers().len()} places`);
}

claim_search(arg("claim")).take(3).with_callees(1).chart(#{ mask: "all" }).save("chart.html");
"#,
    );
    let run = bench.ok(&["run", "example.rhai", "A method comprising: setting an age of a cookie for a session."]);
    assert_eq!(run.out, "src/A.java:2 A.login, called from 1 places\n");
    assert!(bench.read("chart.html").contains("setMaxAge") && bench.read("chart.html").contains("an age of a cookie"));
    bench.fails(&["eval", "functions().chart()"], "come from no claim");
    bench.ok(&["eval", &format!("functions().chart({:?})", sample_claim())]);
}

#[test]
fn an_error_gives_its_place_and_the_near_name() {
    let bench = Bench::with_fixture();
    bench.write("home/recipes/helper.rhai", "fn size(f) {\n    f.lins\n}");
    for (code, cause) in [
        ("let total = 1;\ntotl", "eval:2:1: Variable not found: totl; did you mean `total`?"),
        ("functions().sortby(\"lines\")", "did you mean `sort_by`?"),
        ("functions().take(\"two\")", "take(set: Results, count: int)"),
        (
            "import \"helper\" as h; h::size(functions()[0])",
            "helper:2:6: this result has no field `lins`; did you mean `lines`?",
        ),
        ("import \"reprot\" as r;", "did you mean `report`?"),
        ("let a = [1,\n;", "eval:2:1: Syntax error"),
    ] {
        bench.fails(&["eval", code], cause);
    }
}
