use crate::Parser;
use inquest_parser_testing::Harness;

const CSHARP: Harness = Harness::new::<Parser>("csharp");

#[test]
fn units() {
    let text = "\
using System.IO;
using Map = Store.Table;
namespace Shop.Stock;
public record Item(string Name) : Entity;
public class Shelf<T> : Base<T>, IDisposable {
    const int Limit = 0x10;
    public int Count { get => count; private set { count = value; } }
    public string Label { get; set; }
    T this[int at] => items[at];
    Shelf(int size = 1, params T[] items) : base(size) {}
    ~Shelf() {}
    public static bool operator ==(Shelf<T> a, Shelf<T> b) => true;
    [Fact] private void Fills() { int Twice(int x) => 2 * x; }
}
static class Program { static void Main() {} static int Words(this string text, char gap) => 0; }
interface ISized { int Size(); }
";
    let expected = "
        package Shop.Stock
        import System.IO with *=*
        import Store with Map=Table
        unit 4-4 class Shop.Stock.Item : Entity
        unit 5-14 class Shop.Stock.Shelf : Base, IDisposable
        unit 7-7 method Shop.Stock.Shelf.Count(0) -> int of Shelf
        unit 7-7 method Shop.Stock.Shelf.Count(1) of Shelf
        unit 9-9 method Shop.Stock.Shelf.this[](1) -> T of Shelf
        unit 10-10 method Shop.Stock.Shelf.Shelf(0..) of Shelf
        unit 11-11 method Shop.Stock.Shelf.~Shelf(0) of Shelf
        unit 12-12 method Shop.Stock.Shelf.operator==(2) -> bool of Shelf
        unit 13-13 method Shop.Stock.Shelf.Fills(0) -> void of Shelf is file_local test
        unit 13-13 function Shop.Stock.Shelf.Fills.Twice(1) -> int is test
        unit 15-15 class Shop.Stock.Program
        unit 15-15 method Shop.Stock.Program.Main(0) -> void of Program is entry_point
        unit 15-15 method Shop.Stock.Program.Words(1) -> int of string
        unit 16-16 interface Shop.Stock.ISized
        unit 16-16 method Shop.Stock.ISized.Size(0) -> int of ISized is bodiless
        variable Name is string
        variable Limit = 0x10 is int
        variable Count is int
        variable Label is string
    ";
    CSHARP.check("a.cs", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = r#"class A { void Run(Cache cache) {
    cache?.Put(key: $"k{id:x}", 1).Flush();
    Log log = new(); again: log.Write(nameof(cache));
} }
"#;
    let expected = r#"
        call member Put(2) on cache of Cache
        call member Flush(0) after Put
        call construct Log(0)
        call member Write(1) on log of Log
        tokens class:keyword A:type void:keyword Run:function Cache:type cache:parameter
        tokens cache:parameter Put:call key:parameter $"k:string id:variable :x:string ":string 1:number Flush:call
        tokens Log:type log:variable new:keyword again:variable log:variable Write:call nameof:keyword cache:parameter
    "#;
    CSHARP.check("a.cs", text, expected);
}

#[test]
fn every_arm_of_a_conditional() {
    let text = "\
class A {
#if OLD
    public
#else
    internal
#endif
    void Shared() {}
#if OLD
    void Early() { Close(); }
    A()
#else
    void SetUp()
#endif
    { Start(); }
}
";
    let expected = "
        unit 1-15 class A
        unit 3-7 method A.Shared(0) -> void of A
        unit 9-9 method A.Early(0) -> void of A
        unit 10-14 method A.A(0) of A
        unit 12-12 method A.SetUp of A
        call plain Close(0)
        call plain Start(0)
        problem 12-12
    ";
    CSHARP.check("a.cs", text, expected);
}
