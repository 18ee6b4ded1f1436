use super::*;

#[track_caller]
fn check(body: &str, expected: &str) {
    assert_eq!(read(format!("{{\\rtf1{body}}}\r\n\0")).unwrap(), expected);
}

#[test]
fn as_wordpad_writes() {
    check(
        r"\ansi\ansicpg1252\deff0{\fonttbl{\f0\fnil\fcharset0 Calibri;}{\f1\fcharset204 Calibri;}}
{\*\generator Riched20}\uc1\pard{\pntext\f0 1.\tab}{\*\pn\pnlvlbody\pnstart1\pndec{\pntxta.}}B\'e9zier\par
{\pntext\f0 2.\tab}\f1\'e4\'e0\f0 \u8804?5\u-10179?\u-8704?\par",
        "1. Bézier\n2. да≤5😀\n",
    );
}

#[test]
fn as_textedit_writes() {
    check(
        "\\ansi\\ansicpg1252\\cocoartf2639{\\fonttbl\\f0\\fswiss\\fcharset77 Helvetica;\\f1\\fcharset128 Hiragino;}\n\
         {\\*\\expandedcolortbl;;}\\ls1\\ilvl0\\f0 {\\listtext\t1\t}B\\'8ezier\\uc0\\u8232 e\\u769 \\\n\
         {\\listtext\t\\uc0\\u8226 \t}\\f1 \\'83\\'5c\\{\\}",
        "1 Bézier\ne\u{301}\nソ{}\n",
    );
}

#[test]
fn as_word_writes() {
    check(
        r"{\fonttbl{\f3\fcharset2{\*\panose 05}Symbol;}}{\stylesheet{\ql Normal;}}{\info{\author Ann}}
{\headerr\pard Docket 7\par}{\listtext 1.\tab}\pard\ls1{\deleted old\par}{\listtext 1.\tab}
{\revised re\-try}\~{\f3\'a3} claim {\field{\*\fldinst{ REF _Ref1 \\r }}{\fldrslt{1}}}
{\field{\*\fldinst LISTNUM \\l 5}{\fldrslt}}{\pict\bin2 }}}\par{\*\themedata 504b}",
        "1. retry\u{a0}≤ claim 1(a)\n[aside] Ann\n[aside] Docket 7\n[aside] A picture was not read\n[aside] old\n",
    );
}

#[test]
fn lists_that_were_saved_without_labels_are_counted() {
    check(
        r"{\*\listtable{\list{\listlevel\levelnfc0\levelstartat1{\leveltext\'02\'00.;}}
{\listlevel\levelnfc4\levelstartat1{\leveltext\leveltemplateid7\'03(\'01);}}\listid5}}
{\*\listoverridetable{\listoverride\listid5\ls1}{\listoverride\listid5{\lfolevel\levelstartat9}\ls2}}
\pard\ls1 x\par\ilvl1 x\par x\par\pard x\par\ls1 x\par{\pard\ls2 x}",
        "1. x\n(a) x\n(b) x\nx\n2. x\n9. x\n",
    );
}

#[test]
fn no_jumble_panics() {
    let pieces =
        ["{", "}", "\\", r"\'", r"\u-", r"\u99999999999", r"\bin9", r"\uc9", r"\ls1\ilvl99 ", r"\par", "é", "1"];
    for seed in 0..pieces.len().pow(4) {
        let body: String = (0..4).map(|place| pieces[seed / pieces.len().pow(place) % pieces.len()]).collect();
        let _ = read(format!("{{\\rtf1 {body}}}"));
    }
}
