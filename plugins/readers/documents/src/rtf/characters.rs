//! Turns the bytes and escapes of an RTF file into characters.

use std::collections::BTreeMap;

use super::syntax::{Group, Item};
use crate::symbol_font;

const WESTERN: u16 = 1252;
const MAC_ROMAN: u16 = 10000;
/// Windows gives the Symbol font this number in place of a code page.
const SYMBOL: u16 = 42;

/// The code page that each `\fcharset` stands for.
const CHARSETS: [(i32, u16); 16] = [
    (0, WESTERN),
    (77, MAC_ROMAN),
    (89, 10007),
    (128, 932),
    (129, 949),
    (134, 936),
    (136, 950),
    (161, 1253),
    (162, 1254),
    (163, 1258),
    (177, 1255),
    (178, 1256),
    (186, 1257),
    (204, 1251),
    (222, 874),
    (238, 1250),
];

/// The code pages of a document and of its fonts.
pub struct CodePages {
    of_document: u16,
    default_font: i32,
    by_font: BTreeMap<i32, u16>,
}

impl CodePages {
    pub fn new(document: &Group) -> Self {
        let is_mac = document.0.iter().any(|item| matches!(item, Item::Control("mac", _)));
        let stated = document.number("ansicpg").and_then(|page| u16::try_from(page).ok()).filter(|&page| page > 0);
        let mut pages = Self {
            of_document: stated.unwrap_or(if is_mac { MAC_ROMAN } else { WESTERN }),
            default_font: document.number("deff").unwrap_or(0),
            by_font: BTreeMap::new(),
        };
        for table in document.groups("fonttbl") {
            pages.add_fonts(table);
        }
        pages
    }

    /// Word gives each font a group, and TextEdit lists them all in one.
    fn add_fonts(&mut self, table: &Group) {
        let mut font = None;
        for item in &table.0 {
            let page = match *item {
                Item::Group(ref inner) => {
                    self.add_fonts(inner);
                    None
                }
                Item::Control("f", number) => {
                    font = number;
                    None
                }
                Item::Control("fcharset", Some(charset)) => {
                    CHARSETS.iter().find(|(known, _)| *known == charset).map(|&(_, page)| page)
                }
                Item::Control("cpg", Some(page)) => u16::try_from(page).ok(),
                Item::Text(name) if matches!(name.trim_ascii(), b"Symbol" | b"Symbol;") => Some(SYMBOL),
                _ => None,
            };
            self.by_font.extend(font.zip(page));
        }
    }

    pub fn of_font(&self, font: Option<i32>) -> u16 {
        self.by_font.get(&font.unwrap_or(self.default_font)).copied().unwrap_or(self.of_document)
    }
}

/// Text that is being put together. One character may take several bytes, or two `\u` escapes.
#[derive(Default)]
pub struct Letters {
    units: Vec<u16>,
    bytes: Vec<u8>,
    code_page: u16,
}

impl Letters {
    pub fn add_bytes(&mut self, bytes: &[u8], code_page: u16) {
        if code_page != self.code_page {
            self.decode_bytes();
            self.code_page = code_page;
        }
        self.bytes.extend(bytes.iter().filter(|&&byte| byte != 0));
    }

    /// Adds the number of a `\u`, which is negative from 32768 on.
    pub fn add_escape(&mut self, number: i32, code_page: u16) {
        let unit = number as u16;
        match unit.to_be_bytes() {
            [0xf0, code] if code_page == SYMBOL => self.add_bytes(&[code], SYMBOL),
            _ => {
                self.decode_bytes();
                self.units.push(unit);
            }
        }
    }

    pub fn add_text(&mut self, text: &str) {
        self.decode_bytes();
        self.units.extend(text.encode_utf16());
    }

    pub fn take(&mut self) -> String {
        self.decode_bytes();
        String::from_utf16_lossy(&std::mem::take(&mut self.units)).replace('\u{2028}', "\n")
    }

    fn decode_bytes(&mut self) {
        let bytes = std::mem::take(&mut self.bytes);
        let text = match codepage::to_encoding_no_replacement(self.code_page) {
            Some(encoding) => encoding.decode_without_bom_handling(&bytes).0.into_owned(),
            None if self.code_page == SYMBOL => bytes.into_iter().map(symbol_font::character).collect(),
            None => String::from_utf8_lossy(&bytes).into_owned(),
        };
        self.units.extend(text.encode_utf16());
    }
}

/// The character that a control word or symbol stands for.
pub fn named(control: &str) -> Option<&'static str> {
    Some(match control {
        "line" | "page" | "column" => "\n",
        "tab" => "\t",
        "~" => "\u{a0}",
        "_" => "-",
        "emspace" | "enspace" | "qmspace" => " ",
        "emdash" => "—",
        "endash" => "–",
        "bullet" => "•",
        "lquote" => "‘",
        "rquote" => "’",
        "ldblquote" => "“",
        "rdblquote" => "”",
        _ => return None,
    })
}
