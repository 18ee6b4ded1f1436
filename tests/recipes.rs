use crate::bench::{Bench, SMOLLM2, model, one_model_at_a_time, sample_claim};

#[test]
fn a_recipe_takes_arguments_in_every_form() {
    let bench = Bench::new();
    bench.write(
        "echo.rhai",
        "//! Repeats.\n//! @arg word -- What\n//! @arg times: int = 2 -- How often\n[arg(\"word\"), arg(\"times\")]",
    );
    bench.write("word.txt", "from a file\n");
    assert_eq!(bench.json(&["run", "echo.rhai", "hi"]).to_string(), r#"["hi",2]"#);
    assert_eq!(bench.json(&["run", "echo.rhai", "times=3", "--word", "@word.txt"]).to_string(), r#"["from a file",3]"#);
    assert_eq!(bench.ok(&["run", "echo.rhai", "hi", "4", "--json"]).out, "[\"hi\",4]\n");
    assert!(bench.ok(&["run", "echo.rhai", "--help"]).out.contains("--times <int>"));
    bench.fails(&["run", "echo.rhai"], "needs `word`");
    bench.fails(&["run", "echo.rhai", "hi", "many"], "type int");
    bench.fails(&["run", "absent"], "one of: case-notes");
}

#[test]
fn recipes_import_and_run_one_another() {
    let bench = Bench::new();
    bench.write(
        "kit/sums.rhai",
        "//! Adds.\nexport const TEN = 10;\nfn twice(x) { 2 * x }\nprint(\"ran\");\ntwice(arg(\"x\", 1))",
    );
    bench.write("kit/main.rhai", "import \"sums\" as sums;\n[sums::twice(sums::TEN), run(\"sums\", #{ x: 4 })]");
    assert_eq!(bench.ok(&["run", "kit/main.rhai"]).out, "ran\n[\n  20,\n  8\n]\n");
    bench.write("home/recipes/mine.rhai", "//! My own. In full.\n6 * 7");
    assert!(bench.ok(&["recipes"]).out.contains("My own. (yours)"));
    assert_eq!(bench.pipe(&[], "/mine").out, "42\n");
}

#[test]
fn a_recipe_reads_the_index_and_writes_only_under_the_output_folder() {
    let bench = Bench::indexed("--- a.txt\nsecret");
    bench.write("secret.txt", "secret");
    bench.write("away/module.rhai", "export const x = 1;");
    let absolute = format!("save(\"x\", {:?})", bench.path("absolute.txt"));
    for (code, cause) in [
        ("import \"away/module\" as m; m::x", "by name alone"),
        ("run(\"away/module.rhai\")", "by name alone"),
        ("import \"recipe\" as me;", "imports itself"),
        ("run(\"recipe\")", "more than 8 deep"),
        ("index(\"tree\")", "only reads an index"),
        ("note_add(\"a.txt\", \"x\")", "only reads an index"),
        ("purge(#{ yes: true })", "only reads an index"),
        ("files(#{ index: \"./other\" })", "cannot set `index`"),
        ("compare(\"./home/indexes/tree\", \"\")", "not a folder"),
        ("save(\"x\", \"../out.txt\")", "under the output folder"),
        ("manifest(#{ output: \"..\\\\out.csv\" })", "under the output folder"),
        (&absolute, "under the output folder"),
        ("save(\"x\", \".profile.txt\")", "hidden"),
        ("save(\"x\", \"run.sh\")", "must end in"),
        ("save(\"x\", \"tree/b.txt\")", "never written to"),
        ("save(\"x\", \"home/indexes/tree/inquest.json\")", "Inquest's own"),
        ("save(\"x\", \"secret.txt\")", "which Inquest did not write"),
        ("let text = \"x\"; loop { text += text }", "too large"),
        ("let all = [0]; loop { all += all }", "too large"),
        ("sleep(1000)", "cannot sleep"),
    ] {
        bench.write("recipe.rhai", code);
        bench.fails(&["run", "recipe.rhai"], cause);
    }
    bench.write("recipe.rhai", "save(`${search(\"@secret.txt\").len()}`, \"new/count.txt\")");
    for arguments in [&[][..], &[], &["--output-dir", "out"]] {
        bench.ok(&[&["run", "recipe.rhai"], arguments].concat());
    }
    assert_eq!(
        [bench.read("new/count.txt"), bench.read("out/new/count.txt"), bench.read("secret.txt")],
        ["0", "0", "secret"]
    );
    // Wine shows a link as the folder that it points to.
    #[cfg(all(unix, not(feature = "wine")))]
    {
        bench.sh("mkdir linked; ln -s ../away linked/new");
        bench.fails(&["run", "recipe.rhai", "--output-dir", "linked"], "a link may lead out");
    }
}

const PRODUCT: &str = r#"--- main.c
#include <openssl/evp.h>
#include "absent.h"
int promised(int x);
static unsigned state[] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a};
static void encrypt_all(void *context) { EVP_EncryptInit_ex(context, 0, 0, 0, 0); }
static void post(int to) { send(to, "https://example.com/upload", 9, promised(1)); }
int main(void) { encrypt_all(0); post(3); return 0; }
--- sum.c
int sum(const int *values, int count)
{
    int total = 0;
    for (int at = 0; at < count; at++) {
        if (values[at] > 0)
            total += values[at] * 3;
    }
    return total;
}
--- vendor/z.c
int z(void) { return 1; }"#;

#[test]
fn the_surveys_find_what_is_there() {
    let bench = Bench::indexed(PRODUCT);
    let found = bench.rows(&["run", "cryptography", "save=crypto.csv"], "sign evidence line");
    assert_eq!(found, ["library call EVP_EncryptInit_ex 5", "constant 0x6A09E667 4", "name only encrypt_all 5"]);
    assert_eq!(bench.read("crypto.csv").lines().count(), 4);
    assert_eq!(bench.rows(&["run", "network-surface"], "sign qualified"), ["library call post", "address post"]);
    let mut missing = bench.rows(&["run", "missing-code"], "missing line");
    missing.sort();
    assert_eq!(missing, ["absent.h 2", "promised 3"]);
    assert_eq!(bench.rows(&["run", "entry-paths", "send"], "name"), ["main"]);
    assert!(bench.ok(&["run", "entry-paths", "send"]).out.contains("└─ post"));
    let look = bench.ok(&["run", "first-look"]).out;
    assert!(
        look.contains("vendor  1") && look.contains("== Longest functions ==\nqualified") && look.contains("\nsum "),
        "{look}"
    );
    bench.ok(&["note", "add", "sum", "Triples"]);
    assert_eq!(bench.rows(&["run", "case-notes"], "qualified state text"), ["sum same Triples"]);
}

#[test]
fn the_comparisons_find_changes_and_copies() {
    let bench = Bench::indexed(PRODUCT);
    bench.ok(&["index", "tree", "--index", "./old"]);
    let copy = bench.read("tree/sum.c").replace("sum", "add").replace("total", "all");
    bench.write("tree/add.c", &copy);
    bench.write("tree/vendor/z.c", "int z(void) { return 2; }\n");
    bench.ok(&["index", "tree"]);
    let changes = bench.ok(&["run", "version-differences", "./old", "save=all.md"]).out;
    assert!(
        changes.contains("\nz ") && changes.contains("\nadd ") && bench.read("all.md").contains("| changed | z |"),
        "{changes}"
    );
    assert_eq!(bench.rows(&["run", "copied-code"], "function like"), ["sum add"]);

    bench.write("theirs/add.c", copy);
    bench.ok(&["index", "theirs"]);
    assert_eq!(bench.rows(&["run", "copied-code", "./old"], "function likeness like_at"), ["add renamed sum.c:1"]);
}

#[test]
fn the_claim_recipes_chart_and_read() {
    let bench = Bench::with_fixture();
    let claim = sample_claim();
    assert_eq!(bench.rows(&["run", "chart-claims", &claim, "format=md"], "file"), ["claim-1.md", "claim-2.md"]);
    assert_eq!(["claim-1.md", "claim-2.md"].map(|file| bench.read(file).contains("in a header")), [false, true]);
    assert!(bench.rows(&["run", "claim-analyze", &claim], "name").contains(&"bucket_take".to_owned()));
    bench.fails(&["run", "masked-reading", &claim], "needs a language model");

    let _turn = one_model_at_a_time();
    let arguments =
        ["run", "masked-reading", "A method comprising: capping a balance.", "refill", "--model", &model(SMOLLM2)];
    let verdicts = bench.rows(&arguments, "as_written masked");
    assert!(
        !verdicts.is_empty() && verdicts.iter().all(|it| !it.contains("null") && !it.contains("UNASSESSED")),
        "{verdicts:?}"
    );
}
