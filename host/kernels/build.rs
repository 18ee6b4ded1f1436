//! Compiles llama.cpp's CPU kernels again for newer processors. Its own run-time choice needs shared
//! libraries beside the binary, so each variant is one library that the binary embeds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const X86: &str = "x86_64-unknown-linux-gnu";
const ARM: &str = "aarch64-unknown-linux-gnu";
const AVX2: &str = "sse4.2 f16c fma bmi2 avx avx2";

struct Variant {
    name: &'static str,
    target: &'static str,
    /// Each is a flag of the compiler, after `-m`. `src/lib.rs` asks the processor for the same ones.
    instructions: &'static str,
    /// The sources that make no use of the instructions. Their objects are taken from llama.cpp's own build.
    unchanged: &'static [&'static str],
}

const VARIANTS: [Variant; 4] = [
    Variant {
        name: "avx512",
        target: X86,
        instructions: "avx512f avx512cd avx512vl avx512dq avx512bw avx512vnni",
        unchanged: &["binary-ops.cpp", "traits.cpp", "unary-ops.cpp"],
    },
    Variant {
        name: "avxvnni",
        target: X86,
        instructions: "avxvnni",
        unchanged: &[
            "amx/amx.cpp",
            "amx/mmq.cpp",
            "binary-ops.cpp",
            "ops.cpp",
            "quants.c",
            "repack.cpp",
            "tiled/tiled-kernel.cpp",
            "tiled/tiled.cpp",
            "traits.cpp",
            "unary-ops.cpp",
            "vec.cpp",
        ],
    },
    Variant {
        name: "i8mm",
        target: ARM,
        instructions: "arch=armv8.2-a+dotprod+fp16+i8mm",
        unchanged: &["binary-ops.cpp", "traits.cpp", "unary-ops.cpp"],
    },
    Variant {
        name: "dotprod",
        target: ARM,
        instructions: "arch=armv8.2-a+dotprod+fp16",
        unchanged: &["binary-ops.cpp", "traits.cpp", "unary-ops.cpp"],
    },
];
const DEFINITIONS: [&str; 8] = [
    "NDEBUG",
    "_GNU_SOURCE",
    "GGML_BACKEND_DL",
    "GGML_BACKEND_SHARED",
    "GGML_BACKEND_BUILD",
    "GGML_SCHED_MAX_COPIES=4",
    "GGML_USE_CPU_REPACK",
    "GGML_USE_LLAMAFILE",
];
/// A variant has its own copy of the logger, which the binary's cannot quieten. The linker calls this in its place.
const QUIET_LOGGER: &str = "void __wrap_ggml_log_internal(int level, const char *format, ...) {}\n";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let target = env::var("TARGET")?;
    for variant in VARIANTS {
        // A lint links nothing, so it need not wait for the compiler.
        let is_wanted = !cfg!(clippy) && variant.target == target;
        let name = variant.name;
        let library = out.join(format!("{name}.so"));
        fs::write(&library, [])?;
        if is_wanted && let Err(error) = compile(&variant, &out.join(name), &library) {
            println!("cargo::warning=local models will not use {name}: {error}");
            fs::write(&library, [])?;
        }
    }
    Ok(())
}

fn compile(variant: &Variant, scratch: &Path, library: &Path) -> Result<()> {
    let packages = PathBuf::from(env::var("DEP_LLAMA_GGML_CMAKE_DIR")?);
    let build = packages.join("../../build");
    let cache = fs::read_to_string(build.join("CMakeCache.txt"))?;
    let home = cache.lines().find_map(|line| line.strip_prefix("CMAKE_HOME_DIRECTORY:INTERNAL="));
    let ggml = Path::new(home.ok_or("CMake did not record llama.cpp's folder")?).join("ggml");

    // The sources are those that llama.cpp's own build chose for this target.
    let built = build.join("ggml/src/CMakeFiles/ggml-cpu.dir/ggml-cpu");
    let mut sources = Vec::new();
    let mut unchanged = Vec::new();
    for entry in walkdir::WalkDir::new(&built).sort_by_file_name() {
        let object = entry?.into_path();
        if object.extension().is_none_or(|it| it != "o") {
            continue;
        }
        let source = object.strip_prefix(&built)?.with_extension("");
        if variant.unchanged.iter().any(|it| source == Path::new(it)) {
            unchanged.push(object);
        } else {
            sources.push(ggml.join("src/ggml-cpu").join(source));
        }
    }
    fs::create_dir_all(scratch)?;
    sources.push(scratch.join("quiet.c"));
    fs::write(scratch.join("quiet.c"), QUIET_LOGGER)?;

    let mut compiler = cc::Build::new();
    compiler.out_dir(scratch).opt_level(3).debug(false).warnings(false).cargo_metadata(false).cargo_warnings(false);
    compiler.includes(["", "include", "src", "src/ggml-cpu"].map(|folder| ggml.join(folder)));
    compiler.flags(DEFINITIONS.map(|it| format!("-D{it}"))).flag("-fvisibility=hidden");
    let basic = if variant.target == X86 { AVX2 } else { "" };
    compiler.flags(basic.split_whitespace().chain(variant.instructions.split(' ')).map(|it| format!("-m{it}")));
    let (in_c, in_cpp): (Vec<_>, Vec<_>) = sources.iter().partition(|it| it.extension().is_some_and(|it| it == "c"));
    let mut objects = compiler.clone().files(in_c).try_compile_intermediates()?;
    objects.extend(compiler.cpp(true).std("gnu++17").files(in_cpp).try_compile_intermediates()?);

    let mut linker = Command::new(compiler.try_get_compiler()?.path());
    linker.args(["-shared", "-s", "-Wl,--exclude-libs,ALL,-z,defs,-Bsymbolic,--wrap=ggml_log_internal"]);
    linker.arg("-o").arg(library).args(objects).args(unchanged);
    let linked = linker.arg(packages.join("../libggml-base.a")).output()?;
    if linked.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&linked.stderr).replace('\n', " ").into())
    }
}
