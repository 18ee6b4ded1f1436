//! Lists your notes by file and line, with those first whose code has changed or gone since you wrote them.
//! @arg tag = "" -- Only notes with this tag
//! @arg save = "" -- A .csv, .md or .json file for the list

import "report" as report;

let notes = note_list(#{ tag: if arg("tag") != "" { arg("tag") } })
    .sort_by(|note| [note.state in ["same", "moved"], note.path, note.line])
    .table(["path", "line", "qualified", "state", "tags", "text"]);
report::keep(notes, arg("save"));
notes
