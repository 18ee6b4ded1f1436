//! Finds compilers that can target WebAssembly.

use crate::Error;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const TARGET: &str = "wasm32-unknown-unknown";

/// The C compiler and archiver with which plugins are built for WebAssembly.
pub struct Toolchain {
    clang: OsString,
    archiver: OsString,
    fallback: Option<Fallback>,
}

/// Debian's compiler and standard library source, unpacked by `make setup` where rustup cannot add the target.
struct Fallback {
    prefix: PathBuf,
    linker: PathBuf,
}

impl Toolchain {
    pub fn find() -> Result<Self, Error> {
        let clang = clang();
        let archiver = llvm_tool("AR_wasm32_unknown_unknown", "llvm-ar", "--version", "LLVM");
        let has_target = rustc(&["--print", "target-libdir", "--target", TARGET]).is_some_and(|path| path.is_dir());
        let fallback = if has_target { None } else { Fallback::find() };
        let has_rust = has_target || fallback.is_some();

        match (clang, archiver) {
            (Some(clang), Some(archiver)) if has_rust => Ok(Self { clang, archiver, fallback }),
            (clang, archiver) => {
                let needs = [
                    (clang.is_none(), "a clang that targets WebAssembly"),
                    (archiver.is_none(), "llvm-ar"),
                    (!has_rust, "Rust's wasm32-unknown-unknown target"),
                ];
                let missing: Vec<_> = needs.iter().filter(|(missing, _)| *missing).map(|(_, what)| *what).collect();
                Err(Error::Missing(missing.join(" and ")))
            }
        }
    }

    /// `headers` is tree-sitter's C library, where the workspace uses tree-sitter.
    pub fn configure(&self, cargo: &mut Command, shims: &Path, headers: Option<&Path>) {
        cargo.env("CC_wasm32_unknown_unknown", &self.clang).env("AR_wasm32_unknown_unknown", &self.archiver);
        cargo.env(
            "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS",
            "-Ctarget-feature=+simd128 -Clink-arg=-zstack-size=4194304",
        );
        if let Some(headers) = headers {
            let headers = portable(headers);
            let shims = portable(shims);
            let flags = format!("-I\"{headers}\" -include \"{shims}/prelude.h\" -DNDEBUG -mbulk-memory -msimd128");
            cargo.env("CFLAGS_wasm32_unknown_unknown", flags).env("CC_SHELL_ESCAPED_FLAGS", "1");
            // Some grammars compile three files from `wasm-src` that upstream has replaced by `#error`.
            for (key, folder) in [("wasm-headers", headers), ("wasm-src", format!("{shims}/empty"))] {
                cargo.arg("--config").arg(format!("target.{TARGET}.tree-sitter-language.{key}=\"{folder}\""));
            }
        }
        if let Some(Fallback { prefix, linker }) = &self.fallback {
            cargo.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1").env("RUSTC", prefix.join("bin/rustc"));
            cargo.env("LD_LIBRARY_PATH", prefix.join(format!("lib/{}-linux-gnu", env::consts::ARCH)));
            cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
        }
    }
}

impl Fallback {
    fn find() -> Option<Self> {
        let prefix = env::home_dir()?.join(".cache/inquest/wasm-toolchain/usr");
        prefix.join("bin/rustc").is_file().then_some(Self { prefix, linker: rust_lld()? })
    }
}

pub fn clang() -> Option<OsString> {
    llvm_tool("CC_wasm32_unknown_unknown", "clang", "--print-targets", "wasm32")
}

/// Finds LLVM's linker, or else the copy of it that comes with Rust.
pub fn linker() -> Option<Command> {
    llvm_tool("WASM_LD", "wasm-ld", "--version", "LLD").map(Command::new).or_else(|| {
        let mut linker = Command::new(rust_lld()?);
        linker.args(["-flavor", "wasm"]);
        Some(linker)
    })
}

fn rust_lld() -> Option<PathBuf> {
    let name = format!("bin/rust-lld{}", env::consts::EXE_SUFFIX);
    Some(rustc(&["--print", "target-libdir"])?.parent()?.join(name)).filter(|path| path.is_file())
}

fn portable(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}

fn rustc(arguments: &[&str]) -> Option<PathBuf> {
    let output = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into())).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

/// The tool that `variable` names, else the first of the usual names whose answer to `probe` holds `sign`.
fn llvm_tool(variable: &str, name: &str, probe: &str, sign: &str) -> Option<OsString> {
    let versioned = (16..=23).rev().map(|version| format!("{name}-{version}"));
    // Apple's clang has no WebAssembly back end; Homebrew's is not on the path.
    let homebrew = ["/opt/homebrew", "/usr/local"].map(|prefix| format!("{prefix}/opt/llvm/bin/{name}"));
    let works = |tool: &String| {
        Command::new(tool)
            .arg(probe)
            .output()
            .is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains(sign))
    };
    env::var_os(variable).or_else(|| versioned.chain([name.to_owned()]).chain(homebrew).find(works).map(Into::into))
}
