//! Lists what a production refers to as its own and does not contain, for a letter that asks for the rest.
//! @arg save = "" -- A .csv, .md or .json file for the list

import "report" as report;

let rows = [];
for absent in unresolved(#{ missing: true }) {
    let site = absent.sites.get(0) ?? #{ path: "", line: () };
    let why = if absent.kind == "module" { "imported" } else { "declared, and not defined" };
    rows.push(#{ missing: absent.name, why: why, uses: max(absent.calls, absent.mentions), path: site.path, line: site.line });
}
for file in files(#{ status: "skipped" }).filter(|file| !file.reason.starts_with("left out")) {
    rows.push(#{ missing: file.path, why: file.reason, uses: (), path: file.path, line: () });
}
for stub in search("^version https://git-lfs|^Subproject commit ", #{ regex: true }) {
    rows.push(#{ missing: stub.path, why: "only a pointer to it", uses: (), path: stub.path, line: stub.line });
}

let missing = results(rows).table(["missing", "why", "uses", "path", "line"]);
report::keep(missing, arg("save"));
missing
