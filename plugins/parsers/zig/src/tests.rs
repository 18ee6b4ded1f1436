use crate::Parser;
use inquest_parser_testing::Harness;

const ZIG: Harness = Harness::new::<Parser>("zig");

#[test]
fn units() {
    let text = r#"const std = @import("std");
const mem = std.mem;
const Row = @import("db/row.zig").Row;
const File = @This();
/// Keeps things.
pub const Store = struct {
    size: u32 = 0x10,
    pub fn init(a: u8) !*Store {}
    fn put(store: *Store, key: []const u8) void {}
};
const Mode = enum { fast, slow };
const Empty = struct {};
pub fn List(comptime T: type) type {
    return struct { pub fn add(self: *@This(), item: T) void {} };
}
pub fn close(file: File) void {}
extern fn elsewhere(a: u8, ...) void;
pub fn main() void {}
test "keeps a value" {}
"#;
    let expected = r#"
        import std as std with mem=mem
        import ./db/row.zig with Row=Row own
        unit 6-10 struct Store
        unit 8-8 method Store.init(1) -> Store of Store
        unit 9-9 method Store.put(1) -> void of Store is file_local
        unit 11-11 enum Mode
        unit 12-12 struct Empty
        unit 13-15 function List(1) -> type
        unit 14-14 struct List.List is anonymous
        unit 14-14 method List.add(1) -> void of List
        unit 16-16 method close(0) -> void of File
        unit 18-18 function main(0) -> void is entry_point
        unit 19-19 function test keeps a value is test anonymous
        comment Store: /// Keeps things.
        declaration elsewhere(1..)
        variable std = @import("std")
        variable mem = std.mem
        variable Row = @import("db/row.zig").Row
        variable File = @This()
        variable size: u32 = 0x10 is u32
        variable fast
        variable slow
    "#;
    ZIG.check("a.zig", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = r#"const A = struct {
    cache: *Cache,
    fn run(self: *A, log: ?*Log, done: anytype) !void {
        var table = try Table.init(1, 2);
        if (!table.isEmpty()) self.cache.get(.fast).free();
        outer: for (rows) |row| done(.{ .key = row }, "x");
        log.?.write(@intCast(LIMIT));
        return error.Full;
    }
};
"#;
    let expected = r#"
        call member init(2) on Table
        call member isEmpty(0) on table of Table
        call member get(1) on this.cache of Cache
        call member free(0) after get
        call indirect done(2)
        call member write(1) on log of Log
        tokens const:keyword A:type struct:keyword
        tokens cache:field Cache:variable
        tokens fn:keyword run:function self:parameter A:variable log:parameter Log:variable done:parameter anytype:keyword void:keyword
        tokens var:keyword table:variable try:keyword Table:variable init:call 1:number 2:number
        tokens if:keyword table:variable isEmpty:call self:parameter cache:field get:call fast:field free:call
        tokens outer:variable for:keyword rows:variable row:variable done:parameter key:field row:variable "x":string
        tokens log:parameter write:call @intCast:keyword LIMIT:variable
        tokens return:keyword error:keyword Full:field
    "#;
    ZIG.check("a.zig", text, expected);
}

#[test]
fn a_fault_loses_no_function() {
    let text = "\
pub fn first(a: u8 void {
    go(];
}
fn second() void {
    if (x) {
}
fn third() void {}
";
    let expected = "
        unit 1-3 function first
        unit 4-6 function second
        unit 7-7 function third
        problem 1-7
    ";
    ZIG.check("a.zig", text, expected);
}

#[test]
fn every_beginning_of_a_text_gives_a_sound_answer() {
    let text = "const A = struct { fn @\"é\"(self: A) void { b(.{ .c = 'é' }); } };";
    ZIG.check_every_beginning("a.zig", text);
}
