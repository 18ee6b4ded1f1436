//! Writes a new plugin project. It holds its own copy of the SDK, so it builds anywhere.

use std::path::Path;
use std::{fs, io};

macro_rules! files {
    ($folder:literal: $($path:literal)*) => {
        &[$(($path, include_str!(concat!("../../../plugins/", $folder, "/", $path)))),*]
    };
}

/// The kind of plugin that a new project starts as.
#[derive(Clone, Copy)]
pub enum Template<'a> {
    Parser,
    /// A parser on this grammar of tree-sitter-language-pack.
    Pack(&'a str),
    Masker,
    TermExtractor,
}

const WORKSPACE: &str = include_str!("../../../plugins/Cargo.toml");
const SDK: &[(&str, &str)] = files!("sdk": "Cargo.toml" "src/lib.rs" "src/records.rs");

const PACK_SETTINGS: &str = r#"[env]
# The grammar is read from parsers/LANGUAGE/src in this folder, and nothing is downloaded.
PROJECT_ROOT = { value = ".", relative = true, force = true }
TSLP_OFFLINE = { value = "1", force = true }
TSLP_LANGUAGES = { value = "LANGUAGE", force = true }
TSLP_LINK_MODE = { value = "static", force = true }
# Never leave the grammar or its patches out.
TSLP_ALLOW_FAILED_GRAMMARS = { value = "0", force = true }
TSLP_SKIP_GRAMMAR_PATCHES = { value = "0", force = true }
TSLP_WASM_MAX_PARSER_BYTES = { value = "0", force = true }
TSLP_WASM_SKIP_GRAMMARS = { value = "", force = true }
"#;

/// Writes a new plugin project into `folder`, which must not exist.
pub fn write(folder: &Path, name: &str, template: Template) -> io::Result<()> {
    let own: &[(&str, &str)] = match template {
        Template::Parser => {
            files!("templates/parser": "Cargo.toml" "plugin.toml" "samples/hello.NAME" "src/lib.rs" "src/lexer.rs")
        }
        Template::Pack(_) => files!("templates/pack": "Cargo.toml" "plugin.toml" "src/lib.rs" "src/roles.rs"),
        Template::Masker => files!("templates/masker": "Cargo.toml" "plugin.toml" "src/lib.rs"),
        Template::TermExtractor => files!("templates/term-extractor": "Cargo.toml" "plugin.toml" "src/lib.rs"),
    };
    let language = if let Template::Pack(language) = template { language } else { "" };
    let put = |path: &str, text: &str| {
        let path = folder.join(path);
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text.replace("\r\n", "\n")))
    };
    fs::create_dir(folder)?;
    for &(path, text) in own {
        let text = match path {
            "Cargo.toml" => cargo_manifest(text, WORKSPACE, name),
            "plugin.toml" => text.replace("NAME", name).replace("LANGUAGE", language),
            _ => text.to_owned(),
        };
        put(&path.replace("NAME", name), &text)?;
    }
    for (path, text) in SDK {
        put(&format!("sdk/{path}"), &text.replace("../../wit/1.0", "wit"))?;
    }
    put("sdk/wit/plugin.wit", crate::WIT)?;
    put(".gitignore", "target/\nplugin.wasm\n")?;
    if !language.is_empty() {
        put(
            ".cargo/config.toml",
            &PACK_SETTINGS
                .replace("/LANGUAGE", &format!("/{language}"))
                .replace("\"LANGUAGE\"", &format!("\"{language}\"")),
        )?;
        fs::create_dir(folder.join("patches"))?;
        fs::create_dir_all(folder.join("parsers").join(language))?;
    }
    Ok(())
}

/// The template's own, as a workspace with the settings and versions that the built-in plugins have.
fn cargo_manifest(template: &str, workspace: &str, name: &str) -> String {
    // Inquest may have been built from a checkout with Windows' line ends.
    let workspace = workspace.replace("\r\n", "\n");
    let section = |heading: &'static str| {
        workspace.split("\n\n").find(|section| section.starts_with(heading)).unwrap_or_default()
    };
    let is_used = |line: &&str| {
        line.starts_with('[') || line.split(' ').next().is_some_and(|it| template.contains(&format!("\n{it}.")))
    };
    let dependencies: Vec<_> = section("[workspace.dependencies]").lines().filter(is_used).collect();
    let package = template.lines().map(|line| {
        if line.starts_with("name = ") { format!("name = \"plugin-{name}\"\n") } else { format!("{line}\n") }
    });
    let shared = section("[workspace.package]");
    let profile = section("[profile.release]");
    format!("{}\n[workspace]\n\n{shared}\n\n{}\n\n{profile}\n", package.collect::<String>(), dependencies.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checkout_with_crlf_gives_the_same_project() {
        let template = include_str!("../../../plugins/templates/masker/Cargo.toml");
        let [template_with_crlf, workspace_with_crlf] =
            [template, WORKSPACE].map(|text| text.lines().collect::<Vec<_>>().join("\r\n"));
        let manifest = cargo_manifest(template, WORKSPACE, "mine");
        assert!(
            manifest.contains("[workspace.dependencies]\n") && manifest.contains("[profile.release]\n"),
            "{manifest}"
        );
        assert_eq!(cargo_manifest(&template_with_crlf, &workspace_with_crlf, "mine").trim_end(), manifest.trim_end());
    }
}
