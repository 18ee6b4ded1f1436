//! A real component that misbehaves in the way that the first letter of a file asks for.

use crate::bench::{Bench, repository};

/// Zeroed memory reads as `ok` with an empty outline, whose lists lie at offsets 4, 12, 20 and so on.
const UNRULY: &str = r#"(module
  (memory (export "memory") 64)
  (global $free (mut i32) (i32.const 4096))
  (global $calls (mut i32) (i32.const 0))
  (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32)
    global.get $free
    (global.set $free (i32.add (global.get $free) (i32.const 1024))))
  (func $deeper (call $deeper) unreachable)
  (func $parse (export "inquest:plugin/parsing@1.0.0#parse") (param i32 i32 i32 i32 i32 i32 i32 i32) (result i32)
    (local $letter i32)
    (if (global.get $calls) (then unreachable))
    (global.set $calls (i32.const 1))
    (local.set $letter (i32.load8_u (local.get 4)))
    (if (i32.eq (local.get $letter) (i32.const 116)) (then unreachable))
    (if (i32.eq (local.get $letter) (i32.const 108)) (then (loop (br 0))))
    (if (i32.eq (local.get $letter) (i32.const 115)) (then (call $deeper)))
    (if (i32.eq (local.get $letter) (i32.const 109))
      (then (loop (br_if 0 (i32.ne (memory.grow (i32.const 16)) (i32.const -1)))) unreachable))
    (if (i32.eq (local.get $letter) (i32.const 104)) (then (i32.store (i32.const 8) (i32.const 3000000))))
    (if (i32.eq (local.get $letter) (i32.const 98))
      (then (i32.store (i32.const 60) (i32.const 512)) (i32.store (i32.const 64) (i32.const 1))
            (i32.store (i32.const 516) (i32.const 9999))))
    (if (i32.eq (local.get $letter) (i32.const 99))
      (then (i32.store (i32.const 60) (i32.const 512)) (i32.store (i32.const 64) (i32.const 1))
            (i32.store (i32.const 516) (i32.const 2))))
    i32.const 0)
  (func (export "inquest:plugin/parsing@1.0.0#classify") (param i32 i32 i32 i32 i32 i32 i32 i32) (result i32)
    unreachable))"#;

const MANIFEST: &str = "name = 'unruly'\nkind = 'parser'\n[[language]]\nname = 'odd'\nextensions = ['odd']\n";

fn parser_component(module: &str) -> Vec<u8> {
    let mut module = wat::parse_str(module).unwrap();
    let mut resolve = wit_parser::Resolve::new();
    let (package, _) = resolve.push_dir(repository("wit/1.0")).unwrap();
    let world = resolve.select_world(&[package], Some("parser")).unwrap();
    wit_component::embed_component_metadata(&mut module, &resolve, world, wit_component::StringEncoding::UTF8, false)
        .unwrap();
    wit_component::ComponentEncoder::default().validate(true).module(&module).unwrap().encode().unwrap()
}

fn bench_with(component: Vec<u8>) -> Bench {
    let bench = Bench::new();
    bench.write("home/plugins/unruly/plugin.toml", MANIFEST);
    bench.write("home/plugins/unruly/plugin.wasm", component);
    bench.write("home/config.toml", "[sandbox]\nseconds = 3\nmemory-mib = 64\noutput-mib = 1\n");
    bench.write("tree/z.c", "int unharmed(void) { return 1; }\n");
    bench
}

#[test]
fn a_plugin_that_fails_costs_one_file_its_structure() {
    let bench = bench_with(parser_component(UNRULY));
    let faults = [
        ("bad", "broke its contract: the span 0..9999 is outside the text"),
        ("cé", "broke its contract: the span 0..2 is outside the text or inside a character"),
        ("huge", "returned more than 1 MiB"),
        ("loop", "ran for more than 3 s"),
        ("memory", "asked for more than 64 MiB"),
        ("stack", "crashed: wasm trap: call stack exhausted"),
        ("trap", "crashed: wasm trap: wasm `unreachable`"),
    ];
    faults.iter().for_each(|(name, _)| bench.write(&format!("tree/{name}.odd"), format!("{name} needle\n")));
    // The plugin traps if an instance is ever used twice.
    (0..5).for_each(|number| bench.write(&format!("tree/fine{number}.odd"), "fine\n"));

    let run = bench.ok(&["index", "tree"]);
    let reasons = bench.rows(&["files", "--status", "text"], "path reason");
    assert_eq!(reasons.len(), faults.len(), "{reasons:#?}");
    for ((name, fault), reason) in faults.iter().zip(&reasons) {
        assert!(reason.starts_with(&format!("{name}.odd the parser `unruly` {fault}")), "{reason}");
        assert!(run.err.contains(&format!("{name}.odd: the parser `unruly` {fault}")), "{}", run.err);
    }
    assert_eq!(bench.json(&["search", "needle"])["total"], faults.len());
    assert_eq!(bench.json(&["files", "--status", "parsed"])["total"], 6);
    assert_eq!(bench.rows(&["functions"], "name"), ["unharmed"]);
}

#[test]
fn a_plugin_of_another_world_is_refused_with_the_remedy() {
    let wants_a_clock =
        r#"(component (import "wasi:clocks/monotonic-clock@0.2.0" (instance (export "now" (func (result u64))))))"#;
    let from_the_future = r#"(component (instance $all) (export "inquest:plugin/parsing@2.0.0" (instance $all)))"#;
    for (component, cause) in [
        (wants_a_clock, "it imports `wasi:clocks"),
        (from_the_future, "it was built for version 2.0.0"),
        (UNRULY, "it is not a WebAssembly component"),
    ] {
        let bench = bench_with(wat::parse_str(component).unwrap());
        bench.write("tree/a.odd", "text\n");
        let run = bench.ok(&["index", "tree"]);
        assert!(run.err.contains(&format!("a.odd: the parser `unruly` cannot be loaded: {cause}")), "{run:#?}");
        assert_eq!(bench.rows(&["functions"], "name"), ["unharmed"]);
        bench.fails(&["plugin", "check", "home/plugins/unruly"], cause);
    }
}

#[test]
fn a_check_names_the_sample_that_breaks_a_plugin() {
    let bench = bench_with(parser_component(UNRULY));
    bench.write("wide.odd", "bad\n");
    bench.write("stray.even", "fine\n");
    bench.fails(&["plugin", "check", "home/plugins/unruly", "stray.even"], "stray.even: plugin.toml does not claim");
    bench.fails(
        &["plugin", "check", "home/plugins/unruly", "wide.odd"],
        "wide.odd: the parser `unruly` broke its contract: the span 0..9999",
    );
}

#[test]
fn only_what_is_needed_is_compiled_and_a_damaged_cache_is_replaced() {
    let bench = Bench::new();
    bench.write("tree/a.go", "package a\nfunc F() {}\n");
    let index = || {
        let mut command = bench.command(crate::bench::BINARY);
        let run = crate::bench::finish(command.env_remove("INQUEST_CACHE").args(["index", "tree", "--force"]), "");
        assert!(run.out.contains("1 function"), "{run:#?}");
        let cached: Vec<_> =
            std::fs::read_dir(bench.path("home/cache/compiled")).unwrap().map(|it| it.unwrap().path()).collect();
        assert_eq!(cached.len(), 1);
        (cached[0].clone(), cached[0].metadata().unwrap().modified().unwrap())
    };
    let (file, compiled_at) = index();
    assert_eq!(index().1, compiled_at);
    std::fs::write(&file, "damaged").unwrap();
    assert!(index().0.metadata().unwrap().len() > 1000);
}
