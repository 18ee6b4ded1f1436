//! Works out which trigrams a file must hold for a regex to match in it. A plan may admit too many
//! files, never too few.

use inquest_index::trigrams::{Trigram, fold};
use inquest_index::{FileId, Index};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::collections::BTreeSet;

/// How many alternative strings are spelt out before a plan settles for less.
const MOST_STRINGS: usize = 32;
const LARGEST_CLASS: usize = 10;

/// The trigrams that a file must hold for a pattern to match in it.
#[derive(Clone, Debug, PartialEq)]
pub enum Plan {
    AnyFile,
    Trigrams(Vec<Trigram>),
    All(Vec<Plan>),
    OneOf(Vec<Plan>),
}

type Strings = BTreeSet<Vec<u8>>;

enum Known {
    /// Every string that it matches, folded.
    Exactly(Strings),
    Needs(Plan),
}

impl Plan {
    pub fn of(hir: &Hir) -> Self {
        study(hir).into_plan()
    }

    /// The files that the plan admits, in order of number. `None` stands for every file.
    pub fn files(&self, index: &Index) -> inquest_index::Result<Option<Vec<FileId>>> {
        Ok(match self {
            Self::AnyFile => None,
            Self::Trigrams(trigrams) => Some(index.files_with_trigrams(trigrams)?),
            Self::All(plans) => {
                let mut common: Option<Vec<FileId>> = None;
                for plan in plans {
                    match (&mut common, plan.files(index)?) {
                        (Some(common), Some(files)) => common.retain(|file| files.binary_search(file).is_ok()),
                        (None, files) => common = files,
                        (Some(_), None) => {}
                    }
                }
                common
            }
            Self::OneOf(plans) => {
                let each: Option<Vec<_>> = plans.iter().map(|plan| plan.files(index)).collect::<Result<_, _>>()?;
                each.map(|each| {
                    let mut files = each.concat();
                    files.sort();
                    files.dedup();
                    files
                })
            }
        })
    }

    fn one_of(plans: Vec<Self>) -> Self {
        if plans.contains(&Self::AnyFile) { Self::AnyFile } else { Self::OneOf(plans) }
    }

    fn all(mut plans: Vec<Self>) -> Self {
        plans.retain(|plan| *plan != Self::AnyFile);
        if plans.is_empty() { Self::AnyFile } else { Self::All(plans) }
    }
}

impl Known {
    fn string(string: Vec<u8>) -> Self {
        Self::Exactly([string].into())
    }

    fn into_plan(self) -> Plan {
        let of_string = |string: &Vec<u8>| match string.array_windows().copied().collect::<BTreeSet<Trigram>>() {
            trigrams if trigrams.is_empty() => Plan::AnyFile,
            trigrams => Plan::Trigrams(trigrams.into_iter().collect()),
        };
        match self {
            Self::Exactly(strings) => Plan::one_of(strings.iter().map(of_string).collect()),
            Self::Needs(plan) => plan,
        }
    }
}

fn study(hir: &Hir) -> Known {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Known::string(Vec::new()),
        HirKind::Literal(literal) => match str::from_utf8(&literal.0) {
            Ok(text) => Known::string(text.chars().map(fold).collect()),
            Err(_) => Known::Needs(Plan::AnyFile),
        },
        HirKind::Class(class) => study_class(class).map_or(Known::Needs(Plan::AnyFile), Known::Exactly),
        HirKind::Capture(capture) => study(&capture.sub),
        HirKind::Repetition(repetition) => match (repetition.min, repetition.max, study(&repetition.sub)) {
            (0, Some(1), Known::Exactly(mut strings)) => {
                strings.insert(Vec::new());
                Known::Exactly(strings)
            }
            (0, ..) => Known::Needs(Plan::AnyFile),
            (.., once) => Known::Needs(once.into_plan()),
        },
        HirKind::Concat(parts) => study_sequence(parts),
        HirKind::Alternation(parts) => {
            let known: Vec<_> = parts.iter().map(study).collect();
            let exact =
                known.iter().map(|known| if let Known::Exactly(strings) = known { Some(strings) } else { None });
            match exact.collect::<Option<Vec<_>>>().map(|sets| sets.into_iter().flatten().cloned().collect::<Strings>())
            {
                Some(strings) if strings.len() <= MOST_STRINGS => Known::Exactly(strings),
                _ => Known::Needs(Plan::one_of(known.into_iter().map(Known::into_plan).collect())),
            }
        }
    }
}

fn study_class(class: &Class) -> Option<Strings> {
    let class = match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class()?,
    };
    let characters: Vec<char> =
        class.iter().flat_map(|range| range.start()..=range.end()).take(4 * LARGEST_CLASS).collect();
    let strings: Strings = characters.iter().map(|&character| vec![fold(character)]).collect();
    (characters.len() < 4 * LARGEST_CLASS && strings.len() <= LARGEST_CLASS).then_some(strings)
}

fn study_sequence(parts: &[Hir]) -> Known {
    let mut needs = Vec::new();
    let mut run = Strings::from([Vec::new()]);
    for part in parts {
        match study(part) {
            Known::Exactly(next) if run.len() * next.len() <= MOST_STRINGS => {
                run = run.iter().flat_map(|head| next.iter().map(move |tail| [&head[..], tail].concat())).collect();
            }
            Known::Exactly(next) => needs.push(Known::Exactly(std::mem::replace(&mut run, next)).into_plan()),
            Known::Needs(plan) => {
                needs.extend([Known::Exactly(std::mem::replace(&mut run, [Vec::new()].into())).into_plan(), plan]);
            }
        }
    }
    if needs.is_empty() {
        return Known::Exactly(run);
    }
    needs.push(Known::Exactly(run).into_plan());
    Known::Needs(Plan::all(needs))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admits(plan: &Plan, text: &str) -> bool {
        let folded: Vec<u8> = text.chars().map(fold).collect();
        match plan {
            Plan::AnyFile => true,
            Plan::Trigrams(trigrams) => trigrams.iter().all(|trigram| folded.array_windows().any(|it| it == trigram)),
            Plan::All(plans) => plans.iter().all(|plan| admits(plan, text)),
            Plan::OneOf(plans) => plans.iter().any(|plan| admits(plan, text)),
        }
    }

    fn plan(regex: &str) -> Plan {
        Plan::of(&regex_syntax::parse(regex).unwrap())
    }

    #[test]
    fn a_plan_rules_out_files_without_the_literals() {
        let plan = plan(r"(?i)^\s*(read|write)_\w+lock");
        assert!(admits(&plan, "READ_spinlock") && admits(&plan, "write_ lock"));
        assert!(!admits(&plan, "read_spin") && !admits(&plan, "open_spinlock"));
    }

    fn random_regex(random: &mut fastrand::Rng, depth: u32) -> String {
        let mut part = || match random.u32(..if depth == 0 { 6 } else { 8 }) {
            0..4 => random.choice(["a", "b", "ab", "ba", "k", "É", "aab"]).unwrap().to_owned(),
            4..6 => random.choice(["[ab]", ".", r"\b", "[^a]", "a?", "b+", "^"]).unwrap().to_owned(),
            _ => {
                let left = random_regex(random, depth - 1);
                let right = random_regex(random, depth - 1);
                format!("({left}|{right}){}", random.choice(["", "", "?", "+", "*", "{2}"]).unwrap())
            }
        };
        [part(), part(), part()].concat()
    }

    #[test]
    fn a_plan_never_rules_out_a_match() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut matches = 0;
        for _ in 0..400 {
            let source = format!("(?i){}", random_regex(&mut random, 2));
            let plan = plan(&source);
            let regex = regex_automata::meta::Regex::new(&source).unwrap();
            for _ in 0..100 {
                let text: String =
                    (0..12).filter_map(|_| random.choice(['a', 'a', 'A', 'b', 'b', 'é', '\u{212a}', ' '])).collect();
                matches += usize::from(regex.is_match(&text));
                assert!(!regex.is_match(&text) || admits(&plan, &text), "{source} on {text:?}");
            }
        }
        assert!(matches > 1000, "only {matches} cases matched");
    }
}
