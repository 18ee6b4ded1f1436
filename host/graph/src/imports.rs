//! Who imports a file, and what the code refers to as its own but does not contain.

use crate::{Graph, Result, libraries};
use inquest_evidence::Labels;
use inquest_index::{FileRef, Mention};
use inquest_syntax::{Import, Names};
use rayon::prelude::*;
use serde::Serialize;

/// Packages that share this many leading names are one project's: `org.apache.commons`.
const PROJECT_DEPTH: usize = 3;

/// The kind of thing that the code refers to and does not contain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Absence {
    /// Included or imported.
    Module,
    /// Declared, and defined nowhere.
    Function,
}

/// A place where a file names a module or declares a function.
pub struct Mentioned<'a> {
    pub name: String,
    pub file: FileRef<'a>,
    pub at: u32,
}

impl<'a> Graph<'a> {
    fn in_each_file<T: Send>(&self, find: impl Fn(FileRef<'a>) -> Result<Vec<T>> + Sync) -> Result<Vec<T>> {
        let mut files = self.index.files_by_path();
        files.retain(|&file| self.corpus.filter.admits_file(file) && file.has_structure());
        let each = files.into_par_iter().map(|file| self.corpus.go_on().and_then(|()| find(file)));
        Ok(each.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The imports that bring in one of `files`; with no files, those of a module by its name, or of one below it.
    pub fn importers(&self, files: &[FileRef], name: &str) -> Result<Vec<Mentioned<'a>>> {
        let name = name.to_lowercase();
        let is_named = |module: &str| {
            module
                .to_lowercase()
                .strip_prefix(&name)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '/', ':']))
        };
        self.in_each_file(|file| {
            let is_wanted = |import: &&Import| match files {
                [] => {
                    is_named(&import.module)
                        || import
                            .bindings
                            .iter()
                            .any(|it| is_named(&format!("{}.{}", import.module, it.name)) || is_named(&it.name))
                }
                _ => self
                    .imported(file, import)
                    .iter()
                    .any(|it| it.id != file.id && files.iter().any(|wanted| wanted.id == it.id)),
            };
            Ok(self
                .scope(file)?
                .imports
                .iter()
                .filter(is_wanted)
                .map(|import| Mentioned { name: import.module.clone(), file, at: import.at })
                .collect())
        })
    }

    /// The sign of an incomplete production, or of files that a build generates.
    pub fn missing(&self) -> Result<Vec<(Absence, Mentioned<'a>)>> {
        self.in_each_file(|file| {
            let outline = file.outline()?;
            let mut found = Vec::new();
            for import in &outline.imports {
                found.extend(
                    self.missing_modules(file, import, &outline.package)?
                        .into_iter()
                        .map(|name| (Absence::Module, Mentioned { name, file, at: import.at })),
                );
            }
            for declared in outline
                .declarations
                .iter()
                .filter(|it| !it.owner.is_empty() || libraries::of_name(self.family(file), &it.name).is_none())
            {
                // A pure virtual function is defined by another class, and a deleted one by none.
                let is_special =
                    declared.name == declared.owner || !declared.name.chars().all(|c| c.is_alphanumeric() || c == '_');
                let definitions =
                    self.named(&declared.name, file, |unit| declared.owner.is_empty() || !unit.owner().is_empty())?;
                let is_defined = |unit: &inquest_index::UnitRef<'a>| {
                    declared.owner.is_empty()
                        || unit.owner() == declared.owner
                        || self.is_derived(*unit, &declared.owner)
                };
                if !is_special && !definitions.iter().any(is_defined) {
                    let name = if declared.owner.is_empty() {
                        declared.name.clone()
                    } else {
                        format!("{}::{}", declared.owner, declared.name)
                    };
                    found.push((Absence::Function, Mentioned { name, file, at: declared.at }));
                }
            }
            Ok(found)
        })
    }

    fn is_derived(&self, method: inquest_index::UnitRef<'a>, base: &str) -> bool {
        let own = self.classes_around(method).ok().and_then(|classes| classes.into_iter().next());
        own.and_then(|own| self.lineage(&own).ok())
            .is_some_and(|lineage| lineage.iter().any(|class| class.name == base))
    }

    fn missing_modules(&self, file: FileRef<'a>, import: &Import, package: &str) -> Result<Vec<String>> {
        let linkage = self.linkage(file);
        let module = import.module.as_str();
        let is_library = !module.starts_with('.') && libraries::of_module(self.family(file), module).is_some();
        if linkage.names == Names::Package && !linkage.imports_folders {
            let shared = module.split('.').zip(package.split('.')).take_while(|(a, b)| a == b).count();
            let is_ours = !package.is_empty() && shared >= PROJECT_DEPTH.min(package.split('.').count() - 1).max(1);
            // A test may sit in a library's package, to reach what is private there.
            let is_ours = is_ours && !(is_library && file.labels().has(Labels::TEST));
            let is_here = |name: &str| {
                self.named(name, file, |_| true).map_or(true, |found| !found.is_empty())
                    || self.index.files_mentioning(Mention::Variable(name)).is_ok_and(|files| !files.is_empty())
            };
            let is_in_class = module.rsplit('.').next().is_some_and(is_here);
            let absent = import.bindings.iter().filter(|it| {
                is_ours
                    && !is_in_class
                    && if it.name == "*" { self.imported(file, import).is_empty() } else { !is_here(&it.name) }
            });
            return Ok(absent.map(|binding| format!("{module}.{}", binding.name)).collect());
        }
        if is_library || !self.imported(file, import).is_empty() || !self.header(file, module).is_empty() {
            return Ok(Vec::new());
        }
        // The nearest module above it that is here makes it ours, unless that module holds it in its own text.
        let cuts = module
            .rmatch_indices(['.', ':', '/'])
            .map(|(at, _)| module.split_at(at))
            .filter(|(head, _)| !head.is_empty() && !head.ends_with(['.', ':']));
        for (head, rest) in
            cuts.filter(|_| linkage.names != Names::Global && !module.starts_with("./") && !module.starts_with("../"))
        {
            if let Some(above) = self.files_of(file, &self.module(file, head, &[])).first() {
                let next = rest.split(['.', ':', '/']).find(|name| !name.is_empty()).unwrap_or_default();
                let is_declaration = above.id == file.id && import.bindings.is_empty();
                let is_inline = !linkage.root_module.is_empty()
                    && !is_declaration
                    && inquest_index::words::identifiers(&above.text()?).any(|(_, it)| it == next);
                return Ok(if is_inline { Vec::new() } else { vec![module.to_owned()] });
            }
        }
        let is_relative_word =
            [&linkage.root_module, &linkage.this_module, &linkage.parent_module].iter().any(|word| *word == module);
        Ok(if import.own && !is_relative_word && module.contains(char::is_alphanumeric) {
            vec![module.to_owned()]
        } else {
            Vec::new()
        })
    }
}
