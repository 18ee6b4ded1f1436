//! Shows how two versions differ: where the changes lie, and which functions changed most.
//! @arg old: index -- The index of the older version
//! @arg new: index = "" -- That of the newer; by default, the current one
//! @arg most: int = 15 -- How many of each list to show
//! @arg save = "" -- A .csv, .md or .json file for every difference

import "report" as report;
let most = arg("most");

let changes = compare(arg("old"), arg("new"));
let columns = ["qualified", "path", "start_line", "lines"];

report::section("Kinds of change", changes.count_by("change"), most);
report::section("Files with most changes", changes.count_by("path"), most);
let changed = changes.filter(|f| f.change == "changed").sort_by(|f| -(1.0 - f.similarity) * f.lines);
report::section("Changed most", changed.table(columns + ["similarity"]), most);
for kind in ["added", "removed"] {
    report::section(`Longest ${kind}`, changes.filter(|f| f.change == kind).sort_by_descending("lines").table(columns), most);
}
report::keep(changes.table(["change"] + columns + ["similarity"]), arg("save"));
