//! Compiles llama.cpp's CPU kernels again for newer x86-64 processors. Its own run-time choice needs shared
//! libraries beside the binary, so each variant is one library that the binary embeds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const AVX2: &str = "sse4.2 f16c fma bmi2 avx avx2";
/// `local/kernels.rs` asks the processor for the same instructions.
const VARIANTS: [(&str, &str); 2] =
    [("avx512", "avx512f avx512cd avx512vl avx512dq avx512bw avx512vnni"), ("avxvnni", "avxvnni")];
const DEFINITIONS: [&str; 9] = [
    "NDEBUG",
    "_GNU_SOURCE",
    "GGML_BACKEND_DL",
    "GGML_BACKEND_SHARED",
    "GGML_BACKEND_BUILD",
    "GGML_SCHED_MAX_COPIES=4",
    "GGML_USE_CPU_REPACK",
    "GGML_USE_LLAMAFILE",
    // A variant has its own copy of the logger, which the binary's cannot quieten.
    "ggml_log_internal=ggml_log_nowhere",
];

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // A lint links nothing, so it need not wait for the compiler.
    let is_wanted = !cfg!(clippy) && env::var("TARGET")? == "x86_64-unknown-linux-gnu";
    for (name, instructions) in VARIANTS {
        let library = out.join(format!("{name}.so"));
        fs::write(&library, [])?;
        if is_wanted && let Err(error) = compile(&out.join(name), instructions, &library) {
            println!("cargo::warning=local models will not use {name}: {error}");
            fs::write(&library, [])?;
        }
    }
    Ok(())
}

fn compile(scratch: &Path, instructions: &str, library: &Path) -> Result<()> {
    let packages = PathBuf::from(env::var("DEP_LLAMA_GGML_CMAKE_DIR")?);
    let build = packages.join("../../build");
    let cache = fs::read_to_string(build.join("CMakeCache.txt"))?;
    let home = cache.lines().find_map(|line| line.strip_prefix("CMAKE_HOME_DIRECTORY:INTERNAL="));
    let ggml = Path::new(home.ok_or("CMake did not record llama.cpp's folder")?).join("ggml");

    // The sources are those that llama.cpp's own build chose for this target.
    let objects = build.join("ggml/src/CMakeFiles/ggml-cpu.dir");
    let mut sources = Vec::new();
    for entry in walkdir::WalkDir::new(&objects).sort_by_file_name() {
        let object = entry?.into_path();
        if object.extension().is_some_and(|it| it == "o") {
            sources.push(ggml.join("src").join(object.strip_prefix(&objects)?.with_extension("")));
        }
    }
    fs::create_dir_all(scratch)?;
    sources.push(scratch.join("quiet.c"));
    fs::write(scratch.join("quiet.c"), "void ggml_log_nowhere(int level, const char *format, ...) {}\n")?;

    let mut compiler = cc::Build::new();
    compiler.out_dir(scratch).opt_level(3).debug(false).warnings(false).cargo_metadata(false).cargo_warnings(false);
    compiler.includes(["", "include", "src", "src/ggml-cpu"].map(|folder| ggml.join(folder)));
    compiler.flags(DEFINITIONS.map(|it| format!("-D{it}"))).flag("-fvisibility=hidden");
    compiler.flags(AVX2.split(' ').chain(instructions.split(' ')).map(|it| format!("-m{it}")));
    let (in_c, in_cpp): (Vec<_>, Vec<_>) = sources.iter().partition(|it| it.extension().is_some_and(|it| it == "c"));
    let mut objects = compiler.clone().files(in_c).try_compile_intermediates()?;
    objects.extend(compiler.cpp(true).std("gnu++17").files(in_cpp).try_compile_intermediates()?);

    let mut linker = Command::new(compiler.try_get_compiler()?.path());
    linker.args(["-shared", "-s", "-Wl,--exclude-libs,ALL,-z,defs,-Bsymbolic", "-o"]).arg(library).args(objects);
    let linked = linker.arg(packages.join("../libggml-base.a")).output()?;
    if linked.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&linked.stderr).replace('\n', " ").into())
    }
}
