//! Questions for the call graph that an agent puts to a text search.

/// What stands before and after the name, and the operation that answers.
const PHRASES: [(&str, &str, &str); 14] = [
    ("who calls ", "", "callers"),
    ("what calls ", "", "callers"),
    ("who uses ", "", "callers"),
    ("callers of ", "", "callers"),
    ("calls to ", "", "callers"),
    ("which functions call ", "", "callers"),
    ("where is ", " called", "callers"),
    ("where is ", " called from", "callers"),
    ("what does ", " call", "callees"),
    ("callees of ", "", "callees"),
    ("where is ", " defined", "find"),
    ("definition of ", "", "find"),
    ("subclasses of ", "", "subclasses"),
    ("tests for ", "", "tests_for"),
];

/// The operation, and the name to give it.
pub fn route(query: &str) -> Option<(&'static str, &str)> {
    let query = query.trim().trim_end_matches(['?', '.']).trim_end();
    let lower = query.to_ascii_lowercase();
    PHRASES.iter().find_map(|&(before, after, operation)| {
        let length = lower.strip_prefix(before)?.strip_suffix(after)?.len();
        let name = query[before.len()..][..length].trim().trim_matches(['`', '"', '\'']).trim_end_matches("()");
        (!name.is_empty() && !name.contains(char::is_whitespace)).then_some((operation, name))
    })
}

#[cfg(test)]
mod tests {
    use super::route;

    #[test]
    fn only_a_question_about_one_name_is_routed() {
        assert_eq!(route("Who calls `Table::Get()`?"), Some(("callers", "Table::Get")));
        assert_eq!(route("what does größe call"), Some(("callees", "größe")));
        assert_eq!([route("who calls the shots"), route("calls_to x"), route("where is called")], [None; 3]);
    }
}
