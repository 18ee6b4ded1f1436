//! Lists functions that another code base has too, renamed or not, longest first. Without one, copies within this one.
//! @arg other: index = "" -- The other party's index
//! @arg lines: int = 8 -- Leave out shorter functions, which are alike by chance
//! @arg save = "" -- A .csv, .md or .json file for the list

import "report" as report;
let shortest = arg("lines");

fn pair(ours, theirs, likeness, similarity) {
    #{
        lines: ours.lines,
        likeness: likeness,
        similarity: similarity,
        function: ours.qualified,
        at: `${ours.path}:${ours.start_line}`,
        like: theirs.qualified,
        like_at: `${theirs.path}:${theirs.start_line}`,
    }
}

let pairs = [];
if arg("other") == "" {
    for group in dupes(#{ min_lines: shortest }) {
        for copy in group.members.extract(1) {
            pairs.push(pair(copy, group.members[0], group.kind, group.similarity));
        }
    }
} else {
    for f in compare(arg("other"), "", #{ change: ["unchanged", "moved", "renamed", "changed"] }) {
        // A shared name alone is no sign of copying.
        if f.lines >= shortest && (f.form_similarity ?? 1.0) >= 0.7 {
            pairs.push(pair(f, f.old, f.change, f.similarity ?? 1.0));
        }
    }
}

let copies = results(pairs).sort_by_descending("lines").table(["lines", "likeness", "similarity", "function", "at", "like", "like_at"]);
report::keep(copies, arg("save"));
copies
