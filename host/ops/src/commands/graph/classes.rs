//! `bases`, `subclasses` and `importers`.

use super::{Output, Target, everywhere, look, vertex};
use crate::context::no_such_unit;
use crate::drawing::{Arrow, Drawing, Vertex};
use crate::listing::{Listing, Rows};
use crate::quoting::Quoter;
use crate::{Context, Error, Look, Page, Result};
use clap::Args;
use inquest_graph::{Relative, Resolution};
use inquest_search::lookup;
use serde::Serialize;

#[derive(Args, Debug)]
pub struct Request {
    /// A class; for `subclasses`, also one from a library
    class: String,
    /// How many generations; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 0)]
    depth: u32,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    qualified: String,
    /// None for a base that is not in the code.
    path: Option<String>,
    kind: Option<&'static str>,
    start_line: Option<u32>,
    end_line: Option<u32>,
    depth: u32,
    resolution: Resolution,
}

fn vertex_of(relative: &Relative) -> Vertex {
    relative.unit.map_or_else(|| Vertex { name: relative.name.clone(), place: None }, vertex)
}

impl Request {
    pub fn run(self, context: &Context, upwards: bool) -> Result<Listing<Row, Drawing>> {
        context.with_graph(&self.output.selection, |graph| {
            let target = Target::one(&self.class);
            let class = if upwards { target.defined(context, graph)? } else { target.units(context, graph)? }.pop();
            let mut found = match class {
                Some(unit) if !unit.kind().is_class() => {
                    return Err(Error::Usage(format!("`{}` is a {}, not a class", self.class, unit.kind().name())));
                }
                Some(class) if upwards => graph.bases(class)?,
                _ => graph.subclasses(
                    class.map_or(self.class.rsplit(['.', ':']).next().unwrap_or_default(), |it| it.name()),
                    class,
                )?,
            };
            found.retain(|it| self.depth == 0 || it.depth <= self.depth);

            let mut line = vec![class.map_or_else(|| Vertex { name: self.class.clone(), place: None }, vertex)];
            let arrows = found.iter().map(|relative| {
                line.truncate(relative.depth as usize);
                let (near, far) = (line[line.len() - 1].clone(), vertex_of(relative));
                line.push(far.clone());
                let (from, to) = if upwards { (near, far) } else { (far, near) };
                Arrow { from, to, resolution: relative.resolution }
            });
            let drawing = Drawing::new(self.output.format, arrows);
            found.retain(|it| it.unit.is_none_or(|unit| graph.corpus.filter.admits(unit)));
            let is_unknown = class.is_none() && found.is_empty();
            let mut listing = Listing::of(found, self.output.selection.limit(context, 200), |it| Row {
                qualified: vertex_of(&it).name,
                name: it.name,
                path: it.unit.map(|unit| unit.file().path().to_owned()),
                kind: it.unit.map(|unit| unit.kind().name()),
                start_line: it.unit.map(|unit| unit.start_line()),
                end_line: it.unit.map(|unit| unit.end_line()),
                depth: it.depth,
                resolution: it.resolution,
            });
            listing.remarks.extend(is_unknown.then(|| no_such_unit(everywhere(graph), &self.class)));
            Ok(listing.with(drawing))
        })
    }
}

impl Rows for Row {
    const NOUN: &'static str = "class";

    fn render(rows: &[Self], page: &mut Page) {
        for row in rows {
            page.number().plain("  ".repeat(row.depth as usize - 1)).put(Look::Name, &row.qualified);
            row.path
                .as_ref()
                .zip(row.start_line)
                .into_iter()
                .for_each(|(path, line)| _ = page.plain("  ").place(path, line));
            page.line(
                look(row.resolution),
                if row.resolution == Resolution::Exact {
                    String::new()
                } else {
                    format!("  {}", row.resolution.name())
                },
            );
        }
    }
}

#[derive(Args, Debug)]
pub struct ImportersRequest {
    /// A file of the index, or a module, package or header by its name
    #[arg(value_name = "FILE|MODULE")]
    name: String,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
pub struct Importer {
    path: String,
    line: u32,
    module: String,
    text: String,
}

impl ImportersRequest {
    pub fn run(self, context: &Context) -> Result<Listing<Importer, Drawing>> {
        context.with_graph(&self.output.selection, |graph| {
            let (found, mut quoter) =
                (graph.importers(&lookup::files(everywhere(graph), &self.name), &self.name)?, Quoter::default());
            let rows = found.iter().take(self.output.selection.limit(context, 200)).map(|it| {
                let (line, text) = quoter.quote(it.file, it.at)?;
                Ok(Importer { path: it.file.path().to_owned(), line, module: it.name.clone(), text: text.to_owned() })
            });
            let rows: Vec<Importer> = rows.collect::<Result<_>>()?;
            let arrows = rows.iter().map(|row| Arrow {
                from: Vertex { name: row.path.clone(), place: Some(format!("line {}", row.line)) },
                to: Vertex { name: self.name.clone(), place: None },
                resolution: Resolution::Exact,
            });
            let drawing = Drawing::new(self.output.format, arrows);
            Ok(Listing::new(found.len(), rows).with(drawing))
        })
    }
}

impl Rows for Importer {
    const NOUN: &'static str = "importer";

    fn render(rows: &[Self], page: &mut Page) {
        rows.iter().for_each(|row| _ = page.number().place(&row.path, row.line).plain(": ").code(&row.text, &[]));
    }
}
