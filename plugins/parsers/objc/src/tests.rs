use crate::Parser;
use inquest_parser_testing::Harness;

const OBJC: Harness = Harness::new::<Parser>("objc");

#[test]
fn units() {
    let text = r#"#import "Base.h"
NS_ASSUME_NONNULL_BEGIN
typedef NS_ENUM(unsigned int, Mode) { Fast, Slow };
@protocol Sized <NSObject>
- (int)size;
@end
@interface Shelf : Base <Sized> { int _count; }
@property (nonatomic, copy, nullable) NSString *label;
- (instancetype)initWithSize:(int)size label:(NSString *)label NS_DESIGNATED_INITIALIZER;
@end
NS_ASSUME_NONNULL_END
@implementation Shelf (Filling)
static int twice(int x) { return 2 * x; }
+ (Shelf *)shelfWith:(id)first, ... { return nil; }
RCT_EXPORT_METHOD(fill:(int)count done:(void (^)(BOOL))done) {}
@end
"#;
    let expected = "
        import Base.h own
        unit 3-3 enum Mode
        unit 4-6 interface Sized : NSObject
        unit 5-5 method Sized::size(0) -> int of Sized is bodiless
        unit 7-10 class Shelf : Base, Sized
        unit 13-13 function twice(1) -> int is file_local
        unit 14-14 method Shelf::shelfWith:(1..) -> Shelf of Shelf
        unit 15-15 method Shelf::fill:done:(2) of Shelf is entry_point
        declaration initWithSize:label:(2) of Shelf
        variable Fast
        variable Slow
        variable _count is int
        variable label is NSString
    ";
    OBJC.check("a.m", text, expected);
}

#[test]
fn calls_and_tokens() {
    let text = "\
@implementation A
- (void)run:(Cache *)cache {
  for (Item *item in @[[[Shelf alloc] init]]) { [cache put:item]; }
  @try { [self wait:^(int code) { exit(code); }]; } @catch (...) {}
}
@end
";
    let expected = "
        call member alloc(0) on Shelf
        call member init(0) of Shelf after alloc
        call member put:(1) on cache of Cache
        call member wait:(1) on this of A
        call plain exit(1)
        tokens implementation:keyword A:type
        tokens void:keyword run:function Cache:type cache:parameter
        tokens for:keyword Item:type item:variable in:keyword Shelf:variable alloc:call init:call cache:parameter put:call item:variable
        tokens try:keyword self:keyword wait:call int:keyword code:parameter exit:call code:parameter catch:keyword
        tokens end:keyword
    ";
    OBJC.check("a.m", text, expected);
}

#[test]
fn a_block_opened_in_both_arms() {
    let text = "\
@implementation A
- (void)first {
#ifdef NEW
  [queue add:^(int a) {
#else
  [pool add:^(long a) {
#endif
  }];
}
- (void)second {}
@end
";
    let expected = "
        unit 2-9 method A::first(0) -> void of A
        unit 10-10 method A::second(0) -> void of A
    ";
    OBJC.check("a.m", text, expected);
}

#[test]
fn a_message_is_named_by_its_whole_selector() {
    let text = "\
#define LOG(x) [Log say:x level:1]
void f(int *table) { [[self list] insert:a ? b : c at:table[(int)d]]; use(@selector(insert:at:)); }
";
    let mut calls = OBJC.outline("a.m", text).calls;
    calls.sort_by_key(|call| call.at);
    let sent = calls.iter().filter(|call| call.name.contains(':') || call.arguments.is_some());
    let sent: Vec<_> = sent.map(|call| (&*call.name, call.arguments)).collect();
    let expected =
        [("say:level:", Some(2)), ("list", Some(0)), ("insert:at:", Some(2)), ("use", Some(1)), ("insert:at:", None)];
    assert_eq!(sent, expected);
}
