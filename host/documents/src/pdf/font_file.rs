//! Opens a font's file, if it may be embedded.

use subsetter::GlyphRemapper;
use ttf_parser::Permissions;

/// Whether a font's licence and format let it be subset and embedded.
pub fn can_be_embedded(file: &[u8], position: u32) -> bool {
    open(file, position).is_some() && subsetter::subset(file, position, &GlyphRemapper::new()).is_ok()
}

pub fn open(file: &[u8], position: u32) -> Option<ttf_parser::Face<'_>> {
    let font = ttf_parser::Face::parse(file, position).ok()?;
    let is_forbidden = font.tables().os2.is_some_and(|terms| {
        terms.permissions() == Some(Permissions::Restricted)
            || !terms.is_subsetting_allowed()
            || !terms.is_outline_embedding_allowed()
    });
    if is_forbidden { None } else { Some(font) }
}
