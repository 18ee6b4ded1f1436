use crate::Parser;
use inquest_parser_testing::Harness;

const KOTLIN: Harness = Harness::new::<Parser>("kotlin");

#[test]
fn units() {
    let text = r#"package shop.stock
import java.io.File as Path
class Shelf(val size: Int, label: String = "") : Base(size), Sized {
    val isEmpty: Boolean get() = size == 0
    init { check() }
    constructor(vararg items: Item) : this(0)
    @Test private fun fills() = object : Runnable {
        override fun run() {}
    }
    companion object {
        fun of(): Shelf = Shelf(1)
    }
}
interface Sized {
    fun size(): Int
}
enum class Mode { FAST, SLOW }
fun String.words(gap: Char) = 0
fun main() {}
"#;
    let expected = "
        package shop.stock
        import java.io with Path=File
        unit 3-13 class Shelf : Base, Sized
        unit 3-3 method Shelf.Shelf(1..2) of Shelf
        unit 4-4 method Shelf.isEmpty(0) -> Boolean of Shelf
        unit 5-5 method Shelf.init(0) of Shelf
        unit 6-6 method Shelf.Shelf(0..) of Shelf
        unit 7-9 method Shelf.fills(0) of Shelf is file_local test
        unit 7-9 class Shelf.fills.object Runnable : Runnable is test anonymous
        unit 8-8 method Shelf.fills.object Runnable.run(0) of object Runnable is test
        unit 11-11 method Shelf.of(0) -> Shelf of Shelf
        unit 14-16 interface Sized
        unit 15-15 method Sized.size(0) -> Int of Sized is bodiless
        unit 17-17 enum Mode
        unit 18-18 method String.words(1) of String
        unit 19-19 function main(0) is entry_point
        variable size: Int is Int
        variable isEmpty: Boolean is Boolean
        variable FAST is Mode
        variable SLOW is Mode
    ";
    KOTLIN.check("a.kt", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = r#"fun run(cache: Cache) {
    cache.put(key = "k$id ${next()}") { it }.flush()
    outer@ for (item in Shelf()) { break@outer }
}
"#;
    let expected = r#"
        call member put(2) on cache of Cache
        call plain next(0)
        call member flush(0) after put
        call plain Shelf(0)
        tokens fun:keyword run:function cache:parameter Cache:type
        tokens cache:parameter put:call key:parameter "k:string id:variable :string next:call ":string it:keyword flush:call
        tokens outer:variable for:keyword item:variable in:keyword Shelf:call break:keyword outer:variable
    "#;
    KOTLIN.check("a.kt", text, expected);
}

#[test]
fn what_the_grammar_loses() {
    let text = "\
fun first(): Int {
  val data = make()
  get(data)
  return data
}

fun List<Int>.second() = fold(0) { a, b ->
  a + b
}
private class Third(val size: Int) : Map<K, V>, Sized {
  fun fourth() {}
}
";
    let expected = "
        unit 1-5 function first
        unit 7-9 method List.second of List
        unit 10-12 class Third : Map, Sized is file_local
        unit 11-11 method Third.fourth of Third
        problem 1-12
    ";
    KOTLIN.check("a.kt", text, expected);
}
