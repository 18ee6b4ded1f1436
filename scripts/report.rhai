//! Functions that the other recipes import. With `import "report" as report;`, yours can too.

/// Prints the first rows of a set under a heading, and says how many more there are.
fn section(title, rows, most) {
    print(`== ${title} ==`);
    print(if rows.is_empty() { "None found." } else if rows.len() > most { rows.take(most) } else { rows });
    if rows.total > most || rows.total > rows.len() {
        print(`... and ${rows.total - min(most, rows.len())} more.`);
    }
    print("");
}

/// One row for each place where the code calls into a library for these purposes.
fn library_calls(purposes, options) {
    let rows = [];
    for callee in unresolved(options + #{ implies: purposes }) {
        for site in callers(callee.name, options + #{ all: true }) {
            if site.get("implies") == callee.implies && site.get("library") == callee.library {
                rows.push(results([site]).add_column("evidence", |row| callee.name).add_column("what", |row| callee.library));
            }
        }
    }
    let seen = #{};
    results(rows).filter(|row| {
        let key = `${row.path}:${row.line}:${row.evidence}`;
        let is_new = key !in seen;
        seen[key] = true;
        is_new
    })
}

/// Saves a set, unless no file is named.
fn keep(rows, file) {
    if file != "" {
        rows.save(file);
    }
}
