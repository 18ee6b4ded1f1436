use crate::Parser;
use inquest_parser_testing::{AWKWARD_TEXT, Harness};

const PYTHON: Harness = Harness::new::<Parser>("python");
const CYTHON: Harness = Harness::new::<Parser>("cython");
const JUPYTER: Harness = Harness::new::<Parser>("jupyter");

#[test]
fn units() {
    let text = r#"import os.path, numpy as np
from ..utils import a as b, c
LIMIT: int = 4
class Store(abc.Base, Generic[T], metaclass=Meta):
    """Keeps things."""
    def __init__(self, size=1, *, key):
        self.cache = Cache()
        # trailing
    # Makes one.
    @staticmethod
    def make(a, *rest, **named) -> "Store":
        def inner(): pass

@app.route("/x")
async def view(): pass
def test_store(): pass
"#;
    let expected = r#"
        import os.path as os.path
        import numpy as np
        import ..utils with b=a c=c own
        unit 4-12 class Store : abc.Base, Generic
        unit 6-7 method Store.__init__(1..2) of Store
        unit 10-12 method Store.make(1..) -> Store of Store
        unit 12-12 function Store.make.inner(0) is file_local
        unit 14-15 function view(0) is entry_point
        unit 16-16 function test_store(0) is test
        comment Store: """Keeps things."""
        comment make: # Makes one.
        variable LIMIT: int = 4 is int
        variable cache = Cache() is Cache
    "#;
    PYTHON.check("a.py", text, expected);
}

#[test]
fn calls() {
    let text = r#"class A(B):
    def run(self, rows: Optional[Table], done):
        global total
        total = len(rows)
        rows.scan(key=self.rank).first()
        self.cache.get(*rows)
        super().run()
        with Session() as session:
            session.send(row for row in rows)
        os.path.join(f"{done(LIMIT)}")
    def __init__(self):
        self.cache = Cache()
"#;
    let expected = "
        call plain len(1)
        call member scan(1) on rows of Table
        call member first(0) after scan
        call member get on this.cache of Cache
        call member run(0) on super of B
        call plain Session(0)
        call member send(1) on session of Session
        call member join(1) on os.path
        call indirect done(1)
        call plain Cache(0)
        reference total
        reference total
        reference rank on this of A
        reference os
        reference LIMIT
    ";
    PYTHON.check("a.py", text, expected);
}

#[test]
fn version_two() {
    let text = r#"def f(x):
    print "n", g(0777L), -0x10, 2j
"#;
    let expected = "
        unit 1-2 function f(1)
        call plain g(1)
        number 0777L is 511
        number -0x10 is -16
    ";
    PYTHON.check("a.py", text, expected);
}

#[test]
fn tokens() {
    let text = r#"def f(a):
    """Doc."""
    b = a.size
    return g(f"x{b}y")
"#;
    let expected = r#"
        string f"x{b}y"
        tokens def:keyword f:function a:parameter
        tokens """Doc.""":comment
        tokens b:variable a:parameter size:field
        tokens return:keyword g:call f"x:string b:variable y":string
    "#;
    PYTHON.check("a.py", text, expected);
}

#[test]
fn notebook() {
    let text = r#"{"cells": [
 {"cell_type": "markdown", "source": ["def prose(): pass"]},
 {"source": [
   "%matplotlib inline\n",
   "def load(path):\n",
   "    !ls -l\n",
   "    files = !ls\n",
   "    return read(\"caf\u00e9\\n\", path\n",
   "      % 2)"
  ], "cell_type": "code", "outputs": [{"text": ["def shown(): pass"]}]},
 {"cell_type": "code", "source": ["%%bash\n", "def other(): pass"]},
 {"cell_type": "code", "source": "load?\nload(1)"}
]}
"#;
    let expected = r#"
        unit 5-9 function load(1)
        call plain read(2)
        call plain load(1)
        tokens cells:keyword
        tokens cell_type:keyword markdown:keyword source:keyword def prose(): pass:comment
        tokens source:keyword
        tokens %matplotlib inline:comment \n:keyword
        tokens def:keyword load:function path:parameter \n:keyword
        tokens !ls -l:comment \n:keyword
        tokens files:variable !ls:comment \n:keyword
        tokens return:keyword read:call caf\u00e9\\n:string path:parameter \n:keyword
        tokens 2:number
        tokens cell_type:keyword code:keyword outputs:keyword text:field def shown(): pass:comment
        tokens cell_type:keyword code:keyword source:keyword %%bash:comment \n:keyword def other(): pass:comment
        tokens cell_type:keyword code:keyword source:keyword load?:comment \n:keyword load:call 1:number
    "#;
    JUPYTER.check("a.ipynb", text, expected);
}

#[test]
fn cython() {
    let text = r#"from libc.stdlib cimport malloc
include "shared.pxi"
cdef extern from "zlib.h" nogil:
    int deflate(void *stream, int flush)
    ctypedef struct z_stream:
        int avail
ctypedef unsigned int size
cdef int declared(int) except -1
cdef class Store(Base):
    cdef readonly Cache cache
    cpdef Row get(self, const char *key, Table table not None, int n=1) except? NULL:
        cdef:
            double[:, ::1] grid
            Log log = <Log>find(&n, sizeof(int *))
        for i from 0 <= i < n by 2:
            table.scan(log.last(), self.cache.size())
    property size:
        def __get__(self): return 1
cdef inline (int, int) pair(int (*done)(int),  # why
                            x) nogil:
    cdef Row last
cdef struct Point:
    int x, y
"#;
    let expected = "
        import ./shared.pxi with *=* own
        import zlib.h
        import libc.stdlib with malloc=malloc
        unit 9-18 class Store : Base
        unit 11-16 method Store.get(2..3) -> Row of Store
        unit 18-18 method Store.__get__(0) of Store
        unit 19-21 function pair(2)
        unit 22-23 class Point
        declaration declared
        variable cache is Cache
        variable x
        variable y
        call plain find(2)
        call member scan(2) on table of Table
        call member last(0) on log of Log
        call member size(0) on this.cache of Cache
    ";
    CYTHON.check("a.pyx", text, expected);
}

#[test]
fn a_notebook_in_another_language_is_not_understood() {
    JUPYTER.check("a.ipynb", r#"{"cells": [], "metadata": {"kernelspec": {"language": "R"}}}"#, "problem 1-1");
}

#[test]
fn a_docstring_leaves_the_json_around_it_alone() {
    let text = r#"{"cell_type": "code", "source": ["\"\"\"One\n", "two\"\"\""]}"#;
    JUPYTER.check(
        "a.ipynb",
        text,
        r"tokens cell_type:keyword code:keyword source:keyword One:comment \n:keyword two:comment",
    );
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    PYTHON.check_every_beginning("a.py", AWKWARD_TEXT);
}

#[test]
fn every_beginning_of_a_notebook_gives_a_sound_answer() {
    let text = r#"{"cell_type": "code", "source": ["%é\n", "f(\"\u00e9\é\")"]}"#;
    JUPYTER.check_every_beginning("a.ipynb", text);
}

#[test]
fn every_beginning_of_a_cython_module_gives_a_sound_answer() {
    let text = "cdef class É:\n  cdef B f(self, int (*é)(), c=*) nogil:\n    cdef C d = <C>sizeof(é), '\\é'";
    CYTHON.check_every_beginning("a.pyx", text);
}
