use crate::Parser;
use inquest_parser_testing::Harness;

const SWIFT: Harness = Harness::new::<Parser>("swift");

#[test]
fn units() {
    let text = r#"import Foundation
final class Shelf: Base, Sized {
    var count = 0 { didSet { redraw() } }
    var isEmpty: Bool { count == 0 }
    init(of items: Item..., label: String = "") {}
    #if DEBUG
    private func dump() {}
    #else
    deinit {}
    #endif
    static func == (a: Shelf, b: Shelf) -> Bool { true }
}
protocol Sized { func size() -> Int }
extension String { func words(_ gap: Character) -> Int { 0 } }
class ShelfTests: XCTestCase { func testFills() {} }
"#;
    let expected = "
        import Foundation
        unit 2-12 class Shelf : Base, Sized
        unit 3-3 method Shelf.count(1) of Shelf
        unit 4-4 method Shelf.isEmpty(0) -> Bool of Shelf
        unit 5-5 method Shelf.init(0..) of Shelf
        unit 7-7 method Shelf.dump(0) of Shelf is file_local
        unit 9-9 method Shelf.deinit(0) of Shelf
        unit 11-11 method Shelf.==(2) -> Bool of Shelf
        unit 13-13 interface Sized
        unit 13-13 method Sized.size(0) -> Int of Sized is bodiless
        unit 14-14 method String.words(1) -> Int of String
        unit 15-15 class ShelfTests : XCTestCase
        unit 15-15 method ShelfTests.testFills(0) of ShelfTests is test
        variable count = 0
        variable isEmpty: Bool is Bool
    ";
    SWIFT.check("a.swift", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = r#"func run(with cache: Cache) {
    let total = 1 + cache.put(key: "k\(id)") { $0 }
    outer: for item in items[0] { Shelf().fill(item); break outer }
}
"#;
    let expected = r#"
        call member put(2) on cache of Cache
        call plain Shelf(0)
        call member fill(1) of Shelf after Shelf
        tokens func:keyword run:function with:parameter cache:parameter Cache:type
        tokens let:keyword total:variable 1:number cache:parameter put:call key:parameter "k:string id:variable ":string $0:keyword
        tokens outer:variable for:keyword item:variable in:keyword items:variable 0:number Shelf:call fill:call item:variable break:keyword outer:variable
    "#;
    SWIFT.check("a.swift", text, expected);
}
