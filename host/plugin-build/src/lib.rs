//! Compiles plugins into WebAssembly components: the built-in ones for `built-in`'s build script, and a user's
//! for `plugin build`.

mod foreign;
pub mod scaffold;
mod toolchain;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};
use toolchain::{TARGET, Toolchain};

const WIT: &str = include_str!("../../../wit/1.0/plugin.wit");

/// What some grammars' C expects beyond tree-sitter's own small library.
const SHIMS: [(&str, &str); 4] = [
    ("prelude.h", include_str!("../../../plugins/toolchain/prelude.h")),
    ("empty/stdio.c", ""),
    ("empty/stdlib.c", ""),
    ("empty/string.c", ""),
];

/// Why a plugin could not be built.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "building plugins needs {0}.\nOn Debian or Ubuntu, run `make setup` in Inquest's source. Elsewhere, \
         install Rust and LLVM (clang and llvm-ar), and run `rustup target add wasm32-unknown-unknown`."
    )]
    Missing(String),
    #[error("`{0}` failed; its messages are above")]
    Tool(&'static str),
    #[error("{} holds no plugin's source: a Cargo.toml for a `cdylib`, C files, or a module.wasm", .0.display())]
    NoSource(PathBuf),
    #[error("{name} is not a valid plugin: {reason}")]
    Component { name: String, reason: String },
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A crate with a `plugin.toml` beside its `Cargo.toml`, compiled.
pub struct Plugin {
    pub package: String,
    pub manifest: PathBuf,
    pub component: Vec<u8>,
}

/// Builds the plugin in a folder, whatever it is written in.
pub fn build_one(folder: &Path, name: &str, world: &str) -> Result<Vec<u8>, Error> {
    if folder.join("Cargo.toml").is_file() {
        return build(folder, None)?.pop().map(|plugin| plugin.component).ok_or_else(|| Error::NoSource(folder.into()));
    }
    let mut sources: Vec<_> = fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    sources.retain(|path| path.extension().is_some_and(|it| it == "c"));
    sources.sort();
    let module = match sources.is_empty() {
        true => fs::read(folder.join("module.wasm")).map_err(|_| Error::NoSource(folder.into()))?,
        false => foreign::compile_c(&sources, tempfile::tempdir()?.path())?,
    };
    foreign::component(name, world, module)
}

/// Builds the plugins that `cargo build` would in this folder, by default where it would.
pub fn build(workspace: &Path, target_folder: Option<&Path>) -> Result<Vec<Plugin>, Error> {
    let toolchain = Toolchain::find()?;
    let (packages, usual_folder) = packages(workspace)?;
    let target_folder = target_folder.unwrap_or(&usual_folder);
    let shims = &target_folder.join("shims");
    fs::create_dir_all(shims.join("empty"))?;
    for (name, text) in SHIMS {
        // An untouched file starts no rebuild.
        if !fs::read_to_string(shims.join(name)).is_ok_and(|old| old == text) {
            fs::write(shims.join(name), text)?;
        }
    }

    let mut build = cargo(workspace);
    build.args(["build", "--release", "--target", TARGET, "--target-dir"]).arg(target_folder);
    let language = packages.iter().find(|package| package.name == "tree-sitter-language");
    toolchain.configure(&mut build, shims, language.map(|package| package.folder.join("wasm/include")).as_deref());
    if !build.stdout(Stdio::null()).status()?.success() {
        return Err(Error::Tool("cargo build"));
    }

    let mut plugins = Vec::new();
    for package in packages.into_iter().filter(|package| package.is_built) {
        let manifest = package.folder.join("plugin.toml");
        if manifest.is_file() {
            let module = format!("{TARGET}/release/{}.wasm", package.name.replace('-', "_"));
            let component = wrap(&package.name, &fs::read(target_folder.join(module))?)?;
            plugins.push(Plugin { package: package.name, manifest, component });
        }
    }
    plugins.sort_by(|a, b| a.package.cmp(&b.package));
    Ok(plugins)
}

/// Turns a core module that carries its WIT world into a component.
fn wrap(name: &str, module: &[u8]) -> Result<Vec<u8>, Error> {
    let mut encoder = wit_component::ComponentEncoder::default();
    let encoded = encoder.validate(true).module(module).and_then(|encoder| encoder.encode());
    encoded.map_err(|error| Error::Component { name: name.to_owned(), reason: format!("{error:#}") })
}

struct Package {
    name: String,
    folder: PathBuf,
    is_built: bool,
}

/// Also returns the target folder.
fn packages(workspace: &Path) -> Result<(Vec<Package>, PathBuf), Error> {
    let arguments = ["metadata", "--format-version", "1", "--filter-platform", TARGET];
    let output = cargo(workspace).args(arguments).stderr(Stdio::inherit()).output();
    let output = output.map_err(|_| Error::Missing("Rust's cargo".into()))?;
    let metadata: serde_json::Value =
        serde_json::from_slice(&output.stdout).map_err(|_| Error::Tool("cargo metadata"))?;
    let packages = metadata["packages"].as_array().into_iter().flatten().filter_map(|package| {
        Some(Package {
            name: package["name"].as_str()?.to_owned(),
            folder: Path::new(package["manifest_path"].as_str()?).parent()?.to_owned(),
            is_built: metadata["workspace_default_members"].as_array()?.contains(&package["id"]),
        })
    });
    Ok((packages.collect(), metadata["target_directory"].as_str().unwrap_or("target").into()))
}

/// Cargo, without the settings that an enclosing build meant for the host.
fn cargo(workspace: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(workspace);
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        let for_the_host = ["RUSTFLAGS", "RUSTC_WORKSPACE_WRAPPER", "CLIPPY_", "CARGO_PROFILE_", "CARGO_BUILD_"];
        if for_the_host.iter().any(|part| text.contains(part)) {
            command.env_remove(&name);
        }
    }
    command
}
