//! Replaces, renames and removes files that another program may have open.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::Path;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(3);
/// Windows' codes for access denied, a sharing violation, a lock violation, and a folder that is not yet empty.
const BUSY: [i32; 4] = [5, 32, 33, 145];

/// Does `work`, and on Windows tries again for a while if a file is busy. There, a reader or a virus scanner that has
/// a file open for a moment keeps it from being replaced or removed.
pub fn patiently<T>(mut work: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let began = Instant::now();
    loop {
        let outcome = work();
        let code = outcome.as_ref().err().and_then(io::Error::raw_os_error);
        let is_busy = cfg!(windows) && code.is_some_and(|code| BUSY.contains(&code));
        if !is_busy {
            return outcome;
        }
        if began.elapsed() > PATIENCE {
            let remedy = "close any program that has it open, and check that you may change it";
            return outcome.map_err(|error| io::Error::new(error.kind(), format!("{error}; {remedy}")));
        }
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Writes a file under another name, and gives it its own only once it is whole.
pub fn replace_file(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let scratch = tempfile::Builder::new().suffix(".part").make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::with_capacity(1 << 16, scratch.as_file());
    write(&mut out)?;
    out.into_inner().map_err(|error| error.into_error())?.sync_all()?;
    // tempfile's own `persist` fails on Windows for a path of over 260 characters.
    let closed = scratch.into_temp_path();
    patiently(|| fs::rename(&closed, path))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("chart.csv");
        replace_file(&path, |out| out.write_all(b"old")).unwrap();
        replace_file(&path, |out| out.write_all(b"new").and(Err(io::Error::other("full")))).unwrap_err();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
