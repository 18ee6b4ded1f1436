//! Shows how running the code comes to a call: a shortest chain from each entry point that leads there.
//! @arg call -- A function, or a name from a library such as `send`
//! @arg most: int = 5 -- How many chains to show
//! @arg tests: bool = false -- Start from tests too

let narrowing = #{ exclude_tests: !arg("tests") };
let target = arg("call");

// Nearest first. Where the chain of callers ends, something outside the code must call.
let leading = impact(target, narrowing).units();
let entries = leading & entry_points(narrowing + #{ limit: 0 });
if entries.is_empty() {
    entries = leading - leading.callees();
}

for entry in entries.take(arg("most")) {
    let chain = call_path(entry, target);
    print(if chain.is_empty() { `${entry}` + "\n└─ leads there through a function that is passed as a value" } else { chain });
    print("");
}
print(`Entry points that lead to ${target}: ${entries.len()}`);
entries
