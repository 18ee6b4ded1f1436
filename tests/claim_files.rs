//! The same claims, in the forms that people have them in.

use crate::bench::{Bench, repository};
use std::fs;

const DOCUMENTS: [&str; 5] = ["outline.docx", "outline.odt", "outline.rtf", "outline.pdf", "outline-patent.pdf"];

fn fixture(name: &str) -> Vec<u8> {
    fs::read(repository("fixtures/claims").join(name)).unwrap()
}

/// Claim 3 depends on both others, so its prompt shows every element in the file.
fn prompt(bench: &Bench, name: &str, content: impl AsRef<[u8]>) -> String {
    bench.write(name, content);
    bench.ok(&["claim", "restate", &format!("@{name}"), "--claim", "3", "--prompt"]).out
}

#[test]
fn every_form_gives_the_same_elements() {
    let bench = Bench::new();
    let text = String::from_utf8(fixture("outline.txt")).unwrap();
    let expected = prompt(&bench, "plain.txt", &text);
    for element in ["1[a.1] wherein the control points", "1[b][ii] halving", "1[c] rasterizing", "3[b] discarding"] {
        assert!(expected.contains(element), "{element}: {expected}");
    }
    for name in DOCUMENTS {
        assert_eq!(prompt(&bench, name, fixture(name)), expected, "{name}");
    }
    assert_eq!(prompt(&bench, "really-rtf.doc", fixture("outline.rtf")), expected);
    assert_eq!(prompt(&bench, "really-text.docx", &text), expected);
    assert_eq!(prompt(&bench, "mac.txt", text.replace('é', "e\u{301}").replace('\n', "\r")), expected);
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(prompt(&bench, "windows.txt", wide), expected);
}

#[test]
fn what_is_left_out_or_cannot_be_read_is_said() {
    let bench = Bench::new();
    bench.write("claims.pdf", fixture("outline.pdf"));
    let run = bench.ok(&["claim", "restate", "@claims.pdf", "--prompt"]);
    assert!(run.err.contains("claims.pdf was read without its headers"), "{run:#?}");
    bench.write("cut.rtf", r"{\rtf1 1. A method");
    bench.fails(&["claim", "restate", "@cut.rtf", "--prompt"], "damaged RTF file");
}

#[test]
fn as_evidence_a_document_keeps_its_headers() {
    let bench = Bench::new();
    for name in DOCUMENTS {
        bench.write(&format!("tree/{name}"), fixture(name));
    }
    bench.ok(&["index", "tree"]);
    let mut found = bench.rows(&["search", "Attorney Docket"], "path");
    found.sort();
    assert_eq!(found, ["outline.docx", "outline.odt", "outline.pdf", "outline.rtf"]);
}
