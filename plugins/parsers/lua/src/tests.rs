use crate::Parser;
use inquest_parser_testing::Harness;

const LUA: Harness = Harness::new::<Parser>("lua");

#[test]
fn units() {
    let text = r#"local util, json = require "app.util", require("json").decode
local trim = util.trim
require "globals"
local M = { limit = 010, open = function(path) end }
-- Keeps a value.
function M.Store:put(key, ...) end
function M.size(self) end
local function helper() local inner = function() end end
M.a, M["b"] = 1, function() end
describe("store", function()
  it("keeps", function() each(function() end) end)
end)
"#;
    let expected = "
        import app.util as util with trim=trim
        import json with json=decode
        import globals with *=*
        unit 4-4 function M.open(0..1) of M
        unit 6-6 method M.Store.put(0..) of Store
        unit 7-7 method M.size(0) of M
        unit 8-8 function helper(0) is file_local
        unit 8-8 function helper.inner(0) is file_local
        unit 9-9 function M.b(0) of M
        unit 10-12 function describe store(0) is test anonymous
        unit 11-11 function describe store.it keeps(0) is test anonymous
        comment put: -- Keeps a value.
        number 010 is 10
        number 1 is 1
    ";
    LUA.check("a.lua", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = r#"function Store:run(done, ...)
  local log = Log.new "x"
  log:write(1, 2):flush()
  self:save(...)
  done { key = LIMIT }
  for i, row in ipairs(self.rows) do row() end
  ::again:: goto again
end
"#;
    let expected = r#"
        call member new(1) on Log
        call member write(2) on log of Log
        call member flush(0) after write
        call member save on this of Store
        call indirect done(1)
        call plain ipairs(1)
        call indirect row(0)
        tokens function:keyword Store:variable run:function done:parameter
        tokens local:keyword log:variable Log:variable new:call "x":string
        tokens log:variable write:call 1:number 2:number flush:call
        tokens self:keyword save:call
        tokens done:parameter key:field LIMIT:variable
        tokens for:keyword i:variable row:variable in:keyword ipairs:call self:keyword rows:field do:keyword row:variable end:keyword
        tokens again:variable goto:keyword again:variable
        tokens end:keyword
    "#;
    LUA.check("a.lua", text, expected);
}

#[test]
fn a_fault_loses_no_function() {
    let text = "\
function M.first(a
  go ] 1
end
function M.second()
  if x then
end
local function third() end
";
    let expected = "
        unit 1-3 function M.first of M
        unit 4-6 function M.second of M
        unit 7-7 function third(0) is file_local
        problem 1-7
    ";
    LUA.check("a.lua", text, expected);
}

#[test]
fn every_beginning_of_a_script_gives_a_sound_answer() {
    let text = "local a = require 'é'\nfunction a:b(...) return [[é]] end";
    LUA.check_every_beginning("a.lua", text);
}
