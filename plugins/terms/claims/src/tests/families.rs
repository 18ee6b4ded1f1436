use super::*;

const FAMILY: &str = "What is claimed is:
    1. A method comprising: slicing a map into tiles.
    2. (Currently Amended) The method of claim 1, wherein the tiles number 3.
    3. The method of claim 2, further comprising: caching a tile; and drawing it.
    4. (Canceled)
    5. The method of any one of claims 1 to 3, in which tiles overlap.";

#[test]
fn the_first_claim_is_the_default() {
    check(
        FAMILY,
        &[
            "1[pre] A method comprising",
            "1[a] slicing a map into tiles",
            "The text holds claims 1-3, 5; claim 1 was read. --claim N picks another.",
        ],
    );
}

#[test]
fn parents_come_first() {
    assert_eq!(
        outline(&read_with(FAMILY, &[("claim", "3")]).unwrap()),
        [
            "1[pre] A method comprising",
            "1[a] slicing a map into tiles",
            "2[pre] The method of claim 1",
            "2[a] wherein the tiles number 3",
            "3[pre] The method of claim 2, further comprising",
            "3[a] caching a tile",
            "3[b] drawing it",
        ]
    );
}

#[test]
fn all_gives_each_claim_once() {
    assert_eq!(
        outline(&read_with(FAMILY, &[("claim", "all")]).unwrap()),
        [
            "1[pre] A method comprising",
            "1[a] slicing a map into tiles",
            "2[pre] The method of claim 1",
            "2[a] wherein the tiles number 3",
            "3[pre] The method of claim 2, further comprising",
            "3[a] caching a tile",
            "3[b] drawing it",
            "5[pre] The method of any one of claims 1 to 3",
            "5[a] in which tiles overlap",
        ]
    );
}

#[test]
fn of_several_parents_the_first_is_followed() {
    assert_eq!(
        outline(&read_with(FAMILY, &[("claim", "5")]).unwrap())[2..],
        [
            "5[pre] The method of any one of claims 1 to 3",
            "5[a] in which tiles overlap",
            "Claim 5 may depend on several claims; claim 1 was followed.",
        ]
    );
}

#[test]
fn a_missing_parent_is_a_remark() {
    check(
        "The method of claim 1, wherein tiles overlap.",
        &[
            "1[pre] The method of claim 1",
            "1[a] wherein tiles overlap",
            "The claim depends on claim 1, which is not in the text. Add it to read its elements.",
        ],
    );
}

#[test]
fn errors_name_cause_and_remedy() {
    let circle = "1. The map of claim 2, wherein it is flat. 2. The map of claim 1, wherein it is round.";
    let cases = [
        (" \n", &[][..], "the text holds no words; give a claim, or describe what the code does"),
        ("A method comprising:", &[], "the text holds only boilerplate; give the whole claim, with its elements"),
        ("1. (Canceled)", &[], "every claim in the text is empty or cancelled; give a claim with its elements"),
        (circle, &[], "the claims depend on each other in a circle (1 → 2 → 1); correct one"),
        (FAMILY, &[("claim", "4")], "the text has no claim 4; choose from what it holds: claims 1-3, 5"),
        (FAMILY, &[("claim", "x")], "the setting `claim` is \"x\"; give a claim's number, such as 1, or \"all\""),
        (FAMILY, &[("thesaurus", "no")], "the setting `thesaurus` is \"no\"; give \"on\" or \"off\""),
    ];
    for (prose, settings, expected) in cases {
        assert_eq!(read_with(prose, settings).unwrap_err(), expected);
    }
}

#[test]
fn a_heading_above_the_first_claim_does_not_hide_it() {
    let text = "US 1,234,567\n1. A method comprising: slicing a map.\n2. The method of claim 1, wherein tiles overlap.";
    assert_eq!(outline(&read_with(text, &[]).unwrap())[..2], ["1[pre] A method comprising", "1[a] slicing a map"]);
}
