//! Writing a file whole or not at all.

use std::io::{Error, ErrorKind, Result, Write};
use std::path::{Path, PathBuf};

const MOST_LINKS: usize = 40;

/// Where the symbolic links lead, even if nothing is there yet.
fn target(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let Ok(link) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(link);
    }
    Err(Error::other("its symbolic links form a cycle"))
}

/// Unless `overwrite`, an existing file is an error.
pub fn write_atomically(path: &Path, contents: &str, overwrite: bool) -> Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return Err(Error::new(ErrorKind::InvalidInput, "it is not a regular file"));
    }
    let path = target(path)?;
    let mut builder = tempfile::Builder::new();
    // In place of an existing file it starts private, and gets that file's permissions before it holds anything.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if existing.is_some() { 0o600 } else { 0o666 }));
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = builder.tempfile_in(folder)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(contents.as_bytes())?;
    file.as_file().sync_all()?;
    let outcome = if overwrite { file.persist(&path) } else { file.persist_noclobber(&path) };
    outcome.map(drop).map_err(|failure| failure.error)
}
