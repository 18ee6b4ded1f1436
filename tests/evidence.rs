//! Files as they really arrive.

use crate::bench::{Bench, sample_claim};
use encoding_rs::{EUC_KR, GBK, ISO_2022_JP, SHIFT_JIS, WINDOWS_1252};
use std::fs;

fn wide(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// The same text in each way that an editor might save it.
fn ways(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        wide(text, u16::to_be_bytes),
        marked.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
        text.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("{text}\x1a").into(),
        format!("{text}\0").into(),
    ]
}

#[test]
fn each_file_reads_as_its_clean_twin() {
    let source =
        |remark: &str| format!("#include <a.h>\n\n// {remark}\nint size(void)\n{{\n    return needle();\n}}\n");
    let bench = Bench::new();
    let mut twins = Vec::new();
    for (number, bytes) in ways(&source("Größe")).into_iter().enumerate() {
        twins.push((format!("way{number}.c"), bytes, "Größe"));
    }
    for (encoding, remark) in [
        (WINDOWS_1252, "Größe"),
        (SHIFT_JIS, "表示する"),
        (ISO_2022_JP, "表示する"),
        (GBK, "计算校验和"),
        (EUC_KR, "버퍼 크기"),
    ] {
        twins.push((format!("{}.c", encoding.name()), encoding.encode(&source(remark)).0.into_owned(), remark));
    }
    twins.push(("stray.c".into(), [source("Größe").as_bytes(), b"// \xff\n"].concat(), "Größe"));
    for name in ["MAIN.CPP", "foo.c.txt", "foo.c.orig", "two words é.c"] {
        twins.push((name.into(), source("Größe").into(), "Größe"));
    }
    twins.iter().for_each(|(name, bytes, _)| bench.write(&format!("tree/src/{name}"), bytes));
    bench.ok(&["index", r"tree\src"]);

    twins.sort();
    let each = |row: fn(&str, &str) -> String| Vec::from_iter(twins.iter().map(|(name, _, remark)| row(name, remark)));
    let extracted = bench.rows(&["extract", "size", "--all"], "path start_line end_line comment");
    assert_eq!(extracted, each(|name, remark| format!("{name} 4 7 // {remark}")));
    assert_eq!(bench.rows(&["search", "needle"], "path line function"), each(|name, _| format!("{name} 6 size")));
}

#[test]
#[cfg(target_os = "linux")]
#[cfg_attr(feature = "wine", ignore = "names on Windows are UTF-16, not bytes")]
fn names_that_differ_only_in_invalid_bytes_stay_apart() {
    use std::os::unix::ffi::OsStrExt;
    let bench = Bench::new();
    for name in [b"a\xfe.c", b"a\xff.c"] {
        fs::write(bench.path("tree").join(std::ffi::OsStr::from_bytes(name)), "int f(void) { return 1; }\n").unwrap();
    }
    bench.ok(&["index", "tree"]);
    assert_eq!(bench.rows(&["functions"], "path"), ["a%FE.c", "a%FF.c"]);
    bench.ok(&["verify"]);
}

#[test]
fn a_stated_encoding_beats_the_guess() {
    let bench = Bench::new();
    ["greek.txt", "west.txt"].iter().for_each(|name| bench.write(&format!("tree/{name}"), b"caf\xe9\n"));
    bench.ok(&["index", "tree"]);
    bench.ok(&["index", "--encoding", "greek.*=iso-8859-7"]);
    assert_eq!(bench.rows(&["search", "caf"], "text"), ["cafι", "café"]);
    bench.fails(&["index", "--encoding", "klingon"], "there is no encoding `klingon`");
}

#[test]
fn the_users_own_files_may_be_saved_in_any_way() {
    let bench = Bench::with_fixture();
    let claim = sample_claim();
    let clean = bench.json(&["claim", "search", &claim]);
    let claims = ways(&fs::read_to_string(&claim[1..]).unwrap());
    let recipes = ways("//! Adds.\n// One and two\n1 + 2\n");
    let settings = ways("# Mine\nredact = ['refill']\n");
    for ((claim, recipe), settings) in claims.iter().zip(recipes).zip(settings) {
        bench.write("my/claim.txt", claim);
        bench.write("my/recipe.rhai", recipe);
        bench.write("home/config.toml", settings);
        assert_eq!(bench.json(&["claim", "search", r"@my\claim.txt"]), clean);
        assert_eq!(bench.ok(&["run", r"my\recipe.rhai"]).out, "3\n");
        assert!(!bench.ok(&["mask", "refill", "--mask-comments"]).out.contains("refill"));
    }
}

#[test]
#[cfg(unix)]
fn archives_are_read_in_place() {
    let bench = Bench::new();
    bench.write("src/x.c", "int packed(void) { return 1; }\n");
    let made =
        bench.sh("tar cf tree/a.tar src; tar czf tree/b.tgz src; tar cjf tree/c.tar.bz2 src; tar cJf tree/d.tar.xz src
         tar cf - src | zstd -q > tree/e.tar.zst; zip -qr tree/f.jar src; gzip < src/x.c > tree/g.c.gz
         cd tree; zip -q h.zip b.tgz f.jar; head -c 520 a.tar > short.tar");
    assert_eq!(made.status, 0, "{made:?}");
    bench.ok(&["index", "tree"]);
    let archives = ["a.tar", "b.tgz", "c.tar.bz2", "d.tar.xz", "e.tar.zst", "f.jar", "h.zip!/b.tgz", "h.zip!/f.jar"];
    let mut expected = archives.map(|archive| format!("{archive}!/src/x.c")).to_vec();
    expected.insert(6, "g.c.gz!/g.c".into());
    assert_eq!(bench.rows(&["functions"], "path"), expected);
    assert!(bench.ok(&["extract", "h.zip!/f.jar!/src/x.c@packed"]).out.contains("return 1"));
    assert!(bench.rows(&["files", "short.tar"], "status reason")[0].starts_with("skipped an archive that could not"));
}

#[test]
#[cfg(unix)]
#[cfg_attr(feature = "wine", ignore = "Wine itself cannot start under a cap on its address space")]
fn a_limit_refuses_one_item_under_a_memory_cap() {
    let bench = Bench::new();
    bench.write("tree/good.c", "int kept(void) { return 1; }\n");
    bench.write("tree/long.js", format!("var a = '{}needle';\n", "x".repeat(5 << 20)));
    let made = bench.sh("head -c 400000000 /dev/zero > zeros; tar cf - zeros | zstd -q > tree/bomb.tar.zst; rm zeros
         echo deep > 0; for n in 1 2 3 4 5 6 7 8 9 10; do tar cf $n $((n - 1)); done; mv 10 tree/deep.tar");
    assert_eq!(made.status, 0, "{made:?}");
    let capped = |line: &str| bench.sh(&format!("ulimit -v 4000000; RAYON_NUM_THREADS=2 \"$INQUEST\" {line}"));
    let built = capped("index tree");
    assert_eq!(built.status, 0, "{built:#?}");
    assert_eq!(bench.rows(&["functions"], "name"), ["kept"]);
    let reasons = bench.rows(&["files"], "reason").join("\n");
    for limit in ["over 100 times its size", "raise --max-file-size", "an archive inside 8 others", "longer than 4 MiB"]
    {
        assert!(reasons.contains(limit), "{limit}: {reasons}");
    }
    assert_eq!(bench.rows(&["search", "needle"], "path cut"), ["long.js true"]);
    assert!(capped(r"search --regex '((\w{999}){999}){999}'").err.contains("smaller repeat counts"));
    bench.fails(&["multisect", &Vec::from_iter((0..99).map(|term| term.to_string())).join(";")], "64");
}

#[test]
fn binaries_give_their_strings_and_documents_their_text() {
    let bench = Bench::with_fixture();
    bench.ok(&["claim", "chart", &sample_claim(), "-o", "tree/chart.docx"]);
    bench.ok(&["claim", "chart", &sample_claim(), "-o", "tree/chart.xlsx"]);
    let page = "BT /F 12 Tf 72 700 Td (The needle) Tj 0 -20 Td [(in a ha) 10 (ystack)] TJ ET";
    let objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>",
        &format!("<</Length {}>>\nstream\n{page}\nendstream", page.len()),
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    ];
    let body: String =
        (1..).zip(objects).map(|(number, object)| format!("{number} 0 obj\n{object}\nendobj\n")).collect();
    bench.write("tree/manual.pdf", format!("%PDF-1.4\n{body}trailer\n<</Root 1 0 R/Size 6>>\n%%EOF\n"));
    let scan = body.replace("The needle", "").replace("in a ha", "").replace("ystack", "");
    bench.write("tree/scan.pdf", format!("%PDF-1.4\n{scan}trailer\n<</Root 1 0 R/Size 6>>\n%%EOF\n"));
    bench.write("tree/old.doc", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\0\0");
    bench.write("tree/broken.pdf", "%PDF-1.4\nnothing follows");
    let strings = [&b"\x7fELF\x02\0\0\0narrow needle\0\x01\x01"[..], &wide("wide needle", u16::to_le_bytes), &[0; 9]];
    bench.write("tree/tool", strings.concat());
    assert!(bench.ok(&["index", "tree"]).out.contains("3 unread documents"));
    assert!(bench.rows(&["files", "scan.pdf"], "reason")[0].contains("run OCR"));
    assert!(bench.rows(&["search", "a maximum", "--path", "*.xlsx"], "path").contains(&"chart.xlsx".into()));
    let expected = ["manual.pdf The needle", "tool narrow needle", "tool wide needle"];
    assert_eq!(bench.rows(&["search", "needle"], "path text"), expected);
    assert_eq!(bench.rows(&["search", "in a haystack"], "line"), ["3"]);
    assert_eq!(bench.rows(&["search", "Claim chart: relay", "--path", "*.docx"], "path"), ["chart.docx"]);
    assert_eq!(bench.rows(&["files", "broken"], "status"), ["binary"]);
}

#[test]
fn design_documents_are_searched_as_their_text() {
    let bench = Bench::new();
    let relation =
        "<R><Relationship Id='a' Type='slide' Target='1.xml'/><Relationship Id='b' Type='slide' Target='2.xml'/></R>";
    bench.write("slides/ppt/presentation.xml", "<presentation/>");
    bench.write("slides/ppt/_rels/presentation.xml.rels", relation);
    bench.write("slides/ppt/1.xml", "<sld><p><r><t>token </t></r><r><t>bucket</t></r></p></sld>");
    bench.write("slides/ppt/2.xml", "<sld><pic/></sld>");
    bench.write("text/content.xml", "<text><p>token<s/><span>bucket</span></p></text>");
    bench.write("tree/design.rtf", r"{\rtf1 token {\b bucket}\par}");
    bench.sh("(cd slides; zip -qr ../tree/design.pptx .); cd text; zip -qr ../tree/design.odt .");
    assert!(bench.ok(&["index", "tree"]).out.contains("1 document with pages that have no text"));
    assert_eq!(bench.rows(&["search", "token bucket"], "path"), ["design.odt", "design.pptx", "design.rtf"]);
}

#[test]
fn made_and_borrowed_files_are_labelled() {
    let minified = "function a(b){return b+1};".repeat(200);
    let bench = Bench::indexed(&format!(
        "--- a.go\n// Code generated by protoc. DO NOT EDIT.\npackage a\n--- b.js\n{minified}\n--- vendor/c.c\nint c;"
    ));
    assert_eq!(bench.rows(&["files"], "labels"), [r#"["generated"]"#, r#"["minified"]"#, r#"["vendored"]"#]);
}

#[test]
#[cfg(unix)]
fn no_escape_sequence_reaches_the_terminal() {
    let bench = Bench::new();
    bench.write("tree/\x1b[2Ja.c", "// \x1b]0;title\x07\nint f(void) { return g(\"needle \x1b[31m\u{9b}1m\"); }\n");
    bench.ok(&["index", "tree"]);
    bench.write("tree/\x1b[2Ja.c", "changed");
    let commands = "files|manifest|verify|overview|strings|functions|extract f|search needle|find needle|callers g";
    for command in commands.split('|').flat_map(|it| [it.to_owned(), format!("{it} --json")]) {
        let run = bench.run(&Vec::from_iter(command.split(' ')));
        assert!(run.status < 2 && !(run.out + &run.err).contains(['\x1b', '\x07', '\u{9b}']), "{command}");
    }
}
