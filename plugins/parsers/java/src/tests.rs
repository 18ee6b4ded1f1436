use crate::Parser;
use inquest_parser_testing::{AWKWARD_TEXT, Harness};

const JAVA: Harness = Harness::new::<Parser>("java");
const JSP: Harness = Harness::new::<Parser>("jsp");

#[test]
fn units() {
    let text = "\
package com.example;
import java.util.List;
import static org.junit.Assert.*;
/** A store. */
@Deprecated
public class Store<T> extends Base<T> implements java.io.Closeable, Sized {
    private static final int LIMIT = 4, OTHER;
    // Makes one.
    // Quickly.
    Store(int size, String... names) { super(size); }
    @Test
    private List<T> all() { return new Lazy<T>() { int size() { return 0; } }; }
    public static void main(String[] args) {}
    interface Sized extends Counted { int size(); }
    enum Mode { FAST(1) { void run() {} }, SLOW }
    record Point(int x, Unit y) { Point {} }
}
";
    let expected = "
        package com.example
        import java.util with List=List
        import org.junit.Assert with *=*
        unit 5-17 class Store : Base, java.io.Closeable, Sized
        unit 10-10 method Store.Store(1..) of Store
        unit 11-12 method Store.all(0) -> List of Store is file_local test
        unit 12-12 class Store.all.new Lazy : Lazy is test anonymous
        unit 12-12 method Store.all.new Lazy.size(0) -> int of new Lazy is test
        unit 13-13 method Store.main(1) -> void of Store is entry_point
        unit 14-14 interface Store.Sized of Store : Counted
        unit 14-14 method Store.Sized.size(0) -> int of Sized is bodiless
        unit 15-15 enum Store.Mode of Store
        unit 15-15 class Store.Mode.FAST of Mode : Mode is anonymous
        unit 15-15 method Store.Mode.FAST.run(0) -> void of FAST
        unit 16-16 class Store.Point of Store
        unit 16-16 method Store.Point.Point(2) of Point
        comment Store: /** A store. */
        comment Store: // Makes one. // Quickly.
        variable LIMIT = 4 is int
        variable OTHER is int
        variable FAST(1) is Mode
        variable SLOW is Mode
        variable x is int
        variable y is Unit
    ";
    JAVA.check("A.java", text, expected);
}

#[test]
fn calls() {
    let text = "\
class A extends B {
    A() { this(0xCAFE_BABEL, -017); }
    void run(Map<K, V> map, Object size) {
        var buffer = new Buffer(LIMIT);
        buffer.put(map.get(1)).flip();
        for (Row row : rows) row.close();
        ((Node) size).unlink();
        this.log.info(Level.HIGH, A::run);
        log.warn(x -> x.go());
        super.run();
        size();
        Math.abs(2);
    }
    Logger log;
}
";
    let expected = "
        call construct A(2)
        call construct Buffer(1)
        call member put(1) on buffer of Buffer
        call member get(1) on map of Map
        call member flip(0) after put
        call member close(0) on row of Row
        call member unlink(0) of Node
        call member info(2) on this.log of Logger
        call member warn(1) on log of Logger
        call member go(0) on x
        call member run(0) on super of B
        call plain size(0)
        call member abs(1) on Math
        reference LIMIT
        reference rows
        reference log on this of A
        reference Level
        reference HIGH on Level
        reference A
        reference run on A
        reference log
        reference Math
        number 0xCAFE_BABEL is 3405691582
        number -017 is -15
        number 1 is 1
        number 2 is 2
    ";
    JAVA.check("A.java", text, expected);
}

#[test]
fn tokens() {
    let text = r#"class A { int n; @Override Foo get(int k) { int v = k + this.n; return make("s", v); } } // end
"#;
    let expected = r#"
        tokens class:keyword A:type int:keyword n:field Override:type Foo:type get:function int:keyword k:parameter int:keyword v:variable k:parameter this:keyword n:field return:keyword make:call "s":string v:variable // end:comment
    "#;
    JAVA.check("A.java", text, expected);
}

#[test]
fn jsp() {
    let text = r#"<%@ page import="java.util.*, app.Store" %>
<%-- <% old(); %> --%>
<%! private int twice(int x) { return x * 2; } %>
<% if (ready()) { %>
  <b><%= twice(2) %></b>
<% } else { %> none <% } %>
"#;
    let expected = r#"
        import java.util with *=*
        import app with Store=Store
        unit 3-3 function twice(1) -> int is file_local
        call plain ready(0)
        call plain twice(1)
        tokens <%@ page import="java.util.*, app.Store" %> <%-- <% old(); %> --%>:comment
        tokens private:keyword int:keyword twice:function int:keyword x:parameter return:keyword x:parameter 2:number
        tokens if:keyword ready:call
        tokens <b>:comment twice:call 2:number </b>:comment
        tokens else:keyword none:comment
    "#;
    JSP.check("a.jsp", text, expected);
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
    JAVA.check("A.java", text, expected);
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    JAVA.check_every_beginning("A.java", AWKWARD_TEXT);
}

#[test]
fn every_beginning_of_a_page_gives_a_sound_answer() {
    let text = "é<%@ page import=\"é.A\" %><%-- é --%><%= f(\"é\") %><% <![CDATA[é]]> %>";
    JSP.check_every_beginning("a.jsp", text);
}
