use super::*;

fn relations(each: &[(&str, &str, &str)]) -> Vec<u8> {
    let relation =
        |(id, kind, to): &(&str, &str, &str)| format!("<Relationship Id='{id}' Type='a/{kind}' Target='{to}'/>");
    format!("<Relationships>{}</Relationships>", each.iter().map(relation).collect::<String>()).into_bytes()
}

#[test]
fn slides_come_in_the_order_shown_with_their_tables_and_notes() {
    let first = "<sld show='0'><a:p><a:r><a:t>Token </a:t></a:r><a:r><a:t>bucket</a:t></a:r><a:br/><a:r><a:t>v2</a:t></a:r></a:p>
        <a:tr><a:tc><a:p><a:t>rate</a:t></a:p></a:tc><a:tc><a:p><a:t>10</a:t></a:p></a:tc></a:tr></sld>";
    let file = zipped(&[
        ("ppt/presentation.xml", b"<p><sldIdLst><sldId id='256' r:id='b'/><sldId r:id='a' id='257'/></sldIdLst></p>"),
        (
            "ppt/_rels/presentation.xml.rels",
            &relations(&[("a", "slide", "slides/1.xml"), ("b", "slide", "/ppt/slides/2.xml")]),
        ),
        ("ppt/slides/1.xml", b"<sld><pic><cNvPr descr='A whiteboard'/></pic></sld>"),
        ("ppt/slides/2.xml", first.as_bytes()),
        ("ppt/slides/_rels/2.xml.rels", &relations(&[("a", "notesSlide", "../notes/1.xml")])),
        ("ppt/notes/1.xml", b"<notes><a:p><a:t>Copied from them</a:t></a:p></notes>"),
        ("ppt/embeddings/a.bin", b""),
    ]);
    let expected = "[page 1]\nToken bucket\nv2\nrate\t10\n[aside] This slide is hidden\n[aside] Copied from them\n\
                    [page 2: no text]\n[aside] A whiteboard\n[aside] ppt/embeddings/a.bin was not read\n";
    assert_eq!(read(file).unwrap(), expected);
}

#[test]
fn a_row_is_a_line_that_reads_as_its_cells_do() {
    let sheet = "<worksheet><sheetData><row><c r='B2' t='s'><v>0</v></c><c r='D2'><v>0.10000000000000001</v></c>
        <c r='E2' s='1'><v>43525.5</v></c><c r='F2' s='2'><f>D2*10</f><v>1</v></c></row><row><c r='A3' s='1'/></row>
        <row><c r='A4' t='inlineStr'><is><t>on</t></is></c><c r='B4' t='b'><v>1</v></c></row></sheetData></worksheet>";
    let styles = r#"<s><numFmts><numFmt numFmtId='164' formatCode='[Red]0 "days"'/></numFmts>
        <cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='164'/></cellXfs></s>"#;
    let parts = [("a", "worksheet", "a.xml"), ("b", "sharedStrings", "b.xml"), ("c", "styles", "c.xml")];
    let file = zipped(&[
        ("xl/workbook.xml", b"<w><sheets><sheet name='Limits' state='hidden' sheetId='1' r:id='a'/></sheets></w>"),
        ("xl/_rels/workbook.xml.rels", &relations(&parts)),
        ("xl/a.xml", sheet.as_bytes()),
        ("xl/b.xml", b"<sst><si><r><t>refill </t></r><r><t>rate</t></r><rPh><t>no</t></rPh></si></sst>"),
        ("xl/c.xml", styles.as_bytes()),
        ("xl/_rels/a.xml.rels", &relations(&[("a", "comments", "d.xml")])),
        ("xl/d.xml", b"<comments><comment><text><r><t>Too low?</t></r></text></comment></comments>"),
    ]);
    let expected = "[sheet Limits, hidden]\nB2 refill rate\t\t0.1\t2019-03-01 12:00:00\t1\nA4 on\tTRUE\n\
                    [aside] F2 = D2*10\n[aside] Too low?\n";
    assert_eq!(read(file).unwrap(), expected);
}
