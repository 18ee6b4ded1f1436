use crate::context::Code;
use crate::prelude::*;
use inquest_analysis::notes::{Notebook, PlacedNote};
use inquest_results::rows::notes::{NoteRow, row};
use inquest_search::naming::{self, Stretch};
use inquest_search::rank::question::content_words;

pub const OPERATIONS: &[Operation] = &[
    Operation {
        name: "note add",
        about: "Write a note on a unit, or on one of its lines",
        policy: Policy::new(Needs::Index, Writes::Records, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(add),
    },
    Operation {
        name: "note tag",
        about: "Put a tag on units",
        policy: Policy::new(Needs::Index, Writes::Records, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(tag),
    },
    Operation {
        name: "note untag",
        about: "Take a tag off units",
        policy: Policy::new(Needs::Index, Writes::Records, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(untag),
    },
    Operation {
        name: "note list",
        about: "List the notes, each at the place where its unit is now",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(list),
    },
    Operation {
        name: "note find",
        about: "Rank the notes for some words",
        policy: Policy::new(Needs::Index, Writes::Nothing, Callers::Anyone, Spans::Current, IfMasked::Refused),
        handler: &Handler(find),
    },
    Operation {
        name: "note remove",
        about: "Remove notes",
        policy: Policy::new(Needs::Index, Writes::Records, Callers::NoRecipe, Spans::Current, IfMasked::Refused),
        handler: &Handler(remove),
    },
];

#[derive(Args)]
struct AddRequest {
    /// `NAME`, `Class::name`, `FILE@NAME`, `FILE:LINE` or `FILE`
    #[arg(value_name = "UNIT")]
    unit: String,
    /// The note, or @FILE
    #[arg(required_unless_present = "tag")]
    text: Vec<String>,
    /// Tag it; may be repeated
    #[arg(long, value_delimiter = ',')]
    tag: Vec<String>,
}

#[derive(Args)]
struct TagRequest {
    /// One word, such as `key` or `claim-1`
    tag: String,
    /// The units
    #[arg(value_name = "UNIT", required = true)]
    units: Vec<String>,
}

#[derive(Args)]
struct ListRequest {
    /// Only those on this unit
    #[arg(value_name = "UNIT")]
    unit: Option<String>,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Args)]
struct FindRequest {
    /// Any form of a word matches, in a note or its tags
    #[arg(required = true)]
    words: Vec<String>,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Args)]
struct Choice {
    /// Only notes with this tag
    #[arg(long)]
    tag: Option<String>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Args)]
struct RemoveRequest {
    /// As `note list` gives them
    #[arg(value_name = "ID", required = true)]
    ids: Vec<String>,
}

fn notebook<'a>(context: &Context, code: &'a Code) -> Result<Notebook<'a>> {
    Ok(Notebook::new(&code.index, context.indexes().case()?))
}

fn add(request: AddRequest, context: &Context) -> Result<Listing<NoteRow>> {
    let code = context.whole_index()?;
    let text = context.inputs().text(&request.text)?;
    let unit = naming::unit(code.corpus(), &request.unit, context.options.casing())?;
    let line = Stretch::at(code.corpus(), &request.unit).ok().map(|stretch| *stretch.lines.start());
    Ok(receipt(notebook(context, &code)?.add(unit, line, text, &request.tag)?, "Added."))
}

fn tag(request: TagRequest, context: &Context) -> Result<Listing<NoteRow>> {
    let code = context.whole_index()?;
    let units = naming::units(code.corpus(), &request.units, context.options.casing())?;
    Ok(receipt(notebook(context, &code)?.tag(&units, &request.tag)?, "Tagged."))
}

fn untag(request: TagRequest, context: &Context) -> Result<Listing<NoteRow>> {
    let code = context.whole_index()?;
    let units = naming::units(code.corpus(), &request.units, context.options.casing())?;
    Ok(receipt(notebook(context, &code)?.untag(&units, &request.tag)?, "Untagged."))
}

fn remove(request: RemoveRequest, context: &Context) -> Result<Listing<NoteRow>> {
    let code = context.whole_index()?;
    Ok(receipt(notebook(context, &code)?.remove(&request.ids)?, "Removed."))
}

fn list(request: ListRequest, context: &Context) -> Result<Listing<NoteRow>> {
    let code = request.choice.selection.open(context)?;
    let named = |name: &String| naming::unit(code.corpus().unfiltered(), name, context.options.casing());
    let outer = request.unit.as_ref().map(named).transpose()?;
    request.choice.best(context, &code, |note| f32::from(outer.is_none_or(|outer| note.is_within(outer.id))))
}

fn find(request: FindRequest, context: &Context) -> Result<Listing<NoteRow>> {
    let code = request.choice.selection.open(context)?;
    let phrase = request.words.join(" ");
    let words = content_words(&phrase);
    let holds_phrase = |placed: &PlacedNote| placed.note.text.to_lowercase().contains(&phrase.to_lowercase());
    request.choice.best(context, &code, |note| note.share_of(&words) + f32::from(holds_phrase(note)))
}

impl Choice {
    /// The notes that have some merit, best first.
    fn best(&self, context: &Context, code: &Code, merit: impl Fn(&PlacedNote) -> f32) -> Result<Listing<NoteRow>> {
        let mut notes = notebook(context, code)?.all()?;
        notes.retain(|it| {
            it.passes(&code.filter) && merit(it) > 0.0 && self.tag.as_ref().is_none_or(|tag| it.has_tag(tag))
        });
        notes.sort_by_cached_key(|note| -(merit(note) * 1000.0) as i32);
        Ok(Listing::of(notes, self.selection.limit(context, 200), row))
    }
}

fn receipt(touched: Vec<PlacedNote>, done: &str) -> Listing<NoteRow> {
    let remark = (!touched.is_empty()).then(|| done.to_owned());
    Listing { is_receipt: true, ..Listing::of(touched, usize::MAX, row) }.remark(remark)
}
