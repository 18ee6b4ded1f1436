//! Makes members' names safe to cite, and distinct.

use std::collections::HashMap;

const LONGEST_NAME: usize = 4096;

/// The names that the members of one archive have been given, and how often each was asked for.
#[derive(Default)]
pub struct Names(HashMap<String, usize>);

/// A member's name as it is cited.
pub struct GivenName {
    pub name: String,
    /// An earlier member has the name that this one states, so this one is in a folder `(2)`, `(3)` and so on.
    pub is_namesake: bool,
}

impl Names {
    pub fn give(&mut self, stated: &str) -> GivenName {
        let parts = stated[..stated.floor_char_boundary(LONGEST_NAME)].split(['/', '\\']);
        let parts = parts.filter(|part| !["", "."].contains(part));
        // A script that joins this path to a folder must stay inside it.
        let parts: Vec<_> = parts.map(|part| if part == ".." { "%2E%2E" } else { part }).collect();
        let mut name = if parts.is_empty() { "unnamed".into() } else { parts.join("/") };
        let mut is_namesake = false;
        loop {
            let times = self.0.entry(name.clone()).or_default();
            *times += 1;
            if *times == 1 {
                return GivenName { name, is_namesake };
            }
            name = format!("({times})/{name}");
            is_namesake = true;
        }
    }
}
