//! Where Inquest keeps things, and which index a command means.

use crate::files::paths_in;
use crate::options::Options;
use crate::{Error, Result};
use inquest_evidence::Source;
use inquest_index::Manifest;
use inquest_system::{is_inside, native, portable_name};
use std::path::{Path, PathBuf};
use std::{env, fs};

const INDEXES: &str = "indexes";
const LAST_USED: &str = "last-index";
/// If it stands beside the binary, everything is kept in it, as on a USB stick.
const PORTABLE_HOME: &str = "inquest-data";
pub const SHELL_HISTORY: &str = "shell-history.txt";
pub const ABOUT: &str = "about.json";
pub const HISTORY: &str = "history.bin";
/// What lies in an index's folder besides the index and its case.
pub const BESIDE_AN_INDEX: [&str; 3] = [SHELL_HISTORY, ABOUT, HISTORY];

/// The folders in which Inquest keeps the user's indexes, settings, compiled plugins and models.
pub struct Places {
    pub data: PathBuf,
    pub config: PathBuf,
    pub cache: PathBuf,
    pub models: PathBuf,
}

/// An environment variable, unless it is empty.
pub(crate) fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn beside_the_binary(path: &str) -> Option<PathBuf> {
    let binary = env::current_exe().and_then(inquest_system::real).ok()?;
    Some(binary.with_file_name(path))
}

impl Places {
    /// Where the environment says, else in a folder `inquest-data` beside the binary, else where the system keeps such things.
    pub fn find() -> Result<Self> {
        let portable = || beside_the_binary(PORTABLE_HOME).filter(|folder| folder.is_dir());
        let mut places = match variable("INQUEST_HOME").map(PathBuf::from).or_else(portable) {
            Some(home) => Self::inside(&home),
            None => Self::usual().ok_or(Error::NoHome)?,
        };
        if let Some(folder) = variable("INQUEST_MODELS") {
            places.models = folder.into();
        }
        if let Some(folder) = variable("INQUEST_CACHE") {
            places.cache = folder.into();
        }
        Ok(places)
    }

    /// Everything in one folder.
    pub fn inside(home: &Path) -> Self {
        let home: PathBuf = std::path::absolute(home).unwrap_or_else(|_| home.to_owned()).components().collect();
        Self { cache: home.join("cache"), models: home.join("models"), config: home.clone(), data: home }
    }

    fn usual() -> Option<Self> {
        Some(Self {
            data: dirs::data_local_dir()?.join("inquest"),
            config: dirs::config_dir()?.join("inquest"),
            cache: dirs::cache_dir()?.join("inquest"),
            models: dirs::home_dir()?.join(".cache").join("inquest").join("models"),
        })
    }

    pub fn config_file(&self) -> PathBuf {
        self.config.join("config.toml")
    }

    pub fn plugins(&self) -> PathBuf {
        self.config.join("plugins")
    }

    pub fn recipes(&self) -> PathBuf {
        self.config.join("recipes")
    }

    pub(crate) fn magic_tables(&self) -> PathBuf {
        self.config.join("magic")
    }

    pub(crate) fn compiled(&self) -> PathBuf {
        self.cache.join("compiled")
    }

    pub fn indexes(&self) -> PathBuf {
        self.data.join(INDEXES)
    }

    /// The folder that `--index` or INQUEST_INDEX names, if either does.
    pub fn named_index(&self, option: Option<&str>) -> Result<Option<PathBuf>> {
        let Some(name) = option.map(str::to_owned).or_else(|| variable("INQUEST_INDEX")) else { return Ok(None) };
        if name.is_empty() {
            return Err(Error::EmptyIndexName);
        }
        let is_path = name.contains(['/', '\\']) || name == "." || name == "..";
        if cfg!(windows) && !is_path && portable_name(&name) != name {
            return Err(Error::NameRefusedByWindows { name });
        }
        let path = native(Path::new(&name));
        Ok(Some(if is_path { std::path::absolute(&path).unwrap_or(path) } else { self.indexes().join(name) }))
    }

    /// The one index that the options mean, or the several.
    pub fn indexes_to_read(&self, options: &Options) -> Result<Vec<PathBuf>> {
        if !options.several.is_empty() {
            return Ok(options.several.clone());
        }
        let option = options.index.as_deref();
        let given = option.map(str::to_owned).or_else(|| variable("INQUEST_INDEX")).unwrap_or_default();
        // A folder's own name may hold a comma.
        if !given.contains(',') || self.named_index(option)?.is_some_and(|folder| folder.exists()) {
            return Ok(vec![self.index_to_read(option)?]);
        }
        let mut folders = Vec::new();
        for name in given.split(',') {
            let folder = self.index_to_read(Some(name.trim()))?;
            if !folders.contains(&folder) {
                folders.push(folder);
            }
        }
        Ok(folders)
    }

    /// The index that is named, else the one whose tree holds the current folder, else the one used last.
    pub fn index_to_read(&self, option: Option<&str>) -> Result<PathBuf> {
        if let Some(folder) = self.named_index(option)? {
            if Manifest::exists(&folder) || folder.parent() != Some(&self.indexes()) {
                return Ok(folder);
            }
            return Err(Error::NoSuchIndex { name: name_of(&folder), known: self.index_names() });
        }
        let last = self.last_used().filter(|folder| Manifest::exists(folder));
        self.index_around_here(last.as_deref()).or(last).ok_or(Error::NoIndexYet)
    }

    /// The innermost tree wins, and of two indexes of one tree, the one used last.
    fn index_around_here(&self, last: Option<&Path>) -> Option<PathBuf> {
        let here = env::current_dir().and_then(inquest_system::real).unwrap_or_default();
        let depth = |manifest: &Manifest| {
            let around = manifest.sources.iter().filter(|source| here.starts_with(&source.root));
            around.map(|source| source.root.iter().count()).max()
        };
        let mut candidates = self.known();
        candidates.extend(last.and_then(|folder| Some((folder.to_owned(), Manifest::load(folder).ok()?))));
        let around = candidates.into_iter().filter_map(|(folder, manifest)| Some((depth(&manifest)?, folder)));
        around.max_by_key(|(depth, _)| *depth).map(|(_, folder)| folder)
    }

    /// The folder of the index that these options mean, if there is one.
    pub fn locate(&self, options: &Options) -> Option<PathBuf> {
        self.index_to_read(options.index.as_deref()).ok().filter(|folder| Manifest::exists(folder))
    }

    /// The trees of the indexes that these options mean.
    pub fn sources(&self, options: &Options) -> Vec<Source> {
        let folders = self.indexes_to_read(options).unwrap_or_default();
        folders.iter().filter_map(|folder| Manifest::load(folder).ok()).flat_map(|it| it.sources).collect()
    }

    /// The same, and those of the user's other indexes.
    pub fn all_sources(&self, options: &Options) -> Vec<Source> {
        let others = self.known().into_iter().flat_map(|(_, manifest)| manifest.sources);
        self.sources(options).into_iter().chain(others).collect()
    }

    /// The index that these sources have, or else a new one named after the first.
    pub fn index_for(&self, sources: &[Source]) -> PathBuf {
        if let Some((folder, _)) = self.known().into_iter().find(|(_, manifest)| manifest.sources == sources) {
            return folder;
        }
        let name = sources.first().map_or_else(|| "index".into(), |source| portable_name(&name_of(&source.root)));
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

    /// Each of the user's indexes that can be read, in order of name.
    pub fn known(&self) -> Vec<(PathBuf, Manifest)> {
        let readable = |folder: PathBuf| Manifest::load(&folder).ok().map(|manifest| (folder, manifest));
        paths_in(&self.indexes()).into_iter().filter_map(readable).collect()
    }

    pub fn index_names(&self) -> Vec<String> {
        self.known().iter().map(|(folder, _)| name_of(folder)).collect()
    }

    fn last_used(&self) -> Option<PathBuf> {
        let folder = PathBuf::from(fs::read_to_string(self.data.join(LAST_USED)).ok()?);
        Some(if folder.starts_with(INDEXES) { self.data.join(folder) } else { folder })
    }

    /// Only a convenience, so a read-only home is no error.
    pub fn remember(&self, folder: &Path) {
        if self.last_used().as_deref() != Some(folder) {
            let _ = fs::create_dir_all(&self.data);
            // A USB stick has another drive letter on the next machine.
            let folder = folder.strip_prefix(&self.data).ok().filter(|it| it.starts_with(INDEXES)).unwrap_or(folder);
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
        let inside = |folder: &Path| inquest_system::real(folder).is_ok_and(|folder| is_inside(path, &folder));
        // INQUEST_HOME may be a folder that the user also works in.
        let folders = [&self.indexes(), &self.cache, &self.models, &self.plugins(), &self.magic_tables()];
        folders.into_iter().any(|folder| inside(folder))
    }

    /// A path as given, or else a name in the models folder.
    pub fn model(&self, name: &str) -> PathBuf {
        let given = match (name.strip_prefix("~/").or(name.strip_prefix("~\\")), dirs::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => native(Path::new(name)),
        };
        if given.exists() { given } else { self.installed_model(name).unwrap_or(given) }
    }

    /// What names a model in a setting that is kept: its bare name if it is installed, which holds on another machine
    /// and under another drive letter, or else its whole path.
    pub fn lasting_name_of_model(&self, name: &str) -> String {
        let path = self.model(name);
        if self.installed_model(name).as_ref() == Some(&path) && !name.contains(['/', '\\']) {
            return name.to_owned();
        }
        std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned()
    }

    pub fn installed_model(&self, name: &str) -> Option<PathBuf> {
        let spellings = |folder: PathBuf| [folder.join(name), folder.join(format!("{name}.gguf"))];
        self.model_folders().into_iter().flat_map(spellings).find(|path| path.exists())
    }

    /// The user's, and those that a package has beside the binary.
    pub fn model_folders(&self) -> Vec<PathBuf> {
        let packaged = ["models", "../share/inquest/models"].into_iter().filter_map(beside_the_binary);
        std::iter::once(self.models.clone())
            .chain(packaged.filter_map(|folder| inquest_system::real(folder).ok()))
            .collect()
    }
}

/// An index's name is its folder's.
pub fn name_of(folder: &Path) -> String {
    folder.file_name().map_or_else(|| "root".into(), |name| name.to_string_lossy().into_owned())
}

/// Each folder with its name, numbered where two have the same.
pub(crate) fn distinct_names(folders: &[PathBuf]) -> Vec<(String, PathBuf)> {
    let mut named = Vec::new();
    for (position, folder) in folders.iter().enumerate() {
        let name = name_of(folder);
        let namesakes = folders[..position].iter().filter(|earlier| name_of(earlier) == name).count();
        let name = if namesakes == 0 { name } else { format!("{name}~{}", namesakes + 1) };
        named.push((name, folder.clone()));
    }
    named
}

/// Of several that are searched as one, all the names.
pub fn name_of_index(index: &inquest_index::Index) -> String {
    index.folders().map(name_of).collect::<Vec<_>>().join(",")
}
