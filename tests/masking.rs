use crate::bench::{Bench, repository};

/// In each language: a file's name, and a text in which `@` and a digit stand for a made-up word.
const TEMPLATES: [(&str, &str); 8] = [
    (
        "c",
        "struct @0 { int @1; };\n/* @2 */\nint @3(struct @0 *@4) {\n  int @5 = @4->@1; // @6\n  printf(\"@7 %d\", @5);\n  return @8(@5);\n}\nint @8(int @9) { return @9 * 2; }",
    ),
    (
        "cc",
        "namespace @0 {\nint @8(int @9) { return @9; }\nint @1::@3(const @2 &@4) {\n  auto @5 = [&](int @6) { return @4.@7 + @6; };\n  return @8(@5(1));\n}\n}",
    ),
    (
        "java",
        "class @0 {\n  @1 @2;\n  /** @6 */\n  int @3(@1 @4) {\n    for (@1 @5 : @4.@7) this.@2 = new @1(\"@6\");\n    return @8(1);\n  }\n  int @8(int @9) { return @9; }\n}",
    ),
    (
        "py",
        "class @0:\n    def @3(self, @4: @1 = None):\n        \"\"\"@2\"\"\"\n        self.@5 = [@6 for @6 in @4]\n        return @8(@9=f\"@7 {@4}\")\ndef @8(@9):\n    return @9",
    ),
    (
        "js",
        "function @3({ @0, @1 }) {\n  const @4 = new @2(`@7 ${@0}`); // @6\n  return @8({ @5: @4, @1 });\n}\nfunction @8(@9) { return /@6/.test(@9); }",
    ),
    (
        "ts",
        "export function @3<@0>(@4: @1<@0>): @2 {\n  let @5: { @6: number } = @4.@7;\n  return @8(@5 as @2);\n}\nfunction @8(@9: @2) { return @9; }",
    ),
    (
        "go",
        "package @0\nfunc (@1 *@2) @3(@4 []@5) int {\n@6:\n\tfor range @4 { break @6 }\n\treturn @8(@5{@7: `@0`})\n}\nfunc @8(@9 @5) int { return 1 }",
    ),
    (
        "rs",
        "fn @3<'@6>(@4: &'@6 @0::@1) -> u8 {\n    let @2 { @5, .. } = @4; // @6\n    println!(\"@7 {@5}\");\n    @8(@5)\n}\nfn @8(@9: u8) -> u8 { @9 }",
    ),
];

#[test]
fn no_masked_name_survives_anywhere_in_the_prompt() {
    let mut random = fastrand::Rng::with_seed(5);
    let bench = Bench::new();
    let mut lines = String::new();
    let mut words = Vec::new();
    for (extension, template) in TEMPLATES.repeat(3) {
        let mut word = || {
            let mut part =
                |length| (0..length).map(|_| char::from(*random.choice(b"bcdfgjqvwxz").unwrap())).collect::<String>();
            let head = part(4);
            let tail = part(3);
            [format!("{head}{tail}"), format!("{head}_{tail}"), format!("{head}Q{tail}")][random.usize(..3)].clone()
        };
        let own: Vec<String> = (0..11).map(|_| word()).collect();
        let text = (0..10).fold(template.to_owned(), |text, at| text.replace(&format!("@{at}"), &own[at]));
        bench.write(&format!("tree/{}/{}.{extension}", own[10], own[0]), text);
        lines += &format!("/analyze {} --with-callees 1 --mask-all --show-prompt\n", own[3]);
        lines += &format!("/claim analyze Doubling a number. --unit {} --mask-all --show-prompt\n", own[3]);
        words.extend(own);
    }
    bench.ok(&["index", "tree"]);
    let run = bench.pipe(&[], &lines);
    assert!(run.status == 0 && run.err.matches("--- user ---").count() >= 48, "{run:#?}");
    assert_eq!(words.iter().filter(|word| run.err.contains(*word)).collect::<Vec<_>>(), [&""; 0], "{}", run.err);
}

#[test]
fn masked_code_parses_to_the_same_lines() {
    let bench = Bench::with_fixture();
    let masked = Bench::new();
    for path in bench.rows(&["files", "--status", "parsed", "--exclude-path", "*.md"], "path") {
        let text = bench.rows(&["mask", &path], "text").remove(0);
        let original = std::fs::read_to_string(repository("fixtures/relay").join(&path)).unwrap();
        assert!(text.split('\n').count() == original.lines().count() && text != original, "{path}");
        masked.write(&format!("tree/{path}"), text + "\n");
    }
    masked.ok(&["index", "tree"]);
    assert!(
        masked.rows(&["files"], "status").iter().all(|status| status == "parsed"),
        "{:#?}",
        masked.rows(&["files"], "path reason")
    );
    let places = |bench: &Bench| bench.rows(&["functions"], "path start_line end_line");
    assert_eq!(places(&masked), places(&bench));
}

#[test]
fn placeholders_hold_across_functions_and_library_calls_stay() {
    let bench =
        Bench::indexed("--- a.c\nint inner(int n) { return socket(n, 0, 0); }\nint outer(int m) { return inner(m); }");
    let texts = |more: &[&str]| bench.rows(&[&["mask", "inner", "outer"], more].concat(), "text");
    assert_eq!(
        texts(&[]),
        [
            "int FUNC_1(int PARAM_2) { return socket(PARAM_2, 0, 0); }",
            "int FUNC_3(int PARAM_4) { return FUNC_1(PARAM_4); }"
        ]
    );
    assert!(!texts(&["--mask-library-calls"])[0].contains("socket"));
}

#[test]
fn secrets_and_listed_words_are_redacted() {
    let bench = Bench::indexed(
        "--- zebra.py\ndef zebra_login():\n    password = \"hunter2-hunter2\"\n    call(Zebra, password)",
    );
    bench.write("home/config.toml", "redact = ['zebra']");
    let prompt = bench.ok(&["analyze", "zebra_login", "--show-prompt"]).err.to_lowercase();
    assert!(prompt.contains("call(") && !prompt.contains("zebra") && !prompt.contains("hunter2"), "{prompt}");
}
