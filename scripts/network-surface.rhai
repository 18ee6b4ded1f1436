//! Lists where the code talks to a network: calls into libraries, addresses, and the constants of protocols.
//! @arg save = "" -- A .csv, .md or .json file for the list
//! @arg tests: bool = false -- Count tests too

import "report" as report;
let narrowing = #{ exclude_tests: !arg("tests") };

let calls = report::library_calls(["network"], narrowing).add_column("sign", |row| "library call");

let addresses = strings(narrowing + #{ kind: "url" })
    .add_column("sign", |row| "address")
    .add_column("what", |row| "URL")
    .add_column("evidence", "text");

let constants = magic(narrowing)
    .filter(|row| row.kind == "protocol")
    .add_column("sign", |row| "constant")
    .add_column("what", "meaning")
    .add_column("evidence", "value");

let surface = results([calls, addresses, constants]).table(["sign", "what", "evidence", "path", "line", "qualified"]);
report::keep(surface, arg("save"));
surface
