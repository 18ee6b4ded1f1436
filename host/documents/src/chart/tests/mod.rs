//! Working charts are tested here, and what is served on the other side in `served`.

mod served;

use std::io::{Cursor, Read};

use super::wording::QuoteLine::{Gap, Source};
use super::*;
use crate::text;
use inquest_analysis::assess::Verdict;
use inquest_analysis::chart::{Chart, Evidence, File, Quote, Row, Support};

const HOSTILE: &str = "<script>|\0\u{202E}\u{FFFF}";

fn evidence(lines: &[Option<&str>]) -> Evidence {
    let citations =
        (2..).zip(lines).map(|(line, text)| Quote { line, text: text.map(String::from), ..Quote::default() }).collect();
    Evidence { path: "a.c".into(), function: "f".into(), start_line: 1, end_line: 9, citations, ..Evidence::default() }
}

fn chart(evidence: Vec<Evidence>) -> Chart {
    Chart {
        title: "T".into(),
        provenance: vec![("tool".into(), "=1".into())],
        rows: vec![Row {
            label: "1a".into(),
            verdict: Verdict::Partial,
            support: Support::Weak,
            evidence,
            ..Row::default()
        }],
        files: vec![File { path: "a.c".into(), sha256: "ab".into() }],
        ..Chart::default()
    }
}

fn member(archive: Vec<u8>, name: &str) -> String {
    let mut xml = String::new();
    zip::ZipArchive::new(Cursor::new(archive)).unwrap().by_name(name).unwrap().read_to_string(&mut xml).unwrap();
    xml
}

fn word_body(chart: &Chart) -> String {
    member(Format::Docx.write(chart).unwrap(), "word/document.xml")
}

fn to_html(chart: &Chart) -> String {
    String::from_utf8(Format::Html.write(chart).unwrap()).unwrap()
}

fn to_markdown(chart: &Chart) -> String {
    String::from_utf8(Format::Markdown.write(chart).unwrap()).unwrap()
}

fn records(chart: &Chart) -> Vec<String> {
    String::from_utf8(Format::Csv.write(chart).unwrap()).unwrap().lines().map(|line| line.replace('"', "")).collect()
}

#[test]
fn hidden_characters_are_spelled_out() {
    assert_eq!(text::visible("é\t\r\n\u{85}\u{2066}\u{200B}"), "é\t<U+000D><U+000A><U+0085><U+2066><U+200B>");
    assert_eq!(text::markup("<a b=\"&\">\u{FFFE}"), "&lt;a b=&quot;&amp;&quot;&gt;&lt;U+FFFE&gt;");
}

#[test]
fn every_field_is_escaped_in_every_format() {
    let s = || HOSTILE.to_owned();
    let cited = Evidence { path: s(), function: s(), reason: s(), ..evidence(&[Some(HOSTILE)]) };
    let evidence = vec![cited];
    let row = Row { label: s(), text: s(), flags: vec![s()], caution: s(), evidence, ..Row::default() };
    let files = vec![File { path: s(), sha256: s() }];
    let chart = Chart {
        title: s(),
        provenance: vec![(s(), s())],
        notices: vec![s()],
        rows: vec![row],
        files,
        summary: s(),
        ..Chart::default()
    };
    let escaped = "&lt;script&gt;|&lt;U+0000&gt;&lt;U+202E&gt;&lt;U+FFFF&gt;";
    assert_eq!(to_html(&chart).matches(escaped).count(), 16);
    assert_eq!(word_body(&chart).matches(escaped).count(), 15);
    assert_eq!(to_markdown(&chart).matches(&escaped.replace('|', "&#124;")).count(), 15);
    assert_eq!(records(&chart).concat().matches("<script>|<U+0000><U+202E><U+FFFF>").count(), 14);
}

#[test]
fn only_shared_indentation_goes_and_gaps_are_marked() {
    let cited = evidence(&[Some("\t  a "), Some(""), None, Some("\t\tb")]);
    assert_eq!(wording::quoted(&cited), [Source(2, "  a "), Source(3, ""), Gap, Source(5, "\tb")]);
}

#[test]
fn withheld_lines_are_cited_by_number() {
    let chart = chart(vec![evidence(&[None, None])]);
    assert!(
        to_markdown(&chart)
            .contains("| **Support: weak**<br>Model’s verdict: PARTIAL<br><br>`a.c:1-9` in `f`<br>Lines 2, 3 |\n")
    );
    assert!(to_html(&chart).contains("<code>f</code></p><p>Lines 2, 3</p></td>"));
    assert!(word_body(&chart).contains(">Lines 2, 3</w:t></w:r></w:p></w:tc>"));
}

#[test]
fn a_probability_is_never_rounded_to_certainty() {
    let shown = |p| wording::probability(&Row { probability: Some(p), ..Row::default() });
    assert_eq!(shown(0.999).as_deref(), Some("(model’s probability above 0.99)"));
    assert_eq!(shown(0.5).as_deref(), Some("(model’s probability 0.50)"));
    assert_eq!(shown(f32::NAN), None);
}

#[test]
fn markdown_stays_text() {
    assert_eq!(markdown::escape(r"![a](b) `c` *d* \|"), r"!\[a\](b) \`c\` \*d\* \\&#124;");
    assert_eq!(markdown::escape("http://a www.b c@d"), r"http:\//a www\.b c<!-- -->@d");
    assert_eq!(markdown::code("`a``"), "``` `a`` ```");
    assert_eq!(markdown::code(" a "), "`  a  `");
    assert_eq!(markdown::code("a\nb"), "`a<U+000A>b`");
    assert_eq!(markdown::code("*a || b"), r"<code>\*a &#124;&#124; b</code>");
}

#[test]
fn csv_cells_are_not_formulas() {
    for cell in ["=1", "+1", "-1", "@a", "\ta", "  =1", "\n=1", "＝1", "'a"] {
        assert_eq!(text::inert(cell), format!("'{cell}"));
    }
    assert_eq!(text::inert("a=1"), "a=1");
}

#[test]
fn csv_has_a_record_per_line_and_for_what_cites_none() {
    let cited = records(&chart(vec![evidence(&[Some("  ++i;"), None]), evidence(&[])]));
    assert!(cited[0].starts_with("\u{FEFF}element,") && cited[0].contains(",summary,provenance: tool,support,"));
    let expected = ["2,'  ++i;", "3,", ","]
        .map(|line| format!("1a,,,PARTIAL,,,a.c,ab,f,1,9,{line},,T,,,'=1,weak,,,,none,,,,,,,,,,,,,"));
    assert_eq!(cited[1..], expected);
    assert_eq!(records(&chart(vec![]))[1..], ["1a,,,PARTIAL,,,,,,,,,,,T,,,'=1,weak,,,,none,,,,,,,,,,,,,"]);
}

#[test]
fn word_keeps_tabs_and_its_own_escapes_literal() {
    let xml = docx::characters("a\t_x0041_").replace(" xml:space=\"preserve\"", "");
    assert_eq!(xml, "<w:t>a</w:t><w:tab/><w:t>_</w:t><w:t>x0041_</w:t>");
}

#[test]
fn docx_does_not_depend_on_the_clock() {
    let bytes = Format::Docx.write(&Chart::default()).unwrap();
    assert_eq!(bytes, Format::Docx.write(&Chart::default()).unwrap());
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let times: Vec<_> = (0..archive.len()).map(|i| archive.by_index(i).unwrap().last_modified()).collect();
    assert_eq!(times, [zip::DateTime::from_date_and_time(1980, 1, 1, 0, 0, 0).ok(); 8]);
}

#[test]
fn word_keeps_only_short_rows_whole() {
    let whole =
        |lines| word_body(&chart(vec![evidence(&vec![Some("a"); lines])])).matches("<w:cantSplit/></w:trPr>").count();
    // The rows of provenance and of the file are always short.
    assert_eq!((whole(1), whole(60)), (3, 2));
}

#[test]
fn a_row_without_support_says_so_and_cites_nothing_in_any_format() {
    let miss = Evidence { function: HOSTILE.into(), ..evidence(&[Some("unrelated();")]) };
    let row = Row { searched: vec!["wear".into(), HOSTILE.into()], nearest_misses: vec![miss], ..Row::default() };
    let chart = Chart { rows: vec![row], ..Chart::default() };
    for document in [to_html(&chart), to_markdown(&chart), word_body(&chart)] {
        for expected in ["Support: none", "No code was found for this element. Searched for: wear, ", "Nearest miss"] {
            assert!(document.contains(expected), "{expected} is not in {document}");
        }
        assert!(!document.contains("unrelated") && !document.contains("<script>"), "{document}");
    }
    assert!(records(&chart)[1].starts_with(",,,UNASSESSED,,,,,,,,,,,,,,none,,wear <script>"));
}

#[test]
fn odd_text_in_every_field_still_makes_a_chart() {
    let texts = ["", " ", "\n\n\t\r", "\u{301}", HOSTILE, "&[Page]&G", &"&".repeat(400), &"a\n".repeat(200)];
    for text in texts {
        let s = || text.to_owned();
        let last = Quote { line: u32::MAX, text: Some(s()), ..Quote::default() };
        let citations = vec![last.clone(), last];
        let cited = Evidence { path: s(), function: s(), remark: s(), pages: vec![s()], citations, ..evidence(&[]) };
        let row = Row { label: s(), text: s(), structure: Some(s()), evidence: vec![cited], ..Row::default() };
        let caption = inquest_case::Caption { matter: s(), legend: s(), ..Default::default() };
        let chart = Chart { title: s(), caption, notices: vec![s()], rows: vec![row], ..Chart::default() };
        for name in ["txt", "md", "csv", "html", "docx", "xlsx", "pdf"] {
            let format = Format::named(name).unwrap();
            assert_eq!(String::from_utf8(format.write(&chart).unwrap()).is_err(), format.is_binary(), "{name}");
        }
    }
}
