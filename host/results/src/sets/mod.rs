//! Results as values: what scripts combine, and what the shell's numbers name.

mod cell;
mod row;
mod steps;
mod table;

pub use row::{Row, UNIT_FIELDS};
pub use steps::CallGraphs;

use crate::report::{Render, Report};
use foldhash::HashSet;
use inquest_console::Page;
use inquest_index::Index;
use serde_json::{Map, Value};
use std::sync::Arc;

/// Any result as a value. Its rows are tied to units of an index, where they have any.
#[derive(Clone, Default)]
pub struct ResultSet {
    rows: Arc<Vec<Row>>,
    /// The document's other fields.
    fields: Arc<Map<String, Value>>,
    /// While the rows are as the operation gave them, it renders them.
    report: Option<Arc<dyn Report>>,
    /// Once these are chosen, it is shown as a table.
    columns: Option<Arc<Vec<String>>>,
}

impl ResultSet {
    pub fn new(rows: Vec<Row>) -> Self {
        Self::default().with_rows(rows)
    }

    /// Of an operation that has just run on this index.
    pub fn of(index: Option<Arc<Index>>, report: Arc<dyn Report>) -> Self {
        let index = index.filter(|_| !report.is_foreign());
        let mut fields = Map::new();
        let mut rows = Vec::new();
        if let Some(index) = &index
            && let Some(units) = report.units()
        {
            fields.insert("total".into(), report.total().unwrap_or(units.len()).into());
            rows.extend(units.into_iter().map(|id| Row::of_unit(index, id)));
        } else if let Value::Object(document) = report.to_json() {
            fields = document;
            if let Some(Value::Array(results)) = fields.shift_remove("results") {
                rows.extend(results.into_iter().map(|row| Row::of_json(index.as_ref(), row)));
            }
        }
        Self { rows: rows.into(), fields: fields.into(), report: Some(report), columns: None }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn fields(&self) -> &Map<String, Value> {
        &self.fields
    }

    /// Other rows, with this one's fields and columns.
    pub fn with_rows(&self, rows: Vec<Row>) -> Self {
        let mut fields = (*self.fields).clone();
        fields.insert("total".into(), rows.len().into());
        Self { rows: rows.into(), fields: fields.into(), report: None, columns: self.columns.clone() }
    }

    /// Other rows, which still answer the claim that these do.
    fn derived(&self, rows: Vec<Row>) -> Self {
        let claim =
            self.fields.iter().filter(|(name, _)| *name == "claim").map(|(name, it)| (name.clone(), it.clone()));
        Self { fields: Arc::new(claim.collect()), ..Self::default() }.with_rows(rows)
    }

    fn retain(&self, test: impl Fn(&Row) -> bool) -> Self {
        self.with_rows(self.rows.iter().filter(|row| test(row)).cloned().collect())
    }

    /// The rows that the other set has too.
    pub fn intersection(&self, other: &Self) -> Self {
        self.retain(other.meets())
    }

    /// The rows that the other set lacks.
    pub fn difference(&self, other: &Self) -> Self {
        let meets = other.meets();
        self.retain(|row| !meets(row))
    }

    /// Tells whether a row is one of these. A line and a unit meet where the line is the unit's.
    fn meets(&self) -> impl Fn(&Row) -> bool {
        let own: HashSet<_> = self.rows.iter().map(Row::key).collect();
        let around_lines: HashSet<_> = self.rows.iter().filter(|row| row.is_line()).filter_map(Row::unit_key).collect();
        move |row| {
            let units = if row.is_line() { &own } else { &around_lines };
            own.contains(&row.key()) || row.unit_key().is_some_and(|key| units.contains(&key))
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        let own: HashSet<_> = self.rows.iter().map(Row::key).collect();
        self.with_rows(
            self.rows.iter().chain(other.rows.iter().filter(|row| !own.contains(&row.key()))).cloned().collect(),
        )
    }

    /// The first row of each unit, line or other thing.
    pub fn distinct(&self) -> Self {
        let mut seen = HashSet::default();
        self.with_rows(self.rows.iter().filter(|row| seen.insert(row.key())).cloned().collect())
    }

    /// The rows that lie in the other's units and folders.
    pub fn within(&self, other: &Self) -> Self {
        self.retain(other.holds())
    }

    /// The rows that do not.
    pub fn outside(&self, other: &Self) -> Self {
        let holds = other.holds();
        self.retain(|row| !holds(row))
    }

    /// Tells whether a row lies in one of these units or folders.
    fn holds(&self) -> impl Fn(&Row) -> bool {
        let units: HashSet<_> = self.rows.iter().filter_map(Row::unit_key).collect();
        let folders: HashSet<_> = self.rows.iter().filter_map(Row::folder).collect();
        move |row| {
            let path = row.path().unwrap_or_default();
            let mut above = path.match_indices('/').map(|(at, _)| &path[..at]).chain([".", path]);
            let mut around = row.unit().into_iter().flat_map(|unit| unit.and_ancestors()).map(row::key_of);
            around.any(|key| units.contains(&key)) || above.any(|folder| folders.contains(folder))
        }
    }

    pub fn to_json(&self) -> Value {
        if let Some(report) = self.report.as_ref().filter(|_| self.columns.is_none()) {
            return report.to_json();
        }
        let row = |row: &Row| match &self.columns {
            Some(columns) => columns.iter().map(|name| (name.clone(), row.value(name))).collect(),
            None => row.to_map(),
        };
        let mut document = (*self.fields).clone();
        document.insert("results".into(), self.rows.iter().map(row).map(Value::Object).collect());
        document.into()
    }
}

impl IntoIterator for ResultSet {
    type Item = Row;
    type IntoIter = std::vec::IntoIter<Row>;

    fn into_iter(self) -> Self::IntoIter {
        Arc::unwrap_or_clone(self.rows).into_iter()
    }
}

impl serde::Serialize for ResultSet {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ResultSet::to_json(self).serialize(serializer)
    }
}

impl Render for ResultSet {
    fn render(&self, page: &mut Page) {
        match (&self.report, &self.columns) {
            (Some(report), None) => report.render(page),
            (None, None) if self.rows.iter().all(|row| row.path().is_some()) => {
                for row in page.window(&self.rows) {
                    row.render(page.number());
                }
            }
            _ => self.to_table().render(page),
        }
    }

    fn is_empty(&self) -> bool {
        self.report.as_ref().map_or(self.rows.is_empty(), |report| report.is_empty())
    }

    fn remarks(&self) -> Vec<String> {
        match &self.report {
            Some(report) => report.remarks(),
            None => Vec::from_iter(self.rows.is_empty().then(|| "No results.".into())),
        }
    }
}
