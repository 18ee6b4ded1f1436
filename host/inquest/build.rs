//! For Windows: links in MinGW's C++ library, and gives the binary a manifest, by which it asks for no administrator,
//! takes long paths and works in UTF-8.

use embed_manifest::manifest::{ActiveCodePage, ExecutionLevel, Setting};

fn main() -> Result<(), embed_manifest::Error> {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var_os("CARGO_CFG_WINDOWS").is_none() {
        return Ok(());
    }
    if std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|environment| environment == "gnu") {
        // llama.cpp needs the first two, which Windows lacks as DLLs, and they need the rest. They must come last.
        let libraries = "-l:libstdc++.a,-l:libwinpthread.a,-lgcc_eh,-lgcc,-lmingwex,-lmsvcrt,-ladvapi32,-lkernel32";
        println!("cargo::rustc-link-arg=-Wl,--start-group,{libraries},--end-group");
    }
    let manifest = embed_manifest::new_manifest("Inquest")
        .requested_execution_level(ExecutionLevel::AsInvoker)
        .long_path_aware(Setting::Enabled)
        .active_code_page(ActiveCodePage::Utf8)
        .remove_dependency("Microsoft.Windows.Common-Controls");
    embed_manifest::embed_manifest(manifest)
}
