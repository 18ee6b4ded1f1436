//! These need `pdftotext`, and the Debian packages `fonts-dejavu-core` and `fonts-wqy-microhei`.

use super::*;
use std::path::PathBuf;
use std::process::Command;

pub const FOREIGN: &str = "Проверка έλεγχος 检查令牌 トークン";

/// A font with Cyrillic and Greek letters, and no Chinese.
pub fn dejavu() -> PathBuf {
    let mut system = fontdb::Database::new();
    system.load_system_fonts();
    match system.faces().find(|font| font.post_script_name == "DejaVuSans").map(|font| &font.source) {
        Some(fontdb::Source::File(path)) => path.clone(),
        _ => panic!("install the font DejaVu Sans"),
    }
}

/// The text of each page, with one space between words.
pub fn pages_of(pdf: &[u8]) -> Vec<String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(pdf).unwrap();
    let output = Command::new("pdftotext").args(["-enc", "UTF-8", "-layout"]).arg(file.path()).arg("-").output();
    let output = output.expect("install pdftotext");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let text = String::from_utf8(output.stdout).unwrap();
    text.split_terminator('\x0c').map(|page| page.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn drawn(fonts: &Fonts, face: Face, text: &str) -> Vec<u8> {
    let lettering = Lettering::new(fonts, [(face, text)]);
    let mut document = Document::new(&lettering, (600.0, 100.0));
    document.add_page();
    document.text(10.0, 50.0, Pen { face, size: 10.0, grey: BLACK }, &lettering.drawable(face, text));
    document.finish("Title").unwrap()
}

#[test]
fn western_text_needs_no_scan_of_the_system() {
    let fonts = Fonts::system();
    let text = "“Größe” § 112 – café…";
    assert_eq!(pages_of(&drawn(&fonts, Face::Serif, text)), [text]);
    assert!(!fonts.has_scanned());
}

#[test]
fn other_scripts_are_embedded_and_can_be_read_back() {
    for face in [Face::Serif, Face::SerifBold, Face::SerifItalic, Face::Fixed, Face::FixedBold] {
        let pdf = drawn(&Fonts::system(), face, FOREIGN);
        assert_eq!(pages_of(&pdf), [FOREIGN]);
        assert!(pdf.len() < 40_000, "{} bytes are more than subsets need", pdf.len());
        assert_eq!(pdf, drawn(&Fonts::system(), face, FOREIGN));
    }
}

#[test]
fn what_no_font_has_is_spelt() {
    assert_eq!(pages_of(&drawn(&Fonts::only(&[]), Face::Serif, "é Я 中")), ["é <U+042F> <U+4E2D>"]);
    assert_eq!(pages_of(&drawn(&Fonts::only(&[dejavu()]), Face::Serif, "é Я 中")), ["é Я <U+4E2D>"]);
}

#[test]
fn a_script_that_runs_leftwards_is_spelt_even_where_a_font_has_it() {
    let lettering = Lettering::new(&Fonts::only(&[dejavu()]), [(Face::Serif, "ש")]);
    assert!(lettering.spells_characters);
    assert_eq!(lettering.drawable(Face::Serif, "ש"), "<U+05E9>");
}

#[test]
fn a_named_font_comes_before_the_systems() {
    let fonts = Fonts::with_files(&[dejavu()]).unwrap();
    assert!(String::from_utf8_lossy(&drawn(&fonts, Face::Fixed, "Жук")).contains("+DejaVuSans\n"));
    assert!(!fonts.has_scanned());
}

#[test]
fn a_file_that_is_no_font_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("text.ttf"), "not a font").unwrap();
    std::fs::write(folder.path().join("cut.ttf"), &std::fs::read(dejavu()).unwrap()[..2000]).unwrap();
    for name in ["text.ttf", "cut.ttf", "absent.ttf"] {
        let error = Fonts::with_files(&[folder.path().join(name)]).err().unwrap().to_string();
        assert!(error.contains(name) && error.contains("name a TrueType or OpenType font"), "{error}");
    }
}
