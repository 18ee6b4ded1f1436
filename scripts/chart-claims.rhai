//! Makes a chart for each claim in a file, as claim-1.html, claim-2.html and so on.
//! @arg claims -- Numbered claims, as @FILE
//! @arg format = html -- html, docx, md, csv or txt
//! @arg top: int = 2 -- How many of the best functions to read for each
//! @arg mask = "" -- What to hide from the model, as in `all`

/// The number that opens a line as `12.` or `Claim 12:` does, or ().
fn number_of(line) {
    let text = line.to_lower();
    text.replace("claim ", "");
    text.trim();
    let digits = "";
    for character in text {
        if character < '0' || character > '9' || digits.len == 3 {
            return if digits != "" && character in ".):" { parse_int(digits) };
        }
        digits += character;
    }
}

let claims = arg("claims");
let numbers = claims.split("\n").map(|line| number_of(line)).filter(|number| number != ());
numbers.sort();
numbers.dedup();
if numbers.is_empty() {
    numbers = [()];
}

let rows = [];
for number in numbers {
    let file = `claim-${number ?? 1}.${arg("format")}`;
    let options = #{ claim: number, top: arg("top"), mask: if arg("mask") != "" { arg("mask") } };
    let chart = ();
    try {
        chart = claim_chart(claims, options);
    } catch (reason) {
        rows.push(#{ claim: number, file: (), summary: `not charted: ${reason}` });
    }
    if chart != () {
        chart.save(file);
        rows.push(#{ claim: number ?? 1, file: file, summary: chart.summary });
    }
}
if rows.all(|row| row.file == ()) {
    throw rows[0].summary;
}
results(rows).table(["claim", "file", "summary"])
