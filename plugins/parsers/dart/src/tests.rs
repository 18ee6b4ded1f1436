use crate::Parser;
use inquest_parser_testing::Harness;

const DART: Harness = Harness::new::<Parser>("dart");

#[test]
fn units() {
    let text = "\
import 'dart:io' show File;
import 'item.dart' as item;
abstract class Shelf extends Base with Sized implements Sink {
  static const limit = 4;
  Shelf(this.size, {required String label, int depth = 1});
  factory Shelf.empty() => make();
  bool get isEmpty => size == 0;
  Shelf operator +(Shelf other) => this;
  void _fill([int count = 1]);
}
extension Words on String { int words() => 0; }
void main() {}
";
    let expected = "
        import dart:io with File=File
        import item.dart as item own
        unit 3-10 class Shelf : Base, Sized, Sink
        unit 5-5 method Shelf.Shelf(2..3) -> Shelf of Shelf
        unit 6-6 method Shelf.empty(0) -> Shelf of Shelf
        unit 7-7 method Shelf.isEmpty(0) -> bool of Shelf
        unit 8-8 method Shelf.operator+(1) -> Shelf of Shelf
        unit 9-9 method Shelf._fill(0..1) -> void of Shelf is file_local bodiless
        unit 11-11 method String.words(0) -> int of String
        unit 12-12 function main(0) -> void is entry_point
        variable limit = 4
    ";
    DART.check("a.dart", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = "\
void run(Cache cache) {
  cache..put(key: 'k$id')..flush();
  final shelf = new Shelf.empty(); shelf.fill();
}
";
    let expected = "
        call member put(1) on cache of Cache
        call member flush(0) on cache of Cache
        call member empty(0) on Shelf
        call member fill(0) on shelf of Shelf
        tokens void:keyword run:function Cache:type cache:parameter
        tokens cache:parameter put:call key:parameter 'k:string id:variable ':string flush:call
        tokens final:keyword shelf:variable new:keyword Shelf:type empty:call shelf:variable fill:call
    ";
    DART.check("a.dart", text, expected);
}
