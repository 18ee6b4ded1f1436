use super::*;

const PROSE: &str = "these words fill one line of a column";

/// A Letter page of texts in 10 points, each at a distance from the left and from the top.
fn page(texts: &[(f64, f64, String)]) -> Page {
    let mut sheet = Sheet::default();
    for (left, top, text) in texts {
        for (at, letter) in text.chars().enumerate() {
            let place = Affine::translate((left + 6.0 * at as f64, 792.0 - top)) * Affine::scale(0.01);
            sheet.put(&letter.to_string(), place, 600.0);
        }
    }
    sheet.into_page(Rect::new(0.0, 0.0, 612.0, 792.0))
}

fn lines(left: f64, texts: &[&str]) -> Vec<(f64, f64, String)> {
    (0..).zip(texts).map(|(row, text)| (left, 80.0 + 12.0 * f64::from(row), text.to_string())).collect()
}

fn running_text(pages: Vec<Page>) -> Vec<String> {
    transcribe(pages).lines().filter(|line| !line.starts_with('[')).map(str::to_owned).collect()
}

#[test]
fn gaps_become_spaces_and_line_ends() {
    let mut sheet = Sheet::default();
    for (letters, x, y) in [("\u{fb01}", 0.0, 0.0), ("t", 520.0, 0.0), ("a", 1300.0, 0.0), ("b", 0.0, -1200.0)] {
        sheet.put(letters, Affine::rotate(std::f64::consts::FRAC_PI_2) * Affine::translate((x, y)), 500.0);
    }
    assert_eq!(running_text(vec![sheet.into_page(Rect::new(-1e4, -1e4, 1e4, 1e4))]), ["fit a", "b"]);
}

#[test]
fn headers_and_line_numbers_are_kept_as_asides() {
    let mut texts = vec![(72.0, 40.0, "Docket 7".to_owned())];
    texts.extend(lines(40.0, &["1    waiting for", "2    10 ticks", "3    or more."]));
    texts.push((300.0, 740.0, "- 1 -".to_owned()));
    let expected = "[page 1]\n[aside] Docket 7\n[aside] 1\n    waiting for\n[aside] 2\n    10 ticks\n[aside] 3\n    \
                    or more.\n[aside] - 1 -\n";
    assert_eq!(transcribe(vec![page(&texts)]), expected);
}

#[test]
fn what_recurs_is_a_header_unless_it_is_text() {
    let pages = |top: &str| (1..3).map(|n| page(&lines(72.0, &[&top.replace('#', &n.to_string()), "x;"]))).collect();
    assert_eq!(running_text(pages("Reply to Office Action # of 2")), ["x;", "x;"]);
    for top in ["#. The method of claim 1", "wherein the tiles", "(a) Reading", "Claim #"] {
        assert_eq!(running_text(pages(top)).len(), 4, "{top}");
    }
}

#[test]
fn claims_numbered_without_full_stops_keep_their_numbers() {
    let claims = ["1  A map.", "2  The map.", "3  The map."];
    assert_eq!(running_text(vec![page(&lines(72.0, &claims))]), claims);
}

#[test]
fn columns_drawn_across_are_read_in_turn() {
    let mut texts = Vec::new();
    for row in 1..=10 {
        let top = 80.0 + 12.0 * f64::from(row);
        texts.push((70.0, top, PROSE.to_owned()));
        if row % 5 == 0 {
            texts.push((300.0, top, row.to_string()));
        }
        texts.push((320.0, top, "and these are on the right".to_owned()));
    }
    assert_eq!(running_text(vec![page(&texts)]), [[PROSE; 10], ["and these are on the right"; 10]].concat());
}

#[test]
fn a_table_is_read_by_rows() {
    let rows = ["name                                      value"; 9];
    assert_eq!(running_text(vec![page(&lines(72.0, &rows))]), rows);
}
