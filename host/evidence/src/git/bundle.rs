//! Makes a bare repository of a git bundle, which is a list of references, an empty line and a pack of objects.

use super::{LARGEST_OBJECT, failed};
use gix::ObjectId;
use gix::hash::Kind;
use inquest_syntax::Interrupt;
use std::fs;
use std::io::{self, BufRead, Read};
use std::path::Path;

const LONGEST_HEADER: u64 = 16 << 20;

/// What a bundle says before its pack.
struct Header {
    hash: Kind,
    /// As the file `HEAD` has it.
    head: String,
    /// As the file `packed-refs` has them. A stranger chose their names, so none becomes a file's.
    references: String,
}

pub fn write_repository(input: &mut dyn BufRead, folder: &Path, interrupt: &Interrupt) -> io::Result<()> {
    let header = read_header(input)?;
    let packs = folder.join("objects").join("pack");
    fs::create_dir_all(&packs)?;
    fs::create_dir(folder.join("refs"))?;
    fs::write(folder.join("HEAD"), header.head + "\n")?;
    fs::write(folder.join("packed-refs"), header.references)?;
    let hash = header.hash;
    let config = format!("[core]\nbare = true\nrepositoryformatversion = 1\n[extensions]\nobjectformat = {hash}\n");
    fs::write(folder.join("config"), config)?;

    let options = gix_pack::bundle::write::Options {
        thread_limit: Some(1),
        alloc_limit_bytes: Some(LARGEST_OBJECT),
        ..Default::default()
    };
    let no_other_objects = None::<gix::objs::find::Never>;
    let progress = &mut gix::progress::Discard;
    gix_pack::Bundle::write_to_directory(
        input,
        Some(&packs),
        progress,
        interrupt.flag(),
        no_other_objects,
        hash,
        options,
    )
    .map(drop)
    .map_err(failed)
}

fn read_header(input: &mut dyn BufRead) -> io::Result<Header> {
    let mut header = Header { hash: Kind::Sha1, head: "ref: refs/heads/main".into(), references: String::new() };
    for line in input.take(LONGEST_HEADER).split(b'\n').skip(1) {
        let line = String::from_utf8_lossy(&line?).into_owned();
        if line.is_empty() {
            return Ok(header);
        }
        if line.starts_with('-') {
            return Err(io::Error::other(
                "it builds on commits that it does not hold; fetch it into a clone that has them",
            ));
        }
        if line == "@object-format=sha256" {
            header.hash = Kind::Sha256;
        }
        let Some((id, name)) = line.split_once(' ') else { continue };
        let id = ObjectId::from_hex(id.as_bytes()).map_err(failed)?;
        if name == "HEAD" {
            header.head = id.to_string();
        } else {
            header.references += &format!("{id} {name}\n");
        }
    }
    Err(io::Error::other("it is cut short"))
}
