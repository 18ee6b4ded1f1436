//! Surveys a production on its first day: what is there, what could not be read, and where to start.
//! @arg most: int = 10 -- How many of each list to show

import "report" as report;
let most = arg("most");

print(overview());
print("");
report::section("Not read", files(#{ status: "skipped" }).table(["path", "reason"]), most);
report::section("Read only in part", files(#{ status: "partial" }).table(["path", "reason"]), most);

let borrowed = files().filter(|file| "vendored" in file.labels || "generated" in file.labels);
report::section("Folders of borrowed or generated files", borrowed.folders().sort_by_descending("count").table(["path", "count"]), most);

let own = functions(#{ exclude_tests: true }).outside(borrowed);
report::section("Folders with most functions", own.folders().sort_by_descending("count").table(["path", "count"]), most);
report::section("Longest functions", own.sort_by_descending("lines").table(["qualified", "path", "start_line", "lines"]), most);
report::section("Most called functions", (hotspots(#{ limit: 10 * most }) & own).table(["qualified", "path", "start_line", "callers"]), most);
