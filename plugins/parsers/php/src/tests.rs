use crate::Parser;
use inquest_parser_testing::Harness;

const PHP: Harness = Harness::new::<Parser>("php");

#[test]
fn units() {
    let text = r#"<?php
namespace App\Db;
use Psr\Log\{Logger, Level as Rank};
require_once __DIR__ . '/lib/a.php';
define('LIMIT', 010);
/** Keeps things. */
abstract class Store extends \Lib\Base implements Rank {
    use Counts;
    const MODE = 1;
    private ?Cache $cache = null;
    function __construct(private Logger $log, $size = 1) {}
    abstract function load(...$keys): static;
    private function make() { return new class extends Row { function id() {} }; }
}
trait Counts { private function count() {} }
enum Mode: int { case Fast = 1; }
$twice = function ($x) {};
Route::get('/users', function () {});
class StoreTest { function testLoad() {} }
"#;
    let expected = r#"
        package App\Db
        import Psr\Log\Logger as Logger
        import Psr\Log\Level as Rank
        import lib/a.php own
        unit 7-14 class App\Db\Store : Base, Level, Counts
        unit 11-11 method App\Db\Store::__construct(1..2) of Store
        unit 12-12 method App\Db\Store::load(0..) -> Store of Store is bodiless
        unit 13-13 method App\Db\Store::make(0) of Store is file_local
        unit 13-13 class App\Db\Store::make::new Row : Row is anonymous
        unit 13-13 method App\Db\Store::make::new Row::id(0) of new Row
        unit 15-15 interface App\Db\Counts
        unit 15-15 method App\Db\Counts::count(0) of Counts
        unit 16-16 enum App\Db\Mode
        unit 17-17 function App\Db\twice(1)
        unit 18-18 function App\Db\get /users(0) is anonymous entry_point
        unit 19-19 class App\Db\StoreTest
        unit 19-19 method App\Db\StoreTest::testLoad(0) of StoreTest is test
        comment Store: /** Keeps things. */
        variable LIMIT', 010
        variable MODE = 1
        variable cache = null is Cache
        variable log is Logger
        variable Fast = 1
        variable twice = function ($x) {}
    "#;
    PHP.check("a.php", text, expected);
}

#[test]
fn calls() {
    let text = r#"<?php
use Lib\Table as T;
class A extends B {
    private Cache $cache;
    function run(Log $log, $done) {
        $count = count($log);
        $log?->write(1, 2)->flush();
        $this->cache->get(...$count);
        $row = new T(1);
        $row->save();
        parent::run();
        self::make(new static);
        T::open(LIMIT);
        $done(new $count);
    }
}
"#;
    let expected = "
        call plain count(1)
        call member write(2) on log of Log
        call member flush(0) after write
        call member get on this.cache of Cache
        call construct Table(1)
        call member save(0) on row of Table
        call member run(0) on super
        call member make(1) on this of A
        call construct A(0)
        call scoped open(1) on Table
        call indirect done(1)
        call indirect count(0)
    ";
    PHP.check("a.php", text, expected);
}

#[test]
fn tokens() {
    let text = r#"<h1>Title</h1>
<?php function f(Row $a) {
    again: $b = "x{$a->size}y $this";
    return g(key: <<<SQL
    one $b two
    SQL);
} ?> end
"#;
    let expected = r#"
        string "x{$a->size}y $this"
        string one $b two
        tokens <h1>Title</h1>:comment
        tokens <?php:keyword function:keyword f:function Row:type a:parameter
        tokens again:variable b:variable "x:string a:variable size:field y:string this:keyword ":string
        tokens return:keyword g:call key:parameter SQL:variable
        tokens one:string b:variable two:string
        tokens SQL:variable
        tokens end:comment
    "#;
    PHP.check("a.php", text, expected);
}

#[test]
fn a_fault_loses_no_function() {
    let text = "\
<?php
class A {
    public function first($a {
        go(];
    }
    function second() {
        if ($x) {
    }
    function third() {}
}
";
    let expected = "
        unit 2-10 class A
        unit 3-5 method A::first(1) of A
        unit 6-10 method A::second(0) of A
        unit 9-9 function A::second::third(0)
        problem 3-3
        problem 4-4
        problem 10-10
    ";
    PHP.check("a.php", text, expected);
}

#[test]
fn every_beginning_of_a_script_gives_a_sound_answer() {
    let text = "é<?php use A\\{B as C}; class É { function f(C $a) { \"{$a->é}\"; } } ?>é";
    PHP.check_every_beginning("a.php", text);
}
