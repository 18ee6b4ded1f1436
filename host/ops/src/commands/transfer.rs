//! `export` and `import`: an index and its case records as one zip file.

use super::status::{Summary, size};
use crate::{Context, Error, Look, Page, Render, Result, places};
use clap::Args;
use inquest_case::Case;
use inquest_index::{Index, Manifest, Writer};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const FORMAT: u32 = 1;
const LABEL: &str = "export.json";
const RECORDS: &str = "case.json";
/// Where the index has them.
const CARRIED: [&str; 2] = [places::ABOUT, places::HISTORY];

#[derive(Args, Debug)]
pub struct ExportRequest {
    /// The file to write [default: NAME.inquest]
    file: Option<PathBuf>,
    /// The same, as a flag
    #[arg(short, long, value_name = "FILE", conflicts_with = "file")]
    output: Option<PathBuf>,
}

#[derive(Args, Debug)]
pub struct ImportRequest {
    /// What `export` wrote. The index gets its old name, unless --index gives another
    file: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Label {
    format: u32,
    #[serde(default)]
    name: String,
}

#[derive(Serialize)]
pub struct Exported {
    output: String,
    bytes: u64,
}

impl ExportRequest {
    pub fn run(self, context: &Context) -> Result<Exported> {
        context.may_write("export")?;
        let folder = context.index_folder()?;
        let name = places::name_of(&folder);
        let path =
            context.destination(&self.file.or(self.output).unwrap_or_else(|| format!("{name}.inquest").into()))?;
        let index = Index::open(&folder)?;
        index.check()?;
        // All are opened first, since a build may remove them meanwhile.
        let open = |name: String| File::open(folder.join(&name)).map(|file| (name, file));
        let files = index.file_names().into_iter().map(open).collect::<io::Result<Vec<_>>>();
        let records = Case::of(&folder).dump()?;
        context.save(&path, |out| {
            let (mut zip, options) = (ZipWriter::new(out), SimpleFileOptions::default().large_file(true));
            let label = serde_json::to_vec(&Label { format: FORMAT, name })?;
            let options = options.compression_method(CompressionMethod::Stored);
            for (name, bytes) in [(LABEL, label), (Manifest::FILE, index.manifest().to_bytes()?), (RECORDS, records)] {
                zip.start_file(name, options)?;
                zip.write_all(&bytes)?;
            }
            for (name, mut file) in files?.into_iter().chain(CARRIED.iter().flat_map(|name| open(name.to_string()))) {
                if context.session.interrupt.is_raised() {
                    return Err(io::Error::other("interrupted"));
                }
                zip.start_file(name, options)?;
                io::copy(&mut file, &mut zip)?;
            }
            zip.finish()?.flush()
        })?;
        Ok(Exported { bytes: path.metadata().map_or(0, |it| it.len()), output: path.display().to_string() })
    }
}

impl ImportRequest {
    pub fn run(self, context: &Context) -> Result<Summary> {
        context.may_write("import")?;
        let (path, places) = (inquest_evidence::native(&self.file), &context.session.places);
        let failed = |error: io::Error| {
            Error::Usage(format!(
                "cannot import {}: {error}; it must be a whole file from `inquest export`",
                path.display()
            ))
        };
        let mut zip = File::open(&path).and_then(|file| Ok(ZipArchive::new(BufReader::new(file))?)).map_err(failed)?;
        let label: Label = stored(&mut zip, LABEL).and_then(|it| Ok(serde_json::from_reader(it)?)).map_err(failed)?;
        if label.format > FORMAT {
            return Err(Error::Usage(format!("{} has format {}; use a newer Inquest", path.display(), label.format)));
        }
        // The name comes from a stranger, and must not lead out of the data folder.
        let name = label.name.replace(|c: char| !c.is_alphanumeric() && !"-_. ".contains(c), "_");
        let name = Some(name.trim_start_matches('.')).filter(|name| !name.is_empty()).unwrap_or("imported");
        let folder =
            places.named_index(context.options.index.as_deref())?.unwrap_or_else(|| places.indexes().join(name));
        if fs::read_dir(&folder).is_ok_and(|mut entries| entries.next().is_some()) {
            let what = if Writer::has_written(&folder) { "an index" } else { "other files" };
            return Err(Error::Usage(format!(
                "{} holds {what} already; give --index a new name or folder",
                folder.display()
            )));
        }

        let cannot_write = |error| Error::Usage(format!("cannot write {}: {error}", folder.display()));
        let above = folder.parent().unwrap_or(Path::new("."));
        let scratch = fs::create_dir_all(above).and_then(|()| tempfile::tempdir_in(above)).map_err(cannot_write)?;
        let unpack = |zip: &mut _, name: &str| {
            let mut file = File::create(scratch.path().join(name))?;
            io::copy(&mut stored(zip, name)?, &mut file).and_then(|_| file.sync_all())
        };
        unpack(&mut zip, Manifest::FILE).map_err(failed)?;
        let manifest = Manifest::load(scratch.path())?;
        if let Some(source) = manifest.sources.iter().find(|source| source.holds(&folder)) {
            return Err(inquest_index::Error::InsideEvidence(source.root.clone()).into());
        }
        let names: Vec<_> =
            zip.file_names().filter(|name| manifest.holds(name) || CARRIED.contains(name)).map(str::to_owned).collect();
        names.iter().try_for_each(|name| unpack(&mut zip, name)).map_err(failed)?;
        Index::open(scratch.path())?.check()?;
        let mut records = Vec::new();
        stored(&mut zip, RECORDS).and_then(|mut it| it.read_to_end(&mut records)).map_err(failed)?;
        Case::of(scratch.path()).restore(&records)?;

        let _ = fs::remove_dir(&folder);
        fs::rename(scratch.path(), &folder).map_err(cannot_write)?;
        places.remember(&folder);
        Ok(Summary::of(&Index::open(&folder)?))
    }
}

/// An export compresses nothing, so it can never unpack to more than its own size.
fn stored<'a>(zip: &'a mut ZipArchive<BufReader<File>>, name: &str) -> io::Result<impl Read + use<'a>> {
    let entry = zip.by_name(name)?;
    let size = entry.compressed_size();
    Ok(entry.take(size + 1))
}

impl Render for Exported {
    fn render(&self, page: &mut Page) {
        page.line(Look::Plain, format!("Wrote {} ({}).", self.output, size(self.bytes)));
    }

    fn remarks(&self) -> Vec<String> {
        vec!["It holds the full text of the evidence, and your notes. `inquest import` reads it.".into()]
    }
}
