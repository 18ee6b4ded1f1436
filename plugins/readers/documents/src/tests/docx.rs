use super::*;

const NUMBERING: &str = r#"<w:numbering>
    <w:abstractNum w:abstractNumId="0"><w:name w:val="Claims"/>
        <w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1."/></w:lvl>
        <w:lvl w:ilvl="1"><w:start w:val="1"/><w:numFmt w:val="lowerLetter"/><w:pStyle w:val="Step"/>
            <w:lvlText w:val="(%2)"/></w:lvl>
        <w:lvl w:ilvl="2"><w:start w:val="4"/><w:numFmt w:val="upperRoman"/><w:lvlText w:val="%1%2-%3"/></w:lvl>
        <w:lvl w:ilvl="3"><w:numFmt w:val="bullet"/><w:lvlText w:val="o"/></w:lvl>
    </w:abstractNum>
    <w:abstractNum w:abstractNumId="1"><w:numStyleLink w:val="Claim"/></w:abstractNum>
    <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>
    <w:num w:numId="2"><w:abstractNumId w:val="1"/></w:num>
    <w:num w:numId="3"><w:abstractNumId w:val="0"/>
        <w:lvlOverride w:ilvl="0"><w:startOverride w:val="21"/></w:lvlOverride></w:num>
    <w:num w:numId="4"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:lvl w:ilvl="0">
        <mc:AlternateContent><mc:Choice><w:numFmt w:val="custom" w:format="0001, 0002"/></mc:Choice></mc:AlternateContent>
        <w:lvlText w:val="[%1]"/></w:lvl></w:lvlOverride></w:num>
</w:numbering>"#;
const STYLES: &str = r#"<w:styles>
    <w:style w:styleId="Claim"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>
    <w:style w:styleId="Dependent"><w:basedOn w:val="Claim"/></w:style>
    <w:style w:styleId="Step"><w:basedOn w:val="Claim"/></w:style>
    <w:style w:styleId="Circle"><w:basedOn w:val="Circle"/></w:style>
</w:styles>"#;
const CLAIM: &str = r#"<w:pStyle w:val="Claim"/>"#;

#[track_caller]
fn check(paragraphs: &[String], expected: &str) {
    let body = format!("<w:document><w:body>{}</w:body></w:document>", paragraphs.concat());
    let parts = [("word/document.xml", &*body), ("word/numbering.xml", NUMBERING), ("word/styles.xml", STYLES)];
    assert_eq!(read(zipped(&parts.map(|(name, xml)| (name, xml.as_bytes())))).unwrap(), expected);
}

fn paragraph(format: &str, content: &str) -> String {
    format!("<w:p><w:pPr>{format}</w:pPr>{content}</w:p>")
}

fn run(text: &str) -> String {
    format!("<w:r><w:t>{text}</w:t></w:r>")
}

fn item(list: u32, depth: u32) -> String {
    paragraph(&format!(r#"<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{list}"/></w:numPr>"#), &run("x"))
}

fn field(instruction: &str, saved: &str) -> String {
    let mark = |kind| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#);
    let code = format!("<w:r><w:instrText>{instruction}</w:instrText></w:r>");
    [mark("begin"), code, mark("separate"), run(saved), mark("end")].concat()
}

fn bookmark(content: &str) -> String {
    format!(r#"<w:bookmarkStart w:id="0" w:name="here"/>{content}<w:bookmarkEnd w:id="0"/>"#)
}

#[test]
fn runs_join_into_paragraphs() {
    let rest = r#"<w:r><w:t>ken &amp; &#233;</w:t><w:tab/><w:sym w:font="Symbol" w:char="F0A3"/></w:r>"#;
    check(&[paragraph("<w:tabs><w:tab/></w:tabs>", &(run("to") + rest)), "<w:p/>".into()], "token & é\t≤\n\n");
}

#[test]
fn levels_count_and_start_again() {
    let items = [0, 1, 1, 2, 3, 0, 1, 99].map(|depth| item(1, depth));
    check(&items, "1. x\n(a) x\n(b) x\n1b-IV x\nx\n2. x\n(a) x\nx\n");
}

#[test]
fn lists_of_one_definition_share_a_count_unless_they_override_it() {
    check(&[1, 2, 3, 3, 1, 4, 0].map(|list| item(list, 0)), "1. x\n2. x\n21. x\n22. x\n23. x\n[0024] x\nx\n");
}

#[test]
fn styles_pass_their_numbering_on() {
    let styled = |style| paragraph(&format!(r#"<w:pStyle w:val="{style}"/>"#), &run("x"));
    check(&["Claim", "Step", "Dependent", "Circle"].map(styled), "1. x\n(a) x\n2. x\nx\n");
    check(&[paragraph(&format!(r#"{CLAIM}<w:numPr><w:numId w:val="0"/></w:numPr>"#), &run("x"))], "x\n");
}

#[test]
fn fields_keep_their_results_or_are_counted() {
    let fields = [
        (r"SEQ claim \* ARABIC", "7"),
        ("SEQ claim", ""),
        (r"SEQ step \r 3 \* alphabetic", ""),
        (r"LISTNUM NumberDefault \l 5 \s 2", ""),
        ("LISTNUM LegalDefault", ""),
        ("LISTNUM Claims", ""),
        ("AUTONUM", ""),
    ];
    check(&fields.map(|(code, saved)| paragraph("", &field(code, saved))), "7\n8\nc\n(b)\n1.\n1.\n1.\n");
}

#[test]
fn cross_references_without_a_result_are_looked_up() {
    let references = [field(r"REF here \r \h", ""), field("REF here", ""), field(r"REF here \r", "9")];
    check(&[paragraph(CLAIM, &references.join(&run(" "))), paragraph(CLAIM, &bookmark(&run("x")))], "1. 2 x 9\n2. x\n");
}

#[test]
fn tracked_changes_are_accepted_and_cross_references_follow() {
    let deleted = "<w:del><w:r><w:delText>old</w:delText></w:r></w:del>";
    let paragraphs = [
        paragraph(&format!("{CLAIM}<w:rPr><w:del/></w:rPr>"), deleted),
        paragraph(CLAIM, &bookmark(&format!("{deleted}<w:ins>{}</w:ins>", run("new")))),
        paragraph(CLAIM, &(run("claim ") + &field(r"REF here \r \h", "2"))),
    ];
    check(&paragraphs, "1. new\n2. claim 1\n[aside] old\n[aside] old\n");
}

#[test]
fn headers_and_comments_are_asides_in_any_encoding() {
    let wide: Vec<u8> = "\u{feff}<p><t>é</t></p>".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let parts = [("word/header1.xml", &*wide), ("word/comments.xml", &wide), ("word/document2.xml", &wide)];
    assert_eq!(read(zipped(&parts)).unwrap(), "é\n[aside] é\n[aside] é\n");
}
