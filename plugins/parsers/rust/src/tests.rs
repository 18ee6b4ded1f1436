use crate::Parser;
use inquest_parser_testing::{AWKWARD_TEXT, Harness};

const RUST: Harness = Harness::new::<Parser>("rust");

#[test]
fn units() {
    let text = r#"use crate::db::{self, log::{Writer as W, *}, Row};
use std::fmt;
mod inner;
const LIMIT: usize = 4;
/// Keeps things.
#[derive(Debug)]
pub struct Store<T> { log: Arc<Logger> }
trait Sized: Counted { fn size(&self) -> usize; }
impl<T> fmt::Display for Store<T> {
    #[inline]
    fn new(self: Pin<&mut Self>, size: u32) -> Self {}
}
extern "C" { fn puts(s: *const u8, ...); }
cfg_unix! { pub fn signal() {} }
macro_rules! twice { ($x:expr) => { add($x, $x) }; }
#[cfg(test)]
mod tests { fn helper() {} }
#[tokio::test]
async fn works() {}
fn main() {}
"#;
    let expected = "
        import crate with db=db own
        import crate::db::log with W=Writer *=* own
        import crate::db with Row=Row own
        import std with fmt=fmt
        import self::inner as inner own
        unit 6-7 struct Store : fmt::Display
        unit 8-8 interface Sized : Counted
        unit 8-8 method Sized::size(0) -> usize of Sized is bodiless
        unit 10-11 method Store::new(1) -> Store of Store
        unit 14-14 function signal(0)
        unit 15-15 macro twice
        unit 17-17 function tests::helper(0) is test
        unit 18-19 function works(0) is test
        unit 20-20 function main(0) is entry_point
        comment Store: /// Keeps things.
        declaration puts(1..)
        variable LIMIT: usize = 4 is usize
        variable log: Arc<Logger> is Logger
    ";
    RUST.check("a.rs", text, expected);
}

#[test]
fn calls() {
    let text = "\
struct Store { log: Box<dyn Log> }
impl Store {
    fn run(&self, row: &mut Row, done: impl Fn()) {
        let len = len(row);
        let queue = Queue::new();
        queue.push(0xFF_u8, 010)?.wait::<T>();
        self.log.write(Self::LIMIT, on_end);
        assert_eq!(row.key(1, 2).hash(), db::open(-3));
        if let Some(x) = Self::find() { done(x, Row { len }) }
    }
}
";
    let expected = "
        call plain len(1)
        call scoped new(0) on Queue
        call member push(2) on queue of Queue
        call member wait(0) after push
        call member write(2) on this.log of Log
        call plain assert_eq
        call member key(2) on row of Row
        call member hash(0) after key
        call scoped open(1) on db
        call scoped find(0) on Store
        call indirect done(2)
        call construct Row
        reference LIMIT on Store
        reference on_end
        reference Some
        number 0xFF_u8 is 255
        number 010 is 10
        number 1 is 1
        number 2 is 2
        number -3 is -3
    ";
    RUST.check("a.rs", text, expected);
}

#[test]
fn tokens() {
    let text = r#"fn f(a: &T) -> u8 { let b = a.size; g(b, "s") } // end
"#;
    let expected = r#"
        tokens fn:keyword f:function a:parameter T:type u8:keyword let:keyword b:variable a:parameter size:field g:call b:variable "s":string // end:comment
    "#;
    RUST.check("a.rs", text, expected);
}

#[test]
fn twenty_thousand_nested_braces() {
    let body = "{".repeat(20_000) + &"}".repeat(20_000);
    RUST.check(
        "a.rs",
        &format!("fn deep() {body}\nfn after() {{}}"),
        "unit 1-1 function deep(0)\nunit 2-2 function after(0)",
    );
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    RUST.check_every_beginning("a.rs", AWKWARD_TEXT);
}
