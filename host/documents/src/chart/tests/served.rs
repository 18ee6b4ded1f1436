//! Findings, captions and page labels, in every format.

use super::*;
use crate::pdf::tests::{FOREIGN, pages_of};
use inquest_analysis::chart::{Assessment, Construction, FinalRow};
use inquest_case::{Caption, Conclusion};

const FORMATS: [Format; 7] =
    [Format::Text, Format::Markdown, Format::Csv, Format::Docx, Format::Html, Format::Pdf, Format::Xlsx];

fn citation(lines: impl IntoIterator<Item = u32>) -> Evidence {
    let quote =
        |line| Quote { line, text: Some(format!("step{line}();")), page: Some("SC-000004".into()), ..Quote::default() };
    Evidence {
        citations: lines.into_iter().map(quote).collect(),
        remark: "Runs each tick".into(),
        pages: ["SC-000004", "SC-000005", "SC-000006"].map(String::from).into(),
        ..evidence(&[])
    }
}

fn final_chart(evidence: Evidence) -> FinalChart {
    let found = FinalRow {
        label: "1a".into(),
        assessment: Some(Assessment { finding: Conclusion::Equivalent, because: "It delays instead".into() }),
        structure: Some("A timer".into()),
        refers_back: Some("See claim 1".into()),
        evidence: vec![evidence],
        ..FinalRow::default()
    };
    let [matter, patent, product, version, legend] = ["A v. B", "9,876", "Gateway", "4.2", "SECRET"].map(String::from);
    FinalChart {
        title: "T".into(),
        caption: Caption { matter, patent, product, version, legend },
        constructions: vec![Construction { term: "credit".into(), meaning: "A token".into() }],
        rows: vec![found, FinalRow { label: "1b".into(), is_means_plus_function: true, ..FinalRow::default() }],
        ..FinalChart::default()
    }
}

fn bytes(format: Format, chart: &FinalChart) -> Vec<u8> {
    format.write_with(AnyChart::Final(chart), &Fonts::system()).unwrap().bytes
}

fn without_tags(xml: &str) -> String {
    xml.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect()
}

/// What a reader sees.
fn shown(format: Format, chart: AnyChart) -> String {
    let bytes = format.write_with(chart, &Fonts::system()).unwrap().bytes;
    match format {
        Format::Pdf => pages_of(&bytes).join(" "),
        Format::Docx => without_tags(&(member(bytes.clone(), "word/header.xml") + &member(bytes, "word/document.xml"))),
        Format::Xlsx => without_tags(&member(bytes, "xl/sharedStrings.xml")),
        Format::Html => without_tags(String::from_utf8(bytes).unwrap().split_once("</head>").unwrap().1),
        Format::Text | Format::Markdown | Format::Csv => String::from_utf8(bytes).unwrap(),
    }
}

#[test]
fn both_kinds_of_chart_show_the_analysts_work_in_every_format() {
    let served = final_chart(citation(10..=11));
    let FinalRow { assessment, structure, refers_back, evidence, .. } = served.rows[0].clone();
    let working = Chart {
        caption: served.caption.clone(),
        constructions: served.constructions.clone(),
        rows: vec![Row { assessment, structure, refers_back, evidence, ..Row::default() }],
        ..Chart::default()
    };
    let expected = "SECRET|A v. B|9,876|Gateway|4.2|credit|A token|See claim 1|\
                    Present under the doctrine of equivalents|It delays instead|A timer|\
                    Runs each tick|SC-000004 to SC-000006|step11();";
    for format in FORMATS {
        for chart in [AnyChart::Final(&served), AnyChart::Working(&working)] {
            let text = shown(format, chart);
            for part in expected.split('|') {
                assert!(text.contains(part), "{format:?} lacks {part}: {text}");
            }
            assert!(text.find("It delays") < text.find("Runs each tick"), "{format:?}: {text}");
        }
    }
    let mut screen = Page::default();
    terminal::render(&working, &mut screen);
    let screen = screen.into_text();
    assert!(screen.contains("Matter: A v. B\n") && !screen.contains("SECRET"), "{screen}");
}

#[test]
fn a_final_chart_says_what_is_open_and_nothing_of_the_search() {
    let chart = final_chart(Evidence { reason: "A guess".into(), ..citation((10..=14).chain(20..=22)) });
    for format in FORMATS {
        let text = shown(format, AnyChart::Final(&chart));
        assert!(text.contains("Open") && text.contains("Not yet identified."), "{format:?}: {text}");
        assert!(format == Format::Csv || text.contains("a.c:10-14, 20-22"), "{format:?}: {text}");
        for word in ["support", "score", "model", "unassessed", "reviewed", "provenance", "flags", "guess"] {
            assert!(!text.to_lowercase().contains(word), "{format:?} has {word}: {text}");
        }
        assert_eq!(bytes(format, &chart), bytes(format, &chart));
    }
}

#[test]
fn withheld_source_keeps_its_page_labels() {
    let mut withheld = citation(10..=12);
    for quote in &mut withheld.citations {
        quote.text = None;
    }
    for format in FORMATS {
        let text = shown(format, AnyChart::Final(&final_chart(withheld.clone())));
        assert!(text.contains("SC-000004 to SC-000006") && !text.contains("step"), "{format:?}: {text}");
    }
    withheld.citations[2].page = None;
    assert_eq!(wording::printed(&withheld).unwrap(), "(SC-000004 to SC-000006; line 12 is not printed)");
}

#[test]
fn only_consecutive_labels_are_shortened() {
    let labels = ["A-08", "A-09", "A-10", "A-12", "B-13", "B-14", "cover"].map(String::from);
    assert_eq!(wording::page_labels(&labels), "A-08 to A-10, A-12, B-13 to B-14, cover");
}

#[test]
fn a_long_row_goes_on_under_the_heading_and_the_caption_of_each_pdf_page() {
    let mut long = citation(1..=150);
    long.citations[70].text = Some(format!("{} // {FOREIGN}", "Q".repeat(9000)));
    let pages = pages_of(&bytes(Format::Pdf, &final_chart(long)));
    assert!(pages.len() > 4);
    for (number, page) in (1..).zip(&pages) {
        assert!(page.starts_with("SECRET Matter: A v. B · Patent: 9,876 · Accused product: Gateway"), "{page}");
        assert!(page.ends_with(&format!("Page {number} of {}", pages.len())), "{page}");
        if number > 1 && page.contains("step") {
            assert!(
                page.contains("Claim element Finding and source code") && page.contains("1a (continued)"),
                "{page}"
            );
        }
    }
    let text = pages.concat().replace("Quotes", "");
    assert!((1..=150).all(|line| line == 71 || text.contains(&format!("{line} step{line}();"))), "{text}");
    assert!(text.matches('Q').count() == 9000 && text.contains("Проверка"), "{text}");
}

#[test]
fn a_pdf_is_made_without_fonts_and_says_that_it_spells() {
    let chart = FinalChart { title: "中".into(), ..FinalChart::default() };
    let written = Format::Pdf.write_with(AnyChart::Final(&chart), &Fonts::only(&[])).unwrap();
    let page = &pages_of(&written.bytes)[0];
    assert!(written.spells_characters && page.starts_with("<U+4E2D>") && page.contains("fonts cannot draw"), "{page}");
}

#[test]
fn a_caption_that_leaves_no_room_is_refused() {
    let mut chart = final_chart(citation(1..=1));
    chart.caption.matter = "long ".repeat(2000);
    let error = Format::Pdf.write_with(AnyChart::Final(&chart), &Fonts::system()).err().unwrap();
    assert!(error.to_string().ends_with("shorten them"));
}

#[test]
fn the_analysts_words_stay_text() {
    let hostile = || format!("\"}}</style>{HOSTILE}");
    let mut chart = final_chart(Evidence { remark: hostile(), pages: vec![hostile()], ..citation(1..=1) });
    chart.caption = Caption { matter: hostile(), legend: hostile(), ..Caption::default() };
    chart.constructions = vec![Construction { term: hostile(), meaning: hostile() }];
    chart.rows[0].assessment = Some(Assessment { finding: Conclusion::Literal, because: hostile() });
    chart.rows[0].structure = Some(hostile());
    chart.rows[0].refers_back = Some(hostile());
    for format in [Format::Docx, Format::Html, Format::Xlsx, Format::Markdown] {
        assert_eq!(shown(format, AnyChart::Final(&chart)).matches("&lt;script&gt;").count(), 9, "{format:?}");
    }
    assert_eq!(String::from_utf8(bytes(Format::Html, &chart)).unwrap().matches("</style>").count(), 1);
    assert_eq!(html::css_string("я \"\\\n</a"), r#""я \22 \5C \A \3C \2F a""#);
}

#[test]
fn a_workbook_has_only_strings_and_loses_nothing_of_a_long_one() {
    let mut long = citation(1..=2);
    long.citations[0].text = Some(format!("={}", "😀Q".repeat(40_000)));
    let mut chart = final_chart(long);
    chart.title = "=1+1".into();
    let workbook = bytes(Format::Xlsx, &chart);
    let sheet = member(workbook.clone(), "xl/worksheets/sheet1.xml");
    assert!(!sheet.contains("<f>") && sheet.matches("<v>").count() == sheet.matches(r#"t="s""#).count());
    let strings = member(workbook, "xl/sharedStrings.xml");
    let strings: Vec<String> = strings.split("<si>").skip(1).map(|it| without_tags(&format!("<si>{it}"))).collect();
    let cells = sheet.split("<v>").skip(1).map(|cell| cell.split_once('<').unwrap().0.parse::<usize>().unwrap());
    let text: String = cells.map(|position| strings[position].as_str()).collect();
    assert!(text.contains("=1+1") && text.contains(&format!("={}", "😀Q".repeat(40_000))));
}

#[test]
fn a_legend_too_long_for_a_workbooks_header_is_repeated_as_its_top_rows() {
    let mut chart = final_chart(citation(1..=1));
    chart.caption.legend = "R&D ONLY".into();
    let sheet = member(bytes(Format::Xlsx, &chart), "xl/worksheets/sheet1.xml");
    assert!(sheet.contains("R&amp;&amp;D ONLY</oddHeader>") && sheet.contains("Version: 4.2\nPage &amp;P of &amp;N"));
    chart.caption.legend = "R&D ONLY ".repeat(40);
    let workbook = bytes(Format::Xlsx, &chart);
    assert!(!member(workbook.clone(), "xl/worksheets/sheet1.xml").contains("<oddHeader>"));
    assert!(member(workbook, "xl/workbook.xml").contains("'Claim chart'!$1:$2"));
}
