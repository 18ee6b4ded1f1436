//! Finds the fonts that may draw what the standard PDF fonts cannot.

use super::face::Face;
use super::font_file;
use fontdb::{Database, FaceInfo, Source, Stretch, Style, Weight};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The families that are tried first, the best first.
const SERIF_FAMILIES: &str = include_str!("serif-families.txt");
const FIXED_FAMILIES: &str = include_str!("fixed-families.txt");
/// These have a box or a blank for every character, which would hide that the character is not drawn.
const PLACEHOLDERS: [&str; 3] = ["LastResort", "AdobeBlank", "AdobeNotDef"];
const REMEDY: &str = "name a TrueType or OpenType font (.ttf, .otf or .ttc) that may be embedded";

/// The fonts in which a PDF looks for characters outside Western European text.
#[derive(Default)]
pub struct Fonts {
    named: Database,
    system: OnceLock<Database>,
}

impl Fonts {
    /// The system's fonts. They are not looked for until a character needs one.
    pub fn system() -> Self {
        Self::default()
    }

    /// The fonts in these files, and then the system's.
    pub fn with_files(paths: &[PathBuf]) -> io::Result<Self> {
        let mut fonts = Self::system();
        for path in paths {
            fonts.add(path).map_err(|error| {
                io::Error::new(error.kind(), format!("cannot use the font {}: {error}; {REMEDY}", path.display()))
            })?;
        }
        Ok(fonts)
    }

    fn add(&mut self, path: &Path) -> io::Result<()> {
        let faces = self.named.load_font_source(Source::Binary(Arc::new(std::fs::read(path)?)));
        if faces.is_empty() {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "it is not a font"));
        }
        if !faces.iter().any(|&id| self.named.with_face_data(id, font_file::can_be_embedded) == Some(true)) {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "its licence or its format prevents embedding"));
        }
        Ok(())
    }

    /// The best first. The system is scanned only when the named fonts have all been taken.
    pub(super) fn candidates(&self, face: Face) -> impl Iterator<Item = Candidate<'_>> {
        let system = std::iter::once_with(move || self.of_system(face)).flatten();
        self.of_user(face).into_iter().chain(system)
    }

    fn of_user(&self, face: Face) -> Vec<Candidate<'_>> {
        let mut candidates = Candidate::all_in(&self.named);
        candidates.sort_by_key(|it| unlikeness(it.info, face));
        candidates
    }

    fn of_system(&self, face: Face) -> Vec<Candidate<'_>> {
        let database = self.system.get_or_init(|| {
            let mut database = Database::new();
            database.load_system_fonts();
            database
        });
        let mut candidates = Candidate::all_in(database);
        candidates.retain(|it| !PLACEHOLDERS.iter().any(|name| it.name().contains(name)));
        // The name and the path settle ties, since a folder lists its files in any order.
        candidates.sort_by_cached_key(|it| (rank(it.info, face), unlikeness(it.info, face), it.name(), it.path()));
        candidates
    }

    /// As on a machine that has no fonts but these.
    #[cfg(test)]
    pub(crate) fn only(paths: &[PathBuf]) -> Self {
        Self { system: OnceLock::from(Database::new()), ..Self::with_files(paths).unwrap() }
    }

    #[cfg(test)]
    pub(crate) fn has_scanned(&self) -> bool {
        self.system.get().is_some()
    }
}

/// One font that may have a character.
pub struct Candidate<'f> {
    database: &'f Database,
    info: &'f FaceInfo,
}

impl<'f> Candidate<'f> {
    fn all_in(database: &'f Database) -> Vec<Self> {
        database.faces().map(|info| Self { database, info }).collect()
    }

    pub fn name(&self) -> &'f str {
        &self.info.post_script_name
    }

    fn path(&self) -> Option<&'f Path> {
        match &self.info.source {
            Source::File(path) => Some(path),
            _ => None,
        }
    }

    /// Gives `work` the font's file and its position in that file. None if the file cannot be read.
    pub fn read<T>(&self, work: impl FnOnce(&[u8], u32) -> Option<T>) -> Option<T> {
        self.database.with_face_data(self.info.id, work).flatten()
    }
}

fn rank(font: &FaceInfo, face: Face) -> usize {
    let families = if face.is_fixed() { FIXED_FAMILIES } else { SERIF_FAMILIES };
    families.lines().position(|family| font.families.iter().any(|(name, _)| name == family)).unwrap_or(usize::MAX)
}

/// How far a font is from the standard one that it stands beside, the most visible difference first.
fn unlikeness(font: &FaceInfo, face: Face) -> (bool, bool, u16, bool) {
    let weight = if matches!(face, Face::SerifBold | Face::FixedBold) { Weight::BOLD } else { Weight::NORMAL };
    let is_slanted = font.style != Style::Normal;
    (
        font.monospaced != face.is_fixed(),
        is_slanted != (face == Face::SerifItalic),
        font.weight.0.abs_diff(weight.0),
        font.stretch != Stretch::Normal,
    )
}
