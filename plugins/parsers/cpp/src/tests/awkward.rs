//! Macros, conditionals and broken code.

use super::CPP;
use inquest_parser_testing::AWKWARD_TEXT;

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
    CPP.check("a.cc", text, expected);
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
    CPP.check("a.cc", text, expected);
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    CPP.check_every_beginning("a.cc", AWKWARD_TEXT);
}
