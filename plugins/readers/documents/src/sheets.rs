//! An Excel workbook, sheet by sheet and row by row. Formulas, comments and text boxes are asides.

mod dates;

use crate::office;
use crate::package::Package;
use crate::transcript::Transcript;
use crate::xml::Node;
use dates::Dates;

pub const WORKBOOK: &str = "xl/workbook.xml";
/// A longer run of empty cells is shown as this many.
const WIDEST_GAP: u32 = 30;

pub fn text(package: &mut Package) -> Result<String, String> {
    let workbook = package.tree(WORKBOOK)?;
    let relations = office::relations(package, WORKBOOK)?;
    let part_of = |kind: &str| relations.iter().find(|it| it.kind == kind).map_or("", |it| it.part.as_str());
    let strings = package.tree(part_of("sharedStrings"))?.all("si").map(rich_text).collect();
    let cells = Cells { strings, dates: Dates::new(&workbook, &package.tree(part_of("styles"))?) };

    let mut text = String::new();
    for sheet in workbook.child("sheets").into_iter().flat_map(|sheets| sheets.all("sheet")) {
        let is_hidden = sheet.attribute("state").is_some_and(|state| state != "visible");
        let name = sheet.attribute("name").unwrap_or_default();
        text += &format!("[sheet {name}{}]\n", if is_hidden { ", hidden" } else { "" });
        let Some(relation) = relations.iter().find(|it| Some(it.id.as_str()) == sheet.relation()) else { continue };
        let mut transcript = Transcript::default();
        let tree = package.tree(&relation.part)?;
        for row in tree.child("sheetData").into_iter().flat_map(|data| data.all("row")) {
            cells.add_row(row, &mut transcript);
        }
        for margin in tree.child("headerFooter").into_iter().flat_map(|margins| &margins.children) {
            transcript.add_aside(&margin.inner_text());
        }
        office::add_related(package, &relation.part, &mut transcript)?;
        text += &transcript.into_text();
    }
    Ok(text + &office::unread_parts(package))
}

/// The text of a string that may have several formats, without the readings that Japanese text carries.
pub fn rich_text(node: &Node) -> String {
    let runs = std::iter::once(node).chain(node.all("r"));
    let text: String = runs.flat_map(|run| run.all("t")).map(Node::inner_text).collect();
    text.replace("_x000D_", "")
}

/// What the cells of all sheets refer to.
struct Cells {
    strings: Vec<String>,
    dates: Dates,
}

impl Cells {
    /// One line, which begins with the address of the row's first value and has tabs between the cells.
    fn add_row(&self, row: &Node, transcript: &mut Transcript) {
        let mut first_address = "";
        let mut line = String::new();
        let mut last_column = 0;
        for cell in row.all("c") {
            let address = cell.attribute("r").unwrap_or_default();
            if let Some(formula) = cell.child("f").map(Node::inner_text).filter(|formula| !formula.is_empty()) {
                transcript.add_aside(&format!("{address} = {formula}"));
            }
            let value = self.value(cell);
            if value.is_empty() {
                continue;
            }
            if line.is_empty() {
                first_address = address;
            } else {
                line += &"\t".repeat(column_of(address).saturating_sub(last_column).clamp(1, WIDEST_GAP) as usize);
            }
            last_column = column_of(address);
            line += &value;
        }
        if !line.is_empty() {
            transcript.add_paragraph(first_address, &line);
        }
    }

    fn value(&self, cell: &Node) -> String {
        let stored = cell.child("v").map(Node::inner_text).unwrap_or_default();
        match cell.attribute("t").unwrap_or("n") {
            "s" => stored
                .trim()
                .parse()
                .ok()
                .and_then(|number: usize| self.strings.get(number).cloned())
                .unwrap_or_default(),
            "inlineStr" => cell.child("is").map(rich_text).unwrap_or_default(),
            "b" => if stored == "1" { "TRUE" } else { "FALSE" }.to_owned(),
            "n" => match stored.parse::<f64>() {
                // Excel stores 0.1 as 0.10000000000000001.
                Ok(number) => {
                    self.dates.spell(cell.number("s").unwrap_or(0), number).unwrap_or_else(|| format!("{number}"))
                }
                Err(_) => stored,
            },
            _ => stored,
        }
    }
}

/// `A` is 1, and `AA` is 27.
fn column_of(address: &str) -> u32 {
    let letters = address.bytes().take(3).take_while(u8::is_ascii_uppercase);
    letters.fold(0, |column, letter| column * 26 + u32::from(letter - b'A') + 1)
}
