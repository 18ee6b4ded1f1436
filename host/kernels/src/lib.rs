//! Chooses llama.cpp's kernels for this processor. The built-in ones are AVX2 on x86-64 and plain NEON on ARM, and
//! on Linux `build.rs` adds others.

/// The built-in kernels would crash a processor that lacks their instructions.
pub fn check_processor() -> Result<(), &'static str> {
    #[cfg(target_arch = "x86_64")]
    if !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") && is_x86_feature_detected!("bmi2")) {
        return Err("this processor has no AVX2, which local models need; everything else works without one");
    }
    Ok(())
}

/// Must come before llama.cpp is started.
pub fn prepare() {
    // Metal's residency sets abort the process at its exit if a model is still loaded, as ours always is.
    if cfg!(target_os = "macos") {
        // SAFETY: macOS locks the environment in `setenv` and `getenv`.
        unsafe { std::env::set_var("GGML_METAL_NO_RESIDENCY", "1") };
    }
}

/// Must come before the first model is loaded. On any failure the built-in kernels stay.
pub fn use_best() {
    // Kernels round differently, so a result is repeated exactly only with the same ones.
    if std::env::var_os("INQUEST_BASIC_KERNELS").is_none() {
        variants().into_iter().flatten().filter(|library| !library.is_empty()).find_map(load);
    }
}

/// The libraries that this processor can run, the fastest first. One that was not built is empty.
fn variants() -> Vec<Option<&'static [u8]>> {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    macro_rules! variant {
        ($name:literal, $has:ident: $($instructions:tt)*) => {
            ($(std::arch::$has!($instructions))&&*)
                .then_some(&include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".so"))[..])
        };
    }
    std::cfg_select! {
        target_arch = "x86_64" => vec![
            variant!("avx512", is_x86_feature_detected: "avx512f" "avx512cd" "avx512vl" "avx512dq" "avx512bw" "avx512vnni"),
            variant!("avxvnni", is_x86_feature_detected: "avxvnni"),
        ],
        target_arch = "aarch64" => vec![
            variant!("i8mm", is_aarch64_feature_detected: "dotprod" "fp16" "i8mm"),
            variant!("dotprod", is_aarch64_feature_detected: "dotprod" "fp16"),
        ],
        _ => Vec::new(),
    }
}

fn load(library: &[u8]) -> Option<()> {
    use llama_cpp_sys_2::{ggml_backend_load, ggml_backend_reg_by_name, ggml_backend_unload};
    use std::io::Write;

    let mut file = tempfile::NamedTempFile::new().ok()?;
    file.write_all(library).ok()?;
    let path = std::ffi::CString::new(file.path().to_str()?).ok()?;
    // SAFETY: both strings outlive the calls, the library is our own, and no model holds the built-in back end yet.
    unsafe {
        let built_in = ggml_backend_reg_by_name(c"CPU".as_ptr());
        (!built_in.is_null() && !ggml_backend_load(path.as_ptr()).is_null()).then(|| ggml_backend_unload(built_in))
    }
}
