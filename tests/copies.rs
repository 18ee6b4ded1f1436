//! Duplicates, versions, and search by shape.

use crate::bench::{Bench, rows};

const SUM: &str = "def total(items, rate):
    result = 0
    for item in items:
        if item.price > 100:
            result += item.price * rate
        else:
            result += item.price
    while result > 5000:
        result = result // 2 - len(items)
    return round(result, 2)";

const PARSE: &str = "def parse(text):
    try:
        head, rest = text.split(':', 1)
    except ValueError:
        raise SyntaxError(text)
    return {head.strip(): [part.strip() for part in rest.split(',')]}";

fn disguised() -> String {
    SUM.replace("total", "tally")
        .replace("item", "row")
        .replace("result", "acc")
        .replace("100", "7")
        .replace("price", "cost")
}

#[test]
fn each_kind_of_copy_is_told_apart() {
    let commented = SUM.replace("= 0", "=  0  # start");
    let near = SUM.replace("    return", "    log(result)\n    return");
    let tree = format!(
        "--- a.py\n{SUM}\n--- b.py\n{SUM}\n--- c.py\n{commented}\n--- d.py\n{}\n--- e.py\n{near}\n--- f.py\n{PARSE}",
        disguised()
    );
    let bench = Bench::indexed(&tree);
    let groups = bench.json(&["dupes"])["results"].clone();
    let described = groups
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}", it["kind"].as_str().unwrap(), rows(&it["members"], "path").join(" ")));
    assert_eq!(
        described.collect::<Vec<_>>(),
        ["files a.py b.py", "identical a.py c.py", "renamed a.py d.py", "near a.py e.py"]
    );

    let lines = rows(&bench.json(&["diff", "a.py@total", "e.py@total"])["lines"], "a b text");
    assert_eq!(lines[9..], ["null 10     log(result)", "10 11     return round(result, 2)"]);
}

#[test]
fn two_versions_compare_function_by_function() {
    let bench = Bench::new();
    let accessor = |name: &str| format!("class A:\n    def get_{name}(self):\n        return self.{name}\n");
    bench.write(
        "old/a.py",
        format!(
            "{SUM}\n{PARSE}\ndef same():\n  return  1\ndef edited(): return 1\ndef gone(a): a.close()\n{}",
            accessor("x")
        ),
    );
    bench.write(
        "new/a.py",
        format!(
            "# now\ndef same():\n    return 1\n{}\ndef edited(): return 2\ndef fresh(): print(1 + 2)\n{}",
            disguised(),
            accessor("y")
        ),
    );
    bench.write("new/b.py", PARSE);
    ["old", "new"].iter().for_each(|tree| _ = bench.ok(&["index", tree]));
    let expected =
        ["changed a.py edited", "renamed a.py tally", "moved b.py parse", "added a.py fresh", "removed a.py gone"];
    assert_eq!(bench.rows(&["compare", "old", "new"], "change path name"), expected);
    assert_eq!(bench.json(&["compare", "old", "new", "--boilerplate"])["total"], 7);
    assert_eq!(bench.json(&["diff", "edited", "--against", "old"])["similarity"], 0.0);
}

#[test]
fn indentation_counts_where_it_makes_the_blocks() {
    let pay = |step: &str, depth: usize| {
        format!("--- a.py\ndef pay(user):\n{step}if user:\n{step}{step}note(user)\n{}charge(user)", step.repeat(depth))
    };
    let bench = Bench::indexed(&pay("  ", 2));
    for (name, text, changes) in [("wider", pay("    ", 2), 0), ("moved", pay("  ", 1), 1)] {
        bench.write(&format!("{name}/a.py"), text.split_once('\n').unwrap().1);
        bench.ok(&["index", name]);
        assert_eq!(bench.json(&["compare", "tree", name])["total"], changes, "{name}");
    }
    assert_eq!(bench.json(&["diff", "pay", "--index", "tree", "--against", "moved"])["similarity"], 0.75);
}

#[test]
fn a_pattern_crosses_languages() {
    let bench = Bench::indexed(
        "--- a.rs
pub async fn load(path: &str, map: Map<A, B>) -> Result<u8> { x() }
async fn spin() {}
fn plain() -> Result<u8> { x() }
struct MailService;
--- b.py
class UserService(Base):
    async def save(self, event) -> Result: pass
    def route(self, rule, **more): pass
--- C.java
class ServiceHelper extends Base { static Result make(int a, int b) { return null; } }
--- d.go
package d
type Server struct {}
func (s *Server) Close(filename string) {}",
    );
    let names = |pattern| bench.rows(&["pattern", pattern], "name");
    assert_eq!(names("async fn *(*) -> Result"), ["load", "save"]);
    assert_eq!(names("class *Service"), ["MailService", "UserService"]);
    assert_eq!(names("class * extends Base"), ["ServiceHelper", "UserService"]);
    assert_eq!(names("fn *(*, *) -> Result"), ["make", "load"]);
    assert_eq!([names("def *(event)"), names("fn *()")], [vec!["save"], vec!["spin", "plain"]]);
    assert_eq!([names("def *(self, *)"), names("func (s *Server) *(*)")], [["save"], ["Close"]]);
    assert_eq!(names("def *(rule, ...)"), ["route"]);
    assert_eq!(names("type S* struct"), ["Server"]);
    assert!(names("fn *(name)").is_empty() && names("fn *(*name)") == ["Close"]);
    bench.fails(&["pattern", "fn x("], "is not closed");
}

#[test]
fn like_control_flow_is_found_across_languages_and_from_a_snippet() {
    let in_c = "int f(int *v) {\n  int r = 0;\n  for (;;) {\n    if (*v)\n      r += 1;\n    else\n      r += 2;\n  }\n  while (r)\n    r = g(r);\n  return h(r);\n}";
    let bench = Bench::indexed(&format!("--- a.py\n{SUM}\n{PARSE}\n--- b.c\n{in_c}"));
    assert_eq!(bench.rows(&["similar", "total", "--structure"], "name"), ["f", "parse"]);
    assert_eq!(bench.rows(&["similar", "try { a(); } catch (E e) { throw e; }", "--structure"], "name")[0], "parse");
}
