mod awkward;

use crate::Parser;
use inquest_parser_testing::Harness;

const C: Harness = Harness::new::<Parser>("c");
const UNSKIMMED: Harness = Harness::new::<unskimmed::Parser>("c");

/// A parser that gives every statement to the grammar.
mod unskimmed {
    use inquest_c_tokens::Dialect;
    use inquest_outline::Language;

    inquest_outline::parser!(UNSKIMMED, |_| tree_sitter_c::LANGUAGE.into());

    static UNSKIMMED: Language = Language {
        parse: Some(|language, grammar, source, found| {
            inquest_c_tokens::read(source, Dialect::C, found).parse(language, grammar, &source.text)
        }),
        ..crate::C
    };
}

#[test]
fn units_and_declarations() {
    let text = r#"#include "log.h"
#include <sys/types.h>
#define LIMIT (1 << 4) /* bytes */
typedef struct { int size; struct node *next; } list_t;
enum colour { RED, GREEN = 2 };
static const struct ops table = { .read = on_read };
int (*hook)(int);
extern char *format(const char *, ...);
int legacy();

/* Finds a node. */

static struct node *find(list_t *list, int key) { return 0; }
void (*handler(int number))(int) { return 0; }
int main(void) { return 0; }
"#;
    let expected = "
        import log.h own
        import sys/types.h
        unit 4-4 struct list_t
        unit 5-5 enum colour
        unit 13-13 function find(2) -> node is file_local
        unit 14-14 function handler(1)
        unit 15-15 function main(0) -> int is entry_point
        comment find: /* Finds a node. */
        declaration format(1..)
        declaration legacy(0..)
        variable LIMIT (1 << 4)
        variable size is int
        variable next is node
        variable RED
        variable GREEN = 2
        variable table = { .read = on_read } is ops
        variable hook)(int) is int
    ";
    C.check("a.c", text, expected);
}

#[test]
fn static_functions_of_a_header_are_not_local() {
    let text = "static inline int twice(int x) { return 2 * x; }
";
    let expected = "
        unit 1-1 function twice(1) -> int
    ";
    C.check("a.h", text, expected);
}

#[test]
fn calls_and_references() {
    let text = r#"struct device *current;
int run(struct file *file, int (*done)(int)) {
    int size = measure(file, LIMIT);
    file->ops->read(size);
    current->reset();
    ((struct pipe *) file)->flush();
    (*done)(va_arg(list, char *));
    sort(compare);
    asm volatile("lock; xadd %0, %1\n\t" "1: rdtsc" : "=r"(size) : "r"(seed()));
}
"#;
    let expected = "
        call plain measure(2)
        call member read(1) on file.ops
        call member reset(0) on current of device
        call member flush(0) of pipe
        call indirect done(1)
        call plain va_arg(2)
        call plain sort(1)
        call instruction lock
        call instruction xadd
        call instruction rdtsc
        call plain seed(0)
        reference LIMIT
        reference current
        reference list
        reference compare
    ";
    C.check("a.c", text, expected);
}

#[test]
fn macros_have_calls() {
    let text = r"#define LOG(level, f, ...) do { /* a comment
    of two lines */ if (level > QUIET) emit(level, f(1), __VA_ARGS__); sink->flush(); \
    } while (0)
#define NOW clock_read()
module_init(setup);
";
    let expected = "
        unit 1-3 macro LOG(2..)
        variable NOW clock_read()
        call plain emit
        call indirect f(1)
        call member flush(0) on sink
        call plain clock_read(0)
        call plain module_init(1)
        reference QUIET
        reference sink
        reference setup
    ";
    C.check("a.c", text, expected);
}

#[test]
fn numbers_in_every_spelling() {
    let text = r#"#define ERROR -22
int table[] = { 0xCAFEBABEul, 0755, 0b101, 1'000, -3, {4, 5}, 1.5, 1e3, 0x1p3, 'c', 99999999999999999999 };
int f(int x) { puts(PREFIX "a" L"b"); return x - 1; }
"#;
    let expected = r#"
        number -22 is -22
        number 0xCAFEBABEul is 3405691582
        number 0755 is 493
        number 0b101 is 5
        number 1'000 is 1000
        number -3 is -3
        number 4 is 4
        number 5 is 5
        number 1 is 1
        string "a"
        string L"b"
    "#;
    C.check("a.c", text, expected);
}

#[test]
fn tokens() {
    let text = r#"#define TWICE(x) add(x, BASE) // twice
int declared(size_t count);
static item_t *get(struct box *box) {
    int n = box->size + total;
    return fetch(n, "é", 'c', 7);
}
"#;
    let expected = r#"
        tokens define:keyword TWICE:function x:parameter add:call x:parameter BASE:variable // twice:comment
        tokens int:keyword declared:function size_t:keyword count:parameter
        tokens static:keyword item_t:type get:function struct:keyword box:type box:parameter
        tokens int:keyword n:variable box:parameter size:field total:variable
        tokens return:keyword fetch:call n:variable "é":string 'c':string 7:number
    "#;
    C.check("a.c", text, expected);
}

#[test]
fn plain_statements_give_what_the_grammar_would() {
    let text = r#"static const struct ops table[] = { { .read = on_read, .size = sizeof(struct page) * PAGES }, { NULL } };
int run(struct file *file, int (*done)(int), int count) {
    u32 *mask = lookup(file, (u32 *)base), size = count ? LIMIT : (u8)least;
    struct { int left; } pair;
    for (size = 0; size < count; size++) { item_t *each = next(); if (each) goto out; else done(size); }
    for (item_t *each = first(); each; each = each->next) visit(each, compare);
    if (file->ops->read(size)) do { step(KERN_ERR "a", mask); } while (more(0));
    switch (kind) { case FIRST: file->flags |= each; break; default: pair.left = (struct point){ .x = origin }.x; }
    list_for_each(file, head) { total += ({ int part = measure(); part; }); }
out:
    return container_of(file, struct owner, member)->ready && (*done)(count);
}
"#;
    let skimmed = C.lines("a.c", text);
    let whole = UNSKIMMED.lines("a.h", text);
    assert_eq!(skimmed, whole);
    for line in ["call indirect done(1)", "call plain step(2)", "call plain measure(0)"] {
        assert!(skimmed.iter().any(|found| found == line), "{line} is not in {skimmed:#?}");
    }
}
