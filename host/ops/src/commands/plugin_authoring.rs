use super::plugin::{Done, parse_name};
use crate::prelude::*;
use clap::ValueEnum;
use inquest_plugin_build::scaffold::{self, Template};
use inquest_sandbox::Manifest;
use inquest_session::Error as FileError;
use inquest_session::files::read_text;
use inquest_session::plugins::{COMPONENT, MANIFEST};
use std::fs;
use std::path::{Path, PathBuf};

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "plugin new",
        about: "Write a plugin project that builds and passes its test",
        policy: Policy::new(Needs::Setup, Writes::Output, Callers::User, Spans::Current, IfMasked::Refused),
        handler: &Handler(new),
    },
    Operation {
        name: "plugin build",
        about: "Compile a plugin's Rust or C source into plugin.wasm",
        policy: Policy::new(Needs::Setup, Writes::Output, Callers::User, Spans::Current, IfMasked::Refused),
        handler: &Handler(build),
    },
];

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Parser,
    Masker,
    TermExtractor,
}

#[derive(Args)]
struct NewRequest {
    /// What the plugin is to do
    #[arg(value_enum)]
    kind: Kind,
    /// Its name, and its new folder's
    #[arg(value_parser = parse_name)]
    name: String,
    /// For a parser: use this grammar of tree-sitter-language-pack, as `files` names it
    #[arg(long, value_name = "LANGUAGE", value_parser = parse_name)]
    pack: Option<String>,
}

fn new(NewRequest { kind, name, pack }: NewRequest, _: &Context) -> Result<Done> {
    let template = match (kind, pack.as_deref()) {
        (Kind::Parser, Some(language)) => Template::Pack(language),
        (_, Some(_)) => return Err(Error::PackWithoutParser),
        (Kind::Parser, None) => Template::Parser,
        (Kind::Masker, None) => Template::Masker,
        (Kind::TermExtractor, None) => Template::TermExtractor,
    };
    let folder = Path::new(&name);
    if folder.exists() {
        return Err(Error::FolderExists { name });
    }
    scaffold::write(folder, &name, template).map_err(FileError::io("write", folder))?;
    let first = match &pack {
        Some(language) => format!("Put the grammar's `src` folder in {name}/parsers/{language}"),
        None => format!("Edit {name}/{MANIFEST} and the files in {name}/src"),
    };
    Ok(Done::new("Wrote", folder, format!("{first}, then run `inquest plugin build {name}`.")))
}

#[derive(Args)]
struct BuildRequest {
    /// A folder with a plugin.toml, and a Cargo.toml, C files or a module.wasm. Building runs its build scripts
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// Put plugin.wasm and a copy of plugin.toml in this folder instead
    #[arg(long, short, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

fn build(request: BuildRequest, _: &Context) -> Result<Done> {
    let text = read_text(&request.folder.join(MANIFEST))?;
    let manifest = Manifest::parse(&text)?;
    let component = inquest_plugin_build::build_one(&request.folder, &manifest.name, manifest.kind.world())?;
    if let Some(output) = &request.output {
        let copied = fs::create_dir_all(output).and_then(|()| fs::write(output.join(MANIFEST), text));
        copied.map_err(FileError::io("write to", output))?;
    }
    let folder = request.output.unwrap_or(request.folder);
    let path = folder.join(COMPONENT);
    fs::write(&path, component).map_err(FileError::io("write", &path))?;
    let next =
        format!("`inquest plugin check {0}` tries it, and `inquest plugin install {0}` installs it.", folder.display());
    Ok(Done::new("Built", &path, next))
}
