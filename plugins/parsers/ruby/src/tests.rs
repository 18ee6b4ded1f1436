use crate::Parser;
use inquest_parser_testing::Harness;

const RUBY: Harness = Harness::new::<Parser>("ruby");

#[test]
fn units() {
    let text = "\
require 'json'
require_relative '../util'
LIMIT = 0x10
module Db
  # Keeps things.
  class Store::Disk < Base::Store
    include Enumerable, Db::Sized
    attr_accessor :mode; alias kind mode
    def initialize(a, b = 1, key:, &done) = @cache = Cache.new
    def self.open(*paths); end
    def size=(n); end
    class << self
      def empty?; end
    end
    define_method(:wipe) { |all| }
  end
end
Point = Struct.new(:x) do
  def norm; end
end
describe Db do
  it 'keeps a value' do
    [1].each { |x| x }
  end
end
task :build do end
";
    let expected = "
        import json
        import ../util.rb own
        unit 4-17 interface Db
        unit 6-16 class Db::Store::Disk of Db : Base::Store, Enumerable, Db::Sized
        unit 8-8 method Db::Store::Disk::mode=(1) of Disk
        unit 8-8 method Db::Store::Disk::mode(0) of Disk
        unit 8-8 method Db::Store::Disk::kind of Disk
        unit 9-9 method Db::Store::Disk::initialize(2..3) of Disk
        unit 10-10 method Db::Store::Disk::open(0..) of Disk
        unit 11-11 method Db::Store::Disk::size=(1) of Disk
        unit 13-13 method Db::Store::Disk::empty?(0) of Disk
        unit 15-15 method Db::Store::Disk::wipe(1) of Disk
        unit 18-20 class Point
        unit 19-19 method Point::norm(0) of Point
        unit 21-25 function describe Db is test anonymous
        unit 22-24 function describe Db::it keeps a value is test anonymous
        unit 26-26 function task build is anonymous entry_point
        comment Disk: # Keeps things.
        variable LIMIT = 0x10
        variable @cache = Cache.new is Cache
        variable Point = Struct.new(:x) do def norm; end end
    ";
    RUBY.check("a.rb", text, expected);
}

#[test]
fn calls() {
    let text = "\
class A < B
  def run(rows)
    log = Db::Log.new 1, 2
    log.write rows, &:flush
    prepare
    self.size = count
    @cache.get(*rows).first
    rows.each { |row| puts row }
    Db::Log.open
    super
  end
  def initialize
    @cache = Cache.new
  end
end
";
    let expected = "
        call construct Log(2) on Db
        call member write(1) on log of Log
        call plain prepare(0)
        call member size=(1) on this of A
        call plain count(0)
        call member get on @cache of Cache
        call member first(0) after get
        call member each(0) on rows
        call plain puts(1)
        call member open(0) on Db::Log
        call member run on super
        call construct Cache(0)
        reference Log on Db
        reference flush
        reference Log on Db
        reference Cache
    ";
    RUBY.check("a.rb", text, expected);
}

#[test]
fn tokens() {
    let text = r#"def f(a, key: :fast)
  @b = $out + "x#{a}y"
  g(<<~SQL, -3)
    one #{@@c} two
  SQL
end
"#;
    let expected = r#"
        number -3 is -3
        string "x#{a}y"
        string one #{@@c} two
        tokens def:keyword f:function a:parameter key:parameter fast:variable
        tokens b:field out:variable "x:string a:parameter y":string
        tokens g:call SQL:variable 3:number
        tokens one:string c:field two:string
        tokens SQL:variable
        tokens end:keyword
    "#;
    RUBY.check("a.rb", text, expected);
}

#[test]
fn a_fault_loses_no_function() {
    let text = "\
class A
  def first(a
    go ] 1
  end

  def second
    if x
  end

  def third; end
end
";
    let expected = "
        unit 1-4 class A
        unit 2-4 method A::first of A
        unit 6-11 function second(0)
        unit 10-10 function second::third(0)
        problem 2-3
    ";
    RUBY.check("a.rb", text, expected);
}

#[test]
fn every_beginning_of_a_script_gives_a_sound_answer() {
    let text = "class É < B\n  def f(a) = g(<<~X, :é, \"#{@b}\")\n é\n X\nend";
    RUBY.check_every_beginning("a.rb", text);
}
