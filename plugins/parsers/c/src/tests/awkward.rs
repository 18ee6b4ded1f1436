//! Macros, conditionals and broken code.

use super::C;
use inquest_parser_testing::AWKWARD_TEXT;

#[test]
fn old_style_definitions() {
    let text = "\
static char *
copy(to, done)
    register char *to;
    int (*done)();
{ done(); }
main(argc) int argc; { copy(); }
int proto PARAMS((int a)) { }
";
    let expected = "
        unit 1-5 function copy(2) -> char is file_local
        unit 6-6 function main(1) is entry_point
        unit 7-7 function proto(1) -> int
        call indirect done(0)
        call plain copy(0)
    ";
    C.check("a.c", text, expected);
}

#[test]
fn macros_around_a_name() {
    let text = "\
static int __init setup(char __user *name) { return 0; }
static void __printf(1, 2) say(const char *format, ...) __releases(lock) { }
API(Handle) EXPORT open_it(UNUSED(int flags), int mode UNUSED) { }
UNUSED(static inline int wrapped(int x)) { }
EXPORT int WINAPI declared(void) __attribute__((pure));
static int __initdata count __aligned(8) = 1;
struct __packed header { char tag[4] NONSTRING; };
";
    let expected = "
        unit 1-1 function setup(1) -> int is file_local
        unit 2-2 function say(1..) -> void is file_local
        unit 3-3 function open_it(2) -> Handle
        unit 4-4 function wrapped(1) -> int is file_local
        unit 7-7 struct header
        declaration declared(0)
        variable count __aligned(8) = 1 is int
        variable tag[4] is char
    ";
    C.check("a.c", text, expected);
}

#[test]
fn macros_without_semicolons() {
    let text = "\
BEGIN_DECLS

DEFINE_LOCK(big)
static int first(void) {
    ENTER
    list_for_each(item, head) {
        visit(item);
    }
    for_each_cpu(cpu)
        wake(cpu);
    container_of(item, struct node, link);
}
module_init(first)
int second(void) { }
END_DECLS
";
    let expected = "
        unit 4-12 function first(0) -> int is file_local
        unit 14-14 function second(0) -> int
        call plain DEFINE_LOCK(1)
        call plain list_for_each(2)
        call plain visit(1)
        call plain for_each_cpu(1)
        call plain wake(1)
        call plain container_of(3)
        call plain module_init(1)
    ";
    C.check("a.c", text, expected);
}

#[test]
fn braces_in_both_arms() {
    let text = "\
#ifdef WIDE
int wmain(int argc) {
#else
void narrow(void) { }
int main(int argc) {
#endif
#if FAST
    if (quick()) {
#else
    if (slow()) {
#endif
        go();
    }
}
#if 0
this isn't code {
#endif
#ifdef A
int same(int a)
#else
int same(void)
#endif
{ }
";
    let expected = "
        unit 2-14 function wmain(1) -> int is entry_point
        unit 4-4 function narrow(0) -> void
        unit 5-14 function main(1) -> int is entry_point
        unit 19-23 function same(1) -> int
        call plain quick(0)
        call plain slow(0)
        call plain go(0)
    ";
    C.check("a.c", text, expected);
}

#[test]
fn a_missing_brace_loses_no_function() {
    let text = "\
int a(void)
{
    if (x) {
        go();
}
int b(void)
{
}
";
    let expected = "
        unit 1-5 function a(0) -> int
        unit 6-8 function b(0) -> int
        problem 3-3
    ";
    C.check("a.c", text, expected);
}

#[test]
fn cut_off_in_the_middle() {
    let text = "\
int a(void) { }
int b(void) {
    go(1);
    stop(
";
    let expected = "
        unit 1-1 function a(0) -> int
        unit 2-4 function b(0) -> int
        call plain go(1)
        call plain stop
        problem 4-4
    ";
    C.check("a.c", text, expected);
}

#[test]
fn merge_conflict_in_c() {
    let text = "\
<<<<<<< ours
int a(void) {
=======
int a(int x) {
>>>>>>> theirs
}
int b(void) { }
";
    let expected = "
        unit 2-6 function a(0) -> int
        unit 7-7 function b(0) -> int
        problem 1-1
        problem 3-3
        problem 5-5
    ";
    C.check("a.c", text, expected);
}

#[test]
fn macros_that_make_elements() {
    let text = r#"enum code { ERRORS(AS_NAME) LAST };
int base = (unsigned long)__va(0x400), end;
MACHINE_START(BOARD, "board")
    .init = board_init,
MACHINE_END
"#;
    let expected = "
        variable LAST
        variable base = (unsigned long)__va(0x400) is int
        variable end is int
        call plain ERRORS(1)
        call plain __va(1)
        call plain MACHINE_START(2)
        reference AS_NAME
        reference BOARD
        reference board_init
    ";
    C.check("a.c", text, expected);
}

#[test]
fn one_statement_in_each_arm() {
    let text = "\
void f(int x) {
    if (x)
#ifdef FAST
        quick(uint8_t, +);
#else
        slow(x);
#endif
    else
        stop();
}
";
    let expected = "
        call plain quick(2)
        call plain slow(1)
        call plain stop(0)
    ";
    C.check("a.c", text, expected);
}

#[test]
fn twenty_thousand_nested_braces() {
    let body = "{".repeat(20_000) + &"}".repeat(20_000);
    C.check(
        "a.c",
        &format!("void deep(void) {body}\nvoid after(void) {{}}"),
        "unit 1-1 function deep(0) -> void\nunit 2-2 function after(0) -> void",
    );
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    C.check_every_beginning("a.c", AWKWARD_TEXT);
}
