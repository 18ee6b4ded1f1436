//! Builds the plugins from source and embeds them, so that the binary is the whole product.

use sha2::{Digest, Sha256};
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    match embed() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("\nerror: {error}");
            ExitCode::FAILURE
        }
    }
}

fn embed() -> Result<(), Box<dyn Error>> {
    let here = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = here.ancestors().nth(2).ok_or("this crate must lie in host/")?;
    let plugins = root.join("plugins");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for watched in [&plugins, &root.join("wit")] {
        println!("cargo::rerun-if-changed={}", watched.display());
    }

    let mut table = String::from("&[\n");
    for plugin in inquest_plugin_build::build(&plugins, Some(&shared_target(&out, &env::var("TARGET")?)))? {
        let packed = out.join(format!("{}.wasm.lz4", plugin.package));
        fs::write(&packed, lz4_flex::compress_prepend_size(&plugin.component))?;
        let digest: [u8; 32] = Sha256::digest(&plugin.component).into();
        let manifest = fs::read_to_string(&plugin.manifest)?;
        writeln!(
            table,
            "BuiltIn {{ manifest: {manifest:?}, digest: {digest:?}, packed: include_bytes!({packed:?}) }},"
        )?;
    }
    Ok(fs::write(out.join("built_in.rs"), table + "]")?)
}

/// A folder beside the profiles' own, so that all of them, for every system, share one build of the grammars.
fn shared_target(out: &Path, system: &str) -> PathBuf {
    let is_target = |folder: &&Path| folder.join("CACHEDIR.TAG").is_file() && !folder.ends_with(system);
    out.ancestors().find(is_target).unwrap_or(out).join("plugins")
}
