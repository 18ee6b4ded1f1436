//! From claims in Word to what is served: a final chart, and the pages that it cites.

use crate::bench::{Bench, rows};
use serde_json::{Value, json};
use std::io::Write;

/// Each paragraph's level in Word's list: 0 for a claim, and 1 for an element.
const CLAIMS: [(u8, &str); 8] = [
    (0, "A method of limiting the rate at which a client is served, comprising:"),
    (1, "replenishing a balance in proportion to the time elapsed, up to a maximum capacity;"),
    (1, "debiting the balance by a cost of a request when the balance is sufficient; and"),
    (1, "otherwise computing a delay after which the client may retry."),
    (0, "The method of claim 1, wherein the delay is reported in a header of a response."),
    (0, "A gateway comprising:"),
    (1, "means for replenishing a balance in proportion to the time elapsed, up to a maximum capacity; and"),
    (1, "a bell that rings."),
];
const REPLY: &str = "Whole claim: token bucket rate limiter\n\
    1[a]: refill tokens by elapsed time, clamp to capacity\n1[b]: take cost from tokens\n1[c]: compute retry after\n\
    2[a]: write the Retry-After header in the HTTP reply\n3[a]: refill tokens by elapsed time\n3[b]: ring bell\n";
const LEGEND: &str = "OUTSIDE COUNSEL ONLY";

fn write_numbered_docx(bench: &Bench, name: &str) {
    const SPACE: &str = r#"xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main""#;
    let paragraph = |(level, text): (u8, &str)| {
        let numbering = format!(r#"<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="1"/></w:numPr>"#);
        format!("<w:p><w:pPr>{numbering}</w:pPr><w:r><w:t>{text}</w:t></w:r></w:p>")
    };
    let level = |level: u8, form: &str, text: &str| {
        format!(
            r#"<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/></w:lvl>"#
        )
    };
    let levels = level(0, "decimal", "%1.") + &level(1, "lowerLetter", "(%2)");
    let list = format!(
        r#"<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>"#
    );
    let body = CLAIMS.map(paragraph).concat();
    let mut archive = zip::ZipWriter::new(std::fs::File::create(bench.path(name)).unwrap());
    for (part, xml) in [
        ("word/document.xml", format!("<w:document {SPACE}><w:body>{body}</w:body></w:document>")),
        ("word/numbering.xml", format!("<w:numbering {SPACE}>{list}</w:numbering>")),
    ] {
        archive.start_file(part, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
}

/// Each page's text, with single spaces.
fn pages(bench: &Bench, pdf: &str) -> Vec<String> {
    let text = bench.sh(&format!("pdftotext -layout {pdf} -")).out;
    text.split_terminator('\x0c').map(spaced).collect()
}

fn spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn row<'c>(chart: &'c Value, label: &str) -> &'c Value {
    chart["results"].as_array().unwrap().iter().find(|row| row["label"] == label).unwrap()
}

fn restate_and_save(bench: &Bench) {
    write_numbered_docx(bench, "claims.docx");
    bench.write("reply.txt", REPLY);
    bench.ok(&["claim", "restate", "@claims.docx", "--claim", "all", "--answer", "reply.txt", "-o", "claims.toml"]);
    bench.ok(&[
        "claim",
        "save",
        "all",
        "@claims.toml",
        "--patent",
        "Patent 0,000,001",
        "--construe",
        "balance=a count of tokens",
    ]);
    let chart = bench.json(&["claim", "chart", "case:all"]);
    let labels = rows(&chart["results"], "label").join(" ");
    assert_eq!(labels, "1[pre] 1[a] 1[b] 1[c] 2[pre] 2[a] 3[pre] 3[a] 3[b]");
}

fn review(bench: &Bench) {
    for (label, lines) in [
        ("1[a]", "throttle.c:5-9"),
        ("1[b]", "throttle.c:17-18"),
        ("1[c]", "throttle.c:22"),
        ("2[a]", "gateway/main.c:22"),
    ] {
        bench.ok(&["claim", "review", "accept", lines, "--element", label, "--remark", &format!("Remark on {label}.")]);
        bench.ok(&["claim", "assess", "literal", "--element", label, "--because", &format!("Reason for {label}.")]);
    }
    let chart = bench.json(&["claim", "chart", "case:all"]);
    let again = row(&chart, "3[a]");
    assert_eq!(again["precedent"], row(&chart, "1[a]")["text"]);
    assert_eq!(
        rows(&again["evidence"][0]["citations"], "line accepted"),
        ["5 null", "6 null", "7 null", "8 null", "9 null"]
    );
    bench.ok(&["claim", "review", "accept", "--element", "3[a]", "--from", "1[a]"]);
    bench.ok(&["claim", "assess", "equivalent", "--element", "3[a]", "--structure", "The function refill."]);
    bench.ok(&["claim", "assess", "literal", "--element", "1[pre]"]);
    bench.ok(&["claim", "assess", "absent", "--element", "3[b]", "--because", "There is no bell."]);
}

#[test]
fn claims_in_word_become_a_chart_and_the_pages_that_it_cites() {
    let bench = Bench::with_fixture();
    restate_and_save(&bench);
    review(&bench);

    let printed =
        bench.ok(&["print", "--cited", "case:all", "-o", "pages.pdf", "--prefix", "RELAY-", "--legend", LEGEND]);
    assert!(printed.err.contains("cost 2 pages"), "{printed:#?}");
    assert!(bench.ok(&["print", "--cited", "case:all", "-o", "more.pdf"]).err.contains("nothing was printed"));
    let chart = |more: &[&'static str]| [&["claim", "chart", "case:all", "--final"], more].concat();
    bench.ok(&chart(&[
        "-o",
        "chart.docx",
        "--matter",
        "Альфа v. Βήτα 株式会社",
        "--product",
        "Relay",
        "--product-version",
        "2.1",
    ]));
    for file in ["chart.pdf", "chart.xlsx"] {
        bench.ok(&chart(&["-o", file]));
    }
    bench.ok(&chart(&["--no-source", "-o", "bare.pdf"]));

    let made = bench.json(&chart(&[]));
    assert_eq!(made["open"], json!(["3[pre]"]));
    assert!(row(&made, "2[pre]")["refers_back"].as_str().unwrap().contains("rows 1[pre] to 1[c]"));
    let source = pages(&bench, "pages.pdf");
    let evidence = made["results"].as_array().unwrap().iter().flat_map(|row| row["evidence"].as_array().unwrap());
    let mut quoted = 0;
    for citation in evidence {
        for quote in citation["citations"].as_array().unwrap() {
            let page = source.iter().find(|page| page.ends_with(quote["page"].as_str().unwrap())).unwrap();
            let line = spaced(&format!("{} {}", quote["line"], quote["text"].as_str().unwrap()));
            assert!(page.contains(&line) && page.contains(citation["path"].as_str().unwrap()), "{line}: {page}");
            quoted += 1;
        }
    }
    assert_eq!(quoted, 14);
    assert!(source[1].contains("16 static void serve("), "{source:?}");

    let in_pdf = pages(&bench, "chart.pdf");
    assert_eq!(in_pdf.concat().matches("Open").count(), 1, "only 3[pre] is open: {in_pdf:?}");
    for page in &in_pdf {
        for part in ["Альфа", "Βήτα", "株式会社", "Patent 0,000,001", "Relay", "2.1", LEGEND] {
            assert!(page.contains(part), "{part}: {page}");
        }
    }
    let documents = [
        in_pdf.concat(),
        bench.member("chart.docx", "word/document.xml"),
        bench.member("chart.xlsx", "xl/sharedStrings.xml"),
    ];
    for text in documents {
        for wanted in [
            "Reason for 1[b].",
            "Remark on 2[a].",
            "The function refill.",
            "a count of tokens",
            "RELAY-000001",
            "RELAY-000002",
            "tokens -= cost",
        ] {
            assert!(text.contains(wanted), "{wanted}: {text}");
        }
        for unwanted in ["UNASSESSED", "Support", "odel", "accepted:", "token bucket"] {
            assert!(!text.contains(unwanted), "{unwanted}: {text}");
        }
    }
    let bare = pages(&bench, "bare.pdf").concat();
    assert!(
        bare.contains("gateway/throttle.c:17-18") && bare.contains("RELAY-000001") && !bare.contains("-= cost"),
        "{bare}"
    );
}

#[test]
fn a_list_of_claims_brings_each_parent_once() {
    let bench = Bench::with_fixture();
    write_numbered_docx(&bench, "claims.docx");
    let labels =
        |choice| bench.rows(&["claim", "chart", "@claims.docx", "--final", "--claim", choice], "label").join(" ");
    assert_eq!(labels("2-3"), "1[pre] 1[a] 1[b] 1[c] 2[pre] 2[a] 3[pre] 3[a] 3[b]");
    assert_eq!(labels("1,3"), "1[pre] 1[a] 1[b] 1[c] 3[pre] 3[a] 3[b]");
    bench.fails(&["claim", "chart", "@claims.docx", "--claim", "1,4"], "no claim 4; choose from: 1, 2, 3");
    bench.fails(&["claim", "search", "@claims.docx", "--claim", "all"], "reads one claim");
}
