use super::*;

#[test]
fn colon_semicolons_and_wherein() {
    check(
        "1. A method of pacing uploads, the method comprising: measuring a delay (in ticks; not seconds); and \
         shrinking a window, wherein the window has a floor, and wherein the floor is fixed, whereby stalls end.",
        &[
            "1[pre] A method of pacing uploads, the method comprising",
            "1[a] measuring a delay (in ticks; not seconds)",
            "1[b] shrinking a window",
            "1[c] wherein the window has a floor",
            "1[d] wherein the floor is fixed",
            "1[e] whereby stalls end",
        ],
    );
}

#[test]
fn enumerators_split_but_references_to_them_do_not() {
    check(
        "A method comprising the steps of (a) reading a tile (b) blurring it by (i) rows and (ii) columns, and \
         (c) repeating steps (a) and (b).",
        &[
            "1[pre] A method comprising the steps of",
            "1[a] reading a tile",
            "1[b] blurring it by (i) rows and (ii) columns",
            "1[c] repeating steps (a) and (b)",
        ],
    );
}

#[test]
fn nested_colons() {
    check(
        "A router comprising a scheduler configured to: (i) poll a port; and (ii) drain it; wherein: ports are ranked.",
        &[
            "1[pre] A router comprising",
            "1[a] a scheduler configured to",
            "1[a][i] poll a port",
            "1[a][ii] drain it",
            "1[b] wherein: ports are ranked",
        ],
    );
    check(
        "A medium comprising instructions that cause a processor to: open a log, trim the log, and close the log.",
        &[
            "1[pre] A medium comprising instructions that cause a processor to",
            "1[a] open a log",
            "1[b] trim the log",
            "1[c] close the log",
        ],
    );
}

#[test]
fn two_part_form() {
    check(
        "A decoder (10) comprising a parser (12) that takes, from a file, a frame, and a mixer (14), characterised in \
         that the mixer skips silence.",
        &[
            "1[pre] A decoder (10) comprising",
            "1[a] a parser (12) that takes, from a file, a frame",
            "1[b] a mixer (14)",
            "1[c] characterised in that the mixer skips silence",
        ],
    );
}

#[test]
fn steps_separated_by_commas() {
    check(
        "A method for a host comprising a disk, the method comprising receiving, by the host, a page, hashing the \
         page, using a salt, if the hash is new, saving the page and returning a key for reading and writing.",
        &[
            "1[pre] A method for a host comprising a disk, the method comprising",
            "1[a] receiving, by the host, a page",
            "1[b] hashing the page, using a salt",
            "1[c] if the hash is new, saving the page",
            "1[d] returning a key for reading and writing",
        ],
    );
}

#[test]
fn prose_goes_by_sentence() {
    check(
        "The cache has a budget, e.g. Ten pages. Old pages are dropped, freeing memory.",
        &["1[a] The cache has a budget, e.g. Ten pages", "1[b] Old pages are dropped, freeing memory"],
    );
}

#[test]
fn flags() {
    check(
        "A relay comprising: means for routing by means of a table; a filter on at least one of: a port; a host; and \
         a path; forwarding a frame without copying it; if a frame is not signed, logging it; when a frame arrives \
         without a tag, tagging it; wherein the relay does not keep state; wherein frames that are not late are sent; \
         wherein a queue holds no more than ten frames.",
        &[
            "1[pre] A relay comprising",
            "1[a] means for routing by means of a table <MEANS_PLUS_FUNCTION>",
            "1[b] a filter on at least one of: a port; a host; and a path <ALTERNATIVES>",
            "1[c] forwarding a frame without copying it <NEGATIVE>",
            "1[d] if a frame is not signed, logging it",
            "1[e] when a frame arrives without a tag, tagging it",
            "1[f] wherein the relay does not keep state <NEGATIVE>",
            "1[g] wherein frames that are not late are sent",
            "1[h] wherein a queue holds no more than ten frames",
        ],
    );
}

#[test]
fn labels_go_past_z() {
    assert_eq!([0, 25, 26, 27, 702].map(labels::letters), ["a", "z", "aa", "ab", "aaa"]);
}

#[test]
fn any_jumble_gives_an_error_or_sound_elements() {
    let parts: Vec<&str> =
        "1. 2. Claim claim 1 5 10 A The a and or ; : , . ( ) (a) (b) (i) (ii) A. 1-3. (Canceled) Claims * \
                            Abstract 1[pre] S1: wherein comprising é- İ \n -\n \
                            \u{ad} \u{ad}\n hashing without either (Original) preceding tile / if 4294967295"
            .split(' ')
            .collect();
    let vocabulary = WordList { frequencies: &[("tile", 2), ("hash", 5)], neighbours: &[("tile", "a/b;", 0.9)] };
    let mut random = Random(7);
    for _ in 0..5000 {
        let words = (0..random.below(14)).map(|_| [parts[random.below(parts.len())], [" ", " ", ""][random.below(3)]]);
        let prose: String = words.flatten().collect();
        let Ok(reading) = read(&prose, &[], &vocabulary) else { continue };
        let labels: std::collections::BTreeSet<_> = reading.elements.iter().map(|element| &element.label).collect();
        assert_eq!(labels.len(), reading.elements.len(), "{prose:?}");
        for element in &reading.elements {
            assert!(!element.text.is_empty(), "{prose:?}");
            assert!(element.terms.iter().all(|term| term.weight > 0.0 && term.weight <= 1.0), "{prose:?}");
        }
        assert!(["", "tile", "hash", "tile;hash", "hash;tile"].contains(&&*reading.tight), "{prose:?}");
    }
}
