//! Recognises a claim's words in the text of the code, and says what each is worth to each element.

use crate::Result;
use crate::claim::Claim;
use crate::concepts::{Concepts, LEADING_TRUST, WeightedQuery};
use foldhash::HashMap;
use inquest_index::words;
use inquest_search::rank::weights::{CLAIM, UNKNOWN_RARITY};
use inquest_search::rank::{Concept, Semantics};
use inquest_search::{Corpus, stopwords};
use inquest_syntax::Term;

/// Code shortens words, as `alloc`, and runs them together, as `maxmemory`.
const SHORTEST_ABBREVIATION: usize = 3;
const SHORTEST_PART: usize = 4;
const ABBREVIATION_WORTH: f32 = 0.6;
const PART_WORTH: f32 = 0.7;
/// In a tree of a few functions no word is rare, and each is still a clue.
const LEAST_RARITY: f32 = 0.5;

/// How far some text shows one concept: 1 for the word itself, and less for a stand-in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConceptHit {
    pub concept: usize,
    pub worth: f32,
}

/// One element, or the whole claim, in one wording.
#[derive(Default)]
pub struct Query {
    /// By concept: its share of the query. They add up to 1, unless the query is empty.
    pub shares: Vec<f32>,
    /// Concepts that stand side by side.
    pub pairs: Vec<(usize, usize)>,
    /// Empty where the index has no vectors.
    pub vector: Vec<f32>,
}

impl Query {
    pub fn share_of(&self, hit: &ConceptHit) -> f32 {
        self.shares[hit.concept] * hit.worth
    }

    /// The share of the query that these hits show. Each must be of another concept.
    pub fn share_in(&self, hits: &[ConceptHit]) -> f32 {
        hits.iter().map(|hit| self.share_of(hit)).sum()
    }

    pub fn concept_count(&self) -> usize {
        self.shares.iter().filter(|&&share| share > 0.0).count()
    }
}

/// An element in the claim's words, and in a programmer's.
pub struct ElementQueries {
    pub own: Query,
    pub plain: Query,
    /// How far `plain` counts, from 0 to 1.
    pub trust: f32,
}

impl ElementQueries {
    /// The wording that counts for more.
    pub fn leading(&self) -> &Query {
        if self.trust > LEADING_TRUST { &self.plain } else { &self.own }
    }
}

struct Entry {
    word: String,
    stem: String,
    rarity: f32,
}

/// The words of one claim, weighed against one index.
pub struct Lexicon {
    /// By concept.
    entries: Vec<Entry>,
    by_stem: HashMap<String, Vec<ConceptHit>>,
    pub(crate) whole: Query,
    pub(crate) elements: Vec<ElementQueries>,
    /// The positions of the elements after the preamble.
    pub(crate) steps: Vec<usize>,
    /// None where the claim has no restatement.
    trust: Option<f32>,
}

impl Lexicon {
    /// `rarity` has each word of the claim that the code uses.
    pub(crate) fn new(
        corpus: Corpus,
        claim: &Claim,
        concepts: &Concepts,
        semantics: Option<Semantics>,
        rarity: &HashMap<String, f32>,
    ) -> Result<Self> {
        let unknown = UNKNOWN_RARITY * (corpus.index.unit_count() as f32 + 1.0).ln();
        let mut lexicon = Self {
            entries: Vec::new(),
            by_stem: HashMap::default(),
            whole: Query::default(),
            elements: Vec::new(),
            steps: claim.steps(),
            trust: (!claim.restatement.is_empty()).then_some(concepts.trust),
        };
        for concept in &concepts.all {
            lexicon.add(concept, rarity, unknown);
        }

        let query = |lexicon: &Self, weighted: &WeightedQuery, terms: &[Term]| -> Result<Query> {
            let mut query = lexicon.query(&weighted.concepts, terms);
            if let Some(semantics) = semantics.filter(|_| !weighted.concepts.is_empty()) {
                query.vector = semantics.query(corpus, &weighted.text, &weighted.concepts, rarity, &CLAIM)?;
            }
            Ok(query)
        };
        let all_terms: Vec<Term> = claim.own_terms().chain(claim.plain_terms()).cloned().collect();
        lexicon.whole = query(&lexicon, &concepts.of_whole(), &all_terms)?;
        for (position, element) in claim.elements().iter().enumerate() {
            let plain = claim.plain(position);
            let own = query(&lexicon, &concepts.of_terms(&element.text, &element.terms), &element.terms)?;
            let plain = query(&lexicon, &concepts.of_terms(&plain.text, &plain.terms), &plain.terms)?;
            lexicon.elements.push(ElementQueries { own, plain, trust: concepts.trust_in(position) });
        }
        lower_common_shares(lexicon.elements.iter_mut().map(|element| &mut element.own).collect());
        lower_common_shares(lexicon.elements.iter_mut().map(|element| &mut element.plain).collect());
        Ok(lexicon)
    }

    fn add(&mut self, concept: &Concept, rarity: &HashMap<String, f32>, unknown: f32) {
        let number = self.entries.len();
        let own_rarity = rarity.get(&concept.word).copied().unwrap_or(unknown).max(LEAST_RARITY);
        let own_stem = words::stem(&concept.word);
        for (word, worth) in concept.forms() {
            let stem = words::stem(word);
            let hit = if stem == own_stem {
                ConceptHit { concept: number, worth: 1.0 }
            } else {
                // A common word shows little, however rare the word that it stands for.
                let Some(rarity) = rarity.get(word) else { continue };
                ConceptHit { concept: number, worth: worth * (rarity / own_rarity).min(1.0).sqrt() }
            };
            self.by_stem.entry(stem).or_default().push(hit);
        }
        self.entries.push(Entry { word: concept.word.clone(), stem: own_stem, rarity: own_rarity });
    }

    fn query(&self, concepts: &[Concept], terms: &[Term]) -> Query {
        let mut shares = vec![0.0; self.entries.len()];
        for concept in concepts {
            if let Some(number) = self.number_of(&concept.word) {
                // Holding many of the words says more than holding the rarest, hence the root.
                shares[number] = (concept.weight * self.entries[number].rarity).sqrt();
            }
        }
        scale_to_one(&mut shares);
        let mut pairs = Vec::new();
        for term in terms.iter().filter(|term| term.stands_for.is_none()) {
            let numbers: Vec<usize> = words::words(&term.text).iter().filter_map(|word| self.number_of(word)).collect();
            pairs.extend(numbers.windows(2).map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))));
        }
        pairs.sort_unstable();
        pairs.dedup();
        Query { shares, pairs, vector: Vec::new() }
    }

    fn number_of(&self, word: &str) -> Option<usize> {
        let stem = words::stem(word);
        self.by_stem.get(&stem)?.iter().map(|hit| hit.concept).find(|&concept| self.entries[concept].stem == stem)
    }

    /// Whether the restatement looks like another claim's.
    pub fn is_restatement_doubted(&self) -> bool {
        self.trust.is_some_and(|trust| trust < LEADING_TRUST)
    }

    pub(crate) fn trust(&self) -> f32 {
        self.trust.unwrap_or(0.0)
    }

    /// The concepts that a whole word of the code shows.
    pub(crate) fn hits_of_stem(&self, word: &str) -> &[ConceptHit] {
        self.by_stem.get(&words::stem(word)).map_or(&[], Vec::as_slice)
    }

    /// The same, with those that it shortens or holds as a part.
    pub(crate) fn hits(&self, word: &str) -> Vec<ConceptHit> {
        let mut hits = self.hits_of_stem(word).to_vec();
        if word.len() < SHORTEST_ABBREVIATION || hits.iter().any(|hit| hit.worth == 1.0) || stopwords::is_ordinary(word)
        {
            return hits;
        }
        for (concept, entry) in self.entries.iter().enumerate() {
            if entry.word.starts_with(word) {
                hits.push(ConceptHit { concept, worth: ABBREVIATION_WORTH });
            } else if entry.stem.len() >= SHORTEST_PART && word.contains(&entry.stem) {
                hits.push(ConceptHit { concept, worth: PART_WORTH });
            }
        }
        hits
    }
}

/// A word that every element has says where the claim is implemented, and not where this element is.
fn lower_common_shares(mut queries: Vec<&mut Query>) {
    let concepts = queries.first().map_or(0, |query| query.shares.len());
    let holding = |concept: usize| queries.iter().filter(|query| query.shares[concept] > 0.0).count().max(1);
    let holders: Vec<usize> = (0..concepts).map(holding).collect();
    for query in &mut queries {
        for (share, &holders) in query.shares.iter_mut().zip(&holders) {
            *share /= (holders as f32).sqrt();
        }
        scale_to_one(&mut query.shares);
    }
}

fn scale_to_one(shares: &mut [f32]) {
    let sum = shares.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    for share in shares.iter_mut() {
        *share /= sum;
    }
}
