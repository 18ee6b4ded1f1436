//! Where Inquest keeps things, and which index a command means.

use crate::{Error, Options, Result};
use inquest_evidence::{Source, native};
use inquest_index::Manifest;
use std::path::{Path, PathBuf};
use std::{env, fs};

const LAST_USED: &str = "last-index";
pub const SHELL_HISTORY: &str = "shell-history.txt";
pub const ABOUT: &str = "about.json";
pub const HISTORY: &str = "history.bin";
/// What lies in an index's folder besides the index and its case.
pub const BESIDE_AN_INDEX: [&str; 3] = [SHELL_HISTORY, ABOUT, HISTORY];

pub struct Places {
    pub data: PathBuf,
    pub config: PathBuf,
    pub cache: PathBuf,
    pub models: PathBuf,
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

impl Places {
    pub fn find() -> Result<Self> {
        let home = variable("INQUEST_HOME").map(PathBuf::from);
        let place = |usual: Option<PathBuf>, inside_home: &str| {
            let found = home
                .as_ref()
                .map(|home| home.join(inside_home).components().collect())
                .or_else(|| Some(usual?.join("inquest")));
            found.ok_or_else(|| {
                Error::Usage("there is no home folder; set INQUEST_HOME to a folder for Inquest's data".into())
            })
        };
        let models = match variable("INQUEST_MODELS") {
            Some(folder) => folder.into(),
            None => place(dirs::home_dir().map(|home| home.join(".cache")), "")?.join("models"),
        };
        let cache =
            variable("INQUEST_CACHE").map_or_else(|| place(dirs::cache_dir(), "cache"), |folder| Ok(folder.into()))?;
        Ok(Self { data: place(dirs::data_local_dir(), "")?, config: place(dirs::config_dir(), "")?, cache, models })
    }

    pub fn indexes(&self) -> PathBuf {
        self.data.join("indexes")
    }

    /// The folder that `--index` or INQUEST_INDEX names, if either does.
    pub fn named_index(&self, option: Option<&str>) -> Result<Option<PathBuf>> {
        let Some(name) = option.map(str::to_owned).or_else(|| variable("INQUEST_INDEX")) else { return Ok(None) };
        if name.is_empty() {
            return Err(Error::Usage("--index needs a name or a folder".into()));
        }
        let is_path = name.contains(['/', '\\']) || name == "." || name == "..";
        let path = native(Path::new(&name));
        Ok(Some(if is_path { std::path::absolute(&path).unwrap_or(path) } else { self.indexes().join(name) }))
    }

    /// The one index that the options mean, or the several.
    pub fn indexes_to_read(&self, options: &Options) -> Result<Vec<PathBuf>> {
        if !options.several.is_empty() {
            return Ok(options.several.clone());
        }
        let (option, mut folders) = (options.index.as_deref(), Vec::new());
        let list = option.map(str::to_owned).or_else(|| variable("INQUEST_INDEX")).filter(|name| name.contains(','));
        // A folder's own name may hold a comma.
        let Some(list) = list.filter(|_| !self.named_index(option).is_ok_and(|it| it.is_some_and(|it| it.exists())))
        else {
            return Ok(vec![self.index_to_read(option)?]);
        };
        for name in list.split(',') {
            let folder = self.index_to_read(Some(name.trim()))?;
            folders.extend((!folders.contains(&folder)).then_some(folder));
        }
        Ok(folders)
    }

    pub fn index_to_read(&self, option: Option<&str>) -> Result<PathBuf> {
        if let Some(folder) = self.named_index(option)? {
            if Manifest::exists(&folder) || folder.parent() != Some(&self.indexes()) {
                return Ok(folder);
            }
            let names: Vec<_> = self.known().iter().map(|(folder, _)| name_of(folder)).collect();
            let remedy = if names.is_empty() {
                "build one with `inquest index FOLDER`".into()
            } else {
                format!("choose from: {}", names.join(", "))
            };
            return Err(Error::Usage(format!("there is no index named `{}`; {remedy}", name_of(&folder))));
        }
        let last = self.last_used().filter(|folder| Manifest::exists(folder));
        let here = env::current_dir().and_then(dunce::canonicalize).unwrap_or_default();
        let depth = |manifest: &Manifest| {
            manifest
                .sources
                .iter()
                .filter(|source| here.starts_with(&source.root))
                .map(|source| source.root.iter().count())
                .max()
        };
        // The innermost tree wins, and of two indexes of one tree, the one used last.
        let candidates =
            self.known().into_iter().chain(last.iter().filter_map(|it| Some((it.clone(), Manifest::load(it).ok()?))));
        let around = candidates
            .filter_map(|(folder, manifest)| Some((depth(&manifest)?, folder)))
            .max_by_key(|(depth, _)| *depth);
        let found = around.map(|(_, folder)| folder).or(last);
        found.ok_or_else(|| Error::Usage("there is no index yet; build one with `inquest index FOLDER`".into()))
    }

    /// The index that these sources have, or else a new one named after the first.
    pub fn index_for(&self, sources: &[Source]) -> PathBuf {
        if let Some((folder, _)) = self.known().into_iter().find(|(_, manifest)| manifest.sources == sources) {
            return folder;
        }
        let name = sources.first().map_or_else(|| "index".into(), |source| name_of(&source.root));
        let mut folder = self.indexes().join(&name);
        for number in 2.. {
            // A damaged index says nothing of its sources, and its notes are worth keeping.
            if !Manifest::exists(&folder)
                || matches!(Manifest::load(&folder), Err(inquest_index::Error::Damaged { .. }))
            {
                break;
            }
            folder = self.indexes().join(format!("{name}-{number}"));
        }
        folder
    }

    pub fn known(&self) -> Vec<(PathBuf, Manifest)> {
        let mut folders: Vec<_> =
            fs::read_dir(self.indexes()).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        folders.sort();
        folders
            .into_iter()
            .filter_map(|folder| Manifest::load(&folder).ok().map(|manifest| (folder, manifest)))
            .collect()
    }

    fn last_used(&self) -> Option<PathBuf> {
        fs::read_to_string(self.data.join(LAST_USED)).ok().map(PathBuf::from)
    }

    /// Only a convenience, so a read-only home is no error.
    pub fn remember(&self, folder: &Path) {
        if self.last_used().as_deref() != Some(folder) {
            let _ = fs::create_dir_all(&self.data);
            let _ = fs::write(self.data.join(LAST_USED), folder.to_string_lossy().as_bytes());
        }
    }

    pub fn forget(&self, folder: &Path) {
        if self.last_used().as_deref() == Some(folder) {
            let _ = fs::remove_file(self.data.join(LAST_USED));
        }
    }

    /// Whether a path, which need not exist, is among Inquest's own files.
    pub fn holds(&self, path: &Path) -> bool {
        let inside = |folder: &Path| {
            dunce::canonicalize(folder).is_ok_and(|root| Source { root, prefix: String::new() }.holds(path))
        };
        // INQUEST_HOME may be a folder that the user also works in.
        let folders =
            [&self.indexes(), &self.cache, &self.models, &self.config.join("plugins"), &self.config.join("magic")];
        folders.into_iter().any(|folder| inside(folder))
    }

    /// A path as given, or else a name in the models folder.
    pub fn model(&self, name: &str) -> PathBuf {
        let given = match (name.strip_prefix("~/"), dirs::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => native(Path::new(name)),
        };
        if given.exists() { given } else { self.installed_model(name).unwrap_or(given) }
    }

    pub fn installed_model(&self, name: &str) -> Option<PathBuf> {
        let spellings = |folder: PathBuf| [folder.join(name), folder.join(format!("{name}.gguf"))];
        self.model_folders().into_iter().flat_map(spellings).find(|path| path.exists())
    }

    /// The user's, and the one that a package has beside the binary.
    pub fn model_folders(&self) -> Vec<PathBuf> {
        let binary = env::current_exe().and_then(dunce::canonicalize).ok();
        let packaged = binary.and_then(|binary| Some(binary.parent()?.parent()?.join("share/inquest/models")));
        std::iter::once(self.models.clone()).chain(packaged.filter(|folder| folder.is_dir())).collect()
    }
}

pub fn name_of(folder: &Path) -> String {
    folder.file_name().map_or_else(|| "root".into(), |name| name.to_string_lossy().into_owned())
}

/// Each folder with its name, numbered where two have the same.
pub fn distinct_names(folders: &[PathBuf]) -> Vec<(String, PathBuf)> {
    let named = |(position, folder): (usize, &PathBuf)| match folders[..position]
        .iter()
        .filter(|earlier| name_of(earlier) == name_of(folder))
        .count()
    {
        0 => (name_of(folder), folder.clone()),
        earlier => (format!("{}~{}", name_of(folder), earlier + 1), folder.clone()),
    };
    folders.iter().enumerate().map(named).collect()
}

pub fn name_of_index(index: &inquest_index::Index) -> String {
    index.folders().map(name_of).collect::<Vec<_>>().join(",")
}
