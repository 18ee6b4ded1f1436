//! What other files need to know of a file, without its calls.

use foldhash::HashMap;
use inquest_index::{FileRef, UnitId, UnitRef};
use inquest_syntax::{Import, Outline};

/// A file's package, imports and types, which resolving a call into it or out of it needs.
pub struct FileScope {
    pub package: String,
    pub imports: Vec<Import>,
    first_unit: usize,
    /// By unit, after the file's own: the type that it returns, and its bases.
    types: Vec<(String, Vec<String>)>,
    /// The type of each class's fields.
    fields: HashMap<(UnitId, String), String>,
}

impl FileScope {
    pub fn new(file: FileRef, outline: Outline) -> Self {
        let typed = outline.variables.into_iter().filter(|variable| !variable.type_name.is_empty());
        let fields = typed.filter_map(|variable| {
            let class = file.unit_at(variable.span.start)?.and_ancestors().find(|unit| unit.kind().is_class())?;
            Some(((class.id, variable.name), variable.type_name))
        });
        Self {
            package: outline.package,
            imports: outline.imports,
            first_unit: file.units().next().map_or(0, |unit| unit.id.index()),
            fields: fields.collect(),
            types: outline.units.into_iter().map(|unit| (unit.returns, unit.bases)).collect(),
        }
    }

    fn types_of(&self, unit: UnitRef) -> Option<&(String, Vec<String>)> {
        self.types.get(unit.id.index().checked_sub(self.first_unit + 1)?)
    }

    pub fn returns(&self, function: UnitRef) -> &str {
        self.types_of(function).map_or("", |(returns, _)| returns)
    }

    pub fn bases(&self, class: UnitRef) -> &[String] {
        self.types_of(class).map_or(&[], |(_, bases)| bases)
    }

    pub fn field(&self, class: UnitRef, name: &str) -> Option<&str> {
        self.fields.get(&(class.id, name.to_owned())).map(String::as_str)
    }

    /// The import that gives a name to this file, and what its module calls it.
    pub fn binding(&self, local: &str) -> Option<(&Import, &str)> {
        self.imports.iter().find_map(|import| {
            Some((import, import.bindings.iter().find(|it| it.local == local && it.name != "*")?.name.as_str()))
        })
    }

    pub fn wildcards(&self) -> impl Iterator<Item = &Import> {
        self.imports.iter().filter(|import| import.bindings.iter().any(|binding| binding.name == "*"))
    }

    /// The import that a receiver such as `np.linalg` starts with, and the names that follow its module's own.
    pub fn module_named<'q>(&'q self, qualifier: &'q str) -> Option<(&'q Import, Vec<&'q str>)> {
        let names = |text: &'q str| text.split(['.', ':']).filter(|name| !name.is_empty());
        let aliased = self.imports.iter().filter(|import| !import.alias.is_empty()).filter_map(|import| {
            let rest =
                qualifier.strip_prefix(&import.alias).filter(|rest| rest.is_empty() || rest.starts_with(['.', ':']))?;
            Some((import, names(rest).collect::<Vec<_>>()))
        });
        aliased.min_by_key(|(_, rest)| rest.len()).or_else(|| {
            let mut chain = names(qualifier);
            let (import, name) = self.binding(chain.next()?)?;
            Some((import, std::iter::once(name).filter(|&name| name != "default").chain(chain).collect()))
        })
    }
}
