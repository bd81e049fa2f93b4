//! The history file: one entry a line, after the line `#V2`, with `\\` and `\n` escaped.
//!
//! It is only ever appended to, under a lock, so neither a crash nor a second prompt loses an entry.

use std::fs::File;
use std::io::{Read, Result, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::algebra::collecting::Collect;

const HEADER: &str = "#V2";

/// In the platform's data directory.
pub fn path() -> Option<PathBuf> {
    directories::ProjectDirs::from("", "", "bezout").map(|folders| folders.data_dir().join("history"))
}

fn unescaped(line: &str) -> String {
    line.split(r"\\").map(|part| part.replace(r"\n", "\n")).collect_vec().join(r"\")
}

/// Oldest first. Lines that are not text are skipped.
pub fn read(path: &Path) -> Result<Vec<String>> {
    let bytes = match std::fs::read(path) {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Vec::new(),
        outcome => outcome?,
    };
    let lines = bytes.split(|&byte| byte == b'\n').filter_map(|line| std::str::from_utf8(line).ok());
    Ok(lines.map(str::trim_end).filter(|line| !line.is_empty() && *line != HEADER).map(unescaped).collect_vec())
}

pub fn append(path: &Path, entry: &str) -> Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    file.lock()?;
    let mut text = String::new();
    if file.metadata()?.len() == 0 {
        text = format!("{HEADER}\n");
    } else {
        // A crash may have cut the last line short.
        let mut last = [0];
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
        text.extend((last != *b"\n").then_some('\n'));
    }
    text += &entry.replace('\\', r"\\").replace('\n', r"\n");
    text.push('\n');
    file.write_all(text.as_bytes())
}
