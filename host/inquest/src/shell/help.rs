//! `/help`.

use super::{Shell, line};
use inquest_console::{nearest, printable};
use inquest_script::Recipe;
use std::collections::BTreeMap;

pub const OWN_COMMANDS: [(&str, &str); 5] = [
    ("more", "Show the next results of the last list"),
    ("set", "Show the settings, or change one; `default` undoes that"),
    ("use", "Go on with another index, or list them"),
    ("help", "Explain a command, a recipe or a Rhai function; `/help commands` lists them all"),
    ("quit", "Leave; so does Ctrl-D"),
];

const OVERVIEW: &str = r#"Find          cache eviction                    bare words search the code
              /multisect lock;queue;?wait min=2 any command, after a slash; min=2 is --min 2
              /claim @claim.txt                 @FILE stands for a file's text
              /overview   /recipes              a first look; ready-made examinations, run as /NAME
Chart         /claim save NAME @claim.toml      from /claim restate; case:NAME then stands for it
              /claim save NAME plain="1[b]=WORDS"  correct a restatement, and see the row
Read          /extract 3   /callers 3   /more   a number names a result of the last list; so do 2-5 and last
Keep          /note add 3 Counts tokens tag=key
              /search crc > hits.txt            >> adds to a file
Hand over     /claim-chart @claim.txt unit=1-3 -o chart.docx
              /print 1-3 -o excerpts.pdf
Combine       (last & calling("send")).sort_by("lines").save("senders.csv")
                                                anything else is Rhai, with every command as a function
Settle in     /set max 20   /use INDEX          Tab completes; Ctrl-R searches history; Ctrl-C stops the work

/help commands lists every command, /help rhai every function, and /help NAME explains one.
"#;

/// Each command's name, and what it does.
pub fn commands(root: &clap::Command) -> Vec<(String, String)> {
    let describe =
        |name: String, it: &clap::Command| (name, it.get_about().map(ToString::to_string).unwrap_or_default());
    let each = root.get_subcommands().filter(|it| it.get_name() != "help").flat_map(|command| {
        let members = command.get_subcommands().filter(|it| it.get_name() != "help");
        match command.has_subcommands() {
            true => members.map(|it| describe(format!("{} {}", command.get_name(), it.get_name()), it)).collect(),
            false => vec![describe(command.get_name().to_owned(), command)],
        }
    });
    each.chain(OWN_COMMANDS.map(|(name, about)| (name.to_owned(), about.to_owned()))).collect()
}

impl Shell {
    pub(super) fn help(&self, topic: &[String]) -> Result<String, String> {
        let Some(name) = topic.first().map(|name| name.trim_start_matches('/')) else { return Ok(OVERVIEW.into()) };
        let list = |all: Vec<(String, String)>, sign: &str| {
            all.iter()
                .filter(|(_, about)| !about.is_empty())
                .map(|(name, about)| format!("{sign}{name:19} {about}\n"))
                .collect()
        };
        let mut words = line::spell_out(&self.definition, [&[name.to_owned()], &topic[1..]].concat());
        let examples: BTreeMap<String, Vec<String>> = toml::from_str(include_str!("examples.toml")).unwrap_or_default();
        let examples =
            examples.get(&words[0]).map_or(String::new(), |lines| format!("Examples:\n  {}\n\n", lines.join("\n  ")));
        words.push("-h".into());
        let text = match (name, OWN_COMMANDS.iter().find(|(own, _)| *own == name)) {
            ("commands", _) => list(commands(&self.definition), "/"),
            ("rhai", _) => list(self.interpreter.functions(), ""),
            (_, Some((_, about))) => format!("{examples}{about}.\n"),
            _ if self.definition.find_subcommand(&words[0]).is_some() => {
                let help = (*self.definition)
                    .clone()
                    .try_get_matches_from(words)
                    .err()
                    .map(|it| it.render().to_string())
                    .unwrap_or_default();
                let is_own = |section: &&str| !section.starts_with("Options of every command");
                let sections: Vec<_> = help.split("\n\n").filter(is_own).collect();
                format!("{examples}{}\n", sections.join("\n\n").replace("Usage: / ", "Usage: /").trim_end())
            }
            _ => match Recipe::find(&self.doors.host(), name) {
                Ok(recipe) => recipe.help().replace("inquest run ", "/") + "\n",
                Err(_) => self.interpreter.describe(name).ok_or_else(|| self.no_such_command(name))?,
            },
        };
        Ok(printable(&text).into_owned())
    }

    pub(super) fn no_such_command(&self, name: &str) -> String {
        let recipes = self.doors.host().shelf.list().results.into_iter().map(|recipe| recipe.name);
        let commands = commands(&self.definition).into_iter().map(|(name, _)| name.replace(' ', "-"));
        let groups = self.definition.get_subcommands().map(|it| it.get_name().to_owned());
        let remedy = nearest(name, commands.chain(groups).chain(recipes)).map(|near| format!("did you mean /{near}?"));
        format!("there is no command or recipe /{name}; {}", remedy.unwrap_or("`/help commands` lists them".into()))
    }
}
