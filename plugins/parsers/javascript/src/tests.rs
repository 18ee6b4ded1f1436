use crate::Parser;
use inquest_parser_testing::{AWKWARD_TEXT, Harness};

const JAVASCRIPT: Harness = Harness::new::<Parser>("javascript");

#[test]
fn functions_take_the_name_of_what_holds_them() {
    let text = "\
class View extends ui.Base {
  onClick = () => {};
  render(items) {
    const draw = (item) => {
      if (item) {
        paint(item);
      }
      return items.map((x) => x + 1);
    };
    items.forEach(function (x) {
      draw(x);
    });
  }
}
// Sends.
View.prototype.send = function () {};
exports.parse = function other() {};
module.exports = function create() {};
export const api = { get() {}, 'put-all': async () => {} };
export default function () {}
";
    let expected = "
        unit 1-14 class View : ui.Base
        unit 2-2 method View.onClick(0..) of View
        unit 3-13 method View.render(0..) of View
        unit 4-9 function View.render.draw(0..) is file_local
        unit 16-16 method View.send(0..) of View
        unit 17-17 function parse(0..)
        unit 18-18 function create(0..)
        unit 19-19 function api.get(0..) of api
        unit 19-19 function api.put-all(0..) of api
        unit 20-20 function default(0..) is anonymous
        comment send: // Sends.
    ";
    JAVASCRIPT.check("a.js", text, expected);
}

#[test]
fn callbacks_at_the_top_level() {
    let text = "\
app.get('/users', (request, response) => {
  load().then((rows) => {
    response.send(rows);
  });
});
describe('store', () => {
  it('keeps a value', () => {
    check();
  });
});
(function () {
  window.addEventListener('load', function () {
    start();
  });
})();
rows.map((row) => row.id);
";
    let expected = "
        unit 1-5 function get /users(0..) is anonymous entry_point
        unit 6-10 function describe store(0..) is test anonymous
        unit 7-9 function describe store.it keeps a value(0..) is test anonymous
        unit 11-15 function immediate function(0..) is anonymous
        unit 12-14 function addEventListener load(0..) is anonymous
    ";
    JAVASCRIPT.check("a.js", text, expected);
}

#[test]
fn imports() {
    let text = "\
import main, { a as b, c } from './view';
import * as fs from 'node:fs';
export * from './all';
export { d as e } from 'lib';
const path = require('path'), { f, g: h } = require('../x'), Emitter = require('events').Emitter;
const LIMIT = 4;
";
    let expected = "
        import ./view with main=default b=a c=c own
        import node:fs as fs
        import ./all with *=* own
        import lib with e=d
        import path as path
        import ../x with f=f h=g own
        import events with Emitter=Emitter
        variable LIMIT = 4
    ";
    JAVASCRIPT.check("a.js", text, expected);
}

#[test]
fn calls() {
    let text = r#"class A extends B {
  constructor(done) {
    super(1n);
    const self = this, queue = new lib.Queue();
    queue.push(...items).sort(compare);
    self.start(this.onEnd, { LIMIT });
    done(<Panel title="x"><div /></Panel>);
  }
}
"#;
    let expected = "
        call construct B(1)
        call construct Queue(0) on lib
        call member push on queue of Queue
        call member sort(1) after push
        call member start(2) on this of A
        call indirect done(1)
        call plain Panel
        reference items
        reference compare
        reference onEnd on this of A
        reference LIMIT
        number 1n is 1
    ";
    JAVASCRIPT.check("a.js", text, expected);
}

#[test]
fn tokens() {
    let text = "const f = (a) => g(`x${a.b}y`, /r/); // end
";
    let expected = "
        tokens const:keyword f:function a:parameter g:call `x:string a:parameter b:field y`:string /r/:string // end:comment
    ";
    JAVASCRIPT.check("a.js", text, expected);
}

#[test]
fn a_minified_bundle() {
    let text = "!function(e){function t(e){return n(e)/2}var n=function(e){return/}[/]/.test(e)?`}${t(e)}`:0};e.A=class{m(){t(1)}},e.A.prototype.k=function(){n(2)}}(this);";
    let expected = "
        unit 1-1 function t(0..)
        unit 1-1 function n(0..)
        unit 1-1 class e.A
        unit 1-1 method e.A.m(0..) of A
        unit 1-1 method e.A.k(0..) of A
        call plain n(1)
        call member test(1) of String
        call plain t(1)
        call plain t(1)
        call plain n(1)
    ";
    JAVASCRIPT.check("a.js", text, expected);
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    JAVASCRIPT.check_every_beginning("a.js", AWKWARD_TEXT);
}
