//! Has the model read functions against a claim twice, as written and masked, and sets the verdicts side by side.
//! A verdict that changes rests on names, comments or strings, and not on what the code does.
//! @arg claim -- The claim, or @FILE
//! @arg unit = "" -- The function to read; by default, the best for the claim
//! @arg top: int = 1 -- How many of the best to read

let options = #{ top: arg("top"), cross_check: true, no_beyond: true };
if arg("unit") != "" {
    options.unit = arg("unit");
}

let read = claim_analyze(arg("claim"), options);
if read.model == () {
    throw "this recipe needs a language model; give one with --model";
}

if read.model_check != "passed" {
    print(read.model + " has not passed `model check`, so these verdicts are not to be relied on.");
}

let rows = [];
for f in read {
    for element in f.elements {
        rows.push(#{
            function: `${f.path}:${f.start_line} ${f.name}`,
            element: element.label,
            as_written: element.verdict,
            masked: element.masked_verdict,
            agree: element.verdict == element.masked_verdict,
        });
    }
}
results(rows).table(["function", "element", "as_written", "masked", "agree"])
