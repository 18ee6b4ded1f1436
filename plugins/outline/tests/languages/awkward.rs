use crate::check;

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
    check("a.c", text, expected);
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
    check("a.c", text, expected);
}

#[test]
fn macros_in_a_class() {
    let text = r#"class LEVELDB_EXPORT LOCKABLE("db") DB : public Base {
  Q_OBJECT
 public slots:
  DECLARE_TYPE(DB)
  DB() NOEXCEPT_IF(x) {}
  void Compact() EXCLUSIVE_LOCKS_REQUIRED(mu) { }
  void Wait() LOCKS_EXCLUDED(mu);
  Table* const table GUARDED_BY(mu);
  DISALLOW_COPY(DB);
};
"#;
    let expected = "
        unit 1-10 class DB : Base
        unit 5-5 method DB::DB(0) of DB
        unit 6-6 method DB::Compact(0) -> void of DB
        declaration Wait(0) of DB
        variable table is Table
    ";
    check("a.cc", text, expected);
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
    check("a.c", text, expected);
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
    check("a.c", text, expected);
}

#[test]
fn functions_made_by_macros() {
    let text = r#"TEST(Table, Empty) { }
TEST_F(DBTest, Reopen) { }
TEST_CASE("adds up") { }
SYSCALL_DEFINE2(link, const char __user *, from, int, mode) { return from + mode; }
PHP_FUNCTION(strlen) { }
"#;
    let expected = "
        unit 1-1 function Table::Empty is test
        unit 2-2 method DBTest::Reopen of DBTest is test
        unit 3-3 function adds up is test
        unit 4-4 function sys_link(2) is entry_point
        unit 5-5 function strlen
        no reference
    ";
    check("a.cc", text, expected);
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
    check("a.c", text, expected);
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
    check("a.c", text, expected);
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
    check("a.c", text, expected);
}

#[test]
fn merge_conflict_in_java() {
    let text = "\
class A {
<<<<<<< ours
  void a() {}
=======
  void b() {}
>>>>>>> theirs
}
";
    let expected = "
        unit 1-7 class A
        unit 3-3 method A.a(0) -> void of A
        unit 5-5 method A.b(0) -> void of A
        problem 2-2
        problem 4-4
        problem 6-6
    ";
    check("A.java", text, expected);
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
    check("a.c", text, expected);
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
    check("a.c", text, expected);
}

#[test]
fn twenty_thousand_nested_braces() {
    let body = "{".repeat(20_000) + &"}".repeat(20_000);
    check(
        "a.c",
        &format!("void deep(void) {body}\nvoid after(void) {{}}"),
        "unit 1-1 function deep(0) -> void\nunit 2-2 function after(0) -> void",
    );
    check(
        "a.rs",
        &format!("fn deep() {body}\nfn after() {{}}"),
        "unit 1-1 function deep(0)\nunit 2-2 function after(0)",
    );
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    let text = "#if A\n#define M(x) 'é' \\\n f(x)\nclass B : C<D> { int g(int a) { return h(\"\\\"\", R\"(é)\"); } };\n#else\n/* é */ }";
    for path in ["a.c", "a.cc", "a.go", "A.java", "a.js", "a.py", "a.rs", "a.ts"] {
        for (end, _) in text.char_indices() {
            // Rendering asserts that spans lie in the text, that units nest and that tokens do not overlap.
            assert_eq!(crate::render::lines(path, &text[..end])[0], "package ");
        }
    }
}

#[test]
fn every_beginning_of_a_script_or_a_page_gives_a_sound_answer() {
    let texts = [
        ("a.rb", "class É < B\n  def f(a) = g(<<~X, :é, \"#{@b}\")\n é\n X\nend"),
        ("a.php", "é<?php use A\\{B as C}; class É { function f(C $a) { \"{$a->é}\"; } } ?>é"),
        ("a.sh", "é() { [[ $a == @(é|b) ]] && . \"${b%é}/c\" <<X\n$(é \\é)\nX\n}"),
        ("a.lua", "local a = require 'é'\nfunction a:b(...) return [[é]] end"),
        ("a.zig", "const A = struct { fn @\"é\"(self: A) void { b(.{ .c = 'é' }); } };"),
        ("a.html", "é<!-- é --><script src='é' a=é>f('é')</script>é<script/>"),
        ("a.jsp", "é<%@ page import=\"é.A\" %><%-- é --%><%= f(\"é\") %><% <![CDATA[é]]> %>"),
        ("a.ipynb", r#"{"cell_type": "code", "source": ["%é\n", "f(\"\u00e9\é\")"]}"#),
        ("a.pyx", "cdef class É:\n  cdef B f(self, int (*é)(), c=*) nogil:\n    cdef C d = <C>sizeof(é), '\\é'"),
    ];
    for (path, text) in texts {
        for (end, _) in text.char_indices() {
            assert_eq!(crate::render::lines(path, &text[..end])[0], "package ");
        }
    }
}
