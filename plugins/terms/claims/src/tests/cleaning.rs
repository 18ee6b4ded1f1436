use super::*;

#[track_caller]
fn cleans(pasted: &str, expected: &str) {
    assert_eq!(clean::clean(pasted, &WordList::default()), expected);
}

#[test]
fn typography() {
    cleans(
        "\u{feff}the ﬁrst\u{a0}“key–value” buf\u{ad}fer’s ﬂag ;and\r\nof\u{ad}\r\nﬂoad",
        "the first \"key-value\" buffer's flag; and offload",
    );
}

#[test]
fn the_spelling_of_a_letter_does_not_change_the_terms() {
    let composed = read_with("fitting a Bézier curve to a façade profile", &[]).unwrap();
    let decomposed = "ﬁtting a\u{a0}Be\u{301}\u{ad}zier\u{202f}curve to a \u{202a}fac\u{327}ade pro\u{ad}ﬁle";
    assert_eq!(read_with(decomposed, &[]).unwrap(), composed);
    assert!(composed.elements[0].terms.iter().any(|term| term.text == "bézier"));
    cleans("（ａ）\u{3000}one；two", "(a) one; two");
}

#[test]
fn running_heads_go() {
    cleans("a mes-\n\u{c}US 9,999,999 B2\n11\n12\nsage\nPage 2 of 3\nof\n- 3 -\n8\nbits", "a message of 8 bits");
    cleans("a\n7\nWO 2020/123456 PCT/US2019/012345\nb\nUS 2020/0123456 A1 Jan. 2, 2020\nc", "a b c");
}

#[test]
fn real_hyphens_stay() {
    cleans(
        "a non-\ntransitory com-\nputer-\nreadable peer-\nto-\npeer 32-\nbit read-\nand write-lock, pre-\ndetermined",
        "a non-transitory computer-readable peer-to-peer 32-bit read- and write-lock, predetermined",
    );
    cleans("an in-\nmemory in-\ndex", "an in-memory index");
    cleans("a zig-zag scan and a zig-\nzag quan-\ntizer", "a zig-zag scan and a zig-zag quantizer");
}

#[test]
fn the_code_base_tells_words_from_syllables() {
    let vocabulary = WordList { frequencies: &[("tile", 1), ("atlas", 1), ("timeslot", 1)], neighbours: &[] };
    assert_eq!(clean::clean("tile-\natlas time-\nslot", &vocabulary), "tile-atlas timeslot");
}

#[test]
fn margin_numbers_go_and_quantities_stay() {
    cleans("1 waiting\n2 for\n3 10 ticks\n4\n5 more", "waiting for 10 ticks more");
    cleans("sending a mes- 35\nsage;\n40\nwaiting", "sending a message; waiting");
    cleans(
        "a\nb\nc\nthe method of claim\n5 waits at least\n10 ticks",
        "a b c the method of claim 5 waits at least 10 ticks",
    );
}

const CLAIMS: &str = "1. A computer-implemented method of pacing uploads, comprising: receiving a first message \
    having a 32-bit identifier; determining whether a non-volatile buffer holds at least 10 entries; and discarding \
    the oldest message without notifying a sender, wherein the buffer is a fixed-size queue. 2. The method of claim 1, \
    further comprising: (a) compressing the message; and (b) transmitting at least one of a checksum and a timestamp.";

/// Sets `text` as a typesetter might, breaking words anywhere that leaves three letters on each side.
fn typeset(text: &str, random: &mut Random) -> String {
    let width = 24 + random.below(30);
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        let line = lines.last_mut().unwrap();
        if line.len() + word.len() <= width {
            *line += &format!(" {word}");
            continue;
        }
        let letters = word.bytes().take_while(u8::is_ascii_lowercase).count();
        let (cut, mark) = match word.find('-') {
            Some(hyphen) => (hyphen + 1, ""),
            None if letters >= 6 => (3 + random.below(letters - 5), ["-", "\u{2010}", "\u{ad}"][random.below(3)]),
            None => (0, ""),
        };
        *line += &format!(" {}{mark}", &word[..cut]);
        lines.push(word[cut..].to_owned());
    }
    let margin = random.below(4);
    let numbered = (1..).zip(lines).map(|(number, line)| match (margin, number % 5) {
        (1, _) | (2, 0) => format!("{number} {}", line.trim()),
        (3, 0) => format!("{} {number}", line.trim()),
        _ => line,
    });
    numbered.collect::<Vec<_>>().join(["\n", "\r\n"][random.below(2)]).replace("fi", ["fi", "ﬁ"][random.below(2)])
}

#[test]
fn typesetting_does_not_change_the_reading() {
    let vocabulary = WordList { frequencies: &[("fixed", 9), ("upload", 4), ("sender", 6)], neighbours: &[] };
    let settings = [Setting { name: "claim".to_owned(), value: "2".to_owned() }];
    let expected = read(CLAIMS, &settings, &vocabulary).unwrap();
    assert_eq!(expected.elements.len(), 8);
    let mut random = Random(1);
    for _ in 0..300 {
        let pasted = typeset(CLAIMS, &mut random);
        assert_eq!(clean::clean(&pasted, &vocabulary), CLAIMS, "{pasted}");
        assert_eq!(read(&pasted, &settings, &vocabulary).unwrap(), expected, "{pasted}");
    }
}
