//! Makes an inventory of cryptography: calls into libraries, constants of algorithms that are written out, and names.
//! @arg save = "" -- A .csv, .md or .json file for the inventory
//! @arg tests: bool = false -- Count tests too

import "report" as report;
let narrowing = #{ exclude_tests: !arg("tests") };

let calls = report::library_calls(["cryptography"], narrowing).add_column("sign", |row| "library call");

let constants = magic(narrowing)
    .filter(|row| row.kind in ["cipher", "hash", "checksum"])
    .add_column("sign", |row| "constant")
    .add_column("what", "meaning")
    .add_column("evidence", "value");

let names = results([]);
for word in ["crypt", "cipher", "hmac", "sha1", "sha256", "sha512", "md5", "chacha", "pbkdf", "aes_", "rsa_"] {
    names |= functions(word, narrowing).add_column("what", |f| word);
}
names = names.add_column("sign", |f| "name only").add_column("evidence", "name").add_column("line", "start_line");

let inventory = results([calls, constants, names]).table(["sign", "what", "evidence", "path", "line"]);
if inventory.is_empty() {
    print("No call into a known library, known constant or telling name was found. That proves no absence.");
}
report::keep(inventory, arg("save"));
inventory
