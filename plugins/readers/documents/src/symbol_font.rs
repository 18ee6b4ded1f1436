//! The Symbol font, in which Word writes Greek letters and signs such as "≤" under the codes of other characters.

const CAPITALS: &str = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
const SMALL_LETTERS: &str = "αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
const SIGNS_FROM_A1: &str = "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…";

pub fn character(code: u8) -> char {
    let nth = |table: &str, first: u8| table.chars().nth(usize::from(code - first));
    let found = match code {
        b'A'..=b'Z' => nth(CAPITALS, b'A'),
        b'a'..=b'z' => nth(SMALL_LETTERS, b'a'),
        0xa1.. => nth(SIGNS_FROM_A1, 0xa1),
        _ => Some(char::from(code)),
    };
    found.unwrap_or(char::REPLACEMENT_CHARACTER)
}
