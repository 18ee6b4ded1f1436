use crate::prelude::*;
use inquest_index::Changes;
use inquest_indexing::{BuildRequest, PasswordRequest, Reading, RuleChanges, Summary, describe_changes};
use std::path::PathBuf;
use std::time::Instant;

// A file that is read as another language would be masked as that, and so hardly at all.
pub const OPERATIONS: &[Operation] = &[Operation {
    name: "index",
    about: "Index folders or files, or bring an index up to date",
    policy: Policy::new(
        Needs::Sources,
        Writes::Index,
        Callers::NoRecipe,
        Spans::Current,
        IfMasked::OfferedWith(&["sources", "force"]),
    )
    .stricter_with(&[("watch", Callers::User), ("ask_password", Callers::User), ("password_file", Callers::User)]),
    handler: &Handler(run),
}];

const WHEN: &str = "\
Everything is indexed unless a flag above, or the file `ignore` in your configuration folder, leaves it out; `files`
still lists what was left out. These flags, and --encoding, act when the index is built, and it keeps them for updates.
To narrow one search instead, give that search --path, --exclude-path, --language or --exclude-tests.";

#[derive(Args)]
#[command(after_help = WHEN)]
struct Request {
    /// Folders, files or archives. With none, the current index is brought up to date
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Read every file again, changed or not. Notes and other case records are kept
    #[arg(long)]
    force: bool,
    /// Stay, and update the index whenever the sources change, until Ctrl-C
    #[arg(long)]
    watch: bool,
    /// Give each folder at the top of the source an index of its own, tagged with the source's name
    #[arg(long, conflicts_with = "watch", requires = "sources")]
    split: bool,
    /// Ask for the passwords of encrypted zip and 7z files. They are not kept
    #[arg(long)]
    ask_password: bool,
    /// Take those passwords from a file, one on each line; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "ask_password")]
    password_file: Option<PathBuf>,
    #[command(flatten)]
    rules: RuleFlags,
}

#[derive(Args)]
#[command(next_help_heading = "What the index holds (kept for updates; `none` clears a list)")]
struct RuleFlags {
    /// Only files with these extensions, also inside archives: `c,h,cpp`
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    extensions: Vec<String>,
    /// No files with these extensions
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    exclude_extensions: Vec<String>,
    /// No paths that match, as in an ignore file: `build`, `src/gen`, `*.log`. May be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Obey the evidence's own .gitignore files, and leave out .git
    #[arg(long, overrides_with = "no_gitignore")]
    gitignore: bool,
    /// Stop obeying them
    #[arg(long)]
    no_gitignore: bool,
    /// List larger files as skipped: `500k`, up to `1G` [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_file_size: Option<u64>,
    /// Read these files as this language, or as `text`: `*.inc=php`
    #[arg(long, value_name = "GLOB=LANGUAGE", value_delimiter = ',')]
    language_map: Vec<String>,
    /// Forget those of these flags that earlier runs gave
    #[arg(long)]
    reset_rules: bool,
}

impl From<RuleFlags> for RuleChanges {
    fn from(flags: RuleFlags) -> Self {
        Self {
            extensions: flags.extensions,
            exclude_extensions: flags.exclude_extensions,
            exclude: flags.exclude,
            gitignore: (flags.gitignore || flags.no_gitignore).then_some(flags.gitignore),
            max_file_size: flags.max_file_size,
            language_map: flags.language_map,
            reset: flags.reset_rules,
        }
    }
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    inquest_console::parse_size(text).ok_or("give a size such as 500k or 64M")
}

#[derive(Serialize)]
struct Response {
    #[serde(flatten)]
    summary: Summary,
    changes: Changes,
    seconds: f32,
    /// In the sandbox, summed over threads.
    parsing_seconds: f32,
    #[serde(skip)]
    remark: Option<String>,
}

fn run(request: Request, context: &Context) -> Result<AnyReport> {
    let reading = if request.force { Reading::EveryFile } else { Reading::ChangedFiles };
    let passwords = match request.password_file {
        Some(file) => PasswordRequest::from_file(file)?,
        None if request.ask_password => PasswordRequest::by_asking(context.console)?,
        None => PasswordRequest::default(),
    };
    let build = BuildRequest { sources: request.sources, reading, rules: request.rules.into(), passwords };
    if request.split {
        let split = context.indexer().split(&build)?;
        return Ok(AnyReport::new(Listing::whole(split.indexes).remark(split.remarks)));
    }
    let began = Instant::now();
    let mut built = context.indexer().build(&build)?;
    let seconds = rounded(began.elapsed().as_secs_f32());
    if request.watch {
        built = context.indexer().watch(built, &build.passwords)?;
    }
    Ok(AnyReport::new(Response {
        summary: Summary::of(&built.index),
        changes: built.changes,
        seconds,
        parsing_seconds: rounded(built.parsing_seconds),
        remark: built.remark,
    }))
}

impl Render for Response {
    fn render(&self, page: &mut Page) {
        self.summary.render(page);
        page.put(Look::Faint, "This run   ");
        page.line(Look::Plain, format!("{}, in {:.1} s", describe_changes(self.changes), self.seconds));
    }

    fn remarks(&self) -> Vec<String> {
        self.summary.remarks().into_iter().chain(self.remark.clone()).collect()
    }
}
