module static;

/// Index folders or files, or bring an index up to date
fn index(sources: ?, options: Map) -> Results;

/// Index folders or files, or bring an index up to date
fn index(sources: ?) -> Results;

/// Add an embedding model's vectors to the index, without parsing again
fn embed(options: Map) -> Results;

/// Add an embedding model's vectors to the index, without parsing again
fn embed() -> Results;

/// Free the room that changed and removed files still take
fn vacuum(options: Map) -> Results;

/// Free the room that changed and removed files still take
fn vacuum() -> Results;

/// Summarise the index
fn status(options: Map) -> Results;

/// Summarise the index
fn status() -> Results;

/// List every file, and how much of it was understood
fn files(filter: ?, options: Map) -> Results;

/// List every file, and how much of it was understood
fn files(filter: ?) -> Results;

/// List every file with its size, date, lines, MD5 and SHA-256, as CSV
fn manifest(options: Map) -> Results;

/// List every file with its size, date, lines, MD5 and SHA-256, as CSV
fn manifest() -> Results;

/// Check the index's checksums, and compare the tree with it. Exit status 1 if they differ
fn verify(sources: ?, options: Map) -> Results;

/// Check the index's checksums, and compare the tree with it. Exit status 1 if they differ
fn verify(sources: ?) -> Results;

/// Write the index and its case records to one file
fn export_index(file: ?, options: Map) -> Results;

/// Write the index and its case records to one file
fn export_index(file: ?) -> Results;

/// Make an index from such a file
fn import_index(file: ?, options: Map) -> Results;

/// Make an index from such a file
fn import_index(file: ?) -> Results;

/// List your indexes
fn index_list(options: Map) -> Results;

/// List your indexes
fn index_list() -> Results;

/// Put tags on an index, by which `--tag` chooses it
fn index_tag(name: ?, tags: ?, options: Map) -> Results;

/// Put tags on an index, by which `--tag` chooses it
fn index_tag(name: ?, tags: ?) -> Results;

/// Say what an index is of, for `list`
fn index_describe(name: ?, text: ?, options: Map) -> Results;

/// Say what an index is of, for `list`
fn index_describe(name: ?, text: ?) -> Results;

/// Bring several indexes up to date
fn reindex(names: ?, options: Map) -> Results;

/// Bring several indexes up to date
fn reindex(names: ?) -> Results;

/// Remove an index. It asks first only where your own work would be lost
fn index_remove(name: ?, options: Map) -> Results;

/// Remove an index. It asks first only where your own work would be lost
fn index_remove(name: ?) -> Results;

/// Remove an index, its case records and its history
fn purge(name: ?, options: Map) -> Results;

/// Remove an index, its case records and its history
fn purge(name: ?) -> Results;

/// List functions and methods
fn functions(filter: ?, options: Map) -> Results;

/// List functions and methods
fn functions(filter: ?) -> Results;

/// List classes, structs, interfaces and enums
fn classes(filter: ?, options: Map) -> Results;

/// List classes, structs, interfaces and enums
fn classes(filter: ?) -> Results;

/// Print a function or class
fn extract(units: ?, options: Map) -> Results;

/// Print a function or class
fn extract(units: ?) -> Results;

/// Find the lines that hold a text or match a regex
fn search(text: ?, options: Map) -> Results;

/// Find the lines that hold a text or match a regex
fn search(text: ?) -> Results;

/// Find the smallest scopes that hold several terms
fn multisect(terms: ?, options: Map) -> Results;

/// Find the smallest scopes that hold several terms
fn multisect(terms: ?) -> Results;

/// Rank code for a question, by words and by meaning
fn find(question: ?, options: Map) -> Results;

/// Rank code for a question, by words and by meaning
fn find(question: ?) -> Results;

/// Print the code that bears on a prompt, within a budget of tokens
fn context(prompt: ?, options: Map) -> Results;

/// Print the code that bears on a prompt, within a budget of tokens
fn context(prompt: ?) -> Results;

/// List the code base's own distinctive words and phrases
fn vocabulary(filter: ?, options: Map) -> Results;

/// List the code base's own distinctive words and phrases
fn vocabulary(filter: ?) -> Results;

/// Find functions like a given one
fn similar(subject: ?, options: Map) -> Results;

/// Find functions like a given one
fn similar(subject: ?) -> Results;

/// Measure how far apart two units or texts are in meaning
fn distance(a: ?, b: ?, options: Map) -> Results;

/// Measure how far apart two units or texts are in meaning
fn distance(a: ?, b: ?) -> Results;

/// List the calls to a function, or to a name from a library
fn callers(name: ?, options: Map) -> Results;

/// List the calls to a function, or to a name from a library
fn callers(name: ?) -> Results;

/// List the calls that a function makes
fn callees(name: ?, options: Map) -> Results;

/// List the calls that a function makes
fn callees(name: ?) -> Results;

/// Show what a function calls, or what calls it, as a tree
fn call_tree(name: ?, options: Map) -> Results;

/// Show what a function calls, or what calls it, as a tree
fn call_tree(name: ?) -> Results;

/// Find a shortest chain of calls from one function to another
fn call_path(from: ?, to: ?, options: Map) -> Results;

/// Find a shortest chain of calls from one function to another
fn call_path(from: ?, to: ?) -> Results;

/// List everything that leads to a function
fn impact(name: ?, options: Map) -> Results;

/// List everything that leads to a function
fn impact(name: ?) -> Results;

/// List the tests that lead to a function
fn tests_for(name: ?, options: Map) -> Results;

/// List the tests that lead to a function
fn tests_for(name: ?) -> Results;

/// List functions that call one another, or themselves
fn cycles(options: Map) -> Results;

/// List functions that call one another, or themselves
fn cycles() -> Results;

/// List where running the code begins
fn entry_points(options: Map) -> Results;

/// List where running the code begins
fn entry_points() -> Results;

/// List the most called functions
fn hotspots(options: Map) -> Results;

/// List the most called functions
fn hotspots() -> Results;

/// List functions that nothing calls or mentions
fn unreferenced(options: Map) -> Results;

/// List functions that nothing calls or mentions
fn unreferenced() -> Results;

/// List the files that import a file or module
fn importers(name: ?, options: Map) -> Results;

/// List the files that import a file or module
fn importers(name: ?) -> Results;

/// List what derives from a class
fn subclasses(class: ?, options: Map) -> Results;

/// List what derives from a class
fn subclasses(class: ?) -> Results;

/// List what a class derives from
fn bases(class: ?, options: Map) -> Results;

/// List what a class derives from
fn bases(class: ?) -> Results;

/// List what the code calls and does not contain
fn unresolved(filter: ?, options: Map) -> Results;

/// List what the code calls and does not contain
fn unresolved(filter: ?) -> Results;

/// List the constants that give away an algorithm, format or protocol
fn magic(what: ?, options: Map) -> Results;

/// List the constants that give away an algorithm, format or protocol
fn magic(what: ?) -> Results;

/// List string literals by kind
fn strings(filter: ?, options: Map) -> Results;

/// List string literals by kind
fn strings(filter: ?) -> Results;

/// List copies of files and functions
fn dupes(options: Map) -> Results;

/// List copies of files and functions
fn dupes() -> Results;

/// Show how two units differ
fn diff(a: ?, b: ?, options: Map) -> Results;

/// Show how two units differ
fn diff(a: ?, b: ?) -> Results;

/// Report the functions that differ between two indexes
fn compare(old: ?, new: ?, options: Map) -> Results;

/// Report the functions that differ between two indexes
fn compare(old: ?, new: ?) -> Results;

/// Find definitions by the shape of their heading
fn pattern(pattern: ?, options: Map) -> Results;

/// Find definitions by the shape of their heading
fn pattern(pattern: ?) -> Results;

/// One screen on an unknown code base
fn overview(options: Map) -> Results;

/// One screen on an unknown code base
fn overview() -> Results;

/// Have a claim said again in a programmer's words, which finds far better code. It needs no index
fn claim_restate(text: ?, options: Map) -> Results;

/// Have a claim said again in a programmer's words, which finds far better code. It needs no index
fn claim_restate(text: ?) -> Results;

/// Keep a claim in the case, so that `case:NAME` stands for it; or correct its elements
fn claim_save(name: ?, text: ?, options: Map) -> Results;

/// Keep a claim in the case, so that `case:NAME` stands for it; or correct its elements
fn claim_save(name: ?, text: ?) -> Results;

/// Show a claim's elements, and the terms drawn from them
fn claim_terms(text: ?, options: Map) -> Results;

/// Show a claim's elements, and the terms drawn from them
fn claim_terms(text: ?) -> Results;

/// Rank functions for a claim
fn claim_search(text: ?, options: Map) -> Results;

/// Rank functions for a claim
fn claim_search(text: ?) -> Results;

/// Have the language model read the best functions, element by element
fn claim_analyze(text: ?, options: Map) -> Results;

/// Have the language model read the best functions, element by element
fn claim_analyze(text: ?) -> Results;

/// Set each element beside its best evidence, as text, Markdown, CSV, XLSX, DOCX, PDF or HTML
fn claim_chart(text: ?, options: Map) -> Results;

/// Set each element beside its best evidence, as text, Markdown, CSV, XLSX, DOCX, PDF or HTML
fn claim_chart(text: ?) -> Results;

/// Accept or reject lines as evidence for an element. Charts follow these decisions, and learn from them
fn claim_review(decision: ?, lines: ?, options: Map) -> Results;

/// Accept or reject lines as evidence for an element. Charts follow these decisions, and learn from them
fn claim_review(decision: ?, lines: ?) -> Results;

/// Record your finding on an element, and the explanation that is the main text of its row
fn claim_assess(finding: ?, options: Map) -> Results;

/// Record your finding on an element, and the explanation that is the main text of its row
fn claim_assess(finding: ?) -> Results;

/// Have the language model explain functions
fn analyze(units: ?, options: Map) -> Results;

/// Have the language model explain functions
fn analyze(units: ?) -> Results;

/// Have the language model answer a question from the code, with citations
fn ask(question: ?, options: Map) -> Results;

/// Have the language model answer a question from the code, with citations
fn ask(question: ?) -> Results;

/// In the shell: ask a question that follows on from the last
fn chat(question: ?, options: Map) -> Results;

/// In the shell: ask a question that follows on from the last
fn chat(question: ?) -> Results;

/// Test a language model on elements and functions whose answers are known. Exit status 1 if it fails
fn model_check(name: ?, options: Map) -> Results;

/// Test a language model on elements and functions whose answers are known. Exit status 1 if it fails
fn model_check(name: ?) -> Results;

/// Index commit messages and changed files, and an issue tracker's export
fn history_index(options: Map) -> Results;

/// Index commit messages and changed files, and an issue tracker's export
fn history_index() -> Results;

/// Rank commits for a described change, and the files that it is likely to touch
fn history_find(text: ?, options: Map) -> Results;

/// Rank commits for a described change, and the files that it is likely to touch
fn history_find(text: ?) -> Results;

/// List the files that change together with one
fn history_related(file: ?, options: Map) -> Results;

/// List the files that change together with one
fn history_related(file: ?) -> Results;

/// Find the commit in which a text first appeared
fn history_first(text: ?, options: Map) -> Results;

/// Find the commit in which a text first appeared
fn history_first(text: ?) -> Results;

/// Write a note on a unit, or on one of its lines
fn note_add(unit: ?, text: ?, options: Map) -> Results;

/// Write a note on a unit, or on one of its lines
fn note_add(unit: ?, text: ?) -> Results;

/// Put a tag on units
fn note_tag(tag: ?, units: ?, options: Map) -> Results;

/// Put a tag on units
fn note_tag(tag: ?, units: ?) -> Results;

/// Take a tag off units
fn note_untag(tag: ?, units: ?, options: Map) -> Results;

/// Take a tag off units
fn note_untag(tag: ?, units: ?) -> Results;

/// List the notes, each at the place where its unit is now
fn note_list(unit: ?, options: Map) -> Results;

/// List the notes, each at the place where its unit is now
fn note_list(unit: ?) -> Results;

/// Rank the notes for some words
fn note_find(words: ?, options: Map) -> Results;

/// Rank the notes for some words
fn note_find(words: ?) -> Results;

/// Remove notes
fn note_remove(ids: ?, options: Map) -> Results;

/// Remove notes
fn note_remove(ids: ?) -> Results;

/// Save units under a name
fn sets_save(name: ?, units: ?, options: Map) -> Results;

/// Save units under a name
fn sets_save(name: ?, units: ?) -> Results;

/// List the saved sets
fn sets_list(options: Map) -> Results;

/// List the saved sets
fn sets_list() -> Results;

/// List a saved set's units, where they are now
fn sets_show(name: ?, options: Map) -> Results;

/// List a saved set's units, where they are now
fn sets_show(name: ?) -> Results;

/// Remove a saved set
fn sets_remove(name: ?, options: Map) -> Results;

/// Remove a saved set
fn sets_remove(name: ?) -> Results;

/// Make numbered, labelled pages of source, as PDF or HTML
fn print_excerpts(units: ?, options: Map) -> Results;

/// Make numbered, labelled pages of source, as PDF or HTML
fn print_excerpts(units: ?) -> Results;

/// List the commands and model calls that were made for this index
fn log(number: ?, options: Map) -> Results;

/// List the commands and model calls that were made for this index
fn log(number: ?) -> Results;

/// Print a function as a model would see it under masking
fn mask(units: ?, options: Map) -> Results;

/// Print a function as a model would see it under masking
fn mask(units: ?) -> Results;

/// Write a plugin project that builds and passes its test
fn plugin_new(kind: ?, name: ?, options: Map) -> Results;

/// Write a plugin project that builds and passes its test
fn plugin_new(kind: ?, name: ?) -> Results;

/// Compile a plugin's Rust or C source into plugin.wasm
fn plugin_build(folder: ?, options: Map) -> Results;

/// Compile a plugin's Rust or C source into plugin.wasm
fn plugin_build(folder: ?) -> Results;

/// Try a plugin against the contract
fn plugin_check(checked: ?, samples: ?, options: Map) -> Results;

/// Try a plugin against the contract
fn plugin_check(checked: ?, samples: ?) -> Results;

/// Check a plugin, and use it from now on
fn plugin_install(installed: ?, options: Map) -> Results;

/// Check a plugin, and use it from now on
fn plugin_install(installed: ?) -> Results;

/// List the plugins, with their hashes
fn plugin_list(options: Map) -> Results;

/// List the plugins, with their hashes
fn plugin_list() -> Results;

/// Remove an installed plugin
fn plugin_remove(name: ?, options: Map) -> Results;

/// Remove an installed plugin
fn plugin_remove(name: ?) -> Results;

/// Show each setting and where it comes from, or change one
fn config(key: ?, value: ?, options: Map) -> Results;

/// Show each setting and where it comes from, or change one
fn config(key: ?, value: ?) -> Results;

/// Check the processor, the plugins, the models and the index. Exit status 1 if something is broken
fn doctor(options: Map) -> Results;

/// Check the processor, the plugins, the models and the index. Exit status 1 if something is broken
fn doctor() -> Results;

/// The units that call anything of this name, or of these, in the code or outside it
fn calling(names: ?) -> Results;

/// The functions that these call
fn called_by(names: ?) -> Results;

/// Every unit of the files that match, as `--path` matches
fn in_path(globs: ?) -> Results;

/// Everything that a name could mean
fn named(names: ?) -> Results;

/// The one unit that a name means
fn unit(name: ?) -> Row;

/// The units that have this tag
fn tagged(tag: String) -> Results;

/// One set from rows, sets, and maps of your own
fn results(items: Array) -> Results;

/// The rows of `a` that `b` has too
op &(Results, Results) -> Results;

/// The rows of `a`, then the other rows of `b`
op |(Results, Results) -> Results;

/// The rows of `a` that `b` lacks
op -(Results, Results) -> Results;

/// The rows of `a` that lie in the functions, classes, files or folders of `b`
fn within(a: Results, b: Results) -> Results;

/// The rows of `a` that do not
fn outside(a: Results, b: Results) -> Results;

/// The first row of each unit or line
fn distinct(set: Results) -> Results;

/// Also written `row in set`
fn contains(set: Results, row: Row) -> bool;

/// How many rows it holds. `set.total` counts those beyond a limit too
fn len(set: Results) -> int;

/// Whether nothing was found
fn is_empty(set: Results) -> bool;

/// The first so many
fn take(set: Results, count: int) -> Results;

/// All but the first so many
fn skip(set: Results, count: int) -> Results;

/// The last first
fn reverse(set: Results) -> Results;

/// The rows for which a closure, or a field, is true
fn filter(set: Results, test: ?) -> Results;

/// Smallest first, by a field's name or a closure. Equal rows keep their order
fn sort_by(set: Results, key: ?) -> Results;

/// Largest first
fn sort_by_descending(set: Results, key: ?) -> Results;

/// A set for each value of a field or closure
fn group_by(set: Results, key: ?) -> Map;

/// A `key` and a `count` for each such value, commonest first
fn count_by(set: Results, key: ?) -> Results;

/// Gives each row one more field, from a closure
fn add_column(set: Results, name: String, value: ?) -> Results;

/// A field of each row, or what a closure gives
fn map(set: Results, value: ?) -> Array;

/// Its rows, for Rhai's own functions
fn to_array(set: Results) -> Array;

/// Its JSON document
fn to_map(set: Results) -> Map;

/// The functions that call these, by calls that are exact or likely
fn callers(set: Results) -> Results;

/// The functions that these call
fn callees(set: Results) -> Results;

/// The unit of each row, once: for a line, the innermost around it
fn units(set: Results) -> Results;

/// The functions that its classes, files and folders hold, and those that it has itself
fn functions(set: Results) -> Results;

/// Widened to the classes around them
fn classes(set: Results) -> Results;

/// Widened to their files
fn files(set: Results) -> Results;

/// Widened to their folders, each with a `count`
fn folders(set: Results) -> Results;

/// The same for one row. The functions that its classes, files and folders hold, and those that it has itself
fn functions(row: Row) -> Results;

/// The same for one row. Widened to the classes around them
fn classes(row: Row) -> Results;

/// The same for one row. Widened to their files
fn files(row: Row) -> Results;

/// The same for one row. Widened to their folders, each with a `count`
fn folders(row: Row) -> Results;

/// The set, then what it calls, so many calls deep
fn with_callees(set: Results, depth: int) -> Results;

/// The set, then what calls it
fn with_callers(set: Results, depth: int) -> Results;

/// Charts its functions against the claim that found them
fn chart(set: Results) -> Results;

/// With the options of `claim_chart`
fn chart(set: Results, options: Map) -> Results;

/// Against any claim. The options may be left out
fn chart(set: Results, claim: String, options: Map) -> Results;

/// A field, or `()` where this row lacks it
fn get(row: Row, name: String) -> ?;

/// Also written `"score" in row`
fn contains(row: Row, name: String) -> bool;

/// The names of its fields
fn keys(row: Row) -> Array;

/// As in the JSON
fn to_map(row: Row) -> Map;

/// To be shown as a table of its plain fields
fn table(set: Results) -> Results;

/// To be shown and saved with these fields alone
fn table(set: Results, columns: Array) -> Results;

/// A cell that a spreadsheet would run gets an apostrophe in front
fn to_csv(set: Results) -> String;

/// As a table
fn to_markdown(set: Results) -> String;

/// As `--json` prints it
fn to_json(set: Results) -> String;

/// By the file's ending: a set as `.csv`, `.json`, `.md`, `.html` or `.txt`; a chart also as `.docx`; a text as it is
fn save(value: ?, file: String);

/// Prints a value. Gives it back if the shell would make it `last`, and otherwise `earlier`
fn show(value: ?, earlier: ?) -> ?;

/// A recipe's argument, of the type that it declares
fn arg(name: String) -> ?;

/// One that needs no declaration, of the default's type
fn arg(name: String, default: ?) -> ?;

/// Runs a recipe, and gives its value
fn run(recipe: String) -> ?;

/// With a map of arguments, or an array of them
fn run(recipe: String, arguments: ?) -> ?;

/// Relative to the tree, with `/`
fn get path(row: Row) -> String;

/// The bare name
fn get name(row: Row) -> String;

/// With its class and namespace
fn get qualified(row: Row) -> String;

/// `function`, `method`, `class`, `file`, ...
fn get kind(row: Row) -> String;

/// Without the comment above it
fn get start_line(row: Row) -> int;

/// Its last line
fn get end_line(row: Row) -> int;

/// Its length. A multisect's list of lines is `matched_lines`
fn get lines(row: Row) -> int;

/// By the parser's name for it
fn get language(row: Row) -> String;

/// It is a test, or lies in a test file
fn get is_test(row: Row) -> bool;

/// A name that fits this unit alone
fn get handle(row: Row) -> String;

/// The unit's text, read when it is asked for
fn get source(row: Row) -> String;

/// The same, unless the row has a text of its own, as a line or a note does
fn get text(row: Row) -> String;

/// Its heading, on one line
fn get signature(row: Row) -> String;

/// The comment above it
fn get comment(row: Row) -> String;

/// The row's unit as a `Row` of its own, or `()`
fn get unit(row: Row) -> ?;
