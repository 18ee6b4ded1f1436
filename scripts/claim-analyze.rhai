//! Takes a claim through the whole pipeline: terms, search, and a model's reading of the best functions.
//! Unlike `claim analyze`, it reads the best function and then only those that pass the narrowest term list that any passes.
//! @arg claim -- The claim, or @FILE
//! @arg top: int = 2 -- How many functions to read

let claim = arg("claim");
let ranked = claim_search(claim, #{ limit: 100 });
let terms = ranked.terms;
print(`The claim has ${ranked.elements.len()} elements.`);

// A function passes a term list by itself, or else by its whole file.
let chosen = ranked.take(0);
for step in [["TIGHT", terms.tight, false], ["BROAD", terms.broad, false], ["Whole files", terms.broad, true]] {
    if step[1] == "" {
        continue;
    }
    let found = multisect(step[1]);
    chosen = if step[2] { ranked.within(found.files()) } else { ranked & found };
    print(`${step[0]}: ${chosen.len()} of the best functions pass.`);
    if !chosen.is_empty() {
        break;
    }
}
if chosen.is_empty() {
    print("No term list is met in full, so the ranking decides.");
    chosen = ranked;
}

// A usage text can pass a term list and do nothing.
chosen = ranked.take(1) | chosen;

if chosen.is_empty() { ranked } else { claim_analyze(claim, #{ unit: chosen.take(arg("top")) }) }
