use crate::flags::model::ModelFlags;
use crate::prelude::*;
use inquest_analysis::ask::Confidence;
use inquest_analysis::consultation::ModelUse;
use inquest_analysis::conversation::{Asked, Conversation, QuotedLine};
use inquest_analysis::find::Finder;
use inquest_session::lock;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "ask",
        about: "Have the language model answer a question from the code, with citations",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Offered),
        handler: &Handler(|request, context| ask(request, context, Conversation::default())),
    },
    Operation {
        name: "chat",
        about: "In the shell: ask a question that follows on from the last",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(chat),
    },
];

#[derive(Args)]
struct Request {
    /// The question, or @FILE
    #[arg(required = true)]
    question: Vec<String>,
    /// How many search results to show the model, besides their callees
    #[arg(long, visible_alias = "limit", value_name = "N", default_value_t = 3)]
    top: usize,
    /// The longest answer
    #[arg(long, value_name = "TOKENS", default_value_t = 200)]
    max_tokens: usize,
    #[command(flatten)]
    narrowing: Narrowing,
    #[command(flatten)]
    model: ModelFlags,
}

/// A citation.
#[derive(Serialize)]
struct Row {
    number: usize,
    path: String,
    line: u32,
    function: String,
    text: String,
}

#[derive(Serialize)]
struct Reply {
    /// The model's own words; none when the code shown does not answer.
    answer: Option<String>,
    confidence: Confidence,
    probability: Option<f32>,
    /// What was retrieved for the model.
    shown: Vec<UnitRow>,
    #[serde(flatten)]
    reader: ModelUse,
    #[serde(skip)]
    citations: usize,
}

fn chat(request: Request, context: &Context) -> Result<Listing<Row, Reply>> {
    let so_far = lock(&context.session.conversation).clone();
    ask(request, context, so_far)
}

fn ask(request: Request, context: &Context, mut conversation: Conversation) -> Result<Listing<Row, Reply>> {
    let code = request.narrowing.open(context)?;
    let text = context.inputs().text(&request.question)?;
    let model = request.model.consult(context)?;
    let meaning = context.models().meaning(&code.index)?;
    let reranker = context.models().reranker()?;
    let finder = Finder {
        graph: &code.graph()?,
        magic: &context.session.magic_table(&[])?,
        semantics: meaning.as_ref().map(|meaning| meaning.semantics()),
        reranker: reranker.as_deref(),
    };
    let asked = Asked { text: &text, top: request.top, most_tokens: request.max_tokens };
    let answer = conversation.ask(&asked, &finder, &model)?;
    *lock(&context.session.conversation) = conversation;

    let row = |(number, QuotedLine { unit, line, text })| Row {
        number,
        path: unit.file().path().to_owned(),
        line,
        function: unit.qualified().to_owned(),
        text,
    };
    let rows: Vec<_> = (1..).zip(answer.citations).map(row).collect();
    let reply = Reply {
        answer: answer.text,
        confidence: answer.confidence,
        probability: answer.probability.map(rounded),
        shown: answer.shown.into_iter().map(Into::into).collect(),
        reader: model.model_use(),
        citations: rows.len(),
    };
    Ok(Listing::whole(rows).remark([model.remark()]).with(reply))
}

impl Heading for Reply {
    fn render(&self, page: &mut Page) {
        if let Some(answer) = &self.answer {
            let numbers: String = (1..=self.citations).map(|number| format!("[{number}]")).collect();
            let confidence = self.confidence.name();
            page.paragraph(0, Look::Plain, &format!("{answer} {numbers}"));
            page.line(
                Look::Faint,
                format!("Confidence: {confidence}. The words are the model's; the quotes are the index's."),
            );
            return;
        }
        let why = match self.reader.model {
            _ if self.shown.is_empty() => "No code was found for the question.",
            Some(_) => "The code shown does not answer the question. The model was shown:",
            None => "Unanswered, as there is no model. It would be shown:",
        };
        page.line(Look::Caution, why);
        for unit in &self.shown {
            unit.heading(page.indent(2));
        }
    }
}

impl Rows for Row {
    const NOUN: &'static str = "citation";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.plain(format!("[{}] ", row.number)).place(&row.path, row.line);
            page.put(Look::Faint, format!(" [{}] ", row.function)).code(&row.text, &[]);
        }
    }
}
