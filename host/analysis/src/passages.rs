//! Where in a function a claim's words stand: in its name, in its leading comment, and in each statement.

use crate::lexicon::{ConceptHit, Lexicon};
use crate::statements::{self, Kind, Source, Statement};
use foldhash::HashMap;
use inquest_index::UnitRef;
use inquest_index::words::{self, Place};
use inquest_search::rank::weights::CLAIM;
use inquest_syntax::Span;

/// The lines of code in one passage.
const PASSAGE_LINES: usize = 12;

/// What one function holds of a claim. Each list of hits has a concept at most once.
#[derive(Default)]
pub struct Passages {
    /// For each word of its name.
    pub name: Vec<Vec<ConceptHit>>,
    /// In its name, its class's, its heading and its leading comment.
    pub title: Vec<ConceptHit>,
    pub statements: Vec<Statement>,
    /// For each statement.
    pub hits: Vec<Vec<ConceptHit>>,
    /// The uses of each concept, weighted by their places.
    pub uses: Vec<ConceptHit>,
    /// The concepts that stand side by side, sorted.
    pub pairs: Vec<(usize, usize)>,
    pub words: usize,
}

impl Passages {
    /// The positions of the statements in each run of about a screenful that begins with a hit.
    pub fn runs(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        (0..self.statements.len()).filter(|&first| !self.hits[first].is_empty()).map(|first| {
            let mut lines = 0;
            let fits = |statement: &&Statement| {
                lines += if statement.kind == Kind::Code { statement.length() } else { 1 };
                lines <= PASSAGE_LINES
            };
            first..first + self.statements[first..].iter().take_while(fits).count().max(1)
        })
    }
}

/// Keeps the best hit of each concept.
pub fn best_of<'h>(hits: impl IntoIterator<Item = &'h ConceptHit>) -> Vec<ConceptHit> {
    merge(hits.into_iter().copied().collect(), f32::max)
}

fn merge(mut hits: Vec<ConceptHit>, join: fn(f32, f32) -> f32) -> Vec<ConceptHit> {
    hits.sort_by_key(|hit| hit.concept);
    hits.dedup_by(|next, kept| {
        let is_same = next.concept == kept.concept;
        if is_same {
            kept.worth = join(kept.worth, next.worth);
        }
        is_same
    });
    hits
}

/// Reads functions against one lexicon, and remembers what each identifier showed.
pub struct Reader<'l> {
    lexicon: &'l Lexicon,
    /// For each word of an identifier.
    known: HashMap<String, Vec<Vec<ConceptHit>>>,
}

impl<'l> Reader<'l> {
    pub fn new(lexicon: &'l Lexicon) -> Self {
        Self { lexicon, known: HashMap::default() }
    }

    pub fn read(&mut self, unit: UnitRef, source: &Source) -> Passages {
        let mut passages = Passages { statements: statements::of(unit, source), ..Passages::default() };
        passages.name = self.hits_by_word(unit.name());
        let mut title = passages.name.concat();
        add_uses(&mut passages.uses, &title, Place::Name);
        title.extend(self.hits_by_word(unit.owner()).concat());
        let leading_comment = Span::new(unit.extent().start, unit.span().start);
        title.extend(self.scan(source, leading_comment, Some(Place::Documentation), &mut passages));

        for position in 0..passages.statements.len() {
            let Statement { kind, first, last, .. } = passages.statements[position];
            let place = (kind == Kind::Heading).then_some(Place::Signature);
            let hits = self.scan(source, source.lines.span(first, last), place, &mut passages);
            if matches!(kind, Kind::Heading | Kind::Documentation) {
                title.extend(hits);
                passages.hits.push(Vec::new());
            } else {
                passages.hits.push(best_of(&hits));
            }
        }
        passages.title = best_of(&title);
        passages.uses = merge(passages.uses, |a, b| a + b);
        passages.pairs.sort_unstable();
        passages.pairs.dedup();
        passages
    }

    /// The hits in a stretch of text, which are also added to the function's totals.
    fn scan(&mut self, source: &Source, span: Span, place: Option<Place>, passages: &mut Passages) -> Vec<ConceptHit> {
        let mut found = Vec::new();
        let mut previous = None;
        for (offset, identifier) in words::identifiers(span.of(source.text)) {
            for hits in self.hits_of(identifier) {
                passages.words += 1;
                let concept = hits.iter().max_by(|a, b| a.worth.total_cmp(&b.worth)).map(|hit| hit.concept);
                if let (Some(a), Some(b)) = (previous, concept) {
                    passages.pairs.push((usize::min(a, b), usize::max(a, b)));
                }
                previous = concept;
                if !hits.is_empty() {
                    let place = place.unwrap_or_else(|| source.place_of(span.start + offset as u32));
                    add_uses(&mut passages.uses, hits, place);
                    found.extend(hits);
                }
            }
        }
        found
    }

    pub fn hits_in(&mut self, text: &str) -> Vec<ConceptHit> {
        best_of(self.hits_by_word(text).iter().flatten())
    }

    fn hits_by_word(&mut self, text: &str) -> Vec<Vec<ConceptHit>> {
        words::identifiers(text).flat_map(|(_, identifier)| self.hits_of(identifier).to_vec()).collect()
    }

    pub fn hits_of(&mut self, identifier: &str) -> &[Vec<ConceptHit>] {
        if !self.known.contains_key(identifier) {
            let mut by_word: Vec<Vec<ConceptHit>> = Vec::new();
            words::split(identifier, |word| by_word.push(self.lexicon.hits(word)));
            // `threadpool` in a claim is `thread_pool` in the code.
            if let (Some(compound), Some(first)) = (words::compound(identifier), by_word.first_mut()) {
                first.extend(self.lexicon.hits_of_stem(&compound));
            }
            self.known.insert(identifier.to_owned(), by_word);
        }
        &self.known[identifier]
    }
}

fn add_uses(uses: &mut Vec<ConceptHit>, hits: &[ConceptHit], place: Place) {
    let weight = CLAIM.places[place as usize];
    uses.extend(hits.iter().map(|hit| ConceptHit { worth: hit.worth * weight, ..*hit }));
}
