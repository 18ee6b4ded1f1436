use crate::Parser;
use crate::page::Dialect;
use inquest_parser_testing::{AWKWARD_TEXT, Harness};

const TYPESCRIPT: Harness = Harness::new::<Parser>("typescript");
const TSX: Harness = Harness::new::<Parser>("tsx");
const HTML: Harness = Harness::new::<Parser>("html");
const VUE: Harness = Harness::new::<Parser>("vue");
const TYPED_HTML: Harness = Harness::new::<typed::Parser>("html");

/// A parser that takes any page's scripts for TSX, in which functions have an arity.
mod typed {
    inquest_outline::parser!(crate::HTML.typescript, |_| tree_sitter_typescript::LANGUAGE_TSX.into());
}

#[test]
fn typescript() {
    let text = "\
@Component({})
export abstract class Store<T> extends Base<T> implements Sized {
  constructor(private readonly log: Logger, size?: number) {}
  @Cached()
  private async load(key: string, n = 1, ...rest: T[]): Promise<Row> {
    this.log.info((key as Key).hash());
  }
  abstract size(): number;
}
interface Sized extends Counted { size(): number; name: string }
enum Mode { Fast, Slow = 2 }
namespace io { export function read(a: string): Row; export function read(a: any) {} }
";
    let expected = "
        unit 1-9 class Store : Base, Sized
        unit 3-3 method Store.constructor(1..2) of Store
        unit 4-7 method Store.load(1..) -> Row of Store is file_local
        unit 8-8 method Store.size(0) -> number of Store is bodiless
        unit 10-10 interface Sized : Counted
        unit 10-10 method Sized.size(0) -> number of Sized is bodiless
        unit 11-11 enum Mode
        unit 12-12 function io.read(1)
        declaration read(1)
        variable log: Logger is Logger
        variable name: string is string
        variable Fast
        variable Slow = 2
        call plain Component(1)
        call plain Cached(0)
        call member info(1) on this.log of Logger
        call member hash(0) of Key
    ";
    TYPESCRIPT.check("a.ts", text, expected);
}

#[test]
fn tsx() {
    let text = "\
export const Page = ({ rows }: Props): Element => (
  <ui.List>{rows.map(draw)}</ui.List>
);
";
    let expected = "
        unit 1-3 function Page(1) -> Element
        call member List on ui
        call member map(1) on rows
    ";
    TSX.check("a.tsx", text, expected);
}

#[test]
fn html() {
    let text = r#"<p>function prose() {} é</p>
<!-- <script>function old() {}</script> -->
<script src="js/app.js?v=1"></script>
<script type="application/json">{"a": 1}</script>
<script type="text/template">function shown() {}</script>
<SCRIPT data-x="a>b">
function start() { go(); } // ends</SCRIPT><script type=module>
const stop = () => {};
</script>
"#;
    let expected = r#"
        import js/app.js with *=*
        unit 7-7 function start(0)
        unit 8-8 function stop(0)
        call plain go(0)
        tokens <p>function prose() {} é</p> <!-- <script>function old() {}</script> -->:comment
        tokens script:keyword src="js/app.js?v=1":comment script:keyword
        tokens <script type="application/json">{"a": 1}</script> <script type="text/template">function shown() {}</script>:comment
        tokens SCRIPT:keyword data-x="a>b":comment
        tokens function:keyword start:function go:call // ends:comment SCRIPT:keyword script:keyword type=module:keyword
        tokens const:keyword stop:function
        tokens script:keyword
    "#;
    TYPED_HTML.check("a.html", text, expected);
}

#[test]
fn vue() {
    let text = r#"<template><b @click="save">Save</b></template>
<script lang="ts">
import Row from './Row.vue';
export default { methods: { save(row: Row): void { row.store(); this.close(); } } };
</script>
"#;
    let expected = "
        import ./Row.vue with Row=default own
        unit 4-4 method save(1) -> void of a
        call member store(0) on row of Row
        call member close(0) on this
    ";
    VUE.check("a.vue", text, expected);
}

#[test]
fn a_page_takes_the_dialect_of_its_scripts() {
    assert_eq!(Dialect::of("<script>a</script><script lang='ts'>b</script>"), Dialect::TypeScript);
    assert_eq!(Dialect::of("<!-- <script lang=ts> --><script>a</script>"), Dialect::JavaScript);
}

#[test]
fn a_script_that_names_no_language_is_javascript() {
    HTML.check("a.html", "<script>function start(a) {}</script>", "unit 1-1 function start(0..)");
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    TYPESCRIPT.check_every_beginning("a.ts", AWKWARD_TEXT);
}

#[test]
fn every_beginning_of_a_page_gives_a_sound_answer() {
    let text = "é<!-- é --><script src='é' a=é>f('é')</script>é<script/>";
    HTML.check_every_beginning("a.html", text);
}
