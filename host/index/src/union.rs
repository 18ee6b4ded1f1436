//! Several indexes read as one, so that one ranking spans them. Each path gets its index's name in front.

use crate::{Index, Manifest, Result};
use inquest_evidence::Source;
use std::path::{Path, PathBuf};

impl Index {
    /// Takes each index's name and folder. The first one's choice of embedder stands for all.
    pub fn open_several(named: &[(String, PathBuf)]) -> Result<Self> {
        let mut all = Self::assemble(Path::new(""), Manifest { built: u64::MAX, ..Default::default() })?;
        all.members.clear();
        for (name, folder) in named {
            let Self { manifest, parts, file_slots, unit_slots, held, .. } = Self::open(folder)?;
            for mut part in parts {
                let paths = part.shard.files().iter().map(|row| format!("{name}/{}", part.shard.string(row.path)));
                (part.paths, part.prefix) = (paths.collect(), name.len() + 1);
                part.first_file += all.file_slots as u32;
                part.first_unit += all.unit_slots as u32;
                all.parts.push(part);
            }
            (all.file_slots, all.unit_slots) = (all.file_slots + file_slots, all.unit_slots + unit_slots);
            all.held.extend(held);
            all.manifest.sources.extend(manifest.sources.iter().map(|Source { root, prefix }| Source {
                root: root.clone(),
                prefix: format!("{name}/{prefix}").trim_end_matches('/').to_owned(),
            }));
            (all.manifest.format, all.manifest.built) = (manifest.format, all.manifest.built.min(manifest.built));
            all.manifest.embedder = all.manifest.embedder.take().or(manifest.embedder.clone());
            all.members.push((folder.clone(), manifest));
        }
        Ok(all)
    }

    /// The folder of each index that this one is made of.
    pub fn folders(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.members.iter().map(|(folder, _)| folder.as_path())
    }

    /// Whether no build has committed since the index was opened.
    pub fn is_current(&self) -> bool {
        self.members.iter().all(|(folder, manifest)| Manifest::load(folder).is_ok_and(|now| now == *manifest))
    }
}
