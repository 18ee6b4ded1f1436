//! Where recipes are found by name: beside the one that is running, in the user's folder, and in the binary.

use crate::{Error, Recipe, Result};
use inquest_console::{Look, Page, nearest};
use inquest_results::Render;
use inquest_session::Session;
use inquest_session::files::read_text;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

static BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/recipes.rs"));

/// The recipes that can be named.
#[derive(Clone)]
pub struct Shelf {
    /// The first that has a name counts.
    folders: Vec<PathBuf>,
    /// How many recipes are waiting for this one.
    pub(crate) depth: usize,
}

/// A recipe, as `recipes` lists it.
#[derive(Serialize)]
pub struct Listed {
    pub name: String,
    pub description: String,
    arguments: Vec<crate::recipe::Parameter>,
    /// `built-in`, or its file.
    origin: String,
}

/// All the recipes on a shelf.
#[derive(Serialize)]
pub struct Listing {
    total: usize,
    pub results: Vec<Listed>,
}

impl Shelf {
    pub fn of(session: &Session) -> Self {
        Self { folders: vec![session.places.recipes()], depth: 0 }
    }

    pub(crate) fn inside(&self, file: Option<&Path>) -> Self {
        let beside = file.and_then(Path::parent).map(Path::to_owned);
        Self { folders: beside.into_iter().chain(self.folders.clone()).collect(), depth: self.depth + 1 }
    }

    /// Only a bare name is taken, so that no recipe can read a file elsewhere.
    pub fn code(&self, name: &str) -> Result<String> {
        let bare = name.trim_start_matches("./").trim_end_matches(".rhai");
        if bare.is_empty() || !bare.chars().all(|c| c.is_alphanumeric() || "-_ ".contains(c)) {
            return Err(Error::Script(format!("`{name}` is no recipe's name; a recipe reaches others by name alone")));
        }
        let mut files = self.folders.iter().map(|folder| folder.join(format!("{bare}.rhai")));
        if let Some(file) = files.find(|file| file.is_file()) {
            return Ok(read_text(&file)?);
        }
        BUILT_IN.iter().find(|(known, _)| *known == bare).map(|(_, code)| (*code).to_owned()).ok_or_else(|| {
            let known: Vec<_> = self.origins().into_keys().collect();
            Error::Script(match nearest(bare, &known) {
                Some(near) => format!("there is no recipe `{name}`; did you mean `{near}`?"),
                None => format!("there is no recipe `{name}`; give a .rhai file, or one of: {}", known.join(", ")),
            })
        })
    }

    fn origins(&self) -> BTreeMap<String, String> {
        let files = self.folders.iter().rev().flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let own = files.filter_map(|file| {
            Some((file.file_name()?.to_str()?.strip_suffix(".rhai")?.to_owned(), file.display().to_string()))
        });
        BUILT_IN.iter().map(|(name, _)| ((*name).to_owned(), "built-in".to_owned())).chain(own).collect()
    }

    pub fn list(&self) -> Listing {
        let listed = |(name, origin): (String, String)| {
            let recipe = Recipe::new(&name, self.code(&name).unwrap_or_else(|error| format!("//! {error}")), None);
            Listed { name, description: recipe.description, arguments: recipe.parameters, origin }
        };
        let results: Vec<_> = self.origins().into_iter().map(listed).collect();
        Listing { total: results.len(), results }
    }
}

impl Listed {
    pub fn summary(&self) -> &str {
        self.description.split_inclusive(". ").next().unwrap_or_default().trim()
    }
}

impl Render for Listing {
    fn render(&self, page: &mut Page) {
        for recipe in &self.results {
            let own = if recipe.origin == "built-in" { "" } else { " (yours)" };
            page.put(Look::Name, format!("{:21} ", recipe.name)).paragraph(
                22,
                Look::Plain,
                &format!("{}{own}", recipe.summary()),
            );
        }
    }

    fn remarks(&self) -> Vec<String> {
        vec!["`run NAME --help` gives a recipe's arguments, and `recipes NAME` its code.".into()]
    }
}
