//! What can go wrong in an operation: in the work itself, or with its arguments and its caller.

use inquest_analysis::consultation::HOW_TO_GIVE_A_MODEL;
use inquest_search::naming::NameError;
use inquest_session::Caller;

/// A result that fails with this crate's [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no response.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Analysis(#[from] inquest_analysis::Error),
    #[error(transparent)]
    Case(#[from] inquest_case::Error),
    #[error(transparent)]
    History(#[from] inquest_history::Error),
    #[error(transparent)]
    Index(#[from] inquest_index::Error),
    #[error(transparent)]
    Indexing(#[from] inquest_indexing::Error),
    #[error(transparent)]
    PluginBuild(#[from] inquest_plugin_build::Error),
    #[error(transparent)]
    Results(#[from] inquest_results::Error),
    #[error(transparent)]
    Sandbox(#[from] inquest_sandbox::Error),
    #[error(transparent)]
    Search(#[from] inquest_search::Error),
    #[error(transparent)]
    Session(#[from] inquest_session::Error),

    #[error("{}", cause_of(.0))]
    Arguments(#[from] clap::Error),
    #[error("`{function}` has no option `{key}`; {}", suggest(near.as_deref(), known))]
    NoSuchOption { function: String, key: String, near: Option<String>, known: Vec<String> },
    #[error("the option `{key}` is true or false, not {value}")]
    NotASwitch { key: String, value: String },
    #[error("`{key}` takes a text, a number or a list of them, not {value}")]
    NotAText { key: String, value: String },

    #[error("a recipe only reads an index; run `{command}` yourself")]
    NotForRecipes { command: String },
    #[error("a server's client may not do this; run `inquest {command}` on the server")]
    NotForClients { command: String },
    #[error("{caller} cannot set `{key}`; give --{flag} when you run it")]
    UsersOwnOption { caller: Caller, key: String, flag: String },
    #[error("{caller} cannot raise the case's limit of {limit} pages")]
    RaisesPageLimit { caller: Caller, limit: u32 },

    #[error("this server masks code, so it offers only: {}", offered.join(", "))]
    NotWhileMasked { offered: Vec<String> },
    #[error("with masking, name the indexes in `index` in place of `all` or `tag`")]
    SeveralWhileMasked,
    #[error("with masking, `{operation}` takes only `{}`", allowed.join("` and `"))]
    ArgumentWhileMasked { operation: &'static str, allowed: &'static [&'static str] },
    /// An error whose remedy would have named the code's own functions.
    #[error("{cause}; name a unit as FILE:LINE")]
    NamesWithheld { cause: String },

    #[error("the {what} is empty")]
    Empty { what: &'static str },
    #[error("there is no language `{name}`; choose from: {}", known.join(", "))]
    UnknownLanguage { name: String, known: Vec<String> },
    #[error("no call implies `{purpose}`; choose from: {}", inquest_graph::libraries::purposes().join(", "))]
    UnknownPurpose { purpose: String },
    #[error("numbers below {} are too common to be indexed; use `search`", inquest_syntax::constants::SMALLEST_TELLING)]
    NumberTooCommon,
    #[error("there is nothing to compare; give a unit or a text")]
    NothingToCompare,
    #[error("no code fits in so few tokens; give --max-tokens 150 or more")]
    BudgetTooSmall,
    #[error("`{word}` follows the claim's {given_as}; name a function with --unit")]
    WordAfterClaim { word: String, given_as: &'static str },
    #[error("name the claim that is to change, as in `claim save NAME --plain WORDS`")]
    ChangeWithoutName,
    #[error("this command reads one claim; give --claim one number")]
    SeveralClaims,
    #[error("a final chart quotes all that you have accepted, and is neither narrowed nor masked; see --no-source")]
    NotForFinalChart,
    #[error("name the lines, as FILE:LINE or FILE:FIRST-LAST")]
    NoLines,
    #[error("{flag} goes only with `claim review accept`")]
    OnlyWithAccept { flag: &'static str },
    #[error(transparent)]
    Document(std::io::Error),
    #[error(
        "restating needs a model: give --model, or paste what --prompt prints into any chat model and give its reply \
         with --answer FILE"
    )]
    NoRestater,
    #[error("name the model to check, or {HOW_TO_GIVE_A_MODEL}")]
    NoModelToCheck,
    #[error("a DOCX, PDF or XLSX chart needs --output FILE")]
    DocumentWithoutFile,
    #[error("end --output in .html, .docx, .pdf, .xlsx, .md, .csv or .txt, or give --format")]
    UnknownChartFormat,
    #[error("give --output a .pdf or .html file, or count the pages with --dry-run")]
    UnknownPrintFormat,
    #[error("name the units to print, or a chart with --cited CLAIM")]
    NothingToPrint,
    #[error("the chart cites nothing yet; accept lines with `claim review`")]
    NothingCited,
    #[error("end --output in .csv, to have the labels as a table")]
    UnknownLabelFormat,
    #[error("the case cannot be written to, so these labels cannot be recorded; choose the first with --start N")]
    LabelsUnrecorded,
    #[error("this would remove {what}; give --yes to go on")]
    Unconfirmed { what: String },
    #[error("nothing was removed")]
    Declined,
    #[error("only a parser takes --pack")]
    PackWithoutParser,
    #[error("`{name}` is already here; choose another name, or another folder to work in")]
    FolderExists { name: String },
}

impl From<NameError> for Error {
    fn from(error: NameError) -> Self {
        Self::Search(error.into())
    }
}

impl Error {
    /// The name at fault, through whichever crate it was looked up.
    pub(crate) fn name_error(&self) -> Option<&NameError> {
        let (Self::Search(search)
        | Self::Analysis(inquest_analysis::Error::Search(search))
        | Self::Results(inquest_results::Error::Search(search))) = self
        else {
            return None;
        };
        if let inquest_search::Error::Name(error) = search { Some(error) } else { None }
    }
}

/// clap's first paragraph, without its advice on a command line that the caller has not used.
fn cause_of(error: &clap::Error) -> String {
    let text = error.render().to_string();
    let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    cause.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn suggest(near: Option<&str>, known: &[String]) -> String {
    near.map_or_else(|| format!("it has: {}", known.join(", ")), |near| format!("did you mean `{near}`?"))
}
