use super::*;

const STYLES: &str = r#"<document-styles><office:styles>
    <text:list-style style:name="Claims">
        <text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="."/>
        <text:list-level-style-number text:level="2" style:num-format="a" style:num-prefix="(" style:num-suffix=")"/>
        <text:list-level-style-number text:level="3" style:num-format="i" text:display-levels="2"/>
    </text:list-style>
    <style:style style:name="Claim" style:list-style-name="Claims"/>
    <style:style style:name="P1" style:parent-style-name="Claim"/>
</office:styles></document-styles>"#;

fn odt(body: &str, others: &[(&str, &[u8])]) -> String {
    let content = format!("<office:text>{body}</office:text>");
    read(zipped(&[&[("content.xml", content.as_bytes()), ("styles.xml", STYLES.as_bytes())], others].concat())).unwrap()
}

#[test]
fn lists_nest_continue_and_start_again() {
    let body = r#"
        <list xml:id="first" style-name="Claims"><list-item><p>x</p><p>more</p>
            <list><list-item><p>x</p><list><list-item><p>x</p></list-item></list></list-item></list>
        </list-item></list>
        <list style-name="Claims" continue-numbering="true">
            <list-item><list><list-item><p>x</p></list-item></list></list-item>
        </list>
        <list><list-header><p>title</p></list-header><list-item start-value="7"><p style-name="P1">x</p></list-item></list>
        <list style-name="Claims" continue-list="first"><list-item><p><number>9.</number>x</p></list-item></list>"#;
    assert_eq!(odt(body, &[]), "1. x\nmore\n(a) x\na.i x\n(b) x\ntitle\n7. x\n2. x\n");
}

#[test]
fn all_else_is_an_aside() {
    let body = "<tracked-changes><deletion><p>old</p></deletion></tracked-changes>
        <p>claim\n  <bookmark-ref>1</bookmark-ref><annotation><p>why?</p></annotation><s c='2'/>x</p>";
    let others: [(&str, &[u8]); 2] = [("Basic/a.xml", b"<module>a &amp; b</module>"), ("Pictures/a.png", b"\x89PNG")];
    let asides = "[aside] old\n[aside] why?\n[aside] a & b\n[aside] Pictures/a.png is not text, and was not read\n";
    assert_eq!(odt(body, &others), format!("claim 1  x\n{asides}"));
}
