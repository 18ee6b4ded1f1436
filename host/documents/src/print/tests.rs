use super::*;
use crate::pdf::tests::{FOREIGN, pages_of};

fn printout(lines: Vec<(u32, String)>, format: Format, fonts: &Fonts) -> Printout {
    let job = PrintJob {
        time: String::new(),
        file: String::new(),
        legend: "SECRET".into(),
        prefix: "SC-".into(),
        first_page: 4,
        pages: 0,
        page_limit: 0,
        excerpts: Vec::new(),
        contents: Vec::new(),
        consecutive_limit: 0,
        voided: None,
    };
    Printout::new(&[Excerpt { path: "a.c".into(), sha256: "ab".into(), lines }], &job, Paper::Letter, format, fonts)
}

#[test]
fn a_line_that_runs_over_the_foot_is_on_both_pages() {
    // A page has room for 57 lines, of which the mark for the gap takes one.
    let numbers = (1..=5).chain(11..=63);
    let lines = numbers.map(|number| (number, "x".repeat(if number == 61 { 150 } else { 1 })));
    let contents = printout(lines.collect(), Format::Pdf, &Fonts::only(&[])).contents();
    let page = |runs| PrintedPage { path: "a.c".into(), sha256: "ab".into(), runs };
    assert_eq!(contents, [page(vec![(1, 5), (11, 61)]), page(vec![(61, 63)])]);
}

#[test]
fn pdf_and_html_have_the_same_pages_in_any_script() {
    let lines: Vec<_> = (1..=70).map(|number| (number, format!("\t// {FOREIGN} {}", "中".repeat(40)))).collect();
    let [pdf, html] = [Format::Pdf, Format::Html].map(|format| printout(lines.clone(), format, &Fonts::system()));
    assert!(!pdf.spells_characters);
    assert_eq!(pdf.contents(), html.contents());
    let pages = pages_of(&pdf.to_bytes().unwrap());
    assert_eq!((pages.len(), pdf.pages()), (3, 3));
    assert_eq!(pages.concat().matches('中').count(), 70 * 40);
    for (page, label) in pages.iter().zip(["SC-000004", "SC-000005", "SC-000006"]) {
        assert!(page.starts_with("SECRET a.c") && page.contains(FOREIGN) && page.ends_with(label), "{page}");
    }
}

#[test]
fn without_fonts_only_a_pdf_spells_characters() {
    let [pdf, html] = [Format::Pdf, Format::Html].map(|it| printout(vec![(1, "é 中".into())], it, &Fonts::only(&[])));
    assert!(pdf.spells_characters && !html.spells_characters);
    assert!(pages_of(&pdf.to_bytes().unwrap())[0].contains("1 é <U+4E2D>"));
    assert!(String::from_utf8(html.to_bytes().unwrap()).unwrap().contains("1  é 中"));
}
