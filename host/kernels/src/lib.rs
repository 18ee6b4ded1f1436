//! Chooses llama.cpp's kernels for this processor. On x86-64 the built-in ones are AVX2, and `build.rs` adds others.

/// The built-in kernels would crash a processor that lacks their instructions.
pub fn check_processor() -> Result<(), &'static str> {
    #[cfg(target_arch = "x86_64")]
    if !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") && is_x86_feature_detected!("bmi2")) {
        return Err("this processor has no AVX2, which local models need; everything else works without one");
    }
    Ok(())
}

#[cfg(not(target_arch = "x86_64"))]
pub fn use_best() {}

/// Must come before the first model is loaded. On any failure the built-in kernels stay.
#[cfg(target_arch = "x86_64")]
pub fn use_best() {
    macro_rules! variant {
        ($name:literal: $($instructions:tt)*) => {
            ($(is_x86_feature_detected!($instructions))&&*)
                .then_some(&include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".so"))[..])
        };
    }
    let variants = [
        variant!("avx512": "avx512f" "avx512cd" "avx512vl" "avx512dq" "avx512bw" "avx512vnni"),
        variant!("avxvnni": "avxvnni"),
    ];
    // Kernels round differently, so a result is repeated exactly only with the same ones.
    if std::env::var_os("INQUEST_BASIC_KERNELS").is_none() {
        variants.into_iter().flatten().filter(|library| !library.is_empty()).find_map(load);
    }
}

#[cfg(target_arch = "x86_64")]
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
