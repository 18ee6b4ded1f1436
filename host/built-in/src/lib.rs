//! The plugins that are built into the binary. Only the binary depends on this crate, so that a plugin's edit
//! recompiles no other.

use inquest_sandbox::BuiltIn;

pub static PLUGINS: &[BuiltIn] = include!(concat!(env!("OUT_DIR"), "/built_in.rs"));

#[cfg(test)]
mod tests {
    use super::*;
    use inquest_sandbox::Manifest;

    #[test]
    fn built_in_markers_compile() {
        let manifests: Vec<_> = PLUGINS.iter().map(|plugin| Manifest::parse(plugin.manifest).unwrap()).collect();
        assert!(manifests.iter().flat_map(Manifest::language_names).count() >= 8);
        for manifest in manifests {
            manifest.check_languages().unwrap();
        }
    }
}
