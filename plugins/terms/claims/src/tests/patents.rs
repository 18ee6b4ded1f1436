use super::*;

const CLAIMS: &str = "1. A method comprising: slicing a map.\n2. The method of claim 1, wherein tiles overlap.";
const ELEMENTS: [&str; 4] =
    ["1[pre] A method comprising", "1[a] slicing a map", "2[pre] The method of claim 1", "2[a] wherein tiles overlap"];

/// It has all that a description may have to mislead.
fn description() -> String {
    let filler = "[0003] Maps are large, and screens are small. ".repeat(12);
    format!(
        "US 9,999,999 B2\n(57) ABSTRACT\nA map is sliced.\n2 Claims, 3 Drawing Sheets\nBACKGROUND\n1. Field of the \
         Invention\nMaps.\n2. Related Art\nSee FIG. 1. A map is shown, as set out in claim 1. The map is flat.\n\
         {filler}\nExamples follow.\n1. A globe comprising: a ball.\n2. The globe of example 1, wherein it spins.\n\
         30. The scope is that of the appended claims.\n"
    )
}

#[track_caller]
fn finds_the_claims(text: &str) {
    let reading = read_with(text, &[("claim", "all")]).unwrap();
    assert_eq!(outline(&reading)[..reading.elements.len()], ELEMENTS, "{text}");
}

#[test]
fn the_claims_are_found_in_a_whole_patent() {
    let titles = ["What is claimed is:", "We claim:", "I claim", "CLAIMS", "Claims (2)\nHide Dependent", ""];
    let endings = [
        "",
        "* * * * *\nUNITED STATES PATENT",
        "k k k k k",
        "ABSTRACT\nA map is sliced. 3. The end.",
        "Patentansprüche\n1. Verfahren, umfassend: Schneiden.\n2. Verfahren nach Anspruch 1.\n3. Karte.",
        "Sliced maps load faster.",
    ];
    for title in titles {
        for ending in endings {
            finds_the_claims(&format!("{}{title}\n{CLAIMS}\n{ending}", description()));
        }
    }
    finds_the_claims(&format!("Claims (2)\n{CLAIMS}\nDescription\n{}", description()));
}

#[test]
fn what_was_not_read_is_said() {
    let reading = read_with(&format!("{}We claim: {CLAIMS} Abstract Maps load.", description()), &[("claim", "1")]);
    let remarks = reading.unwrap().remarks;
    assert!(remarks[0].ends_with("words before the claims were not read."), "{remarks:?}");
    assert_eq!(remarks[1], "What follows the claims was not read, from \"Abstract Maps load.\" on.");
}

#[test]
fn claims_are_numbered_in_many_ways() {
    for style in ["N) ", "N ", "(N) ", "Claim N: ", "[Claim N] ", "N.", "N . ", "N. [Original] "] {
        let numbered = |number: &str| style.replace('N', number);
        let claims = CLAIMS.replacen("1. ", &numbered("1"), 1).replacen("2. ", &numbered("2"), 1);
        finds_the_claims(&claims);
        finds_the_claims(&format!("What is claimed is:\n{claims}"));
    }
}

#[test]
fn cancelled_claims_are_passed_over() {
    for cancelled in ["1-20. (Canceled)", "1.-20. (cancelled)", "Claims 1-20 (Canceled).", "1. Cancelled."] {
        let text = format!("We claim: {cancelled} 21. (New) A map comprising: tiles. 22-30. (Canceled)");
        check(&text, &["21[pre] A map comprising", "21[a] tiles"]);
    }
}

#[test]
fn empty_paragraphs_of_a_list_are_no_claims() {
    let text = "1. A map comprising: tiles.\n2. \n3. A globe comprising: gores.\n4. \n";
    let expected = ["1[pre] A map comprising", "1[a] tiles", "3[pre] A globe comprising", "3[a] gores"];
    assert_eq!(outline(&read_with(text, &[("claim", "all")]).unwrap()), expected);
}

#[test]
fn columns_side_by_side_are_read_in_turn() {
    finds_the_claims(
        "                          US 9,999,999 B2
              7                                      8
the tiles may be kept in a cache         1. A method comprising:
or on a disk, and may be drawn in        slicing a map.
any order that suits the screen.         2. The method of
Other changes will occur to those        claim 1, wherein tiles
who are skilled in the art.         5    overlap.
What is claimed is:                         * * * * *",
    );
}

#[test]
fn an_only_claim_needs_no_number() {
    check("I claim: A method comprising: slicing a map. * * * * *", &ELEMENTS[..2]);
}

#[test]
fn prose_has_no_sections() {
    check("Parse the file. Abstract trees are built.", &["1[a] Parse the file", "1[b] Abstract trees are built"]);
    check("1. Parse it. Abstract trees are built.", &["1[a] Parse it", "1[b] Abstract trees are built"]);
    check("Check the claims. A key is needed.", &["1[a] Check the claims", "1[b] A key is needed"]);
    check(
        "1. A way to pay Claims Forms: 1. Reading; 2. Paying.",
        &["1[pre] A way to pay Claims Forms", "1[1] Reading", "1[2] Paying"],
    );
}
