use crate::Parser;
use inquest_parser_testing::Harness;

const SCALA: Harness = Harness::new::<Parser>("scala");

#[test]
fn units() {
    let text = r#"package shop
package stock
import java.io.{File => Path, _}
class Shelf(val size: Int) extends Base(size) with Sized {
  def this() = this(0)
  private def ++(items: Item*)(implicit log: Log): Shelf = new Shelf(1) { def label = "" }
}
trait Sized { def size: Int }
object Main { val Limit = 4; def main(args: Array[String]): Unit = () }
extension (text: String)
  def words(gap: Char = ' ') = 0
"#;
    let expected = "
        package shop.stock
        import java.io with Path=File *=*
        unit 4-7 class Shelf : Base, Sized
        unit 4-4 method Shelf.Shelf(1) of Shelf
        unit 5-5 method Shelf.Shelf(0) of Shelf
        unit 6-6 method Shelf.++(0..) -> Shelf of Shelf is file_local
        unit 6-6 class Shelf.++.new Shelf : Shelf is anonymous
        unit 6-6 method Shelf.++.new Shelf.label of new Shelf
        unit 8-8 interface Sized
        unit 8-8 method Sized.size -> Int of Sized is bodiless
        unit 9-9 class Main
        unit 9-9 method Main.main(1) -> Unit of Main is entry_point
        unit 11-11 method String.words(0..1) of String
        variable size: Int is Int
        variable Limit = 4
    ";
    SCALA.check("a.scala", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = r#"class A { def limit = -1
  def run(cache: Cache) = {
    cache.put(key = s"k$limit").flush
    cache drop 2 match { case Some(item) => item }
} }
"#;
    let expected = r#"
        call member put(1) on cache of Cache
        call plain limit
        call member flush after put
        call member drop(1) on cache of Cache
        number -1 is -1
        number 2 is 2
        tokens class:keyword A:type def:keyword limit:function -1:number
        tokens def:keyword run:function cache:parameter Cache:type
        tokens cache:parameter put:call key:parameter s:keyword "k:string limit:variable ":string flush:field
        tokens cache:parameter drop:call 2:number match:keyword case:keyword Some:type item:variable item:variable
    "#;
    SCALA.check("a.scala", text, expected);
}
