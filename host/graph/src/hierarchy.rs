//! Bases and subclasses, and the methods that override one another.

use crate::{Graph, Resolution, Result};
use foldhash::HashSet;
use inquest_index::UnitRef;
use inquest_syntax::UnitKind;

/// A base or subclass. They come in the order of a walk from the top of the tree down.
pub struct Relative<'a> {
    pub name: String,
    /// None for a base that is not in the code.
    pub unit: Option<UnitRef<'a>>,
    /// 1 for a direct one.
    pub depth: u32,
    pub resolution: Resolution,
}

fn sureness(sure: bool) -> Resolution {
    if sure { Resolution::Exact } else { Resolution::Likely }
}

/// Depth first, visiting each class once.
fn descend<'a>(
    first: Vec<Relative<'a>>,
    next: impl Fn(UnitRef<'a>) -> Result<Vec<Relative<'a>>>,
) -> Result<Vec<Relative<'a>>> {
    let mut waiting: Vec<_> = first.into_iter().rev().collect();
    let mut seen = HashSet::default();
    let mut found: Vec<_> = Vec::new();
    while let Some(relative) = waiting.pop() {
        match relative.unit {
            Some(unit) if !seen.insert(unit.id) => continue,
            Some(unit) => {
                waiting.extend(next(unit)?.into_iter().rev().map(|it| Relative { depth: relative.depth + 1, ..it }))
            }
            None => {}
        }
        found.push(relative);
    }
    Ok(found)
}

impl<'a> Graph<'a> {
    pub fn bases(&self, class: UnitRef<'a>) -> Result<Vec<Relative<'a>>> {
        let direct = |class| {
            let relatives = self.bases_of(class)?.into_iter().map(|base| {
                let resolution = if base.unit.is_some() { sureness(base.sure) } else { Resolution::Unresolved };
                Relative { name: base.name, unit: base.unit, depth: 1, resolution }
            });
            Ok(relatives.collect())
        };
        descend(direct(class)?, direct)
    }

    /// Finds the subclasses of a class. A base from a library has a name and no unit.
    pub fn subclasses(&self, name: &str, class: Option<UnitRef<'a>>) -> Result<Vec<Relative<'a>>> {
        let direct = |name: &str, class| {
            let relative = |(unit, sure): (UnitRef<'a>, bool)| Relative {
                name: unit.name().to_owned(),
                unit: Some(unit),
                depth: 1,
                resolution: sureness(sure),
            };
            Ok(self.derived_from(name, class)?.into_iter().map(relative).collect())
        };
        descend(direct(name, class)?, |unit| direct(unit.name(), Some(unit)))
    }

    fn can_override(&self, method: UnitRef) -> bool {
        method.kind() == UnitKind::Method && !self.is_constructor(method)
    }

    /// The methods of its bases that a method replaces, and whether any base is outside the code.
    pub fn overridden(&self, method: UnitRef<'a>) -> Result<(Vec<UnitRef<'a>>, bool)> {
        let own = if self.can_override(method) { self.classes_around(method)?.into_iter().next() } else { None };
        let bases = own.map(|own| self.lineage(&own)).transpose()?.unwrap_or_default();
        let each = bases
            .iter()
            .skip(1)
            .map(|base| self.members(method.file(), base, method.name()))
            .collect::<Result<Vec<_>>>()?;
        let overloads = self.linkage(method.file()).overloads;
        let replaced = each
            .into_iter()
            .flatten()
            .filter(|base| base.id != method.id && (!overloads || base.arity().most == method.arity().most));
        Ok((replaced.collect(), bases.iter().skip(1).any(|base| base.unit.is_none())))
    }

    /// The methods that a call to this one may reach instead.
    pub fn overriders(&self, method: UnitRef<'a>) -> Result<Vec<UnitRef<'a>>> {
        let mut found = Vec::new();
        for other in self.named(method.name(), method.file(), |other| {
            other.id != method.id && self.can_override(method) && self.can_override(other)
        })? {
            if self.overridden(other)?.0.iter().any(|base| base.id == method.id) {
                found.push(other);
            }
        }
        Ok(found)
    }
}
