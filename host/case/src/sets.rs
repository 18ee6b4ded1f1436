//! Sets of units that are kept under names.

use crate::{Case, Error, Records, SavedSet};

fn number_of(sets: &Records<SavedSet>, name: &str) -> Option<u64> {
    sets.iter().find(|(_, set)| set.name == name).map(|(number, _)| *number)
}

fn take(sets: &mut Records<SavedSet>, name: &str) -> Result<SavedSet, Error> {
    let taken = number_of(sets, name).and_then(|number| sets.remove(&number));
    taken.ok_or_else(|| Error::NoSuchSet { name: name.to_owned() })
}

impl Case {
    pub fn set_named(&self, name: &str) -> Result<SavedSet, Error> {
        take(&mut self.table()?, name)
    }

    /// Fails if a set has this one's name already.
    pub fn add_set(&self, set: SavedSet) -> Result<(), Error> {
        self.change(|sets: &mut Records<SavedSet>| {
            if number_of(sets, &set.name).is_some() {
                return Err(Error::SetExists { name: set.name });
            }
            Case::add(sets, set);
            Ok(())
        })
    }

    /// Takes the place of any set of the same name.
    pub fn put_set(&self, set: SavedSet) -> Result<(), Error> {
        self.change(|sets: &mut Records<SavedSet>| {
            if let Some(number) = number_of(sets, &set.name) {
                sets.insert(number, set);
            } else {
                Case::add(sets, set);
            }
            Ok(())
        })
    }

    pub fn remove_set(&self, name: &str) -> Result<SavedSet, Error> {
        self.change(|sets: &mut Records<SavedSet>| take(sets, name))
    }
}
