//! Which files an import means.

use super::{Graph, folder_of, prefer};
use crate::Result;
use foldhash::{HashMap, HashSet};
use inquest_index::{FileId, FileRef, stem_of};
use inquest_syntax::{Import, Linkage, Names};
use std::sync::Arc;

/// The tree's files, by the names of their folders.
pub type Layout<'a> = HashMap<&'a str, Vec<FileRef<'a>>>;

/// A module's path in the tree.
pub struct Module<'m> {
    parts: Vec<&'m str>,
    /// Counted from the top of the tree; otherwise it may lie under any folder.
    anchored: bool,
    /// Counted from the top of its own project.
    rooted: bool,
}

fn folders(file: FileRef<'_>) -> Vec<&str> {
    folder_of(file).split('/').filter(|part| !part.is_empty()).collect()
}

/// The path by which a file is imported.
fn module_of<'f>(file: FileRef<'f>, linkage: &Linkage) -> Vec<&'f str> {
    let name = file.path().rsplit('/').next().unwrap_or_default();
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let stands_for_folder = linkage.imports_folders || linkage.folder_files.iter().any(|known| known == stem);
    folders(file).into_iter().chain((!stands_for_folder).then_some(stem)).collect()
}

impl<'a> Graph<'a> {
    fn layout(&self) -> &Layout<'a> {
        self.layout.get_or_init(|| {
            let mut layout = Layout::default();
            for file in self.index.files() {
                layout.entry(folder_of(file).rsplit('/').next().unwrap_or_default()).or_default().push(file);
            }
            layout
        })
    }

    /// A tree is often one package, whose name its own paths then lack.
    fn root(&self) -> &str {
        self.index.manifest().sources.first().and_then(|source| source.root.file_name()?.to_str()).unwrap_or_default()
    }

    /// By path. A damaged index has none, and is reported by the next file that is read.
    fn with_stem(&self, stem: &str) -> Arc<Vec<FileRef<'a>>> {
        self.by_stem.get(stem, || Ok(self.index.files_named(stem)?)).unwrap_or_default()
    }

    /// The module that `text` names from a file, with `below` names after it.
    pub(crate) fn module<'m>(&self, from: FileRef<'m>, text: &'m str, below: &[&'m str]) -> Module<'m> {
        let linkage = self.linkage(from);
        let is_path = text.contains('/');
        let dots = if is_path { 0 } else { text.len() - text.trim_start_matches('.').len() };
        let names = text.split(if is_path { &['/'][..] } else { &['.', ':'] }).filter(|name| !name.is_empty());
        let mut module = Module { parts: Vec::new(), anchored: dots > 0 || text.starts_with('.'), rooted: false };
        if module.anchored {
            module.parts = folders(from);
            module.parts.truncate(module.parts.len().saturating_sub(dots.saturating_sub(1)));
        }
        for (position, name) in names.chain(below.iter().copied()).enumerate() {
            if position == 0 && [&linkage.this_module, &linkage.parent_module].contains(&&name.to_owned()) {
                (module.parts, module.anchored) = (module_of(from, linkage), true);
            }
            match name {
                _ if name == "." || name == linkage.this_module => {}
                _ if name == ".." || name == linkage.parent_module => drop(module.parts.pop()),
                _ if name == linkage.root_module => module.rooted = true,
                _ => module.parts.push(name),
            }
        }
        module
    }

    /// Whether a file is the module, or one file of it where a package has several.
    pub(crate) fn is_module(&self, file: FileRef, module: &Module) -> bool {
        let linkage = self.linkage(file);
        let own = module_of(file, linkage);
        let mut wanted = module.parts.clone();
        // `./view.js` may mean view.ts, and `./lib/index` the folder.
        let is_extended = wanted
            .last()
            .zip(own.last())
            .is_some_and(|(last, stem)| last.rsplit_once('.').is_some_and(|(it, _)| it == *stem));
        if is_extended {
            wanted.pop();
            wanted.extend(own.last());
        }
        wanted.pop_if(|last| linkage.folder_files.iter().any(|known| known == stem_of(last)));
        if module.anchored {
            return own == wanted;
        }
        if linkage.imports_folders {
            // Such a path starts with where the project is published, which the tree does not show.
            return if own.is_empty() {
                wanted.pop_if(|last| last.strip_prefix('v').is_some_and(|version| version.parse::<u32>().is_ok()));
                let is_package = |name: &str| self.scope(file).is_ok_and(|scope| scope.package == name);
                wanted.len() > 2 && wanted.last().is_some_and(|last| self.root().contains(last) || is_package(last))
            } else {
                wanted.ends_with(&own) && wanted.len() > own.len()
            };
        }
        let fits = |own: &[&str]| {
            let whole: Vec<&str> = std::iter::once(self.root()).chain(own.iter().copied()).collect();
            // Inside a package, `json` is not the package's own `json`.
            whole.strip_suffix(wanted.as_slice()).is_some_and(|above| {
                module.rooted == self.is_package(above, linkage) || linkage.folder_files.is_empty()
            })
        };
        fits(&own) || (linkage.names == Names::Package && fits(&folders(file)))
    }

    /// `folders` starts with the tree's own name.
    fn is_package(&self, folders: &[&str], linkage: &Linkage) -> bool {
        let Some((_, inside)) = folders.split_first() else { return false };
        let path = inside.join("/");
        linkage.folder_files.iter().any(|name| self.with_stem(name).iter().any(|&file| folder_of(file) == path))
    }

    /// The files of a module that its importer's language can read.
    pub(crate) fn files_of(&self, from: FileRef, module: &Module) -> Vec<FileRef<'a>> {
        let layout = self.layout();
        let linkage = self.linkage(from);
        let last = module.parts.last().copied().unwrap_or_default();
        let in_folder =
            [last, if last == self.root() || linkage.imports_folders { "" } else { last }].map(|name| layout.get(name));
        let standing =
            linkage.folder_files.iter().filter(|name| last.is_empty() || stem_of(last) == *name).map(String::as_str);
        let named: Vec<_> = standing.chain([stem_of(last)]).map(|stem| self.with_stem(stem)).collect();
        let near = in_folder.into_iter().flatten().chain(named.iter().map(|files| &**files)).flatten();
        let mut files: Vec<_> = near
            .copied()
            .filter(|&file| self.family(file) == self.family(from) && self.is_module(file, module))
            .collect();
        files.sort_by_key(|file| file.path());
        files.dedup_by_key(|file| file.id);
        files
    }

    /// The files that an import brings in.
    pub(crate) fn imported(&self, from: FileRef<'a>, import: &Import) -> Vec<FileRef<'a>> {
        if self.linkage(from).names == Names::Global {
            return self.header(from, &import.module);
        }
        let named = import
            .bindings
            .iter()
            .flat_map(|binding| self.files_of(from, &self.module(from, &import.module, &[&binding.name])));
        let named: Vec<_> = named.collect();
        if named.is_empty() { self.files_of(from, &self.module(from, &import.module, &[])) } else { named }
    }

    /// Beside the including file, else anywhere; of several, those that share most of its path.
    pub(crate) fn header(&self, from: FileRef, name: &str) -> Vec<FileRef<'a>> {
        let tail = name.replace('\\', "/");
        let tail = format!("/{}", tail.rsplit("./").next().unwrap_or_default().to_lowercase());
        // `puma/server` may leave out the extension that its importer has.
        let extension = from.path().rsplit_once('.').filter(|_| name.contains(['/', '\\']));
        let extended = extension.map(|(_, extension)| format!("{tail}.{}", extension.to_lowercase()));
        let is_meant = |file: &FileRef| {
            let whole = ["/", self.root(), "/", file.path()].concat().to_lowercase();
            whole.ends_with(&tail) || extended.as_ref().is_some_and(|it| whole.ends_with(it))
        };
        let stem = stem_of(name.rsplit('\\').next().unwrap_or(name));
        let key = [stem, &tail, extended.as_deref().unwrap_or_default()].join("\0");
        let alike =
            self.headers.get(key.as_str(), || Ok(self.with_stem(stem).iter().copied().filter(is_meant).collect()));
        let mut files = alike.unwrap_or_default().to_vec();
        if files.len() < 2 {
            return files;
        }
        let own = folders(from);
        let beside = format!("{}{tail}", folder_of(from));
        let shared = |file: &FileRef| folder_of(*file).split('/').zip(&own).take_while(|(a, b)| a == *b).count();
        let most = files.iter().map(shared).max();
        if !prefer(&mut files, |file| file.path().eq_ignore_ascii_case(beside.trim_start_matches('/'))) {
            prefer(&mut files, |file| Some(shared(file)) == most);
        }
        files
    }

    /// A file and all that it includes, however deep.
    pub(crate) fn visible(&self, file: FileRef<'a>) -> Result<Arc<HashSet<FileId>>> {
        self.visible.get(&file.id, || {
            let mut seen = HashSet::from_iter([file.id]);
            let mut waiting = vec![file];
            while let Some(next) = waiting.pop() {
                let direct = self.included.get(&next.id, || {
                    Ok(next.imports()?.iter().flat_map(|it| self.header(next, &it.module)).collect())
                })?;
                waiting.extend(direct.iter().filter(|header| seen.insert(header.id)));
            }
            Ok(seen)
        })
    }
}
