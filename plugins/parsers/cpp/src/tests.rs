mod awkward;

use crate::Parser;
use inquest_parser_testing::Harness;

const CPP: Harness = Harness::new::<Parser>("cpp");

#[test]
fn classes_and_methods() {
    let text = "\
using namespace std;
namespace db { namespace {
void Hidden() {}
}
template <typename T, int N = 2>
class Table final : public base::Store<T>, Counted {
 public:
  explicit Table(int size = 0) : size_{size}, Counted(1) {}
  ~Table();
  Table(const Table&) = delete;
  virtual Status Open(std::map<int, T> a) const = 0;
  bool operator==(const Table& o) const { return true; }
  operator bool() const { return true; }
  friend void swap(Table& a, Table& b) {}
  std::function<void(int)> callback_;
};
class Forward;
}
template <class T> std::unique_ptr<Iterator> db::Table<T>::Scan(int from) try { return {}; } catch (...) {}
auto db::Free() -> Slice* { struct Local { void operator()() {} }; }
";
    let expected = "
        import std with *=*
        unit 3-3 function db::Hidden(0) -> void is file_local
        unit 5-16 class db::Table : base::Store, Counted
        unit 8-8 method db::Table::Table(0..1) of Table
        unit 11-11 method db::Table::Open(1) -> Status of Table is bodiless
        unit 12-12 method db::Table::operator==(1) -> bool of Table
        unit 13-13 method db::Table::operator bool(0) of Table
        unit 14-14 function db::Table::swap(2) -> void
        unit 19-19 method db::Table::Scan(1) -> Iterator of Table
        unit 20-20 function db::Free(0) -> Slice
        unit 20-20 struct Local
        unit 20-20 method Local::operator()(0) -> void of Local
        signature void Hidden()
        signature template <typename T, int N = 2> class Table final : public base::Store<T>, Counted
        signature explicit Table(int size = 0) : size_{size}, Counted(1)
        signature virtual Status Open(std::map<int, T> a) const
        signature bool operator==(const Table& o) const
        signature operator bool() const
        signature friend void swap(Table& a, Table& b)
        signature template <class T> std::unique_ptr<Iterator> db::Table<T>::Scan(int from) try
        signature auto db::Free() -> Slice*
        signature struct Local
        signature void operator()()
        declaration ~Table(0) of Table
    ";
    CPP.check("a.cc", text, expected);
}

#[test]
fn receivers() {
    let text = "\
class Writer : Base {
  void Add(const Slice& key, std::unique_ptr<Log> log) {
    MutexLock lock(Mutex());
    key.size();
    log->Append(1, 2);
    log.reset();
    file_->Sync().ok();
    this->Flush();
    auto* batch = new leveldb::Batch(3);
    batch->Clear();
    static_cast<Cache*>(raw)->Erase();
    std::sort(config::kFirst, [&](Row& row) { row.Rank(); });
  }
  File* file_ = nullptr;
};
";
    let expected = "
        variable file_ = nullptr is File
        call construct MutexLock(1)
        call plain Mutex(0)
        call member size(0) on key of Slice
        call member Append(2) on log of Log
        call member reset(0) on log of unique_ptr
        call member Sync(0) on file_ of File
        call member ok(0) after Sync
        call member Flush(0) on this of Writer
        call construct Batch(1) on leveldb
        call member Clear(0) on batch of Batch
        call member Erase(0) of Cache
        call scoped sort(2) on std
        call member Rank(0) on row of Row
        reference file_
        reference raw
        reference kFirst on config
    ";
    CPP.check("a.cc", text, expected);
}

#[test]
fn tokens() {
    let text = r#"Status DB::Put(const Slice& key) override { auto s = R"x(a)")x"; return ns::Make(key.data(), size_); }
"#;
    let expected = r#"
        tokens Status:type DB:type Put:function const:keyword Slice:type key:parameter override:keyword auto:keyword s:variable R"x(a)")x":string return:keyword ns:type Make:call key:parameter data:call size_:variable
    "#;
    CPP.check("a.cc", text, expected);
}

#[test]
fn operators_templates_and_lambdas() {
    let text = "\
template <typename... Ts> struct Pack<int, Ts...> { template <class U> U &operator[](U i) { return at<U>(i); } };
Money operator+(Money a, Money b) { return add(a, b); }
void *operator new[](size_t size) { return grab(size); }
template <> int largest<int>(int a) {
  auto pick = [&, n = count()]<class T>(T x) mutable -> int { return rank(x); };
  return pick(a);
}
";
    let expected = "
        unit 1-1 struct Pack
        unit 1-1 method Pack::operator[](1) -> U of Pack
        unit 2-2 function operator+(2) -> Money
        unit 3-3 function operator new[](1) -> void
        unit 4-7 function largest(1) -> int
        call plain at(1)
        call plain add(2)
        call plain grab(1)
        call plain count(0)
        call plain rank(1)
        call indirect pick(1)
    ";
    CPP.check("a.cc", text, expected);
}
