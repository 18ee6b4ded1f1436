use super::status::size;
use crate::{Context, Look, Page, Render, Result};
use clap::Args;
use inquest_index::{Index, Writer};
use serde::Serialize;

#[derive(Args, Debug)]
pub struct Request {}

#[derive(Serialize)]
pub struct Vacuumed {
    bytes_before: u64,
    bytes_after: u64,
}

impl Request {
    pub fn run(self, context: &Context) -> Result<Vacuumed> {
        context.may_keep_up("vacuum")?;
        let folder = context.index_folder()?;
        let writer = Writer::lock(&folder, &[], "inquest vacuum")?;
        let index = Index::open(&folder)?;
        let (bytes_before, embedder) = (index.bytes_on_disk(), index.manifest().embedder.clone());
        let compact = writer.vacuum(&index, &context.session.interrupt)?;
        drop(index);
        context.session.forget_index();
        writer.commit(&compact, embedder)?;
        Ok(Vacuumed { bytes_before, bytes_after: compact.bytes_on_disk() })
    }
}

impl Render for Vacuumed {
    fn render(&self, page: &mut Page) {
        page.line(
            Look::Plain,
            format!("The index took {}, and now takes {}.", size(self.bytes_before), size(self.bytes_after)),
        );
    }
}
