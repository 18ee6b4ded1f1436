//! Gives the binary for Windows its manifest: it asks for no administrator, takes long paths, and works in UTF-8.

use embed_manifest::manifest::{ActiveCodePage, ExecutionLevel, Setting};

fn main() -> Result<(), embed_manifest::Error> {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var_os("CARGO_CFG_WINDOWS").is_none() {
        return Ok(());
    }
    let manifest = embed_manifest::new_manifest("Inquest")
        .requested_execution_level(ExecutionLevel::AsInvoker)
        .long_path_aware(Setting::Enabled)
        .active_code_page(ActiveCodePage::Utf8)
        .remove_dependency("Microsoft.Windows.Common-Controls");
    embed_manifest::embed_manifest(manifest)
}
