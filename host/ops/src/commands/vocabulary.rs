use crate::prelude::*;
use inquest_analysis::vocabulary::{IndexWords, line_with};
use inquest_index::UnitRef;
use inquest_search::naming::NameFilter;
use inquest_search::vocabulary;
use std::sync::Arc;

pub const OPERATIONS: &[Operation] = &[Operation {
    name: "vocabulary",
    about: "List the code base's own distinctive words and phrases",
    policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
    handler: &Handler(run),
}];

#[derive(Args)]
struct Request {
    /// Only words and phrases that hold this text
    filter: Option<String>,
    /// Give the code base's words for this idea instead
    #[arg(long, value_name = "WORDS", num_args = 1..)]
    near: Vec<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Row {
    word: String,
    /// How many units hold it, in any of its forms.
    count: u32,
    /// A typical place.
    path: String,
    line: u32,
    name: String,
    /// With `--near`: from the embedder, or the weight of a thesaurus entry.
    #[serde(skip_serializing_if = "Option::is_none")]
    similarity: Option<f32>,
}

fn run(request: Request, context: &Context) -> Result<Listing<Row>> {
    let code = request.selection.open(context)?;
    let name = NameFilter::new(request.filter.as_deref(), context.options.casing())?;
    let mut rows = Vec::new();
    if !request.near.is_empty() {
        let idea = context.inputs().text(&request.near)?;
        let words =
            IndexWords { index: code.index.clone(), meaning: context.models().meaning(&code.index)?.map(Arc::new) };
        let found = words.near(code.corpus(), context.sandbox()?, &idea, &name)?;
        for near in found.iter().take(request.selection.ranked_limit(20)) {
            let similarity = Some(rounded(near.similarity));
            rows.push(Row { similarity, ..row(&near.word, near.units, code.index.unit(near.typical))? });
        }
        return Ok(Listing::new(found.len(), rows).ranked());
    }
    let survey = vocabulary::survey(code.corpus(), &|text| name.admits(text))?;
    for term in survey.entries.iter().take(request.selection.ranked_limit(50)) {
        rows.push(row(&term.text, term.units, code.index.unit(term.typical))?);
    }
    let stride = survey.phrase_stride;
    let remark = format!("Phrases were counted in one file of every {stride}; narrow with --path to count them all.");
    Ok(Listing::new(survey.entries.len(), rows).remark((stride > 1).then_some(remark)))
}

fn row(word: &str, count: u32, typical: UnitRef) -> Result<Row> {
    Ok(Row {
        word: word.to_owned(),
        count,
        path: typical.file().path().to_owned(),
        line: line_with(typical, word)?,
        name: typical.qualified().to_owned(),
        similarity: None,
    })
}

impl Rows for Row {
    const NOUN: &'static str = "word";

    fn render(rows: &[Self], page: &mut Page) {
        let width = rows.iter().map(|row| row.word.chars().count()).max().unwrap_or(0);
        for row in rows {
            page.put(Look::Name, format!("{:width$}", row.word));
            page.plain(row.similarity.map_or(String::new(), |it| format!("  {it:.2}")));
            page.plain(format!(" {:>12}  ", count(row.count as usize, "unit")));
            page.place(&row.path, row.line).line(Look::Faint, format!("  {}", row.name));
        }
    }
}
