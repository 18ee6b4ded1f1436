//! Registers the MCP server in a coding agent's settings. All else in the file stays as it is, comments too.

use clap::{Args, ValueEnum};
use inquest_ops::Context;
use inquest_session::files::{read_text, replace_text};
use jsonc_parser::ParseOptions;
use jsonc_parser::cst::{CstInputValue, CstObject, CstRootNode};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use toml_edit::{DocumentMut, Item, Table};

const NAME: &str = "inquest";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Agent {
    ClaudeCode,
    Codex,
    Opencode,
    Cursor,
}

#[derive(Args)]
pub struct Request {
    /// The agent. It is set up for all of your projects, since nothing is written into an examined tree
    #[arg(value_enum)]
    agent: Agent,
    /// Change this file in place of the agent's usual one
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// For Claude Code: also add `inquest context` as a hook on every prompt
    #[arg(long, conflicts_with = "file")]
    hook: bool,
    /// Have the server mask all code
    #[arg(long, conflicts_with = "hook")]
    mask: bool,
    /// Take Inquest out again
    #[arg(long)]
    remove: bool,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<String, String> {
        if self.hook && self.agent != Agent::ClaudeCode {
            return Err("only claude-code takes --hook; other agents get the `context` prompt over MCP".into());
        }
        let binary = std::env::current_exe().map_err(|error| format!("cannot find Inquest's own path: {error}"))?;
        let binary = binary.display().to_string();
        // Cursor does not start a server in the project's folder.
        let root = if self.agent == Agent::Cursor { "${workspaceFolder}" } else { "." };
        let chosen = context
            .options
            .index
            .as_ref()
            .map(|name| context.indexes().folder_of(name))
            .transpose()
            .map_err(|error| error.to_string())?;
        let place =
            chosen.map_or(["--root".into(), root.into()], |folder| ["--index".into(), folder.display().to_string()]);
        let arguments: Vec<String> =
            ["mcp".into()].into_iter().chain(place).chain(self.mask.then(|| "--mask".into())).collect();

        let (servers, hooks) = self.files()?;
        let mut said = self.change(context, &servers, "server", |text| match self.agent {
            Agent::Codex => self.in_toml(text, &binary, &arguments),
            Agent::Opencode => self.in_json(
                text,
                "mcp",
                json!({"type": "local", "command": Vec::from_iter([&binary].into_iter().chain(&arguments))}),
            ),
            _ => self.in_json(text, "mcpServers", json!({"type": "stdio", "command": binary, "args": arguments})),
        })?;
        // The hook masks nothing.
        let takes_hook_out = self.remove || self.mask;
        if self.hook || (takes_hook_out && self.agent == Agent::ClaudeCode && self.file.is_none() && hooks.exists()) {
            said += &self.change(context, &hooks, "hook", |text| self.with_hook(text, &hook_command(&binary)))?;
        }
        Ok(said)
    }

    /// Where the agent lists its servers, and where Claude Code lists its hooks.
    fn files(&self) -> Result<(PathBuf, PathBuf), String> {
        let home = std::env::home_dir().or_else(dirs::home_dir).ok_or("there is no home folder; give --file")?;
        let folder = |variable, usual: &str| {
            std::env::var_os(variable).filter(|it| !it.is_empty()).map_or(home.join(usual), PathBuf::from)
        };
        let usual = match self.agent {
            Agent::ClaudeCode => folder("CLAUDE_CONFIG_DIR", "").join(".claude.json"),
            Agent::Codex => folder("CODEX_HOME", ".codex").join("config.toml"),
            Agent::Cursor => home.join(".cursor/mcp.json"),
            Agent::Opencode => {
                let with_comments = folder("XDG_CONFIG_HOME", ".config").join("opencode/opencode.jsonc");
                if with_comments.exists() { with_comments } else { with_comments.with_extension("json") }
            }
        };
        Ok((self.file.clone().unwrap_or(usual), folder("CLAUDE_CONFIG_DIR", ".claude").join("settings.json")))
    }

    fn change(
        &self,
        context: &Context,
        path: &Path,
        what: &str,
        edit: impl FnOnce(&str) -> Result<String, String>,
    ) -> Result<String, String> {
        let removes = self.remove || (what == "hook" && self.mask);
        let old = if path.exists() { read_text(path).map_err(|error| error.to_string())? } else { String::new() };
        let new = edit(&old).map_err(|reason| format!("{} was left as it is: {reason}", path.display()))?;
        if new == old {
            return Ok(format!(
                "{} {} the {what}{}.\n",
                path.display(),
                if removes { "does not have" } else { "has" },
                if removes { "" } else { " already" }
            ));
        }
        if context.session.places.all_sources(&context.options).iter().any(|source| source.holds(path)) {
            return Err(format!("{} lies inside an examined tree, which is never written to", path.display()));
        }
        let had_crlf = std::fs::read(path).is_ok_and(|bytes| bytes.windows(2).any(|pair| pair == b"\r\n"));
        replace_text(path, &if had_crlf { new.replace('\n', "\r\n") } else { new })
            .map_err(|error| error.to_string())?;
        let verb = if removes { format!("Took the {what} out of") } else { format!("Put the {what} in") };
        Ok(format!("{verb} {}. Restart the agent.\n", path.display()))
    }

    /// Fields that the user has added to the entry stay.
    fn in_json(&self, text: &str, section: &str, fields: Value) -> Result<String, String> {
        let document = CstRootNode::parse(text, &ParseOptions::default()).map_err(|error| error.to_string())?;
        if self.remove {
            let ours = document.object_value().and_then(|top| top.object_value(section)?.get(NAME));
            if let Some(entry) = ours {
                entry.remove();
            }
            return Ok(document.to_string());
        }
        let entry = object(&document, &[section, NAME])?;
        for (key, value) in fields.as_object().into_iter().flatten() {
            match entry.get(key) {
                Some(old) if old.to_serde_value().as_ref() == Some(value) => {}
                Some(old) => old.set_value(input(value)),
                None => {
                    entry.append(key, input(value));
                }
            }
        }
        Ok(document.to_string())
    }

    fn with_hook(&self, text: &str, command: &str) -> Result<String, String> {
        const EVENT: &str = "UserPromptSubmit";
        let document = CstRootNode::parse(text, &ParseOptions::default()).map_err(|error| error.to_string())?;
        let wanted =
            Some(json!({"hooks": [{"type": "command", "command": command}]})).filter(|_| !self.remove && !self.mask);
        let is_ours = |group: &Value| {
            let known = group["hooks"][0]["command"].as_str().unwrap_or_default();
            // The binary may have been given another name.
            group["hooks"][1].is_null() && (known == command || (known.contains(NAME) && is_hook_command(known)))
        };
        let groups = document.object_value().and_then(|top| top.object_value("hooks")?.array_value(EVENT));
        let ours: Vec<_> = groups
            .iter()
            .flat_map(|it| it.elements())
            .filter(|it| it.to_serde_value().as_ref().is_some_and(is_ours))
            .collect();
        if ours.iter().filter_map(|group| group.to_serde_value()).ne(wanted.clone()) {
            for group in ours {
                group.remove();
            }
            if let Some(group) = wanted {
                object(&document, &["hooks"])?
                    .array_value_or_create(EVENT)
                    .ok_or(format!("`{EVENT}` is not a list"))?
                    .append(input(&group));
            }
        }
        Ok(document.to_string())
    }

    fn in_toml(&self, text: &str, binary: &str, arguments: &[String]) -> Result<String, String> {
        let mut document: DocumentMut = text.parse().map_err(|error: toml_edit::TomlError| error.to_string())?;
        let mut implicit = Table::new();
        implicit.set_implicit(true);
        let servers = document
            .entry("mcp_servers")
            .or_insert(Item::Table(implicit))
            .as_table_like_mut()
            .ok_or("`mcp_servers` is not a table")?;
        if self.remove {
            servers.remove(NAME);
        } else {
            let entry = servers
                .entry(NAME)
                .or_insert(Item::Table(Table::new()))
                .as_table_like_mut()
                .ok_or("its `inquest` is not a table")?;
            *entry.entry("command").or_insert(Item::None) = toml_edit::value(binary);
            *entry.entry("args").or_insert(Item::None) = toml_edit::value(toml_edit::Array::from_iter(arguments));
        }
        Ok(document.to_string())
    }
}

/// A hook is a line for a shell. On Windows that may be Git's bash, cmd or PowerShell, and only a bare path with forward
/// slashes means the same to all three. In quotes it suits the first two, and bash is the default.
fn hook_command(binary: &str) -> String {
    let path = if cfg!(windows) { binary.replace('\\', "/") } else { binary.replace('\\', r"\\") };
    if cfg!(windows) && path.chars().all(|c| c.is_alphanumeric() || "/:._-".contains(c)) {
        return format!("{path} context");
    }
    format!("\"{}\" context", path.replace('$', r"\$").replace('`', r"\`").replace('"', "\\\""))
}

fn is_hook_command(command: &str) -> bool {
    command.ends_with("\" context") || command.ends_with(".exe context")
}

fn object(document: &CstRootNode, path: &[&str]) -> Result<CstObject, String> {
    let top = document.object_value_or_create().ok_or("it holds no JSON object")?;
    path.iter().try_fold(top, |outer, key| {
        outer.object_value_or_create(key).ok_or_else(|| format!("`{key}` is not an object"))
    })
}

fn input(value: &Value) -> CstInputValue {
    match value {
        Value::Array(items) => CstInputValue::Array(items.iter().map(input).collect()),
        Value::Object(fields) => {
            CstInputValue::Object(fields.iter().map(|(key, value)| (key.clone(), input(value))).collect())
        }
        other => other.as_str().unwrap_or_default().into(),
    }
}
