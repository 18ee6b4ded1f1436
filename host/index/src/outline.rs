//! How an outline is stored. It is read less often than text, so it is packed harder: offsets become steps, which
//! repeat, and the whole is deflated.

use inquest_syntax::{Import, Outline, Span};
use std::io::{Read, Write};

/// Higher levels take twice as long, for a few bytes in a hundred.
const LEVEL: u32 = 2;
/// Most files' imports are within this many bytes of the start.
const OPENING: u64 = 2048;

/// Which way offsets are converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Recoding {
    ToSteps,
    ToOffsets,
}

/// Turns offsets into steps from the one before, or back.
fn recode(outline: &mut Outline, recoding: Recoding) {
    let packs = recoding == Recoding::ToSteps;
    let step = |at: &mut u32, last: &mut u32| {
        (*at, *last) =
            if packs { (at.wrapping_sub(*last), *at) } else { (at.wrapping_add(*last), at.wrapping_add(*last)) };
    };
    let spans = |spans: &mut dyn Iterator<Item = &mut Span>| {
        let mut last = 0;
        for span in spans {
            step(&mut span.start, &mut last);
            step(&mut span.end, &mut last);
        }
    };
    spans(&mut outline.variables.iter_mut().map(|variable| &mut variable.span));
    spans(&mut outline.numbers.iter_mut().map(|number| &mut number.span));
    spans(&mut outline.strings.iter_mut());
    let mut last = 0;
    for call in outline.calls.iter_mut() {
        step(&mut call.at, &mut last);
    }
    for declaration in outline.declarations.iter_mut() {
        step(&mut declaration.at, &mut last);
    }
    for unit in &mut outline.units {
        for at in [&mut unit.span.start, &mut unit.body, &mut unit.span.end] {
            step(at, &mut last);
        }
    }
}

/// The packed bytes, and their length when inflated.
pub fn pack(mut outline: Outline) -> std::io::Result<(Vec<u8>, usize)> {
    recode(&mut outline, Recoding::ToSteps);
    let plain = postcard::to_stdvec(&outline).map_err(std::io::Error::other)?;
    let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::new(LEVEL));
    encoder.write_all(&plain)?;
    Ok((encoder.finish()?, plain.len()))
}

fn inflate(packed: &[u8], length: u64) -> Option<Vec<u8>> {
    let mut plain = Vec::with_capacity((length as usize).min(packed.len().saturating_mul(16)));
    flate2::bufread::DeflateDecoder::new(packed).take(length).read_to_end(&mut plain).ok().map(|_| plain)
}

pub fn unpack(packed: &[u8], length: u32) -> Option<Outline> {
    let mut outline = postcard::from_bytes(&inflate(packed, length.into())?).ok()?;
    recode(&mut outline, Recoding::ToOffsets);
    Some(outline)
}

/// Reads only the imports, with which a packed outline begins.
pub fn imports(packed: &[u8], length: u32) -> Option<Vec<Import>> {
    [OPENING, length.into()].into_iter().find_map(|length| postcard::from_bytes(&inflate(packed, length)?).ok())
}
