//! Lists the operations of every module that `src/commands/mod.rs` names, so that naming it there is all it takes.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

const MODULES: &str = "src/commands/mod.rs";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={MODULES}");
    let source = fs::read_to_string(MODULES)?;
    let modules =
        source.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.split(';').next());
    let lists: Vec<_> = modules.map(|module| format!("{module}::OPERATIONS")).collect();
    fs::write(Path::new(&env::var("OUT_DIR")?).join("operations.rs"), format!("&[{}]", lists.join(", ")))?;
    Ok(())
}
