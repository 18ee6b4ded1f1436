//! Pairs the functions of two indexes: two versions, or two parties' code.

use super::{Fingerprint, near, overlap, prints};
use crate::Result;
use foldhash::HashMap;
use inquest_evidence::Labels;
use inquest_index::{UnitRef, words};
use inquest_search::Corpus;
use inquest_syntax::{UnitFlags, UnitKind};
use serde::Serialize;
use std::hash::Hash;

/// The fewest tokens, and the least likeness, on which functions of different names are paired: by their
/// wording, and by their form alone.
const BY_WORDING: (usize, f32) = (20, 0.55);
const BY_FORM: (usize, f32) = (40, 0.8);
/// A function of the same name in another place is the same function if it has kept this much.
const NAMESAKE: f32 = 0.3;

/// What became of a function between two versions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    Changed,
    Renamed,
    /// To another file or class.
    Moved,
    Added,
    Removed,
    Unchanged,
}

impl Change {
    pub const ALL: [Self; 6] = [Self::Changed, Self::Renamed, Self::Moved, Self::Added, Self::Removed, Self::Unchanged];

    pub fn name(self) -> &'static str {
        ["changed", "renamed", "moved", "added", "removed", "unchanged"][self as usize]
    }
}

/// A function in the old code and its counterpart in the new. Either may be missing.
pub struct Pair<'a> {
    pub change: Change,
    pub old: Option<UnitRef<'a>>,
    pub new: Option<UnitRef<'a>>,
    /// Of their wording, and of their form with names and literals left out. Comments and layout never count.
    pub similarity: Option<(f32, f32)>,
    /// An accessor, a stub without a body, or generated code.
    pub is_boilerplate: bool,
}

struct Matching<'p, 'a> {
    sides: [&'p [Fingerprint<'a>]; 2],
    taken: [Vec<bool>; 2],
    pairs: Vec<(usize, usize)>,
}

impl<'p, 'a> Matching<'p, 'a> {
    fn free(&self, side: usize) -> impl Iterator<Item = (usize, &'p Fingerprint<'a>)> {
        self.sides[side].iter().enumerate().filter(move |(position, _)| !self.taken[side][*position])
    }

    /// Takes the most alike first.
    fn take(&mut self, candidates: Vec<(usize, usize)>, accept: impl Fn(&Fingerprint, &Fingerprint) -> bool) {
        let [old, new] = self.sides;
        let merit = |a: &Fingerprint, b: &Fingerprint| {
            overlap(&a.wording, &b.wording)
                + overlap(&a.form, &b.form)
                + 0.01 * f32::from(a.unit.file().path() == b.unit.file().path())
        };
        let mut scored: Vec<_> = candidates
            .into_iter()
            .filter(|&(a, b)| accept(&old[a], &new[b]))
            .map(|(a, b)| (merit(&old[a], &new[b]), a, b))
            .collect();
        scored.sort_by(|x, y| y.0.total_cmp(&x.0).then((x.1, x.2).cmp(&(y.1, y.2))));
        for (_, a, b) in scored {
            if !self.taken[0][a] && !self.taken[1][b] {
                (self.taken[0][a], self.taken[1][b]) = (true, true);
                self.pairs.push((a, b));
            }
        }
    }

    fn by_key<K: Hash + Eq>(
        &mut self,
        key: impl Fn(&'p Fingerprint<'a>) -> K,
        accept: impl Fn(&Fingerprint, &Fingerprint) -> bool,
    ) {
        /// Of many with one key, each is tried only against those about as far down the other side.
        const WINDOW: usize = 32;
        let mut groups: HashMap<K, [Vec<usize>; 2]> = HashMap::default();
        for side in [0, 1] {
            for (position, print) in self.free(side) {
                groups.entry(key(print)).or_default()[side].push(position);
            }
        }
        let pairs = groups.values().flat_map(|[old, new]| {
            old.iter().enumerate().flat_map(|(rank, &a)| {
                new.iter().skip(rank.saturating_sub(WINDOW)).take(2 * WINDOW).map(move |&b| (a, b))
            })
        });
        self.take(pairs.collect(), accept);
    }

    fn by_likeness(&mut self, set: fn(&'p Fingerprint<'a>) -> &'p [u32], (fewest, least): (usize, f32)) {
        let free: Vec<_> = (0..2)
            .flat_map(|side| {
                self.free(side)
                    .filter(|(_, it)| it.tokens >= fewest)
                    .map(move |(position, print)| (side, position, set(print)))
            })
            .collect();
        let near = near::candidates(&free.iter().map(|it| it.2).collect::<Vec<_>>())
            .into_iter()
            .map(|(a, b)| (free[a], free[b]));
        let across = near.filter(|(a, b)| a.0 != b.0 && overlap(a.2, b.2) >= least).map(|(a, b)| (a.1, b.1));
        self.take(across.collect(), |a, b| a.tokens.min(b.tokens) * 2 > a.tokens.max(b.tokens));
    }
}

fn is_boilerplate(print: &Fingerprint) -> bool {
    let unit = print.unit;
    let verb = words::words(print.unit.name()).into_iter().next().unwrap_or_default();
    let is_accessor = !unit.owner().is_empty()
        && print.tokens <= 24
        && unit.arithmetic() == 0
        && ["get", "set", "is", "has"].contains(&verb.as_str());
    let is_stub =
        unit.flags().has(UnitFlags::BODILESS) && unit.parent().is_none_or(|it| it.kind() != UnitKind::Interface);
    is_accessor || is_stub || [Labels::GENERATED, Labels::MINIFIED].iter().any(|&label| unit.file().labels().has(label))
}

/// Every function of either side once, by change and then by place.
pub fn compare<'a>(old: Corpus<'a>, new: Corpus<'a>) -> Result<Vec<Pair<'a>>> {
    let old = prints(old)?;
    let new = prints(new)?;
    let mut matching =
        Matching { sides: [&old, &new], taken: [vec![false; old.len()], vec![false; new.len()]], pairs: Vec::new() };
    let place = |print: &Fingerprint<'a>| (print.unit.file().path(), print.unit.qualified());
    matching.by_key(|print| (place(print), print.exact), |_, _| true);
    matching.by_key(place, |_, _| true);
    matching.by_key(|print| (print.unit.qualified(), print.exact), |_, _| true);
    matching.by_key(
        |print| print.nameless,
        |a, b| a.tokens >= BY_WORDING.0 || (a.unit.file().path() == b.unit.file().path() && !is_boilerplate(a)),
    );
    matching.by_key(
        |print| print.unit.name(),
        |a, b| a.tokens >= BY_WORDING.0 && overlap(&a.wording, &b.wording) >= NAMESAKE,
    );
    matching.by_likeness(|print| &print.wording, BY_WORDING);
    matching.by_likeness(|print| &print.form, BY_FORM);

    let paired = matching.pairs.iter().map(|&(a, b)| (&old[a], &new[b])).map(|(a, b)| {
        let change = match (a.unit.name() == b.unit.name(), place(a) == place(b)) {
            (false, _) => Change::Renamed,
            (true, false) => Change::Moved,
            (true, true) if a.exact == b.exact => Change::Unchanged,
            (true, true) => Change::Changed,
        };
        // Runs are sets, so two functions can share them all and still differ.
        let similarity = [(a.nameless == b.nameless, &a.wording, &b.wording), (a.shape == b.shape, &a.form, &b.form)];
        let [wording, form] = similarity.map(|(same, a, b)| if same { 1.0 } else { overlap(a, b).min(0.99) });
        Pair {
            change,
            old: Some(a.unit),
            new: Some(b.unit),
            similarity: Some((wording, form)),
            is_boilerplate: is_boilerplate(a) && is_boilerplate(b),
        }
    });
    let alone = |print: &Fingerprint<'a>, change| {
        let old = (change == Change::Removed).then_some(print.unit);
        let new = (change == Change::Added).then_some(print.unit);
        Pair { change, old, new, similarity: None, is_boilerplate: is_boilerplate(print) }
    };
    let unpaired = [Change::Removed, Change::Added]
        .into_iter()
        .enumerate()
        .flat_map(|(side, change)| matching.free(side).map(move |(_, print)| alone(print, change)));
    let mut pairs: Vec<Pair> = paired.chain(unpaired).collect();
    pairs.sort_by_key(|pair| (pair.change, pair.new.or(pair.old).map(|unit| unit.position())));
    Ok(pairs)
}
