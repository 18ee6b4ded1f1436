//! Makes a component of a plugin in C, or of a core module from any other compiler.

use crate::toolchain::{clang, linker};
use crate::{Error, WIT, wrap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use wit_component::StringEncoding;

/// Compiles the files, with no C library, into one core module.
pub fn compile_c(sources: &[PathBuf], scratch: &Path) -> Result<Vec<u8>, Error> {
    let missing = |what: &str| Error::Missing(what.into());
    let clang = clang().ok_or_else(|| missing("a clang that targets WebAssembly"))?;
    let mut linker = linker().ok_or_else(|| missing("wasm-ld"))?;
    for (number, source) in sources.iter().enumerate() {
        let object = scratch.join(format!("{number}.o"));
        let mut compiler = Command::new(&clang);
        compiler
            .args(["--target=wasm32", "-O2", "-Wall", "-ffreestanding", "-mbulk-memory", "-c", "-o"])
            .arg(&object)
            .arg(source);
        compiler.status()?.success().then_some(()).ok_or(Error::Tool("clang"))?;
        linker.arg(object);
    }
    let module = scratch.join("module.wasm");
    linker.args(["--no-entry", "-o"]).arg(&module).status()?.success().then_some(()).ok_or(Error::Tool("wasm-ld"))?;
    Ok(fs::read(module)?)
}

/// The module must export the functions of `world` under the canonical ABI.
pub fn component(name: &str, world: &str, mut module: Vec<u8>) -> Result<Vec<u8>, Error> {
    let mut resolve = wit_parser::Resolve::new();
    let invalid = |reason: String| Error::Component { name: name.to_owned(), reason };
    let package = resolve.push_str("plugin.wit", WIT).map_err(|error| invalid(error.to_string()))?;
    let world = resolve.select_world(&[package], Some(world)).map_err(|error| invalid(error.to_string()))?;
    wit_component::embed_component_metadata(&mut module, &resolve, world, StringEncoding::UTF8, false)
        .map_err(|error| invalid(error.to_string()))?;
    wrap(name, &module)
}
