//! Results as values: what scripts combine, and what the shell's numbers name.

mod row;
mod steps;
mod table;

pub use row::{Row, UNIT_FIELDS};

use crate::{Context, Page, Render, Report};
use foldhash::HashSet;
use serde_json::{Map, Value};
use std::sync::Arc;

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

    /// Of an operation that has just run in this context.
    pub fn of(context: &Context, report: Arc<dyn Report>) -> Self {
        let index = context.session.held_index(&context.options).filter(|_| !report.is_foreign());
        let (rows, fields) = match report.units().zip(index.as_ref()) {
            Some((units, index)) => {
                let total = report.total().unwrap_or(units.len());
                (
                    units.into_iter().map(|id| Row::of_unit(index, id)).collect(),
                    Map::from_iter([("total".into(), total.into())]),
                )
            }
            None => {
                let mut fields = if let Value::Object(fields) = report.to_json() { fields } else { Map::new() };
                let rows =
                    if let Some(Value::Array(rows)) = fields.shift_remove("results") { rows } else { Vec::new() };
                (rows.into_iter().map(|row| Row::of_json(index.as_ref(), row)).collect(), fields)
            }
        };
        Self { rows: Arc::new(rows), fields: fields.into(), report: Some(report), columns: None }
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

    /// The rows that the other set has too, or those that it lacks. A line and a unit meet where the line is the unit's.
    pub fn shared_with(&self, other: &Self, wanted: bool) -> Self {
        let own: HashSet<_> = other.rows.iter().map(Row::key).collect();
        let around: HashSet<_> = other.rows.iter().filter(|row| row.is_line()).filter_map(Row::unit_key).collect();
        self.retain(|row| {
            let meets = |key| if row.is_line() { own.contains(&key) } else { around.contains(&key) };
            (own.contains(&row.key()) || row.unit_key().is_some_and(meets)) == wanted
        })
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

    /// The rows that lie in the other's units and folders, or those that do not.
    pub fn within(&self, other: &Self, wanted: bool) -> Self {
        let units: HashSet<_> = other.rows.iter().filter_map(Row::unit_key).collect();
        let folders: HashSet<_> = other.rows.iter().filter_map(Row::folder).collect();
        self.retain(|row| {
            let path = row.path().unwrap_or_default();
            let mut above = path.match_indices('/').map(|(at, _)| &path[..at]).chain([".", path]);
            let mut around = row.unit().into_iter().flat_map(|unit| unit.and_ancestors()).map(row::key_of);
            (around.any(|key| units.contains(&key)) || above.any(|folder| folders.contains(folder))) == wanted
        })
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
                page.window(&self.rows).iter().for_each(|row| row.render(page.number()));
            }
            _ => self.render_table(page),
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
