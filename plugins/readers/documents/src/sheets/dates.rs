//! A workbook stores a date as a number of days, and only the cell's format says that it is one.

use time::{Date, Duration, Month};

use crate::xml::Node;

/// Those of Excel's own formats that show a day.
const USUAL_FORMATS: [u32; 5] = [14, 15, 16, 17, 22];
const SECONDS_IN_A_DAY: f64 = 86_400.0;
const LAST_DAY: f64 = 2_958_465.0;

pub struct Dates {
    /// By the number of a cell's style.
    shows_a_date: Vec<bool>,
    day_zero: Option<Date>,
}

impl Dates {
    pub fn new(workbook: &Node, styles: &Node) -> Self {
        let own_formats = styles.child("numFmts").into_iter().flat_map(|formats| formats.all("numFmt"));
        let own_dates = own_formats.filter(|format| format.attribute("formatCode").is_some_and(is_of_a_date));
        let formats: Vec<_> = own_dates.filter_map(|format| format.number("numFmtId")).chain(USUAL_FORMATS).collect();
        let cell_styles = styles.child("cellXfs").into_iter().flat_map(|styles| styles.all("xf"));
        let shows_a_date = cell_styles.map(|style| formats.contains(&style.number("numFmtId").unwrap_or(0))).collect();
        let is_from_a_mac =
            matches!(workbook.child("workbookPr").and_then(|it| it.attribute("date1904")), Some("1" | "true"));
        let (year, month, day) = if is_from_a_mac { (1904, Month::January, 1) } else { (1899, Month::December, 30) };
        Self { shows_a_date, day_zero: Date::from_calendar_date(year, month, day).ok() }
    }

    /// `2019-03-01`, or `2019-03-01 14:30:00`, if a cell of this style shows a date.
    pub fn spell(&self, style: u32, days: f64) -> Option<String> {
        if self.shows_a_date.get(style as usize) != Some(&true) || !(1.0..LAST_DAY).contains(&days) {
            return None;
        }
        let moment =
            self.day_zero?.midnight().checked_add(Duration::seconds((days * SECONDS_IN_A_DAY).round() as i64))?;
        Some(match moment.as_hms() {
            (0, 0, 0) => moment.date().to_string(),
            (hour, minute, second) => format!("{} {hour:02}:{minute:02}:{second:02}", moment.date()),
        })
    }
}

/// It shows a day or a year, leaving aside what stands in quotes or brackets, or after a backslash.
fn is_of_a_date(format: &str) -> bool {
    let mut characters = format.chars();
    while let Some(character) = characters.next() {
        match character {
            'd' | 'D' | 'y' | 'Y' => return true,
            '"' => while characters.next().is_some_and(|next| next != '"') {},
            '[' => while characters.next().is_some_and(|next| next != ']') {},
            '\\' | '_' | '*' => drop(characters.next()),
            _ => {}
        }
    }
    false
}
