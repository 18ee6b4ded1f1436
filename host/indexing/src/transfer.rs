//! An index and its case records as one zip file.

use crate::{Error, Result};
use inquest_case::Case;
use inquest_index::{Index, Manifest, Writer};
use inquest_session::places::{self, name_of};
use inquest_session::{Error as SessionError, Outputs, Places};
use inquest_syntax::Interrupt;
use inquest_system::{native, patiently, portable_name};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const FORMAT: u32 = 1;
const LABEL: &str = "export.json";
const RECORDS: &str = "case.json";
/// These go too, where the index has them.
const CARRIED: [&str; 2] = [places::ABOUT, places::HISTORY];

/// Says what an export is.
#[derive(Serialize, Deserialize)]
struct Label {
    format: u32,
    #[serde(default)]
    name: String,
}

/// Writes the index in `folder` to `path`.
pub fn export(folder: &Path, path: &Path, outputs: &Outputs, interrupt: &Interrupt) -> Result<()> {
    let index = Index::open(folder)?;
    index.check()?;
    // All are opened first, since a build may remove them meanwhile.
    let open = |name: String| File::open(folder.join(&name)).map(|file| (name, file));
    let files = index.file_names().into_iter().map(open).collect::<io::Result<Vec<_>>>();
    let records = Case::of(folder).dump()?;
    Ok(outputs.save(path, |out| {
        let mut zip = ZipWriter::new(out);
        let options = SimpleFileOptions::default().large_file(true).compression_method(CompressionMethod::Stored);
        let label = serde_json::to_vec(&Label { format: FORMAT, name: name_of(folder) })?;
        for (name, bytes) in [(LABEL, label), (Manifest::FILE, index.manifest().to_bytes()?), (RECORDS, records)] {
            zip.start_file(name, options)?;
            zip.write_all(&bytes)?;
        }
        let carried = CARRIED.into_iter().filter_map(|name| open(name.to_owned()).ok());
        for (name, mut file) in files?.into_iter().chain(carried) {
            if interrupt.is_raised() {
                return Err(io::Error::other("interrupted"));
            }
            zip.start_file(name, options)?;
            io::copy(&mut file, &mut zip)?;
        }
        zip.finish()?.flush()
    })?)
}

/// Makes an index from an export. It gets its old name, unless `name` gives another.
pub fn import(file: &Path, places: &Places, name: Option<&str>) -> Result<Index> {
    let mut export = Export::open(native(file))?;
    let old_name = export.name()?;
    let folder = places.named_index(name)?.unwrap_or_else(|| places.indexes().join(old_name));
    if fs::read_dir(&folder).is_ok_and(|mut entries| entries.next().is_some()) {
        let what = if Writer::has_written(&folder) { "an index" } else { "other files" };
        return Err(Error::Occupied { folder, what });
    }

    let cannot_write = SessionError::io("write", &folder);
    let above = folder.parent().unwrap_or(Path::new("."));
    let scratch = fs::create_dir_all(above).and_then(|()| tempfile::tempdir_in(above)).map_err(&cannot_write)?;
    export.unpack(Manifest::FILE, scratch.path())?;
    let manifest = Manifest::load(scratch.path())?;
    if let Some(source) = manifest.sources.iter().find(|source| source.holds(&folder)) {
        return Err(inquest_index::Error::InsideEvidence(source.root.clone()).into());
    }
    let names = export.zip.file_names().filter(|name| manifest.holds(name) || CARRIED.contains(name));
    for name in names.map(str::to_owned).collect::<Vec<_>>() {
        export.unpack(&name, scratch.path())?;
    }
    Index::open(scratch.path())?.check()?;
    let mut records = Vec::new();
    export.read(RECORDS, |entry| entry.read_to_end(&mut records))?;
    Case::of(scratch.path()).restore(&records)?;

    // An empty folder may be in the way.
    let _ = fs::remove_dir(&folder);
    // sled's threads may hold its files for a moment longer, and until then Windows cannot rename their folder.
    patiently(|| fs::rename(scratch.path(), &folder)).map_err(&cannot_write)?;
    places.remember(&folder);
    Ok(Index::open(&folder)?)
}

/// An export that is being read.
struct Export {
    path: PathBuf,
    zip: ZipArchive<BufReader<File>>,
}

impl Export {
    fn open(path: PathBuf) -> Result<Self> {
        match File::open(&path).and_then(|file| Ok(ZipArchive::new(BufReader::new(file))?)) {
            Ok(zip) => Ok(Self { path, zip }),
            Err(source) => Err(Error::NoExport { path, source }),
        }
    }

    /// The name comes from a stranger, and must not lead out of the data folder.
    fn name(&mut self) -> Result<String> {
        let label: Label = self.read(LABEL, |entry| Ok(serde_json::from_reader(entry)?))?;
        if label.format > FORMAT {
            return Err(Error::NewerExport { path: self.path.clone(), format: label.format });
        }
        let name = label.name.replace(|c: char| !c.is_alphanumeric() && !"-_. ".contains(c), "_");
        let name = name.trim_start_matches('.');
        Ok(portable_name(if name.is_empty() { "imported" } else { name }))
    }

    fn unpack(&mut self, name: &str, folder: &Path) -> Result<()> {
        self.read(name, |entry| {
            let mut file = File::create(folder.join(name))?;
            io::copy(entry, &mut file)?;
            file.sync_all()
        })
    }

    /// An export compresses nothing, so it can never unpack to more than its own size.
    fn read<T>(&mut self, name: &str, work: impl FnOnce(&mut dyn Read) -> io::Result<T>) -> Result<T> {
        let outcome = self.zip.by_name(name).map_err(io::Error::from).and_then(|entry| {
            let size = entry.compressed_size();
            work(&mut entry.take(size + 1))
        });
        outcome.map_err(|source| Error::NoExport { path: self.path.clone(), source })
    }
}
