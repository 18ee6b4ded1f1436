use crate::Parser;
use inquest_parser_testing::{AWKWARD_TEXT, Harness};

const GO: Harness = Harness::new::<Parser>("go");

#[test]
fn units() {
    let text = r#"package store
import ("fmt"; yaml "gopkg.in/yaml.v3"; "example.com/lib/v2"; . "math")
const Limit, other = 4, 5
// Store keeps things.
type Store[T any] struct {
	sync.Mutex
	log *Logger
}
type Reader interface {
	io.Closer
	Read(a, b int) (Row, error)
}
func (s *Store[T]) Put(key string, rest ...T) *Row { return nil }
var hook = func() {}
func fast(x int) int
func TestPut(t *testing.T) {}
func main() {}
"#;
    let expected = "
        package store
        import fmt as fmt
        import gopkg.in/yaml.v3 as yaml
        import example.com/lib/v2 as lib
        import math with *=*
        unit 5-8 struct Store : sync.Mutex
        unit 9-12 interface Reader : io.Closer
        unit 11-11 method Reader.Read(2) -> Row of Reader is bodiless
        unit 13-13 method Store.Put(1..) -> Row of Store
        unit 14-14 function hook(0)
        unit 16-16 function TestPut(1) is test
        unit 17-17 function main(0) is entry_point
        comment Store: // Store keeps things.
        declaration fast(1)
        variable Limit, other = 4, 5
        variable other = 4, 5
        variable log *Logger is Logger
        variable hook = func() {}
    ";
    GO.check("a.go", text, expected);
}

#[test]
fn calls() {
    let text = "\
package store
type Store struct { log *Logger }
func open() (*File, error) {}
func (s *Store) Run(done func()) (err error) {
	file, err := open()
	file.Close()
	row := &db.Row{Key: Limit}
	row.Save(0o17, -1).Wait()
	s.log.Print(s.handle, http.StatusOK)
	done()
}
";
    let expected = "
        call plain open(0)
        call member Close(0) on file of File
        call construct Row on db
        call member Save(2) on row of Row
        call member Wait(0) after Save
        call member Print(2) on this.log of Logger
        call indirect done(0)
        reference Limit
        reference handle on this of Store
        reference http
        reference StatusOK on http
        number 0o17 is 15
        number -1 is -1
    ";
    GO.check("a.go", text, expected);
}

#[test]
fn tokens() {
    let text = "\
package p
func F(a T) int { b := a.size; return g(b, `s`) }
";
    let expected = "
        tokens package:keyword p:type
        tokens func:keyword F:function a:parameter T:type int:type b:variable a:parameter size:field return:keyword g:call b:variable `s`:string
    ";
    GO.check("a.go", text, expected);
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    GO.check_every_beginning("a.go", AWKWARD_TEXT);
}
