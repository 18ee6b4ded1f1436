use super::*;

/// Compares each element's label and last word.
#[track_caller]
fn labels(body: &str, expected: &str) {
    let reading = read_with(&format!("7. A method comprising: {body}."), &[]).unwrap();
    let brief = |element: &Element| format!("{} {}", element.label, element.text.rsplit(' ').next().unwrap());
    assert_eq!(reading.elements[1..].iter().map(brief).collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn a_wherein_takes_no_letter() {
    labels(
        "(a) reading tiles, wherein they overlap, and wherein they wrap; (b) blurring; and (c) wherein edges fade",
        "7[a] tiles, 7[a.1] overlap, 7[a.2] wrap, 7[b] blurring, 7[c] fade",
    );
}

#[test]
fn lists_nest() {
    labels(
        "(a) reading; (b) blurring tiles: (i) in rows, wherein rows wrap; and (ii) in columns: (A) odd; (B) even; \
         and (c) (i) saving; (ii) closing",
        "7[a] reading, 7[b] tiles, 7[b][i] rows, 7[b][i.1] wrap, 7[b][ii] columns, 7[b][ii][A] odd, \
         7[b][ii][B] even, 7[c][i] saving, 7[c][ii] closing",
    );
    labels("(a) reading, wherein: (i) rows wrap; (ii) edges fade", "7[a] reading, 7[a][i] wrap, 7[a][ii] fade");
}

#[test]
fn i_is_a_letter_or_a_numeral_by_its_neighbours() {
    labels("(h) reading; (i) blurring; (j) saving", "7[h] reading, 7[i] blurring, 7[j] saving");
    labels("(h) tiles: (i) odd; (ii) even; (i) saving", "7[h] tiles, 7[h][i] odd, 7[h][ii] even, 7[i] saving");
}

#[test]
fn every_style_is_kept() {
    labels("a) reading; c) saving", "7[a] reading, 7[c] saving");
    labels("A. Reading; B. Saving", "7[A] Reading, 7[B] Saving");
    labels("(I) reading; (II) saving", "7[I] reading, 7[II] saving");
    labels("(1) reading, wherein rows wrap; (2) saving", "7[1] reading, 7[1.1] wrap, 7[2] saving");
    labels("(a) tiles: (a1) odd; (a2) even; (b) saving", "7[a] tiles, 7[a1] odd, 7[a2] even, 7[b] saving");
    labels("[7a] reading; [7b] saving", "7[a] reading, 7[b] saving");
    labels("(b)reading; and(d)saving", "7[b] reading, 7[d] saving");
    labels("[7.1] reading; [7.2] saving", "7[7.1] reading, 7[7.2] saving");
    labels("S1: reading, wherein rows wrap; S2: saving", "7[S1] reading, 7[S1.1] wrap, 7[S2] saving");
    for number in ["", "7. "] {
        let copied = format!("{number}7[pre] A map comprising:\n7[a] tiles\n7[b] roads");
        check(&copied, &["7[pre] A map comprising", "7[a] tiles", "7[b] roads"]);
    }
}

#[test]
fn elements_before_the_first_label_take_none() {
    labels("a disk; a head made to: (a) seek; (b) spin", "7[0.1] disk, 7[0.2] to, 7[a] seek, 7[b] spin");
}

#[test]
fn a_first_label_may_stand_inside_its_element() {
    labels("a head made to (a) seek, wherein it is fast; and (b) spin", "7[a] seek, 7[a.1] fast, 7[b] spin");
    labels("the computer-implemented steps of: (a) reading; (b) saving", "7[a] reading, 7[b] saving");
    labels("repeating step (c) twice; and (d) saving", "7[0.1] twice, 7[d] saving");
}

#[test]
fn labels_are_unique() {
    labels("(a) reading; (b) blurring; (b) saving", "7[a] reading, 7[b] blurring, 7[b-2] saving");
    labels(
        "a client: (a) asking; (b) waiting; a server: (a) hashing; (b) replying",
        "7[a] client, 7[a][a] asking, 7[a][b] waiting, 7[b] server, 7[b][a] hashing, 7[b][b] replying",
    );
}

#[test]
fn a_list_of_choices_does_not_swallow_the_next_label() {
    labels("(a) reading at least one of: (i) rows or (ii) columns; (b) saving", "7[a] columns, 7[b] saving");
}
